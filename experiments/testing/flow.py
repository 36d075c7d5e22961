"""Trajectories of the ODE against Theorem 2.1."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from hypothesis import strategies as st
from scipy.ndimage import maximum_filter1d

from ...algorithms.ode import Trajectory, integrate
from ...algorithms.precision import Digits, precision_of
from ...algorithms.schemes import din_avd
from ...theory.formulas import schedule
from .functions import SMOOTH
from .instance import Instance
from .ipahd_trace import LAM_SHARES
from .landscape import Landscape
from .lyapunov import Lyapunov, after_last
from .rounding import Ball, Inequality, floats, inner, lengths, roundoff
from .strategies import PROXIMAL_ALPHAS, instances

SCHEDULES = (
    ("1", "1"),
    ("1", "1 + 1/t"),
    ("0", "1"),
    ("0", "t"),
    ("t", "3 + t^2"),
    ("1/t", "sqrt(t)"),
    ("1/10", "1/t"),
)
"""β(t) and b(t): the paper's Cases 1 to 4, and others."""

_INTERVALS, _POINTS = 12, 4
"""The energy is compared across this many intervals, each with this many more sampled times."""
_RADIANS = 12
"""Of the fastest oscillation, or e-folds of the fastest decay: the samples must resolve both."""
_TOL = 1e-9


@dataclass(frozen=True)
class Flow:
    """It starts at the instance's x1, with the velocity x1 − x0."""

    instance: Instance
    alpha: float
    beta: str
    b: str

    def __str__(self) -> str:
        return f"{self.instance}\n    alpha = {self.alpha}, beta = {self.beta}, b = {self.b}"

    def integrate(self, t0: float, digits: Digits = None) -> Trajectory:
        instance, beta, b = self.instance, schedule(self.beta, "t"), schedule(self.b, "t")
        L, span = instance.lipschitz, 2 * t0

        def fastest_rate(t: float) -> float:
            return max(math.sqrt(b(t) * L), self.alpha / t + beta(t) * L)

        while span * max(fastest_rate(t0), fastest_rate(t0 + span)) > _RADIANS:
            span /= 2
        return integrate(
            instance.problem,
            instance.x1,
            instance.x1 - instance.x0,
            alpha=Fraction(self.alpha),
            beta=beta,
            b=b,
            t0=Fraction(t0),
            t1=Fraction(t0) + Fraction(span),
            times=_INTERVALS * _POINTS + 1,
            digits=digits,
            tol=_tol(digits),
        )


def flows() -> st.SearchStrategy[Flow]:
    return st.builds(
        lambda instance, alpha, schedules: Flow(instance, alpha, *schedules),
        instances(SMOOTH, sizes=(1, 2, 3, 6)),
        st.sampled_from(PROXIMAL_ALPHAS),
        st.sampled_from(SCHEDULES),
    )


def _tol(digits: Digits) -> float:
    return _TOL if digits is None else _TOL**2


