"""`floor.xlsx`: the report's tables, with numbers that stay numbers and text that stays text."""

import math
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook

from spantables.report.floor import lists, phrases, summary
from spantables.report.floor.job import Job
from spantables.report.floor.listing import Column, Listing, Measured, cell_text
from spantables.report.page.parts import plain
from spantables.report.page.style import MUTED, RULE, Palette
from spantables.report.sheet.measures import ratio, usual_unit
from spantables.report.sheet.summary import check_name, clause_text
from spantables.report.wording import Wording

_PAPERS = {"a4": 9, "letter": 1}
_NARROWEST, _WIDEST, _LINE = 10, 48, 14.0  # characters, and points


def _bays(w: Wording, job: Job) -> Listing:
    """As the schedule, with a number in each cell that can hold one."""

    def column(key: str, *facts: Any) -> Column:
        return Column(w(f"floor.{key}"), *facts)

    columns = [
        *(
            column("bay"),
            column("of_run"),
            column("count", "", 0),
            column("span", "m", 2),
            column("width", "m", 2),
        ),
        *(column("load", "kN/m²", 2), column("also_carries"), column("result"), column("governing")),
        Column(f"{w('sheet.utilisation')}, %", "", 0),
        *(column("props", "", 0), column("bars"), column("top_steel"), column("camber", "mm", 1)),
        *(column("hold_down", "kN/m", 2), column("own"), Column(w("design.notes"))),
    ]
    rows = [
        [
            *(row[key] for key in ("bay", "run", "count", "span_m", "width_m", "load_kn_m2")),
            phrases.also_carries(w, job, built),
            w(
                "design.passes_with_reservations"
                if row["passes"] and row["reservations"]
                else "sheet.passes"
                if row["passes"]
                else "sheet.fails"
            ),
            summary.governing(w, built),
            100 * built.utilisation,
            w("common.not_checked") if row["props"] is None else row["props"],
            phrases.bars_text(w, row),
            phrases.top_steel_text(w, job, built),
            *(row.get(key) or None for key in ("camber_mm", "hold_down_kn_m")),
            ", ".join(phrases.choices_text(w, phrases.own_choices(job, row))),
            phrases.reasons(w, list(dict.fromkeys([*row["stopped_by"], *row["notes"]]))),
        ]
        for built, row in job.bays
    ]
    return Listing(w("floor.schedule"), columns, rows).without_empty_columns()


def _checks(w: Wording, job: Job) -> Listing:
    def row(bay: str, check: dict[str, Any]) -> list[Any]:
        unit = usual_unit(check["unit"], w.units, value=check["resistance"])
        values = (check[key] * ratio(check["unit"], unit) for key in ("demand", "resistance"))
        about = w(f"sheet.{check['stage']}"), check_name(w, check), clause_text(w, check)
        return [bay, *about, *values, unit, 100 * check["utilisation"]]

    columns = [Column(w(f"floor.{key}")) for key in ("bay", "stage", "check", "clause")]
    columns += [
        Column(w("sheet.demand"), "", 3),
        Column(w("sheet.resistance"), "", 3),
        Column(w("floor.unit")),
    ]
    rows = [row(built.bay.name, check) for built, _ in job.bays for check in built.checks]
    return Listing(
        w("floor.worksheet_checks"), [*columns, Column(f"{w('sheet.utilisation')}, %", "", 0)], rows
    )


