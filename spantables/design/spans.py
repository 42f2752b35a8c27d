"""The longest spans, to the millimetre: without props, and under a load after curing."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from spantables.design.cells import batches, combinations, count, limit, named, state_names
from spantables.inputs import SPAN
from spantables.mechanics import beams
from spantables.mechanics.arrays import Array
from spantables.slabs import notes
from spantables.study.model import Study
from spantables.sweep.cells import assess
from spantables.sweep.layout import arrangements

MOST_SLABS, MOST_LOADED_SLABS = 20_000, 2_000
_USUAL_SPAN = 2000.0  # mm
_STATIONS = np.arange(1000 * SPAN.low, 1000 * SPAN.high + 1, 25.0)  # mm
# The notes that bear on casting; the others concern the cured slab.
CASTING_NOTES = (
    "topping_too_thin",
    "truss_too_tall",
    "ribs_too_far_apart",
    "rib_does_not_fit",
    "declared_weight_low",
    "outside_code_scope",
    "crippling_not_checked",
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


def span_rows(study: Study, load: float | None) -> list[dict[str, Any]]:
    """A row for each arrangement of each combination of the lists that matter."""
    axes = {
        name: values
        for name, values in study.axes.items()
        if name not in ("span_m", "deck_spans") and (load is not None or study.inputs[name].before_curing)
    }
    limit(study, axes, MOST_SLABS if load is None else MOST_LOADED_SLABS, "slabs")
    with np.errstate(all="ignore"):
        return [
            row
            for numbers in batches(count(axes), len(beams.ARRANGEMENTS) if load is None else len(_STATIONS))
            for row in _rows(study, combinations(axes, numbers), len(numbers), load)
        ]


def carrying_spans(study: Study, values: Mapping[str, Array], size: int, load: float) -> Carrying:
    """The first unbroken run of spans that carry the load, with props where they need them.

    The load does not always fall with the span: a short rib has a narrow flange, and may then hold too
    much steel. So stations only tell how far to look, and every millimetre up to there is tried.
    """

    def carries(mm: Array) -> Array:
        runs = (mm[numbers, None] for numbers in batches(len(mm), size))
        return np.concatenate(
            [
                np.broadcast_to(
                    assess(study, {**values, "span_m": run / 1000}).load >= load, (len(run), size)
                )
                for run in runs
            ]
        )

    found, _, last = _first_run(carries(_STATIONS))
    reach = _STATIONS[min(last[found].max(initial=0) + 1, len(_STATIONS) - 1)]
    mm = np.arange(_STATIONS[0], reach + 1)
    found, first, last = _first_run(carries(mm))
    # Where no span works, a usual one tells why.
    failing = np.where(found, mm[last] + 1, _USUAL_SPAN)
    governing = state_names(assess(study, {**values, "span_m": failing / 1000}))
    return Carrying(
        np.where(found, mm[first] / 1000, np.nan),
        np.where(found, mm[last] / 1000, np.nan),
        np.where(failing > _STATIONS[-1], None, governing),
    )


def _first_run(passing: Array) -> tuple[Array, Array, Array]:
    """For each column: whether any row passes, and the first and the last row of the first run that does."""
    first = np.argmax(passing, axis=0)
    beyond = ~passing & (np.arange(len(passing))[:, None] > first)
    return (
        passing.any(axis=0),
        first,
        np.where(beyond.any(axis=0), np.argmax(beyond, axis=0), len(passing)) - 1,
    )


def _rows(study: Study, values: dict[str, Array], size: int, load: float | None) -> Iterator[dict[str, Any]]:
    names = arrangements(study)
    outcome, shape = assess(study, {**values, "span_m": np.ones(size)}), (len(names), size)
    arrangement = np.arange(len(names))[:, None]
    span = outcome.unshored.span[: len(names)] / 1000
    states = np.array([*outcome.slab.formwork.LIMIT_STATES, None], dtype=object)
    columns = {"unshored_span_m": span, "governing": states[outcome.unshored.governing[: len(names)]]}

    # A form over several spans hogs, as one over props does.
    slab = assess(study, {**values, "span_m": span}).slab
    # A joist is checked on spans, but its cantilever is always propped.
    always_propped = (arrangement == beams.CANTILEVER) & np.isnan(span) & ~np.isnan(span[beams.DOUBLE])
    bits = notes.packed(
        {name: mask for name, mask in outcome.slab.notes().items() if name in CASTING_NOTES}
        | slab.notes_of_props(arrangement != beams.SINGLE)
        | {"props_not_checked": np.isnan(span) & (slab.topping > 0) & ~always_propped}
        | {"cantilever_propped": always_propped}
    )
    if load is not None:
        cured = carrying_spans(study, values, size, load)
        bare = np.minimum(span, cured.longest)
        # After curing, cantilevers are not checked.
        bare = np.where((bare >= cured.shortest) & (arrangement != beams.CANTILEVER), bare, np.nan)
        ended_by = np.where(span < cured.longest, columns["governing"], cured.governing)
        columns |= {
            "shortest_span_m": cured.shortest,
            "propped_span_m": cured.longest,
            "propped_governing": cured.governing,
            "unpropped_span_m": bare,
            "unpropped_governing": np.where(np.isnan(bare), None, ended_by),
        }
        propped = np.where(np.isnan(cured.longest), _USUAL_SPAN / 1000, cured.longest)
        for at in (propped, np.where(np.isnan(bare), propped, bare)):
            bits = bits | assess(study, {**values, "span_m": at}).note

    table = {name: np.broadcast_to(column, shape).T.tolist() for name, column in columns.items()}
    depth, bits = np.broadcast_to(outcome.slab.h, size), np.broadcast_to(bits, shape)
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
                "notes": notes.unpacked(int(bits[j, i]), study.system),
            }
