"""The names and values of a compared cell, as a reader sees them."""

from typing import Any

from spantables.published.headings import ARRANGEMENT, LOAD, SPAN, UNSHORED
from spantables.report.labels import input_heading, input_name, input_text, input_value
from spantables.report.wording import Wording
from spantables.values.units import gage_of

SHEET = "thickness_mm"


def unit(w: Wording, quantity: str) -> str:
    return w.span_unit if quantity in (SPAN, UNSHORED) else w.load_unit


def quantity_name(w: Wording, quantity: str) -> str:
    return w(f"compare.{quantity}")


def published(w: Wording, quantity: str, value: float) -> str:
    return w.given_span(value) if quantity in (SPAN, UNSHORED) else w.weight(value)


def ours(w: Wording, quantity: str, value: float) -> str:
    return w.span(value) if quantity in (SPAN, UNSHORED) else w.load(value)


def difference(w: Wording, quantity: str, value: float) -> str:
    if quantity not in (SPAN, UNSHORED):
        size = f"{w.weight(abs(value))} {w.load_unit}"
    else:
        size = w.quantity("mm", 1000 * abs(value), 0) if w.units == "us" else w.quantity("m", abs(value), 2)
    return ("+" if value > 0 else "−") + size


def heading(w: Wording, key: str) -> str:
    """Of a column of `value`s. "table" is the load of a table that gives bars for spans and loads."""
    if key in (LOAD, "table"):
        return f"{w('compare.load')}, {w.load_unit}"
    if key == SPAN:
        return f"{input_name(w, key)}, {w.span_unit}"
    if key == SHEET and w.units == "us":
        return input_name(w, key)
    return w("compare.arrangement") if key == ARRANGEMENT else input_heading(w, key)


def value(w: Wording, key: str, given: Any) -> str:
    if given is None:
        return ""
    if key in (LOAD, "table"):
        return w.weight(given)
    if key == SHEET and w.units == "us":
        return w("compare.gage", gage=gage) if (gage := gage_of(given)) else input_text(w, key, given)
    return w.given_span(given) if key == SPAN else input_value(w, key, given)
