"""`tables.xlsx`: the PDF's tables, with numbers that stay numbers and text that stays text."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from io import BytesIO
from math import ceil, isnan
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook

from spantables.errors import InputError
from spantables.report.basis import basis_sections, revision_line
from spantables.report.catalogue import captions
from spantables.report.catalogue.cells import Tables
from spantables.report.catalogue.grid import PROP, Entry, Grid, Line, Titled
from spantables.report.catalogue.results import Results
from spantables.report.catalogue.tables import printed_tables
from spantables.report.page.style import MUTED, RULE, Palette
from spantables.study.limits import MOST_XLSX_ROWS

_PAPERS = {"a4": 9, "letter": 1}
_DECIMALS = 2  # of a load in kN/m²
_COLUMN, _WIDE_COLUMN, _NOTE_COLUMN, _LINE = 11.0, 19.0, 130.0, 13.5  # characters, and points
_MOST_MERGED, _MOST_BREAKS, _ROWS_ON_A_PAGE = 22, 1023, 40
_CELL = {"bottom": 1, "bottom_color": RULE, "align": "center", "valign": "vcenter"}
_SMALL = {"font_color": MUTED, "font_size": 9}


class _Sheet:
    """A worksheet that is filled from the top down."""

    def __init__(self, book: Workbook, name: str, results: Results, formats: dict[Any, Any]) -> None:
        self.book, self.formats, self.results = book, formats, results
        self.sheet = book.add_worksheet("".join(c for c in name if c not in "[]:*?/\\")[:31].strip("' "))
        self.palette, self.row, self.widths = Palette(results.shown.colour), 0, [_NOTE_COLUMN]
        self.breaks: list[int] = []
        self.sheet.set_landscape()
        self.sheet.set_paper(_PAPERS[results.shown.paper or results.wording.paper])
        self.sheet.fit_to_pages(1, 0)
        self.sheet.hide_gridlines(2)
        self.sheet.set_footer("&L&A&R&P")

    def _format(self, style: dict[str, Any]) -> Any:
        key = tuple(style.items())
        if key not in self.formats:
            self.formats[key] = self.book.add_format(style)
        return self.formats[key]

    def next_row(self) -> None:
        self.row += 1
        if self.row >= MOST_XLSX_ROWS:
            raise InputError(
                f"the XLSX would have over {MOST_XLSX_ROWS} rows on a worksheet; narrow the study, "
                "or use --formats nc,csv"
            )

    def put(self, column: int, entry: Entry, **style: Any) -> None:
        """Marks are part of a number's format. A cap is text, so that no formula takes it for a capacity."""
        marks = " ".join(
            filter(None, (entry.mark, f"{PROP}{entry.props}" * (entry.props > 0 and bool(entry.slab))))
        )
        if entry.props > 0:
            style |= {"bg_color": self.palette.tint, "italic": True}
        if isnan(entry.number):
            self.sheet.write_string(self.row, column, f"{entry.text} {marks}".strip(), self._format(style))
        else:
            decimals = len(entry.text.replace(",", ".").partition(".")[2])
            pattern = f"0.{'0' * decimals}".rstrip(".") + f'" {marks}"' * bool(marks)
            self.sheet.write_number(
                self.row, column, entry.number, self._format(style | {"num_format": pattern})
            )

    def line(self, text: str, **style: Any) -> None:
        """It wraps within the table's width."""
        widths, style = self.widths[:_MOST_MERGED], style | {"text_wrap": True, "valign": "top"}
        scale = style.get("font_size", 11) / 11
        self.sheet.set_row(
            self.row, (_LINE * ceil(scale * len(text) / sum(widths) or 1) + 2) * max(scale, 0.9)
        )
        if len(widths) > 1:
            self.sheet.merge_range(self.row, 0, self.row, len(widths) - 1, "", self._format(style))
        self.put(0, Entry(text), **style)
        self.next_row()

    def head(self, aside: str, grid: Grid | None = None) -> None:
        """The title and the header that all the tables below share. They stay in view."""
        if grid:
            texts = [entry.text + entry.mark for row in grid.rows for entry in row]
            across = _WIDE_COLUMN if max(map(len, texts), default=0) > 8 or grid.worded else _COLUMN
            self.widths = [_COLUMN + 2 * (n > 2) for n in range(len(grid.side))] + [across] * len(
                grid.headers
            )
        for column, width in enumerate(self.widths):
            self.sheet.set_column(column, column, width)
        self.line(self.results.study["title"], bold=True, font_size=14, font_color=self.palette.accent)
        self.line(captions.DOT.join((self.results.description["standard"], aside)), font_color=MUTED)
        if grid:
            if grid.band:
                self.put(len(grid.side), Entry(grid.band), font_color=MUTED)
                self.next_row()
            style = _CELL | {
                "bold": True,
                "text_wrap": True,
                "bottom": 2,
                "bottom_color": self.palette.accent,
            }
            headers = [*(Entry(line.heading) for line in grid.side), *grid.headers]
            lines = max(
                ceil(1.25 * len(e.text) / width) for e, width in zip(headers, self.widths, strict=True)
            )
            self.sheet.set_row(self.row, _LINE * lines + 6)
            for column, header in enumerate(headers):
                self.put(column, header, **style)
            self.next_row()
        self.sheet.freeze_panes(self.row, int(grid is not None))
        self.sheet.repeat_rows(0, self.row - 1)

    def table(self, label: str, conditions: str, grid: Grid, notes: Iterable[str]) -> None:
        if self.row + len(grid.rows) - max(self.breaks, default=0) > _ROWS_ON_A_PAGE - 6 and self.row > 4:
            self.breaks.append(self.row)
        self.line(label, bold=True, font_size=12, font_color=self.palette.accent)
        self.line(conditions, **_SMALL)
        for row, entries in enumerate(grid.rows):
            for column, line in enumerate(grid.side):
                self.put(column, line.entries[row], **_CELL, bold=not column)
            for column, entry in enumerate(entries, len(grid.side)):
                self.put(column, entry, **_CELL)
            self.next_row()
        for line in grid.feet:
            self.put(0, Entry(line.heading), font_color=MUTED)
            for column, entry in enumerate(line.entries, len(grid.side)):
                self.put(column, entry, **_CELL)
            self.next_row()
        self.line("  ".join(notes), **_SMALL)
        self.next_row()

    def finish(self) -> None:
        self.sheet.print_area(0, 0, self.row - 1, len(self.widths) - 1)
        if len(self.breaks) <= _MOST_BREAKS:
            self.sheet.set_h_pagebreaks(self.breaks)


