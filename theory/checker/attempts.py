"""Work that may give up without spoiling the rest."""

import math
from collections.abc import Callable
from typing import TypeVar

from ..decide.budget import GaveUp, Undecided, budget, seconds_left

T = TypeVar("T")


def attempt(work: Callable[[], T], *, steps: float = math.inf) -> T | GaveUp:
    """The result, or why there is none. It gets half the time left, so later work has some."""
    try:
        with budget(seconds=seconds_left() / 2, steps=steps):
            return work()
    except GaveUp as reason:
        return reason
    except RecursionError:
        return Undecided("the expressions are nested too deeply")


def optional(work: Callable[[], T], steps: float = 400_000) -> T | None:
    """For what adds to a verdict but is not needed for it."""
    found = attempt(work, steps=steps)
    return None if isinstance(found, GaveUp) else found
