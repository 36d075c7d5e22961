"""Minimising ½⟨Gu, u⟩ − ⟨c, u⟩ + Σ w_i|u_i| by linear solves on the support of u.

Whatever comes out is only a guess: the caller keeps it if it lowers the objective.
"""

from contextlib import suppress

import numpy as np

_SIGN_ROUNDS = 4
# Keeps the Gram matrix of repeated columns invertible; its diagonal is 1.
_RIDGE = 1e-13
# Divided by the size of the support, about as much work as a thousand gradient steps.
_PIVOT_BUDGET = 100_000


class ActiveSet:
    def __init__(self, gram: np.ndarray, correlation: np.ndarray, weights: np.ndarray) -> None:
        self._gram, self._correlation, self._weights = gram, correlation, weights

    def jump(self, u: np.ndarray) -> np.ndarray:
        """Solve as if u had the right signs, and drop at once all entries that change theirs."""
        for _ in range(_SIGN_ROUNDS):
            moved, flipped = self._newton(u, np.sign(u))
            u = np.where(flipped, 0.0, moved)
            if not flipped.any():
                break
        return u

    def pivot(self, u: np.ndarray) -> np.ndarray:
        """Drop or add one entry at a time. Slower, but it descends however ill-conditioned G is."""
        signs = np.sign(u)
        for _ in range(_PIVOT_BUDGET // max(np.count_nonzero(u), 100)):
            moved, flipped = self._newton(u, signs)
            if flipped.any():
                shares = u[flipped] / (u[flipped] - moved[flipped])
                if not shares.min() > 0:  # rounding turned back the entry just added
                    break
                u = u + shares.min() * (moved - u)
                u[flipped.nonzero()[0][shares.argmin()]] = 0.0
                signs = np.sign(u)
                continue
            u, signs = moved, np.sign(moved)
            z = self._correlation - self._gram.dot(u)
            excess = np.where(u == 0, np.abs(z) - self._weights, 0.0)
            entering = excess.argmax()
            if not excess[entering] > 0:
                break
            signs[entering] = np.sign(z[entering])
        return u

    def _newton(self, u: np.ndarray, signs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The minimiser if ``signs`` were right, and where it contradicts them."""
        support = signs.nonzero()[0]
        rows = self._gram[support]
        system = rows[:, support]
        system.flat[:: support.size + 1] += _RIDGE
        pull = (self._correlation - self._weights * signs)[support] - rows.dot(u)
        moved = u.copy()
        with suppress(np.linalg.LinAlgError):
            moved[support] += np.linalg.solve(system, pull)
        return moved, (moved * signs < 0) & (self._weights > 0)
