import hashlib
import json

import pytest
from hessdamp.algorithms import InputError
from hessdamp.experiments import verify_figures


def differences(folder):
    (verification,) = verify_figures(folder)
    assert verification.agrees == (not verification.differences)
    return verification.differences


def edit_entry(folder, change):
    path = folder / "manifest.json"
    manifest = json.loads(path.read_bytes())
    change(manifest["figures"]["velocity"])
    path.write_text(json.dumps(manifest))


def edit_table(folder, change):
    """The checksum is mended, so that only recomputing can tell."""
    path = folder / "velocity.csv"
    rows = [line.split(",") for line in path.read_text().splitlines()]
    change(rows)
    path.write_bytes("".join(",".join(row) + "\n" for row in rows).encode())
    digest = hashlib.sha256(path.read_bytes()).hexdigest()
    edit_entry(folder, lambda entry: entry["sha256"].update({path.name: digest}))


def scale(row, factor):
    row[2] = repr(float(row[2]) * factor)


def test_one_changed_number_is_named(folder):
    assert differences(folder) == ()
    edit_table(folder, lambda rows: scale(rows[30], 1 + 1e-6))
    (found,) = differences(folder)
    assert found.startswith("velocity.csv, line 31, column velocity: stored")


def test_rounding_is_allowed_for(folder):
    edit_table(folder, lambda rows: scale(rows[30], 1 + 1e-8))
    assert differences(folder) == ()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda rows: rows[5].__setitem__(2, "nan"), "stored 'nan'"),
        (lambda rows: rows[5].__setitem__(2, ""), "stored ''"),
        (lambda rows: rows[5].__setitem__(0, "7"), "column k: stored '7', recomputed '6'"),
        (lambda rows: rows[5].pop(), "line 6: 2 cells"),
        (lambda rows: rows.pop(), "rows where"),
        (lambda rows: rows.clear(), "does not have the columns k, x, velocity"),
        (lambda rows: [scale(row, 2) for row in rows[1:14]], "3 more cells differ"),
    ],
)
def test_damage_to_the_table_is_named(folder, change, message):
    edit_table(folder, change)
    assert message in differences(folder)[-1]


def test_changed_and_missing_pictures_are_named(folder):
    (folder / "velocity.png").write_bytes(b"other")
    (folder / "velocity.pdf").unlink()
    missing, changed = differences(folder)
    assert missing == "velocity.pdf is missing"
    assert changed.startswith("velocity.png does not have the checksum")


@pytest.mark.parametrize(("part", "value"), [("findings", ["All is well."]), ("caption", "Mine")])
def test_changed_words_are_named(folder, part, value):
    edit_entry(folder, lambda entry: entry.update({part: value}))
    (found,) = differences(folder)
    assert part in found


def test_the_manifest_cannot_widen_a_tolerance(folder):
    edit_table(folder, lambda rows: scale(rows[30], 1.01))
    edit_entry(folder, lambda entry: entry["tolerances"]["velocity"].update(relative=1))
    assert differences(folder)


def test_what_cannot_be_verified_is_refused(folder):
    with pytest.raises(InputError, match="no figures to verify"):
        verify_figures(folder / "elsewhere")
    with pytest.raises(InputError, match="does not list energy"):
        verify_figures(folder, "energy")
    edit_entry(folder, lambda entry: entry["parameters"].pop("alpha"))
    with pytest.raises(InputError, match="damaged"):
        verify_figures(folder)
