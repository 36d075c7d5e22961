"""Import, from the installed package, each module and public name that the checkout has."""

import importlib
from importlib import resources
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

for folder in ("algorithms", "theory", "experiments", "cli"):
    package = importlib.import_module(f"hessdamp.{folder}")
    if Path(str(package.__file__)).is_relative_to(ROOT):
        raise SystemExit(f"{package.__name__} comes from the checkout, not from the wheel")
    for name in getattr(package, "__all__", ()):
        getattr(package, name)
    for path in sorted((ROOT / folder).rglob("*")):
        inside = path.relative_to(ROOT / folder)
        if path.is_dir() or "__pycache__" in inside.parts:
            continue
        if not resources.files(package).joinpath(*inside.parts).is_file():
            raise SystemExit(f"{folder}/{inside} is not in the wheel: list it in pyproject.toml")
        if path.suffix == ".py" and not path.stem.startswith("__"):
            importlib.import_module(".".join([package.__name__, *inside.with_suffix("").parts]))
