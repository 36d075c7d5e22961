"""Weights and rates, replaced by the simplest expression of the same size at infinity."""

from collections.abc import Sequence
from typing import NamedTuple

from ..decide.balls import bounds
from ..decide.expression import ONE, Expr, Monomial, term
from ..decide.normal import is_zero, tidy
from ..decide.parametric import degree
from ..decide.signs import Line
from .attempts import optional
from .phrases import Phrase, formula, math, say
from .theorems import Item
from .verdicts import variable

_LONGEST = 40
"""Characters of a weight that is still worth writing out."""


def scale_of(line: Line, u: Expr) -> Monomial | None:
    """A scale that u lies between two positive multiples of, in the end."""
    leads = [line.tails.lead(part) for _, _, (part,) in line.classes(u)]
    scales = {lead.scale if lead and line.tails.steady_sign(lead) > 0 else None for lead in leads}
    return scales.pop() if len(scales) == 1 else None


def simplest(line: Line, u: Expr) -> Expr:
    scale = None if u.parameters else optional(lambda: scale_of(line, u))
    return tidy(u) if scale is None else term(1, scale)


def statement(item: Item, line: Line, *, follows: bool) -> Phrase:
    """For this schedule if it follows, and otherwise as the paper has it."""
    if item.weight is None:
        return say(item.statement)
    if follows and optional(lambda: item.weight is not None and is_zero(item.weight)):
        return say(f"nothing, as ${item.symbol} = 0$")
    weight = optional(lambda: simplest(line, item.weight or ONE)) if follows else None
    if weight is not None and not _reads_well(weight):
        weight = None
    if item.rate:
        symbol = item.symbol if item.symbol in ("δ_k", "k²") else f"({item.symbol})"
        generic = math(f"{item.rate}(1/{symbol})")
        return say(item.statement, generic if weight is None else bound(item.rate, weight, line))
    if weight is None:
        return say(item.statement, math(f"{item.symbol}·"))
    factor = math("(@0)·" if len(weight.terms) > 1 else "@0·", formula(weight, variable(line)))
    return say(item.statement, Phrase() if weight == ONE else factor)


def _reads_well(weight: Expr) -> bool:
    is_sum = len(weight.terms) > 1 or any(atom.kind == "sum" for atom in weight.atoms)
    return len(formula(weight)) <= _LONGEST and not (weight.parameters and is_sum)


def bound(kind: str, weight: Expr, line: Line) -> Phrase:
    inverse = formula(1 / weight, variable(line))
    return Phrase(f"{kind}({inverse})", rf"{kind}\left({inverse.latex}\right)")


class Best(NamedTuple):
    item: Item
    weight: Expr


def best_rate(line: Line, candidates: Sequence[Best]) -> Best | None:
    """Among O and o rates, in that order: the o rate, unless its weight is the smaller."""
    best, size = None, None
    for item, weight in candidates:
        if is_zero(weight):
            continue
        scale = scale_of(line, weight)
        comparable = scale is not None and size is not None
        if best is None or (comparable and line.tails.order.compare(scale or (), size or ()) >= 0):
            best, size = Best(item, tidy(weight) if scale is None else term(1, scale)), scale
    return best


def exponent(weight: Expr) -> float | None:
    """p, if the weight is t^p times logarithms."""
    if len(weight.terms) != 1 or weight.parameters:
        return None
    (monomial,) = weight.terms
    p = degree(tuple(factor for factor in monomial if factor[0].kind != "log"))
    return None if p is None else float(bounds(p)[0])
