"""MATLAB's .mat files, in all three layouts: version 4, versions 5 to 7, and 7.3 (HDF5).

The middle one is walked here because ``scipy.io.loadmat`` allocates whatever an element declares,
and can crash the interpreter on a damaged file.
"""

import importlib
import io
import math
import struct
import zlib
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from ..errors import InputError
from .limits import check_bytes, check_shape
from .stored import Entries, Variable, choose, expand

_DTYPES = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}
_COMPRESSED = 15
_STRUCT, _SPARSE, _NUMERIC = 2, 5, range(6, 16)
_COMPLEX_FLAG, _LOGICAL_FLAG = 0x800, 0x200
_HEAD = 1024
"""Bytes that surely hold a variable's class, shape and name."""
_MAX_DEPTH = 4
_COMPLEX = "it holds complex numbers"


def read_mat(content: bytes, name: str | None, vector: bool) -> np.ndarray | Entries:
    if 0 in content[:4]:
        return choose(_version_4(content), name, vector).load()
    order = "<" if content[126:128] == b"IM" else ">"
    if struct.unpack_from(order + "H", content, 124)[0] == 0x200:
        return _version_7_3(content, name, vector)
    return choose(dict(_Version5(order).variables(memoryview(content)[128:])), name, vector).load()


def _version_4(content: bytes) -> dict[str, Variable]:
    from scipy.io import loadmat, whosmat

    def load(name: str, shape: tuple[int, ...], kind: str) -> np.ndarray | Entries:
        check_shape(shape, 0 if kind == "sparse" else None)
        array: Any = loadmat(io.BytesIO(content), variable_names=[name], spmatrix=False)[name]
        if kind != "sparse":
            return array
        array = array.tocoo()
        return Entries(array.shape, array.row, array.col, array.data)

    return {
        name: Variable(shape, partial(load, name, shape, kind))
        for name, shape, kind in whosmat(io.BytesIO(content))
        if kind != "char"
    }


class _Version5:
    def __init__(self, order: str) -> None:
        self.order = order
        self.unpacked = 0

    def elements(self, data: memoryview) -> Iterator[tuple[int, memoryview]]:
        """The type and the bytes of each element."""
        at = 0
        while at + 8 <= len(data):
            kind, size = struct.unpack_from(self.order + "II", data, at)
            if kind >> 16:
                yield kind & 0xFFFF, data[at + 4 : at + 4 + min(kind >> 16, 4)]
                at += 8
                continue
            check_bytes(size)
            if at + 8 + size > len(data):
                raise InputError("it is cut short or damaged: an element runs past the end")
            yield kind, data[at + 8 : at + 8 + size]
            at += 8 + size + (0 if kind == _COMPRESSED else -size % 8)

    def numbers(self, element: tuple[int, memoryview]) -> np.ndarray:
        return np.frombuffer(element[1], self.order + _DTYPES[element[0]])

    def inflate(self, packed: memoryview) -> memoryview:
        size = 8 + struct.unpack_from(self.order + "I", _inflate_head(packed), 4)[0]
        self.unpacked += size
        check_bytes(self.unpacked)
        stream = zlib.decompressobj()
        # One byte more lets zlib reach its checksum.
        data = stream.decompress(packed, size + 1)
        if len(data) != size:
            raise InputError("it is damaged: a variable is not of the size that it declares")
        return memoryview(data)[8:]

    def variables(self, data: memoryview) -> Iterator[tuple[str, Variable]]:
        for kind, body in self.elements(data):
            if kind == _COMPRESSED:
                yield from self.describe(_inflate_head(body)[8:], partial(self.inflate, body), [])
            else:
                yield from self.describe(body, partial(memoryview, body), [])

    def describe(
        self, head: memoryview, whole: Any, path: list[str]
    ) -> Iterator[tuple[str, Variable]]:
        """A numeric array, or those in the fields of a struct, named as in ``Problem.A``."""
        if not head:
            return
        parts = self.elements(head)
        flags = int(self.numbers(next(parts))[0])
        if flags & 0xFF not in (_STRUCT, _SPARSE, *_NUMERIC):
            return
        shape = tuple(self.numbers(next(parts)).tolist())
        path = path or [bytes(next(parts)[1]).decode("latin-1")]
        if flags & 0xFF != _STRUCT:
            # The nameless variable is MATLAB's own workspace for functions and objects.
            if path[0]:
                yield ".".join(path), Variable(shape, partial(self.load, whole, flags, shape))
        elif math.prod(shape) == 1 and len(path) < _MAX_DEPTH:
            _, _, _, length, (_, names), *fields = self.elements(whole())
            step = int(self.numbers(length)[0])
            for k, (_, body) in enumerate(fields):
                name = bytes(names[k * step : (k + 1) * step]).split(b"\0")[0].decode("latin-1")
                yield from self.describe(body, partial(memoryview, body), [*path, name])

    def load(self, whole: Any, flags: int, shape: tuple[int, ...]) -> np.ndarray | Entries:
        sparse = flags & 0xFF == _SPARSE
        check_shape(shape, 0 if sparse else None)
        if flags & _COMPLEX_FLAG:
            raise InputError(_COMPLEX)
        _, _, _, *parts = self.elements(whole())
        if not sparse:
            return self.numbers(parts[0]).reshape(shape, order="F")
        rows = self.numbers(parts[0])
        columns = expand(self.numbers(parts[1]), shape[1], len(rows))
        # MATLAB labels the bytes of a logical sparse matrix as doubles.
        values = np.ones(len(columns)) if flags & _LOGICAL_FLAG else self.numbers(parts[2])
        return Entries((shape[0], shape[1]), rows[: len(columns)], columns, values[: len(columns)])


