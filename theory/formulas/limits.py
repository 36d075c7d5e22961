"""Size limits, checked before any exact arithmetic so that 9^9^9^9 is refused at once."""

from fractions import Fraction
from typing import Any

import mpmath

from ...algorithms.errors import InputError
from .tree import Node, combine

MAX_LENGTH = 500
MAX_NESTING = 30
MAX_HEIGHT = 100
"""Operations on the longest path from the whole formula down to a number or name."""
MAX_NODES = 2000
MAX_EXPONENT = 1000
"""On constant exponents; nested ones multiply."""
MAX_DIGITS = 1000


def enforce(node: Node) -> None:
    level, count = [node], 0
    for _ in range(MAX_HEIGHT):
        level = [argument for parent in level for argument in parent.args]
        count += len(level)
        if count > MAX_NODES:
            raise InputError(f"the formula has more than {MAX_NODES} parts")
    if level:
        raise InputError(f"the formula chains more than {MAX_HEIGHT} operations")
    _measure(node)


class _Rough:
    """Sizes of constants, with no overflow, in an mpmath context of its own."""

    def __init__(self) -> None:
        self.context: Any = mpmath.MPContext()

    def number(self, value: Fraction) -> Any:
        return self.context.mpf(value.numerator) / value.denominator

    def name(self, name: str) -> None:
        return None

    def pi(self) -> Any:
        return +self.context.pi

    def power(self, base: Any, exponent: Any) -> Any:
        return base**exponent

    def function(self, name: str, argument: Any) -> Any:
        return getattr(self.context, name)(argument)


_ROUGH = _Rough()


def _measure(node: Node) -> tuple[Any, float]:
    """The rough value (None unless a real constant), and the highest power taken inside."""
    parts = [_measure(argument) for argument in node.args]
    values = [value for value, _ in parts]
    power = max((inner for _, inner in parts), default=1.0)
    if node.op == "^" and values[1] is not None:
        power = max(parts[0][1] * max(1.0, float(abs(values[1]))), parts[1][1])
        if power > MAX_EXPONENT:
            raise InputError(
                f"the exponent in {_quote(node)} is too large; the limit is {MAX_EXPONENT}"
            )
    if node.op == "name" or any(value is None for value in values):
        return None, power
    try:
        value = (
            _ROUGH.number(node.value) if node.op == "number" else combine(node.op, values, _ROUGH)
        )
    except ZeroDivisionError:
        return None, power
    if value.imag or not _ROUGH.context.isfinite(value):
        return None, power
    if value and abs(_ROUGH.context.log10(abs(value))) > MAX_DIGITS + 0.5:
        raise InputError(
            f"{_quote(node)} is not between 1e-{MAX_DIGITS} and 1e{MAX_DIGITS} in size"
        )
    return value, power


def _quote(node: Node) -> str:
    return node.text[:60] or "a part of the formula"
