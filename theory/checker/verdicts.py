"""The verdict on a condition that has no free parameters, with its witness or its constant."""

import math
from dataclasses import replace
from typing import Any

from ..decide.balls import Point, bounds, constant_sign, sign_at
from ..decide.budget import GaveUp
from ..decide.expression import Expr, Rational, lift, mpq
from ..decide.extremes import infimum, positive, round_down
from ..decide.normal import is_zero
from ..decide.questions import Exceeds, Positive, Question, Vanishes
from ..decide.ratios import decide, limit
from ..decide.roots import Real
from ..decide.signs import Line, Outcome
from .attempts import attempt, optional
from .phrases import Phrase, constant, formula, from_start, is_short, joined, say
from .results import Condition
from .theorems import Hypothesis

_DIGITS = 6


def outcome_of(line: Line, question: Question) -> Outcome:
    found = attempt(lambda: decide(line, question))
    return Outcome("unknown", str(found)) if isinstance(found, GaveUp) else found


def smoothness(line: Line, derivatives: tuple[Expr, ...], roots: list[Expr]) -> Outcome:
    """Only a root can spoil it, where what stands under it is 0."""
    if all(outcome_of(line, Positive(u, True)).verdict == "holds" for u in roots):
        return Outcome("holds", "they are made of smooth functions")
    if any(u.parameters for u in derivatives):
        return Outcome("unknown", "a root vanishes, in a formula with free parameters")
    poles = attempt(lambda: [p for u in derivatives if (p := line.last_pole(u)) is not None])
    if isinstance(poles, GaveUp):
        return Outcome("unknown", str(poles))
    if not poles:
        return Outcome("holds", "the derivatives have no pole")
    last = max(poles, key=lambda pole: bounds(pole)[1])
    return Outcome("eventually", "a derivative is unbounded there", Real.of(last), False, last)


def as_number(value: Rational, discrete: bool = False) -> float:
    return int(value) if discrete or abs(value) > 10**308 else float(value)


def bare_condition(statement: Phrase, outcome: Outcome, line: Line) -> Condition:
    words = outcome.method if outcome.verdict == "unknown" else ""
    condition = Condition(statement, outcome.verdict, Phrase(words, words), outcome.method)
    if (start := outcome.start) is None:
        return condition
    return replace(
        condition,
        summary=say("for $@0$", from_start(variable(line), start, outcome.included)),
        start=as_number(start.high, line.discrete),
        start_included=outcome.included,
        start_exact=None if start.exact is None else formula(start.exact),
        start_bounds=(str(start.low), str(start.high)),
    )


def variable(line: Line) -> str:
    return "k" if line.discrete else "t"


def condition(hypothesis: Hypothesis, outcome: Outcome, line: Line) -> Condition:
    result, question = bare_condition(say(hypothesis.statement), outcome, line), hypothesis.question
    words = [result.summary] if result.summary else []
    if outcome.verdict in ("eventually", "fails"):
        if (point := optional(lambda: _witness(line, question, outcome))) is not None:
            words.append(say(f"false at ${variable(line)} = @0$", constant(point)))
            result = replace(result, witness=formula(point))
        elif outcome.verdict == "fails" and (reason := optional(lambda: _reason(line, question))):
            words.append(reason)
    if isinstance(question, Exceeds) and outcome.verdict in ("holds", "eventually"):
        found = optional(lambda: _constant(line, question, outcome, hypothesis.constant), 900_000)
        if found:
            words.append(found[0])
            result = replace(result, **found[1])
    return replace(result, summary=joined(words, "; "))


def _witness(line: Line, question: Question, outcome: Outcome) -> Point | None:
    if isinstance(question, Positive) and question.margin.varies:
        return line.witness(question.margin, question.strict, outcome)
    if not isinstance(question, Exceeds) or _no_room(question):
        return None
    margin, weight = question.margin, question.weight
    for point in (line.witness(margin, True, outcome), outcome.witness):
        # No ε > 0 suits such a point. Elsewhere it takes two points to rule them all out.
        if point is not None and sign_at(margin, point) < sign_at(weight, point) >= 0:
            return point if sign_at(margin, point) <= 0 else None
    return None


def _no_room(question: Exceeds) -> bool:
    return question.cap is not None and constant_sign(question.cap) <= 0


def _reason(line: Line, question: Question) -> Phrase | None:
    if isinstance(question, Vanishes):
        found = limit(line, question.top, question.bottom)
        return say("the limit is $@0$", constant(found.value)) if found.value else say(found.note)
    if isinstance(question, Exceeds):
        return say("it needs $α > 1$" if _no_room(question) else "each constant fails in the end")
    return None


def _constant(
    line: Line, question: Exceeds, outcome: Outcome, name: str
) -> tuple[Phrase, dict[str, Any]] | None:
    since = say("")
    if outcome.start is not None:
        # At an open threshold the constant shrinks to 0, so it is given from a round later start.
        later = outcome.start.low if line.discrete else _round_after(outcome.start.high)
        line, since = line.starting(later), say(f" from ${variable(line)} = @0$", constant(later))
    best = optional(lambda: _best(line, question), 700_000)
    cap = question.cap
    if cap is not None and (is_zero(question.weight) or (best and _reaches(best, cap))):
        value, words = cap / 2, say(f"any ${name} < @0$@1", constant(cap), since)
    elif best is not None and positive(best):
        value, quality = best.exact, "the best"
        if value is None or not is_short(value):
            value, quality = lift(round_down(best.low, _DIGITS)), "near the best"
        words = say(f"${name} = @0$@1 ({quality})", constant(value), since)
    elif (value := _any_constant(line, question)) is not None:
        words = say(f"${name} = @0$@1", constant(value), since)
    else:
        return None
    low = bounds(value)[0]
    rounded = as_number(low)
    return words, {
        "epsilon": (math.nextafter(rounded, 0) if mpq(rounded) > low else rounded) or None,
        "epsilon_exact": formula(value),
        "epsilon_from": formula(line.start),
    }


def _round_after(point: Rational) -> Rational:
    return -round_down(-point * mpq(101, 100), 2 if point >= 10 else 1)


def _reaches(best: Real, cap: Expr) -> bool:
    return constant_sign((best.low if best.exact is None else best.exact) - cap) >= 0


def _best(line: Line, question: Exceeds) -> Real | None:
    if is_zero(question.weight) or line.decide(question.weight, False).verdict != "holds":
        return None
    return infimum(line, question.margin, question.weight, _DIGITS)


def _any_constant(line: Line, question: Exceeds) -> Expr | None:
    largest = lift(1) if question.cap is None else question.cap / 2
    for exponent in (0, 1, 2, 4, 8, 16):
        value = largest / 10**exponent
        margin = question.margin - value * question.weight
        outcome = optional(lambda margin=margin: line.decide(margin, False), 50_000)
        if outcome and outcome.verdict == "holds":
            return value
    return None
