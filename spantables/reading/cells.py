"""What the CSV and XLSX readers hand on: numbered rows of raw cells, within stated limits."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from spantables.errors import InputError
from spantables.messages import File, Message, Place
from spantables.reading.text import MEGABYTE

MAX_TABLE_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 60 * MEGABYTE
MAX_ROWS = 200_000
# The header is looked for among this many filled rows and columns.
HEADER_ROWS = 100
HEADER_COLUMNS = 256


@dataclass(frozen=True)
class Fault:
    """A cell that holds no usable value. It is an error only in a column that is read."""

    problem: Message


class Marked(float):
    """A number whose format in a workbook shows a text after it."""

    mark = ""


Cell = str | float | Fault


class Row(NamedTuple):
    """A row with at least one filled cell. Texts are trimmed, and an empty cell is an empty text."""

    line: int
    cells: list[Cell]

    def cell(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    """A worksheet, or a text file split at one delimiter."""

    where: str | File
    rows: Iterator[Row]
    delimiter: str | None = None

    def place(self, row: Row) -> File:
        file = self.where if isinstance(self.where, File) else File(self.where)
        return replace(file, line=row.line) if self.delimiter else replace(file, row=row.line)


def check_row_count(count: int, *, where: Place) -> None:
    """Refuse too long a table. Titles and the header come on top of the limit."""
    if count > MAX_ROWS + HEADER_ROWS:
        raise InputError(
            Message(
                "more rows than the limit of {limit}. Keep fewer readings, and delete the empty rows below "
                "the table.",
                "há mais linhas que o limite de {limit}. Mantenha menos leituras e exclua as linhas vazias "
                "abaixo da tabela.",
                limit=MAX_ROWS,
            ).at(where)
        )
