"""The command line. This module imports nothing slow, so that Ctrl-C is handled from the start."""

import gc
import os
from typing import Any


def main() -> None:
    # The matrices here are small: a pool of BLAS threads only costs time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(500_000)  # the imports make many objects and no garbage
    try:
        from spantables.cli.console import run

        run(lambda: __getattr__("app")())
    except KeyboardInterrupt:
        raise SystemExit(130) from None
    finally:
        gc.freeze()  # at the exit, the collector would go through all that was imported


def __getattr__(name: str) -> Any:
    if name != "app":
        raise AttributeError(f"module 'spantables.cli' has no attribute {name!r}")
    from spantables.cli.commands import app

    return app
