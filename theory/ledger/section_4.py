"""IGAHD as a discretisation, and the descent lemma on which its analysis rests."""

import sympy as sp

from ...algorithms.schemes import igahd
from ..lyapunov import ConvexFunction, norm2, vectors
from .entries import Checks, Status, entry, le, same, suppose
from .gradient import L, Step, alpha, k, reinforced_descent, s


@entry(
    "4-discretisation",
    "Section 4, IGAHD",
    "IGAHD is the scheme $(x_{k+1} − 2x_k + x_{k−1})/s + α(x_k − x_{k−1})/(ks) + "
    "β(∇f(x_k) − ∇f(x_{k−1}))/√s + β∇f(x_{k−1})/(k√s) + ∇f(y_k) = 0$, and "
    "$t_{k+1} = k/(α − 1)$ satisfies $t_k = 1 + t_{k+1}(1 − α/k)$.",
    Status.PROVED,
)
def discretisation() -> Checks:
    given = suppose(s > 0, k >= 1, alpha > 1)
    # The step function takes a shorter path at β = 0.
    for beta, name in ((sp.Symbol("β"), "for any $β$"), (0, "at $β = 0$")):
        it = Step(beta)
        scheme = (
            (it.move_next - it.move) / s
            + alpha / (k * s) * it.move
            + beta / sp.sqrt(s) * (it.g - it.g_prev)
            + beta / (k * sp.sqrt(s)) * it.g_prev
            + it.g_y
        )
        yield same(f"the step solves the scheme, {name}", scheme, 0, given)
    t_next = igahd.t(alpha, k + 1)
    yield same("$t_{k+1} = k/(α − 1)$", t_next, k / (alpha - 1), given)
    yield same("$t_k = 1 + t_{k+1} α_k$", igahd.t(alpha, k), 1 + t_next * (1 - alpha / k), given)


@entry(
    "4-descent",
    "Section 4, reinforced descent lemma",
    "If $f$ is convex with an $L$-Lipschitz gradient and $sL ≤ 1$, then $f(y − s∇f(y)) ≤ f(x) + "
    "⟨∇f(y), y − x⟩ − s‖∇f(y)‖²/2 − s‖∇f(x) − ∇f(y)‖²/2$ for all $x$ and $y$.",
    Status.PROVED,
    argument="The first checks derive interpolation, cocoercivity and monotonicity, which later "
    "certificates use as facts, from convexity and the descent lemma alone.",
)
def descent() -> Checks:
    f = ConvexFunction(L=L)
    x, y = vectors("x y")
    z = f.name_point(x - (f.grad(x) - f.grad(y)) / L, "z")
    given = suppose(L > 0)
    yield le(
        "interpolation, with $z = x − (∇f(x) − ∇f(y))/L$",
        0,
        f.interpolation(x, y).value,
        f.convexity(z, y),
        f.descent(z, x),
        given=given,
    )
    both = f.interpolation(x, y), f.interpolation(y, x)
    yield le("cocoercivity", 0, f.cocoercivity(x, y).value, *both, given=given)
    both = f.convexity(x, y), f.convexity(y, x)
    yield le("monotonicity", 0, f.monotonicity(x, y).value, *both, given=given)
    yield le(
        "$‖∇f(x) − ∇f(y)‖² ≤ L²‖x − y‖²$",
        norm2(f.grad(x) - f.grad(y)),
        L**2 * norm2(x - y),
        2 * L * f.cocoercivity(x, y),
        given=given,
        squares=True,
    )
    yield reinforced_descent(f, x, y)
