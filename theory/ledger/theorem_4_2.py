"""Theorem 4.2: the velocities of IGAHD."""

from fractions import Fraction
from typing import Any

import sympy as sp

from ..lyapunov import Certificate, norm2, square
from . import section_4, theorem_4_1
from .entries import Checks, Computation, Status, entry, le, no_steps, suppose
from .examples import GradientRun, number
from .gradient import STEP, Step, alpha, beta, c, k, reinforced_descent, s
from .lengths import Lengths

INDEX = suppose(alpha >= 3, k >= alpha)
LATE = STEP + INDEX + suppose(c >= 0)


def _slack(k: Any, alpha: Any, values: tuple[Any, Any], moves: tuple[Any, Any]) -> Any:
    """The recursion's left side less its terms in θ, from (θ_k, θ_{k+1}) and (d_k, d_{k+1})."""
    (theta, theta_next), (d, d_next) = values, moves
    left = k**2 * d_next - (k - 1) ** 2 * d + (alpha - 1) * (2 * k - alpha - 1) * d
    return left - ((k - 1) ** 2 * theta - k**2 * theta_next + (2 * k - 1) * theta)


def _formal_slack(it: Step) -> Any:
    moves = norm2(it.move) / (2 * s), norm2(it.move_next) / (2 * s)
    return _slack(k, alpha, (it.gap(it.x), it.gap(it.x_next)), moves)


def _descent(it: Step) -> Certificate:
    return le(
        "$f(x_{k+1}) + ‖x_{k+1} − x_k‖²/(2s) ≤ f(x_k) + ‖y_k − x_k‖²/(2s)$",
        it.f(it.x_next) + norm2(it.move_next) / (2 * s),
        it.f(it.x) + norm2(it.y - it.x) / (2 * s),
        1 * reinforced_descent(it.f, it.x, it.y, INDEX).as_fact(),
        s / 2 * square(it.g - it.g_y),
        given=LATE,
    )


def _recursion_fails_early() -> Checks:
    run = GradientRun(Fraction(1, 10), Fraction(9), Fraction(3, 2), 1, 1)
    index = int((run.alpha + 1) / 2)
    before, x, after = (run.x(index + shift) for shift in (-1, 0, 1))
    values = run.curvature * x**2 / 2, run.curvature * after**2 / 2
    slack = _slack(index, run.alpha, values, ((x - before) ** 2 / 2, (after - x) ** 2 / 2))
    g = abs(run.grad(x)) + abs(run.grad(before))
    excess = slack - run.beta * index * abs(x - before) * g - 2 * (run.beta * index * g) ** 2
    yield Computation(
        f"With {run}, at $k = {index}$, the left side exceeds the right by ${number(excess)}$",
        excess > 0,
    )


