"""The names of inputs, limit states and notes, as a reader sees them."""

import re
from collections.abc import Mapping
from typing import Any

from spantables.inputs import INPUTS, Input
from spantables.report.wording import Wording, si_unit
from spantables.values.units import gage_of

# Each limit state's mark, which survives a black-and-white print, then its tint and its line colour.
STATE_STYLES = {
    "bending": ("M", "#CFE3F5", "#0072B2"),
    "shear_bond": ("L", "#FDE9C9", "#D55E00"),
    "vertical_shear": ("V", "#CDEEDF", "#009E73"),
    "deflection": ("D", "#F3D9E8", "#CC79A7"),
    "crack_width": ("W", "#F7F3B5", "#B8A000"),
    "hogging": ("N", "#DAD4F2", "#6A51A3"),
    "fire": ("F", "#F8C9BC", "#B2182B"),
    "vibration": ("Z", "#DDE6C4", "#56B4E9"),
    "opening": ("O", "#E4DCD3", "#7F5F3F"),
}
CASTING_MARKS = {
    "form_bending_shear": "B",
    "form_crippling": "C",
    "form_deflection": "S",
    "truss_buckling": "T",
    "truss_top_wire": "T",
    "truss_diagonals": "G",
    "truss_welds": "J",
}

unit_of = si_unit


def input_name(w: Wording, key: str) -> str:
    return w(f"inputs.{key}") if w.has(f"inputs.{key}") else key


def product_value_name(w: Wording, key: str) -> str:
    """Of any key of a product or of [catalogue]."""
    return w(f"fields.{key}") if w.has(f"fields.{key}") else input_name(w, key)


def input_heading(w: Wording, key: str) -> str:
    """The name with its unit, for a column or an axis."""
    return ", ".join(filter(None, (input_name(w, key), w.unit(key))))


def input_value(w: Wording, key: str, value: Any) -> str:
    """Without its unit."""
    if not isinstance(value, str):
        return w.value(key, value)
    return w(f"values.{value}") if key != "truss" and w.has(f"values.{value}") else value


def _in_other_unit_of_loads(w: Wording, key: str) -> bool:
    return si_unit(key) == "kN/m²" and w.unit(key) != w.load_unit


def given_unit(w: Wording, key: str) -> str:
    """The unit that an input is typed in, which for a load is the catalogue's."""
    return w.load_unit if _in_other_unit_of_loads(w, key) else w.unit(key)


def given_value(w: Wording, key: str, value: Any) -> str:
    """In `given_unit`."""
    if isinstance(value, str) or not _in_other_unit_of_loads(w, key):
        return input_value(w, key, value)
    return w.number(round(w.in_load_unit(value), 1))


def input_meaning(w: Wording, item: Input) -> str:
    """For a form's help line, which names inputs and options as the form shows them."""

    def shown(found: re.Match[str]) -> str:
        word = found[1]
        is_key = word in INPUTS or (w.has(f"inputs.{word}") and not w.has(f"values.{word}"))
        return f"“{input_name(w, word) if is_key else input_value(w, item.name, word)}”"

    return re.sub(r"`([^`]+)`", shown, w.template(f"meanings.{item.meaning_key}")) + "."


def short_value(w: Wording, key: str, value: Any) -> str:
    """Under a heading that has its unit. In US units, a sheet has its gage too."""
    gage = key == "thickness_mm" and w.units == "us" and gage_of(value)
    return w("common.gage", gage=gage, thickness=w.value(key, value)) if gage else input_value(w, key, value)


def input_text(w: Wording, key: str, value: Any) -> str:
    """With its unit. In US units, a span is in feet and inches, and a sheet has its gage."""
    if isinstance(value, str):
        return input_value(w, key, value)
    if key == "span_m":
        return w.with_span_unit(w.given_span(value))
    if key == "thickness_mm" and w.units == "us" and (gage := gage_of(value)):
        return w("common.gage", gage=gage, thickness=w.quantity(key, value))
    return f"{given_value(w, key, value)} {given_unit(w, key)}".strip()


def setting(w: Wording, key: str, value: Any) -> str:
    """As in "Sheet 0.8 mm"."""
    separator = ": " if isinstance(value, str) or not w.unit(key) else " "
    return f"{input_name(w, key)}{separator}{input_text(w, key, value)}"


def settings(w: Wording, values: Mapping[str, Any]) -> str:
    return "  ·  ".join(setting(w, key, value) for key, value in values.items())


def state_name(w: Wording, limit_state: str) -> str:
    return w(f"states.{limit_state}")


def note_text(w: Wording, note: str) -> str:
    return w(f"cell_notes.{note}")


def sentence(phrase: str) -> str:
    return f"{phrase[0].upper()}{phrase[1:]}."
