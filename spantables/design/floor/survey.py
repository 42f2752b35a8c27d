"""Every slab of one study on every bay of a floor. Each bay takes its own best steel."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from spantables.design import candidates, objectives
from spantables.design.candidates import Limits, Measures
from spantables.design.cells import limit
from spantables.design.floor.cutting import Supply
from spantables.design.floor.members import Batch, Member, batches, members_of
from spantables.design.floor.options import Options, size, values_at
from spantables.design.floor.takeoff import RATE_OF, Amounts, Size, prices, takeoff
from spantables.mechanics.arrays import Array
from spantables.messages import Message
from spantables.runtime.progress import counted
from spantables.slabs.outcome import Outcome
from spantables.study.floor.model import Floor, FloorBay
from spantables.study.model import Study
from spantables.sweep.chunks import CHUNK_CELLS, keep_freed_memory

# What ranks slabs, in this order. Each is a sum over the bays, so that a bay's best is the floor's too.
FAILS, SHORTFALL, OBJECTIVE, PROPS, WEIGHT, STEEL = range(6)
MOST_CELLS = 100_000_000  # bays, times slabs, times cases
_FAULT, _MOST_LACKING = 1000.0, 100.0  # as so many kN/m² of missing load
_UNCOUNTED_PROPS = 100.0  # lines: props that are not checked do not count as few
_TIE = 1e-9


@dataclass(frozen=True)
class Goal:
    objective: str
    limits: Limits = field(default_factory=Limits)
    per_bay: tuple[str, ...] = ()
    supply: Supply = field(default_factory=Supply)
    runners_up: int = 3


def least(keys: Array) -> tuple[Array, Array]:
    """Along the last axis, by each key in turn: the first place, and its keys."""
    tied = np.ones(keys.shape[1:], bool)
    for key in keys if keys.shape[-1] > 1 else ():
        lowest = np.where(tied, key, np.inf).min(axis=-1, keepdims=True)
        tied &= key <= lowest + _TIE * np.abs(lowest)
    place = tied.argmax(axis=-1)
    return place, np.take_along_axis(keys, place[None, ..., None], axis=-1)[..., 0]


class Survey:
    """Arrays run over the combinations of the common choices. Ask inside `np.errstate(all="ignore")`."""

    def __init__(self, floor: Floor, number: int, study: Study, goal: Goal) -> None:
        self.goal, self.options = goal, Options(study, goal.per_bay)
        self.study, cells = self.options.study, self.options.count * size(self.options.cases)
        every = {"bay": floor.bays, "grid": range(cells)}
        limit(study, every, MOST_CELLS, Message("bays, slabs and cases", "painéis, lajes e casos"))
        self.members = members_of(floor, number, study, goal.supply)
        self.keys = np.zeros((STEEL + 1, size(self.options.common)))
        self.if_it_passed = np.zeros(size(self.options.common))  # the objective, with no steel for a failure
        self.picks: dict[FloorBay, Array] = {}  # the number of its free choices
        self.fails: dict[FloorBay, Array] = {}
        self.unpriced: list[Message] = []  # why some slab that would do has no price
        keep_freed_memory()
        for members in counted(list(batches(self.members, self.study, CHUNK_CELLS // cells)), "computing"):
            self._add(members)

    def _add(self, members: Sequence[Member]) -> None:
        options, first = self.options, members[0]
        dimensions = [*options.common, *options.free, *options.cases]
        batch = Batch(members, self.study, 1 + len(dimensions))
        outcomes = batch.assess(batch.values([dict(options.crossed())] * len(first.sizes)))
        amounts = takeoff(self.study, outcomes, batch.sizes, batch.loads, self.goal.supply.waste)
        shared = options.shared(continuous=first.continuous)
        shape = (
            -1,
            len(members),
            size(options.common),
            size(options.free[:shared]),
            size(options.free[shared:]),
        )
        counts = np.array([member.bays[0].count for member in members])[:, None, None, None]
        own, keys, lowest = [], [], []
        for bay in zip(outcomes, amounts, batch.sizes, batch.loads, strict=True):
            every = self._keys(*bay, len(members)).reshape(shape) * counts
            pick, best = least(every)
            own.append(pick)
            keys.append(best)
            lowest.append(np.where(best[FAILS] > 0, every[OBJECTIVE].min(axis=-1), best[OBJECTIVE]))
        together, total = least(sum(keys))
        self.keys += total.sum(axis=1)
        self.if_it_passed += np.take_along_axis(sum(lowest), together[..., None], -1).sum(axis=(0, 2))
        for place in range(len(first.sizes)):
            pick, fails = (
                np.take_along_axis(each, together[..., None], -1)[..., 0]
                for each in (own[place], keys[place][FAILS])
            )
            for row, member in enumerate(members):
                self.picks[member.bays[place]] = (together[row] * shape[-1] + pick[row]).astype(np.int32)
                self.fails[member.bays[place]] = fails[row] > 0

    def _keys(self, outcome: Outcome, amounts: Amounts, bay: Size, load: Array, rows: int) -> Array:
        """Each at the worst of the assumptions."""
        options, goal = self.options, self.goal
        shape = (rows, *(size([dimension]) for dimension in (*options.common, *options.free)))
        ndim = len(shape) + len(options.cases)

        def worst(values: Array, name: str = "") -> Array:
            return candidates.worst(name, values, ndim, tuple(range(len(shape), ndim)))

        found = candidates.measures(self.study, outcome)
        found = candidates.settled({name: worst(values, name) for name, values in found.items()})
        area, load = worst(bay.area), worst(load)
        fails = ~(goal.limits.admit(found) & (found["load"] >= load - _TIE))
        if goal.objective in objectives.PRICED:
            each = prices(self.study.rates[goal.objective], amounts, outcome)
            objective = sum(map(worst, each.values()))
            if np.any(np.isnan(objective) & ~fails):
                self._note_unpriced(outcome, amounts)
        else:
            objective = found[goal.objective] * area
        keys = (
            fails,
            np.where(fails, _shortfall(found, load, goal.limits), 0.0),
            objective,
            worst(np.where(np.isnan(amounts["props_m"]), _UNCOUNTED_PROPS * bay.width, amounts["props_m"])),
            found["weight"] * area,
            sum(worst(amounts[item]) for item in RATE_OF if item.endswith("_kg")),
        )
        return np.array([np.broadcast_to(np.where(np.isnan(key), np.inf, key), shape) for key in keys])

    def _note_unpriced(self, outcome: Outcome, amounts: Amounts) -> None:
        for item, rate in RATE_OF.items():
            self.unpriced += objectives.unpriced(
                self.study, self.goal.objective, outcome, {rate: amounts[item]}
            )

    def choices(self, bays: Sequence[FloorBay], commons: Sequence[int]) -> dict[str, Any]:
        """An entry for each of these bays, with the common combination beside it."""
        free = np.array([self.picks[bay][common] for bay, common in zip(bays, commons, strict=True)])
        return values_at(self.options.common, np.array(commons)) | values_at(self.options.free, free)


def _shortfall(found: Measures, load: Array, limits: Limits) -> Array:
    """How far a slab is from passing. It only finds the nearest one, where none passes."""
    lacking = np.clip(load - found["load"], 0.0, _MOST_LACKING)
    too_deep = np.maximum(found["depth"] - limits.max_depth, 0.0)
    lacking = lacking + _FAULT * (found["faults"] + found["barred"] + (too_deep > _TIE)) + too_deep
    if limits.no_props:
        too_long = np.maximum(np.nan_to_num(found["span_ratio"], nan=2.0) - 1, 0.0)
        lacking = lacking + 10 * too_long + found["against_no_props"]
    return lacking
