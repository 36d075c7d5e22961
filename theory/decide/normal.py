"""Normal forms, in which an identity shows as an empty sum."""

import math
from typing import Any, NamedTuple

import flint

from .expression import ONE, Atom, Expr, Monomial, is_positive, mpq, single, term, total
from .functions import cos, expand, sin

WAVES = ("sin", "cos")
_MAX_DEGREE = 200
_MAX_SIZE = 40_000
"""Terms times coefficient bits. FLINT cannot be interrupted, so it only gets small polynomials."""


def factored(u: Expr) -> tuple[Monomial, Expr]:
    """u as a product of atoms times a sum that has no denominators and no common atom."""
    if "factored" not in u.memo:
        outside: list[tuple[Atom, Any]] = []
        rest = u
        while rest:
            rows = [dict(monomial) for monomial in rest.terms]
            common = [
                (atom, n)
                for atom in rest.atoms
                if (n := min(row.get(atom, 0) for row in rows)) and atom.kind != "exp"
            ]
            outside += common
            reduced = expand(rest * term(1, [(atom, -n) for atom, n in common]))
            if reduced == rest:
                break
            rest = reduced
        ((monomial, c),) = term(1, outside).terms.items()
        u.memo["factored"] = monomial, rest * c
    return u.memo["factored"]


def fourier(u: Expr) -> Expr:
    """Turn products of sines and cosines into sums."""
    parts = []
    for monomial, c in u.terms.items():
        waves = [(a, n) for a, n in monomial if a.kind in WAVES and n.denominator == 1 and n > 0]
        part = ONE
        for atom, n in waves:
            for _ in range(int(n)):
                part = total(_times_wave(m, d, atom) for m, d in part.terms.items())
        parts.append(part * term(c, [factor for factor in monomial if factor not in waves]))
    return total(parts)


def _times_wave(monomial: Monomial, c: Any, wave: Atom) -> Expr:
    other = next((atom for atom, _ in monomial if atom.kind in WAVES), None)
    if other is None:
        return term(c, [*monomial, (wave, 1)])
    u, v = other.argument, wave.argument
    if other.kind == wave.kind:
        pair = cos(u - v) + cos(u + v) * (1 if wave.kind == "cos" else -1)
    else:
        pair = sin(u + v) + sin(u - v) * (1 if wave.kind == "cos" else -1)
    return pair * term(c / 2, [*monomial, (other, -1)])


def is_zero(u: Expr) -> bool:
    """True only for an identity. False proves nothing."""
    if not any(atom.kind in ("sum", *WAVES) for atom in u.atoms):
        return not u
    return not fourier(factored(u)[1])


def tidy(u: Expr) -> Expr:
    """The shortest of a few equal forms."""
    outside, rest = factored(u)
    forms = (u, term(1, outside) * fourier(rest), expand(term(1, outside) * rest))
    return min(forms, key=lambda form: len(form.key))


def irreducible_factors(u: Expr) -> tuple[Any, list[tuple[Expr, int]]]:
    """A rational and factors with multiplicities, for a sum with no denominators.

    The atoms are taken as independent. A sum too large to factor is returned whole.
    """
    rows = [dict(_unmerged(monomial)) for monomial in u.terms]
    atoms = sorted({atom for row in rows for atom in row})
    shift = {atom: min(0, *(row.get(atom, 0) for row in rows)) for atom in atoms}
    unit = {a: mpq(1, math.lcm(*(int(row.get(a, 0).denominator) for row in rows))) for a in atoms}
    powers = [tuple(int((row.get(a, 0) - shift[a]) / unit[a]) for a in atoms) for row in rows]
    bits = sum(c.numerator.bit_length() + c.denominator.bit_length() for c in u.terms.values())
    if not 0 < len(atoms) <= 8 or max(map(sum, powers)) > _MAX_DEGREE or bits > _MAX_SIZE:
        return mpq(1), [(u, 1)]
    ring: Any = flint.fmpq_mpoly_ctx.get(("x", len(atoms)), "lex")
    coefficients = (flint.fmpq(int(c.numerator), int(c.denominator)) for c in u.terms.values())
    content, found = ring.from_dict(dict(zip(powers, coefficients, strict=True))).factor()
    factors = [
        (
            total(
                term(_mpq(c), [(a, int(n) * unit[a]) for a, n in zip(atoms, row, strict=True)])
                for row, c in factor.terms()
            ),
            int(count),
        )
        for factor, count in found
    ]
    if any(shift.values()):
        factors.append((term(1, shift.items()), 1))
    return _mpq(content), factors


