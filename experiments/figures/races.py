"""One run of IGAHD-RLS or FISTA towards a known minimiser, as Section 5 measures it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ...algorithms import Status, Step, igahd_rls
from ...algorithms.precision import Float64, constant
from ...algorithms.problems.regularised import Composite
from ...algorithms.schemes import igahd
from ..instances import Recovery
from .minimiser import Minimiser
from .recipe import Check, from_the_first_step, history_of, under_bound

FLOOR = 1e-6
"""Runs end at this distance over ‖x*‖, where the gap has fallen by about twelve decades."""
VISIBLE_ERROR = 0.01
"""On an axis of seven decades and 1.4 inches, 1% is a twentieth of a line's width."""


@dataclass(frozen=True, eq=False)
class Curve:
    k: np.ndarray
    gradients: np.ndarray
    gap: np.ndarray
    """f(prox(x_k)) − min f."""
    distance: np.ndarray
    bound: np.ndarray
    """On the gap, by Theorem 4.1; infinite before the certified start."""
    error: np.ndarray
    """A bound on the relative error that the reference leaves in the gap and the distance."""
    arrived: bool
    """Whether it reached the floor before the step limit."""


def floor_of(minimiser: Minimiser) -> float:
    """The distance at which runs end. A poor reference raises it, by whole decades."""
    # The trough of an oscillation can be a hundred times closer than its crest.
    clear = 10.0 ** math.ceil(math.log10(100 * minimiser.radius / VISIBLE_ERROR))
    return max(FLOOR * float(np.linalg.norm(minimiser.x)), clear)


def race(instance: Recovery, minimiser: Minimiser, alpha: float, beta: float, steps: int) -> Curve:
    """From x_0 = x_1 = 0 with s = 1, until the iterates have come to rest within the floor."""
    floor = floor_of(minimiser)
    visited = [Step(1, np.zeros_like(minimiser.x), 0)]

    def arrived(step: Step) -> bool:
        visited.append(step)
        # An oscillation may pass through the minimiser at speed.
        return bool(
            np.linalg.norm(step.x - minimiser.x) < floor
            and np.linalg.norm(step.x - visited[-2].x) < floor / 10
        )

    problem = Composite(instance.problem, Float64())
    shared = {"alpha": alpha, "beta": beta, "lam": problem.safe_lam}
    k0 = igahd.monotone_from(constant(alpha, "alpha"), constant(beta, "beta"), Fraction(1)) or 1
    with from_the_first_step():
        run = igahd_rls(instance.problem, steps=steps, callback=arrived, **shared)
        # A history costs several gradients a step, and only the energy at k0 is needed.
        opening = igahd_rls(
            instance.problem, steps=min(k0, len(visited)) - 1, minimiser=minimiser.x, **shared
        )
    k, points = np.array([step.k for step in visited]), np.array([step.x for step in visited])
    prox = problem.envelope(problem.safe_lam).point
    gap, gap_error = minimiser.gaps(np.array([prox(x) for x in points]))
    distance = np.linalg.norm(points - minimiser.x, axis=1)
    bound = np.full(k.size, np.inf)
    bound[k >= k0] = history_of(opening, "energies")[-1] / igahd.t(alpha, k[k >= k0]) ** 2
    with np.errstate(divide="ignore"):
        error = np.maximum(gap_error / gap, minimiser.radius / distance)
    gradients = np.array([step.gradient_calls for step in visited])
    return Curve(k, gradients, gap, distance, bound, error, run.status == Status.STOPPED)


def race_checks(minimisers: Sequence[Minimiser], curves: Sequence[Curve]) -> list[Check]:
    uniqueness = max(minimiser.uniqueness for minimiser in minimisers)
    error = max(float(curve.error.max()) for curve in curves)
    return [
        Check(
            "each minimiser is certified unique",
            uniqueness < 1,
            f"κη/μ must be below 1, and is at most {uniqueness:.0e}",
        ),
        Check(
            "the reference's error is invisible",
            error < VISIBLE_ERROR,
            f"it changes no value by more than {error:.0e} of itself",
        ),
        *under_bound(
            "every gap is under the bound of Theorem 4.1 from the certified start",
            np.concatenate([curve.gap for curve in curves]),
            np.concatenate([curve.bound for curve in curves]),
        ),
    ]
