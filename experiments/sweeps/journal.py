"""The finished points of a sweep, kept on disk so that it can resume.

One JSON object a line. The first names the format, its version and the sweep; each later one is
a point with its result and a checksum. A line that a kill cut short is skipped, and its point
computed again.
"""

import json
import os
import sys
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Self

from ...algorithms.errors import InputError
from ...algorithms.files.atomic import write_atomically
from .grid import Point

FORMAT, VERSION = "hessdamp sweep journal", 1


class Journal:
    def __init__(self, path: Path, sweep: Mapping[str, Any], *, restart: bool = False) -> None:
        """``sweep`` is all that a point's result depends on, beside the point itself."""
        self.path = path
        header = _line({"format": FORMAT, "schema": VERSION, "sweep": sweep})
        if not path.exists():
            write_atomically(path, header)
        try:
            self._file = path.open("a+b", buffering=0)
        except OSError as error:
            raise InputError(f"cannot write {path}: {error.strerror}") from None
        try:
            self._lock()
            self._results = self._resume(header, restart)
        except BaseException:
            self._file.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def result(self, point: Point) -> dict[str, Any] | None:
        return self._results.get(_line(_exact(point)))

    def record(self, point: Point, result: Mapping[str, Any]) -> None:
        entry = {"point": _exact(point), "result": result}
        self._append(_line({**entry, "crc32": zlib.crc32(_line(entry))}))

    def _append(self, line: bytes) -> None:
        try:
            while line:
                line = line[self._file.write(line) :]
            os.fsync(self._file.fileno())
        except OSError as error:
            raise InputError(f"cannot write {self.path}: {error.strerror}") from None

    def _lock(self) -> None:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"another sweep is writing to {self.path.parent}") from None
            except OSError:
                pass  # some network file systems have no locks; appended lines are safe without

    def _resume(self, header: bytes, restart: bool) -> dict[bytes, dict[str, Any]]:
        self._file.seek(0)
        content = self._file.readall()
        first, *lines = content.split(b"\n")
        stored = _object(first)
        if content and stored.get("format") != FORMAT:
            raise InputError(f"{self.path} is not the journal of a sweep: choose another folder")
        if restart or not content:
            self._file.truncate(0)
            self._append(header)
            return {}
        if difference := _difference(stored, _object(header)):
            raise InputError(
                f"{self.path.parent} holds a different sweep ({difference}): "
                "choose another folder, or discard it with --restart"
            )
        if not content.endswith(b"\n"):
            self._append(b"\n")
        entries = [_object(line) for line in lines]
        return {
            _line(entry["point"]): entry["result"]
            for entry in entries
            if entry.pop("crc32", None) == zlib.crc32(_line(entry))
        }


def _exact(point: Point) -> dict[str, str]:
    return {name: str(value) for name, value in point.items()}


def _line(fields: Mapping[str, Any]) -> bytes:
    return json.dumps(fields, sort_keys=True, allow_nan=False).encode() + b"\n"


def _object(line: bytes) -> dict[str, Any]:
    try:
        found = json.loads(line)
    except ValueError:
        return {}
    return found if isinstance(found, dict) else {}


def _difference(stored: dict[str, Any], wanted: dict[str, Any]) -> str:
    if stored.get("schema") != VERSION or not isinstance(stored.get("sweep"), dict):
        return f"its journal has version {stored.get('schema')!r}, and this reads {VERSION}"
    old, new = stored["sweep"], wanted["sweep"]
    if old.get("kind") != new.get("kind"):
        return f"of a {old.get('kind')}, not a {new.get('kind')}"
    return "; ".join(
        f"{name} was {old.get(name, 'not given')!r} and is now {new.get(name, 'not given')!r}"
        for name in sorted(old.keys() | new.keys())
        if old.get(name) != new.get(name)
    )
