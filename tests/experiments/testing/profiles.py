import os

import pytest

PROFILE = os.environ.get("HESSDAMP_PROFILE", "quick")
long_only = pytest.mark.skipif(PROFILE != "long", reason="set HESSDAMP_PROFILE=long")
