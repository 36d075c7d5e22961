"""A gradient and its Lipschitz constant, checked by inequalities with no truncation error."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ...algorithms.errors import InputError
from ...algorithms.precision import Float64
from .failures import Finding, require_callable, show
from .geometry import directions, length, unit
from .points import Shape, assert_at_points, positive, scalar_call, vector_call
from .rounding import both_sides, roundoff
from .search import Profile

DISTANCES = (1.0, 2.0**-5, 2.0**-10, 2.0**-15, 2.0**-20, 2.0**-24)
"""An error δ in the gradient shows at distances up to δ/L."""

KRYLOV_DIRECTIONS = 30


def assert_gradient(
    grad: Callable[[np.ndarray], Any],
    value: Callable[[np.ndarray], Any],
    *,
    shape: Shape = None,
    at: Any = None,
    profile: Profile = "quick",
    seed: int = 0,
) -> None:
    """Raise ``CheckFailed`` unless ``value`` is convex and ``grad`` is its gradient.

    Both hold exactly when  value(x) + ⟨grad(x), z − x⟩ ≤ value(z)  for all x and z. A point x
    where ``value`` is ``inf``, outside the domain or by overflow, is passed over.
    """
    __tracebackhide__ = True
    require_callable(grad=grad, value=value)
    finite: list[bool] = []

    def judge(x: np.ndarray) -> Finding | None:
        f = partial(scalar_call, "value", value)
        finite.append(f(x) < math.inf)
        return _tangent_fault(vector_call("grad", grad, x), f, x) if finite[-1] else None

    functions = {"grad": grad, "value": value}
    assert_at_points(
        "assert_gradient", functions, judge, shape=shape, at=at, profile=profile, seed=seed
    )
    if not any(finite):
        raise InputError("value is inf at every point tried: give a point of its domain as at=")


def _tangent_fault(
    g: np.ndarray, f: Callable[[np.ndarray], float], x: np.ndarray
) -> Finding | None:
    # The 1 stands for constants inside the function, such as a centre.
    scale, f_x = 1 + length(x), f(x)
    for d in (*directions(x, 12), unit(g)):
        rivals = [x + sign * distance * scale * d for distance in DISTANCES for sign in (1, -1)]
        values = [f(z) for z in rivals]
        # A value may be a small difference of terms as large as the values round about.
        size = max(abs(f_z) for f_z in (f_x, *values) if f_z < math.inf) + length(g) * scale
        allowed = 2 * roundoff(x.size, Float64.eps) * size
        for i, (z, f_z) in enumerate(zip(rivals, values, strict=True)):
            tangent = f_x + float(np.vdot(g, z - x))
            if tangent - f_z <= allowed:
                continue
            concave = f_z + values[i ^ 1] < 2 * f_x - 2 * allowed
            headline = (
                "The function is not convex, which every theorem of the paper assumes."
                if concave
                else "This is not the gradient of that function, or the function is not convex."
            )
            slope = (values[-4] - values[-3]) / length(rivals[-4] - rivals[-3])
            return Finding(
                "gradient",
                f"{headline}\n\nAt x = {show(x)}, grad(x) = {show(g)}.\n"
                f"At z = {show(z)}, this should hold:  f(x) + ⟨grad(x), z − x⟩ ≤ f(z)\n"
                f"{both_sides(tangent, f_z, allowed)}\n"
                f"Along {show(d)}, grad gives the slope {np.vdot(g, d):.7g} "
                f"and the values give {slope:.7g}.",
            )
    return None


def assert_lipschitz(
    grad: Callable[[np.ndarray], Any],
    lipschitz: float,
    *,
    shape: Shape = None,
    at: Any = None,
    profile: Profile = "quick",
    seed: int = 0,
) -> None:
    """Raise ``CheckFailed`` unless ‖grad(z) − grad(x)‖ ≤ lipschitz·‖z − x‖.

    From each point x, z lies in the direction in which the gradient changes fastest.
    """
    __tracebackhide__ = True
    require_callable(grad=grad)
    claimed = positive("lipschitz", lipschitz, or_zero=True)
    assert_at_points(
        "assert_lipschitz",
        {"grad": grad},
        partial(_lipschitz_fault, partial(vector_call, "grad", grad), claimed),
        fixed={"lipschitz": claimed},
        shape=shape,
        at=at,
        profile=profile,
        seed=seed,
    )


def _lipschitz_fault(
    grad: Callable[[np.ndarray], np.ndarray], claimed: float, x: np.ndarray
) -> Finding | None:
    scale, g = 1 + length(x), grad(x)
    steepest = _steepest_direction(grad, x, g, scale * DISTANCES[3])
    for z in (x + sign * t * scale * steepest for t in DISTANCES for sign in (1, -1)):
        g_z = grad(z)
        left, right = length(g_z - g), claimed * length(z - x)
        size = length(g) + length(g_z) + claimed * (scale + length(z))
        allowed = roundoff(x.size, Float64.eps) * size
        if left - right > allowed:
            return Finding(
                "lipschitz",
                f"{claimed!r} is not a Lipschitz constant of this gradient: "
                f"it takes at least {(left - allowed) / length(z - x):.9g}.\n\n"
                f"At x = {show(x)} and z = {show(z)}, this should hold:  "
                "‖grad(z) − grad(x)‖ ≤ L‖z − x‖\n"
                f"{both_sides(left, right, allowed)}",
            )
    return None


def _steepest_direction(
    grad: Callable[[np.ndarray], np.ndarray], x: np.ndarray, g: np.ndarray, distance: float
) -> np.ndarray:
    """The Hessian's top singular vector within a Krylov space, from differences of gradients.

    scipy's eigensolvers assume a linear operator, which this is not across a kink.
    """
    rng = np.random.default_rng(0)
    basis, images = np.empty((0, x.size)), []
    d = rng.standard_normal(x.size)
    for _ in range(min(x.size, KRYLOV_DIRECTIONS)):
        d = np.linalg.qr(np.vstack([basis, d]).T)[0][:, -1]
        basis = np.vstack([basis, d])
        d = (grad(x + distance * d.reshape(x.shape)) - g).ravel()
        images.append(d)
    weights = np.linalg.svd(np.array(images), full_matrices=False)[0][:, 0]
    return (weights @ basis).reshape(x.shape)
