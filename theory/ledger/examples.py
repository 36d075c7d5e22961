"""Runs on the real line, for counterexamples. The steps are those that the proofs run."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_DOWN, Context
from fractions import Fraction
from operator import mul
from typing import Any

from ...algorithms.schemes import igahd, ipahd

UNDAMPED = ipahd.Parameters(Fraction(5), lambda k: 0, lambda k: 1, Fraction(1))
"""α = 5, β_k = 0 and b_k = h = 1."""


def number(value: Fraction) -> str:
    """Exactly if that is short, else its first four digits."""
    digits = Context(prec=4, rounding=ROUND_DOWN).divide(value.numerator, value.denominator)
    style = "e" if abs(value) < Fraction(1, 1000) else "g"
    text = str(value) if len(str(value)) <= 9 else f"{digits:{style}}…"
    mantissa, _, exponent = text.replace("…", "").partition("e")
    return (f"{mantissa}…·10^{{{int(exponent)}}}" if exponent else text).replace("-", "−")


def igahd_iterates(
    p: igahd.Parameters, grad: Callable[[Any], Any], x: list[Any], last: int, printed: bool = False
) -> list[Any]:
    """x_0, …, x_last from ``x`` = [x_0, x_1]."""
    x, one = list(x), p.s / p.s
    for k in range(1, last):
        state = x[k], x[k - 1], grad(x[k]), grad(x[k - 1])
        x.append(igahd.step(p, grad, k * one, *state, as_printed=printed))
    return x


@dataclass(frozen=True)
class GradientRun:
    """IGAHD with s = 1 on f(x) = curvature·x²/2, in fractions."""

    curvature: Fraction
    alpha: Fraction
    beta: Fraction
    x0: int
    x1: int
    printed: bool = False

    def __str__(self) -> str:
        return f"$f(x) = x²/{2 / self.curvature}$, {self.settings}"

    @property
    def settings(self) -> str:
        start = f"$x_0 = {self.x0}$, $x_1 = {self.x1}$"
        return f"$s = 1$, $α = {self.alpha}$, $β = {self.beta}$, {start}"

    @property
    def p(self) -> igahd.Parameters:
        return igahd.Parameters.of(self.alpha, self.beta, Fraction(1), lambda one: one)

    def grad(self, x: Fraction) -> Fraction:
        return self.curvature * x

    def x(self, k: int) -> Fraction:
        start = [Fraction(self.x0), Fraction(self.x1)]
        return igahd_iterates(self.p, self.grad, start, k, self.printed)[k]

    def y(self, k: int) -> Fraction:
        x, x_prev = self.x(k), self.x(k - 1)
        return igahd.extrapolate(self.p, Fraction(k), x, x_prev, self.grad(x), self.grad(x_prev))

    def energy(self, k: int) -> Fraction:
        x, x_prev = self.x(k), self.x(k - 1)
        gap = self.curvature * x**2 / 2
        return igahd.energy(self.p, Fraction(k), x, x_prev, self.grad(x_prev), gap, 0, mul)

    def monotone_from(self) -> int:
        start = igahd.monotone_from(self.alpha, self.beta, Fraction(1))
        if start is None:
            raise ArithmeticError(f"the hypotheses of Theorem 4.1 do not hold for {self}")
        return start


def ipahd_iterates(p: ipahd.Parameters, x0: int, x1: int, last: int) -> list[Fraction]:
    """x_0, …, x_last of IPAHD on f(x) = x²/2."""
    x = [Fraction(x0), Fraction(x1)]
    for k in range(1, last):
        x.append(ipahd.step(p, lambda y, step: y / (1 + step), Fraction(k), x[k], x[k - 1], x[k]))
    return x
