"""The setting of Section 2: a trajectory of DIN-AVD, on formal vectors."""

from collections.abc import Callable
from typing import Any

import sympy as sp

from ...algorithms.schemes import din_avd
from ..lyapunov import Certificate, ConvexFunction, Flow, Vector, inner, square, vectors
from .entries import Hypotheses, function, le, named, suppose

t, alpha, lam, epsilon = sp.symbols("t α λ ε")
beta, w = function("β")(t), function("w")(t)
b = w + beta.diff(t) + beta / t
"""Every b is of this form. With w as the unknown, the multipliers read as in the paper."""

STANDING = suppose(t > 0, beta >= 0)
SMALL_EPSILON = suppose(epsilon > 0, epsilon < alpha - 1)


class Schedule:
    """α, β(t) and b(t), with the quantities that the conditions speak of."""

    def __init__(self, beta: Any = beta, b: Any = b, alpha: Any = alpha) -> None:
        self.at = din_avd.Instant(alpha, t, beta, sp.diff(beta, t), b)
        self.w = din_avd.w(self.at)
        self.w_dot = sp.diff(self.w, t)
        self.margin = din_avd.growth_margin(self.at, self.w_dot)
        self.growth = sp.diff(t**2 * b, t)
        """(t²b)′, which item (viii) of Theorem 2.1 bounds."""

    def c1(self) -> Hypotheses:
        return named("C1", self.w, ">")

    def c2(self) -> Hypotheses:
        return named("C2", self.margin)

    def c3(self) -> Hypotheses:
        return named("C3", self.margin - epsilon * self.at.b)


class Motion(Schedule):
    """Any solution, for any convex f of class C². The flow is the field that is integrated."""

    def __init__(self, beta: Any = beta, b: Any = b) -> None:
        super().__init__(beta, b)
        self.f = f = ConvexFunction()
        self.x, self.x_dot = x, x_dot = vectors("x ẋ")
        self.x_star = f.minimiser()
        self.g, self.gap = f.grad(x), f(x) - f(self.x_star)
        self.anchor = (x - self.x_star).named("x − x*")
        self.u = din_avd.lift(self.at, x_dot, self.g)
        velocity, self.u_dot = din_avd.field(self.at, self.u, self.g)
        x_ddot = self.u_dot - self.at.beta_dot * self.g - beta * f.hessian(x, x_dot)
        self.d = Flow(t, {x: velocity, x_dot: x_ddot}).derivative

    def unforced(self) -> tuple[Callable[[Any], Any], Vector]:
        """d/dt along any curve at all, and that curve's acceleration."""
        (x_ddot,) = vectors("ẍ")
        return Flow(t, {self.x: self.x_dot, self.x_dot: x_ddot}).derivative, x_ddot

    def v(self, lam: Any) -> Vector:
        return din_avd.v(self.at, lam, self.x, self.x_dot, self.g, self.x_star).named("v_λ")

    def energy(self, lam: Any) -> Any:
        state = self.x, self.x_dot, self.g, self.gap, self.x_star
        return din_avd.energy(self.at, lam, *state, inner)

    def inequality(self, lam: Any, given: Hypotheses) -> Certificate:
        return le(
            "$(λtw − δ′)(f(x) − min f) + t²βw‖∇f(x)‖² + (α − 1 − λ)t‖ẋ‖² ≤ −E_λ′$",
            din_avd.dissipation(self.at, lam, self.w_dot, self.x_dot, self.g, self.gap, inner),
            -self.d(self.energy(lam)),
            lam * t * self.w * self.f.convexity(self.x_star, self.x),
            given=STANDING + self.c1() + given,
        )

    def dissipates(self, name: str, amount: Any, lam: Any, given: Hypotheses) -> Certificate:
        """``amount`` ≤ −dE_λ/dt, by dropping terms of the energy inequality."""
        return le(
            name,
            amount,
            -self.d(self.energy(lam)),
            1 * self.inequality(lam, given).as_fact(),
            self.f.convexity(self.x, self.x_star),
            square(self.g),
            square(self.x_dot),
            given=STANDING + self.c1() + given,
        )

    def energy_bounds(self, name: str, amount: Any, lam: Any, given: Hypotheses) -> Certificate:
        """``amount`` ≤ E_λ."""
        return le(
            name,
            amount,
            self.energy(lam),
            self.f.convexity(self.x, self.x_star),
            square(self.v(lam)) * sp.S.Half,
            square(self.anchor),
            given=STANDING + self.c1() + given,
        )
