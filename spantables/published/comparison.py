"""Our value for each published cell, and what the ratios come to."""

from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np

from spantables.design.candidates import has_data
from spantables.design.cells import batches, state_names
from spantables.design.spans import CASTING_NOTES, carrying_spans
from spantables.mechanics import beams
from spantables.mechanics.arrays import Array
from spantables.published.headings import ARRANGEMENT, DEFLECTION_LOAD, FACTORED_LOAD, LOAD, SPAN, UNSHORED
from spantables.published.selection import OF_THE_STUDY, Cells
from spantables.slabs import notes, propping
from spantables.slabs.outcome import Outcome
from spantables.sweep.cells import assess

ABOVE = 1.005  # the least ratio that prints as more than 1.00
_WORST, _WORST_ABOVE = 10, 3
_GROUPED_BY = ("quantity", "thickness_mm", "arrangement")
_RESOLUTION = 0.01  # mm


class Ours(NamedTuple):
    """NaN without data, and zero for a slab that has no load."""

    value: Array
    governing: Array
    notes: Array  # a list of names for each cell
    arrangement: Array


def _limit_loads(outcome: Outcome, quantity: str) -> dict[str, Array]:
    """Those that bear on this kind of load. They may be negative."""
    loads = outcome.limit_loads
    if quantity == DEFLECTION_LOAD:
        return {"deflection": loads.get("deflection", np.nan)}
    if quantity == FACTORED_LOAD:
        factor = outcome.slab.given["gamma_q"]
        in_service = {rule.limit_state for rule in outcome.rules if rule.in_service}
        return {state: factor * load for state, load in loads.items() if state not in in_service}
    return loads


def _unshored(cells: Cells, outcome: Outcome, resolution: float) -> Ours:
    usual = propping.layout(np.asarray(outcome.slab.given.raw.get("deck_spans", 1)), 0)
    arrangement = np.where(cells.arrangement == OF_THE_STUDY, usual, cells.arrangement)
    formwork = outcome.slab.formwork
    span, state = propping.longest_unshored(formwork, arrangement, resolution)
    states = np.array([*formwork.LIMIT_STATES, None], object)[state]
    casting = {name: mask for name, mask in outcome.slab.notes().items() if name in CASTING_NOTES}
    return Ours(span / 1000, states, notes.of_each_cell(casting, (len(cells),)), arrangement)


def _of_one_quantity(cells: Cells, quantity: str, trial: Mapping[str, float]) -> Ours:
    values = {**cells.inputs, **trial}
    if quantity == SPAN:
        at_their_span = _of_one_quantity(cells.as_loads(), LOAD, trial)
        found = carrying_spans(cells.study, values, len(cells), cells.asked)
        span = np.where(np.isnan(at_their_span.value), np.nan, np.nan_to_num(found.longest))
        return at_their_span._replace(value=span, governing=found.governing)
    outcome = assess(cells.study, values)
    if quantity == UNSHORED:
        return _unshored(cells, outcome, 1.0)
    loads = _limit_loads(outcome, quantity)
    load = reduce(np.minimum, loads.values())
    governing = np.array(list(loads), object)[np.argmin(np.broadcast_arrays(*loads.values()), axis=0)]
    empty = notes.any_of(outcome.notes, notes.FAULTS if quantity == LOAD else notes.UNBUILDABLE)
    value = np.where(empty, 0.0, np.where(load < np.inf, np.maximum(load, 0.0), np.nan))
    governing = state_names(outcome) if quantity == LOAD else governing
    raised = notes.of_each_cell(outcome.notes, (len(cells),))
    return Ours(np.where(has_data(outcome), value, np.nan), governing, raised, cells.arrangement)


def _by_quantity(cells: Cells) -> Iterator[tuple[str, Array]]:
    """The numbers of each quantity's cells, in runs that fit in memory."""
    for quantity in np.unique(cells.quantity).tolist():
        own = np.flatnonzero(cells.quantity == quantity)
        yield from ((quantity, own[batch]) for batch in batches(len(own), len(beams.ARRANGEMENTS)))


def evaluate(cells: Cells, trial: Mapping[str, float] | None = None) -> Ours:
    """`trial` replaces inputs in every cell. Ask inside `np.errstate(all="ignore")`."""
    found = Ours(*(np.empty(len(cells), kind) for kind in (float, object, object, int)))
    for quantity, own in _by_quantity(cells):
        for whole, part in zip(found, _of_one_quantity(cells.only(own), quantity, trial or {}), strict=True):
            whole[own] = part
    return found


