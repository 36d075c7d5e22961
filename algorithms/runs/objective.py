"""The smooth function that a scheme really runs on: f itself, f_θ or f_M."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..precision import Precision
from ..problems.base import Oracle
from ..problems.regularised import Composite
from ..schemes import moreau, rls
from ..schemes.kinds import Gradient, Inner, Scalar


@dataclass(frozen=True)
class Objective:
    precision: Precision
    size: int | None
    f: Callable[[np.ndarray], Scalar]
    grad: Gradient
    inner: Inner
    """The inner product in which ``grad`` is the gradient."""
    point: Callable[[np.ndarray], np.ndarray] = lambda x: x
    smoothed: Callable[[np.ndarray, np.ndarray, Scalar], Scalar] = lambda x, point, f_point: f_point
    """The value of the smooth function at x, from ``point(x)`` and f there."""


def direct(oracle: Oracle, precision: Precision) -> Objective:
    return Objective(precision, oracle.size, oracle.value, oracle.grad, precision.inner)


def in_moreau(oracle: Oracle, envelope: moreau.Envelope, precision: Precision) -> Objective:
    return Objective(
        precision,
        oracle.size,
        oracle.value,
        envelope.grad,
        precision.inner,
        envelope.point,
        lambda x, point, f_point: envelope.value(x, point, f_point, precision.inner),
    )


def in_metric(problem: Composite, lam: Fraction) -> Objective:
    envelope = problem.envelope(lam)
    metric = rls.metric(problem.misfit.A.apply, envelope.lam, problem.precision.inner)
    return Objective(
        problem.precision,
        problem.size,
        problem.value,
        envelope.grad,
        metric,
        envelope.point,
        lambda x, point, f_point: envelope.value(x, point, f_point, metric),
    )
