"""The round that the report shows, and that its checks can fail."""

import dataclasses
import json

import pytest
from hessdamp.algorithms.schemes import din_avd, igahd, ipahd
from hessdamp.experiments.testing import Case, Instance, check_properties, own
from hessdamp.experiments.testing.flow import Flow
from hessdamp.experiments.testing.properties import flow_outcomes, outcomes

INSTANCE = Instance("quadratic", 2, seed=1)
IGAHD = Case("igahd", INSTANCE, 30, alpha=4, beta=1, s=1)
IPAHD = Case("ipahd", INSTANCE, 30, alpha=4, beta="1", b="2", h=1)


def failures(found):
    return {claim.name: failure for claim, failure in found if failure}


def test_every_theorem_is_sampled_and_passes():
    results = check_properties()
    assert [result.failure for result in results if not result.passed] == []
    assert all(result.comparisons >= result.cases > 0 for result in results)
    assert {result.scheme for result in results} == {
        "IGAHD",
        "IGAHD-RLS",
        "IPAHD",
        "IPAHD-NS",
        "ODE",
    }
    theorems = " ".join(result.theorem for result in results)
    for number in ("2.1", "2.2", "3.1", "3.2", "3.3", "4.1", "4.2", "4.3", "4.4", "5.1"):
        assert number in theorems
    json.dumps([dataclasses.asdict(result) for result in results])


@pytest.mark.parametrize(("scheme", "case"), [(igahd, IGAHD), (ipahd, IPAHD)])
def test_a_step_that_overshoots_breaks_every_inequality_of_the_run(scheme, case, monkeypatch):
    step = scheme.step

    def overshooting(p, oracle, k, x, *rest, **options):
        return x + 10 * (step(p, oracle, k, x, *rest, **options) - x)

    monkeypatch.setattr(scheme, "step", overshooting)
    found = list(outcomes(dataclasses.replace(case, steps=12), 5))
    assert set(failures(found)) == {claim.name for claim, _ in found} - {"G1", "G2"}
    assert "Confirmed by a run at 50 digits" in failures(found)["energy"]


def test_a_violation_in_float64_alone_is_labelled_so(monkeypatch):
    step = igahd.step

    def noisy(*arguments, **options):
        x = step(*arguments, **options)
        return x + 1 if x.dtype == float else x

    monkeypatch.setattr(igahd, "step", noisy)
    assert "It holds at 50 digits" in failures(outcomes(IGAHD, 5))["energy"]


def test_an_ode_without_friction_gains_energy(monkeypatch):
    field = din_avd.field
    monkeypatch.setattr(
        din_avd, "field", lambda at, u, g: field(dataclasses.replace(at, alpha=0), u, g)
    )
    claims = own.flow_claims(Flow(INSTANCE, 4.0, "0", "1"), 3.0)
    assert {"energy", "proof"} <= {claim.name for claim in claims if claim.violation()}


def test_the_quadrature_resolves_strong_damping():
    instance = Instance("ill-conditioned quadratic", 6, "close", curvature=16, scale=2**-16)
    assert failures(flow_outcomes(Flow(instance, 25.0, "1", "1 + 1/t"), 1.0)) == {}


def test_a_start_that_the_checker_should_refuse_is_noticed():
    case = dataclasses.replace(IPAHD, b="2*k^2", steps=3)
    with pytest.raises(own.Unfinished, match="G2"):
        list(outcomes(case, 1))
    # The solver does not object to a failure in the first steps alone, but the trace does.
    assert "G2" in failures(outcomes(dataclasses.replace(IPAHD, alpha=6, b="k^2"), 1))
