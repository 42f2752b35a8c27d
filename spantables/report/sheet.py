"""A calculation sheet on the page, from the data of `sweep.calculation`."""

import math
import re
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from matplotlib.figure import Figure

from spantables.mechanics.working import figure
from spantables.report.document import Document, Formula
from spantables.report.labels import note_text, state_name
from spantables.report.page.parts import Banner, Bullets, Part, Table
from spantables.report.plot import COLOURS, label_axes
from spantables.report.wording import Wording, rounded_up

Sheet = Mapping[str, Any]
STAGES = ("after_curing", "before_curing")


def check_name(w: Wording, check: Sheet) -> str:
    return w(f"checks.{check['label']}")


def clause_text(w: Wording, check: Sheet) -> str:
    reference = re.sub(r"\b(Annex|and|others)\b", lambda word: w(f"sheet.{word[0].lower()}"), check["clause"])
    return reference + ("" if check["confirmed"] else " †")


def utilisation_text(w: Wording, check: Sheet) -> str:
    """Rounded up, so that a check that fails never reads 1.000."""
    value = check["utilisation"]
    if math.isnan(value):
        return w("common.not_available" if check["limit_state"] == "shear_bond" else "common.not_checked")
    return w.number(rounded_up(value - 1e-9, 3), 3)


def summary_rows(w: Wording, sheet: Sheet, stage: str) -> list[list[str]]:
    """A header, then a row for each check of that stage."""
    header = [w(f"sheet.{key}") for key in ("check", "clause", "demand", "resistance", "unit", "utilisation")]
    return [header] + [
        [
            check_name(w, check),
            clause_text(w, check),
            w.number(check["demand"], 3),
            w.number(check["resistance"], 3),
            check["unit"],
            utilisation_text(w, check),
        ]
        for check in sheet["checks"]
        if check["stage"] == stage
    ]


def verdict_lines(w: Wording, sheet: Sheet) -> Iterator[str]:
    yield w("sheet.passes" if sheet["passes"] else "sheet.fails", load=sheet["load_kn_m2"])
    yield from (w("sheet.fault", reason=note_text(w, fault)) for fault in sheet["faults"])
    if not math.isnan(sheet["largest_load_kn_m2"]):
        largest = Wording(w.language).load(sheet["largest_load_kn_m2"])
        yield w("sheet.largest", load=largest, state=state_name(w, sheet["governing"]))
    if sheet["props"]:
        reaction = w.number(rounded_up(sheet["prop_reaction_kn_m"], 2), 2)
        yield w("sheet.props", count=sheet["props"], reaction=reaction)
    elif sheet["props_needed"]:
        yield w("sheet.props_needed", count=sheet["props_needed"])
    elif sheet["props_needed"] == 0:
        yield w("sheet.no_props")
    yield from (w("sheet.note", text=note_text(w, note)) for note in sheet["notes"])


def _result(w: Wording, step: Sheet) -> str:
    return f"{w.decimal_marks(figure(step['value']))} {step['unit']}".strip()


def given_rows(w: Wording, sheet: Sheet) -> list[list[str]]:
    """Symbol, meaning and value of each number that no formula on the sheet gives."""
    steps = (step for check in sheet["checks"] for step in check["steps"] if not step["formula"])
    rows = dict.fromkeys(
        (step["symbol"], _result(w, step)) for step in steps if not math.isnan(step["value"])
    )
    return [
        [symbol, w(f"symbols.{symbol}") if w.has(f"symbols.{symbol}") else "", value]
        for symbol, value in rows
    ]


def working(w: Wording, sheet: Sheet) -> Iterator[tuple[Sheet, list[str]]]:
    """Each check with its lines. A symbol keeps its last value, so a line is repeated only after a change."""
    current: dict[str, str] = {}
    for check in sheet["checks"]:
        lines = []
        for step in check["steps"] if not math.isnan(check["utilisation"]) else ():
            if step["formula"]:
                parts = [step["symbol"], w.decimal_marks(step["formula"])]
                parts += (
                    [w.decimal_marks(step["numbers"])]
                    if " " in step["formula"] or "(" in step["formula"]
                    else []
                )
                line = " = ".join([*parts, _result(w, step)])
                if current.get(step["symbol"]) != line:
                    current[step["symbol"]] = line
                    lines.append(line)
        yield check, lines


def result_line(w: Wording, check: Sheet) -> str:
    ratio = f"{w.number(check['demand'], 3)} / {w.number(check['resistance'], 3)}"
    known = not math.isnan(check["utilisation"])
    return f"{w('sheet.utilisation')}: {ratio + ' = ' if known else ''}{utilisation_text(w, check)}"


def draw_diagram(w: Wording, diagram: Sheet, drawing: Figure) -> None:
    axes = drawing.add_axes((0.1, 0.2, 0.88, 0.7))
    axes.plot(diagram["x_m"], diagram["resisting_knm_m"], color=COLOURS[0], label=w("sheet.resisting"))
    axes.plot(diagram["x_m"], diagram["acting_knm_m"], "--", color=COLOURS[1], label=w("sheet.acting"))
    axes.set_ylim(bottom=0)
    axes.set_xlim(0, diagram["x_m"][-1])
    label_axes(axes, w, x=w("sheet.position"), y=w("sheet.moment"))
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, borderaxespad=0)


def add_sheet(document: Document, sheet: Sheet, *, level: int) -> None:
    """The verdict, a summary, the given values and the working, under headings of that level."""
    w = document.wording
    verdict, *remarks = verdict_lines(w, sheet)
    document.paragraph(verdict, "strong")
    document.bullets(remarks)
    if not sheet["checks"]:
        return
    for stage in STAGES:
        if len(rows := summary_rows(w, sheet, stage)) > 1:
            document.keep_room(80)
            document.paragraph(w(f"sheet.{stage}"), "strong")
            document.table(rows, text_columns=2)
    document.paragraph(w("sheet.unconfirmed"), "small")
    if sheet["diagram"]:
        document.keep_room(200)
        document.paragraph(w("sheet.diagram"), "strong")
        document.plot(partial(draw_diagram, w, sheet["diagram"]), 170)

    document.heading(w("sheet.given"), level, room=120)
    given = [[Formula(symbol), meaning, value] for symbol, meaning, value in given_rows(w, sheet)]
    half = math.ceil(len(given) / 2)
    pairs = zip(given[:half], [*given[half:], ["", "", ""]], strict=False)
    document.table([left + right for left, right in pairs], text_columns=6, header=False)

    document.heading(w("sheet.working"), level, room=120)
    document.paragraph(w("sheet.how_to_read"), "small")
    if sheet["props"] is not None:
        document.paragraph(w("sheet.layout", layout=w(f"values.{sheet['arrangement']}")), "small")
    for check, lines in working(w, sheet):
        document.keep_room(60)
        document.paragraph(f"{check_name(w, check)} ({clause_text(w, check)})", "strong")
        for line in (*lines, result_line(w, check)):
            document.paragraph(Formula(line), "formula")


def sheet_parts(w: Wording, sheet: Sheet, *, working: bool = True) -> list[Part]:
    """What follows a sheet's title."""
    verdict, *remarks = verdict_lines(w, sheet)
    tables = [Table(summary_rows(w, sheet, stage), 2) for stage in STAGES]
    return [Banner("", verdict, "good" if sheet["passes"] else "bad"), Bullets(remarks), *tables]
