"""Conditions, conclusions and rates, for all values of the free parameters."""

import functools
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

from ...algorithms.errors import InputError
from ..decide.budget import GaveUp, Undecided
from ..decide.cases import Case, explore
from ..decide.cells import Cell, cover
from ..decide.expression import ONE, Expr
from ..decide.normal import is_zero
from ..decide.parametric import from_some_start, from_the_start, threshold
from ..decide.questions import Exceeds, Positive, Question
from ..decide.ratios import tail_kinds
from ..decide.signs import Line, Outcome
from ..decide.trees import Requirement, to_tree
from ..formulas.tree import Node, apply
from . import sizes
from .attempts import attempt, optional
from .domain import is_defined
from .phrases import Phrase, joined, say, written
from .regions import Truth, in_words, truth_on
from .results import Conclusion, Condition, Rate
from .theorems import Item, Theorems
from .verdicts import variable

Assumed: TypeAlias = tuple[list[Requirement], Expr, frozenset[int]]
Pair: TypeAlias = tuple[Truth, Truth]
"""From the given start, and from some start."""

_METHOD = "a case for each sign of the exponents and coefficients, ties included"
_STEPS = 6_000_000


class Space:
    """The values of the parameters that the assumptions allow, and what holds where."""

    def __init__(
        self,
        theorems: Theorems,
        line: Line,
        assumed: Sequence[Assumed],
        requirements: list[Requirement],
    ) -> None:
        self.theorems, self.line = theorems, line
        leaves = explore([Case(line)], lambda case: _allowed(case, assumed))
        allowed = [case for case, is_allowed in leaves if is_allowed]
        if not allowed:
            raise InputError("the assumptions cannot all hold")
        leaves = list(explore(allowed, lambda case: is_defined(case, requirements)))
        self.defined = Truth.of(leaves)
        if self.defined.never:
            parts = " or ".join(dict.fromkeys(each.node.text for each in requirements))
            raise InputError(f"{parts} is undefined after the start, for every assumed value")
        self.cases = [case for case, defined in leaves if defined]
        self.reasons: dict[str, str] = {}
        self.known: dict[tuple[Any, bool], Truth] = {("defined", False): self.defined}
        self.known["defined", True] = self.defined

    def settle(self, name: str, outcome: Outcome) -> None:
        """Record the outcome of a condition that does not involve the parameters."""
        for late in (False, True):
            good = outcome.verdict == "holds" or (late and outcome.verdict == "eventually")
            value = None if outcome.verdict == "unknown" else good
            self._record(name, late, truth_on(self.cases, lambda _, value=value: value))

    def _record(self, name: str, late: bool, truth: Truth) -> None:
        undecided = [*truth.undecided, *self.defined.undecided]
        self.known[name, late] = replace(truth, undecided=undecided)

    def truth(self, name: str, late: bool) -> Truth:
        if (name, late) not in self.known:
            question = self.theorems.hypotheses[name].question
            decision = from_some_start if late else from_the_start
            found = attempt(lambda: truth_on(self.cases, lambda case: decision(case, question)))
            if isinstance(found, GaveUp):
                self.reasons[name], found = str(found), truth_on(self.cases, lambda _: None)
            self._record(name, late, found)
        return self.known[name, late]

    def together(self, needs: tuple[str, ...], late: bool) -> Truth:
        if (needs, late) not in self.known:
            truths = (self.truth(name, late) for name in needs)
            self.known[needs, late] = functools.reduce(operator.and_, truths, self.defined)
        return self.known[needs, late]

    def condition(self, name: str, statement: Phrase) -> Condition:
        found = attempt(lambda: self._condition(name, statement))
        if isinstance(found, GaveUp):
            return Condition(statement, "unknown", say(str(found)), str(found))
        return found

    def _condition(self, name: str, statement: Phrase) -> Condition:
        now, late = pair = self.truth(name, False), self.truth(name, True)
        verdict = _choose(pair, ("holds", "fails", "unknown", "depends"))
        words = [_in_words(pair)] if verdict == "depends" else []
        if name in self.theorems.hypotheses and late.true and not now.always:
            question = self.theorems.hypotheses[name].question
            words += optional(lambda: list(self._thresholds(question)), _STEPS) or []
        method = self.reasons.get(name, _METHOD)
        if verdict == "unknown":
            method = self.reasons.get(name, "it depends on the parameters in a way not handled")
            words = [say(method)]
        return Condition(
            *(statement, verdict, joined(words, "\n"), method),
            region=now.region(),
            eventual_region=late.region(),
        )

    def conclusion(self, item: Item) -> Conclusion:
        found = attempt(lambda: self._conclusion(item))
        if isinstance(found, GaveUp):
            statement = sizes.statement(item, self.line, follows=False)
            return Conclusion(item.where, statement, "unknown", say(str(found)))
        return found

    def _conclusion(self, item: Item) -> Conclusion:
        now, late = pair = self.together(item.needs, False), self.together(item.needs, True)
        follows = _choose(pair, ("yes", "no", "unknown", "depends"))
        blocked = tuple(name for name in item.needs if self.truth(name, True).never)
        return Conclusion(
            *(item.where, sizes.statement(item, self.line, follows=bool(late.true)), follows),
            say("from the given start") if follows == "yes" else _in_words(pair),
            blocked_by=blocked,
            region=now.region(),
            eventual_region=late.region(),
        )

    def _thresholds(self, question: Question) -> Iterator[Phrase]:
        if not isinstance(question, Positive | Exceeds):
            return

        def decision(case: Case) -> tuple[Expr, Expr] | None:
            if not from_some_start(case, question):
                return None
            if isinstance(question, Exceeds):
                margin, weight = case.of(question.margin), case.of(question.weight)
                if tail_kinds(case.line, margin, weight) != {"small"}:
                    return None
            return threshold(case, question.margin)

        weak = isinstance(question, Positive) and not question.strict
        for (c, p), where in self._pieces(decision):
            start = to_tree(c) if p == ONE else apply("^", to_tree(c), _inverse(p))
            template = f"for ${variable(self.line)} {'≥' if weak else '>'} @0$@1"
            yield say(template, written(start), where)

    def rates(self) -> tuple[Rate, ...]:
        items = [item for item in self.theorems.items if item.rate]

        def decision(case: Case) -> tuple[Expr, bool] | None:
            candidates = [
                sizes.Best(item, case.of(item.weight))
                for item in items
                if item.weight and all(self._late(case, name) for name in item.needs)
            ]
            best = sizes.best_rate(case.line, candidates)
            return best and (best.weight, best.item.rate == "o")

        def rate(value: tuple[Expr, bool], where: Phrase) -> Rate:
            weight, little_o = value
            text = sizes.bound("o" if little_o else "O", weight, self.line)
            summary = say(f"${self.theorems.value} = @0$, from some start@1", text, where)
            return Rate(text, little_o, sizes.exponent(weight), "depends", summary)

        found = optional(lambda: [rate(*piece) for piece in self._pieces(decision)], _STEPS)
        return tuple(found or ())

    def _late(self, case: Case, name: str) -> bool | None:
        if name in self.theorems.hypotheses:
            return from_some_start(case, self.theorems.hypotheses[name].question)
        return self.truth(name, True).always

    def _pieces(self, decision: Callable[[Case], Any]) -> Iterator[tuple[Any, Phrase]]:
        """Each value, a tuple, with where it is taken. A tie joins a value that it is a case of."""
        groups: dict[Any, list[Cell]] = {None: [*self.defined.false, *self.defined.undecided]}
        for case, value in sorted(explore(self.cases, decision), key=lambda at: len(at.case.ties)):
            like = (known for known in groups if known and value and _agree(case, known, value))
            groups.setdefault(next(like, value), []).append(case.cell)
        for value, cells in groups.items():
            if value is not None:
                rest = [cell for other in groups if other is not value for cell in groups[other]]
                yield value, say(", if @0", in_words(cover(cells, rest))) if rest else say("")


