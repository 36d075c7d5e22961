"""Recording a run."""

import math
from collections import defaultdict
from typing import Any

import numpy as np

from ..errors import warn
from ..iteration import State
from ..schemes.kinds import Scalar
from .method import Method
from .results import History


class Recorder:
    def __init__(self, method: Method, start: State, minimiser: Any, keep_points: bool) -> None:
        self._method, self._keep_points = method, keep_points
        self._rows: list[dict[str, Any]] = []
        self._x_star = None
        if minimiser is not None:
            objective = method.objective
            self._x_star = objective.precision.vector(minimiser, "minimiser", start.x.size)
            self._minimum = objective.f(self._x_star)
            self._g_prev = objective.grad(start.x_prev)

    def record(self, state: State) -> None:
        objective = self._method.objective
        precision, x = objective.precision, state.x
        g, point = objective.grad(x), objective.point(x)
        value = objective.f(point)
        row = {
            "k": state.k,
            "gradient_calls": self._method.grad.calls,
            "values": value,
            # M is indefinite if λ‖A‖² > 1, which was warned of.
            "gradient_norms": precision.length(abs(objective.inner(g, g))),
            "velocities": precision.norm(x - state.x_prev),
        }
        if self._keep_points:
            row["points"] = x
        if self._x_star is not None:
            gap = objective.smoothed(x, point, value) - self._minimum
            row["errors"] = value - self._minimum
            row["distances"] = precision.norm(x - self._x_star)
            row["energies"] = self._method.energy(state, g, self._g_prev, gap, self._x_star)
            self._g_prev = g
        self._rows.append(row)

    def history(self, certified_from: int | None) -> History:
        columns = defaultdict(list)
        for row in self._rows:
            for name, entry in row.items():
                columns[name].append(entry)
        if self._x_star is not None:
            columns["bounds"] = self._bounds(certified_from if self._is_minimum() else None)
        return History(**{name: np.array(entries) for name, entries in columns.items()})

    def _is_minimum(self) -> bool:
        errors = [row["errors"] for row in self._rows]
        # The allowance lets through a minimiser that was solved for to a modest tolerance.
        if -(10**6) * min(errors) > abs(self._minimum) + abs(errors[0]) > 0:
            warn(f"the given minimiser is not one: the run went {-float(min(errors)):.3g} lower")
            return False
        return True

    def _bounds(self, k0: int | None) -> list[Scalar]:
        energy = next((row["energies"] for row in self._rows if row["k"] == k0), None)
        return [
            math.inf if k0 is None or energy is None or k < k0 else energy / self._method.rate(k)
            for k in (row["k"] for row in self._rows)
        ]
