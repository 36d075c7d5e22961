"""The ledger against its budget, and the certified IGAHD bound against PEPit."""

import math
from collections.abc import Iterator
from fractions import Fraction
from operator import mul

from hessdamp.algorithms.schemes import igahd
from hessdamp.theory import prove
from PEPit import PEP
from PEPit.functions import SmoothConvexFunction
from sympy.core.cache import clear_cache

from .measure import Row, hessdamp, race, seconds

BUDGET = 20.0
STEPS, ALPHA, BETA = 20, 4, 1


def certified() -> None:
    """f(x_k) − min f ≤ E_{k0}/t_k², with all that it rests on, and nothing kept from a last run."""
    clear_cache()
    if not prove("Theorem 4.1 (i)").as_expected:
        raise AssertionError("the bound was not proved")


def worst_case() -> float:
    """PEPit's largest t_k² (f(x_k) − min f) after STEPS steps from k0, given E_{k0} ≤ 1."""
    problem, p = PEP(), igahd.Parameters.of(float(ALPHA), float(BETA), 1.0, math.sqrt)
    f = problem.declare_function(SmoothConvexFunction, L=1)
    x_star = f.stationary_point()
    x, x_prev = problem.set_initial_point(), problem.set_initial_point()
    first = igahd.monotone_from(Fraction(ALPHA), Fraction(BETA), Fraction(1)) or 0
    energy = igahd.energy(p, first, x, x_prev, f.gradient(x_prev), f(x) - f(x_star), x_star, mul)
    problem.set_initial_condition(energy <= 1)
    for k in range(first, first + STEPS):
        state = x, x_prev, f.gradient(x), f.gradient(x_prev)
        x, x_prev = igahd.step(p, f.gradient, k, *state), x
    problem.set_performance_metric(igahd.t(ALPHA, first + STEPS) ** 2 * (f(x) - f(x_star)))
    # Clarabel, as the default, SCS, takes several times as long at this size.
    value = problem.solve(wrapper="cvxpy", solver="CLARABEL", verbose=0)
    if value is None:
        raise AssertionError("PEPit finds no bound")
    return value


def rows() -> Iterator[Row]:
    whole = race({"ours": hessdamp("prove")}, rounds=3)["ours"]
    yield Row("`hessdamp prove`, whole process", whole, BUDGET, "the budget", 1.0)
    ours = race({"ours": certified}, rounds=3)["ours"]
    # PEPit runs once: its solve is so long that a warm-up would not show.
    found: list[float] = []
    theirs = seconds(lambda: found.append(worst_case()))
    if not 0 < found[0] <= 1:
        raise AssertionError(f"PEPit finds {found[0]}, where the certified bound is 1")
    yield Row(
        "the certified IGAHD bound, for all k, α, β and s",
        ours,
        theirs,
        f"PEPit, {STEPS} steps at α = {ALPHA}, β = s = 1",
        0.1,
        note=f"one solve by Clarabel; its worst case is {found[0]:.2f} of the certified bound",
    )
