import csv
import gzip
import io
import warnings
from fractions import Fraction

import numpy as np
import pytest
from hessdamp.algorithms import InputError
from hessdamp.algorithms.files import DataWarning, read_matrix, read_system, read_vector
from hypothesis import given
from hypothesis import strategies as st

CLEAN = "1.5,-2.25,1234.5\n0.125,3,4\n-1,0.001,12000\n"
A = [[1.5, -2.25, 1234.5], [0.125, 3, 4], [-1, 0.001, 12000]]
ROWS = CLEAN.split()
COMMAS = CLEAN.replace(",", ";").replace(".", ",")
Y = [1.5, -2.25, 3]


def labelled(head, labels, separator=","):
    rows = (f"{label},{row}\n" for label, row in zip(labels, ROWS, strict=True))
    return (head + "\n" + "".join(rows)).replace(",", separator)


@pytest.fixture
def file(tmp_path):
    def write(content, name="data.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


SAME_MATRIX = {
    "clean": CLEAN,
    "header": "a,b,c\n" + CLEAN,
    "title": "Design matrix\n" + CLEAN,
    "title with a comma and numbers": "Run 3, 12 May\n" + CLEAN,
    "title, padding and header": "Results,,\n,,\na,b,c\n" + CLEAN,
    "export details": "Exported,2024-01-02\nRows,3\n\na,b,c\n" + CLEAN,
    "details as wide as the table": "Size,3,3\na,b,c\n" + CLEAN,
    "units": "a,b,c\nm,kg,1/s\n" + CLEAN,
    "names that begin with digits": "450nm,500nm,550nm\n" + CLEAN,
    "numpy comment": "# a b c\n" + CLEAN.replace(",", " "),
    "octave": "# name: A\n# type: matrix\n# rows: 3\n " + CLEAN.replace(",", " "),
    "bom": "\ufeff" + CLEAN,
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "code page": ("Größe,µ,c\n" + CLEAN).encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "empty rows": "\n" + CLEAN.replace("\n", "\n \n,,\n"),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "away from the corner": ",,,\n,a,b,c\n" + "".join(f",{row}\n" for row in ROWS),
    "aligned": "  " + CLEAN.replace(",", "   "),
    "spaces and tabs": CLEAN.replace(",-", "\t-").replace(",", " "),
    "comma and space": CLEAN.replace(",", ", "),
    "comma and tab": CLEAN.replace(",", ",\t"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": "a;b;c\n" + COMMAS,
    "decimal commas and tabs": COMMAS.replace(";", "\t"),
    "decimal commas and spaces": COMMAS.replace(";", " "),
    "quoted decimal commas": "".join('"' + r.replace(";", '","') + '"\n' for r in COMMAS.split()),
    "thousands points": COMMAS.replace("1234", "1.234").replace("12000", "12.000"),
    "thousands spaces": COMMAS.replace("1234", "1\u00a0234"),
    "thousands commas": CLEAN.replace("1234.5", '"1,234.5"').replace("12000", '"12,000"'),
    "excel hint": "sep=;\n" + COMMAS,
    "typographic minus": CLEAN.replace("-", "−"),
    "fortran": CLEAN.replace("0.001", "1.0D-03"),
    "fraction": CLEAN.replace("0.125", "1/8"),
    "gzip": gzip.compress(CLEAN.encode()),
    "pandas": labelled(",0,1,2", "012"),
    "pandas, named and shuffled": labelled(",a,b,c", "725"),
    "pandas, tabs": labelled(",a,b,c", "012", "\t"),
    "pandas, saved twice": labelled("Unnamed: 0,a,b,c", "012"),
    "pandas, dates": labelled(",a,b,c", ["2024-01-01", "2024-01-02", "2024-01-02"]),
    "R write.csv": labelled('"","V1","V2","V3"', ['"1"', '"2"', '"3"']),
    "R write.table": labelled('"V1","V2","V3"', ['"1"', '"2"', '"3"'], " "),
    "numbered": labelled("#,a,b,c", "123"),
}


@pytest.mark.parametrize("content", SAME_MATRIX.values(), ids=SAME_MATRIX)
def test_saved_forms_give_the_clean_matrix(file, content):
    matrix = read_matrix(file(content))
    assert matrix.dtype == np.float64
    assert matrix.tolist() == A
    assert read_matrix(file(content), digits=50).tolist() == [
        [Fraction(str(value)) for value in row] for row in A
    ]


@pytest.mark.parametrize(
    "content",
    [
        "1.5\n-2.25\n3",
        "1.5,-2.25,3",
        "1.5 -2.25 3",
        "sep=,\n1.5\n-2.25\n3",
        "1,5;-2,25;3",
        "y\n1.5\n-2.25\n3",
        "Measured values\n\ny\n1.5\n-2.25\n3",
        "Response, in volts\n1.5\n-2.25\n3",
        "a,b,c\n1.5,-2.25,3",
        "1,5\n-2,25\n3",
        "y\n1,5\n-2,25\n3,0",
        '"1,5"\n"-2,25"\n3',
        "1.5,\n-2.25,\n3,",
        "1,5;\n-2,25;\n3;",
        ",0\n0,1.5\n1,-2.25\n2,3.0",
        "0,1.5\n1,-2.25\n2,3.0",
        "id,y\n1,1.5\n2,-2.25\n3,3",
        '"","x"\n"1",1.5\n"2",-2.25\n"3",3',
        '"x"\n"1" 1.5\n"2" -2.25\n"3" 3',
    ],
)
def test_saved_forms_give_the_clean_vector(file, content):
    assert read_vector(file(content)).tolist() == Y


@pytest.mark.parametrize(
    "cell",
    ["", "NaN", "inf", "NA", "n/a", "#N/A", "#DIV/0!", "####", "1.2.3", "1O", "abc", "5%", "(3)",
     "1_0", "0x10", "1e999", "3-"],
)  # fmt: skip
@pytest.mark.parametrize("header", ["", "a,b,c\n"])
def test_a_bad_cell_is_refused_wherever_it_is(file, cell, header):
    for i, j in np.ndindex(3, 3):
        cells = [row.split(",") for row in ROWS]
        cells[i][j] = cell
        with pytest.raises(InputError, match=f"line {i + 1 + bool(header)}, column {j + 1}:"):
            read_matrix(file(header + "\n".join(map(",".join, cells))))


@pytest.mark.parametrize("cell", ["nan", "NA", "#N/A", '""', "1.2.3", "1O", "−"])
def test_a_bad_first_entry_is_not_taken_for_a_header(file, cell):
    with pytest.raises(InputError, match="line 1, column 1"):
        read_vector(file(f"{cell}\n2\n3\n"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("a,b,c\n", "no rows of numbers"),
        ("1,2,3\n4,5\n7,8,9\n", "line 2 has 2 cells where other rows have 3"),
        ("1,2\n4,5,6\n7,8,9\n", "line 1 has 2 cells"),
        ("1 2 3\n4 5 6 7\n7 8 9\n", "line 2 has 4 cells"),
        ("1\t\t3\n4\t\t6\n", "line 1, column 2: the cell is empty"),
        ("col a,col b,col c\n1,2,\n4,5,\n", "line 2, column 3: the cell is empty"),
        ("col a,col b,col c\n1,2\n4,5\n", "names 3 columns"),
        (",Unnamed: 0,a\n0,0,5\n1,1,6\n", "second index"),
        ("a,b\n1,5,2,5\n3,5,4,5\n", "names 2 columns"),
        ("a,b,c\n,2,3\n,5,6\n", "line 2, column 1: the cell is empty"),
        (CLEAN + "Total,5,6\n", "line 4, column 1"),
        (CLEAN + "a,b,c\n" + CLEAN, "line 4, column 1"),
        ("1,5;2.5\n3;4\n", "line 1, column 2.*decimal mark"),
        ("sex,age\nm,31\nf,45\nm,27\n", "line 2, column 1: 'm' is not a number"),
        ("a,note\n1,ok\n2,ok\n", "line 2, column 2.*this column holds text"),
        ("# name: A\n# type: sparse matrix\n1 1 2\n", "Octave"),
        (b"\x00\x01\x02\x03\xff", "binary|neither"),
    ],
)
def test_broken_tables_are_refused(file, content, message):
    with pytest.raises(InputError, match="data.csv: .*" + f"({message})"):
        read_matrix(file(content))


@pytest.mark.parametrize(
    ("content", "option", "readings"),
    [
        ("1,234;5\n6;7\n", "decimal", {".": [[1234, 5], [6, 7]], ",": [[1.234, 5], [6, 7]]}),
        ("1.234;5\n6;7\n", "decimal", {".": [[1.234, 5], [6, 7]], ",": [[1234, 5], [6, 7]]}),
        ('"1,234",5\n6,7\n', "decimal", {".": [[1234, 5], [6, 7]], ",": [[1.234, 5], [6, 7]]}),
        ("1,05\n2,5\n", "decimal", {".": [[1, 5], [2, 5]], ",": [[1.05], [2.5]]}),
        ("0,1\n2.0,3.5\n", "header", {True: [[2, 3.5]], False: [[0, 1], [2, 3.5]]}),
        ("id,a\n7,5\n9,6\n", "index", {True: [[5], [6]], False: [[7, 5], [9, 6]]}),
        (",a\n0.5,5\n1.5,6\n", "index", {True: [[5], [6]], False: [[0.5, 5], [1.5, 6]]}),
        ("V1 V2\n1 5 6\n2 7 8\n", "index", {True: [[5, 6], [7, 8]], False: [[1, 5, 6], [2, 7, 8]]}),
    ],
)
def test_a_toss_up_names_the_option_that_settles_it(file, content, option, readings):
    with pytest.raises(InputError, match=f"{option}="):
        read_matrix(file(content))
    for answer, matrix in readings.items():
        assert read_matrix(file(content), **{option: answer}).tolist() == matrix


@pytest.mark.parametrize(
    ("content", "matrix", "doubt"),
    [
        ("0,1,2\n3,4,5\n", [[0, 1, 2], [3, 4, 5]], "header"),
        ("2020,2021,2022\n.5,.5,.5\n", [[2020, 2021, 2022], [0.5] * 3], "header"),
        ("0,1.5\n1,2.5\n2,3.5\n", [[0, 1.5], [1, 2.5], [2, 3.5]], "index"),
        ("name,a,b\nann,1,2\nbob,3,4\n", [[1, 2], [3, 4]], "row names"),
        ("about 1.5\n2\n3\n", [[2], [3]], "may be a value"),
    ],
)
def test_the_likelier_reading_comes_with_a_warning(file, content, matrix, doubt):
    with pytest.warns(DataWarning, match=doubt):
        assert read_matrix(file(content)).tolist() == matrix


def test_a_column_with_decimal_commas_follows_its_matrix(file):
    y = file("1,5\n-2,25\n3,125\n", "y.csv")
    with pytest.raises(InputError, match="decimal comma, or two columns"):
        read_vector(y)
    assert read_system(file(COMMAS), y)[1].tolist() == [1.5, -2.25, 3.125]
    with pytest.raises(InputError, match=r"may be 1\.234 or 1234"):
        read_system(file(COMMAS), file("1.234\n5\n6\n", "y.csv"))


def test_mismatched_shapes_name_both_files(file):
    with pytest.raises(InputError, match=r"data.csv has 2 rows.*y.csv has 3 entries.*transposed"):
        read_system(file("1,2,3\n4,5,6"), file("1\n2\n3", "y.csv"))
    with pytest.raises(InputError, match="3 × 3 array where one row or one column"):
        read_vector(file(CLEAN))


def test_text_is_exact_beyond_float64(file):
    digits = "0." + "123456789" * 6
    path = file(f"0.1\n{digits}\n1e-400\n1e400\n")
    assert read_vector(path, digits=60).tolist() == [
        Fraction(1, 10), Fraction(digits), Fraction(1, 10**400), 10**400
    ]  # fmt: skip
    with pytest.raises(InputError, match=r"line 1.*exponent"):
        read_vector(file("1e999999999"), digits=60)


@given(
    st.integers(2, 5).flatmap(
        lambda n: st.lists(
            st.lists(st.floats(-1e6, 1e6) | st.integers(-3, 2000), min_size=n, max_size=n),
            min_size=1,
            max_size=5,
        )
    ),
    st.sampled_from([",", ";", "\t", " "]),
    st.sampled_from(".,"),
    st.booleans(),
    st.sampled_from(["", "My data\n", "Table 2\n\n"]),
)
def test_no_table_is_misread_in_silence(tmp_path_factory, rows, separator, mark, header, title):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    writer.writerows([[f"c{j}" for j in range(len(rows[0]))]] * header)
    writer.writerows([str(value).replace(".", mark) for value in row] for row in rows)
    path = tmp_path_factory.getbasetemp() / "random.csv"
    path.write_bytes((title + text.getvalue()).encode())
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)
        try:
            assert read_matrix(path).tolist() == rows
        except InputError as error:
            assert " say " in str(error)