def _beside_loads(tables: Tables) -> list[Line]:
    """Concrete, mesh and the unshored spans stand beside the loads, where programs expect them."""
    quantities = (line for key, line in tables.quantities().items() if "concrete" in key or "mesh" in key)
    return [*quantities, *tables.unshored().values()]


def _for_a_worksheet(tables: Tables, item: Titled) -> Grid:
    """With the same columns for every table of the study, and every row named in full."""
    grid = item.grid
    if item.kind == "load":
        return replace(grid, side=[*grid.side, *_beside_loads(tables)])
    if item.kind == "casting":
        lines, depths = tables.casting_lines(), Line(grid.side[0].name, "", grid.headers)
        rows = list(zip(*(line.entries for line in lines), strict=True))
        return Grid([depths], "", [Entry(line.heading) for line in lines], rows, worded=True)
    return replace(grid, side=[line._replace(entries=_filled_down(line.entries)) for line in grid.side])


def _filled_down(entries: Sequence[Entry]) -> list[Entry]:
    filled: list[Entry] = []
    for entry in entries:
        filled.append(entry if entry.text else filled[-1])
    return filled


def _notes(tables: Tables, item: Titled) -> list[str]:
    w = tables.w
    marks = [(f"{PROP}n", w("catalogue.key_props")), *tables.key.marks]
    notes = ["; ".join(f"{mark}: {meaning}" for mark, meaning in marks) + "."]
    notes += [f"{sign} {text}".strip() for sign, text in tables.marks.notes()]
    return [*notes, *tables.about(item.kind), *captions.definition(tables.table)]


def _add_basis(sheet: _Sheet, results: Results) -> None:
    w = results.wording
    sheet.head(revision_line(w, results.shown.revision, results.dataset.attrs["spantables_version"]))
    sheet.line(w("common.verify"), bold=True)
    for heading, lines in basis_sections(w, results.study, results.description):
        sheet.next_row()
        sheet.line(heading, bold=True, font_color=sheet.palette.accent)
        for line in lines:
            sheet.line(line)


def write_workbook(results: Results, path: Path) -> None:
    w, buffer, formats = results.wording, BytesIO(), {}  # type: ignore[var-annotated]
    sheets: dict[str, _Sheet] = {}
    with Workbook(buffer, {"in_memory": True}) as book:
        # A fixed date, so that the same study gives the same bytes.
        book.set_properties({"created": datetime(2000, 1, 1, tzinfo=UTC)})
        for table in printed_tables(results):
            tables, label = Tables(table, _DECIMALS), f"{results.product['name']}  {captions.label(table)}"
            for item in sorted(tables.grids, key=lambda item: item.kind != "load"):
                grid = _for_a_worksheet(tables, item)
                own, shared = captions.conditions(table, bars=item.kind != "bars")
                if item.kind not in sheets:
                    aside = item.aside.partition(captions.DOT)[0]  # what follows is one table's own
                    name = w("catalogue.tables") if item.kind == "load" else item.title
                    sheets[item.kind] = _Sheet(book, name, results, formats)
                    sheets[item.kind].head(": ".join(filter(None, (item.title, aside))), grid)
                sheets[item.kind].table(label, captions.DOT.join(own + shared), grid, _notes(tables, item))
        sheets[""] = _Sheet(book, w("basis.title"), results, formats)
        _add_basis(sheets[""], results)
        for sheet in sheets.values():
            sheet.finish()
    path.write_bytes(buffer.getvalue())
