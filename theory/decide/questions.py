"""The kinds of question that a condition can be."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Self, TypeAlias

from .expression import Expr


class _Question:
    def parts(self) -> dict[str, Expr]:
        values = {field.name: getattr(self, field.name) for field in fields(self)}  # pyright: ignore[reportArgumentType]
        return {name: value for name, value in values.items() if isinstance(value, Expr)}

    @property
    def parameters(self) -> frozenset[str]:
        return frozenset().union(*(part.parameters for part in self.parts().values()))

    def mapped(self, change: Callable[[Expr], Expr]) -> Self:
        return replace(self, **{name: change(u) for name, u in self.parts().items()})  # pyright: ignore[reportArgumentType]


@dataclass(frozen=True)
class Positive(_Question):
    """margin > 0, or margin ≥ 0 if not strict."""

    margin: Expr
    strict: bool
    is_slope: bool = False
    """It is the derivative of a continuous function, and need not exist at the start."""


@dataclass(frozen=True)
class Exceeds(_Question):
    """margin ≥ ε·weight for some ε > 0, below ``cap`` if there is one."""

    margin: Expr
    weight: Expr
    cap: Expr | None = None


@dataclass(frozen=True)
class ExceedsLate(_Question):
    """margin ≥ ε·weight for some ε > 0, from some point on."""

    margin: Expr
    weight: Expr


@dataclass(frozen=True)
class Vanishes(_Question):
    """top/bottom tends to 0."""

    top: Expr
    bottom: Expr


Question: TypeAlias = Positive | Exceeds | ExceedsLate | Vanishes
