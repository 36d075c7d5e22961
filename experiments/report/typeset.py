"""Formulas as inline SVG, set by matplotlib: the reader needs no script, font or network."""

import itertools
import re
from collections.abc import Iterator
from typing import Any, NamedTuple, SupportsFloat
from xml.etree.ElementTree import Element

from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextToPath

from .elements import Content, tag

_EM = TextToPath.FONT_SCALE
_SHORTEST_PIECE = 4 * _EM
_COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}


class _Glyph(NamedTuple):
    name: str
    x: float
    y: float
    scale: float


class Typesetter:
    """One for each page, since formulas share the outlines in ``glyphs()``."""

    def __init__(self) -> None:
        self._engine: Any = TextToPath()
        self._font = FontProperties(family="STIXGeneral", math_fontfamily="stix", size=_EM)
        self._outlines: dict[str, Any] = {}
        self._ids: dict[str, str] = {}
        self._breaks, self._opening, self._closing = (
            {glyph.name for glyph in self._lay_out(signs)[0]}
            for signs in (r"=<>\leq\geq+-,", r"([\langle", r")]\rangle")
        )

    def __call__(self, text: str | None) -> list[Content]:
        """Prose with LaTeX between dollar signs. What cannot be set is shown as its source."""
        parts = re.split(r"\$([^$]+)\$", text or "")
        content: list[Content] = []
        for n in range(1, len(parts), 2):
            # A browser would break the line between a formula and the comma that follows it.
            before, opening = _cut(r"(.*?)(\S{0,3})", parts[n - 1])
            closing, parts[n + 1] = _cut(r"(\S{0,12})(.*)", parts[n + 1])
            pieces: list[list[Content]] = [[piece] for piece in self._formula(parts[n])]
            pieces[0].insert(0, opening)
            pieces[-1].append(closing)
            content += [before, [tag("span", piece, class_="piece") for piece in pieces]]
        return [*content, parts[-1]] if text else []

    def glyphs(self) -> Element:
        paths = (tag("path", id=id, d=_path(*self._outlines[n])) for n, id in self._ids.items())
        return tag("svg", tag("defs", paths), class_="glyphs", aria_hidden="true")

    def _lay_out(self, latex: str) -> tuple[list[_Glyph], list[Any]]:
        placed, outlines, rules = self._engine.get_glyphs_mathtext(
            self._font, _source(latex), glyph_map=self._outlines, return_new_glyphs_only=True
        )
        self._outlines |= outlines
        return [_Glyph(*glyph) for glyph in placed], rules

    def _formula(self, latex: str) -> list[Element]:
        """In pieces, between which a line may break."""
        try:
            glyphs, rules = self._lay_out(latex)
        except ValueError:
            return [tag("code", latex, class_="source")]
        measure = self._engine.get_text_width_height_descent
        width, height, depth = measure(_source(latex), self._font, ismath=True)
        pieces = []
        for left, right in itertools.pairwise([0, *self._cuts(glyphs, rules, width), width]):
            low, high = left or -_EM, right if right < width else width + _EM
            ink = [self._use(glyph) for glyph in glyphs if low <= glyph.x < high]
            ink += [tag("path", d=_path(*rule)) for rule in rules if low <= _left(rule) < high]
            size = f"width:{_ems(right - left)};height:{_ems(height)};vertical-align:{_ems(-depth)}"
            box = f"{left:.0f} {depth - height:.0f} {right - left:.0f} {height:.0f}"
            spoken = {"aria_hidden": "true"} if pieces else {"role": "img", "aria_label": latex}
            pieces.append(tag("svg", ink, class_="formula", viewBox=box, style=size, **spoken))
        return pieces

    def _cuts(self, glyphs: list[_Glyph], rules: list[Any], width: float) -> Iterator[float]:
        """After a relation or a sign; inside brackets, only to keep a piece within a phone."""
        last, depth = 0.0, 0
        for glyph, following in itertools.pairwise(glyphs):
            depth += (glyph.name in self._opening) - (glyph.name in self._closing)
            spanned = any(_left(rule) <= glyph.x <= _right(rule) for rule in rules)
            on_the_line = glyph.scale == 1 and following.x > glyph.x and not spanned
            shortest = _SHORTEST_PIECE * (2 if depth > 0 else 1)
            room = following.x - last >= shortest and width - following.x >= _SHORTEST_PIECE
            if glyph.name in self._breaks and on_the_line and room:
                yield (last := following.x)

    def _use(self, glyph: _Glyph) -> Element:
        id = self._ids.setdefault(glyph.name, f"g{len(self._ids)}")
        place = f"translate({glyph.x:.0f} {-glyph.y:.0f})"
        scale = "" if glyph.scale == 1 else f"scale({glyph.scale:.3g})"
        return tag("use", href=f"#{id}", transform=place + scale)


def scientific(value: SupportsFloat) -> str:
    """A formula with two digits of the value."""
    mantissa, exponent = f"{float(value):.1e}".split("e")
    return rf"${mantissa} \times 10^{{{int(exponent)}}}$" if value else "$0$"


def _source(latex: str) -> str:
    """Mathtext would let an integral touch its integrand, raise a prime twice and pad a star."""
    latex = re.sub(r"\\int(?![a-z_^])", r"\\int\\,", latex).replace("'", r"{\prime}")
    return "$" + latex.replace("^*", r"^{\!\ast\!}") + "$"


def _cut(pattern: str, text: str) -> tuple[str, str]:
    found = re.fullmatch(pattern, text, re.DOTALL)
    assert found is not None
    return found[1], found[2]


def _left(rule: Any) -> float:
    return rule[0][0][0]


def _right(rule: Any) -> float:
    return max(x for x, _ in rule[0])


def _ems(length: float) -> str:
    return f"{length / _EM:.2f}em"


def _path(vertices: Any, codes: Any) -> str:
    """SVG's y axis points down."""
    if not len(vertices):
        return ""
    return "".join(
        _COMMANDS[code] + " ".join(f"{x:.1f} {-y:.1f}" for x, y in points.reshape(-1, 2))
        if code in _COMMANDS
        else "Z"
        for points, code in Path(vertices, codes).iter_segments(simplify=False)
    )
