"""A floor, read and validated."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from spantables.inputs.placed import Opening, PlacedLoad
from spantables.messages import File
from spantables.study.grid import listed
from spantables.study.model import Study

MOST_BAYS = 5000
MOST_ITEMS = 5000
MOST_BAYS_OF_A_RUN = 30


@dataclass(eq=False)
class FloorBay:
    """A row of the table of bays. `studies` has each of the floor's studies, with this row's inputs."""

    name: str
    span_m: float
    width_m: float
    load_kn_m2: float
    count: int
    place: File
    inputs: Mapping[str, Any]  # the row's own, by SI key
    studies: tuple[Study, ...] = field(repr=False)
    items: list[PlacedLoad | Opening] = field(default_factory=list)

    @property
    def loads(self) -> tuple[PlacedLoad, ...]:
        return tuple(item for item in self.items if isinstance(item, PlacedLoad))

    @property
    def openings(self) -> tuple[Opening, ...]:
        return tuple(item for item in self.items if isinstance(item, Opening))


@dataclass(frozen=True)
class FloorRun:
    """Bays that lie end to end. A bay that names no run is one by itself, and has no name."""

    name: str
    bays: tuple[FloorBay, ...]
    continuous: bool = False

    def overhangs(self, bay: FloorBay, number: int) -> tuple[float, float]:
        """Before the bay and beyond it, m. The overhang of the study itself lies beyond the last bay."""
        if bay is self.bays[-1]:
            return 0.0, float(max(listed(bay.studies[number].grid.get("cantilever_m", 0.0))))
        return float(bay.inputs.get("cantilever_m", 0.0)), 0.0

    def length(self, bay: FloorBay, number: int) -> float:
        """From the centre of its first support to that of the next, with any overhang, m."""
        grid = bay.studies[number].grid
        gain = max(listed(grid["support_width_mm"])) / 1000 * ("clear" in listed(grid["span_measure"]))
        overhang = sum(self.overhangs(bay, number))
        return bay.span_m + overhang + gain * (1.5 if overhang else 1.0)


@dataclass(frozen=True)
class Floor:
    name: str
    bays: tuple[FloorBay, ...]  # in the order of the rows
    runs: tuple[FloorRun, ...]
    unread: tuple[str, ...] = ()  # the headers of the columns that were passed over

    def as_one_study(self, study: Study) -> Study:
        """With all that any bay switches on, to tell which inputs have an effect and what is checked."""
        grid = dict(study.grid)
        for bay in self.bays:
            own = {name: value for name, value in bay.inputs.items() if name in grid}
            grid |= {n: v for n, v in own.items() if listed(grid[n]) == (study.inputs[n].off,)}
        if "slab_spans" in grid and any(run.continuous for run in self.runs):
            grid["slab_spans"] = 2
        loads = {load.kind: load for bay in self.bays for load in bay.loads}
        openings = [opening for bay in self.bays for opening in bay.openings][:1]
        return replace(
            study, grid=grid, loads=(*study.loads, *loads.values()), openings=(*study.openings, *openings)
        )
