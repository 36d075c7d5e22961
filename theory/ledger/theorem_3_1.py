"""IPAHD as a discretisation, and Theorem 3.1: its energy and its rates."""

from fractions import Fraction
from operator import mul

import sympy as sp

from ...algorithms.schemes import ipahd
from ..lyapunov import inner, norm2, square
from .entries import Checks, Computation, Status, entry, function, le, lt, same, suppose
from .examples import UNDAMPED, ipahd_iterates, number
from .proximal import LAMBDA, STANDING, B, Step, alpha, beta, h, k, lam

gamma = alpha - lam - 1
SUM = "Sum from the first index on: $E_k(λ) ≥ 0$."


@entry(
    "3-discretisation",
    "Section 3, IPAHD",
    "IPAHD is the implicit scheme $(x_{k+1} − 2x_k + x_{k−1})/h² + α(x_{k+1} − x_k)/(kh²) + "
    "β_k(∇f(x_{k+1}) − ∇f(x_k))/h + b_k∇f(x_{k+1}) = 0$.",
    Status.PROVED,
    argument="$p = prox_{λf}(y)$ means $p + λ∇f(p) = y$. G1 makes the step $λ_k$ positive.",
)
def discretisation() -> Checks:
    b = function("b_")
    # The step function takes a shorter path at β_k = 0.
    for damping, name in ((beta, "for any $β_k$"), (lambda k: 0, "at $β_k = 0$")):
        it = Step(damping, b)
        scheme = (
            (it.move_next - it.move) / h**2
            + alpha / (k * h**2) * it.move_next
            + damping(k) / h * (it.g_next - it.g)
            + b(k) * it.g_next
        )
        yield same(f"the step solves the scheme, {name}", scheme, 0, STANDING)
    it = Step()
    yield lt("$λ_k > 0$", 0, ipahd.prox_step(it.p, k), it.g1())


@entry(
    "3.1-kinetic",
    "Theorem 3.1, proof: the increment of v",
    "With $γ = α − λ − 1$ and $B_k = k(hb_k + β_k − β_{k+1}) − β_{k+1}$, $v_k = λ(x_k − x*) + "
    "k(x_k − x_{k−1} + β_k h∇f(x_k))$ has $v_{k+1} − v_k = −γ(x_{k+1} − x_k) − hB_k∇f(x_{k+1})$.",
    Status.PROVED,
    uses=(discretisation,),
)
def increment() -> Checks:
    it, b = Step(), function("b_")
    printed = k * (h * b(k) + beta(k) - beta(k + 1)) - beta(k + 1)
    runs = ipahd.B(ipahd.Parameters(alpha, beta, b, h), k)
    yield same("the $B_k$ that runs is the printed one", runs, printed)
    v = lam * it.anchor + k * (it.move + beta(k) * h * it.g)
    yield same("so is $v_k$", it.v(lam), v, STANDING)
    change = -gamma * it.move_next - h * B(k) * it.g_next
    yield same("the increment", it.v_next(lam) - it.v(lam), change, STANDING)


def _delta(k: sp.Expr) -> sp.Expr:
    return h * ((k + 1 + gamma) * B(k) + gamma * (k + 1) * beta(k + 1))


def _margin() -> sp.Expr:
    return _delta(k) - _delta(k + 1) + h * lam * B(k)


def _gradient_weight() -> sp.Expr:
    return h**2 * (B(k) / 2 + (k + 1) * beta(k + 1)) * B(k)


@entry(
    "3.1-inequality",
    "Theorem 3.1, proof: the energy inequality",
    "Let $E_k(λ) = δ_k(f(x_k) − min f) + ½‖v_k‖² + ½λγ‖x_k − x*‖²$ and $δ_k = h((k + 1 + γ)B_k + "
    "γ(k + 1)β_{k+1})$. If $0 < λ ≤ α − 1$ and $B_k > 0$ (G1), then $δ_k > 0$ and $E_k(λ) − "
    "E_{k+1}(λ) ≥ (δ_k − δ_{k+1} + hλB_k)(f(x_{k+1}) − min f) + h²(B_k/2 + (k + 1)β_{k+1})B_k"
    "‖∇f(x_{k+1})‖² + ½γ(2k + α + 1)‖x_{k+1} − x_k‖²$.",
    Status.PROVED,
    uses=(increment,),
)
def inequality() -> Checks:
    it = Step()
    printed = _delta(k) * it.gap + norm2(it.v(lam)) / 2 + lam * gamma * norm2(it.anchor) / 2
    yield same("the energy that runs is the printed one", it.energy(lam), printed, STANDING)
    gradient = _gradient_weight() * norm2(it.g_next)
    velocity = gamma * (2 * k + alpha + 1) / 2 * norm2(it.move_next)
    printed = _margin() * it.gap_next + gradient + velocity
    yield same("so is the dissipation", it.dissipation(lam), printed, STANDING)
    yield same(
        "$Δ_k = ½‖v_{k+1}‖² − ½‖v_k‖²$ is as printed",
        (norm2(it.v_next(lam)) - norm2(it.v(lam))) / 2,
        -lam * gamma * inner(it.anchor_next, it.move_next)
        - gamma * (k + 1 + gamma / 2) * norm2(it.move_next)
        - inner(it.g_next, _delta(k) * it.move_next + h * lam * B(k) * it.anchor_next)
        - gradient,
        STANDING,
    )
    yield lt("$δ_k > 0$", 0, ipahd.delta(it.p, lam, k), it.g1() + LAMBDA)
    yield it.inequality()


