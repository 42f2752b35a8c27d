"""Finding a table in a file: its sheet or delimiter, and its header row."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from spantables.errors import InputError
from spantables.messages import Message
from spantables.reading.cells import HEADER_COLUMNS, HEADER_ROWS, MAX_TABLE_BYTES, Row, Sheet
from spantables.reading.columns import Column, Headers
from spantables.reading.csv_cells import csv_sheets
from spantables.reading.frame_cells import Frame, Pasted, Source, frame_sheet
from spantables.reading.text import decode, read_bytes

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"

# A sheet with its first rows. The sheet's own iterator goes on from there.
Opened = tuple[Sheet, list[Row]]


@dataclass(frozen=True)
class Header:
    """A row taken as the header. `matches` maps a cell's position to its column and stated units."""

    sheet: Sheet
    first_rows: list[Row]
    index: int
    matches: dict[int, tuple[Column, list[str]]]

    @property
    def row(self) -> Row:
        return self.first_rows[self.index]

    @property
    def names(self) -> frozenset[str]:
        return frozenset(column.name for column, _ in self.matches.values())

    def missing(self, columns: Sequence[Column]) -> list[Column]:
        names = self.names
        return [column for column in columns if column.required and column.name not in names]


def _sheets(path: Source) -> Iterable[Sheet]:
    """The contents tell the format, not the file's name."""
    if isinstance(path, Frame):
        return [frame_sheet(path)]
    if isinstance(path, Pasted):
        text = "\n".join(filter(None, (path.headers, path.text))).encode(errors="replace")
        return csv_sheets(decode(text, where=str(path)), where=str(path), first_line=0 if path.headers else 1)
    data = read_bytes(path, max_bytes=MAX_TABLE_BYTES)
    if data.startswith(_OLD_EXCEL):
        raise InputError(
            Message(
                "this is an old .xls workbook, or one with a password. Save it as XLSX with no password, or "
                "as CSV.",
                "esta é uma planilha .xls antiga, ou protegida por senha. Salve-a como XLSX sem senha, ou "
                "como CSV.",
            ).at(path)
        )
    if data.startswith(_ZIP):
        from spantables.reading.xlsx_cells import xlsx_sheets  # openpyxl is slow to import

        return xlsx_sheets(data, where=str(path))
    return csv_sheets(decode(data, where=str(path)), where=str(path))


def open_sheets(path: Source) -> list[Opened]:
    """Every sheet that may hold the table."""
    opened = [(sheet, list(islice(sheet.rows, HEADER_ROWS))) for sheet in _sheets(path)]
    opened = [(sheet, rows) for sheet, rows in opened if rows]
    if not opened:
        raise InputError(
            Message(
                "the file is empty. Give a row of headers and the values below it.",
                "o arquivo está vazio. Informe uma linha de cabeçalhos e os valores abaixo dela.",
            ).at(path)
        )
    return opened


def find_header(sheets: list[Opened], columns: Sequence[Column]) -> Header:
    """The row that names the most columns. Two worksheets that both hold the table are an error."""
    headers = Headers(columns)

    def candidate(sheet: Sheet, rows: list[Row], index: int) -> Header:
        cells = enumerate(rows[index].cells[:HEADER_COLUMNS])
        matches = {
            at: found for at, cell in cells if isinstance(cell, str) and (found := headers.match(cell))
        }
        return Header(sheet, rows, index, matches)

    def merit(header: Header) -> tuple[int, int, bool]:
        is_comment = str(header.row.cell(0)).startswith("#")
        return -len(header.missing(columns)), len(header.names), not is_comment

    best = [
        max((candidate(sheet, rows, index) for index in range(len(rows))), key=merit)
        for sheet, rows in sheets
    ]
    complete = [h.sheet for h in best if h.sheet.delimiter is None and h.names and not h.missing(columns)]
    if len(complete) > 1:
        raise InputError(
            Message(
                "{first} and {second} both have the table's columns. Hide or delete all but one, or put all "
                "the rows on one sheet.",
                "{first} e {second} têm as colunas da tabela. Oculte ou exclua todas menos uma, ou ponha "
                "todas as linhas em uma só aba.",
                first=complete[0].where,
                second=complete[1].where,
            )
        )
    return max(best, key=merit)
