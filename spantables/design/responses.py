"""The load and the unshored span of one slab, as arrays over samples of its inputs."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from spantables.design.cells import batches, state_names
from spantables.design.factors import Factor, product_value
from spantables.mechanics import beams
from spantables.mechanics.arrays import Array
from spantables.slabs import notes, propping
from spantables.slabs.outcome import Outcome
from spantables.study.model import Study
from spantables.sweep.cells import assess

OUTPUTS = ("load_kn_m2", "unshored_span_m")


class Responses(NamedTuple):
    """The first two are the OUTPUTS: NaN for an empty cell, and for a form that is not checked."""

    load: Array
    unshored: Array
    notes: notes.Notes


def _slabs(base: Study, values: Mapping[str, Array]) -> Outcome:
    """Where the sheet varies too, each sheet's own data moves by the share that the base sheet's does."""
    values = dict(values)
    if "thickness_mm" in values:
        for name in values.keys() - base.grid.keys():
            own, usual = (
                product_value(base, name, t) for t in (values["thickness_mm"], base.grid["thickness_mm"])
            )
            values[name] = values[name] * (own / usual) if usual else values[name] + own
    return assess(base, values)


def raised_notes(base: Study, values: Mapping[str, Array], outcome: Outcome) -> notes.Notes:
    """With the back-fits of the sheet's own values, which those put in their place would hide."""
    sheets = assess(base, {name: values[name] for name in values.keys() & {"thickness_mm"}}).slab
    fitted = {name: mask for name, mask in sheets.notes().items() if name.endswith("_back_fitted")}
    return notes.merged(outcome.notes, fitted)


def unshored_spans(outcome: Outcome, resolution: float) -> propping.Unshored:
    """In the arrangement of the study's own sheets."""
    layout = propping.layout(np.asarray(outcome.slab.given.raw.get("deck_spans", 1)), 0)
    return propping.longest_unshored(outcome.slab.formwork, layout, resolution)


def respond(base: Study, factors: Sequence[Factor], samples: Array, resolution: float) -> Responses:
    """`samples` has a row for each factor. The unshored span is solved to `resolution` mm."""
    parts = []
    raised: notes.Notes = {}
    for batch in batches(samples.shape[1], len(beams.ARRANGEMENTS) * base.cell_weight):
        values = {
            factor.name: factor.values(row[batch]) for factor, row in zip(factors, samples, strict=True)
        }
        outcome = _slabs(base, values)
        span = unshored_spans(outcome, resolution).span / 1000
        parts.append([np.broadcast_to(part, len(batch)) for part in (outcome.load, span)])
        notes.enter(raised, samples.shape[1], batch, raised_notes(base, values, outcome))
    loads, spans = map(np.concatenate, zip(*parts, strict=True))
    return Responses(loads, spans, raised)


def state_map(base: Study, x: Factor, y: Factor, points: int) -> dict[str, object]:
    """The load and the governing limit state, with a row for each value of y and a column for each of x."""
    across, up = (np.array(f.steps) if f.steps else np.linspace(f.low, f.high, points) for f in (x, y))
    across, up = x.values(across), y.values(up)
    values = {x.name: across[None, :], y.name: up[:, None]}
    outcome, shape = _slabs(base, values), (len(up), len(across))
    return {
        **{
            axis: {"input": f.name, "base": f.values(f.base).item(), "stepped": bool(f.steps), "values": own}
            for axis, f, own in (("x", x, across.tolist()), ("y", y, up.tolist()))
        },
        "notes": notes.of_each_cell(raised_notes(base, values, outcome), shape).tolist(),
        "governing": np.broadcast_to(state_names(outcome), shape).tolist(),
        "load_kn_m2": np.broadcast_to(outcome.load, shape).tolist(),
    }
