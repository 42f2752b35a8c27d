"""The span for a load: the longest in the study's range up to which every span carries that load."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from math import ceil, floor, prod
from typing import Any, NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.runtime.stopping import checkpoint
from spantables.slabs import notes
from spantables.slabs.outcome import NO_STATE, Outcome
from spantables.slabs.propping import NOT_CHECKED, Unshored
from spantables.study.grid import listed
from spantables.study.limits import solves_spans
from spantables.study.model import Study
from spantables.sweep.cells import assess, crossed
from spantables.sweep.chunks import chunk_sizes, chunks
from spantables.sweep.layout import Block, Variable, Whole, labels

REQUIRED = "required_load_kn_m2"
CELL_VARIABLES = ("load_kn_m2", "governing", "props", "note")
STEP, INCH = 0.01, 0.0254  # m
# A deck's spans with so many lines of props, by the start of their variables' names.
BY_PROPS = ("longest_unpropped", "longest_one_prop")
OTHER_ENDS = ("casting", "range_ends")  # what ends those spans, besides the limit states
_CAMBER = "camber_mm"
# A shorter span holds a cantilever down less, so the longest one does not show these.
_OF_ANY_SPAN = sum(int(notes.BIT[name]) for name in ("cantilever_propped", "support_lifts"))
_NOISE = 1e-9
_BETWEEN = np.arange(1, 10) / 1000  # m beyond a trial span: every millimetre up to the next
_KINK = 0.02  # a share of the slope


class Cells(NamedTuple):
    """Slabs at rising spans, which are the last dimension."""

    load: Array
    governing: Array
    props: Array
    note: Array
    camber: Array = None


def _rounded_down(spans: Array, step: float) -> Array:
    return np.round(np.floor(spans / step + _NOISE) * step, 9)


def _at(values: Array, index: Array) -> Array:
    return np.take_along_axis(values, index, axis=-1)


def _carrying(cells: Cells, loads: Sequence[float]) -> Array:
    """For each load, how many spans carry it before one does not.

    No span is skipped: a load may fall and rise again, as where props take the ponded concrete away.
    """
    carried = np.minimum.accumulate(np.where(np.isnan(cells.load), -np.inf, cells.load), axis=-1)
    return np.stack([(carried + _NOISE >= load).sum(axis=-1) for load in loads], axis=-1)


def _ending(cells: Cells, spans: Array, count: Array, *, reasons: int, in_inches: bool) -> dict[str, Array]:
    """The variables of runs of so many spans."""
    some, every = count > 0, count == len(spans)
    reached = np.where(some, spans[count - 1], np.nan)
    span, inch_span = _rounded_down(reached, STEP), _rounded_down(reached, INCH)
    # The props and the camber must do for the longer of the two that are printed.
    last = np.searchsorted(spans, np.nan_to_num(np.maximum(span, inch_span) if in_inches else span) - _NOISE)
    failing = np.minimum(count, len(spans) - 1)
    ended_by = np.where(every, 0, _at(cells.note, failing) & reasons)
    return {
        "longest_span_m": span,
        "longest_span_governing": np.where(every, np.int8(NO_STATE), _at(cells.governing, failing)),
        "longest_span_props": np.where(some, _at(cells.props, last), NOT_CHECKED).astype(np.int32),
        "longest_span_note": np.where(some, _at(cells.note, last), 0) | ended_by,
        "longest_span_range_ends": every.astype(np.int8),
        "longest_inch_span_m": inch_span,
        **({} if cells.camber is None else {f"longest_span_{_CAMBER}": _at(cells.camber, last) * some}),
    }


def longest(
    cells: Cells, spans: Array, loads: Sequence[float], *, reasons: int, in_inches: bool = False
) -> dict[str, Array]:
    """The variables of a result, with the loads in place of the spans.

    `reasons` are the bits of the notes that say why a slab has no load.
    """
    return _ending(cells, spans, _carrying(cells, loads), reasons=reasons, in_inches=in_inches)


def _by_props(
    cells: Cells, spans: Array, carrying: Array, states: int, *, reasons: int, in_inches: bool
) -> dict[str, Array]:
    """The spans of BY_PROPS. One that needs fewer props is left out: with more, it has not been checked."""
    shorter = np.bitwise_or.accumulate(cells.note & _OF_ANY_SPAN, axis=-1)
    cells, found = cells._replace(note=cells.note | shorter), {}
    for props, name in enumerate(BY_PROPS):
        held = np.logical_and.accumulate((cells.props >= 0) & (cells.props <= props), axis=-1)
        cast = held.sum(axis=-1, keepdims=True)
        count = np.minimum(carrying, cast)
        own = _ending(cells, spans, count, reasons=reasons, in_inches=in_inches)
        has_props, every = own["longest_span_props"] == props, count == len(spans)
        # A slab with no load at all says why, whatever its props.
        faults = own["longest_span_note"] & reasons & ~int(notes.BIT["too_many_props"])
        in_casting = (count == cast) & ((count > 0) | (faults == 0))
        governing = np.where(every, states + 1, np.where(in_casting, states, own["longest_span_governing"]))
        note = np.where(has_props, own["longest_span_note"] & ~reasons, 0) | np.where(in_casting, 0, faults)
        found |= {
            f"{name}_span_m": np.where(has_props, own["longest_span_m"], np.nan),
            f"{name}_inch_span_m": np.where(has_props, own["longest_inch_span_m"], np.nan),
            f"{name}_span_governing": governing.astype(np.int8),
            f"{name}_span_note": note,
        }
    return found


def _jumps(cells: Cells, spans: Array) -> Array:
    """The steps between two spans within which the load may jump up, and so hide a lower load.

    There the props or the notes change, or the load falls less than in the steps on both sides.
    """
    fall = -np.diff(cells.load, axis=-1) / np.diff(spans)
    around = np.pad(fall, [(0, 0)] * (fall.ndim - 1) + [(1, 1)], constant_values=np.nan)
    usual = np.minimum(around[..., :-2], around[..., 2:])
    changes = (np.diff(cells.props, axis=-1) != 0) | (np.diff(cells.note, axis=-1) != 0)
    return changes | (fall < usual - _KINK * np.abs(usual) - 1e-4)


def _with_dips(cells: Cells, spans: Array, least: float, at: Callable[[Array], Cells]) -> Cells:
    """Each span takes the lowest load since the span before it. `at` gives the same slabs on other spans."""
    matters = np.minimum.accumulate(cells.load, axis=-1)[..., 1:] + _NOISE >= least
    jumps = _jumps(cells, spans) & matters
    if not (most := int(jumps.sum(axis=-1).max(initial=0))):
        return cells
    # Every slab looks into as many steps, its jumps first, so that all remain one array.
    steps = np.argsort(~jumps, axis=-1, kind="stable")[..., :most]
    load, governing, note = cells.load.copy(), cells.governing.copy(), cells.note.copy()
    at_once = max(len(spans) // len(_BETWEEN), 1)
    for first in range(0, most, at_once):
        ends = steps[..., first : first + at_once] + 1
        between = np.minimum(np.round(spans[ends - 1][..., None] + _BETWEEN, 9), spans[ends][..., None])
        inside = at(between.reshape(*ends.shape[:-1], -1))
        parts = [part.reshape(between.shape) for part in (inside.load, inside.governing, inside.note)]
        lowest = np.nan_to_num(parts[0], nan=-np.inf).argmin(axis=-1)[..., None]
        dip, state, bits = (np.take_along_axis(part, lowest, axis=-1)[..., 0] for part in parts)
        lower = np.take_along_axis(load, ends, axis=-1) > np.nan_to_num(dip, nan=-np.inf)
        changes = ((load, dip, lower), (governing, state, lower), (note, bits, lower & np.isnan(dip)))
        for whole, new, where in changes:
            np.put_along_axis(whole, ends, np.where(where, new, np.take_along_axis(whole, ends, -1)), -1)
    return cells._replace(load=load, governing=governing, note=note)


def _cells(outcome: Outcome, shape: tuple[int, ...], *, with_camber: bool = False) -> Cells:
    parts = [outcome.load, outcome.governing, outcome.props, outcome.note]
    parts += [Block(outcome).cell_detail(_CAMBER)] if with_camber else []
    return Cells(*(np.broadcast_to(part, shape) for part in parts))


def _on_spans(study: Study, values: Mapping[str, Array], unshored: Unshored, spans: Array) -> Cells:
    outcome = assess(study, {**values, "span_m": spans})
    outcome.unshored = unshored
    return _cells(outcome, spans.shape)


def _trial_spans(tabulated: Sequence[float], steps: Sequence[float]) -> Array:
    """The tabulated spans, and every multiple of each step between them."""
    least, most = min(tabulated), max(tabulated)
    between = (np.arange(ceil(least / step), floor(most / step) + 1) * step for step in steps)
    return np.unique(np.concatenate([tabulated, *(part.round(9).clip(least, most) for part in between)]))


def longest_spans(study: Study, layout: Mapping[str, Variable]) -> tuple[Whole, Whole]:
    """A coordinate and the variables; neither for a study too large to be searched."""
    in_inches, loads = study.catalogue.units == "us", study.catalogue.span_loads
    tabulated = listed(study.grid["span_m"])
    spans = _trial_spans(tabulated, (STEP, INCH) if in_inches else (STEP,))
    trials = replace(study, grid={**study.grid, "span_m": tuple(spans.tolist())})
    axes = trials.axes
    *dims, _ = axes
    shape = tuple(len(axes[name]) for name in dims)
    if not solves_spans(
        prod(shape), len(tabulated), len(spans), asked=study.catalogue.loads_kn_m2 is not None
    ):
        return {}, {}

    attrs = _labels(layout, in_inches=in_inches)
    states = layout["governing"].attrs["flag_meanings"].split()[1:]
    if by_props := "deck_spans" in study.inputs:
        attrs |= _labels_by_props(attrs, states)
    reasons = sum(int(notes.BIT[name]) for name in notes.FAULTS)
    found: dict[str, Array] = {}
    for chunk in chunks(trials, chunk_sizes(trials) | {"span_m": len(spans)}):
        checkpoint()
        values = {name: axes[name][cut] for name, cut in chunk.cuts.items()}
        outcome = assess(trials, crossed(values))
        if chunk.unshored is not None:
            outcome.unshored = chunk.unshored
        cells = _cells(outcome, tuple(map(len, values.values())), with_camber=_CAMBER in layout)
        cells = _with_dips(
            cells, spans, min(loads), partial(_on_spans, trials, crossed(values), outcome.unshored)
        )
        carrying = _carrying(cells, loads)
        solved = _ending(cells, spans, carrying, reasons=reasons, in_inches=in_inches)
        if by_props:
            solved |= _by_props(cells, spans, carrying, len(states), reasons=reasons, in_inches=in_inches)
        for name in attrs:
            whole = found.setdefault(name, np.empty((*shape, len(loads)), solved[name].dtype))
            whole[tuple(chunk.cuts[dim] for dim in dims)] = solved[name]
    return (
        {REQUIRED: ((REQUIRED,), np.array(loads), labels("kN/m2", "superimposed load to be carried"))},
        {name: ((*dims, REQUIRED), values, attrs[name]) for name, values in found.items()},
    )


def _labels(layout: Mapping[str, Variable], *, in_inches: bool) -> dict[str, dict[str, Any]]:
    def like(name: str, long_name: str) -> dict[str, Any]:
        return layout[name].attrs | {"long_name": long_name}

    meaning = "longest span up to which every span of the range carries the load"
    found = {
        "longest_span_m": labels("m", f"{meaning}, rounded down to 10 mm"),
        "longest_span_governing": like("governing", "limit state that ends the longest span"),
        "longest_span_props": like("props", "lines of props at the longest span; -1 not checked, or no span"),
        "longest_span_note": like("note", "notes at the longest span, and any fault that ends it, as bits"),
        "longest_span_range_ends": labels("1", "1 where the study's range of spans ends first"),
    }
    if _CAMBER in layout:
        found[f"longest_span_{_CAMBER}"] = labels("mm", "camber that the longest span relies on")
    if in_inches:
        found["longest_inch_span_m"] = labels("m", f"{meaning}, rounded down to an inch")
    return found


def _labels_by_props(usual: Mapping[str, dict[str, Any]], states: Sequence[str]) -> dict[str, dict[str, Any]]:
    meanings = ("none", *states, *OTHER_ENDS)
    ends = {
        "flag_values": np.arange(-1, len(meanings) - 1, dtype=np.int8),
        "flag_meanings": " ".join(meanings),
    }
    found = {}
    for name, props in zip(BY_PROPS, ("without props", "with one line of props"), strict=True):
        for ending in ("span_m", "inch_span_m", "span_governing", "span_note"):
            if like := usual.get(f"longest_{ending}"):
                found[f"{name}_{ending}"] = like | {"long_name": f"{like['long_name']}, {props}"}
        found[f"{name}_span_governing"] |= ends
    return found
