from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
from hessdamp.algorithms import (
    L1,
    InputError,
    LeastSquares,
    Regularised,
    TotalVariation,
    igahd,
    igahd_rls,
    ipahd,
    ipahd_ns,
)
from hessdamp.algorithms.precision import precision_of, to_fraction

A, Y, X0 = [["0.1", "2"], ["-1", "0.3"]], ["0.7", "1/3"], ["0.2", "-0.9"]
RUNS = {
    "igahd": lambda **run: igahd(LeastSquares(A, Y), X0, beta=0.3, s=0.04, **run),
    "defaults": lambda **run: igahd_rls(Regularised(A, Y, L1(0.1)), X0, **run),
    "ipahd": lambda **run: ipahd(LeastSquares(A, Y), X0, beta=lambda k: 0.1, h=0.3, **run),
    "ipahd-ns": lambda **run: ipahd_ns(TotalVariation(0.01), X0, theta=0.7, b=0.1, **run),
}


@pytest.mark.parametrize("name", RUNS)
def test_no_float64_constant_leaks(name):
    precise, exact = (RUNS[name](alpha=5.1, steps=12, digits=d).x for d in (50, "exact"))
    assert all(isinstance(entry, Fraction) for entry in exact)
    assert np.abs(np.vectorize(to_fraction)(precise) - exact).max() < 1e-47


def test_precision_is_local_to_a_run():
    def settings():
        return mpmath.mp.prec, flint.ctx.prec

    before, during = settings(), set()

    def run(digits):
        return RUNS["defaults"](digits=digits, steps=40, callback=lambda _: during.add(settings()))

    with ThreadPoolExecutor(3) as threads:
        together = [found.x.tolist() for found in threads.map(run, (20, 50, 90))]
    assert during == {before}
    with mpmath.workdps(5):
        assert together == [run(digits).x.tolist() for digits in (20, 50, 90)]


def test_text_is_decimal_and_float_data_is_binary():
    precision = precision_of(50)
    text, binary = (to_fraction(precision.array([entry], "x")[0]) for entry in ("0.1", 0.1))
    assert abs(text - Fraction(1, 10)) < 1e-51
    assert binary == Fraction(0.1)


def test_a_schedule_computed_in_floats_is_refused_at_high_precision():
    with pytest.raises(InputError, match="15 digits"):
        ipahd(LeastSquares(A, Y), b=lambda k: float(k + 1) ** 0.5, digits=50)


@pytest.mark.parametrize("digits", [0, 1.5, "50 digits", 10**6])
def test_bad_digits(digits):
    with pytest.raises(InputError, match="digits must be"):
        precision_of(digits)


def test_an_irrational_step_cannot_be_exact():
    with pytest.raises(InputError, match="not a fraction"):
        igahd(LeastSquares(A, Y), beta=0.1, s=0.2, digits="exact")


def test_a_huge_exponent_is_refused():
    with pytest.raises(InputError, match="exponent"):
        to_fraction("1e999999999")
