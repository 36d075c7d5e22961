"""Quantities known to be non-negative, from which certificates are made."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sympy as sp

from .hypotheses import Condition
from .symbols import exact
from .vectors import Vector, as_vector, norm2


@dataclass(frozen=True, eq=False)
class Fact:
    """``value`` ≥ 0, provided that ``needs`` hold. ``multiplier * fact`` fixes its multiplier."""

    value: sp.Expr
    describe: Callable[[], str]
    """Called only for display, which takes longer than the proof."""
    needs: tuple[Condition, ...] = ()
    established: bool = True
    """False for a lemma whose own certificate failed."""
    assumed: tuple[str, ...] = ()
    """The names of the assumptions on which it rests."""
    coefficients: tuple[sp.Expr, ...] = ()
    """Of its vectors. They must be real, which ``value`` may hide: sympy turns √a·√a into a."""

    def __rmul__(self, multiplier: Any) -> "Term":
        return Term(exact(multiplier), self)

    __mul__ = __rmul__

    def __str__(self) -> str:
        return self.describe()


@dataclass(frozen=True)
class Term:
    multiplier: sp.Expr
    fact: Fact


def coefficients(*vectors: Vector) -> tuple[sp.Expr, ...]:
    return tuple(value for u in vectors for value in as_vector(u).terms.values())


def square(u: Vector) -> Fact:
    """‖u‖² ≥ 0."""
    return Fact(norm2(u), lambda: f"square: $‖{u}‖² ≥ 0$", coefficients=coefficients(u))


def assume(name: str, smaller: Any, larger: Any) -> Fact:
    """``smaller`` ≤ ``larger``, taken on trust. Certificates show it as an assumption."""
    return Fact(exact(larger) - exact(smaller), lambda: f"assumed: {name}", assumed=(str(name),))


def unit() -> Fact:
    """1 ≥ 0, which carries a term without vectors."""
    return Fact(sp.S.One, lambda: "$1$")
