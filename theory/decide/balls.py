"""Enclosures in Arb's ball arithmetic. A comparison of balls is true only if it is certain."""

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeAlias

import flint

from .budget import Undecided, tick
from .expression import VARIABLE, Atom, Expr, Monomial, Rational, lift, mpq
from .functions import at, derivative
from .normal import is_zero

Ball: TypeAlias = Any
arb: Any = flint.arb
Point: TypeAlias = Any
"""A rational, or a constant ``Expr``."""

_PRECISION_LOCK = threading.RLock()
_MAX_EXPONENT = 100_000
_MAX_DEGREE = 64


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """python-flint has one precision for the process: it is held briefly, then put back.

    A ball is an enclosure at any precision, so other users can cost a proof but not falsify one.
    """
    with _PRECISION_LOCK:
        before, flint.ctx.prec = flint.ctx.prec, bits
        try:
            yield
        finally:
            flint.ctx.prec = before


def ball(value: Point) -> Ball:
    if isinstance(value, Expr):
        return Values({}).of(value)
    top = arb(int(value.numerator))
    return top if value.denominator == 1 else top / int(value.denominator)


def exact(number: Ball) -> Rational:
    """The midpoint, as a rational."""
    if not number.is_finite():
        raise Undecided("a number could not be enclosed")
    mantissa, exponent = map(int, number.mid().man_exp())
    if abs(exponent) > _MAX_EXPONENT:
        raise Undecided("a number is too large or too small to write down")
    return mantissa * mpq(2) ** exponent


def sign_of(number: Ball) -> int:
    """0 when the ball does not tell."""
    return 1 if number > 0 else -1 if number < 0 else 0


def around_zero(radius: Ball) -> Ball:
    return arb(0, radius.abs_upper()) if radius.is_finite() else arb.nan()


def meet(first: Ball, second: Ball) -> Ball:
    """Of two enclosures of one value."""
    if not (first.is_finite() and second.is_finite()):
        return first if first.is_finite() else second
    return first.intersection(second)


def raised(base: Ball, n: Rational) -> Ball:
    """Powers are monotone on each side of 0, so the ends of the ball give a tight enclosure."""
    if n == 1:
        return base
    if not base.is_finite():
        return arb.nan()
    if base.rel_accuracy_bits() > 20 and (base > 0 or n.denominator == 1):
        return base ** ball(n)
    low, high = base.lower(), base.upper()
    if n.denominator != 1:
        low = low.max(arb(0))
    elif not sign_of(base):
        if n < 0:
            return arb.nan()
        if n % 2 == 0:
            low, high = arb(0), base.abs_upper()
    return (low ** ball(n)).union(high ** ball(n))


class Values:
    """Enclosures of expressions, given balls for the variable and the parameters."""

    def __init__(self, given: Mapping[Atom, Ball]) -> None:
        self.powers: dict[tuple[Atom, Rational], Ball] = {(a, 1): v for a, v in given.items()}

    def of(self, u: Expr) -> Ball:
        tick(len(u.terms))
        result = arb(0)
        for monomial, c in u.terms.items():
            result += ball(c) * self.product(monomial)
        return result

    def product(self, monomial: Monomial) -> Ball:
        result = arb(1)
        for factor in monomial:
            result *= self.power(factor)
        return result

    def power(self, factor: tuple[Atom, Rational]) -> Ball:
        value = self.powers.get(factor)
        if value is None:
            atom, n = factor
            value = self.atom(atom) if n == 1 else raised(self.power((atom, 1)), n)
            self.powers[factor] = value
        return value

    def atom(self, atom: Atom) -> Ball:
        if atom.kind == "pi":
            return arb.pi()
        if atom.kind == "integer":
            return arb(atom.argument)
        if not isinstance(atom.argument, Expr):
            raise Undecided("it depends on the free parameters in a way that is not handled")
        inner = self.inner(atom.argument)
        if atom.kind == "exp" and inner.is_finite() and inner.rad() > 1:
            # Arb gives up on very wide balls, even far below 0.
            return inner.lower().exp().union(inner.upper().exp())
        return inner if atom.kind == "sum" else getattr(inner, atom.kind)()

    def inner(self, u: Expr) -> Ball:
        return self.of(u)


