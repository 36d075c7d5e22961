"""Convex functions built around a minimiser.

All data are short binary fractions, so the optimality conditions hold exactly in float64, in
high precision and in fractions alike.
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ...algorithms.operators import Enclosure
from ...algorithms.penalties.box import Box
from ...algorithms.penalties.group import GroupL1
from ...algorithms.penalties.l1 import L1
from ...algorithms.penalties.nuclear import Nuclear
from ...algorithms.penalties.total_variation import TotalVariation
from ...algorithms.precision import Float64, Precision
from ...algorithms.problems.base import Oracle, Problem
from ...algorithms.problems.quadratic import LeastSquares, Quadratic
from ...algorithms.problems.regularised import Regularised
from ...algorithms.problems.smooth import Logistic, LogSumExp
from ...algorithms.runs.objective import in_moreau
from ...algorithms.schemes.moreau import Envelope
from .failures import show

QUADRATICS = ("quadratic", "ill-conditioned quadratic", "singular quadratic", "least squares")
SMOOTH = (*QUADRATICS, "huber", "logistic", "log-sum-exp")
PENALTIES = ("l1", "group", "tv", "nuclear", "box")
REGRESSIONS = ("lasso", "tied lasso", *(f"{name} regression" for name in PENALTIES[1:]))

_MOST_ROWS = 12
_GROUP = 4


class Built(NamedTuple):
    problem: Problem
    minimiser: np.ndarray
    lipschitz: float
    """At least that of the gradient, or ‖A‖². For a bare penalty, its weight over ``scale``."""
    formula: str


@dataclass(frozen=True)
class Builder:
    """``curvature`` is a power of 4 that multiplies f, ``scale`` a power of 2 that stretches x."""

    n: int
    curvature: float
    scale: float
    rng: Generator
    centred: bool
    """Whether the minimiser and the minimum are 0 where the kind allows."""

    def build(self, kind: str) -> Built:
        if kind in REGRESSIONS:
            return self._regression(kind)
        x_star = self.scale * self._grid(self.n) * (not self.centred) + 0.0
        offset = self.curvature * self.scale**2 * self.rng.choice([-7, 3, 40]) * (not self.centred)
        if kind == "least squares":
            return self._least_squares(x_star)
        if kind in QUADRATICS:
            return self._quadratic(kind, x_star, offset)
        base, lipschitz, formula = self._at_origin(kind)
        moved = Moved(base, x_star, self.curvature, self.scale, offset)
        weight = self.curvature * self.scale**2
        text = f"{weight:g}·g((x − x*)/{self.scale:g}){_plus(offset)}, with g(u) = {formula}"
        return Built(moved, x_star, self.curvature * lipschitz, text)

    def _grid(self, *shape: int) -> np.ndarray:
        """Non-zero quarters, up to 2."""
        return self.rng.integers(1, 9, shape) * self.rng.choice([-0.25, 0.25], shape)

    def _rows(self) -> np.ndarray:
        return self._grid(int(self.rng.integers(1, min(self.n + 2, _MOST_ROWS) + 1)), self.n)

    def _unit(self, n: int) -> np.ndarray:
        support = 4 if n >= 4 else 1
        signs = self.rng.choice([-1, 1], n) / math.sqrt(support)
        return signs * self.rng.permutation(np.arange(n) < support)

    def _quadratic(self, kind: str, x_star: np.ndarray, offset: float) -> Built:
        spectrum = self.rng.integers(1, 9, self.n) / 8
        if kind == "ill-conditioned quadratic":
            spectrum = 2.0 ** -self.rng.integers(8, 25, self.n)
        if kind == "singular quadratic":
            spectrum[1::2] = 0
        if kind == "quadratic" or self.n > 1:
            spectrum[0] = 1
        Q = np.diag(self.curvature * spectrum)
        if self.n == 2:
            turn = np.array([[1, 1], [1, -1]])
            Q = turn @ Q @ turn / 2
        for _ in range(2):
            axis = self._unit(self.n)
            mirror = np.eye(self.n) - 2 * np.outer(axis, axis)
            Q = mirror @ Q @ mirror
        c = Q @ x_star
        text = f"½⟨Qx, x⟩ − ⟨c, x⟩{_plus(offset)}, with Q = {show(Q)} and c = {show(c)}"
        return Built(Quadratic(Q, c, Fraction(offset)), x_star, self.curvature, text)

    def _least_squares(self, x_star: np.ndarray) -> Built:
        rows = math.sqrt(self.curvature) * self._rows()
        A = np.vstack([rows[:1], rows])
        # Opposite errors on two equal rows cancel in Aᵀ(y − Ax*).
        y = A @ x_star
        y[:2] += math.sqrt(self.curvature) * self.scale * np.array([1, -1])
        problem = LeastSquares(A, y)
        text = f"½‖y − Ax‖², with A = {show(A)} and y = {show(y)}"
        return Built(problem, x_star, _lipschitz(problem), text)

    def _at_origin(self, kind: str) -> tuple[Problem, float, str]:
        if kind == "huber":
            return Huber(), 1, "Σ (½u_i² if |u_i| ≤ 1, else |u_i| − ½)"
        if kind in PENALTIES:
            penalty, formula = self._penalty(kind, Fraction(1), Fraction(1))
            return penalty, 1, formula
        rows = self._rows()
        if kind == "logistic":
            A = np.vstack([rows, -rows])
            problem, formula = Logistic(A, np.ones(len(A))), "Σ log(1 + exp(−Au))"
        else:
            A = np.vstack([rows, -rows.sum(0)])
            problem, formula = LogSumExp(A), "log Σ exp(Au)"
        return problem, _lipschitz(problem), f"{formula} and A = {show(A)}"

    def _shape(self) -> tuple[int, int]:
        rows = max(d for d in range(1, math.isqrt(self.n) + 1) if self.n % d == 0)
        return rows, self.n // rows

    def _groups(self) -> list[range]:
        return [range(i, min(i + _GROUP, self.n)) for i in range(0, self.n, _GROUP)]

    def _penalty(self, name: str, weight: Fraction, edge: Fraction) -> tuple[Problem, str]:
        times = "" if weight == 1 else f"{float(weight):g}·"
        match name:
            case "l1":
                return L1(weight), f"{times}‖u‖₁"
            case "group":
                return GroupL1(weight, self._groups()), f"{times}Σ‖u_G‖ over blocks of {_GROUP}"
            case "tv":
                return TotalVariation(weight), f"{times}Σ|u_{{i+1}} − u_i|"
            case "nuclear":
                shape = self._shape()
                return Nuclear(weight, shape), f"{times}the nuclear norm of u in shape {shape}"
            case _:
                return Box(-edge, 2 * edge), f"0 on [{-float(edge):g}, {2 * float(edge):g}]ⁿ"

    def _subgradient_pair(self, name: str) -> tuple[np.ndarray, np.ndarray]:
        """x and a subgradient there of the penalty with weight 1."""
        x, inside = self._grid(self.n), self._grid(self.n) / 4
        active = self.rng.random(self.n) < 0.5
        match name:
            case "l1":
                return x * active, np.where(active, np.sign(x), inside)
            case "group":
                z = np.concatenate([self._unit(len(group)) for group in self._groups()])
                first = np.arange(self.n) // _GROUP * _GROUP
                return z * (np.abs(x) * active)[first], np.where(active[first], z, z / 2)
            case "tv":
                x = x[np.cumsum(active) % self.n]
                jumps = np.where(np.diff(x) != 0, np.sign(np.diff(x)), inside[1:])
                return x, -np.diff(jumps, prepend=0, append=0)
            case "nuclear":
                z = np.outer(*map(self._unit, self._shape())).ravel()
                return abs(x[0]) * z, z
            case _:
                return np.where(active, np.where(x > 0, 2, -1), inside), x * active

    def _regression(self, kind: str) -> Built:
        name = "l1" if kind.endswith("lasso") else kind.removesuffix(" regression")
        x, z = self._subgradient_pair(name)
        # With z as its first row and the residual e_1, Aᵀ(y − Ax) is the subgradient z.
        A = np.vstack([z, self._rows()])
        if kind == "tied lasso":  # weight can move freely between two equal columns
            x[[0, -1]], A[0, 0] = 1, 1
            A[:, -1] = A[:, 0]
        A, x_star = math.sqrt(self.curvature) * A, self.scale * x + 0.0
        y = A @ x_star
        y[0] += math.sqrt(self.curvature) * self.scale
        weight = Fraction(self.curvature * self.scale)
        penalty, formula = self._penalty(name, weight, Fraction(self.scale))
        text = f"½‖y − Ax‖² + g(x), with A = {show(A)}, y = {show(y)} and g(u) = {formula}"
        return Built(Regularised(A, y, penalty), x_star, _lipschitz(LeastSquares(A, y)), text)


def _plus(offset: float) -> str:
    return f" {'+' if offset > 0 else '−'} {abs(offset):g}" if offset else ""


def _lipschitz(problem: Problem) -> float:
    enclosure = problem.at(Float64()).lipschitz()
    assert enclosure is not None
    return float(enclosure.upper)


class Huber(Problem):
    """The Moreau envelope of ‖·‖₁: smooth, not twice differentiable, and exact in fractions."""

    def at(self, precision: Precision) -> Oracle:
        l1 = L1(1).at(precision)
        envelope = Envelope(l1.prox, precision.number(1))
        smooth = in_moreau(l1, envelope, precision)

        def value(x: np.ndarray) -> float:
            point = smooth.point(x)
            return smooth.smoothed(x, point, l1.value(point))

        one = Enclosure(Fraction(1), Fraction(1))
        return Oracle(value, envelope.grad, envelope.prox, lambda: one)


@dataclass(frozen=True, eq=False)
class Moved(Problem):
    """curvature·scale²·base((x − centre)/scale) + offset."""

    base: Problem
    centre: np.ndarray
    curvature: float
    scale: float
    offset: float

    def at(self, precision: Precision) -> Oracle:
        base, centre = self.base.at(precision), precision.array(self.centre, "centre")
        curvature, scale, offset = map(precision.number, (self.curvature, self.scale, self.offset))
        return replace(
            base,
            value=lambda x: curvature * scale**2 * base.value((x - centre) / scale) + offset,
            grad=lambda x: curvature * scale * base.grad((x - centre) / scale),
            prox=lambda v, step: centre + scale * base.prox((v - centre) / scale, step * curvature),
            lipschitz=lambda: (L := base.lipschitz()) and L.times(Fraction(self.curvature)),
            size=centre.size,
        )
