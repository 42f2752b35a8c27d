"""The array type, constants and small tools that all mechanics share."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Generic, TypeAlias, TypeVar

import numpy as np

# A float or a numpy array that broadcasts with its neighbours. numpy's stubs cannot follow that mix
# through arithmetic, so the alias documents it and checks nothing.
Array: TypeAlias = Any
T = TypeVar("T")


class Constant(float):
    """A number that a calculation sheet shows by its symbol, where a formula joins it to a named value."""

    symbol: str
    unit: str

    def __new__(cls, value: float, symbol: str = "", unit: str = "") -> "Constant":
        constant = super().__new__(cls, value)
        constant.symbol, constant.unit = symbol, unit
        return constant


STRIP = Constant(1000.0, "b", "mm/m")  # deck slabs are worked per metre of width
GRAVITY = Constant(9.81, "g_n", "N/kg")
FREE_FALL = Constant(9810.0, "g_n", "mm/s²")
STEEL_KG_M3 = 7850.0
STEEL_DENSITY = Constant(7850e-9, "ρ_a", "kg/mm³")
POISSON = 0.3


def lookup(values: Callable[[Any], Any] | Mapping[Any, Any], keys: Array) -> Array:
    """The value for each key of an array of names or sizes. Each distinct key is looked up once."""
    distinct, where = np.unique(keys, return_inverse=True)
    find = values.__getitem__ if isinstance(values, Mapping) else values
    return np.array([find(key) for key in distinct.tolist()])[where.reshape(np.shape(keys))]


def known_or(value: Array, fallback: Array) -> Array:
    """NaN stands for what is not known."""
    return np.where(np.isnan(value), fallback, value)


def spread(items: Sequence[T], most: int) -> list[T]:
    """Up to `most` of the items, evenly spaced, the first and the last among them."""
    places = np.linspace(0, len(items) - 1, min(most, len(items)))
    return [items[i] for i in dict.fromkeys(places.round().astype(int).tolist())]


def circle_area(diameter: Array) -> Array:
    return np.pi * diameter**2 / 4


class cached_property(Generic[T]):
    """A property computed on first use. Python 3.11's `cached_property` would make threads take turns."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value = instance.__dict__[self.compute.__name__] = self.compute(instance)
        return value