def misfit(cells: Cells, trial: Mapping[str, float]) -> Array:
    """Ours less the table's, as a share; NaN without data.

    A load goes on below zero, and so tells a search which way to go. Its share is of the whole load, so that
    the rounding of a small superimposed one counts for little.
    """
    cells, shares = cells.as_loads(), np.empty(len(cells))
    for quantity, own in _by_quantity(cells):
        some = cells.only(own)
        outcome = assess(some.study, {**some.inputs, **trial})
        if quantity == UNSHORED:
            shares[own] = _unshored(some, outcome, _RESOLUTION).value / some.published - 1
            continue
        load = reduce(np.minimum, _limit_loads(outcome, quantity).values())
        sound = np.isfinite(load) & ~notes.any_of(outcome.slab.notes(), notes.UNBUILDABLE)
        whole = some.published + outcome.slab.self_weight
        shares[own] = np.where(sound, (load - some.published) / whole, np.nan)
    return shares


def ratio_range(ratios: Array) -> dict[str, float] | None:
    known = ratios[np.isfinite(ratios)]
    if not known.size:
        return None
    return {"min": float(known.min()), "median": float(np.median(known)), "max": float(known.max())}


def compared(cells: Cells, ours: Ours) -> list[dict[str, Any]]:
    """A row for each cell that has a value of ours."""
    columns = {name: values.tolist() for name, values in cells.inputs.items()}
    rows = []
    for index in np.flatnonzero(~np.isnan(ours.value)):
        slab = {name: values[index] for name, values in columns.items()}
        if cells.quantity[index] in (SPAN, UNSHORED):
            slab.pop(SPAN, None)
        if cells.quantity[index] == SPAN:
            slab[LOAD] = float(cells.asked[index])
        if cells.quantity[index] == UNSHORED:
            slab["arrangement"] = beams.ARRANGEMENTS[ours.arrangement[index]]
        rows.append(
            slab
            | {
                "quantity": str(cells.quantity[index]),
                "table": float(cells.published[index]),
                "ours": float(ours.value[index]),
                "ratio": float(ours.value[index] / cells.published[index]),
                "governing": ours.governing[index],
                "notes": ours.notes[index],
            }
        )
    return rows


def inputs_of(row: Mapping[str, Any]) -> list[str]:
    return list(takewhile(lambda key: key != "quantity", row))


def inputs_that_vary(rows: Sequence[Mapping[str, Any]]) -> list[str]:
    """Among rows of one quantity."""
    return [key for key in inputs_of(rows[0]) if len({row[key] for row in rows}) > 1]


def telling_apart(rows: Sequence[Mapping[str, Any]]) -> list[str]:
    """The fewest keys that give each row of one quantity a place of its own; last, a printed table's columns.

    A table of bars for spans and loads needs "table" among them: its value is no capacity.
    """
    across = {SPAN: LOAD, UNSHORED: ARRANGEMENT}.get(rows[0]["quantity"], SPAN)
    keys = [*(key for key in inputs_that_vary(rows) if key != across), "table"]

    def places(some: Sequence[str]) -> int:
        return len({tuple(row[key] for key in (across, *some)) for row in rows})

    whole = places(keys)
    for key in keys[::-1]:
        fewer = [other for other in keys if other != key]
        if key != "thickness_mm" and places(fewer) == whole:
            keys = fewer
    return [*keys, across]


def summary(rows: list[dict[str, Any]]) -> dict[str, Any]:
    ratios = np.array([row["ratio"] for row in rows])
    return {"cells": len(rows), "ratio": ratio_range(ratios), "above": int((ratios > ABOVE).sum())}


def groups(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """A summary for each quantity, sheet and arrangement, with its largest difference."""
    found: dict[tuple[Any, ...], list[dict[str, Any]]] = {}
    for row in rows:
        found.setdefault(tuple((key, row[key]) for key in _GROUPED_BY if key in row), []).append(row)
    return [
        {**dict(name), **summary(own), "difference": max((r["ours"] - r["table"] for r in own), key=abs)}
        for name, own in found.items()
    ]


def worst(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The furthest from the table first. The highest are always among them, for they may be unsafe."""
    ordered = sorted(rows, key=lambda row: -abs(row["ratio"] - 1))
    highest = [id(row) for row in ordered if row["ratio"] > ABOVE][:_WORST_ABOVE]
    others = [id(row) for row in ordered if id(row) not in highest][: _WORST - len(highest)]
    return [row for row in ordered if id(row) in {*highest, *others}]
