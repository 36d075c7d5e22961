"""A problem with a known minimiser and two starting points, from a short recipe."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...algorithms.errors import InputError
from ...algorithms.precision import whole
from ...algorithms.problems.base import Problem
from .failures import show
from .functions import PENALTIES, REGRESSIONS, SMOOTH, Builder, Built
from .points import positive

STARTS = ("apart", "equal", "close", "far", "x0 zero", "x0 optimal", "x1 optimal", "both optimal")

_LARGEST_EXPONENT = 100
"""Of ``curvature`` and ``scale``: energies then stay far from overflow and underflow."""


def one_of(name: str, value: Any, choices: tuple[Any, ...]) -> None:
    if not isinstance(value, str | None) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


@dataclass(frozen=True)
class Instance:
    """``curvature``, a power of 4, multiplies f; ``scale``, a power of 2, stretches x.

    Seed 0 gives whole-number starts and, where the kind allows, the minimiser 0.
    """

    kind: str
    size: int = 1
    starts: str = "apart"
    curvature: float = 1.0
    scale: float = 1.0
    seed: int = 0

    def __post_init__(self) -> None:
        one_of("kind", self.kind, SMOOTH + PENALTIES + REGRESSIONS)
        one_of("starts", self.starts, STARTS)
        whole(self.size, "size", 1)
        whole(self.seed, "seed", 0)
        for name, bits in (("curvature", 2), ("scale", 1)):
            mantissa, exponent = math.frexp(positive(name, getattr(self, name)))
            if mantissa != 0.5 or (exponent - 1) % bits or abs(exponent - 1) > _LARGEST_EXPONENT:
                raise InputError(
                    f"{name} must be a power of {2**bits} within 2^±{_LARGEST_EXPONENT}, which "
                    f"keeps the minimiser exact, not {getattr(self, name)!r}"
                )

    @cached_property
    def _built(self) -> Built:
        rng = np.random.default_rng([self.seed, 0])
        builder = Builder(self.size, float(self.curvature), float(self.scale), rng, self.seed == 0)
        return builder.build(self.kind)

    @cached_property
    def _starts(self) -> tuple[np.ndarray, np.ndarray]:
        rng, x_star = np.random.default_rng([self.seed, 1]), self.minimiser
        if self.seed == 0:
            u, v = self.scale * (np.arange(self.size) % 3 + np.array([[2], [1]]))
        else:
            u, v = x_star + 2 * self.scale * rng.standard_normal((2, self.size))
        return {
            "apart": (u, v),
            "equal": (v, v),
            "close": (v + 2.0**-30 * u, v),
            "far": (64 * u, -64 * v),
            "x0 zero": (np.zeros(self.size), v),
            "x0 optimal": (x_star, v),
            "x1 optimal": (u, x_star),
            "both optimal": (x_star, x_star),
        }[self.starts]

    @property
    def problem(self) -> Problem:
        """The function, which works in every precision."""
        return self._built.problem

    @property
    def minimiser(self) -> np.ndarray:
        return self._built.minimiser.copy()

    @property
    def lipschitz(self) -> float:
        """An upper bound on the gradient's Lipschitz constant; for a regression, on ‖A‖²."""
        return self._built.lipschitz

    @property
    def x0(self) -> np.ndarray:
        return self._starts[0].copy()

    @property
    def x1(self) -> np.ndarray:
        return self._starts[1].copy()

    def __str__(self) -> str:
        return (
            f"    f(x) = {self._built.formula}\n"
            f"    x* = {show(self.minimiser)}, x0 = {show(self.x0)}, x1 = {show(self.x1)}"
        )
