"""Cells from delimited text."""

import csv
import io
import re
from collections.abc import Iterator

from spantables.errors import InputError
from spantables.messages import File, Message
from spantables.reading.cells import Row, Sheet, check_row_count

# On a tie the first wins, so a single column of decimal commas is not split.
_DELIMITERS = ";\t,|"
_DECLARED = re.compile(r'"?sep=([^\w\n"])"?[;,\t ]*(?=\n)', re.IGNORECASE)
_COMMENT = re.compile(r"^#.*", re.MULTILINE)


def csv_sheets(text: str, *, where: str, first_line: int = 1) -> list[Sheet]:
    """The text split at each delimiter that it may have. The header tells which is right."""
    check_row_count(text.count("\n"), where=where)
    delimiters = _DELIMITERS
    if declared := _DECLARED.match(text):
        delimiters, text = declared[1], text[declared.end() :]
    # A stray quote in a comment must not swallow the lines below it.
    text = _COMMENT.sub(lambda comment: comment[0].replace('"', ""), text)
    return [Sheet(where, _rows(text, delimiter, where, first_line), delimiter) for delimiter in delimiters]


def _rows(text: str, delimiter: str, where: str, first_line: int) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = first_line
    try:
        for cells in reader:
            if "".join(cells).strip():
                yield Row(line, [_unwrapped(cell.strip()) for cell in cells])
            line = reader.line_num + first_line
    except csv.Error:
        raise InputError(
            Message(
                "a cell is far too long. Close its quotes, or check that this is a table.",
                "há uma célula longa demais. Feche as aspas, ou confira se o arquivo é uma tabela.",
            ).at(File(where, line=line))
        ) from None


def _unwrapped(cell: str) -> str:
    """Exports write ="007" to stop a spreadsheet from converting a text."""
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell
