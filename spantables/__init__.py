"""Load-span tables for steel-concrete slabs. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from spantables.errors import InputError, OutputError, SpantablesError, SpantablesWarning
from spantables.version import __version__

if TYPE_CHECKING:
    from spantables.api.catalogue import catalogue, write_catalogue
    from spantables.api.changes import changes
    from spantables.api.check import check
    from spantables.api.compare import compare
    from spantables.api.design import optimise, sensitivity, unshored
    from spantables.api.examples import init
    from spantables.api.floor import floor
    from spantables.api.lab import calibrate, simulate
    from spantables.api.products import list_products
    from spantables.api.reliability import reliability
    from spantables.api.shape import shape
    from spantables.study.loading import load_study
    from spantables.sweep.dataset import evaluate, open_results
    from spantables.sweep.tidy import to_dataframe

__all__ = [
    "InputError",
    "OutputError",
    "SpantablesError",
    "SpantablesWarning",
    "__version__",
    "calibrate",
    "catalogue",
    "changes",
    "check",
    "compare",
    "evaluate",
    "floor",
    "init",
    "list_products",
    "load_study",
    "open_results",
    "optimise",
    "reliability",
    "sensitivity",
    "shape",
    "simulate",
    "to_dataframe",
    "unshored",
    "write_catalogue",
]

# Each function is imported on first use, so that `--help` does not wait for numpy.
_HOMES = {
    "api.catalogue": ("catalogue", "write_catalogue"),
    "api.examples": ("init",),
    "api.changes": ("changes",),
    "api.check": ("check",),
    "api.compare": ("compare",),
    "api.design": ("optimise", "sensitivity", "unshored"),
    "api.floor": ("floor",),
    "api.lab": ("calibrate", "simulate"),
    "api.products": ("list_products",),
    "api.reliability": ("reliability",),
    "api.shape": ("shape",),
    "study.loading": ("load_study",),
    "sweep.dataset": ("evaluate", "open_results"),
    "sweep.tidy": ("to_dataframe",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"spantables.{module}"), name)
    raise AttributeError(f"module 'spantables' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
