import numpy as np
import pytest
from hessdamp.experiments.sweeps import running


@pytest.fixture
def no_files(monkeypatch):
    """Keep the journal, but spare the time of drawing a map."""
    monkeypatch.setattr(running, "_write", lambda sweep, folder: None)


@pytest.fixture
def lasso():
    rng = np.random.default_rng(3)
    return rng.standard_normal((8, 12)), rng.standard_normal(8)
