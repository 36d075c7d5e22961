"""What a reader needs to repeat the run. Nothing here names the user or the machine."""

import platform
from datetime import UTC, datetime
from importlib.metadata import PackageNotFoundError, version

import numpy as np

from ..sweeps.processes import cores

LIBRARIES = (
    "hessdamp",
    "numpy",
    "scipy",
    "sympy",
    "mpmath",
    "gmpy2",
    "python-flint",
    "matplotlib",
    "hypothesis",
)


def environment() -> dict[str, str]:
    blas = np.show_config("dicts").get("Build Dependencies", {}).get("blas", {})
    return {
        "Date": f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
        "System": f"{platform.system()} on {platform.machine()}",
        "Cores": str(cores()),
        "Python": f"{platform.python_implementation()} {platform.python_version()}",
        **{name: _version(name) for name in LIBRARIES},
        "BLAS": f"{blas.get('name', 'unknown')} {blas.get('version', '')}".strip(),
    }


def _version(name: str) -> str:
    try:
        return version(name)
    except PackageNotFoundError:
        return "not installed"
