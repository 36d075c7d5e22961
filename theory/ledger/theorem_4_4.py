"""Theorem 4.4: from O to o."""

from ..lyapunov import norm2, square
from . import slow_example, theorem_4_2
from .entries import MONOTONE_LIMIT, Checks, Status, entry, le
from .gradient import STEP, Step, k, s


@entry(
    "4.4(i)",
    "Theorem 4.4 (i)",
    "For $α > 3$, $0 < β < 2√s$ and $sL ≤ 1$, IGAHD has $f(x_k) − min f = o(1/k²)$.",
    Status.CITED,
    uses=(theorem_4_2.velocities_are_summable,),
    cites=(MONOTONE_LIMIT,),
    argument="$W_k = (k − 1)²(d_k + θ_k)$ is non-negative and rises by a finite amount in all, so "
    "it has a limit. By Theorems 4.1 (ii) and 4.2 (ii), $Σ W_k/k < ∞$, so the limit is 0.",
)
def values() -> Checks:
    it, name = Step(), "$(k − 1)²(f(x_k) − min f) ≤ W_k$"
    yield le(name, (k - 1) ** 2 * it.gap(it.x), it.mechanical(), square(it.move), given=STEP)


def _velocities_are_slower() -> Checks:
    yield from slow_example.steps_are_slow()
    yield slow_example.steps_grow_in_floats()


@entry(
    "4.4(ii)",
    "Theorem 4.4 (ii)",
    "Under the same hypotheses, $‖x_k − x_{k−1}‖ = o(1/k²)$.",
    Status.CORRECTED,
    uses=(values,),
    counterexample=_velocities_are_slower,
    correction="$‖x_k − x_{k−1}‖ = o(1/k)$, which is what the printed proof gives.",
    argument="$W_k → 0$.",
)
def velocities() -> Checks:
    it, name = Step(), "$(k − 1)²‖x_k − x_{k−1}‖² ≤ 2sW_k$"
    bound, lowest = (k - 1) ** 2 * norm2(it.move), it.f.convexity(it.x, it.x_star)
    yield le(name, bound, 2 * s * it.mechanical(), lowest, given=STEP)
