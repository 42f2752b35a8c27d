"""A few slabs laid over the whole floor and looked at again: each bay's verdict, checks and quantities."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from spantables.design import candidates
from spantables.design.cells import combinations, count
from spantables.design.floor.members import Batch, Member, batches
from spantables.design.floor.survey import Survey
from spantables.design.floor.takeoff import Amounts, Size, prices, takeoff
from spantables.design.single import with_props_judged
from spantables.design.verdicts import verdicts
from spantables.mechanics.arrays import Array
from spantables.runtime.stopping import checkpoint
from spantables.slabs.deck.slab import DeckSlab
from spantables.slabs.notes.verdict import MISPLACED_STEEL, OF_NEEDS
from spantables.slabs.outcome import Outcome
from spantables.slabs.ribbed.slab import RibbedSlab
from spantables.slabs.slab import Slab
from spantables.slabs.trussed.slab import TrussedSlab
from spantables.study.floor.model import FloorBay
from spantables.study.grid import merged
from spantables.sweep.calculation import calculate
from spantables.sweep.check_records import ManyChecks
from spantables.sweep.chunks import CHUNK_CELLS

_ARRAYS_OF_CHECKS = 20  # they take that much more room than a survey's cells


@dataclass
class Built:
    """One bay with one slab. Its amounts and prices are for one of its `count`."""

    bay: FloorBay
    member: Member
    size: Size
    verdict: dict[str, Any]  # as `design.verdicts` gives it
    values: dict[str, Any]  # its inputs, at the assumption that its checks show
    checks: list[dict[str, Any]]
    details: dict[str, float]
    amounts: dict[str, float]
    prices: dict[str, dict[str, float]]  # by table of rates, and then by item

    @property
    def passes(self) -> bool:
        return not self.verdict["stopped_by"]

    @property
    def fullest(self) -> dict[str, Any] | None:
        known = (check for check in self.checks if check["passes"] is not None)
        return max(known, key=lambda check: check["utilisation"], default=None)

    @property
    def utilisation(self) -> float:
        return self.fullest["utilisation"] if self.fullest else np.nan


@dataclass
class Solution:
    """One combination of a study's common choices."""

    survey: Survey
    common: int
    bays: dict[FloorBay, Built] = field(default_factory=dict)

    @property
    def passes(self) -> bool:
        return all(built.passes for built in self.bays.values())


def solutions(survey: Survey, commons: Sequence[int]) -> list[Solution]:
    found = [Solution(survey, common) for common in commons]
    most = CHUNK_CELLS // (_ARRAYS_OF_CHECKS * len(commons) * count(survey.options.assumptions))
    for members in batches(survey.members, survey.study, most):
        checkpoint()
        rows = [(member, solution) for member in members for solution in found]
        for row, built in _built(survey, *zip(*rows, strict=True)):
            rows[row][1].bays[built.bay] = built
    return found


def _built(
    survey: Survey, members: Sequence[Member], owners: Sequence[Solution]
) -> Iterator[tuple[int, Built]]:
    """Arrays have a row for each member with its slab, and a column for each combination of assumptions."""
    batch, axes = Batch(members, survey.study, 2), survey.options.assumptions
    cases, commons = combinations(axes, np.arange(count(axes))[None, :]), [each.common for each in owners]
    chosen = [survey.choices([m.bays[at] for m in members], commons) for at in range(len(batch.sizes))]
    values = batch.values([{name: v[:, None] for name, v in each.items()} | cases for each in chosen])
    outcomes = batch.assess(values)
    amounts = takeoff(survey.study, outcomes, batch.sizes, batch.loads, survey.goal.supply.waste)
    for place, outcome in enumerate(outcomes):
        slabs = merged(chosen[place], {name: v[:, 0] for name, v in batch.own[place].items()})
        parts = _parts(survey, outcome, slabs, values[place], batch.loads[place], amounts[place])
        for row, (member, part) in enumerate(zip(members, parts, strict=True)):
            yield row, Built(member.bays[place], member, member.sizes[place], *part)


