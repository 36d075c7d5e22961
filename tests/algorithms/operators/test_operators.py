import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
from hessdamp.algorithms import L1, InputError, Regularised, SparseEntries, fista, solve
from hessdamp.algorithms.operators import norm_squared, operator_of
from hessdamp.algorithms.precision import Float64, precision_of, to_fraction
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, aslinearoperator

KINDS = {"dense": np.asarray, "sparse": sparse.csr_array, "operator": aslinearoperator}


def differences(n):
    return np.diff(np.eye(n), axis=0)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("scale", [1e-100, 1e-4, 1, 1e8, 1e100])
@pytest.mark.parametrize("n", [100, 400])
def test_norm_is_enclosed_at_any_scale(n, scale, kind):
    exact = (2 * scale * np.cos(np.pi / (2 * n))) ** 2
    found = norm_squared(operator_of(KINDS[kind](scale * differences(n)), Float64()))
    assert found.lower <= exact < found.upper <= 1.03 * exact


def test_fista_converges_on_a_small_difference_matrix():
    A = 1e-4 * differences(100)
    y = A @ np.cos(3 * np.arange(100))
    run = fista(Regularised(aslinearoperator(A), y, L1(1e-12)), steps=300)
    assert np.linalg.norm(A @ run.x - y) < 1e-3 * np.linalg.norm(y)


@pytest.mark.parametrize("kind", ["dense", "sparse"])
def test_large_integers_do_not_overflow(kind):
    A = KINDS[kind](np.diag([4_000_000_000, 2_000_000_000]))
    assert solve(A, [4_000_000_000, 4_000_000_000], L1(1)).x == pytest.approx([1, 2])


@pytest.mark.parametrize("kind", ["dense", "sparse"])
@pytest.mark.parametrize("digits", [None, 50, "exact"])
def test_products_are_right_to_rounding(kind, digits):
    rng, precision = np.random.default_rng(0), precision_of(digits)
    matrix = rng.standard_normal((4, 6)) * 10.0 ** rng.integers(-20, 20, 6)
    A, exact = operator_of(KINDS[kind](matrix), precision), np.vectorize(to_fraction)
    for product, entries in ((A.apply, exact(matrix)), (A.adjoint, exact(matrix.T))):
        x = precision.array([Fraction(n, 7) for n in range(entries.shape[1])], "x")
        error = np.abs(exact(product(x)) - entries.dot(exact(x)))
        assert (error <= 6 * to_fraction(precision.eps) * np.abs(entries).dot(exact(x))).all()


@pytest.mark.parametrize("order", ["C", "F"])
def test_dense_product_follows_a_changing_support(order):
    rng = np.random.default_rng(0)
    matrix = np.asarray(rng.integers(-9, 9, (200, 1000)), dtype=float, order=order)
    A = operator_of(matrix, Float64())
    A.columns(np.arange(900))
    for count in (5, 3, 40, 0, 1000, 20, 300, 7):
        x = np.zeros(1000)
        x[rng.choice(1000, count, replace=False)] = rng.integers(1, 9, count)
        assert A.apply(x).tolist() == (matrix @ x).tolist()


@pytest.mark.parametrize("scheme", ["auto", "igahd-rls"])
def test_a_sparse_matrix_is_never_made_dense(scheme):
    n = 20_000  # 3.2 GB if dense
    A, y = sparse.eye_array(n, format="csr"), np.arange(n) / n
    tracemalloc.start()
    found = solve(A, y, L1(0.5), scheme=scheme)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found.status == "converged"
    assert peak < 8 * n * n / 100


def test_sparse_text_is_read_exactly():
    A = operator_of(SparseEntries((1, 2), [0, 0], [1, 1], ["0.1", "1/3"]), precision_of("exact"))
    assert A.apply(np.array([Fraction(5), Fraction(1)])).tolist() == [Fraction(13, 30)]


@pytest.mark.parametrize(
    ("A", "cause"),
    [
        (LinearOperator((2, 2), matvec=lambda x: x, dtype=float), "needs rmatvec"),
        (sparse.csr_array([[1, 0], [0, np.nan]]), r"A\[1, 1\] is not finite"),
        (SparseEntries((2, 2), [2], [0], [1]), "outside the matrix"),
        (LinearOperator((2, 2), lambda x: x, lambda r: r / 2, dtype=float), "not the adjoint"),
        (np.ma.masked_equal(np.eye(2), 0), "masked"),
        (1e-170 * np.eye(2), "rescale"),
        ("A.csv", "use read_matrix"),
        (np.ones(2), "must be a matrix"),
        (np.ones((2, 0)), "empty"),
    ],
)
def test_bad_input_names_the_cause(A, cause):
    with pytest.raises(InputError, match=cause):
        solve(A, [1, 2], L1(1))
