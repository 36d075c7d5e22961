"""Theorems 3.1 to 3.3, for IPAHD and IPAHD-NS."""

from collections.abc import Mapping
from functools import partial

from ...algorithms.schemes import ipahd
from ..decide.expression import ONE, Expr, X
from ..decide.functions import at
from ..decide.questions import Exceeds, Positive, Vanishes
from .theorems import Hypothesis, Item, Theorems


def theorems(values: Mapping[str, Expr], *, smooth: bool) -> Theorems:
    k, alpha, beta, b, h = X, values["alpha"], values["beta"], values["b"], values["h"]
    p = ipahd.Parameters(alpha, partial(at, beta), partial(at, b), h)
    lam = values.get("lambda", alpha - 1)
    B, margin = ipahd.B(p, k), ipahd.growth_margin(p, lam, k)
    # The margin is affine in λ: this is what it loses for each unit that λ lies below α − 1.
    widest = ipahd.growth_margin(p, alpha - 1, k)
    loss = widest - ipahd.growth_margin(p, alpha - 2, k)
    slower = "needs $B_k$ to grow no faster than a power of $k$, without fast oscillation"
    hypotheses = {
        "alpha>1": Hypothesis("$α > 1$", Positive(alpha - 1, True)),
        "lambda<=alpha-1": Hypothesis("$λ ≤ α − 1$", Positive(ipahd.gamma(p, lam), False)),
        "beta>=0": Hypothesis("$β_k ≥ 0$", Positive(beta, False)),
        "b>=0": Hypothesis("$b_k ≥ 0$", Positive(b, False)),
        "G1": Hypothesis("$B_k > 0$", Positive(B, True), "needs a larger $b_k$"),
        "G2": Hypothesis("$δ_k − δ_{k+1} + hλB_k ≥ 0$", Positive(margin, False), slower),
        "G1+": Hypothesis("$B_k ≥ B$, some $B > 0$", Exceeds(B, ONE), "needs a larger $b_k$", "B"),
        "G2+": Hypothesis(
            "$δ_k − δ_{k+1} + hλB_k ≥ εhB_k$, some $ε > 0$", Exceeds(margin, h * B), slower, "ε"
        ),
        "G3": Hypothesis(
            "$β_{k+1}/B_k → 0$", Vanishes(at(beta, k + 1), B), "needs a smaller $β_k$"
        ),
        "second_energy": Hypothesis(
            "G2 at $λ = α − 1 − γ$, some $γ > 0$",
            Exceeds(widest, loss),
            "needs $b_k$ to be at most a multiple of $B_k/k$",
            "γ",
        ),
    }
    standing = ("alpha>1", "lambda<=alpha-1", "beta>=0", "b>=0")
    first = (*standing, "G1", "G2")
    if smooth:
        title, rates, limit, point = "IPAHD", "Theorem 3.1", "Theorem 3.2", "x_k"
        gradient = "∇f(x_{k+1})"
    else:
        title, rates, limit, point = "IPAHD-NS", "Theorem 3.3", "Theorem 3.3", "prox_{θf}(x_k)"
        gradient = "x_{k+1} − prox_{θf}(x_{k+1})"
    gap = f"f({point}) − min f"
    gap_next = gap.replace("x_k", "x_{k+1}")
    items = (
        Item(f"{rates} (i)", f"${gap} = @0$", first, ipahd.delta(p, lam, k), "δ_k", "O"),
        Item(f"{rates} (ii)", f"$Σ @0({gap_next}) < ∞$", first, margin, "(δ_k − δ_{k+1} + hλB_k)"),
        Item(
            f"{rates} (iii)",
            f"$Σ @0‖{gradient}‖² < ∞$",
            first,
            ipahd.gradient_weight(p, k),
            "(½B_k + (k + 1)β_{k+1})B_k",
        ),
        Item(f"{rates} (iv)", "$Σ k‖x_{k+1} − x_k‖² < ∞$", (*first, "second_energy")),
        Item(
            limit,
            "$x_k$ converges weakly to a minimiser",
            (*first, "G1+", "G2+", "G3", "second_energy"),
        ),
    )
    return Theorems(title, gap, hypotheses, items, {"B_k": B})
