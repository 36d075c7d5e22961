"""Closed-form trajectories on f(x) = ½·curvature·x². Each gives (x, ẋ) at a time t."""

import mpmath

mp = mpmath.MPContext()
mp.dps = 80


def bessel(alpha, curvature=1, power=0):
    """β = 0 and b = t^power: x = t^((1 − α)/2)·J_ν(c·t^q), with q = 1 + power/2."""
    p, q = (mp.mpf(alpha) - 1) / 2, 1 + mp.mpf(power) / 2
    nu, c = p / q, mp.sqrt(curvature) / q

    def at(t):
        t = mp.mpf(t)
        z = c * t**q
        return mp.besselj(nu, z) / t**p, -q * z * mp.besselj(nu + 1, z) / t ** (p + 1)

    return at


def kummer(alpha, beta, curvature=1):
    """Constant β and b = 1: x = exp(rt)·M(αr/ξ, α, −ξt), where r² + β·curvature·r + curvature = 0.

    With ξ = 2r + β·curvature. It is real even where r is not.
    """
    damping = mp.mpf(beta) * curvature
    xi = mp.sqrt(damping**2 - 4 * mp.mpf(curvature))
    r = (xi - damping) / 2
    a = alpha * r / xi

    def at(t):
        t = mp.mpf(t)
        x = mp.exp(r * t) * mp.hyp1f1(a, alpha, -xi * t)
        rest = mp.exp(r * t) * mp.hyp1f1(a + 1, alpha + 1, -xi * t)
        return mp.re(x), mp.re(r * (x - rest))

    return at


def euler(alpha, beta, b):
    """β(t) = beta/t, b(t) = b/t² and curvature 1: x = Re t^r, with r(r − 1 + α + beta) + b = 0."""
    slope = mp.mpf(alpha) + beta - 1
    r = (mp.sqrt(slope**2 - 4 * b) - slope) / 2
    return lambda t: (mp.re(mp.mpf(t) ** r), mp.re(r * mp.mpf(t) ** (r - 1)))


def error(trajectory, solution, column=0):
    """The largest error of (x, ẋ), relative to their size at that time however far they decay."""
    worst = 0
    for t, x, v in zip(trajectory.times, trajectory.points, trajectory.velocities, strict=True):
        true_x, true_v = solution(t)
        miss = abs(mp.mpf(x[column]) - true_x) + abs(mp.mpf(v[column]) - true_v)
        worst = max(worst, miss / (abs(true_x) + abs(true_v)))
    return worst