class FlowTrace:
    """The errors of the integrator's steps are taken to add up."""

    def __init__(self, flow: Flow, trajectory: Trajectory, digits: Digits = None) -> None:
        self.flow, self.times = flow, trajectory.times
        precision = precision_of(digits)
        self.f = f = Landscape(flow.instance, precision)
        self.rounding = roundoff(flow.instance.size, precision.eps)
        t, alpha = f.constant(self.times[:, None]), f.constant(flow.alpha)
        beta, beta_dot, beta_ddot = self._derivatives(flow.beta)
        b, b_dot, _ = self._derivatives(flow.b)
        self.at = din_avd.Instant(alpha, t, beta, beta_dot, b)
        # w is linear in β/t, β̇ and b, so ẇ is w of their derivatives.
        self.w_dot = din_avd.w(din_avd.Instant(alpha, t, beta_dot - beta / t, beta_ddot, b_dot))

        error = trajectory.steps * _tol(digits) + self.rounding
        span, sizes = float(self.times[-1] - self.times[0]), f.sizes(trajectory.points)
        speeds = np.maximum.accumulate(lengths(trajectory.velocities))
        radius = error * (sizes + span * speeds)
        self.samples = f.sample(trajectory.points, radius)
        spread = error * speeds + f.gain * (beta.size + span * b.size) * radius
        self.x_dot = Ball(trajectory.velocities, spread, precision.eps)

    def _derivatives(self, text: str) -> Iterator[Ball]:
        formula = schedule(text, "t")
        for _ in range(3):
            values = np.array([[formula(t)] for t in self.times.tolist()])
            yield Ball(values, self.rounding * np.abs(floats(values)), self.f.precision.eps)
            formula = formula.derivative()

    def _integrals(self, rates: Ball) -> Ball:
        """Over each interval, by Simpson's rule. Its change on half the points is its error."""
        a, b, c, d, e = (rates[i : len(self.times) - _POINTS + i : _POINTS] for i in range(5))
        h = (self.times[-1] - self.times[0]) / (len(self.times) - 1)
        # That change is h/3 times a fourth difference. At a kink it can vanish by chance, so the
        # windows one sample to either side count too.
        changes = np.abs(floats(np.diff(rates.value, 4, axis=0) * (h / 3)))
        error = maximum_filter1d(changes, 3, axis=0)[::_POINTS]
        return ((a + 4 * b + 2 * c + 4 * d + e) * (h / 3)).widened(2 * error)

    def lyapunov(self, lam: float) -> Lyapunov:
        (x, g, gap, _), at, x_dot, weight = self.samples, self.at, self.x_dot, self.f.constant(lam)
        parts = {
            "integral of values": (
                "∫ (λtw − δ̇)(f(x) − min f) dt",
                din_avd.gap_weight(at, weight, self.w_dot) * gap,
            ),
            "integral of gradients": (
                "∫ t²βw ‖∇f(x)‖² dt",
                din_avd.gradient_weight(at) * inner(g, g),
            ),
            "integral of velocities": (
                "∫ γt ‖ẋ‖² dt",
                din_avd.velocity_weight(at, weight) * inner(x_dot, x_dot),
            ),
        }
        return Lyapunov(
            "Theorem 2.1",
            floats(self.times[::_POINTS]),
            din_avd.energy(at, weight, x, x_dot, g, gap, self.f.x_star, inner)[::_POINTS],
            self._integrals(din_avd.dissipation(at, weight, self.w_dot, x_dot, g, gap, inner)),
            {name: (formula, self._integrals(rates)) for name, (formula, rates) in parts.items()},
            "δ(t) (f(x(t)) − min f)",
            (din_avd.delta(at, weight) * gap)[::_POINTS],
            f"λ = {lam:g}",
        )

    def claims(self) -> Iterator[Inequality]:
        """For a trajectory that starts where the checker accepts C1 and C2."""
        for name, statement, margin in (
            ("C1", "0 ≤ w", din_avd.w(self.at)),
            ("C2", "0 ≤ (α − 3)w − tẇ", din_avd.growth_margin(self.at, self.w_dot)),
        ):
            text = f"{statement} wherever the checker accepts {name}"
            yield Inequality("Theorem 2.1", name, text, floats(self.times), 0 * margin, margin)
        for share in LAM_SHARES:
            lam = share * (self.flow.alpha - 1)
            lyapunov = self.lyapunov(lam)
            weight = din_avd.gap_weight(self.at, self.f.constant(lam), self.w_dot)
            first = math.ceil(after_last(floats(weight.value) < -weight.radius) / _POINTS)
            yield from lyapunov.guarantees(first, "t")
            yield lyapunov.decrease(
                "Theorems 2.1 and 2.2",
                "E_λ(later t) + ∫ dissipation ≤ E_λ(t), for every λ, under C1 alone",
            )
