"""The least added bars that a ribbed slab needs for each load and span."""

import re
from collections.abc import Container
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.report.catalogue.results import Table
from spantables.report.wording import Wording

_CHOSEN = "least_bars"
CANNOT_BE_CAST = ("form_too_weak", "too_many_props")  # these are of one U form, whatever the bars


class LeastBars(NamedTuple):
    """Arrays over load, row and span."""

    loads: list[float]
    names: list[str]
    index: Array  # among the names, or -1
    camber: Array
    note: Array
    top_bars: Array
    steel: Array  # kg/m²
    governing: Array  # with that set; where none is enough, with the strongest
    mesh: Array  # mm²/m
    hold_down: Array  # kN/m
    wall_joists: Array

    def of_row(self, row: int) -> "LeastBars":
        return LeastBars(self.loads, self.names, *(part[:, row] for part in self[2:]))


def bar_set_name(w: Wording, name: str) -> str:
    return w.decimal_marks(re.sub(r"(?<=\d)x", "φ", name))


def bar_inputs(name: str, grid: Container[str]) -> dict[str, float]:
    """The inputs that give a set such as "2x8+1x6.3"."""
    inputs: dict[str, float] = {key: 0 for key in ("bar_count", "second_bar_count") if key in grid}
    for prefix, (count, diameter) in zip(("", "second_"), re.findall(r"(\d+)x([\d.]+)", name), strict=False):
        inputs |= {f"{prefix}bar_count": int(count), f"{prefix}bar_diameter_mm": float(diameter)}
    return inputs


def least_bars(table: Table) -> LeastBars | None:
    """None where the result has none, and on all but the first of tables that differ in their bars alone."""
    results = table.results
    if _CHOSEN not in results.dataset:
        return None
    for dim, index in zip(results.table_dims, table.index, strict=True):
        if index and dim not in (*results.dataset[_CHOSEN].dims, "thickness_mm"):
            return None
    loads = results.values("bar_load_kn_m2")

    def part(name: str) -> Array:
        values = table[name] if name in results.dataset else 0
        return np.broadcast_to(values, (len(loads), *table["props"].shape))

    endings: tuple[str, ...] = ("", "_camber_mm", "_note", "_top_bar_count", "_steel_kg_m2", "_governing")
    endings += ("_topping_mesh_mm2_m", "_hold_down_kn_m", "_wall_joists")
    return LeastBars(
        loads, results.dataset[_CHOSEN].attrs["sets"].split(), *(part(_CHOSEN + e) for e in endings)
    )
