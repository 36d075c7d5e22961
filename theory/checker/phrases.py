"""Words and formulas, each held as text and as LaTeX."""

import re
from collections.abc import Iterable
from decimal import Context, Decimal

from .. import markup
from ..decide.balls import bounds
from ..decide.expression import Expr, Rational, lift
from ..decide.extremes import round_down
from ..decide.normal import tidy
from ..decide.roots import Real
from ..decide.trees import to_tree
from ..formulas.printing import as_latex, as_text
from ..formulas.tree import Node

_LONGEST_EXACT = 40
"""Characters, beyond which decimals read better than a closed form."""


class Phrase(str):
    """Text. ``latex`` is the same for a document, or for math mode if this is a bare formula."""

    latex: str

    def __new__(cls, text: str = "", latex: str = "") -> "Phrase":
        phrase = super().__new__(cls, text)
        phrase.latex = latex
        return phrase


def say(template: str, *parts: Phrase) -> Phrase:
    """Fill @0, @1, ...: with bare formulas between dollar signs, and with sentences outside."""
    return Phrase(
        re.sub(r"@(\d)", lambda hole: parts[int(hole[1])], markup.plain(template)),
        re.sub(r"@(\d)", lambda hole: parts[int(hole[1])].latex, markup.latex(template)),
    )


def math(template: str, *parts: Phrase) -> Phrase:
    """A bare formula."""
    phrase = say(f"${template}$", *parts)
    return Phrase(phrase, phrase.latex[1:-1])


def joined(parts: Iterable[Phrase], separator: str = ", ") -> Phrase:
    parts = list(parts)
    return Phrase(separator.join(parts), separator.join(part.latex for part in parts))


def written(node: Node) -> Phrase:
    return Phrase(as_text(node), as_latex(node))


def formula(u: Expr | Rational, variable: str = "t") -> Phrase:
    return written(to_tree(lift(u), variable))


def decimal(value: Rational, digits: int = 6) -> Phrase:
    context = Context(prec=digits, Emax=10**6, Emin=-(10**6))
    rounded = context.divide(Decimal(int(value.numerator)), Decimal(int(value.denominator)))
    rounded = rounded.normalize(context)
    text = format(rounded, "f" if -5 < rounded.adjusted() < max(digits, 9) else "e")
    text = text.replace("e+", "e")
    return Phrase(text.replace("-", "−"), re.sub(r"e(.*)", r" \\cdot 10^{\1}", text))


def is_short(u: Expr) -> bool:
    return len(formula(tidy(u))) <= _LONGEST_EXACT


def constant(u: Expr | Rational) -> Phrase:
    """A number to follow an equals sign, with its decimals unless it is plain."""
    u = tidy(lift(u))
    exact, near = formula(u), decimal(bounds(u)[0])
    if u.rational is None:
        return math("@0 ≈ @1", exact, near)
    short = decimal(u.rational, 12)
    ends = round_down(u.rational, 12) == u.rational
    return short if ends and len(short) < len(exact) else exact


def from_start(variable: str, start: Real, included: bool | None) -> Phrase:
    """The good starts. Without a short closed form it is rounded up, so it stays true."""
    if start.exact is not None and (start.low.denominator == 1 or is_short(start.exact)):
        return math(f"{variable} {'≥' if included else '>'} @0", constant(start.exact))
    above = -round_down(-start.high - start.high / 10**20, 12)
    return math(f"{variable} ≥ @0", decimal(above, 12))
