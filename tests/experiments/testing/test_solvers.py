"""What a failure says, and how the checks are steered."""

import itertools
import pickle
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from hessdamp.algorithms import InputError
from hessdamp.experiments import testing
from hessdamp.experiments.testing import Case, CheckFailed, Instance, assert_igahd, cases, judging
from hessdamp.experiments.testing.failures import Finding
from hypothesis import given, settings
from hypothesis import strategies as st

from . import correct
from .faulty import FAULTS

CASE = Case("igahd", Instance("huber", 3, seed=1), steps=30, alpha=4, beta=0.5, s=0.5)
beta_for_damping = FAULTS["β for β√s"].solver()


def caught(solver, **options):
    with pytest.raises(CheckFailed) as error:
        assert_igahd(solver, **options)
    return error.value


def test_a_failure_is_small_and_can_be_pasted():
    error = caught(beta_for_damping)
    assert isinstance(error, AssertionError)
    assert (error.kind, error.case.steps, error.case.instance.size) == ("recurrence", 1, 1)
    for words in ("not the paper's recurrence", "At k = 1", "left side", "right side", "x0 = "):
        assert words in str(error)
    assert "It also breaks the guarantee" in str(error)
    assert str(pickle.loads(pickle.dumps(error))) == str(error)
    with pytest.raises(CheckFailed) as again:
        exec(error.reproduce, {"solver": beta_for_damping})
    assert again.value.case == error.case


def test_the_printed_step_breaks_the_guarantee():
    error = caught(FAULTS["∇f(x_k) in the last term"].solver(), only="guarantees")
    assert error.kind == "guarantee"
    assert "breaks the guarantee" in str(error) and "Theorem 4.1" in str(error)
    assert "only='guarantees'" in error.reproduce


def test_a_deliberate_variant_keeps_the_guarantees():
    variant = FAULTS["x0 ignored"].solver()
    assert "No guarantee was broken" in str(caught(variant, case=CASE))
    assert_igahd(variant, only="guarantees")


def test_the_rate_alone_asks_less_than_the_energy():
    def jumps_to_the_minimiser(grad, x0, x1, *, steps, **parameters):
        out = correct.igahd(grad, x0, x1, steps=steps, **parameters)
        return out[:20] + [case.instance.minimiser] * (steps - 20)

    def stalls(grad, x0, x1, *, steps, **parameters):
        return [x1] * steps

    case = replace(CASE, instance=Instance("quadratic"), beta=0.01, s=0.001, steps=200)
    assert_igahd(jumps_to_the_minimiser, case=case, only="rate")
    assert caught(jumps_to_the_minimiser, case=case, only="guarantees").kind == "guarantee"
    assert "t_k² (f(x_k) − min f)" in str(caught(stalls, case=case, only="rate"))


def test_a_fault_that_does_not_repeat_is_still_reported():
    calls = itertools.count()

    def wrong_once(*arguments, **parameters):
        return np.array(correct.igahd(*arguments, **parameters)) + (next(calls) == 3)

    assert caught(wrong_once, only="recurrence").kind == "recurrence"


def test_a_finding_of_float64_alone_is_not_reported(monkeypatch):
    judge = judging.Judge._finding

    def misled(self, trace, first_k=None):
        if trace.precision.digits is None:
            return Finding("recurrence", "rounding", 1)
        return judge(self, trace, first_k)

    monkeypatch.setattr(judging.Judge, "_finding", misled)
    assert_igahd(correct.igahd, case=CASE)


def read_only(grad, x0, x1, **parameters):
    x1.flags.writeable = False
    return correct.igahd(grad, x0, x1, **parameters)


@pytest.mark.parametrize(
    ("solver", "words"),
    [
        (lambda *_, **__: None, "not a list of iterates"),
        (lambda grad, x0, x1, **_: itertools.repeat(x1), "more than"),
        (lambda grad, x0, x1, steps, **_: [x1[:, None]] * steps, "has shape (3, 1)"),
        (lambda grad, x0, x1, steps, **_: [x1 + 0j] * steps, "not an array of real numbers"),
        (lambda grad, x0, x1, steps, **_: [grad(x1[:2])] * steps, "passed to grad has shape"),
        (lambda grad, x0: [], "solver(grad, x0, x1, *, alpha, beta, s, steps)"),
        (lambda *_, **__: sys.exit(0), "SystemExit"),
        (read_only, "read-only"),
    ],
)
def test_unusable_output(solver, words):
    error = caught(solver, case=CASE)
    assert error.kind == "output"
    assert words in str(error)


@pytest.mark.parametrize(
    ("action", "words"),
    [
        (lambda: assert_igahd(3), "must be a function"),
        (lambda: assert_igahd(correct.igahd, only="energy"), "only must be one of"),
        (lambda: assert_igahd(correct.igahd, profile="slow"), "profile must be"),
        (lambda: assert_igahd(correct.igahd, seed="a"), "seed must be"),
        (lambda: testing.assert_fista(correct.fista, case=CASE), "for the scheme 'fista'"),
        (lambda: replace(CASE, s=1.5), "sL ≤ 1"),
        (lambda: replace(CASE, beta=1.5), "β < 2√s"),
        (lambda: replace(CASE, h=1), "igahd has no h"),
        (lambda: replace(CASE, s=None), "igahd needs s"),
        (lambda: replace(CASE, instance=Instance("lasso")), "kind of instance"),
        (lambda: Instance("quadratic", curvature=2), "power of 4"),
        (lambda: Instance("cubic"), "kind must be"),
        (lambda: cases("adam"), "scheme must be"),
        (lambda: cases("igahd", sizes=[]), "sizes must be"),
    ],
)
def test_bad_input(action, words):
    with pytest.raises(InputError, match=words):
        action()


@pytest.mark.parametrize("scheme", correct.SOLVERS)
@settings(max_examples=10)
@given(st.data())
def test_the_strategies_serve_a_users_own_test(scheme, data):
    case = data.draw(cases(scheme, steps=[20]))
    for solver in correct.SOLVERS[scheme]:
        getattr(testing, f"assert_{scheme}")(solver, case=case)


SCRIPT = """
import random, sys
import hypothesis, numpy
from hypothesis import configuration
from hessdamp.experiments.testing import CheckFailed, assert_igahd

def state():
    home = configuration.storage_directory(intent_to_write=False)
    rng = random.getstate(), str(numpy.random.get_state())
    return repr(hypothesis.settings()), getattr(home, "path", home), numpy.geterr(), rng

hypothesis.settings.register_profile("idle", phases=[])
hypothesis.settings.load_profile("idle")
before = state()
try:
    assert_igahd(lambda grad, x0, x1, steps, **_: [x1] * steps)
except CheckFailed as error:
    print(error.kind, state() == before, {"pytest", "sympy"} & set(sys.modules))
"""


def test_outside_pytest_nothing_is_left_behind(tmp_path):
    command = [sys.executable, "-W", "error", "-c", SCRIPT]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.stdout, done.stderr) == ("recurrence True set()\n", "")
    assert list(tmp_path.iterdir()) == []
