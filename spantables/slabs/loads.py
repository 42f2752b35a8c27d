"""The loads on a cured slab, and their combinations. Nothing else reads the inputs that give loads."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from spantables.inputs.placed import PlacedLoad
from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.trace import Traced, named, plain
from spantables.slabs.given import Given
from spantables.slabs.openings import in_mm
from spantables.values.base_units import from_base, to_base


class Shape(StrEnum):
    AREA = "area"  # N/mm²
    POINT = "point"  # N
    LINE_ACROSS = "line-across"  # N/mm, across the ribs
    LINE_ALONG = "line-along"  # N/mm, along them
    PATCH = "patch"  # N/mm²


_UNITS = {Shape.AREA: "kN/m²", Shape.PATCH: "kN/m²", Shape.POINT: "kN"}  # a line's kN/m is its N/mm
_USUAL_SIDE, _USUAL_WALL = 50.0, 100.0  # mm


class Duration(StrEnum):
    PERMANENT = "permanent"
    VARIABLE = "variable"


class Place(StrEnum):
    EVERYWHERE = "everywhere"
    WORST = "worst"  # for each effect: on the spans that do harm, or at the one point that does most
    GIVEN = "given"


@dataclass(frozen=True)
class Load:
    name: str
    shape: Shape
    size: Array  # characteristic
    duration: Duration = Duration.PERMANENT
    place: Place = Place.WORST
    width: Array = 0.0  # across the ribs, mm. A line across them without it crosses the whole slab
    length: Array = 0.0  # along them. A line along them without it runs over the whole slab
    acts_alone: Array = False  # in a case of its own, and not with the superimposed load
    at: float | None = None  # its centre: from the first support's, mm
    across: float | None = None  # and from the slab's edge
    number: int = 0  # among those that are listed one by one
    key: str = ""  # or else the input that gives it

    @property
    def runs_all_along(self) -> bool:
        return self.shape is Shape.LINE_ALONG and not np.any(plain(self.length))

    @property
    def crosses_all(self) -> bool:
        return self.shape is Shape.LINE_ACROSS and not np.any(plain(self.width))

    @property
    def is_a_wall(self) -> bool:
        return self.shape in (Shape.LINE_ACROSS, Shape.LINE_ALONG) and self.duration is Duration.PERMANENT

    @property
    def spreads(self) -> bool:
        """Across the ribs. What covers the floor or crosses it loads every rib alike."""
        return self.shape is not Shape.AREA and not self.crosses_all

    @property
    def presses(self) -> bool:
        """On a limited area, through which it may punch."""
        return self.spreads and not self.runs_all_along

    @property
    def extent(self) -> float:
        """The length along the ribs over which it is analysed. A point, or a line across them, has none."""
        return float(self.length) if self.shape in (Shape.PATCH, Shape.LINE_ALONG) else 0.0

    @property
    def force(self) -> Array:
        """The whole of a load that presses on a limited area, N."""
        if self.shape is Shape.POINT:
            return self.size
        across = 1.0 if self.shape is Shape.LINE_ALONG else self.width
        return named(self.size * across * (self.length if self.extent else 1.0), f"F_{self.number}", "N")

    @property
    def is_plain(self) -> bool:
        """It may stand anywhere, and its worst effects have closed forms."""
        anywhere = self.at is None and self.across is None
        return anywhere and (self.shape is Shape.POINT or not self.presses)

    @property
    def is_there(self) -> Array:
        return plain(self.size) > 0

    def as_data(self) -> dict[str, Any]:
        """Of one slab. Its size is in kN, kN/m or kN/m²."""
        unit = _UNITS.get(self.shape)
        size = round(from_base(float(self.size), unit), 12) if unit else float(self.size)
        found = {"name": self.name, "shape": self.shape.value, "size": size}
        if not self.number:
            return found
        places = {"at_m": self.at, "across_m": self.across}
        return found | {
            "number": self.number,
            "duration": self.duration.value,
            "length_mm": float(self.length) or None,
            "width_mm": float(self.width) or None,
            **{key: None if at is None else round(from_base(at, "m"), 9) for key, at in places.items()},
        }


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
    # In a continuous run: the loads of the other bays, from the left.
    beside: tuple["Loads", ...] = ()
    shared: frozenset[str] = frozenset()  # the names of those that all bays have. One that moves counts once
    superimposed: Array = 0.0  # of another bay, N/mm²
    propped: Array = False  # likewise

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

    def where(self, *shapes: Shape) -> Array:
        """Where a load of those shapes acts with the superimposed load, or any concentrated one does."""
        found = (load.is_there for load in self.concentrated if load.shape in (shapes or (load.shape,)))
        return reduce(np.logical_or, found, np.False_)

    def having(self, fact: Callable[[Load], bool]) -> Array:
        """Where there is such a load, in any load case."""
        return reduce(np.logical_or, (load.is_there for load in self.items if fact(load)), np.False_)

    @cached_property
    def spread(self) -> Array:
        """Where some load spreads across the ribs."""
        return self.having(lambda load: load.spreads)

    @property
    def has_concentrated(self) -> bool:
        return any(load.place is not Place.EVERYWHERE for load in self.items)

    def such_as(self, fact: Callable[[Load], bool]) -> "Loads":
        """Of this bay. Those of the others stay."""
        return replace(self, items=tuple(filter(fact, self.items)))

    def sharing(self, listed: int, own: Collection[str]) -> "Loads":
        """In a run whose bays all have so many of the listed loads, and those of [grid] but their `own`."""
        shared = (load.name for load in self.items if load.number <= listed and load.key not in own)
        return replace(self, shared=frozenset(shared))

    def wanders(self, load: Load) -> bool:
        return load.name in self.shared and load.at is None and not load.runs_all_along

    def without_superimposed(self) -> "Loads":
        """On the other bays."""
        if not self.beside:
            return self
        return replace(self, beside=tuple(replace(other, superimposed=0.0) for other in self.beside))

    @cached_property
    def some_act_alone(self) -> Array:
        return reduce(np.logical_or, (load.acts_alone & load.is_there for load in self.items), np.False_)

    def all_together(self) -> "Loads":
        """With those that act alone."""
        items = tuple(replace(load, acts_alone=False) for load in self.items)
        return replace(self, items=items, beside=tuple(other.all_together() for other in self.beside))

    def only(self, *names: str) -> "Loads":
        beside = tuple(other.only(*names) for other in self.beside)
        return replace(self.such_as(lambda load: load.name in names), beside=beside, superimposed=0.0)

    def without_concentrated(self) -> "Loads":
        return self.such_as(lambda load: load.place is Place.EVERYWHERE)

    def after_casting(self, propped: Array) -> "Loads":
        """Without props the slab's weight is on the form for good. With them it comes to the cured slab."""
        items = (
            replace(load, size=np.where(propped, load.size, 0.0)) if load.name in _CAST else load
            for load in self.items
        )
        beside = tuple(other.after_casting(other.propped) for other in self.beside)
        return replace(self, items=tuple(items), symbol="g_later", beside=beside)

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


