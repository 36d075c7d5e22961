import numpy as np
import pytest
from hessdamp.algorithms import InputError
from hessdamp.experiments.instances import PENALTIES, matrix_shape, recovery


@pytest.mark.parametrize("penalty", PENALTIES)
def test_the_seed_fixes_the_instance(penalty):
    first, again, other = (recovery(penalty, 24, 36, seed) for seed in (1, 1, 2))
    assert np.array_equal(first.A, again.A) and np.array_equal(first.y, again.y)
    assert not np.array_equal(first.y, other.y)


@pytest.mark.parametrize("penalty", PENALTIES)
def test_measurements_do_not_depend_on_the_order_of_a_sum(penalty):
    instance = recovery(penalty, 48, 64, 0)
    backwards = [sum(reversed(row * instance.signal)) for row in instance.A]
    assert np.array_equal(instance.A @ instance.signal, backwards)


def test_each_signal_has_the_structure_that_its_penalty_favours():
    signals = {penalty: recovery(penalty, 48, 64, 0).signal for penalty in PENALTIES}
    assert np.count_nonzero(signals["l1"]) == 8
    assert np.count_nonzero(np.diff(signals["tv"])) == 8
    assert sorted(np.count_nonzero(signals["group"].reshape(-1, 4), axis=1)) == [0] * 13 + [4] * 3
    # The entries are rounded to 2⁻¹², which the second singular value shows.
    assert np.linalg.matrix_rank(signals["nuclear"].reshape(8, 8), tol=8 * 2.0**-12) == 1


def test_a_prime_number_of_entries_is_no_matrix():
    assert matrix_shape(96) == (8, 12)
    with pytest.raises(InputError, match="1 × 97"):
        matrix_shape(97)
