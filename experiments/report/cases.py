"""Cases 1 to 4 of Section 2.4: their conditions in general, and examples at their boundaries."""

from typing import Any, NamedTuple

from ..sweeps.guarantees import Guarantee, guarantee_of
from .elements import Content, badge, passed_badge, table, tag
from .results import Finding, Job, Outcome, Setting
from .typeset import Typesetter


class Example(NamedTuple):
    """What it should give was worked out by hand, from the paper's formulas for w and C2."""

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
    conditions: list[tuple[str, str, str, str]]
    """The name, statement, verdict and summary of each."""
    examples: list[tuple[Example, Guarantee, bool]]


def jobs(setting: Setting) -> list[Job]:
    return [Job("the cases", check_cases)]


def check_cases() -> Finding:
    from ...theory import paper_cases

    cases, outcomes = [], []
    for number, (title, result) in enumerate(paper_cases(), 1):
        conditions = [
            (name, each.statement, str(each.verdict), each.summary)
            for name, each in result.conditions.items()
        ]
        undecided = ", ".join(name for name, _, verdict, _ in conditions if verdict == "unknown")
        outcomes.append(Outcome(f"Case {number} is decided in general", not undecided, undecided))
        examples = [_tried(example) for example in EXAMPLES if example.case == number]
        outcomes += [
            Outcome(f"Case {number} with {example} gives {example.expected[0]}", ok, _words(found))
            for example, found, ok in examples
        ]
        cases.append(Case(title, conditions, examples))
    return Finding(outcomes, cases)


def _tried(example: Example) -> tuple[Example, Guarantee, bool]:
    from ...theory import check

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
        "lie on both sides of the boundaries and on them, and each is compared with an answer "
        "worked out by hand."
    )
    return [tag("p", introduction), [_case(case, typeset) for case in cases]]


def _case(case: Case, typeset: Typesetter) -> Content:
    conditions = [
        [tag("strong", name), statement, badge(verdict), summary]
        for name, statement, verdict, summary in case.conditions
    ]
    examples = [
        [str(example), _words(found), typeset(example.why), passed_badge(ok)]
        for example, found, ok in case.examples
    ]
    return [
        tag("h3", case.title),
        table(("Condition", "Statement", "Verdict", "Where"), conditions),
        table(("Example", "Gives", "Remark", "Outcome"), examples),
    ]
