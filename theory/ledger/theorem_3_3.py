"""Section 3.3: the Moreau envelope, IPAHD-NS, and Theorem 3.3."""

from typing import Any

import sympy as sp

from ...algorithms.schemes import ipahd, moreau
from ..lyapunov import ConvexFunction, Vector, inner, norm2, square, vectors
from . import theorem_3_1, theorem_3_2
from .entries import Checks, Status, entry, function, le, named, no_steps, same, suppose
from .proximal import alpha, beta, h, k, lam

theta = sp.Symbol("θ")
THETA = suppose(theta > 0)


class Smoothing:
    """The envelope that runs, of any proper, lower semicontinuous, convex f."""

    def __init__(self) -> None:
        self.f = ConvexFunction(differentiable=False)
        self.envelope = moreau.Envelope(self.f.prox, theta)
        self.x, self.z = vectors("x z")

    def value(self, x: Vector) -> Any:
        point = self.envelope.point(x)
        return self.envelope.value(x, point, self.f(point), inner)

    def above_tangent(self) -> Any:
        slope = inner(self.envelope.grad(self.x), self.z - self.x)
        return self.value(self.z) - self.value(self.x) - slope


@entry(
    "3-moreau",
    "Section 3.3, the Moreau envelope",
    "With $p = prox_{θf}(x)$, $f_θ(x) = f(p) + ‖x − p‖²/(2θ)$ and $∇f_θ(x) = (x − p)/θ$. The "
    "envelope is convex, has a $1/θ$-Lipschitz gradient and the minimisers of $f$, and "
    "$prox_{λf_θ}(x) = (θx + λ prox_{(λ+θ)f}(x))/(λ + θ)$.",
    Status.PROVED,
    argument="The bounds on $T = f_θ(z) − f_θ(x) − ⟨∇f_θ(x), z − x⟩$ show that $f_θ$ is convex and "
    "that the formula is its gradient. The last two checks show that $f$ and $f_θ$ have the same "
    "minimum, and that $x = p$ minimises $f$ wherever $x$ minimises $f_θ$.",
)
def envelope() -> Checks:
    it = Smoothing()
    f, x, z, grad = it.f, it.x, it.z, it.envelope.grad
    p, q = f.prox(x, theta, "p"), f.prox(z, theta, "q")
    yield same("the point that runs is $p$", it.envelope.point(x), p)
    at_p, at_z = (f(u) + norm2(x - u) / (2 * theta) for u in (p, z))
    yield same("the value that runs is the printed one", it.value(x), at_p, THETA)
    name = "it is the least value of $f(z) + ‖z − x‖²/(2θ)$"
    yield le(name, it.value(x), at_z, f.convexity(z, p), square(z - p), given=THETA)
    yield same("the gradient that runs is the printed one", grad(x), (x - p) / theta, THETA)
    name, lower = "$θ‖∇f_θ(z) − ∇f_θ(x)‖²/2 ≤ T$", theta * norm2(grad(z) - grad(x)) / 2
    yield le(
        f"{name}, with $q = prox_{{θf}}(z)$",
        lower,
        it.above_tangent(),
        f.convexity(q, p),
        given=THETA,
    )
    name, upper = "$T ≤ ‖z − x‖²/(2θ)$", norm2(z - x) / (2 * theta)
    yield le(name, it.above_tangent(), upper, f.convexity(p, q), square(p - q), given=THETA)
    name, given = "$u + λ∇f_θ(u) = x$, where $u$ is the prox that runs", THETA + suppose(lam > 0)
    u = it.envelope.prox(x, lam)
    yield same(name, u + lam * grad(u), x, given)
    printed = (theta * x + lam * f.prox(x, lam + theta)) / (lam + theta)
    yield same("it is the printed one", u, printed, given)
    x_star = f.minimiser()
    name, excess = "$min f + ‖x − p‖²/(2θ) ≤ f_θ(x)$", norm2(x - p) / (2 * theta)
    yield le(name, f(x_star) + excess, it.value(x), f.convexity(p, x_star), given=THETA)
    yield le("$f_θ(x) ≤ f(x)$", it.value(x), f(x), f.convexity(x, p), given=THETA, squares=True)


