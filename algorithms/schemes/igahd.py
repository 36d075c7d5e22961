"""IGAHD, the inertial gradient algorithm with Hessian damping (Section 4).

    y_k     = x_k + (1 − α/k)(x_k − x_{k−1}) − β√s (∇f(x_k) − ∇f(x_{k−1})) − (β√s/k) ∇f(x_{k−1})
    x_{k+1} = y_k − s ∇f(y_k)

For α ≥ 3, 0 ≤ β < 2√s and sL ≤ 1, E_{k+1} + dissipation ≤ E_k and the dissipation is
non-negative from ``monotone_from`` on, so f(x_k) − min f ≤ E_{k0}/t_k² (Theorem 4.1).
Below, ``g``, ``g_prev`` and ``g_y`` are the gradients at x_k, x_{k−1} and y_k, and ``gap`` is
f(x_k) − min f.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from .kinds import Gradient, Inner, Scalar, Vector


@dataclass(frozen=True)
class Parameters:
    alpha: Scalar
    s: Scalar
    damping: Scalar
    """β√s, the only way in which β enters the scheme."""

    @classmethod
    def of(
        cls, alpha: Scalar, beta: Scalar, s: Scalar, sqrt: Callable[[Scalar], Scalar]
    ) -> "Parameters":
        # At β = 0 no root is taken, so FISTA runs in fractions for any s.
        return cls(alpha, s, beta if beta == 0 else beta * sqrt(s))


def t(alpha: Scalar, k: Scalar) -> Scalar:
    """t_k = (k − 1)/(α − 1)."""
    return (k - 1) / (alpha - 1)


def extrapolate(
    p: Parameters,
    k: Scalar,
    x: Vector,
    x_prev: Vector,
    g: Vector,
    g_prev: Vector,
    *,
    as_printed: bool = False,
) -> Vector:
    """y_k. At β = 0 the gradients are not read.

    ``as_printed`` puts ∇f(x_k) in the last term, as Section 5 prints it for IGAHD-RLS.
    """
    y = x + (1 - p.alpha / k) * (x - x_prev)
    if p.damping == 0:
        return y
    return y - p.damping * (g - g_prev) - (p.damping / k) * (g if as_printed else g_prev)


def step(
    p: Parameters,
    grad: Gradient,
    k: Scalar,
    x: Vector,
    x_prev: Vector,
    g: Vector,
    g_prev: Vector,
    *,
    as_printed: bool = False,
) -> Vector:
    """x_{k+1}. Calls ``grad`` once, at y_k."""
    y = extrapolate(p, k, x, x_prev, g, g_prev, as_printed=as_printed)
    return y - p.s * grad(y)


def v(
    p: Parameters, k: Scalar, x: Vector, x_prev: Vector, g_prev: Vector, x_star: Vector
) -> Vector:
    """v_k, the vector whose square is the kinetic part of the energy."""
    return x_prev - x_star + t(p.alpha, k) * (x - x_prev + p.damping * g_prev)


def energy(
    p: Parameters,
    k: Scalar,
    x: Vector,
    x_prev: Vector,
    g_prev: Vector,
    gap: Scalar,
    x_star: Vector,
    inner: Inner,
) -> Scalar:
    """E_k = t_k² (f(x_k) − min f) + ‖v_k‖²/(2s)."""
    v_k = v(p, k, x, x_prev, g_prev, x_star)
    return t(p.alpha, k) ** 2 * gap + inner(v_k, v_k) / (2 * p.s)


def gap_weight(alpha: Scalar, k: Scalar) -> Scalar:
    """The multiple of f(x_k) − min f that one step dissipates."""
    t_next = t(alpha, k + 1)
    return t(alpha, k) ** 2 - t_next**2 + t_next


def quadratic_form(p: Parameters, k: Scalar, g: Vector, g_y: Vector, inner: Inner) -> Scalar:
    """B_k in the proof of Theorem 4.1."""
    t_next = t(p.alpha, k + 1)
    change = g - g_y
    return (
        t_next * p.damping * inner(g_y, g)
        + p.s * ((t_next - 1) * inner(change, change) + inner(g_y, g_y)) / 2
    )


def dissipation(
    p: Parameters, k: Scalar, g: Vector, g_y: Vector, gap: Scalar, inner: Inner
) -> Scalar:
    """A lower bound on E_k − E_{k+1}, valid for k ≥ α − 1."""
    return gap_weight(p.alpha, k) * gap + t(p.alpha, k + 1) * quadratic_form(p, k, g, g_y, inner)


def decrease_margin(t_next: Scalar, c: Scalar) -> Scalar:
    """Non-negative exactly when B_k is a non-negative form; c = β/√s and t_next = t_{k+1}."""
    return c * (2 - c) * t_next**2 - (2 * c - 1) * t_next - 1


def monotone_from(alpha: Fraction, beta: Fraction, s: Fraction) -> int | None:
    """The least k from which the proof gives E_{k+1} ≤ E_k, in exact arithmetic.

    None when α ≥ 3 and 0 ≤ β < 2√s do not both hold.
    """
    if not (alpha >= 3 and s > 0 and beta >= 0 and beta**2 < 4 * s):
        return None
    c_squared = Fraction(beta**2) / s

    def certified(k: int) -> bool:
        # c may be irrational. The margin is quadratic in c, so it is `even + c·odd` with both
        # parts rational, and odd ≥ 0 once t_{k+1} ≥ 1: squaring decides its sign.
        t_next = t(Fraction(alpha), k + 1)
        below, middle, above = (decrease_margin(t_next, c) for c in (-1, 0, 1))
        odd = (above - below) / 2
        even = middle + ((above + below) / 2 - middle) * c_squared
        return t_next >= 1 and (even >= 0 or c_squared * odd**2 >= even**2)

    bad, good = 0, 1
    while not certified(good):
        bad, good = good, 2 * good
    while good - bad > 1:
        k = (bad + good) // 2
        bad, good = (bad, k) if certified(k) else (k, good)
    return good
