"""Run the named benchmarks, or all, and print a Markdown table. Exits 1 if a target is missed."""

import importlib
import os
import pkgutil
import platform
import sys
from pathlib import Path

from .measure import Row


def line(row: Row) -> str:
    outcome = "met" if row.ratio <= row.target else "**missed**"
    return (
        f"| {row.work} | {row.ours:.3g} {row.unit} | {row.reference_name}: {row.reference:.3g} "
        f"{row.unit} | {row.ratio:.2g} | {row.target:g} | {outcome} | {row.note} |"
    )


def main(names: list[str]) -> int:
    found = {module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])}
    known = sorted(found - {"run", "measure"})
    if unknown := set(names) - set(known):
        print(f"no benchmark {', '.join(unknown)}; there are: {', '.join(known)}", file=sys.stderr)
        return 2
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print("| Work | Ours | Against | Ratio | Target | Outcome | Note |\n" + "|---" * 7 + "|")
    missed = False
    for name in names or known:
        for row in importlib.import_module(f".{name}", __package__).rows():
            print(line(row), flush=True)
            missed |= row.ratio > row.target
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
