"""The elementary functions of exact expressions, derivatives and substitution."""

from collections.abc import Callable, Mapping

from .budget import Undecided
from .expression import (
    ONE,
    PI,
    VARIABLE,
    ZERO,
    Atom,
    Expr,
    Rational,
    is_positive,
    lift,
    mpq,
    prime_factors,
    primitive,
    single,
    term,
    total,
)

HALF = mpq(1, 2)
(_PI,) = PI.terms


def expand(u: Expr) -> Expr:
    """Multiply out the whole positive powers of brackets."""
    if not any(atom.kind == "sum" for atom in u.atoms):
        return u
    parts = []
    for monomial, c in u.terms.items():
        whole = [
            (a, n.numerator // n.denominator) for a, n in monomial if a.kind == "sum" and n >= 1
        ]
        part = term(c, [*monomial, *((atom, -n) for atom, n in whole)])
        for atom, n in whole:
            part = part * _multiplied_out(atom.argument, int(n))
        parts.append(expand(part) if whole else part)
    return total(parts)


def _multiplied_out(u: Expr, n: int) -> Expr:
    if n > 1 and ("power", n) not in u.memo:
        half = _multiplied_out(u, n // 2)
        u.memo["power", n] = half * half * (u if n % 2 else ONE)
    return u if n == 1 else u.memo["power", n]


def exp(u: Expr) -> Expr:
    result, rest = ONE, {}
    for monomial, c in expand(u).terms.items():
        if len(monomial) == 1 and monomial[0][0].kind == "log" and monomial[0][1] == 1:
            result = result * monomial[0][0].argument ** c
        else:
            rest[monomial] = c
    return result * single(Atom("exp", Expr(rest))) if rest else result


def log(u: Expr) -> Expr:
    """For u > 0."""
    if not u:
        raise ZeroDivisionError
    if len(u.terms) > 1:
        content, rest = primitive(u)
        return log(content) + single(Atom("log", rest))
    ((monomial, c),) = u.terms.items()
    parts = [n * single(Atom("log", lift(p))) for p, n in prime_factors(abs(c))]
    doubtful = tuple((a, n) for a, n in monomial if n.denominator == 1 and not is_positive(a))
    if c > 0 and len(doubtful) == 1 and doubtful[0][1] % 2 == 1:
        doubtful = ()
    if doubtful or c < 0:
        parts.append(single(Atom("log", Expr({doubtful: mpq(1 if c > 0 else -1)}))))
    parts += [n * _log_of_atom(a) for a, n in monomial if (a, n) not in doubtful]
    return total(parts)


def _log_of_atom(atom: Atom) -> Expr:
    if atom.kind == "exp":
        return atom.argument
    inner = lift(atom.argument) if atom.kind in ("integer", "sum") else single(atom)
    return single(Atom("log", inner))


def power(base: Expr, exponent: Expr) -> Expr:
    """An exponent that is not a rational number needs a positive base."""
    n = expand(exponent).rational
    return exp(exponent * log(base)) if n is None else base**n


def sin(u: Expr) -> Expr:
    return cos(u - PI * HALF)


def cos(u: Expr) -> Expr:
    terms = dict(expand(u).terms)
    turn = terms.pop(_PI, mpq(0))
    rest = Expr(terms)
    if not rest:
        return _cos_pi(turn)
    if terms[max(terms)] < 0:
        rest, turn = -rest, -turn
    quarters, turn = divmod(turn, HALF)
    atom = Atom("sin" if quarters % 2 else "cos", rest + PI * turn)
    return -single(atom) if quarters % 4 in (1, 2) else single(atom)


def _cos_pi(turn: Rational) -> Expr:
    turn = min(turn % 2, -turn % 2)
    if turn > HALF:
        return -_cos_pi(1 - turn)
    squares = {0: 1, mpq(1, 6): mpq(3, 4), mpq(1, 4): HALF, mpq(1, 3): mpq(1, 4), HALF: 0}
    return lift(squares[turn]) ** HALF if turn in squares else single(Atom("cos", PI * turn))


def atan(u: Expr) -> Expr:
    u = expand(u)
    if not u:
        return ZERO
    if u.terms[max(u.terms)] < 0:
        return -atan(-u)
    return PI / 4 if u == ONE else single(Atom("atan", u))


def tanh(u: Expr) -> Expr:
    return 1 - 2 / (exp(2 * u) + 1)


FUNCTIONS: Mapping[str, Callable[[Expr], Expr]] = {
    "exp": exp,
    "log": log,
    "sin": sin,
    "cos": cos,
    "atan": atan,
    "tanh": tanh,
    "sum": lambda u: u,
}


def derivative(u: Expr) -> Expr:
    if "derivative" not in u.memo:
        u.memo["derivative"] = total(
            term(c * n, monomial if atom.kind == "exp" else (*monomial, (atom, -1))) * _inner(atom)
            for monomial, c in u.terms.items()
            for atom, n in monomial
            if atom.varies
        )
    return u.memo["derivative"]


def _inner(atom: Atom) -> Expr:
    """The atom's derivative; for an exponential, that of its argument."""
    if atom.kind == "variable":
        return ONE
    u = atom.argument
    if atom.kind not in u.memo:
        outer = {
            "log": lambda: 1 / u,
            "sin": lambda: cos(u),
            "cos": lambda: -sin(u),
            "atan": lambda: 1 / (1 + u * u),
        }.get(atom.kind, lambda: ONE)
        u.memo[atom.kind] = outer() * derivative(u)
    return u.memo[atom.kind]


def rewrite(u: Expr, rule: Callable[[Atom], Expr | None]) -> Expr:
    """Replace each atom, at any depth, for which the rule gives an expression."""
    images: dict[Atom, Expr | None] = {}

    def image(atom: Atom) -> Expr | None:
        if atom not in images:
            new = rule(atom)
            if new is None and isinstance(atom.argument, Expr):
                inner = rebuild(atom.argument)
                new = None if inner is atom.argument else FUNCTIONS[atom.kind](inner)
            images[atom] = new
        return images[atom]

    def rebuild(v: Expr) -> Expr:
        if all(image(atom) is None for atom in v.atoms):
            return v
        parts = []
        for monomial, c in v.terms.items():
            part = term(c, [(atom, n) for atom, n in monomial if image(atom) is None])
            for atom, n in monomial:
                if (new := image(atom)) is not None:
                    part = part * new**n
            parts.append(part)
        return total(parts)

    try:
        return rebuild(u)
    except ZeroDivisionError:
        raise Undecided("an expression is singular at a point that matters") from None


def at(u: Expr, point: Expr | Rational) -> Expr:
    """u with a positive value, or an expression such as k + 1, in place of the variable."""
    return rewrite(u, {VARIABLE: lift(point)}.get)


def substitute(u: Expr, name: str, value: Expr) -> Expr:
    """u with a value in place of a parameter."""
    if name not in u.parameters:
        return u
    if (name, value) not in u.memo:
        u.memo[name, value] = rewrite(u, {Atom("parameter", name): value}.get)
    return u.memo[name, value]
