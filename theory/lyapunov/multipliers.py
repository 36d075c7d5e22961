"""Guessing the multipliers of a certificate. Nothing here is trusted: each guess is verified."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from typing import Any

from .facts import Term, square
from .rational import Field, Form, Monomial, Ratio, add_to
from .signs import Prover
from .symbols import Atom, Gram
from .vectors import Vector

MOST_GUESSES = 60
"""How many sets of facts are tried when the equations leave a choice."""


def guesses(
    field: Field, target: Form, facts: Sequence[Form], squares: bool
) -> Iterator[list[Ratio]]:
    """Multipliers that cancel all of ``target``, or all that squares could not make up."""
    forms = [target, *facts]
    monomials = sorted(dict.fromkeys(m for form in forms for m in form), key=_priority)
    choices = [monomials]
    if squares:
        # A form without ‖a‖² is non-negative only if it has no ⟨a, b⟩ either.
        squared = {_pair(m)[0] for m in monomials if _is_quadratic(m) and len({*_pair(m)}) == 1}
        choices.append([m for m in monomials if not (_is_quadratic(m) and {*_pair(m)} <= squared)])
    for equations in choices:
        rows = [[form.get(m, field.zero) for form in (*facts, target)] for m in equations]
        first, rank = _solve(field, rows, range(len(facts)))
        yield first
        for subset in islice(combinations(range(len(facts)), rank), 1, MOST_GUESSES):
            yield _solve(field, rows, subset, len(facts))[0]


def _solve(
    field: Field, rows: list[list[Ratio]], unknowns: Sequence[int], count: int | None = None
) -> tuple[list[Ratio], int]:
    """Gauss–Jordan elimination. An equation that contradicts earlier ones is left unmet."""
    pivots: dict[int, list[Ratio]] = {}
    for row in rows:
        for column, pivot in pivots.items():
            row = _eliminate(row, pivot, column)
        column = next((index for index in unknowns if row[index]), None)
        if column is not None:
            row = [entry / row[column] for entry in row]
            pivots = {index: _eliminate(other, row, column) for index, other in pivots.items()}
            pivots[column] = row
    indices = range(len(unknowns) if count is None else count)
    return [pivots[i][-1] if i in pivots else field.zero for i in indices], len(pivots)


def _eliminate(row: list[Ratio], pivot: list[Ratio], column: int) -> list[Ratio]:
    factor = row[column]
    return [a - factor * b for a, b in zip(row, pivot, strict=True)] if factor else row


def complete_squares(field: Field, prover: Prover, form: Form) -> list[Term]:
    """The quadratic part of ``form`` as weighted squares, by symmetric elimination."""
    two = field.one + field.one
    rows: dict[Atom, dict[Any, Ratio]] = {}
    for monomial, coefficient in form.items():
        if _is_quadratic(monomial):
            a, b = _pair(monomial)
            entry = coefficient if a == b else coefficient / two
            rows.setdefault(a, {})[b] = rows.setdefault(b, {})[a] = entry
    terms = []
    while candidates := [atom for atom in sorted(rows) if atom in rows[atom]]:
        candidates.sort(key=lambda a: len(rows[a][a].top))
        positive = (a for a in candidates if prover.prove(rows[a][a], ">") is not None)
        atom = next(positive, candidates[0])
        row = rows.pop(atom)
        direction = {other: entry / row[atom] for other, entry in row.items()}
        for other in rows.keys() & row.keys():
            add_to(rows[other], row, -direction[other])
        vector = Vector({other: field.expression(entry) for other, entry in direction.items()})
        terms.append(Term(field.expression(row[atom]), square(vector)))
    return terms


def _priority(monomial: Monomial) -> tuple[bool, bool]:
    """Values of f must cancel; squares may make up inner products; a constant may remain."""
    return not monomial, _is_quadratic(monomial)


def _is_quadratic(monomial: Monomial) -> bool:
    return len(monomial) == 1 and isinstance(monomial[0], Gram)


def _pair(monomial: Monomial) -> tuple[Atom, Atom]:
    return monomial[0].key
