"""One Lasso run in float64 and at 50 digits: where rounding takes over."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ....algorithms import igahd_rls, reference
from ....algorithms.precision import Float64, HighPrecision
from ...instances import recovery
from .. import panels, style
from ..minimiser import certify
from ..parameters import at_most
from ..recipe import (
    Check,
    Data,
    Parameters,
    Recipe,
    Tolerance,
    from_the_first_step,
    history_of,
    under_bound,
)
from ..table import Table
from .recovery import DISTANCE_LABEL, GAP_LABEL

_DIGITS = 50
_REFERENCE_DIGITS = 60
_LAST_DISTANCE = 1e-21
"""The gap is then near 1e-43, and still clear of the rounding of 50 digits."""
_AGREEMENT = 1e-11
"""Of ‖x*‖ or min f. Rounding of 1e-16 a step adds up to less, as the steps contract."""
# Each float64 value is stored over the scale of its column, and its noise depends on the BLAS.
_NOISE = Tolerance(absolute=_AGREEMENT)


def _compute(*, rows: int, columns: int, seed: int, alpha: float, beta: float, steps: int) -> Data:
    instance = recovery("l1", rows, columns, seed)
    solution = reference(instance.A, instance.y, instance.penalty, digits=_REFERENCE_DIGITS)
    x_star, precise = solution.x, HighPrecision(_DIGITS)
    minimiser = certify(instance, x_star.astype(float))
    shared: dict[str, Any] = {"alpha": alpha, "beta": beta, "minimiser": x_star}
    with from_the_first_step():
        fine = igahd_rls(
            instance.problem,
            digits=_DIGITS,
            steps=steps,
            callback=lambda step: bool(precise.norm(step.x - x_star) < _LAST_DISTANCE),
            **shared,
        )
        rough = igahd_rls(instance.problem, steps=fine.steps, history="points", **shared)
    k = history_of(fine, "k")
    scales = {"gap": float(solution.objective), "distance": float(precise.norm(x_star))}
    # The rounded x* would hide what float64 misses, so distances are taken to the precise one.
    distances = [precise.norm(x - x_star) for x in history_of(rough, "points")]
    found = {
        "gap": (history_of(fine, "errors"), history_of(rough, "errors")),
        "distance": (history_of(fine, "distances"), np.array(distances)),
    }
    table = Table(
        [
            {"k": k}
            | {
                f"{name}_{kind}": values.astype(float) / scales[name]
                for name, pair in found.items()
                for kind, values in zip(("precise", "float64"), pair, strict=True)
            }
        ]
    )
    apart = max(float(np.abs(table[f"{n}_precise"] - table[f"{n}_float64"]).max()) for n in found)
    # The first steps can enlarge everything, rounding included.
    peak = max(float(table[f"{name}_precise"].max()) for name in found)
    return Data(
        table,
        [_finding(table, name) for name in found],
        [
            Check(
                "the minimiser is certified unique",
                minimiser.uniqueness < 1,
                f"κη/μ must be below 1, and is {minimiser.uniqueness:.0e}",
            ),
            Check(
                "the two precisions agree but for rounding",
                apart < _AGREEMENT * peak,
                f"their relative values differ by at most {apart:.0e}",
            ),
            *under_bound(
                f"every gap at {_DIGITS} digits is under the bound of Theorem 4.1",
                *(history_of(fine, name).astype(float) for name in ("errors", "bounds")),
            ),
        ],
    )


def _below_eps_from(table: Table, name: str) -> int | None:
    """Read off the precise run, so that it does not depend on how float64 rounded."""
    first = np.flatnonzero(table[f"{name}_precise"] > Float64.eps)[-1] + 1
    return int(table["k"][first]) if first < table["k"].size else None


def _finding(table: Table, name: str) -> str:
    k, last = _below_eps_from(table, name), table[f"{name}_precise"][-1]
    if k is None:
        return f"The run ends with a relative {name} of {last:.0e}, which float64 still resolves."
    return (
        f"From k = {k} the relative {name} is under float64's ε = {Float64.eps:.0e}; at "
        f"{_DIGITS} digits it goes on to {last:.0e}."
    )


def _draw(table: Table, p: Parameters) -> Figure:
    figure = style.new_figure(height=2.7)
    grid, k = figure.subplots(1, 2, sharex=True), table["k"]
    labels = {
        "gap": rf"$|\,{GAP_LABEL.strip('$')}\,|\ /\ \min\,f$",
        "distance": DISTANCE_LABEL + r"$\ /\ \Vert x^{\ast}\Vert$",
    }
    dots = {"color": style.ORANGE, "linestyle": "none", "marker": "o", "markersize": 2.6}
    for axes, (name, label) in zip(grid, labels.items(), strict=True):
        axes.plot(
            k,
            table[f"{name}_precise"],
            label=f"{_DIGITS} digits",
            **panels.DAMPED | {"linewidth": 0.9},
        )
        axes.plot(k, np.abs(table[f"{name}_float64"]), label="float64", markeredgewidth=0, **dots)
        axes.axhline(Float64.eps, label=r"$\varepsilon = 2^{-52}$", zorder=1, **panels.GUIDE)
        panels.decades(axes)
        axes.set(xlabel="iteration $k$", ylabel=label)
    panels.lettered(grid, ("values", "iterates"))
    panels.legend_below(figure)
    return figure


def _caption(p: Parameters) -> str:
    return (
        f"IGAHD-RLS (α = {p['alpha']:g}, β = {p['beta']:g}, s = 1) on a Lasso with {p['rows']} "
        f"measurements of {p['columns']} unknowns (seed {p['seed']}), in float64 and at {_DIGITS} "
        f"digits, against a reference solution of {_REFERENCE_DIGITS} digits. The float64 gap is a "
        "difference of two rounded values, so it turns to noise about halfway, while the iterates "
        "still improve; where it is exactly 0, no dot is drawn."
    )


RECIPE = Recipe(
    "rounding",
    "Float64 against 50 digits",
    {"rows": 24, "columns": 32, "seed": 0, "alpha": 4.0, "beta": 1.0, "steps": 5000},
    _compute,
    _draw,
    _caption,
    lambda p: at_most(p, "steps", 100_000),
    {"gap_float64": _NOISE, "distance_float64": _NOISE, "gap_precise": Tolerance(absolute=1e-48)},
)
