"""A tree as text that reads back as the same formula, and as LaTeX."""

import re
from fractions import Fraction

import gmpy2

from .tokens import GREEK
from .tree import ONE, ZERO, Node

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_HALF = Node("number", value=Fraction(1, 2))


def as_text(node: Node) -> str:
    return _Text().show(node)


def as_latex(node: Node) -> str:
    return _Latex().show(node)


def _digits(whole: int) -> str:
    # Python refuses to print very long integers.
    return str(gmpy2.mpz(whole))  # pyright: ignore[reportAttributeAccessIssue]


def _decimal(value: Fraction) -> str | None:
    """A short exact decimal, unless the fraction is as plain as 1/2."""
    if value.denominator == 1:
        return _digits(value.numerator)
    for places in range(1, 13) if value.denominator > 4 else ():
        if (scaled := abs(value) * 10**places).denominator == 1:
            digits = _digits(scaled.numerator).zfill(places + 1)
            return f"{'-' * (value < 0)}{digits[:-places]}.{digits[-places:]}"
    return None


def _scientific(value: Fraction) -> tuple[str, int] | None:
    """A whole number and a power of ten, where that saves a long run of zeros."""
    top, bottom = _digits(value.numerator), _digits(value.denominator)
    if bottom == "1" and top.endswith("0" * 12):
        return top.rstrip("0"), len(top) - len(top.rstrip("0"))
    if bottom.rstrip("0") == "1" and len(bottom) > 12:
        return top, 1 - len(bottom)
    return None


class _Text:
    minus = "−"

    def show(self, node: Node, least: int = _SUM) -> str:
        text, level = self.build(node)
        return text if level >= least else self.bracket(text)

    def build(self, node: Node) -> tuple[str, int]:
        match node.op, node.args:
            case "number", _ if node.value < 0:
                return self.minus + self.show(Node("number", value=-node.value)), _SUM
            case "number", _ if rounded := _scientific(node.value):
                return self.scientific(*rounded)
            case "number", _:
                if (decimal := _decimal(node.value)) is not None:
                    return decimal, _ATOM
                parts = (Node("number", value=Fraction(n)) for n in node.value.as_integer_ratio())
                return self.quotient(*parts), _PRODUCT
            case (("name" | "pi"), _):
                return self.name(node.value or "pi"), _ATOM
            case "-", (left, right) if left == ZERO:
                return self.minus + self.show(right, _PRODUCT), _SUM
            case (("+" | "-"), (left, right)):
                sign = "+" if node.op == "+" else self.minus
                return f"{self.show(left)} {sign} {self.show(right, _PRODUCT)}", _SUM
            case "*", (left, right):
                return self.product(self.show(left, _PRODUCT), self.show(right, _PRODUCT)), _PRODUCT
            case "/", (left, right):
                return self.quotient(left, right), _PRODUCT
            case "^", (base, exponent) if exponent == _HALF:
                return self.call("sqrt", base), _POWER
            case "^", (base, exponent):
                return self.power(base, exponent), _POWER
            case "exp", (argument,) if argument == ONE:
                return "e", _ATOM
            case _:
                return self.call(node.op, node.args[0]), _ATOM

    def scientific(self, digits: str, power: int) -> tuple[str, int]:
        return f"{digits}e{power}", _ATOM

    def bracket(self, text: str) -> str:
        return f"({text})"

    def name(self, name: str) -> str:
        stem = re.split(r"[_0-9]", name)[0]
        return GREEK.get(stem, stem) + name[len(stem) :]

    def product(self, left: str, right: str) -> str:
        return f"{left}·{right}"

    def quotient(self, top: Node, bottom: Node) -> str:
        return f"{self.show(top, _PRODUCT)}/{self.show(bottom, _POWER)}"

    def power(self, base: Node, exponent: Node) -> str:
        return f"{self.show(base, _ATOM)}^{self.show(exponent, _ATOM)}"

    def call(self, function: str, argument: Node) -> str:
        return f"{function}({self.show(argument)})"


class _Latex(_Text):
    minus = "-"

    def scientific(self, digits: str, power: int) -> tuple[str, int]:
        return rf"{digits} \cdot 10^{{{power}}}", _PRODUCT

    def bracket(self, text: str) -> str:
        return rf"\left({text}\right)"

    def name(self, name: str) -> str:
        stem = re.split(r"[_0-9]", name)[0]
        index = name[len(stem) :].lstrip("_")
        if stem in GREEK:
            stem = f"\\{stem}"
        elif len(stem) > 1 or not stem.isascii():
            stem = rf"\mathit{{{_ascii(stem)}}}"
        return f"{stem}_{{{index}}}" if index else stem

    def product(self, left: str, right: str) -> str:
        return rf"{left} \cdot {right}" if re.match(r"\d|\\frac", right) else rf"{left}\,{right}"

    def quotient(self, top: Node, bottom: Node) -> str:
        return rf"\frac{{{self.show(top)}}}{{{self.show(bottom)}}}"

    def power(self, base: Node, exponent: Node) -> str:
        raised = self.show(exponent)
        if exponent.op == "number" and exponent.value > 0 and raised.startswith(r"\frac"):
            raised = as_text(exponent)
        return f"{{{self.show(base, _ATOM)}}}^{{{raised}}}"

    def call(self, function: str, argument: Node) -> str:
        if function == "sqrt":
            return rf"\sqrt{{{self.show(argument)}}}"
        command = "arctan" if function == "atan" else function
        inner = self.show(argument)
        return f"\\{command}" + (self.bracket(inner) if "\\frac" in inner else f"({inner})")


def _ascii(name: str) -> str:
    """pdflatex has no capital Greek letters as text."""
    return "".join(c if c.isascii() else f"u{ord(c):x}" for c in name)
