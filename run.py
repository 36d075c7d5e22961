"""Set hessdamp up in ``.venv`` beside this file, and run it there. Needs only Python 3.11+.

python run.py reproduce         any hessdamp command, with its arguments
python run.py test              the tests; further arguments go to pytest
python run.py benchmark         the benchmarks, or those named
"""

from __future__ import annotations

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def set_up(extras: list[str]) -> None:
    """Install the project and ``extras``, unless that was done for this ``pyproject.toml``."""
    recipe = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamps = [ENVIRONMENT / f"installed-{name}" for name in ("core", *extras)]
    if PYTHON.exists() and all(s.exists() and s.read_text() == recipe for s in stamps):
        return
    print(f"Setting up {ENVIRONMENT}; this takes a minute or two, once.", file=sys.stderr)
    target = f".[{','.join(extras)}]" if extras else "."
    has_pip = any(PYTHON.parent.glob("pip*"))
    steps = [] if PYTHON.exists() and has_pip else [[sys.executable, "-m", "venv", ENVIRONMENT]]
    steps.append(
        [PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check", "-e", target]
    )
    for step in steps:
        # Standard output is kept for the command, which may be printing JSON.
        if subprocess.run(step, cwd=ROOT, stdout=sys.stderr).returncode:
            refuse("the set-up failed, for the reason above")
    for stamp in stamps:
        stamp.write_text(recipe)


def refuse(reason: str) -> None:
    print(f"error: {reason}", file=sys.stderr)
    sys.exit(2)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (any Python may be asked to run this file)
        refuse(f"hessdamp needs Python 3.11 or later, and this is {sys.version.split()[0]}")
    if not arguments:
        print(__doc__)
        return 0
    folder, environment = None, dict(os.environ)
    if arguments[0] == "test":
        set_up(["test", "cluster", "crosscheck"])
        # The tests fill the cores themselves; BLAS threads would only fight them.
        environment |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        folder, module = ROOT, ["pytest", "-n", "auto", "--dist", "worksteal", *arguments[1:]]
    elif arguments[0] == "benchmark":
        set_up(["benchmark"])
        folder, module = ROOT, ["benchmarks.run", *arguments[1:]]
    else:
        set_up(["cluster"] if any(a.startswith("--scheduler") for a in arguments) else [])
        module = ["hessdamp.cli", *arguments]
    # -P keeps a user's own `numpy.py` or `hessdamp/` in the current folder from being imported.
    command = [PYTHON, *([] if folder else ["-P"]), "-m", *module]
    with subprocess.Popen(command, cwd=folder, env=environment) as child:
        # Ctrl-C reaches the command too, which has results to save before it ends.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        return child.wait()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
