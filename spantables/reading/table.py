"""One reader for every table: CSV, TSV, TXT or XLSX, in English or Portuguese."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from spantables.errors import InputError
from spantables.reading.body import value_rows, wrong_unit
from spantables.reading.cells import Cell, Fault
from spantables.reading.columns import Column, is_unit
from spantables.reading.header import Header, find_header, open_sheets
from spantables.reading.numbers import Written, decimal_mark, parse_number, resolve
from spantables.reading.text import MAX_PROBLEMS, excerpt, refuse
from spantables.values.units import ending_of
from spantables.values.us_input import Spelling, Typed

__all__ = ["Column", "Table", "match_layout", "read_table"]

Value = float | str | None

_NO_NUMBER = ("-", "–", "—", "n/a", "N/A")


@dataclass(frozen=True)
class Table:
    """Rows keyed by column name, with None for an empty optional cell or an absent optional column.

    `lines` holds each row's line or sheet row, `present` the columns found, `ignored` the
    headers that matched nothing, and `spelling` the columns that were converted from another unit.
    """

    rows: list[dict[str, Value]]
    lines: list[int]
    present: frozenset[str]
    ignored: tuple[str, ...]
    spelling: Spelling


def read_table(path: Path, columns: Sequence[Column]) -> Table:
    """The given columns of a file. All its problems are raised together."""
    header = find_header(open_sheets(path), columns)
    sheet = header.sheet
    if not header.matches:
        raise InputError(
            f"{path}: no row of headers found. Name the columns {_names(columns)} above the values, "
            "separated by commas, semicolons or tabs."
        )
    cells = enumerate(header.row.cells)
    ignored = tuple(cell for at, cell in cells if cell and isinstance(cell, str) and at not in header.matches)
    problems = _header_problems(header, columns, ignored)
    rows, units = value_rows(header, problems)
    if not rows and not problems:
        problems.append(f"{sheet.place(header.row)}: no values under the headers. Add at least one row.")

    positions = [(index, column) for index, (column, _) in header.matches.items()]
    texts = {row.cell(index) for index, column in positions if column.kind == "number" for row in rows}
    numbers = {text: number for text in texts if isinstance(text, str) and (number := parse_number(text))}
    mark = decimal_mark(numbers.values(), comma_separated=sheet.delimiter == ",")
    records = []
    for row in rows:
        record: dict[str, Value] = dict.fromkeys(column.name for column in columns)
        place = sheet.place(row)
        for index, column in positions:
            try:
                cell, unit = row.cell(index), units.get(index, "")
                record[column.name] = _value(cell, column, unit, place, numbers, mark)
            except InputError as error:
                problems += error.problems
        if len(problems) > MAX_PROBLEMS:
            break
        records.append(record)
    refuse(problems, where=str(path))
    spelling = {
        column.name: Typed(column.name.removesuffix(ending_of(column.name)) + other.ending, other)
        for index, column in positions
        if (other := column.other(units.get(index, "")))
    }
    return Table(records, [row.line for row in rows], header.names, ignored, spelling)


def match_layout(path: Path, layouts: Mapping[str, Sequence[Column]]) -> str:
    """The name of the layout whose required columns the file has; of several, the one it has most of."""
    sheets = open_sheets(path)
    headers = {name: find_header(sheets, columns) for name, columns in layouts.items()}
    missing = {name: headers[name].missing(columns) for name, columns in layouts.items()}
    found = {name: len(header.names) for name, header in headers.items() if not missing[name]}
    if not found:
        lacks = "; ".join(f"as '{name}' it lacks {_names(columns)}" for name, columns in missing.items())
        raise InputError(f"{path}: the headers fit no known table: {lacks}. Add or rename the columns.")
    best = [name for name, count in found.items() if count == max(found.values())]
    if len(best) > 1:
        raise InputError(f"{path}: the headers fit {' and '.join(best)} alike. Keep the columns of one.")
    return best[0]


def _names(columns: Sequence[Column]) -> str:
    return ", ".join(column.name for column in columns if column.required)


def _header_problems(header: Header, columns: Sequence[Column], ignored: tuple[str, ...]) -> list[str]:
    place = header.sheet.place(header.row)
    others = f", or rename one of: {excerpt(', '.join(ignored), 120)}" if ignored else ""
    problems = [f"{place}: no column {column.name}. Add it{others}." for column in header.missing(columns)]
    seen: dict[str, str] = {}
    for index, (column, _) in header.matches.items():
        text = excerpt(str(header.row.cells[index]))
        if column.name in seen:
            problems.append(f"{place}: '{seen[column.name]}' and '{text}' both mean {column.name}. Keep one.")
        seen[column.name] = text
    return problems


def _in_own_unit(value: float, column: Column, unit: str) -> float:
    return other.to_si(value) if (other := column.other(unit)) else value


def _value(
    cell: Cell, column: Column, unit: str, place: str, numbers: dict[str, Written], mark: str | None
) -> Value:
    """`unit` is the one that the headers state. A cell's own outranks it."""
    if isinstance(cell, Fault):
        raise InputError(f"{place}: {column.name} {cell.problem}")
    if isinstance(cell, float):
        return _in_own_unit(cell, column, unit) if column.kind == "number" else f"{cell:.15g}"
    if not cell or (column.kind == "number" and cell in _NO_NUMBER):
        if column.required:
            raise InputError(f"{place}: {column.name} is empty. Fill it in, or delete the row.")
        return None
    if column.kind == "text":
        return unicodedata.normalize("NFC", cell)
    number = numbers.get(cell)
    if number is None or (number.unit and not column.accepts(number.unit)):
        if number and is_unit(number.unit):
            raise InputError(wrong_unit(place, column, number.unit))
        raise InputError(
            f"{place}: {column.name} is '{excerpt(cell)}', not a finite number. Write one, such as 12.5."
        )
    value = resolve(number, mark)
    if value is None:
        small, large = sorted((number.with_point or 0.0, number.with_comma or 0.0), key=abs)
        raise InputError(
            f"{place}: {column.name} is '{excerpt(cell)}', which may mean {small:g} or {large:.0f}. "
            f"Write {small:.4f} or {large:.0f}, and use one decimal mark in the whole file."
        )
    return _in_own_unit(value, column, number.unit or unit)
