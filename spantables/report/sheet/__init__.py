"""A calculation sheet as parts of a page, from the data of `sweep.calculation`."""

from typing import Any

from spantables.report.page.parts import Bullets, Flow, Heading, NewPage, Paragraph, Part
from spantables.report.page.text import as_text
from spantables.report.sheet.released import in_todays_form
from spantables.report.sheet.sketch import slab_sketch
from spantables.report.sheet.steps import Sheet
from spantables.report.sheet.summary import check_tables, findings, verdict
from spantables.report.sheet.working import working_parts
from spantables.report.wording import Wording

_ROOM_FOR_WORKING = 330  # pt: with less left of the first page, the working starts on the next


def verdict_parts(w: Wording, sheet: Sheet) -> list[Part]:
    """The verdict, and the table of checks."""
    parts = [verdict(w, sheet), Bullets(list(findings(w, sheet))), *check_tables(w, sheet)]
    if not all(check["confirmed"] for check in sheet["checks"]):
        parts.append(Paragraph(w("sheet.unconfirmed"), "small"))
    return parts


def sheet_parts(w: Wording, sheet: Sheet, *, working: bool = True) -> list[Part]:
    """All that follows a sheet's title."""
    parts = verdict_parts(w, sheet)
    if topics := [w(f"not_checked.{topic}") for topic in sheet.get("not_checked", ())]:
        parts += [Heading(w("sheet.not_checked")), Flow([Bullets(topics, "fine")])]
    if sheet["checks"] and "span_m" in (sheet.get("layout") or sheet["values"]):
        parts += [Heading(w("sheet.sketch")), slab_sketch(w, sheet)]
    if working and sheet["checks"]:
        parts += [NewPage(_ROOM_FOR_WORKING), Heading(w("sheet.working"))]
        parts += working_parts(w, in_todays_form(sheet))
    return parts


def add_sheet(document: Any, sheet: Sheet, *, level: int) -> None:
    for line in as_text(sheet_parts(document.wording, sheet)).splitlines():
        document.paragraph(line)
