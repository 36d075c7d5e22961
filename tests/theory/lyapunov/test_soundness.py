"""False claims stay unproved, and bad input is refused with its cause."""

import operator
import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
import sympy as sp
from hessdamp.algorithms import InputError
from hessdamp.theory.lyapunov import (
    ConvexFunction,
    Flow,
    assume,
    at_most,
    equal,
    inner,
    norm2,
    positive,
    square,
    vectors,
)

a, b, t, L = sp.symbols("a b t L")
x, y = vectors("x y")
f, smooth, rough = ConvexFunction(), ConvexFunction(L=L), ConvexFunction(differentiable=False)


def two_sided(f, u):
    x_star = f.minimiser()
    return [f.descent(x_star + u, x_star), f.convexity(x_star + u, x_star)]


FALSE = {
    "an indefinite form": lambda: at_most(0, inner(x, y)),
    "a multiplier of unknown sign": lambda: at_most(0, a * norm2(x)),
    "a negative multiplier": lambda: at_most(norm2(x), 0, using=[-1 * square(x)]),
    "a denominator that may vanish": lambda: at_most(0, norm2(x) / a**2),
    "Young's inequality at a = 0": lambda: at_most(
        2 * inner(x, y), a * norm2(x) + norm2(y) / a, given=[a >= 0]
    ),
    "a pivot that may vanish": lambda: at_most(2 * inner(x, y), a * norm2(x), given=[a >= 0]),
    "a hole that cancels": lambda: equal((a**2 - 1) / (a - 1), a + 1),
    "a solved multiplier that may divide by 0": lambda: at_most(
        0, inner(x, y), using=[assume("h", 0, a * inner(x, y))], given=[a >= 0]
    ),
    "the root of a square": lambda: equal(sp.sqrt(a**2), a),
    "a root that may not exist": lambda: at_most(0, a + sp.sqrt(a) * norm2(x)),
    "a root that cancels inside a fact": lambda: at_most(
        0, a * norm2(x), using=two_sided(ConvexFunction(L=1), sp.sqrt(a) * x)
    ),
    "a modulus above the Lipschitz constant": lambda: at_most(
        norm2(x), 0, using=two_sided(ConvexFunction(L=1, mu=2), x)
    ),
    "a lemma that sheds its root": lambda: at_most(
        0, a, using=[at_most(0, a, given=[sp.sqrt(a) >= 1]).as_fact()]
    ),
    "a failed lemma": lambda: at_most(0, inner(x, y), using=[at_most(0, inner(x, y)).as_fact()]),
    "a power of a negative base": lambda: positive(a**b),
    "a logarithm": lambda: positive(sp.log(a), given=[a > 0]),
    "a factor of a product": lambda: at_most(0, b, given=[a * b >= 0, a >= 0]),
    "a square's root's sign": lambda: at_most(0, a, given=[a**2 >= 1]),
    "one branch of an equation": lambda: equal(a, 0, given=[sp.Eq(a * b, 0)]),
    "a tiny deficit": lambda: at_most(sp.Rational(1, 10**40), a**2 + b, given=[b >= 0]),
    "a tiny excess": lambda: at_most(
        (2 + sp.Rational(1, 10**40)) * inner(x, y), norm2(x) + norm2(y)
    ),
    "an L of unknown sign": lambda: at_most(
        0, smooth.cocoercivity(x, y).value, using=[smooth.cocoercivity(x, y)]
    ),
    "a prox with a step of unknown sign": lambda: at_most(
        0, (fact := rough.convexity(x, rough.prox(y, a))).value, using=[fact]
    ),
    "two vectors of one name": lambda: equal(x, vectors("x")[0]),
    "two functions of one name": lambda: equal(f(x), ConvexFunction()(x)),
    "two symbols of one name": lambda: positive(a, given=[sp.Symbol("a", real=True) > 0]),
    "a linear gradient": lambda: equal(f.grad(x + y), f.grad(x) + f.grad(y)),
    "the derivative of a positive function": lambda: at_most(
        0, sp.Function("b", positive=True)(t).diff(t)
    ),
}


