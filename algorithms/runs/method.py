"""A scheme bound to a problem and to its parameters: all that the driver knows of it."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Literal, TypeAlias

import numpy as np

from ..iteration import State
from ..memo import LastCall
from ..schemes.kinds import Scalar
from .objective import Objective

Start: TypeAlias = int | Literal["certified"]


class Method(ABC):
    first_k: int
    parameters: dict[str, Scalar]

    def __init__(self, objective: Objective, alpha: Scalar) -> None:
        self.objective, self.alpha = objective, alpha
        self.grad = LastCall(objective.grad)

    @abstractmethod
    def states(self, start: State) -> Iterator[State]: ...

    @abstractmethod
    def energy(
        self, state: State, g: np.ndarray, g_prev: np.ndarray, gap: Scalar, x_star: np.ndarray
    ) -> Scalar: ...

    @abstractmethod
    def rate(self, k: int) -> Scalar:
        """The weight of f(x_k) − min f in the energy."""

    @abstractmethod
    def conclude(self, last_k: int) -> int | None:
        """The k from which the energy decreased in a run that ended at ``last_k``."""
