"""The setting of Section 4: one step of IGAHD, run on formal vectors."""

from typing import Any

import sympy as sp

from ...algorithms.schemes import igahd
from ..lyapunov import Certificate, ConvexFunction, Vector, inner, norm2, square, vectors
from .entries import Hypotheses, le, named, suppose

k, alpha, s, L, c = sp.symbols("k α s L c")
beta = c * sp.sqrt(s)
"""c = β/√s is the only way in which β enters the proofs, so it stands for β."""

STEP = suppose(s > 0, L > 0, s * L <= 1)
INDEX = suppose(alpha >= 3, k >= alpha - 1)


def reinforced_descent(
    f: ConvexFunction, x: Vector, y: Vector, given: Hypotheses = ()
) -> Certificate:
    g, change = f.grad(y), f.grad(x) - f.grad(y)
    after = (y - s * g).named(f"{y} − s ∇f({y})")
    return le(
        f"reinforced descent from ${y}$, against ${x}$",
        f(after),
        f(x) + inner(g, y - x) - s * norm2(g) / 2 - s * norm2(change) / 2,
        1 * f.descent(after, y),
        1 * f.interpolation(x, y),
        s * (1 - s * L) / 2 * square(g),
        (1 / L - s) / 2 * square(change),
        given=STEP + given,
    )


class Step:
    """x_{k+1}, from any x_k and x_{k−1}, for any convex f with an L-Lipschitz gradient."""

    def __init__(self, beta: Any = beta) -> None:
        self.p = p = igahd.Parameters.of(alpha, beta, s, sp.sqrt)
        self.f = f = ConvexFunction(L=L)
        self.x, self.x_prev = vectors("x_k x_{k−1}")
        self.x_star = f.minimiser()
        self.g, self.g_prev = f.grad(self.x), f.grad(self.x_prev)
        state = self.x, self.x_prev, self.g, self.g_prev
        self.y = f.name_point(igahd.extrapolate(p, k, *state), "y_k")
        self.x_next = f.name_point(igahd.step(p, f.grad, k, *state), "x_{k+1}")
        self.g_y = f.grad(self.y)
        self.t_next = igahd.t(alpha, k + 1)
        self.move = (self.x - self.x_prev).named("x_k − x_{k−1}")
        self.move_next = (self.x_next - self.x).named("x_{k+1} − x_k")

    def gap(self, x: Vector) -> Any:
        return self.f(x) - self.f(self.x_star)

    def v(self) -> Vector:
        return igahd.v(self.p, k, self.x, self.x_prev, self.g_prev, self.x_star).named("v_k")

    def energy(self) -> Any:
        gap = self.gap(self.x)
        return igahd.energy(self.p, k, self.x, self.x_prev, self.g_prev, gap, self.x_star, inner)

    def drop(self) -> Any:
        """E_k − E_{k+1}."""
        gap = self.gap(self.x_next)
        after = igahd.energy(self.p, k + 1, self.x_next, self.x, self.g, gap, self.x_star, inner)
        return self.energy() - after

    def mechanical(self) -> Any:
        """W_k, of Theorem 4.4."""
        return (k - 1) ** 2 * (norm2(self.move) / (2 * s) + self.gap(self.x))

    def form(self) -> Any:
        """B_k."""
        return igahd.quadratic_form(self.p, k, self.g, self.g_y, inner)

    def margin(self) -> Any:
        return igahd.decrease_margin(self.t_next, c)

    def started(self) -> Hypotheses:
        return named("m(t_{k+1}) ≥ 0", self.margin())

    def one_step(self) -> Certificate:
        t = self.t_next
        return le(
            "$(t_k² − t_{k+1}² + t_{k+1})(f(x_k) − min f) + t_{k+1} B_k ≤ E_k − E_{k+1}$",
            igahd.dissipation(self.p, k, self.g, self.g_y, self.gap(self.x), inner),
            self.drop(),
            t * (t - 1) * reinforced_descent(self.f, self.x, self.y, INDEX).as_fact(),
            t * reinforced_descent(self.f, self.x_star, self.y, INDEX).as_fact(),
            given=STEP + INDEX,
        )

    def form_is_nonnegative(self) -> Certificate:
        given = suppose(s > 0) + INDEX + self.started()
        return le("$B_k ≥ 0$", 0, self.form(), given=given, squares=True)

    def dissipates(
        self, name: str, amount: Any, form: Certificate, given: Hypotheses
    ) -> Certificate:
        """``amount`` ≤ E_k − E_{k+1}, from the one-step inequality and a lower bound on B_k."""
        return le(
            name,
            amount,
            self.drop(),
            1 * self.one_step().as_fact(),
            self.t_next * form.as_fact(),
            self.f.convexity(self.x, self.x_star),
            given=STEP + INDEX + given,
        )
