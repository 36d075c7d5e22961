"""Cases 1 and 2 of Section 2.4, where β is constant, and Corollaries 2.3 and 2.4."""

from collections.abc import Callable

import sympy as sp

from ...algorithms.schemes import din_avd
from . import theorem_2_1, theorem_2_2
from .continuous import Schedule, alpha, t
from .entries import Checks, Entry, Hypotheses, Status, entry, le, lt, no_steps, same, suppose

beta, t0 = sp.symbols("β t_0")
GIVEN = suppose(alpha > 3, beta >= 0, t0 > 0, t >= t0)
LATE = GIVEN + suppose(t >= 2 * beta)


def _conditions(it: Schedule, epsilon: sp.Expr, given: Hypotheses) -> Checks:
    yield lt("C1", 0, it.w, given)
    yield le("C2", 0, it.margin, given=given)
    yield le("C3", epsilon * it.at.b, it.margin, given=given)
    yield lt("$ε > 0$", 0, epsilon, given)
    yield lt("$ε < α − 1$", epsilon, alpha - 1, given)
    yield le("$w ≥ ½$ for large $t$, which gives C4 and C5", sp.S.Half, it.w, given=LATE)
    yield le("$(t²b)′ ≤ 2tb$", it.growth, 2 * t * it.at.b, given=given)


def _corollary(number: str, system: str, case: Entry, b: Callable[..., sp.Expr]) -> list[Entry]:
    """The two corollaries say the same of two systems."""

    def weight_vanishes() -> Checks:
        weight = din_avd.gradient_weight(Schedule(sp.S.Zero, b(sp.S.Zero)).at)
        yield same("At $β = 0$ the weight $t²βw$ of Theorem 2.1 (ii) is 0", weight, 0)

    def weight_is_large() -> Checks:
        weight = din_avd.gradient_weight(Schedule(beta, b(beta)).at)
        yield le("$βt²/2 ≤ t²βw$ for large $t$", beta * t**2 / 2, weight, given=LATE)

    def scale_is_large() -> Checks:
        yield le("$b ≥ 1$", 1, b(beta), given=GIVEN)

    def item(
        name: str, statement: str, expected: Status, **details: object
    ) -> Callable[..., Entry]:
        where = f"Corollary {number} ({name})"
        statement = f"For $α > 3$, a constant $β$ and ${system}$, {statement}."
        return entry(f"{number}({name})", where, statement, expected, **details)

    return [
        item("i", "$f(x(t)) − min f = o(1/t²)$", Status.CITED, uses=(case, theorem_2_1.little_o))(
            scale_is_large
        ),
        item(
            "ii",
            "$∫ t²‖∇f(x)‖² dt < ∞$ and $∫ t‖ẋ‖² dt < ∞$",
            Status.GAP,
            uses=(case, theorem_2_1.gradients, theorem_2_1.velocities),
            obstacle=weight_vanishes,
            correction="The first integral is finite for $β > 0$, which is the case that the "
            "paper has in view. The second is finite for all $β ≥ 0$.",
        )(weight_is_large),
        item(
            "iii",
            "$x(t)$ converges weakly to a minimiser",
            Status.CITED,
            uses=(case, theorem_2_2.convergence),
        )(no_steps),
    ]


@entry(
    "case-1",
    "Case 1 of Section 2.4",
    "For a constant $β$ and $b = 1$, $w = 1 − β/t$, and C1 to C5 hold if $α > 3$ and "
    "$t > (α − 2)β/(α − 3)$.",
    Status.PROVED,
    argument="Start at any $t_0$ above the threshold, with $ε = α − 3 − (α − 2)β/t_0$.",
)
def case_1() -> Checks:
    it = Schedule(beta, sp.S.One)
    yield same("$w = 1 − β/t$", it.w, 1 - beta / t, GIVEN)
    given = GIVEN + suppose((alpha - 3) * t0 > (alpha - 2) * beta)
    yield from _conditions(it, alpha - 3 - (alpha - 2) * beta / t0, given)


rate_1, integrals_1, convergence_1 = _corollary("2.3", "b = 1", case_1, lambda beta: sp.S.One)


@entry(
    "case-2",
    "Case 2 of Section 2.4",
    "For a constant $β$ and $b = 1 + β/t$, $w = 1$, and C1 to C5 come down to $α > 3$.",
    Status.PROVED,
    argument="Take $ε = (α − 3)t_0/(t_0 + β)$. The margin is $α − 3$, so C3 needs $α > 3$.",
)
def case_2() -> Checks:
    it = Schedule(beta, 1 + beta / t)
    yield same("$w = 1$", it.w, 1, GIVEN)
    yield same("the margin of C2 and C3 is $α − 3$", it.margin, alpha - 3, GIVEN)
    yield from _conditions(it, (alpha - 3) * t0 / (t0 + beta), GIVEN)


rate_2, integrals_2, convergence_2 = _corollary(
    "2.4", "b = 1 + β/t", case_2, lambda beta: 1 + beta / t
)
