import numpy as np
import pytest
from hessdamp.algorithms import L1, Regularised, fista, igahd_rls
from hessdamp.algorithms.operators.floating import Dense
from scipy.sparse.linalg import aslinearoperator


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("scheme", [fista, igahd_rls])
def test_skipping_columns_leaves_the_iterates_alone(scheme, order, monkeypatch):
    rng = np.random.default_rng(0)
    A = np.asarray(rng.standard_normal((200, 1000)) * rng.uniform(0.3, 1, 1000), order=order)
    A[:, -1] = 0
    y = A[:, :12].sum(axis=1) + 0.3 * rng.standard_normal(200)
    penalty, products, adjoint = L1(0.08 * np.abs(A.T @ y).max()), [], Dense.adjoint
    monkeypatch.setattr(Dense, "adjoint", lambda A, r: products.append(1) or adjoint(A, r))

    def iterates(matrix):
        seen = []
        scheme(Regularised(matrix, y, penalty), lam=9e-4, steps=200, callback=seen.append)
        return np.array([step.x for step in seen])

    skipping, whole = iterates(A), iterates(aslinearoperator(A))
    assert len(products) < 150, "nothing was skipped, so this test shows nothing"
    # The sums differ in order alone: a few eps a step, on entries near 1.
    assert np.abs(skipping - whole).max() < 200 * 8 * 2.0**-52
