"""The bays that are analysed together, and batches of them that are alike enough to be one array."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from spantables.design.floor.cutting import Cutter, Piece, Supply
from spantables.design.floor.takeoff import TOP_REACH, Size, root_bars
from spantables.errors import InputError
from spantables.mechanics.arrays import Array
from spantables.messages import Key, Message
from spantables.slabs.outcome import Outcome
from spantables.study.bar_sets import BarSet
from spantables.study.floor.model import Floor, FloorBay
from spantables.study.grid import DEPTH_KEYS, merged
from spantables.study.model import Study
from spantables.sweep.runs import Bay, Run, assess_run


@dataclass(frozen=True, eq=False)
class Member:
    """A continuous run, or else the bays under one sheet. `own` holds the inputs that each row sets."""

    number: int  # of its study
    pieces: tuple[Piece, ...]
    continuous: bool
    overhangs: tuple[float, float]
    sizes: tuple[Size, ...]
    own: tuple[dict[str, Any], ...]

    @property
    def bays(self) -> tuple[FloorBay, ...]:
        return tuple(bay for piece in self.pieces for bay in piece.bays)

    def as_run(self, values: Sequence[Mapping[str, Any]], loads: Sequence[Any], widths: Sequence[Any]) -> Run:
        """For the analysis, with these inputs for each bay, its span among them."""
        bays, is_alone = [], len(self.sizes) == 1
        for bay, size, own, load, width in zip(self.bays, self.sizes, values, loads, widths, strict=True):
            inputs = {name: value for name, value in own.items() if name != "span_m"}
            inputs |= {"cantilever_m": size.overhang} if size.overhang else {}
            bays.append(Bay(own["span_m"], load, inputs, bay.loads, bay.openings, width, tuple(bay.inputs)))
        sheets = None if is_alone else tuple(len(piece.bays) for piece in self.pieces)
        return Run(tuple(bays), self.continuous, sheets, overhang_first=bool(self.overhangs[0]))

    def likeness(self, study: Study) -> object:
        """Members that share this differ in numbers alone, and have the same checks."""
        if any(bay.items for bay in self.bays):
            return self

        def kind(name: str, value: Any) -> object:
            return value if isinstance(value, str | int) else value == study.inputs[name].off

        own = tuple(tuple((name, kind(name, value)) for name, value in each.items()) for each in self.own)
        return self.continuous, tuple(len(piece.bays) for piece in self.pieces), self.overhangs, own


def _own_inputs(bay: FloorBay, number: int, study: Study) -> dict[str, Any]:
    """With what follows from them, such as the factors of a use."""
    if not bay.inputs:
        return {}
    grid = bay.studies[number].grid
    own = {
        name: value
        for name, value in grid.items()
        if not isinstance(value, tuple) and (name in bay.inputs or value != study.grid.get(name))
    }
    if study.is_ribbed and own.keys() & set(BarSet._fields):  # no stocked set is added to the row's bars
        own |= {name: grid[name] for name in BarSet._fields if not isinstance(grid[name], tuple)}
    own.pop("cantilever_m", None)
    return own


def members_of(floor: Floor, number: int, study: Study, supply: Supply) -> list[Member]:
    found, faults = [], []
    for run in floor.runs:
        if run.continuous and "slab_spans" not in study.inputs:
            problem = Message(
                "the standard of {study} has no rules for a continuous slab; write no, for simple spans",
                "a norma de {study} não tem regras para laje contínua; escreva não, para vãos isolados",
                study=study.origin,
            )
            faults.append(problem.at(run.bays[0].place, Key("continuous")))
        try:
            pieces = Cutter(run, number, supply).pieces()
        except InputError as error:
            faults += error.messages
            continue
        own = {bay: _own_inputs(bay, number, study) for bay in run.bays}
        for each in own.values() if len(run.bays) > 1 else ():
            each.pop("deck_spans", None)  # in a run it only limits the cut
        shares = [share for piece in pieces for share in piece.shares]
        sizes = {}
        for bay, beyond, share in zip(run.bays, (*run.bays[1:], None), shares, strict=True):
            overhang = sum(run.overhangs(bay, number))
            longer = bay.span_m * max(own[bay].get("adjacent_span_ratio", 1.0), 1.0)
            over_support = 2 * TOP_REACH * max(longer, beyond.span_m if beyond else 0.0)
            is_joined = bool(beyond and run.continuous) or own[bay].get("slab_spans", 1) > 1
            top, crack = over_support * is_joined, over_support * bool(beyond and not is_joined)
            sizes[bay] = Size(
                bay.span_m, bay.width_m, overhang, share, top, root_bars(bay.span_m, overhang), crack
            )
        for group in [pieces] if run.continuous else [[piece] for piece in pieces]:
            bays = [bay for piece in group for bay in piece.bays]
            overhangs = run.overhangs(bays[0], number)[0], run.overhangs(bays[-1], number)[1]
            of_bays = tuple(sizes[bay] for bay in bays), tuple(own[bay] for bay in bays)
            found.append(Member(number, tuple(group), run.continuous, overhangs, *of_bays))
    if faults:
        raise InputError(*faults)
    return found


def batches(members: Sequence[Member], study: Study, most: int) -> Iterator[list[Member]]:
    """With `most` bays in each, or one member."""
    groups: dict[object, list[Member]] = {}
    for member in members:
        groups.setdefault(member.likeness(study), []).append(member)
    for group in groups.values():
        step = max(most // len(group[0].sizes), 1)
        yield from (group[first : first + step] for first in range(0, len(group), step))


class Batch:
    """Like members along the first of `ndim` dimensions. Lists have an entry for each of their bays."""

    def __init__(self, members: Sequence[Member], study: Study, ndim: int) -> None:
        self.members, self.first, self._shape = members, members[0], (-1,) + (1,) * (ndim - 1)
        # A row's input may take the place of a default, as a density does of the unit weight.
        kept = {*self.first.bays[0].studies[self.first.number].grid, *DEPTH_KEYS}
        self.study = replace(study, grid={name: value for name, value in study.grid.items() if name in kept})
        places = range(len(self.first.sizes))
        self.sizes = [
            Size(*map(self._column, zip(*(m.sizes[at] for m in members), strict=True))) for at in places
        ]
        self.loads = [self._column([m.bays[at].load_kn_m2 for m in members]) for at in places]
        self.own = [
            {name: self._column([m.own[at][name] for m in members]) for name in self.first.own[at]}
            | {"span_m": self.sizes[at].span}
            for at in places
        ]

    def _column(self, values: Sequence[Any]) -> Array:
        return np.array(values).reshape(self._shape)

    def values(self, chosen: Sequence[Mapping[str, Array]]) -> list[dict[str, Array]]:
        """What a row sets wins over the choices."""
        return [merged(each, own) for each, own in zip(chosen, self.own, strict=True)]

    def assess(self, values: Sequence[Mapping[str, Array]]) -> list[Outcome]:
        common = {
            name: value
            for name, value in values[0].items()
            if name != "span_m"
            and all(name in other and np.array_equal(other[name], value) for other in values[1:])
        }
        own = [{name: value for name, value in each.items() if name not in common} for each in values]
        return assess_run(
            self.study, common, self.first.as_run(own, self.loads, [size.width for size in self.sizes])
        )
