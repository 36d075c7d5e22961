"""What a theorem is made of. ``ode``, ``proximal`` and ``gradient`` state the paper's."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ..decide.expression import Expr
from ..decide.questions import Question


@dataclass(frozen=True)
class Hypothesis:
    statement: str
    """A template for ``phrases.say``, as are the other texts here."""
    question: Question
    hint: str = ""
    """What to change, where no α helps."""
    constant: str = ""
    """The name of the constant that it asks for."""


@dataclass(frozen=True)
class Item:
    """One conclusion. Its statement may have a hole, for ``weight`` or for a rate 1/``weight``."""

    where: str
    statement: str
    needs: tuple[str, ...]
    weight: Expr | None = None
    symbol: str = ""
    """The weight as the paper writes it."""
    rate: Literal["O", "o", None] = None


@dataclass(frozen=True)
class Theorems:
    title: str
    value: str
    """The quantity that the rates are about."""
    hypotheses: Mapping[str, Hypothesis]
    items: tuple[Item, ...]
    """The last is the convergence of the trajectory or the iterates."""
    derived: Mapping[str, Expr] = field(default_factory=dict)
    smooth: tuple[Expr, ...] = ()
    """Derivatives that must exist."""
