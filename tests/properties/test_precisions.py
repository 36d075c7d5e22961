"""float64, high precision and fractions give the same run."""

import numpy as np
import pytest
from hessdamp.experiments.testing import Instance, cases, own
from hessdamp.experiments.testing.flow import Flow, FlowTrace
from hessdamp.experiments.testing.functions import QUADRATICS
from hessdamp.experiments.testing.properties import (
    agreement_outcomes,
    certified_cases,
    exact_cases,
)
from hessdamp.experiments.testing.rounding import first_violation, floats, lengths
from hypothesis import given
from hypothesis import strategies as st

from .test_theorems import FEWER, assert_no_failure

SCHEMES = ["igahd", "igahd_rls", "ipahd", "ipahd_ns"]


@pytest.mark.parametrize("scheme", SCHEMES)
@FEWER
@given(st.data())
def test_rational_problems_in_three_precisions(scheme, data):
    assert_no_failure(agreement_outcomes(*data.draw(exact_cases(scheme))))


@pytest.mark.parametrize("scheme", SCHEMES)
@FEWER
@given(st.data())
def test_every_kind_in_float64_and_high_precision(scheme, data):
    case, start = data.draw(certified_cases(scheme, sizes=(1, 2, 4), steps=(4,)))
    violation = first_violation(own.agreement(case, start, (None, 30)))
    assert violation is None, violation.describe()


@FEWER
@given(cases("igahd", kinds=QUADRATICS, sizes=(2, 3), steps=(200,)))
def test_a_long_run_on_a_quadratic(case):
    rough, fine = (own.trace(case, case.monotone_from, digits) for digits in (None, 30))
    # The scheme is linear and stable here. At worst an error enters the velocity, and is added
    # again at each later step.
    allowed = np.cumsum(np.cumsum(rough.radius))
    assert np.all(lengths(rough.points - floats(fine.points))[:, 0] <= allowed)


def test_the_ode():
    flow = Flow(Instance("quadratic", 2, seed=1), 4.0, "1", "1 + 1/t")
    rough, fine = (FlowTrace(flow, flow.integrate(1.0, digits), digits) for digits in (None, 25))
    x = rough.samples.x
    assert np.all(lengths(x.value - floats(fine.samples.x.value)) <= x.radius)
    assert first_violation(fine.claims()) is None
