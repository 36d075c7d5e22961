"""How far a point is from optimal: a duality gap, or a residual where there is none."""

from dataclasses import dataclass

import numpy as np

from ..penalties.base import Penalty
from ..problems.regularised import Composite
from ..schemes.kinds import Scalar

GAP = "duality gap"
RESIDUAL = "prox-gradient residual"


@dataclass(frozen=True)
class Measure:
    objective: Scalar
    error: Scalar
    """The gap or the residual."""
    relative: Scalar
    """``error`` over its scale: what ``tol`` bounds."""


def duality_gap(
    misfit: Scalar, pairing: Scalar, g_x: Scalar, scale: Scalar, g_star: Scalar
) -> Scalar:
    """P(x) − D(θ) at θ = scale·r, from ``misfit`` = ½‖r‖² and ``pairing`` = ⟨Aᵀr, x⟩.

    Written as ½‖r − θ‖² + [g(x) + g*(Aᵀθ) − ⟨Aᵀθ, x⟩], so that ½‖y‖² never has to cancel.
    """
    return (1 - scale) ** 2 * misfit + g_x + g_star - scale * pairing


class Certifier:
    def __init__(self, problem: Composite) -> None:
        self._problem = problem
        precision, penalty, misfit = problem.precision, problem.penalty, problem.misfit
        self._conjugate = penalty.conjugate(precision) if isinstance(penalty, Penalty) else None
        self.criterion = GAP if self._conjugate else RESIDUAL
        self.scale = misfit.at_zero if self._conjugate else precision.norm(misfit.correlation)
        self._free = None
        if isinstance(penalty, Penalty) and penalty.ignores_constants and self._conjugate:
            image = misfit.A.apply(precision.zeros(problem.size) + 1)
            if image.any():
                self._free = (image, misfit.A.adjoint(image), precision.inner(image, image))

    def __call__(self, x: np.ndarray) -> Measure:
        problem = self._problem
        precision, misfit = problem.precision, problem.misfit
        g_x = problem.g.value(x)
        objective = misfit.value(x) + g_x
        if self._conjugate is None:
            envelope = problem.envelope(problem.safe_lam)
            error = precision.norm(envelope.grad(x)) / envelope.lam
        else:
            r, z, removed = misfit.residual(x), misfit.normal_residual(x), 0
            if self._free is not None:
                # The dual point must be orthogonal to A·1, along which g is flat.
                image, normal, square = self._free
                share = precision.inner(r, image) / square
                r, z, removed = r - share * image, z - share * normal, share**2 * square / 2
            half_square, pairing = precision.inner(r, r) / 2, precision.inner(z, x)
            gap = removed + duality_gap(half_square, pairing, g_x, *self._conjugate(z))
            error = max(gap, precision.number(0))
        if self.scale == 0:  # y = 0: the first point sets the scale instead
            self.scale = error
        return Measure(objective, error, error / self.scale if error else error)
