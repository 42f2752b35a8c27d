"""The page's tabs, in their order. To add one, write its `Tab` and name it here."""

from collections.abc import Mapping, Sequence
from typing import Any

from spantables.errors import InputError
from spantables.reading.dxf_file import UNITS
from spantables.web.draft import Draft
from spantables.web.form.field import Field, Fields
from spantables.web.notices import noticing
from spantables.web.views import catalogue, changes, compare, find, floor, product_range, shape, sheet, tests
from spantables.web.views.question import Question, Tab, Writer
from spantables.web.work import Work
from spantables.web.workspace import Workspace

TABS = (
    *catalogue.TABS,
    find.TAB,
    floor.TAB,
    shape.TAB,
    tests.TAB,
    compare.TAB,
    product_range.TAB,
    changes.TAB,
)
VIEWS = {tab.name: tab for tab in (*TABS, sheet.VIEW)}  # the calculation sheet has a dialog, and no tab
WRITERS: dict[str, tuple[Tab, Writer]] = {
    name: (tab, writer) for tab in VIEWS.values() for name, writer in tab.writers.items()
}
ASKED = "asked"  # starts the paths of the fields that are no part of the study


def tabs_of(draft: Draft) -> list[Tab]:
    return [tab for tab in TABS if draft.system in (tab.systems or (draft.system,))]


def asked_fields(name: str, draft: Draft, work: Work) -> Sequence[Field]:
    """Those of a tab, or of the drawing."""
    make, w = Fields({ASKED: work.asked}, (ASKED, name), draft.w), draft.w
    if name != "drawing":
        return VIEWS[name].fields(make, draft) if name in VIEWS else ()
    layer = make.words("dxf_layer", w("fields.dxf_layer"), w("web.any_layer"))
    unit = make.choice("dxf_unit", w("fields.dxf_unit"), {unit: unit for unit in UNITS})
    layer.is_wide, unit.options[""] = False, w("web.stated_unit")
    return layer, unit


def question_of(
    name: str, draft: Draft, work: Work, workspace: Workspace, picks: Mapping[str, Any] | None = None
) -> Question:
    """A faulty field raises an error without a message, since the field shows its own."""
    table = work.asked.get(name, {})
    asked = {"files": table.get("files", [])}
    for field in asked_fields(name, draft, work):
        if field.fault(table):
            raise InputError()
        if field.is_given:
            asked[field.name] = field.in_si(table)
    with noticing() as heard:  # the form shows the study's own warnings
        return Question(draft, draft.study(), asked, picks or {}, workspace)
    raise heard.error()
