"""The changes that would raise a slab's load or its unshored span, each tried alone."""

from collections.abc import Iterator, Sequence
from math import floor
from typing import Any

import numpy as np

from spantables.design import factors
from spantables.design.cells import state_names
from spantables.design.factors import Factor
from spantables.design.responses import raised_notes, unshored_spans
from spantables.design.shapes.limits import truss_room
from spantables.errors import InputError
from spantables.inputs.families import DECLARED_VALUES
from spantables.slabs import notes
from spantables.slabs.notes import verdict
from spantables.study.model import Study
from spantables.sweep.cells import assess
from spantables.sweep.rolling import beyond_the_coil
from spantables.values.quantities import Quantity
from spantables.values.units import INCH

# The gain in each answer, and the least that is worth a line.
GAINS = {"unshored_span_m": ("span_gain_m", 0.005), "load_kn_m2": ("load_gain_kn_m2", 0.01)}
_ROUND_SIZE = {"si": 5.0, "us": INCH / 4}  # mm


def _is_listed(study: Study, name: str) -> bool:
    return len(study.axes.get(name, ())) > 1


def _usual_levers(study: Study, base: Study, varied: Sequence[Factor], spread: float) -> Iterator[Factor]:
    """What the study lists, and what a maker or a designer chooses: no other load or rule."""
    for factor in varied:
        item = study.inputs[factor.name]
        is_strength = item.topic == "sheet" and (item.method or item.name == "fy_mpa")
        if item.role == "choice" or is_strength or (_is_listed(study, item.name) and item.name != "span_m"):
            yield factor
    taken = {factor.name for factor in varied}
    for name, item in study.inputs.items():
        is_usual = item.everyday or item.multiples_tried or (name == "bar_count" and study.is_ribbed)
        if item.role == "choice" and is_usual and name not in taken:
            try:
                yield factors.factor(study, base, name, spread, where="vary")
            except InputError:
                continue  # this slab has no such value, or no other


def _trials(study: Study, factor: Factor) -> list[float]:
    """A size without a list is worth a real redesign, and not a few per cent."""
    item = study.inputs[factor.name]
    if item.multiples_tried and not _is_listed(study, factor.name):
        assert isinstance(item.kind, Quantity)
        step = _ROUND_SIZE[study.catalogue.units]
        sizes = (round(step * floor(multiple * factor.base / step), 6) for multiple in item.multiples_tried)
        return [size for size in sizes if item.kind.low <= size <= item.kind.high]
    digits = 3 if study.catalogue.units == "si" and not _is_listed(study, factor.name) else 12
    return [*factor.steps] or [float(f"{end:.{digits}g}") for end in (factor.low, factor.high)]


def _changes(base: Study, factor: Factor, trials: Sequence[float]) -> Iterator[dict[str, Any]]:
    """Those that leave a slab that can be built, within the standard, and not without its load."""
    values = {factor.name: factor.values(np.array([factor.base, *trials]))}
    outcome, size = assess(base, values), len(trials) + 1
    found, slab = unshored_spans(outcome, 1.0), outcome.slab
    steel = sum(amount for name, amount in slab.materials().items() if name.endswith("_per_kg"))
    load, span, ended_by, states, steel, weight = (
        np.broadcast_to(each, size)
        for each in (outcome.load, found.span, found.governing, state_names(outcome), steel, slab.self_weight)
    )
    is_shut = base.system == "trussed" and truss_room(slab).excess > 1e-9
    unmade = np.broadcast_to(is_shut | beyond_the_coil(base, slab), size)
    span = np.where(notes.any_of(outcome.notes, verdict.NO_SECTION), np.nan, span)
    before, *after = notes.of_each_cell(raised_notes(base, values, outcome), (size,)).tolist()
    for place, raised in enumerate(after, 1):
        if unmade[place] and not unmade[0]:
            continue
        new = [name for name in raised if name not in before]
        if set(new) & {*notes.UNBUILDABLE, *verdict.BESIDES_BOND} or (load[0] > 0 and np.isnan(load[place])):
            continue
        # Tests of bond hold for the shape that was tested.
        is_untested = base.inputs[factor.name].profile_place and "bond_from_other_sheet" in raised
        own = np.nan if is_untested else load[place]
        if is_untested:
            new = [*(name for name in new if name != "bond_from_other_sheet"), "bond_needs_tests"]
        yield {
            "input": factor.name,
            "from": values[factor.name][0].item(),
            "to": values[factor.name][place].item(),
            "unshored_span_m": span[place] / 1000,
            "span_gain_m": (span[place] - span[0]) / 1000,
            "unshored_governing": (*slab.formwork.LIMIT_STATES, None)[ended_by[place]],
            "load_kn_m2": own,
            "load_gain_kn_m2": own - np.nan_to_num(load[0]),
            "governing": None if is_untested else states[place],
            "steel_added_kg_m2": steel[place] - steel[0],
            "weight_added_kn_m2": weight[place] - weight[0],
            "notes": new,
        }


def gains(change: dict[str, Any], output: str) -> bool:
    key, least = GAINS[output]
    return change[key] is not None and bool(change[key] >= least)


def levers(
    study: Study, base: Study, varied: Sequence[Factor], *, spread: float, are_named: bool
) -> dict[str, Any]:
    """Of each input, the change that gains the most span and the one that gains the most load.

    Where the user has named the `varied` inputs, those alone are changed.
    """
    changes: list[dict[str, Any]] = []
    without_gain: list[str] = []
    for factor in varied if are_named else _usual_levers(study, base, varied, spread):
        if study.inputs[factor.name].profile_place and base.grid.keys() & set(DECLARED_VALUES):
            continue  # the study's own section values would be carried to the other size
        trials = [value for value in _trials(study, factor) if value != factor.base]
        found, best = list(_changes(base, factor, trials)) if trials else [], {}
        for output, (key, _) in GAINS.items():
            if gaining := [change for change in found if gains(change, output)]:
                change = max(gaining, key=lambda change: round(change[key], 6))
                best[change["to"]] = change
        changes += best.values()
        without_gain += [] if best else [factor.name]
    changes.sort(key=lambda change: [-np.nan_to_num(change[key]).clip(0) for key, _ in GAINS.values()])
    return {"changes": changes, "without_gain": without_gain}
