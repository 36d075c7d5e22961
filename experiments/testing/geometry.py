"""Lengths and directions of arrays of any shape."""

import math

import numpy as np


def directions(x: np.ndarray, count: int) -> list[np.ndarray]:
    """Unit vectors: up to ``count`` coordinate axes, the last among them, and two at random."""
    rng = np.random.default_rng(0)
    axes = [*rng.permutation(x.size - 1)[: count - 1], x.size - 1]
    found = [np.eye(1, x.size, axis).reshape(x.shape) for axis in axes]
    return found + [unit(rng.standard_normal(x.shape)) for _ in range(2)]


def length(x: np.ndarray) -> float:
    return math.sqrt(np.vdot(x, x))


def unit(x: np.ndarray) -> np.ndarray:
    return x / (length(x) or 1.0)
