"""Orders of growth: products of powers of t, log t, log log t, ... and one exponential.

The exponential's argument is a sum of constants times scales that tend to infinity.
"""

import functools
from collections.abc import Callable, Iterable

from .balls import Ball, Box, Values, arb, ball
from .budget import Undecided, tick
from .expression import VARIABLE, Atom, Expr, Monomial, Rational, term, total
from .functions import derivative, log


def depth(atom: Atom) -> int | None:
    """0 for t, 1 for log t, 2 for log log t, ...; None for any other atom."""
    count, rest = divmod(len(atom) - len(VARIABLE), len("log(1*^1)"))
    return count if not rest and atom == "log(1*" * count + VARIABLE + "^1)" * count else None


def times(first: Monomial, second: Monomial, exponent: Rational = 1) -> Monomial:
    if not second:
        return first
    (monomial,) = term(1, [*first, *((atom, n * exponent) for atom, n in second)]).terms
    return monomial


def collect(u: Expr) -> dict[Monomial, Expr]:
    """The constant coefficient of each varying product of atoms."""
    groups: dict[Monomial, list[Expr]] = {}
    for monomial, c in u.terms.items():
        factors = [part for factor in monomial for part in _apart(factor)]
        varying = tuple(sorted(factor for factor in factors if factor[0].varies))
        groups.setdefault(varying, []).append(term(c, (f for f in factors if not f[0].varies)))
    return {monomial: total(parts) for monomial, parts in groups.items()}


def _apart(factor: tuple[Atom, Rational]) -> list[tuple[Atom, Rational]]:
    """exp(t + 1) as exp(t) and e."""
    if factor[0].kind != "exp":
        return [factor]
    u = factor[0].argument
    steady = Expr({m: c for m, c in u.terms.items() if not any(atom.varies for atom, _ in m)})
    return [(Atom("exp", part), 1) for part in (steady, u - steady) if part]


def log_of_scale(scale: Monomial) -> Expr:
    """Factor by factor, since each is positive wherever an expansion holds."""
    return total(log(term(1, [(atom, 1)])) * n for atom, n in scale)


class Order:
    """Compares scales. ``sign`` gives the exact sign of a constant."""

    def __init__(self, sign: Callable[[Expr], int]) -> None:
        self.sign = sign
        self.known: dict[tuple[Monomial, Monomial], int] = {}
        self.key = functools.cmp_to_key(self.compare)

    def compare(self, first: Monomial, second: Monomial = ()) -> int:
        """1 if first/second tends to infinity, −1 if to 0, and 0 if they are the same."""
        if first == second:
            return 0
        if (first, second) not in self.known:
            tick()
            result = self._direction(times(first, second, -1))
            self.known[first, second], self.known[second, first] = result, -result
        return self.known[first, second]

    def largest(self, scales: Iterable[Monomial]) -> Monomial:
        return max(scales, key=self.key)

    def _direction(self, ratio: Monomial) -> int:
        if all(atom.kind != "exp" for atom, _ in ratio):
            return 1 if min(ratio, key=lambda factor: len(factor[0]))[1] > 0 else -1
        exponent = collect(log_of_scale(ratio))
        if exponent and (sign := self.sign(exponent[self.largest(exponent)])):
            return sign
        raise Undecided("two rates of growth could not be told apart")


class Stretch:
    """Where an expansion is bounded: [low, high], or [low, ∞) if high is None."""

    def __init__(self, order: Order, low: Rational, high: Rational | None = None) -> None:
        self.order, self.low, self.high = order, low, high
        self.values = Values({VARIABLE: ball(low)}) if high is None else Box(low, high)
        self.beyond = Stretch(order, low) if high is not None and high > 4 * low else None
        self.memo: dict[object, Ball] = {}

    def scale(self, scale: Monomial) -> Ball:
        """An enclosure of a scale. On a half-line it must be 1 or tend to 0."""
        if not scale:
            return arb(1)
        if scale not in self.memo:
            value = self.values.product(scale)
            if self.high is None:
                value = value.union(arb(0)) if self._decreases(scale) else arb.nan()
            elif self.beyond and self.order.compare(scale) < 0 and self.beyond._decreases(scale):
                ends = (Values({VARIABLE: ball(end)}) for end in (self.low, self.high))
                value = arb.union(*(end.product(scale) for end in ends))
            self.memo[scale] = value
        return self.memo[scale]

    def _decreases(self, scale: Monomial) -> bool:
        if not all(self.values.power((atom, 1)) > 0 for atom, _ in scale if atom.kind == "log"):
            return False
        slope = collect(derivative(log_of_scale(scale)))
        top = self.order.largest(slope)
        return sum(ball(c) * self.scale(times(m, top, -1)) for m, c in slope.items()) < 0
