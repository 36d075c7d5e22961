"""Writing a polynomial as a non-negative combination of products of hypotheses.

Floats only suggest which products to use. The weights are then solved for, and the identity
and their signs checked, in exact arithmetic.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import flint
import numpy as np
from scipy.optimize import nnls

from .rational import Polynomial

MOST_PRODUCTS = 1500
"""Where the search gives up. This bounds its time; it has no bearing on soundness."""

HOPELESS = 1e-6
"""A residual far above rounding, on rows of size 1: the exact solve is then not attempted."""

TOTAL = {"total": flint.fmpq(1)}


@dataclass(frozen=True)
class Known:
    """A polynomial that is non-negative, or positive if ``strict``, by the named hypotheses."""

    polynomial: Polynomial
    strict: bool
    names: frozenset[str]

    def __mul__(self, other: "Known") -> "Known":
        return Known(
            self.polynomial * other.polynomial,
            self.strict and other.strict,
            self.names | other.names,
        )


def products(one: Known, factors: Sequence[Known], degree: int, limits: Any = None) -> list[Known]:
    """Products of ``factors`` up to a total degree, and to ``limits`` in each variable."""
    found = [(one, 0, 0)]
    degrees = [int(factor.polynomial.total_degree()) for factor in factors]
    for product, used, start in found:
        for index in range(start, len(factors)):
            if used + degrees[index] > degree or len(found) >= MOST_PRODUCTS:
                continue
            longer = product * factors[index]
            if limits is None or all(map(_within, longer.polynomial.degrees(), limits)):
                found.append((longer, used + degrees[index], index))
    return [product for product, _, _ in found]


class Cone:
    def __init__(self, generators: Sequence[Known]) -> None:
        self._generators = generators
        self._columns = [dict(each.polynomial.terms()) for each in generators]

    def member(self, target: Polynomial, strict: bool, scales: Sequence[Known]) -> Known | None:
        """``target`` as a ``Known``, if a combination of ``scales`` times it lies in the cone.

        The scales must be positive.
        """
        # Σ weight·product − target·Σ weight·scale = 0. A total weight of 1, on the positive
        # products or else on the scales, rules out the solution 0.
        columns = self._marked() if strict else self._columns
        scaled = [dict((-target * each.polynomial).terms()) for each in scales]
        weights = _weights(columns + [each if strict else each | TOTAL for each in scaled], TOTAL)
        pool = [*self._generators, *scales]
        parts = [(weight, pool[index]) for index, weight in weights.items() if index < len(columns)]
        scale = [
            (weight, pool[index]) for index, weight in weights.items() if index >= len(columns)
        ]
        valid = (
            scale
            and all(weight > 0 for weight in weights.values())
            and all(each.strict for _, each in scale)
            and (not strict or any(each.strict for _, each in parts))
            and _total(parts) == target * _total(scale)
        )
        names = frozenset().union(*(pool[index].names for index in weights))
        return Known(target, strict, names) if valid else None

    def contradiction(self) -> frozenset[str]:
        """The hypotheses in a combination that is positive and yet 0; empty if none is found."""
        weights = _weights(self._marked(), TOTAL)
        if any(weight < 0 for weight in weights.values()):
            return frozenset()
        return frozenset().union(*(self._generators[index].names for index in weights))

    def _marked(self) -> list[dict[Any, Any]]:
        pairs = zip(self._columns, self._generators, strict=True)
        return [column | TOTAL if each.strict else column for column, each in pairs]


def _total(parts: list[tuple[Any, Known]]) -> Polynomial:
    return sum(weight * each.polynomial for weight, each in parts)


def _within(degree: Any, limit: Any) -> bool:
    return degree <= limit


def _weights(columns: list[dict[Any, Any]], goal: dict[Any, Any]) -> dict[int, Any]:
    """A guess at non-negative weights with Σ weight·column = goal; empty if there is none."""
    rows = {key: row for row, key in enumerate(dict.fromkeys(k for c in columns for k in c))}
    if not goal.keys() <= rows.keys():
        return {}
    matrix = np.zeros((len(rows), len(columns) + 1))
    for index, column in enumerate([*columns, goal]):
        largest = max(map(abs, column.values()), default=1)
        for key, number in column.items():
            matrix[rows[key], index] = float(number / largest)
    # Rows are scaled too: the coefficients of (k − 400)⁶ span fifteen orders of magnitude.
    matrix /= np.maximum(np.abs(matrix).max(axis=1, keepdims=True), np.finfo(float).tiny)
    try:
        guess, residual = nnls(matrix[:, :-1], matrix[:, -1], maxiter=30 * len(columns))
    except RuntimeError:
        return {}
    if residual > HOPELESS:
        return {}
    support = [int(index) for index in np.flatnonzero(guess)]
    chosen = [*(columns[index] for index in support), goal]
    echelon, rank = flint.fmpq_mat([[c.get(key, 0) for c in chosen] for key in rows]).rref()
    weights = {}
    for row in range(rank):
        pivot = next(index for index in range(len(chosen)) if echelon[row, index])
        if pivot == len(support):
            return {}
        if echelon[row, len(support)]:
            weights[support[pivot]] = echelon[row, len(support)]
    return weights
