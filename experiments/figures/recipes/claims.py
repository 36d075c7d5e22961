"""The paper's two empirical claims: less oscillation, and eventually faster convergence."""

from collections import Counter
from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....algorithms import InputError
from ...instances import matrix_shape
from .. import panels, style
from ..comparison import SIGNIFICANCE, Cost, measures, ratios, spent, winner
from ..minimiser import solved
from ..races import FLOOR, Curve, floor_of, race, race_checks
from ..recipe import Data, Parameters, Recipe, listed
from ..table import Table
from .recovery import ALPHAS, LABELS, NEAR_THE_FLOOR, PAPER

_CLAIMS = {
    "Less oscillation": {
        "rises": "number of rises",
        "total rise": "sum of rises",
        "total log rise": "sum of log rises",
    },
    "Eventually faster": {
        "cost of gap": "cost of a small gap",
        "cost of distance": "cost of a small distance",
    },
}
_COSTS: dict[Cost, str] = {"steps": "per step", "gradients": "per gradient"}
_CLEARANCE = 10
"""Runs go on to a distance this many times below the target, to show that they stay under it."""
_WIDEST = 3
"""The axis of ratios ends here at the latest; an arrowhead marks a range that goes on."""


def _compute(
    *,
    rows: int,
    columns: int,
    seed: int,
    seeds: int,
    alpha: tuple[float, ...],
    beta: tuple[float, ...],
    steps: int,
) -> Data:
    blocks, minimisers, curves = [], [], []
    for penalty, drawn in product(PAPER, range(seed, seed + seeds)):
        instance, minimiser = solved(penalty, rows, columns, drawn)
        minimisers.append(minimiser)
        accuracy = _CLEARANCE * floor_of(minimiser) / float(np.linalg.norm(minimiser.x))
        for a in alpha:
            fista, *damped = (race(instance, minimiser, a, b, steps) for b in (0, *beta))
            curves += [fista, *damped]
            for b, igahd in zip(beta, damped, strict=True):
                setting = {"penalty": penalty, "seed": drawn, "alpha": a, "beta": b}
                blocks += [setting | row for row in _compared(igahd, fista, a, accuracy)]
    table = Table(blocks)
    findings = [_finding(table, claim, cost) for claim, cost in product(_CLAIMS, _COSTS)]
    return Data(table, findings, race_checks(minimisers, curves))


def _compared(
    igahd: Curve, fista: Curve, alpha: float, accuracy: float
) -> Iterator[dict[str, Any]]:
    for cost in _COSTS:
        budget = min(spent(curve, cost)[-1] for curve in (igahd, fista))
        ours, theirs = (measures(curve, cost, alpha, budget, accuracy) for curve in (igahd, fista))
        if None in (*ours.values(), *theirs.values()) or not (igahd.arrived and fista.arrived):
            raise InputError(f"a run with α = {alpha:g} ends short of the target: give more steps")
        for name in ours:
            yield {"per": cost, "statistic": name, "igahd": ours[name], "fista": theirs[name]}


def _finding(table: Table, claim: str, cost: Cost) -> str:
    settings = list(product(PAPER, np.unique(table["alpha"]), np.unique(table["beta"])))
    sentences, outcomes = [], set()
    for statistic, words in _CLAIMS[claim].items():
        chosen = table.where(statistic=statistic, per=cost)
        pairs = [chosen.where(penalty=p, alpha=a, beta=b) for p, a, b in settings]
        wins = Counter(winner(pair["igahd"], pair["fista"]) for pair in pairs)
        medians = [np.median(ratios(pair["igahd"], pair["fista"])) for pair in pairs]
        outcomes |= set(wins)
        sentences.append(
            f"By the {words}, IGAHD wins {wins['IGAHD']} of {len(pairs)} settings and FISTA "
            f"{wins['FISTA']} (median IGAHD/FISTA from {min(medians):.2f} to {max(medians):.2f})."
        )
    verdicts = {"IGAHD": "supported", "FISTA": "not supported", None: "undecided"}
    verdict = verdicts[outcomes.pop()] if len(outcomes) == 1 else "mixed"
    return f"{claim}, {_COSTS[cost]}: {verdict}. {' '.join(sentences)}"


