"""A formula as it was written. Nothing is cancelled, so t/t keeps its pole."""

import operator
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Protocol

FUNCTIONS = ("exp", "log", "sin", "cos", "tanh", "atan")
_RING = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


@dataclass(frozen=True)
class Node:
    op: str
    """"number", "name", "pi", one of + - * / ^, or one of ``FUNCTIONS``."""
    args: tuple["Node", ...] = ()
    value: Any = None
    """The ``Fraction`` of a number, the text of a name."""
    text: str = field(default="", compare=False)
    """The piece of the input that this came from, for messages."""

    def walk(self) -> Iterator["Node"]:
        """Every node, each after its arguments."""
        for argument in self.args:
            yield from argument.walk()
        yield self

    def names(self) -> set[str]:
        return {node.value for node in self.walk() if node.op == "name"}

    def replace(self, values: Mapping[str, "Node"]) -> "Node":
        if self.op == "name":
            return values.get(self.value, self)
        return Node(self.op, tuple(a.replace(values) for a in self.args), self.value, self.text)


def number(value: int | Fraction) -> Node:
    # Python refuses to print very long integers, and no message needs them.
    is_long = max(map(abs, value.as_integer_ratio())).bit_length() > 4000
    return Node("number", value=Fraction(value), text="" if is_long else str(value))


def apply(op: str, *args: Node) -> Node:
    return Node(op, args)


ZERO, ONE, TWO = number(0), number(1), number(2)
EULER = Node("exp", (ONE,), text="e")


class Arithmetic(Protocol):
    """A kind of value that formulas are computed in; it brings its own ``+ - * /``."""

    def number(self, value: Fraction, /) -> Any: ...
    def name(self, name: str, /) -> Any: ...
    def pi(self) -> Any: ...
    def power(self, base: Any, exponent: Any, /) -> Any: ...
    def function(self, name: str, argument: Any, /) -> Any: ...


def fold(node: Node, arithmetic: Arithmetic) -> Any:
    """The formula's value in the given arithmetic."""
    if node.op == "number":
        return arithmetic.number(node.value)
    if node.op == "name":
        return arithmetic.name(node.value)
    return combine(node.op, [fold(argument, arithmetic) for argument in node.args], arithmetic)


def combine(op: str, values: list[Any], arithmetic: Arithmetic) -> Any:
    if op in _RING:
        return _RING[op](*values)
    if op == "^":
        return arithmetic.power(*values)
    return arithmetic.pi() if op == "pi" else arithmetic.function(op, *values)


def differentiate(node: Node, variable: str) -> Node:
    if variable not in node.names():
        return ZERO
    if node.op == "name":
        return ONE
    u, du = node.args[0], differentiate(node.args[0], variable)
    if node.op in FUNCTIONS:
        return _times(_outer_derivative(node), du)
    v, dv = node.args[1], differentiate(node.args[1], variable)
    if node.op == "*":
        return apply("+", _times(du, v), _times(u, dv))
    if node.op == "/":
        return apply("/", apply("-", du, _times(node, dv)), v)
    if node.op == "^":
        lowered = number(v.value - 1) if v.op == "number" else apply("-", v, ONE)
        by_base = _times(_times(v, apply("^", u, lowered)), du)
        return apply("+", by_base, _times(_times(node, apply("log", u)), dv))
    return apply(node.op, du, dv)


def _times(left: Node, right: Node) -> Node:
    if ZERO in (left, right):
        return ZERO
    return left if right == ONE else right if left == ONE else apply("*", left, right)


def _outer_derivative(node: Node) -> Node:
    (u,) = node.args
    return {
        "exp": node,
        "log": apply("/", ONE, u),
        "sin": apply("cos", u),
        "cos": apply("-", ZERO, apply("sin", u)),
        "tanh": apply("-", ONE, apply("^", node, TWO)),
        "atan": apply("/", ONE, apply("+", ONE, apply("^", u, TWO))),
    }[node.op]
