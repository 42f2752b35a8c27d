"""A family's profile as its sizes are typed, and the search for the best one."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from spantables.api.shape import MINIMISED, STEEL, one_shape, shape
from spantables.design.shapes.space import Space
from spantables.errors import InputError
from spantables.inputs import LOAD, SPAN
from spantables.report.labels import input_name
from spantables.report.shape.files import write
from spantables.report.shape.pages import one_shape_parts, parts
from spantables.runtime.archive import write_zip
from spantables.values.quantities import Quantity
from spantables.web.draft import Draft
from spantables.web.form.field import Field, Fields
from spantables.web.form.numbers import number
from spantables.web.form.typed import read_number
from spantables.web.notices import noticing
from spantables.web.views.question import Question, Tab
from spantables.web.work import digest

_GOALS = {
    "max_steel_kg_m2": (STEEL, "max-steel"),
    "span_m": (SPAN, "span"),
    "load_kn_m2": (LOAD, "load"),
}
_MOST_KEPT = 8
_SEARCHES: dict[str, dict[str, Any]] = {}  # a search is too long to repeat for each download


def _middle(draft: Draft) -> dict[str, Any]:
    """Of each size and list that a search would vary."""
    with noticing(), suppress(InputError):
        space = Space.of(draft.study())
        return space.one(space.middle)
    return {}


def _fields(make: Fields, draft: Draft) -> list[Field]:
    if "family" not in draft.product_table:
        return []
    w, inputs = draft.w, draft.context.inputs
    fields: list[Field] = [
        number(make, name, input_name(w, name), kind, read_number, value)
        for name, value in _middle(draft).items()
        if isinstance(kind := inputs[name].kind, Quantity)
    ]
    for name, (quantity, flag) in _GOALS.items():
        fields.append(number(make, name, w(f"web.shape_{name}"), quantity, read_number))
        fields[-1].flags = (flag,)
    if priced := {goal: w(f"design.{goal}") for goal in MINIMISED if goal in draft.document}:
        fields.append(make.choice("minimise", w("web.least"), priced))
        fields[-1].flags, fields[-1].options[""] = ("minimise",), w("web.shape_steel")
    return fields


def _goal(question: Question) -> dict[str, Any]:
    return {key: question.asked[key] for key in (*_GOALS, "minimise") if key in question.asked}


def _name_of(question: Question, asked: Any) -> str:
    """The same in any language and units."""
    return digest(json.dumps([question.study.resolved() | {"catalogue": None}, asked], default=str))


def _searched(question: Question) -> dict[str, Any]:
    if (found := _SEARCHES.get(name := _name_of(question, _goal(question)))) is None:
        found = _SEARCHES[name] = shape(question.study, **_goal(question))
        for old in list(_SEARCHES)[:-_MOST_KEPT]:
            _SEARCHES.pop(old, None)
    return found


def _view(question: Question) -> dict[str, Any]:
    """The button's pick names all that was asked, so that typing after it starts no other search."""
    w, study, asked = question.w, question.study, question.asked
    if not study.is_family:
        return {"example": "shape-form" if study.is_ribbed else "shape-deck"}
    typed = one_shape(study, {key: asked[key] for key in asked.keys() & study.grid.keys() - _GOALS.keys()})
    pick = _name_of(question, asked)
    is_wanted = question.picks.get("search") == pick or _name_of(question, _goal(question)) in _SEARCHES
    return {
        "typed": question.html(list(one_shape_parts(w, study, typed))),
        "pick": pick,
        "found": question.html(list(parts(w, study, _searched(question)))) if is_wanted else "",
    }


def _write_report(question: Question, folder: Path) -> Path:
    write(path := folder / "shape.pdf", question.study, _searched(question), question.w.language)
    return path


def _write_all(question: Question, folder: Path) -> Path:
    files = write(folder / "shape", question.study, _searched(question), question.w.language)
    write_zip(list(map(Path, files)), path := folder / "shape.zip")
    return path


TAB = Tab(
    "shape",
    _view,
    "shape",
    _fields,
    writers={"shape": _write_report, "shape_files": _write_all},
    systems=("deck", "trussed"),
)
