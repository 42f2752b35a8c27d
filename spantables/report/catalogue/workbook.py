"""`tables.xlsx`: the PDF's tables, with numbers that stay numbers and text that stays text."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from io import BytesIO
from itertools import accumulate, count
from math import ceil, isnan
from pathlib import Path
from textwrap import shorten
from typing import Any, NamedTuple

from xlsxwriter import Workbook

from spantables.errors import InputError
from spantables.messages import Message
from spantables.report.basis import joint_basis_sections, revision_line
from spantables.report.catalogue import captions
from spantables.report.catalogue.arrangements import arrangement_tables
from spantables.report.catalogue.cells import Tables
from spantables.report.catalogue.grid import PROP, Entry, Grid, Line, Titled
from spantables.report.catalogue.results import Results, range_title, standards
from spantables.report.catalogue.tables import conditions, printed_tables
from spantables.report.page.style import MUTED, RULE, Palette
from spantables.report.wording import MISSING
from spantables.runtime.progress import begin, counted
from spantables.study.limits import MOST_XLSX_ROWS

_PAPERS = {"a4": 9, "letter": 1}
_OF_A_NAME = 12  # characters of a product's name in that of a worksheet, which has 31 at most
_DECIMALS = 2  # of a load in kN/m²
_NARROWEST, _NOTE_COLUMN, _LINE = 7.0, 100.0, 13.5  # characters, and points
_PAGE_WIDTH, _LEAST_SCALE = 135.0, 0.55  # characters at full size; a wider table takes several pages
_MOST_BREAKS, _ROWS_ON_A_PAGE = 1023, 30
_CELL: dict[str, Any] = {"bottom": 1, "bottom_color": RULE, "align": "center", "valign": "vcenter"}
_SMALL = {"font_color": MUTED, "font_size": 9}


def _marks(entry: Entry, *, with_props: bool) -> str:
    props = f"{PROP}{entry.props}" if with_props and entry.props > 0 and entry.text != MISSING else ""
    return f"{entry.mark} {props}".strip()


def _widths(grids: Sequence[Grid]) -> list[float]:
    """Each column holds its longest entry, and its heading's longest word."""
    headings = [*(line.heading for line in grids[0].side), *(entry.text for entry in grids[0].headers)]
    lengths = [max(*map(len, text.split()), len(text) / 3.5, _NARROWEST - 1.5) for text in headings]
    for grid in grids:
        for column, entries in enumerate(
            [*(line.entries for line in grid.side), *zip(*grid.rows, strict=True)]
        ):
            texts = (
                f"{entry.text} {_marks(entry, with_props=grid.counts_props)}".strip() for entry in entries
            )
            lengths[column] = max(lengths[column], *map(len, texts))
    return [0.9 * length + 1.6 for length in lengths]


