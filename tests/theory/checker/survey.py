"""The share of random schedules that is decided: python -m tests.theory.checker.survey COUNT."""

import random
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from hessdamp.algorithms.errors import InputError
from hessdamp.theory import check

from .drawing import draw, objections, typical, unconfirmed_failures, wild


def examine(kind, seed):
    source = random.Random(seed)
    schedule = draw(source, kind)
    try:
        result = check(**schedule.arguments())
    except InputError:
        return ["refused as undefined"]
    verdicts = {each.verdict for each in result.conditions.values()}
    found = ["checked"]
    found += ["every condition decided"] * ("unknown" not in verdicts)
    found += ["answer decided"] * (result.answer != "undecided")
    found += [f"CONTRADICTED, seed {seed}: {text}" for text in objections(schedule, result, source)]
    if names := unconfirmed_failures(schedule, result):
        found.append(f"no late sample confirms the failure, seed {seed}: {sorted(names)}")
    return found


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        for kind in (typical, wild):
            found = pool.map(partial(examine, kind), range(int(sys.argv[1])))
            for what, count in Counter(each for some in found for each in some).most_common():
                sys.stdout.write(f"{kind.__name__}: {count} {what}\n")
