"""Trajectories of Cases 1 to 4, against the rates that the checker proves for them."""

import re
from fractions import Fraction

import numpy as np
from matplotlib.figure import Figure

from ....algorithms import Quadratic, integrate
from ....algorithms.precision import constant
from ....theory.checker.checking import check
from ....theory.formulas import schedule
from ...instances import spread, starting_point
from .. import panels, style
from ..parameters import at_most
from ..recipe import (
    Check,
    Data,
    Parameters,
    Recipe,
    Tolerance,
    history_of,
    late_slope,
    listed,
    under_bound,
    whatever_the_hypotheses,
)
from ..table import Table

_END = 100
_TIMES = np.geomspace(1, _END, 121).round(4)
_FLATTEST = 1e-9
"""Even the fastest case has not moved along so flat a direction by the end."""
# Another BLAS may choose other steps. Their errors add to 1e-8 of x, and f squares small parts.
_INTEGRATED = Tolerance(relative=1e-5)


def _schedules(alpha: float, beta: float) -> dict[int, tuple[str, str]]:
    """β(t) and b(t). The powers shrink with α − 3, so that the theorems always apply."""
    r = min(1, (constant(alpha, "alpha") - 3) / 3)
    damping = repr(beta).removesuffix(".0")
    return {
        1: (damping, "1"),
        2: (damping, f"1 + {damping}/t"),
        3: ("0", _power(r)),
        4: (_power(r), _power(2 * r)),
    }


def _power(r: Fraction | int) -> str:
    return "t" if r == 1 else f"t^{r}" if r == int(r) else f"t^({r})"


def _compute(*, columns: int, seed: int, alpha: float, beta: float) -> Data:
    bowl, x0 = Quadratic(np.diag(spread(columns, _FLATTEST))), starting_point(columns, seed)
    shared = {"alpha": alpha, "times": _TIMES, "minimiser": np.zeros(columns)}
    blocks, rates, slopes, unproved = [], [], [], []
    for case, (damping, scaling) in _schedules(alpha, beta).items():
        with whatever_the_hypotheses():
            run = integrate(
                bowl, x0, beta=schedule(damping, "t"), b=schedule(scaling, "t"), **shared
            )
        gap, bound = history_of(run, "errors"), history_of(run, "bounds")
        # The run only samples the hypotheses, so the checker proves them from the same start.
        proved = check(alpha=alpha, beta=damping, b=scaling, t0=run.certified_from or 1)
        holding = all(proved.conditions[name].verdict == "holds" for name in ("C1", "C2"))
        if proved.rate is None or (run.certified_from and not holding):
            unproved.append(case)
        rates.append(str(proved.rate.text) if proved.rate else "none")
        slopes.append(f"{-late_slope(run.times, gap):.1f}")
        blocks.append({"case": case, "rate": rates[-1], "t": run.times, "gap": gap, "bound": bound})
    table = Table(blocks)
    return Data(
        table,
        [
            f"The proved rates of Cases 1 to 4 are {listed(rates)}.",
            f"Over the last decade their gaps fall like 1/t to the power {listed(slopes)}.",
        ],
        [
            Check(
                "the checker proves a rate, and C1 and C2 wherever a bound is drawn",
                not unproved,
                f"not in Case {listed(unproved)}" if unproved else "in all four cases",
            ),
            *under_bound("every gap is under its bound", table["gap"], table["bound"]),
        ],
    )


def _draw(table: Table, p: Parameters) -> Figure:
    figure = style.new_figure(height=4.3)
    grid = figure.subplots(2, 2, sharex=True, sharey=True)
    schedules = _schedules(p["alpha"], p["beta"])
    for axes, (case, (damping, scaling)) in zip(grid.flat, schedules.items(), strict=True):
        run = table.where(case=case)
        axes.plot(run["t"], run["gap"], label="gap", **panels.DAMPED)
        axes.plot(run["t"], run["bound"], label=r"bound $E(t_1)/(t^2 w(t))$", **panels.BOUND)
        panels.decades(axes, log_x=True)
        formulas = rf"$\beta(t) = {_typeset(damping)}$, $b(t) = {_typeset(scaling)}$"
        axes.set_title(f"Case {case}: {formulas}", y=1)
        proved = f"proved: ${_typeset(run['rate'][0])}$"
        axes.text(0.03, 0.05, proved, transform=axes.transAxes)
    for axes in grid[:, 0]:
        axes.set_ylabel(r"$f(x(t)) - \min\,f$")
    for axes in grid[-1]:
        axes.set_xlabel("time $t$")
    panels.legend_below(figure)
    return figure


def _typeset(formula: str) -> str:
    """Of the formulas here, only an exponent differs from its LaTeX."""
    return re.sub(r"\^(?:\(([^()]*)\)|([\d.]+))", r"^{\1\2}", formula)


def _caption(p: Parameters) -> str:
    return (
        f"The ODE with α = {p['alpha']:g} in the four cases of Section 2.4, from rest at t = 1, on "
        f"½Σ wᵢxᵢ². The {p['columns']} weights run geometrically from 1 to {_FLATTEST:.0e}, which "
        f"keeps each trajectory near its worst rate; the start has seed {p['seed']}. Dashed is the "
        "bound of Theorem 2.1, from the first plotted time t₁ after which C1 and C2 hold. A "
        "little-o rate is a statement about the limit, which no finite run can show."
    )


RECIPE = Recipe(
    "cases",
    "Cases 1 to 4 against their proved rates",
    {"columns": 40, "seed": 0, "alpha": 6.0, "beta": 1.0},
    _compute,
    _draw,
    _caption,
    lambda p: at_most(p, "columns", 200),
    tolerances={"gap": _INTEGRATED, "bound": _INTEGRATED},
)
