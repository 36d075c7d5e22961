"""The paper's conditions at a point, from its printed formulas and with none of the checker's code.

A schedule is its text and a function of jets: (value, first, second derivative) in mpmath.
"""

import operator
from dataclasses import dataclass
from fractions import Fraction

import mpmath

CONTEXTS = []
for digits in (120, 400):
    CONTEXTS.append(mpmath.MPContext())
    CONTEXTS[-1].dps = digits


class Unresolved(Exception):
    """The point is outside the domain, or its numbers are too large to compute."""


def real(mp, value):
    return mp.mpf(value.numerator) / value.denominator if isinstance(value, Fraction) else value


def chain(u, f, slope, bend):
    return f, slope * u[1], bend * u[1] ** 2 + slope * u[2]


def power(mp, u, n):
    if (u[0] <= 0 and n.denominator != 1) or not u[0]:
        if n.denominator != 1 or n < 0:
            raise Unresolved
        return chain(u, mp.zero, int(n == 1), 2 * (n == 2))
    n = real(mp, n)
    f = u[0] ** n
    return chain(u, f, n * f / u[0], n * (n - 1) * f / u[0] ** 2)


def function(mp, name, u):
    x = u[0]
    if (name == "log" and x <= 0) or (name not in ("log", "atan") and abs(x) > 10**70):
        raise Unresolved
    f = getattr(mp, name)(x)
    slope, bend = {
        "exp": lambda: (f, f),
        "log": lambda: (1 / x, -1 / x**2),
        "sin": lambda: (mp.cos(x), -f),
        "cos": lambda: (-mp.sin(x), -f),
        "tanh": lambda: (mp.sech(x) ** 2, -2 * f * mp.sech(x) ** 2),
        "atan": lambda: (1 / (1 + x * x), -2 * x / (1 + x * x) ** 2),
    }[name]()
    return chain(u, f, slope, bend)


def jet(mp, tree, x):
    match tree:
        case "x":
            return x, 1, 0
        case Fraction():
            return real(mp, tree), 0, 0
        case "c^x", base:
            f = real(mp, abs(base)) ** x * (-1 if base < 0 and int(x) % 2 else 1)
            rate = mp.log(real(mp, abs(base)))
            return f, rate * f, rate**2 * f
        case "^", base, n:
            return power(mp, jet(mp, base, x), n)
        case (("+" | "-") as op, left, right):
            add = operator.add if op == "+" else operator.sub
            return tuple(map(add, jet(mp, left, x), jet(mp, right, x)))
        case op, left, right:
            u, v = jet(mp, left, x), jet(mp, right, x)
            v = v if op == "*" else power(mp, v, Fraction(-1))
            return (
                u[0] * v[0],
                u[1] * v[0] + u[0] * v[1],
                u[2] * v[0] + 2 * u[1] * v[1] + u[0] * v[2],
            )
        case name, argument:
            return function(mp, name, jet(mp, argument, x))


def text(tree, variable):
    match tree:
        case "x":
            return variable
        case Fraction():
            return f"({tree})"
        case "c^x", base:
            return f"({base})^{variable}"
        case op, left, right:
            return f"({text(left, variable)}){op}({text(right, variable)})"
        case name, argument:
            return f"{name}({text(argument, variable)})"


@dataclass
class Schedule:
    discrete: bool
    alpha: Fraction
    beta: object
    b: object
    start: Fraction
    h: Fraction = Fraction(1)

    def arguments(self):
        variable = "k" if self.discrete else "t"
        own = {"scheme": "ipahd", "h": str(self.h)} if self.discrete else {}
        formulas = {"beta": text(self.beta, variable), "b": text(self.b, variable)}
        return {**own, "alpha": str(self.alpha), **formulas, f"{variable}0": str(self.start)}

    def sides(self, mp, x):
        """For each condition, its margin and the weight of its ε; or its quotient."""
        alpha, h, x = real(mp, self.alpha), real(mp, self.h), real(mp, Fraction(x))
        (beta, beta1, beta2), (b, b1, _) = jet(mp, self.beta, x), jet(mp, self.b, x)
        common = {"beta>=0": (beta, 0), "b>=0": (b, 0)}
        if not self.discrete:
            w = b - beta1 - beta / x
            margin = (alpha - 3) * w - x * (b1 - beta2 - beta1 / x + beta / x**2)
            return common | {
                "C1": (w, 0),
                "C2": (margin, 0),
                "C3": (margin, b),
                "C4": (beta, x * w),
                "C5": (mp.one, x * x * w),
                "beta_nondecreasing": (mp.mpf(beta1), 0),
            }
        betas = [beta, *(jet(mp, self.beta, x + j)[0] for j in (1, 2))]
        b_next = jet(mp, self.b, x + 1)[0]
        B = x * (h * b + betas[0] - betas[1]) - betas[1]
        B_next = (x + 1) * (h * b_next + betas[1] - betas[2]) - betas[2]
        margin = h * (x + 1) * B - h * (x + 2) * B_next + h * (alpha - 1) * B
        return common | {
            "G1": (B, 0),
            "G2": (margin, 0),
            "G1+": (B, 1),
            "G2+": (margin, h * B),
            "G3": (betas[1], B),
            "second_energy": (margin, h * h * (x + 1) * b_next),
        }

    def at(self, x):
        """Those sides whose digits agree at two precisions. The others are lost in rounding."""
        try:
            rough, fine = (self.sides(mp, x) for mp in CONTEXTS)
        except Unresolved:
            return {}
        return {
            name: pair
            for name, pair in fine.items()
            if all(abs(a - b) <= abs(a) / 10**20 for a, b in zip(pair, rough[name], strict=True))
        }
