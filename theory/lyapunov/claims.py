"""The three kinds of claim that can be put to the machine."""

from collections.abc import Iterable, Iterator
from typing import Any

import sympy as sp

from ...algorithms.errors import InputError
from .certificates import Certificate, residual, verify, workspace
from .facts import Fact, Term, unit
from .hypotheses import Condition, Given, conditions
from .multipliers import complete_squares, guesses
from .rational import Field
from .signs import Prover
from .symbols import exact
from .vectors import Vector, as_vector, inner


def at_most(
    smaller: Any,
    larger: Any,
    *,
    using: Iterable[Fact | Term] = (),
    given: Given = (),
    squares: bool = True,
    name: str = "the inequality",
) -> Certificate:
    """Try to prove ``smaller`` ≤ ``larger`` for all vectors and all parameters that meet ``given``.

    ``using`` lists facts, each bare or as ``multiplier * fact``. Missing multipliers are solved
    for. With ``squares``, what remains may be any sum of squares.
    """
    claim = Condition(name, exact(larger) - exact(smaller), "≥")
    hypotheses = conditions(given)
    listed: list[Any] = list(using) if isinstance(using, Iterable) else [using]
    for each in listed:
        if isinstance(each, Certificate):
            raise InputError("`using` takes a certificate as a lemma: write certificate.as_fact()")
        if not isinstance(each, Fact | Term):
            raise InputError(f"`using` takes facts and multiplier * fact, not {each!r}")
    attempts = []
    for terms in _candidates(claim, listed, hypotheses, squares):
        attempts.append(verify(claim, terms, hypotheses))
        if attempts[-1]:
            break
    return min(attempts, key=_distance)


def equal(left: Any, right: Any, *, given: Given = (), name: str = "the identity") -> Certificate:
    """Try to prove that two scalars, or two vectors, are equal."""
    if isinstance(left, Vector) or isinstance(right, Vector):
        difference = inner(as_vector(left) - right, Vector.fresh("·"))
    else:
        difference = exact(left) - exact(right)
    return verify(Condition(name, difference, "="), (), conditions(given))


def positive(value: Any, *, given: Given = (), name: str = "the strict inequality") -> Certificate:
    """Try to prove that an expression in the parameters is positive."""
    return verify(Condition(name, exact(value), ">"), (), conditions(given))


def _candidates(
    claim: Condition, listed: list[Fact | Term], given: tuple[Condition, ...], squares: bool
) -> Iterator[list[Term]]:
    start = [each if isinstance(each, Term) else Term(sp.S.Zero, each) for each in listed]
    field, prover = workspace(claim, start, given)
    target = residual(field, claim.value, start)
    open_facts = [field.form(each.value) for each in listed if isinstance(each, Fact)]
    seen = set()
    for guess in guesses(field, target, open_facts, squares):
        solved = tuple(map(field.expression, guess))
        if solved not in seen:
            seen.add(solved)
            found = iter(solved)
            terms = [each if isinstance(each, Term) else Term(next(found), each) for each in listed]
            yield terms + _rest(field, prover, claim, terms, squares)


def _rest(
    field: Field, prover: Prover, claim: Condition, terms: list[Term], squares: bool
) -> list[Term]:
    rest = residual(field, claim.value, terms)
    rest = {monomial: c for monomial, c in rest.items() if prover.prove(c, "=") is None}
    constant = [Term(field.expression(rest[()]), unit())] if () in rest else []
    return (complete_squares(field, prover, rest) if squares else []) + constant


def _distance(attempt: Certificate) -> tuple[bool, int, int]:
    """Orders failed attempts, so that the most instructive is shown."""
    unproved = sum(each.by is None for each in attempt.signs + attempt.side_conditions)
    return not attempt.proved, len(attempt.remainder), unproved
