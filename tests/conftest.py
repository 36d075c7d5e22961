import os
from typing import NamedTuple

import pytest
from hessdamp.cli.main import main
from hypothesis import HealthCheck, settings

# Slowness on a loaded machine says nothing about correctness, so no test has a deadline.
UNTIMED = {"deadline": None, "suppress_health_check": [HealthCheck.too_slow], "database": None}
settings.register_profile("quick", max_examples=25, derandomize=True, **UNTIMED)
settings.register_profile("long", max_examples=500, print_blob=True, **UNTIMED)
settings.load_profile(os.environ.get("HESSDAMP_PROFILE", "quick"))


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def hessdamp(capsys):
    """Run the command line in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code or 0, *capsys.readouterr())

    return run
