"""What a penalty supplies: its value, its prox and what the duality gap needs."""

from abc import abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np

from ..precision import Precision, positive
from ..problems.base import Oracle, Problem, missing
from ..schemes.kinds import Prox, Scalar

Conjugate = Callable[[np.ndarray], tuple[Scalar, Scalar]]
"""z ↦ (c, g*(cz)), for the largest c in [0, 1] at which the conjugate g* is finite."""


class Penalty(Problem):
    ignores_constants = False
    """Whether adding a constant to x leaves g unchanged, so that g* needs Σz = 0."""

    @abstractmethod
    def conjugate(self, precision: Precision) -> Conjugate | None:
        """None where scaling cannot bring z into the domain of g*, so there is no gap."""

    def _oracle(
        self, value: Callable[[np.ndarray], Scalar], prox: Prox, size: int | None
    ) -> Oracle:
        advice = "it is not smooth, so use ipahd_ns, or igahd_rls on a Regularised problem"
        return Oracle(value, missing("gradient", type(self).__name__, advice), prox, size=size)


class Norm(Penalty):
    """A weight times a norm or a seminorm."""

    size: int | None = None

    def __init__(self, weight: Any) -> None:
        self.weight = positive(weight, "weight", or_zero=True)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of weight {float(self.weight):g}>"

    @abstractmethod
    def _norm(self, x: np.ndarray, precision: Precision) -> Scalar: ...

    @abstractmethod
    def _dual_norm(self, z: np.ndarray, precision: Precision) -> Scalar: ...

    @abstractmethod
    def _shrink(self, v: np.ndarray, threshold: Scalar, precision: Precision) -> np.ndarray:
        """The prox of ``threshold`` times the norm."""

    def at(self, precision: Precision) -> Oracle:
        weight = precision.number(self.weight)
        return self._oracle(
            lambda x: weight * self._norm(x, precision),
            lambda v, step: self._shrink(v, step * weight, precision),
            self.size,
        )

    def conjugate(self, precision: Precision) -> Conjugate | None:
        weight = precision.number(self.weight)

        def into_the_ball(z: np.ndarray) -> tuple[Scalar, Scalar]:
            return weight / max(weight, self._dual_norm(z, precision)), precision.number(0)

        return into_the_ball if weight > 0 else None