class Box(Values):
    """Enclosures over an interval of the variable, tightened by Taylor's theorem."""

    def __init__(self, low: Point, high: Point, *, defined: bool = False) -> None:
        """``defined``: the formula is known to be defined all over it, and not just at integers."""
        self.defined = defined
        span = ball(low).union(ball(high))
        super().__init__({VARIABLE: span})
        self.centre = Values({VARIABLE: span.mid()})
        self.offset = around_zero(span.rad())

    def power(self, factor: tuple[Atom, Rational]) -> Ball:
        atom, n = factor
        if not self.defined and n.denominator != 1 and not self.power((atom, 1)) > 0:
            return arb.nan()
        return super().power(factor)

    def of(self, u: Expr) -> Ball:
        """Polynomial factors are expanded about the centre, where their terms do not cancel."""
        tick(len(u.terms))
        span, result = self.powers[VARIABLE, 1], arb(0)
        for monomial, coefficients in _polynomials(u).items():
            if len(coefficients) == 1:
                factor = ball(coefficients[0])
            else:
                polynomial = flint.arb_poly([ball(c) for c in coefficients])
                centred = polynomial(flint.arb_poly([span.mid(), 1]))
                factor = meet(polynomial(span), centred(self.offset))
            result += factor * self.product(monomial)
        return result

    def inner(self, u: Expr) -> Ball:
        if len(u.terms) < 2 or not u.varies:
            return self.of(u)
        return meet(self.of(u), self.centre.of(u) + self.of(derivative(u)) * self.offset)

    def taylor(self, u: Expr, order: int) -> Ball:
        """From the derivatives at the centre, and that of the given order on the whole box."""
        result, weight = arb(0), arb(1)
        for j in range(1, order + 1):
            result += self.centre.of(u) * weight
            u, weight = derivative(u), weight * self.offset / j
        return result + self.of(u) * weight


def _polynomials(u: Expr) -> dict[Monomial, list[Rational]]:
    """u as a sum of products of atoms, each times a polynomial in the variable."""
    if "polynomials" not in u.memo:
        groups: dict[Any, dict[Rational, Rational]] = {}
        for monomial, c in u.terms.items():
            rest = tuple(factor for factor in monomial if factor[0] != VARIABLE)
            n = dict(monomial).get(VARIABLE, 0)
            groups.setdefault((rest, n % 1, (n + _MAX_DEGREE // 2) // _MAX_DEGREE), {})[n] = c
        found = u.memo["polynomials"] = {}
        for (rest, _, _), terms in groups.items():
            least = min(terms)
            coefficients = [terms.get(least + j, 0) for j in range(int(max(terms) - least) + 1)]
            found[(*rest, (VARIABLE, least)) if least else rest] = coefficients
    return u.memo["polynomials"]


def size(point: Point) -> int:
    """About the bits of its whole part."""
    return 0 if isinstance(point, Expr) else int(abs(point)).bit_length()


def value_at(u: Expr, point: Point, accuracy: int = 1) -> Ball:
    """u at the point, to that many correct bits if a few rises in precision give them."""
    value = arb.nan()
    for bits in (64, 256, 2048, 8192):
        with precision(bits + accuracy + 3 * size(point)):
            value = Values({VARIABLE: ball(point)}).of(u)
        if value.is_finite() and value.rel_accuracy_bits() >= accuracy:
            break
        # Terms that cancel exactly may hide 0, or a remainder that no precision would show.
        if bits == 256 and is_zero(u := at(u, point)):
            return arb(0)
    return value


def sign_at(u: Expr, point: Point) -> int:
    """The exact sign: 0 is an identity, never a small number."""
    value = value_at(u, point, 2)
    if sign_of(value) or value.is_zero():
        return sign_of(value)
    raise Undecided("a value is too near 0 to tell its sign, and is not identically 0")


def constant_sign(u: Point) -> int:
    value = lift(u).rational
    return sign_at(u, 1) if value is None else (value > 0) - (value < 0)


def bounds(u: Point, accuracy: int = 80) -> tuple[Rational, Rational]:
    """Rationals on either side of a constant."""
    if (value := lift(u).rational) is not None:
        return value, value
    enclosure = value_at(u, 1, accuracy)
    middle, radius = exact(enclosure), exact(enclosure.rad())
    return middle - radius, middle + radius
