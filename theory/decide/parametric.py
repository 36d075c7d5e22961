"""Questions with free parameters, answered within one case: True, False, or None for unknown."""

import itertools

from . import linear
from .budget import Undecided
from .cases import Case
from .expression import VARIABLE, ZERO, Expr, Monomial, X, is_positive, lift, single
from .functions import at, derivative, expand, log
from .normal import is_zero, sign_factors
from .questions import Exceeds, Positive, Question, Vanishes
from .ratios import decide, exceeds_late, limit, tail_kinds
from .scales import collect, log_of_scale, times
from .trees import in_factors


def from_some_start(case: Case, question: Question) -> bool | None:
    question = question.mapped(case.of)
    late = _tail(case, question)
    if late is None:
        late = _oscillating_tail(case, question)
    return True if late is None and _everywhere(case, question, None) else late


def from_the_start(case: Case, question: Question) -> bool | None:
    question = question.mapped(case.of)
    late = _tail(case, question)
    return False if late is False else _everywhere(case, question, late)


def _tail(case: Case, question: Question) -> bool | None:
    """It runs first, so the rest may take the range of ε not to be empty."""
    cap = question.cap if isinstance(question, Exceeds) else None
    if cap is not None and case.sign(cap) <= 0:
        return False
    try:
        if not question.parameters and not isinstance(question, Exceeds):
            return decide(case.plain, question).verdict != "fails"
        if isinstance(question, Vanishes):
            return limit(case.line, question.top, question.bottom).vanishes
        if isinstance(question, Positive):
            parts = [part for _, _, (part,) in case.line.classes(question.margin)]
            return all(_positive_late(case, part, question.strict) for part in parts)
        return exceeds_late(case.line, question.margin, question.weight, cap)
    except Undecided:
        return None


def _oscillating_tail(case: Case, question: Question) -> bool | None:
    if not isinstance(question, Positive | Exceeds):
        return None
    if not (bound := linear.bound(case.plain, question.margin, late=True)):
        return None
    if isinstance(question, Exceeds):
        # Under a positive weight no larger than the slope, the sign of the margin decides.
        weight, tails = question.weight, case.plain.tails
        if weight.parameters or not (lead := tails.lead(weight)) or tails.steady_sign(lead) <= 0:
            return None
        if tail_kinds(case.plain, bound.slope, weight) != {"small"}:
            return None
    return bound.is_passed(case)


def _positive_late(case: Case, u: Expr, strict: bool) -> bool:
    if not u.varies:
        return case.sign(u) >= strict
    tails = case.line.tails
    if (lead := tails.lead(u)) is None:
        return not strict
    if tails.steady_sign(lead) > 0:
        return True
    if tails.recurs(lead, -1):
        return False
    raise Undecided("its dominant term oscillates")


def _everywhere(case: Case, question: Question, late: bool | None) -> bool | None:
    try:
        if not question.parameters:
            return decide(case.plain, question).verdict == "holds"
        if isinstance(question, Positive):
            return _positive(case, question.margin, question.strict)
        return _exceeds(case, question, late) if isinstance(question, Exceeds) else late
    except Undecided:
        return None


def _positive(case: Case, u: Expr, strict: bool) -> bool | None:
    if not u.varies:
        return case.sign(u) >= strict
    if not u.parameters:
        return case.plain.decide(u, strict).verdict == "holds"
    core = _core(case, u)
    signs = _coefficient_signs(case, core) if core is not None else None
    if signs is not None and -1 not in signs:
        return bool(signs) or not strict
    if (signs is None or _changes(signs) > 1) and (bound := linear.bound(case.plain, u)):
        return bound.is_passed(case)
    if case.sign(at(u, case.plain.start)) < strict:
        return False
    # Descartes' rule: with one change of sign there is one zero, and it is not after the start.
    return True if signs is not None and signs[0] > 0 and _changes(signs) == 1 else None


