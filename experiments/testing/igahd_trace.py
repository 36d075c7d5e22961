"""Runs of IGAHD, IGAHD-RLS and FISTA against Sections 4 and 5."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...algorithms.schemes import igahd
from .landscape import Samples
from .lyapunov import Lyapunov
from .rounding import Ball, Inequality, floats
from .trace import StepRule, Trace

_NEVER = 1e200
"""A counter so large that the term in 1/k vanishes."""


class IgahdTrace(Trace):
    def prepare(self) -> None:
        case, precision = self.case, self.precision
        alpha, beta, s = map(precision.number, (case.alpha, case.beta or 0, case.s or 1))
        self.p = igahd.Parameters.of(alpha, beta, s, precision.sqrt)
        self.balls = igahd.Parameters(*map(self.f.constant, (alpha, s, self.p.damping)))
        self.theorem = "Theorem 4.1" if case.lam is None else "Theorem 5.1"

    def amplification(self) -> np.ndarray:
        gradient_terms = float(3 * self.p.damping + self.p.s) * self.f.gain
        return 3 + 2 * self.case.alpha / self.k + gradient_terms

    def step(self, k: int, x: np.ndarray, x_prev: np.ndarray) -> np.ndarray:
        grad = self.f.objective.grad
        gradients = (None, None) if self.p.damping == 0 else (grad(x), grad(x_prev))
        return igahd.step(self.p, grad, k, x, x_prev, *gradients)

    @cached_property
    def samples(self) -> Samples:
        return self.f.sample(self.points, self.radius)

    def _lyapunov(self, g_y: Ball, gradient_sum: tuple[str, str]) -> Lyapunov:
        (x, g, gap, error), p, inner = self.samples, self.balls, self.f.inner
        k, now = self.counter(), slice(1, -1)
        form = igahd.t(p.alpha, k[1:]) * igahd.quadratic_form(p, k[:-1], g[now], g_y, inner)
        values = igahd.gap_weight(p.alpha, k[:-1]) * gap[now]
        point = "x_k" if self.case.lam is None else "prox(x_k)"
        return Lyapunov(
            self.theorem,
            self.k,
            igahd.energy(p, k, x[1:], x[:-1], g[:-1], gap[1:], self.f.x_star, inner),
            igahd.dissipation(p, k[:-1], g[now], g_y, gap[now], inner),
            {
                "sum of values": ("Σ (t_k² − t_{k+1}² + t_{k+1})(f(x_k) − min f)", values),
                gradient_sum[0]: (gradient_sum[1], form),
            },
            f"t_k² (f({point}) − min f)",
            igahd.t(p.alpha, k) ** 2 * error[1:],
        )

    def _row(self, k: float) -> int:
        """The first row whose counter is at least k."""
        return int(np.searchsorted(self.k, k))

    def guarantees(self) -> Iterator[Inequality]:
        # A variant has another y_k, so ∇f(y_k) takes the value at which B_k is least. What is
        # left of t_{k+1}B_k is a multiple of ‖∇f(x_k)‖² that grows like k².
        p, t_next = self.balls, igahd.t(self.balls.alpha, self.counter()[1:])
        least = ((t_next - 1) / t_next - p.damping / p.s) * self.samples.g[1:-1]
        lyapunov = self._lyapunov(least, ("sum of gradients", "Σ t_{k+1} min B_k(∇f(x_k), ·)"))
        return lyapunov.guarantees(self._row(self.case.monotone_from or math.inf))

    def lemmas(self) -> Iterator[Inequality]:
        (x, g, _, _), k = self.samples, self.counter()[:-1]
        y = igahd.extrapolate(self.balls, k, x[1:-1], x[:-2], g[1:-1], g[:-2])
        # y_k is made of the terms of the step, so it is rounded no worse than x_{k+1}.
        g_y = self.f.gradients(y.value, self.radius[2:])
        lyapunov = self._lyapunov(g_y, ("sum of gradients at y", "Σ t_{k+1} B_k"))
        for claim in lyapunov.guarantees(self._row(self.case.monotone_from or math.inf)):
            if claim.name == "sum of gradients at y":
                yield claim
        yield lyapunov.decrease(
            self.theorem, "E_{k+1} + dissipation(∇f(x_k), ∇f(y_k)) ≤ E_k, for k ≥ α − 1"
        ).after(self._row(self.case.alpha - 1))
        yield self._velocities().after(self._row(self.case.alpha))
        yield self._anchor(y)

    def _velocities(self) -> Inequality:
        """The inequality from which Theorems 4.2 and 4.4 follow. It needs 1 − α/k ≥ 0."""
        (x, g, gap, _), p, k = self.samples, self.balls, self.counter()
        move = x[1:] - x[:-1]
        kinetic = self.f.inner(move, move) / (2 * p.s)
        W = (k - 1) ** 2 * (kinetic + gap[1:])
        norms = self._norms(g)
        g_k = norms[1:] + norms[:-1]
        gain = (p.alpha - 1) * (2 * k - p.alpha - 1) * kinetic
        pushed = k * p.damping * g_k
        loss = (2 * k - 1) * gap[1:] + pushed * (self._norms(move) + 2 * pushed) / p.s
        return Inequality(
            "Theorems 4.2 and 4.4",
            "velocities",
            "W_{k+1} + (α − 1)(2k − α − 1)d_k ≤ W_k + e_k, for k ≥ α",
            self.k[:-1],
            W[1:] + gain[:-1],
            W[:-1] + loss[:-1],
        )

    def _norms(self, rows: Ball) -> Ball:
        squares = self.f.inner(rows, rows)
        roots = [[self.precision.length(abs(square))] for square in squares.value[:, 0]]
        # |√a − √b| is at most √|a − b|, and at most |a − b|/√a.
        floor = np.maximum(floats(roots), np.sqrt(squares.radius))
        radius = np.divide(squares.radius, floor, out=np.zeros_like(floor), where=floor > 0)
        return Ball(np.array(roots), radius, squares.eps)

    def _anchor(self, y: Ball) -> Inequality:
        """The inequality from which Theorem 4.3 gets the limit of ‖x_k − x*‖."""
        x, inner = self.samples.x, self.f.inner
        anchor, move = x - self.f.x_star, x[2:] - x[1:-1]
        h = inner(anchor, anchor) / 2
        return Inequality(
            "Theorem 4.3",
            "anchor",
            "h_{k+1} + ½‖x_{k+1} − x_k‖² ≤ h_k + ⟨x_{k+1} − x*, y_k − x_k⟩",
            self.k[:-1],
            h[2:] + inner(move, move) / 2,
            h[1:-1] + inner(anchor[2:], y - x[1:-1]),
        )

    def suspects(self) -> dict[str, StepRule]:
        alpha, s, damping = self.p.alpha, self.p.s, self.p.damping
        grad, variant = self.f.objective.grad, self._variant
        z = "∇f(x_{})" if self.case.lam is None else "z_{}"
        now, before = z.format("k"), z.format("{k−1}")
        return {
            "the counter is off by one: it starts at 2, not 1": variant(
                lambda k: 1 - alpha / (k + 1), last=lambda k: k + 1
            ),
            "the counter is off by one: it starts at 0, not 1": variant(
                lambda k: 1 - alpha / max(k - 1, 1), last=lambda k: max(k - 1, 1)
            ),
            "the counter is off by one in 1 − α/k": variant(lambda k: 1 - alpha / (k + 1)),
            "the counter is off by one in β√s/k": variant(last=lambda k: k + 1),
            "β stands where β√s belongs": variant(damping=damping / math.sqrt(s)),
            "βs stands where β√s belongs": variant(damping=damping * math.sqrt(s)),
            "the Hessian damping has the wrong sign": variant(damping=-damping),
            "β is ignored, which gives FISTA": variant(damping=0),
            f"the last term of y_k has {now}, like the z_k printed in Section 5, where "
            f"{before} belongs": variant(as_printed=True),
            f"the last term of y_k, (β√s/k)·{before}, is missing": variant(last=lambda _: _NEVER),
            "the momentum is k/(k + α), as in IPAHD, not 1 − α/k": variant(
                lambda k: k / (k + alpha)
            ),
            "the momentum is (k − 1)/(k + α − 1), not 1 − α/k": variant(
                lambda k: (k - 1) / (k + alpha - 1)
            ),
            "the momentum is Beck and Teboulle's, not 1 − α/k": variant(_beck_teboulle),
            "the momentum 1 − α/k is clipped at 0": variant(lambda k: max(1 - alpha / k, 0)),
            "the gradient step uses the gradient at x_k, not at y_k": lambda k, x, x_prev: (
                igahd.step(self.p, lambda _: grad(x), k, x, x_prev, grad(x), grad(x_prev))
            ),
        }

    def _variant(
        self,
        momentum: Callable[[int], float] | None = None,
        last: Callable[[int], float] = float,
        damping: float | None = None,
        as_printed: bool = False,
    ) -> StepRule:
        """The step with another factor for 1 − α/k, and with β√s/last(k) for β√s/k."""
        p = self.p if damping is None else replace(self.p, damping=damping)
        grad = self.f.objective.grad

        def rule(k: int, x: np.ndarray, x_prev: np.ndarray) -> np.ndarray:
            friction = p.alpha / k if momentum is None else 1 - momentum(k)
            q, gradients = replace(p, alpha=friction * last(k)), (grad(x), grad(x_prev))
            return igahd.step(q, grad, last(k), x, x_prev, *gradients, as_printed=as_printed)

        return rule


def _beck_teboulle(k: int) -> float:
    t_prev = t = 1.0
    for _ in range(k - 1):
        t_prev, t = t, (1 + math.sqrt(1 + 4 * t * t)) / 2
    return (t_prev - 1) / t
