"""What the drawings share."""

from collections.abc import Iterable
from string import ascii_lowercase
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import Locator, MaxNLocator, NullLocator

from . import style

# Dark and thick against light and thin: dashes would be lost on a curve that oscillates.
DAMPED: dict[str, Any] = {"color": style.BLUE, "linestyle": "solid", "linewidth": 1.3, "zorder": 3}
UNDAMPED: dict[str, Any] = {"color": style.ORANGE, "linestyle": "solid", "linewidth": 0.8}
BOUND: dict[str, Any] = {"color": style.BLACK, "linestyle": style.DASHES[1], "linewidth": 0.9}
GUIDE: dict[str, Any] = {"color": style.GREY, "linestyle": style.DASHES[2], "linewidth": 1.0}


class _Decades(Locator):
    """Powers of ten at a round stride, which the usual locator does not keep to."""

    def __call__(self) -> list[float]:
        low, high = np.log10(self.axis.get_view_interval())  # pyright: ignore[reportOptionalMemberAccess]
        exponents = MaxNLocator(6, integer=True, steps=[1, 2, 3, 4, 5, 10]).tick_values(low, high)
        return [10.0**exponent for exponent in exponents if low <= exponent <= high]


def decades(axes: Axes, *, log_x: bool = False) -> None:
    """A logarithmic vertical axis with few ticks."""
    axes.set_yscale("log", nonpositive="mask")
    axes.yaxis.set_major_locator(_Decades())
    axes.yaxis.set_major_formatter(lambda value, _: f"$10^{{{round(np.log10(value), 2):g}}}$")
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
