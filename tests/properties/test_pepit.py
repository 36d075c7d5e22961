"""IGAHD's energy inequality against the exact worst case over all L-smooth convex functions.

PEPit solves a semidefinite programme that shares nothing with the proof in ``theory``.
"""

import math
from fractions import Fraction
from operator import mul

import pytest
from hessdamp.algorithms.schemes import igahd

PEPit = pytest.importorskip("PEPit", reason="needs the crosscheck extra")
functions = pytest.importorskip("PEPit.functions")

# A worst case of 0 is attained at x*, where the programme is degenerate. Clarabel's accuracy of
# 1e-8 then leaves about 1e-7 in the value. The rises that must be seen are above 1e-4.
ZERO, RISE = 1e-6, 1e-4


def worst_rise(k, alpha, c, s=1.0, sL=1.0, dissipated=0.0, as_printed=False):
    """Of E_{k+1} + dissipated·dissipation − E_k, over t_{k+1}², from points within 1 of x*."""
    problem = PEPit.PEP()
    f = problem.declare_function(functions.SmoothConvexFunction, L=sL / s)
    x_star = f.stationary_point()
    x_prev, x = problem.set_initial_point(), problem.set_initial_point()
    problem.set_initial_condition((x - x_star) ** 2 + (x_prev - x_star) ** 2 <= 1)

    p = igahd.Parameters.of(alpha, c * math.sqrt(s), s, math.sqrt)
    g, g_prev, gap = f.gradient(x), f.gradient(x_prev), f(x) - f(x_star)
    at_y = []

    def grad(y):
        at_y.append(f.gradient(y))
        return at_y[0]

    x_next = igahd.step(p, grad, k, x, x_prev, g, g_prev, as_printed=as_printed)
    rise = (
        igahd.energy(p, k + 1, x_next, x, g, f(x_next) - f(x_star), x_star, mul)
        - igahd.energy(p, k, x, x_prev, g_prev, gap, x_star, mul)
        + dissipated * igahd.dissipation(p, k, g, at_y[0], gap, mul)
    )
    problem.set_performance_metric(rise / igahd.t(alpha, k + 1) ** 2)
    return problem.solve(wrapper="cvxpy", solver="CLARABEL", verbose=0)


def certified(alpha, c):
    return igahd.monotone_from(Fraction(alpha), Fraction(c), Fraction(1))


@pytest.mark.parametrize(
    ("alpha", "c", "s"), [(3, 1, 1), (4, 0, 1), (4, 1.5, 0.25), (4, 1.9, 1), (10, 0.5, 2)]
)
def test_the_energy_falls_from_the_certified_start(alpha, c, s):
    k0 = certified(alpha, c)
    assert abs(worst_rise(k0, alpha, c, s)) < ZERO
    for k in (alpha - 1, k0 + 1, 3 * k0):
        assert abs(worst_rise(k, alpha, c, s, dissipated=1)) < ZERO


@pytest.mark.parametrize(
    "setting",
    [
        pytest.param({"k": 1, "alpha": 4, "c": 1}, id="before the certified start"),
        pytest.param({"k": 10, "alpha": 4, "c": 1.5, "as_printed": True}, id="the printed z_k"),
        pytest.param({"k": 10, "alpha": 4, "c": 1, "sL": 1.5}, id="sL above 1"),
        pytest.param({"k": 10, "alpha": 4, "c": 1, "dissipated": 1.1}, id="a tenth more decrease"),
    ],
)
def test_the_worst_case_shows_what_is_false(setting):
    assert worst_rise(**setting) > RISE
