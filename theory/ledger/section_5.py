"""Section 5: regularised least squares in the metric M, and Theorem 5.1."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import sympy as sp

from ...algorithms.schemes import igahd, rls
from ..lyapunov import ConvexFunction, Operator, Vector, inner, norm2, square, vectors
from ..lyapunov.facts import Fact
from . import section_4, theorem_4_1, theorem_4_3, theorem_4_4
from .entries import Checks, Computation, Status, entry, le, no_steps, same, suppose
from .examples import GradientRun, number

k, alpha, beta, s, lam = sp.symbols("k α β s λ")
norm_A = sp.Symbol("‖A‖")
STEP = suppose(lam > 0)
METRIC = STEP + suppose(lam * norm_A**2 < 1)


class Problem:
    """f = ½‖b − Ax‖² + g, for any linear A and any proper, lower semicontinuous, convex g."""

    def __init__(self) -> None:
        self.A = A = Operator("A")
        self.g = ConvexFunction("g", differentiable=False)
        self.x, self.z, self.b = vectors("x z b")
        self.envelope = rls.MetricEnvelope(lambda x: A.adjoint(self.b - A(x)), self.g.prox, lam)
        self.metric = rls.metric(A, lam, inner)

    def f(self, x: Vector) -> Any:
        return norm2(self.b - self.A(x)) / 2 + self.g(x)

    def prox(self, x: Vector, name: str | None = None) -> Vector:
        """The paper's formula, once its misprint is mended."""
        return self.g.prox(x + lam * self.A.adjoint(self.b - self.A(x)), lam, name)

    def value(self, x: Vector) -> Any:
        point = self.envelope.point(x)
        return self.envelope.value(x, point, self.f(point), self.metric)

    def operator_norm(self, u: Vector) -> Fact:
        value = norm_A**2 * norm2(u) - norm2(self.A(u))
        return Fact(value, lambda: f"operator norm: $‖Au‖² ≤ ‖A‖²‖u‖²$ at $u = {u}$")


def _printed_prox_is_not_least() -> Checks:
    A, x, step = Fraction(1, 2), Fraction(1), Fraction(1)
    right = rls.MetricEnvelope(lambda x: -A * A * x, lambda v, _: v, step).point(x)
    printed, metric = x - step * A * x, rls.metric(lambda u: A * u, step, Fraction.__mul__)
    low, high = ((A * z) ** 2 / 2 + metric(z - x, z - x) / 2 for z in (right, printed))
    yield Computation(
        f"With $A = {A}$, $b = 0$, $g = 0$, $λ = {step}$ and $x = {x}$, the formula gives "
        f"${printed}$, where the objective of the prox is ${high}$. At ${right}$ it is ${low}$",
        low < high,
    )


@entry(
    "5-prox",
    "Section 5, the prox in the metric M",
    "For $f = ½‖b − Ax‖² + g$ and $0 < λ‖A‖² < 1$, $M = I/λ − A*A$ is positive definite, and "
    "$prox^M_f(x) = prox_{λg}(x + λA*(b − x))$.",
    Status.CORRECTED,
    counterexample=_printed_prox_is_not_least,
    correction="$prox^M_f(x) = prox_{λg}(x + λA*(b − Ax))$, as the paper's next formula has it.",
)
def prox() -> Checks:
    it = Problem()
    x, z, metric = it.x, it.z, it.metric
    p = it.prox(x, "p")
    M_z = z / lam - it.A.adjoint(it.A(z))
    yield same("the metric that runs is $⟨Mz, x⟩$", metric(z, x), inner(M_z, x), STEP)
    name, least = "$(1/λ − ‖A‖²)‖z‖² ≤ ‖z‖²_M$", (1 / lam - norm_A**2) * norm2(z)
    yield le(name, least, metric(z, z), it.operator_norm(z), given=STEP)
    yield same("the point that runs is the corrected $p = prox^M_f(x)$", it.envelope.point(x), p)
    at_p, at_z = (it.f(u) + metric(u - x, u - x) / 2 for u in (p, z))
    yield same("the value that runs is $f(p) + ½‖p − x‖²_M$", it.value(x), at_p, STEP)
    name = "$f_M(x) + ‖z − p‖²/(2λ) ≤ f(z) + ½‖z − x‖²_M$ for every $z$"
    yield le(name, it.value(x) + norm2(z - p) / (2 * lam), at_z, it.g.convexity(z, p), given=STEP)


@entry(
    "5-gradient",
    "Section 5, the gradient in the metric M",
    "$f_M$ is convex, and its gradient in the metric $M$ is $∇f_M(x) = x − prox^M_f(x)$, which is "
    "1-Lipschitz in that metric. It has the minimisers of $f$.",
    Status.PROVED,
    uses=(prox, section_4.descent),
    argument="The bounds on $T = f_M(z) − f_M(x) − ⟨∇f_M(x), z − x⟩_M$ are convexity and the "
    "descent lemma with $L = 1$. Since $f(p) + ½‖x − p‖²_M = f_M(x) ≤ f(x)$, the two functions "
    "have the same minimum, and $x = p$ minimises $f$ wherever $x$ minimises $f_M$.",
)
def gradient() -> Checks:
    it = Problem()
    x, z, metric, grad = it.x, it.z, it.metric, it.envelope.grad
    p, q = it.prox(x, "p"), it.prox(z, "q")
    yield same("the gradient that runs is $x − p$", grad(x), x - p)
    above = it.value(z) - it.value(x) - metric(grad(x), z - x)
    change, apart = grad(z) - grad(x), (q - p).named("q − p")
    yield le(
        "$½‖∇f_M(z) − ∇f_M(x)‖²_M ≤ T$, with $q = prox^M_f(z)$",
        metric(change, change) / 2,
        above,
        it.g.convexity(q, p),
        square(it.A(apart).named("A(q − p)")),
        given=STEP,
    )
    facts = it.g.convexity(p, q), square(apart)
    yield le("$T ≤ ½‖z − x‖²_M$", above, metric(z - x, z - x) / 2, *facts, given=STEP)
    facts = it.g.convexity(x, p), square((x - p).named("x − p"))
    yield le("$f_M(x) ≤ f(x)$", it.value(x), it.f(x), *facts, given=STEP)


