"""A folder of figures, and the manifest that says which of its files hessdamp wrote."""

import hashlib
import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ...algorithms import InputError
from ...algorithms.files.atomic import write_atomically

MANIFEST = "manifest.json"
FORMAT, SCHEMA = "hessdamp figures", 1
SUFFIXES = ("pdf", "png", "csv")

Entry = dict[str, Any]
_PARTS = {"parameters": dict, "sha256": dict, "findings": list}


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class Folder:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)

    def files(self, name: str) -> dict[str, Path]:
        """Paths come from the figure's name alone, never from the manifest."""
        return {suffix: self.path / f"{name}.{suffix}" for suffix in SUFFIXES}

    def entries(self) -> dict[str, Entry]:
        """By the figure's name; none if there is no manifest."""
        path = self.path / MANIFEST
        if not os.path.lexists(path):
            return {}
        content = read(path)
        try:
            manifest = json.loads(content)
        except (ValueError, RecursionError):
            manifest = None
        if not isinstance(manifest, dict) or manifest.get("format") != FORMAT:
            raise InputError(f"{path} is not a manifest of hessdamp's figures, or is damaged")
        if manifest.get("schema") != SCHEMA:
            raise InputError(
                f"{path} has schema {manifest.get('schema')!r}, and this hessdamp reads {SCHEMA}"
            )
        entries = manifest.get("figures")
        if not isinstance(entries, dict) or not all(map(_is_entry, entries.values())):
            raise InputError(f"{path} is damaged: a figure lacks its {', '.join(_PARTS)}")
        return entries

    def claim(self, name: str) -> None:
        """Raises ``InputError`` unless writing this figure would replace only our own work."""
        if os.path.lexists(self.path) and not self.path.is_dir():
            raise InputError(f"{self.path} is not a folder")
        entry = self.entries().get(name)
        for path in filter(os.path.lexists, self.files(name).values()):
            if entry is None:
                reason = "was not written by hessdamp"
            elif checksum(read(path)) in _ours(entry, path.name):
                continue
            else:
                reason = "has changed since hessdamp wrote it"
            raise InputError(f"{path} {reason}: move or delete it, or choose another folder")

    def create(self) -> None:
        try:
            self.path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot create {self.path}: {error.strerror}") from None

    def store(self, name: str, entry: Entry, contents: Mapping[str, bytes]) -> None:
        """``contents`` is by suffix. Cut off at any point, the next run still knows its files."""
        self.claim(name)
        self.create()
        files = self.files(name)
        entry = {**entry, "sha256": {files[s].name: checksum(contents[s]) for s in SUFFIXES}}
        old = {path.name: checksum(read(path)) for path in files.values() if path.exists()}
        self._record(name, {**entry, "replacing": old})
        for suffix, path in files.items():
            write_atomically(path, contents[suffix])
        self._record(name, entry)

    def _record(self, name: str, entry: Entry) -> None:
        entries = dict(sorted((self.entries() | {name: entry}).items()))
        manifest = {"format": FORMAT, "schema": SCHEMA, "figures": entries}
        text = json.dumps(manifest, indent=1, ensure_ascii=False)
        write_atomically(self.path / MANIFEST, text + "\n")


def read(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise InputError(f"{path} is not a regular file")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def _is_entry(entry: Any) -> bool:
    return (
        isinstance(entry, dict)
        and all(isinstance(entry.get(part), kind) for part, kind in _PARTS.items())
        and isinstance(entry.get("replacing", {}), dict)
    )


def _ours(entry: Entry, file: str) -> list[str | None]:
    return [entry["sha256"].get(file), entry.get("replacing", {}).get(file)]
