"""Runs of IPAHD and IPAHD-NS against Section 3."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, cached_property

import numpy as np

from ...algorithms.errors import InputError
from ...algorithms.schemes import ipahd
from ...algorithms.schemes.kinds import Schedule
from ...theory.formulas import schedule
from .landscape import Samples
from .lyapunov import Lyapunov, after_last
from .rounding import Ball, Inequality, floats
from .trace import StepRule, Trace

LAM_SHARES = (1.0, 0.875, 2.0**-20)
"""λ/(α − 1). The energy and its dissipation are affine in λ, so the ends speak for every λ."""


class IpahdTrace(Trace):
    def prepare(self) -> None:
        case, precision = self.case, self.precision
        alpha, h = precision.number(case.alpha), precision.number(case.h)
        beta, b = self._schedule("beta"), self._schedule("b")
        self.p = ipahd.Parameters(alpha, beta, b, h)
        constant = self.f.constant
        self.balls = ipahd.Parameters(
            constant(alpha), self._on_balls(beta), self._on_balls(b), constant(h)
        )
        self.theorem = "Theorem 3.1" if case.theta is None else "Theorem 3.3"

    def _schedule(self, name: str) -> Schedule:
        formula = schedule(getattr(self.case, name), "k")

        @cache
        def at(k: int) -> float:
            if (value := formula(self.precision.number(float(k)))) < 0:
                raise InputError(f"the theorems need {name} ≥ 0, which is false at k = {k}")
            return value

        return at

    def _on_balls(self, at: Schedule) -> Schedule:
        first = int(self.k[0])
        values = np.array([at(k) for k in range(first, int(self.k[-1]) + 2)])
        table = Ball(values, self.roundoff * floats(values), self.precision.eps)
        return lambda k: table[floats(k.value).astype(int) - first]

    def amplification(self) -> np.ndarray:
        k, h, gain = self.counter(), float(self.p.h), self.f.gain
        # A prox solves x + λ_k∇f(x) = y_k, so it rounds as λ_k times a gradient does.
        step = floats(ipahd.prox_step(self.balls, k).value) + (self.case.theta or 0)
        return ((3 + h * gain * floats(self.balls.beta(k).value)) * (1 + gain * step))[:, 0]

    def step(self, k: int, x: np.ndarray, x_prev: np.ndarray) -> np.ndarray:
        return self._rule(self.p)(k, x, x_prev)

    def _rule(self, p: ipahd.Parameters, shift: int = 0) -> StepRule:
        grad, prox = self.f.objective.grad, self.f.prox
        return lambda k, x, x_prev: ipahd.step(p, prox, k + shift, x, x_prev, grad(x))

    @cached_property
    def samples(self) -> Samples:
        return self.f.sample(self.points, self.radius)

    @cached_property
    def _positive_from(self) -> int:
        """The row from which G1 holds to the end of the run."""
        B = ipahd.B(self.balls, self.counter())
        return after_last(floats(B.value) <= B.radius)

    def lyapunov(self, lam: float) -> tuple[Lyapunov, int]:
        """The energy E(λ), and the row from which G1 and G2 hold to the end of the run."""
        (x, g, gap, error), p, inner = self.samples, self.balls, self.f.inner
        counter, weight = self.counter(), self.f.constant(lam)
        k, move = counter[:-1], x[2:] - x[1:-1]
        margin = ipahd.growth_margin(p, weight, k)
        point = "x_k" if self.case.theta is None else "prox(x_k)"
        lyapunov = Lyapunov(
            self.theorem,
            self.k,
            ipahd.energy(p, weight, counter, x[1:], x[:-1], g[1:], gap[1:], self.f.x_star, inner),
            ipahd.dissipation(p, weight, k, x[2:], x[1:-1], g[2:], gap[2:], inner),
            {
                "sum of values": (
                    "Σ (δ_k − δ_{k+1} + hλB_k)(f(x_{k+1}) − min f)",
                    margin * gap[2:],
                ),
                "sum of gradients": (
                    "Σ h²(½B_k + (k + 1)β_{k+1})B_k ‖∇f(x_{k+1})‖²",
                    ipahd.gradient_weight(p, k) * inner(g[2:], g[2:]),
                ),
                "sum of velocities": (
                    "Σ ½γ(2k + α + 1)‖x_{k+1} − x_k‖²",
                    ipahd.velocity_weight(p, weight, k) * inner(move, move),
                ),
            },
            f"δ_k (f({point}) − min f)",
            ipahd.delta(p, weight, counter) * error[1:],
            f"λ = {lam:g}",
        )
        # G2 may be an equality. The margin's rounding is in the tolerance of the dissipation.
        growing = after_last(floats(margin.value) < -margin.radius)
        return lyapunov, max(growing, self._positive_from)

    @cached_property
    def _energies(self) -> list[tuple[Lyapunov, int]]:
        return [self.lyapunov(share * (self.case.alpha - 1)) for share in LAM_SHARES]

    def guarantees(self) -> Iterator[Inequality]:
        for lyapunov, first in self._energies:
            yield from lyapunov.guarantees(first)

    def lemmas(self) -> Iterator[Inequality]:
        for lyapunov, _ in self._energies:
            yield lyapunov.decrease(
                "Theorems 3.1 and 3.2" if self.case.theta is None else self.theorem,
                "E_{k+1}(λ) + dissipation ≤ E_k(λ), for every λ, under G1 alone",
            ).after(self._positive_from)

    def conditions(self, lam: float) -> Iterator[Inequality]:
        """G1 and G2 at every step, for a run that starts where the checker accepts them."""
        p, k = self.balls, self.counter()[:-1]
        for name, statement, margin in (
            ("G1", "0 ≤ B_k", ipahd.B(p, k)),
            ("G2", "0 ≤ δ_k − δ_{k+1} + hλB_k", ipahd.growth_margin(p, self.f.constant(lam), k)),
        ):
            text = f"{statement} wherever the checker accepts {name}"
            yield Inequality(self.theorem, name, text, self.k[:-1], 0 * margin, margin)

    def suspects(self) -> dict[str, StepRule]:
        p, grad, prox = self.p, self.f.objective.grad, self.f.prox

        def with_gradient(g: StepRule) -> StepRule:
            return lambda k, x, x_prev: ipahd.step(p, prox, k, x, x_prev, g(k, x, x_prev))

        return {
            "the counter is off by one: it starts at 2, not 1": self._rule(p, 1),
            "the counter is off by one: it starts at 0, not 1": self._rule(p, -1),
            "the schedules are read at k + 1": self._rule(
                replace(p, beta=lambda k: p.beta(k + 1), b=lambda k: p.b(k + 1))
            ),
            "β_1 stands for every β_k": self._rule(replace(p, beta=lambda _: p.beta(1))),
            "y_k has a constant β, as Section 3.3 prints it, where β_k belongs": with_gradient(
                lambda k, x, _: p.beta(1) / (p.beta(k) or 1) * grad(x)
            ),
            "λ_k has b_k where h·b_k belongs": self._rule(replace(p, b=lambda k: p.b(k) / p.h)),
            "the gradient in y_k has the wrong sign": with_gradient(lambda _, x, __: -grad(x)),
            "the gradient in y_k is missing": with_gradient(lambda _, x, __: 0 * x),
            "y_k has the gradient at x_{k−1}, not at x_k": with_gradient(
                lambda _, __, x_prev: grad(x_prev)
            ),
        }