def _inflate_head(packed: memoryview) -> memoryview:
    return memoryview(zlib.decompressobj().decompress(packed[: 64 * _HEAD], _HEAD))


def _version_7_3(content: bytes, name: str | None, vector: bool) -> np.ndarray | Entries:
    try:
        h5py = importlib.import_module("h5py")
    except ImportError:
        raise InputError(
            "it is a MATLAB 7.3 file, which needs the package h5py: install that, or save the "
            "file in MATLAB with save(..., '-v7')"
        ) from None

    def dataset(group: Any, key: str) -> np.ndarray:
        node = group[key] if isinstance(group.get(key, getlink=True), h5py.HardLink) else None
        if node is None or node.is_virtual or node.external:
            raise InputError("its numbers are kept in another file, which is not followed")
        if node.dtype.kind not in "biuf":
            raise InputError(_COMPLEX if node.dtype.names else "it does not hold numbers")
        check_shape(node.shape[::-1] if node.ndim > 1 else [], node.size)
        check_bytes(math.prod(node.chunks or ()) * node.dtype.itemsize)
        # MATLAB stores columns first.
        return node[()].T

    def sparse(group: Any, shape: tuple[int, int]) -> Entries:
        check_shape(shape, 0)
        # A matrix of zeros has neither of these.
        rows, values = (
            dataset(group, key) if key in group else np.zeros(0, int) for key in ("ir", "data")
        )
        columns = expand(dataset(group, "jc"), shape[1], len(rows))
        return Entries(shape, rows[: len(columns)], columns, values[: len(columns)])

    def walk(group: Any, path: list[str]) -> Iterator[tuple[str, Variable]]:
        for key in group:
            if not isinstance(group.get(key, getlink=True), h5py.HardLink):
                continue
            node, label = group[key], ".".join([*path, key])
            kind = bytes(node.attrs.get("MATLAB_class", b""))
            if kind == b"struct" and len(path) + 1 < _MAX_DEPTH:
                yield from walk(node, [*path, key])
            elif "MATLAB_sparse" in node.attrs:
                shape = (int(node.attrs["MATLAB_sparse"]), len(node["jc"]) - 1)
                yield label, Variable(shape, partial(sparse, node, shape))
            elif "MATLAB_empty" not in node.attrs and kind.startswith(
                (b"double", b"single", b"int", b"uint", b"logical")
            ):
                yield label, Variable(node.shape[::-1], partial(dataset, group, key))

    with h5py.File(io.BytesIO(content), "r") as file:
        return choose(dict(walk(file, [])), name, vector).load()
