"""Verdicts that were worked out from the formulas."""

import json
import math
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import flint
import pytest
import sympy as sp
from hessdamp.algorithms.errors import InputError
from hessdamp.theory import check

LINES = (Path(__file__).parents[2] / "cases" / "schedules.jsonl").read_text().splitlines()
CASES = [json.loads(line) for line in LINES]
UNHURRIED = {"timeout": 600}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["why"])
def test_known_cases(case, hessdamp):
    answer = json.loads(hessdamp("check", *case["args"], "--json", "--timeout", 600).out)
    for name, expected in case["expect"].items():
        found = answer["conditions"][name]
        assert found["verdict"] == expected["verdict"], name
        # Both sides are one real number rounded to a float.
        assert (found["from"] or 0) == pytest.approx(expected.get("from", 0), rel=2**-51), name


@pytest.mark.parametrize(
    ("b", "alpha", "name", "verdict"),
    [
        ("t^pi", "3 + pi", "C2", "holds"),
        ("t^pi", "3 + pi", "C3", "fails"),
        ("t^pi", "3 + 3.14159265358979323846", "C2", "fails"),
        ("sqrt(t^2 + 1)", 4, "C3", "fails"),
        ("t tanh(t)", 4, "C2", "fails"),
        ("(1 + 1/t)^t", 4, "C3", "holds"),
        ("1/2 + sin(t)", 4, "b>=0", "fails"),
        ("1 + sin(t)", 4, "b>=0", "holds"),
        ("1 + sin(t)", 4, "C1", "fails"),
        # The margin is 1 − cos t + 2 sin(t)/t: negative only just before each multiple of 2π.
        ("1 + sin(t)/t", 4, "C2", "fails"),
        ("1 + sin(t)^2/t", 4, "C2", "holds"),
        ("1 + sin(t)^2/t", 4, "C3", "fails"),
        ("1 + t(sin(t + 1/t) - sin(t))/2", 4, "C1", "holds"),
        ("1 - 1/t + exp(-10^6 t)", 4, "C1", "holds"),
        ("exp(t)", 4, "growth", "fails"),
        ("1/t^3", 1, "C3", "fails"),
        ("1 + sqrt((t - 3)^2)", 4, "smooth", "unknown"),
    ],
)
def test_ties_and_oscillation(b, alpha, name, verdict):
    assert check(alpha=alpha, b=b, **UNHURRIED).conditions[name].verdict == verdict


@pytest.mark.parametrize(
    ("given", "name", "start", "included"),
    [
        ({"beta": 1}, "C2", 2, True),
        ({"beta": 1}, "C3", 2, False),
        ({"b": "(t - 3)^2"}, "C1", 3, False),
        ({"b": "log(t)", "alpha": 5}, "C2", sp.sqrt(sp.E), True),
        ({"b": "1 + sqrt(t - 1)"}, "C2", 4 - 2 * sp.sqrt(2), True),
        ({"b": "1 + sqrt(t - 1)"}, "smooth", 1, False),
        ({"beta": "1e300"}, "C2", 2 * 10**300, True),
    ],
)
def test_thresholds_are_exact(given, name, start, included):
    found = check(**{"alpha": 4, **given}, **UNHURRIED).conditions[name]
    assert (found.verdict, found.start_included) == ("eventually", included)
    assert (
        sp.simplify(sp.sympify(found.start_exact.replace("·", "*").replace("−", "-")) - start) == 0
    )
    low, high = map(sp.Rational, found.start_bounds)
    assert low <= start <= high


def test_the_best_epsilon():
    # The margin is 1 − 2/t against b = 1, least at the start.
    found = check(alpha=4, beta=1, t0=3).conditions["C3"]
    assert found.epsilon_exact == "1/3"
    assert Fraction(found.epsilon) <= Fraction(1, 3) < Fraction(math.nextafter(found.epsilon, 1))
    # min (2 + sin − cos)/(2 + sin) = 1 − 1/√3, enclosed to at least four digits.
    best = 1 - 3**-0.5
    assert best - 1e-4 < check(alpha=4, b="2 + sin(log t)").conditions["C3"].epsilon <= best


