"""Where a study leaves its standard's defaults, and whether that is less safe."""

from collections.abc import Mapping
from math import inf
from typing import Any

from spantables.codes.editions import EDITIONS
from spantables.inputs import Input
from spantables.study.grid import listed
from spantables.study.model import Study
from spantables.study.warnings import lacks


def departures(study: Study) -> list[dict[str, Any]]:
    """A record for each rule that differs from the standard's default. Sizes and loads are no rules."""
    edition = EDITIONS[study.code]
    defaults = {name: item.default for name, item in study.inputs.items()}
    # Where the use is a dimension, a share is measured against the highest that any of the uses asks for.
    shares = [edition.occupancies[use]._asdict() for use in listed(study.grid.get("occupancy", ()))]
    for name in defaults.keys() & (shares[0] if shares else ()):
        if not (study.has_default_use and study.grid[name] == defaults[name]):
            defaults[name] = max(each[name] for each in shares)
    of_basis = study.basis.written.given if study.basis else {}
    # A standard also has defaults for inputs that describe the slab, or pick among its own methods.
    with_default = (study.inputs[name] for name in edition.defaults_for(study.system))
    rules = {*(item.name for item in with_default if item.role != "choice" and not item.stated), *of_basis}
    setup = study.context.setup(study.grid, study.given)
    found = []
    for name, value in study.grid.items():
        item, values = study.inputs[name], listed(value)
        unused = values == (item.default,) and lacks(item, setup)
        if (item.safer or item.back_fit or name in rules) and values != (defaults[name],) and not unused:
            found.append(
                {
                    "key": name,
                    "values": list(values),
                    "default": defaults[name],
                    "less_safe": any(_less_safe(name, each, study.inputs, defaults) for each in values),
                    "back_fit": item.back_fit and values != (item.safer,),
                    "from_basis": name in of_basis,
                }
            )
    return found


def _less_safe(name: str, value: Any, inputs: Mapping[str, Input], defaults: Mapping[str, Any]) -> bool:
    item, default = inputs[name], defaults[name]
    if item.in_place_of and not default:
        return bool(value) and _less_safe(item.in_place_of, value, inputs, defaults)
    if item.safer is None or value == default:
        return False
    if item.safer not in ("higher", "lower"):
        return bool(value != item.safer)
    if default is None:  # nothing to measure it against, so only switching it off is plainly less safe
        return item.safer == "higher" and value == 0
    if item.safer == "higher":
        return bool(value < default)
    if getattr(item.kind, "zero_is_off", False):
        value, default = value or inf, default or inf
    return bool(value > default)