def _inverse(p: Expr) -> Node:
    return to_tree(1 / p) if len(p.terms) == 1 else apply("/", to_tree(ONE), to_tree(p))


def _agree(case: Case, general: tuple[Any, ...], own: tuple[Any, ...]) -> bool:
    try:
        pairs = zip(general, own, strict=True)
        return all(is_zero(case.of(a) - b) if isinstance(a, Expr) else a == b for a, b in pairs)
    except GaveUp:
        return False


def _allowed(case: Case, assumed: Sequence[Assumed]) -> bool:
    """False only where an assumption is proved false, or has no meaning."""
    for requirements, difference, signs in assumed:
        try:
            defined = is_defined(case, requirements)
            if defined is False or (defined and case.sign(case.of(difference)) not in signs):
                return False
        except Undecided:
            continue
    return True


def _choose(pair: Pair, words: tuple[Any, Any, Any, Any]) -> Any:
    """Among the words for always, never, nothing known, and it depends."""
    now, late = pair
    unknown = not (now.true or now.false or late.true or late.false)
    return words[0 if now.always and now.true else 1 if late.never else 2 if unknown else 3]


def _in_words(pair: Pair) -> Phrase:
    now, late = (truth.region() for truth in pair)
    if now == late:
        return now.text
    return say("from the given start: @0\nfrom some start: @1", now.text, late.text)


def alpha_repair(
    build: Callable[[], Space], outcomes: Mapping[str, Outcome]
) -> Callable[[tuple[str, ...]], Phrase | None]:
    """For a set of conditions, the α under which they all hold from some start."""

    @functools.cache
    def space() -> Space:
        made = build()
        for name, outcome in outcomes.items():
            hypothesis = made.theorems.hypotheses.get(name)
            if name != "defined" and not (hypothesis and hypothesis.question.parameters):
                made.settle(name, outcome)
        return made

    @functools.cache
    def repair(needs: tuple[str, ...]) -> Phrase | None:
        truth = space().together(needs, True)
        if not truth.true:
            return None
        return say("works for @0" if truth.undecided else "needs @0", in_words(truth.true_cover))

    return lambda needs: optional(lambda: repair(needs))
