"""Theorem 4.3: the iterates of IGAHD converge."""

from typing import Any

import sympy as sp

from ...algorithms.schemes import igahd
from ..lyapunov import Certificate, Vector, inner, norm2, square
from . import appendix, section_4, theorem_4_1, theorem_4_2
from .entries import MONOTONE_LIMIT, SEMICONTINUITY, Checks, Status, entry, le, same, suppose
from .gradient import STEP, Step, alpha, beta, c, k, s

GIVEN = STEP + suppose(k >= 1)
momentum, damping = 1 - alpha / k, beta * sp.sqrt(s)


def _h(it: Step, x: Vector) -> Any:
    return norm2(x - it.x_star) / 2


def _theta(it: Step, x: Vector, x_prev: Vector) -> Any:
    return _h(it, x) - _h(it, x_prev) + damping * inner(x_prev - it.x_star, it.f.grad(x_prev))


def _anchor_inequality(it: Step) -> Certificate:
    h_prev, h, h_next = (_h(it, x) for x in (it.x_prev, it.x, it.x_next))
    correction = damping * (it.g - it.g_prev) + damping / k * it.g_prev
    return le(
        "the second-order inequality for $h_k$",
        h_next - h - momentum * (h - h_prev),
        -norm2(it.move_next) / 2
        + momentum * (norm2(it.move) / 2 + inner(it.move, it.move_next))
        - inner(it.x_next - it.x_star, correction),
        s * it.f.cocoercivity(it.y, it.x_star),
        square(it.g_y),
        given=GIVEN,
    )


@entry(
    "4.3-anchor",
    "Theorem 4.3, proof: the anchor inequalities",
    "$h_k = ½‖x_k − x*‖²$ has $h_{k+1} − h_k − α_k(h_k − h_{k−1}) ≤ −½‖x_{k+1} − x_k‖² + "
    "α_k(½‖x_k − x_{k−1}‖² + ⟨x_k − x_{k−1}, x_{k+1} − x_k⟩) − β√s⟨x_{k+1} − x*, ∇f(x_k) − "
    "(1 − 1/k)∇f(x_{k−1})⟩$.",
    Status.PROVED,
    uses=(section_4.discretisation, section_4.descent),
)
def anchor() -> Checks:
    it = Step()
    ahead = it.x_next - it.x_star
    three_point = norm2(it.move_next) / 2 - inner(ahead, it.move_next)
    name = "$h_k − h_{k+1} = ½‖x_{k+1} − x_k‖² + ⟨x_{k+1} − x*, x_k − x_{k+1}⟩$"
    yield same(name, _h(it, it.x) - _h(it, it.x_next), three_point, GIVEN)
    facts = it.f.cocoercivity(it.y, it.x_star), square(it.g_y)
    yield le("$0 ≤ ⟨∇f(y_k), x_{k+1} − x*⟩$", 0, inner(it.g_y, ahead), *facts, given=GIVEN)
    yield _anchor_inequality(it)


@entry(
    "4.3-bounded",
    "Theorem 4.3, proof: the iterates are bounded",
    "For $α > 3$, $0 < β < 2√s$ and $sL ≤ 1$, the iterates of IGAHD are bounded.",
    Status.PROVED,
    uses=(theorem_4_2.velocities_are_bounded,),
    argument="$‖v_k‖² ≤ 2sE_k$, and Theorems 4.2 (i) and 4.1 (iii) bound the other two terms.",
)
def bounded() -> Checks:
    it, t = Step(), igahd.t(alpha, k)
    yield le(
        "$‖x_{k−1} − x*‖² ≤ 3(‖v_k‖² + t_k²‖x_k − x_{k−1}‖² + t_k²β²s‖∇f(x_{k−1})‖²)$",
        norm2(it.x_prev - it.x_star),
        3 * (norm2(it.v()) + t**2 * norm2(it.move) + (t * damping) ** 2 * norm2(it.g_prev)),
        1 * square((it.v() + t * it.move).named("v_k + t_k(x_k − x_{k−1})")),
        1 * square((it.v() + t * damping * it.g_prev).named("v_k + t_k β√s∇f(x_{k−1})")),
        t**2 * square(it.move - damping * it.g_prev),
        given=suppose(s > 0, alpha > 3),
    )