def _listed(item: PlacedLoad, number: int) -> Load:
    shape = Shape(item.kind)
    width, length = item.width_mm or 0.0, item.length_mm or 0.0
    if shape is Shape.POINT:
        width, length = width or length or _USUAL_SIDE, length or width or _USUAL_SIDE
    elif shape is Shape.LINE_ALONG:
        width = width or _USUAL_WALL
    elif shape is Shape.LINE_ACROSS:
        length = length or _USUAL_WALL
    symbol, unit = {Shape.POINT: ("F", "N"), Shape.PATCH: ("p", "N/mm²")}.get(shape, ("W", "N/mm"))
    size = np.float64(to_base(item.value, _UNITS[shape]) if shape in _UNITS else item.value)
    # What covers the whole length or width has no place in that direction.
    at = in_mm(item.at_m) if length else None
    return Load(
        f"load_{number}",
        shape,
        named(size, f"{symbol}_{number}", unit),
        Duration.PERMANENT if item.is_permanent else Duration.VARIABLE,
        Place.WORST if at is None else Place.GIVEN,
        width=named(np.float64(width), f"b_p,{number}", "mm"),
        length=named(np.float64(length), f"a_p,{number}", "mm"),
        at=at,
        across=in_mm(item.across_m) if width else None,
        number=number,
    )


def listed_loads(given: Given) -> list[Load]:
    return [_listed(item, number) for number, item in enumerate(given.items.loads, 1) if item.value]


def loads_of(given: Given, *, self_weight: Array, ponding: Array) -> Loads:
    """A load that no cell has is left out."""
    weights = {"self_weight": self_weight, "finishes": given["finishes_kn_m2"], "ponding": ponding}
    loads = [Load(name, Shape.AREA, size, place=Place.EVERYWHERE) for name, size in weights.items()]
    if given.any("wall_along_kn_m"):
        loads.append(
            Load("wall_along", Shape.LINE_ALONG, given["wall_along_kn_m"], width=given["wall_width_mm"])
        )
    if given.any(key := "wall_across_kn_m"):
        loads.append(Load("wall_across", Shape.LINE_ACROSS, given[key], key=key))
    if given.any(key := "point_load_kn"):
        force, side = given[key], given["point_load_size_mm"]
        point = Load("point_load", Shape.POINT, force, Duration.VARIABLE, width=side, length=side, key=key)
        loads.append(replace(point, acts_alone=given.chosen("point_load_alone", "yes")))
    return Loads((*loads, *listed_loads(given)))