def _parts(
    survey: Survey,
    outcome: Outcome,
    slabs: Mapping[str, Array],
    values: Mapping[str, Array],
    load: Array,
    amounts: Amounts,
) -> Iterator[tuple[Any, ...]]:
    study, limits, slab = survey.study, survey.goal.limits, outcome.slab
    shape = (len(load), count(survey.options.assumptions))

    def by_row(arrays: Mapping[str, Array]) -> list[dict[str, float]]:
        most = [np.broadcast_to(each, shape).max(axis=1).astype(float).tolist() for each in arrays.values()]
        return [dict(zip(arrays, row, strict=True)) for row in zip(*most, strict=True)]

    props, can_check = outcome.props, slab.formwork.can_check(0)
    if limits.no_props:
        props = np.where(can_check, np.minimum(props, 0), props)
    is_cast = (props >= 0) | (
        can_check & (limits.no_props | ~outcome.notes.get("props_not_checked", np.False_))
    )
    checks = ManyChecks(outcome, load, props, is_cast, shape)
    # The checks are those of a method that has data, with the most props, where the slab is used most.
    order = np.broadcast_arrays(*checks.severity(), props, candidates.has_data(outcome))
    shown = np.lexsort(order)[:, -1]
    inputs = {name: np.broadcast_to(each, shape) for name, each in values.items()}
    needs = slab.details() | outcome.cell_details | slab.details_under(load)
    details = by_row(
        needs | {"prop_reaction_kn_m": outcome.prop_reaction(outcome.props)} | _for_the_order(slab)
    )
    priced = {table: by_row(prices(rates, amounts, outcome)) for table, rates in study.rates.items()}
    taken = by_row(amounts)
    for row, verdict in enumerate(verdicts(study, slabs, load[:, 0], limits, outcome)):
        cell = row, int(shown[row])
        yield (
            _as_for_a_bay(verdict, details[row], is_searched=survey.options.count > 1),
            {name: each[cell].item() for name, each in inputs.items()},
            checks.of(cell, study.system),
            details[row],
            taken[row],
            {table: each[row] for table, each in priced.items()},
        )


def _for_the_order(slab: Slab) -> dict[str, Array]:
    """The load on its overhang's props, its sheet's strength, and the sizes of its blocks."""
    found = {"overhang_reaction_kn_m": slab.propping.overhang_reaction}
    if isinstance(slab, DeckSlab | TrussedSlab):
        found["fy_mpa"] = slab.sheet.f_y if isinstance(slab, DeckSlab) else slab.formwork.f_y
    if isinstance(slab, RibbedSlab):
        found |= {"block_height_mm": slab.rib_height, "block_width_mm": slab.spacing - slab.b_w}
        found |= {name: slab.given.raw[name] for name in ("block_length_mm",) if name in slab.given}
    return found


def _as_for_a_bay(
    verdict: dict[str, Any], details: Mapping[str, float], *, is_searched: bool
) -> dict[str, Any]:
    """Its notes are those of its own load. Steel that no search offers is only a reservation in a check."""
    needed = [name for name, detail in OF_NEEDS.items() if details.get(detail, 0) > 0]
    notes = [*(name for name in verdict["notes"] if name not in OF_NEEDS), *needed]
    stopped_by = [name for name in verdict["stopped_by"] if is_searched or name not in MISPLACED_STEEL]
    return verdict | {"notes": notes, "stopped_by": stopped_by}


def calculation_of(solution: Solution, built: Built) -> dict[str, Any]:
    """The bay's calculation sheet, with its neighbours under the same assumptions."""
    survey, member = solution.survey, built.member
    case = {name: built.values[name] for name in survey.options.assumptions if name not in built.bay.inputs}
    values = [
        solution.bays[bay].values | {name: value for name, value in case.items() if name not in own}
        for bay, own in zip(member.bays, member.own, strict=True)
    ]
    run = member.as_run(values, [bay.load_kn_m2 for bay in member.bays], [bay.width_m for bay in member.bays])
    no_props, study = survey.goal.limits.no_props, Batch([member], survey.study, 1).study
    sheet = calculate(
        study, {}, built.bay.load_kn_m2, props_allowed=not no_props, run=run, bay=member.bays.index(built.bay)
    )
    return with_props_judged(sheet, no_props=no_props) | {"values": built.values}