@pytest.mark.parametrize("case", FALSE)
def test_is_not_proved(case):
    certificate = FALSE[case]()
    assert not certificate
    assert str(certificate).startswith("NOT PROVED")


REFUSED = [
    ("float", lambda: 0.5 * x),
    ("float", lambda: x / np.float64(2)),
    ("float", lambda: at_most(a / 3, 0.3333333333333333 * a)),
    ("float", lambda: positive(a, given=[a >= 0.1])),
    ("float", lambda: ConvexFunction(L=1.5)),
    ("float", lambda: 0.5 * square(x)),
    ("not str", lambda: at_most("a", 1)),
    ("not Vector", lambda: at_most(x, y)),
    ("a relation", lambda: positive(a, given="a > 0")),
    ("false as it stands", lambda: positive(a, given=[a == 1])),
    ("cannot hold together", lambda: at_most(1, 0, given=[a > 1, a < 0])),
    ("cannot hold together", lambda: at_most(1, 0, given=[a * b > 1, a < 0, b > 0])),
    ("assume", lambda: at_most(0, 1, given=[inner(x, y) >= 0])),
    ("only parameters", lambda: at_most(0, 1 / norm2(x))),
    ("only parameters", lambda: at_most(0, 1, using=[inner(x, y) * square(x)])),
    ("not a polynomial", lambda: at_most(0, sp.sqrt(norm2(x)))),
    ("cannot use", lambda: positive(sp.sin(a))),
    ("are real", lambda: at_most(2 * norm2(sp.I * x), 0)),
    ("cannot use", lambda: Flow(t, {}).derivative(sp.Piecewise((0, t < 1), (1, True)))),
    ("as_fact", lambda: at_most(0, a, using=[at_most(0, a)])),
    ("takes facts", lambda: at_most(0, a, using=None)),
    ("a relation", lambda: at_most(0, a, given=None)),
    ("one string", lambda: vectors(["x", "y"])),
    ("rates map", lambda: Flow(t, [x])),
    ("cannot use", lambda: at_most(0, norm2(x / 0))),
    ("takes facts", lambda: at_most(0, a, using=[a >= 0])),
    ("write inner", lambda: x * y),
    ("Lipschitz", lambda: f.descent(x, y)),
    ("no rate for y", lambda: Flow(t, {x: y}).derivative(norm2(y))),
    ("two different symbols", lambda: Flow(sp.Symbol("t", positive=True), {}).derivative(t**2)),
    ("differentiable", lambda: Flow(t, {x: y}).derivative(rough(x))),
    ("third derivatives", lambda: Flow(t, {x: y, y: 0}).derivative(f.hessian(x, y))),
    ("made by vectors", lambda: Flow(t, {f.grad(x): y})),
]


@pytest.mark.parametrize(("cause", "call"), REFUSED)
def test_is_refused(cause, call):
    with pytest.raises(InputError, match=cause):
        call()


def test_hypotheses_that_may_be_empty_are_pointed_out():
    assert "no values were found" in str(at_most(0, a, given=[a >= 1, b**4 + a**4 <= a / 2]))
    assert "no values were found" not in str(at_most(0, a, given=[a >= 1]))
    assert "no values were found" in str(at_most(a**2, -1, given=[sp.Eq(a**2 + 1, 0)]))
    assert "no values were found" not in str(equal(a**2, 2, given=[sp.Eq(a**2, 2), a > 0]))


GRID = [Fraction(n, 2) for n in range(-8, 9)]
RELATIONS = [(sp.Ge, operator.ge), (sp.Ge, operator.ge), (sp.Gt, operator.gt), (sp.Ne, operator.ne)]


