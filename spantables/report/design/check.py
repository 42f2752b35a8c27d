"""The calculation sheet of one slab."""

from collections.abc import Mapping
from pathlib import Path

from spantables.codes.editions import EDITIONS
from spantables.output import staging
from spantables.report.basis import stated, tested_range
from spantables.report.design.files import _write_rows
from spantables.report.labels import input_text, settings
from spantables.report.page.parts import Document, Paragraph, Part, Run, Table, Text, Title
from spantables.report.page.pdf import write_pdf
from spantables.report.sheet import sheet_parts, verdict_parts
from spantables.report.sheet.steps import Sheet
from spantables.report.sheet.summary import load_text
from spantables.report.sheet.working import working_parts
from spantables.report.wording import Wording
from spantables.study.model import Study

_COLUMNS = (
    *("stage", "limit_state", "label", "clause", "confirmed"),
    *("demand", "resistance", "unit", "utilisation"),
)


def _title(w: Wording, study: Study, sheet: Sheet) -> Title:
    values = sheet["values"] | stated(study.grid, sheet["values"])
    product = [study.product.name]
    if "thickness_mm" in values:
        product.append(input_text(w, "thickness_mm", values.pop("thickness_mm")))
    load = w("sheet.superimposed", load=load_text(w, sheet["load_kn_m2"]))
    subtitle = f"{settings(w, values)}  ·  {load}  ·  {EDITIONS[study.code].title}"
    return Title(w("sheet.title"), ", ".join(product), subtitle)


def _tested(w: Wording, study: Study, sheet: Sheet) -> list[Part]:
    if "outside_tested_range" not in sheet["notes"]:
        return []
    return [Paragraph(tested_range(w, study.resolved(), sheet["values"]["thickness_mm"]), "small")]


def _fields(w: Wording, names: Mapping[str, str]) -> list[Part]:
    """With any one of them, the others are left to be filled in by hand."""
    if not any(names.values()):
        return []

    def row(key: str, remark: str = "") -> list[Text]:
        return [Run(w(f"sheet.{key}"), muted=True), names.get(key, ""), Run(remark, muted=True)]

    rows = [row("project"), row("author", w("sheet.signed")), row("checker", w("sheet.signed"))]
    return [Table(rows, 3, header=False, shares=(13, 47, 40), padding=3)]


def page_parts(w: Wording, study: Study, sheet: Sheet, names: Mapping[str, str] | None = None) -> list[Part]:
    """The whole sheet. `names` may have the project, the author and the checker."""
    banner, findings, *rest = sheet_parts(w, sheet)
    return [
        _title(w, study, sheet),
        *_fields(w, names or {}),
        banner,
        findings,
        *_tested(w, study, sheet),
        *rest,
    ]


def terminal_parts(w: Wording, study: Study, sheet: Sheet, *, working: bool = False) -> list[Part]:
    """Any working comes first, so that the verdict is what stays on the screen."""
    steps = working_parts(w, sheet) if working and sheet["checks"] else ()
    return [_title(w, study, sheet), *steps, *verdict_parts(w, sheet), *_tested(w, study, sheet)]


def write(output: Path, study: Study, sheet: Sheet, language: str, names: Mapping[str, str]) -> list[str]:
    w, notes = Wording.of(study.catalogue, language), [*sheet["faults"], *sheet["notes"]]
    rows = [
        {**sheet["values"], "load_kn_m2": sheet["load_kn_m2"], **{key: check.get(key) for key in _COLUMNS}}
        | {"notes": notes}
        for check in sheet["checks"] or [{}]
    ]
    document = Document(
        f"{w('sheet.document')}: {names['project'] or study.title}",
        w,
        page_parts(w, study, sheet, names),
        colour=study.catalogue.colour,
        paper=study.catalogue.paper or "",
        author=names["author"],
    )
    only_pdf = output.suffix.lower() == ".pdf"
    folder, files = (output.parent, [output.name]) if only_pdf else (output, ["check.pdf", "check.csv"])
    with staging(folder) as scratch:
        write_pdf(document, scratch / files[0])
        if not only_pdf:
            _write_rows(scratch / files[1], rows, w, decimal_comma=study.catalogue.decimal_comma)
    return [str(folder / name) for name in files]
