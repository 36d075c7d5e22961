"""Two identities that reduce the sign of a polynomial to the signs of simpler ones."""

from .rational import Polynomial


def completed_square(polynomial: Polynomial, index: int) -> tuple[Polynomial, Polynomial]:
    """(2a, 4ac − b²) for ax² + bx + c, which times 4a is (2ax + b)² + 4ac − b²."""
    slope = polynomial.derivative(index)
    curvature = slope.derivative(index)
    return curvature, 2 * curvature * polynomial - slope**2


def divided(
    polynomial: Polynomial, divisor: Polynomial, index: int, sign: int
) -> tuple[Polynomial, Polynomial]:
    """(q, r) with (sign·a)^d · polynomial = q · divisor + r, and r free of the variable x.

    The divisor is ax + b, and d is the degree of the polynomial in x.
    """
    a, b = divisor.derivative(index), divisor.subs({index: 0})
    degree = int(polynomial.degrees()[index])
    remainder, derivative = 0 * polynomial, polynomial
    for power in range(degree + 1):
        coefficient = derivative.subs({index: 0})
        remainder += coefficient * (-sign * b) ** power * (sign * a) ** (degree - power)
        derivative = derivative.derivative(index) / (power + 1)
    # The division raises unless it is exact, so it checks the identity.
    return ((sign * a) ** degree * polynomial - remainder) / divisor, remainder
