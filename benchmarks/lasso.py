"""``solve`` against skglm, celer and scikit-learn, each to the same independently checked gap."""

import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from celer import Lasso as Celer
from hessdamp.algorithms import L1, solve
from scipy import sparse
from skglm import Lasso as Skglm
from sklearn.linear_model import Lasso as Sklearn

from .measure import Row, race

GAP = 1e-8
PAUSE = 0.3
"""Seconds. OpenBLAS threads spin for about 0.1 s after a call, at the next solver's expense."""


def instance(A: Any, nonzeros: int, share: float) -> tuple[Any, np.ndarray, float]:
    """A, y with 1% noise, and the weight as a share of the one that makes x = 0."""
    rng = np.random.default_rng(1)
    x = np.zeros(A.shape[1])
    x[rng.choice(x.size, nonzeros, replace=False)] = rng.standard_normal(nonzeros)
    y = A @ x
    y += 0.01 * y.std() * rng.standard_normal(y.size)
    return A, y, share * np.abs(A.T @ y).max()


def gaussian(m: int, n: int, correlation: float = 0.0) -> np.ndarray:
    """Columns i and j have the correlation ``correlation``^|i − j|."""
    A = np.random.default_rng(0).standard_normal((m, n)) / np.sqrt(m)
    for j in range(1, n if correlation else 0):
        A[:, j] = correlation * A[:, j - 1] + np.sqrt(1 - correlation**2) * A[:, j]
    return A


def sparse_gaussian(m: int, n: int, density: float) -> Any:
    rng = np.random.default_rng(0)
    return sparse.csc_matrix(
        sparse.random_array((m, n), density=density, rng=rng, data_sampler=rng.standard_normal)
    )


def relative_gap(A: Any, y: np.ndarray, weight: float, x: np.ndarray) -> float:
    """From the textbook primal and dual, sharing nothing with the solvers."""
    r = y - A @ x
    theta = r * min(1.0, weight / np.abs(A.T @ r).max())
    primal = r @ r / 2 + weight * np.abs(x).sum()
    dual = theta @ y - theta @ theta / 2
    return (primal - dual) / (y @ y / 2)


def peer_fit(model: Any, A: Any, y: np.ndarray, weight: float, tol: float) -> np.ndarray:
    limit = {"max_iter": 100_000 if model is Sklearn else 1000}
    return model(alpha=weight / y.size, tol=tol, fit_intercept=False, **limit).fit(A, y).coef_


def loosest(model: Any, A: Any, y: np.ndarray, weight: float) -> Callable[[], np.ndarray]:
    """The peer at the loosest of its own tolerances that reaches the gap."""
    for tol in 10.0 ** -np.arange(3, 16, 0.5):
        fit = partial(peer_fit, model, A, y, weight, tol)
        if relative_gap(A, y, weight, fit()) <= GAP:
            return fit
    raise AssertionError(f"{model.__module__} never reached the gap")


def compare(
    work: str, A: Any, y: np.ndarray, weight: float, target: float, pause: float = PAUSE
) -> Row:
    def ours() -> np.ndarray:
        return solve(A, y, L1(weight), tol=GAP).x

    if not relative_gap(A, y, weight, ours()) <= GAP:
        raise AssertionError(f"solve missed the gap on {work}")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the peers' own, about tolerances that were too loose
        models = {"skglm": Skglm, "celer": Celer, "scikit-learn": Sklearn}
        peers = {name: loosest(model, A, y, weight) for name, model in models.items()}
        times = race({"ours": ours, **peers}, rounds=11, pause=pause)
    fastest = min(peers, key=times.__getitem__)
    others = ", ".join(f"{name} {times[name]:.3g} s" for name in peers if name != fastest)
    return Row(f"`solve`, {work}", times["ours"], times[fastest], fastest, target, note=others)


def rows() -> Iterator[Row]:
    large = gaussian(1000, 5000)
    yield compare("1000 × 5000", *instance(large, 50, 0.05), 0.7)
    yield compare("1000 × 5000, column-major", *instance(np.asfortranarray(large), 50, 0.05), 0.7)
    yield compare("1000 × 5000, with no pause", *instance(large, 50, 0.05), 0.7, pause=0)
    # Too small for BLAS to start its threads, so a pause would only empty the caches.
    yield compare("100 × 256", *instance(gaussian(100, 256), 10, 0.05), 3, pause=0)
    for correlation in (0.6, 0.9):
        correlated = instance(gaussian(1000, 5000, correlation), 50, 0.01)
        yield compare(f"1000 × 5000, correlation {correlation}", *correlated, 3)
    scattered = sparse_gaussian(10_000, 100_000, 1e-3)
    for nonzeros in (50, 1000):
        work = f"sparse 10,000 × 100,000, {nonzeros} non-zeros in x"
        yield compare(work, *instance(scattered, nonzeros, 0.05), 3)