def _mpq(value: Any) -> Any:
    return mpq(int(value.p), int(value.q))


def _unmerged(monomial: Monomial) -> list[tuple[Atom, Any]]:
    """exp(2t + t²) as exp(t)² exp(t²), so that a polynomial in exp(t) is seen as one."""
    factors = [(atom, n) for atom, n in monomial if atom.kind != "exp"]
    for atom, _ in monomial:
        if atom.kind == "exp":
            factors += [(Atom("exp", term(1, m)), c) for m, c in atom.argument.terms.items()]
    return factors


def evident_sign(u: Expr, strict: bool, known: Any = is_positive) -> bool:
    """Whether u > 0 (or ≥ 0) is plain from its form: no term is negative, or outweighed waves.

    ``known`` tells which atoms are positive.
    """
    constant: dict[Monomial, Any] = {}
    for monomial, c in u.terms.items():
        waves = [(a, n) for a, n in monomial if a.kind in WAVES and n > 0 and not known(a)]
        rest = tuple(factor for factor in monomial if factor not in waves)
        if not all(known(atom) or _is_square(n) for atom, n in rest):
            return False
        if waves:
            c = min(c, 0) if all(_is_square(n) for _, n in waves) else -abs(c)
        constant[rest] = constant.get(rest, 0) + c
    if any(c < 0 for c in constant.values()):
        return False
    return not strict or any(c and all(known(a) for a, _ in m) for m, c in constant.items())


def _is_square(exponent: Any) -> bool:
    return exponent.denominator != 1 or exponent % 2 == 0


class Factor(NamedTuple):
    base: Expr
    odd: bool
    """Whether it carries a sign; if not, it counts only where it is 0."""
    above: bool = True
    below: bool = False
    """Whether it occurs in the numerator, and in the denominator."""


def sign_factors(u: Expr) -> tuple[int, list[Factor]]:
    """A sign and distinct factors that together have the sign and the zeros of u, not 0."""
    if "signs" not in u.memo:
        outside, rest = factored(u)
        sign, found = 1, []
        for atom, n in outside:
            if is_positive(atom):
                continue
            if isinstance(atom.argument, Expr) and atom.kind not in WAVES:
                part = sign_factors(atom.argument - 1 if atom.kind == "log" else atom.argument)
            else:
                part = 1, [Factor(single(atom), True)]
            odd = not _is_square(n)
            sign *= part[0] if odd or not part[0] else 1
            for base, inner_odd, above, below in part[1]:
                sides = (above, below) if n > 0 else (below, above)
                found.append(Factor(base, odd and inner_odd, *sides))
        content, pieces = irreducible_factors(rest) if rest else (0, [])
        sign *= (content > 0) - (content < 0)
        for base, count in pieces:
            if base.terms[max(base.terms)] < 0:
                base, sign = -base, sign * (-1) ** count
            if not evident_sign(base, True):
                found.append(Factor(base, count % 2 == 1))
        merged: dict[Expr, Factor] = {}
        for base, odd, above, below in found:
            seen = merged.get(base, Factor(base, False, False))
            merged[base] = Factor(base, odd != seen.odd, above or seen.above, below or seen.below)
        u.memo["signs"] = sign, sorted(merged.values(), key=lambda factor: factor.base.key)
    return u.memo["signs"]
