import gzip
import io
import pickle
import struct
import sys
import tracemalloc
import zipfile
import zlib
from fractions import Fraction

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from hessdamp.algorithms import InputError
from hessdamp.algorithms.files import limits, read_matrix, read_system, read_vector, write_array
from hessdamp.algorithms.precision import HighPrecision

A = np.array([[1.5, 0, -2], [0, 0, 0], [0.1, 4, 0], [0, 0, 7]])
Y = np.array([1, 0, -3.5, 0.1])
GENERAL = "%%MatrixMarket matrix coordinate real general\n"

SAVERS = {
    "a.npy": np.save,
    "fortran.npy": lambda path, a: np.save(path, np.asfortranarray(a).astype(">f8")),
    "a.npz": np.savez,
    "packed.npz": np.savez_compressed,
    "a.mtx": lambda path, a: scipy.io.mmwrite(path, np.atleast_2d(a)),
    "a.mat": lambda path, a: scipy.io.savemat(path, {"M": a, "note": "text"}),
    "packed.mat": lambda path, a: scipy.io.savemat(path, {"M": a}, do_compression=True),
    "struct.mat": lambda path, a: scipy.io.savemat(path, {"P": {"name": "x", "e": [], "A": a}}),
    "v4.mat": lambda path, a: scipy.io.savemat(path, {"M": a}, format="4"),
    "ascii.mat": np.savetxt,
}
SPARSE_SAVERS = {
    **{name: SAVERS[name] for name in ("a.mat", "packed.mat", "struct.mat", "v4.mat")},
    "a.mtx": scipy.io.mmwrite,
    **{
        f"{kind}.npz": lambda path, a, kind=kind: sp.save_npz(path, a.asformat(kind))
        for kind in ("csr", "csc", "coo", "dia")
    },
}


@pytest.mark.parametrize("name", SAVERS)
def test_dense_formats(tmp_path, name):
    for read, array in ((read_matrix, A), (read_vector, Y)):
        SAVERS[name](tmp_path / name, array)
        found = read(tmp_path / name)
        assert found.dtype == np.float64
        assert found.tolist() == array.tolist()


@pytest.mark.parametrize("name", SPARSE_SAVERS)
def test_sparse_formats(tmp_path, name):
    SPARSE_SAVERS[name](tmp_path / name, sp.csc_array(A))
    found = read_matrix(tmp_path / name)
    assert sp.issparse(found)
    assert found.toarray().tolist() == A.tolist()
    SPARSE_SAVERS[name](tmp_path / name, sp.csc_array(Y[:, None]))
    assert read_vector(tmp_path / name).tolist() == Y.tolist()


@pytest.mark.parametrize("kind", [np.array, sp.coo_array])
@pytest.mark.parametrize("sign", [1, -1])
def test_matrix_market_symmetries(tmp_path, kind, sign):
    square = A[1:] + sign * A[1:].T
    scipy.io.mmwrite(tmp_path / "a.mtx", kind(square))
    assert "symmetric" in (tmp_path / "a.mtx").read_text()
    assert sp.coo_array(read_matrix(tmp_path / "a.mtx")).toarray().tolist() == square.tolist()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GENERAL + "2 2 1\n1 1 1,5\n", "line 3.*commas"),
        (GENERAL + "2 2 1\n1 1 nan\n", "line 3.*not a finite"),
        (GENERAL + "2 2 1\n0 1 1\n", "line 3.*from 1 to 2"),
        (GENERAL + "2 2 1\n1 1.5 1\n", "line 3.*whole number"),
        (GENERAL + "2 2 2\n1 1 1\n", "declares 2 entries, but 1 follow"),
        (GENERAL + "2 2 1\n1 1 1\n2 2 1\n", "declares 1 entries, but 2 follow"),
        (GENERAL.replace("general", "symmetric") + "2 2 2\n1 2 1\n2 1 1\n", "line 3.*mirror"),
        (GENERAL.replace("real", "complex") + "1 1 1\n1 1 1 1\n", "complex"),
        ("2 2 1\n1 1 1\n", "banner"),
    ],
)
@pytest.mark.parametrize("digits", [None, 30])
def test_broken_matrix_market(tmp_path, text, message, digits):
    (tmp_path / "a.mtx").write_text(text)
    with pytest.raises(InputError, match=message):
        read_matrix(tmp_path / "a.mtx", digits=digits)


