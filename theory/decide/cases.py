"""Running a decision for all values of the parameters, by splitting on each sign that it asks.

A tie is a case of its own, in which one parameter is replaced and the decision starts again.
"""

from collections.abc import Callable, Iterator
from typing import Generic, NamedTuple, TypeVar

from .balls import constant_sign
from .budget import Undecided
from .cells import ABOVE, BELOW, ON, Cell, Constraint, may_be_inhabited, solved
from .expression import Expr
from .functions import substitute
from .normal import is_zero, sign_factors
from .scales import Order
from .signs import Line
from .tails import Tails

T = TypeVar("T")


class _Split(Exception):
    def __init__(self, cases: list["Case"]) -> None:
        self.cases = cases


class Case:
    def __init__(
        self, line: Line, cell: Cell = (), ties: tuple[tuple[str, Expr], ...] = ()
    ) -> None:
        self.plain, self.cell, self.ties = line, cell, ties
        self.line = Line(line.start, line.discrete, Tails(line.discrete, Order(self.sign)))
        """Good for tails alone: enclosures need numbers."""
        self._signs: dict[Expr, int] = {}
        self._finer: dict[Constraint, Case] = {}

    def of(self, u: Expr) -> Expr:
        """u with the ties put in."""
        for name, value in self.ties:
            u = substitute(u, name, value)
        return u

    def sign(self, u: Expr) -> int:
        """Of a constant that has been through ``of``."""
        if is_zero(u):
            return 0
        if not u.parameters:
            return constant_sign(u)
        sign, factors = sign_factors(u)
        for base, odd, _, below in sorted(factors, key=lambda factor: not factor.below):
            own = self._factor_sign(base) if base.parameters else constant_sign(base)
            if not own:
                if below:
                    raise Undecided("a denominator is 0 for some values of the parameters")
                return 0
            sign *= own if odd else 1
        return sign

    def exceeds_zero(self, u: Expr) -> bool:
        """Whether u > 0, with no case for the tie."""
        options = self._options(u, (ABOVE, BELOW | ON))
        if len(options) > 1:
            raise _Split([self._with(option, self.ties) for option in options])
        return bool(options) and options[0].signs == ABOVE

    def _factor_sign(self, base: Expr) -> int:
        if base not in self._signs:
            options = self._options(base, (ABOVE, ON, BELOW))
            tie = solved(base)
            if len(options) != 1 or (tie and options[0].signs == ON):
                tied = (*self.ties, (tie[0], tie[2])) if tie else self.ties
                raise _Split([self._with(o, tied if o.signs == ON else self.ties) for o in options])
            (self._signs[base],) = options[0].signs
        return self._signs[base]

    def _options(self, u: Expr, choices: tuple[frozenset[int], ...]) -> list[Constraint]:
        constraints = (Constraint(u, signs) for signs in choices)
        return [each for each in constraints if may_be_inhabited((*self.cell, each))]

    def _with(self, constraint: Constraint, ties: tuple[tuple[str, Expr], ...]) -> "Case":
        if constraint not in self._finer:
            self._finer[constraint] = Case(self.plain, (*self.cell, constraint), ties)
        return self._finer[constraint]


class Leaf(NamedTuple, Generic[T]):
    case: Case
    value: T | None
    """None where the decision gave up."""


def explore(cases: list[Case], decision: Callable[[Case], T | None]) -> Iterator[Leaf[T]]:
    """The decision's value on each part of a partition of the cases."""
    stack = cases[::-1]
    while stack:
        case = stack.pop()
        try:
            value = decision(case)
        except _Split as split:
            stack += split.cases[::-1]
            continue
        except Undecided:
            value = None
        yield Leaf(case, value)
