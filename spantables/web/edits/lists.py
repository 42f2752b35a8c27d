"""The study's lists of sheets and of trusses follow the tables that they name."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from spantables.inputs.kinds import read_values
from spantables.products.ranges import THICKNESS
from spantables.study.grid import Written, listed
from spantables.values import units, us_input
from spantables.web.draft import Draft, Place, found_at, known, made_at, table_at
from spantables.web.edits.change import Change

_SHEET = "thickness_mm"


def spellings(draft: Draft, *names: str) -> list[str]:
    """The keys of [grid] that give these inputs, in any units."""
    grid, inputs = table_at(draft.document, ("grid",)), draft.context.inputs
    return [key for key in grid if (_SHEET if key == "gage" else us_input.si_key(key, inputs)) in names]


def clear(draft: Draft, *names: str) -> None:
    for key in spellings(draft, *names):
        del draft.document["grid"][key]


def given_values(draft: Draft, name: str) -> list[Any] | None:
    """In SI. None if the study leaves the input to its default, or gives something faulty."""
    grid = table_at(draft.document, ("grid",))
    if (keys := spellings(draft, name)) and name == "truss":
        return [str(truss) for truss in _as_list(grid[name])]
    given = Written({}, {}).changed({key: grid[key] for key in keys}, draft.context)[0].given
    with suppress(KeyError, ValueError):
        if "gage" in given:  # the product is faulty, so its sheets cannot be looked up
            return [units.gage_thickness(gage) for gage in _as_list(given["gage"])]
        return list(listed(read_values(draft.context.inputs[name].kind, given[name])))
    return None


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _thickness(sheet: dict[str, Any]) -> float | None:
    with suppress(ValueError):
        for key, unit in units.us_keys(_SHEET).items():
            if key in sheet:
                return THICKNESS.check(us_input.in_si(sheet[key], unit))
        return THICKNESS.check(sheet[_SHEET]) if _SHEET in sheet else units.gage_thickness(sheet.get("gage"))
    return None


def _names(draft: Draft, place: Place) -> list[Any]:
    """Of each table in that list, what the study calls it by; None while that is faulty."""
    found = found_at(draft.document, place)
    tables = [table if isinstance(table, dict) else {} for table in found] if isinstance(found, list) else []
    return [_thickness(table) if place[-1] == "sheet" else table.get("name") for table in tables]


@contextmanager
def lists_following(change: Change, item: Place) -> Iterator[None]:
    """The list that names a sheet or a truss follows when the block names, renames or removes it."""
    draft, place = change.draft, item[:-1]
    inputs: dict[Place, str] = {(draft.kind, "sheet"): _SHEET, ("truss",): "truss"}
    name = inputs.get(place)
    before, values = (_names(draft, place), given_values(draft, name)) if name else ([], None)
    yield
    if name is None or values is None or (after := _names(draft, place)) == before:
        return
    index = int(item[-1])
    old, new = before[index], after[index] if len(after) == len(before) else None
    if name == "truss" and isinstance(old, str):
        old = known(old, values) or old
    if old is not None and old not in values:
        return
    values = [new if value == old else value for value in values] if old is not None else [*values, new]
    values = list(dict.fromkeys(value for value in values if value is not None))
    # A study that names no sheet has them all.
    if name == _SHEET:
        clear(draft, name)
    if name == "truss" or (values and set(values) != set(after) - {None}):
        made_at(change.document, ("grid",))[name] = values
