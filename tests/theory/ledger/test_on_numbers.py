"""What the ledger proves, checked in fractions on quadratics, with no formal vector."""

import random
from bisect import bisect_left
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
import sympy as sp
from hessdamp.algorithms.schemes import din_avd, igahd, ipahd
from hessdamp.theory.ledger import slow_example
from hessdamp.theory.ledger.examples import igahd_iterates

ONE = Fraction(1)


class Instance:
    """f(x) = ½⟨Qx, x⟩ with a diagonal 0 ≤ Q ≤ 1, and random data."""

    def __init__(self, seed):
        self.generator = random.Random(seed)
        self.Q = np.array([self.between(0, 1) for _ in range(3)], object)

    def between(self, low, high):
        return low + (high - low) * Fraction(self.generator.randint(1, 99), 100)

    def vector(self):
        return np.array([self.between(-5, 5) for _ in range(3)], object)

    def f(self, x):
        return (self.Q * x) @ x / 2

    def grad(self, x):
        return self.Q * x

    def bregman(self, x, y):
        return self.f(x - y)


@pytest.fixture(params=range(8))
def it(request):
    return Instance(request.param)


def test_igahd_dissipates_from_the_first_index(it):
    root, alpha = it.between(0, 1), it.between(3, 9)
    beta = it.between(0, 2) * root
    p = igahd.Parameters.of(alpha, beta, root**2, lambda _: root)
    k = igahd.monotone_from(alpha, beta, root**2) * ONE
    x, x_prev = it.vector(), it.vector()
    state = x, x_prev, it.grad(x), it.grad(x_prev)
    y, x_next = igahd.extrapolate(p, k, *state), igahd.step(p, it.grad, k, *state)
    before = igahd.energy(p, k, x, x_prev, it.grad(x_prev), it.f(x), 0, np.dot)
    after = igahd.energy(p, k + 1, x_next, x, it.grad(x), it.f(x_next), 0, np.dot)
    assert 0 <= igahd.dissipation(p, k, it.grad(x), it.grad(y), it.f(x), np.dot) <= before - after


def test_monotone_from_is_the_first_index_of_a_scan(it):
    alpha, beta, s = it.between(3, 9), it.between(0, 2), it.between(1, 3)
    first, c = igahd.monotone_from(alpha, beta, s), sp.Rational(beta) / sp.sqrt(sp.Rational(s))
    times = (sp.Rational(k / (alpha - 1)) for k in (first - 1, first, first + 1, 10 * first))
    signs = [bool(igahd.decrease_margin(t, c) >= 0) for t in times]
    assert signs == [False, True, True, True]


def test_the_ipahd_identity(it):
    betas, scales = ({k: it.between(0, 2) for k in range(7, 10)} for _ in range(2))
    p, k = ipahd.Parameters(it.between(2, 9), betas.get, scales.get, it.between(0, 2)), 7 * ONE
    lam, x, x_prev = it.between(0, p.alpha - 1), it.vector(), it.vector()
    z = ipahd.step(p, lambda y, step: y / (1 + step * it.Q), k, x, x_prev, it.grad(x))
    before = ipahd.energy(p, lam, k, x, x_prev, it.grad(x), it.f(x), 0, np.dot)
    after = ipahd.energy(p, lam, k + 1, z, x, it.grad(z), it.f(z), 0, np.dot)
    slack = ipahd.delta(p, lam, k) * it.bregman(x, z) + p.h * lam * ipahd.B(p, k) * it.bregman(0, z)
    assert before - after == ipahd.dissipation(p, lam, k, z, x, it.grad(z), it.f(z), np.dot) + slack


def test_the_ode_identity(it):
    """The energy is differentiated by sympy along the tangent to a trajectory."""
    t = sp.Symbol("t")
    t0, alpha, lam = (sp.Rational(it.between(1, 5)) for _ in range(3))
    beta, b, x, v = t**2 / 3 + 1, 2 * t + 1 / t, it.vector(), it.vector()
    at = din_avd.Instant(alpha, t, beta, beta.diff(t), b)
    acceleration = -(alpha / t0) * v - beta.subs(t, t0) * it.Q * v - b.subs(t, t0) * it.grad(x)
    x_t, v_t = x + v * (t - t0), v + acceleration * (t - t0)
    energy = din_avd.energy(at, lam, x_t, v_t, it.grad(x_t), it.f(x_t), 0, np.dot)
    w = din_avd.w(at)
    lost = din_avd.dissipation(at, lam, w.diff(t), v, it.grad(x), it.f(x), np.dot)
    assert (energy.diff(t) + lost + lam * t * w * it.bregman(0, x)).subs(t, t0) == 0


def test_the_slow_example_is_a_run_of_igahd_on_a_convex_function():
    """The derivative is tabulated from the scalar recursion, and then run as any other."""
    last = 60
    g = [ONE] * 5 + [slow_example.slope(k * ONE) for k in range(5, last + 1)]
    x, knots = [0 * ONE, 0 * ONE], []
    for k in range(1, last):
        y = x[k] + (1 - 4 * ONE / k) * (x[k] - x[k - 1]) - (g[k] - g[k - 1]) - g[k - 1] / k
        x.append(y - g[k])
        if k >= 4:
            knots += [(y, g[k]), (x[k + 1], g[k + 1])]
    knots.reverse()
    assert all(a < b and 0 <= (gb - ga) / (b - a) <= 1 for (a, ga), (b, gb) in pairwise(knots))

    def grad(point):
        if point >= knots[-1][0]:
            return ONE
        index = max(1, bisect_left(knots, (point, 0)))
        (a, ga), (b, gb) = knots[index - 1 : index + 1]
        return ga + (gb - ga) * (point - a) / (b - a)

    run = igahd_iterates(slow_example.parameters(ONE), grad, x[:2], last)
    assert run == x
    assert all(k**2 * abs(run[k] - run[k - 1]) >= 25 for k in range(5, last + 1))
