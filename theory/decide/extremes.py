"""The infimum of a quotient. Samples suggest it; a proof of the inequality confirms it."""

import math
from collections.abc import Iterator

from .balls import Point, bounds, constant_sign, sign_at, value_at
from .budget import GaveUp, Undecided, budget
from .expression import ZERO, Expr, Rational, mpq
from .functions import at
from .normal import tidy
from .ratios import tail_limit
from .roots import Real, simplest
from .signs import Line

_STEPS = 150_000
"""For one attempt at a proof."""
_ROUNDS = 6


def infimum(line: Line, top: Expr, bottom: Expr, digits: int) -> Real:
    """inf top/bottom over the line, for bottom ≥ 0; top ≥ low·bottom is proved all along it.

    Without a closed form it is enclosed to about that many digits, or fewer if that is too slow.
    """
    ends = list(_ends(line, top, bottom))
    least = min(ends, key=lambda value: bounds(value)[0], default=None)
    if least is not None and _proved(line, top - least * bottom):
        return Real.of(least)
    points = [bounds(point)[1] for _, point in zip(range(130), line.samples(), strict=False)]
    for _ in range(_ROUNDS):
        point = _descend(line, top, bottom, points)
        if sign_at(bottom, point) <= 0:
            break
        value = at(top, point) / at(bottom, point)
        if line.discrete and _proved(line, top - value * bottom):
            return Real.of(tidy(value))
        high = min(bounds(each)[1] for each in [value, *ends])
        guess = simplest(high - abs(high) / 10**12, high)
        tight = top - guess * bottom
        if guess.denominator < 1000 and _proved(line, tight) and _touches(line, tight, bottom):
            return Real.of(guess)
        for kept in range(digits, 0, -2):
            low = (
                round_down(high - abs(high) / 10 ** (kept + 2), kept) if high else -mpq(1, 10**kept)
            )
            try:
                with budget(steps=_STEPS):
                    outcome = line.decide(top - low * bottom, False)
            except GaveUp:
                continue
            if outcome.verdict == "holds":
                return Real(low, high)
            if outcome.witness is not None and outcome.start:
                edge = outcome.start.low - line.discrete
                gap = max(edge - bounds(outcome.witness)[0], 1 if line.discrete else 0)
                points = sorted({max(points[0], edge - gap * n) for n in (0, 1, 2, 4, 16, 64)})
                break
        else:
            break
    raise Undecided("the best constant was not found")


def round_down(value: Rational, digits: int) -> Rational:
    if not value:
        return value
    magnitude = len(str(abs(value.numerator))) - len(str(value.denominator))
    magnitude -= abs(value) < mpq(10) ** magnitude
    unit = mpq(10) ** (magnitude + 1 - digits)
    return (value // unit) * unit


def _ends(line: Line, top: Expr, bottom: Expr) -> Iterator[Expr]:
    """Exact values that the quotient takes or approaches."""
    if sign_at(bottom, line.start) > 0:
        yield tidy(at(top, line.start) / at(bottom, line.start))
    for _, _, parts in line.classes(top, bottom):
        try:
            found = tail_limit(line.tails, *parts)
        except Undecided:
            continue
        if found.vanishes or found.value is not None:
            yield found.value or ZERO


def _holds(line: Line, u: Expr, strict: bool) -> bool | None:
    try:
        with budget(steps=_STEPS):
            return line.decide(u, strict).verdict == "holds"
    except GaveUp:
        return None


def _proved(line: Line, u: Expr) -> bool:
    return _holds(line, u, False) is True


def _touches(line: Line, u: Expr, bottom: Expr) -> bool:
    """Whether u ≥ 0 has a zero, which is not one of the denominator too."""
    return _holds(line, u, True) is False and _holds(line, bottom, True) is True


def _descend(line: Line, top: Expr, bottom: Expr, points: list[Rational]) -> Point:
    """The best of the points, improved by ternary search between its neighbours."""

    def quotient(point: Rational) -> float:
        below = value_at(bottom, point, 60)
        value = float(value_at(top, point, 60) / below) if below > 0 else math.inf
        return math.inf if math.isnan(value) else value

    best = min(range(len(points)), key=lambda i: quotient(points[i]))
    low, high = points[max(best - 1, 0)], points[min(best + 1, len(points) - 1)]
    for _ in range(36):
        step = (high - low) // 3 if line.discrete else (high - low) * mpq(7, 16)
        if not step:
            break
        if quotient(low + step) < quotient(high - step):
            high -= step
        else:
            low += step
    near = [low, min(low + 1, high), high] if line.discrete else [simplest(low, high)]
    return min([points[best], *near], key=quotient)


def positive(value: Real) -> bool:
    return value.low > 0 if value.exact is None else constant_sign(value.exact) > 0
