"""Sets of parameter values, each cut out by signs of expressions in the parameters.

Emptiness is proved by Fourier–Motzkin elimination, with each product of parameters taken as an
unknown of its own. So a cell may be empty unnoticed, but is never wrongly called empty.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from .balls import constant_sign
from .budget import Undecided, tick
from .expression import Expr, Monomial, is_positive, term
from .normal import is_zero

BELOW, ON, ABOVE = (frozenset([sign]) for sign in (-1, 0, 1))


class Constraint(NamedTuple):
    subject: Expr
    signs: frozenset[int]
    """The signs allowed; never just −1 and 1, so that a cell is convex in the unknowns."""


Cell: TypeAlias = tuple[Constraint, ...]
Form: TypeAlias = dict[Monomial, Any]


def linear_form(u: Expr) -> Form:
    """The coefficient of each product of parameters: a rational, or else a constant ``Expr``."""
    if "linear" not in u.memo:
        form: dict[Monomial, Expr] = {}
        for monomial, c in u.terms.items():
            unknown = tuple(factor for factor in monomial if factor[0].parameters)
            part = term(c, (factor for factor in monomial if factor not in unknown))
            form[unknown] = form[unknown] + part if unknown in form else part
        u.memo["linear"] = {m: c if c.atoms else c.rational for m, c in form.items()}
    return u.memo["linear"]


def solved(u: Expr) -> tuple[str, Expr, Expr] | None:
    """(p, slope, value) with u = slope·(p − value), a slope free of parameters and α preferred."""
    form = linear_form(u)
    for name in sorted(u.parameters, key=lambda name: (name != "alpha", name)):
        first, *others = (m for m in form if any(name in atom.parameters for atom, _ in m))
        if not others and len(first) == 1 and (first[0][0].kind, first[0][1]) == ("parameter", 1):
            slope = term(1, ()) * form[first]
            return name, slope, (term(1, first) * slope - u) / slope
    return None


def may_be_inhabited(cell: Cell) -> bool:
    allowed: dict[Expr, frozenset[int]] = {}
    for subject, signs in cell:
        allowed[subject] = allowed.get(subject, signs) & signs
        if not allowed[subject]:
            return False
    rows = [
        ({m: c * side for m, c in linear_form(subject).items()}, 0 not in signs)
        for subject, signs in allowed.items()
        for side in (1, -1)
        if -side not in signs
    ]
    for unknown in {m for form, _ in rows for m in form if m}:
        if all(is_positive(atom) or n % 2 != 1 for atom, n in unknown):
            rows.append(({unknown: 1}, all(is_positive(atom) for atom, _ in unknown)))
    try:
        return _solvable(rows)
    except Undecided:
        return True


def _sign(c: Any) -> int:
    if isinstance(c, Expr):
        return 0 if is_zero(c) else constant_sign(c)
    return (c > 0) - (c < 0)


def _solvable(rows: list[tuple[Form, bool]]) -> bool:
    """Each row asks that its form be positive, or non-negative if it is not strict."""
    while unknowns := [m for form, _ in rows for m in form if m]:
        unknown = min(sorted(set(unknowns)), key=unknowns.count)
        sides: dict[int, list[tuple[Form, Any, bool]]] = {-1: [], 0: [], 1: []}
        for form, strict in rows:
            c = form.get(unknown, 0)
            sides[_sign(c)].append(({m: d for m, d in form.items() if m != unknown}, c, strict))
        rows = [(form, strict) for form, _, strict in sides[0]]
        for lower, c, strict in sides[1]:
            tick(len(sides[-1]))
            for upper, d, also in sides[-1]:
                form = {m: upper.get(m, 0) * c - lower.get(m, 0) * d for m in lower | upper}
                rows.append(({m: e for m, e in form.items() if e}, strict or also))
    return all(_sign(form.get((), 0)) >= strict for form, strict in rows)


def possible_signs(subject: Expr, cell: Cell) -> frozenset[int]:
    if cell not in subject.memo:
        options = (Constraint(subject, signs) for signs in (BELOW, ON, ABOVE))
        found = [each.signs for each in options if may_be_inhabited((*cell, each))]
        subject.memo[cell] = frozenset().union(*found)
    return subject.memo[cell]


def contains(outer: Cell, inner: Cell) -> bool:
    return all(possible_signs(subject, inner) <= signs for subject, signs in outer)


def cover(inside: Sequence[Cell], outside: Sequence[Cell]) -> list[Cell]:
    """A few short cells that hold all of ``inside`` and meet nothing of ``outside``."""
    subjects = list(dict.fromkeys(subject for cell in inside for subject, _ in cell))

    def fits(cell: Cell) -> bool:
        # Most cells are kept apart by a single constraint, and those answers are remembered.
        near = (o for o in outside if all(possible_signs(u, o) & signs for u, signs in cell))
        return not any(may_be_inhabited(cell + other) for other in near)

    def reach(constraint: Constraint) -> int:
        return sum(contains((constraint,), cell) for cell in inside)

    chosen: list[Cell] = []
    for seed in sorted(inside, key=lambda cell: sum(signs == ON for _, signs in cell)):
        if any(contains(known, seed) for known in chosen):
            continue
        # All that is known on the seed; then the narrowest constraints are given up first.
        known = (Constraint(subject, possible_signs(subject, seed)) for subject in subjects)
        cell = tuple(each for each in known if not each.signs >= BELOW | ABOVE)
        if not fits(cell):
            cell = seed
        for constraint in sorted(cell, key=lambda each: (reach(each), -len(each.subject.key))):
            others = tuple(each for each in cell if each != constraint)
            if fits(others):
                cell = others
                continue
            for signs in (ABOVE | ON, BELOW | ON):
                wider = Constraint(constraint.subject, signs)
                gains = constraint.signs < signs and reach(wider) > reach(constraint)
                if gains and fits((*others, wider)):
                    cell = (*others, wider)
                    break
        chosen.append(cell)
    for cell in chosen[::-1]:
        others = [other for other in chosen if other is not cell]
        if all(any(contains(other, part) for other in others) for part in inside):
            chosen = others
    return chosen
