"""Lyapunov arguments from outside the paper, as a user would write them."""

import re
from pathlib import Path

import pytest
import sympy as sp
from hessdamp.theory.lyapunov import (
    ConvexFunction,
    Flow,
    Operator,
    assume,
    at_most,
    equal,
    inner,
    norm2,
    positive,
    square,
    vectors,
)

t, r, k, s, L, mu, a = sp.symbols("t r k s L μ a")


def avd(given, extra=0):
    f, (x, v) = ConvexFunction(), vectors("x v")
    x_star = f.minimiser()
    flow = Flow(t, {x: v, v: -(r / t) * v - f.grad(x)})
    weight = 2 * t**2 / (r - 1) + extra
    energy = weight * (f(x) - f(x_star)) + (r - 1) * norm2(x + t / (r - 1) * v - x_star)
    facts = [f.convexity(x_star, x), f.convexity(x, x_star)]
    return at_most(flow.derivative(energy), 0, using=facts, given=[t > 0, *given])


def test_multipliers_are_solved_for():
    certificate = avd([r >= 3])
    assert certificate
    first, second = certificate.multipliers
    assert first == 2 * t
    assert sp.cancel(second - 2 * t * (r - 3) / (r - 1)) == 0
    assert certificate.hypotheses_used == ["t > 0", "r ≥ 3"]


def test_a_weak_hypothesis_shows_the_multiplier_with_the_wrong_sign():
    certificate = avd([r >= 2])
    assert not certificate
    assert certificate.leftover == 0
    assert certificate.unproved == certificate.multipliers[1:]
    assert "HAS THE WRONG SIGN: it is negative at" in str(certificate)


def test_a_wrong_energy_shows_the_leftover_term():
    certificate = avd([r >= 3], extra=t**2)
    assert not certificate
    assert certificate.leftover != 0
    assert "LEFT OVER:\n    −t² ⟨v, ∇f(x)⟩" in str(certificate)


def fista(relation):
    now, later = sp.symbols("t_k t_{k+1}")
    f, g = ConvexFunction(L=L), ConvexFunction("g", differentiable=False)
    x, x_prev, z = vectors("x x_prev z")
    y = x + (now - 1) / later * (x - x_prev)
    x_next = g.prox(y - f.grad(y) / L, 1 / L)

    def energy(t, x, x_prev):
        return 2 * t**2 / L * (f(x) + g(x) - f(z) - g(z)) + norm2(t * x - (t - 1) * x_prev - z)

    facts = [f.descent(x_next, y), f.convexity(x, y), f.convexity(z, y)]
    facts += [g.convexity(x, x_next), g.convexity(z, x_next)]
    given = [L > 0, later >= 1, relation(later**2 - later, now**2)]
    return at_most(energy(later, x_next, x), energy(now, x, x_prev), using=facts, given=given)


def test_fista_needs_its_recursion():
    assert fista(sp.Eq)
    assert not fista(sp.Ge)


@pytest.mark.parametrize(("longest", "true"), [(1, True), (2, False)])
def test_nesterov_needs_a_short_step(longest, true):
    f, (x, x_prev) = ConvexFunction(L=L), vectors("x x_prev")
    x_star = f.minimiser()
    y = x + (k - 1) / (k + a) * (x - x_prev)
    x_next = y - s * f.grad(y)

    def energy(k, x, x_prev):
        t = (k + a - 1) / a
        return 2 * s * t**2 * (f(x) - f(x_star)) + norm2(x_prev + t * (x - x_prev) - x_star)

    facts = [
        f.descent(x_next, y),
        f.convexity(x, y),
        f.convexity(x_star, y),
        f.convexity(x, x_star),
    ]
    given = [L > 0, s > 0, s * L <= longest, k >= 1, a >= 2]
    certificate = at_most(energy(k + 1, x_next, x), energy(k, x, x_prev), using=facts, given=given)
    assert certificate.proved is true


