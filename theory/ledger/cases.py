"""Cases 3 and 4 of Section 2.4: time scaling, and powers of t."""

import sympy as sp

from . import theorem_2_1, theorem_2_2
from .continuous import Schedule, alpha, t
from .entries import Checks, Status, entry, function, le, lt, named, same, suppose

beta, b, c, r = sp.symbols("β b c r")
TIME = suppose(t > 0)


@entry(
    "case-3",
    "Case 3 of Section 2.4",
    "For $β = 0$, $w = b$, and C2 reads $tb′ ≤ (α − 3)b$, or $(t²b)′ ≤ (α − 1)tb$. It gives "
    "$f(x(t)) − min f = O(1/(t²b(t)))$.",
    Status.PROVED,
    uses=(theorem_2_1.rate,),
)
def case_3() -> Checks:
    scale = function("b")(t)
    it = Schedule(sp.S.Zero, scale)
    yield same("$w = b$", it.w, scale, TIME)
    yield same("the first form of C2", it.margin, (alpha - 3) * scale - t * scale.diff(t), TIME)
    yield same("the second form", t * it.margin, (alpha - 1) * t * scale - it.growth, TIME)


def _no_margin_at_the_critical_power() -> Checks:
    name = (
        "At $α = 3 + r$ the margin $(α − 3)w − tw′$ is 0, so C3 fails; Theorem 2.1 (viii) needs it"
    )
    yield same(name, Schedule(sp.S.Zero, t**r, 3 + r).margin, 0, TIME)


@entry(
    "case-3-little-o",
    "Case 3 of Section 2.4, the little-o rate",
    "For $β = 0$ and $t²b → ∞$, C2 gives $f(x(t)) − min f = o(1/(t²b(t)))$. For $b = t^r$ the "
    "rate is $o(1/t^{2+r})$ if $α ≥ 3 + r$.",
    Status.GAP,
    uses=(case_3, theorem_2_1.little_o),
    obstacle=_no_margin_at_the_critical_power,
    correction="Little-o holds under C3, which for $b = t^r$ is $α > 3 + r$. At $α = 3 + r$ the "
    "theorem gives $O(1/t^{2+r})$.",
)
def case_3_rate() -> Checks:
    it, epsilon = Schedule(sp.S.Zero, t**r), alpha - 3 - r
    yield lt("C1", 0, it.w, TIME)
    yield same("C3, with $ε = α − 3 − r$", it.margin, epsilon * t**r, TIME)
    yield lt("$ε < α − 1$", epsilon, alpha - 1, suppose(r > -2))
    yield same("$(t²b)′ = (2 + r)tb$", it.growth, (2 + r) * t * t**r, TIME)


@entry(
    "case-3-convergence",
    "Case 3 of Section 2.4, convergence",
    "For $β = 0$, if $t²b → ∞$ and $(α − 3)b − tb′ ≥ εb$, then $x(t)$ converges weakly to a "
    "minimiser.",
    Status.CITED,
    uses=(case_3, theorem_2_2.convergence),
    argument="These are C5 and C3, and C4 is trivial.",
)
def case_3_convergence() -> Checks:
    scale, epsilon = function("b")(t), sp.Symbol("ε")
    it = Schedule(sp.S.Zero, scale)
    given = TIME + suppose(epsilon > 0) + it.c1() + it.c3()
    yield le("C2", 0, it.margin, given=given)


def _powers(b: sp.Expr = b, alpha: sp.Expr = alpha) -> Schedule:
    return Schedule(t**beta, c * t**b, alpha)


@entry(
    "case-4",
    "Case 4 of Section 2.4",
    "For $b(t) = ct^b$ and $β(t) = t^β$, C1 is $ct^b > (β + 1)t^{β−1}$ and C2 is "
    "$c(b − α + 3)t^b ≤ (β + 1)(β − α + 2)t^{β−1}$. When $b = β − 1$ they are $β < c − 1$ and "
    "$β ≤ α − 2$.",
    Status.PROVED,
)
def case_4() -> Checks:
    it, tie, lower = _powers(), _powers(beta - 1), t ** (beta - 1)
    yield same("$w$", it.w, c * t**b - (beta + 1) * lower, TIME)
    yield same("$w′$", it.w_dot, c * b * t ** (b - 1) - (beta**2 - 1) * lower / t, TIME)
    margin = (beta + 1) * (beta - alpha + 2) * lower - c * (b - alpha + 3) * t**b
    yield same("the margin of C2", it.margin, margin, TIME)
    yield same("$w = (c − 1 − β)t^{β−1}$ when $b = β − 1$", tie.w, (c - 1 - beta) * lower, TIME)
    yield same("the margin is then $(α − 2 − β)w$", tie.margin, (alpha - 2 - beta) * tie.w, TIME)