def _bound_fails_from_zero() -> Checks:
    p, largest = UNDAMPED, UNDAMPED.alpha - 1
    x0, x1 = ipahd_iterates(p, 0, 1, 1)
    # x_{−1} has the factor k = 0, so any value will do.
    start = ipahd.energy(p, largest, Fraction(0), x0, x0, x0, x0**2 / 2, 0, mul)
    yield Computation(
        f"With $f(x) = x²/2$, $α = {p.alpha}$, $λ = {largest}$, $β_k = 0$, $b_k = h = 1$, "
        f"$x_0 = {x0}$ and $x_1 = {x1}$: $E_0 = {number(start)}$ and "
        f"$f(x_1) = {number(x1**2 / 2)}$",
        x1**2 / 2 > start / ipahd.delta(p, largest, Fraction(1)),
    )
    given = suppose(k >= 1)
    yield lt("This schedule meets G1 for $k ≥ 1$", 0, ipahd.B(p, k), given)
    yield le("It meets G2 as well", 0, ipahd.growth_margin(p, largest, k), given=given)


@entry(
    "3.1-start",
    "Theorem 3.1, proof: the bound from k = 0",
    "Under G1 and $δ_{k+1} − δ_k − hλB_k ≤ 0$ (G2), $f(x_k) − min f ≤ E_0(λ)/δ_k$ for all $k ≥ 0$.",
    Status.CORRECTED,
    uses=(inequality,),
    counterexample=_bound_fails_from_zero,
    correction="The scheme does not make $x_1$. If G1 and G2 hold from some $k_0 ≥ 1$ on, then "
    "$f(x_k) − min f ≤ E_{k_0}(λ)/δ_k$ for $k ≥ k_0$.",
)
def bound() -> Checks:
    it = Step()
    yield it.dissipates("$E_{k+1}(λ) ≤ E_k(λ)$", 0, it.g2(lam))
    yield le(
        "$δ_k(f(x_k) − min f) ≤ E_k(λ)$",
        _delta(k) * it.gap,
        it.energy(lam),
        square(it.v(lam)),
        square(it.anchor),
        given=STANDING + LAMBDA,
    )


@entry(
    "3.1(i)",
    "Theorem 3.1 (i)",
    "Let $α > 1$ and $0 < λ ≤ α − 1$. Under G1 and G2, IPAHD has $0 ≤ f(x_k) − min f = O(1/δ_k)$.",
    Status.PROVED,
    uses=(bound,),
)
def rate() -> Checks:
    it = Step()
    yield le("$0 ≤ f(x_k) − min f$", 0, it.gap, it.f.convexity(it.x, it.x_star))


@entry(
    "3.1(ii)",
    "Theorem 3.1 (ii)",
    "Under G1 and G2, $Σ (δ_k − δ_{k+1} + hλB_k)(f(x_{k+1}) − min f) < ∞$.",
    Status.PROVED,
    uses=(bound,),
    argument=SUM,
)
def values() -> Checks:
    it = Step()
    yield it.dissipates("its term is at most $E_k(λ) − E_{k+1}(λ)$", _margin() * it.gap_next)


@entry(
    "3.1(iii)",
    "Theorem 3.1 (iii)",
    "Under G1 and G2, $Σ h²(B_k/2 + (k + 1)β_{k+1})B_k‖∇f(x_{k+1})‖² < ∞$.",
    Status.PROVED,
    uses=(bound,),
    argument=SUM,
)
def gradients() -> Checks:
    it, name = Step(), "its term is at most $E_k(λ) − E_{k+1}(λ)$"
    yield it.dissipates(name, _gradient_weight() * norm2(it.g_next), it.g2(lam))


def _velocity_weight_vanishes() -> Checks:
    name = "At $λ = α − 1$, which the theorem allows, the weight of $‖x_{k+1} − x_k‖²$ is 0"
    yield same(name, ipahd.velocity_weight(Step().p, alpha - 1, k), 0)


@entry(
    "3.1(iv)",
    "Theorem 3.1 (iv)",
    "Under G1 and G2, $Σ k‖x_{k+1} − x_k‖² < ∞$.",
    Status.GAP,
    uses=(bound,),
    obstacle=_velocity_weight_vanishes,
    correction="It holds if $λ < α − 1$, so that $γ > 0$.",
    argument=f"{SUM} For $λ = α − 1$ it holds under the hypotheses of Theorem 3.2.",
)
def velocities() -> Checks:
    it, name = Step(), "$γk‖x_{k+1} − x_k‖² ≤ E_k(λ) − E_{k+1}(λ)$"
    yield it.dissipates(name, gamma * k * norm2(it.move_next), it.g2(lam))
