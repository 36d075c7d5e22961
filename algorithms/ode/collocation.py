"""An implicit integrator for any number of digits: collocation at the Radau points.

Each step is one polynomial whose degree grows with the digits. It is accepted when its two highest
Chebyshev coefficients are within the tolerance, so it is as accurate between the ends as at them.
Newton's method finds it, with residuals in high precision and linear algebra in float64. The
method is stable at any step, so stiffness costs steps only while a fast transient lasts.
"""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.special import roots_jacobi

from ..operators import operator_of
from ..precision import Precision
from ..schemes.din_avd import Instant
from ..schemes.kinds import Scalar
from .results import Ending, Halt
from .system import Stride, System, linear_parts

GUARD_DIGITS = 25
"""Carried beyond those asked for: a stiff field magnifies rounding by its stiffness."""

_DEEPEST_DECAY = 10**12
"""The tolerance is relative to the size of x until that is this far below its peak."""


class Polynomials:
    """Those that vanish at 0, each given by its values at the Radau points of (0, 1].

    The points are rounded to float64, and everything else is exact for the rounded points.
    """

    def __init__(self, degree: int, precision: Precision) -> None:
        inner = (roots_jacobi(degree - 1, 1, 0)[0] + 1) / 2 if degree > 1 else []
        nodes = precision.array([0.0, *inner, 1.0], "nodes")
        gaps = nodes[:, None] - nodes + np.eye(degree + 1, dtype=int)
        weights = 1 / gaps.prod(axis=1)
        derivative = weights / weights[:, None] / gaps
        np.fill_diagonal(derivative, 0)
        np.fill_diagonal(derivative, -derivative.sum(axis=1))
        self.degree, self.nodes, self._weights = degree, nodes[1:], weights[1:]
        self.derivative = operator_of(derivative[1:, 1:], precision).apply
        self.rough_derivative = derivative[1:, 1:].astype(float)
        # From the two leading coefficients in powers of τ − ½ to those of T_s and T_{s−1}.
        second = weights * (nodes - nodes.sum() + precision.number(degree) / 2)
        self._highest = np.array([weights[1:], 4 * second[1:]]) / 2 ** (2 * degree - 1)

    def tail(self, values: np.ndarray) -> np.ndarray:
        """The size of the two highest coefficients, for x and for u."""
        return np.abs(np.tensordot(self._highest, values, 1)).max(axis=(0, 2))

    def at(self, values: np.ndarray, tau: Scalar) -> np.ndarray:
        gaps = tau - self.nodes
        if not gaps.all():
            return values[list(gaps).index(0)]
        return np.tensordot(tau * gaps.prod() * self._weights / gaps, values, 1)


