"""Our value for each published cell, and what the ratios come to."""

from collections.abc import Mapping, Sequence
from functools import reduce
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np

from spantables.design.candidates import has_data
from spantables.design.cells import batches, state_names
from spantables.design.spans import carrying_spans
from spantables.mechanics import beams
from spantables.mechanics.arrays import Array
from spantables.published.headings import DEFLECTION_LOAD, FACTORED_LOAD, LOAD, SPAN, UNSHORED
from spantables.published.selection import OF_THE_STUDY, Cells
from spantables.slabs import notes, propping
from spantables.slabs.outcome import Outcome
from spantables.sweep.cells import assess

ABOVE = 1.005  # the least ratio that prints as more than 1.00
_WORST, _WORST_ABOVE = 10, 3
_GROUPED_BY = ("quantity", "thickness_mm", "arrangement")
_RESOLUTION = 0.01  # mm
_SERVICE_STATES = ("deflection", "vibration", "crack_width")


class Ours(NamedTuple):
    """NaN without data, and zero for a slab that has no load."""

    value: Array
    signed: Array  # goes on below zero, and so tells a search which way to go
    weight: Array  # what the slab carries besides this value
    governing: Array
    note: Array
    arrangement: Array


def _loads(outcome: Outcome, quantity: str) -> tuple[Array, Array]:
    """The load, which may be negative, and what governs it."""
    if quantity == LOAD:
        return outcome.least_load, state_names(outcome)
    if quantity == DEFLECTION_LOAD:
        return outcome.limit_loads.get("deflection", np.nan), np.array("deflection", object)
    assert quantity == FACTORED_LOAD
    loads = {state: load for state, load in outcome.limit_loads.items() if state not in _SERVICE_STATES}
    least = np.argmin(np.broadcast_arrays(*loads.values()), axis=0)
    factored = outcome.slab.given["gamma_q"] * reduce(np.minimum, loads.values())
    return factored, np.array(list(loads), object)[least]


def _of_one_quantity(cells: Cells, quantity: str, trial: Mapping[str, Array]) -> Ours:
    if quantity == SPAN:
        at_their_span = _of_one_quantity(cells.as_loads(), LOAD, trial)
        found = carrying_spans(cells.study, {**cells.inputs, **trial}, len(cells), cells.asked)
        span = np.where(np.isnan(at_their_span.value), np.nan, np.nan_to_num(found.longest))
        return at_their_span._replace(value=span, governing=found.governing)
    outcome = assess(cells.study, {**cells.inputs, **trial})
    usual = propping.layout(np.asarray(outcome.slab.given.raw.get("deck_spans", 1)), 0)
    arrangement = np.where(cells.arrangement == OF_THE_STUDY, usual, cells.arrangement)
    if quantity == UNSHORED:
        formwork = outcome.slab.formwork
        span, state = propping.longest_unshored(formwork, arrangement, _RESOLUTION if trial else 1.0)
        states = np.array([*formwork.LIMIT_STATES, None], object)[state]
        return Ours(span / 1000, span / 1000, 0.0, states, notes.DTYPE(0), arrangement)
    load, governing = _loads(outcome, quantity)
    load = np.where(has_data(outcome) & (load < np.inf), load, np.nan)
    empty = notes.has_any(outcome.note, notes.FAULTS if quantity == LOAD else notes.UNBUILDABLE)
    value = np.where(empty & has_data(outcome), 0.0, np.maximum(load, 0.0))
    signed = np.where(outcome.buildable & np.isfinite(load), load, np.nan)
    return Ours(value, signed, outcome.slab.self_weight, governing, outcome.note, arrangement)


def evaluate(cells: Cells, trial: Mapping[str, float] | None = None) -> Ours:
    """`trial` replaces inputs in every cell. Ask inside `np.errstate(all="ignore")`."""
    found = Ours(*(np.empty(len(cells), kind) for kind in (float, float, float, object, notes.DTYPE, int)))
    for quantity in np.unique(cells.quantity).tolist():
        own = np.flatnonzero(cells.quantity == quantity)
        for batch in batches(len(own), len(beams.ARRANGEMENTS)):
            parts = _of_one_quantity(cells.only(own[batch]), quantity, trial or {})
            for whole, part in zip(found, parts, strict=True):
                whole[own[batch]] = part
    return found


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
                "notes": notes.unpacked(int(ours.note[index]), cells.study.system),
            }
        )
    return rows


def inputs_of(row: Mapping[str, Any]) -> list[str]:
    return list(takewhile(lambda key: key != "quantity", row))


def inputs_that_vary(rows: Sequence[Mapping[str, Any]]) -> list[str]:
    """Among rows of one quantity."""
    return [key for key in inputs_of(rows[0]) if len({row[key] for row in rows}) > 1]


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
