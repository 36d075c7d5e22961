"""Certificates, and the one function that accepts them.

A certificate of ``value`` ≥ 0 is an identity ``value`` = Σ multiplier × fact, with each
multiplier proved non-negative and each denominator proved non-zero under the hypotheses.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

import sympy as sp

from .facts import Fact, Term
from .hypotheses import Condition
from .notation import combination, show
from .rational import Field, Form, add_to
from .signs import Prover

LONG = 70
ROLES = {"≠": "denominator", "≥": "under a root", ">": "base of a power or argument of log"}


@dataclass(frozen=True)
class Obligation:
    condition: Condition
    by: frozenset[str] | None
    """The hypotheses that prove it; None if no proof was found."""


@dataclass(frozen=True, repr=False)
class Certificate:
    """The outcome of an attempt at a proof. It is true if the claim is proved, and prints why."""

    claim: Condition
    terms: tuple[Term, ...]
    given: tuple[Condition, ...]
    signs: tuple[Obligation, ...]
    """One for each term's multiplier."""
    side_conditions: tuple[Obligation, ...]
    remainder: Form
    _field: Field = field(compare=False)
    _prover: Prover = field(compare=False)

    @property
    def proved(self) -> bool:
        return (
            not self.remainder
            and all(each.by is not None for each in self.signs + self.side_conditions)
            and all(term.fact.established for term in self.terms)
        )

    def __bool__(self) -> bool:
        return self.proved

    @property
    def multipliers(self) -> list[sp.Expr]:
        """Factored, in the order of the facts; those of completed squares follow."""
        return [self._factored(term.multiplier) for term in self.terms]

    @property
    def leftover(self) -> sp.Expr:
        """What the facts do not account for; 0 in a proof."""
        return sp.Add(*(self._field.expression(c) * sp.Mul(*m) for m, c in self.remainder.items()))

    @property
    def unproved(self) -> list[sp.Expr]:
        """The multipliers, denominators and other quantities whose sign was not proved."""
        obligations = self.signs + self.side_conditions
        return [self._factored(each.condition.value) for each in obligations if each.by is None]

    @property
    def hypotheses_used(self) -> list[str]:
        used = {name for each in self.signs + self.side_conditions for name in each.by or ()}
        listed = [each.name for each in self.given if each.name in used]
        return list(dict.fromkeys(listed + sorted(used)))

    @property
    def assumptions(self) -> list[str]:
        """The names of the facts made by ``assume`` that it uses, directly or through lemmas."""
        used = (term.fact for term in self.terms if term.multiplier != 0)
        return list(dict.fromkeys(name for fact in used for name in fact.assumed))

    def as_fact(self) -> Fact:
        """The claim as a lemma. A certificate that uses it must prove its hypotheses."""
        used = self.hypotheses_used
        needs = tuple(each for each in self.given if each.name in used)
        label = f"lemma: {self.claim.name}"
        return Fact(self.claim.value, lambda: label, needs, self.proved, tuple(self.assumptions))

    def lines(self) -> Iterator[str]:
        """The derivation, with its formulas between dollar signs."""
        terms = [pair for pair in zip(self.terms, self.signs, strict=True) if pair[0].multiplier]
        if self.proved and len(terms) == 1 and terms[0][0].fact.value == 1:
            (term, sign), terms = terms[0], []
            difference = f"${self._shortest(term.multiplier)}$ {self._verdict(sign)}"
            yield f"the larger side less the smaller is {difference}"
        elif terms:
            yield "the larger side less the smaller is the sum of" if self.proved else "tried"
        elif self.claim.relation != ">" and not self.remainder:
            yield "the two sides agree, coefficient by coefficient"
        for term, sign in terms:
            multiplier = self._shortest(term.multiplier)
            unproved = "" if term.fact.established else ", NOT PROVED"
            product = "" if term.fact.value == 1 else f" × [{term.fact}{unproved}]"
            if product and _is_sum(multiplier):
                multiplier = f"({multiplier})"
            yield f"  ${multiplier}${product}"
            if sign.by is None or sign.by:
                yield f"    {'multiplier' if product else 'which is'} {self._verdict(sign)}"
        for each in self.side_conditions:
            if each.by is None or each.condition is self.claim:
                role = "" if each.condition is self.claim else f"{each.condition.name}: "
                yield f"{role}${self._shortest(each.condition.value)}$ {self._verdict(each)}"
        denominators = [
            f"${show(each.condition.value)}$"
            for each in self.side_conditions
            if each.by and each.condition.relation == "≠"
        ]
        if denominators:
            yield f"denominators proved non-zero: {', '.join(denominators)}"
        if self.remainder:
            yield "LEFT OVER:"
            for monomial, coefficient in self.remainder.items():
                label = " ".join(symbol.name for symbol in monomial)
                yield f"  ${combination([(self._field.expression(coefficient), label)])}$"
        if self.proved and self.hypotheses_used:
            yield f"hypotheses used: {_listed(self.hypotheses_used)}"
        if self.proved and self.assumptions:
            yield f"assumed: {'; '.join(self.assumptions)}"

    def __repr__(self) -> str:
        proved = "proved from assumptions" if self.assumptions else "proved"
        heading = f"{proved if self.proved else 'NOT PROVED'}: {self.claim.name}"
        lines = [heading, *self.lines()]
        if self.proved and self.given and not self._prover.seems_consistent():
            lines.append(
                "note: no values were found that meet all the hypotheses; see that some do"
            )
        return "\n  ".join(lines).replace("$", "")

    def _verdict(self, obligation: Obligation) -> str:
        condition = obligation.condition
        goal = f"${condition.relation} 0$"
        if obligation.by is not None:
            names = [name for name in self.hypotheses_used if name in obligation.by]
            return f"{goal} by {_listed(names)}" if names else goal
        ratio = self._field.ratio(condition.value)
        example = self._prover.example(ratio) if condition.relation in "≥>" else None
        if example is None:
            return f"NOT PROVED {goal}"
        values = ", ".join(f"${name} = {value}$" for name, value in example.items())
        return "HAS THE WRONG SIGN: it is negative" + f" at {values}" * bool(values)

    def _factored(self, expr: Any) -> sp.Expr:
        return self._field.expression(self._field.ratio(expr), self._prover.sign_of)

    def _shortest(self, expr: Any) -> str:
        text = min(show(self._factored(expr)), show(expr), key=len)
        # A long multiplier is often a hypothesis's own margin, which is better named than spelt.
        for each in self.given if len(text) > LONG else ():
            if margin := self._field.ratio(each.value):
                factor = self._field.expression(self._field.ratio(expr) / margin)
                if len(named := combination([(factor, f"margin({each.name})")])) < len(text) / 2:
                    return named
        return text