class Collocation:
    def __init__(self, system: System, tol: Scalar, degree: int | None = None) -> None:
        self._system, self._tol = system, tol
        self._digits = -float(system.precision.apply("log", tol)) / math.log(10)
        # The work for each unit of time is flat near this degree.
        self._basis = Polynomials(degree or max(8, round(0.75 * self._digits)), system.precision)
        self._peak = system.precision.number(0)
        self._spectrum: tuple[np.ndarray, np.ndarray] | None = None

    def strides(self, t: Scalar, state: np.ndarray, t1: Scalar) -> Iterator[Stride]:
        precision = self._system.precision
        h, ceiling = t / 8, 4.0
        while t < t1:
            end = t1 if t + h + h / 16 >= t1 else t + h
            h = end - t
            if h < t * precision.eps * 10**6:
                raise Halt(
                    Ending.STALLED,
                    "no step is short enough to meet the tolerance: the gradient, β or b is not "
                    "finite, not smooth, or not computed to all the digits there",
                )
            rises, excess = self.attempt(t, state, h)
            # Aim at a tenth of the tolerance; the tail varies like h^degree.
            factor = 0.3 if excess is None else self._factor(excess)
            if rises is not None and excess is not None and excess <= 1:
                yield Stride(end, state + rises[-1], partial(self._between, t, state, h, rises))
                t, state = end, state + rises[-1]
                h, ceiling = h * min(factor, ceiling), 4.0
            else:
                h, ceiling = h * min(factor, 0.8), 1.0

    def _factor(self, excess: Scalar) -> float:
        if not excess:
            return math.inf
        logarithm = float(self._system.precision.apply("log", 10 * excess))
        return max(0.05, 0.97 * math.exp(min(-logarithm / self._basis.degree, 5)))

    def _between(
        self, start: Scalar, state: np.ndarray, h: Scalar, rises: np.ndarray, t: Scalar
    ) -> np.ndarray:
        return state + self._basis.at(rises, (t - start) / h)

    def attempt(
        self, t: Scalar, state: np.ndarray, h: Scalar
    ) -> tuple[np.ndarray | None, Scalar | None]:
        """The changes of the state up to each node, and the tail over its tolerance.

        The first is None if the step was given up; so is the second if Newton's method failed.
        """
        system, basis = self._system, self._basis
        instants = [system.at(t + node * h) for node in basis.nodes]
        rises = system.precision.zeros((basis.degree, *state.shape))
        if self._spectrum is None:
            self._linearise(state[0])
        changes: list[Scalar] = []
        while True:
            correction = self._correction(instants, state, rises, h)
            if correction is None:
                break
            rises = rises + correction
            allowed = self._allowed(state + rises, h)
            change = _ratio(np.abs(correction).max(axis=(0, 2)), allowed)
            excess = _ratio(basis.tail(rises), allowed)
            if change * 10 <= 1:
                if excess <= 1:
                    self._peak = max(self._peak, np.abs(state[0] + rises[-1, 0]).max())
                return rises, excess
            if excess > 1 and change * 100 < excess:
                return None, excess
            if not changes:
                self._linearise(state[0] + rises[basis.degree // 2, 0])
            changes.append(change)
            # Under half a digit a round: a shorter step is the cheaper way.
            if len(changes) > 4 and changes[-1] * 30 > changes[-4]:
                break
        self._spectrum = None
        return None, None

    def _allowed(self, states: np.ndarray, h: Scalar) -> np.ndarray:
        x, u = np.abs(states).max(axis=(0, 2))
        x = max(x, self._peak / _DEEPEST_DECAY)
        return self._tol * np.array([x, max(u, x / h)])

    def _linearise(self, x: np.ndarray) -> None:
        size = max(np.abs(x).max(), self._peak / _DEEPEST_DECAY) or self._system.precision.number(1)
        self._spectrum = tuple(np.linalg.eigh(self._system.curvature(x, size / 10**10)))  # pyright: ignore[reportAttributeAccessIssue]

    def _correction(
        self, instants: list[Instant], state: np.ndarray, rises: np.ndarray, h: Scalar
    ) -> np.ndarray | None:
        """One Newton step. In the eigenbasis of a frozen Hessian the unknowns part company."""
        assert self._spectrum is not None
        system, basis, (eigenvalues, axes) = self._system, self._basis, self._spectrum
        fields = np.array(
            [system.field(at, state + z) for at, z in zip(instants, rises, strict=True)]
        )
        if not (np.abs(fields) < math.inf).all():
            return None
        residual = h * fields - np.apply_along_axis(basis.derivative, 0, rises)
        size = np.abs(residual).max()
        if not size:
            return residual
        rough = ((residual / size).astype(float) @ axes).transpose(2, 1, 0)
        parts = float(h) * np.array([linear_parts(at) for at in instants])
        blocks = [[np.diag(parts[:, row, column]) for column in (0, 1)] for row in (0, 1)]
        whole, s = np.block(blocks), basis.degree
        derivative = np.kron(np.eye(2), basis.rough_derivative)
        try:
            solved = np.array(
                [
                    np.linalg.solve(derivative - whole * np.repeat([curvature, 1], s), rhs.ravel())
                    for curvature, rhs in zip(eigenvalues, rough, strict=True)
                ]
            )
        except np.linalg.LinAlgError:
            return None
        solved = solved.reshape(rough.shape).transpose(2, 1, 0) @ axes.T
        return solved.astype(object) * size if np.isfinite(solved).all() else None


def _ratio(errors: np.ndarray, allowed: np.ndarray) -> Scalar:
    return max(
        error / bound if bound else math.inf if error else 0
        for error, bound in zip(errors, allowed, strict=True)
    )
