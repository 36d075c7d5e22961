"""Imports run one way, and the light parts stay light."""

import ast
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LAYERS = ["algorithms", "theory", "experiments", "cli"]


def imported(path):
    """The folder or outside package behind each import of a source file."""
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            for alias in node.names:
                yield [*base, *(node.module or alias.name).split(".")][0]


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    banned = {"hessdamp", *LAYERS[LAYERS.index(layer) + 1 :]}
    banned |= {"sympy"} if layer == "algorithms" else set()
    uses = {(str(path), name) for path in (ROOT / layer).rglob("*.py") for name in imported(path)}
    assert layer in {name for _, name in uses}
    assert not {use for use in uses if use[1] in banned}


@pytest.mark.parametrize(
    ("arguments", "heavy"),
    [
        (["--help"], {"sympy", "numpy", "scipy", "matplotlib"}),
        (["check", "--alpha", "4", "--beta", "1", "--b", "1 + 1/t"], {"scipy", "matplotlib"}),
    ],
)
def test_a_command_loads_only_what_it_needs(arguments, heavy):
    command = [sys.executable, "-X", "importtime", "-m", "hessdamp.cli", *arguments]
    trace = subprocess.run(command, capture_output=True, check=True).stderr.decode()
    loaded = {line.rpartition("|")[2].strip() for line in trace.splitlines()}
    assert "typer" in loaded
    assert not loaded & heavy


def test_the_version(hessdamp):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert hessdamp("--version") == (0, f"hessdamp {project['version']}\n", "")
