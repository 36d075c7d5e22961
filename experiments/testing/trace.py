"""The iterates of one run, held against the paper."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np

from ...algorithms.precision import Precision
from ...algorithms.schemes.kinds import Scalar
from .case import Case
from .landscape import Landscape
from .rounding import Ball, Inequality, lengths, roundoff

StepRule: TypeAlias = Callable[[int, np.ndarray, np.ndarray], np.ndarray]
"""(k, x_k, x_{k−1}) ↦ x_{k+1}."""


class Trace(ABC):
    """``points`` begin with x0 and x1, and the counter is ``first_k`` at x1.

    They were computed with the spacing ``eps``, and are judged in ``precision``.
    """

    def __init__(
        self, case: Case, points: np.ndarray, precision: Precision, eps: Scalar, first_k: int = 1
    ) -> None:
        self.case, self.precision = case, precision
        self.points = precision.array(points, "the iterates")
        self.k = first_k + np.arange(len(points) - 1)
        self.f = Landscape(case.instance, precision, theta=case.theta, lam=case.lam)
        self.roundoff = roundoff(case.instance.size, eps)
        self.prepare()
        amplification = self.amplification()[:-1]
        factors = np.concatenate([amplification[:1], amplification[:1], amplification])
        self.radius = self.roundoff * factors[:, None] * self.f.sizes(self.points)
        """How far rounding may take each point from the exact step."""

    @abstractmethod
    def prepare(self) -> None:
        """Convert the parameters."""

    @abstractmethod
    def amplification(self) -> np.ndarray:
        """For each k, the sum of the sizes of the step's terms, on points of size 1."""

    @abstractmethod
    def step(self, k: int, x: np.ndarray, x_prev: np.ndarray) -> np.ndarray:
        """The paper's x_{k+1}."""

    @abstractmethod
    def suspects(self) -> dict[str, StepRule]:
        """Well-known wrong steps, each under its explanation."""

    @abstractmethod
    def guarantees(self) -> Iterator[Inequality]:
        """What the theorem says of the iterates, however they were computed."""

    def lemmas(self) -> Iterator[Inequality]:
        """Further inequalities of the proofs, which speak of the paper's own y_k."""
        yield from ()

    def counter(self) -> Ball:
        return self.f.constant(self.k[:, None])

    def recurrence(self, rule: StepRule | None = None, first: int = 0) -> Inequality:
        """Each step from row ``first`` on, taken afresh from the solver's own last two points.

        Errors therefore do not add up, and the thousandth step is judged as sharply as the first.
        """
        rule, points, steps = rule or self.step, self.points, self.k[first:-1]
        expected = [rule(int(k), points[i + 1], points[i]) for i, k in enumerate(steps, first)]
        distance = lengths(points[first + 2 :] - np.array(expected))
        return Inequality(
            "",
            "recurrence",
            "‖x_{k+1} − the paper's step from x_k and x_{k−1}‖ ≤ 0",
            steps,
            # The solver's step and this one may each be off by the radius.
            Ball(distance, 2 * self.radius[first + 2 :], 0),
            Ball(0.0, 0.0, 0),
        )
