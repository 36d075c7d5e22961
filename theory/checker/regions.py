"""Where a claim holds among the values of the free parameters, in as few inequalities as found."""

import functools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from ..decide.balls import constant_sign
from ..decide.cases import Case, Leaf, explore
from ..decide.cells import Cell, Constraint, cover, may_be_inhabited, solved
from ..decide.expression import Expr, parameter
from ..decide.normal import tidy
from .phrases import Phrase, constant, formula, joined, math, say
from .results import Region

RELATIONS = {
    frozenset(signs): symbol
    for signs, symbol in {
        (1,): ">", (0, 1): "≥", (0,): "=", (-1, 0): "≤", (-1,): "<", (-1, 1): "≠"
    }.items()
}  # fmt: skip


@dataclass(frozen=True)
class Truth:
    """The cells where a claim is true, false and undecided. Elsewhere nobody asked."""

    true: Sequence[Cell] = ()
    false: Sequence[Cell] = ()
    undecided: Sequence[Cell] = ()

    @classmethod
    def of(cls, leaves: Iterable[Leaf[bool]]) -> "Truth":
        leaves = list(leaves)
        return cls(*([c.cell for c, found in leaves if found is v] for v in (True, False, None)))

    @functools.cached_property
    def true_cover(self) -> list[Cell]:
        return cover(self.true, [*self.false, *self.undecided])

    @functools.cached_property
    def undecided_cover(self) -> list[Cell]:
        return cover(self.undecided, [*self.true, *self.false])

    @property
    def always(self) -> bool:
        return not self.false and not self.undecided

    @property
    def never(self) -> bool:
        return not self.true and not self.undecided

    def __and__(self, other: "Truth") -> "Truth":
        return Truth(
            _meet(self.true, other.true_cover),
            [*self.false, *other.false],
            _meet(self.undecided, other.true_cover + other.undecided_cover)
            + _meet(self.true, other.undecided_cover),
        )

    def region(self) -> Region:
        true, undecided = self.true_cover, self.undecided_cover
        if self.always or self.never:
            text = say("always" if self.always else "never")
        elif not undecided:
            text = say("iff @0", in_words(true))
        elif not true and not self.false:
            text = say("undecided")
        else:
            clauses = [say("if @0", in_words(true))] if true else []
            clauses.append(say("undecided if @0", in_words(undecided)))
            text = joined([*clauses, say("else not")] if self.false else clauses, "; ")
        return Region(text, _as_lists(true), _as_lists(undecided))


def _meet(first: Sequence[Cell], second: Sequence[Cell]) -> list[Cell]:
    cells = (tuple(dict.fromkeys(a + b)) for a in first for b in second)
    return [cell for cell in cells if may_be_inhabited(cell)]


def truth_on(cases: list[Case], decision: Callable[[Case], bool | None]) -> Truth:
    return Truth.of(explore(cases, decision))


def in_words(cells: Sequence[Cell]) -> Phrase:
    texts = [
        joined((say("$@0$", each) for each in _inequalities(cell, decimals=True)), " and ")
        for cell in cells
    ]
    if len(cells) > 1:
        texts = [say("(@0)", t) if len(c) > 1 else t for c, t in zip(cells, texts, strict=True)]
    return joined(texts, " or ")


def _as_lists(cells: Sequence[Cell]) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(map(str, _inequalities(cell))) for cell in cells)


def _inequalities(cell: Cell, *, decimals: bool = False) -> list[Phrase]:
    texts = (_inequality(constraint, decimals) for constraint in cell)
    return sorted(texts, key=lambda text: (not text.startswith("α"), len(text)))


def _inequality(constraint: Constraint, decimals: bool) -> Phrase:
    u, signs = constraint
    if tie := solved(u):
        name, slope, right = tie
        left, right = parameter(name), tidy(right)
        signs = frozenset(sign * constant_sign(slope) for sign in signs)
    else:
        left = Expr({monomial: c for monomial, c in u.terms.items() if c > 0})
        right = left - u
    bound = constant(right) if decimals and not right.parameters else formula(right)
    return math(f"@0 {RELATIONS[signs]} @1", formula(left), bound)
