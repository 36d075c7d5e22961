"""Conditions, conclusions and the rate, for a schedule without free parameters."""

import re
from collections.abc import Callable, Mapping

from ..decide.balls import constant_sign
from ..decide.roots import Real
from ..decide.signs import Line, Outcome
from . import sizes
from .attempts import optional
from .phrases import Phrase, from_start, joined, say
from .results import Conclusion, Rate
from .theorems import Item, Theorems
from .verdicts import as_number, variable

Repair = Callable[[tuple[str, ...]], Phrase | None]
_LABELS = {
    "defined": "the domain",
    "smooth": "smoothness",
    "growth": "the growth of $b$",
    "second_energy": "G2 below $α − 1$",
}


def label(name: str, theorems: Theorems) -> Phrase:
    """The paper's name for a condition if it has one, or else its statement."""
    if name in _LABELS or name[0].isupper():
        return say(_LABELS.get(name, name))
    return say(theorems.hypotheses[name].statement)


def conclusion(
    item: Item, theorems: Theorems, outcomes: Mapping[str, Outcome], line: Line, repair: Repair
) -> Conclusion:
    needs = {name: outcomes[name] for name in ("defined", *item.needs)}
    failed, unknown, late = (
        tuple(name for name, outcome in needs.items() if outcome.verdict == verdict)
        for verdict in ("fails", "unknown", "eventually")
    )
    statement = sizes.statement(item, line, follows=not failed and not unknown)
    names = joined(label(name, theorems) for name in failed or unknown)
    if failed:
        mend = repair(item.needs) or _hints(failed, theorems, repair)
        summary = say("blocked by @0; @1", names, mend)
        return Conclusion(item.where, statement, "no", summary, blocked_by=failed, repair=mend)
    if unknown:
        summary = say("undecided: @0", names)
        return Conclusion(item.where, statement, "unknown", summary, blocked_by=unknown)
    if not late:
        return Conclusion(item.where, statement, "yes", say("from the given start"))
    start, included = _latest([needs[name] for name in late])
    starts = from_start(variable(line), start, included)
    return Conclusion(
        *(item.where, statement, "later", say("from any start $@0$", starts)),
        *(as_number(start.high, line.discrete), included, late, _restart(starts)),
    )


def _restart(starts: Phrase) -> Phrase:
    word = "after" if ">" in starts else "at"
    point = Phrase(*(re.sub(r">|≥|\\geq", "=", text) for text in (starts, starts.latex)))
    return say(f"start {word} $@0$", point)


def _hints(failed: tuple[str, ...], theorems: Theorems, repair: Repair) -> Phrase:
    """The α that mends what it can, each range that is missed, and the first other obstacle."""
    helped = tuple(name for name in failed if repair((name,)))
    others = [theorems.hypotheses[name] for name in failed if name not in helped]
    advised = [each.hint for each in others if each.hint]
    texts = [f"needs {each.statement}" for each in others if not each.hint] + advised[:1]
    hints = [repair(helped) if helped else None, *map(say, texts)]
    return joined((hint for hint in hints if hint), "; ")


def _latest(outcomes: list[Outcome]) -> tuple[Real, bool | None]:
    starts = [(each.start, each.included) for each in outcomes if each.start]
    floor = max(start.low for start, _ in starts)
    starts = [(start, included) for start, included in starts if start.high >= floor]
    first = starts[0][0]
    if all(start == first or _same(start, first) for start, _ in starts):
        flags = [included for _, included in starts]
        return first, None if None in flags and False not in flags else all(flags)
    return Real(floor, max(start.high for start, _ in starts)), None


def _same(first: Real, second: Real) -> bool:
    if first.exact is None or second.exact is None:
        return False
    difference = first.exact - second.exact
    return optional(lambda: constant_sign(difference)) == 0


def rates(theorems: Theorems, conclusions: tuple[Conclusion, ...], line: Line) -> tuple[Rate, ...]:
    found = dict(zip(theorems.items, conclusions, strict=True))
    candidates = [
        sizes.Best(item, item.weight)
        for item in theorems.items
        if item.rate and item.weight and found[item].follows in ("yes", "later")
    ]
    best = optional(lambda: sizes.best_rate(line, candidates)) or next(iter(candidates), None)
    if best is None:
        return ()
    text = sizes.bound(best.item.rate or "O", best.weight, line)
    summary = say(f"${theorems.value} = @0$, @1", text, found[best.item].summary)
    exponent = optional(lambda: sizes.exponent(best.weight))
    return (Rate(text, best.item.rate == "o", exponent, found[best.item].follows, summary),)
