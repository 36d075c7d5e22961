"""Expansions at infinity whose remainders are bounded, not just named.

A series is a sum of bounded coefficients times scales, plus a remainder of at most
``bound(stretch)`` times a scale on any stretch. Where the bound is not finite it claims nothing.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from . import functions
from .balls import Ball, arb, around_zero, ball, raised
from .budget import Undecided, tick
from .expression import ONE, PI, ZERO, Atom, Expr, Monomial, Rational, lift, mpq, term, total
from .normal import is_zero
from .scales import Order, Stretch, collect, depth, log_of_scale, times
from .waves import Wave


class TooShort(Undecided):
    """The terms that were kept cancelled; a longer expansion may do."""

    def __init__(self) -> None:
        super().__init__("its leading terms cancel beyond the reach of the expansion")


@dataclass(frozen=True, eq=False)
class Remainder:
    scale: Monomial
    compute: Callable[[Stretch], Ball]

    def bound(self, stretch: Stretch) -> Ball:
        """A ball about 0 that holds remainder/scale."""
        if self not in stretch.memo:
            stretch.memo[self] = around_zero(self.compute(stretch))
        return stretch.memo[self]


@dataclass(frozen=True)
class Series:
    terms: dict[Monomial, Expr]
    """Scale to coefficient, the largest first."""
    remainder: Remainder | None = None

    @property
    def top(self) -> Monomial | None:
        """A scale that bounds the whole; None if the series is exactly 0."""
        return next(iter(self.terms), self.remainder.scale if self.remainder else None)


class Expander:
    def __init__(self, order: Order, length: int, waves: dict[Expr, Wave]) -> None:
        self.order, self.length, self.waves = order, length, waves
        self.products: dict[Monomial, Series] = {}
        self.logarithms: set[Atom] = set()
        """The expansions hold only where these are positive."""

    def wave(self, c: Expr) -> Wave:
        if c not in self.waves:
            self.waves[c] = Wave(c)
        return self.waves[c]

    def steady_sign(self, c: Expr) -> int:
        """The sign of a coefficient that stays away from 0, or else 0."""
        return self.wave(c).sign if c.varies else self.order.sign(c)

    def enclose(self, series: Series, unit: Monomial, stretch: Stretch) -> Ball:
        """series/unit on the stretch."""
        tick(4 * len(series.terms))
        value = arb(0)
        for scale, c in series.terms.items():
            value += self._range(c) * stretch.scale(times(scale, unit, -1))
        if rest := series.remainder:
            value += rest.bound(stretch) * stretch.scale(times(rest.scale, unit, -1))
        return value

    def valid(self, stretch: Stretch) -> bool:
        return all(stretch.values.power((atom, 1)) > 0 for atom in self.logarithms)

    def _range(self, c: Expr) -> Ball:
        return self.wave(c).range if c.varies else ball(c)

    def of(self, u: Expr) -> Series:
        groups: dict[Monomial, list[tuple[Monomial, Expr]]] = {}
        for monomial, c in collect(u).items():
            scale = tuple(factor for factor in monomial if depth(factor[0]) is not None)
            self.logarithms.update(atom for atom, _ in scale if atom.kind == "log")
            groups.setdefault(tuple(f for f in monomial if f not in scale), []).append((scale, c))
        return self._sum(
            self._scaled(self._product(rest), scale, c)
            for rest, parts in sorted(groups.items())
            for scale, c in parts
        )

    def _sum(self, parts: Iterable[Series], length: int | None = None) -> Series:
        grouped: dict[Monomial, list[Expr]] = {}
        rests = []
        for part in parts:
            for scale, c in part.terms.items():
                grouped.setdefault(scale, []).append(c)
            rests += [Series({}, part.remainder)] if part.remainder else []
        terms = {s: c for s, group in grouped.items() if not is_zero(c := total(group))}
        scales = sorted(terms, key=self.order.key, reverse=True)
        floors = [rest.top or () for rest in rests] + (
            scales[length : length + 1] if length else []
        )
        if not floors:
            return Series({scale: terms[scale] for scale in scales})
        floor = self.order.largest(floors)
        kept = {s: terms[s] for s in scales if self.order.compare(s, floor) > 0}
        rests.append(Series({s: terms[s] for s in scales if s not in kept}))
        return Series(
            kept, Remainder(floor, lambda on: sum(self.enclose(r, floor, on) for r in rests))
        )

    def _scaled(self, series: Series, scale: Monomial, c: Expr) -> Series:
        terms = {times(s, scale): d * c for s, d in series.terms.items()}
        if (rest := series.remainder) is None:
            return Series(terms)
        return Series(
            terms, Remainder(times(rest.scale, scale), lambda on: rest.bound(on) * self._range(c))
        )

    def _times(self, left: Series, right: Series) -> Series:
        parts = [self._scaled(right, scale, c) for scale, c in left.terms.items()]
        if (rest := left.remainder) and (top := right.top) is not None:
            error = Remainder(
                times(rest.scale, top), lambda on: rest.bound(on) * self.enclose(right, top, on)
            )
            parts.append(Series({}, error))
        return self._sum(parts, self.length)

    def _product(self, monomial: Monomial) -> Series:
        if not monomial:
            return Series({(): ONE})
        if monomial not in self.products:
            (atom, n), *others = monomial
            if others:
                series = self._times(self._product(monomial[:1]), self._product(monomial[1:]))
            elif n != 1:
                series = self._power(self._product(((atom, 1),)), n)
            else:
                series = self._function(atom.kind, self.of(atom.argument))
            self.products[monomial] = series
        return self.products[monomial]

    def _taylor(
        self, x: Series, coefficient: Callable[[int], Expr], error: Callable[[int, Ball], Ball]
    ) -> Series:
        """Σ coefficient(j)·x^j for x → 0; error(n, ball of x) bounds Lagrange's factor of x^n."""
        parts, x_power, n = [Series({(): coefficient(0)})], Series({(): ONE}), self.length
        if (top := x.top) is not None:
            for j in range(1, n):
                x_power = self._times(x_power, x)
                parts.append(self._scaled(x_power, (), coefficient(j)))

            def bound(on: Stretch) -> Ball:
                factor = error(n, around_zero(self.enclose(x, (), on)))
                return factor * raised(self.enclose(x, top, on), n)

            parts.append(Series({}, Remainder(times((), top, n), bound)))
        return self._sum(parts, self.length + 1)

    def _leading(self, u: Series) -> tuple[Monomial, Expr, int, Series]:
        """u = c·scale·(1 + x), with the sign of c."""
        if not u.terms:
            raise TooShort
        (scale, c), *others = u.terms.items()
        if not (sign := self.steady_sign(c)):
            raise Undecided("a term that comes near 0 for ever is divided by, or is under a root")
        x = self._scaled(Series(dict(others), u.remainder), times((), scale, -1), 1 / c)
        return scale, c, sign, x

    def _power(self, u: Series, n: Rational) -> Series:
        if n.denominator == 1 and n > 0:
            if n == 1:
                return u
            half = self._power(u, n // 2)
            square = self._times(half, half)
            return self._times(square, u) if n % 2 else square
        scale, c, sign, x = self._leading(u)
        if sign < 0 and n.denominator != 1:
            raise Undecided("a root of a negative number is taken")

        def binomial(j: int) -> Rational:
            return math.prod((mpq(n - i) / (i + 1) for i in range(j)), start=mpq(1))

        def error(j: int, x: Ball) -> Ball:
            return ball(binomial(j)) * raised(1 + x, n - j) if 1 + x > 0 else arb.nan()

        unit = self._taylor(x, lambda j: lift(binomial(j)), error)
        return self._scaled(unit, times((), scale, n), c**n)

    def _function(self, kind: str, u: Series) -> Series:
        if kind == "sum":
            return u
        if kind == "log":
            return self._log(u)
        if kind == "atan" and u.terms and self.order.compare(u.top or ()) > 0:
            limit = Series({(): PI * mpq(self._leading(u)[2], 2)})
            inverse = self._function("atan", self._power(u, -1))
            return self._sum([limit, self._scaled(inverse, (), -ONE)])
        if u.remainder and self.order.compare(u.remainder.scale) >= 0:
            raise TooShort
        large = {s: c for s, c in u.terms.items() if self.order.compare(s) > 0}
        if any(c.varies for c in large.values()):
            raise Undecided("an unbounded oscillation is inside an exponential or a sine")
        growth = total(c * term(1, scale) for scale, c in large.items())
        centre = u.terms.get((), ZERO)
        x = Series({s: c for s, c in u.terms.items() if s and s not in large}, u.remainder)
        if kind == "exp":
            unit = self._taylor(
                x, lambda j: ONE / math.factorial(j), lambda j, x: x.exp() / math.factorial(j)
            )
            (scale,) = functions.exp(growth).terms
            return self._scaled(unit, scale, functions.exp(centre))
        if kind == "atan":
            return self._taylor(x, _atan_coefficients(centre, self.length).__getitem__, _one_over)
        return self._taylor(
            x,
            lambda j: (
                functions.FUNCTIONS[kind](growth + centre + PI * mpq(j, 2)) / math.factorial(j)
            ),
            lambda j, x: _one_over(math.factorial(j), x),
        )

    def _log(self, u: Series) -> Series:
        scale, c, sign, x = self._leading(u)
        if sign < 0:
            raise Undecided("a logarithm of a negative number is taken")
        unit = self._taylor(
            x,
            lambda j: lift(mpq((-1) ** (j + 1), j)) if j else functions.log(c),
            lambda j, x: raised(1 + x, -j) / j if 1 + x > 0 else arb.nan(),
        )
        return self._sum([unit, self.of(log_of_scale(scale))])


def _one_over(j: int, x: Ball) -> Ball:
    return arb(1) / j if x.is_finite() else arb.nan()


def _atan_coefficients(c: Expr, count: int) -> list[Expr]:
    """Of atan(c + x), by integrating the series of 1/(1 + c² + 2cx + x²)."""
    inverse = 1 / (1 + c * c)
    slope = [ZERO, inverse]
    while len(slope) < count:
        slope.append(-(2 * c * slope[-1] + slope[-2]) * inverse)
    return [functions.atan(c), *(slope[j] / j for j in range(1, count))]
