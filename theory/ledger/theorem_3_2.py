"""Theorem 3.2: the iterates of IPAHD converge."""

from collections.abc import Callable
from fractions import Fraction

import sympy as sp

from ...algorithms.schemes import ipahd
from ..lyapunov import inner, norm2, square
from . import appendix, theorem_3_1
from .entries import (
    MONOTONE_LIMIT,
    SEMICONTINUITY,
    Checks,
    Computation,
    Status,
    entry,
    function,
    le,
    lt,
    named,
    same,
    suppose,
)
from .examples import UNDAMPED, ipahd_iterates, number
from .proximal import LAMBDA, SMALL_EPSILON, STANDING, B, Step, alpha, b, beta, epsilon, h, k, lam

LARGEST, SECOND = alpha - 1, alpha - 1 - epsilon


def _first_B_is_not_positive() -> Checks:
    first = ipahd.B(ipahd.Parameters(alpha, beta, function("b_"), h), sp.S.Zero)
    name = "$B_0 = −β_1 ≤ 0$ for every schedule, so none meets G1+ at $k = 0$"
    yield le(name, first, 0, given=suppose(beta(1) >= 0))


@entry(
    "3.2-start",
    "Theorem 3.2, the first index",
    "The hypotheses are asked for all $k ≥ 0$: $B_k$ has a positive lower bound (G1+), and "
    "$δ_{k+1} − δ_k − hλB_k ≤ −εhB_k$ (G2+).",
    Status.CORRECTED,
    counterexample=_first_B_is_not_positive,
    correction="Ask them for all $k ≥ k_0$, with some $k_0 ≥ 1$.",
    argument="They can then be met: the checks are for $α = 5$, $β_k = 0$, $b_k = h = ε = 1$.",
)
def first_index() -> Checks:
    p, given = UNDAMPED, suppose(k >= 2)
    yield le("G1+", 1, ipahd.B(p, k), given=given)
    yield le("G2+", ipahd.B(p, k), ipahd.growth_margin(p, p.alpha - 1, k), given=given)


def _p(it: Step) -> sp.Expr:
    u, u_prev = norm2(it.anchor), norm2(it.x_prev - it.x_star)
    return (alpha - 1) * u + k * (u - u_prev) + 2 * k * h * beta(k) * inner(it.g, it.anchor)


def _extra_weight(k: sp.Expr) -> sp.Expr:
    """(δ_k at λ = α − 1 − ε, less δ_k at λ = α − 1), over ε."""
    return h * (B(k) + (k + 1) * beta(k + 1))


@entry(
    "3.2-difference",
    "Theorem 3.2, proof: the difference of energies",
    "$(E_k(α − 1 − ε) − E_k(α − 1))/ε = h(B_k + (k + 1)β_{k+1})(f(x_k) − min f) − ½p_k − "
    "½k‖x_k − x_{k−1}‖²$. Here $p_k = (α − 1)u_k + k(u_k − u_{k−1}) + 2kw_k$, with "
    "$u_k = ‖x_k − x*‖²$ and $w_k = hβ_k⟨∇f(x_k), x_k − x*⟩$.",
    Status.PROVED,
    uses=(theorem_3_1.inequality,),
)
def difference() -> Checks:
    it = Step()
    printed = _extra_weight(k) * it.gap - _p(it) / 2 - k * norm2(it.move) / 2
    change = it.energy(SECOND) - it.energy(LARGEST)
    yield same("the difference", change, epsilon * printed, STANDING)


def _constant_is_missing() -> Checks:
    p, index = UNDAMPED, 3
    value = ipahd_iterates(p, 10, 10, index)[index] ** 2 / 2
    bound = 1 / (p.h * (index + 1) * ipahd.B(p, Fraction(index)))
    yield Computation(
        f"With $f(x) = x²/2$, $α = {p.alpha}$, $β_k = 0$, $b_k = h = 1$ and $x_0 = x_1 = 10$: "
        f"$f(x_{index}) = {number(value)}$ and the bound is ${number(bound)}$",
        value > bound,
    )


