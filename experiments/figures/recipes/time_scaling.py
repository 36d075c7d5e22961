"""IPAHD and IPAHD-NS with b_k = k^r, against the bounds of Theorems 3.1 and 3.3."""

import numpy as np
from matplotlib.figure import Figure

from ....algorithms import L1, Function, Quadratic, ipahd, ipahd_ns
from ...instances import spread, starting_point
from .. import panels, style
from ..parameters import at_most
from ..recipe import (
    Data,
    Parameters,
    Recipe,
    history_of,
    late_slope,
    listed,
    under_bound,
    whatever_the_hypotheses,
)
from ..table import Table, thinned

_POWERS = (0, 1, 2)
_LABELS = {
    "IPAHD": r"$f(x_k) - \min\,f$",
    "IPAHD-NS": r"$f(\mathrm{prox}_{\theta f}(x_k)) - \min\,f$",
}


def _least_weight(steps: int) -> float:
    """Even the fastest run has not moved along so flat a direction by its end."""
    return float(steps) ** -(2 + max(_POWERS))


def _compute(*, columns: int, seed: int, alpha: float, beta: float, steps: int) -> Data:
    weights, x0 = spread(columns, _least_weight(steps)), starting_point(columns, seed)
    corners = Function(
        f=lambda x: weights @ np.abs(x),
        prox=lambda v, step: L1(1).prox(v / weights, step) * weights,
    )
    schemes = {"IPAHD": (ipahd, Quadratic(np.diag(weights))), "IPAHD-NS": (ipahd_ns, corners)}
    shared = {"alpha": alpha, "beta": beta, "steps": steps, "minimiser": np.zeros(columns)}
    blocks, findings, checks = [], [], []
    for name, (scheme, problem) in schemes.items():
        with whatever_the_hypotheses():
            runs = [scheme(problem, x0, b=lambda k, r=r: k**r, **shared) for r in _POWERS]
        k, gaps, bounds = (
            np.array([history_of(run, column) for run in runs])
            for column in ("k", "errors", "bounds")
        )
        shown = thinned(k[0].size)
        blocks += [
            {"scheme": name, "r": r, "k": k[0, shown], "gap": gap[shown], "bound": bound[shown]}
            for r, gap, bound in zip(_POWERS, gaps, bounds, strict=True)
        ]
        slopes = [f"{-late_slope(k[0, shown], gap[shown]):.1f}" for gap in gaps]
        starts = [
            f"from k = {run.certified_from}" if run.certified_from else "nowhere" for run in runs
        ]
        findings.append(
            f"For r = {listed(_POWERS)}, the gap of {name} falls over the last decade like 1/k to "
            f"the power {listed(slopes)}. The bound applies {listed(starts)}."
        )
        checks += under_bound(f"every gap of {name} is under its bound", gaps, bounds)
    return Data(Table(blocks), findings, checks)


def _draw(table: Table, p: Parameters) -> Figure:
    figure = style.new_figure(height=4.1)
    grid = figure.subplots(len(_LABELS), len(_POWERS), sharex=True, sharey="row")
    for (scheme, label), row in zip(_LABELS.items(), grid, strict=True):
        for r, axes in zip(_POWERS, row, strict=True):
            run = table.where(scheme=scheme, r=r)
            axes.plot(run["k"], run["gap"], label="gap", **panels.DAMPED)
            axes.plot(run["k"], run["bound"], label=r"bound $E_{k_0}/\delta_k$", **panels.BOUND)
            panels.decades(axes, log_x=True)
            scaling = {0: "1", 1: "k"}.get(r, f"k^{r}")
            absent = "" if np.isfinite(run["bound"]).any() else ": no bound"
            axes.set_title(f"{scheme}, $b_k = {scaling}${absent}", y=1)
        row[0].set_ylabel(label)
    for axes in grid[-1]:
        axes.set_xlabel("iteration $k$")
    figure.align_ylabels()
    panels.legend_below(figure)
    return figure


def _caption(p: Parameters) -> str:
    return (
        f"IPAHD on ½Σ wᵢxᵢ² and IPAHD-NS (θ = 1) on Σ wᵢ|xᵢ|, with α = {p['alpha']:g}, βₖ = "
        f"{p['beta']:g}, h = 1 and the time scaling bₖ = k^r. The {p['columns']} weights run "
        f"geometrically from 1 to {_least_weight(p['steps']):.0e}, which keeps each run near its "
        f"worst rate; the start has seed {p['seed']}. Dashed is the bound of Theorems 3.1 and 3.3, "
        "of order 1/k^(2+r), from the index k₀ after which G1 and G2 hold at every step of the run."
    )


RECIPE = Recipe(
    "time-scaling",
    "IPAHD and IPAHD-NS under time scaling",
    {"columns": 60, "seed": 0, "alpha": 6.0, "beta": 1.0, "steps": 1000},
    _compute,
    _draw,
    _caption,
    lambda p: at_most(p, "steps", 100_000),
)
