"""The forms of the ODE, and the derivative of its energy."""

import sympy as sp

from ...algorithms.schemes import din_avd
from ..lyapunov import inner, norm2
from .continuous import Motion, Schedule, alpha, beta, epsilon, lam, t, w
from .entries import Checks, Status, entry, function, same, suppose

TIME = suppose(t > 0)


@entry(
    "2-ode",
    "Section 2, DIN-AVD",
    "DIN-AVD is $ẍ + (α/t)ẋ + β(t)∇²f(x)ẋ + b(t)∇f(x) = 0$, and $w = b − β′ − β/t$.",
    Status.PROVED,
    argument="The proofs below differentiate along the field that is integrated, in the unknowns "
    "$x$ and $u = ẋ + β∇f(x)$. Like the paper's, they need $β$ and $w$ to be differentiable.",
)
def ode() -> Checks:
    b = function("b")(t)
    it = Motion(beta, b)
    left = it.d(it.x_dot) + alpha / t * it.x_dot + beta * it.d(it.g) + b * it.g
    yield same("the field that runs solves DIN-AVD", left, 0, TIME)
    yield same("its first part is $ẋ$", it.d(it.x), it.x_dot, TIME)
    yield same("its second part is the derivative of $u$", it.d(it.u), it.u_dot, TIME)
    yield same("the $w$ that runs is the printed one", it.w, b - beta.diff(t) - beta / t, TIME)
    margin = (alpha - 3) * w - t * w.diff(t)
    yield same("so is the margin of C2 and C3", Schedule().margin, margin, TIME)


@entry(
    "2-first-order",
    "Section 2.1, the first-order system",
    "For a constant $β > 0$ and $b = 1$, the ODE is equivalent to $ẋ + β∇f(x) − (1/β − α/t)x + "
    "y/β = 0$, $ẏ − (1/β − α/t + αβ/t²)x + y/β = 0$.",
    Status.PROVED,
    argument="The first equation defines $y$. The second check holds for any acceleration, so it "
    "gives both directions.",
)
def first_order() -> Checks:
    beta = sp.Symbol("β")
    it, given = Motion(beta, sp.S.One), TIME + suppose(beta > 0)
    y = beta * ((1 / beta - alpha / t) * it.x - it.x_dot - beta * it.g)
    rest = y / beta - (1 / beta - alpha / t + alpha * beta / t**2) * it.x
    yield same("a solution of the ODE solves the second equation", it.d(y) + rest, 0, given)
    d, x_ddot = it.unforced()
    left = x_ddot + alpha / t * it.x_dot + beta * d(it.g) + it.g
    yield same("the second equation is $−β$ times the ODE", d(y) + rest, -beta * left, given)


@entry(
    "2.1-kinetic",
    "Theorem 2.1, proof: the derivative of v",
    "$v_λ = λ(x − x*) + t(ẋ + β∇f(x))$ has $v_λ′ = (λ + 1 − α)ẋ − tw∇f(x)$.",
    Status.PROVED,
    uses=(ode,),
)
def velocity() -> Checks:
    it = Motion()
    printed = lam * it.anchor + t * (it.x_dot + beta * it.g)
    yield same("the $v_λ$ that runs is the printed one", it.v(lam), printed, TIME)
    yield same("its derivative", it.d(it.v(lam)), (lam + 1 - alpha) * it.x_dot - t * w * it.g, TIME)


@entry(
    "2.1-derivative",
    "Theorem 2.1, proof: the derivative of the energy",
    "In the derivative of $E_λ = δ(f(x) − min f) + ½‖v_λ‖² + ½c‖x − x*‖²$, the choices $δ = t²w − "
    "(λ + 1 − α)tβ$ and $c = −λ(λ + 1 − α)$ cancel the terms in $⟨∇f(x), ẋ⟩$ and $⟨x − x*, ẋ⟩$. "
    "Then $E_λ′ = δ′(f(x) − min f) − λtw⟨∇f(x), x − x*⟩ − t²βw‖∇f(x)‖² + (λ + 1 − α)t‖ẋ‖²$.",
    Status.PROVED,
    uses=(velocity,),
)
def derivative() -> Checks:
    it, excess = Motion(), lam + 1 - alpha

    def energy(delta: sp.Expr, c: sp.Expr) -> sp.Expr:
        return delta * it.gap + norm2(it.v(lam)) / 2 + c * norm2(it.anchor) / 2

    def rate(delta: sp.Expr) -> sp.Expr:
        return (
            it.d(delta) * it.gap
            - lam * t * w * inner(it.g, it.anchor)
            - t**2 * beta * w * norm2(it.g)
            + excess * t * norm2(it.x_dot)
        )

    any_delta, any_c = function("δ")(t), sp.Symbol("c")
    delta, c = t**2 * w - excess * t * beta, -lam * excess
    cross = inner((any_delta - delta) * it.g + (any_c - c) * it.anchor, it.x_dot)
    yield same(
        "for any $δ$ and $c$, the two cross terms carry their distances from these choices",
        it.d(energy(any_delta, any_c)),
        rate(any_delta) + cross,
        TIME,
    )
    yield same("the energy that runs is the printed $E_λ$", it.energy(lam), energy(delta, c), TIME)
    yield same("its derivative", it.d(it.energy(lam)), rate(delta), TIME)


@entry(
    "2.1-inequality",
    "Theorem 2.1, proof: the energy inequality",
    "Under C1, $E_λ′ + t²βw‖∇f(x)‖² + (λtw − δ′)(f(x) − min f) ≤ (λ + 1 − α)t‖ẋ‖²$. The weight "
    "$λtw − δ′$ is $t((α − 3)w − tw′)$ at $λ = α − 1$, and $t((α − 3)w − tw′ − εb)$ at "
    "$λ = α − 1 − ε$.",
    Status.PROVED,
    uses=(derivative,),
    argument="It holds for $λ = 0$ too, which the case $α = 1$ of the theorem needs.",
)
def inequality() -> Checks:
    it = Motion()
    yield it.inequality(lam, suppose(lam >= 0))

    def weight(lam: sp.Expr) -> sp.Expr:
        return lam * t * w - it.d(din_avd.delta(it.at, lam))

    dissipated = din_avd.dissipation(it.at, lam, it.w_dot, it.x_dot, it.g, it.gap, inner)
    squares = t**2 * beta * w * norm2(it.g) + (alpha - 1 - lam) * t * norm2(it.x_dot)
    name = "the dissipation that runs is the printed one"
    yield same(name, dissipated, weight(lam) * it.gap + squares, TIME)
    printed = t * ((lam - 2) * w - t * it.w_dot) + (lam + 1 - alpha) * it.d(t * beta)
    yield same("$λtw − δ′ = t((λ − 2)w − tw′) + (λ + 1 − α)(β + tβ′)$", weight(lam), printed, TIME)
    yield same("the choice $λ = α − 1$", weight(alpha - 1), t * it.margin, TIME)
    second = t * (it.margin - epsilon * it.at.b)
    yield same("the choice $λ = α − 1 − ε$", weight(alpha - 1 - epsilon), second, TIME)
