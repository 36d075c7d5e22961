"""What the drawings share."""

from collections.abc import Iterable
from string import ascii_lowercase
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

from . import style

# Dark and thick against light and thin: dashes would be lost on a curve that oscillates.
DAMPED: dict[str, Any] = {"color": style.BLUE, "linestyle": "solid", "linewidth": 1.3, "zorder": 3}
UNDAMPED: dict[str, Any] = {"color": style.ORANGE, "linestyle": "solid", "linewidth": 0.8}
BOUND: dict[str, Any] = {"color": style.BLACK, "linestyle": style.DASHES[1], "linewidth": 0.9}
GUIDE: dict[str, Any] = {"color": style.GREY, "linestyle": style.DASHES[2], "linewidth": 1.0}


def decades(axes: Axes, *, log_x: bool = False) -> None:
    """A logarithmic vertical axis with few ticks."""
    axes.set_yscale("log", nonpositive="mask")
    axes.yaxis.set_major_locator(LogLocator(numticks=6))
    axes.yaxis.set_minor_locator(NullLocator())
    if log_x:
        axes.set_xscale("log")


def lettered(panels: Iterable[Axes], titles: Iterable[str]) -> None:
    for axes, letter, title in zip(panels, ascii_lowercase, titles, strict=False):
        axes.set_title(f"({letter}) {title}", loc="left", y=1)


def legend_below(figure: Figure, columns: int | None = None) -> None:
    """One entry for each label, outside the panels, where it can hide no curve."""
    entries = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    figure.legend(
        entries.values(), entries.keys(), loc="outside lower center", ncols=columns or len(entries)
    )
