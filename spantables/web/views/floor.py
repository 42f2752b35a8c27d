"""One of the study's slabs for a whole floor, whose rows are typed or pasted from a spreadsheet."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from spantables.api.design import DEPTH
from spantables.api.floor import LONGEST_SHEET, WASTE, floor_job, goal_of, with_files
from spantables.design.floor.cutting import USUAL_LONGEST_SHEET_M
from spantables.errors import InputError
from spantables.inputs import Input
from spantables.products.ranges import BEARING
from spantables.reading.columns import Column, Headers
from spantables.reading.frame_cells import Pasted
from spantables.report.floor import lists, summary
from spantables.report.floor.job import Job
from spantables.report.labels import input_name
from spantables.report.page.parts import Paragraph
from spantables.study.floor.columns import OF_A_BAY, OF_AN_ITEM
from spantables.study.grid import DEPTH_KEYS
from spantables.web.draft import Draft
from spantables.web.form.field import Field, Fields
from spantables.web.form.numbers import number
from spantables.web.form.typed import read_number
from spantables.web.views.question import Question, Tab

_MOST_DRAWN = 12


def _may_vary(inputs: Mapping[str, Input]) -> list[str]:
    """The choices that name a slab. Its depth stands for its topping."""
    keys = (key for key, item in inputs.items() if item.names_the_slab and item.role == "choice")
    return ["depth_mm" if key in DEPTH_KEYS else key for key in keys]


def _rows_field(make: Fields, name: str) -> Field:
    text = str(make.table.get(name, ""))
    label, sample = make.w(f"floor.field_{name}"), make.w(f"floor.sample_{name}")
    return Field(make.place, name, label, "rows", text, default=sample, is_wide=True, is_given=bool(text))


def _fields(make: Fields, draft: Draft) -> list[Field]:
    w, inputs = draft.w, draft.context.inputs
    goals = ["weight", "depth", *["carbon"] * ("carbon" in draft.document)]
    is_priced = "cost" in draft.document
    least = make.choice(
        "minimise", w("web.least"), {goal: w(f"design.{goal}") for goal in goals[not is_priced :]}
    )
    freed = make.choice(
        "per_bay", w("floor.field_per_bay"), {key: input_name(w, key) for key in _may_vary(inputs)}
    )
    least.options[""], freed.options[""] = (
        w("design.cost" if is_priced else "design.weight"),
        w("floor.only_the_steel"),
    )
    numbers = [
        number(make, "max_depth_mm", w("floor.field_max_depth"), DEPTH, read_number),
        number(make, "bearing_mm", w("floor.field_bearing"), BEARING, read_number),
        number(make, "waste_percent", w("floor.field_waste"), WASTE, read_number, 0),
    ]
    if draft.system == "deck":
        label = w("floor.field_longest_sheet")
        numbers.append(
            number(make, "longest_sheet_m", label, LONGEST_SHEET, read_number, USUAL_LONGEST_SHEET_M)
        )
    for field in numbers:
        field.flags = (field.name.rpartition("_")[0],)
    tables = [_rows_field(make, "bays"), _rows_field(make, "items")]
    return [*tables, least, freed, make.switch("no_props", w("web.no_props")), *numbers]


def _pasted(question: Question, name: str, columns: Sequence[Column]) -> Pasted | None:
    """Rows that come without headers have the columns of the sample."""
    if not (text := str(question.asked.get(name, ""))):
        return None
    lines, headers = text.splitlines(), Headers(columns)
    mark = next((mark for mark in "\t;," if mark in text), ";")
    width = max(line.count(mark) for line in lines)
    if mark != ",":  # a typed row may stop at its last value; with commas, one might be a decimal mark
        lines = [line + mark * (width - line.count(mark)) * (mark in line) for line in lines]
    named = (
        {found[0].name for cell in re.split("[\t;,]", line) if (found := headers.match(cell))}
        for line in lines[:20]
    )
    if not any(len(names) > 1 for names in named):
        sample = question.w(f"floor.sample_{name}").partition("\n")[0].split("; ")
        return Pasted(
            question.w(f"floor.pasted_{name}"), "\n".join(lines), headers=mark.join(sample[: width + 1])
        )
    return Pasted(question.w(f"floor.pasted_{name}"), "\n".join(lines))


def _job(question: Question) -> Job | None:
    asked, study = question.asked, question.study
    if (bays := _pasted(question, "bays", OF_A_BAY)) is None:
        return None
    goal = goal_of(
        asked["minimise"] if asked.get("minimise") in (*study.rates, "weight", "depth") else None,
        [key for key in _may_vary(study.inputs) if key == asked.get("per_bay")],
        bool(asked.get("no_props")),
        asked.get("max_depth_mm"),
        asked.get("bearing_mm"),
        asked.get("longest_sheet_m"),
        asked.get("waste_percent", 0),
    )
    return floor_job(bays, _pasted(question, "items", OF_AN_ITEM), study, goal)


def _floor(question: Question) -> dict[str, Any]:
    w, job = question.w, _job(question)
    if job is None:
        return {}
    parts = list(summary.page_parts(w, job, most_drawn=_MOST_DRAWN))
    if job.answer["feasible"]:
        parts += [*lists.order_parts(w, job), *lists.prop_parts(w, job, drawn=False)]
    topics = "; ".join(w(f"not_checked.{topic}") for topic in job.answer["not_checked"])
    return {"body": question.html([*parts, Paragraph(f"{w('basis.not_checked')}: {topics}.", "small")])}


def _writer(name: str) -> Any:
    def write(question: Question, folder: Path) -> Path:
        if (job := _job(question)) is None:
            raise InputError()
        with_files(job, path := folder / name, None, working=False)
        return path

    return write


TAB = Tab(
    "floor",
    _floor,
    "floor",
    _fields,
    writers={"floor_pdf": _writer("floor.pdf"), "floor_xlsx": _writer("floor.xlsx")},
    lasting=("bays", "items"),
)
