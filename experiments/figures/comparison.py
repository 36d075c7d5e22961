"""The statistics that the paper's two empirical claims are measured by. Less is better."""

from typing import Literal, TypeAlias

import numpy as np

from .races import Curve

Cost: TypeAlias = Literal["steps", "gradients"]
Measures: TypeAlias = dict[str, float | None]

SIGNIFICANCE = 0.05


def spent(curve: Curve, cost: Cost) -> np.ndarray:
    return curve.k - curve.k[0] if cost == "steps" else curve.gradients


def oscillation(values: np.ndarray) -> dict[str, float]:
    """How often the values rise, by how much in all, and by how many decades in all.

    No one of these is the meaning of "oscillation", and they need not agree.
    """
    rising = np.diff(values) > 0
    return {
        "rises": int(rising.sum()),
        "total rise": float(np.diff(values)[rising].sum()),
        "total log rise": float(np.diff(np.log10(values))[rising].sum()),
    }


def cost_to_settle(values: np.ndarray, costs: np.ndarray, share: float) -> int | None:
    """What is spent until the values stay under this share of the first, if they do."""
    settled = np.flatnonzero(values > share * values[0])[-1] + 1
    return int(costs[settled]) if settled < values.size else None


def measures(curve: Curve, cost: Cost, first_k: float, budget: int, accuracy: float) -> Measures:
    """Oscillation is that of the gap, from ``first_k`` until the budget is spent."""
    costs = spent(curve, cost)
    return {
        **oscillation(curve.gap[(curve.k >= first_k) & (costs <= budget)]),
        "cost of gap": cost_to_settle(curve.gap, costs, accuracy**2),
        "cost of distance": cost_to_settle(curve.distance, costs, accuracy),
    }


def ratios(ours: np.ndarray, theirs: np.ndarray) -> np.ndarray:
    """Equal values have the ratio 1, even if both are 0."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(ours == theirs, 1, ours / theirs)


def winner(igahd: np.ndarray, fista: np.ndarray) -> str | None:
    """The method with the smaller values, if a two-sided sign test on the pairs tells."""
    from scipy.special import bdtr

    wins, losses = int((igahd < fista).sum()), int((igahd > fista).sum())
    if wins == losses or 2 * bdtr(min(wins, losses), wins + losses, 0.5) > SIGNIFICANCE:
        return None
    return "IGAHD" if wins > losses else "FISTA"