def test_large_integers_are_kept(tmp_path):
    np.save(tmp_path / "a.npy", np.array([2**60 + 1, 4000000000]))
    assert read_vector(tmp_path / "a.npy").dtype == np.float64
    assert read_vector(tmp_path / "a.npy", digits=30).tolist() == [2**60 + 1, 4000000000]


@pytest.mark.parametrize("name", ["a.npz", "a.mat"])
def test_choosing_a_variable(tmp_path, name):
    path = tmp_path / name
    save = scipy.io.savemat if name == "a.mat" else lambda path, arrays: np.savez(path, **arrays)
    save(path, {"X": A, "b": Y, "weight": 0.1})
    assert [array.tolist() for array in read_system(path, path)] == [A.tolist(), Y.tolist()]
    save(path, {"X": A, "b": Y, "c": -Y})
    with pytest.raises(InputError, match=r"'b' \(.*'c' \(.*variable=NAME"):
        read_vector(path)
    assert read_vector(path, variable="c").tolist() == (-Y).tolist()
    with pytest.raises(InputError, match="no numeric array 'd', only 'X'"):
        read_vector(path, variable="d")


def save_7_3(path, fill):
    h5py = pytest.importorskip("h5py")
    with h5py.File(path, "w", userblock_size=512) as file:
        fill(file)
        for node in file.values():
            node.attrs["MATLAB_class"] = np.bytes_("double")
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def test_matlab_7_3(tmp_path, monkeypatch):
    def fill(file):
        file["A"], file["y"] = A.T, Y[None]
        group, csc = file.create_group("S"), sp.csc_array(A)
        group.attrs["MATLAB_sparse"] = np.uint64(len(A))
        group["data"] = csc.data
        group["ir"], group["jc"] = csc.indices.astype("u8"), csc.indptr.astype("u8")
        file.create_dataset("huge", shape=(10**6, 10**6), dtype="f8", chunks=(10, 10))
        file.create_dataset("outside", (1, 1), "f8", external=[(str(tmp_path / "other"), 0, 8)])

    path = tmp_path / "a.mat"
    save_7_3(path, fill)
    assert [array.tolist() for array in read_system(path, path)] == [A.tolist(), Y.tolist()]
    assert read_matrix(path, variable="S").toarray().tolist() == A.tolist()
    for name, message in (("huge", "the limit is"), ("outside", "another file")):
        with pytest.raises(InputError, match=message):
            read_matrix(path, variable=name)
    monkeypatch.setitem(sys.modules, "h5py", None)
    with pytest.raises(InputError, match=r"7\.3.*h5py.*-v7"):
        read_matrix(path)


@pytest.mark.parametrize(
    ("array", "message"),
    [
        (np.array([[1, 2], [np.nan, 3]]), r"row 2, column 1 \(counted from 1\) is nan"),
        (A * 1j, "complex"),
        (np.zeros((0, 3)), "empty"),
        (np.zeros((2, 2, 2)), "where a matrix is needed"),
    ],
)
@pytest.mark.parametrize("name", ["a.npy", "a.npz", "packed.mat"])
def test_arrays_that_are_not_real_matrices(tmp_path, name, array, message):
    SAVERS[name](tmp_path / name, array)
    with pytest.raises(InputError, match=message):
        read_matrix(tmp_path / name)


class Touch:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return self.path.touch, ()


def test_no_pickle_is_loaded(tmp_path):
    payload = np.array([[Touch(tmp_path / "ran")]])
    np.save(tmp_path / "a.npy", payload)
    np.savez(tmp_path / "a.npz", A=payload, other=A)
    (tmp_path / "b.npy").write_bytes(pickle.dumps(payload))
    for name in ("a.npy", "a.npz", "b.npy"):
        with pytest.raises(InputError, match="pickle"):
            read_matrix(tmp_path / name)
    assert not (tmp_path / "ran").exists()


def npy_declaring(shape):
    file = io.BytesIO()
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(file, header)
    return file.getvalue()


def zipped(member, name="A.npy"):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, member)
    return file.getvalue()


