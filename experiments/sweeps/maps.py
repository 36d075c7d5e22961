"""Drawing a sweep: one cell for each point of the grid."""

import itertools
import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import LogFormatter
from matplotlib.transforms import ScaledTranslation

from ...algorithms.errors import InputError
from ...theory.formulas.tokens import GREEK
from ..figures import style
from .grid import exact_text
from .results import FAILED, Sweep
from .settings import describe

MAX_SLICES = 12
"""Of a grid with more than two parameters; the CSV has them all."""
_MOST_TICKS = 9
_PALE, _INK = "#F4F4F4", "#444444"
# Face colour and hatch. Stronger results are darker, so the order survives in grey.
_LOOKS: dict[str, tuple[str, str]] = {
    "convergence": (style.BLUE, ""),
    "little-o": (style.SKY, ""),
    "big-O": ("#F0C05A", ""),
    "holds": (style.BLUE, ""),
    "eventually": (style.SKY, ""),
    "converged": (style.BLUE, ""),
    "fails": (_PALE, ""),
    "none": (_PALE, ""),
    "step limit": (_PALE, ""),
    "not a power": ("white", "----"),
    "diverged": (_PALE, "\\\\\\\\"),
    "unknown": ("white", "...."),
    FAILED: ("white", "xxxx"),
}
_WORDS = {
    "convergence": "convergence and a rate",
    "little-o": "$o$ rate only",
    "big-O": "$O$ rate only",
    "none": "no guarantee",
    "not a power": "rate not a power",
    FAILED: "point failed",
}
_TITLES = {
    "guarantee": "What the theorems give",
    "exponent": "Exponent of the proved rate",
    "gradients": "Gradients to reach the gap",
    "steps": "Steps to reach the gap",
    "monotone_from": "Index from which the energy decreases",
}
_LATER = {"facecolor": "none", "edgecolor": "white", "hatch": "////", "linewidth": 0}

Row = dict[str, Any]


def draw_map(axes: Axes, sweep: Sweep, column: str | None = None) -> None:
    """Draw one column of a sweep over one or two parameters, with its legend or colour bar.

    On an evenly spaced grid the cells are centred on their values, so lines can be laid over.
    """
    column = column or sweep.mapped[0]
    if column not in sweep.columns or column in (*sweep.grid, "note", "rate", "start"):
        raise InputError(f"there is no map of {column!r}; try {' or '.join(sweep.mapped)}")
    if len(_varied(sweep)) > 2:
        raise InputError("a map on one pair of axes shows at most two parameters")
    scale = _colour_scale(sweep, column)
    handles = _draw(axes, sweep, sweep.rows, column, scale)
    _add_key([axes], sweep, column, scale, handles)


def whole_map(sweep: Sweep) -> Figure:
    """A panel for each mapped column, and for each value of the parameters after the second."""
    others = _varied(sweep)[2:]
    slices = list(itertools.product(*(sweep.grid[name] for name in others)))
    caption = sweep.caption
    if len(slices) > MAX_SLICES:
        caption += f" (the first {MAX_SLICES} of {len(slices)} slices)"
    slices = slices[:MAX_SLICES]
    across = len(sweep.mapped) if len(sweep.mapped) > 1 else min(len(slices), 3)
    count = len(slices) * len(sweep.mapped)
    down = math.ceil(count / across)
    width = style.WIDTH if across > 1 else 0.7 * style.WIDTH
    title = textwrap.wrap(caption, round(13 * width))
    height = (2.3 if across < 3 else 1.9) * down + 1.1 + 0.17 * len(title)
    figure = style.new_figure(height, width)
    figure.suptitle("\n".join(title), parse_math=False)
    for place, column in enumerate(sweep.mapped):
        scale, panels, handles = _colour_scale(sweep, column), [], {}
        for n, values in enumerate(slices):
            axes = figure.add_subplot(down, across, n * len(sweep.mapped) + place + 1)
            rows = [row for row in sweep.rows if tuple(row[name] for name in others) == values]
            handles |= _draw(axes, sweep, rows, column, scale)
            where = describe(dict(zip(others, map(_short, values), strict=True)))
            axes.set_title(where or _TITLES.get(column, column), parse_math=False)
            panels.append(axes)
        _add_key(panels, sweep, column, scale, handles, across if len(sweep.mapped) == 1 else 1)
    return figure


def _varied(sweep: Sweep) -> list[str]:
    return [name for name, values in sweep.grid.items() if len(values) > 1] or [*sweep.grid][:1]