class _Writer:
    def __init__(self, book: Workbook, w: Wording, job: Job) -> None:
        self.book, self.w, self.job, self.palette = book, w, job, Palette(job.study.catalogue.colour)
        self._formats: dict[Any, Any] = {}

    def _format(self, **style: Any) -> Any:
        if (key := tuple(style.items())) not in self._formats:
            self._formats[key] = self.book.add_format({"valign": "top", **style})
        return self._formats[key]

    def _cell(self, sheet: Any, at: tuple[int, int], column: Column, cell: Any, **style: Any) -> None:
        w, text = self.w, cell_text(self.w, column, cell)
        value, unit, decimals = cell if isinstance(cell, Measured) else (cell, column.unit, column.decimals)
        if isinstance(value, int | float) and math.isfinite(value):
            decimals = len(w.value(unit, 1.0, decimals or 0).replace(",", ".").partition(".")[2])
            suffix = f'" {w.unit(unit)}"' if unit and isinstance(cell, Measured) else ""
            pattern = f"#,##0.{'0' * decimals}".rstrip(".") + suffix
            sheet.write_number(*at, w.converted(unit, value), self._format(num_format=pattern, **style))
        else:
            align = "left" if column.decimals is None else "right"
            sheet.write_string(
                *at,
                "" if cell is None else text,
                self._format(text_wrap=True, align=align, indent=1, **style),
            )

    def worksheet(self, name: str, lead: str, listings: Sequence[Listing], notes: Iterable[str] = ()) -> None:
        w, sheet = self.w, self.book.add_worksheet(self.w(f"floor.worksheet_{name}"))
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(_PAPERS[self.job.study.catalogue.paper or w.paper])
        sheet.fit_to_pages(1, 0)
        widths = [_NARROWEST] * max(2, *(len(each.columns) for each in listings))
        for each in listings:
            for at, column in enumerate(each.columns):
                texts = [*column.title(w).split(), *(cell_text(w, column, row[at]) for row in each.rows)]
                widths[at] = min(max(widths[at], *(len(text) + 4 for text in texts)), _WIDEST)
        for at, width in enumerate(widths):
            sheet.set_column(at, at, width)

        def line(row: int, text: str, **style: Any) -> None:
            look = self._format(text_wrap=True, **style)
            sheet.merge_range(row, 0, row, len(widths) - 1, "", look)
            sheet.write_string(row, 0, text, look)
            size = style.get("font_size", 11) / 11
            sheet.set_row(row, _LINE * size * math.ceil(1.1 * size * max(len(text), 1) / sum(widths)) + 3)

        title = f"{self.job.floor.name or w('floor.unnamed')}: {w(f'floor.worksheet_{name}')}"
        line(0, title, bold=True, font_size=15, font_color=self.palette.accent)
        line(1, lead)
        row = 3
        for each in listings:
            if len(listings) > 1:
                line(row, each.title, bold=True, font_color=self.palette.accent)
                row += 1
            else:
                sheet.freeze_panes(row + 1, 1)
            for at, column in enumerate(each.columns):
                style = {"bold": True, "bg_color": self.palette.band, "font_color": self.palette.on_band}
                self._cell(sheet, (row, at), column, column.title(w), **style)
            for cells in (*each.rows, *[each.total] * bool(each.total)):
                row += 1
                for at, (column, cell) in enumerate(zip(each.columns, cells, strict=True)):
                    self._cell(
                        sheet, (row, at), column, cell, bottom=1, bottom_color=RULE, bold=cells is each.total
                    )
            row += 2
        for offset, note in enumerate((*notes, w("common.verify"))):
            line(row + offset, note, font_color=MUTED)


def write_workbook(w: Wording, job: Job, path: Path) -> None:
    buffer = BytesIO()
    book = Workbook(buffer, {"in_memory": True})
    book.set_properties({"created": datetime(2000, 1, 1, tzinfo=UTC)})  # the same floor gives the same bytes
    writer, banner = _Writer(book, w, job), summary.banner(w, job, named_above=False)
    slab, reserved = phrases.slab_text(w, job, job.answer["slab"]), lists.reservations(w, job)
    not_checked = "; ".join(w(f"not_checked.{topic}") for topic in job.answer["not_checked"])
    notes = [
        *summary.failures(w, job),
        *summary.findings(w, job),
        f"{w('basis.not_checked')}: {not_checked}.",
    ]
    writer.worksheet("bays", f"{banner.word}. {plain(banner.text)}", [_bays(w, job)], notes)
    if job.answer["feasible"]:
        writer.worksheet("order", slab, lists.order_listings(w, job), [*reserved, *lists.order_notes(w, job)])
        writer.worksheet("props", slab, [lists.props(w, job)], [*reserved, *lists.prop_notes(w, job)])
        rates = [w("floor.illustrative_rates")] * bool(
            job.answer["cost"] and job.answer["cost"]["illustrative"]
        )
        writer.worksheet("price", slab, [lists.totals(w, job), *summary.other_slabs(w, job)], rates)
    writer.worksheet("checks", slab, [_checks(w, job)], [w("sheet.unconfirmed")])
    book.close()
    path.write_bytes(buffer.getvalue())