class _Sheet:
    """A worksheet that is filled from the top down."""

    def __init__(self, book: Workbook, name: str, results: Results, formats: dict[Any, Any]) -> None:
        self.book, self.formats, self.results = book, formats, results
        name = "".join(c for c in name if c not in "[]:*?/\\")[:29].strip("' ")
        taken = {sheet.name.lower() for sheet in book.worksheets()}
        names = (f"{name[: 30 - len(str(n))]} {n}" if n > 1 else name for n in count(1))
        self.sheet = book.add_worksheet(next(name for name in names if name.lower() not in taken))
        self.palette, self.row, self.widths = Palette(results.shown.colour), 0, [_NOTE_COLUMN]
        self.breaks: list[int] = []
        self.sheet.set_landscape()
        self.sheet.set_paper(_PAPERS[results.shown.paper or results.wording.paper])
        self.sheet.set_margins(0.4, 0.4, 0.5, 0.7)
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
                Message(
                    "the XLSX would have over {limit} rows on a worksheet; narrow the study, or use "
                    "{flag:--formats} nc,csv",
                    "o XLSX teria mais de {limit} linhas em uma aba; reduza o estudo, ou use "
                    "{flag:--formats} nc,csv",
                    limit=MOST_XLSX_ROWS,
                ).on_page(
                    "the XLSX would have over {limit} rows on a worksheet; narrow the study",
                    "o XLSX teria mais de {limit} linhas em uma aba; reduza o estudo",
                )
            )

    def put(self, column: int, entry: Entry, *, with_props: bool = False, **style: Any) -> None:
        """Marks are part of a number's format. A cap is text, so that no formula takes it for a capacity."""
        marks = _marks(entry, with_props=with_props)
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
        """It wraps within the width of a page."""
        across = max(1, sum(total <= _PAGE_WIDTH for total in accumulate(self.widths)))
        widths, style = self.widths[:across], style | {"text_wrap": True, "valign": "top"}
        scale = style.get("font_size", 11) / 11
        self.sheet.set_row(
            self.row, (_LINE * ceil(scale * len(text) / sum(widths) or 1) + 2) * max(scale, 0.9)
        )
        if len(widths) > 1:
            self.sheet.merge_range(self.row, 0, self.row, len(widths) - 1, "", self._format(style))
        self.put(0, Entry(text), **style)
        self.next_row()

    def head(self, title: str, aside: str, grids: Sequence[Grid] = ()) -> None:
        """The title and the header that all the tables below share. They stay in view."""
        grid = grids[0] if grids else None
        self.widths = _widths(grids) if grids else [_NOTE_COLUMN]
        for column, width in enumerate(self.widths):
            self.sheet.set_column(column, column, width)
        self.line(title, bold=True, font_size=14, font_color=self.palette.accent)
        self.line(aside, font_color=MUTED)
        if grid:
            if grid.band:
                self.put(len(grid.side), Entry(grid.band), font_color=MUTED)
                self.next_row()
            for name, run in grid.runs():
                self.put(len(grid.side) + run.start, Entry(name), bold=True, left=1)
            if grid.groups:
                self.next_row()
            style: dict[str, Any] = _CELL | {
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
        scale = min(1.0, _PAGE_WIDTH * self.pages_across / sum(self.widths))
        rows = self.row + len(grid.rows) + len(grid.feet) + 4 - max(self.breaks, default=4)
        if rows > _ROWS_ON_A_PAGE / scale - 4 and self.row > 4:
            self.breaks.append(self.row)
        self.line(label, bold=True, font_size=12, font_color=self.palette.accent)
        self.line(conditions, **_SMALL)
        for row, entries in enumerate(grid.rows):
            for column, line in enumerate(grid.side):
                self.put(column, line.entries[row], **_CELL, bold=not column)
            for column, entry in enumerate(entries, len(grid.side)):
                self.put(column, entry, with_props=grid.counts_props, **_CELL)
            self.next_row()
        for line in grid.feet:
            self.put(0, Entry(line.heading), font_color=MUTED)
            for column, entry in enumerate(line.entries, len(grid.side)):
                self.put(column, entry, **_CELL)
            self.next_row()
        self.line("  ".join(notes), **_SMALL)
        self.next_row()

    @property
    def pages_across(self) -> int:
        return ceil(sum(self.widths) * _LEAST_SCALE / _PAGE_WIDTH)

    def finish(self) -> None:
        self.sheet.fit_to_pages(self.pages_across, 0)
        if self.pages_across > 1:
            self.sheet.repeat_columns(0)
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
    if item.kind == "load" and not tables.results.has_one_prop_spacing:
        return replace(grid, side=[*grid.side, *_beside_loads(tables)])
    if item.kind == "casting":
        lines, depths = (
            [*tables.propping_lines(), *tables.quantities().values()],
            Line(grid.side[0].name, "", grid.headers),
        )
        rows = list(zip(*(line.entries for line in lines), strict=True))
        return Grid([depths], "", [Entry(line.heading) for line in lines], rows, worded=True)
    return _named_in_full(grid)


def _named_in_full(grid: Grid) -> Grid:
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


def _add_basis(sheet: _Sheet, members: Sequence[Results]) -> None:
    w = members[0].wording
    versions = w.listed(dict.fromkeys(results.dataset.attrs["spantables_version"] for results in members))
    revision = revision_line(w, members[0].shown.revision, versions)
    sheet.head(range_title(members), captions.DOT.join((*standards(members), revision)))
    sheet.line(w("common.verify"), bold=True)
    for heading, lines in joint_basis_sections(
        w, {one.name: (one.study, one.description) for one in members}
    ):
        sheet.next_row()
        sheet.line(heading, bold=True, font_color=sheet.palette.accent)
        for line in lines:
            sheet.line(line)


class _Listed(NamedTuple):
    label: str
    conditions: str
    grid: Grid
    notes: list[str]


def _worksheets(results: Results) -> dict[tuple[str, ...], list[_Listed]]:
    """The tables of each, by its name, its heading and what its columns are. The loads come first."""
    w, printed = results.wording, printed_tables(results)
    sheets: dict[tuple[str, ...], list[_Listed]] = defaultdict(list)
    for table in counted(printed, "tables"):
        tables, label = Tables(table, _DECIMALS), f"{results.name}  {captions.label(table)}"
        for item in sorted(tables.grids, key=lambda item: item.kind != "load"):
            own, shared = captions.conditions(table, bars=item.kind != "bars")
            grid, aside = _for_a_worksheet(tables, item), item.aside.partition(captions.DOT)[0]
            name = w(key) if w.has(key := f"catalogue.worksheet_{item.kind}") else item.title
            heading = ": ".join(filter(None, (item.title, aside)))
            sheets[name, heading, grid.band].append(
                _Listed(label, captions.DOT.join(own + shared), grid, _notes(tables, item))
            )
    for found in arrangement_tables(results, printed) if "arrangements" in results.tables_shown else ():
        own, shared = conditions(found)
        notes = [f"{mark}: {meaning}." for mark, meaning in found.key.marks]
        notes += [f"{PROP}1: {w('catalogue.props_1').lower()}."]
        notes += [
            *(f"{sign} {text}".strip() for sign, text in found.notes),
            found.about[0],
            *found.definition,
        ]
        for _, title, aside, grid in found.grids[:-1]:
            name, label = (
                w("catalogue.maximum_spans").capitalize(),
                captions.label(found.table, without=found.within),
            )
            label = captions.DOT.join(filter(None, (results.name, label, title)))
            sheets[name, f"{name}: {aside}", *grid.groups].append(
                _Listed(label, captions.DOT.join(own + shared), _named_in_full(grid), notes)
            )
    return sheets


def _whole_words(name: str) -> str:
    """Its start. Cut within a word, "120 × 30" would name another size."""
    return (
        shorten(name, _OF_A_NAME, placeholder="", break_on_hyphens=False).rstrip(" ×(") or name[:_OF_A_NAME]
    )


def _worksheet_name(members: Sequence[Results], results: Results, name: str) -> str:
    """In a range it starts with the product, or with the study's number if that would not tell them apart."""
    if not members[1:]:
        return name
    starts = [_whole_words(one.name) for one in members]
    return (
        f"{starts[results.number].strip() if len(set(starts)) == len(starts) else results.number + 1} {name}"
    )


def write_workbook(members: Sequence[Results], path: Path) -> None:
    buffer, formats = BytesIO(), dict[Any, Any]()
    worksheets = [(results, *pair) for results in members for pair in _worksheets(results).items()]
    advance = begin("rows", sum(len(item.grid.rows) for *_, listed in worksheets for item in listed))
    book = Workbook(buffer, {"in_memory": True})  # no `with`, which would save it even after an interruption
    # A fixed date, so that the same study gives the same bytes.
    book.set_properties({"created": datetime(2000, 1, 1, tzinfo=UTC)})
    for results, (name, heading, *_), listed in worksheets:
        sheet = _Sheet(book, _worksheet_name(members, results, name), results, formats)
        aside = captions.DOT.join((results.description["standard"], heading))
        sheet.head(results.study["title"], aside, [item.grid for item in listed])
        for item in listed:
            sheet.table(*item)
            advance(len(item.grid.rows))
        sheet.finish()
    sheet = _Sheet(book, members[0].wording("catalogue.worksheet_basis"), members[0], formats)
    _add_basis(sheet, members)
    sheet.finish()
    begin("saving")
    book.close()
    path.write_bytes(buffer.getvalue())
