"""Points that meet the hypotheses. They can refute a sign, and never prove one."""

import random
from collections.abc import Iterator, Sequence
from typing import Any

import flint
import sympy as sp

from .cone import Known
from .notation import show
from .rational import Field, Ratio

GLANCE, PRUNING, SEARCH = 40, 150, 3000
"""Lengths of walks: to skip the search for a contradiction, to prune others, and for display."""

VALUES = ("0", "1/10", "1/2", "1", "3/2", "2", "3", "4", "7", "20", "1000", "-1", "-1/2", "-20")


def samples(known: Sequence[Known], variables: int, trials: int) -> Iterator[list[Any]]:
    """A seeded walk over small rationals, which seeks the feasible set and then stays in it."""
    generator, values = random.Random(0), [flint.fmpq(value) for value in VALUES]
    point, fewest = [flint.fmpq(1)] * variables, len(known)
    trial = point
    for _ in range(trials):
        missed = sum(not _meets(each, trial) for each in known)
        if missed == 0:
            yield trial
        if missed <= fewest or (fewest and generator.random() < 0.05):
            point, fewest = trial, missed
        trial = list(point)
        for _ in range(generator.randint(1, 3)):
            trial[generator.randrange(variables)] = generator.choice(values)


def example(
    field: Field, known: Sequence[Known], given: Sequence[tuple[Ratio, str]]
) -> dict[str, str] | None:
    """Values of the parameters, by name, at which all of ``known`` and ``given`` hold."""
    if any(map(_is_dependent, field.variables)):
        return None
    for point in samples(known, field.ring.nvars(), SEARCH):
        if all(_holds(ratio, relation, point) for ratio, relation in given):
            values = zip(field.variables, point, strict=False)
            return {show(name): show(sp.Rational(int(x.p), int(x.q))) for name, x in values}
    return None


def _is_dependent(variable: Any) -> bool:
    """Whether its value is tied to others, or restricted, in a way that a sample would miss."""
    if variable.is_Pow:
        return not (variable.exp.is_Rational and variable.base.is_Symbol)
    return bool(variable.is_number or variable.is_integer or variable.has(sp.exp, sp.log))


def _holds(ratio: Ratio, relation: str, point: list[Any]) -> bool:
    bottom = ratio.bottom(*point)
    value = ratio.top(*point) * bottom
    outcomes = {">": value > 0, "≥": value >= 0, "=": value == 0, "≠": value != 0}
    return bottom != 0 and outcomes[relation]


def _meets(known: Known, point: list[Any]) -> bool:
    value = known.polynomial(*point)
    return value > 0 if known.strict else value >= 0
