"""Reading a published table, long or as printed, from CSV or XLSX."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile
from pathlib import Path
from typing import Any

from spantables.errors import InputError
from spantables.published.headings import CAPPED, LOAD, OFFERED, SPAN, UNSHORED, Heading, Headings, factors
from spantables.published.layout import Finder, Layout, is_title
from spantables.published.numbers import Numbers, is_blank, is_cap, written
from spantables.reading.body import is_comment
from spantables.reading.cells import HEADER_ROWS, Cell, Fault, Row, Sheet
from spantables.reading.columns import plain
from spantables.reading.header import open_sheets
from spantables.reading.text import MAX_PROBLEMS, refuse
from spantables.study.model import Study

_LONGEST = 20  # m
_RANGE_ENDS = ("the range of spans ends", "a faixa de vãos termina")  # the note of a cap in spans.csv
_NO = ("", "0", "no", "n", "false", "nao", "falso")


@dataclass(frozen=True)
class Entry:
    """One published value in SI, and all that the table says of its slab."""

    quantity: str
    value: float
    slab: dict[str, Any]
    place: str
    unit: str = ""  # as printed


@dataclass
class Published:
    entries: list[Entry] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)  # by reason
    ignored: dict[str, None] = field(default_factory=dict)  # headings, in order
    problems: dict[str, str] = field(default_factory=dict)  # the first place of each
    layouts: list[Layout] = field(default_factory=list)


def read_published(path: Path, study: Study) -> Published:
    """Every table in the file. Raises InputError, with a line for each fault."""
    headings, whole = Headings(study), Published()
    sheets = [(sheet, [*first, *sheet.rows]) for sheet, first in open_sheets(path)]
    if sheets[0][0].delimiter:  # one text, split in several ways
        sheets = [max(sheets, key=lambda found: _filled_numbers(found[1]))]
    for sheet, rows in sheets:
        numbers = Numbers((cell for row in rows for cell in row.cells), sheet.delimiter)
        us = study.catalogue.units == "us"
        _read_sheet(sheet, rows, Finder(headings, numbers, us, study.catalogue.load_unit), whole)
    refuse([f"{place}: {problem}" for problem, place in whole.problems.items()], where=str(path))
    if not whole.layouts:
        raise InputError(
            f"{path}: no table found. Name the columns as in loads.csv (depth_mm, span_m, load_kn_m2) or "
            "unshored.csv (depth_mm, arrangement, unshored_span_m), or put depths down and spans across."
        )
    if any(layout.printed for layout in whole.layouts):
        whole.entries = _without_repeats(whole.entries)
    if not any(heading.key == CAPPED for layout in whole.layouts for heading in layout.slab.values()):
        _drop_plain_caps(whole, study.catalogue.cap_kn_m2)
    if not whole.entries:
        raise InputError(f"{path}: every cell is blank or capped. Give a table with values.")
    if _gives_spans(loads := [entry for entry in whole.entries if entry.quantity == LOAD]):
        whole.entries = [entry for entry in whole.entries if entry.quantity != LOAD] + [*map(_as_span, loads)]
    return whole


def _filled_numbers(rows: Sequence[Row]) -> tuple[int, int]:
    """A delimiter that is not the comma shows itself in the first place; commas may be decimal."""
    counts = [sum(written(cell) is not None for cell in row.cells) for row in rows[:HEADER_ROWS]]
    whole = sum(
        not any(mark in str(cell) for cell in row.cells for mark in ";\t|") for row in rows[:HEADER_ROWS]
    )
    return sum(count > 1 for count in counts), whole


def _has_number(row: Row) -> bool:
    """A title may be one number alone, such as a sheet's thickness."""
    return any(map(written, row.cells)) and sum(cell != "" for cell in row.cells) > 1


def _read_sheet(sheet: Sheet, rows: list[Row], finder: Finder, whole: Published) -> None:
    rows = [row for row in rows if not (is_comment(row) and _has_number(row))]
    title = sheet.where.partition(", sheet '")[2].removesuffix("'")
    layout: Layout | None = None
    texts: list[Row] = []  # since the last row of values
    slab: dict[str, Any] = {}
    for index, row in enumerate(rows):
        try:
            if layout and _holds(layout, row):
                _check_length(sheet, row, layout)
                slab = _slab(row, layout, finder, earlier=slab)
                whole.entries += _entries(row, layout, slab, finder.numbers, sheet.place(row), whole.skipped)
                whole.ignored |= dict.fromkeys(layout.ignored)
                whole.ignored |= dict.fromkeys(f"#{at + 1}" for at in layout.unnamed if written(row.cell(at)))
                texts = []
                continue
            below = list(takewhile(lambda near: not _has_number(near), rows[index + 1 : index + 2]))
            if found := finder.layout(row, texts, below, title):
                layout, slab = found, {}
                whole.layouts.append(found)
            elif layout and _has_number(row) and any(written(row.cell(at)) for at in layout.values):
                _slab(row, replace(layout, printed=False), finder, earlier={})
                raise ValueError("this row has values but names no slab. Fill it in, or delete it.")
            elif layout and is_title(row):  # one row of headings may serve a block for each sheet
                layout = replace(layout, fixes=finder.of_title([str(row.cells[0])]) or layout.fixes)
            texts = [*texts[-8:], row]
        except ValueError as error:
            whole.problems.setdefault(str(error), sheet.place(row))
        if len(whole.problems) > MAX_PROBLEMS or (not layout and index > HEADER_ROWS):
            return