@dataclass(frozen=True)
class _Side:
    """Where the values of one parameter lie along an axis."""

    name: str
    centres: dict[Fraction, float]
    spacing: str
    """"even", "geometric", or "listed" for cells of one width whatever their values."""
    half: float

    @classmethod
    def of(cls, name: str, values: Sequence[Fraction]) -> "_Side":
        pairs = list(itertools.pairwise(values))
        as_floats = {value: float(value) for value in values}
        # Beyond this, float64 could not tell one cell from the next.
        resolved = all(high - low > abs(high) / 10**9 for low, high in pairs)
        if resolved and len({high - low for low, high in pairs}) == 1:
            return cls(name, as_floats, "even", float(values[1] - values[0]) / 2)
        if resolved and values[0] > 0 and len({high / low for low, high in pairs}) == 1:
            return cls(name, as_floats, "geometric", math.sqrt(values[1] / values[0]))
        return cls(name, {value: float(n) for n, value in enumerate(values)}, "listed", 0.5)

    def edges(self, value: Fraction) -> tuple[float, float]:
        centre = self.centres[value]
        if self.spacing == "geometric":
            return centre / self.half, centre * self.half
        return centre - self.half, centre + self.half

    def label(self, axes: Any, which: str) -> None:
        values, settings = list(self.centres), {}
        if self.spacing == "geometric":
            axes.set(**{f"{which}scale": "log"})
            getattr(axes, f"{which}axis").set_ticks([], minor=True)
        if self.spacing != "even" or len(values) < _MOST_TICKS:
            longest = max(len(_short(value)) for value in values)
            room = _MOST_TICKS if which == "y" else min(_MOST_TICKS, 32 // (longest + 1))
            shown = values[:: math.ceil(len(values) / room)]
            settings["ticks"] = [self.centres[value] for value in shown]
            settings["ticklabels"] = [_short(value) for value in shown]
        settings["lim"] = (self.edges(values[0])[0], self.edges(values[-1])[1])
        settings["label"] = _symbol(self.name)
        axes.set(**{which + key: value for key, value in settings.items()})


def _short(value: Fraction) -> str:
    exact = exact_text(value)
    return (exact if len(exact) <= 7 else f"{float(value):.6g}").replace("-", "−")


def _symbol(name: str) -> str:
    """Names are letters, digits and one underscore, so they are safe in a formula."""
    name = "lambda" if name == "lam" else name
    stem = name.rstrip("0123456789")
    if stem not in GREEK and len(stem) > 1:
        return name
    return f"${GREEK.get(stem, stem)}_{{{name[len(stem) :]}}}$".replace("_{}", "")


def _colour_scale(sweep: Sweep, column: str) -> ScalarMappable | None:
    numbers = [row[column] for row in sweep.rows if _category(row, column) is None]
    if not numbers:
        return None
    low, high = min(numbers), max(numbers)
    if low == high:
        low, high = low - 0.5, high + 0.5
    wide = column != "exponent" and low > 0 and high > 10 * low
    return ScalarMappable((LogNorm if wide else Normalize)(low, high), style.COLOUR_MAP)


def _category(row: Row, column: str) -> str | None:
    """None for a number."""
    if row["status"] not in ("checked", "converged"):
        return row["status"]
    if row[column] is not None:
        return row[column] if isinstance(row[column], str) else None
    if row["guarantee"] in ("none", "unknown"):
        return row["guarantee"]
    return "not a power" if column == "exponent" else "none"


def _draw(
    axes: Axes, sweep: Sweep, rows: Sequence[Row], column: str, scale: ScalarMappable | None
) -> dict[str, Artist]:
    """Returns the entries of the legend."""
    x, *rest = (_Side.of(name, sweep.grid[name]) for name in _varied(sweep)[:2])
    y = rest[0] if rest else None
    curve = y is None and scale is not None

    def add_cells(chosen: list[Row], **look: Any) -> None:
        boxes = []
        for row in chosen:
            (left, right), (low, high) = x.edges(row[x.name]), y.edges(row[y.name]) if y else (0, 1)
            boxes.append([(left, low), (right, low), (right, high), (left, high)])
        # With one parameter the cells fill the height, whatever the vertical axis measures.
        transform = axes.transData if y else axes.get_xaxis_transform()
        cells = PolyCollection(boxes, transform=transform, **{"linewidth": 0, **look})
        axes.add_collection(cells, autolim=False)

    handles: dict[str, Artist] = {}
    for category, (face, hatch) in _LOOKS.items():
        if chosen := [row for row in rows if _category(row, column) == category]:
            add_cells(chosen, facecolor=face, edgecolor=_INK, hatch=hatch, antialiased=False)
            words = _WORDS.get(category, category)
            handles[words] = Patch(facecolor=face, edgecolor=_INK, hatch=hatch, linewidth=0.4)
    if curve and scale is not None:
        heights = [math.nan if _category(row, column) else row[column] for row in rows]
        axes.plot([x.centres[row[x.name]] for row in rows], heights, marker="o", **style.line(0))
        axes.set(yscale="log" if isinstance(scale.norm, LogNorm) else "linear", ylabel=column)
    elif scale is not None and (chosen := [row for row in rows if not _category(row, column)]):
        colours = scale.to_rgba(np.array([row[column] for row in chosen]))
        add_cells(chosen, facecolor=colours, antialiased=False)
    if column == "guarantee" and (later := [row for row in rows if row["start"] == "later"]):
        add_cells(later, **_LATER)
        handles["only from a later start"] = Patch(**{**_LATER, "facecolor": style.GREY})
    axes.grid(curve)
    x.label(axes, "x")
    if y is not None:
        y.label(axes, "y")
    elif not curve:
        axes.set_yticks([])
        axes.spines["left"].set_visible(False)
    return handles


def _add_key(
    panels: list[Axes],
    sweep: Sweep,
    column: str,
    scale: ScalarMappable | None,
    handles: dict[str, Artist],
    across: int = 1,
) -> None:
    figure: Any = panels[0].figure
    if scale is not None and len(_varied(sweep)) > 1:
        bar = figure.colorbar(scale, ax=panels, aspect=25 * math.ceil(len(panels) / across))
        if isinstance(scale.norm, LogNorm):
            bar.ax.yaxis.set_major_formatter(LogFormatter(labelOnlyBase=False))
            bar.ax.yaxis.set_minor_formatter(LogFormatter(minor_thresholds=(2, 0.5)))
        if len(panels) > 1:
            bar.set_label(_TITLES.get(column, column))
    if handles:
        axes = panels[-1]
        below_the_label = axes.transAxes + ScaledTranslation(0, -0.4, figure.dpi_scale_trans)
        axes.legend(
            handles.values(),
            handles.keys(),
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=below_the_label,
            ncols=2 if across == 1 else 1,
            handlelength=1.4,
            handleheight=1.1,
            columnspacing=1,
            borderaxespad=0,
        )
