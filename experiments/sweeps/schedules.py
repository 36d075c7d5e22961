"""Sweeping the parameters of a schedule: what the theorems give at each point."""

from collections.abc import Mapping
from typing import Any

from ...algorithms.errors import InputError
from ...algorithms.precision import positive
from ...theory.checker.checking import check
from ...theory.checker.setting import DEFAULTS, FREE
from .grid import Grid, Point, read_grid
from .guarantees import Guarantee, guarantee_of
from .results import Sweep
from .running import SweepOptions, run
from .settings import describe, read_settings, swept_settings

_GROWTH = ("G1", "G2", "G1+", "G2+", "G3")
_CONDITIONS = {"ode": ("C1", "C2", "C3", "C4", "C5"), "ipahd": _GROWTH, "ipahd-ns": _GROWTH}
"""Those that get a column. The other hypotheses go in the note."""
_KEYWORDS = {"lambda": "lam", "L": "lipschitz"}
_SHORT_OF_HOLDING = {"eventually": "holds only later", "fails": "fails", "unknown": "is undecided"}


def sweep_schedule(
    grid: Mapping[str, Any],
    *,
    scheme: str = "ode",
    timeout: float = 20,
    **arguments: Any,
) -> Sweep:
    """Run ``check`` at each point of the grid, for its verdicts and its rate.

    ``arguments`` are the settings of ``check`` to hold fixed (alpha, beta, b and so on), and those
    of ``SweepOptions``. The grid may name any other setting, or a free parameter of a formula such
    as ``b="t^r"``. ``timeout`` is in seconds, for each point.
    """
    axes = read_grid(grid)
    options = {n: arguments.pop(n) for n in SweepOptions.__annotations__ if n in arguments}
    fixed = {name: value for name, value in arguments.items() if value is not None}
    return run(_Checker(scheme, fixed, timeout, axes), axes, **options)


class _Checker:
    def __init__(self, scheme: str, fixed: dict[str, Any], timeout: float, grid: Grid) -> None:
        self.scheme = str(scheme).lower().replace("_", "-")
        if self.scheme not in DEFAULTS:
            raise InputError(f"no scheme {str(scheme)[:40]!r}; choose from {', '.join(DEFAULTS)}")
        settings = {_KEYWORDS.get(name, name): each for name, each in DEFAULTS[self.scheme].items()}
        self.conditions = _CONDITIONS.get(self.scheme, ())
        for name in fixed:
            if name not in settings:
                raise InputError(f"{self.scheme} has no {name}, only {', '.join(settings)}")
        for name, default in settings.items():
            if default is FREE and name not in fixed and name not in grid:
                raise InputError(f"{name} must be fixed or on the grid")
        self.timeout = float(positive(timeout, "timeout"))
        variable = "t" if self.scheme == "ode" else "k"
        trees = read_settings(fixed, ("beta", "b") if self.conditions else (), variable)
        self.swept = swept_settings(grid, trees, settings, variable)
        self.free = [name for name in grid if name not in self.swept]
        self.fixed = {name: tree.text for name, tree in trees.items()}
        self.caption = f"{self.scheme.upper()}, {describe(self.fixed)}".rstrip(", ")
        details = self.conditions or ("monotone_from",)
        self.columns: tuple[str, ...] = (*Guarantee._fields, *details)
        second = "exponent" if self.conditions else "monotone_from"
        self.mapped: tuple[str, ...] = ("guarantee", second)

    def identity(self) -> dict[str, Any]:
        return {"kind": "schedule", "scheme": self.scheme, "timeout": self.timeout, **self.fixed}

    def __call__(self, point: Point) -> dict[str, Any]:
        settings: dict[str, Any] = self.fixed | {name: str(point[name]) for name in self.swept}
        values = {name: str(point[name]) for name in self.free}
        result = check(scheme=self.scheme, values=values, timeout=self.timeout, **settings)
        notes = [
            f"{each.statement} {_SHORT_OF_HOLDING[each.verdict]}"
            for name, each in result.conditions.items()
            if each.verdict != "holds" and name not in self.conditions
        ]
        details = {name: result.conditions[name].verdict for name in self.conditions}
        return {
            "status": "checked",
            **guarantee_of(result)._asdict(),
            **(details or {"monotone_from": result.monotone_from}),
            "note": "; ".join(notes) or None,
        }
