import shutil

import pytest
from hessdamp.experiments import make_figures


@pytest.fixture(scope="session")
def made(tmp_path_factory):
    return make_figures(tmp_path_factory.mktemp("made"), "velocity", steps=2000, alpha=4.25)[0]


@pytest.fixture
def folder(made, tmp_path):
    """A folder of this test's own, which holds one figure."""
    return shutil.copytree(made.files["csv"].parent, tmp_path / "figures")
