"""Theorem 4.1: the energy of IGAHD, the index from which it decreases, and the rates."""

from fractions import Fraction
from operator import mul

import sympy as sp

from ...algorithms.schemes import igahd
from ..lyapunov import inner, norm2, square
from . import section_4
from .entries import Checks, Computation, Hypotheses, Status, entry, le, lt, named, same, suppose
from .examples import GradientRun, number
from .gradient import INDEX, STEP, Step, alpha, beta, c, k, s
from .lengths import Lengths

t, later, epsilon = sp.symbols("t τ ε")
DAMPING = suppose(c >= 0, c < 2)
UNEQUAL_STARTS = GradientRun(Fraction(1), Fraction(4), Fraction(1), 0, 1)
EQUAL_STARTS = GradientRun(Fraction(1, 2), Fraction(10), Fraction(1), 1, 1)


@entry(
    "4.1-step",
    "Theorem 4.1, proof: one step",
    "For $k ≥ α − 1$, $E_{k+1} − E_k ≤ −(t_k² − t_{k+1}² + t_{k+1})(f(x_k) − min f) − "
    "t_{k+1} B_k$, where $B_k = t_{k+1} β√s ⟨Y, X⟩ + s(t_{k+1} − 1)‖X − Y‖²/2 + s‖Y‖²/2$, "
    "$X = ∇f(x_k)$ and $Y = ∇f(y_k)$. Here and below, $c = β/√s$.",
    Status.PROVED,
    uses=(section_4.discretisation, section_4.descent),
)
def one_step() -> Checks:
    it = Step()
    t_k, t_next, given = igahd.t(alpha, k), it.t_next, suppose(s > 0) + INDEX
    v = it.x_prev - it.x_star + t_k * (it.move + beta * sp.sqrt(s) * it.g_prev)
    printed = t_k**2 * it.gap(it.x) + norm2(v) / (2 * s)
    yield same("the energy that runs is the printed $E_k$", it.energy(), printed, given)
    v_next = igahd.v(it.p, k + 1, it.x_next, it.x, it.g, it.x_star)
    yield same("$v_{k+1} − v_k = −s t_{k+1} ∇f(y_k)$", v_next - it.v(), -s * t_next * it.g_y, given)
    yield it.one_step()


def _cross_coefficient(t: sp.Expr) -> sp.Expr:
    return t * (beta * sp.sqrt(s) - s) + s


def _form_below_printed_bound() -> Checks:
    run, index = GradientRun(Fraction(1, 2), Fraction(4), Fraction(1, 2), 1, 1), 12
    X, Y = run.grad(run.x(index)), run.grad(run.y(index))
    t = igahd.t(run.alpha, Fraction(index + 1))
    form = igahd.quadratic_form(run.p, Fraction(index), X, Y, mul)
    bound = t * Y**2 / 2 - (t * (run.beta - 1) + 1) * abs(X * Y) + (t - 1) * X**2 / 2
    yield Computation(
        f"With {run}, at $k = {index}$, $B_k = {number(form)}$ and the bound is ${number(bound)}$",
        form < bound,
    )


@entry(
    "4.1-form",
    "Theorem 4.1, proof: the sign of the quadratic form",
    "With $t = t_{k+1}$, $B_k ≥ st‖Y‖²/2 − (t(β√s − s) + s)‖X‖‖Y‖ + s(t − 1)‖X‖²/2$, and so "
    "$B_k ≥ 0$ when $(t(β√s − s) + s)² ≤ s² t(t − 1)$.",
    Status.CORRECTED,
    counterexample=_form_below_printed_bound,
    correction="The middle coefficient needs an absolute value. The conclusion stands, and is "
    "sharp: $B_k$ is a non-negative form exactly when $m(t) = c(2 − c)t² − (2c − 1)t − 1 ≥ 0$, "
    "with $c = β/√s$.",
)
def quadratic_form() -> Checks:
    it, lengths = Step(), Lengths()
    t, X, Y, given = it.t_next, it.g, it.g_y, suppose(s > 0) + INDEX
    cross = _cross_coefficient(t)
    ends = s * t * norm2(Y) / 2 + s * (t - 1) * norm2(X) / 2
    for sign, case in ((1, "non-negative"), (-1, "non-positive")):
        yield le(
            f"the bound with the absolute value, where the coefficient is {case}",
            ends - sign * cross * lengths.of(X) * lengths.of(Y),
            it.form(),
            lengths.cauchy_schwarz(X, Y, -sign),
            given=given + named(f"it is {case}", sign * cross),
        )
    printed = s**2 * t * (t - 1) - cross**2
    yield same("$s² m(t) = s² t(t − 1) − (t(β√s − s) + s)²$", s**2 * it.margin(), printed, given)
    yield it.form_is_nonnegative()
    yield same(
        "$B_k = s m(t)‖X‖²/(2t)$ at $Y = −(t(c − 1) + 1)X/t$",
        igahd.quadratic_form(it.p, k, X, -(t * (c - 1) + 1) / t * X, inner),
        s * it.margin() * norm2(X) / (2 * t),
        given,
    )