def _exceeds(case: Case, question: Exceeds, late: bool | None) -> bool | None:
    margin, weight = question.margin, question.weight
    if is_zero(weight):
        return _positive(case, margin, False)
    positive = _positive(case, margin, True)
    if positive and late:
        # By compactness, only the tail can stand in the way of a positive margin.
        return True if tail_kinds(case.line, margin, weight) == {"small"} else None
    if positive and not weight.parameters and (bound := linear.bound(case.plain, margin)):
        ample = decide(case.plain, Exceeds(bound.slope, weight)).verdict == "holds"
        return True if ample and bound.is_passed(case) else None
    if positive is False and _positive(case, weight, True):
        return False
    start = case.plain.start
    return False if case.sign(at(margin, start)) <= 0 < case.sign(at(weight, start)) else None


def _core(case: Case, u: Expr) -> Expr | None:
    """A sum with the sign of u, once the factors of a fixed strict sign are taken out."""
    if is_zero(u):
        return ZERO
    sign, factors = sign_factors(u)
    core = lift(sign)
    for base, odd, _, below in factors:
        if not base.varies:
            own = case.sign(base)
        elif base.parameters:
            own = _fixed_sign(case, base) if below or not odd else None
        else:
            own = case.plain.steady_sign(base) or None
        if own is None and (below or not odd):
            return None
        core *= base if own is None else own if odd else own * own
    return expand(core)


def _fixed_sign(case: Case, u: Expr) -> int | None:
    return next((side for side in (1, -1) if _positive(case, u * side, True)), None)


def _coefficient_signs(case: Case, u: Expr) -> list[int] | None:
    """Of terms that are positive functions. If they differ, Descartes' rule must apply to the
    terms, and the highest comes first: they are powers, or two whose quotient increases."""
    terms = collect(u)
    atoms = {atom for monomial in terms for atom, _ in monomial if not is_positive(atom)}
    if any(atom.parameters or case.plain.steady_sign(single(atom)) <= 0 for atom in atoms):
        return None
    signs = {monomial: sign for monomial, c in terms.items() if (sign := case.sign(c))}
    if len(set(signs.values())) < 2:
        return list(signs.values())
    if all(degree(monomial) is not None for monomial in signs):
        return [signs[m] for m in sorted(signs, key=case.line.tails.order.key, reverse=True)]
    # On the integers a derivative's sign says nothing of what happens between them.
    is_pair = len(signs) == 2 and not case.plain.discrete
    for high, low in itertools.permutations(signs) if is_pair else ():
        slope = derivative(log_of_scale(times(high, low, -1)))
        if not slope.parameters and case.plain.steady_sign(slope) > 0:
            return [signs[high], signs[low]]
    return None


def degree(monomial: Monomial) -> Expr | None:
    """p, if the monomial is t^p."""
    if any(atom.kind != "exp" and atom != VARIABLE for atom, _ in monomial):
        return None
    exponent = log_of_scale(monomial) / log(X)
    return None if exponent.varies else exponent


def _changes(signs: list[int]) -> int:
    return sum(left != right for left, right in itertools.pairwise(signs))


def threshold(case: Case, u: Expr) -> tuple[Expr, Expr] | None:
    """(c, p) if u has the sign of t^p − c, with c and p positive."""
    core = _core(case, case.of(u))
    signs = _coefficient_signs(case, core) if core is not None else None
    if core is None or signs != [1, -1]:
        return None
    terms = {m: c for m, c in collect(core).items() if case.sign(c)}
    degrees = {case.sign(c): degree(monomial) for monomial, c in terms.items()}
    coefficients = {case.sign(c): c for c in terms.values()}
    if degrees[1] is None or degrees[-1] is None:
        return None
    forms = (
        -in_factors(coefficients[-1]) / in_factors(coefficients[1]),
        -coefficients[-1] / coefficients[1],
    )
    return min(forms, key=lambda form: len(form.key)), degrees[1] - degrees[-1]
