"""Giving up. Every loop of the engine calls ``tick``, so a time limit needs no second process."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


class GaveUp(Exception):
    """No proof was found. The message says why, in words for the user."""


class Undecided(GaveUp):
    """This method does not apply; another may."""


class Exhausted(GaveUp):
    """The time or the steps ran out, so trying another method is pointless."""


@dataclass
class _Budget:
    deadline: float
    steps: float


_CURRENT: ContextVar[_Budget | None] = ContextVar("budget", default=None)


@contextmanager
def budget(*, seconds: float = math.inf, steps: float = math.inf) -> Iterator[None]:
    """Limit the work inside. Steps, unlike seconds, give the same answer on every machine."""
    outer = _CURRENT.get() or _Budget(math.inf, math.inf)
    steps = min(steps, outer.steps)
    inner = _Budget(min(time.monotonic() + seconds, outer.deadline), steps)
    token = _CURRENT.set(inner)
    try:
        yield
    finally:
        _CURRENT.reset(token)
        if math.isfinite(steps):
            outer.steps -= steps - inner.steps


def seconds_left() -> float:
    current = _CURRENT.get()
    return math.inf if current is None else current.deadline - time.monotonic()


def tick(steps: int = 1) -> None:
    current = _CURRENT.get()
    if current is None:
        return
    current.steps -= steps
    if current.steps < 0:
        raise Exhausted("the search for a proof grew too long")
    if time.monotonic() > current.deadline:
        raise Exhausted("the time limit was reached")
