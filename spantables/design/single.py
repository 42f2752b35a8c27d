"""One slab under one load."""

from typing import Any

import numpy as np

from spantables.design.cells import named
from spantables.design.interaction import partial_interaction
from spantables.errors import InputError
from spantables.messages import Listed, Message
from spantables.slabs.checks import FULL
from spantables.slabs.notes.verdict import reservations, under_the_load
from spantables.study.model import Study
from spantables.sweep.calculation import calculate
from spantables.sweep.check_records import with_verdict
from spantables.values.units import gage_of, us_key

_MOST_LISTED = 6
_FOR_THE_PAGE = ("values", "diagram", "depth_mm", "system", "layout", "working")


def calculation_sheet(study: Study, load: float, *, no_props: bool) -> dict[str, Any]:
    """As `calculate`, for a study that has no list left."""
    if lists := {name: values for name, values in study.axes.items() if len(values) > 1}:
        raise InputError(*(_missing(study, name, values).at(study.origin) for name, values in lists.items()))
    values = {name: values[0] for name, values in study.axes.items()}
    sheet = with_props_judged(calculate(study, values, load, props_allowed=not no_props), no_props=no_props)
    with np.errstate(all="ignore"):
        sheet["partial_interaction"] = sheet["diagram"] and partial_interaction(study, load)
    return sheet | {"values": named(study, {"span_m": study.grid["span_m"], **values}, sheet["depth_mm"])}


def with_props_judged(sheet: dict[str, Any], *, no_props: bool) -> dict[str, Any]:
    """The verdict where the props are not known, or lie under the cantilever alone."""
    if no_props and sheet["props_needed"] is None and "needs_props" not in sheet["faults"]:
        # Nothing shows that this slab stands without props.
        sheet |= {"passes": False, "faults": [*sheet["faults"], "props_not_checked"]}
        sheet["notes"] = [note for note in sheet["notes"] if note != "props_not_checked"]
    if no_props and "cantilever_propped" in sheet["notes"]:
        sheet |= {"passes": False, "faults": [*sheet["faults"], "cantilever_propped"]}
    cured = [check for check in sheet["checks"] if check["stage"] == "after_curing"]
    if not no_props and "props_not_checked" in sheet["notes"] and len(cured) < len(sheet["checks"]):
        # The form is too weak for the whole span, and its data does not reach to props: as in the table.
        passes = not sheet["faults"] and not any(check["utilisation"] > FULL for check in cured)
        sheet |= {"passes": passes, "checks": cured, "notes": ["needs_props", *sheet["notes"]]}
    return sheet


def _missing(study: Study, name: str, values: tuple[Any, ...]) -> Message:
    """With the key and the values as they were typed."""
    if typed := study.written.spelling.get(name):
        gages = tuple(map(gage_of, values))
        if typed.key == "gage" and None not in gages:
            name, values = typed.key, gages
        else:
            name, values = typed.key.replace("gage", us_key(name)), tuple(map(typed.unit.from_si, values))
    texts = [value if isinstance(value, str) else f"{value:g}" for value in values]
    listed = Listed(texts, ",") if len(texts) <= _MOST_LISTED else Listed([texts[0], texts[-1]], "to")
    return Message(
        "grid.{name} has {count} values ({listed}); choose one, as in {flag:--set} {name}={first}",
        "grid.{name} tem {count} valores ({listed}); escolha um, como em {flag:--set} {name}={first}",
        name=name,
        count=len(values),
        listed=listed,
        first=texts[0],
    )


def summary(sheet: dict[str, Any]) -> dict[str, Any]:
    """The sheet without its working."""
    return {
        **{key: value for key, value in sheet.items() if key not in _FOR_THE_PAGE},
        "notes": under_the_load(sheet["notes"], sheet["details"]),
        "reservations": reservations(sheet["notes"], sheet["details"]),
        "slab": sheet["values"],
        "checks": [with_verdict(check) for check in sheet["checks"]],
    }
