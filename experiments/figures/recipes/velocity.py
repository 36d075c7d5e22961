"""The counterexample to Theorem 4.4 (ii): the velocity is o(1/k), but not o(1/k²)."""

import math
from itertools import islice
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ....algorithms.iteration import State, igahd_states
from ....algorithms.schemes import igahd
from .. import panels, style
from ..recipe import Check, Data, Parameters, Recipe, late_slope
from ..table import Table, thinned

_CLOSE = 0.05
"""The relative distance from the limiting path at which the start no longer shows."""


def _limiting_path(alpha: float, k: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """|x| and |ẋ| on the solution c·k^(−1/3) of ẍ + (α/k)ẋ + x⁷/7 = 0."""
    x = (7 * (3 * alpha - 4) / 9) ** (1 / 6) * k ** (-1 / 3)
    return x, x / (3 * k)


def _slope(x: Any) -> Any:
    """Of f(x) = x⁸/56 on [−1, 1], continued with f″ = 1."""
    if abs(x) > 1:
        return x - math.copysign(6 / 7, x)
    # Products round alike on every machine, which a power need not.
    square = x * x
    return square * square * square * x / 7


def _compute(*, alpha: float, beta: float, steps: int) -> Data:
    # Plain floats: arrays of one entry would make a million steps take ten times as long.
    one: Any = 1.0
    states = igahd_states(igahd.Parameters(alpha, 1.0, beta), _slope, State(1, one, one))
    shown = thinned(steps)
    skips = np.diff(shown, prepend=-1) - 1
    k, x, x_prev = np.array([next(islice(states, skip, None)) for skip in skips]).T
    velocity = np.abs(x - x_prev)
    table = Table([{"k": k.astype(int), "x": x, "velocity": velocity}])
    last = f"k²|xₖ − xₖ₋₁| is {k[-1] ** 2 * velocity[-1]:.4g} at k = {k[-1]:,.0f}."
    late = k >= k[-1] / 10
    if np.abs(np.abs(x[late]) / _limiting_path(alpha, k[late])[0] - 1).max() > _CLOSE:
        return Data(table, [last, "The run has not settled on the path c·k^(−1/3) yet."], [])
    growth = late_slope(k, k**2 * velocity)
    trend = (
        f"Over the last decade it grows like k to the power {growth:.2f}, while k|xₖ − xₖ₋₁| "
        f"falls like 1/k to the power {1 - growth:.2f}."
    )
    statement = "k²|xₖ − xₖ₋₁| grows while k|xₖ − xₖ₋₁| falls"
    check = Check(statement, 0 < growth < 1, f"the first has the exponent {growth:.2f}")
    return Data(table, [last, trend], [check])


def _draw(table: Table, p: Parameters) -> Figure:
    figure = style.new_figure(height=2.6)
    printed, proved = figure.subplots(1, 2, sharex=True)
    k = table["k"].astype(float)
    for axes, power, name in ((printed, 2, "k^2"), (proved, 1, "k")):
        wide = {"color": style.SKY, "linewidth": 2}
        axes.plot(k, k**power * table["velocity"], label="IGAHD", **panels.DAMPED | wide)
        limit = k**power * _limiting_path(p["alpha"], k)[1]
        axes.plot(k, limit, label=r"the path $c\,k^{-1/3}$", zorder=4, **panels.BOUND)
        panels.decades(axes, log_x=True)
        axes.set(xlabel="iteration $k$", ylabel=rf"${name}\,|\,x_k - x_{{k-1}}|$")
    rates = ("printed $o(1/k^2)$", "proved $o(1/k)$")
    panels.lettered((printed, proved), (f"the {rate} needs this to vanish" for rate in rates))
    panels.legend_below(figure)
    return figure


def _caption(p: Parameters) -> str:
    return (
        "Theorem 4.4 (ii) prints ‖xₖ − xₖ₋₁‖ = o(1/k²), where its proof gives o(1/k). IGAHD runs "
        "on f(x) = x⁸/56, continued with f″ = 1 outside [−1, 1], from x₀ = x₁ = 1 with α = "
        f"{p['alpha']:g}, β = {p['beta']:g} and s = 1. Dashed is the solution c·k^(−1/3) of "
        "ẍ + (α/k)ẋ + f′(x) = 0, with c⁶ = 7(3α − 4)/9. A float64 run is evidence, not a proof."
    )


RECIPE = Recipe(
    "velocity",
    "The velocity counterexample to Theorem 4.4 (ii)",
    {"alpha": 4.0, "beta": 1.0, "steps": 10**6},
    _compute,
    _draw,
    _caption,
)
