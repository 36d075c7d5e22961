"""Matrices, dense, sparse or matrix-free, in each precision."""

from .base import Operator, SparseEntries
from .convert import operator_of
from .norms import Enclosure, norm_squared

__all__ = ["Enclosure", "Operator", "SparseEntries", "norm_squared", "operator_of"]