def _energy_rises() -> Checks:
    for run, index in ((UNEQUAL_STARTS, 1), (EQUAL_STARTS, 3), (EQUAL_STARTS, 5)):
        before, after = run.energy(index), run.energy(index + 1)
        yield Computation(
            f"With {run}: $E_{index} = {number(before)}$ and $E_{index + 1} = {number(after)}$",
            after > before,
        )


def _first_indices() -> Computation:
    """``monotone_from`` branches, so it cannot run on symbols: it is compared with m instead."""
    rows = [(4, 0, 1), (4, 1, 1), (4, "3/2", 1), (4, "19/10", 1), (10, 1, 1), (3, 1, 2), (5, 1, 3)]
    found, right = [], True
    for row in rows:
        a, b, step = map(sp.Rational, row)
        first = igahd.monotone_from(*map(Fraction, row)) or 0
        before, at = (
            sp.expand(igahd.decrease_margin(igahd.t(a, index + 1), b / sp.sqrt(step)))
            for index in (first - 1, first)
        )
        right &= first > 0 and _sign(before) < 0 <= _sign(at)
        found.append(f"${first}$ for $({a}, {b}, {step})$")
    return Computation(f"$k_0$ is, by $(α, β, s)$: {', '.join(found)}", right)


def _sign(surd: sp.Expr) -> int:
    """Of p + q√n, by squaring."""
    rational, root = surd.as_coeff_Add()
    weight = root.as_coeff_Mul()[0]
    return int(sp.sign(rational * abs(rational) + sp.sign(weight) * root**2))


@entry(
    "4.1-energy",
    "Theorem 4.1, decrease of the energy",
    "For $α ≥ 3$, $0 ≤ β < 2√s$ and $sL ≤ 1$, the energy $E_k = t_k²(f(x_k) − min f) + "
    "‖v_k‖²/(2s)$ of IGAHD is non-increasing.",
    Status.CORRECTED,
    uses=(one_step, quadratic_form),
    counterexample=_energy_rises,
    correction="It is non-increasing from $k_0$ on, the least $k ≥ 1$ with $m(k/(α − 1)) ≥ 0$, "
    "where $m(t) = c(2 − c)t² − (2c − 1)t − 1$ and $c = β/√s$.",
    argument="Such a $k_0$ exists, is at least $α − 1$, and every later $k$ qualifies too.",
)
def energy_decreases() -> Checks:
    it = Step()
    yield it.dissipates("$E_{k+1} ≤ E_k$", 0, it.form_is_nonnegative(), it.started())
    margin = igahd.decrease_margin(t, c)
    yield le("$m(t) ≤ t(t − 1)$, so $m(t) ≥ 0$ and $t > 0$ give $t ≥ 1$", margin, t * (t - 1))
    yield le(
        "$m(t)/t ≤ m(τ)/τ$",
        margin / t,
        igahd.decrease_margin(later, c) / later,
        given=DAMPING + suppose(t > 0, later >= t),
    )
    yield le(
        "$m(t) ≥ 0$ for large $t$, if $c > 0$",
        0,
        margin,
        given=DAMPING + suppose(t >= 1, c * (2 - c) * t >= 4),
    )
    yield same("$m(t) = t − 1$ at $c = 0$", igahd.decrease_margin(t, 0), t - 1)
    # What monotone_from relies on, to decide the sign of m exactly for an irrational c.
    below, middle, above = (igahd.decrease_margin(t, value) for value in (-1, 0, 1))
    odd, even = (above - below) / 2, middle + ((above + below) / 2 - middle) * c**2
    yield same("$m(t)$ is quadratic in $c$", margin, even + c * odd)
    yield le("its coefficient of $c$ is non-negative", 0, odd, given=suppose(t >= 1))
    yield _first_indices()


