"""Whether an expression is positive, or non-negative, on a half-line of reals or of integers."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from .balls import Box, Point, bounds, constant_sign, precision, sign_at, sign_of, size, value_at
from .budget import Undecided
from .expression import ONE, Atom, Expr, Rational, mpq, single, term
from .normal import Factor, evident_sign, fourier, is_zero, sign_factors
from .roots import Real, cut, simplest, zeros
from .tails import Tails
from .waves import residue_classes

Verdict: TypeAlias = Literal["holds", "eventually", "fails", "unknown"]

BY_FORM = "exact algebra: the sign is plain from the terms"
BY_SUBDIVISION = "dominant term with a bounded remainder, then Arb subdivision back to the start"
BY_DOMINANT_TERM = "the dominant term has the wrong sign"
BY_OSCILLATION = "the dominant term oscillates: violations recur for ever"
BY_POLE = "it is unbounded at that point"
BY_IDENTITY = "exact algebra: the margin is identically 0"


@dataclass(frozen=True)
class Outcome:
    verdict: Verdict
    method: str
    start: Real | None = None
    """For "eventually": the infimum of the good starts."""
    included: bool | None = None
    """Whether that start is itself good."""
    witness: Point | None = None


class Recurs(Exception):
    """Violations occur arbitrarily late. The message is the method that proved it."""


class Line:
    """The reals, or the integers, from a positive start on. Formulas must be defined on it."""

    def __init__(self, start: Point, discrete: bool, tails: Tails | None = None) -> None:
        is_plain = isinstance(start, Expr) and not start.atoms
        self.start: Any = start.rational if is_plain else start
        self.discrete, self.tails = discrete, tails or Tails(discrete)
        self.outcomes: dict[tuple[Expr, bool], Outcome] = {}
        self.pending: set[Expr] = set()

    def starting(self, start: Point) -> "Line":
        return Line(start, self.discrete, self.tails)

    def classes(self, *expressions: Expr) -> Iterator[tuple[int, int, list[Expr]]]:
        """(step, first point, the expressions there) for each residue class; one on the reals."""
        if not self.discrete:
            yield 1, 0, list(expressions)
            return
        for period, residue, parts in residue_classes(*expressions):
            yield period, int(self.start + (residue - self.start) % period), parts

    def decide(self, u: Expr, strict: bool) -> Outcome:
        """u > 0 if strict, else u ≥ 0."""
        if not u.varies or is_zero(u):
            sign = 0 if is_zero(u) else constant_sign(u)
            return Outcome("holds" if sign >= strict else "fails", BY_FORM if sign else BY_IDENTITY)
        if (u, strict) not in self.outcomes:
            try:
                outcome = self._integers(u, strict) if self.discrete else self._reals(u, strict)
            except Recurs as proof:
                outcome = Outcome("fails", str(proof))
            self.outcomes[u, strict] = outcome
        return self.outcomes[u, strict]

    def witness(self, u: Expr, strict: bool, outcome: Outcome) -> Point | None:
        """A point where u is seen, by evaluation alone, to violate the inequality."""
        known = [] if outcome.witness is None else [outcome.witness]
        for point in [self.start, *known] if known else self.samples():
            try:
                value = value_at(u, point, 2)
            except Undecided:
                continue
            if value < 0 or (strict and value.is_zero()):
                return point
        return None

    def samples(self) -> Iterator[Point]:
        """The start, every integer for a while, then ever sparser ones."""
        yield self.start
        point = int(bounds(self.start)[1])
        for count in range(400):
            point += 1 if count < 40 else 1 + point // 7
            yield mpq(point)
        for digits in range(30, 3000, 30):
            yield mpq(point * 10**digits + digits // 30)

    def _settled(self, u: Expr, strict: bool) -> Rational | None:
        """A point from which u > 0; None if the inequality is plain everywhere."""
        if is_zero(u):
            if strict:
                raise Recurs(BY_IDENTITY)
            return None
        if evident_sign(u, strict) or evident_sign(fourier(u), strict):
            return None
        self.refute_tail(u, strict)
        return self.tails.settled_from(u, bounds(self.start)[1])

    def refute_tail(self, u: Expr, strict: bool) -> None:
        """Returns only if u is positive in the end."""
        lead = self.tails.lead(u)
        if lead is None:
            raise Undecided("it is 0 from some point on, but that point was not found")
        if (sign := self.tails.steady_sign(lead)) > 0:
            return
        if self.tails.recurs(lead, -1):
            raise Recurs(BY_DOMINANT_TERM if sign else BY_OSCILLATION)
        for (along,) in self.tails.subsequences(u):
            lead = self.tails.lead(along)
            if self.tails.steady_sign(lead) < 0 if lead else strict:
                raise Recurs(BY_OSCILLATION)
        raise Undecided("its dominant term oscillates and comes too near 0")

    def vanishes_for_ever(self, u: Expr) -> bool:
        """Whether u, continuous, is proved to have zeros arbitrarily late."""
        for side in (u, -u):
            try:
                self.refute_tail(side, True)
            except Recurs:
                continue
            return False
        return True

    def _reduced(self, u: Expr) -> tuple[int, list[Factor]]:
        """The factors of u, without those that keep one strict sign."""
        sign, factors = sign_factors(u)
        kept = []
        for factor in factors:
            alone = len(factors) == 1 and not factor.below
            steady = 0 if alone or factor.base in self.pending else self.steady_sign(factor.base)
            sign *= steady if steady and factor.odd else 1
            kept += [] if steady else [factor]
        return sign, kept

    def steady_sign(self, base: Expr) -> int:
        """The strict sign that it is proved to keep all along the line, or else 0."""
        self.pending.add(base)
        try:
            sign = sign_at(base, self.start)
            return sign if sign and self.decide(base * sign, True).verdict == "holds" else 0
        except Undecided:
            return 0
        finally:
            self.pending.remove(base)

    def _reals(self, u: Expr, strict: bool) -> Outcome:
        sign, factors = self._reduced(u)
        if (pole := self.last_pole(u)) is None:
            return self._scan(sign, factors, strict)
        later = self.starting(pole)
        for factor in factors:
            if factor.below and factor.odd:
                sign *= sign_at(factor.base, bounds(pole)[1] + 1)
        outcome = later._scan(sign, [f for f in factors if not f.below], strict)
        if outcome.verdict == "holds":
            return Outcome("eventually", BY_POLE, Real.of(pole), False)
        return outcome

    def last_pole(self, u: Expr) -> Point | None:
        """The last point where u is unbounded, as the derivative of a root is at its zero."""
        if not any(factor.below for factor in sign_factors(u)[1]):
            return None
        _, factors = self._reduced(u)
        if not (poles := [factor.base for factor in factors if factor.below]):
            return None
        try:
            last = self._scan(1, [Factor(base, False) for base in poles], True)
        except Recurs:
            raise Undecided("a root or a denominator vanishes arbitrarily late") from None
        if last.start is None:
            return None
        point = last.start.exact
        if point is None or not all(sign_at(f.base, point) for f in factors if f.above):
            raise Undecided("it may not be differentiable where a root vanishes")
        return point

    def _scan(self, sign: int, factors: list[Factor], strict: bool) -> Outcome:
        whole = _signed_product(sign, factors)
        if not strict and all(not f.odd for f in factors) and sign > 0:
            return Outcome("holds", BY_FORM)
        end = self._settled(whole, strict)
        if end is None:
            return Outcome("holds", BY_FORM)
        simple = math.prod((factor.base for factor in factors), start=ONE)
        # Without its growth, the function is enclosed well on much longer intervals.
        top = self.tails.expansion(simple)[1].top or ()
        simple *= term(1, [(atom, -n) for atom, n in top if _plain(atom)])

        def clear(low: Rational, high: Rational) -> bool:
            return bool(self.tails.sign_on(whole, low, high))

        for zero, before in zeros(simple, self.start, end, clear):
            witness = None
            if before is not None and sign_at(whole, before) < 0:
                witness = simplest(before, (before + 3 * zero.low) / 4)
            if strict or witness is not None:
                witness = zero.exact if witness is None else witness
                return Outcome("eventually", BY_SUBDIVISION, zero, not strict, witness)
        return Outcome("holds", BY_SUBDIVISION)

    def _integers(self, u: Expr, strict: bool) -> Outcome:
        last = next(self.violations(u, strict), None)
        if last is None:
            plain = evident_sign(u, strict) or not sign_factors(u)[1]
            return Outcome("holds", BY_FORM if plain else BY_SUBDIVISION)
        return Outcome("eventually", BY_SUBDIVISION, Real.of(last + 1), True, mpq(last))

    def violations(self, u: Expr, strict: bool) -> Iterator[int]:
        """The integers that violate the inequality, the last first. Raises ``Recurs``."""
        searches, doubt = [], None
        for step, first, (part,) in self.classes(u):
            try:
                whole = _signed_product(*self._reduced(part)) if step == 1 else _cleared(part)
                if (end := self._settled(whole, strict)) is not None:
                    searches.append(self._search(whole, strict, first, step, int(end)))
            except Undecided as reason:
                doubt = reason
        if doubt:
            raise doubt
        return heapq.merge(*searches, reverse=True)

    def _search(self, u: Expr, strict: bool, first: int, step: int, end: int) -> Iterator[int]:
        stack = [(first, end - (end - first) % step)] if end >= first else []
        while stack:
            low, high = stack.pop()
            if high - low < 4 * step:
                yield from (k for k in range(high, low - 1, -step) if sign_at(u, k) < strict)
                continue
            if self.tails.sign_on(u, mpq(low), mpq(high)) > 0:
                continue
            if high < 2 * low:
                with precision(96 + 3 * size(high)):
                    if sign_of(Box(low, high).inner(u)) > 0:
                        continue
            middle = int(cut(mpq(low), mpq(high)))
            middle -= (middle - first) % step
            stack += [(low, middle), (middle + step, high)]


def _plain(atom: Atom) -> bool:
    """Whether a factor of a scale is defined for every positive value of the variable."""
    return not any(inner.kind == "log" for inner in single(atom).walk())


def _signed_product(sign: int, factors: list[Factor]) -> Expr:
    return math.prod((f.base if f.odd else f.base * f.base for f in factors), start=ONE * sign)


def _cleared(u: Expr) -> Expr:
    return _signed_product(*sign_factors(u))
