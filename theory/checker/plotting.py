"""Each condition's margin along the line. The curves are samples; the marks are proved."""

import io
import math
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure

from ...algorithms.errors import InputError
from ...algorithms.files.atomic import write_atomically
from ..decide.balls import bounds, value_at
from ..decide.budget import GaveUp, budget
from ..decide.expression import ONE, Expr, mpq
from ..decide.questions import Exceeds, ExceedsLate, Positive, Question
from ..formulas.reading import read
from .checking import theorems_for
from .domain import Exact, expression, make_exact
from .gradient import decrease_margin
from .results import CheckResult, Condition
from .setting import Setting

_FORMATS = ("png", "pdf", "svg")
_SECONDS = 60
_BLUE, _RED = "#0072B2", "#D55E00"


def plot(result: CheckResult, setting: Setting, path: str | os.PathLike[str] | None) -> Figure:
    kind = Path(path).suffix.lower().lstrip(".") if path is not None else "png"
    if kind not in _FORMATS:
        raise InputError(f"cannot write {path}: a plot's name must end in .png, .pdf or .svg")
    if result.parameters:
        raise InputError(f"a plot needs a value for {', '.join(result.parameters)}")
    with matplotlib.style.context(["default", {"font.size": 9, "pdf.fonttype": 42}]):
        try:
            with budget(seconds=_SECONDS):
                figure = _draw(result, setting)
        except (GaveUp, OverflowError) as reason:
            raise InputError(f"the margins cannot be drawn: {reason}") from None
        if path is not None:
            buffer = io.BytesIO()
            figure.savefig(buffer, format=kind, dpi=150)
            write_atomically(path, buffer.getvalue())
    return figure


def _draw(result: CheckResult, setting: Setting) -> Figure:
    exact = make_exact(setting)
    panels = _panels(result, exact)
    rows = -(-len(panels) // 3)
    figure = Figure(
        figsize=(10 if len(panels) > 1 else 6.5, 0.6 + 2.7 * rows), layout="constrained"
    )
    figure.suptitle(result.title if len(result.title) < 130 else result.title[:127] + "...")
    for index, (name, condition, question) in enumerate(panels):
        axes = figure.add_subplot(rows, min(3, len(panels)), index + 1)
        _panel(axes, exact, condition, question)
        axes.set_title(f"{name}{condition.verdict}\n{condition.statement.latex}", fontsize=9)
        axes.set_xlabel(setting.variable)
    return figure


def _panels(result: CheckResult, exact: Exact) -> list[tuple[str, Condition, Question]]:
    if result.scheme.startswith("igahd"):
        if (index := result.monotone_from) is None:
            raise InputError("outside the range of Theorem 4.1 there is no margin to plot")
        margin = decrease_margin(exact.values)
        words = result.conclusions[0].statement
        condition = Condition(words, "eventually", words, "", index)
        return [("Sign of the quadratic form: ", condition, Positive(margin, False))]
    return [
        (f"{name}: " if name[0].isupper() else "", result.conditions[name], each.question)
        for name, each in theorems_for(result.scheme, exact.values).hypotheses.items()
        if name[0].isupper() or result.conditions[name].witness is not None
    ]


def _quotient(question: Question) -> tuple[Expr, Expr, str]:
    if isinstance(question, Positive):
        return question.margin, ONE, "margin"
    if isinstance(question, Exceeds | ExceedsLate):
        return question.margin, question.weight, "largest constant at this point"
    return question.top, question.bottom, "quotient"


def _panel(axes: Any, exact: Exact, condition: Condition, question: Question) -> None:
    top, bottom, label = _quotient(question)

    def curve(point: float) -> float:
        try:
            value = float(value_at(top, mpq(point), 20) / value_at(bottom, mpq(point), 20))
        except GaveUp:
            return math.nan
        return value if abs(value) < 1e150 else math.nan

    start, witness = float(bounds(exact.line.start)[1]), None
    if condition.witness is not None:
        point = expression(exact, read(condition.witness, None), "the witness", None)
        witness = float(bounds(point)[0])
    marks = [float(mark) for mark in (condition.start, witness) if mark is not None]
    points = _points(start, marks, exact.line.discrete)
    values = np.array([curve(point) for point in points])
    axes.plot(points, values, color=_BLUE, linewidth=1.2)
    axes.axhline(0, color="black", linewidth=0.6)
    _mark(axes, condition, start, witness, curve)
    axes.set_xscale("log")
    _scale(axes, values, values[points <= 2 * max([start, *marks])])
    axes.set_ylabel(label)
    axes.spines[["top", "right"]].set_visible(False)


def _scale(axes: Any, values: np.ndarray, early: np.ndarray) -> None:
    """Linear at the size of the early values, so that late growth does not flatten them."""
    values, early = (each[np.isfinite(each) & (each != 0)] for each in (values, early))
    if not early.size or np.abs(values).max() < 30 * np.percentile(np.abs(values), 5):
        return
    unit = np.percentile(np.abs(early), 75)
    if values.min() > 0 and np.abs(values).max() > 30 * values[-1]:
        axes.set_yscale("log")
    elif np.abs(values).max() > 30 * unit:
        axes.set_yscale("symlog", linthresh=10 ** np.ceil(np.log10(unit)))
        axes.set_ylim(min(2 * values.min(), -unit), max(2 * values.max(), unit))


def _points(start: float, marks: list[float], discrete: bool) -> np.ndarray:
    """Denser near each mark, where a narrow violation would slip through the grid."""
    end = max([100 * start, *(10 * mark for mark in marks)])
    if not 1e-290 < start < end < 1e290:
        raise OverflowError("the points lie beyond the range of floats")
    steps = np.geomspace(1e-7, 0.1, 40)
    near = [mark * (1 + np.r_[-steps, 0, steps]) for mark in marks]
    points = np.concatenate([np.geomspace(start, end, 400), *near])
    return np.unique(np.maximum(np.round(points) if discrete else points, start))


def _mark(
    axes: Any,
    condition: Condition,
    start: float,
    witness: float | None,
    curve: Callable[..., float],
) -> None:
    if condition.start is not None:
        axes.axvspan(start, condition.start, color="0.92")
        label = f"threshold {condition.start:.6g}"
        axes.axvline(condition.start, color="black", linestyle="dashed", linewidth=1, label=label)
    if witness is not None and math.isfinite(curve(witness)):
        axes.plot(witness, curve(witness), "x", color=_RED, label=f"false at {witness:.6g}")
    if axes.get_legend_handles_labels()[0]:
        axes.legend(fontsize=8)
