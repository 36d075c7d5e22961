"""What an expression does for ever after: its dominant term, and a point past which that rules."""

from collections.abc import Iterator
from typing import NamedTuple

from .balls import constant_sign, precision, sign_of, size
from .budget import Undecided
from .expression import ONE, Expr, Monomial, Rational, mpq, single, term
from .normal import factored, is_zero
from .scales import Order, Stretch, times
from .series import Expander, Series, TooShort
from .waves import Wave, independent, special_angles, with_phases

_LENGTHS = (3, 6, 10)
_MAX_BITS = 10_000
"""Of a start. Python refuses to print integers much longer than that."""


class Lead(NamedTuple):
    """The expression is (coefficient + o(1))·scale, and the coefficient is bounded."""

    scale: Monomial
    coefficient: Expr


class Tails:
    def __init__(self, discrete: bool, order: Order | None = None) -> None:
        self.discrete, self.order = discrete, order or Order(constant_sign)
        waves: dict[Expr, Wave] = {}
        self.expanders = [Expander(self.order, length, waves) for length in _LENGTHS]
        self.expansions: dict[Expr, tuple[Expander, Series]] = {}

    def expansion(self, u: Expr) -> tuple[Expander, Series]:
        """With at least one term, unless u is exactly 0."""
        for expander in self.expanders if u not in self.expansions else ():
            try:
                series = expander.of(u)
            except TooShort:
                continue
            terms = dict(series.terms)
            for scale, c in series.terms.items():
                if c.varies or self.order.sign(c):
                    break
                del terms[scale]
            if terms or not series.remainder:
                self.expansions[u] = expander, Series(terms, series.remainder)
                break
        if u not in self.expansions:
            raise TooShort
        return self.expansions[u]

    def lead(self, u: Expr) -> Lead | None:
        """None if u is 0 from some point on."""
        if is_zero(u):
            return None
        outside, rest = factored(u)
        parts = [(self._first(rest), mpq(1))] + [
            (self.lead(atom.argument) if atom.kind == "sum" else self._first(single(atom)), n)
            for atom, n in outside
        ]
        scale, c = (), ONE
        for part, n in parts:
            if part is None:
                return None
            sign = self.steady_sign(part)
            if (n < 0 and not sign) or (n.denominator != 1 and sign <= 0):
                raise Undecided("a term that comes near 0 for ever is divided by, or under a root")
            scale, c = times(scale, part.scale, n), c * part.coefficient**n
        return Lead(scale, c)

    def _first(self, u: Expr) -> Lead | None:
        return next((Lead(*item) for item in self.expansion(u)[1].terms.items()), None)

    def steady_sign(self, lead: Lead) -> int:
        """The sign of a coefficient that stays away from 0, or else 0."""
        return self.expanders[0].steady_sign(lead.coefficient)

    def recurs(self, lead: Lead, sign: int) -> bool:
        """Whether the coefficient is proved to have this sign, away from 0, arbitrarily late."""
        if steady := self.steady_sign(lead):
            return steady == sign
        wave = self.expanders[0].wave(lead.coefficient)
        return wave.takes(sign) and self.are_independent(wave)

    def are_independent(self, wave: Wave) -> bool:
        return independent(list(wave.phases), self.order, self.discrete)

    def subsequences(self, *expressions: Expr) -> Iterator[list[Expr]]:
        """The expressions at real times when their one phase is at a special angle, or just beside.

        The phase is continuous and unbounded, so such times come arbitrarily late. A wave that is
        left, as sin(log(t + 1)) beside log t, is tied to those times: only a steady sign counts.
        """
        angles = [] if self.discrete else list(special_angles(*expressions))
        lead = self.lead(term(1, angles[0][0])) if angles else None
        if not (lead and self.order.compare(lead.scale) > 0 and self.steady_sign(lead)):
            return
        top, *lower = self.expansion(expressions[0])[1].terms or [()]
        # Where the dominant term touches 0, the next one can tip the sum over at a small offset.
        offsets = [term(mpq(side, 64), times(s, top, -1)) for s in lower[:1] for side in (1, -1)]
        for offset in (0, *offsets):
            for phase, angle in angles if not offset else angles[: len(angles) // 4]:
                yield [with_phases(u, {phase: angle + offset}) for u in expressions]

    def sign_on(self, u: Expr, low: Rational, high: Rational | None = None) -> int:
        """The sign of u on [low, high] or [low, ∞) by its expansion, or 0 if that cannot tell."""
        expander, series = self.expansion(u)
        with precision(96 + 2 * size(high or low)):
            stretch = Stretch(self.order, low, high)
            if not expander.valid(stretch):
                return 0
            return sign_of(expander.enclose(series, series.top or (), stretch))

    def settled_from(self, u: Expr, low: Rational) -> Rational:
        """An integer, above ``low``, from which u has the sign of its steady dominant term."""
        point = mpq(int(low) + 1)
        while size(point) < _MAX_BITS:
            if self.sign_on(u, point):
                return point
            point *= 2 ** max(1, size(point) // 3)
        raise Undecided("its dominant term takes over too late to be followed")
