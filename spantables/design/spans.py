"""The longest spans, to the millimetre: without props, and under a load after curing."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from spantables.design.cells import batches, combinations, count, limit, named, state_names
from spantables.inputs import SPAN
from spantables.mechanics import beams
from spantables.mechanics.arrays import Array
from spantables.messages import Message
from spantables.slabs import notes
from spantables.slabs.bands import off_the_slab
from spantables.slabs.notes.verdict import NO_SECTION, is_unpropped
from spantables.slabs.outcome import Outcome
from spantables.study.grid import listed
from spantables.study.model import Study
from spantables.sweep import rolling
from spantables.sweep.cells import assess
from spantables.sweep.layout import arrangements
from spantables.sweep.ponding import SPANS_UNDER_A_SHEET

MOST_SLABS, MOST_LOADED_SLABS = 20_000, 2_000
_USUAL_SPAN = 2000.0  # mm
_STATIONS = np.arange(1000 * SPAN.low, 1000 * SPAN.high + 1, 25.0)  # mm
_WITH_LISTED_LOADS = 10.0  # mm between the spans that are tried
# The notes that bear on casting; the others concern the cured slab.
CASTING_NOTES = (
    *NO_SECTION,
    "declared_weight_low",
    "outside_code_scope",
    "crippling_not_checked",
    "bearing_too_short",
    "bearings_assumed",
    "flange_curls",
    "plates_too_slender",
    "casting_fails_at_best",
    "truss_shares_load",
    "stand_in",
    "sheet_back_fitted",
    "buckling_from_profile",
    "props_not_checked",
    "cantilever_propped",
)


class Carrying(NamedTuple):
    """Every span from `shortest` to `longest`, in m, carries the load. Both are NaN where none does."""

    shortest: Array
    longest: Array
    governing: Array
    usual: float  # where no span works, this one tells why


def span_rows(study: Study, load: float | None) -> list[dict[str, Any]]:
    """A row for each arrangement of each combination of the lists that matter."""
    axes = {
        name: values
        for name, values in study.axes.items()
        if name not in ("span_m", "deck_spans") and (load is not None or study.inputs[name].before_curing)
    }
    limit(study, axes, MOST_SLABS if load is None else MOST_LOADED_SLABS, Message("slabs", "lajes"))
    with np.errstate(all="ignore"):
        return [
            row
            for numbers in batches(count(axes), len(beams.ARRANGEMENTS) if load is None else len(_STATIONS))
            for row in _rows(study, combinations(axes, numbers), len(numbers), load)
        ]


def carrying_spans(study: Study, values: Mapping[str, Array], size: int, load: float) -> Carrying:
    """The first unbroken run of spans that carry the load, with props where they need them."""
    return _carrying(study, values, size, load)[0]


def _carrying(study: Study, values: Mapping[str, Array], size: int, load: float) -> tuple[Carrying, Carrying]:
    """With props where they are needed, and the part of that run that needs none.

    The load does not always fall with the span: a short rib has a narrow flange, and may then hold too
    much steel. So stations only tell how far to look, and every millimetre up to there is tried.
    With listed loads it is every centimetre, from the shortest span on which they all lie.
    """
    unshored = assess(study, {**values, "span_m": np.ones((1, size))}).unshored

    def at(mm: Array) -> Outcome:
        outcome = assess(study, {**values, "span_m": mm / 1000})
        outcome.unshored = unshored
        return outcome

    def passing(mm: Array) -> Array:
        """By span and slab: whether it carries the load, and whether it is cast without props."""
        parts = []
        for numbers in batches(len(mm), size * study.cell_weight):
            outcome = at(mm[numbers, None])
            masks = outcome.load >= load, is_unpropped(outcome.props, outcome.notes)
            parts.append([np.broadcast_to(mask, (len(numbers), size)) for mask in masks])
        return np.concatenate(parts, axis=1)

    stations, step = _STATIONS, 1.0
    if study.loads:
        stations, step = np.arange(_STATIONS[0], _STATIONS[-1] + 1, _WITH_LISTED_LOADS), _WITH_LISTED_LOADS
        off = np.broadcast_to(off_the_slab(at(stations[:, None]).slab), (len(stations), size)).any(axis=1)
        shortest = stations[np.argmin(off)] if not np.all(off) else stations[-1]
        stations = np.unique([*np.arange(shortest, stations[-1], 10 * step), stations[-1]])
    found, _, last = _first_run(passing(stations)[0])
    reach = stations[min(last[found].max(initial=0) + 1, len(stations) - 1)]
    mm = np.arange(stations[0], reach + 1, step)
    carries, unpropped = passing(mm)
    _, _, end = _first_run(carries)
    usual = max(_USUAL_SPAN, stations[0]) if stations[0] < _STATIONS[-1] else _USUAL_SPAN

    def run(passes: Array, ended_by: Callable[[Outcome], Array]) -> Carrying:
        found, first, last = _first_run(passes)
        failing = np.where(found, mm[last] + step, usual)
        governing = np.broadcast_to(ended_by(at(failing[None])), (1, size))[0]
        return Carrying(
            np.where(found, mm[first] / 1000, np.nan),
            np.where(found, mm[last] / 1000, np.nan),
            np.where(failing > _STATIONS[-1], None, governing),
            usual / 1000,
        )

    within = np.arange(len(mm))[:, None] <= end
    return run(carries, state_names), run(carries & unpropped & within, partial(_against_no_props, load))


def _against_no_props(load: float, outcome: Outcome) -> Array:
    """Why each slab, in its own arrangement, does not carry the load without props."""
    states = np.array([*outcome.slab.formwork.LIMIT_STATES, None], dtype=object)
    in_casting = states[np.choose(outcome.casting(0)[1], outcome.unshored.governing)]
    otherwise = np.where(outcome.load >= load, "cantilever_propped", state_names(outcome))
    return np.where(outcome.props != 0, in_casting, otherwise)


def _first_run(passing: Array) -> tuple[Array, Array, Array]:
    """For each column: whether any row passes, and the first and the last row of the first run that does."""
    first = np.argmax(passing, axis=0)
    beyond = ~passing & (np.arange(len(passing))[:, None] > first)
    return (
        passing.any(axis=0),
        first,
        np.where(beyond.any(axis=0), np.argmax(beyond, axis=0), len(passing)) - 1,
    )


def _under_load(study: Study, values: dict[str, Array], size: int, load: float) -> dict[str, Array]:
    """The columns of one arrangement, and one for each of its notes."""
    cured, bare = _carrying(study, values, size, load)
    propped = np.where(np.isnan(cured.longest), cured.usual, cured.longest)
    spans = np.stack([propped, np.where(np.isnan(bare.longest), propped, bare.longest)])
    raised = assess(study, {**values, "span_m": spans}).notes
    # Under this load, and at either end of the run: a short span holds a cantilever down less.
    ends = np.stack([np.fmin(cured.shortest, propped), propped])
    lifts = assess(study, {**values, "span_m": ends}).slab.lifts(np.float64(load))
    raised = notes.merged(raised | {"support_lifts": lifts & ~np.isnan(cured.longest)})
    columns = {
        "shortest_span_m": cured.shortest,
        "propped_span_m": cured.longest,
        "propped_governing": cured.governing,
        "unpropped_span_m": bare.longest,
        "unpropped_governing": np.where(np.isnan(bare.longest), None, bare.governing),
        "shortest_unpropped_span_m": bare.shortest,
    }
    return columns | {name: np.broadcast_to(at, spans.shape).any(axis=0) for name, at in raised.items()}


def _loaded_columns(study: Study, values: dict[str, Array], size: int, load: float) -> dict[str, Array]:
    """By arrangement and slab. Each arrangement has its own props, and so its own ponded concrete."""
    counts = _spans_under_the_sheet(study)
    solved = {n: _under_load(study, values | _cast_over(study, n), size, load) for n in set(counts)}
    names = dict.fromkeys(name for own in solved.values() for name in own)
    columns = {name: np.stack([solved[n].get(name, np.zeros(size, bool)) for n in counts]) for name in names}
    # A cantilever's length after curing is an input, and is not searched.
    for name in ("shortest_unpropped_span_m", "unpropped_span_m"):
        columns[name][beams.CANTILEVER] = np.nan
    columns["unpropped_governing"][beams.CANTILEVER] = None
    return columns


def _spans_under_the_sheet(study: Study) -> list[int]:
    """For each arrangement. The cantilever's row keeps the study's own."""
    own = listed(study.grid.get("deck_spans", 1))[0]
    counts = SPANS_UNDER_A_SHEET if "deck_spans" in study.inputs else {}
    return [counts.get(arrangement, own) for arrangement in range(len(arrangements(study)))]


def _cast_over(study: Study, count: Array) -> dict[str, Array]:
    return {"deck_spans": count} if "deck_spans" in study.inputs else {}


def _rows(study: Study, values: dict[str, Array], size: int, load: float | None) -> Iterator[dict[str, Any]]:
    names = arrangements(study)
    outcome, shape = assess(study, {**values, "span_m": np.ones(size)}), (len(names), size)
    arrangement = np.arange(len(names))[:, None]
    span = outcome.unshored.span[: len(names)] / 1000
    states = np.array([*outcome.slab.formwork.LIMIT_STATES, None], dtype=object)
    of_section = {name: mask for name, mask in outcome.slab.notes().items() if name in CASTING_NOTES}
    no_section = notes.any_of(of_section, NO_SECTION)
    columns: dict[str, Array] = {
        "unshored_span_m": np.where(no_section, np.nan, span),
        "governing": np.where(no_section, None, states[outcome.unshored.governing[: len(names)]]),
        **rolling.in_answer(study, outcome.slab),
    }

    # A form over several spans hogs, as one over props does.
    cast = _cast_over(study, np.array(_spans_under_the_sheet(study))[:, None])
    slab = assess(study, {**values, **cast, "span_m": np.nan_to_num(span, nan=1.0)}).slab
    # A joist is checked on spans, but its cantilever is always propped.
    always_propped = (arrangement == beams.CANTILEVER) & np.isnan(span) & ~np.isnan(span[beams.DOUBLE])
    in_casting = {name: mask for name, mask in slab.propping.notes().items() if name in CASTING_NOTES}
    spanning = (arrangement != beams.CANTILEVER) & ~np.isnan(span)
    raised = notes.merged(
        of_section
        | slab.notes_of_props(arrangement != beams.SINGLE)
        | {name: mask & spanning for name, mask in in_casting.items()}
        | {"props_not_checked": np.isnan(span) & (slab.topping > 0) & ~always_propped}
        | {"cantilever_propped": always_propped | (in_casting.get("cantilever_propped", False) & spanning)}
    )
    if load is not None:
        columns |= _loaded_columns(study, values, size, load)
        raised = notes.merged(raised, {name: columns.pop(name) for name in notes.NOTES if name in columns})

    table = {name: np.broadcast_to(column, shape).T.tolist() for name, column in columns.items()}
    depth, own_notes = np.broadcast_to(outcome.slab.h, size), notes.of_each_cell(raised, shape)
    for i in range(size):
        keys = named(study, {name: column[i].item() for name, column in values.items()}, depth[i])
        if load is None:
            keys.pop("method", None)
        for j, name in enumerate(names):
            found = {key: column[i][j] for key, column in table.items()}
            yield {
                **keys,
                "arrangement": name,
                **found,
                "notes": own_notes[j, i],
            }
