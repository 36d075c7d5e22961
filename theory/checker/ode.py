"""Theorems 2.1 and 2.2, for DIN-AVD."""

from collections.abc import Mapping

from ...algorithms.schemes import din_avd
from ..decide.expression import ONE, Expr, X
from ..decide.functions import derivative
from ..decide.questions import Exceeds, ExceedsLate, Positive, Vanishes
from .theorems import Hypothesis, Item, Theorems

_GAP = "f(x(t)) − min f"


def theorems(values: Mapping[str, Expr]) -> Theorems:
    t, alpha, beta, b = X, values["alpha"], values["beta"], values["b"]
    at = din_avd.Instant(alpha, t, beta, derivative(beta), b)
    w = din_avd.w(at)
    margin = din_avd.growth_margin(at, derivative(w))
    slower = "needs $w$ to grow no faster than a power of $t$, without fast oscillation"
    hypotheses = {
        "alpha>=1": Hypothesis("$α ≥ 1$", Positive(alpha - 1, False)),
        "beta>=0": Hypothesis("$β ≥ 0$", Positive(beta, False)),
        "b>=0": Hypothesis("$b ≥ 0$", Positive(b, False)),
        "C1": Hypothesis("$w > 0$", Positive(w, True), "needs $b > β′ + β/t$"),
        "C2": Hypothesis("$(α − 3)w − tw′ ≥ 0$", Positive(margin, False), slower),
        "C3": Hypothesis(
            "$(α − 3)w − tw′ ≥ εb$, some $0 < ε < α − 1$",
            Exceeds(margin, b, alpha - 1),
            "needs $b/w$ and $tw′/w$ to be bounded above",
            "ε",
        ),
        "C4": Hypothesis("$β/(tw) → 0$", Vanishes(beta, t * w), "needs a smaller $β$"),
        "C5": Hypothesis("$1/(t²w) → 0$", Vanishes(ONE, t * t * w), "needs a larger $b$"),
        "beta_nondecreasing": Hypothesis(
            "$β$ non-decreasing", Positive(at.beta_dot, False, is_slope=True)
        ),
        "growth": Hypothesis(
            "$(t²b)′ ≤ Ctb$ for large $t$", ExceedsLate(-derivative(t * t * b), -t * b)
        ),
    }
    first = ("smooth", "alpha>=1", "beta>=0", "b>=0", "C1", "C2")
    second = (*first, "C3")
    third = (*second, "beta_nondecreasing")
    last = (*third, "C4", "C5")
    delta, damping = din_avd.delta(at, alpha - 1), din_avd.gradient_weight(at)
    gap_integral = f"$∫ @0({_GAP}) dt < ∞$"
    items = (
        Item("Theorem 2.1 (i)", f"${_GAP} = @0$", first, delta, "t²w", "O"),
        Item("Theorem 2.1 (ii)", "$∫ @0‖∇f(x(t))‖² dt < ∞$", first, damping, "t²βw"),
        Item("Theorem 2.1 (iii)", gap_integral, first, t * margin, "t((α − 3)w − tw′)"),
        Item("Theorem 2.1 (iv)", gap_integral, second, t * b, "tb"),
        Item("Theorem 2.1 (v)", "$∫ t‖ẋ(t)‖² dt < ∞$", second),
        Item("Theorem 2.1 (vi)", "$x(t)$ is bounded", second),
        Item("Theorem 2.1 (vii)", "$∫ @0⟨∇f(x(t)), x(t) − x*⟩ dt < ∞$", third, t * w, "tw"),
        Item("Theorem 2.1 (viii)", f"${_GAP} = @0$", (*second, "growth"), t * t * b, "t²b", "o"),
        Item("Theorem 2.1 (viii)", "$‖ẋ(t)‖ = o(1/t)$", (*second, "growth")),
        Item("Theorem 2.2 (i)", "$‖x(t) − x*‖$ has a limit for each minimiser", last),
        Item("Theorem 2.2 (ii)", "$x(t)$ converges weakly to a minimiser", last),
    )
    smooth = (at.beta_dot, derivative(at.beta_dot), derivative(b))
    return Theorems("DIN-AVD", _GAP, hypotheses, items, {"w(t)": w}, smooth)