def _draw(table: Table, p: Parameters) -> Figure:
    settings = list(product(p["beta"], p["alpha"]))
    titles = [(claim, *entry) for claim, entries in _CLAIMS.items() for entry in entries.items()]
    figure = style.new_figure(height=1.8 + 0.5 * len(settings))
    grid = figure.subplots(len(PAPER), len(titles), sharex="col", sharey=True)
    for (claim, statistic, words), column in zip(titles, grid.T, strict=True):
        chosen = table.where(statistic=statistic)
        widest = _WIDEST if ratios(chosen["igahd"], chosen["fista"]).max() > 2 else 2
        for penalty, axes in zip(PAPER, column, strict=True):
            _draw_ratios(axes, chosen.where(penalty=penalty), settings, widest)
        column[0].set_title(f"{claim}?\n{words.replace('of a ', 'of ')}", y=1, fontsize=8)
        column[-1].set(xlabel="IGAHD / FISTA", xticks=range(widest + 1))
    for penalty, axes in zip(PAPER, grid[:, 0], strict=True):
        axes.set_ylabel(LABELS[penalty])
    labels = [rf"$\beta = {beta:g}$, $\alpha = {alpha:g}$" for beta, alpha in settings]
    grid[0, 0].set_yticks(range(len(settings)), labels)
    grid[0, 0].set_ylim(len(settings) - 0.5, -0.5)
    panels.legend_below(figure)
    return figure


def _draw_ratios(axes: Axes, table: Table, settings: list[Any], widest: float) -> None:
    looks: dict[Cost, tuple[float, dict[str, Any]]] = {
        "steps": (-0.17, {"color": style.BLUE, "marker": "o"}),
        "gradients": (0.17, {"color": style.VERMILION, "marker": "s", "markerfacecolor": "white"}),
    }
    for cost, words in _COSTS.items():
        offset, look = looks[cost]
        pairs = [table.where(per=cost, beta=beta, alpha=alpha) for beta, alpha in settings]
        found = np.minimum([ratios(pair["igahd"], pair["fista"]) for pair in pairs], widest)
        heights = np.arange(len(settings)) + offset
        axes.hlines(heights, found.min(axis=1), found.max(axis=1), look["color"], linewidth=0.9)
        cut = heights[found.max(axis=1) == widest]
        axes.scatter(np.full(cut.size, widest), cut, 9, look["color"], marker=">", clip_on=False)
        label = f"{words}: median and range"
        axes.plot(np.median(found, axis=1), heights, linestyle="none", label=label, **look)
    level = "left of this line, IGAHD is ahead"
    axes.axvline(1, color=style.BLACK, linewidth=0.6, linestyle="solid", zorder=1, label=level)
    axes.set_xlim(-0.06 * widest, widest)
    axes.grid(False, axis="y")
    for boundary in np.arange(len(settings) - 1) + 0.5:
        axes.axhline(boundary, color="#E6E6E6", linewidth=0.4, linestyle="solid", zorder=0)


def _caption(p: Parameters) -> str:
    target = _CLEARANCE * FLOOR
    return (
        "The paper says that IGAHD oscillates less than FISTA and eventually converges faster. "
        f"Each bar is the ratio of their statistics over {p['seeds']} seeds from {p['seed']}, on "
        f"the problems of the paper's figure with {p['rows']} measurements of {p['columns']} "
        f"unknowns, for α = {listed(p['alpha'])} and β = {listed(p['beta'])}. Oscillation is "
        "measured on the gap from k = α until the shorter run ends, in three ways: the steps at "
        "which it rises, the sum of those rises, and the sum of the rises of its logarithm. Per "
        "gradient, IGAHD makes only half as many steps in that window. Speed is the cost until "
        f"the distance stays under {target:g} of its first value (more, should the reference be "
        "too coarse for that), or the gap under the square of that. A method wins a setting (one "
        f"penalty, α and β) by a two-sided sign test at {SIGNIFICANCE:.0%}. This is sampled "
        "evidence."
    )


RECIPE = Recipe(
    "claims",
    "The paper's two empirical claims",
    {"rows": 48, "columns": 64, "seed": 0, "seeds": 20}
    | {"alpha": ALPHAS, "beta": (1.0, 1.5), "steps": 5000},
    _compute,
    _draw,
    _caption,
    lambda p: matrix_shape(p["columns"]),
    {"igahd": NEAR_THE_FLOOR, "fista": NEAR_THE_FLOOR},
)
