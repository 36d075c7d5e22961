"""What an entry of the ledger is made of. Statuses are not here: ``running`` computes them.

Text is written with its formulas between dollar signs, in the notation of ``markup``.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Literal, TypeAlias

import sympy as sp

from ..lyapunov import Certificate, at_most, equal, positive
from ..lyapunov.hypotheses import Condition, conditions


class Status(StrEnum):
    PROVED = "proved"
    CORRECTED = "corrected"
    GAP = "gap"
    CITED = "cited"


OPIAL = "Opial's lemma"
SEMICONTINUITY = "weak lower semicontinuity of convex functions"
MONOTONE_LIMIT = "convergence of bounded monotone sequences and functions"
AVERAGING = "convergence of weighted means (Toeplitz)"
DAMPED_LIMIT = "Lemma 7.2 of Attouch, Peypouquet and Redont"


@dataclass(frozen=True)
class Computation:
    """A finite calculation, done afresh on each run. One in floats is only evidence."""

    text: str
    holds: bool
    arithmetic: Literal["exact", "float"] = "exact"


Check: TypeAlias = Certificate | Computation
Checks: TypeAlias = Iterator[Check]
Steps: TypeAlias = Callable[[], Iterable[Check]]


@dataclass(frozen=True, eq=False)
class Entry:
    steps: Steps
    """They establish the correction if there is one, else the statement."""
    id: str
    where: str
    statement: str
    """What the paper says."""
    expected: Status
    argument: str = ""
    """How the steps combine, by the rules of docs/trust.md and by what is cited."""
    uses: tuple["Entry", ...] = ()
    """Results that the proof needs; their corrected form will do."""
    inherits: tuple["Entry", ...] = ()
    """Parts of the statement itself, so that an error or a gap in one is one in this."""
    cites: tuple[str, ...] = ()
    correction: str = ""
    counterexample: Steps | None = None
    """Checks that refute the statement."""
    obstacle: Steps | None = None
    """Checks that show where the printed proof stops short."""
    misprint: bool = False
    """The statement has a symbol that the paper never defines, so nothing is there to refute."""


def entry(
    id: str, where: str, statement: str, expected: Status, **details: Any
) -> Callable[[Steps], Entry]:
    """Turns a function that yields the steps into an entry."""
    return lambda steps: Entry(steps, id, where, statement, expected, **details)


def no_steps() -> Checks:
    """For an entry that only combines others."""
    yield from ()


Hypotheses: TypeAlias = tuple[Condition, ...]


def function(name: str) -> Any:
    """An unknown function of time or, if its name ends in an underscore, an unknown sequence."""
    return sp.Function(name)


def suppose(*relations: Any) -> Hypotheses:
    """Hypotheses that are named by how they print."""
    return conditions(relations)


def named(name: str, value: Any, relation: str = "≥") -> Hypotheses:
    """The hypothesis that ``value`` is ``relation`` to 0."""
    return (Condition(name, sp.S.One * value, relation),)


def le(
    name: str, smaller: Any, larger: Any, *using: Any, given: Hypotheses = (), squares: bool = False
) -> Certificate:
    return at_most(smaller, larger, using=using, given=given, squares=squares, name=name)


def lt(name: str, smaller: Any, larger: Any, given: Hypotheses) -> Certificate:
    return positive(larger - smaller, given=given, name=name)


def same(name: str, left: Any, right: Any, given: Hypotheses = ()) -> Certificate:
    return equal(left, right, given=given, name=name)
