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
    note: Array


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


def _back_fitted(base: Study, values: Mapping[str, Array]) -> Array:
    """Values put in place of a sheet's own would hide where those came from."""
    sheets = assess(base, {name: values[name] for name in values.keys() & {"thickness_mm"}}).slab
    return notes.packed(
        {name: mask for name, mask in sheets.notes().items() if name.endswith("_back_fitted")}
    )


def respond(base: Study, factors: Sequence[Factor], samples: Array, resolution: float) -> Responses:
    """`samples` has a row for each factor. The unshored span is solved to `resolution` mm."""
    parts = []
    for batch in batches(samples.shape[1], len(beams.ARRANGEMENTS)):
        values = {factor.name: row[batch] for factor, row in zip(factors, samples, strict=True)}
        outcome = _slabs(base, values)
        layout = propping.layout(np.asarray(outcome.slab.given.raw.get("deck_spans", 1)), 0)
        span = propping.longest_unshored(outcome.slab.formwork, layout, resolution).span / 1000
        note = outcome.note | _back_fitted(base, values)
        parts.append([np.broadcast_to(part, len(batch)) for part in (outcome.load, span, note)])
    return Responses(*map(np.concatenate, zip(*parts, strict=True)))


def state_map(base: Study, x: Factor, y: Factor, points: int) -> dict[str, object]:
    """The load and the governing limit state, with a row for each value of y and a column for each of x."""
    across, up = (np.array(f.steps) if f.steps else np.linspace(f.low, f.high, points) for f in (x, y))
    values = {x.name: across[None, :], y.name: up[:, None]}
    outcome, shape = _slabs(base, values), (len(up), len(across))
    bits = np.broadcast_to(outcome.note | _back_fitted(base, values), shape)
    worded = {code: notes.unpacked(code, base.system) for code in np.unique(bits).tolist()}
    return {
        "x": {"input": x.name, "base": x.base, "stepped": bool(x.steps), "values": across.tolist()},
        "y": {"input": y.name, "base": y.base, "stepped": bool(y.steps), "values": up.tolist()},
        "notes": [[worded[code] for code in row] for row in bits.tolist()],
        "governing": np.broadcast_to(state_names(outcome), shape).tolist(),
        "load_kn_m2": np.broadcast_to(outcome.load, shape).tolist(),
    }
