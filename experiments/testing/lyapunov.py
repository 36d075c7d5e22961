"""What follows from a decreasing energy, in discrete and in continuous time alike."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from .rounding import Ball, Inequality


@dataclass(frozen=True)
class Lyapunov:
    """The energy at each step or time, and what the proof says that each interval dissipates."""

    theorem: str
    where: np.ndarray
    energy: Ball
    dissipation: Ball
    parts: Mapping[str, tuple[str, Ball]]
    """Non-negative terms of the dissipation: each name has its formula and its values."""
    rate: str
    weighted_error: Ball
    """The left side of ``rate``."""
    setting: str = ""

    def guarantees(self, first: int, variable: str = "k") -> Iterator[Inequality]:
        """The inequalities from row ``first`` on, where the dissipation is non-negative."""
        if first >= len(self.where) - 1:
            return
        now, then = ("E_k", "E_{k+1}") if variable == "k" else ("E(t)", "E(later t)")
        start = "E_{k0}" if variable == "k" else "E(t0)"
        before, after = self.energy[first:-1], self.energy[first + 1 :]
        lost, steps = self.dissipation[first:], self.where[first:-1]
        # Rounding may add this much to the energy in one interval, and it adds up.
        slack = (after + lost - before).radius
        budget = self.energy[first : first + 1].widened(np.cumsum(slack, axis=0))
        setting = f"{variable}0 = {float(self.where[first]):g}, {self.setting}".rstrip(", ")

        def claim(name: str, text: str, where: np.ndarray, left: Ball, right: Ball) -> Inequality:
            return Inequality(self.theorem, name, text, where, left, right, setting)

        yield claim("energy", f"{then} ≤ {now}", steps, after, before.widened(lost.radius))
        later = self.weighted_error[first + 1 :]
        yield claim("rate", f"{self.rate} ≤ {start}", self.where[first + 1 :], later, budget)
        yield claim("decrease", f"{then} + dissipation ≤ {now}", steps, after + lost, before)
        for name, (formula, terms) in self.parts.items():
            yield claim(name, f"{formula} ≤ {start}", steps, terms[first:].partial_sums(), budget)

    def decrease(self, theorem: str, statement: str) -> Inequality:
        """The proof's inequality on every interval, also where the dissipation is negative."""
        left, right = self.energy[1:] + self.dissipation, self.energy[:-1]
        return Inequality(theorem, "proof", statement, self.where[:-1], left, right, self.setting)


def after_last(failing: np.ndarray) -> int:
    """The first row after which none fails."""
    return int(np.flatnonzero(failing).max(initial=-1)) + 1
