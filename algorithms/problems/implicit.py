"""The prox of a smooth function, in any precision, from products with its Hessian."""

from collections.abc import Callable

import numpy as np

from ..errors import InputError
from ..precision import Precision
from ..schemes.kinds import Gradient, Prox, Scalar

Product = Callable[[np.ndarray], np.ndarray]

_NEWTON_STEPS = 500
_HALVINGS = 80


def resolvent(hessian: Product, step: Scalar, rhs: np.ndarray, precision: Precision) -> np.ndarray:
    """Solve (I + step·H)x = rhs by conjugate gradients, which in fractions end exactly."""
    x, r, direction = precision.zeros(rhs.size), rhs, rhs
    size = precision.inner(r, r)
    target = precision.eps**2 * size
    # n steps suffice without rounding; with it, the residual still falls, only later.
    for _ in range(
        50 * rhs.size + 10 * int(precision.digits or 16) if precision.eps else rhs.size + 1
    ):
        if not size > target:
            return x
        product = direction + step * hessian(direction)
        curvature = precision.inner(direction, product)
        if curvature <= 0:
            raise InputError("the function is not convex: its Hessian has a negative direction")
        x, r = x + (size / curvature) * direction, r - (size / curvature) * product
        size, size_prev = precision.inner(r, r), size
        direction = r + (size / size_prev) * direction
    raise InputError(f"the prox with step {float(step):.3g} is too ill-conditioned to compute")


def newton_prox(
    grad: Gradient, hessian_at: Callable[[np.ndarray], Product], precision: Precision
) -> Prox:
    """Newton's method on x + step·∇f(x) = v, damped on the norm of that residual."""

    def prox(v: np.ndarray, step: Scalar) -> np.ndarray:
        x, residual = v.copy(), step * grad(v)
        for _ in range(_NEWTON_STEPS):
            move = resolvent(hessian_at(x), step, residual, precision)
            size, scale = precision.norm(residual), precision.norm(x) + precision.norm(v)
            for _ in range(_HALVINGS):
                if not precision.norm(move) > precision.eps * scale:
                    return x
                trial = x - move
                trial_residual = trial - v + step * grad(trial)
                if precision.norm(trial_residual) < size:
                    x, residual = trial, trial_residual
                    break
                move = move / 2
            else:
                return x
        raise InputError(f"the prox with step {float(step):.3g} did not converge")

    return prox