@pytest.mark.parametrize(("speed", "true"), [(1, True), (3, False)])
def test_heavy_ball_has_a_linear_rate(speed, true):
    f, (x, v), root = ConvexFunction(mu=mu), vectors("x v"), sp.sqrt(mu)
    x_star = f.minimiser()
    flow = Flow(t, {x: v, v: -2 * root * v - f.grad(x)})
    energy = sp.exp(speed * root * t) * (f(x) - f(x_star) + norm2(v + root * (x - x_star)) / 2)
    certificate = at_most(
        flow.derivative(energy), 0, using=[f.convexity(x_star, x)], given=[mu > 0]
    )
    assert certificate.proved is true


def test_the_useful_facts_are_found_among_all_pairs():
    f, (x,) = ConvexFunction(L=L), vectors("x")
    x_star, x_next = f.minimiser(), x - f.grad(x) / L
    points = x, x_next, x_star
    facts = [f.interpolation(u, v) for u in points for v in points if u is not v]
    after, before = (
        n * (f(u) - f(x_star)) + L * norm2(u - x_star) / 2 for n, u in ((k + 1, x_next), (k, x))
    )
    assert at_most(after, before, using=facts, given=[L > 0, k >= 0])


def test_a_lemma_carries_its_hypotheses_and_assumptions():
    x, y = vectors("x y")
    lemma = at_most(0, a * inner(x, y), using=[assume("acute", 0, inner(x, y))], given=[a >= 0])
    use = {"using": [lemma.as_fact()], "squares": False}
    assert not at_most(0, 2 * a * inner(x, y), **use)
    certificate = at_most(0, 2 * a * inner(x, y), given=[a >= 1], **use)
    assert certificate.assumptions == ["acute"]
    assert str(certificate).startswith("proved from assumptions")


def test_operators_move_across_the_inner_product_and_do_not_commute():
    (x, y), A, S = vectors("x y"), Operator("A"), Operator("S", symmetric=True)
    assert equal(inner(A(x), y), inner(x, A.adjoint(y)))
    assert equal(inner(S(x), y), inner(x, S(y)))
    assert not equal(inner(A(x), y), inner(x, A(y)))
    assert not equal(A(S(x)), S(A(x)))


def test_the_chain_rule():
    f, (x, v), b = ConvexFunction(), vectors("x v"), sp.Function("b")(t)
    d = Flow(t, {x: v, v: -b * f.grad(x)}).derivative
    assert equal(d(b * f(x) + norm2(v) / 2), b.diff(t) * f(x))
    assert equal(d(f.grad(x + t * v)), f.hessian(x + t * v, 2 * v - t * b * f.grad(x)))
    assert equal(d(t**r * x), r * t ** (r - 1) * x + t**r * v, given=[t > 0])
    assert equal(d(norm2(x) ** 2), 4 * norm2(x) * inner(x, v))


def test_a_multiplier_may_stand_on_either_side():
    (x,) = vectors("x")
    for term in (a * square(x), square(x) * a):
        assert at_most(0, a * norm2(x), using=[term], given={"sign": a > 0}, squares=False)


def test_strict_inequalities_are_told_from_weak_ones():
    assert positive(a * k, given=[sp.And(a > 0, k > 0)])
    assert not positive(a * k, given=[a > 0, k >= 0])
    assert not positive(a**2)
    assert positive(a**2, given=[sp.Ne(a, 0)])


def test_the_manual_shows_what_its_examples_print(capsys):
    page = (Path(__file__).parents[3] / "docs/lyapunov.md").read_text(encoding="utf-8")
    examples = re.findall(r"```python\n([^`]*)```\n\n```text\n([^`]*)```", page)
    assert len(examples) == page.count("print(")
    namespace = {}
    for code, shown in examples:
        exec(code, namespace)
        # The point that shows a wrong sign is any of many.
        anywhere = re.compile(r"negative at .*")
        assert anywhere.sub("", capsys.readouterr().out) == anywhere.sub("", shown)