def mat_declaring(shape, size):
    """A compressed variable whose numbers are said to take ``size`` bytes, and are absent."""
    head = struct.pack("<4I2I2iI4s2I", 6, 8, 6, 0, 5, 8, *shape, 0x10001, b"A", 9, size)
    packed = zlib.compress(struct.pack("<2I", 14, len(head) + size) + head)
    return b"MATLAB 5.0".ljust(124) + b"\0\1IM" + struct.pack("<2I", 15, len(packed)) + packed


DECLARING = {
    "a.npy": (npy_declaring((10**6, 10**6)), "limit"),
    "short.npy": (npy_declaring((9000, 9000)), "cut short"),
    "a.npz": (zipped(npy_declaring((10**6, 10**6))), "limit"),
    "short.npz": (zipped(npy_declaring((9000, 9000))), "cut short"),
    "a.mat": (mat_declaring((10**6, 10**6), 8), "limit"),
    "bytes.mat": (mat_declaring((2, 2), 2**31), "limit"),
    "short.mat": (mat_declaring((9000, 9000), 8 * 9000**2), "damaged"),
    "v4.mat": (struct.pack("<5i", 0, 10**5, 10**5, 0, 2) + b"A\0" + bytes(200), "limit"),
    "dense.mtx": (b"%%MatrixMarket matrix array real general\n99999 99999\n1\n", "limit"),
    "entries.mtx": (GENERAL.encode() + b"5 5 99999999999\n", "limit"),
    "side.mtx": (GENERAL.encode() + b"99999999999 5 1\n1 1 1\n", "limit"),
    "sheet.xlsx": (zipped("", "[Content_Types].xml"), "save the sheet as CSV"),
}


@pytest.mark.parametrize("name", DECLARING)
def test_declared_sizes_are_refused_before_allocation(tmp_path, name):
    content, message = DECLARING[name]
    (tmp_path / name).write_bytes(content)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            read_matrix(tmp_path / name)
        # The smallest declared size is 648 MB; the read buffer is 4 MB.
        assert tracemalloc.get_traced_memory()[1] < 2e7
    finally:
        tracemalloc.stop()


def test_what_unpacks_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 10**5)
    zeros = np.zeros((300, 300))
    (tmp_path / "a.csv.gz").write_bytes(gzip.compress(b"0\n" * 10**5))
    for name in ("packed.npz", "packed.mat"):
        SAVERS[name](tmp_path / name, zeros)
    for path in tmp_path.iterdir():
        assert path.stat().st_size < 10**4
        with pytest.raises(InputError, match="the limit is 100,000"):
            read_matrix(path)


@pytest.mark.parametrize("name", ["a.mat", "packed.mat", "struct.mat", "v4.mat", "csr.npz"])
def test_damaged_files_never_crash(tmp_path, name):
    path = tmp_path / name
    SPARSE_SAVERS[name](path, sp.csc_array(A))
    whole, random, refused = path.read_bytes(), np.random.default_rng(0), 0
    for _ in range(60):
        content = bytearray(whole[: random.integers(len(whole) // 2, 2 * len(whole))])
        content[random.integers(len(content))] = random.integers(256)
        path.write_bytes(content)
        try:
            read_matrix(path).check_format(full_check=True)
        except InputError:
            refused += 1
    assert refused


def test_paths_that_are_not_files(tmp_path):
    with pytest.raises(InputError, match="No such file"):
        read_matrix(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="folder"):
        read_matrix(tmp_path)


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".txt", ".mtx", ".npy", ".npz", ".MAT"])
def test_what_is_written_reads_back(tmp_path, suffix):
    path = tmp_path / f"x{suffix}"
    for read, array in ((read_matrix, A / 3), (read_vector, Y / 3e200)):
        write_array(path, array)
        assert read(path).tolist() == array.tolist()


def test_high_precision_is_written_in_full_or_not_at_all(tmp_path):
    precision = HighPrecision(50)
    x = precision.array([Fraction(1, 3), 0, "-2e-70"], "x")
    write_array(tmp_path / "x.csv", x)
    assert (precision.array(read_vector(tmp_path / "x.csv", digits=50), "x") == x).all()
    with pytest.raises(InputError, match="only float64"):
        write_array(tmp_path / "x.npy", x)
    assert not (tmp_path / "x.npy").exists()
