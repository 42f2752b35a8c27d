"""A few slabs looked at again, one check at a time, under every assumption: what the optimiser shows."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from spantables.design import candidates
from spantables.design.candidates import Limits, Measures
from spantables.design.cells import combinations, count, named, state_names
from spantables.design.objectives import OBJECTIVES, PRICED
from spantables.mechanics.arrays import Array
from spantables.slabs import notes
from spantables.slabs.checks import FULL, worst
from spantables.slabs.notes import verdict
from spantables.slabs.outcome import Outcome
from spantables.study.bar_sets import BarSet
from spantables.study.model import Study
from spantables.sweep import rolling


def verdicts(
    study: Study, slabs: Mapping[str, Array], loads: Array, limits: Limits, outcome: Outcome | None = None
) -> Iterator[dict[str, Any]]:
    """Each slab as an answer shows it, at the assumption that leaves it the least load.

    `stopped_by` is empty only if the slab passes every check that `check` makes. `outcome` is that of the
    slabs under the assumptions, where they are bays of a floor.
    """
    axes, outcome = candidates.assumptions(study), outcome or candidates.under_assumptions(study, slabs)
    shape = (len(loads), count(axes))
    found = candidates.worst_of_rows(study, outcome)
    cases = combinations(axes, np.arange(shape[1]))
    counts = np.broadcast_to(candidates.has_data(outcome), shape)
    hardest = np.argmin(np.broadcast_to(candidates.measures(study, outcome)["load"], shape), axis=1)
    states = np.broadcast_to(state_names(outcome), shape)
    methods = np.broadcast_to(outcome.slab.given.raw.get("method", ""), shape)
    utilisations = {
        state: np.fmax.reduce(np.where(counts, values, np.nan), axis=1)
        for state, values in _utilisations(outcome, loads[:, None])
    }
    needs = {
        name: np.broadcast_to(values, shape).max(axis=1)
        for name, values in outcome.slab.details_under(loads[:, None]).items()
    }
    rolled = {name: np.broadcast_to(v, shape) for name, v in rolling.in_answer(study, outcome.slab).items()}
    for row, (case, raised) in enumerate(zip(hardest, candidates.notes_of_rows(outcome), strict=True)):
        slab = {name: values[row] for name, values in found.items()}
        settings = {name: values[row].item() for name, values in slabs.items()}
        settings |= {name: values[case].item() for name, values in cases.items()}
        carries = set(raised).isdisjoint(notes.FAULTS)
        exceeded = [state for state, values in utilisations.items() if values[row] > FULL]
        unchecked = "props_not_checked" in raised or slab["props"] < 0
        needed = {name: float(values[row]) for name, values in needs.items()}
        yield {
            **named(study, settings, slab["depth"]),
            **_added_bars(study, settings),
            "self_weight_kn_m2": float(slab["weight"]),
            **{name: float(values[row, case]) for name, values in rolled.items()},
            "load_kn_m2": float(slab["load"]) if carries else None,
            "governing": states[row, case],
            "props": None if unchecked else int(slab["props"]),
            **needed,
            **{OBJECTIVES[name]: float(slab[name]) for name in PRICED if name in study.rates},
            "notes": [name for name in verdict.under_the_load(raised, needed) if name in notes.REMARKS],
            "reservations": verdict.reservations(raised, needed),
            "methods_without_data": list(dict.fromkeys(methods[row][~counts[row]].tolist())),
            "stopped_by": _obstacles(study, slab, raised, exceeded, limits),
            "settings": settings,
        }


def _added_bars(study: Study, settings: Mapping[str, Any]) -> dict[str, str]:
    """A rib's bars by name, even where the study has only one set."""
    if not set(BarSet._fields) <= set(study.inputs):
        return {}
    return {"added_bars": BarSet(*(settings.get(name, study.grid[name]) for name in BarSet._fields)).name}


def _utilisations(outcome: Outcome, load: Array) -> Iterator[tuple[str, Array]]:
    yield from candidates.utilisations(outcome, load)
    checks = outcome.casting_checks(outcome.props)
    for state in outcome.slab.formwork.LIMIT_STATES:
        yield state, np.where(outcome.props >= 0, worst(c for c in checks if c.limit_state == state), np.nan)


def _obstacles(
    study: Study, slab: Measures, raised: list[str], exceeded: list[str], limits: Limits
) -> list[str]:
    found = [name for name in raised if name in candidates.barring_notes(study)]
    if set(raised).isdisjoint(notes.UNBUILDABLE):
        found += exceeded
    if slab["beyond_the_coil"]:
        found.append("beyond_the_coil")
    if slab["depth"] > limits.max_depth + 1e-9:
        found.append("too_deep")
    if limits.no_props and "method_not_available" not in raised:
        found += ["needs_props"] if slab["props"] != 0 and "props_not_checked" not in raised else []
        found += [name for name in raised if name in verdict.AGAINST_NO_PROPS]
    return list(dict.fromkeys(found))
