"""The loads on a cured slab, and their combinations. Nothing else reads the inputs that give loads."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.trace import Traced, named, plain
from spantables.slabs.given import Given
from spantables.values.base_units import from_base, to_base


class Shape(StrEnum):
    AREA = "area"  # N/mm²
    POINT = "point"  # N
    LINE_ACROSS = "line-across"  # N/mm, across the ribs
    LINE_ALONG = "line-along"  # N/mm, along the whole slab


SPREAD_ACROSS = (Shape.POINT, Shape.LINE_ALONG)  # a line across the ribs loads every rib alike


class Duration(StrEnum):
    PERMANENT = "permanent"
    VARIABLE = "variable"


class Place(StrEnum):
    EVERYWHERE = "everywhere"
    WORST = "worst"  # for each effect: on the spans that do harm, or at the one point that does most


@dataclass(frozen=True)
class Load:
    name: str
    shape: Shape
    size: Array  # characteristic
    duration: Duration = Duration.PERMANENT
    place: Place = Place.WORST
    width: Array = 0.0  # across the ribs, mm
    length: Array = 0.0  # along them, of a point load
    acts_alone: Array = False  # in a case of its own, and not with the superimposed load

    @property
    def is_there(self) -> Array:
        return plain(self.size) > 0

    def as_data(self) -> dict[str, Any]:
        """Of one slab. Its size is in kN, kN/m or kN/m²."""
        unit = {Shape.AREA: "kN/m²", Shape.POINT: "kN"}.get(self.shape)
        size = round(from_base(float(self.size), unit), 12) if unit else float(self.size)
        return {"name": self.name, "shape": self.shape.value, "size": size}


class Combination(NamedTuple):
    """What multiplies the permanent loads, and the variable ones."""

    symbol: str  # of its uniform load
    permanent: Array = 1.0
    variable: Array = 1.0
    redistributed: bool = False  # the moments over the supports may be cut; in service they are elastic

    def factor(self, load: Load) -> Array:
        return self.permanent if load.duration is Duration.PERMANENT else self.variable


@dataclass(frozen=True)
class Loads:
    """Every load but the superimposed one, which is what a table asks for."""

    items: tuple[Load, ...]
    symbol: str = "g"  # of the sum of those that lie everywhere

    @cached_property
    def everywhere(self) -> Array:
        """The weight that lies on the whole floor, N/mm²."""
        sizes = [load.size for load in self.items if load.place is Place.EVERYWHERE]
        return named(reduce(np.add, sizes), self.symbol, "N/mm²") if len(sizes) > 1 else sum(sizes)

    @property
    def weightless(self) -> Array:
        """The superimposed load that would cancel that weight, kN/m². It closes a search's bracket."""
        return -from_base(plain(self.everywhere), "kN/m²")

    @cached_property
    def concentrated(self) -> tuple[Load, ...]:
        """Those that act with the superimposed load, and do not lie everywhere."""
        acting = (
            replace(load, size=np.where(load.acts_alone, 0.0, load.size)) if np.any(load.acts_alone) else load
            for load in self.items
            if load.place is not Place.EVERYWHERE
        )
        return tuple(load for load in acting if np.any(load.is_there))

    def where(self, *shapes: Shape, acting: bool = True) -> Array:
        """Where there is a load of those shapes, or any concentrated one. Not `acting`, in any load case."""
        loads = self.concentrated if acting else self.items
        found = (load.is_there for load in loads if load.shape in (shapes or (load.shape,)))
        return reduce(np.logical_or, found, np.False_)

    def of_shape(self, shape: Shape) -> Iterator[Load]:
        """In any load case."""
        return (load for load in self.items if load.shape is shape)

    @cached_property
    def some_act_alone(self) -> Array:
        return reduce(np.logical_or, (load.acts_alone & load.is_there for load in self.items), np.False_)

    def all_together(self) -> "Loads":
        """With those that act alone."""
        return replace(self, items=tuple(replace(load, acts_alone=False) for load in self.items))

    def only(self, *names: str) -> "Loads":
        return replace(self, items=tuple(load for load in self.items if load.name in names))

    def without_concentrated(self) -> "Loads":
        return replace(self, items=tuple(load for load in self.items if load.place is Place.EVERYWHERE))

    def after_casting(self, propped: Array) -> "Loads":
        """Without props the slab's weight is on the form for good. With them it comes to the cured slab."""
        items = (
            replace(load, size=np.where(propped, load.size, 0.0)) if load.name in _CAST else load
            for load in self.items
        )
        return Loads(tuple(items), "g_later")

    def under(self, combination: Combination, q: Array = 0.0) -> "Loading":
        """q is the superimposed load as a table gives it, in kN/m²."""
        size = to_base(plain(q), "kN/m²")
        return Loading(self, combination, named(size, "q", "N/mm²") if isinstance(q, Traced) else size)


class Loading(NamedTuple):
    """Loads that act together. The superimposed load q is variable and lies on the worst spans."""

    loads: Loads
    combination: Combination
    q: Array

    @property
    def movable(self) -> Array:
        """The factored superimposed load, N/mm²."""
        return self.combination.variable * self.q

    @property
    def uniform(self) -> Array:
        """All factored loads that cover an area, N/mm²."""
        return self.combination.permanent * self.loads.everywhere + self.movable


_CAST = ("self_weight", "ponding")


def loads_of(given: Given, *, self_weight: Array, ponding: Array) -> Loads:
    """A load that no cell has is left out."""
    weights = {"self_weight": self_weight, "finishes": given["finishes_kn_m2"], "ponding": ponding}
    loads = [Load(name, Shape.AREA, size, place=Place.EVERYWHERE) for name, size in weights.items()]
    if given.any("wall_along_kn_m"):
        loads.append(
            Load("wall_along", Shape.LINE_ALONG, given["wall_along_kn_m"], width=given["wall_width_mm"])
        )
    if given.any("wall_across_kn_m"):
        loads.append(Load("wall_across", Shape.LINE_ACROSS, given["wall_across_kn_m"]))
    if given.any("point_load_kn"):
        force, side = given["point_load_kn"], given["point_load_size_mm"]
        alone = given["point_load_alone"] == "yes"
        loads.append(
            Load(
                "point_load", Shape.POINT, force, Duration.VARIABLE, width=side, length=side, acts_alone=alone
            )
        )
    return Loads(tuple(loads))
