"""Theorem 2.1: the rates of DIN-AVD."""

import sympy as sp

from ..lyapunov import inner, norm2, square
from . import section_2
from .continuous import SMALL_EPSILON, STANDING, Motion, alpha, beta, epsilon, t, w
from .entries import MONOTONE_LIMIT, Checks, Status, entry, le, lt, named, same, suppose

FIRST = suppose(alpha >= 1)
INTEGRATE = "Integrate: $E_λ ≥ 0$."


@entry(
    "2.1(i)",
    "Theorem 2.1 (i)",
    "Let $α ≥ 1$, $w > 0$ (C1) and $(α − 3)w − tw′ ≥ 0$ (C2) from $t_0$ on. Then "
    "$0 ≤ f(x(t)) − min f ≤ C_0/(t²w(t))$.",
    Status.PROVED,
    uses=(section_2.inequality,),
    argument="Take $λ = α − 1$ and $C_0 = E_λ(t_0)$.",
)
def rate() -> Checks:
    it = Motion()
    yield it.dissipates("$E_λ′ ≤ 0$", 0, alpha - 1, FIRST + it.c2())
    yield it.energy_bounds("$t²w(f(x) − min f) ≤ E_λ$", t**2 * w * it.gap, alpha - 1, FIRST)


@entry(
    "2.1(ii)",
    "Theorem 2.1 (ii)",
    "Under C1 and C2, $∫ t²βw‖∇f(x)‖² dt < ∞$.",
    Status.PROVED,
    uses=(rate,),
    argument=INTEGRATE,
)
def gradients() -> Checks:
    it, name = Motion(), "$t²βw‖∇f(x)‖² ≤ −E_λ′$ at $λ = α − 1$"
    yield it.dissipates(name, t**2 * beta * w * norm2(it.g), alpha - 1, FIRST + it.c2())


@entry(
    "2.1(iii)",
    "Theorem 2.1 (iii)",
    "Under C1 and C2, $∫ t((α − 3)w − tw′)(f(x) − min f) dt < ∞$.",
    Status.PROVED,
    uses=(rate,),
    argument=INTEGRATE,
)
def weighted_values() -> Checks:
    it, name = Motion(), "$t((α − 3)w − tw′)(f(x) − min f) ≤ −E_λ′$ at $λ = α − 1$"
    yield it.dissipates(name, t * it.margin * it.gap, alpha - 1, FIRST)


@entry(
    "2.1(iv)",
    "Theorem 2.1 (iv)",
    "If also $(α − 3)w − tw′ ≥ εb$ for some $0 < ε < α − 1$ (C3), then "
    "$∫ tb(f(x) − min f) dt < ∞$.",
    Status.PROVED,
    uses=(rate,),
    argument=INTEGRATE,
)
def values() -> Checks:
    it, name = Motion(), "$εtb(f(x) − min f) ≤ −E_λ′$ at $λ = α − 1$"
    yield it.dissipates(name, epsilon * t * it.at.b * it.gap, alpha - 1, FIRST + it.c3())


@entry(
    "2.1(v)",
    "Theorem 2.1 (v)",
    "Under C1 to C3, $∫ t‖ẋ‖² dt < ∞$.",
    Status.PROVED,
    uses=(section_2.inequality,),
    argument="Integrate, with $λ = α − 1 − ε$.",
)
def velocities() -> Checks:
    it, lam = Motion(), alpha - 1 - epsilon
    amount = epsilon * t * norm2(it.x_dot)
    yield it.dissipates("$εt‖ẋ‖² ≤ −E_λ′$", amount, lam, SMALL_EPSILON + it.c3())
    yield it.energy_bounds("$0 ≤ E_λ$", 0, lam, SMALL_EPSILON)


