"""What moves a slab's load and its unshored span: the whole of a sensitivity study."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from spantables.design import factors
from spantables.design.cells import named, state_names
from spantables.design.depth import depth_key
from spantables.design.elasticities import elasticities
from spantables.design.levers import levers
from spantables.design.responses import OUTPUTS, state_map
from spantables.design.sobol import sobol
from spantables.mechanics import beams
from spantables.slabs import notes
from spantables.slabs.notes.verdict import NO_SECTION
from spantables.study.model import Study
from spantables.sweep.cells import assess

_MAP_SPREAD, _MAP_POINTS = 0.5, 61


def influences(
    study: Study, *, vary: Sequence[str], spread: float, samples: int, seed: int, mapped: Sequence[str]
) -> dict[str, Any]:
    """`spread` is a share of each value. With no `vary` or `mapped`, the usual inputs are taken."""
    with np.errstate(all="ignore"):
        middle = factors.middle(study)
        base = study.with_values(**middle)
        # A table's spans are its columns, and no range in which one slab's span may lie.
        ranges = study if vary else replace(study, grid={**study.grid, "span_m": base.grid["span_m"]})
        varied = [
            factors.factor(ranges, base, name, spread, where="vary")
            for name in vary or factors.usual_inputs(ranges, base)
        ]
        x, y = (
            factors.factor(study, base, name, _MAP_SPREAD, where="map")
            for name in mapped or ("span_m", depth_key(study))
        )
        local, sampled = elasticities(base, varied), sobol(base, varied, samples=samples, seed=seed)
        indices = sampled.pop("indices")
        return {
            "base": _base(base, middle),
            **levers(ranges, base, varied, spread=spread, are_named=bool(vary)),
            "inputs": [
                {
                    "input": f.name,
                    **{key: f.values(getattr(f, key)).item() for key in ("base", "low", "high")},
                    "steps": list(f.names or f.steps) or None,
                }
                | {output: local[output][f.name] | indices[output][f.name] for output in OUTPUTS}
                for f in varied
            ],
            "sobol": sampled,
            "map": state_map(base, x, y, _MAP_POINTS),
        }


def _base(base: Study, middle: dict[str, Any]) -> dict[str, Any]:
    outcome = assess(base, {})
    layout = int(outcome.casting(0)[1])
    ended_by = (*outcome.slab.formwork.LIMIT_STATES, None)[int(outcome.unshored.governing[layout])]
    exists = not notes.any_of(outcome.notes, NO_SECTION)
    return {
        **named(base, {**middle, "span_m": base.grid["span_m"]}, outcome.slab.h),
        "load_kn_m2": float(outcome.load),
        "governing": np.asarray(state_names(outcome)).item(),
        "arrangement": beams.ARRANGEMENTS[layout],
        "unshored_span_m": float(outcome.unshored.span[layout]) / 1000 if exists else None,
        "unshored_governing": ended_by if exists else None,
        "notes": notes.raised(outcome.notes),
    }
