"""Timing whole processes. It needs Linux or macOS."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

BARE_IMPORT = (
    "-c",
    "import numpy, scipy.optimize, joblib, xarray, pandas, matplotlib.pyplot, reportlab.platypus",
)
# An installed program has its compiled files, and the libraries have theirs.
_ENVIRONMENT = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
_LAUNCHER = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""


class Run(NamedTuple):
    seconds: float
    processor_seconds: float


def run_python(*arguments: str | Path) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *arguments], stdout=subprocess.DEVNULL, env=_ENVIRONMENT
    ) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{arguments} failed")
    return Run(time.perf_counter() - start, usage.ru_utime + usage.ru_stime)


def peak_mib(*arguments: str | Path) -> float:
    """A child inherits its parent's peak, so a small process stands between."""
    printed = subprocess.check_output([sys.executable, "-c", _LAUNCHER, sys.executable, *arguments])
    return int(printed) / (2**20 if sys.platform == "darwin" else 2**10)


def best_of(repeats: int, *commands: tuple[str | Path, ...]) -> list[Run]:
    """Each command's quickest run. They take turns, so that a busy moment of the machine slows all."""
    rounds = [[run_python(*command) for command in commands] for _ in range(repeats)]
    return [min(runs) for runs in zip(*rounds, strict=True)]
