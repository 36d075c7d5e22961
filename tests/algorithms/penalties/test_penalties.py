from fractions import Fraction

import numpy as np
import pytest
from hessdamp.algorithms import L1, Box, GroupL1, InputError, Nuclear, TotalVariation
from hessdamp.algorithms.precision import precision_of
from hypothesis import given
from hypothesis import strategies as st

PENALTIES = {
    "l1": L1(0.7),
    "blocks": GroupL1(0.7, 2),
    "groups": GroupL1(0.7, [[5, 0], [1], [2, 3, 4]]),
    "tv": TotalVariation(0.7),
    "tall": Nuclear(0.7, (3, 2)),
    "wide": Nuclear(0.7, (2, 3)),
    "box": Box(-1, [0, 1, 2, 0.1, -1, 5]),
    "half-open": Box(lower=0),
}
quarters = st.lists(st.integers(-12, 12).map(lambda n: Fraction(n, 4)), min_size=6, max_size=6)


@pytest.mark.parametrize("digits", [None, 50])
@pytest.mark.parametrize("name", PENALTIES)
@given(v=quarters, other=quarters, step=st.sampled_from([0.01, 1, 30]))
def test_prox_meets_its_defining_inequality(name, digits, v, other, step):
    """step·g(u) ≥ step·g(p) + ⟨v − p, u − p⟩, for u far from p and close to it."""
    penalty, precision = PENALTIES[name], precision_of(digits)
    v, far = precision.array(v, "v"), penalty.prox(precision.array(other, "u"), 0)
    p, step = penalty.prox(v, step), precision.parameter(step, "step")
    for u in (far, penalty.prox(p + (far - p) / 1024, 0)):
        slack = step * (penalty.value(u) - penalty.value(p)) - (v - p).dot(u - p)
        # Some dozens of roundings, of terms up to step·18 + 6·8².
        assert slack >= -64 * precision.eps * (18 * step + 384)


@given(
    v=st.lists(st.integers(-9, 9).map(Fraction), min_size=1, max_size=12),
    weight=st.integers(1, 40).map(lambda n: Fraction(n, 4)),
)
def test_total_variation_meets_the_optimality_conditions_exactly(v, weight):
    p = TotalVariation(weight).prox(v, 1)
    dual = np.cumsum(p - v)
    assert dual[-1] == 0
    for multiplier, jump in zip(dual, np.diff(p), strict=False):
        assert abs(multiplier) <= weight
        assert multiplier * jump == weight * abs(jump)


def test_total_variation_of_a_step():
    step = [0] * 50 + [1] * 50
    exact = TotalVariation(10).prox([Fraction(n) for n in step], 1)
    assert exact.tolist() == [Fraction(1, 5)] * 50 + [Fraction(4, 5)] * 50
    assert TotalVariation(10).prox(step, 1) == pytest.approx(exact.astype(float), abs=1e-15)


@pytest.mark.parametrize("digits", [None, 50])
def test_nuclear_norm_of_rank_one_has_full_precision(digits):
    precision = precision_of(digits)
    matrix = precision.array(np.outer([1, 2, 2], [2, 3, 6]), "x")  # of norm 3·7
    assert abs(Nuclear(1, (3, 3)).value(matrix) - 21) <= 21 * 8 * precision.eps
    shrunk = Nuclear(1, (3, 3)).prox(matrix, 7)
    assert np.abs(3 * shrunk - 2 * matrix).max() <= 63 * 8 * precision.eps


@pytest.mark.parametrize("step", [0, 1])
def test_a_group_of_zeros_stays_zero(step):
    assert GroupL1(1, 2).prox([0.0, 0.0, 3.0, 4.0], step) == pytest.approx(
        np.array([0, 0, 3, 4]) * (1 - step / 5)
    )


def test_a_typed_weight_is_the_decimal():
    assert L1(0.1).prox([Fraction(1)], 1)[0] == Fraction(9, 10)


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: L1(-1), "weight must be at least 0"),
        (lambda: L1(float("nan")), "not a finite real number"),
        (lambda: GroupL1(1, [[0, 1], [1, 2]]), "index 1 is in 2 groups"),
        (lambda: GroupL1(1, [[0], [2]]), "index 1 is in 0 groups"),
        (lambda: GroupL1(1, 2).value([1.0, 2.0, 3.0]), "do not split"),
        (lambda: Nuclear(1, 4), "shape must be"),
        (lambda: Nuclear(1, (2, 2)).value([1.0, 2.0]), "2 entries where 4"),
        (lambda: Box([0, 2], [1, 1]), "empty: lower is above upper at index 1"),
        (lambda: Box([0, 0], [1, 1, 1]), "lower has 2 entries but upper 3"),
        (lambda: L1(1).grad([1.0]), "not smooth"),
    ],
)
def test_bad_input_names_the_cause(build, cause):
    with pytest.raises(InputError, match=cause):
        build()
