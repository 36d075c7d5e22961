from hessdamp.theory.decide.expression import X, mpq
from hessdamp.theory.decide.extremes import infimum
from hessdamp.theory.decide.signs import Line


def test_a_minimum_that_is_attained_is_exact():
    assert infimum(Line(1, False), X * (1 + (X - 3) ** 2), X, 6).exact.rational == 1


def test_a_common_zero_does_not_make_a_round_guess_exact():
    least, bottom = 1 + mpq(1, 10**13), (X - 2) ** 2
    found = infimum(Line(1, False), bottom * (least + (X - 3) ** 2), bottom, 6)
    assert found.low <= least <= found.high
