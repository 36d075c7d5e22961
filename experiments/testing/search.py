"""Seeded searches with Hypothesis that leave nothing behind."""

import numbers
import random
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Literal, TypeAlias, TypeVar

import hypothesis
from hypothesis import Phase, configuration, errors
from hypothesis.strategies import SearchStrategy

from ...algorithms.errors import InputError

Profile: TypeAlias = Literal["quick", "long"]
Drawn = TypeVar("Drawn")
Finding = TypeVar("Finding")

EFFORT = {"quick": 1, "long": 15}
"""How many times the quick profile's number of examples each profile draws."""


def effort(profile: Profile, seed: int) -> int:
    """The profile's factor, once both arguments are known to be good."""
    if not isinstance(profile, str) or profile not in EFFORT:
        raise InputError(f'profile must be "quick" or "long", not {profile!r}')
    if not isinstance(seed, numbers.Integral):
        raise InputError(f"seed must be a whole number, not {seed!r}")
    return EFFORT[profile]


def search(
    strategy: SearchStrategy[Drawn],
    judge: Callable[[Drawn], Finding | None],
    examples: int,
    seed: int,
    *,
    shrink: bool = True,
) -> tuple[Drawn, Finding] | None:
    """The simplest drawn value on which ``judge`` finds something, with what it found.

    Each value is judged once, so code that keeps state between calls gets a verdict too.
    """
    verdicts: dict[Drawn, Finding | None] = {}

    def fails(drawn: Drawn) -> bool:
        if drawn not in verdicts:
            verdicts[drawn] = judge(drawn)
        return verdicts[drawn] is not None

    # The parent is named so that a profile loaded by the caller has no say.
    settings = hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=examples,
        phases=[Phase.generate, Phase.shrink] if shrink else [Phase.generate],
        database=None,
        deadline=None,
        derandomize=False,
        print_blob=False,
        verbosity=hypothesis.Verbosity.quiet,
    )
    with _scratch_storage(), suppress(errors.NoSuchExample):
        drawn = hypothesis.find(strategy, fails, settings=settings, random=random.Random(int(seed)))
        if (finding := verdicts[drawn]) is not None:
            return drawn, finding
    return None


@contextmanager
def _scratch_storage() -> Iterator[None]:
    """Even with no database, Hypothesis writes caches to ./.hypothesis unless sent elsewhere."""
    home = configuration.storage_directory(intent_to_write=False)
    with tempfile.TemporaryDirectory() as scratch:
        configuration.set_hypothesis_home_dir(scratch)
        try:
            yield
        finally:
            # Older releases of Hypothesis return the path itself.
            configuration.set_hypothesis_home_dir(getattr(home, "path", str(home)))
