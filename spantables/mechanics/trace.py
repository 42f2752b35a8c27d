"""Lets the array formulas show their own working, so that no formula is written twice.

Formulas label their results with `named`, which normally hands the value straight back. Inside
`recording()`, for one slab, it returns a `Traced` number that remembers the arithmetic done to it.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from spantables.mechanics.arrays import Array

_RECORDING = ContextVar("recording", default=False)
_SHOWN = {"add", "subtract", "multiply", "divide", "power", "negative", "sqrt", "cbrt", "minimum", "maximum"}
_SHOWN |= {"log", "exp", "absolute", "sin", "cos", "tan", "arctan", "radians"}
_SAME_AS = {"fmin": "minimum", "fmax": "maximum", "deg2rad": "radians"}
# An operand that changes nothing is left out, so options that are off do not clutter a formula.
_NEUTRAL = {"add": 0.0, "subtract": 0.0, "multiply": 1.0, "divide": 1.0, "minimum": np.inf}
_NEUTRAL |= {"maximum": -np.inf}


class Traced(NDArrayOperatorsMixin):
    """A number with the operation and operands that gave it."""

    def __init__(
        self, value: float, operation: str = "", operands: tuple = (), symbol: str = "", unit: str = ""
    ) -> None:
        self.value = np.float64(value)
        self.operation, self.operands, self.symbol, self.unit = operation, operands, symbol, unit

    def __float__(self) -> float:
        return float(self.value)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Any, **options: Any) -> Any:
        value = getattr(ufunc, method)(*map(plain, operands))
        name = _SAME_AS.get(ufunc.__name__, ufunc.__name__)
        if np.ndim(value) or method != "__call__":
            return value
        if name in ("square", "hypot"):
            return operands[0] ** 2 if name == "square" else np.sqrt(operands[0] ** 2 + operands[1] ** 2)
        if name not in _SHOWN:
            return value
        if ufunc in (np.fmin, np.fmax) and any(np.isnan(plain(operand)) for operand in operands):
            return operands[int(np.isnan(plain(operands[0])))]
        if name in _NEUTRAL:
            first, second = operands
            if _is_neutral(second, name):
                return first
            if name not in ("subtract", "divide") and _is_neutral(first, name):
                return second
        return Traced(value, name, operands)

    def __array_function__(self, function: Callable, types: Any, arguments: tuple, options: dict) -> Any:
        if function is np.where and np.ndim(arguments[0]) == 0:
            return arguments[1] if arguments[0] else arguments[2]
        if function is np.clip:
            return np.minimum(np.maximum(arguments[0], arguments[1]), arguments[2])
        return function(*map(plain, arguments), **options)


def _is_neutral(operand: Any, operation: str) -> bool:
    keeps_its_symbol = isinstance(operand, Traced) and operation in ("multiply", "divide")
    return plain(operand) == _NEUTRAL[operation] and not keeps_its_symbol


def plain(value: Array) -> Array:
    """The value without its history."""
    return value.value if isinstance(value, Traced) else value


def named(value: Array, symbol: str, unit: str = "", *, after: Array = None) -> Array:
    """Give a result the symbol under which a calculation sheet shows it.

    `after` is a value that it depends on without showing it: one that picks its formula, or its table row.
    """
    if not _RECORDING.get() or np.ndim(plain(value)):
        return value
    if isinstance(value, Traced):
        return Traced(value.value, "same", (value, after), symbol, unit)
    return Traced(value, "looked up", (after,), symbol, unit)


@contextmanager
def recording() -> Iterator[None]:
    """Within this block, named scalars keep their history."""
    token = _RECORDING.set(True)
    try:
        yield
    finally:
        _RECORDING.reset(token)


def cube(value: Array) -> Array:
    """Two products are many times quicker than numpy's power, which reads better on a sheet."""
    return value**3 if isinstance(value, Traced) else value * value * value
