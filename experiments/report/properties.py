"""A seeded round of the property checks: each scheme's inequalities on random problems."""

from functools import partial
from typing import Any

from .elements import Content, passed_badge, scripted, table, tag
from .results import Finding, Job, Outcome, Setting
from .typeset import Typesetter


def jobs(setting: Setting) -> list[Job]:
    return [Job("the property checks", partial(sample, setting.seed))]


def sample(seed: int) -> Finding:
    from ..testing import check_properties

    results = check_properties(seed=seed)
    outcomes = [
        Outcome(
            f"{each.scheme}: {each.statement}", each.passed, (each.failure or "").split("\n")[0]
        )
        for each in results
    ]
    return Finding(outcomes, results)


def section(evidence: list[Any], typeset: Typesetter) -> Content:
    (results,) = evidence
    content: list[Content] = [
        tag(
            "p",
            "Each scheme was run on random convex problems, and each inequality compared along "
            "the run, with an allowance for rounding. Energies decrease, and bounds apply, from "
            "the certified start on. This is sampled evidence that the code obeys the theorems, "
            "not a proof.",
        )
    ]
    for scheme in dict.fromkeys(each.scheme for each in results):
        own = [each for each in results if each.scheme == scheme]
        rows = [
            [
                scripted(each.statement),
                each.theorem or "–",
                f"{each.cases:,}",
                f"{each.comparisons:,}",
                passed_badge(each.passed),
            ]
            for each in own
        ]
        content += [
            tag("h3", scheme),
            table(("Property", "From", "Problems", "Comparisons", "Outcome"), rows),
            [tag("pre", each.failure) for each in own if each.failure],
        ]
    return content
