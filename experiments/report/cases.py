"""Cases 1 to 4 of Section 2.4: their conditions in general, and examples at their boundaries."""

from typing import Any, NamedTuple

from ...theory.checker.checking import check
from ...theory.checker.paper import paper_cases
from ...theory.checker.phrases import Phrase
from ...theory.checker.results import CheckResult
from ..sweeps.guarantees import Guarantee, guarantee_of
from .elements import Content, badge, definitions, passed_badge, scripted, table, tag
from .results import Finding, Job, Outcome, Setting
from .typeset import Typesetter


class Example(NamedTuple):
    """What it should give follows from the paper's formulas for w and C2, without the checker."""

    case: int
    alpha: int
    beta: str
    b: str
    t0: int
    expected: tuple[str, str | None, float | None]
    """The guarantee, its start and the exponent of its rate."""
    why: str

    def __str__(self) -> str:
        return f"α = {self.alpha}, β = {self.beta}, b = {self.b}, t₀ = {self.t0}"

    def latex(self) -> str:
        return f"${self}$".replace(", ", "$, $").replace("₀", "_0")


_NOTHING = ("none", None, None)
EXAMPLES = (
    Example(1, 4, "1", "1", 3, ("convergence", "given", 2), "Corollary 2.3."),
    Example(1, 4, "1", "1", 2, ("convergence", "later", 2), "C3 needs $t_0 > β(α − 2)/(α − 3)$."),
    Example(1, 3, "1", "1", 3, _NOTHING, "At $α = 3$, C2 fails."),
    Example(2, 4, "1", "1 + 1/t", 1, ("convergence", "given", 2), "Corollary 2.4."),
    Example(2, 3, "1", "1 + 1/t", 1, ("big-O", "given", 2), "At $α = 3$, C2 holds and C3 fails."),
    Example(3, 6, "0", "t^2", 1, ("convergence", "given", 4), "$α > 3 + r$."),
    Example(3, 5, "0", "t^2", 1, ("big-O", "given", 4), "At $α = 3 + r$ the paper claims $o$."),
    Example(3, 4, "0", "t^2", 1, _NOTHING, "$α < 3 + r$."),
    Example(4, 7, "t^2", "t^3", 4, ("convergence", "given", 5), "The paper prints $o(1/t^3)$."),
    Example(4, 6, "t^2", "4t", 1, ("little-o", "given", 3), "At $b = β − 1$, C4 fails."),
    Example(4, 4, "t^2", "4t", 1, ("big-O", "given", 3), "At $β = α − 2$ the paper claims $o$."),
)


class Case(NamedTuple):
    title: str
    general: CheckResult
    examples: list[tuple[Example, Guarantee, bool]]


def jobs(setting: Setting) -> list[Job]:
    return [Job("the cases", check_cases)]


def check_cases() -> Finding:
    cases, outcomes = [], []
    for number, (title, result) in enumerate(paper_cases(), 1):
        undecided = ", ".join(
            name
            for name, each in result.conditions.items()
            if each.verdict == "unknown"
            or any(region and region.undecided for region in (each.region, each.eventual_region))
        )
        outcomes.append(Outcome(f"Case {number} is decided in general", not undecided, undecided))
        examples = [_tried(example) for example in EXAMPLES if example.case == number]
        outcomes += [
            Outcome(f"Case {number} with {example} gives {example.expected[0]}", ok, _words(found))
            for example, found, ok in examples
        ]
        cases.append(Case(title, result, examples))
    return Finding(outcomes, cases)


def _tried(example: Example) -> tuple[Example, Guarantee, bool]:
    found = guarantee_of(check(alpha=example.alpha, beta=example.beta, b=example.b, t0=example.t0))
    return example, found, (found.guarantee, found.start, found.exponent) == example.expected


def _words(found: Guarantee) -> str:
    if found.start is None:
        return "undecided" if found.guarantee == "unknown" else "no guarantee"
    gives = [found.rate, "convergence" * (found.guarantee == "convergence")]
    return " and ".join(filter(None, gives)) + ", from a later start" * (found.start == "later")


def section(evidence: list[Any], typeset: Typesetter) -> Content:
    (cases,) = evidence
    introduction = (
        "The checker decides each condition with the case's parameters left free. The examples "
        "lie on both sides of the boundaries and on them, and each is compared with what the "
        "paper's own formulas for the case give."
    )
    return [tag("p", introduction), [_case(case, typeset) for case in cases]]


def _case(case: Case, typeset: Typesetter) -> Content:
    def lines(phrase: Phrase) -> Content:
        return [tag("div", typeset(line)) for line in phrase.latex.splitlines()]

    general = case.general
    conditions = [
        [
            [tag("strong", f"{name} ") if name[0] == "C" else None, typeset(each.statement.latex)],
            lines(each.summary) or badge(each.verdict),
        ]
        for name, each in general.conditions.items()
        if name[0] == "C" or (each.verdict != "holds" and each.summary != f"iff {each.statement}")
    ]
    beta, b, t0 = (general.setting[name].latex for name in ("beta", "b", "t0"))
    schedule = typeset(rf"$\beta(t) = {beta}$ and $b(t) = {b}$, from the start $t_0 = {t0}$")
    gives = [
        ("Schedule", [tag("div", schedule), map(lines, general.notes)]),
        ("Rates", [lines(rate.summary) for rate in general.rates]),
        ("Theorem 2.2 applies", lines(general.conclusions[-1].summary)),
    ]
    examples = [
        [typeset(example.latex()), scripted(_words(found)), typeset(example.why), passed_badge(ok)]
        for example, found, ok in case.examples
    ]
    return [
        tag("h3", case.title),
        definitions(gives),
        tag("div", table(("Condition", "Holds"), conditions), class_="regions"),
        table(("Example", "Gives", "Remark", "Outcome"), examples),
    ]
