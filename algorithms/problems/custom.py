"""The user's own function."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..errors import InputError
from ..operators import Enclosure
from ..precision import Float64, Precision, positive
from .base import Oracle, Problem, missing


class Function(Problem):
    """A convex function given by whichever of ``f(x)``, ``grad(x)`` and ``prox(v, step)`` a
    scheme needs. They get copies, so they may work in place.

    In high precision they get arrays of mpmath numbers, and must return as many digits.
    """

    def __init__(
        self,
        f: Callable[[np.ndarray], Any] | None = None,
        grad: Callable[[np.ndarray], Any] | None = None,
        prox: Callable[[np.ndarray, Any], Any] | None = None,
        *,
        lipschitz: Any = None,
    ) -> None:
        for name, given in (("f", f), ("grad", grad), ("prox", prox)):
            if given is not None and not callable(given):
                raise InputError(f"{name} must be a function, not {type(given).__name__}")
        self._f, self._grad, self._prox = f, grad, prox
        self._lipschitz = None if lipschitz is None else positive(lipschitz, "lipschitz")

    def at(self, precision: Precision) -> Oracle:
        def guarded(name: str, given: Callable[..., Any] | None) -> Callable[..., Any]:
            if given is None:
                return missing(name, "this Function", f"pass {name}= to it")

            def call(x: np.ndarray, *rest: Any) -> Any:
                shape = () if name == "f" else x.shape
                return precision.returned(given(x.copy(), *rest), name, shape)[()]

            return call

        L = self._lipschitz
        return Oracle(
            guarded("f", self._f),
            guarded("grad", self._grad),
            guarded("prox", self._prox),
            lambda: None if L is None else Enclosure(L, L),
        )


class ProxOperator(Function):
    """A PyProximal operator: ``op(x)`` is its value, or for a set whether x lies in it."""

    def __init__(self, source: Any) -> None:
        def value(x: np.ndarray) -> Any:
            result = source(x)
            if isinstance(result, bool | np.bool_):
                return 0.0 if result else np.inf
            return result

        gradient = source.grad if getattr(source, "hasgrad", False) else None
        super().__init__(value, gradient, source.prox)

    def at(self, precision: Precision) -> Oracle:
        if not isinstance(precision, Float64):
            raise InputError("a PyProximal operator works in float64 only: leave out digits")
        return super().at(precision)


def problem_of(given: Any, name: str = "problem") -> Problem:
    if isinstance(given, Problem):
        return given
    if callable(given) and callable(getattr(given, "prox", None)) and not isinstance(given, type):
        return ProxOperator(given)
    raise InputError(
        f"{name} must be one of hessdamp's, such as L1(0.1), a Function(f, grad, prox) or a "
        f"PyProximal operator, not {type(given).__name__}"
    )
