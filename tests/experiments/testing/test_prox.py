import numpy as np
import pytest
from hessdamp.algorithms import L1, Box, GroupL1, InputError, Nuclear, TotalVariation
from hessdamp.algorithms.precision import Float64
from hessdamp.experiments.testing import CheckFailed, assert_prox

from .profiles import PROFILE


def l1(x):
    return np.abs(x).sum()


def soft(v, step):
    return np.sign(v) * np.maximum(np.abs(v) - step, 0)


def simplex(x):
    return 0 if x.min() >= 0 and np.isclose(x.sum(), 1) else np.inf


def onto_simplex(v, step):
    levels = (np.cumsum(np.sort(v)[::-1]) - 1) / np.arange(1, v.size + 1)
    return np.maximum(v - levels.max(), 0)


def ball(x):
    return 0 if np.linalg.norm(x) <= 1 else np.inf


def shrink_in_place(v, step):
    v -= np.clip(v, -step, step)
    return v


@pytest.mark.parametrize(
    "penalty", [L1(0.7), GroupL1(0.7, 2), TotalVariation(0.7), Nuclear(0.7, (2, 3)), Box(-1, 2)]
)
def test_our_penalties(penalty):
    oracle = penalty.at(Float64())
    assert_prox(oracle.prox, oracle.value, shape=6, profile=PROFILE)


@pytest.mark.parametrize(
    ("prox", "value"),
    [
        (shrink_in_place, l1),
        (onto_simplex, simplex),
        (lambda v, _: v / max(1, np.linalg.norm(v)), ball),
    ],
)
def test_a_correct_prox_passes(prox, value):
    assert_prox(prox, value, profile=PROFILE)


FAULTY = {
    "step ignored": (lambda v, _: soft(v, 1), l1, "the step is ignored"),
    "step halved": (lambda v, step: soft(v, step / 2), l1, "counts half"),
    "step inverted": (lambda v, step: soft(v, 1 / step), l1, "inverted"),
    "the conjugate's prox": (lambda v, step: v - soft(v, step), l1, "Moreau's identity"),
    "hard threshold": (lambda v, step: v * (np.abs(v) > step), l1, ""),
    "sign lost": (lambda v, step: np.abs(soft(v, step)), l1, ""),
    "7v + 3": (lambda v, _: 7 * v + 3, l1, ""),
    "threshold off by 1e-9": (lambda v, step: soft(v, step * (1 + 1e-9)), l1, ""),
    "float32": (lambda v, step: soft(v.astype(np.float32), step), l1, ""),
    "ℓ1 prox for the ℓ2 norm": (soft, np.linalg.norm, ""),
    "NaN on a zero group": (
        lambda v, step: v / np.linalg.norm(v) * max(np.linalg.norm(v) - step, 0),
        np.linalg.norm,
        "not finite",
    ),
    "sphere for ball": (lambda v, _: v / (np.linalg.norm(v) or 1), ball, ""),
    "box for ball": (lambda v, _: np.clip(v, -1, 1), ball, ""),
    "rescaling for the simplex": (lambda v, _: (abs(v) + 1) / (abs(v) + 1).sum(), simplex, ""),
}


@pytest.mark.parametrize("name", FAULTY)
def test_a_faulty_prox_is_caught_and_reproduced(name):
    prox, value, words = FAULTY[name]
    with pytest.raises(CheckFailed, match=words or "not the prox") as error:
        assert_prox(prox, value)
    with pytest.raises(CheckFailed):
        exec(error.value.reproduce, {"prox": prox, "value": value})


def test_an_iterative_prox_passes_at_the_accuracy_that_it_claims():
    assert_prox(lambda v, step: soft(v, step) + 1e-7, l1, shape=2, tolerance=1e-6)


@pytest.mark.parametrize(
    "options", [{"shape": 0}, {"tolerance": -1}, {"step": 0}, {"at": []}, {"at": [np.nan]}]
)
def test_bad_input(options):
    with pytest.raises(InputError, match=next(iter(options))):
        assert_prox(soft, l1, **options)
