"""The least added bars that a ribbed slab needs for each load and span."""

import re
from collections.abc import Container
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.report.catalogue.results import Table
from spantables.report.wording import Wording
from spantables.slabs.notes import FAULTS

_EVERY_SET, _CHOSEN = "added_bars_load_kn_m2", "least_bars"


class LeastBars(NamedTuple):
    """Arrays over load, row and span."""

    loads: list[float]
    names: list[str]
    index: Array  # among the names, or -1
    camber: Array
    note: Array
    top_bars: Array
    steel: Array  # kg/m²
    governing: Array  # with that set; where none will do, with the strongest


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
    source = next((name for name in (_CHOSEN, _EVERY_SET) if name in results.dataset), None)
    if source is None or (source == _EVERY_SET and "added_bars" not in results.dataset.dims):
        return None
    for dim, index in zip(results.table_dims, table.index, strict=True):
        if index and dim not in (*results.dataset[source].dims, "thickness_mm"):
            return None
    if source == _EVERY_SET:
        return _of_format_1(table)
    loads = results.values("bar_load_kn_m2")

    def part(name: str) -> Array:
        values = table[name] if name in results.dataset else 0
        return np.broadcast_to(values, (len(loads), *table["props"].shape))

    endings = ("", "_camber_mm", "_note", "_top_bar_count", "_steel_kg_m2", "_governing")
    return LeastBars(
        loads, results.dataset[_CHOSEN].attrs["sets"].split(), *(part(_CHOSEN + e) for e in endings)
    )


def _of_format_1(table: Table) -> LeastBars:
    """The first release stored each set's load, and left the choice to the report."""
    results = table.results
    loads = list(results.shown.bar_loads_kn_m2)
    enough = table[_EVERY_SET][:, None] >= np.reshape(loads, (-1, 1, 1))
    index = np.where(enough.any(axis=0), enough.argmax(axis=0), -1)
    remarks = sum(bit for name, bit in results.note_bits.items() if name not in FAULTS)
    parts = (0, table["note"] & remarks, 0, 0, -1)
    return LeastBars(
        loads, results.values("added_bars"), index, *(np.broadcast_to(part, index.shape) for part in parts)
    )
