"""Every inequality of the theorems, on hessdamp's own solvers."""

import numpy as np
import pytest
from hessdamp.experiments.testing import cases, own
from hessdamp.experiments.testing.functions import QUADRATICS, REGRESSIONS, SMOOTH
from hessdamp.experiments.testing.properties import (
    certified_cases,
    certified_flows,
    flow_outcomes,
    outcomes,
)
from hessdamp.experiments.testing.rounding import CONFIRMING_DIGITS, first_violation
from hypothesis import assume, given, settings
from hypothesis import strategies as st

FEWER = settings(max_examples=settings().max_examples // 5)
LASSOS = REGRESSIONS[:2]


def assert_no_failure(found):
    found = list(found)
    assert found
    for _, failure in found:
        assert failure is None, failure


@pytest.mark.parametrize(
    ("scheme", "kinds"),
    [
        pytest.param("igahd", QUADRATICS, id="igahd on quadratics"),
        pytest.param("igahd", SMOOTH[len(QUADRATICS) :], id="igahd on other functions"),
        pytest.param("igahd_rls", LASSOS, id="igahd_rls on the lasso"),
        pytest.param("igahd_rls", REGRESSIONS[len(LASSOS) :], id="igahd_rls on other penalties"),
        pytest.param("ipahd", None, id="ipahd"),
        pytest.param("ipahd_ns", None, id="ipahd_ns"),
    ],
)
@given(st.data())
def test_energy_rate_and_sums(scheme, kinds, data):
    assert_no_failure(outcomes(*data.draw(certified_cases(scheme, kinds=kinds))))


@pytest.mark.parametrize("scheme", ["fista", "fista_rls"])
@FEWER
@given(st.data())
def test_fista(scheme, data):
    assert_no_failure(outcomes(*data.draw(certified_cases(scheme))))


@settings(max_examples=settings().max_examples // 2)
@given(certified_flows())
def test_the_ode(drawn):
    assert_no_failure(flow_outcomes(*drawn))


@pytest.mark.parametrize("scheme", ["igahd", "igahd_rls", "ipahd", "ipahd_ns"])
@FEWER
@given(st.data())
def test_in_high_precision(scheme, data):
    case, start = data.draw(certified_cases(scheme, sizes=(1, 2, 4), steps=(8,)))
    violation = first_violation(own.claims(case, start, CONFIRMING_DIGITS))
    assert violation is None, violation.describe()


@pytest.mark.parametrize("scheme", ["ipahd", "ipahd_ns"])
@FEWER
@given(st.data())
def test_a_lambda_that_the_checker_accepts(scheme, data):
    case = data.draw(cases(scheme, sizes=(1, 2, 6), steps=(24,)))
    lam = data.draw(st.integers(8, 15)) / 16 * (case.alpha - 1)
    start = own.accepted_from("ipahd", case.alpha, case.beta, case.b, case.h, lam)
    assume(start is not None)
    trace = own.trace(case, int(start))
    energy, _ = trace.lyapunov(lam)
    violation = first_violation([*trace.conditions(lam), *energy.guarantees(0)])
    assert violation is None, violation.describe()


@pytest.mark.parametrize("scheme", ["igahd", "igahd_rls", "ipahd", "ipahd_ns"])
@FEWER
@given(st.data())
def test_the_bound_that_a_run_reports(scheme, data):
    case, start = data.draw(certified_cases(scheme, steps=(24,)))
    run = own.run(case, start, minimiser=case.instance.minimiser)
    assert run.certified_from == max(start, own.certified_start(case))
    rounding = own.trace(case, start).samples.error.radius[1:, 0]
    assert np.all(run.history.errors <= run.history.bounds + np.cumsum(rounding))
