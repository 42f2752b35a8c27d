"""Numbers as a catalogue's tables print them: in the reader's units, and rounded to the safe side."""

from contextlib import suppress
from functools import partial

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.report.catalogue.grid import Entry, Line
from spantables.report.catalogue.results import Results, Table
from spantables.report.labels import input_name
from spantables.report.wording import MISSING, Wording, rounded_down, rounded_up

DASH = Entry(MISSING)
_MILLION = 1e6


def entry(text: str) -> Entry:
    """With its number, if the text is one."""
    with suppress(ValueError):
        return Entry(text, float(text.replace(",", ".")))
    return Entry(text)


def _least_decimals(values: Array, least: int = 0) -> int:
    return next((n for n in range(least, 4) if np.allclose(np.round(values, n), values, 0, 1e-7)), 4)


def span_headers(results: Results) -> list[Entry]:
    decimals = _least_decimals(np.array(results.spans), 1)
    return [entry(results.wording.given_span(span, decimals)) for span in results.spans]


def load_headers(w: Wording, loads: list[float]) -> list[Entry]:
    shown = [w.asked_load(load) for load in loads]
    decimals = _least_decimals(np.array(shown))
    return [entry(w.number(load, decimals)) for load in shown]


def sizes(w: Wording, key: str, values: Array) -> Line:
    """An input's values, all with the same decimals."""
    shown = w.converted(key, values)
    decimals = min(_least_decimals(shown), 2)
    name = w(f"catalogue.side_{key}") if w.has(f"catalogue.side_{key}") else input_name(w, key)
    return Line(name, w.unit(key), [entry(w.number(value, decimals)) for value in shown.tolist()])


def slab_columns(table: Table) -> list[Line]:
    """What names a row, then the slab's weight."""
    w, keys = table.results.wording, dict.fromkeys(("depth_mm", table.results.row_key))
    weights = [entry(w.weight(weight)) for weight in table["self_weight_kn_m2"][:, 0].tolist()]
    return [
        *(sizes(w, key, table[key][:, 0]) for key in keys),
        Line(w("catalogue.side_weight"), w.load_unit, weights),
    ]


def detail(results: Results, key: str, values: Array) -> Line:
    """A value that the slab system adds. What is needed is rounded up, and what resists, down."""
    w = results.wording
    unit, known = w.unit(key), values[np.isfinite(values)]
    largest = float(np.abs(known).max(initial=0.0))
    convert = partial(w.converted, key)
    if key.endswith("_kn_m2"):
        unit, convert = w.load_unit, partial(w.in_load_unit)
    values, largest = convert(values), convert(largest)
    if largest >= _MILLION:
        unit, values, largest = f"10⁶ {unit}", values / _MILLION, largest / _MILLION
    is_steel = "_mm2" in key
    whole = (is_steel and w.units == "si") or _least_decimals(values[np.isfinite(values)]) == 0
    decimals = 0 if whole else int(np.clip(2 - np.floor(np.log10(largest)), 0, 3))
    if is_steel or key.startswith("hold_down"):
        values = rounded_up(values, decimals)
    elif "resistance" in key or "inertia" in key or "load" in key:
        values = rounded_down(values, decimals)
    entries = [entry(w.number(value, decimals)) for value in values.tolist()]
    return Line(results.detail_name(key), unit, entries)
