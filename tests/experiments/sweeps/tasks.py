"""A cheap task whose points can be made to raise, hang or kill their process."""

import os
import signal
import time
from dataclasses import dataclass


@dataclass
class Squares:
    factor: int = 1
    raises: int | None = None
    dies: int | None = None
    hangs: int | None = None
    caption: str = "squares"
    columns = ("gradients", "pid")
    mapped = ("gradients",)

    def identity(self):
        return {"kind": "test", "factor": self.factor}

    def __call__(self, point):
        x = point["x"]
        os.write(1, b"a stray line\n")
        if x == self.raises:
            raise ZeroDivisionError("=HYPERLINK(1)")
        if x == self.dies:
            os.kill(os.getpid(), signal.SIGKILL)
        if x == self.hangs:
            time.sleep(600)
        return {"status": "converged", "gradients": int(self.factor * x * x), "pid": os.getpid()}
