"""The one look of every figure, and reproducible files from it. Neither pyplot nor LaTeX is used.

with journal_style():
    figure = new_figure(height=2.5)
    figure.subplots().plot(x, y, **line(0))
    png = render(figure, "png")
"""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal

import matplotlib.style
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

Format = Literal["pdf", "png", "svg"]

WIDTH = 6.5
"""Inches: the text width of a one-column journal, so that 9-point labels print at 9 points."""

# Okabe and Ito's colours, which stay apart under each kind of colour blindness. Neighbours in
# the palette differ in lightness and in dashes, so they also stay apart in grey.
BLUE, ORANGE, GREEN, VERMILION = "#0072B2", "#E69F00", "#009E73", "#D55E00"
SKY, PURPLE, BLACK, GREY = "#56B4E9", "#CC79A7", "#000000", "#777777"
PALETTE = (BLUE, ORANGE, BLACK, SKY, VERMILION, GREEN, PURPLE)
DASHES = (
    "solid",
    (0, (4, 1.5)),
    (0, (1, 1.2)),
    (0, (5, 1.2, 1, 1.2)),
    (0, (8, 2)),
    (0, (3, 1, 1, 1, 1, 1)),
    (0, (2, 2)),
)
COLOUR_MAP = "cividis"
"""For magnitudes: its lightness rises steadily."""

_SETTINGS: dict[str, Any] = {
    # STIX ships with matplotlib, so every machine sets the same type.
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "mathtext.fontset": "stix",
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.labelsize": 9,
    "figure.titlesize": 10,
    "legend.fontsize": 8.5,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "axes.linewidth": 0.6,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "xtick.minor.width": 0.4,
    "ytick.minor.width": 0.4,
    "xtick.major.size": 3,
    "ytick.major.size": 3,
    "xtick.minor.size": 1.6,
    "ytick.minor.size": 1.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#E6E6E6",
    "grid.linewidth": 0.4,
    "lines.linewidth": 1.1,
    "lines.markersize": 3.5,
    "hatch.linewidth": 0.5,
    "legend.frameon": False,
    "legend.handlelength": 2.6,
    "image.cmap": COLOUR_MAP,
    "axes.prop_cycle": cycler(color=list(PALETTE), linestyle=list(DASHES)),
    # Publishers refuse Type 3 fonts.
    "pdf.fonttype": 42,
    "svg.hashsalt": "hessdamp",
}
# Dates and versions would make two files of one figure differ.
_METADATA: dict[str, dict[str, None]] = {
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None, "Format": None, "Type": None},
}


@contextmanager
def journal_style() -> Iterator[None]:
    """Build and render figures inside this. The user's settings are ignored, then restored."""
    with matplotlib.style.context(["default", _SETTINGS]):
        yield


def new_figure(height: float, width: float = WIDTH) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")


def laid_out(figure: Figure) -> Figure:
    """Fix the layout, so that every format has the same one and none pays for it again."""
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)
    return figure


def line(index: int) -> dict[str, Any]:
    """The colour and dashes of the ``index``-th curve, as arguments of ``plot``."""
    return {"color": PALETTE[index % len(PALETTE)], "linestyle": DASHES[index % len(DASHES)]}


def literal(text: str) -> str:
    """A user's text as a label, in which dollar signs do not start a formula."""
    return text.replace("$", r"\$")


def render(figure: Figure, format: Format, *, dpi: int = 200) -> bytes:
    """The file's bytes, which depend only on the figure and on matplotlib's version."""
    buffer = io.BytesIO()
    with journal_style():
        figure.savefig(buffer, format=format, dpi=dpi, metadata=_METADATA[format])
    return buffer.getvalue()
