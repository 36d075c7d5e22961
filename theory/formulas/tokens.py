"""Text to tokens, with the symbols that people paste from papers."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ...algorithms.errors import InputError

GREEK = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
_SPELLED = {letter: name for name, letter in GREEK.items()}
_OPERATORS = {
    **dict.fromkeys("-−–‐", "-"),
    **dict.fromkeys("*·⋅×∗∙", "*"),
    **dict.fromkeys("/÷∕⁄", "/"),
    **{symbol: symbol for symbol in "+^()[]{}√"},
    "**": "^",
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵗᵏʳ"
_TOKEN = re.compile(
    rf"""(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)
       | (?P<raised>[{_RAISED}]+)
       | (?P<fraction>[¼-¾⅐-⅞])
       | (?P<name>(?:[A-Za-z]+|[Α-Ωα-ωϵϑϕµ])(?:_[A-Za-z0-9]+|[0-9₀-₉]+)?)
       | (?P<other>\*\*|\S)""",
    re.VERBOSE,
)
_HINTS = {
    ",": "a comma is not allowed: write decimals with a point, as in 1.5",
    "|": "absolute values are not supported",
    "!": "factorials are not supported",
    "=": "give only the right-hand side of the formula",
    "\\": "LaTeX commands are not read: write sqrt(t), log(t), 1/t",
}


class Token(NamedTuple):
    kind: str
    """"number", "name", "end", or the operator itself."""
    text: str
    start: int
    end: int


def refusal(text: str, position: int, cause: str) -> InputError:
    """An error that shows the formula with a mark under the cause."""
    first = max(0, position - 40)
    shown = "".join(c if c.isprintable() else " " for c in text[first : position + 30])
    return InputError(f"{cause}\n    {shown}\n    {' ' * (position - first)}^")


def spell(name: str) -> str:
    """One spelling for a name: β₀ is beta0."""
    plain = unicodedata.normalize("NFKC", name)
    plain = {"t_0": "t0", "k_0": "k0"}.get(plain, plain)
    return _SPELLED.get(plain[:1], plain[:1]) + plain[1:]


def tokenize(text: str) -> Iterator[Token]:
    for match in _TOKEN.finditer(text):
        piece, (start, end) = match.group(), match.span()
        if match.lastgroup == "number":
            yield Token("number", piece.replace("−", "-"), start, end)
        elif match.lastgroup == "name":
            yield Token("name", spell(piece), start, end)
        elif match.lastgroup in ("raised", "fraction"):
            if match.lastgroup == "fraction" and text[start - 1 : start].isdigit():
                raise refusal(text, start, "write a mixed number as a sum or a decimal")
            lead = "^" if match.lastgroup == "raised" else ""
            *inner, _ = tokenize(f"{lead}({unicodedata.normalize('NFKC', piece)})")
            yield from (token._replace(start=start, end=end) for token in inner)
        elif piece in _OPERATORS:
            yield Token(_OPERATORS[piece], piece, start, end)
        else:
            raise refusal(text, start, _HINTS.get(piece, f"unexpected character {piece!r}"))
    yield Token("end", "", len(text), len(text))
