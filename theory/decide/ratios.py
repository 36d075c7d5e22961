"""Quotients: their limits, and whether one expression exceeds some multiple of another."""

import math
from dataclasses import dataclass

from .balls import Box, constant_sign, precision, sign_at, size
from .budget import Undecided
from .expression import Expr, mpq
from .functions import at
from .normal import is_zero, tidy
from .questions import Exceeds, Positive, Question, Vanishes
from .roots import Real
from .signs import BY_POLE, Line, Outcome, Recurs
from .tails import Tails

BY_COMPARISON = "comparison of the dominant terms"
_WALKED = "comparison of the dominant terms, then Arb subdivision back to the start"
_WEIGHT_TURNS = "the weight of ε changes sign for ever"
_OSCILLATES = "the dominant term of a denominator or a weight oscillates through 0"


@dataclass(frozen=True)
class Limit:
    vanishes: bool
    value: Expr | None = None
    """A finite limit, if there is one."""
    note: str = ""


def limit(line: Line, top: Expr, bottom: Expr) -> Limit:
    """Whether top/bottom tends to 0."""
    limits = [tail_limit(line.tails, *parts) for _, _, parts in line.classes(top, bottom)]
    if all(each == limits[0] for each in limits):
        return limits[0]
    return Limit(False, note="it has no limit")


def tail_limit(tails: Tails, top: Expr, bottom: Expr) -> Limit:
    above, below = tails.lead(top), tails.lead(bottom)
    if below is None:
        return Limit(False, note="its denominator is 0")
    if above is None:
        return Limit(True)
    order = tails.order.compare(above.scale, below.scale)
    if order >= 0 and (tails.recurs(above, 1) or tails.recurs(above, -1)):
        if order > 0:
            return Limit(False, note="it is unbounded")
        if above.coefficient.varies or below.coefficient.varies:
            return Limit(False, note="it does not tend to 0")
        return Limit(False, tidy(above.coefficient / below.coefficient))
    if order < 0 and tails.steady_sign(below):
        return Limit(True)
    if not tails.discrete and Line(1, False, tails).vanishes_for_ever(bottom):
        return Limit(False, note="its denominator is 0 arbitrarily late")
    raise Undecided(_OSCILLATES)


def tail_multiples(tails: Tails, margin: Expr, weight: Expr) -> str:
    """Which ε > 0 give margin ≥ ε·weight in the end.

    "small": the margin is positive and all small ones do. "large": the weight is negative and all
    large ones do. "any": both are 0. "none": no ε does.
    """
    above, below = tails.lead(margin), tails.lead(weight)
    if above is None and below is None:
        return "any"
    order = tails.order.compare(above.scale, below.scale) if above and below else 1 if above else -1
    if above and order >= 0 and tails.steady_sign(above) > 0:
        return "small"
    if above and order > 0 and tails.recurs(above, -1):
        return "none"
    if below and order < 0 and tails.recurs(below, 1):
        return "none"
    if below and order <= 0 and tails.steady_sign(below) < 0:
        return "large"
    if above and below and tails.steady_sign(below) > 0 and tails.recurs(above, -1):
        return "none"
    for parts in tails.subsequences(margin, weight):
        steady = all(not lead or tails.steady_sign(lead) for lead in map(tails.lead, parts))
        if steady and tail_multiples(tails, *parts) == "none":
            return "none"
    raise Undecided(_OSCILLATES)


def tail_kinds(line: Line, margin: Expr, weight: Expr) -> set[str]:
    return {tail_multiples(line.tails, *parts) for _, _, parts in line.classes(margin, weight)}


def exceeds_late(line: Line, margin: Expr, weight: Expr, cap: Expr | None = None) -> bool:
    """Whether margin ≥ ε·weight in the end for some ε > 0, below a positive ``cap`` if given."""
    kinds = tail_kinds(line, margin, weight) - {"any"}
    if "none" in kinds:
        return False
    if len(kinds) > 1:
        raise Undecided(_WEIGHT_TURNS)
    if cap is not None and kinds == {"large"}:
        # With ε′ = cap − ε, large ε are small ε′.
        return exceeds_late(line, margin - cap * weight, -weight, cap)
    return True


