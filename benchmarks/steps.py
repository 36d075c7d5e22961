"""The cost of one step of the plain schemes, and how it scales."""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import mpmath
import numpy as np
import pylops
import pyproximal
from hessdamp.algorithms import L1, Regularised, fista, igahd_rls
from pyproximal.optimization.primal import ProximalGradient

from .lasso import gaussian, instance, sparse_gaussian
from .measure import Row, race

Runner = Callable[[int], Any]
"""Takes that many steps from the start."""


def per_step(runners: dict[str, tuple[Runner, int]]) -> dict[str, float]:
    """Seconds a step, with the set-up taken off: a run of 1 + its steps less a run of 1."""
    laps = {}
    for name, (run, steps) in runners.items():
        laps |= {f"{name} short": partial(run, 1), f"{name} long": partial(run, 1 + steps)}
    times = race(laps, rounds=5)
    return {
        name: (times[f"{name} long"] - times[f"{name} short"]) / steps
        for name, (_, steps) in runners.items()
    }


def against_bare_products(share: float, iterates: str) -> Row:
    A, y, weight = instance(gaussian(1000, 5000), 50, share)
    problem, x = Regularised(A, y, L1(weight)), np.ones(5000)

    def bare(steps: int) -> None:
        for _ in range(2 * steps):
            A.T @ (A @ x)

    times = per_step({"ours": (lambda n: igahd_rls(problem, steps=n), 200), "bare": (bare, 200)})
    work = f"one IGAHD-RLS step, 1000 × 5000, {iterates} iterates"
    return Row(work, times["ours"], times["bare"], "four bare products", 1.15)


def against_pyproximal(m: int, n: int, nonzeros: int, steps: int) -> Row:
    A, y, weight = instance(gaussian(m, n), nonzeros, 0.05)
    problem = Regularised(A, y, L1(weight))
    lam = fista(problem, steps=0).parameters["lam"]
    smooth, penalty = pyproximal.L2(Op=pylops.MatrixMult(A), b=y), pyproximal.L1(sigma=weight)

    def ours(steps: int) -> np.ndarray:
        return fista(problem, steps=steps).x

    def theirs(steps: int) -> np.ndarray:
        return ProximalGradient(
            smooth, penalty, np.zeros(n), tau=lam, niter=steps, acceleration="fista"
        )

    # The two momentum rules differ in their first steps, but must be near the same minimum.
    if not np.isclose(problem.value(ours(steps)), problem.value(theirs(steps)), rtol=1e-5, atol=0):
        raise AssertionError("the two FISTA runs disagree")
    times = per_step({"ours": (ours, steps), "theirs": (theirs, steps)})
    return Row(f"one FISTA step, {m} × {n}", times["ours"], times["theirs"], "PyProximal", 0.5)


def against_mpmath_matrix() -> Row:
    A, y, weight = instance(gaussian(100, 256), 10, 0.05)
    problem, steps = Regularised(A, y, L1(weight)), 10
    mp: Any = mpmath.MPContext()
    mp.dps = 50
    lam = mp.mpf(igahd_rls(problem, steps=0, digits=50).parameters["lam"])
    matrix, target, cut = mp.matrix(A.tolist()), mp.matrix(y.tolist()), lam * mp.mpf(str(weight))
    transpose = matrix.T

    def z(x: Any) -> Any:
        moved = x + lam * (transpose * (target - matrix * x))
        return x - moved.apply(lambda v: mp.sign(v) * max(abs(v) - cut, 0))

    def theirs(steps: int) -> list[Any]:
        x = x_prev = mp.zeros(256, 1)
        z_prev = z(x)
        for k in map(mp.mpf, range(1, steps + 1)):
            z_k = z(x)
            y_k = x + (1 - 4 / k) * (x - x_prev) - (z_k - z_prev) - z_prev / k
            x, x_prev, z_prev = y_k - z(y_k), x, z_k
        return list(x)

    def ours(steps: int) -> np.ndarray:
        return igahd_rls(problem, steps=steps, digits=50).x

    if max(abs(a - b) for a, b in zip(theirs(steps), ours(steps), strict=True)) > 1e-45:
        raise AssertionError("the two 50-digit runs disagree")
    # Ours takes more steps, or its set-up would drown them.
    times = per_step({"ours": (ours, 10 * steps), "theirs": (theirs, steps)})
    work = "one 50-digit IGAHD-RLS step, 100 × 256"
    return Row(work, times["ours"], times["theirs"], "`mpmath.matrix`", 0.1)


def peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def scaling() -> Iterator[Row]:
    def run(A: Any, steps: int) -> Callable[[], object]:
        A, y, weight = instance(A, 10, 0.05)
        return lambda: igahd_rls(Regularised(A, y, L1(weight)), steps=steps)

    few, many = (run(gaussian(100, 256), steps) for steps in (2000, 20_000))
    times = race({"few": few, "many": many}, 5)
    yield Row("20,000 IGAHD-RLS steps", times["many"], times["few"], "2,000 steps", 12)
    # Flat, but for what the allocator happens to hold.
    yield Row(
        "their peak memory", peak_megabytes(many), peak_megabytes(few), "2,000 steps", 1.05, "MB"
    )
    thin, thick = (run(sparse_gaussian(10_000, 100_000, density), 50) for density in (1e-3, 1e-2))
    times = race({"thin": thin, "thick": thick}, 3)
    yield Row("50 steps with 10⁷ non-zeros in A", times["thick"], times["thin"], "10⁶", 12)


def rows() -> Iterator[Row]:
    yield against_bare_products(0.05, "sparse")
    yield against_bare_products(1e-6, "dense")
    yield against_pyproximal(100, 256, 10, 1000)
    yield against_pyproximal(1000, 5000, 50, 300)
    yield against_mpmath_matrix()
    yield from scaling()
