"""Each sign and each constant in the formulas that run is changed in turn, and a proof breaks."""

import ast
import copy
import inspect
import textwrap

import pytest
from hessdamp.algorithms import InputError
from hessdamp.algorithms.schemes import din_avd, igahd, ipahd, moreau, rls
from hessdamp.theory import prove
from hessdamp.theory.ledger.catalogue import select
from hessdamp.theory.ledger.results import holds

CLAIMS = {
    din_avd: ["2-ode", "2.1-kinetic", "2.1-derivative", "2.1-inequality"],
    ipahd: ["3-discretisation", "3.1-kinetic", "3.1-inequality"],
    moreau: ["3-moreau"],
    igahd: ["4-discretisation", "4.1-step", "4.1-form", "5-algorithm"],
    rls: ["5-prox", "5-gradient"],
}


def formulas(module):
    for value in vars(module).values():
        if getattr(value, "__module__", None) == module.__name__:
            members = vars(value).items() if inspect.isclass(value) else [("", value)]
            for name, member in members:
                function = getattr(member, "__func__", member)
                if inspect.isfunction(function) and not name.startswith("__"):
                    yield function


def mutants(function):
    """(source, code), with one sign flipped or one constant raised."""
    tree = ast.parse(textwrap.dedent(inspect.getsource(function)))
    tree.body[0].decorator_list = []
    tests = {id(n) for c in ast.walk(tree) if isinstance(c, ast.Compare) for n in ast.walk(c)}
    for index, node in enumerate(ast.walk(tree)):
        changed = copy.deepcopy(tree)
        target = list(ast.walk(changed))[index]
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
            target.op = ast.Sub() if isinstance(node.op, ast.Add) else ast.Add()
        elif isinstance(node, ast.Constant) and type(node.value) is int and id(node) not in tests:
            target.value += 1
        else:
            continue
        module = compile(changed, "<mutant>", "exec")
        yield ast.unparse(changed), next(c for c in module.co_consts if inspect.iscode(c))


def breaks(entry):
    try:
        return not all(map(holds, entry.steps()))
    except (InputError, ArithmeticError):
        return True


# monotone_from searches over integers, so it is compared with a scan instead.
FORMULAS = [(m, f) for m in CLAIMS for f in formulas(m) if f is not igahd.monotone_from]


@pytest.mark.parametrize(
    ("module", "function"), FORMULAS, ids=[f"{m.__name__[28:]}.{f.__name__}" for m, f in FORMULAS]
)
def test_every_change_of_a_formula_breaks_a_proof(module, function, monkeypatch):
    entries = select(CLAIMS[module])

    def unusable(*arguments, **keywords):
        raise ArithmeticError

    changes = [*mutants(function), ("a function that cannot be called", unusable.__code__)]
    for source, code in changes:
        monkeypatch.setattr(function, "__code__", code)
        broken = next(filter(breaks, entries), None)
        assert broken, f"the proofs still hold with\n{source}"
        entries.insert(0, entries.pop(entries.index(broken)))


def test_a_flipped_sign_reaches_every_claim_that_rests_on_it(monkeypatch):
    def uphill(p, grad, k, *state, as_printed=False):
        y = igahd.extrapolate(p, k, *state, as_printed=as_printed)
        return y + p.s * grad(y)

    monkeypatch.setattr(igahd, "step", uphill)
    result = prove("Theorem 4.1 (i)", "Theorem 4.3", "Theorem 5.1")
    assert {(claim.status, claim.verified) for claim in result.claims} == {("gap", False)}
    assert not result.as_expected


@pytest.mark.parametrize("shift", [-1, 1])
def test_a_wrong_first_index_is_noticed(shift, monkeypatch):
    right = igahd.monotone_from
    monkeypatch.setattr(igahd, "monotone_from", lambda *given: right(*given) + shift)
    assert not prove("4.1-energy").as_expected


def test_a_margin_that_never_turns_positive_does_not_hang(monkeypatch):
    monkeypatch.setattr(igahd, "decrease_margin", lambda t, c: -(t**2))
    assert not any(claim.verified for claim in prove("4.1-energy", "5-algorithm").claims)
