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

# f′ = x⁷/7 balances the damping α/k on a path x ∼ k^(−1/3), whose velocity is of order k^(−4/3).
_GROWTH = 2 / 3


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
    moves = np.fromiter((abs(x - x_prev) for _, x, x_prev in islice(states, steps)), float, steps)
    shown = thinned(steps)
    k, velocity = shown + 2, moves[shown]
    growth = late_slope(k, k.astype(float) ** 2 * velocity)
    finding = (
        f"k²|xₖ − xₖ₋₁| is {float(k[-1]) ** 2 * velocity[-1]:.4g} at k = {k[-1]:,}. Over the last "
        f"decade it behaves like k to the power {growth:.2f}, and k|xₖ − xₖ₋₁| like k to the power "
        f"{growth - 1:.2f}."
    )
    # Before that, the start still shows.
    settled = steps >= 100 * alpha**2
    statement = "k²|xₖ − xₖ₋₁| grows while k|xₖ − xₖ₋₁| falls"
    check = Check(statement, 0 < growth < 1, f"the first has the exponent {growth:.2f}")
    return Data(Table([{"k": k, "velocity": velocity}]), [finding], [check] if settled else [])


def _draw(table: Table, p: Parameters) -> Figure:
    figure = style.new_figure(height=2.6)
    printed, proved = figure.subplots(1, 2, sharex=True)
    k = table["k"].astype(float)
    for axes, power, name in ((printed, 2, "k^2"), (proved, 1, "k")):
        scaled = k**power * table["velocity"]
        axes.plot(k, scaled, **panels.DAMPED)
        exponent, late = _GROWTH + power - 2, k[k >= math.sqrt(k[-1])]
        label = rf"slope ${round(3 * exponent)}/3$"
        look = panels.BOUND if power == 2 else panels.GUIDE
        axes.plot(late, 1.6 * scaled[-1] * (late / k[-1]) ** exponent, label=label, **look)
        panels.decades(axes, log_x=True)
        axes.set(xlabel="iteration $k$", ylabel=rf"${name}\,|\,x_k - x_{{k-1}}|$")
    titles = (
        "the printed $o(1/k^2)$ needs this to vanish",
        "the proved $o(1/k)$ needs this to vanish",
    )
    panels.lettered((printed, proved), titles)
    panels.legend_below(figure)
    return figure


def _caption(p: Parameters) -> str:
    return (
        "Theorem 4.4 (ii) prints ‖xₖ − xₖ₋₁‖ = o(1/k²), where its proof gives o(1/k). IGAHD runs "
        "on f(x) = x⁸/56, continued with f″ = 1 outside [−1, 1], from x₀ = x₁ = 1 with α = "
        f"{p['alpha']:g}, β = {p['beta']:g} and s = 1. The straight lines have the slopes of a "
        "path of order k^(−1/3). A float64 run is evidence, not a proof."
    )


RECIPE = Recipe(
    "velocity",
    "The velocity counterexample to Theorem 4.4 (ii)",
    {"alpha": 4.0, "beta": 1.0, "steps": 10**6},
    _compute,
    _draw,
    _caption,
)
