"""The three auxiliary lemmas."""

import sympy as sp

from ..lyapunov import norm2, square, vectors
from .entries import AVERAGING, OPIAL, Checks, Status, entry, le, no_steps, same, suppose

k, alpha = sp.symbols("k α")

opial = entry(
    "A.1",
    "Lemma A.1",
    "If every weak cluster point of a sequence lies in a non-empty set $S$, and its distance to "
    "each point of $S$ converges, then it converges weakly to a point of $S$.",
    Status.CITED,
    cites=(OPIAL,),
)(no_steps)


@entry(
    "A.2",
    "Lemma A.2",
    "Let $(v_k)$ be a sequence and $α > 1$. If $a_k = q_k + k(q_k − q_{k−1})/(α − 1)$ converges "
    "strongly, then $q_k$ converges strongly to the same limit.",
    Status.CORRECTED,
    misprint=True,
    correction="The sequence is $(q_k)$.",
    cites=(AVERAGING,),
    argument="Let $ℓ$ be the limit. The weights $ρ_k = (α − 1)/(k + α − 1)$ lie between 0 and 1 "
    "and have an infinite sum, so $‖q_k − ℓ‖²$ is at most a weighted mean that tends to 0.",
)
def averaged_limit() -> Checks:
    q, q_prev, limit = vectors("q_k q_{k−1} ℓ")
    a = q + k / (alpha - 1) * (q - q_prev)
    rho, given = (alpha - 1) / (k + alpha - 1), suppose(alpha > 1, k >= 1)
    yield same("$q_k = (1 − ρ_k)q_{k−1} + ρ_k a_k$", q, (1 - rho) * q_prev + rho * a, given)
    yield le(
        "$‖q_k − ℓ‖² ≤ (1 − ρ_k)‖q_{k−1} − ℓ‖² + ρ_k‖a_k − ℓ‖²$",
        norm2(q - limit),
        (1 - rho) * norm2(q_prev - limit) + rho * norm2(a - limit),
        square(q - q_prev),
        given=given,
    )


@entry(
    "A.3",
    "Lemma A.3",
    "Let $α ≥ 3$, $a_k ≥ 0$, $ω_k ≥ 0$ and $a_{k+1} ≤ (1 − α/k)a_k + ω_k$ for all $k ≥ 1$. If "
    "$Σ kω_k < ∞$, then $Σ a_k < ∞$.",
    Status.PROVED,
    argument="Sum. The sign of $1 − α/k$ plays no part, any $α > 1$ would do, and so would any "
    "later first index.",
)
def summable_recursion() -> Checks:
    a, a_next, omega = sp.symbols("a_k a_{k+1} ω_k")
    yield le(
        "$(α − 1)a_k ≤ (k − 1)a_k − ka_{k+1} + kω_k$",
        (alpha - 1) * a,
        (k - 1) * a - k * a_next + k * omega,
        given=suppose(k >= 1, a_next <= (1 - alpha / k) * a + omega),
    )
