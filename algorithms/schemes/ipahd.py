"""IPAHD, the inertial proximal algorithm with Hessian damping (Section 3).

    y_k     = x_k + α_k (x_k − x_{k−1}) + h α_k β_k ∇f(x_k),    α_k = k/(k + α)
    x_{k+1} = prox_{λ_k f}(y_k),                                λ_k = h α_k (β_k + h b_k)

For 0 < λ ≤ α − 1, wherever G1 and G2 hold, E_{k+1}(λ) + dissipation ≤ E_k(λ), so
f(x_k) − min f ≤ E_{k0}(λ)/δ_k (Theorem 3.1). Below, ``lam`` is λ, ``g`` is ∇f(x_k) and ``gap``
is f(x_k) − min f.
"""

from dataclasses import dataclass

from .kinds import Inner, Prox, Scalar, Schedule, Vector


@dataclass(frozen=True)
class Parameters:
    alpha: Scalar
    beta: Schedule
    b: Schedule
    h: Scalar


def momentum(p: Parameters, k: Scalar) -> Scalar:
    """α_k."""
    return k / (k + p.alpha)


def prox_step(p: Parameters, k: Scalar) -> Scalar:
    """λ_k."""
    return p.h * momentum(p, k) * (p.beta(k) + p.h * p.b(k))


def extrapolate(p: Parameters, k: Scalar, x: Vector, x_prev: Vector, g: Vector) -> Vector:
    """y_k. Where β_k = 0 the gradient is not read."""
    y = x + momentum(p, k) * (x - x_prev)
    return y if p.beta(k) == 0 else y + (p.h * momentum(p, k) * p.beta(k)) * g


def step(p: Parameters, prox: Prox, k: Scalar, x: Vector, x_prev: Vector, g: Vector) -> Vector:
    """x_{k+1}."""
    return prox(extrapolate(p, k, x, x_prev, g), prox_step(p, k))


def gamma(p: Parameters, lam: Scalar) -> Scalar:
    return p.alpha - lam - 1


def B(p: Parameters, k: Scalar) -> Scalar:
    """B_k; G1 asks that it be positive."""
    return k * (p.h * p.b(k) + p.beta(k) - p.beta(k + 1)) - p.beta(k + 1)


def delta(p: Parameters, lam: Scalar, k: Scalar) -> Scalar:
    """δ_k, the weight of f(x_k) − min f in the energy."""
    slack = gamma(p, lam)
    return p.h * ((k + 1 + slack) * B(p, k) + slack * (k + 1) * p.beta(k + 1))


def growth_margin(p: Parameters, lam: Scalar, k: Scalar) -> Scalar:
    """δ_k − δ_{k+1} + hλB_k; G2 asks that it be non-negative, G2+ that it be at least εhB_k."""
    return delta(p, lam, k) - delta(p, lam, k + 1) + p.h * lam * B(p, k)


def v(
    p: Parameters, lam: Scalar, k: Scalar, x: Vector, x_prev: Vector, g: Vector, x_star: Vector
) -> Vector:
    """v_k, the vector whose square is the kinetic part of the energy."""
    return lam * (x - x_star) + k * (x - x_prev + (p.beta(k) * p.h) * g)


def energy(
    p: Parameters,
    lam: Scalar,
    k: Scalar,
    x: Vector,
    x_prev: Vector,
    g: Vector,
    gap: Scalar,
    x_star: Vector,
    inner: Inner,
) -> Scalar:
    """E_k(λ) = δ_k (f(x_k) − min f) + ½‖v_k‖² + ½λγ‖x_k − x*‖²."""
    v_k = v(p, lam, k, x, x_prev, g, x_star)
    anchor = x - x_star
    return (
        delta(p, lam, k) * gap + (inner(v_k, v_k) + lam * gamma(p, lam) * inner(anchor, anchor)) / 2
    )


def gradient_weight(p: Parameters, k: Scalar) -> Scalar:
    """The multiple of ‖∇f(x_{k+1})‖² that one step dissipates."""
    return p.h**2 * (B(p, k) / 2 + (k + 1) * p.beta(k + 1)) * B(p, k)


def velocity_weight(p: Parameters, lam: Scalar, k: Scalar) -> Scalar:
    """The multiple of ‖x_{k+1} − x_k‖² that one step dissipates; 0 at λ = α − 1."""
    return gamma(p, lam) * (2 * k + p.alpha + 1) / 2


def dissipation(
    p: Parameters,
    lam: Scalar,
    k: Scalar,
    x_next: Vector,
    x: Vector,
    g_next: Vector,
    gap_next: Scalar,
    inner: Inner,
) -> Scalar:
    """A lower bound on E_k(λ) − E_{k+1}(λ), valid where B_k ≥ 0."""
    move = x_next - x
    return (
        growth_margin(p, lam, k) * gap_next
        + gradient_weight(p, k) * inner(g_next, g_next)
        + velocity_weight(p, lam, k) * inner(move, move)
    )
