"""Random schedules against an independent evaluation at 400 digits."""

import dataclasses
import random
from fractions import Fraction

import pytest
from hessdamp.algorithms.errors import InputError
from hessdamp.theory import check
from hypothesis import given
from hypothesis import strategies as st

from .drawing import draw, objections, typical, wild
from .oracle import Schedule


@pytest.mark.parametrize("kind", [typical, wild])
@given(seed=st.integers(0, 10**6))
def test_evaluation_contradicts_no_verdict(kind, seed):
    source = random.Random(seed)
    schedule = draw(source, kind)
    try:
        # Running out of time only makes a verdict unknown.
        result = check(**schedule.arguments(), timeout=1)
    except InputError as error:
        assert kind is wild, error
        return
    assert not list(objections(schedule, result, source))


@pytest.mark.parametrize(
    ("name", "lie"),
    [
        ("C2", {"verdict": "holds", "start_bounds": None}),
        ("C2", {"start_bounds": ("3/2", "3/2")}),
        ("C2", {"start_bounds": ("3", "3")}),
        ("C2", {"witness": "5"}),
        ("C3", {"epsilon": 0.34}),
        ("C5", {"verdict": "fails"}),
    ],
)
def test_evaluation_catches_a_false_answer(name, lie):
    schedule = Schedule(False, Fraction(4), Fraction(1), Fraction(1), Fraction(1))
    result = check(**schedule.arguments())
    conditions = {**result.conditions, name: dataclasses.replace(result.conditions[name], **lie)}
    assert not list(objections(schedule, result, random.Random(0)))
    forged = dataclasses.replace(result, conditions=conditions)
    assert list(objections(schedule, forged, random.Random(0)))