@pytest.mark.parametrize(
    ("given", "answer", "rate", "repair"),
    [
        ({"alpha": 6, "b": "t^2"}, "yes", "o(1/t^4)", None),
        ({"alpha": 5, "b": "t^2"}, "no", "O(1/t^4)", "needs α > 5"),
        ({"alpha": 4, "b": "t^2"}, "no", None, "needs α > 5"),
        ({"alpha": 4, "beta": 1}, "no", "o(1/t^2)", "start after t = 2"),
        ({"alpha": 5, "b": "t log t", "t0": 3}, "yes", "o(1/(t^3·log(t)))", None),
        ({"alpha": 4, "beta": "1/t", "b": 1}, "no", "o(1/t^2)", "needs β non-decreasing"),
        ({"alpha": 4, "beta": -1}, "no", None, "needs β ≥ 0"),
        ({"alpha": 4, "beta": "1/t^2", "b": "1/t^4"}, "no", "O(t)", None),
        ({"scheme": "ipahd", "alpha": 4, "beta": 1}, "no", "O(1/k^2)", "start at k = 5"),
        ({"scheme": "ipahd-ns", "alpha": 4, "beta": 1, "k0": 5}, "yes", "O(1/k^2)", None),
        ({"scheme": "ipahd", "alpha": 4, "lam": 4, "k0": 9}, "no", None, "needs α ≥ 5"),
    ],
)
def test_what_follows(given, answer, rate, repair):
    result = check(**given, **UNHURRIED)
    assert (result.answer, result.rate and result.rate.text) == (answer, rate)
    assert repair is None or result.conclusions[-1].repair == repair


def test_the_sum_of_velocities_needs_a_second_energy():
    # G2 is an equality at λ = α − 1 here, so it is false at every smaller λ.
    result = check("ipahd", alpha=2, b="1/k")
    follows = {each.where: (each.follows, each.blocked_by) for each in result.conclusions}
    assert follows["Theorem 3.1 (i)"] == ("yes", ())
    assert follows["Theorem 3.1 (iv)"] == ("no", ("second_energy",))


def test_a_smaller_lambda_moves_the_threshold_of_g2():
    # At β = 0 and b = h = 1 the margin is (λ − 2)k − (α − λ + 1).
    assert check("ipahd", alpha=5, lam=2.5).conditions["G2"].start == 7


@pytest.mark.parametrize(
    ("alpha", "beta", "index"),
    [(4, 0, 3), (4, 1, 5), (4, 1.5, 10), (4, 1.9, 46), (10, 1, 15), (4, "sqrt(2)", 8)],
)
def test_the_index_from_which_igahds_energy_decreases(alpha, beta, index):
    assert check("igahd", alpha=alpha, beta=beta, s=1, lipschitz=1).monotone_from == index
    scaled = check("igahd", alpha=alpha, beta=f"({beta})*sqrt(pi)", s="pi", lipschitz="1/pi")
    assert scaled.monotone_from == index


