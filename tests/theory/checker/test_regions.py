"""Free parameters: the paper's cases, and every region against the verdicts at its points."""

import itertools
import random
import re

import pytest
import sympy as sp
from hessdamp.algorithms.errors import InputError
from hessdamp.theory import check, paper_cases
from hessdamp.theory.formulas import parse

UNHURRIED = {"timeout": 600}
RELATIONS = {"<": sp.Lt, "≤": sp.Le, "=": sp.Eq, "≥": sp.Ge, ">": sp.Gt}
# Halves and whole numbers, so that many points lie on ties.
GRID = {
    "alpha": ["1", "2", "3", "7/2", "4", "5", "6"],
    None: ["-3", "-2", "-1", "0", "1/2", "1", "2"],
}


@pytest.fixture(scope="module")
def cases():
    return dict(paper_cases())


def test_case_1(cases):
    result = cases["Case 1"]
    assert "for t ≥ β·(α − 2)/(α − 3), if α > 3 and β > 0" in result.conditions["C2"].summary
    assert result.conclusions[-1].eventual_region.cases == (("α > 3",),)


def test_case_2(cases):
    assert cases["Case 2"].conditions["C2"].region.cases == (("α ≥ 3",),)
    assert cases["Case 2"].conclusions[-1].region.cases == (("α > 3",),)


def test_case_3(cases):
    regions = {name: each.summary for name, each in cases["Case 3"].conditions.items()}
    assert regions["C2"] == "iff α ≥ r + 3"
    assert regions["C3"] == "iff α > 1 and α > r + 3"
    assert regions["C5"] == "iff r > −2"
    assert [rate.text for rate in cases["Case 3"].rates] == ["o(1/t^(r + 2))", "O(1/t^(r + 2))"]


def test_case_4(cases):
    result = cases["Case 4"]
    assert result.conditions["C4"].summary == "iff b > β − 1"
    assert result.conclusions[-1].eventual_region.cases == (("α > b + 3", "β ≥ 0", "b > β − 1"),)
    assert not any(each.region and each.region.undecided for each in result.conditions.values())


@pytest.mark.parametrize(
    ("given", "now", "late"),
    [
        ({"beta": 1, "t0": 3}, "α > 7/2", "α > 3"),
        ({"b": "t log t", "t0": 2}, "α > 1/log(2) + 4", "α > 4"),
        ({"scheme": "ipahd", "beta": 1, "k0": 5}, "α > 15/4", "α > 3"),
        ({"scheme": "igahd", "beta": 1, "s": 1, "lipschitz": 1}, "α > 3", "α > 3"),
    ],
)
def test_the_range_of_alpha(given, now, late):
    result = check(**given, **UNHURRIED)
    assert result.answer == "depends"
    assert result.conclusions[-1].region.cases == ((now,),)
    assert result.conclusions[-1].eventual_region.cases == ((late,),)


@pytest.mark.parametrize(
    ("assume", "answer"),
    [("0 < r < 2", "yes"), ("0 < r <= 2", "depends"), ("r >= 2", "no"), ("r^2 < 1", "yes")],
)
def test_the_answer_speaks_of_all_assumed_values(assume, answer):
    assert check(alpha=5, b="t^r", assume=assume).answer == answer


def lies_in(cases, point):
    def met(inequality):
        left, relation, right = re.split(" ([<≤=≥>]) ", inequality)
        difference = parse(left, None) - parse(right, None)
        value = difference.subs({s: sp.Rational(point[s.name]) for s in difference.free_symbols})
        return value.is_real and RELATIONS[relation](sp.simplify(value), 0)

    return any(all(map(met, case)) for case in cases)


@pytest.mark.parametrize(
    "given",
    [
        {"beta": "beta"},
        {"beta": "t^beta", "b": "c*t^b"},
        {"b": "t^r log(t)^p", "t0": 3},
        {"beta": 1, "b": "1 + c/t"},
        {"b": "1/(t + c)"},
        {"b": "exp(r*t)"},
        {"b": "2 + sin(log t)"},
        {"scheme": "ipahd", "beta": "beta", "b": "k^r", "k0": 4},
        {"scheme": "ipahd", "b": "c^k"},
        {"scheme": "ipahd", "alpha": 4, "beta": "c", "b": "2^((-1)^k)", "k0": 2},
        {"alpha": 4, "b": "1 + sin(t) - sin(t^r)"},
    ],
    ids=str,
)
def test_regions_agree_with_the_verdicts_at_their_points(given):
    general = check(**given, **UNHURRIED)
    grid = list(itertools.product(*(GRID.get(name, GRID[None]) for name in general.parameters)))
    compared = 0
    for values in random.Random(0).sample(grid, min(len(grid), 12)):
        point = dict(zip(general.parameters, values, strict=True))
        try:
            particular = check(**given, values=point, **UNHURRIED)
        except InputError:
            assert not lies_in(general.conditions["defined"].region.cases, point)
            continue
        pairs = [(c, particular.conditions[name].verdict) for name, c in general.conditions.items()]
        pairs += zip(general.conclusions, [c.follows for c in particular.conclusions], strict=True)
        for claim, word in pairs:
            for region, good in [
                (claim.region, {"holds", "yes"}),
                (claim.eventual_region, {"holds", "yes", "eventually", "later"}),
            ]:
                if region and word != "unknown" and not lies_in(region.undecided, point):
                    assert lies_in(region.cases, point) == (word in good), (claim, point)
                    compared += 1
    assert compared


def test_a_root_that_may_vanish_is_not_called_smooth():
    result = check(alpha=4, b="1 + sqrt((t - c)^2)", assume="c > 2")
    assert result.conditions["smooth"].verdict == "unknown"


def test_the_range_of_alpha_under_an_oscillation_is_enclosed():
    # (α − 3)(2 + sin) ≥ cos at every angle iff α ≥ 3 + 1/√3 = 3.57735...
    region = check(b="2 + sin(log t)", **UNHURRIED).conclusions[-1].eventual_region
    assert lies_in(region.cases, {"alpha": "3.578"})
    assert lies_in(region.undecided, {"alpha": "3.57735"})
    assert not lies_in(region.cases + region.undecided, {"alpha": "3.577"})
