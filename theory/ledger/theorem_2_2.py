"""Theorem 2.2: the trajectories of DIN-AVD converge."""

import sympy as sp

from ..lyapunov import inner, norm2
from . import appendix, section_2, theorem_2_1
from .continuous import SMALL_EPSILON, STANDING, Motion, alpha, beta, epsilon, t, w
from .entries import (
    DAMPED_LIMIT,
    MONOTONE_LIMIT,
    SEMICONTINUITY,
    Checks,
    Status,
    entry,
    le,
    no_steps,
    same,
    suppose,
)


def _p(it: Motion) -> sp.Expr:
    return (alpha - 1) * norm2(it.anchor) / 2 + t * inner(it.x_dot + beta * it.g, it.anchor)


@entry(
    "2.2-difference",
    "Theorem 2.2, proof: the difference of energies",
    "$E_{α−1−ε} − E_{α−1} = εtβ(f(x) − min f) − εp$, where $p = ½(α − 1)‖x − x*‖² + "
    "t⟨ẋ + β∇f(x), x − x*⟩$.",
    Status.PROVED,
    uses=(section_2.derivative,),
)
def difference() -> Checks:
    it = Motion()
    change = it.energy(alpha - 1 - epsilon) - it.energy(alpha - 1)
    yield same("the difference", change, epsilon * (t * beta * it.gap - _p(it)), suppose(t > 0))


@entry(
    "2.2-pq",
    "Theorem 2.2, proof: p and q",
    "With $I = ∫ β⟨∇f(x), x − x*⟩ ds$ from $t_0$ to $t$, and $q = ½(α − 1)‖x − x*‖² + (α − 1)I$, "
    "$p = q + tq′/(α − 1) − (α − 1)I$.",
    Status.PROVED,
    uses=(section_2.ode,),
)
def p_and_q() -> Checks:
    it, integral = Motion(), sp.Symbol("I")
    half = (alpha - 1) * norm2(it.anchor) / 2
    q = half + (alpha - 1) * integral
    q_dot = it.d(half) + (alpha - 1) * beta * inner(it.g, it.anchor)
    right = q + t * q_dot / (alpha - 1) - (alpha - 1) * integral
    yield same("the relation", _p(it), right, suppose(t > 0, alpha > 1))


@entry(
    "2.2(i)",
    "Theorem 2.2 (i)",
    "Let $α > 1$, let $β$ be non-decreasing, and let C1 to C3 hold, with $β/(tw) → 0$ (C4) and "
    "$1/(t²w) → 0$ (C5). Then $‖x(t) − x*‖$ has a limit for each minimiser $x*$.",
    Status.CITED,
    uses=(difference, p_and_q, theorem_2_1.velocities, theorem_2_1.anchored_gradients),
    cites=(MONOTONE_LIMIT, DAMPED_LIMIT),
    argument="Both energies are non-negative and non-increasing, so they converge. By C4 and the "
    "first check, $p$ converges. By the other two and Theorem 2.1 (vii), so does $I$. Hence "
    "$q + tq′/(α − 1)$ converges, and by the cited lemma $q$ does.",
)
def distances_converge() -> Checks:
    it = Motion()
    weighted = le(
        "$tβ(f(x) − min f) ≤ (β/(tw))E_{α−1}$",
        t * beta * it.gap,
        beta / (t * w) * it.energy(alpha - 1),
        given=STANDING + it.c1() + SMALL_EPSILON,
        squares=True,
    )
    yield weighted
    slope, monotone = inner(it.g, it.anchor), it.f.monotonicity(it.x, it.x_star)
    yield le("$0 ≤ I′$", 0, beta * slope, monotone, given=STANDING)
    name, late = "$I′ ≤ tw⟨∇f(x), x − x*⟩$ for large $t$", suppose(beta <= t * w)
    yield le(name, beta * slope, t * w * slope, monotone, given=late)


convergence = entry(
    "2.2(ii)",
    "Theorem 2.2 (ii)",
    "Under the same hypotheses, $x(t)$ converges weakly to a minimiser.",
    Status.CITED,
    uses=(distances_converge, theorem_2_1.rate, appendix.opial),
    cites=(SEMICONTINUITY,),
    argument="By C5 and Theorem 2.1 (i), $f(x(t)) → min f$, so every weak cluster point is a "
    "minimiser. With (i), Opial's lemma applies, in its version for continuous time.",
)(no_steps)
