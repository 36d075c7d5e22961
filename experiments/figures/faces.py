"""The structure of a penalty g around a point p with a subgradient ζ.

Each penalty is a norm, so g(p) = ⟨ζ, p⟩ and its excess over the tangent is g(x) − ⟨ζ, x⟩. That is
at least ``margin`` times the distance from x to the model subspace T, which holds the vectors
with the zeros of p, its zero groups or its flat stretches, or is tangent to its rank.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...algorithms import L1, GroupL1, Nuclear, TotalVariation
from ...algorithms.penalties.base import Norm
from ...algorithms.precision import Float64


@dataclass(frozen=True, eq=False)
class Face:
    basis: np.ndarray
    """Orthonormal columns that span T."""
    margin: float
    """μ: no subgradient within μ of ζ reaches the weight outside the structure of p."""
    excess: Callable[[np.ndarray], np.ndarray]
    """g(x) − ⟨ζ, x⟩ for each row x, as a sum of non-negative terms, so that nothing cancels."""


def face_of(penalty: Norm, p: np.ndarray, zeta: np.ndarray) -> Face:
    weight = float(penalty.weight)
    if isinstance(penalty, Nuclear):
        return _fixed_rank(weight, penalty.shape, p, zeta)
    if isinstance(penalty, TotalVariation):
        return _fixed_jumps(weight, p, zeta)
    if isinstance(penalty, GroupL1):
        groups = penalty.groups
        labels = groups if isinstance(groups, np.ndarray) else np.arange(p.size) // groups
        return _fixed_groups(weight, labels, p, zeta)
    if isinstance(penalty, L1):
        return _fixed_groups(weight, np.arange(p.size), p, zeta)
    raise TypeError(f"the structure of {type(penalty).__name__} is not known")


def _fixed_groups(weight: float, labels: np.ndarray, p: np.ndarray, zeta: np.ndarray) -> Face:
    order = np.argsort(labels, kind="stable")
    starts = np.flatnonzero(np.diff(labels[order], prepend=-1))

    def lengths(x: np.ndarray) -> np.ndarray:
        """For each entry, the length of its group."""
        return np.sqrt(np.add.reduceat(x[..., order] ** 2, starts, axis=-1))[..., labels]

    def directions(x: np.ndarray) -> np.ndarray:
        return np.divide(x, lengths(x), out=np.zeros_like(x), where=x != 0)

    active, share = lengths(p) > 0, 1 / np.bincount(labels)[labels]

    def excess(points: np.ndarray) -> np.ndarray:
        # For unit vectors, 1 − ⟨u, v⟩ = ½‖u − v‖².
        turned = lengths(points) * (directions(points) - directions(p)) ** 2 / 2
        outside = weight * share * lengths(points) - zeta * points
        return np.where(active, weight * turned, outside).sum(axis=1)

    basis = (np.arange(p.size)[:, None] == np.flatnonzero(active)).astype(float)
    return Face(basis, weight - lengths(zeta)[~active].max(initial=0), excess)


def _fixed_jumps(weight: float, p: np.ndarray, zeta: np.ndarray) -> Face:
    """Total variation is the ℓ1 norm of the differences, whose subgradient is −cumsum(ζ)."""
    jumps = _fixed_groups(weight, np.arange(p.size - 1), np.diff(p), -np.cumsum(zeta)[:-1])
    stretch = np.concatenate([[0], np.cumsum(np.diff(p) != 0)])
    indicators = stretch[:, None] == np.arange(stretch[-1] + 1)
    # A partial sum of n entries is at most √n times their norm, and a vector is within √n times
    # the sum of its forbidden jumps of T.
    return Face(
        indicators / np.sqrt(indicators.sum(axis=0)),
        jumps.margin / np.sqrt(p.size),
        lambda points: jumps.excess(np.diff(points, axis=1)),
    )


def _fixed_rank(weight: float, shape: tuple[int, int], p: np.ndarray, zeta: np.ndarray) -> Face:
    def factors(points: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        left, sigma, right = np.linalg.svd(points.reshape(-1, *shape), full_matrices=False)
        # The prox set these singular values to zero; multiplying its factors left rounding.
        return left, np.where(sigma > p.size * Float64.eps * sigma[:, :1], sigma, 0), right

    rank = np.count_nonzero(factors(p)[1])
    U, levels, Vt = np.linalg.svd(zeta.reshape(shape) / weight)
    spare = 1 - levels[rank:].max(initial=0)
    levels[:rank] = 1
    slack = 1 - np.pad(levels, (0, shape[1] - levels.size)) ** 2
    Z = U[:, : levels.size] * levels @ Vt[: levels.size]

    def excess(points: np.ndarray) -> np.ndarray:
        # For unit vectors, 2(1 − uᵀZv) = ‖u − Zv‖² + (1 − ‖Zv‖²).
        left, sigma, right = factors(points)
        v = right.transpose(0, 2, 1)
        turned = ((left - Z @ v) ** 2).sum(axis=1) + slack @ (Vt @ v) ** 2
        return weight * (sigma * turned).sum(axis=1) / 2

    pairs = [(i, j) for i, j in np.ndindex(shape) if min(i, j) < rank]
    basis = np.array([np.outer(U[:, i], Vt[j]).ravel() for i, j in pairs]).reshape(-1, p.size)
    return Face(basis.T, weight * spare, excess)
