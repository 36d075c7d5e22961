"""The paper's figure and its relatives: IGAHD-RLS against FISTA on recovery problems."""

from functools import partial

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...instances import GROUP_LENGTH, NOISE, matrix_shape
from .. import panels, style
from ..minimiser import solved
from ..races import FLOOR, Curve, race, race_checks
from ..recipe import Data, Parameters, Recipe, Tolerance, listed
from ..table import Table

PAPER = ("l1", "nuclear")
ALPHAS = (4.0, 8.0, 12.0)
NAMES = {
    "l1": "ℓ1 norm",
    "nuclear": "nuclear norm",
    "group": "group Lasso",
    "tv": "total variation",
}
LABELS = {**NAMES, "l1": r"$\ell_1$ norm"}
GAP_LABEL = r"$f(\mathrm{prox}^M_f(x_k)) - \min\,f$"
DISTANCE_LABEL = r"$\Vert x_k - x^{\ast}\Vert$"
# Rounding moves an iterate by up to 1e-14 of ‖x*‖, which is 1e-8 of the last distance. The trough
# of an oscillation is a hundred times closer, and the gap is quadratic in the distance.
NEAR_THE_FLOOR = Tolerance(1e-5)

_COSTS = {"k": "iteration $k$", "gradients": "gradient evaluations"}
_SIGNALS = {
    "l1": "a sparse vector with the ℓ1 norm",
    "nuclear": "a low-rank matrix with the nuclear norm",
    "group": f"a vector that is sparse by groups of {GROUP_LENGTH} with the group Lasso",
    "tv": "a piecewise constant vector with total variation",
}


def _compute(
    penalties: tuple[str, ...],
    *,
    rows: int,
    columns: int,
    seed: int,
    alpha: tuple[float, ...],
    beta: float,
    steps: int,
) -> Data:
    blocks, findings, minimisers, curves = [], [], [], []
    for penalty in penalties:
        instance, minimiser = solved(penalty, rows, columns, seed)
        minimisers.append(minimiser)
        spent = []
        for method, damping in (("IGAHD", beta), ("FISTA", 0)):
            runs = [race(instance, minimiser, a, damping, steps) for a in alpha]
            blocks += [
                {"penalty": penalty, "alpha": a, "method": method, "k": curve.k}
                | {"gradients": curve.gradients, "gap": curve.gap, "distance": curve.distance}
                for a, curve in zip(alpha, runs, strict=True)
            ]
            spent.append(_spent(runs))
            curves += runs
        findings.append(
            f"With the {NAMES[penalty]} (weight "
            f"{float(instance.penalty.weight):g}) and α = {listed(alpha)}, IGAHD ends after "
            f"{spent[0]}, and FISTA after {spent[1]}."
        )
    return Data(Table(blocks), findings, race_checks(minimisers, curves))


def _spent(runs: list[Curve]) -> str:
    steps = [f"{run.k.size - 1}" + ("" if run.arrived else " (the limit)") for run in runs]
    gradients = [str(run.gradients[-1]) for run in runs]
    return f"{listed(steps)} steps ({listed(gradients)} gradients)"


def _draw(penalties: tuple[str, ...], cost: str, table: Table, p: Parameters) -> Figure:
    figure = style.new_figure(height=6.6)
    looks = {"IGAHD": panels.DAMPED, "FISTA": panels.UNDAMPED}
    names = {"IGAHD": rf"IGAHD, $\beta = {p['beta']:g}$", "FISTA": r"FISTA, $\beta = 0$"}
    grid = figure.subplots(2 * len(penalties), len(p["alpha"]), sharey="row", squeeze=False)
    ticks, joint = (6, ", ") if len(p["alpha"]) < 4 else (3, "\n")
    for penalty, gaps, distances in zip(penalties, grid[::2], grid[1::2], strict=True):
        last = table.where(penalty=penalty)[cost].max()
        for alpha, upper, lower in zip(p["alpha"], gaps, distances, strict=True):
            for axes, column in ((upper, "gap"), (lower, "distance")):
                for method, look in looks.items():
                    run = table.where(penalty=penalty, alpha=alpha, method=method)
                    axes.plot(run[cost], run[column], label=names[method], **look)
                panels.decades(axes)
                axes.set_xlim(0, 1.02 * last)
                axes.xaxis.set_major_locator(MaxNLocator(ticks, integer=True, steps=[1, 2, 5]))
            upper.set_title(rf"{LABELS[penalty]}{joint}$\alpha = {alpha:g}$", y=1, pad=2)
            upper.tick_params(labelbottom=False)
            lower.set_xlabel(_COSTS[cost], labelpad=1)
        gaps[0].set_ylabel(GAP_LABEL)
        distances[0].set_ylabel(DISTANCE_LABEL)
    figure.align_ylabels()
    if "l1" in penalties:
        figure.suptitle("A reconstruction: the paper gives no sizes, seeds or parameter values")
    panels.legend_below(figure)
    return figure


def _caption(penalties: tuple[str, ...], cost: str, p: Parameters) -> str:
    opening = "A reconstruction of the paper's figure, whose sizes and seeds are not given. "
    against = "the iteration" if cost == "k" else "gradients, of which an IGAHD step takes two"
    return (
        f"{opening if 'l1' in penalties else ''}IGAHD-RLS (β = {p['beta']:g}) and FISTA (β = 0) "
        f"recover {', and '.join(_SIGNALS[penalty] for penalty in penalties)}, from {p['rows']} "
        f"Gaussian measurements of {p['columns']} unknowns with {NOISE:.0%} noise (seed "
        f"{p['seed']}). The objective gap and the distance to the minimiser, which is certified "
        f"unique, are drawn against {against}, for α = {listed(p['alpha'])}. Runs start from "
        f"x₀ = x₁ = 0 with s = 1 and λ just under 1/‖A‖², and end at rest within about "
        f"{FLOOR:g}·‖x*‖ of x*."
    )


def _recipes(name: str, title: str, penalties: tuple[str, ...]) -> list[Recipe]:
    """Two drawings of the same numbers."""
    compute = partial(_compute, penalties)
    return [
        Recipe(
            name + suffix,
            title + ending,
            {"rows": 96, "columns": 144, "seed": 0, "alpha": ALPHAS, "beta": 1.0, "steps": 5000},
            compute,
            partial(_draw, penalties, cost),
            partial(_caption, penalties, cost),
            lambda p: "nuclear" in penalties and matrix_shape(p["columns"]),
            {"gap": NEAR_THE_FLOOR, "distance": NEAR_THE_FLOOR},
        )
        for cost, suffix, ending in (("k", "", ""), ("gradients", "-gradients", ", at equal work"))
    ]


RECIPES = (
    *_recipes("paper", "The paper's figure, reconstructed", PAPER),
    *_recipes("group-tv", "Group Lasso and total variation", ("group", "tv")),
)