def _is_sum(text: str) -> bool:
    depths = accumulate((character in "({") - (character in ")}") for character in text)
    return any(depth == 0 and sign in "+−" for depth, sign in zip(depths, text[1:], strict=False))


def _listed(names: Sequence[str]) -> str:
    return "; ".join(f"${name}$" if set(name) & set("<>≤≥=") else name for name in names)


def workspace(
    claim: Condition, terms: Sequence[Term], given: Sequence[Condition]
) -> tuple[Field, Prover]:
    expressions = [claim.value, *(each.value for each in given)]
    for term in terms:
        expressions += [term.multiplier, term.fact.value, *(n.value for n in term.fact.needs)]
        expressions += term.fact.coefficients
    rationals = Field(expressions)
    return rationals, Prover(rationals, given)


def residual(rationals: Field, value: sp.Expr, terms: Sequence[Term]) -> Form:
    rest = dict(rationals.form(value))
    for term in terms:
        add_to(rest, rationals.form(term.fact.value), -rationals.ratio(term.multiplier))
    return rest


def _with_roots(given: Sequence[Condition]) -> frozenset[str]:
    return frozenset(
        each.name for each in given if any(sign != "≠" for _, sign in Field([each.value]).domain)
    )


def verify(claim: Condition, terms: Sequence[Term], given: Sequence[Condition]) -> Certificate:
    """Check a certificate from scratch, however it was found."""
    rationals, prover = workspace(claim, terms, given)

    def settle(condition: Condition) -> Obligation:
        by = prover.prove(rationals.ratio(condition.value), condition.relation)
        return Obligation(condition, by)

    def defined(condition: Condition) -> Obligation:
        if condition.relation == "≠":
            return settle(condition)
        # Apart from the claim, where s = (√s)² would beg the question whether s ≥ 0.
        apart, sceptic = workspace(condition, (), given)
        by = sceptic.prove(apart.ratio(condition.value), condition.relation)
        # A hypothesis that mentions √s says that s ≥ 0, so a lemma must not shed it.
        return Obligation(condition, None if by is None else by | _with_roots(given))

    sides = [defined(Condition(ROLES[sign], value, sign)) for value, sign in rationals.domain]
    sides += map(settle, dict.fromkeys(need for term in terms for need in term.fact.needs))
    remainder: Form = {}
    if claim.relation == ">":
        sides.append(settle(claim))
    else:
        for monomial, coefficient in residual(rationals, claim.value, terms).items():
            if (by := prover.prove(coefficient, "=")) is None:
                remainder[monomial] = coefficient
            else:
                vanishing = Condition("a coefficient", rationals.expression(coefficient), "=")
                sides.append(Obligation(vanishing, by))
    relation = "=" if claim.relation == "=" else "≥"
    signs = tuple(settle(Condition("multiplier", term.multiplier, relation)) for term in terms)
    return Certificate(
        claim, tuple(terms), tuple(given), signs, tuple(sides), remainder, rationals, prover
    )
