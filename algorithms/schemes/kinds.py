"""Names for the values that the formulas run on."""

from collections.abc import Callable
from typing import Any, TypeAlias

Scalar: TypeAlias = Any
"""A float, a ``Fraction``, an mpmath number or a sympy expression."""

Vector: TypeAlias = Any
"""An array of such scalars, or a formal vector."""

Gradient: TypeAlias = Callable[[Vector], Vector]
Inner: TypeAlias = Callable[[Vector, Vector], Scalar]
Schedule: TypeAlias = Callable[[Scalar], Scalar]

Prox: TypeAlias = Callable[[Vector, Scalar], Vector]
"""``prox(v, step)`` minimises ``step·f(x) + ½‖x − v‖²``."""
