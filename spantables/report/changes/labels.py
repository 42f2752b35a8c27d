"""The names and values of compared cells, as a reader sees them."""

from collections.abc import Mapping
from math import isnan
from typing import Any

from spantables.editions.cells import Cells, Table
from spantables.editions.quantities import BARS, LOADS, SPANS, UNSHORED, Quantity
from spantables.report.labels import input_heading, input_name, input_text, setting, short_value, state_name
from spantables.report.wording import LOAD_UNITS, MISSING, Wording

DOT = "  ·  "
_ASKED_LOADS = (SPANS.across, BARS.down[-1])


def unit(w: Wording, quantity: Quantity) -> str:
    if quantity is LOADS:
        return w.load_unit
    return w.span_unit if quantity.unit == "m" else "" if quantity is BARS else w.unit(quantity.unit)


def heading(w: Wording, key: str) -> str:
    if key in _ASKED_LOADS:
        return f"{w('changes.load')}, {w.load_unit}"
    if key == "span_m":
        return f"{input_name(w, key)}, {w.span_unit}"
    return w("changes.arrangement") if key == UNSHORED.across else input_heading(w, key)


def label(w: Wording, key: str, value: Any) -> str:
    """Under its `heading`."""
    if value is None:
        return MISSING
    if key in _ASKED_LOADS:
        return w.number(w.asked_load(value))
    if key == "span_m":
        return w.given_span(value)
    return w(f"changes.{value}") if key == UNSHORED.across else short_value(w, key, value)


def state(w: Wording, name: str) -> str:
    """A limit state, or whatever else ends a span."""
    if w.has(f"states.{name}"):
        return state_name(w, name)
    return w(f"changes.{name}") if w.has(f"changes.{name}") else name or MISSING


def slab(w: Wording, values: Mapping[str, Any]) -> str:
    return DOT.join(
        input_text(w, key, value) if key in ("method", "truss") else setting(w, key, value)
        for key, value in values.items()
        if value is not None
    )


def _value(w: Wording, quantity: Quantity, value: float, *, finer: bool) -> str:
    if isnan(value):
        return MISSING
    if quantity is LOADS:
        return w.load(value, LOAD_UNITS[w.load_unit][1] + finer)
    if quantity.unit == "m":
        return w.given_span(value) if finer and w.units == "us" else w.span(value, 2 + finer)
    decimals = int(finer) + (quantity.unit == "kN/m")
    return w.value(quantity.unit, value, decimals, "nearest" if quantity.unit == "mm" else "up")


def old_and_new(w: Wording, table: Table, cells: Cells, at: tuple[int, ...]) -> list[str]:
    """With more decimals where the usual ones would hide a change."""
    quantity = table.quantity
    if quantity is BARS:
        names = (table.bars[side.bars[at]] for side in (cells.old, cells.new))
        return [
            w("changes.no_bars") if n == "0" else w.decimal_marks(n.replace("x", "φ")) or MISSING
            for n in names
        ]
    values = [float(side.value[at]) for side in (cells.old, cells.new)]
    texts = [_value(w, quantity, value, finer=False) for value in values]
    if texts[0] == texts[1] and cells.differs_in_value[at]:
        texts = [_value(w, quantity, value, finer=True) for value in values]
    return [
        text + "+" * bool(side.range_ends[at])
        for text, side in zip(texts, (cells.old, cells.new), strict=True)
    ]
