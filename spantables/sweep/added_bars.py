"""Ribbed slabs: the load with each stocked set of added bars, and the lightest set that carries each load."""

from collections.abc import Container
from math import prod
from typing import Any

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.slabs import notes
from spantables.slabs.notes.verdict import MISPLACED_STEEL, OF_NEEDS, notes_of_needs
from spantables.study.bar_sets import BarSet, bar_set
from spantables.study.grid import listed
from spantables.study.model import Study
from spantables.sweep import stored_notes
from spantables.sweep.cells import assess, crossed
from spantables.sweep.layout import Whole, labels

MOST_SLABS = 40_000
_MOST_WITH_FORMS = 5 * MOST_SLABS
NO_SET = -1
_OF_THE_SET = ("steel_kg_m2", "topping_mesh_mm2_m")
# What a study takes that names no sets. A joist's are the bars that its makers' tables print.
_USUAL_SETS = {
    "trussed": ("0", *(f"{count}x{size}" for count in (1, 2, 3) for size in (6.3, 8, 10, 12.5, 16))),
    "joist": (
        *("0", "1x4.2", "1x5", "2x4.2", "1x6.3", "2x5", "1x8", "2x6.3", "1x10", "2x8"),
        *("3x8", "2x10", "3x10", "2x12.5", "3x12.5", "4x12.5"),
    ),
}


def stocked_sets(study: Study) -> list[BarSet]:
    """The lightest first."""
    names = study.catalogue.bar_sets or _USUAL_SETS[study.system]
    return sorted(dict.fromkeys(map(bar_set, names)), key=lambda bars: bars.bulk)


def has_least_bars(study: Study) -> bool:
    """Whether its catalogue prints a table of least bars."""
    return study.system in _USUAL_SETS and "bars" in study.tables


def sets_to_choose(study: Study) -> list[BarSet]:
    """What a search chooses among. None if the bars are those of [grid].

    A study that names no stock has the usual sets and its own, unless its [grid] lists bars to compare.
    """
    if study.system in _USUAL_SETS and study.catalogue.bar_sets:
        return stocked_sets(study)
    if not has_least_bars(study) or any(name in study.axes for name in BarSet._fields):
        return []
    own = bar_set(BarSet(*(study.grid[name] for name in BarSet._fields)).name)
    return sorted(dict.fromkeys((*stocked_sets(study), own)), key=lambda bars: bars.bulk)


class _Ladder:
    """Arrays run over the sets or the loads, then over the U forms if there are any, then over `axes`."""

    def __init__(self, study: Study, axes: dict[str, tuple[Any, ...]], forms: tuple[float, ...]) -> None:
        self.study, self.sets = study, stocked_sets(study)
        self.values = crossed({"rung": range(len(self.sets)), "thickness_mm": forms or (0.0,), **axes})
        rungs = self.values.pop("rung")
        if not forms:
            del self.values["thickness_mm"]
        self.shape = (max(len(forms), 1), *map(len, axes.values()))
        self.outcome = self.assess(rungs)

    def assess(self, rungs: Array) -> Any:
        bars = dict(zip(BarSet._fields, np.array(self.sets).T[:, rungs], strict=True))
        if not any(item.second_bar_count for item in self.sets):
            bars |= {"second_bar_count": 0, "second_bar_diameter_mm": BarSet().second_bar_diameter_mm}
        return assess(self.study, self.values | bars)

    def over_forms(self, reduce: np.ufunc, values: Array, rows: int) -> Array:
        return reduce.reduce(np.broadcast_to(values, (rows, *self.shape)), axis=1)

    def with_any_form(self, found: notes.Notes, names: Container[str], rows: int) -> notes.Notes:
        return {
            name: self.over_forms(np.logical_or, at, rows) for name, at in notes.only(found, names).items()
        }

    def loads(self) -> Array:
        """After curing, with whichever form leaves the least."""
        return self.over_forms(np.minimum, self.outcome.load_after_curing, len(self.sets))

    def least(self, loads: Array) -> dict[str, Array]:
        """For each of these loads, the lightest set that carries it, and what the slab then needs."""
        count, q = len(self.sets), loads.reshape(-1, *(1,) * len(self.shape))
        buildable = self.over_forms(np.logical_or, self.outcome.buildable, count)
        misplaced = self.with_any_form(self.outcome.notes, MISPLACED_STEEL, count)
        carries = (self.loads() >= q) & buildable
        buildable = buildable & ~notes.any_of(misplaced, MISPLACED_STEEL)
        enough = carries & buildable
        reach = self.over_forms(np.minimum, self.outcome.least_load, count)
        strongest = np.where(buildable & ~np.isnan(reach), reach, -np.inf).argmax(axis=0)
        found = enough.any(axis=1)
        rung = np.where(found, enough.argmax(axis=1), strongest)
        chosen = self.assess(rung[:, None])
        details = chosen.slab.details()
        needs = chosen.slab.details_under(q) | {name: details[name] for name in _OF_THE_SET}
        needs = {name: self.over_forms(np.maximum, value, len(loads)) for name, value in needs.items()}
        # What the cell itself needs is for its largest load, and not for the load that is asked.
        remarks = self.with_any_form(chosen.notes, set(notes.REMARKS) - set(OF_NEEDS), len(loads))
        # Where no set is offered: what is wrong with all of them, and with the lightest that would carry.
        common = {
            name: self.over_forms(np.logical_and, at, count).all(axis=0)
            for name, at in self.outcome.notes.items()
        }
        lightest = {name: np.take_along_axis(at, carries.argmax(axis=1), 0) for name, at in misplaced.items()}
        raised = notes.merged(
            notes.restricted(remarks | notes_of_needs(needs), found),
            notes.restricted(common, ~found),
            notes.restricted(lightest, ~found & carries.any(axis=1)),
        )
        masks = stored_notes.masks_of(self.study.system)
        return {
            "least_bars": np.where(found, rung, NO_SET).astype(np.int16),
            "least_bars_governing": self.over_forms(np.maximum, chosen.least_state, len(loads)).astype(
                np.int8
            ),
            **stored_notes.packed_words("least_bars_note", raised, masks, found.shape),
            **{f"least_bars_{name}": np.where(found, value, np.nan) for name, value in needs.items()},
        }


