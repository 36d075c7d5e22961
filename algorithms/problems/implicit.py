"""The prox of a smooth function, in any precision, from products with its Hessian."""

from collections.abc import Callable
from functools import cache

import numpy as np

from ..errors import InputError
from ..precision import Precision
from ..schemes.kinds import Gradient, Prox, Scalar

Product = Callable[[np.ndarray], np.ndarray]

_NEWTON_STEPS = 500
_HALVINGS = 80
# After so many short steps that do not halve the residual, what is left of it is rounding.
_STALLS = 30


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
    grad: Gradient,
    hessian_at: Callable[[np.ndarray], Product],
    length: Callable[[], Scalar],
    precision: Precision,
) -> Prox:
    """Newton's method on the residual x + step·∇f(x) − v.

    ``length()`` is the distance over which ∇f changes by its own size. Rounding in ∇f blurs x by
    eps times that, however close to 0 it is.
    """
    length = cache(length)

    def prox(v: np.ndarray, step: Scalar) -> np.ndarray:
        def residual_at(x: np.ndarray) -> np.ndarray:
            return x - v + step * grad(x)

        x, residual = v.copy(), step * grad(v)
        least, stalls = precision.norm(residual), 0
        for _ in range(_NEWTON_STEPS):
            move = resolvent(hessian_at(x), step, residual, precision)
            size, scale = precision.norm(move), precision.norm(x) + precision.norm(v) + length()
            if not size > 4 * precision.eps * scale or stalls == _STALLS:
                return x - move
            residual = residual_at(x - move)
            for _ in range(_HALVINGS):
                # By convexity, the slopes halfway and at the end bound the objective's change.
                halfway = residual_at(x - move / 2)
                if precision.inner(residual + halfway, move) >= 0:
                    break
                move, residual = move / 2, halfway
            x = x - move
            # Along a flat direction, the step multiplies the rounding of ∇f undamped.
            short = precision.sqrt(precision.eps) * scale + 64 * precision.eps * step / length()
            if precision.norm(residual) < least / 2:
                least, stalls = precision.norm(residual), 0
            elif size < short:
                stalls += 1
        raise InputError(f"the prox with step {float(step):.3g} did not converge")

    return prox
