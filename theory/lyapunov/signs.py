"""Proving the sign of a rational function of the parameters, under hypotheses."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from ...algorithms.errors import InputError
from .cone import Cone, Known, products
from .elimination import completed_square, divided
from .hypotheses import Condition
from .notation import show
from .rational import Field, Polynomial, Ratio
from .samples import GLANCE, PRUNING, SEARCH, example, samples

Names = frozenset[str]
Signed = tuple[int, Known]
"""A sign σ, and that σ times the polynomial is non-negative."""

DEEPEST = 3
MOST_DIVISIONS = 200
"""Where the searches give up. These bound their time, and have no bearing on soundness."""


class Prover:
    """Sound and incomplete: None means that no proof was found."""

    def __init__(self, field: Field, given: Sequence[Condition]) -> None:
        self._field = field
        self._one = Known(field.one.top, True, Names())
        self._known: list[Known] = []
        self._equations: list[tuple[Polynomial, Names]] = []
        self._signs: dict[tuple[str, bool], Signed | None] = {}
        self._nonzero: list[tuple[Polynomial, Names]] = []
        self._depth = self._divisions = 0
        self._samples: dict[int, list[list[Any]]] = {}
        """By how many hypotheses had been learnt when they were drawn."""
        self._given = [(field.ratio(each.value), each.relation, each.name) for each in given]
        self._learn_variables()
        # Polynomials first, low degrees first: they give the signs of the others' factors.
        for ratio, relation, name in sorted(self._given, key=lambda each: _size(each[0])):
            self._learn(ratio, relation, Names([name]))
        # Anything follows from a contradiction, so one that a short argument shows is refused.
        if len(self._known) > 1 and not any(samples(self._known, field.ring.nvars(), GLANCE)):
            degree = max(int(each.polynomial.total_degree()) for each in self._known)
            pool = products(self._one, self._known, min(degree, 2)) + self._known
            if names := Cone(pool).contradiction():
                raise _contradiction(names)

    def prove(self, ratio: Ratio, relation: str) -> Names | None:
        """The hypotheses by which ``ratio`` is ``relation`` to 0, wherever it is defined."""
        if relation == "=":
            return self._vanishes(ratio.top)
        if relation == "≥" and (names := self._vanishes(ratio.top)) is not None:
            return names
        if not ratio:
            return None
        if relation == "≠":
            return self._never_vanishes(ratio.top * ratio.bottom)
        strict = relation == ">"
        bottom = self._sign(ratio.bottom, True)
        top = bottom and self._sign(ratio.top, strict)
        if not top or not bottom or top[0] != bottom[0]:
            return None
        return top[1].names | bottom[1].names

    def sign_of(self, polynomial: Polynomial) -> int:
        """For display: −1 if it is proved non-positive, else 1."""
        found = self._cached(polynomial, False)
        return found[0] if found else 1

    def seems_consistent(self) -> bool:
        """Whether samples suggest that the hypotheses can hold together.

        Samples rarely meet an equation: it is enough that they fall on both sides of it.
        """
        sides = [each for each in self._known if each.strict or not self._is_equation(each)]
        unseen = {(index, sign) for index in range(len(self._equations)) for sign in (1, -1)}
        for point in samples(sides, self._field.ring.nvars(), SEARCH):
            values = [equation(*point) for equation, _ in self._equations]
            unseen = {(index, sign) for index, sign in unseen if sign * values[index] < 0}
            if not unseen:
                return True
        return False

    def _is_equation(self, known: Known) -> bool:
        return any((equation % known.polynomial).is_zero() for equation, _ in self._equations)

    def example(self, negative: Ratio) -> dict[str, str] | None:
        """Values of the parameters that meet the hypotheses, and make ``negative`` negative."""
        goal = Known(-negative.top * negative.bottom, True, Names())
        given = [(ratio, relation) for ratio, relation, _ in self._given]
        return example(self._field, [*self._known, goal], given)

    def _learn_variables(self) -> None:
        for variable, x in zip(self._field.variables, self._field.ring.gens(), strict=False):
            if variable.is_Pow and variable.exp.is_Rational:
                self._known.append(Known(x, False, Names()))
                # Not trivial for a root such as √(1 + t²), which is a variable beside t.
                relation = self._field.lift(x) ** variable.exp.q - self._field.ratio(variable.base)
                if variable.exp.p == 1 and relation:
                    self._learn(relation, "=", Names())
            elif variable.is_Pow or isinstance(variable, sp.exp) or variable.is_NumberSymbol:
                self._known.append(Known(x, True, Names()))
            unknown = variable.base if variable.is_Pow else variable
            if isinstance(unknown, sp.Symbol | AppliedUndef):
                self._learn_assumption(unknown)

    def _learn_assumption(self, symbol: Any) -> None:
        if symbol.is_nonnegative or symbol.is_nonpositive:
            sign, strict = (1 if symbol.is_nonnegative else -1), bool(symbol.is_nonzero)
            label = f"{show(symbol)} {('≥>' if sign > 0 else '≤<')[strict]} 0"
            self._learn(self._field.ratio(sign * symbol), "≥>"[strict], Names([label]))

    def _learn(self, ratio: Ratio, relation: str, names: Names) -> None:
        if relation == "≠":
            if not ratio:
                raise _contradiction(names)
            self._nonzero.append((ratio.top, names))
            return
        if relation == "=":
            if ratio:
                self._equations.append((ratio.top, names))
                self._learn(ratio, "≥", names)
                self._learn(-ratio, "≥", names)
            return
        # Factors of known sign are divided out, so that h·B > 0 is of use for B alone.
        content, factors = (ratio.top * ratio.bottom).factor()
        rest = self._field.one.top * content
        for factor, power in factors:
            found = self._search(factor, True, effort=1) if len(factors) > 1 else None
            if found:
                rest, names = rest * found[0] ** power, names | found[1].names
            else:
                rest *= factor ** (1 if power % 2 else 2)
                if relation == ">" and (found := self._lookup(factor, False)):
                    self._known.append(Known(found[1].polynomial, True, names | found[1].names))
        if not rest.is_constant():
            self._known.append(Known(rest, relation == ">", names))
        elif rest.is_zero() and relation != ">":
            return
        elif rest.is_zero() or rest.leading_coefficient() < 0:
            raise _contradiction(names)

    def _vanishes(self, polynomial: Polynomial) -> Names | None:
        names = Names()
        for equation, used in self._equations:
            if (remainder := polynomial % equation) != polynomial:
                polynomial, names = remainder, names | used
        return names if polynomial.is_zero() else None

    def _never_vanishes(self, polynomial: Polynomial) -> Names | None:
        names = Names()
        for factor, _ in polynomial.factor()[1]:
            used = next((used for each, used in self._nonzero if (each % factor).is_zero()), None)
            if used is None and (found := self._cached(factor, True)):
                used = found[1].names
            if used is None:
                whole = self._cached(polynomial, True)
                return whole[1].names if whole else None
            names |= used
        return names

    def _sign(self, polynomial: Polynomial, strict: bool) -> Signed | None:
        """Factor by factor, or else as a whole."""
        content, factors = polynomial.factor()
        sign, used = (1 if content > 0 else -1), Names()
        for factor, power in factors:
            if power % 2 == 0:
                names = self._never_vanishes(factor) if strict else Names()
                found = None if names is None else (1, Known(factor**2, strict, names))
            else:
                found = self._cached(factor, strict)
            if found is None:
                return self._cached(polynomial, strict) if len(factors) > 1 else None
            sign, used = sign * found[0], used | found[1].names
        return sign, Known(sign * polynomial, strict, used)

    def _cached(self, polynomial: Polynomial, strict: bool) -> Signed | None:
        key = (str(polynomial), strict)
        if key in self._signs:
            return self._signs[key]
        if self._depth == 0:
            self._divisions = 0
        self._signs[key] = None  # so that no argument can rest on its own conclusion
        found = self._search(polynomial, strict, effort=1)
        if not found and self._depth < DEEPEST and self._possible_signs(polynomial, strict):
            self._depth += 1
            found = self._by_division(polynomial, strict) or self._by_square(polynomial, strict)
            self._depth -= 1
            if not found and self._depth == 0:
                found = self._search(polynomial, strict, effort=3)
        if found or self._depth == 0:
            self._signs[key] = found
        else:
            del self._signs[key]
        return found

    def _lookup(self, polynomial: Polynomial, strict: bool) -> Signed | None:
        for each in self._known:
            scale = each.polynomial.leading_coefficient() / polynomial.leading_coefficient()
            if each.polynomial == scale * polynomial and (each.strict or not strict):
                return (1 if scale > 0 else -1), each
        return None

    def _search(self, polynomial: Polynomial, strict: bool, effort: int) -> Signed | None:
        if found := self._lookup(polynomial, strict):
            return found
        # Sampling costs more than a linear search, and far less than any other.
        signs = (1, -1) if _is_linear(polynomial) else self._possible_signs(polynomial, strict)
        for cone, scales in islice(self._cones(polynomial), effort if signs else 0):
            for sign in signs:
                if known := cone.member(sign * polynomial, strict, scales):
                    return sign, known
        return None

    def _possible_signs(self, polynomial: Polynomial, strict: bool) -> list[int]:
        learnt, variables = len(self._known), self._field.ring.nvars()
        if learnt not in self._samples:
            self._samples[learnt] = list(samples(self._known, variables, PRUNING))
        values = [polynomial(*point) for point in self._samples[learnt]]
        if strict and 0 in values:
            return []
        return [sign for sign in (1, -1) if all(sign * value >= 0 for value in values)]

    def _related(self, polynomial: Polynomial) -> list[Known]:
        """The hypotheses that a chain of shared variables ties to the polynomial."""
        reached, count = _support(polynomial), 0
        supports = [_support(each.polynomial) for each in self._known]
        while len(reached) > count:
            count = len(reached)
            reached = reached.union(*(each for each in supports if each & reached))
        return [each for each, own in zip(self._known, supports, strict=True) if own & reached]

    def _cones(self, polynomial: Polynomial) -> Iterator[tuple[Cone, list[Known]]]:
        """Ever larger sets of products, the likeliest first."""
        degree, limits = int(polynomial.total_degree()), polynomial.degrees()
        known = self._related(polynomial)
        yield Cone(products(self._one, known, degree, limits)), [self._one]
        variables = zip(self._field.ring.gens(), limits, strict=True)
        squares = [Known(x * x, False, Names()) for x, limit in variables if limit > 1]
        yield Cone(products(self._one, known + squares, degree)), [self._one]
        scales = [each for each in known if each.strict and _is_linear(each.polynomial)]
        if scales:
            yield Cone(products(self._one, known, degree + 1)), [self._one, *scales]

    def _by_division(self, polynomial: Polynomial, strict: bool) -> Signed | None:
        """As a multiple of a hypothesis, plus a remainder with one variable fewer."""
        signs = self._possible_signs(polynomial, strict)
        for known in sorted(self._known, key=lambda each: -len(each.polynomial)):
            for index in _support(polynomial):
                if known.polynomial.degrees()[index] != 1 or not self._may_go_on():
                    continue
                leading = self._sign(known.polynomial.derivative(index), True)
                if not leading:
                    continue
                quotient, remainder = divided(polynomial, known.polynomial, index, leading[0])
                for sign in signs:
                    names = self._sum_of(known, sign * quotient, sign * remainder, strict)
                    if names is not None:
                        return sign, Known(sign * polynomial, strict, names | leading[1].names)
        return None

    def _sum_of(
        self, known: Known, quotient: Polynomial, remainder: Polynomial, strict: bool
    ) -> Names | None:
        """Why quotient · known + remainder is non-negative, or positive."""
        if any(1 not in self._possible_signs(part, False) for part in (quotient, remainder)):
            return None
        ways = [("≥", ">"), (">", "≥")][: 1 + known.strict] if strict else [("≥", "≥")]
        for first, second in ways:
            rest = self.prove(self._field.lift(remainder), second)
            factor = None if rest is None else self.prove(self._field.lift(quotient), first)
            if rest is not None and factor is not None:
                return known.names | rest | factor
        return None

    def _may_go_on(self) -> bool:
        self._divisions += 1
        return self._divisions <= MOST_DIVISIONS

    def _by_square(self, polynomial: Polynomial, strict: bool) -> Signed | None:
        for index, degree in enumerate(polynomial.degrees()):
            if degree != 2:
                continue
            curvature, defect = completed_square(polynomial, index)
            leading = self._sign(curvature, True)
            if (
                leading
                and (names := self.prove(self._field.lift(defect), "≥>"[strict])) is not None
            ):
                return leading[0], Known(leading[0] * polynomial, strict, names | leading[1].names)
        return None


def _contradiction(names: Names) -> InputError:
    return InputError(f"the hypotheses cannot hold together: {'; '.join(sorted(names))}")


def _is_linear(polynomial: Polynomial) -> bool:
    return polynomial.total_degree() == 1


def _support(polynomial: Polynomial) -> set[int]:
    return {index for index, degree in enumerate(polynomial.degrees()) if degree > 0}


def _size(ratio: Ratio) -> tuple[int, int]:
    return int(ratio.bottom.total_degree()), int(ratio.top.total_degree())
