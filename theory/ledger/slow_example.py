"""A convex f on the line on which the steps of IGAHD are not o(1/k²), with a proof for all k.

The derivative is built along the run. It has the value g_k on [y_k, x_k], and is linear from
there down to x_{k+1}. So the scheme is a linear recursion, and an induction bounds its steps.
"""

from fractions import Fraction
from typing import Any

import sympy as sp

from ...algorithms.schemes import igahd
from .entries import Checks, Computation, le, lt, named, same, suppose
from .examples import igahd_iterates, number

FIRST = 4
"""The last index at which the derivative is still 1, and the base of the induction."""


def slope(k: Any) -> Any:
    """g_k, for k ≥ 4."""
    return 990 / ((k + 5) * (k + 6) * (k + 7))


def parameters(one: Any) -> igahd.Parameters:
    """α = 4 and β = s = 1, in the kind of number that ``one`` is."""
    return igahd.Parameters.of(4 * one, one, one, lambda s: s)


def _bounds(k: Any) -> tuple[Any, Any]:
    """On x_k − x_{k+1}."""
    return (k + 1) * slope(k) / 5, (k + 1) * slope(k)


def steps_are_slow() -> Checks:
    one = Fraction(1)
    x = igahd_iterates(parameters(one), lambda _: one, [0 * one, 0 * one], FIRST + 1)
    edge, last = x[-1] + 1, x[-2] - x[-1]
    lower, upper = _bounds(FIRST * one)
    yield Computation(
        "Take $α = 4$, $β = s = 1$, $x_0 = x_1 = 0$ and $g_k = 990/((k + 5)(k + 6)(k + 7))$. Let "
        f"$f′ = 1$ to the right of $y_4 = {number(edge)}$, where the first four steps stay. For "
        "$k ≥ 5$ let $f′ = g_k$ between $y_k$ and $x_k$; let it be linear in the gaps and 0 to the "
        "left of them all",
        min(x[:-1]) >= edge and slope(FIRST * one) == 1 and lower <= last <= upper,
    )
    k, x_k, previous = sp.symbols("k x_k n_k")
    p, state = parameters(sp.S.One), (x_k, x_k + previous, slope(k), slope(k - 1))
    y, x_next = igahd.extrapolate(p, k, *state), igahd.step(p, lambda _: slope(k), k, *state)
    lower, upper = _bounds(k - 1)
    given = suppose(k >= FIRST + 1)
    given += named("n_k ≥ kg_{k−1}/5", previous - lower) + named("n_k ≤ kg_{k−1}", upper - previous)
    lower, upper = _bounds(k)
    name = "By induction, $n_k = x_{k−1} − x_k$ is at least $kg_{k−1}/5$"
    yield le(name, lower, x_k - x_next, given=given)
    name = "It is at most $kg_{k−1}$, so the iterates converge and $f$ has a minimiser"
    yield le(name, x_k - x_next, upper, given=given)
    yield le("The pieces are in order: $y_k ≤ x_k$", y, x_k, given=given)
    given = suppose(k >= FIRST)
    yield same("Each gap has the length $y_k − x_{k+1} = g_k$", y - x_next, slope(k), given)
    fall = slope(k) - slope(k + 1)
    yield lt("Across it $f′$ falls, so $f$ is convex", 0, fall, given)
    yield le("It falls by less than that length, so $L ≤ 1$", fall, slope(k), given=given)
    name = "Yet $k²‖x_k − x_{k−1}‖ ≥ 25$ for all $k ≥ 5$, which is not $o(1)$"
    yield le(name, 25, (k + 1) ** 2 * lower, given=given)


def steps_grow_in_floats() -> Computation:
    def grad(x: float) -> float:
        inside = max(-1.0, min(1.0, x))
        return inside**7 / 7 + (x - inside)

    x = igahd_iterates(parameters(1.0), grad, [1.0, 1.0], 10**4)
    early, late = (k**2 * abs(x[k] - x[k - 1]) for k in (10**2, 10**4))
    return Computation(
        "for $f = x⁸/56$ on $[−1, 1]$, $f″ = 1$ outside, the same $α$, $β$ and $s$, and "
        f"$x_0 = x_1 = 1$, $k²‖x_k − x_{{k−1}}‖$ is ${early:.3g}$ at $k = 10²$ and ${late:.3g}$ at "
        "$k = 10⁴$",
        late > early,
        "float",
    )
