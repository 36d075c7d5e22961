"""Regularised least squares, the problem of Section 5."""

from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from ..errors import InputError
from ..iteration import restarted_states
from ..memo import LastCall
from ..operators.floating import Dense
from ..penalties.base import Norm
from ..penalties.l1 import L1
from ..precision import Precision
from ..schemes import igahd
from ..schemes.kinds import Scalar
from ..schemes.rls import MetricEnvelope
from .base import Oracle, Problem, missing
from .custom import problem_of
from .quadratic import Misfit, least_squares_oracle
from .screening import ScreenedResidual

# The parameters of IGAHD wherever it is restarted: α, and c = β/√s at s = 1.
RESTART_ALPHA, RESTART_BETA = Fraction(3), Fraction(3, 2)
RESTART_FROM = igahd.monotone_from(RESTART_ALPHA, RESTART_BETA, Fraction(1)) or 1
_PROX_STEPS = 1_000_000


def restart_parameters(precision: Precision) -> igahd.Parameters:
    return igahd.Parameters(*(precision.number(n) for n in (RESTART_ALPHA, 1, RESTART_BETA)))


class Regularised(Problem):
    """f(x) = ½‖y − Ax‖² + g(x), with A dense, sparse or a ``LinearOperator``.

    The penalty g is one of hessdamp's, a ``Function`` with ``f`` and ``prox``, a PyProximal
    operator, or None.
    """

    def __init__(self, A: Any, y: Any, penalty: Any) -> None:
        self.A, self.y = A, y
        self.penalty = L1(0) if penalty is None else problem_of(penalty, "penalty")

    def at(self, precision: Precision) -> Oracle:
        return Composite(self, precision).oracle()


class Composite:
    """A ``Regularised`` problem in one precision."""

    def __init__(self, problem: Regularised, precision: Precision) -> None:
        self.precision, self.penalty = precision, problem.penalty
        self.misfit = Misfit(problem.A, problem.y, precision)
        self.g = problem.penalty.at(precision)
        self.size = self.misfit.A.shape[1]
        if self.g.size not in (None, self.size):
            raise InputError(f"A has {self.size} columns but the penalty {self.g.size} unknowns")

    @cached_property
    def safe_lam(self) -> Fraction:
        """A step λ with λ‖A‖² < 1."""
        return 1 / (self.misfit.norm_squared.upper or Fraction(1))

    def value(self, x: np.ndarray) -> Scalar:
        return self.misfit.value(x) + self.g.value(x)

    def envelope(self, lam: Fraction) -> MetricEnvelope:
        A, residual = self.misfit.A, self.misfit.normal_residual
        if isinstance(self.penalty, L1) and isinstance(A, Dense) and A.few_columns:
            residual = LastCall(ScreenedResidual(self.misfit, A, float(self.penalty.weight)))
        return MetricEnvelope(residual, self.g.prox, self.precision.number(lam))

    def oracle(self) -> Oracle:
        if isinstance(self.penalty, Norm) and self.penalty.weight == 0:
            return least_squares_oracle(self.misfit)
        advice = "it is not smooth, so use IGAHD-RLS, FISTA or IPAHD-NS"
        gradient = missing("gradient", "a problem with a penalty", advice)
        return Oracle(self.value, gradient, self._prox, size=self.size)

    def _prox(self, v: np.ndarray, step: Scalar) -> np.ndarray:
        """It has no closed form: a strongly convex problem of the same kind, solved to rounding."""
        precision = self.precision
        if precision.digits == "exact":
            raise InputError("this prox is found by iteration, so it cannot be exact: give digits")
        if step == 0:
            return self.g.prox(v, step)
        lam = 1 / (1 / precision.number(self.safe_lam) + 1 / step)
        inner = MetricEnvelope(
            lambda x: self.misfit.normal_residual(x) + (v - x) / step, self.g.prox, lam
        )
        grad = LastCall(inner.grad)
        states = restarted_states(
            restart_parameters(precision), grad, RESTART_FROM, v, precision.inner
        )
        data = precision.norm(v) + lam * precision.norm(self.misfit.correlation)
        for state in islice(states, _PROX_STEPS):
            # Evaluating the gradient sums n terms of about this size, each rounded.
            noise = (16 + self.size) * precision.eps * (data + precision.norm(state.x))
            if not precision.norm(grad(state.x)) > noise:
                return inner.point(state.x)
        raise InputError(f"the prox with step {float(step):.3g} is too ill-conditioned to compute")
