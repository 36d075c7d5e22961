"""Correct solvers pass, and every faulty one is caught and named."""

from pathlib import Path

import pytest
from hessdamp.experiments import testing

from .correct import SOLVERS
from .faulty import FAULTS
from .profiles import PROFILE, long_only

# The other forms get a few cases each in test_solvers.py.
QUICK = ("igahd_two_sequences", "igahd_rls_by_gram_matrix", "ipahd_one_gradient")
CORRECT = [
    pytest.param(
        scheme, solver, id=solver.__name__, marks=[] if solver.__name__ in QUICK else long_only
    )
    for scheme, ways in SOLVERS.items()
    for solver in ways
]


def failure(fault, **options):
    try:
        getattr(testing, f"assert_{fault.scheme}")(fault.solver(), **options)
    except testing.CheckFailed as error:
        return error
    return None


@pytest.mark.parametrize(("scheme", "solver"), CORRECT)
def test_a_correct_solver_passes(scheme, solver):
    getattr(testing, f"assert_{scheme}")(solver, profile=PROFILE)


@pytest.mark.parametrize("name", FAULTS)
def test_a_faulty_solver_is_caught(name):
    fault = FAULTS[name]
    error = failure(fault, only="recurrence")
    assert error.kind == fault.kind
    assert fault.cause in str(error)
    assert fault.cause or "likely cause" not in str(error)


@long_only
@pytest.mark.parametrize("name", FAULTS)
def test_what_the_guarantees_alone_catch(name):
    assert (failure(FAULTS[name], only="guarantees") is not None) == FAULTS[name].breaks_guarantee


def test_the_manual_lists_the_catalogue():
    page = (Path(__file__).parents[3] / "docs" / "testing.md").read_text(encoding="utf-8")
    for name, fault in FAULTS.items():
        assert f"| {name} | {fault.kind} | {'yes' if fault.breaks_guarantee else 'no'} |" in page
