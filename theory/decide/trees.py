"""Between formulas as they were typed and exact expressions."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from ..formulas.tree import ONE as ONE_NODE
from ..formulas.tree import ZERO as ZERO_NODE
from ..formulas.tree import Node, apply, combine, number
from . import functions
from .balls import constant_sign
from .budget import Undecided
from .expression import (
    PI,
    VARIABLE,
    Atom,
    Expr,
    Monomial,
    Rational,
    X,
    lift,
    parameter,
    single,
    term,
)
from .functions import expand
from .normal import factored, irreducible_factors


@dataclass(frozen=True)
class Requirement:
    """What one operation needs in order to be defined."""

    need: Literal["non-zero", "positive", "non-negative", "positive base"]
    subject: Expr
    node: Node


class _Exact:
    def __init__(self, variable: str | None) -> None:
        self.variable = variable

    def number(self, value: Fraction) -> Expr:
        return lift(value)

    def name(self, name: str) -> Expr:
        return X if name == self.variable else parameter(name)

    def pi(self) -> Expr:
        return PI

    def power(self, base: Expr, exponent: Expr) -> Expr:
        if self.alternates(base, exponent):
            return functions.cos(PI * exponent) * functions.power(-base, exponent)
        return functions.power(base, exponent)

    def function(self, name: str, argument: Expr) -> Expr:
        return functions.FUNCTIONS[name](argument)

    def alternates(self, base: Expr, exponent: Expr) -> bool:
        """A negative number to a power that is an integer for every integer k."""
        if self.variable != "k" or not exponent.varies or base.varies or base.parameters:
            return False
        if constant_sign(base) >= 0:
            return False
        exponent = expand(exponent)
        degrees = [n for monomial in exponent.terms for _, n in monomial]
        if exponent.atoms != {VARIABLE} or any(n < 0 or n.denominator != 1 for n in degrees):
            return False
        # A polynomial is an integer at all integers if it is at degree + 1 successive ones.
        values = (functions.at(exponent, k + 1).rational for k in range(int(max(degrees)) + 1))
        return all(value is not None and value.denominator == 1 for value in values)


def translate(node: Node, variable: str | None) -> Iterator[Requirement | Expr]:
    """Each requirement, inner ones first and before anything relies on it; last, the expression."""
    arithmetic, values = _Exact(variable), []
    for each in node.walk():
        arguments = [values.pop() for _ in each.args][::-1]
        if each.op == "/":
            yield Requirement("non-zero", arguments[1], each)
        elif each.op == "log":
            yield Requirement("positive", arguments[0], each)
        elif each.op == "^" and not arithmetic.alternates(*arguments):
            n = expand(arguments[1]).rational
            if n is None:
                yield Requirement("positive base", arguments[0], each)
            elif n.denominator != 1:
                yield Requirement("positive" if n < 0 else "non-negative", arguments[0], each)
            elif n < 0:
                yield Requirement("non-zero", arguments[0], each)
        if each.op in ("number", "name"):
            values.append(getattr(arithmetic, each.op)(each.value))
        else:
            try:
                values.append(combine(each.op, arguments, arithmetic))
            except ZeroDivisionError:
                raise Undecided(f"{each.text or 'a part of the formula'} is undefined") from None
    yield values[0]


def to_tree(u: Expr, variable: str = "t") -> Node:
    """A readable formula: positive terms first, and one fraction bar to a term."""
    ordered = sorted(u.terms.items(), key=lambda item: (item[1] < 0, _rank(item[0]), item[0]))
    node = ZERO_NODE
    for index, (monomial, c) in enumerate(ordered):
        part = _term_tree(abs(c), monomial, variable) if monomial else _number(abs(c))
        node = part if index == 0 and c > 0 else apply("+" if c > 0 else "-", node, part)
    return node


def _rank(monomial: Monomial) -> tuple[bool, bool, Rational]:
    degree = dict(monomial).get(VARIABLE, 0)
    return degree < 0, not monomial, -degree


def in_factors(u: Expr) -> Expr:
    """u with its brackets found and kept, for display."""
    outside, rest = factored(u)
    content, pieces = irreducible_factors(rest) if rest else (0, [])
    factors = (piece**n if len(piece.terms) == 1 else _bracket(piece) ** n for piece, n in pieces)
    return math.prod(factors, start=term(content, outside))


def _bracket(u: Expr) -> Expr:
    return (u**-1) ** -1


def _number(value: Rational) -> Node:
    return number(Fraction(int(value.numerator), int(value.denominator)))


def _term_tree(c: Rational, monomial: Monomial, variable: str) -> Node:
    powers: dict[Expr, Expr] = {}
    for atom, n in sorted(monomial, key=lambda factor: _PLACES.get(factor[0].kind, 5)):
        for base, exponent in _powers(atom, n):
            powers[base] = powers.get(base, lift(0)) + exponent
    sides: tuple[list[Node], list[Node]] = ([], [])
    for side, whole in zip(sides, (c.numerator, c.denominator), strict=True):
        side += [_number(whole)] if whole != 1 else []
    for base, exponent in powers.items():
        under = all(d < 0 for d in exponent.terms.values())
        sides[under].append(_power_tree(base, -exponent if under else exponent, variable))
    top, bottom = (_product_tree(side) for side in sides)
    return apply("/", top, bottom) if sides[1] else top


_PLACES = {"integer": 0, "pi": 1, "parameter": 2, "sum": 3, "variable": 4}
_EULER = functions.exp(lift(1))


def _product_tree(factors: list[Node]) -> Node:
    node = factors[0] if factors else ONE_NODE
    for factor in factors[1:]:
        node = apply("*", node, factor)
    return node


def _powers(atom: Atom, n: Rational) -> Iterator[tuple[Expr, Expr]]:
    """(base, exponent), with exp(r·log t) read back as t^r."""
    if atom.kind != "exp":
        yield lift(atom.argument) if atom.kind == "integer" else single(atom), lift(n)
        return
    numbers: dict[Monomial, Expr] = {}
    for monomial, c in sorted(atom.argument.terms.items()):
        logs = [f for f in monomial if f[0].kind == "log" and f[1] == 1]
        rest = tuple(f for f in monomial if f not in logs)
        if len(logs) != 1:
            yield _EULER, term(c, monomial)
        elif logs[0][0].argument.rational and c.denominator == 1 and abs(c) < 50:
            numbers[rest] = numbers.get(rest, lift(1)) * logs[0][0].argument ** c
        else:
            base = logs[0][0].argument
            yield base if len(base.terms) == 1 else single(Atom("sum", base)), term(c, rest)
    for rest, base in numbers.items():
        yield (base, term(1, rest)) if (base.rational or 0) > 1 else (1 / base, term(-1, rest))


def _power_tree(base: Expr, exponent: Expr, variable: str) -> Node:
    if base == _EULER:
        return apply("exp", to_tree(exponent, variable))
    if base.rational is not None:
        node = _number(base.rational)
    elif len(base.atoms) == 1 and base == single(atom := min(base.atoms)) and atom.kind != "exp":
        if atom.kind in ("variable", "parameter"):
            node = Node("name", value=atom.argument or variable)
        elif atom.kind == "pi":
            node = Node("pi")
        else:
            inner = to_tree(atom.argument, variable)
            node = inner if atom.kind == "sum" else apply(atom.kind, inner)
    else:
        node = to_tree(base, variable)
    n = exponent.rational
    return node if n == 1 else apply("^", node, _number(n) if n else to_tree(exponent, variable))
