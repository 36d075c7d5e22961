"""The smooth function that a scheme runs on, evaluated with bounds on the rounding."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...algorithms.precision import Precision
from ...algorithms.problems.regularised import Composite, Regularised
from ...algorithms.runs.objective import direct, in_metric, in_moreau
from ...algorithms.schemes import moreau, rls
from ...algorithms.schemes.kinds import Scalar
from .geometry import length
from .instance import Instance
from .rounding import Ball, inner, lengths


class Samples(NamedTuple):
    """A row for each point."""

    x: Ball
    g: Ball
    gap: Ball
    """The value of the smooth function, less the minimum."""
    error: Ball
    """What the theorem bounds: f − min f, at the prox of x where there is an envelope."""


class Landscape:
    """f itself; f_θ if ``theta`` is given; f_M if ``lam`` is.

    ``gain`` bounds how much the gradient magnifies an error in its argument, and ``curvature``
    the second derivative of the value.
    """

    def __init__(
        self,
        instance: Instance,
        precision: Precision,
        *,
        theta: float | None = None,
        lam: float | None = None,
    ) -> None:
        self.precision, problem = precision, instance.problem
        self.gain = self.curvature = instance.lipschitz
        self.inner = inner
        if lam is not None:
            assert isinstance(problem, Regularised)
            self.objective = in_metric(Composite(problem, precision), Fraction(lam))
            A = precision.array(problem.A, "A")
            self.inner = rls.metric(lambda u: u.mapped(A), self.constant(lam), inner)
            self.gain, self.curvature = 2.0, 1 / lam
        else:
            oracle = problem.at(precision)
            self.objective, self.prox = direct(oracle, precision), oracle.prox
            if theta is not None:
                envelope = moreau.Envelope(oracle.prox, precision.number(theta))
                self.objective, self.prox = in_moreau(oracle, envelope, precision), envelope.prox
                self.gain = self.curvature = instance.lipschitz + 1 / theta
        self.x_star = self.constant(instance.minimiser)
        self.minimum = self.objective.f(self.x_star.value)
        # The data inside f (c, y, a threshold) are as large as points of this length.
        self.reach = length(instance.minimiser) + instance.scale * math.sqrt(instance.size)

    def constant(self, values: Scalar) -> Ball:
        """Exact data, such as a parameter."""
        return Ball(self.precision.array(values, "a parameter")[()], 0.0, self.precision.eps)

    def sizes(self, points: np.ndarray) -> np.ndarray:
        """The size of what may go into the step to each point.

        Earlier points count, since a solver may carry state that was formed from them.
        """
        return np.maximum.accumulate(lengths(points)) + self.reach

    def gradients(self, points: np.ndarray, radius: np.ndarray) -> Ball:
        g = np.array([self.objective.grad(x) for x in points])
        return Ball(g, self.gain * radius, self.precision.eps)

    def sample(self, points: np.ndarray, radius: np.ndarray) -> Samples:
        """``radius``, the error of each point, is at least what one call of an oracle rounds."""
        objective, eps = self.objective, self.precision.eps
        rows = []
        for x in points:
            point = objective.point(x)
            value = objective.f(point)
            rows.append((objective.smoothed(x, point, value), value))
        sizes = self.sizes(points)
        spread = radius * (self.curvature * sizes + abs(float(self.minimum)) / sizes)
        gap, error = np.hsplit(np.array(rows) - self.minimum, 2)
        return Samples(
            Ball(points, radius, eps),
            self.gradients(points, radius),
            Ball(gap, spread, eps),
            Ball(error, spread, eps),
        )
