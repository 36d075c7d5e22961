"""Speed and memory, measured against peers in one run: ``python -m benchmarks.run``."""