_LABELS = {
    "least_bars": labels("1", "the lightest set that fits and passes every check, in added_bars; -1 none"),
    "least_bars_governing": labels("1", "as governing, with that set or else with the strongest"),
    "least_bars_steel_kg_m2": labels("kg/m2", "trusses, mesh and that set"),
    "least_bars_topping_mesh_mm2_m": labels("mm2/m", "distribution mesh with that set"),
    "least_bars_camber_mm": labels("mm", "camber that the set relies on; 0 where it needs none"),
    "least_bars_top_bar_count": labels("1", "top bars in each rib over the supports, with that set"),
    "least_bars_wall_joists": labels("1", "joists side by side under the wall, each with that set"),
    "least_bars_hold_down_kn_m": labels(
        "kN/m", "design force that must hold a support down, under that load"
    ),
}


def added_bars(study: Study) -> tuple[Whole, Whole]:
    """Coordinates and variables; none for a slab without a truss, or for a very large grid."""
    axes = {n: v for n, v in study.axes.items() if n not in (*BarSet._fields, "thickness_mm")}
    slabs, forms = prod(map(len, axes.values())), listed(study.grid.get("thickness_mm", ()))
    slabs *= study.cell_weight
    if study.system not in _USUAL_SETS or slabs > MOST_SLABS or slabs * len(forms) > _MOST_WITH_FORMS:
        return {}, {}
    ladder, loads = _Ladder(study, axes, forms), np.array(sorted(set(study.catalogue.bar_loads_kn_m2)))
    names = np.array([bars.name for bars in ladder.sets])
    coordinates: Whole = {
        "added_bars": (
            ("added_bars",),
            names,
            labels("1", "count and diameter in mm of the bars in each rib"),
        ),
        "bar_load_kn_m2": (
            ("bar_load_kn_m2",),
            loads,
            labels("kN/m2", "superimposed load that the bars carry"),
        ),
    }
    # A selection may drop some of the coordinate's names, so the index keeps its own.
    attrs = _LABELS | {"least_bars": _LABELS["least_bars"] | {"sets": " ".join(names)}}
    masks = stored_notes.masks_of(study.system)
    attrs |= stored_notes.labelled_words("least_bars_note", masks, "notes with that set, as bits")
    return coordinates, {
        "added_bars_load_kn_m2": (
            ("added_bars", *axes),
            ladder.loads(),
            labels("kN/m2", "load with those added bars"),
        ),
        **{
            name: (("bar_load_kn_m2", *axes), value, attrs[name])
            for name, value in ladder.least(loads).items()
        },
    }
