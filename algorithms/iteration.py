"""The steps of ``schemes``, repeated without end."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .schemes import igahd, ipahd
from .schemes.kinds import Gradient, Inner, Prox


class State(NamedTuple):
    k: int
    x: np.ndarray
    x_prev: np.ndarray


def igahd_states(
    p: igahd.Parameters, grad: Gradient, start: State, *, as_printed: bool = False
) -> Iterator[State]:
    """Two gradients a step, or one at β = 0."""
    k, x, x_prev = start
    damped = p.damping != 0
    g_prev = grad(x_prev) if damped else None
    while True:
        g = grad(x) if damped else None
        x_next = igahd.step(p, grad, k, x, x_prev, g, g_prev, as_printed=as_printed)
        k, x, x_prev, g_prev = k + 1, x_next, x, g
        yield State(k, x, x_prev)


def restarted_states(
    p: igahd.Parameters, grad: Gradient, k0: int, x: np.ndarray, inner: Inner
) -> Iterator[State]:
    """IGAHD, begun again at rest from the counter ``k0`` whenever a step has gone uphill.

    The theorems say nothing of restarts, so the caller must certify the point it returns.
    ``grad`` should be a ``LastCall``: the test then costs no gradient.
    """
    while True:
        for state in igahd_states(p, grad, State(k0, x, x)):
            yield state
            if inner(grad(state.x), state.x - state.x_prev) > 0:
                x = state.x
                break


def ipahd_states(p: ipahd.Parameters, grad: Gradient, prox: Prox, start: State) -> Iterator[State]:
    """One prox a step, and one gradient where β_k ≠ 0."""
    k, x, x_prev = start
    while True:
        g = grad(x) if p.beta(k) != 0 else None
        k, x, x_prev = k + 1, ipahd.step(p, prox, k, x, x_prev, g), x
        yield State(k, x, x_prev)
