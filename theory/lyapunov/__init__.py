"""Check a Lyapunov argument for an ODE or a scheme, in every real Hilbert space at once.

Run the method on formal ``vectors`` and a ``ConvexFunction``, form the change of the energy
(with a ``Flow`` in continuous time), and put it to ``at_most`` with the facts that should do.
"""

from .certificates import Certificate
from .claims import at_most, equal, positive
from .facts import assume, square
from .flow import Flow
from .functions import ConvexFunction
from .vectors import Operator, Vector, inner, norm2, vectors

__all__ = [
    "Certificate",
    "ConvexFunction",
    "Flow",
    "Operator",
    "Vector",
    "assume",
    "at_most",
    "equal",
    "inner",
    "norm2",
    "positive",
    "square",
    "vectors",
]
