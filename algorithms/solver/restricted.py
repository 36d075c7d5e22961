"""The Lasso restricted to a few columns, in float64."""

from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from ..iteration import restarted_states
from ..memo import LastCall
from ..penalties.l1 import soft_threshold
from ..precision import Float64
from ..problems.regularised import RESTART_FROM, restart_parameters
from ..schemes.rls import MetricEnvelope
from .active_set import ActiveSet
from .certificate import duality_gap
from .results import Candidate, Candidates

_STEPS_PER_CHECK = 8
_POWER_STEPS = 6
# A problem that is still unsolved after this many steps is ill-conditioned.
_PATIENCE = 200
_LARGEST_GRAM = 2000


class RestrictedLasso:
    """Columns are scaled to length 1, so the unknown is u = lengths·x and the weights vary."""

    def __init__(
        self, block: Any, correlation: np.ndarray, y_squared: float, weight: float
    ) -> None:
        self._block, size, dense = block, block.shape[1], isinstance(block, np.ndarray)
        squares = np.einsum("ij,ij->j", block, block) if dense else block.multiply(block).sum(0)
        self._lengths = lengths = _nonzero(np.sqrt(np.asarray(squares).ravel()))
        # A sparse product costs about four times a dense one for each entry, and two are needed.
        self._by_gram = size**2 <= (2 * block.size if dense else 8 * block.nnz) + 200**2
        if self._by_gram:
            self._product = self._gram.dot
        else:
            transpose = block.T
            self._product = lambda u: transpose @ (block @ (u / lengths)) / lengths
        self._correlation = correlation / lengths
        self._y_squared, self._weight, self._weights = y_squared, weight, weight / lengths
        self._normal_residual = LastCall(lambda u: self._correlation - self._product(u))

    @cached_property
    def _gram(self) -> np.ndarray:
        gram = self._block.T @ self._block
        gram = gram if isinstance(gram, np.ndarray) else gram.toarray()
        return gram / self._lengths / self._lengths[:, None]

    def solve(self, x: np.ndarray, goal: float, steps: int) -> Candidates:
        """Restarted IGAHD-RLS from x, until the gap is ``goal`` or ``steps`` are spent.

        The work in each candidate is counted from x.
        """
        best = x * self._lengths
        least, signs = self._objective(best), np.sign(best)
        lam, taken, calls = self._step(), 0, 0
        while True:
            thresholds = lam * self._weights
            envelope = MetricEnvelope(
                self._normal_residual, lambda v, _, cut=thresholds: soft_threshold(v, cut), lam
            )
            grad = LastCall(envelope.grad)
            states = restarted_states(
                restart_parameters(Float64()), grad, RESTART_FROM, best, np.dot
            )
            again = False
            while not again:
                chunk = min(_STEPS_PER_CHECK, steps - taken)
                u = envelope.point(next(islice(states, chunk - 1, None)).x)
                taken += chunk
                value = self._objective(u)
                if not value <= 2 * abs(least) + self._y_squared:
                    lam, again = lam / 2, True  # the step was only an estimate
                else:
                    best, least = u, value
                    signs, signs_prev = np.sign(u), signs
                    guess = self._guess(u, taken, _settled(signs, signs_prev))
                    if guess is not u and self._objective(guess) < value:
                        best, again = guess, True
                yield Candidate(best / self._lengths, taken, calls + grad.calls)
                if taken == steps or self._gap(best) <= goal:
                    return
            calls += grad.calls

    def _guess(self, u: np.ndarray, taken: int, settled: bool) -> np.ndarray:
        if taken % _PATIENCE == 0 and u.size <= _LARGEST_GRAM:
            return ActiveSet(self._gram, self._correlation, self._weights).pivot(u)
        if settled and self._by_gram:
            return ActiveSet(self._gram, self._correlation, self._weights).jump(u)
        return u

    def _step(self) -> float:
        """An estimate of 1/‖A‖². A safe bound would cost more than the solve; no result rests
        on this one, since the caller certifies the point on the whole problem."""
        v = np.cos(np.arange(self._lengths.size)) + np.sign(self._correlation)
        growth = 1.0
        for _ in range(_POWER_STEPS):
            v = self._product(v / (np.sqrt(v.dot(v)) or 1.0))
            growth = np.sqrt(v.dot(v))
        return 1 / max(growth, 1.0)

    def _misfit(self, u: np.ndarray) -> float:
        return float(self._y_squared - u.dot(self._correlation + self._normal_residual(u))) / 2

    def _objective(self, u: np.ndarray) -> float:
        return self._misfit(u) + float(self._weights.dot(np.abs(u)))

    def _gap(self, u: np.ndarray) -> float:
        """The duality gap; at weight 0, where there is none, the norm of the gradient."""
        z = self._normal_residual(u)
        if self._weight == 0:
            return float(np.linalg.norm(z * self._lengths))
        scale = 1 / max(1.0, (np.abs(z) / self._weights).max())
        return duality_gap(self._misfit(u), z.dot(u), self._weights.dot(np.abs(u)), scale, 0.0)


def _settled(signs: np.ndarray, signs_prev: np.ndarray) -> bool:
    """Whether so few signs moved that a linear solve is likely to be worth its cost."""
    return bool(8 * np.count_nonzero(signs != signs_prev) <= np.count_nonzero(signs))


def _nonzero(lengths: np.ndarray) -> np.ndarray:
    return np.where(lengths > 0, lengths, 1.0)
