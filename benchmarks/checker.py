"""The checker on the known schedules, in this process and as a command."""

import json
import statistics
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from hessdamp.theory import check

from .measure import Row, hessdamp, python, race

CASES = Path(__file__).parents[1] / "tests" / "cases" / "schedules.jsonl"


def rows() -> Iterator[Row]:
    runners = {}
    for line in CASES.read_text(encoding="utf-8").splitlines():
        words = json.loads(line)["args"]
        given = {flag[2:]: value for flag, value in zip(words[::2], words[1::2], strict=True)}
        runners[" ".join(words)] = partial(check, **given)
    times = race(runners, rounds=3).values()
    work = f"`check` on {len(times)} known schedules"
    yield Row(f"{work}: the median", statistics.median(times), 0.3, "budget", 1)
    yield Row(f"{work}: the slowest", max(times), 5, "budget", 1)
    case_2 = hessdamp("check", "--alpha", "4", "--beta", "1", "--b", "1 + 1/t")
    whole = race({"check": case_2, "sympy": python("-c", "import sympy")}, rounds=15)
    yield Row("`hessdamp check` on Case 2", whole["check"], whole["sympy"], "`import sympy`", 2.5)
