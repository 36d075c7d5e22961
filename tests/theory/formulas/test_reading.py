from fractions import Fraction

import pytest
import sympy as sp
from hessdamp.algorithms.errors import InputError
from hessdamp.theory.formulas import parse, schedule
from hessdamp.theory.formulas.printing import as_latex, as_text
from hessdamp.theory.formulas.reading import read
from hypothesis import given, settings
from hypothesis import strategies as st

t = sp.Symbol("t", positive=True)
PIECES = [
    *"tttk1209.eα()()[]+-−*^/·√²½,!|_ '\\\x00٣",
    *["1e-3", "1e999", "pi", "beta", "**", "sin", "log", "ln(", "exp(", "sqrt(", "x(", "import"],
]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2^3", 8),
        ("t**2 + 2t", t**2 + 2 * t),
        ("t(t+1)", t * (t + 1)),
        ("ln t + e^t", sp.log(t) + sp.exp(t)),
        ("1e-3 · t²", t**2 / 1000),
        ("1 − √t", 1 - sp.sqrt(t)),
        ("-t^2", -(t**2)),
        ("2^3^2", 512),
        ("t^-1", 1 / t),
        ("(3.1 - 3)*t - 0.1*t", 0),
        ("sin^2(t)", sp.sin(t) ** 2),
        (0.1, sp.Rational(1, 10)),
        (sp.Symbol("t") ** 2, t**2),
    ],
)
def test_notation(text, expected):
    assert sp.expand(parse(text) - expected) == 0


@pytest.mark.parametrize("name", ["beta", "gamma", "lambda", "N", "S", "E", "I"])
def test_sympys_own_names_are_parameters(name):
    assert {symbol.name for symbol in parse(f"{name}*t").free_symbols} == {name, "t"}


def test_a_greek_letter_and_its_name_are_one_parameter():
    assert parse("β - beta") == 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,5*t", "comma"),
        ("foo(t)", "unknown function 'foo'"),
        ("k^2", "the variable here is t"),
        ('print("x")', "unexpected character"),
        ("9^9^9^9", "too large"),
        ("(t^100)^100", "too large"),
        ("1e99999", "between"),
        ("(" * 100 + "t" + ")" * 100, "nested"),
        ("t+" * 300 + "1", "characters"),
        ("1/2t", "ambiguous"),
        ("(t", "never closed"),
        ("", "empty"),
        (float("nan"), "not a finite number"),
        (sp.Abs(sp.Symbol("t")), "not supported"),
        ([1], "not a list"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "t")


def test_text_is_never_run(tmp_path):
    with pytest.raises(InputError):
        read(f"__import__('pathlib').Path('{tmp_path}/ran').touch()", "t")
    assert not list(tmp_path.iterdir())


def value(tree):
    try:
        return schedule(as_text(tree), "t")(Fraction(9, 4))
    except InputError:
        return None


@settings(max_examples=40 * settings().max_examples)
@given(st.lists(st.sampled_from(PIECES), max_size=9).map("".join) | st.text(max_size=12))
def test_any_text_is_refused_or_prints_as_what_it_means(text):
    try:
        tree = read(text, "t")
    except InputError as error:
        assert str(error)
        return
    assert as_latex(tree).isascii()
    assert read(as_text(tree), "t").names() == tree.names()
    if (printed := value(tree)) is not None:
        assert printed == schedule(text, "t")(Fraction(9, 4))


def test_a_schedule_computes_in_the_kind_of_its_argument():
    b = schedule("0.1 + sqrt(t)", "t")
    assert b(4) == Fraction(21, 10)
    assert b(2.0) == 0.1 + 2**0.5
    assert b.derivative()(4) == Fraction(1, 4)
    with pytest.raises(InputError, match="irrational"):
        b(2)


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("t^0.75", "{t}^{3/4}"),
        ("t^3e-13", r"{t}^{3 \cdot 10^{-13}}"),
        ("β_1/t", r"\frac{\beta_{1}}{t}"),
    ],
)
def test_latex(text, latex):
    assert as_latex(read(text, "t")) == latex
