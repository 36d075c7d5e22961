"""Zeros on a bounded interval, isolated by subdivision, and their closed forms."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from .balls import Box, Point, bounds, constant_sign, precision, sign_at, sign_of, size
from .budget import Undecided
from .expression import Atom, Expr, Monomial, Rational, X, lift, mpq
from .functions import HALF, at, cos, derivative, exp, expand, log, sin
from .normal import is_zero, sign_factors, tidy
from .scales import collect, times

_ACCURACY = 80
"""Bits to which a zero is enclosed."""
_MAX_DEPTH = 260
_MAX_MULTIPLICITY = 8
_CUT = mpq(30011, 2**16)
"""Near ½, but unlike ½ it does not cut at the round numbers where schedules have their zeros."""


@dataclass(frozen=True)
class Real:
    """A number between two rationals, with its closed form if one is known."""

    low: Rational
    high: Rational
    exact: Expr | None = None

    @classmethod
    def of(cls, point: Point) -> "Real":
        return cls(*bounds(point), lift(point))


def simplest(low: Rational, high: Rational) -> Rational:
    """The rational of least denominator in [low, high]."""
    if high < 0:
        return -simplest(-high, -low)
    wholes = []
    while (above := -(-low.numerator // low.denominator)) > high:
        wholes.append(above - 1)
        low, high = 1 / mpq(high - above + 1), 1 / mpq(low - above + 1)
    result = mpq(max(above, 0))
    for whole in reversed(wholes):
        result = whole + 1 / result
    return result


def cut(low: Rational, high: Rational) -> Rational:
    """A point inside, which halves the logarithm of a long interval."""
    gap = int(high / low).bit_length()
    return low * 2 ** (gap // 2) * 2 * _CUT if gap > 3 else low + (high - low) * _CUT


def zeros(
    u: Expr, start: Point, end: Rational, clear: Callable[[Rational, Rational], bool]
) -> Iterator[tuple[Real, Rational | None]]:
    """Every zero in [start, end], the last first, for u continuous there and not 0 at the end.

    Each comes with an earlier point with no zero between, or with None if it is the start.
    ``clear`` may vouch that an interval has no zero.
    """
    first = bounds(start, 2 * _MAX_DEPTH)[1]
    stack = [(first, end, 0)]
    while stack:
        low, high, level = stack.pop()
        left = start if low == first else low
        if left is low and high > 4 and clear(low, high):
            continue
        with precision(96 + 3 * size(high) + 2 * level):
            box = Box(left, high, defined=True)
            if high < 16 * low and _excludes_zero(box, u, level):
                continue
            monotone = high < 16 * low and _excludes_zero(box, derivative(u), level)
            zero = _multiple_zero(u, box, left, low, high) if level > 3 and not monotone else None
        if monotone:
            sign = sign_at(u, left)
            if sign == 0:
                zero = left
            elif sign != sign_at(u, high):
                yield _simple_zero(u, low, high, sign), low
                continue
            else:
                continue
        if zero is not None:
            if zero is left and left is not start:
                raise Undecided("a zero lies on a point of subdivision")
            yield Real.of(zero), None if zero is start else low
        elif (high - low) * 2**_MAX_DEPTH < high:
            raise Undecided(f"it touches 0 or nearly so at about {float(min(high, 10**300)):.6g}")
        else:
            middle = cut(low, high)
            deeper = level + (high < 2 * low)
            stack += [(low, middle, deeper), (middle, high, deeper)]


def _excludes_zero(box: Box, u: Expr, level: int) -> bool:
    if sign_of(box.inner(u)):
        return True
    return level > 4 and bool(sign_of(box.taylor(u, 2 if level < 10 else 4)))


def _multiple_zero(u: Expr, box: Box, left: Point, low: Rational, high: Rational) -> Point | None:
    """A point where u and its first derivatives vanish exactly, and so the box's only zero."""
    inside = simplest(low, high)
    candidates = [left] if left is not low else []
    candidates += [inside] if low < inside < high and inside.denominator < 10**6 else []
    for point in candidates:
        slope = u
        try:
            for _ in range(_MAX_MULTIPLICITY):
                if sign_at(slope, point):
                    break
                slope = derivative(slope)
                if sign_of(box.inner(slope)):
                    return point
        except Undecided:
            continue
    return None


def _simple_zero(u: Expr, low: Rational, high: Rational, sign: int) -> Real:
    if (point := closed_form(u, low, high)) is not None:
        return Real.of(point)
    while (high - low) * 2**_ACCURACY > low:
        middle = (low + high) / 2
        if not (found := sign_at(u, middle)):
            return Real.of(middle)
        low, high = (middle, high) if found == sign else (low, middle)
    guess = simplest(low, high)
    if guess.denominator * guess.numerator < 2**40 and is_zero(at(u, guess)):
        return Real.of(guess)
    return Real(low, high)


def closed_form(u: Expr, low: Rational, high: Rational) -> Expr | None:
    """A zero in the interval. Formulas only suggest it: substitution confirms it."""
    for factor in sign_factors(u)[1]:
        try:
            for v, back in _changes_of_variable(factor.base):
                for solution in (each for each in _solutions(v) if constant_sign(each) > 0):
                    point = at(back, solution)
                    inside = constant_sign(point - low) > 0 > constant_sign(point - high)
                    if inside and is_zero(at(v, solution)):
                        return tidy(point)
        except (Undecided, ZeroDivisionError):
            continue
    return None


def _changes_of_variable(u: Expr) -> Iterator[tuple[Expr, Expr]]:
    """u and t in a positive variable: t itself, then the square root of each linear bracket."""
    yield u, X
    for atom in sorted(u.atoms):
        if atom.kind == "sum" and (slope := derivative(atom.argument)).rational:
            back = X + (X * X - atom.argument) / slope
            yield expand(at(u, back)), back


def _solutions(u: Expr) -> Iterator[Expr]:
    """Candidates, where u is linear or quadratic in one power of one atom."""
    terms = list(collect(u).items())
    if len(terms) == 1:
        yield from _inverted(terms[0][0], lift(0))
    if len(terms) == 2:
        (first, a), (second, b) = terms
        yield from _inverted(times(first, second, -1), -b / a)
    for turn in range(3 if len(terms) == 3 else 0):
        (first, a), (second, b), (third, c) = terms[turn:] + terms[:turn]
        ratio, square = times(first, second, -1), b * b - 4 * a * c
        if ratio == times(second, third, -1) and constant_sign(square) >= 0:
            for sign in (1, -1):
                yield from _inverted(ratio, tidy((sign * square**HALF - b) / (2 * a)))


def _inverted(monomial: Monomial, value: Expr) -> Iterator[Expr]:
    if len(monomial) != 1:
        return
    ((atom, n),) = monomial
    sign = constant_sign(value)
    if sign < 0 and (n.denominator != 1 or n % 2 == 0):
        return
    root = (sign * value) ** (1 / mpq(n)) * sign
    for solution in (root, -root) if n % 2 == 0 else (root,):
        yield from _arguments(atom, solution)


def _arguments(atom: Atom, value: Expr) -> Iterator[Expr]:
    if atom.kind == "variable":
        yield value
    elif atom.kind == "sum":
        yield from _solutions(atom.argument - value)
    elif atom.kind == "log":
        yield from _solutions(atom.argument - exp(value))
    elif atom.kind == "exp" and constant_sign(value) > 0:
        yield from _solutions(atom.argument - log(value))
    elif atom.kind == "atan":
        yield from _solutions(atom.argument - sin(value) / cos(value))
