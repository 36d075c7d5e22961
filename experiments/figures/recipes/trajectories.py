"""The ODE in a narrow valley, with and without Hessian damping."""

import numpy as np
from matplotlib.figure import Figure

from ....algorithms import Quadratic, integrate
from .. import panels, style
from ..recipe import Check, Data, Parameters, Recipe, Tolerance, history_of, whatever_the_hypotheses
from ..table import Table

_CURVATURES = np.array([1.0, 1000.0])
_START, _END = 1, 12
_SAMPLES = 1101
"""Twenty to each oscillation across the valley."""
# Another BLAS may choose other steps. Each has an error of 1e-11, and there are a few thousand.
_INTEGRATED = Tolerance(absolute=1e-7)


def _compute(*, alpha: float, beta: float) -> Data:
    valley = Quadratic(np.diag(_CURVATURES))
    span = {"times": _times(alpha), "minimiser": [0, 0]}
    with whatever_the_hypotheses():
        plain, damped = (integrate(valley, [1, 1], alpha=alpha, beta=b, **span) for b in (0, beta))
    table = Table(
        {"beta": b, "t": run.times, "x1": run.points[:, 0], "x2": run.points[:, 1]}
        for b, run in ((0.0, plain), (beta, damped))
    )
    crossings = [_crossings(run.points[:, 1]) for run in (plain, damped)]
    last = [history_of(run, "errors")[run.times >= _END - 1].max() for run in (plain, damped)]
    error = float(np.abs(plain.points - _by_bessel(alpha, plain.times)).max())
    return Data(
        table,
        [
            f"The trajectory crosses the floor of the valley {crossings[0]} times without Hessian "
            f"damping, and {crossings[1]} times with it.",
            f"From t = {_END - 1} to {_END}, f − min f is at most {last[0]:.1e} without it and "
            f"{last[1]:.1e} with it.",
        ],
        [
            Check(
                "the undamped trajectory is the one that Bessel functions give",
                error < _INTEGRATED.absolute,
                f"they differ by at most {error:.0e}",
            )
        ],
    )


def _times(alpha: float) -> np.ndarray:
    """An even grid, and the undamped crossings of the valley: it would miss those troughs of f."""
    t = np.linspace(_START, _END, _SAMPLES)
    height = _by_bessel(alpha, t)[:, 1]
    before = np.flatnonzero(height[:-1] * height[1:] < 0)
    crossings = t[before] - height[before] * (t[1] - t[0]) / np.diff(height)[before]
    return np.unique(np.concatenate([t, crossings]).round(5))


def _crossings(heights: np.ndarray) -> int:
    """Those that the integration resolves."""
    return int(np.count_nonzero(np.diff(np.sign(heights[np.abs(heights) > _INTEGRATED.absolute]))))


def _by_bessel(alpha: float, times: np.ndarray) -> np.ndarray:
    """The solution of ẍ + (α/t)ẋ + ω²x = 0 that leaves 1 at rest, for each curvature ω²."""
    from scipy.special import jv, yv

    order, omega, t = (alpha - 1) / 2, np.sqrt(_CURVATURES), times[:, None]

    def unscaled(t: np.ndarray) -> np.ndarray:
        at_rest = yv(order + 1, omega * _START), jv(order + 1, omega * _START)
        return (at_rest[0] * jv(order, omega * t) - at_rest[1] * yv(order, omega * t)) / t**order

    return unscaled(t) / unscaled(t[:1])


def _draw(table: Table, p: Parameters) -> Figure:
    figure = style.new_figure(height=2.6)
    plane, values = figure.subplots(1, 2)
    for beta, look, words in ((p["beta"], panels.DAMPED, "with"), (0, panels.UNDAMPED, "without")):
        run = table.where(beta=beta)
        points = np.column_stack([run["x1"], run["x2"]])
        label = rf"{words} Hessian damping, $\beta = {beta:g}$"
        plane.plot(*points.T, label=label, **look)
        thin = {} if beta else {"linewidth": 0.5}
        values.plot(run["t"], points**2 @ _CURVATURES / 2, **look | thin)
    mark = {"color": style.BLACK, "linestyle": "none", "zorder": 4}
    plane.plot(1, 1, marker="o", label="start", **mark)
    plane.plot(0, 0, marker="*", markersize=7, label="minimiser", **mark)
    plane.set(xlabel="$x_1$", ylabel="$x_2$")
    values.set(xlabel="time $t$", ylabel=r"$f(x(t)) - \min\,f$", xlim=(_START, _END))
    panels.decades(values)
    panels.lettered((plane, values), ("trajectories", "values"))
    panels.legend_below(figure)
    return figure


def _caption(p: Parameters) -> str:
    return (
        f"The ODE ẍ + (α/t)ẋ + β∇²f(x)ẋ + ∇f(x) = 0 on f(x) = ½(x₁² + {_CURVATURES[1]:g}x₂²), with "
        f"α = {p['alpha']:g}, from rest at (1, 1) for {_START} ≤ t ≤ {_END}, with Hessian damping "
        f"(β = {p['beta']:g}) and without it."
    )


RECIPE = Recipe(
    "trajectories",
    "Hessian damping on an ill-conditioned quadratic",
    {"alpha": 4.0, "beta": 1.0},
    _compute,
    _draw,
    _caption,
    tolerances={"x1": _INTEGRATED, "x2": _INTEGRATED},
)
