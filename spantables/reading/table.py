"""One reader for every table: CSV, TSV, TXT, XLSX or a DataFrame, in English or Portuguese."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from spantables.errors import InputError
from spantables.messages import File, Key, Listed, Message
from spantables.reading.body import value_rows, wrong_unit
from spantables.reading.cells import Cell, Fault
from spantables.reading.columns import Column, is_unit
from spantables.reading.frame_cells import Source
from spantables.reading.header import Header, find_header, open_sheets
from spantables.reading.numbers import Written, decimal_mark, parse_number, resolve
from spantables.reading.text import MAX_PROBLEMS, excerpt, refuse
from spantables.values.units import ending_of
from spantables.values.us_input import Spelling, Typed

__all__ = ["Column", "Table", "match_layout", "read_table", "table_under"]

Value = float | str | None

_NO_NUMBER = ("-", "–", "—", "n/a", "N/A")


@dataclass(frozen=True)
class Table:
    """Rows keyed by column name, with None for an empty optional cell or an absent optional column.

    `lines` holds each row's line or sheet row, `present` the columns found, `ignored` the
    headers that matched nothing, and `spelling` the columns that were converted from another unit.
    A cell that cannot be read is left out of its row.
    """

    rows: list[dict[str, Value]]
    lines: list[int]
    present: frozenset[str]
    ignored: tuple[str, ...]
    spelling: Spelling
    places: list[File]


def read_table(path: Source, columns: Sequence[Column]) -> Table:
    """The given columns of a file. All its problems are raised together."""
    table, problems = table_under(find_header(open_sheets(path), columns), columns, path)
    refuse(problems, where=str(path))
    return table


def table_under(header: Header, columns: Sequence[Column], path: Source) -> tuple[Table, list[Message]]:
    """As far as it can be read, and its problems, for a caller that finds more in its values."""
    sheet = header.sheet
    if not header.matches:
        raise InputError(
            Message(
                "no row of headers found. Name the columns {names} above the values, separated by commas, "
                "semicolons or tabs.",
                "nenhuma linha de cabeçalhos foi encontrada. Nomeie as colunas {names} acima dos valores, "
                "separadas por vírgula, ponto e vírgula ou tabulação.",
                names=_names(columns),
            ).at(path)
        )
    cells = enumerate(header.row.cells)
    ignored = tuple(cell for at, cell in cells if cell and isinstance(cell, str) and at not in header.matches)
    problems = _header_problems(header, columns, ignored)
    rows, units = value_rows(header, problems)
    if not rows and not problems:
        problems.append(
            Message(
                "no values under the headers. Add at least one row.",
                "não há valores sob os cabeçalhos. Acrescente pelo menos uma linha.",
            ).at(sheet.place(header.row))
        )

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
                problems += error.messages
                record.pop(column.name, None)
        if len(problems) > MAX_PROBLEMS:
            break
        records.append(record)
    spelling = {
        column.name: Typed(column.name.removesuffix(ending_of(column.name)) + other.ending, other)
        for index, column in positions
        if (other := column.other(units.get(index, "")))
    }
    rows = rows[: len(records)]
    lines, places = [row.line for row in rows], [sheet.place(row) for row in rows]
    return Table(records, lines, header.names, ignored, spelling, places), problems


def match_layout(path: Source, layouts: Mapping[str, Sequence[Column]]) -> str:
    """The name of the layout whose required columns the file has; of several, the one it has most of."""
    sheets = open_sheets(path)
    headers = {name: find_header(sheets, columns) for name, columns in layouts.items()}
    missing = {name: headers[name].missing(columns) for name, columns in layouts.items()}
    found = {name: len(header.names) for name, header in headers.items() if not missing[name]}
    if not found:
        lacks = [
            Message(
                "as '{name}' it lacks {names}",
                "como '{name}', falta {names}",
                name=name,
                names=_names(columns),
            )
            for name, columns in missing.items()
        ]
        raise InputError(
            Message(
                "the headers fit no known table: {lacks}. Add or rename the columns.",
                "os cabeçalhos não correspondem a nenhuma tabela conhecida: {lacks}. Acrescente ou renomeie "
                "as colunas.",
                lacks=Listed(lacks, ";"),
            ).at(path)
        )
    best = [name for name, count in found.items() if count == max(found.values())]
    if len(best) > 1:
        raise InputError(
            Message(
                "the headers fit {best} alike. Keep the columns of one.",
                "os cabeçalhos servem igualmente para {best}. Mantenha as colunas de uma só.",
                best=Listed(best, "and"),
            ).at(path)
        )
    return best[0]


def _names(columns: Sequence[Column]) -> str:
    return ", ".join(column.name for column in columns if column.required)


def _header_problems(header: Header, columns: Sequence[Column], ignored: tuple[str, ...]) -> list[Message]:
    place = header.sheet.place(header.row)
    others = (
        Message(
            ", or rename one of: {ignored}",
            ", ou renomeie uma destas: {ignored}",
            ignored=excerpt(", ".join(ignored), 120),
        )
        if ignored
        else ""
    )
    problems = [
        Message(
            "no column {column}. Add it{others}.",
            "falta a coluna {column}. Acrescente-a{others}.",
            column=Key(column.name),
            others=others,
        ).at(place)
        for column in header.missing(columns)
    ]
    seen: dict[str, str] = {}
    for index, (column, _) in header.matches.items():
        text = excerpt(str(header.row.cells[index]))
        if column.name in seen:
            problems.append(
                Message(
                    "'{seen}' and '{text}' both mean {column}. Keep one.",
                    "'{seen}' e '{text}' significam {column}. Mantenha só uma.",
                    seen=seen[column.name],
                    text=text,
                    column=Key(column.name),
                ).at(place)
            )
        seen[column.name] = text
    return problems


def _in_own_unit(value: float, column: Column, unit: str) -> float:
    return other.to_si(value) if (other := column.other(unit)) else value


def _value(
    cell: Cell, column: Column, unit: str, place: File, numbers: dict[str, Written], mark: str | None
) -> Value:
    """`unit` is the one that the headers state. A cell's own outranks it."""
    if isinstance(cell, Fault):
        raise InputError(
            Message(
                "{column} {problem}",
                "{column} {problem}",
                column=Key(column.name),
                problem=cell.problem,
            ).at(place)
        )
    if isinstance(cell, float):
        return _in_own_unit(cell, column, unit) if column.kind == "number" else f"{cell:.15g}"
    if not cell or (column.kind == "number" and cell in _NO_NUMBER):
        if column.required:
            raise InputError(
                Message(
                    "{column} is empty. Fill it in, or delete the row.",
                    "{column} está vazio. Preencha-o, ou exclua a linha.",
                    column=Key(column.name),
                ).at(place)
            )
        return None
    if column.kind == "text":
        return unicodedata.normalize("NFC", cell)
    number = numbers.get(cell)
    if number is None or (number.unit and not column.accepts(number.unit)):
        if number and is_unit(number.unit):
            raise InputError(wrong_unit(place, column, number.unit))
        raise InputError(
            Message(
                "{column} is '{cell}', not a finite number. Write one, such as 12.5.",
                "{column} vale '{cell}', que não é um número finito. Escreva um, como 12.5.",
                column=Key(column.name),
                cell=excerpt(cell),
            ).at(place)
        )
    value = resolve(number, mark)
    if value is None:
        small, large = sorted((number.with_point or 0.0, number.with_comma or 0.0), key=abs)
        raise InputError(
            Message(
                "{column} is '{cell}', which may mean {small} or {large:.0f}. Write {small:.4f} or "
                "{large:.0f}, and use one decimal mark in the whole file.",
                "{column} vale '{cell}', que pode ser {small} ou {large:.0f}. Escreva {small:.4f} ou "
                "{large:.0f} e use o mesmo separador decimal em todo o arquivo.",
                column=Key(column.name),
                cell=excerpt(cell),
                small=small,
                large=large,
            ).at(place)
        )
    return _in_own_unit(value, column, number.unit or unit)
