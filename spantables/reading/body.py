"""Telling the rows of values from the units row, comments, notes and rows that have slipped."""

import re

from spantables.messages import File, Key, Listed, Message
from spantables.reading.cells import Cell, Fault, Row
from spantables.reading.columns import Column, is_unit, plain
from spantables.reading.header import Header
from spantables.reading.numbers import parse_number
from spantables.reading.text import excerpt

Stated = tuple[Row, int, str]  # a unit, with the row and the position where it is written

_COMMENT = re.compile(r"#(?!N/[AD]|[A-ZÚ/0]+[!?])")  # but not a spreadsheet's #N/A or #REF!
_NUMBERED = re.compile(r"#\d")
_SUMMARIES = {"total", "totals", "sum", "mean", "average", "stdev", "soma", "media", "desviopadrao"}


def value_rows(header: Header, problems: list[Message]) -> tuple[list[Row], dict[int, str]]:
    """The rows to read, and each column's stated unit. What is wrong with either goes to `problems`."""
    sheet = header.sheet
    rows = [row for row in (*header.first_rows[header.index + 1 :], *sheet.rows) if not is_comment(row)]
    stated = [(header.row, index, unit) for index, (_, units) in header.matches.items() for unit in units]
    if header.index:
        stated += [
            found for found in _texts(header, header.first_rows[header.index - 1]) if is_unit(found[2])
        ]
    if rows and _is_units_row(header, rows[0]):
        stated += _texts(header, rows.pop(0))
    units = _agreed_units(header, stated, problems)
    _drop_footnotes(rows)

    named = max(index for index, cell in enumerate(header.row.cells) if cell != "") + 1
    # Some programs end every row of values with a separator, and not the header.
    length = max(len(header.row.cells), min((len(row.cells) for row in rows), default=0))
    kept = []
    for row in rows:
        if problem := _misfit(header, row, named=named, length=length):
            problems.append(problem.at(sheet.place(row)))
        else:
            kept.append(row)
    return kept, units


def wrong_unit(place: File, column: Column, unit: str) -> Message:
    """The message for a unit that is not the column's."""
    if not column.unit:
        return Message(
            "{column} takes no unit, but is marked '{symbol}'. Give pure numbers.",
            "{column} não tem unidade, mas está marcado como '{symbol}'. Informe números puros.",
            column=Key(column.name),
            symbol=excerpt(unit),
        ).at(place)
    known = (column.unit, *(other.symbol for other in column.others))
    return Message(
        "{column} must be in {known}, but is marked '{symbol}'. Give the values in {own}, and write "
        "that unit or none.",
        "{column} deve estar em {known}, mas está marcado como '{symbol}'. Informe os valores em {own} "
        "e escreva essa unidade, ou nenhuma.",
        column=Key(column.name),
        known=Listed(known, "or"),
        symbol=excerpt(unit),
        own=column.unit,
    ).at(place)


def is_comment(row: Row) -> bool:
    first = row.cells[0]
    return isinstance(first, str) and bool(_COMMENT.match(first)) and not _may_be_numbered(row)


def _may_be_numbered(row: Row) -> bool:
    """A row that starts with #1 may be specimen number 1."""
    return bool(_NUMBERED.match(str(row.cells[0]))) and any(map(_is_number, row.cells[1:]))


def _is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and parse_number(cell) is not None)


def _is_units_row(header: Header, row: Row) -> bool:
    cells = [row.cell(index) for index, (column, _) in header.matches.items() if column.kind == "number"]
    return not any(map(_is_number, cells)) and any(isinstance(cell, str) and is_unit(cell) for cell in cells)


def _texts(header: Header, row: Row) -> list[Stated]:
    return [(row, index, text) for index in header.matches if isinstance(text := row.cell(index), str)]


def _agreed_units(header: Header, stated: list[Stated], problems: list[Message]) -> dict[int, str]:
    units: dict[int, str] = {}
    for row, index, unit in stated:
        column, place = header.matches[index][0], header.sheet.place(row)
        if not column.accepts(unit):
            problems.append(wrong_unit(place, column, unit))
        elif is_unit(unit) and column.other(units.setdefault(index, unit)) != column.other(unit):
            problems.append(
                Message(
                    "{column} is marked both '{first}' and '{symbol}'. Keep one.",
                    "{column} está marcado como '{first}' e como '{symbol}'. Mantenha um.",
                    column=Key(column.name),
                    first=units[index],
                    symbol=unit,
                ).at(place)
            )
    return units


def _drop_footnotes(rows: list[Row]) -> None:
    """Drop lone texts under the table: those after an empty row, and those like "Source: ..."."""
    start = len(rows)
    while start > 1 and _is_lone_text(rows[start - 1]):
        start -= 1
    for index in range(start, len(rows)):
        if rows[index].line > rows[index - 1].line + 1 or ":" in "".join(map(str, rows[index].cells)):
            del rows[index:]
            return


def _is_lone_text(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell != ""]
    text = filled[0]
    is_words = isinstance(text, str) and not _is_number(text) and len(text.split()) > 1
    # Several numbers in one text are values with another separator.
    return len(filled) == 1 and is_words and len(re.findall(r"[;,\t] *\d", str(text))) < 2


def _misfit(header: Header, row: Row, *, named: int, length: int) -> Message | None:
    """Why a row cannot be read as values. `named` counts the header's cells up to its last name."""
    delimiter, count = header.sheet.delimiter, len(row.cells)
    texts = [cell for cell in row.cells if isinstance(cell, str) and cell]
    if _may_be_numbered(row):
        return Message(
            "a row that starts with # and a digit is ambiguous. Remove the # to read it, or write '# '.",
            "uma linha que começa com # e um algarismo é ambígua. Remova o # para que seja lida, ou escreva "
            "'# '.",
        )
    if texts and texts[0][0].isalpha() and plain(texts[0]) in _SUMMARIES:
        return Message(
            "'{text}' looks like a summary of the rows above. Delete it or start it with #.",
            "'{text}' parece um resumo das linhas acima. Exclua-a ou comece-a com #.",
            text=excerpt(texts[0]),
        )
    if delimiter and any("\n" in text and text.count(delimiter) >= named - 1 for text in texts):
        return Message(
            "a quote is not closed, so the next lines fall inside one cell. Close or remove it.",
            "há aspas sem fechar, e as linhas seguintes caem dentro de uma célula. Feche-as ou remova-as.",
        )
    beyond = [cell for cell in row.cells[named:] if cell != "" and not isinstance(cell, Fault)]
    overflows = bool(beyond) and count > len(header.row.cells)
    if delimiter and (count < named or overflows or (delimiter == "," and count > length)):
        hint = Message(
            "Give one cell for each header, empty ones too, and start a note with #.",
            "Informe uma célula por cabeçalho, inclusive as vazias, e comece uma nota com #.",
        )
        if delimiter == "," and count > named:
            hint = Message(
                "Write decimal points, or separate the columns with semicolons. {hint}",
                "Use ponto decimal, ou separe as colunas com ponto e vírgula. {hint}",
                hint=hint,
            )
        return Message(
            "{count} cells under {named} headers, so values may be in the wrong columns. {hint}",
            "{count} células sob {named} cabeçalhos, de modo que os valores podem estar nas colunas erradas. "
            "{hint}",
            count=count,
            named=named,
            hint=hint,
        )
    if any(map(_is_number, beyond)):
        return Message(
            "a number lies to the right of the last header. Move the cells back, or name its column.",
            "há um número à direita do último cabeçalho. Devolva as células ao lugar, ou nomeie a coluna.",
        )
    return None
