"""A calculation sheet as parts of a page, from the data of `sweep.calculation`."""

from collections.abc import Sequence

from spantables.report.page.parts import Bullets, Flow, Heading, NewPage, Paragraph, Part, Text, Together
from spantables.report.sheet.sketch import slab_sketch
from spantables.report.sheet.steps import Sheet
from spantables.report.sheet.summary import check_tables, findings, verdict, weightiest
from spantables.report.sheet.working import working_parts
from spantables.report.wording import Wording

_ROOM_FOR_WORKING = 330  # pt: with less left of the first page, the working starts on the next


def verdict_parts(w: Wording, sheet: Sheet, remarks: Sequence[Text] = (), *, most: int = 1000) -> list[Part]:
    """The verdict with its findings and `remarks`, and a table of so many checks at most."""
    checks = weightiest(sheet, most)
    parts = [verdict(w, sheet), Bullets([*findings(w, sheet), *remarks]), *check_tables(w, sheet, checks)]
    if left_out := len(sheet["checks"]) - len(checks):
        parts.append(Paragraph(w("sheet.more_checks", count=left_out), "small"))
    if not all(check["confirmed"] for check in checks):
        parts.append(Paragraph(w("sheet.unconfirmed"), "small"))
    return parts


def sheet_parts(
    w: Wording, sheet: Sheet, *, working: bool = True, remarks: Sequence[Text] = (), section: Part = None
) -> list[Part]:
    """All that follows a sheet's title. `section` is a drawing of the slab, to go before its working."""
    parts = verdict_parts(w, sheet, remarks)
    if topics := [w(f"not_checked.{topic}") for topic in sheet.get("not_checked", ())]:
        parts += [Heading(w("sheet.not_checked")), Flow([Bullets(topics, "fine")])]
    if sheet["checks"]:
        parts += [Heading(w("sheet.sketch")), slab_sketch(w, sheet)]
    if section:
        parts.append(Together([Heading(w("sheet.section", unit=w.unit("mm"))), section]))
    if working and sheet["checks"]:
        parts += [NewPage(_ROOM_FOR_WORKING), Heading(w("sheet.working"))]
        parts += working_parts(w, sheet)
    return parts
