"""x_2 … x_9 of each scheme against exact fractions worked out independently."""

import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hessdamp.algorithms import L1, LeastSquares, Regularised, igahd, igahd_rls, ipahd, ipahd_ns
from hessdamp.algorithms.precision import to_fraction

CASES = json.loads((Path(__file__).parents[1] / "cases" / "iterates.json").read_text())
RUNS = ["igahd", "ipahd", "ipahd_ns", "igahd_rls", "igahd_rls_as_printed"]


def iterates(name, digits):
    case, A, y, penalty = CASES[name], CASES["A"], CASES["y"], L1(CASES["weight"])
    starts = CASES["x0"], CASES["x1"]
    common = {"alpha": CASES["alpha"], "digits": digits, "steps": 8, "history": "points"}
    if name.startswith("ipahd"):
        assert (case["beta"], case["b"]) == ("1 + k/4", "k")
        common |= {"beta": lambda k: 1 + k / 4, "b": lambda k: k, "h": case["h"]}
        if name == "ipahd":
            return ipahd(LeastSquares(A, y), *starts, **common)
        return ipahd_ns(penalty, *starts, theta=case["theta"], **common)
    common |= {"beta": case["beta"], "s": case["s"]}
    if name == "igahd":
        return igahd(LeastSquares(A, y), *starts, **common)
    printed = name.endswith("printed")
    problem = Regularised(A, y, penalty)
    return igahd_rls(problem, *starts, lam=case["lambda"], as_printed=printed, **common)


# The IPAHD schedule breaks G2. The float64 bound is eight steps of a few roundings each, on
# numbers below 10.
@pytest.mark.filterwarnings("ignore:Theorem 3.1 needs")
@pytest.mark.parametrize(("digits", "error"), [("exact", 0), (50, 1e-45), (None, 2e-14)])
@pytest.mark.parametrize("name", RUNS)
def test_iterates(name, digits, error):
    found = np.vectorize(to_fraction)(iterates(name, digits).history.points[1:])
    expected = np.vectorize(Fraction)(np.array(CASES[name]["iterates"], dtype=object))
    assert found.shape == expected.shape == (8, 3)
    assert np.abs(found - expected).max() <= error
