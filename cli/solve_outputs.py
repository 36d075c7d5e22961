"""What ``hessdamp solve`` prints and writes."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mpmath

from ..algorithms import Solution, Status
from ..algorithms.errors import InputError
from ..algorithms.files import writing
from ..algorithms.files.atomic import write_atomically
from .output import SCHEMA, Exit, print_json

EXITS = {
    Status.CONVERGED: Exit.YES,
    Status.DIVERGED: Exit.NO,
    Status.STEP_LIMIT: Exit.UNDECIDED,
    Status.STALLED: Exit.UNDECIDED,
    Status.INTERRUPTED: Exit.INTERRUPTED,
}
_ADVICE = {
    Status.DIVERGED: "The run diverged; this is the last point that was tested.",
    Status.STEP_LIMIT: "The tolerance was not met: raise --max-steps or --tol.",
    Status.STALLED: "Rounding keeps the tolerance out of reach: add --digits, or raise --tol.",
    Status.INTERRUPTED: "The tolerance was not met. --x0 goes on from a point that --out wrote.",
}
_PLOT_FORMATS = (".png", ".pdf", ".svg")
_SHOWN_ENTRIES = 20
_SHOWN_DIGITS = 10


@dataclass(frozen=True)
class Files:
    out: Path | None
    history: Path | None
    plot: Path | None

    @property
    def need_history(self) -> bool:
        return bool(self.history or self.plot)

    def check(self, inputs: list[str], digits: int | None) -> None:
        """Before the run, so that no work is lost. No output may replace an input or another."""
        keep: list[str | Path] = [*inputs]
        for path, formats in (
            (self.out, writing.FORMATS if digits is None else writing.TEXT_FORMATS),
            (self.history, writing.TABLE_FORMATS),
            (self.plot, _PLOT_FORMATS),
        ):
            if path is not None:
                writing.check_output(path, formats, keep)
                keep.append(path)

    def write(self, solution: Solution, scheme: str) -> InputError | None:
        """Every file is tried. Returns the first failure."""
        failures = []
        for path, write in (
            (self.out, lambda path: writing.write_array(path, solution.x)),
            (self.history, lambda path: _write_history(path, solution)),
            (self.plot, lambda path: _write_plot(path, solution, scheme)),
        ):
            try:
                if path is not None:
                    write(path)
            except InputError as error:
                failures.append(error)
        return next(iter(failures), None)


def _write_history(path: Path, solution: Solution) -> None:
    records, error = solution.history or (), "residual" if solution.gap is None else "gap"
    names = ("iterations", "gradient_calls", "objective", error, "relative")
    columns = {name: [getattr(record, name) for record in records] for name in names}
    writing.write_table(path, {**columns, "schema": [SCHEMA] * len(records)})


def _write_plot(path: Path, solution: Solution, scheme: str) -> None:
    from ..experiments.convergence import convergence_figure
    from ..experiments.figures.style import render

    format: Any = path.suffix.lower()[1:]
    write_atomically(path, render(convergence_figure(solution, scheme), format))


def print_as_json(solution: Solution, scheme: str, digits: int | None, warned: list[str]) -> None:
    def number(value: Any) -> float | str | None:
        if value is None or not abs(value) < math.inf:
            return None
        return float(value) if digits is None else short(value, digits)

    measures = ("objective", "gap", "residual", "relative", "tol")
    print_json(
        {
            "status": solution.status,
            "scheme": scheme,
            "digits": digits,
            "criterion": solution.criterion,
            **{name: number(getattr(solution, name)) for name in measures},
            "iterations": int(solution.iterations),
            "gradient_calls": int(solution.gradient_calls),
            "warnings": warned,
            "x": [number(entry) for entry in solution.x],
        }
    )


def short(value: Any, digits: int = 3) -> str:
    """It does not pass through a float, which cannot hold 1e-400."""
    if not hasattr(value, "_mpf_"):
        return f"{float(value) + 0.0:.{digits}g}"
    return str(mpmath.nstr(value, digits))


def print_summary(solution: Solution, scheme: str, digits: int | None) -> None:
    shown, x = digits or _SHOWN_DIGITS, solution.x
    error = solution.residual if solution.gap is None else solution.gap
    support = x.nonzero()[0]
    rows = [
        ("status", solution.status),
        ("scheme", f"{scheme}, in {f'{digits} digits' if digits else 'float64'}"),
        ("objective", short(solution.objective, shown)),
        (solution.criterion, short(error)),
        ("relative", f"{short(solution.relative)} (tolerance {short(solution.tol)})"),
        ("steps", f"{solution.iterations} ({solution.gradient_calls} gradients)"),
        ("non-zeros", f"{support.size} of {x.size}"),
    ]
    listed = range(x.size) if x.size <= _SHOWN_ENTRIES else support[:_SHOWN_ENTRIES]
    rows += [(f"x[{i}]", short(x[i], shown)) for i in listed]
    width = max(len(name) for name, _ in rows)
    for name, text in rows:
        print(f"{name:{width}}  {text}")
    if support.size > _SHOWN_ENTRIES:
        print(f"and {support.size - _SHOWN_ENTRIES} more non-zeros: --out and --json give them all")
    if solution.status in _ADVICE:
        print(_ADVICE[solution.status])
