"""The energy of Theorem 4.1 rises at first, and decreases from the certified start."""

from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ....algorithms import InputError, Quadratic, igahd
from ....algorithms.precision import constant
from ....algorithms.schemes.igahd import monotone_from
from .. import panels, style
from ..parameters import at_most
from ..recipe import (
    Check,
    Data,
    Parameters,
    Recipe,
    from_the_first_step,
    history_of,
    listed,
    under_bound,
)
from ..table import Table

_MOST_STEPS = 600
"""The fractions lengthen at every step."""
_RISE: dict[str, Any] = {
    "color": style.ORANGE,
    "linestyle": "none",
    "marker": "^",
    "markersize": 5,
    "markeredgecolor": style.BLACK,
    "markeredgewidth": 0.5,
    "zorder": 4,
}


def _certified_start(alpha: float, beta: float) -> int:
    k0 = monotone_from(constant(alpha, "alpha"), constant(beta, "beta"), Fraction(1))
    if k0 is None:
        raise InputError("Theorem 4.1 needs α ≥ 3 and 0 ≤ β < 2")
    return k0


def _validate(p: Parameters) -> None:
    at_most(p, "steps", _MOST_STEPS)
    k0 = _certified_start(p["alpha"], p["beta"])
    if k0 >= p["steps"]:
        advice = "give more steps" if k0 < _MOST_STEPS else "take a smaller α or β"
        raise InputError(f"the run ends before the certified start, k = {k0}: {advice}")


def _compute(*, alpha: float, beta: float, steps: int) -> Data:
    shared = {"alpha": alpha, "beta": beta, "s": 1, "steps": steps, "minimiser": [0]}
    with from_the_first_step():
        run = igahd(Quadratic([[Fraction(1, 2)]]), [1], [1], digits="exact", **shared)
    k, energies, gaps, bounds = (history_of(run, n) for n in ("k", "energies", "errors", "bounds"))
    k0, rises = _certified_start(alpha, beta), k[:-1][np.diff(energies) > 0]
    columns = {"energy": energies, "gap": gaps, "bound": bounds}
    table = Table([{"k": k} | {name: column.astype(float) for name, column in columns.items()}])
    finding = (
        f"The energy rises in the steps from k = {listed(rises.tolist())}, against Theorem 4.1 as "
        "printed."
        if rises.size
        else "The energy never rises in this run."
    )
    return Data(
        table,
        [finding, f"The proof makes it decrease from k₀ = {k0} on."],
        [
            Check(
                "the energy never rises from the certified start",
                bool((rises < k0).all()),
                f"compared in fractions up to k = {k[-1]}",
            ),
            *under_bound(
                "every gap is under the bound of Theorem 4.1", table["gap"], table["bound"]
            ),
        ],
    )


def _draw(table: Table, p: Parameters) -> Figure:
    figure = style.new_figure(height=2.5)
    linear, logarithmic, values = grid = figure.subplots(1, 3, sharex=True)
    k, energies, k0 = table["k"], table["energy"], _certified_start(p["alpha"], p["beta"])
    curve = panels.DAMPED | {"marker": "o" if k.size < 40 else "none", "markersize": 2}
    risen = 1 + np.flatnonzero(np.diff(energies) > 0)
    for axes in (linear, logarithmic):
        axes.plot(k, energies, **curve)
        if risen.size:
            axes.plot(k[risen], energies[risen], label="$E_k > E_{k-1}$", **_RISE)
        axes.set_ylabel("$E_k$")
    values.plot(k, table["gap"], **curve)
    values.plot(k, table["bound"], label="bound $E_{k_0}/t_k^2$", **panels.BOUND)
    values.set_ylabel(r"$f(x_k) - \min\,f$")
    for axes in grid:
        axes.axvline(k0, label=f"certified start $k_0 = {k0}$", **panels.GUIDE)
        axes.set_xlabel("iteration $k$")
    linear.ticklabel_format(axis="y", style="sci", scilimits=(-2, 3), useMathText=True)
    linear.yaxis.get_offset_text().set_horizontalalignment("right")
    panels.decades(logarithmic)
    panels.decades(values)
    panels.lettered(grid, ("energy", "on a log scale", "values"))
    panels.legend_below(figure)
    return figure


def _caption(p: Parameters) -> str:
    return (
        f"IGAHD on f(x) = x²/4 from x₀ = x₁ = 1, with α = {p['alpha']:g}, β = {p['beta']:g} and "
        "s = 1, in exact fractions. Theorem 4.1 prints that the energy Eₖ is non-increasing; its "
        "proof gives this only from the certified start k₀, and from there on it bounds the gap."
    )


RECIPE = Recipe(
    "energy",
    "The energy's early rise and the certified start",
    {"alpha": 10.0, "beta": 1.0, "steps": 24},
    _compute,
    _draw,
    _caption,
    _validate,
)
