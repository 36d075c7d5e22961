"""Margins in which the one parameter enters linearly, as α does: its bound is an infimum."""

from typing import NamedTuple

from .balls import exact
from .budget import GaveUp, budget
from .cases import Case
from .cells import linear_form
from .expression import ZERO, Expr, lift, parameter
from .extremes import infimum, round_down
from .functions import expand
from .roots import Real
from .signs import Line
from .waves import Wave

_DIGITS = 7
_WAVE_DIGITS = 5
_STEPS = 1_500_000


class Bound(NamedTuple):
    """The margin is slope·unknown + rest, with a positive slope."""

    slope: Expr
    unknown: Expr
    """The parameter, or its negative."""
    least: Real
    """The infimum of rest/slope, or its lower limit."""

    def is_passed(self, case: Case) -> bool | None:
        """Whether unknown + least is positive or negative. A tie is put in and decided anew."""
        if self.least.exact is not None:
            return {1: True, -1: False}.get(case.sign(self.unknown + self.least.exact))
        if case.exceeds_zero(self.unknown + self.least.low):
            return True
        below = round_down(-self.least.high, _DIGITS) - self.unknown
        return False if case.exceeds_zero(below) else None


def bound(line: Line, u: Expr, *, late: bool = False) -> Bound | None:
    """All along the line; or, if ``late``, in the end, for a margin that oscillates."""
    if len(u.parameters) != 1:
        return None
    if (key := ("bound", line, late)) not in u.memo:
        unknown = parameter(min(u.parameters))
        form = {m: lift(c) for m, c in linear_form(expand(u)).items()}
        rest, slope = form.pop((), ZERO), form.pop(min(unknown.terms), ZERO)
        find = _in_the_end if late else _all_along
        try:
            with budget(steps=_STEPS):
                u.memo[key] = None if form else find(line, slope, unknown, rest)
        except GaveUp:
            u.memo[key] = None
    return u.memo[key]


def _all_along(line: Line, slope: Expr, unknown: Expr, rest: Expr) -> Bound | None:
    if not (side := line.steady_sign(slope)):
        return None
    return Bound(slope * side, unknown * side, infimum(line, rest, slope * side, _DIGITS))


def _in_the_end(line: Line, slope: Expr, unknown: Expr, rest: Expr) -> Bound | None:
    tails = line.tails
    above, below = tails.lead(rest), tails.lead(slope)
    if not (above and below and above.scale == below.scale and (side := tails.steady_sign(below))):
        return None
    quotient = above.coefficient / (below.coefficient * side)
    wave = Wave(quotient, slack=10**_WAVE_DIGITS)
    if not tails.are_independent(wave):
        return None
    low, high = exact(wave.range.lower()), exact(wave.least.upper())
    least = Real(round_down(low, _WAVE_DIGITS), -round_down(-high, _WAVE_DIGITS))
    return Bound(slope * side, unknown * side, least)
