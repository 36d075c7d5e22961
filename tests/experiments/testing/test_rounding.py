from fractions import Fraction

import numpy as np
from hessdamp.experiments.testing.rounding import Ball, Inequality, inner
from hypothesis import given
from hypothesis import strategies as st

exact = np.frompyfunc(Fraction, 1, 1)


@given(st.integers(0, 10**6), st.sampled_from([0, 1e-15, 1e-3]))
def test_a_ball_encloses_the_exact_value(seed, radius):
    def formula(u, v, matrix):
        return (inner((3 * u - v).mapped(matrix), u) / (1 + inner(v, v) ** 2) - 1).partial_sums()

    rng = np.random.default_rng(seed)
    u, v, matrix = rng.standard_normal((3, 4, 4))
    corners = (exact(x) + exact(radius * rng.choice([-1, 1], x.shape)) for x in (u, v))
    ball = formula(Ball(u, radius, 2.0**-52), Ball(v, radius, 2.0**-52), matrix)
    truth = formula(*(Ball(corner, 0.0, 0) for corner in corners), exact(matrix))
    assert (abs(truth.value - exact(ball.value)) <= ball.radius).all()
    assert (ball.radius < 1e4 * (radius + 2.0**-52)).all()


def test_the_first_violation_is_found_and_nan_is_one():
    def where(*left):
        sides = Ball(np.array(left)[:, None], 0.5, 0), Ball(1.0, 0.0, 0)
        violation = Inequality("", "", "", np.arange(len(left)), *sides).violation()
        return violation and violation.where

    assert where(0, 1.5) is None
    assert where(0, 1.5, 1.6, 9) == 2
    assert where(0, np.nan) == 1