@entry(
    "4.3-recursion",
    "Theorem 4.3, proof: the recursion",
    "$θ_k = h_k − h_{k−1} + β√s⟨x_{k−1} − x*, ∇f(x_{k−1})⟩$ has $θ_{k+1} − α_k θ_k ≤ e_k$ for "
    "some $e_k ≥ 0$ with $Σ ke_k < ∞$.",
    Status.PROVED,
    uses=(anchor, bounded, theorem_4_2.velocities_are_summable),
    argument="Take $e_k = 3‖x_k − x_{k−1}‖²/2 + ‖x_{k+1} − x_k‖² + β²s(½‖∇f(x_k)‖² + "
    "(k + 1)‖∇f(x_{k−1})‖²) + (h_{k+1} + α²h_{k−1})/k³$ for $k ≥ α$. Theorems 4.2 (ii) and "
    "4.1 (iii), and the bound on $h_k$, give $Σ ke_k < ∞$.",
)
def recursion() -> Checks:
    it = Step()
    move, move_next = it.move, it.move_next
    pull, pull_prev = damping * it.g, damping * it.g_prev
    error = (
        3 * norm2(move) / 2
        + norm2(move_next)
        + norm2(pull) / 2
        + (k + 1) * norm2(pull_prev)
        + (_h(it, it.x_next) + alpha**2 * _h(it, it.x_prev)) / k**3
    )
    squares = {
        "x_{k+1} − 2x_k + x_{k−1}": (momentum, move_next - move),
        "x_{k+1} − x_k + β√s∇f(x_k)": (1, move_next + pull),
        "x_{k+1} − x_k − β√s∇f(x_{k−1})": (1, move_next - pull_prev),
        "x_k − x_{k−1} − β√s∇f(x_{k−1})": (1, move - pull_prev),
        "(x_{k+1} − x*)/k² + β√s∇f(x_{k−1})": (k, (it.x_next - it.x_star) / k**2 + pull_prev),
        "α(x_{k−1} − x*)/k² − β√s∇f(x_{k−1})": (
            k,
            alpha * (it.x_prev - it.x_star) / k**2 - pull_prev,
        ),
    }
    yield le(
        "$θ_{k+1} − α_k θ_k ≤ e_k$",
        _theta(it, it.x_next, it.x) - momentum * _theta(it, it.x, it.x_prev),
        error,
        1 * _anchor_inequality(it).as_fact(),
        *(weight * sp.S.Half * square(u.named(name)) for name, (weight, u) in squares.items()),
        alpha / k * square(move),
        alpha / (2 * k) * square(move_next),
        given=STEP + suppose(alpha > 3, k >= alpha),
    )


@entry(
    "4.3-convergence",
    "Theorem 4.3, convergence",
    "For $α > 3$, $0 < β < 2√s$ and $sL ≤ 1$, the iterates of IGAHD converge weakly to a "
    "minimiser.",
    Status.CITED,
    uses=(recursion, theorem_4_1.rate, appendix.opial, appendix.summable_recursion),
    cites=(MONOTONE_LIMIT, SEMICONTINUITY),
    argument="For $k ≥ α$, $α_k ≥ 0$, so the positive part of $θ_k$ obeys the same recursion, and "
    "is summable by Lemma A.3. So $h_k ≥ 0$ rises by a finite amount in all, and converges. Since "
    "$f(x_k) → min f$, every weak cluster point is a minimiser. Opial's lemma applies.",
)
def convergence() -> Checks:
    it = Step()
    yield le(
        "$h_k − h_{k−1} ≤ θ_k$",
        _h(it, it.x) - _h(it, it.x_prev),
        _theta(it, it.x, it.x_prev),
        it.f.monotonicity(it.x_prev, it.x_star),
        given=STEP + suppose(c >= 0),
    )