@entry(
    "4.2-recursion",
    "Theorem 4.2, proof: the velocity recursion",
    "Let $θ_k = f(x_k) − min f$, $d_k = ‖x_k − x_{k−1}‖²/(2s)$ and $g_k = ‖∇f(x_k)‖ + "
    "‖∇f(x_{k−1})‖$. Then $k²d_{k+1} − (k − 1)²d_k + (α − 1)(2k − α − 1)d_k ≤ (k − 1)²θ_k − "
    "k²θ_{k+1} + (2k − 1)θ_k + (β/√s)k‖x_k − x_{k−1}‖g_k + 2β²k²g_k²$ for $k ≥ 1$, and it is "
    "summed from $k_0 = (α + 1)/2$.",
    Status.CORRECTED,
    uses=(section_4.discretisation, section_4.descent),
    counterexample=_recursion_fails_early,
    correction="It holds for $k ≥ α$: the monotonicity of $∇f$ is used with the factor "
    "$1 − α/k$, which must not be negative. Theorems 4.2 and 4.4 need only large $k$.",
)
def recursion() -> Checks:
    it, lengths = Step(), Lengths()
    descent = _descent(it)
    yield descent
    momentum, damping = 1 - alpha / k, beta * sp.sqrt(s)
    move, g = lengths.of(it.move), lengths.of(it.g) + lengths.of(it.g_prev)
    extrapolation = le(
        "$‖y_k − x_k‖² ≤ α_k²‖x_k − x_{k−1}‖² + 2β√s‖x_k − x_{k−1}‖g_k/k + 4β²sg_k²$",
        norm2(it.y - it.x),
        momentum**2 * norm2(it.move) + 2 * damping / k * move * g + 4 * damping**2 * g**2,
        2 * momentum * damping * it.f.monotonicity(it.x, it.x_prev),
        2 * momentum * damping / k * lengths.cauchy_schwarz(it.move, it.g_prev, -1),
        2 * damping**2 * (1 - 1 / k) * lengths.cauchy_schwarz(it.g, it.g_prev, -1),
        damping**2 * lengths.squared(it.g),
        damping**2 * (1 - 1 / k) ** 2 * lengths.squared(it.g_prev),
        2 * damping / k * lengths.product(it.move, it.g),
        2 * damping * alpha / k**2 * lengths.product(it.move, it.g_prev),
        given=LATE,
    )
    yield extrapolation
    yield le(
        "the recursion",
        _formal_slack(it),
        c * k * move * g + 2 * beta**2 * k**2 * g**2,
        k**2 * descent.as_fact(),
        k**2 / (2 * s) * extrapolation.as_fact(),
        given=LATE,
    )


@entry(
    "4.2(i)",
    "Theorem 4.2 (i)",
    "For $α > 3$, $0 < β < 2√s$ and $sL ≤ 1$, IGAHD has $sup k‖x_k − x_{k−1}‖ < ∞$.",
    Status.PROVED,
    uses=(recursion, theorem_4_1.values_are_summable, theorem_4_1.gradients_are_summable),
    argument="Let $W_k = (k − 1)²(d_k + θ_k)$ and $e_k = 2kθ_k + 3β²k²(‖∇f(x_k)‖² + "
    "‖∇f(x_{k−1})‖²)$. By Theorem 4.1, $Σ e_k < ∞$, so $W_k$ is bounded. A square takes the place "
    "of the paper's appeal to Grönwall's lemma.",
)
def velocities_are_bounded() -> Checks:
    it, given = Step(), LATE + suppose(k >= alpha + 1)
    momentum, damping = 1 - alpha / k, beta * sp.sqrt(s)
    d, d_next = norm2(it.move) / (2 * s), norm2(it.move_next) / (2 * s)
    W, W_next = it.mechanical(), k**2 * (d_next + it.gap(it.x_next))
    error = 2 * k * it.gap(it.x) + 3 * beta**2 * k**2 * (norm2(it.g) + norm2(it.g_prev))
    yield le(
        "$W_{k+1} + kd_k ≤ W_k + e_k$",
        W_next + k * d,
        W + error,
        k**2 * _descent(it).as_fact(),
        k**2 * momentum * c * it.f.monotonicity(it.x, it.x_prev),
        1 * it.f.convexity(it.x, it.x_star),
        k / (2 * s) * square(it.move + momentum * damping * it.g_prev),
        k**2 * beta**2 / 2 * square(it.g + (1 - 1 / k) * it.g_prev),
        square(it.move),
        square(it.g),
        square(it.g_prev),
        given=given,
    )
    name = "$(k − 1)²‖x_k − x_{k−1}‖² ≤ 2sW_k$"
    bound = (k - 1) ** 2 * norm2(it.move)
    yield le(name, bound, 2 * s * W, it.f.convexity(it.x, it.x_star), given=STEP)


velocities_are_summable = entry(
    "4.2(ii)",
    "Theorem 4.2 (ii)",
    "Under the same hypotheses, $Σ k‖x_k − x_{k−1}‖² < ∞$.",
    Status.PROVED,
    uses=(velocities_are_bounded,),
    argument="Sum $W_{k+1} + kd_k ≤ W_k + e_k$.",
)(no_steps)
