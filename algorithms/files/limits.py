"""How much a file may hold. Declared sizes are checked before anything is allocated."""

import gzip
import io
import math
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..errors import InputError

MAX_BYTES = 2**30
"""Of a file, and of whatever is unpacked from it."""

MAX_ENTRIES = 10**8
"""Numbers stored in one array: 800 MB in float64."""

MAX_EXACT_ENTRIES = 5 * 10**6
"""The same when digits are asked for, since each number is then a Python object."""

MAX_SIDE = 10**7
"""Rows or columns. A sparse matrix with few entries still needs vectors this long."""


def check_bytes(count: int) -> None:
    if count > MAX_BYTES:
        raise InputError(f"it holds or declares {count:,} bytes; the limit is {MAX_BYTES:,}")


def check_shape(shape: Sequence[int], stored: int | None = None, *, exact: bool = False) -> None:
    """``stored`` is the number of entries of a sparse matrix."""
    sides = [int(side) for side in shape]
    size = " × ".join(map(str, sides))
    count = math.prod(sides) if stored is None else stored
    limit = MAX_EXACT_ENTRIES if exact else MAX_ENTRIES
    if min([*sides, count]) < 0:
        raise InputError(f"it declares a negative size ({size}, {count} entries)")
    if count > limit:
        raise InputError(
            f"it declares {count:,} numbers ({size}); the limit is {limit:,}"
            + " at high precision" * exact
        )
    if max(sides, default=0) > MAX_SIDE:
        raise InputError(f"it declares a {size} array; the limit is {MAX_SIDE:,} rows or columns")


def read_bytes(path: Path) -> bytes:
    """The content of a file or a pipe, unpacked if it is gzipped."""
    if path.is_dir():
        raise InputError("it is a folder, not a file")
    try:
        check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            content = b"".join(_chunks(file))
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    if not content.startswith(b"\x1f\x8b"):
        return content
    try:
        # The size in a gzip file is not to be trusted: count first, keeping nothing.
        for _ in _chunks(gzip.GzipFile(fileobj=io.BytesIO(content))):
            pass
        return gzip.decompress(content)
    except (OSError, EOFError, zlib.error):
        raise InputError("its gzip data is damaged or cut short") from None


def _chunks(file: io.BufferedIOBase) -> Iterator[bytes]:
    total = 0
    while chunk := file.read(2**22):
        total += len(chunk)
        check_bytes(total)
        yield chunk
