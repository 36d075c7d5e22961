"""Bounded coefficients that oscillate, as functions of their angles.

The range over all angles encloses every value. Conversely, when the angles are independent, the
variable comes back arbitrarily late and arbitrarily near to any choice of them: by the
intermediate value theorem and Kronecker's theorem for real t, and by Weyl's for integer k.
"""

import heapq
import itertools
import math
from collections.abc import Iterator
from typing import Any

import flint

from .balls import Ball, Values, arb, ball, precision, sign_of
from .budget import Undecided
from .expression import PI, VARIABLE, Atom, Expr, Monomial, lift, mpq, single, term, total
from .functions import FUNCTIONS, rewrite
from .normal import WAVES
from .scales import Order, depth

_MAX_BOXES = 1500
_MAX_PERIOD = 60


def _is_phase(monomial: Monomial) -> bool:
    varying = [atom for atom, _ in monomial if atom.varies]
    return bool(varying) and all(_is_scale(atom) for atom in varying)


def _is_scale(atom: Atom) -> bool:
    if atom.kind == "exp":
        return all(_is_phase(monomial) for monomial in atom.argument.terms)
    return depth(atom) is not None


def phases(u: Expr) -> dict[Monomial, int]:
    """The terms that turn inside sines and cosines, each with the turns after which u repeats."""
    found: dict[Monomial, int] = {}
    for atom in u.walk():
        if atom.kind in WAVES:
            for monomial, c in sorted(atom.argument.terms.items()):
                if _is_phase(monomial):
                    found[monomial] = math.lcm(found.get(monomial, 1), int(c.denominator))
    return found


def with_phases(u: Expr, values: dict[Monomial, Expr]) -> Expr:
    """u with the given terms replaced inside its sines and cosines."""

    def rule(atom: Atom) -> Expr | None:
        if atom.kind not in WAVES or not atom.varies:
            return None
        parts = (
            values[m] * c if m in values else rewrite(term(c, m), rule)
            for m, c in atom.argument.terms.items()
        )
        return FUNCTIONS[atom.kind](total(parts))

    return rewrite(u, rule)


def residue_classes(*expressions: Expr) -> Iterator[tuple[int, int, list[Expr]]]:
    """(period, residue, the expressions on that class of k), free of (−1)^k and sin(πk/3)."""
    periodic: dict[Monomial, int] = {}
    for u in expressions:
        for monomial, turns in phases(u).items():
            n = dict(monomial).get(VARIABLE, 0)
            if n > 0 and n.denominator == 1 and term(1, monomial) == PI * single(VARIABLE, n):
                periodic[monomial] = math.lcm(periodic.get(monomial, 2), 2 * turns)
    period = math.lcm(*periodic.values())
    if period > _MAX_PERIOD:
        periodic, period = {}, 1
    for residue in range(period):
        values = {m: PI * residue ** int(dict(m)[VARIABLE]) for m in periodic}
        yield period, residue, [with_phases(u, values) if values else u for u in expressions]


def independent(turning: list[Monomial], order: Order, discrete: bool) -> bool:
    """Whether the phases, which tend to infinity, are known to be dense together modulo 2π."""
    speeds: dict[Monomial, list[Monomial]] = {}
    for monomial in turning:
        scale = tuple(factor for factor in monomial if factor[0].varies)
        speeds.setdefault(scale, []).append(tuple(f for f in monomial if f not in scale))
    # Scales of different form, as t and t^r, may still be equal.
    if not all(order.compare(*pair) for pair in itertools.combinations(speeds, 2)):
        return False
    for scale, constants in speeds.items():
        if any(atom.parameters for constant in constants for atom, _ in constant):
            return False
        if discrete and order.compare(scale, ((VARIABLE, 1),)) >= 0:
            if [atom for atom, _ in scale] != [VARIABLE]:
                return False
            if scale[0][1].denominator == 1:
                constants = [*constants, *PI.terms]
        # Distinct products of powers of π and roots of primes are independent over the rationals.
        plain = all(
            atom.kind == "pi" or (atom.kind == "integer" and _is_small_prime(atom.argument))
            for constant in constants
            for atom, _ in constant
        )
        if len(constants) > 1 and not (plain and len(set(constants)) == len(constants)):
            return False
        if not all(order.sign(term(1, constant)) for constant in constants):
            return False
    return True


def _is_small_prime(number: int) -> bool:
    return number < 2**64 and bool(flint.fmpz(number).is_prime())


class Wave:
    """A coefficient over all its angles."""

    def __init__(self, u: Expr, slack: int = 8) -> None:
        """The range may overshoot by one part in ``slack``."""
        self.slack = slack
        self.phases = phases(u)
        self.angles = [Atom("parameter", f"angle {i}") for i in range(len(self.phases))]
        values = {
            monomial: single(angle) * turns
            for (monomial, turns), angle in zip(self.phases.items(), self.angles, strict=True)
        }
        self.function = with_phases(u, values)
        if self.function.varies:
            raise Undecided("it oscillates in a way that is not handled")
        with precision(96):
            (low, self.least), (high, most) = self._minimum(1), self._minimum(-1)
            self.most = -most
            self.range: Ball = low.union(-high)
        self.sign = 1 if low > 0 else -1 if high > 0 else 0
        """Not 0 if the coefficient stays away from 0."""

    def takes(self, sign: int) -> bool:
        """Whether some choice of angles gives this sign."""
        return sign_of(self.most if sign > 0 else self.least) == sign

    def _minimum(self, sign: int) -> tuple[Ball, Ball]:
        """A lower bound on sign·function, and a value near it, by branch and bound."""
        count = itertools.count()

        def entry(box: tuple[tuple[Any, Any], ...]) -> tuple[float, int, Ball, Any]:
            spans = [ball(low).union(ball(high)) for low, high in box]
            value = sign * self._at(spans)
            return float(value.lower()) if value.is_finite() else -math.inf, next(count), value, box

        queue = [entry(tuple((mpq(0), mpq(7)) for _ in self.angles))]
        best = sign * self._at([arb(0)] * len(self.angles))
        for _ in range(_MAX_BOXES if self.angles else 0):
            _, _, value, box = queue[0]
            middle = sign * self._at([ball((low + high) / 2) for low, high in box])
            if middle < best or not best.is_finite():
                best = middle
            widest = max(range(len(box)), key=lambda i: box[i][1] - box[i][0])
            low, high = box[widest]
            if best - value.lower() < abs(best) / self.slack or high - low < 2**-24:
                break
            heapq.heappop(queue)
            for half in ((low, (low + high) / 2), ((low + high) / 2, high)):
                heapq.heappush(queue, entry((*box[:widest], half, *box[widest + 1 :])))
        bound = queue[0][2].lower()
        for _, _, value, _ in queue:
            bound = bound.min(value.lower()) if value.is_finite() else arb.nan()
        return bound, best

    def _at(self, angles: list[Ball]) -> Ball:
        return Values(dict(zip(self.angles, angles, strict=True))).of(self.function)


def special_angles(*expressions: Expr) -> Iterator[tuple[Monomial, Expr]]:
    """If one phase turns in them all: it, with each angle whose sine has a closed form."""
    found = [item for u in expressions for item in phases(u).items()]
    if len({monomial for monomial, _ in found}) == 1:
        turns = math.lcm(*(count for _, count in found))
        twelfths = [n for n in range(24 * turns if turns <= 8 else 0) if n % 2 == 0 or n % 3 == 0]
        for n in sorted(twelfths, key=lambda n: n % 6 != 0):
            yield found[0][0], PI * lift(mpq(n, 12))
