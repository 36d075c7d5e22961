"""scipy's integrators, with tolerances that follow the decay of the solution.

A fixed absolute tolerance soon exceeds an oscillation that dies like t^(−α/2). Here it is the
relative tolerance times the present size of x or of u, but never below the noise in the gradient.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from scipy.integrate import DOP853, Radau

from ..schemes import din_avd
from .results import Ending, Halt
from .system import MAX_IMPLICIT_SIZE, Stride, System, linear_parts

_TINY = 1e-290
_STEPS_PER_PROBE = 25
_PROBES = np.sin(np.arange(1.0, 9.0) ** 2)
_ROUGH_PART = np.eye(8) - np.vander(_PROBES, 4) @ np.linalg.pinv(np.vander(_PROBES, 4))
"""Removes a cubic from values at the eight irregular ``_PROBES``."""


class _Radau(Radau):
    """scipy's Newton iteration is judged by the ratio of two corrections. When its guess is good to
    rounding that ratio is noise, and the step is halved until it stalls. So the guess is moved a
    few tolerances away, and the iteration is asked for no more than the error control needs.
    """

    def step(self) -> str | None:
        self.newton_tol = 0.03
        if (guess := self.sol) is not None:
            # Only in u: stiffness would magnify a shift of x.
            shift = 30 * self.atol * (np.arange(self.n) >= self.n // 2)
            self.sol = lambda t: guess(t) + shift[:, None]
        return super().step()


METHODS = {"explicit": DOP853, "implicit": _Radau}


class FloatIntegrator:
    def __init__(self, system: System, t0: float, state: np.ndarray, t1: float, tol: float) -> None:
        self._system, self._t1, self._tol = system, t1, tol
        self.t, self._state = t0, state
        self._h = self._first_step()
        self._peak = self._rough = 0.0
        self._direction = np.random.default_rng(0).standard_normal(state.shape[1])

    def strides(self, method: str) -> Iterator[Stride]:
        if method == "auto" and self._state.shape[1] > MAX_IMPLICIT_SIZE:
            method = "explicit"
        return self._race() if method == "auto" else self._run(method)

    def _race(self) -> Iterator[Stride]:
        """Let the other method try now and then, and keep the one that covers more time per work.

        Stiffness comes and goes along a trajectory. The trials are spaced out while they lose.
        """
        n = self._state.shape[1]
        # Work in gradients: a step takes 12 or about 7, and an implicit one solves dense systems.
        cost = {"explicit": 12, "implicit": 20 + n / 5}
        leader, rival, trial = "explicit", "implicit", 30
        lead = 200 + 4 * n
        while self.t < self._t1:
            pace = {}
            for method, steps in ((leader, lead), (rival, trial)):
                times = [self.t]
                for stride in islice(self._run(method), steps):
                    times.append(stride.t)
                    yield stride
                if self.t >= self._t1:
                    return
                pace[method] = (times[-1] - times[-10]) / cost[method]
            if pace[rival] > pace[leader]:
                leader, rival, lead = rival, leader, 200
            else:
                lead = min(2 * lead, 5000 + 4 * n)

    def _run(self, method: str) -> Iterator[Stride]:
        system, shape = self._system, self._state.shape
        # Typed loosely: atol is an attribute that both methods read at each step.
        solver: Any = METHODS[method](
            lambda t, y: system.field(system.at(float(t)), y.reshape(shape)).ravel(),
            self.t,
            self._state.ravel(),
            self._t1,
            rtol=self._tol,
            first_step=min(self._h, self._t1 - self.t),
            **({"jac": self._jacobian} if method == "implicit" else {}),
        )
        dense = []

        def between(t: float) -> np.ndarray:
            if not dense:
                dense.append(solver.dense_output())
            return dense[0](t).reshape(shape)

        noise, steps = np.zeros(2), 0
        while solver.status == "running":
            sizes = np.abs(self._state).max(axis=1)
            self._peak = max(self._peak, sizes[0], sizes[1] * self._h)
            if steps % _STEPS_PER_PROBE == 0:
                noise = self._noise()
            solver.atol = np.repeat(self._tol * sizes + self._h * noise + _TINY, shape[1])
            self._step(solver)
            self.t, self._h, self._state = solver.t, solver.step_size, solver.y.reshape(shape)
            steps += 1
            dense.clear()
            yield Stride(self.t, self._state, between)

    def _step(self, solver: Any) -> None:
        try:
            solver.step()
        except ValueError as error:
            if "infs or NaNs" not in str(error):
                raise
            raise Halt(Ending.DIVERGED, "the gradient or the state is no longer finite") from None
        if solver.status == "failed":
            raise Halt(
                Ending.STALLED,
                "no step is short enough to meet the tolerance: the gradient, β or b is not "
                "finite or not continuous there",
            )

    def _first_step(self) -> float:
        """Short against the damping and the scaling; the error control soon corrects it."""
        at = self._system.at(self.t)
        return self.t * 1e-3 / (at.alpha + 1)

    def _noise(self) -> np.ndarray:
        """What rounding in the gradient adds to ẋ and u̇, measured along a very short line."""
        x, reach = self._state[0], 1e-9 * self._peak * self._direction

        def roughness(centre: np.ndarray) -> float:
            values = np.array([self._system.grad(centre + offset * reach) for offset in _PROBES])
            rough = np.abs(_ROUGH_PART @ (values - values[0])).max()
            # A large gradient may not change at all along the line, yet it is rounded.
            return np.nan_to_num(max(rough, 1e-16 * np.abs(values).max()), posinf=0)

        # Rounding is as large a little way off; a kink, as in |x|^1.5 at 0, is not.
        self._rough = min(roughness(x), 3 * roughness(x + 1e3 * reach))
        return 10 * self._rough * np.abs(din_avd.field(self._system.at(self.t), 0, 1))

    def _jacobian(self, t: float, y: np.ndarray) -> np.ndarray:
        x = y[: y.size // 2]
        # The cube root of the rounding unit balances the two errors of a central difference.
        size = np.abs(x).max()
        step = 6e-6 * (max(size, 1e-4 * self._peak) or 1)
        hessian, parts = self._system.curvature(x, step), linear_parts(self._system.at(float(t)))
        # Near a minimiser at 0 the curvature may change on the scale of x. Look as closely as
        # the noise allows.
        closer = max(6e-6 * size, 1e3 * self._rough / (np.abs(hessian).max() + _TINY))
        if 0 < closer < step / 100:
            hessian = self._system.curvature(x, closer)
        return np.block([[of_g * hessian, of_u * np.eye(x.size)] for of_g, of_u in parts])