def decide(line: Line, question: Question) -> Outcome:
    """Any question that has no free parameters."""
    if isinstance(question, Positive):
        outcome = line.decide(question.margin, question.strict)
        if not (question.is_slope and outcome.method == BY_POLE):
            return outcome
        if outcome.start != Real.of(line.start):
            raise Undecided("it is not differentiable where a root vanishes")
        return Outcome("holds", "it is continuous at the start, and its slope has the sign after")
    if isinstance(question, Exceeds):
        return some_multiple(line, question.margin, question.weight, question.cap)
    if isinstance(question, Vanishes):
        good = limit(line, question.top, question.bottom).vanishes
    else:
        good = exceeds_late(line, question.margin, question.weight)
    return Outcome("holds" if good else "fails", BY_COMPARISON)


def some_multiple(line: Line, margin: Expr, weight: Expr, cap: Expr | None = None) -> Outcome:
    """Whether margin ≥ ε·weight on the line for some ε > 0, below ``cap`` if there is one.

    A cap is supported on the reals only. Where the margin is positive, compactness gives an ε on
    each bounded part, so only its zeros and the tail can be in the way.
    """
    if cap is not None and constant_sign(cap) <= 0:
        return Outcome("fails", "the range of ε is empty")
    if is_zero(weight):
        return line.decide(margin, False)
    try:
        kinds = tail_kinds(line, margin, weight)
    except Undecided:
        if line.decide(weight, False).verdict == "fails":
            raise
        strict = line.decide(weight, True).verdict != "fails" if not line.discrete else False
        if (outcome := line.decide(margin, strict)).verdict == "fails":
            return outcome
        raise
    if "none" in kinds:
        outcome = line.decide(margin, False) if len(kinds) == 1 else None
        return (
            outcome if outcome and outcome.verdict == "fails" else Outcome("fails", BY_COMPARISON)
        )
    if line.discrete and kinds in ({"small"}, {"large"}):
        return _walk_down(line, margin, weight, 1 if "small" in kinds else -1)
    if cap is not None and kinds == {"large"}:
        return some_multiple(line, margin - cap * weight, -weight, cap)
    if kinds != {"small"}:
        raise Undecided(_WEIGHT_TURNS)
    outcome = line.decide(margin, True)
    if outcome.start is None or _positive_at(weight, outcome.start):
        return outcome
    if line.decide(weight, False).verdict == "holds":
        weak = line.decide(margin, False)
        if weak.start and weak.start == outcome.start:
            return Outcome("eventually", weak.method, weak.start, None, weak.witness)
    if cap is not None and line.decide(margin - cap * weight / 2, False).verdict == "holds":
        return Outcome("holds", outcome.method)
    raise Undecided("the weight of ε is not positive at the margin's last zero")


def _positive_at(u: Expr, point: Real) -> bool:
    if point.exact is not None:
        return sign_at(u, point.exact) > 0
    with precision(256 + 3 * size(point.high)):
        return Box(point.low, point.high, defined=True).inner(u) > 0


def _walk_down(line: Line, margin: Expr, weight: Expr, direction: int) -> Outcome:
    """Take in earlier and earlier integers, moving ε from 0 or from ∞ only as far as they force.

    The good ε form an interval. So if the nearest ε that suits a new integer fails at a later
    one, no ε suits both.
    """

    def movable(k: int) -> bool:
        return sign_at(weight, k) == sign_at(margin, k) == -direction

    for k in line.violations(margin if direction > 0 else -weight, True):
        if sign_at(weight, k) > 0 or sign_at(margin, k) < 0:
            break
    else:
        return Outcome("holds", _WALKED)
    # Some ε suits every integer after k, but not k. Strides only save time: they end at 0.
    stride = 0
    while movable(k):
        trial = max(k - stride, int(line.start))
        last = _last_violation(line, margin, weight, trial) if movable(trial) else math.inf
        if last is None:
            return Outcome("holds", _WALKED)
        if last < trial:
            k, stride = int(last), 2 * stride + 1
        elif trial == k:
            break
        else:
            stride //= 4
    return Outcome("eventually", _WALKED, Real.of(k + 1), True, mpq(k))


def _last_violation(line: Line, margin: Expr, weight: Expr, tight_at: int) -> float | None:
    epsilon = at(margin, tight_at) / at(weight, tight_at)
    try:
        return next(line.violations(margin - epsilon * weight, False), None)
    except Recurs:
        return math.inf
