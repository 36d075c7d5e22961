"""Aᵀ(y − Ax) for the Lasso's prox, without the columns whose entry the prox will set to 0.

If x_j = 0 and |⟨a_j, r⟩| ≤ weight, entry j of the prox is 0 whatever the exact value. By
Cauchy–Schwarz that stays so while r is within (weight − |⟨a_j, r⟩|)/‖a_j‖ of where it was last
computed. An old value then serves as well as a new one, and the iterates do not change.
"""

from functools import cached_property

import numpy as np

from ..operators.floating import Dense
from .quadratic import Misfit

# Gathering the columns costs about one whole product, which must be paid back.
_LEAST_STEPS_SAVED = 3


class ScreenedResidual:
    def __init__(self, misfit: Misfit, A: Dense, weight: float) -> None:
        self._misfit, self._A, self._weight = misfit, A, weight
        self._r, self._z = misfit.y, misfit.correlation
        self._radius = 0.0
        self._watched, self._block = np.empty(0, dtype=np.intp), A.matrix[:, :0]
        self._r_prev = misfit.y

    def __call__(self, x: np.ndarray) -> np.ndarray:
        r, count = self._misfit.residual(x), np.count_nonzero(x)
        if count > self._A.few_columns:
            return self._misfit.normal_residual(x)
        r_prev, self._r_prev = self._r_prev, r
        if np.count_nonzero(x[self._watched]) == count and _distance(r, self._r) < self._radius:
            z = self._z.copy()
            z[self._watched] = r.dot(self._block)
            return z
        z = self._misfit.normal_residual(x)
        if r is not r_prev:
            self._renew(x, r, z, _LEAST_STEPS_SAVED * _distance(r, r_prev))
        return z

    @cached_property
    def _lengths(self) -> np.ndarray:
        squares = np.einsum("ij,ij->j", self._A.matrix, self._A.matrix)
        return np.sqrt(np.maximum(squares, np.finfo(float).tiny))

    def _renew(self, x: np.ndarray, r: np.ndarray, z: np.ndarray, least_radius: float) -> None:
        room = np.where(x == 0, (self._weight - np.abs(z)) / self._lengths, -np.inf)
        order = np.argpartition(room, self._A.few_columns)
        radius = room[order[self._A.few_columns]]
        if radius > least_radius:
            self._r, self._z, self._radius = r, z, radius
            self._watched = np.sort(order[: self._A.few_columns])
            self._block = self._A.columns(self._watched)


def _distance(u: np.ndarray, v: np.ndarray) -> float:
    return float(np.linalg.norm(u - v))