@entry(
    "3.2-constant",
    "Theorem 3.2, proof: the bound on the values",
    "$f(x_k) − min f ≤ 1/(h(k + 1)B_k)$.",
    Status.CORRECTED,
    uses=(theorem_3_1.bound,),
    counterexample=_constant_is_missing,
    correction="The numerator is $E_{k_0}(α − 1)$. The proof needs only that it is a constant.",
)
def constant() -> Checks:
    delta = ipahd.delta(Step().p, LARGEST, k)
    yield same("$δ_k = h(k + 1)B_k$ at $λ = α − 1$", delta, h * (k + 1) * B(k), STANDING)


def _second_energy_is_not_covered() -> Checks:
    n, gamma = sp.symbols("n γ")

    def schedule(k_beta: Callable[[sp.Expr], sp.Expr]) -> ipahd.Parameters:
        return ipahd.Parameters(
            sp.Integer(5), lambda i: k_beta(i) / i, lambda i: 1 + (k_beta(i + 1) - k_beta(i)) / i, 1
        )

    anywhere = schedule(function("P_"))
    yield le(
        "Take $α = 5$, $h = 1$, $kβ_k = 8^j$ for $4^j ≤ k < 4^{j+1}$, and the $b_k ≥ 1$ that gives "
        "$B_k = k$. Then G1+ and G3 hold, and so does G2+ at $λ = α − 1$, for $k ≥ 2$",
        ipahd.B(anywhere, k),
        ipahd.growth_margin(anywhere, 4, k),
        given=suppose(k >= 2),
    )
    # With n = 2^j, kβ_k jumps from n³/8 to n³ at k = n².
    at_a_jump = schedule(lambda i: n**3 if i == n**2 else n**3 / 8)
    yield lt(
        "But at any $λ = α − 1 − γ < α − 1$, G2 fails at $k = 4^j − 2$ for all large $j$",
        ipahd.growth_margin(at_a_jump, 4 - gamma, n**2 - 2),
        0,
        suppose(n >= 2, gamma > 0, gamma * n >= 3),
    )


@entry(
    "3.2-second-energy",
    "Theorem 3.2, proof: the second energy",
    "By the proof of Theorem 3.1, $E_k(α − 1 − ε)$ converges, and $k‖x_k − x_{k−1}‖² → 0$.",
    Status.GAP,
    uses=(theorem_3_1.inequality,),
    obstacle=_second_energy_is_not_covered,
    correction="The hypotheses of Theorem 3.2 are enough all the same. Give the energy at "
    "$λ = α − 1 − ε$ the weight $δ_k$ of $λ = α − 1$, and call it $Ẽ_k$. Under G2+ at any one $λ$, "
    "and G3 ($β_{k+1}/B_k → 0$), $Ẽ_k ≥ 0$ decreases for large $k$, and $Σ k‖x_{k+1} − x_k‖² < ∞$.",
    argument="G2+ at one $λ$ gives it at $α − 1$, and for every smaller $ε$. G3 gives the last "
    "hypothesis of the decrease for large $k$. Sum.",
)
def second_energy() -> Checks:
    it = Step()
    yield le(
        "the margin of G2 is largest at $λ = α − 1$",
        ipahd.growth_margin(it.p, lam, k),
        ipahd.growth_margin(it.p, LARGEST, k),
        given=STANDING + LAMBDA + named("b_{k+1} ≥ 0", b(k + 1)),
    )
    removed, removed_next = epsilon * _extra_weight(k), epsilon * _extra_weight(k + 1)
    yield le(
        "$0 ≤ Ẽ_k$",
        0,
        it.energy(SECOND) - removed * it.gap,
        it.f.convexity(it.x, it.x_star),
        square(it.v(SECOND)),
        square(it.anchor),
        given=it.g1() + SMALL_EPSILON,
    )
    pull = it.move_next + _extra_weight(k) / (k + 1) * it.g_next
    late = h * (k + 1) * B(k) - removed
    yield le(
        "$½εk‖x_{k+1} − x_k‖² ≤ Ẽ_k − Ẽ_{k+1}$",
        epsilon * k * norm2(it.move_next) / 2,
        it.drop(SECOND) - removed * it.gap + removed_next * it.gap_next,
        h * (k + 1) * B(k) * it.f.convexity(it.x, it.x_next),
        h * SECOND * B(k) * it.f.convexity(it.x_star, it.x_next),
        it.f.convexity(it.x_next, it.x_star),
        epsilon
        * (k + 1)
        / 2
        * square(pull.named("x_{k+1} − x_k + h(B_k/(k + 1) + β_{k+1})∇f(x_{k+1})")),
        square(it.move_next),
        square(it.g_next),
        given=it.g1()
        + SMALL_EPSILON
        + it.g2_plus(LARGEST)
        + named("1/(k + 1) + β_{k+1}/B_k ≤ 1/ε", late),
    )