def _holds(layout: Layout, row: Row) -> bool:
    """Whether the row describes a slab of this table."""
    return any(written(row.cell(at)) for at in layout.slab) and not is_title(row)


def _check_length(sheet: Sheet, row: Row, layout: Layout) -> None:
    short = sheet.delimiter and not layout.printed and len(row.cells) <= max([*layout.slab, *layout.values])
    if short or any(map(written, row.cells[layout.width :])):
        raise ValueError(
            f"{len(row.cells)} cells under {layout.width} headings, so values may be in the wrong columns. "
            "Give one cell for each heading; with decimal commas, separate the columns with semicolons."
        )


def _slab(row: Row, layout: Layout, finder: Finder, *, earlier: dict[str, Any]) -> dict[str, Any]:
    """A catalogue prints a sheet or a depth once for several rows, and a workbook merges such cells."""
    slab: dict[str, Any] = dict(layout.fixes)
    for at, heading in layout.slab.items():
        cell, key = row.cell(at), heading.key
        merged = isinstance(cell, Fault) and "merged" in cell.problem
        slab |= heading.fixes
        if key in earlier and (merged or (layout.printed and cell == "")):
            slab[key] = earlier[key]
        elif finder.headings.is_text(key) and not isinstance(cell, Fault):
            slab |= {key: f"{cell:.15g}" if isinstance(cell, float) else cell} if cell != "" else {}
        elif not is_blank(cell):
            slab[key] = _number(cell, heading, finder.numbers)
        elif key in ("thickness_mm", "depth_mm"):
            raise ValueError(f"{key} is empty. Fill it in, or delete the row.")
    return slab


def _number(cell: Cell, heading: Heading, numbers: Numbers) -> float:
    try:
        return numbers.in_si(cell, heading.key, heading.unit)
    except ValueError as error:
        raise ValueError(f"{heading.key} {error}") from None


def _entries(
    row: Row, layout: Layout, slab: dict[str, Any], numbers: Numbers, place: str, skipped: Counter[str]
) -> Iterator[Entry]:
    no_span = SPAN not in slab and any(heading.key == SPAN for heading in layout.slab.values())
    withheld = no_span or (OFFERED in slab and plain(slab[OFFERED]) in _NO)
    described = {key: value for key, value in slab.items() if key not in (CAPPED, OFFERED)}
    range_ends = any(str(cell).startswith(_RANGE_ENDS) for cell in row.cells)
    for at, heading in layout.values.items():
        cell = row.cell(at)
        if range_ends or is_cap(cell) or plain(slab.get(CAPPED, "")) not in _NO:
            skipped["capped"] += 1
        elif withheld or is_blank(cell) or (value := _number(cell, heading, numbers)) <= 0:
            skipped["blank"] += 1
        elif heading.key in (SPAN, UNSHORED) and value > _LONGEST:
            raise ValueError(f"a span is over {_LONGEST} m. Put its unit in the heading, as in 'Span (mm)'.")
        else:
            stated = described | dict(heading.fixes)
            yield Entry(heading.key, value, stated, place, heading.unit)


def _as_span(entry: Entry) -> Entry:
    slab = entry.slab | {LOAD: entry.value}
    return Entry(SPAN, slab.pop(SPAN), slab, entry.place)


def _gives_spans(loads: Sequence[Entry]) -> bool:
    """Whether a long table answers a few loads with one span each, and not a few spans with one load each."""
    asked = {tuple(sorted(_as_span(entry).slab.items())) for entry in loads}
    spans = {entry.slab[SPAN] for entry in loads}
    return len(asked) == len(loads) and len({entry.value for entry in loads}) < len(spans)


def _without_repeats(entries: Sequence[Entry]) -> list[Entry]:
    seen: dict[Any, Entry] = {}
    for entry in entries:
        first = seen.setdefault((entry.quantity, *sorted(entry.slab.items())), entry)
        if abs(entry.value / first.value - 1) > 0.05:
            raise InputError(
                f"{entry.place}: this slab has another value at {first.place}. Add a column that tells them "
                "apart, such as thickness_mm, or keep one table."
            )
    return list(seen.values())


def _drop_plain_caps(whole: Published, usual_cap: float) -> None:
    """A cap printed as a plain number is the greatest load: round, and repeated or the study's own cap."""
    loads = [entry for entry in whole.entries if entry.quantity == LOAD]
    if not loads:
        return
    step = 0.25 if loads[0].unit == "kN/m²" else 5 * factors(LOAD)[loads[0].unit]
    is_round = [abs(entry.value / step - round(entry.value / step)) < 1e-6 for entry in loads]
    if all(is_round):  # the loads asked for, not capacities
        return
    top = max(range(len(loads)), key=lambda index: loads[index].value)
    capped = {id(entry) for entry in loads if entry.value == loads[top].value}
    if is_round[top] and (len(capped) > 1 or abs(loads[top].value - usual_cap) < 1e-6):
        whole.entries = [entry for entry in whole.entries if id(entry) not in capped]
        whole.skipped["capped"] += len(capped)