@entry(
    "4.1(i)",
    "Theorem 4.1 (i)",
    "For $α ≥ 3$, $0 ≤ β < 2√s$ and $sL ≤ 1$, IGAHD has $f(x_k) − min f = O(1/k²)$.",
    Status.PROVED,
    uses=(energy_decreases,),
    argument="So $f(x_k) − min f ≤ E_{k_0}/t_k²$ for all $k ≥ k_0$, with $t_k = (k − 1)/(α − 1)$.",
)
def rate() -> Checks:
    it = Step()
    given, weighted = suppose(s > 0) + INDEX, igahd.t(alpha, k) ** 2 * it.gap(it.x)
    yield le("$t_k²(f(x_k) − min f) ≤ E_k$", weighted, it.energy(), square(it.v()), given=given)


@entry(
    "4.1(ii)",
    "Theorem 4.1 (ii)",
    "If moreover $α > 3$, then $Σ k(f(x_k) − min f) < ∞$.",
    Status.PROVED,
    uses=(rate,),
    argument="Sum from $k_0$ on: $E_k ≥ 0$, and $α − 3 > 0$.",
)
def values_are_summable() -> Checks:
    it = Step()
    yield it.dissipates(
        "$(α − 3)k(f(x_k) − min f)/(α − 1)² ≤ E_k − E_{k+1}$",
        (alpha - 3) * k * it.gap(it.x) / (alpha - 1) ** 2,
        it.form_is_nonnegative(),
        it.started(),
    )


def _epsilon_fails_at_the_start() -> Checks:
    run, small = UNEQUAL_STARTS, Fraction(1, 2)
    term = small * (igahd.t(run.alpha, Fraction(2)) * run.grad(run.y(1))) ** 2 / 2
    left = run.energy(2) - run.energy(1) + term
    yield Computation(
        f"With {run} and $ε = {small}$, the left side is ${number(left)}$ at $k = 1$",
        left > 0 and small < 2 * run.beta - run.beta**2,
    )


def _late_enough(t: sp.Expr) -> Hypotheses:
    slack = s * igahd.decrease_margin(t, c) - epsilon * t * (t - 1)
    return named("s m(t_{k+1}) ≥ ε t_{k+1}(t_{k+1} − 1)", slack)


@entry(
    "4.1-epsilon",
    "Theorem 4.1, proof: the gradient term",
    "For $0 < ε < 2√s β − β²$, $E_{k+1} − E_k + ε t_{k+1}²‖∇f(y_k)‖²/2 ≤ 0$.",
    Status.CORRECTED,
    uses=(one_step,),
    counterexample=_epsilon_fails_at_the_start,
    correction="It holds for large $k$: once $t = t_{k+1} > 1$ and $s m(t) ≥ ε t(t − 1)$, for "
    "which $(2√s β − β² − ε)t ≥ 4s$ is enough.",
)
def gradient_term() -> Checks:
    it = Step()
    given = suppose(k > alpha - 1) + _late_enough(it.t_next)
    amount = epsilon * it.t_next * norm2(it.g_y) / 2
    name = "$ε t_{k+1}‖∇f(y_k)‖²/2 ≤ B_k$"
    form = le(name, amount, it.form(), given=suppose(s > 0, alpha >= 3) + given, squares=True)
    yield form
    name = "$ε t_{k+1}²‖∇f(y_k)‖²/2 ≤ E_k − E_{k+1}$"
    yield it.dissipates(name, it.t_next * amount, form, given)
    room = 2 * sp.sqrt(s) * beta - beta**2 - epsilon
    yield le(
        "$s m(t) ≥ ε t(t − 1)$",
        0,
        _late_enough(t)[0].value,
        given=suppose(s > 0, c < 2, epsilon > 0, t >= 1)
        + named("(2√s β − β² − ε)t ≥ 4s", room * t - 4 * s),
    )


@entry(
    "4.1(iii)",
    "Theorem 4.1 (iii)",
    "If $β > 0$, then $Σ k²‖∇f(y_k)‖² < ∞$ and $Σ k²‖∇f(x_k)‖² < ∞$.",
    Status.PROVED,
    uses=(rate, gradient_term),
    argument="Sum the inequality with $ε$ over large $k$, and compare the second series with the "
    "first.",
)
def gradients_are_summable() -> Checks:
    it = Step()
    room = 2 * sp.sqrt(s) * beta - beta**2
    yield lt("such an $ε$ exists: $2√s β − β² > 0$", 0, room, suppose(s > 0, c > 0, c < 2))
    g_next = it.f.grad(it.x_next)
    yield le(
        "$‖∇f(x_{k+1})‖² ≤ ‖∇f(y_k)‖²$, which is within the printed factor $(1 + Ls)²$",
        norm2(g_next),
        norm2(it.g_y),
        it.f.cocoercivity(it.x_next, it.y),
        square(g_next - it.g_y),
        given=STEP + INDEX,
    )