def _no_margin_at_the_tie() -> Checks:
    name = (
        "At $β = α − 2$ the margin $(α − 3)w − tw′$ is 0, so C3 fails; Theorem 2.1 (viii) needs it"
    )
    yield same(name, _powers(beta - 1, beta + 2).margin, 0, TIME)


@entry(
    "case-4-tie",
    "Case 4 of Section 2.4, the rate when b = β − 1",
    "For $b = β − 1$, $β < c − 1$ and $β ≤ α − 2$, $f(x(t)) − min f = o(1/t^{β+1})$.",
    Status.GAP,
    uses=(case_4, theorem_2_1.little_o),
    obstacle=_no_margin_at_the_tie,
    correction="It holds for $β < α − 2$, given $α > 1$ and $c > 0$. At $β = α − 2$ the theorem "
    "gives $O(1/t^{β+1})$. C4 fails whenever $b = β − 1$, so Theorem 2.2 does not apply.",
    argument="C3 holds with $ε = (α − 2 − β)(c − 1 − β)/c$, and so with every smaller $ε$.",
)
def case_4_tie() -> Checks:
    it, given = _powers(beta - 1), TIME + suppose(c > 0, beta < c - 1, beta < alpha - 2)
    epsilon = (alpha - 2 - beta) * (c - 1 - beta) / c
    yield same("C3", it.margin, epsilon * it.at.b, given)
    yield lt("$ε > 0$", 0, epsilon, given)
    yield same("$(t²b)′ = (β + 1)tb$", it.growth, (beta + 1) * t * it.at.b, TIME)
    yield same("$β(t)/(tw) = 1/(c − β − 1)$", t**beta / (t * it.w), 1 / (c - beta - 1), given)


RANGE = TIME + suppose(c > 0, beta >= -1, beta < alpha - 2, b > beta - 1, b < alpha - 3)
LATE = named(
    "c(α − 3 − b)t^{b−β+1} ≥ 2(β + 1)(α − 2 − β)",
    c * (alpha - 3 - b) * t**b - 2 * (beta + 1) * (alpha - 2 - beta) * t ** (beta - 1),
)


@entry(
    "case-4-rate",
    "Case 4 of Section 2.4, the rate when b > β − 1",
    "For $−1 ≤ β < α − 2$ and $β − 1 < b < α − 3$, the conditions hold for large $t$, and "
    "$f(x(t)) − min f = o(1/t^{β+1})$.",
    Status.CITED,
    uses=(case_4, theorem_2_1.little_o),
    argument="With $c > 0$, the hypothesis on $t^{b−β+1}$ holds for large $t$. Theorem 2.1 (viii) "
    "then gives $o(1/t^{b+2})$, which is better than the printed rate.",
)
def case_4_rate() -> Checks:
    it, epsilon = _powers(), (alpha - 3 - b) / 2
    yield le("C1, as $w ≥ ct^b/2$", c * t**b / 2, it.w, given=RANGE + LATE)
    yield le(
        "C2 and C3, with $ε = (α − 3 − b)/2$", epsilon * it.at.b, it.margin, given=RANGE + LATE
    )
    yield lt("$ε > 0$", 0, epsilon, RANGE)
    yield lt("$ε < α − 1$", epsilon, alpha - 1, RANGE)
    yield same("$(t²b)′ = (b + 2)tb$", it.growth, (b + 2) * t * it.at.b, TIME)
    yield lt("$b + 2 > β + 1$", beta + 1, b + 2, RANGE)


def _damping_decreases() -> Checks:
    name = "For $−1 ≤ β < 0$, $t^β$ decreases, which Theorem 2.2 excludes"
    yield lt(name, _powers().at.beta_dot, 0, TIME + suppose(beta < 0))


@entry(
    "case-4-convergence",
    "Case 4 of Section 2.4, convergence",
    "For $−1 ≤ β < α − 2$ and $β − 1 < b < α − 3$, Theorem 2.2 gives weak convergence to a "
    "minimiser.",
    Status.GAP,
    uses=(case_4_rate, theorem_2_2.convergence),
    obstacle=_damping_decreases,
    correction="The conclusion is true on the whole range. Theorem 2.2 uses the monotonicity of "
    "$β(t)$ only through $w ≤ b(t)$, which holds for every $β ≥ −1$.",
)
def case_4_convergence() -> Checks:
    it = _powers()
    yield le("$w ≤ b(t)$", it.w, it.at.b, given=RANGE)
    name, bound = "C4, as $β(t)/t ≤ 2w/(ct^{b−β+1})$", 2 * it.w / (c * t ** (b - beta + 1))
    yield le(name, t**beta / t, bound, given=RANGE + LATE)
    yield lt("C5, as $t²w ≥ ct^{b+2}/2$ and $b + 2 > 0$", 0, b + 2, RANGE)