@entry(
    "2.1(vi)",
    "Theorem 2.1 (vi)",
    "Under C1 to C3, the trajectory is bounded.",
    Status.PROVED,
    uses=(velocities,),
    argument="$E_λ$ does not increase at $λ = α − 1 − ε$, where $c = ε(α − 1 − ε)$.",
)
def bounded() -> Checks:
    it, lam = Motion(), alpha - 1 - epsilon
    c = epsilon * lam
    yield it.energy_bounds("$½c‖x − x*‖² ≤ E_λ$", c * norm2(it.anchor) / 2, lam, SMALL_EPSILON)
    yield lt("$c > 0$", 0, c, SMALL_EPSILON)


@entry(
    "2.1(vii)",
    "Theorem 2.1 (vii)",
    "Under C1 to C3, if $β$ is non-decreasing, then $∫ tw⟨∇f(x), x − x*⟩ dt < ∞$.",
    Status.PROVED,
    uses=(rate,),
    argument="Integrate. The monotonicity of $β$ serves only to give $b ≥ w$, so it is enough "
    "that $tβ(t)$ be non-decreasing.",
)
def anchored_gradients() -> Checks:
    it, lam = Motion(), alpha - 1
    rho = epsilon / lam
    A = (1 - rho) * lam * t * w - it.d(t**2 * w)
    given = suppose(t > 0) + SMALL_EPSILON
    printed = t * ((alpha - 3 - epsilon) * w - t * it.w_dot)
    yield same("$A(t) = t((α − 3 − ε)w − tw′)$ at $ρ = ε/(α − 1)$", A, printed, given)
    yield le("$w ≤ b$", w, it.at.b, given=STANDING + suppose(beta.diff(t) >= 0))
    given += it.c3() + named("w ≤ b", it.at.b - w)
    yield le("$A(t) ≥ 0$", 0, A, given=given)
    yield le(
        "$εtw⟨∇f(x), x − x*⟩ ≤ −E_λ′$ at $λ = α − 1$",
        epsilon * t * w * inner(it.g, it.anchor),
        -it.d(it.energy(lam)),
        (1 - rho) * lam * t * w * it.f.convexity(it.x_star, it.x),
        A * it.f.convexity(it.x, it.x_star),
        square(it.g),
        given=given + suppose(beta >= 0) + it.c1(),
    )


@entry(
    "2.1(viii)",
    "Theorem 2.1 (viii)",
    "Under C1 to C3, if $(t²b)′ ≤ C_1 tb$ for large $t$, then $f(x(t)) − min f = o(1/(t²b(t)))$ "
    "and $‖ẋ(t)‖ = o(1/t)$.",
    Status.CITED,
    uses=(values, velocities),
    cites=(MONOTONE_LIMIT,),
    argument="$W = ½t²‖ẋ‖² + t²b(f(x) − min f)$ is non-negative, and by (iv) it rises by a finite "
    "amount in all, so it has a limit. By (iv) and (v), $W/t$ is integrable, so the limit is 0. "
    "The printed lower bound on $B$ leaves out a constant, the integral up to $t_1$.",
)
def little_o() -> Checks:
    it, C = Motion(), sp.Symbol("C_1")
    b, curvature = it.at.b, it.f.curvature(it.x, it.x_dot)
    W_dot = it.d(t**2 * norm2(it.x_dot) / 2 + t**2 * b * it.gap)
    B_dot = W_dot + (alpha - 1) * t * norm2(it.x_dot) - it.growth * it.gap
    name = "$B′ = W′ + (α − 1)t‖ẋ‖² − (t²b)′(f(x) − min f) ≤ 0$"
    decrease = le(name, B_dot, 0, t**2 * beta * curvature, given=STANDING)
    yield decrease
    yield le(
        "$W′ ≤ C_1 tb(f(x) − min f)$",
        W_dot,
        C * t * b * it.gap,
        1 * decrease.as_fact(),
        it.f.convexity(it.x, it.x_star),
        square(it.x_dot),
        given=STANDING + FIRST + named("(t²b)′ ≤ C_1 tb", C * t * b - it.growth),
    )