@entry(
    "3.2-pq",
    "Theorem 3.2, proof: p and q",
    "With $S_k = w_0 + … + w_k$ and $q_k = (α − 1)(u_k + 2S_k)$, "
    "$p_k = q_k + k(q_k − q_{k−1})/(α − 1) − 2(α − 1)S_k$.",
    Status.PROVED,
)
def p_and_q() -> Checks:
    it, before = Step(), sp.Symbol("S_{k−1}")
    total = before + h * beta(k) * inner(it.g, it.anchor)
    q = (alpha - 1) * (norm2(it.anchor) + 2 * total)
    q_prev = (alpha - 1) * (norm2(it.x_prev - it.x_star) + 2 * before)
    right = q + k * (q - q_prev) / (alpha - 1) - 2 * (alpha - 1) * total
    yield same("the relation", _p(it), right, STANDING)


@entry(
    "3.2-series",
    "Theorem 3.2, proof: the series",
    "$Σ hB_k⟨∇f(x_{k+1}), x_{k+1} − x*⟩ < ∞$, and the series $Σ v_k$ converges.",
    Status.CORRECTED,
    uses=(theorem_3_1.bound,),
    misprint=True,
    correction="The series is $Σ w_k$. It is dominated by the first one because G3 gives "
    "$β_{k+1} ≤ B_k$ for large $k$, a step that the paper leaves out.",
    argument="Sum the first check, and compare.",
)
def series() -> Checks:
    it = Step()
    slope, given = inner(it.g_next, it.anchor_next), it.g1() + SMALL_EPSILON
    yield le(
        "$εhB_k⟨∇f(x_{k+1}), x_{k+1} − x*⟩ ≤ E_k(α − 1) − E_{k+1}(α − 1)$",
        epsilon * h * B(k) * slope,
        it.drop(LARGEST),
        it.f.convexity(it.x, it.x_next),
        SECOND * h * B(k) * it.f.convexity(it.x_star, it.x_next),
        it.f.convexity(it.x_next, it.x_star),
        square(it.g_next),
        given=given + it.g2_plus(LARGEST),
    )
    w_next, monotone = h * beta(k + 1) * slope, it.f.monotonicity(it.x_next, it.x_star)
    yield le("$0 ≤ w_{k+1}$", 0, w_next, monotone, given=given)
    name, late = "$w_{k+1} ≤ hB_k⟨∇f(x_{k+1}), x_{k+1} − x*⟩$", suppose(beta(k + 1) <= B(k))
    yield le(name, w_next, h * B(k) * slope, monotone, given=given + late)


@entry(
    "3.2-convergence",
    "Theorem 3.2, convergence",
    "Under G1+, G2+ and G3, the iterates of IPAHD converge weakly to a minimiser.",
    Status.CORRECTED,
    inherits=(first_index,),
    uses=(
        *(difference, constant, second_energy, p_and_q, series),
        *(appendix.opial, appendix.averaged_limit),
    ),
    cites=(MONOTONE_LIMIT, SEMICONTINUITY),
    correction="It holds, with G1+ and G2+ from some $k_0 ≥ 1$ on.",
    argument="$Ẽ_k$ and $E_k(α − 1)$ converge and $k‖x_k − x_{k−1}‖² → 0$, so $p_k$ converges. So "
    "does $S_k$, hence $q_k$ by Lemma A.2, hence $u_k$. By G1+, $δ_k → ∞$, so $f(x_k) → min f$ and "
    "every weak cluster point is a minimiser. Opial's lemma applies.",
)
def convergence() -> Checks:
    it = Step()
    change = it.energy(SECOND) - epsilon * _extra_weight(k) * it.gap - it.energy(LARGEST)
    name = "$Ẽ_k − E_k(α − 1) = −½ε(p_k + k‖x_k − x_{k−1}‖²)$"
    yield same(name, change, -epsilon * (_p(it) + k * norm2(it.move)) / 2, STANDING)