def _energy_rises_as_printed() -> Checks:
    run = GradientRun(Fraction(1, 2), Fraction(4), Fraction(3, 2), 0, 1, printed=True)
    envelope = rls.MetricEnvelope(lambda x: -x, lambda v, _: v, Fraction(1, 2))
    index = run.monotone_from()
    before, after = run.energy(index), run.energy(index + 1)
    mended = replace(run, printed=False)
    yield Computation(
        "With $A = 1$, $b = 0$, $g = 0$ and $λ = 1/2$, $M = 1$ and $f_M(x) = x²/4$. Take "
        f"{run.settings}. The energy of IGAHD cannot rise from $k_0 = {index}$ on, but the printed "
        f"scheme has $E_{{{index}}} = {number(before)}$ and $E_{{{index + 1}}} = {number(after)}$",
        envelope.grad(Fraction(1)) == run.grad(Fraction(1))
        and after > before
        and mended.energy(index + 1) <= mended.energy(index),
    )


@entry(
    "5-algorithm",
    "Section 5, IGAHD-RLS",
    "With $z_k = ∇f_M(x_k)$, IGAHD on $f_M$ is $y_k = x_k + (1 − α/k)(x_k − x_{k−1}) − "
    "β√s(z_k − z_{k−1}) − (β√s/k)z_k$, $x_{k+1} = (1 − s)y_k + s prox^M_f(y_k)$.",
    Status.CORRECTED,
    uses=(gradient, theorem_4_1.energy_decreases),
    counterexample=_energy_rises_as_printed,
    correction="The last term of $y_k$ has $z_{k−1}$.",
)
def algorithm() -> Checks:
    it, p = Problem(), igahd.Parameters.of(alpha, beta, s, sp.sqrt)
    x, x_prev = vectors("x_k x_{k−1}")
    z, z_prev, grad = x - it.prox(x), x_prev - it.prox(x_prev), it.envelope.grad
    damping, given = beta * sp.sqrt(s), STEP + suppose(k >= 1, s > 0)
    for printed, name in (
        (False, "IGAHD on $f_M$ is the corrected"),
        (True, "its variant is the printed"),
    ):
        y = x + (1 - alpha / k) * (x - x_prev) - damping * (z - z_prev)
        y -= damping / k * (z if printed else z_prev)
        runs = igahd.step(p, grad, k, x, x_prev, grad(x), grad(x_prev), as_printed=printed)
        yield same(f"{name} scheme", runs, (1 - s) * y + s * it.prox(y), given)


def _f_has_no_gradient() -> Checks:
    def shrink(v: Fraction, step: Fraction) -> Fraction:
        return v - max(-step, min(step, v))

    def f(x: Fraction) -> Fraction:
        return x**2 / 2 + abs(x)

    zero, one = Fraction(0), Fraction(1)
    envelope = rls.MetricEnvelope(lambda x: -x, shrink, one / 2)
    p = igahd.Parameters.of(4 * one, one, one, lambda s: s)
    state = zero, zero, envelope.grad(zero), envelope.grad(zero)
    yield Computation(
        "For the Lasso $f(x) = x²/2 + |x|$ and $x_0 = x_1 = 0$, the iterates stay at 0, where $f$ "
        "has a corner and no gradient",
        igahd.step(p, envelope.grad, one, *state) == 0 and f(one) - f(-one) == 0 < f(one) - one / 2,
    )


@entry(
    "5.1(i)",
    "Theorem 5.1 (i)",
    "For $α > 3$, $0 < λ‖A‖² < 1$, $0 < β < 2√s$ and $s ≤ 1$, IGAHD-RLS has "
    "$f(prox^M_f(x_k)) − min f = o(1/k²)$ and $Σ k²‖∇f(x_k)‖² < ∞$.",
    Status.CORRECTED,
    inherits=(algorithm,),
    uses=(theorem_4_4.values, theorem_4_1.gradients_are_summable),
    counterexample=_f_has_no_gradient,
    correction="The series is $Σ k²‖∇f_M(x_k)‖²$, and the scheme is the one with $z_{k−1}$.",
    argument="Apply Theorems 4.4 (i) and 4.1 (iii) to $f_M$ in the metric $M$, where $L = 1$. That "
    "norm is equivalent to the usual one.",
)
def rates() -> Checks:
    it = Problem()
    p = it.prox(it.x, "p")
    residual = (it.x - p).named("x − p")
    facts = it.operator_norm(residual), square(residual)
    yield le("$f(prox^M_f(x)) ≤ f_M(x)$", it.f(p), it.value(it.x), *facts, given=METRIC)


convergence = entry(
    "5.1(ii)",
    "Theorem 5.1 (ii)",
    "Under the same hypotheses, the iterates of IGAHD-RLS converge to a minimiser of $f$.",
    Status.CORRECTED,
    inherits=(algorithm,),
    uses=(theorem_4_3.convergence,),
    correction="It holds for the scheme with $z_{k−1}$.",
    argument="Apply Theorem 4.3 to $f_M$. In finite dimension, weak convergence is convergence.",
)(no_steps)
