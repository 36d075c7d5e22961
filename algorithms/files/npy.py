"""NumPy's .npy and .npz, and the .npz of ``scipy.sparse.save_npz``. No pickle is loaded."""

import io
import math
import zipfile
from functools import partial
from typing import IO

import numpy as np

from ..errors import InputError
from .limits import check_bytes, check_shape
from .stored import Entries, Variable, choose, expand

_PICKLE = "it holds Python objects, which only a pickle could load: save an array of numbers"


def read_npy(file: IO[bytes], size: int) -> np.ndarray:
    shape, dtype = _header(file)
    if dtype.hasobject:
        raise InputError(_PICKLE)
    check_shape(shape if len(shape) > 1 else [], math.prod(shape))
    if math.prod(shape) * dtype.itemsize > size - file.tell():
        raise InputError(f"it is cut short: it declares an array of shape {shape}")
    file.seek(0)
    return np.lib.format.read_array(file, allow_pickle=False)


def _header(file: IO[bytes]) -> tuple[tuple[int, ...], np.dtype]:
    formats = np.lib.format
    old = formats.read_magic(file) == (1, 0)
    shape, _, dtype = (formats.read_array_header_1_0 if old else formats.read_array_header_2_0)(
        file
    )
    return shape, dtype


def read_npz(content: bytes, name: str | None, vector: bool) -> np.ndarray | Entries:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {
            info.filename.removesuffix(".npy"): info
            for info in archive.infolist()
            if info.filename.endswith(".npy")
        }
        if not members:
            if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
                raise InputError("it is a workbook or a document: save the sheet as CSV")
            raise InputError("it is a zip archive without NumPy arrays: unpack it")
        if any(info.compress_type not in (0, zipfile.ZIP_DEFLATED) for info in members.values()):
            # zipfile unpacks the other methods without a bound on memory.
            raise InputError("it is not compressed as NumPy compresses")

        def load(key: str) -> np.ndarray:
            check_bytes(members[key].file_size)
            with archive.open(members[key]) as file:
                return read_npy(file, members[key].file_size)

        if {"format", "shape", "data"} <= members.keys() and name is None:
            check_bytes(sum(info.file_size for info in members.values()))
            return _sparse({key: load(key) for key in members})
        headers = {}
        for key, info in members.items():
            with archive.open(info) as file:
                headers[key] = _header(file)
        wanted = headers.keys() if name is None else headers.keys() & {name}
        if wanted and all(headers[key][1].hasobject for key in wanted):
            raise InputError(_PICKLE)
        variables = {
            key: Variable(shape, partial(load, key))
            for key, (shape, dtype) in headers.items()
            # A sparse matrix handed to np.savez becomes an object: it must not be passed over.
            if dtype.kind in "biufcO"
        }
        return choose(variables, name, vector).load()


def _sparse(parts: dict[str, np.ndarray]) -> Entries:
    kind, values = parts["format"].astype(str).item(), parts["data"]
    m, n = map(int, parts["shape"])
    check_shape((m, n), values.size)
    if kind == "coo":
        rows, columns = parts["coords"] if "coords" in parts else (parts["row"], parts["col"])
        return Entries((m, n), rows, columns, values)
    if kind == "dia":
        from scipy.sparse import dia_array

        matrix = dia_array((values, parts["offsets"]), shape=(m, n)).tocoo()
        return Entries((m, n), matrix.row, matrix.col, matrix.data)
    if kind not in ("csr", "csc"):
        raise InputError(f"its sparse format is {kind!r}: save the matrix as CSR, CSC or COO")
    major = expand(parts["indptr"], m if kind == "csr" else n, len(values))
    minor, values = parts["indices"][: len(major)], values[: len(major)]
    return Entries((m, n), *((major, minor) if kind == "csr" else (minor, major)), values)
