"""Named inequalities between parameters."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import sympy as sp

from ...algorithms.errors import InputError
from .notation import show
from .symbols import exact

Given: TypeAlias = Mapping[str, Any] | Iterable[Any]
"""sympy relations such as ``alpha >= 3``: a list, or a mapping from their names."""

RELATIONS = {">": ">", ">=": "≥", "<": "<", "<=": "≤", "==": "=", "!=": "≠"}


@dataclass(frozen=True)
class Condition:
    """``value`` is ``>``, ``≥``, ``=`` or ``≠`` 0."""

    name: str
    value: sp.Expr
    relation: str


def conditions(given: Given) -> tuple[Condition, ...]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        given = [given]
    named = given.items() if isinstance(given, Mapping) else ((None, each) for each in given)
    found = []
    for name, relation in named:
        if isinstance(relation, Condition):
            found.append(relation)
        elif isinstance(relation, sp.And):
            found += [_condition(name, part) for part in relation.args]
        elif relation is sp.false or relation is False:
            raise InputError(
                f"the hypothesis {name or len(found) + 1} is false as it stands "
                "(write an equation as Eq(a, b), not a == b)"
            )
        # sympy settles `t > 0` at once for a positive symbol; the prover reads that off `t`.
        elif relation is not sp.true and relation is not True:
            found.append(_condition(name, relation))
    return tuple(found)


def _condition(name: Any, relation: Any) -> Condition:
    sign = RELATIONS.get(getattr(relation, "rel_op", ""))
    if sign is None:
        raise InputError(f"a hypothesis is a relation such as alpha >= 3, not {relation!r}")
    left, right = map(exact, relation.args)
    name = f"{show(left)} {sign} {show(right)}" if name is None else str(name)
    if sign in ("<", "≤"):
        return Condition(name, right - left, ">" if sign == "<" else "≥")
    return Condition(name, left - right, sign)