@pytest.mark.parametrize(
    ("scheme", "change", "blocked", "has_index"),
    [
        ("igahd", {}, (), True),
        ("igahd", {"alpha": 3}, ("alpha>3",), True),
        ("igahd", {"beta": 0}, ("beta>0",), True),
        ("igahd", {"beta": 2}, ("beta<2sqrt(s)",), False),
        ("igahd", {"lipschitz": "1 + 1e-30"}, ("sL<=1",), False),
        ("igahd-rls", {"lam": 0.99}, (), True),
        ("igahd-rls", {"lam": 1}, ("lambda*L<1",), False),
        ("igahd-rls", {"lam": 0.5, "s": 1.5}, ("s<=1",), False),
    ],
)
def test_the_ranges_of_the_gradient_schemes(scheme, change, blocked, has_index):
    result = check(scheme, **{"alpha": 4, "beta": 1, "s": 1, "lipschitz": 1, **change})
    assert result.conclusions[-1].blocked_by == blocked
    assert (result.monotone_from is not None) == has_index


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"b": "(t^2 - 1)/(t - 1)"}, "pole at t = 1"),
        ({"b": "1/(t^2 - 2)"}, r"pole at t = sqrt\(2\)"),
        ({"b": "1/(t - 50)^2"}, "pole at t = 50"),
        ({"beta": "tan(t)"}, "beta: tan.* pole at arbitrarily late t"),
        ({"b": "sqrt(5 - t)"}, "not a real number at t = 6"),
        ({"b": "0*log(t - 2)"}, r"log\(t - 2\) is not"),
        ({"b": "(-1)^t"}, "positive base"),
        ({"t0": 0}, "t0 must be positive"),
        ({"t0": "a"}, "t0 must be a number"),
        ({"alpha": "t"}, "must be a constant"),
        ({"alpha": "1/0"}, "alpha: 1/0"),
        ({"h": 1}, "ode has no h"),
        ({"scheme": "newton"}, "unknown scheme"),
        ({"scheme": "ipahd", "b": "1/(k - 3)"}, "pole at k = 3"),
        ({"scheme": "ipahd", "k0": 1.5}, "whole number"),
        ({"scheme": "ipahd", "h": -1}, "h must be positive"),
        ({"beta": "b", "b": "beta"}, "through itself"),
        ({"b": "t^r", "assume": "q > 0"}, "about q"),
        ({"b": "t^r", "assume": "r"}, "must compare"),
        ({"b": "t^r", "assume": "r > 2, r < 1"}, "cannot all hold"),
        ({"values": {"r": 1}}, "not a free parameter"),
        ({"b": "1/(t - c)", "assume": "c > 2"}, "t - c.* for every"),
        ({"values": [1]}, "must map"),
        ({"assume": 5}, "must compare"),
        ({"timeout": 0}, "timeout"),
    ],
)
def test_bad_input(given, cause):
    with pytest.raises(InputError, match=cause):
        check(**{"alpha": 4, **given})


def test_a_pole_between_the_integers_is_no_pole():
    assert check("ipahd", alpha=4, b="1/(k - 2.5)^2").conditions["G1"].verdict == "holds"


def test_sympy_input_and_settings_inside_formulas():
    t = sp.Symbol("t")
    assert check(alpha=sp.Rational(7, 2), beta=1, b=1 + 1 / t).answer == "yes"
    assert check(alpha=3.5, beta=7, b="1 + beta/t").answer == "yes"


def test_running_out_of_time_gives_unknown_in_any_thread():
    def hurried():
        return check(alpha=4, b="1 + exp(-10^4 (t - 50)^2)", timeout=1e-9)

    before = flint.ctx.prec
    with ThreadPoolExecutor(2) as pool:
        late, patient = pool.submit(hurried), pool.submit(check, alpha=6, b="t^2", **UNHURRIED)
    assert (late.result().answer, patient.result().answer) == ("undecided", "yes")
    assert "time limit" in late.result().conditions["C2"].method
    assert flint.ctx.prec == before


@pytest.mark.parametrize("phase", ["log(t)", "t"])
def test_a_phase_in_disguise_is_not_taken_as_free(phase):
    # The two phases differ by less than 1/t, so b > 1 + sin + 1/t.
    twin = {"log(t)": "log(t + 1)", "t": "sqrt(t^2 + 1)"}[phase]
    b = f"1 + 2 sin({twin}) - sin({phase}) + 3/t"
    assert check(alpha=4, b=b).conditions["C1"].verdict in ("holds", "unknown")


def test_a_repair_moves_alpha_inside_the_formulas_too():
    assert "α >" not in check(alpha=4, b="t^(alpha - 3)").conclusions[-1].repair
    assert check(alpha=4, b="t^(alpha/2)").conclusions[-1].repair == "needs α > 6"


def test_a_function_may_increase_from_a_start_where_it_has_no_slope():
    assert check(alpha=4, beta="sqrt(t - 1)").conditions["beta_nondecreasing"].verdict == "holds"


def test_numbers_of_thousands_of_digits_are_not_printed():
    result = check("ipahd", alpha=4, b="1 + 0.99^k", k0=3000, **UNHURRIED)
    assert result.answer == "yes"
    assert len(repr(result)) < 3000


def test_other_spellings():
    assert check(alpha=4, b="1 + t_0/t", t0=2).parameters == ()
    assert check("ipahd", alpha=4, b="2 + (-1/sqrt(2))^k").conditions["G1"].verdict == "holds"
