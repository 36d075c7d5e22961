"""Sweeps over a grid of parameters: of a schedule for its verdicts, of a solver for its cost.

The names are listed in ``__init__.pyi`` and load on first use: a worker needs few of them.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
