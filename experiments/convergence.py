"""The convergence plot of one call of ``solve``."""

import math

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from ..algorithms.errors import InputError
from ..algorithms.schemes.kinds import Scalar
from ..algorithms.solver.results import Solution
from .figures.style import BLUE, GREY, journal_style, line, literal, new_figure

_MARKED_POINTS = 60


def convergence_figure(solution: Solution, label: str) -> Figure:
    """The stopping test against the steps, and the tolerance.

    The axis holds exponents, since a high-precision gap can be below every float.
    """
    if solution.history is None:
        raise InputError("the plot needs a solution made with history=True")
    steps = np.array([record.iterations for record in solution.history], dtype=int)
    exponents = np.array([_log10(record.relative) for record in solution.history])
    goal = _log10(solution.tol)
    finite, zero = np.isfinite(exponents), exponents == -math.inf
    low, high = exponents[finite].min(initial=goal), exponents[finite].max(initial=goal)
    margin = max(0.6, (high - low) / 16)
    scale = r"\|A^\top y\|" if solution.gap is None else r"\frac{1}{2}\|y\|^2"
    with journal_style():
        figure = new_figure(height=3.0, width=5.0)
        axes = figure.subplots()
        marker = "o" if len(steps) <= _MARKED_POINTS else ""
        curve = np.where(finite, exponents, np.nan)
        axes.plot(steps, curve, marker=marker, label=literal(label), **line(0))
        axes.axhline(goal, color=GREY, linestyle=line(1)["linestyle"], label="tolerance")
        if zero.any():
            floor = np.full(zero.sum(), low - margin)
            axes.plot(steps[zero], floor, "v", color=BLUE, clip_on=False, label="0 as computed")
        last = max(solution.iterations, 1)
        axes.set(
            xlabel="steps",
            ylabel=f"{solution.criterion} / ${scale}$",
            title=f"{solution.status.capitalize()} at step {solution.iterations}",
            xlim=(-0.02 * last, 1.02 * last),
            ylim=(low - margin, high + margin),
        )
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_locator(
            MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
        )
        axes.yaxis.set_major_formatter(StrMethodFormatter("$10^{{{x:.0f}}}$"))
        figure.legend(loc="outside lower center", ncols=3)
    return figure


def _log10(value: Scalar) -> float:
    if value == 0:
        return -math.inf
    return float(value.context.log10(value)) if hasattr(value, "_mpf_") else math.log10(value)