@entry(
    "3-nonsmooth",
    "Section 3.3, IPAHD-NS",
    "IPAHD on $f_θ$ is $y_k = x_k + α_k(x_k − x_{k−1}) + (βh/θ)α_k(x_k − prox_{θf}(x_k))$, "
    "$x_{k+1} = μ_k y_k + (1 − μ_k)prox_{θf/μ_k}(y_k)$, with $α_k = k/(k + α)$ and "
    "$μ_k = θ(k + α)/(θ(k + α) + hk(β_k + hb_k))$.",
    Status.CORRECTED,
    uses=(theorem_3_1.discretisation, envelope),
    misprint=True,
    correction="The $β$ in $y_k$ is $β_k$.",
)
def nonsmooth() -> Checks:
    it, b = Smoothing(), function("b_")
    x, x_prev = vectors("x_k x_{k−1}")
    p = ipahd.Parameters(alpha, beta, b, h)
    runs = ipahd.step(p, it.envelope.prox, k, x, x_prev, it.envelope.grad(x))
    momentum = 1 - alpha / (k + alpha)
    y = x + momentum * (x - x_prev) + beta(k) * h / theta * momentum * (x - it.f.prox(x, theta))
    mu = theta * (k + alpha) / (theta * (k + alpha) + h * k * (beta(k) + h * b(k)))
    given = THETA + suppose(k >= 1, h > 0, alpha > 1) + named("λ_k > 0", beta(k) + h * b(k), ">")
    printed = mu * y + (1 - mu) * it.f.prox(y, theta / mu)
    yield same("IPAHD on the envelope that runs is the corrected scheme", runs, printed, given)


@entry(
    "3.3(i)",
    "Theorem 3.3 (i)",
    "Let $f$ be proper, lower semicontinuous and convex. Under G1 and G2, IPAHD-NS has "
    "$f(prox_{θf}(x_k)) − min f = O(1/δ_k)$.",
    Status.PROVED,
    uses=(nonsmooth, theorem_3_1.rate),
    argument="Apply Theorem 3.1 to $f_θ$. Its proof uses no second derivative.",
)
def rate() -> Checks:
    it = Smoothing()
    point = it.f.prox(it.x, theta, "p")
    yield le("$f(prox_{θf}(x)) ≤ f_θ(x)$", it.f(point), it.value(it.x), given=THETA, squares=True)


values = entry(
    "3.3(ii)",
    "Theorem 3.3 (ii)",
    "Under G1 and G2, $Σ (δ_k − δ_{k+1} + hλB_k)(f(prox_{θf}(x_{k+1})) − min f) < ∞$.",
    Status.PROVED,
    uses=(rate, theorem_3_1.values),
    argument="Compare with Theorem 3.1 (ii) for $f_θ$.",
)(no_steps)


@entry(
    "3.3(iii)",
    "Theorem 3.3 (iii)",
    "Under G1 and G2, $Σ h²(B_k/2 + (k + 1)β_{k+1})B_k‖x_{k+1} − prox_{θf}(x_{k+1})‖² < ∞$.",
    Status.PROVED,
    uses=(nonsmooth, theorem_3_1.gradients),
    argument="This is $θ²$ times the series of Theorem 3.1 (iii) for $f_θ$.",
)
def residuals() -> Checks:
    it = Smoothing()
    residual, gradient = it.x - it.f.prox(it.x, theta), it.envelope.grad(it.x)
    name = "$‖x − prox_{θf}(x)‖² = θ²‖∇f_θ(x)‖²$"
    yield same(name, norm2(residual), theta**2 * norm2(gradient), THETA)


velocities = entry(
    "3.3(iv)",
    "Theorem 3.3 (iv)",
    "Under G1 and G2, IPAHD-NS has $Σ k‖x_{k+1} − x_k‖² < ∞$.",
    Status.GAP,
    uses=(nonsmooth,),
    inherits=(theorem_3_1.velocities,),
    correction="It holds if $λ < α − 1$, as Theorem 3.1 (iv) does.",
)(no_steps)

convergence = entry(
    "3.3-convergence",
    "Theorem 3.3, convergence",
    "Under G1+, G2+ and G3, the iterates of IPAHD-NS converge weakly to a minimiser.",
    Status.CORRECTED,
    uses=(nonsmooth,),
    inherits=(theorem_3_2.convergence,),
    correction="It holds, with G1+ and G2+ from some $k_0 ≥ 1$ on.",
    argument="Apply Theorem 3.2 to $f_θ$, which has the minimisers of $f$.",
)(no_steps)
