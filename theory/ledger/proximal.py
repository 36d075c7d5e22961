"""The setting of Section 3: one step of IPAHD, run on formal vectors."""

from typing import Any

import sympy as sp

from ...algorithms.schemes import ipahd
from ..lyapunov import Certificate, ConvexFunction, Vector, inner, square, vectors
from .entries import Hypotheses, function, le, named, suppose

k, alpha, h, lam, epsilon = sp.symbols("k α h λ ε")
beta, B = function("β_"), function("B_")


def b(k: Any) -> Any:
    """Every b_k is of this form. With B_k as the unknown, the multipliers read as in the paper."""
    return (B(k) + (k + 1) * beta(k + 1) - k * beta(k)) / (k * h)


STANDING = suppose(k >= 1, h > 0, alpha > 1, beta(k + 1) >= 0)
LAMBDA = suppose(lam > 0, lam <= alpha - 1)
SMALL_EPSILON = suppose(epsilon > 0, epsilon < alpha - 1)


class Step:
    """x_{k+1}, from any x_k and x_{k−1}, for any differentiable convex f."""

    def __init__(self, beta: Any = beta, b: Any = b) -> None:
        self.p = p = ipahd.Parameters(alpha, beta, b, h)
        self.f = f = ConvexFunction()
        self.x, self.x_prev = vectors("x_k x_{k−1}")
        self.x_star = f.minimiser()
        self.g = f.grad(self.x)
        self.x_next = ipahd.step(
            p, lambda y, step: f.prox(y, step, "x_{k+1}"), k, self.x, self.x_prev, self.g
        )
        self.g_next = f.grad(self.x_next)
        self.gap, self.gap_next = (f(x) - f(self.x_star) for x in (self.x, self.x_next))
        self.anchor = (self.x - self.x_star).named("x_k − x*")
        self.anchor_next = (self.x_next - self.x_star).named("x_{k+1} − x*")
        self.move = (self.x - self.x_prev).named("x_k − x_{k−1}")
        self.move_next = (self.x_next - self.x).named("x_{k+1} − x_k")

    def g1(self) -> Hypotheses:
        return STANDING + named("G1", ipahd.B(self.p, k), ">")

    def g2(self, lam: Any) -> Hypotheses:
        return named("G2", ipahd.growth_margin(self.p, lam, k))

    def g2_plus(self, lam: Any) -> Hypotheses:
        margin = ipahd.growth_margin(self.p, lam, k)
        return named("G2+", margin - epsilon * h * ipahd.B(self.p, k))

    def v(self, lam: Any) -> Vector:
        return ipahd.v(self.p, lam, k, self.x, self.x_prev, self.g, self.x_star).named("v_k")

    def v_next(self, lam: Any) -> Vector:
        return ipahd.v(self.p, lam, k + 1, self.x_next, self.x, self.g_next, self.x_star)

    def energy(self, lam: Any) -> Any:
        state = self.x, self.x_prev, self.g, self.gap, self.x_star
        return ipahd.energy(self.p, lam, k, *state, inner)

    def drop(self, lam: Any) -> Any:
        """E_k(λ) − E_{k+1}(λ)."""
        state = self.x_next, self.x, self.g_next, self.gap_next, self.x_star
        return self.energy(lam) - ipahd.energy(self.p, lam, k + 1, *state, inner)

    def dissipation(self, lam: Any) -> Any:
        state = self.x_next, self.x, self.g_next, self.gap_next
        return ipahd.dissipation(self.p, lam, k, *state, inner)

    def inequality(self) -> Certificate:
        return le(
            "the energy inequality, for every $λ$",
            self.dissipation(lam),
            self.drop(lam),
            ipahd.delta(self.p, lam, k) * self.f.convexity(self.x, self.x_next),
            h * lam * B(k) * self.f.convexity(self.x_star, self.x_next),
            given=self.g1() + LAMBDA,
        )

    def dissipates(self, name: str, amount: Any, given: Hypotheses = ()) -> Certificate:
        """``amount`` ≤ E_k(λ) − E_{k+1}(λ), by dropping terms of the energy inequality."""
        return le(
            name,
            amount,
            self.drop(lam),
            1 * self.inequality().as_fact(),
            self.f.convexity(self.x_next, self.x_star),
            square(self.g_next),
            square(self.move_next),
            given=self.g1() + LAMBDA + given,
        )
