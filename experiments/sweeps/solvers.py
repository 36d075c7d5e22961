"""Sweeping the parameters of a solver: how many gradients it takes to reach a gap."""

import copy
import hashlib
import math
import warnings
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, Unpack

import numpy as np

from ...algorithms.errors import EarlyStepsWarning, HypothesisWarning, InputError
from ...algorithms.penalties.base import Norm, Penalty
from ...algorithms.precision import Float64, whole
from ...algorithms.problems.regularised import Composite, Regularised
from ...algorithms.runs.results import Status
from ...algorithms.solver.plain import PARAMETERS, check_parameters
from ...algorithms.solver.solving import solve
from ...theory.formulas.numeric import Schedule
from ...theory.formulas.tree import Node, number
from .grid import Grid, Point, exact_text, read_grid
from .results import Sweep
from .running import SweepOptions, run
from .settings import describe, read_settings, swept_settings

DEFAULT_MAX_STEPS = 10_000


def sweep_solver(
    grid: Mapping[str, Any],
    A: Any,
    y: Any,
    penalty: Any = None,
    *,
    scheme: str = "igahd-rls",
    alpha: Any = None,
    beta: Any = None,
    b: Any = None,
    s: Any = None,
    h: Any = None,
    lam: Any = None,
    theta: Any = None,
    start: Any = None,
    tol: Any = None,
    max_steps: int = DEFAULT_MAX_STEPS,
    **options: Unpack[SweepOptions],
) -> Sweep:
    """Count the gradients that ``solve`` takes to certify ``tol``, at each point of the grid.

    The grid may name any parameter of the scheme, ``tol``, the penalty's ``weight``, or a free
    parameter of a formula such as ``beta="c*sqrt(s)"``. The gap is tested after every step, in
    float64; the tests' own products are not counted.
    """
    axes = read_grid(grid)
    if tol is None and "tol" not in axes:
        tol = "1e-8"
    given = {"alpha": alpha, "beta": beta, "b": b, "s": s, "h": h, "lam": lam, "theta": theta}
    given |= {"start": start, "tol": tol}
    fixed = {name: value for name, value in given.items() if value is not None}
    return run(_Solver(Regularised(A, y, penalty), scheme, fixed, max_steps, axes), axes, **options)


class _Solver:
    columns: tuple[str, ...] = ("gradients", "steps", "relative_gap")

    def __init__(
        self, problem: Regularised, scheme: str, fixed: dict[str, Any], max_steps: int, grid: Grid
    ) -> None:
        self.problem, self.max_steps = problem, whole(max_steps, "max_steps", 1)
        self.scheme = str(scheme).lower().replace("_", "-")
        check_parameters(self.scheme, {name: fixed[name] for name in fixed if name != "tol"})
        m, n = Composite(problem, Float64()).misfit.A.shape
        self.certified = fixed.get("start") == "certified"
        words = {"start": fixed.pop("start")} if self.certified else {}
        proximal = self.scheme.startswith("ipahd")
        self.functions = ("beta", "b") if proximal else ()
        # A proximal step spends its work in the prox, and at β = 0 takes no gradient at all.
        self.mapped: tuple[str, ...] = ("steps",) if proximal else ("gradients",)
        self.trees = read_settings(fixed, self.functions, "k")
        settings = [*PARAMETERS[self.scheme], "tol"]
        if isinstance(problem.penalty, Norm):
            settings.append("weight")
            if "weight" not in grid:
                words["weight"] = exact_text(problem.penalty.weight)
        numeric = [name for name in settings if name not in ("as_printed", *words)]
        self.swept = swept_settings(grid, self.trees, numeric, "k")
        self.fixed = {name: tree.text for name, tree in self.trees.items()} | words
        what = f"{self.scheme.upper()}, {type(problem.penalty).__name__}, A of {m} × {n}"
        self.caption = f"{what}, {describe(self.fixed)}".rstrip(", ")

    def identity(self) -> dict[str, Any]:
        return {
            "kind": "solver",
            "scheme": self.scheme,
            "max_steps": self.max_steps,
            **self.fixed,
            **_checksums(self.problem),
        }

    def __call__(self, point: Point) -> dict[str, Any]:
        values = {name: number(value) for name, value in point.items()}
        arguments: dict[str, Any] = {name: point[name] for name in self.swept}
        for name, tree in self.trees.items():
            arguments[name] = _argument(tree.replace(values), name in self.functions)
        if self.certified:
            arguments["start"] = "certified"
        elif "start" in arguments:
            start = arguments["start"]
            arguments["start"] = int(start) if start == int(start) else float(start)
        penalty: Any = self.problem.penalty
        if "weight" in arguments:
            penalty = copy.copy(penalty)
            Norm.__init__(penalty, arguments.pop("weight"))
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            found = solve(
                self.problem.A,
                self.problem.y,
                penalty,
                scheme=self.scheme,
                max_steps=self.max_steps,
                history=True,
                **arguments,
            )
        notes = [
            str(w.message) for w in caught if w.category in (HypothesisWarning, EarlyStepsWarning)
        ]
        if found.gap is None:
            notes.append(f"no duality gap here: the test is on the {found.criterion}")
        return {
            "status": str(found.status),
            "gradients": found.gradient_calls if found.status == Status.CONVERGED else None,
            "steps": found.iterations,
            "relative_gap": float(found.relative) if math.isfinite(found.relative) else None,
            "note": "; ".join(notes) or None,
        }


def _argument(tree: Node, function: bool) -> Any:
    """A function of k where the scheme takes one, and otherwise a number, exact if it can be."""
    formula = Schedule(tree, "k", tree.text)
    if function and tree.names():
        return lambda k: formula(float(k))
    try:
        return formula(Fraction(1))
    except InputError:
        return formula(1.0)


def _checksums(problem: Regularised) -> dict[str, str]:
    """Of the numbers themselves; what is known only by its action is probed with one vector."""
    composite = Composite(problem, Float64())
    probe = np.random.default_rng(0).standard_normal(composite.size)
    A, penalty = problem.A, problem.penalty
    if hasattr(A, "tocsr"):
        A = A.tocsr().sorted_indices()
        matrix = [A.shape, A.indptr, A.indices, A.data]
    elif isinstance(A, np.ndarray | list | tuple):
        matrix = [A]
    else:
        matrix = [composite.misfit.A.apply(probe)]
    if isinstance(penalty, Penalty):
        shape = {k: np.asarray(v).tolist() for k, v in vars(penalty).items() if k != "weight"}
        described = f"{type(penalty).__name__}{shape}"
    else:
        described = _checksum([composite.g.value(probe), composite.g.prox(probe, 1.0)])
    return {
        "the checksum of A": _checksum(matrix),
        "the checksum of y": _checksum([Float64().vector(problem.y, "y")]),
        "the checksum of the penalty": _checksum([list(described.encode())]),
    }


def _checksum(arrays: list[Any]) -> str:
    digest = hashlib.sha256()
    for array in arrays:
        numbers = np.ascontiguousarray(np.asarray(array, dtype=np.float64))
        digest.update(repr(numbers.shape).encode())
        digest.update(numbers.data)
    return digest.hexdigest()[:16]
