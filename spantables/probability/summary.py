"""A study's reliability as plain data, in SI. Ask inside `np.errstate(all="ignore")`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.probability.analysis import Rated, harsher
from spantables.probability.indices import Indices
from spantables.probability.plan import SheetPlan
from spantables.study.reliability import LOAD_MODEL, Reliability

Row = dict[str, Any]


def _spread(values: Array) -> Row:
    known = values[np.isfinite(values)]
    statistics: Row = {"min": np.min, "median": np.median, "max": np.max}
    return {name: float(of(known)) if len(known) else None for name, of in statistics.items()}


def _indices(indices: Indices, own: Rated) -> Row:
    """A cell to which the tests give no resistance has no index, and counts as below the target."""
    return _spread(indices.beta) | {
        "below_target": int(np.sum((indices.beta < own.settings.target) | indices.has_no_resistance)),
        "not_converged": int(np.sum(own.is_rated & ~indices.converged & ~indices.has_no_resistance)),
    }


def overview(own: Rated) -> Row:
    return {
        **own.table.fixed,
        **_indices(own.indices, own),
        "cells": int(own.is_rated.sum()),
        "no_resistance": int(own.indices.has_no_resistance.sum()),
        "other_profile": int(np.sum(own.table.is_offered & ~own.is_rated)),
        "outside_tested_range": int(np.sum(own.is_rated & own.is_marked)),
        "inside_tested_range": _spread(own.indices.beta[~own.is_marked]),
    }


def _lowest(own: Rated) -> Row | None:
    if (lowest := own.lowest) is None:
        return None
    at = lowest.number
    return {
        "inputs": {name: values[at].item() for name, values in own.table.columns.items()},
        "load_kn_m2": float(own.table.load[at]),
        "beta": float(own.indices.beta[at]),
        "outside_tested_range": bool(own.is_marked[at]),
        "shares": lowest.shares,
        "sampled_beta": lowest.sampled.beta,
        "sampling_error": lowest.sampled.error,
    }


def _factor(own: Rated) -> Row:
    factor, before = own.factor, own.table.load[own.is_rated]
    after = factor.load[own.is_rated] if factor.needed else np.full(len(before), np.nan)
    return {
        **own.table.fixed,
        "factor": factor.needed,
        "in_use": factor.in_use,
        "input": factor.key,
        "load_ratio": _spread(np.nan_to_num(after) / before if factor.needed else after),
        "cells_lost": int(np.isnan(after).sum()) if factor.needed else None,
    }


def cell_columns(own: Rated) -> dict[str, Array]:
    """A row for each cell of the table. `status` says why one has no index."""
    table = own.table
    beta = under_harsher = at_target = np.full(len(table.load), np.nan)
    status = np.full(len(table.load), own.obstacle, object)
    if not own.obstacle:
        beta, under_harsher = own.indices.beta, own.under_harsher_load.beta
        at_target = np.where(own.is_rated & bool(own.factor.needed), own.factor.load, np.nan)
        status[:] = np.select(
            [own.indices.converged, own.indices.has_no_resistance, own.is_rated],
            ["converged", "no_resistance", "not_converged"],
            "other_profile",
        )
    status[~table.is_composite] = "no_bond"
    status[~np.isfinite(table.load)] = "no_load"
    return table.columns | {
        "load_kn_m2": table.load,
        "beta": beta,
        "beta_harsher": under_harsher,
        "load_for_target_kn_m2": at_target,
        "outside_tested_range": own.is_marked,
        "status": status,
    }


def _cells(own: Rated) -> list[Row]:
    columns = cell_columns(own)
    rows = zip(*(values.tolist() for values in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def specimens(plans: Sequence[SheetPlan]) -> list[Row]:
    """Under the names that `calibrate` reads. The load is the one applied, without the slab's weight."""
    return [
        {
            "specimen": test.name,
            "thickness_mm": test.thickness,
            "span_mm": round(test.span, 6),
            "shear_span_mm": round(test.shear_span, 6),
            "overhang_mm": test.overhang,
            "width_mm": round(test.width, 6),
            "depth_mm": test.depth,
            "self_weight_kn_m2": round(1e3 * test.self_weight, 3),
            "fc_mpa": round(test.f_c, 1),
            "fy_mpa": round(test.f_y, 1),
            "expected_load_kn": round(test.load / 1e3, 1),
            "expected_from": plan.expected_from,
        }
        for plan in plans
        for test in plan.specimens
    ]


def _effect(plan: SheetPlan) -> Row:
    before, after = plan.uncertainty or (None, None)
    return {
        "thickness_mm": plan.thickness,
        "specimens": len(plan.specimens),
        "first_campaign": plan.is_first,
        "marked_cells": plan.marked,
        "brought_inside": plan.brought_inside,
        "uncertainty_before": before,
        "uncertainty_after": after,
    }


def variables(settings: Reliability) -> dict[str, Row]:
    laws = {name: getattr(settings, name) for name in (*LOAD_MODEL, "bond")}
    laws["harsher_variable"] = harsher(settings.variable)
    return {name: law.model_dump() for name, law in laws.items() if law}


def answer_of(rated: Sequence[Rated], plans: Sequence[SheetPlan]) -> Row:
    with_index, settings = [own for own in rated if not own.obstacle], rated[0].settings
    return {
        "scope": "shear bond alone",
        "target": settings.target,
        "variables": variables(settings),
        "beta": [
            overview(own) | {"harsher": _indices(own.under_harsher_load, own), "lowest": _lowest(own)}
            for own in with_index
        ],
        "factor_for_target": [_factor(own) for own in with_index],
        "without_index": [own.table.fixed | {"reason": own.obstacle} for own in rated if own.obstacle],
        "plan": specimens(plans),
        "plan_effect": [_effect(plan) for plan in plans],
        "cells": [cell for own in rated for cell in _cells(own)],
    }
