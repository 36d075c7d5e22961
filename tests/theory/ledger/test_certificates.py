"""Every certificate of the ledger can fail, and holds on numbers."""

import random
from dataclasses import replace
from fractions import Fraction
from math import prod

import numpy as np
import pytest
import sympy as sp
from hessdamp.theory.lyapunov import norm2, vectors
from hessdamp.theory.lyapunov.certificates import verify
from hessdamp.theory.lyapunov.facts import Term
from hessdamp.theory.lyapunov.symbols import Gram


def test_changing_any_multiplier_breaks_the_certificate(certificates):
    for id, certificate in certificates:
        for index, term in enumerate(certificate.terms):
            terms = list(certificate.terms)
            terms[index] = Term(term.multiplier + 1, term.fact)
            assert verify(certificate.claim, terms, certificate.given).remainder, (
                id,
                str(term.fact),
            )


def test_changing_any_claim_breaks_the_certificate(certificates):
    extra = norm2(*vectors("z")) / 1000
    for id, certificate in certificates:
        claim = certificate.claim
        wrong = replace(claim, value=-claim.value if claim.relation == ">" else claim.value - extra)
        assert not verify(wrong, certificate.terms, certificate.given), (id, claim.name)


def test_no_certificate_rests_on_empty_hypotheses(certificates):
    assert [id for id, each in certificates if not each._prover.seems_consistent()] == []


def without(certificate, names):
    given = [each for each in certificate.given if each.name not in names]
    return verify(certificate.claim, certificate.terms, given)


def test_every_certificate_that_uses_hypotheses_needs_them(certificates):
    for id, certificate in certificates:
        if any(each.name in certificate.hypotheses_used for each in certificate.given):
            assert not without(certificate, {each.name for each in certificate.given}), id


NEEDED = {
    "2.1-inequality": ["C1", "λ ≥ 0", "t > 0"],
    "2.1(i)": ["C1", "C2", "α ≥ 1", "β(t) ≥ 0"],
    "2.1(ii)": ["C2"],
    "2.1(iv)": ["C3"],
    "2.1(v)": ["C3", "ε > 0", "ε < α − 1"],
    "2.1(vi)": ["ε > 0", "ε < α − 1"],
    "2.1(vii)": ["C1", "C3", "β′(t) ≥ 0", "w ≤ b", "ε > 0"],
    "2.1(viii)": ["(t²b)′ ≤ C_1 tb", "α ≥ 1", "β(t) ≥ 0"],
    "2.2(i)": ["C1", "β(t) ≤ t w(t)"],
    "case-1": ["α > 3", "t ≥ t_0", "t_0 (α − 3) > β (α − 2)"],
    "case-2": ["α > 3", "β ≥ 0"],
    "case-4-tie": ["β < α − 2", "β < c − 1"],
    "case-4-rate": ["b < α − 3", "b > β − 1", "c(α − 3 − b)t^{b−β+1} ≥ 2(β + 1)(α − 2 − β)"],
    "case-4-convergence": ["β ≥ −1"],
    "3.1-inequality": ["G1", "λ > 0", "λ ≤ α − 1", "β_{k+1} ≥ 0", "h > 0"],
    "3.1-start": ["G2"],
    "3.1(iii)": ["G2"],
    "3.1(iv)": ["G2"],
    "3.2-second-energy": ["G1", "G2+", "b_{k+1} ≥ 0", "1/(k + 1) + β_{k+1}/B_k ≤ 1/ε", "ε < α − 1"],
    "3.2-series": ["G2+", "β_{k+1} ≤ B_k"],
    "3-moreau": ["θ > 0", "λ > 0"],
    "4-descent": ["L s ≤ 1", "s > 0", "L > 0"],
    "4.1-step": ["k ≥ α − 1", "L s ≤ 1"],
    "4.1-energy": ["m(t_{k+1}) ≥ 0", "α ≥ 3", "c < 2", "c ≥ 0"],
    "4.1-epsilon": ["s m(t_{k+1}) ≥ ε t_{k+1}(t_{k+1} − 1)", "(2√s β − β² − ε)t ≥ 4s"],
    "4.1(iii)": ["c > 0", "c < 2"],
    "4.2-recursion": ["k ≥ α", "c ≥ 0", "L s ≤ 1"],
    "4.3-anchor": ["L s ≤ 1"],
    "4.3-recursion": ["k ≥ α"],
    "4.4(ii)": ["n_k ≥ kg_{k−1}/5", "n_k ≤ kg_{k−1}"],
    "5-prox": ["λ > 0"],
    "5.1(i)": ["λ ‖A‖² < 1"],
    "A.2": ["α > 1"],
    "A.3": ["k ≥ 1"],
}


@pytest.mark.parametrize("claim", NEEDED)
def test_dropping_a_needed_hypothesis_breaks_the_proof(claim, certificates):
    own = [each for id, each in certificates if id == claim]
    for name in NEEDED[claim]:
        users = [each for each in own if name in each.hypotheses_used]
        assert any(not without(each, {name}) for each in users), name


class Numbers:
    """Evaluates on random rational vectors and matrices, without the prover's normal form."""

    def __init__(self, seed):
        self.generator, self.values = random.Random(seed), {}

    def draw(self, key, shape=()):
        if key not in self.values:
            entries = [Fraction(self.generator.randint(1, 10**6), 997) for _ in range(prod(shape))]
            self.values[key] = (
                np.array(entries, object).reshape(shape) if shape else entries[0] ** 2
            )
        return self.values[key]

    def vector(self, atom):
        value = self.draw(atom.name, (4,))
        for letter in reversed(atom.word):
            matrix = self.draw(letter.name, (4, 4))
            matrix = matrix + matrix.T if letter.symmetric else matrix
            value = (matrix.T if letter.starred else matrix) @ value
        return value

    def __call__(self, expr):
        if expr not in self.values:
            self.values[expr] = self.evaluate(expr)
        return self.values[expr]

    def evaluate(self, expr):
        if expr.is_Rational:
            return Fraction(expr.p, expr.q)
        if isinstance(expr, Gram):
            return self.vector(expr.key[0]) @ self.vector(expr.key[1])
        if expr.is_Add or expr.is_Mul:
            return (sum if expr.is_Add else prod)(map(self, expr.args))
        if expr.is_Pow:
            # Unknowns are squares, so their roots are rational.
            power = sp.Rational(self(expr.base)) ** sp.Rational(self(expr.exp))
            return Fraction(power.p, power.q)
        return self.draw(expr)


@pytest.mark.parametrize("seed", range(2))
def test_the_identities_hold_on_random_rational_vectors(seed, certificates):
    for id, certificate in certificates:
        if certificate.claim.relation == ">":
            continue
        number, claim = Numbers(seed), certificate.claim.value
        for power in claim.atoms(sp.Pow):
            for symbol in sorted(power.exp.free_symbols, key=str):
                number.values.setdefault(symbol, Fraction(number.generator.randint(2, 9)))
        total = sum(number(term.multiplier) * number(term.fact.value) for term in certificate.terms)
        assert number(claim) == total, (id, certificate.claim.name)
