from fractions import Fraction as F

import numpy as np
import pytest
from hessdamp.algorithms import InputError
from hessdamp.experiments.sweeps.grid import exact_text, points_of, read_grid


@pytest.mark.parametrize(
    ("axis", "values"),
    [
        ("0:0.3:0.1", [0, F(1, 10), F(2, 10), F(3, 10)]),
        ("0:1:0.4", [0, F(2, 5), F(4, 5)]),
        ("−1 : 0 : 1/3", [-1, F(-2, 3), F(-1, 3), 0]),
        ("1e-2:1:*10", [F(1, 100), F(1, 10), 1]),
        ("5, 1:2:1, 2.0", [1, 2, 5]),
        ([0.1, "1/3", F(1, 2), np.int64(2)], [F(1, 10), F(1, 3), F(1, 2), 2]),
        (np.array([3.1, 3.0]), [3, F(31, 10)]),
        (7, [7]),
    ],
)
def test_values_are_exact_sorted_and_distinct(axis, values):
    assert list(read_grid({"r": axis})["r"]) == values


def test_the_last_parameter_changes_fastest_and_greek_is_spelled_out():
    points = points_of(read_grid({"α": "3,4", "r": "0,1"}))
    assert [(p["alpha"], p["r"]) for p in points] == [(3, 0), (3, 1), (4, 0), (4, 1)]


@pytest.mark.parametrize(
    ("grid", "cause"),
    [
        ({}, "at least one parameter"),
        ({"r": "0:1"}, "FIRST:LAST:STEP"),
        ({"r": "0,5:2,5:0,5"}, "decimals with a point"),
        ({"r": "2:1:1"}, "ends below its start"),
        ({"r": "0:1:0"}, "must be above 0"),
        ({"r": "0:1:*2"}, "FIRST above 0"),
        ({"r": "1,,2"}, "not a finite real number"),
        ({"r": [float("nan")]}, "not a finite real number"),
        ({"r": []}, "no value for r"),
        ({"r": "1e500"}, "more than 100 digits"),
        ({"r": "0:1:1e-30"}, "more than 100,000 values"),
        ({"p": "1:1000:1", "q": "1:1000:1"}, "1,000,000 points"),
        ({"=cmd()": "1"}, "not the name of a parameter"),
        ({"": "1"}, "not the name of a parameter"),
        ({"alpha": "1", "α": "2"}, "twice"),
    ],
)
def test_a_bad_grid_is_refused_with_its_cause(grid, cause):
    with pytest.raises(InputError, match=cause):
        read_grid(grid)


@pytest.mark.parametrize(
    ("value", "text"),
    [(F(-1, 8), "-0.125"), (F(100), "100"), (F(1, 3), "1/3"), (F(1, 10**7), "0.0000001")],
)
def test_exact_text(value, text):
    assert exact_text(value) == text
