"""A prox, checked by the inequality that defines it.

p = prox(v, step) exactly when  step·g(p) + ⟨v − p, z − p⟩ ≤ step·g(z)  for every z.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from ...algorithms.precision import Float64
from .failures import Finding, require_callable, show
from .geometry import directions, length, unit
from .points import Shape, assert_at_points, positive, scalar_call, vector_call
from .rounding import both_sides, roundoff
from .search import Profile

STEPS = (1.0, 0.5, 2.0, 0.1, 10.0, 0.001, 300.0)

DISTANCES = (1.0, 2.0**-4, 2.0**-9, 2.0**-15, 2.0**-22)
"""An error δ in p shows at distances up to δ, and below the root of eps rounding hides it."""

FEASIBILITY_SLACK = 1e-4
"""Indicators often accept points just outside their set: numpy.isclose allows 1e-5."""

_TINY_STEP = 2.0**-40
"""With it a prox is the projection onto the domain."""


def assert_prox(
    prox: Callable[[np.ndarray, float], Any],
    value: Callable[[np.ndarray], Any],
    *,
    shape: Shape = None,
    tolerance: float = 0.0,
    at: Any = None,
    step: float | None = None,
    profile: Profile = "quick",
    seed: int = 0,
) -> None:
    """Raise ``CheckFailed`` unless ``prox(v, step)`` minimises ``step·value(x) + ½‖x − v‖²``.

    ``value`` is convex, and ``inf`` outside its domain. Without ``shape``, vectors of several
    lengths are tried. ``tolerance`` is the relative accuracy that an iterative prox claims.
    ``at`` and ``step`` fix v and the step instead of drawing them.
    """
    __tracebackhide__ = True
    require_callable(prox=prox, value=value)
    pair = _Pair(prox, value, positive("tolerance", tolerance, or_zero=True))
    assert_at_points(
        "assert_prox",
        {"prox": prox, "value": value},
        pair.judge,
        fixed={"tolerance": pair.tolerance} if tolerance else {},
        drawn={"step": STEPS if step is None else [positive("step", step)]},
        shape=shape,
        at=at,
        profile=profile,
        seed=seed,
    )


@dataclass(frozen=True)
class _Pair:
    prox_function: Callable[..., Any]
    value_function: Callable[..., Any]
    tolerance: float

    def prox(self, v: np.ndarray, step: float) -> np.ndarray:
        return vector_call("prox", self.prox_function, v, step)

    def value(self, x: np.ndarray) -> float:
        return scalar_call("value", self.value_function, x)

    def judge(self, v: np.ndarray, step: float) -> Finding | None:
        p = self.prox(v, step)
        if (fault := self.fault(v, step, p)) is None:
            return None
        text = f"This is not the prox of that function.\n\nprox({show(v)}, {step!r}) returned p = "
        return Finding("prox", f"{text}{show(p)}.\n{fault}{self.diagnosis(v, step, p)}")

    def fault(self, v: np.ndarray, step: float, p: np.ndarray) -> str | None:
        """Why p is not the prox at v, if it is not."""
        # The 1 stands for constants inside the function, such as a centre or a bound.
        scale = 1 + length(v) + length(p)
        accuracy = roundoff(v.size, Float64.eps) + self.tolerance
        excuse = "the tolerance" if self.tolerance else "rounding"
        rivals = [(z, self.value(z)) for z in self.rivals(v, step, p, scale)]
        feasible = [(z, g_z) for z, g_z in rivals if g_z < math.inf]
        p, g_p = self.within_domain(p, [z for z, _ in feasible], accuracy * scale)
        if g_p == math.inf:
            return (
                f"There value(p) is inf, and no point of the domain was found within {excuse}.\n"
                "If the prox is iterative, value has to accept points as inexact as its answers."
            )

        far = [(length(z - p), g_z) for z, g_z in feasible if length(z - p) > scale / 1024]
        slope = max((abs(g_z - g_p) / distance for distance, g_z in far), default=0.0)
        error = accuracy * (scale + step * slope)

        def excess(z: np.ndarray, g_z: float) -> str | None:
            left, right = step * g_p + float(np.vdot(v - p, z - p)), step * g_z
            allowed = accuracy * step * (abs(g_p) + abs(g_z))
            allowed += error * (length(z - p) + length(v - p) + step * slope)
            if left - right <= allowed:
                return None
            return (
                f"At z = {show(z)}, this should hold:  step·g(p) + ⟨v − p, z − p⟩ ≤ step·g(z)\n"
                f"{both_sides(left, right, allowed, excuse)}"
            )

        for z, g_z in feasible:
            if (found := excess(z, g_z)) is None:
                continue
            if len(feasible) < len(rivals):
                # z may be just outside the set.
                inside = self.prox(z, step * _TINY_STEP)
                if length(inside - z) <= FEASIBILITY_SLACK * (1 + length(z)):
                    found = excess(inside, self.value(inside))
            if found:
                return found
        return None

    def rivals(
        self, v: np.ndarray, step: float, p: np.ndarray, scale: float
    ) -> Iterator[np.ndarray]:
        """Points z to set against p. The prox's own answers find the way into a thin domain."""
        yield from (np.zeros_like(v), v)
        spread = directions(v, 6)
        answers = [self.prox(v, step * factor) for factor in (0.5, 2.0)]
        for sign in (1, -1):
            answers += [self.prox(v + sign * scale * d, step) for d in spread[-3:]]
            yield sign * 2.0**20 * scale * spread[-1]  # shows whether the domain is bounded
        for distance in DISTANCES:
            yield from (p + distance * (answer - p) for answer in answers)
            for d in (*spread, unit(p), unit(v - p), unit(np.ones_like(p))):
                yield from (p + distance * scale * d, p - distance * scale * d)

    def within_domain(
        self, p: np.ndarray, feasible: list[np.ndarray], error: float
    ) -> tuple[np.ndarray, float]:
        """p with its value, or a point within ``error`` if rounding put p outside the domain."""
        if (g_p := self.value(p)) < math.inf:
            return p, g_p
        nearby = [z if length(z - p) <= error else p + error / 2 * unit(z - p) for z in feasible]
        # A thin domain, such as a simplex, is entered only by projecting again.
        shifts = (error / 2 * sign * d for d in directions(p, 6) for sign in (1, -1))
        for near in chain(nearby, (self.prox(p + shift, _TINY_STEP) for shift in shifts)):
            if length(near - p) <= error and (g_near := self.value(near)) < math.inf:
                return near, g_near
        return p, g_p

    def diagnosis(self, v: np.ndarray, step: float, p: np.ndarray) -> str:
        suspects = {
            "the step is ignored": (1.0, p),
            "the step is inverted": (1 / step, p),
            "the step counts double": (2 * step, p),
            "the step counts half, as if the ½ in ½‖x − v‖² were missing": (step / 2, p),
            "the step is squared": (step**2, p),
            "it returns v − prox(v), the other half of Moreau's identity": (step, v - p),
        }
        fitting = [
            cause
            for cause, (other_step, other_p) in suspects.items()
            if self.fault(v, other_step, other_p) is None
        ]
        return f"\n\nA likely cause: {'; or '.join(fitting)}." if fitting else ""
