"""A result of an earlier release, completed with what the reports read. No other module knows them."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from spantables.report.basis import is_on, values_of
from spantables.report.upgrade.example import with_layout, with_working
from spantables.slabs.notes import FAULTS
from spantables.study.presentation import Presentation

_DETAIL_OF = {
    **dict.fromkeys(("topping_mesh_mm2_m", "support_mesh_mm2_m", "support_mesh_propped_mm2_m"), "slab"),
    "fire_bar_mm2": "cell",
}
_USUAL_LATTICE = {"truss_pitch": 200.0, "diagonal": 4.2}  # mm, for the drawings alone


def upgraded(dataset: xr.Dataset) -> xr.Dataset:
    """A copy, or this release's result itself. `open_results` gives programs the file as it is stored."""
    study, description = (json.loads(dataset.attrs[key]) for key in ("study", "description"))
    if (example := description.get("example")) and "spans_m" not in example.get("layout", ()):
        description["example"] = with_layout(example, study["grid"])
        dataset = dataset.assign_attrs(description=json.dumps(description))
    if "statements" in description:
        return dataset
    description["statements"] = _statements(study)
    description["example"] = with_working(description["example"])
    if study["system"] != "deck":
        description["drawing"] = _USUAL_LATTICE | description["drawing"]
    details = {
        name: dataset[name].assign_attrs(detail_of=of) for name, of in _DETAIL_OF.items() if name in dataset
    }
    dataset = dataset.assign(details).assign_attrs(description=json.dumps(description))
    if "added_bars_load_kn_m2" in dataset and "added_bars" in dataset.dims:
        return _with_minimum_bars(dataset, Presentation.model_validate(study["catalogue"]))
    return dataset


def _statements(study: Mapping[str, Any]) -> list[dict[str, Any]]:
    grid, is_deck = study["grid"], study["system"] == "deck"
    options = {
        "span": True,
        f"casting_deck_{study['code'][:2]}" if is_deck else "casting_trussed": True,
        "arrangements": True,
        "cured_deck" if is_deck else "cured_rib": True,
        "concentrated": is_on(grid, "point_load_kn", "wall_across_kn_m", "wall_along_kn_m"),
        "continuous": is_on(grid, "slab_spans"),
        "vibration": is_on(grid, "min_frequency_hz"),
        "studs": is_on(grid, "stud_count"),
        "diagonals": "diagonals" in values_of(study, "shear_model"),
        "sharing": is_on(grid, "truss_shares_load"),
    }
    return [{"key": key, "fields": {}, "beside_tables": False} for key, on in options.items() if on]


def _with_minimum_bars(dataset: xr.Dataset, shown: Presentation) -> xr.Dataset:
    """That release stored the load of each set of bars, and not the lightest set for each load."""
    loads = xr.Variable("bar_load_kn_m2", list(shown.bar_loads_kn_m2))
    enough = dataset["added_bars_load_kn_m2"].variable >= loads
    index = enough.argmax("added_bars").where(enough.any("added_bars"), -1)  # type: ignore[union-attr]
    index.attrs = {"sets": " ".join(dataset["added_bars"].values)}
    note = dataset["note"]
    bits = zip(note.attrs["flag_meanings"].split(), np.atleast_1d(note.attrs["flag_masks"]), strict=True)
    return dataset.assign_coords(bar_load_kn_m2=loads).assign(
        least_bars=index,
        least_bars_note=note.variable & sum(int(bit) for name, bit in bits if name not in FAULTS),
        least_bars_governing=-1,
    )