def random_polynomial(generator):
    powers = generator.sample([(0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (0, 2)], 2)
    weights = [generator.choice([-2, -1, 1, 2]) for _ in powers]
    return lambda a, b: sum(w * a**i * b**j for w, (i, j) in zip(weights, powers, strict=True))


def random_case(generator):
    """Hypotheses, and a claim built from them so that it is often true and often nearly so."""
    p, q, r, shift = (random_polynomial(generator) for _ in range(4))
    given = [(each, *generator.choice(RELATIONS)) for each in (p, q)]
    claim = generator.choice(
        [
            lambda a, b: p(a, b) * q(a, b) + r(a, b) ** 2,
            lambda a, b: p(a, b) * a + q(a, b),
            lambda a, b: p(a, b) + 2 * q(a, b) + shift(1, 1),
            lambda a, b: r(a, b) ** 2 * p(a, b) / q(a, b),
            lambda a, b: r(a, b) * a,
            lambda a, b: p(a, b) * a**2 + q(a, b) * (b**2 + 1),
            lambda a, b: p(a, b) * (q(a, b) + 1),
        ]
    )
    return given, claim


def test_every_proved_sign_holds_on_a_grid():
    generator, outcomes = random.Random(4), []
    for _ in range(150):
        given, claim = random_case(generator)
        hypotheses = [relation(each(a, b), 0) for each, relation, _ in given]
        points = [at for at in product(GRID, GRID) if all(test(p(*at), 0) for p, _, test in given)]
        if not points or sp.cancel(given[0][0](a, b) / given[1][0](a, b)).is_number:
            continue
        strict = generator.random() < 0.5
        value = claim(a, b)
        outcome = (
            positive(value, given=hypotheses) if strict else at_most(0, value, given=hypotheses)
        )
        outcomes.append(outcome.proved)
        if outcome:
            values = [value.subs({a: u, b: v}) for u, v in points if _undefined(claim, u, v)]
            values += [claim(u, v) for u, v in points if not _undefined(claim, u, v)]
            assert all(each > 0 if strict else each >= 0 for each in values), outcome
    assert 20 < sum(outcomes) < len(outcomes) - 20


def _undefined(claim, u, v):
    """sympy may cancel a factor before the claim is seen; what it leaves must then be defined."""
    try:
        claim(u, v)
    except ZeroDivisionError:
        return True
    return False


def test_squares_prove_exactly_the_semidefinite_forms():
    generator, named, outcomes = random.Random(1), vectors("u v w"), []
    for _ in range(60):
        root = sp.Matrix(2, 3, lambda *_: generator.randint(-2, 2))
        matrix = root.T * root + sp.diag(*(generator.choice([0, 0, 0, 1, -1]) for _ in named))
        form = sum(matrix[i, j] * inner(named[i], named[j]) for i, j in product(range(3), repeat=2))
        # No eigenvalue is negative exactly when det(x + matrix) has no negative coefficient.
        semidefinite = all(c >= 0 for c in (-matrix).charpoly().all_coeffs())
        outcomes.append(semidefinite)
        assert at_most(0, form).proved == semidefinite
    assert 10 < sum(outcomes) < 50


def huber(curvature):
    """Convex, with its minimum at 0 and a 1-Lipschitz derivative if the curvature is at most 1."""

    def slope(u):
        return max(-1, min(1, curvature * u))

    return lambda u: slope(u) * u - slope(u) ** 2 / (2 * curvature), slope


def test_every_proved_decrease_holds_on_concrete_functions():
    generator, outcomes = random.Random(2), []
    concrete = [huber(Fraction(1, n)) for n in (1, 2, 10)]
    for _ in range(40):
        step, before, after, weight = (Fraction(generator.randint(1, 5), 2) for _ in range(4))

        def rise(f, grad, u, origin, norm2, numbers=(step, before, after, weight)):
            step, before, after, weight = numbers
            moved = u - step * grad(u)
            values = after * (f(moved) - f(origin)) - before * (f(u) - f(origin))
            return values + weight * (norm2(moved - origin) - norm2(u - origin))

        g = ConvexFunction(L=1)
        points = x, x - step * g.grad(x), g.minimiser()
        facts = [g.interpolation(u, v) for u in points for v in points if u is not v]
        outcomes.append(at_most(rise(g, g.grad, x, points[2], norm2), 0, using=facts).proved)
        if outcomes[-1]:
            assert all(rise(*each, u, 0, lambda v: v * v) <= 0 for each in concrete for u in GRID)
    assert 5 < sum(outcomes) < 35
