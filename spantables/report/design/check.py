"""The calculation sheet of one slab."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from spantables.codes.editions import EDITIONS
from spantables.report.basis import RANGE_OF_NOTE, stated, switched_off
from spantables.report.catalogue.captions import DOT, phrases
from spantables.report.catalogue.drawings import dimensioned
from spantables.report.design.files import basis_page, write_files
from spantables.report.design.interaction import interaction_parts
from spantables.report.design.parts import condition_lines, wording_of
from spantables.report.labels import input_text
from spantables.report.page.parts import Part, Run, Table, Text, Title
from spantables.report.sheet import sheet_parts, verdict_parts
from spantables.report.sheet.measures import ratio, usual_unit
from spantables.report.sheet.steps import Sheet
from spantables.report.sheet.summary import load_text
from spantables.report.sheet.working import working_parts
from spantables.report.wording import Wording
from spantables.slabs.notes.verdict import under_the_load
from spantables.study.model import Study
from spantables.sweep.cells import assess

_COLUMNS = (
    *("stage", "limit_state", "label", "clause", "confirmed"),
    *("demand", "resistance", "unit", "utilisation"),
)
_IN_THE_TITLE = ("thickness_mm", "truss")
_TERMINAL_ROWS = 22  # for checks and findings together


def _title(w: Wording, study: Study, sheet: Sheet) -> Title:
    off = switched_off(study.resolved(), sheet["values"])
    values = {
        k: v for k, v in (sheet["values"] | stated(study.grid, sheet["values"])).items() if k not in off
    }
    product = [study.product.name, *(input_text(w, k, values.pop(k)) for k in _IN_THE_TITLE if k in values)]
    first = {key: values.pop(key) for key in ("depth_mm", "span_m")}
    load = w("sheet.superimposed", load=load_text(w, sheet["load_kn_m2"]))
    subtitle = DOT.join([*phrases(w, first), load, *phrases(w, values), EDITIONS[study.code].title])
    return Title(w("sheet.title"), ", ".join(product), subtitle)


def _remarks(w: Wording, study: Study, sheet: Sheet) -> list[Text]:
    found: list[Text] = [
        covered(w, study.resolved(), sheet["values"]["thickness_mm"])
        for name, covered in RANGE_OF_NOTE.items()
        if name in sheet["notes"]
    ]
    return [*found, *condition_lines(w, study)]


def _fields(w: Wording, names: Mapping[str, str]) -> list[Part]:
    """With any one of them, the others are left to be filled in by hand."""
    if not any(names.values()):
        return []

    def row(key: str, remark: str = "") -> list[Text]:
        return [Run(w(f"sheet.{key}"), muted=True), names.get(key, ""), Run(remark, muted=True)]

    rows = [row("project"), row("author", w("sheet.signed")), row("checker", w("sheet.signed"))]
    return [Table(rows, 3, header=False, shares=(13, 47, 40), padding=3)]


def _section(w: Wording, study: Study, sheet: Sheet) -> Part:
    with np.errstate(all="ignore"):
        return dimensioned(w, assess(study, {}).slab.drawing(), 120) if sheet["checks"] else None


def page_parts(w: Wording, study: Study, sheet: Sheet, names: Mapping[str, str] | None = None) -> list[Part]:
    """The whole sheet, for paper or for a web page. `names` may have the project, author and checker."""
    return [
        _title(w, study, sheet),
        *_fields(w, names or {}),
        *sheet_parts(w, sheet, remarks=_remarks(w, study, sheet), section=_section(w, study, sheet)),
        *interaction_parts(w, sheet["partial_interaction"]),
    ]


def terminal_parts(w: Wording, study: Study, sheet: Sheet, *, working: bool = False) -> list[Part]:
    """Any working comes first, so that the verdict is what stays on the screen."""
    steps = []
    if working and sheet["checks"]:
        steps = [*working_parts(w, sheet), *interaction_parts(w, sheet["partial_interaction"])]
    most = _TERMINAL_ROWS - len(sheet["notes"])
    return [_title(w, study, sheet), *steps, *verdict_parts(w, sheet, _remarks(w, study, sheet), most=most)]


def _row(w: Wording, sheet: Sheet, check: Sheet) -> dict[str, Any]:
    row = {**sheet["values"], "load_kn_m2": sheet["load_kn_m2"], **{key: check.get(key) for key in _COLUMNS}}
    row["notes"] = [*sheet["faults"], *under_the_load(sheet["notes"], sheet["details"])]
    if check and w.units == "us":
        unit = usual_unit(check["unit"], w.units, value=check["resistance"])
        row |= {f"{key}_us": check[key] * ratio(check["unit"], unit) for key in ("demand", "resistance")}
        row["unit_us"] = unit
    return row


def write(output: Path, study: Study, sheet: Sheet, language: str, names: Mapping[str, str]) -> list[str]:
    w = wording_of(study, language)
    return write_files(
        output,
        "check",
        study,
        w,
        title=f"{w('sheet.document')}: {names['project'] or study.title}",
        parts=[*page_parts(w, study, sheet, names), *basis_page(w, study)],
        tables={"check": [_row(w, sheet, check) for check in sheet["checks"] or [{}]]},
        author=names["author"],
    )
