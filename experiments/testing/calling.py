"""Calling the user's solver, and making sure of what it returns."""

from collections.abc import Callable, Iterable, Mapping
from itertools import islice
from typing import Any, TypeAlias

import numpy as np

from ...algorithms.precision import Float64
from ...algorithms.problems.regularised import Regularised
from .case import Case
from .failures import BadOutput, finite_array, guarded

Solver: TypeAlias = Callable[..., Iterable[Any]]


def iterates(solver: Solver, case: Case) -> np.ndarray:
    """x_0 to x_{steps+1} as rows. Raises ``BadOutput``."""
    given, pristine = _arguments(case), _arrays(case)

    def run() -> list[Any]:
        result = solver(*given.values(), **case.parameters, steps=case.steps)
        if not isinstance(result, Iterable) or isinstance(result, str | Mapping):
            raise BadOutput(f"the solver returned {result!r:.60}, not a list of iterates")
        return list(islice(result, case.steps + 3))

    try:
        rows = guarded("the solver", run)
    except BadOutput as error:
        raise BadOutput(f"{error}{_advice(error.__cause__, case)}") from error.__cause__
    for name, original in pristine.items():
        if not np.array_equal(given[name], original):
            raise BadOutput(f"the solver changed its argument {name}: it should work on a copy")
        if not given[name].flags.writeable:
            raise BadOutput(f"the solver left its argument {name} read-only")
    if len(rows) != case.steps:
        count = len(rows) if len(rows) < case.steps + 3 else f"more than {case.steps + 2}"
        raise BadOutput(
            f"the solver returned {count} iterates for steps={case.steps}: it should return "
            "[x_2, …, x_{steps+1}], without x0 and x1"
        )
    shape = (case.instance.size,)
    points = [finite_array(f"x_{k}", row, shape) for k, row in enumerate(rows, 2)]
    return np.array([pristine["x0"], pristine["x1"], *points])


def _advice(error: BaseException | None, case: Case) -> str:
    if isinstance(error, TypeError):
        before, after = (", ".join(names) for names in case.signature[2:])
        return f"\nIt is called as solver({before}, x0, x1, *, {after}, steps)."
    return ""


def _arrays(case: Case) -> dict[str, np.ndarray]:
    instance, problem = case.instance, case.instance.problem
    data = (
        {"A": problem.A.copy(), "y": problem.y.copy()} if isinstance(problem, Regularised) else {}
    )
    return {**data, "x0": instance.x0, "x1": instance.x1}


def _arguments(case: Case) -> dict[str, Any]:
    problem, shape = case.instance.problem, (case.instance.size,)
    oracle = (problem.penalty if isinstance(problem, Regularised) else problem).at(Float64())

    def own_copy(name: str, x: Any) -> np.ndarray:
        return finite_array(f"the point that the solver passed to {name}", x, shape)

    def grad(x: Any) -> np.ndarray:
        return oracle.grad(own_copy("grad", x)).copy()

    def prox(v: Any, step: Any) -> np.ndarray:
        if not 0 <= step < np.inf:
            raise BadOutput(f"the solver called prox with the step {step}")
        return oracle.prox(own_copy("prox", v), float(step)).copy()

    available = {"grad": grad, "prox": prox, **_arrays(case)}
    return {name: available[name] for name in (*case.signature.oracles, "x0", "x1")}
