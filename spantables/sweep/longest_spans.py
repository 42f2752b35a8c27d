"""The span for a load: the longest in the study's range up to which every span carries that load."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from math import ceil, floor, prod
from typing import Any, NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.runtime.progress import counted
from spantables.slabs import notes
from spantables.slabs.notes import Notes
from spantables.slabs.outcome import NO_STATE, Outcome
from spantables.slabs.propping import NOT_CHECKED, Unshored
from spantables.study.grid import listed
from spantables.study.limits import solves_spans
from spantables.study.model import Study
from spantables.sweep import stored_notes
from spantables.sweep.cells import assess, crossed
from spantables.sweep.chunks import chunk_sizes, chunks
from spantables.sweep.layout import Block, Variable, Whole, labels

REQUIRED = "required_load_kn_m2"
STEP, INCH = 0.01, 0.0254  # m
# A deck's spans with so many lines of props, by the start of their variables' names.
BY_PROPS = ("longest_unpropped", "longest_one_prop")
OTHER_ENDS = ("casting", "range_ends")  # what ends those spans, besides the limit states
_CAMBER = "camber_mm"
# A shorter span holds a cantilever down less, so the longest one does not show this.
_OF_ANY_SPAN = ("cantilever_propped",)
_NOISE = 1e-9
_BETWEEN = np.arange(1, 10) / 1000  # m beyond a trial span: every millimetre up to the next
_KINK = 0.02  # a share of the slope


class Cells(NamedTuple):
    """Slabs at rising spans, which are the last dimension."""

    load: Array
    governing: Array
    props: Array
    notes: Notes
    camber: Array = None
    held: Array = None  # for each load in place of the spans: how many spans come before one that lifts


def _rounded_down(spans: Array, step: float) -> Array:
    return np.round(np.floor(spans / step + _NOISE) * step, 9)


def _at(values: Array, index: Array) -> Array:
    return np.take_along_axis(values, index, axis=-1)


def _notes_at(cells: Cells, index: Array) -> Notes:
    return {name: _at(where, index) for name, where in cells.notes.items()}


def _stored(found: Mapping[str, Any], masks: stored_notes.Masks) -> dict[str, Array]:
    shape, stored = found["longest_span_m"].shape, dict[str, Array]()
    for name, values in found.items():
        is_notes = isinstance(values, dict)
        stored |= stored_notes.packed_words(name, values, masks, shape) if is_notes else {name: values}
    return stored


def _carrying(cells: Cells, loads: Sequence[float]) -> Array:
    """For each load, how many spans carry it before one does not.

    No span is skipped: a load may fall and rise again, as where props take the ponded concrete away.
    """
    carried = np.minimum.accumulate(np.where(np.isnan(cells.load), -np.inf, cells.load), axis=-1)
    return np.stack([(carried + _NOISE >= load).sum(axis=-1) for load in loads], axis=-1)


def _ending(cells: Cells, spans: Array, count: Array, *, in_inches: bool) -> dict[str, Any]:
    """The variables of runs of so many spans."""
    some, every = count > 0, count == len(spans)
    reached = np.where(some, spans[count - 1], np.nan)
    span, inch_span = _rounded_down(reached, STEP), _rounded_down(reached, INCH)
    # The props and the camber must do for the longer of the two that are printed.
    last = np.searchsorted(spans, np.nan_to_num(np.maximum(span, inch_span) if in_inches else span) - _NOISE)
    failing = np.minimum(count, len(spans) - 1)
    ended_by = notes.restricted(notes.only(_notes_at(cells, failing), notes.FAULTS), ~every)
    raised = _notes_at(cells, last) | ({} if cells.held is None else {"support_lifts": cells.held <= last})
    return {
        "longest_span_m": span,
        "longest_span_governing": np.where(every, np.int8(NO_STATE), _at(cells.governing, failing)),
        "longest_span_props": np.where(some, _at(cells.props, last), NOT_CHECKED).astype(np.int32),
        "longest_span_note": notes.merged(notes.restricted(raised, some), ended_by),
        "longest_span_range_ends": every.astype(np.int8),
        "longest_inch_span_m": inch_span,
        **({} if cells.camber is None else {f"longest_span_{_CAMBER}": _at(cells.camber, last) * some}),
    }


def longest(cells: Cells, spans: Array, loads: Sequence[float]) -> dict[str, Any]:
    """The variables of a result, with the loads in place of the spans, and the notes still by name."""
    return _ending(cells, spans, _carrying(cells, loads), in_inches=False)


def _by_props(cells: Cells, spans: Array, carrying: Array, states: int, *, in_inches: bool) -> dict[str, Any]:
    """The spans of BY_PROPS. One that needs fewer props is left out: with more, it has not been checked."""
    shorter = {
        name: np.logical_or.accumulate(where, axis=-1)
        for name, where in notes.only(cells.notes, _OF_ANY_SPAN).items()
    }
    cells, found = cells._replace(notes=cells.notes | shorter), dict[str, Any]()
    for props, name in enumerate(BY_PROPS):
        held = np.logical_and.accumulate((cells.props >= 0) & (cells.props <= props), axis=-1)
        cast = held.sum(axis=-1, keepdims=True)
        count = np.minimum(carrying, cast)
        own = _ending(cells, spans, count, in_inches=in_inches)
        has_props, every = own["longest_span_props"] == props, count == len(spans)
        # A slab with no load at all says why, whatever its props.
        faults = notes.only(own["longest_span_note"], set(notes.FAULTS) - {"too_many_props"})
        in_casting = (count == cast) & ((count > 0) | ~notes.any_of(faults, faults))
        governing = np.where(every, states + 1, np.where(in_casting, states, own["longest_span_governing"]))
        remarks = notes.restricted(notes.only(own["longest_span_note"], notes.REMARKS), has_props)
        found |= {
            f"{name}_span_m": np.where(has_props, own["longest_span_m"], np.nan),
            f"{name}_inch_span_m": np.where(has_props, own["longest_inch_span_m"], np.nan),
            f"{name}_span_governing": governing.astype(np.int8),
            f"{name}_span_note": remarks | notes.restricted(faults, ~in_casting),
        }
    return found


def _jumps(cells: Cells, spans: Array) -> Array:
    """The steps between two spans within which the load may jump up, and so hide a lower load.

    There the props or the notes change, or the load falls less than in the steps on both sides.
    """
    fall = -np.diff(cells.load, axis=-1) / np.diff(spans)
    around = np.pad(fall, [(0, 0)] * (fall.ndim - 1) + [(1, 1)], constant_values=np.nan)
    usual = np.minimum(around[..., :-2], around[..., 2:])
    changes = np.diff(cells.props, axis=-1) != 0
    for where in cells.notes.values():
        changes |= np.diff(where, axis=-1)
    return changes | (fall < usual - _KINK * np.abs(usual) - 1e-4)


def _with_dips(cells: Cells, spans: Array, least: float, at: Callable[[Array], Cells]) -> Cells:
    """Each span takes the lowest load since the span before it. `at` gives the same slabs on other spans."""
    matters = np.minimum.accumulate(cells.load, axis=-1)[..., 1:] + _NOISE >= least
    jumps = _jumps(cells, spans) & matters
    if not (most := int(jumps.sum(axis=-1).max(initial=0))):
        return cells
    # Every slab looks into as many steps, its jumps first, so that all remain one array.
    steps = np.argsort(~jumps, axis=-1, kind="stable")[..., :most]
    load, governing = cells.load.copy(), cells.governing.copy()
    raised = {name: where.copy() for name, where in cells.notes.items()}
    at_once = max(len(spans) // len(_BETWEEN), 1)
    for first in range(0, most, at_once):
        ends = steps[..., first : first + at_once] + 1
        between = np.minimum(np.round(spans[ends - 1][..., None] + _BETWEEN, 9), spans[ends][..., None])
        inside = at(between.reshape(*ends.shape[:-1], -1))
        lowest = np.nan_to_num(inside.load.reshape(between.shape), nan=-np.inf).argmin(axis=-1)
        lowest += len(_BETWEEN) * np.arange(ends.shape[-1])
        dip = _at(inside.load, lowest)
        lower = _at(load, ends) > np.nan_to_num(dip, nan=-np.inf)
        changes = [(load, dip, lower), (governing, _at(inside.governing, lowest), lower)]
        if np.any(empty := lower & np.isnan(dip)):
            own = _notes_at(inside, lowest)
            raised |= {name: np.zeros(load.shape, bool) for name in own.keys() - raised.keys()}
            changes += [(whole, own.get(name, False), empty) for name, whole in raised.items()]
        for whole, new, where in changes:
            np.put_along_axis(whole, ends, np.where(where, new, _at(whole, ends)), -1)
    return cells._replace(load=load, governing=governing, notes=raised)


def _cells(outcome: Outcome, shape: tuple[int, ...], *, with_camber: bool = False) -> Cells:
    whole = partial(np.broadcast_to, shape=shape)
    return Cells(
        whole(outcome.load),
        whole(outcome.governing),
        whole(outcome.props),
        notes={name: whole(where) for name, where in outcome.notes.items()},
        camber=whole(Block(outcome).cell_detail(_CAMBER)) if with_camber else None,
    )


def _held(outcome: Outcome, shape: tuple[int, ...], loads: Sequence[float]) -> Array:
    lifts = (np.broadcast_to(outcome.slab.lifts(np.float64(load)), shape) for load in loads)
    return np.stack([np.logical_and.accumulate(~where, axis=-1).sum(axis=-1) for where in lifts], axis=-1)


def _on_spans(study: Study, values: Mapping[str, Array], unshored: Unshored, spans: Array) -> Cells:
    outcome = assess(study, {**values, "span_m": spans})
    outcome.unshored = unshored
    return _cells(outcome, spans.shape)


def _trial_spans(tabulated: Sequence[float], steps: Sequence[float]) -> Array:
    """The tabulated spans, and every multiple of each step between them."""
    least, most = min(tabulated), max(tabulated)
    between = (np.arange(ceil(least / step), floor(most / step) + 1) * step for step in steps)
    spans = np.concatenate([tabulated, *(part.round(9).clip(least, most) for part in between)])
    return np.array(sorted(set(spans.tolist())))  # np.unique would import numpy.ma, which is slow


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

    masks = stored_notes.masks_of(study.system)
    attrs = _labels(layout, masks, in_inches=in_inches)
    states = layout["governing"].attrs["flag_meanings"].split()[1:]
    if by_props := "deck_spans" in study.inputs:
        attrs |= _labels_by_props(attrs, states)
    found: dict[str, Array] = {}
    for chunk in counted(chunks(trials, chunk_sizes(trials) | {"span_m": len(spans)}), "spans"):
        values = {name: axes[name][cut] for name, cut in chunk.cuts.items()}
        outcome = assess(trials, crossed(values))
        if chunk.unshored is not None:
            outcome.unshored = chunk.unshored
        cells = _cells(outcome, tuple(map(len, values.values())), with_camber=_CAMBER in layout)
        cells = _with_dips(
            cells, spans, min(loads), partial(_on_spans, trials, crossed(values), outcome.unshored)
        )
        if np.any(outcome.slab.spans.hogs):
            cells = cells._replace(held=_held(outcome, cells.load.shape, loads))
        carrying = _carrying(cells, loads)
        solved = _ending(cells, spans, carrying, in_inches=in_inches)
        if by_props:
            solved |= _by_props(cells, spans, carrying, len(states), in_inches=in_inches)
        solved = _stored(solved, masks)
        for name in attrs:
            whole = found.setdefault(name, np.empty((*shape, len(loads)), solved[name].dtype))
            whole[tuple(chunk.cuts[dim] for dim in dims)] = solved[name]
    return (
        {REQUIRED: ((REQUIRED,), np.array(loads), labels("kN/m2", "superimposed load to be carried"))},
        {name: ((*dims, REQUIRED), values, attrs[name]) for name, values in found.items()},
    )


def _labels(
    layout: Mapping[str, Variable], masks: stored_notes.Masks, *, in_inches: bool
) -> dict[str, dict[str, Any]]:
    def like(name: str, long_name: str) -> dict[str, Any]:
        return layout[name].attrs | {"long_name": long_name}

    meaning = "longest span up to which every span of the range carries the load"
    found = {
        "longest_span_m": labels("m", f"{meaning}, rounded down to 10 mm"),
        "longest_span_governing": like("governing", "limit state that ends the longest span"),
        "longest_span_props": like("props", "lines of props at the longest span; -1 not checked, or no span"),
        **stored_notes.labelled_words(
            "longest_span_note", masks, "notes at the longest span, and any fault that ends it, as bits"
        ),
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
    found, of_notes = {}, stored_notes.stored_words("longest_span_note", usual)
    for name, props in zip(BY_PROPS, ("without props", "with one line of props"), strict=True):
        for key in ("longest_span_m", "longest_inch_span_m", "longest_span_governing", *of_notes):
            if like := usual.get(key):
                found[key.replace("longest", name)] = like | {"long_name": f"{like['long_name']}, {props}"}
        found[f"{name}_span_governing"] |= ends
    return found
