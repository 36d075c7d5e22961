"""The ODE DIN-AVD (Section 2): ẍ + (α/t) ẋ + β(t) ∇²f(x) ẋ + b(t) ∇f(x) = 0.

In the unknowns x and u = ẋ + β∇f(x) it is of first order, needs no Hessian and allows β = 0.
For 0 < λ ≤ α − 1, wherever C1 holds, dE_λ/dt + dissipation ≤ 0 (Theorem 2.1). Below, ``lam``
is λ, ``g`` is ∇f(x) and ``gap`` is f(x) − min f.
"""

from dataclasses import dataclass

from .kinds import Inner, Scalar, Vector


@dataclass(frozen=True)
class Instant:
    """The coefficients at one time t, which may be a symbol."""

    alpha: Scalar
    t: Scalar
    beta: Scalar
    beta_dot: Scalar
    b: Scalar


def w(at: Instant) -> Scalar:
    """C1 asks that it be positive."""
    return at.b - at.beta_dot - at.beta / at.t


def growth_margin(at: Instant, w_dot: Scalar) -> Scalar:
    """(α − 3)w − tẇ; C2 asks that it be non-negative, C3 that it be at least εb."""
    return (at.alpha - 3) * w(at) - at.t * w_dot


def gamma(at: Instant, lam: Scalar) -> Scalar:
    """α − 1 − λ: the ε of C3, in the proof's second choice of λ."""
    return at.alpha - 1 - lam


def delta(at: Instant, lam: Scalar) -> Scalar:
    """δ(t), the weight of f(x) − min f in the energy."""
    return at.t**2 * w(at) + gamma(at, lam) * at.t * at.beta


def lift(at: Instant, x_dot: Vector, g: Vector) -> Vector:
    """u, from the velocity."""
    return x_dot + at.beta * g


def field(at: Instant, u: Vector, g: Vector) -> tuple[Vector, Vector]:
    """(ẋ, u̇)."""
    x_dot = u - at.beta * g
    return x_dot, (at.beta_dot - at.b) * g - (at.alpha / at.t) * x_dot


def v(at: Instant, lam: Scalar, x: Vector, x_dot: Vector, g: Vector, x_star: Vector) -> Vector:
    """v_λ, the vector whose square is the kinetic part of the energy."""
    return lam * (x - x_star) + at.t * lift(at, x_dot, g)


def energy(
    at: Instant,
    lam: Scalar,
    x: Vector,
    x_dot: Vector,
    g: Vector,
    gap: Scalar,
    x_star: Vector,
    inner: Inner,
) -> Scalar:
    """E_λ = δ (f(x) − min f) + ½‖v_λ‖² + ½c‖x − x*‖², with c = λ(α − 1 − λ)."""
    v_lam = v(at, lam, x, x_dot, g, x_star)
    anchor = x - x_star
    c = lam * gamma(at, lam)
    return delta(at, lam) * gap + (inner(v_lam, v_lam) + c * inner(anchor, anchor)) / 2


def gap_weight(at: Instant, lam: Scalar, w_dot: Scalar) -> Scalar:
    """λtw − δ̇, the rate at which f(x) − min f is dissipated."""
    return at.t * (growth_margin(at, w_dot) - gamma(at, lam) * at.b)


def gradient_weight(at: Instant) -> Scalar:
    """The rate at which ‖∇f(x)‖² is dissipated."""
    return at.t**2 * at.beta * w(at)


def velocity_weight(at: Instant, lam: Scalar) -> Scalar:
    """The rate at which ‖ẋ‖² is dissipated."""
    return gamma(at, lam) * at.t


def dissipation(
    at: Instant, lam: Scalar, w_dot: Scalar, x_dot: Vector, g: Vector, gap: Scalar, inner: Inner
) -> Scalar:
    """A lower bound on −dE_λ/dt, valid where w ≥ 0."""
    return (
        gap_weight(at, lam, w_dot) * gap
        + gradient_weight(at) * inner(g, g)
        + velocity_weight(at, lam) * inner(x_dot, x_dot)
    )
