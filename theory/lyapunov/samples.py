"""Points that meet the hypotheses. They can refute a sign, and never prove one."""

import random
from collections.abc import Iterator, Sequence
from typing import Any

import flint

from .cone import Known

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


def _meets(known: Known, point: list[Any]) -> bool:
    value = known.polynomial(*point)
    return value > 0 if known.strict else value >= 0
