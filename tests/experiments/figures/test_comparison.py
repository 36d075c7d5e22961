import numpy as np
import pytest
from hessdamp.experiments.figures.comparison import cost_to_settle, oscillation, ratios, winner


def test_oscillation_counts_and_sums_the_rises():
    found = oscillation(np.array([100, 1, 10, 10, 0.1, 10, 1]))
    assert found == pytest.approx({"rises": 2, "total rise": 18.9, "total log rise": 3})
    assert set(oscillation(np.array([3.0, 2, 1])).values()) == {0}


def test_a_dip_under_the_target_is_not_settling():
    values, costs = np.array([8, 0.1, 3, 0.5, 0.7]), 2 * np.arange(5)
    assert cost_to_settle(values, costs, 1 / 8) == 6
    assert cost_to_settle(values, costs, 0.6 / 8) is None


def test_ratios_with_zeros():
    assert ratios(np.array([0.0, 1, 1]), np.array([0.0, 0, 2])).tolist() == [1, np.inf, 0.5]


@pytest.mark.parametrize(
    ("wins", "losses", "ties", "expected"),
    [
        (15, 5, 0, "IGAHD"),  # p = 0.041
        (14, 6, 0, None),  # p = 0.115
        (5, 15, 0, "FISTA"),
        (5, 0, 15, None),  # p = 0.0625
        (0, 0, 20, None),
    ],
)
def test_the_sign_test_is_two_sided_and_drops_ties(wins, losses, ties, expected):
    igahd = np.repeat([0, 2, 1], [wins, losses, ties])
    assert winner(igahd, np.ones_like(igahd)) == expected
