"""How long the command takes to say anything."""

from collections.abc import Iterator

from .measure import Row, hessdamp, python, race


def rows() -> Iterator[Row]:
    times = race({"help": hessdamp("--help"), "sympy": python("-c", "import sympy")}, rounds=15)
    yield Row("`hessdamp --help`", times["help"], times["sympy"], "`import sympy`", 0.6)
