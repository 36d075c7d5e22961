"""Quadratics and least squares."""

from functools import cache, cached_property
from typing import Any

import numpy as np

from ..errors import InputError
from ..memo import LastCall
from ..operators import Enclosure, Operator, norm_squared, operator_of
from ..operators.floating import Dense
from ..operators.norms import SMALLEST_SQUARE, largest_eigenvalue, top_of_spectrum
from ..precision import Float64, Precision, constant
from ..schemes.kinds import Scalar
from .base import Oracle, Problem
from .implicit import resolvent


class Quadratic(Problem):
    """f(x) = ½⟨Qx, x⟩ − ⟨c, x⟩ + offset, with Q symmetric and positive semidefinite."""

    def __init__(self, Q: Any, c: Any = None, offset: Any = 0) -> None:
        self.Q, self.c, self.offset = Q, c, constant(offset, "offset")

    def at(self, precision: Precision) -> Oracle:
        Q = operator_of(self.Q, precision, "Q")
        n, rough = Q.shape[0], Q.in_float64()
        spectrum = _checked_spectrum(rough)
        c = precision.zeros(n) if self.c is None else precision.vector(self.c, "c", n)
        offset = precision.number(self.offset)

        def prox(v: np.ndarray, step: Scalar) -> np.ndarray:
            if spectrum is None or precision.digits is not None:
                return resolvent(Q.apply, step, v + step * c, precision)
            eigenvalues, basis = spectrum
            return basis @ ((v + step * c) @ basis / (1 + step * eigenvalues))

        def lipschitz() -> Enclosure:
            if spectrum is None:
                return largest_eigenvalue(rough.apply, n)
            return top_of_spectrum(spectrum[0])

        return Oracle(
            lambda x: precision.inner(Q.apply(x) / 2 - c, x) + offset,
            lambda x: Q.apply(x) - c,
            prox,
            lipschitz,
            n,
        )


def _checked_spectrum(Q: Operator) -> tuple[np.ndarray, np.ndarray] | None:
    """The eigenvalues and eigenvectors of a dense Q. Other kinds are only probed for symmetry."""
    m, n = Q.shape
    if m != n:
        raise InputError(f"Q must be square, but has shape {Q.shape}")
    # A Q formed as a product is symmetric and semidefinite only to a few times n·eps.
    rounding = 64 * n * Float64.eps
    probe = np.random.default_rng(0).standard_normal(n)
    image = Q.apply(probe)
    if isinstance(Q, Dense):
        symmetric = np.abs(Q.matrix - Q.matrix.T).max() <= rounding * np.abs(Q.matrix).max()
    else:
        symmetric = np.abs(image - Q.adjoint(probe)).max() <= rounding * np.abs(image).max()
    if not symmetric:
        raise InputError("Q must be symmetric")
    if not isinstance(Q, Dense):
        return None
    eigenvalues, basis = np.linalg.eigh(Q.matrix)
    if eigenvalues[0] < -rounding * abs(eigenvalues[-1]):
        raise InputError(f"Q has the eigenvalue {eigenvalues[0]:.3g}, so f is not convex")
    return np.maximum(eigenvalues, 0), basis


class Misfit:
    """½‖y − Ax‖² in one precision."""

    def __init__(self, A: Any, y: Any, precision: Precision) -> None:
        self.precision = precision
        self.A = operator_of(A, precision, scan=False)
        self.y = precision.vector(y, "y")
        if self.y.size != self.A.shape[0]:
            raise InputError(f"A has {self.A.shape[0]} rows but y has {self.y.size} entries")
        with np.errstate(over="ignore", invalid="ignore"):
            self.correlation = self.A.adjoint(self.y)
            self.at_zero = precision.inner(self.y, self.y) / 2
        if precision.digits is None:
            finite = np.isfinite(self.correlation).all()
            # Aᵀy has met every entry of A unless y has zeros, which saves a pass over A.
            if isinstance(self.A, Dense) and not (finite and self.y.all()):
                precision.array(self.A.matrix, "A")
            _require_square_in_range(self.y, "y")
            _require_square_in_range(self.correlation, "Aᵀy")
        self.residual = LastCall(lambda x: self.y - self.A.apply(x))
        self.normal_residual = LastCall(lambda x: self.A.adjoint(self.residual(x)))
        self.origin = precision.zeros(self.A.shape[1])
        self.residual.remember(self.origin, self.y)
        self.normal_residual.remember(self.origin, self.correlation)

    @cached_property
    def norm_squared(self) -> Enclosure:
        return norm_squared(self.A)

    def value(self, x: np.ndarray) -> Scalar:
        r = self.residual(x)
        return self.precision.inner(r, r) / 2


@np.errstate(over="ignore", invalid="ignore")
def _require_square_in_range(vector: np.ndarray, name: str) -> None:
    if not SMALLEST_SQUARE < vector.dot(vector) < np.inf and vector.any():
        raise InputError(f"‖{name}‖² is beyond the range of float64: rescale the data")


class LeastSquares(Problem):
    """f(x) = ½‖y − Ax‖², with A dense, sparse or a ``LinearOperator``."""

    def __init__(self, A: Any, y: Any) -> None:
        self.A, self.y = A, y

    def at(self, precision: Precision) -> Oracle:
        return least_squares_oracle(Misfit(self.A, self.y, precision))


def least_squares_oracle(misfit: Misfit) -> Oracle:
    A = misfit.A
    factors = (
        cache(lambda: np.linalg.svd(A.matrix, full_matrices=False))
        if isinstance(A, Dense)
        else None
    )

    def prox(v: np.ndarray, step: Scalar) -> np.ndarray:
        if factors is None:
            rhs = step * misfit.normal_residual(v)
            return v + resolvent(lambda u: A.adjoint(A.apply(u)), step, rhs, misfit.precision)
        left, sigma, right = factors()
        return v + (step * sigma / (1 + step * sigma**2) * (misfit.residual(v) @ left)) @ right

    return Oracle(
        misfit.value,
        lambda x: -misfit.normal_residual(x),
        prox,
        lambda: misfit.norm_squared,
        A.shape[1],
    )
