"""A convex function, and its oracles in one precision."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError
from ..operators import Enclosure
from ..precision import Precision, positive, precision_like
from ..schemes.kinds import Gradient, Prox, Scalar


def missing(oracle: str, owner: str, advice: str) -> Callable[..., Any]:
    """Stands for an oracle that a problem lacks, and says so when it is called."""

    def refuse(*_: Any) -> Any:
        raise InputError(f"{owner} has no {oracle}: {advice}")

    return refuse


@dataclass(frozen=True)
class Oracle:
    value: Callable[[np.ndarray], Scalar]
    grad: Gradient
    prox: Prox
    lipschitz: Callable[[], Enclosure | None] = lambda: None
    """The Lipschitz constant of the gradient, computed on demand; None if unknown."""
    size: int | None = None
    """The number of unknowns, if the problem fixes it."""
    globally_lipschitz: bool = True


class Problem(ABC):
    """A convex function of a vector. Its methods work in the precision of their argument."""

    @abstractmethod
    def at(self, precision: Precision) -> Oracle:
        """The oracles, with the data converted once."""

    def value(self, x: Any) -> Scalar:
        oracle, point, _ = self._like(x)
        return oracle.value(point)

    def grad(self, x: Any) -> np.ndarray:
        oracle, point, _ = self._like(x)
        return oracle.grad(point).reshape(np.shape(x))

    def prox(self, v: Any, step: Any) -> np.ndarray:
        """The minimiser of ``step·f(x) + ½‖x − v‖²``."""
        oracle, point, precision = self._like(v)
        step = precision.number(positive(step, "step", or_zero=True))
        return oracle.prox(point, step).reshape(np.shape(v))

    def _like(self, x: Any) -> tuple[Oracle, np.ndarray, Precision]:
        precision = precision_like(x)
        oracle = self.at(precision)
        return oracle, precision.vector(np.ravel(x), "x", oracle.size), precision
