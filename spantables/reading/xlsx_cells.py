"""Cells from an XLSX workbook."""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils import column_index_from_string

from spantables.errors import InputError
from spantables.messages import File, Message
from spantables.reading.cells import MAX_UNPACKED_BYTES, Cell, Fault, Marked, Row, Sheet, check_row_count
from spantables.reading.raised_text import without_footnote_marks
from spantables.reading.text import MEGABYTE

MAX_SHEET_CELLS = 10_000_000

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_TEXT_OF_A_FORMAT = re.compile(r'"[^"]*"|\\.')
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d+):[A-Z]{1,3}(\d+)"')
_NEVER_CALCULATED = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_NO_RESULT = Fault(
    Message(
        "is a formula with no saved result. Recalculate the workbook in a spreadsheet and save it.",
        "é uma fórmula sem resultado salvo. Recalcule a planilha e salve-a.",
    )
)


def xlsx_sheets(data: bytes, *, where: str) -> list[Sheet]:
    """The workbook's visible worksheets."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles and extensions that it drops
            return list(_sheets(data, where))
    except InputError:
        raise
    except Exception as error:  # a damaged archive raises nearly any kind from zipfile, XML and openpyxl
        raise InputError(
            Message(
                "this is not an XLSX workbook, or it is damaged. Save it again as XLSX or CSV.",
                "esta não é uma planilha XLSX, ou está corrompida. Salve-a de novo como XLSX ou CSV.",
            ).at(where)
        ) from error


def _sheets(data: bytes, where: str) -> Iterator[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                Message(
                    "the workbook unpacks to more than the limit of {limit} MB. Save the sheet with the "
                    "table as CSV.",
                    "descompactada, a planilha excede o limite de {limit} MB. Salve como CSV a aba que tem a "
                    "tabela.",
                    limit=MAX_UNPACKED_BYTES // MEGABYTE,
                ).at(where)
            )
        parts = {name: archive.read(name) for name in archive.namelist() if name.endswith(".xml")}
    for xml in parts.values():
        check_row_count(xml.count(b"<row ") + xml.count(b"<row>"), where=where)
    data = without_footnote_marks(data, parts)
    # Programs that write formulas without calculating them save a zero and set this flag.
    zero_is_stale = bool(_NEVER_CALCULATED.search(parts.get("xl/workbook.xml", b"")))
    results = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    has_formulas = any(_FORMULA.search(xml) for xml in parts.values())
    formulas = load_workbook(io.BytesIO(data), read_only=True) if has_formulas else None
    for worksheet in results.worksheets:
        if worksheet.sheet_state != "visible":
            continue
        place = File(where, sheet=worksheet.title)
        formula_cells = set()
        if formulas is not None:
            filled = _filled_cells(formulas[worksheet.title], place)
            formula_cells = {(cell.row, cell.column) for cell in filled if cell.data_type == "f"}
        grid: dict[int, dict[int, Cell]] = {}
        for line, column in formula_cells:
            grid.setdefault(line, {})[column] = _NO_RESULT
        for cell in _filled_cells(worksheet, place):
            if not (zero_is_stale and cell.value == 0 and (cell.row, cell.column) in formula_cells):
                grid.setdefault(cell.row, {})[cell.column] = _content(cell)
        # In read-only mode openpyxl has no public way to a sheet's merged ranges.
        _mark_merged(grid, parts.get(worksheet._worksheet_path, b""))
        yield Sheet(place, _rows(grid))


def _filled_cells(worksheet: Any, where: File) -> Iterator[Any]:
    worksheet.reset_dimensions()  # some programs record a wrong size, which would cut the table short
    count = 0
    for line, cells in enumerate(worksheet.iter_rows(), start=1):
        check_row_count(line, where=where)
        count += len(cells)
        if count > MAX_SHEET_CELLS:
            raise InputError(
                Message(
                    "more cells than the limit of {limit}. Delete the unused columns.",
                    "há mais células que o limite de {limit}. Exclua as colunas sem uso.",
                    limit=MAX_SHEET_CELLS,
                ).at(where)
            )
        # The type "str" with no value is a formula whose result is an empty text.
        yield from (cell for cell in cells if cell.value is not None or cell.data_type == "str")


def _content(cell: Any) -> Cell:
    value = cell.value
    if cell.data_type == "e":
        return Fault(
            Message(
                "holds the error {value}. Correct its formula, or type the value.",
                "contém o erro {value}. Corrija a fórmula, ou digite o valor.",
                value=value,
            )
        )
    if value is None or isinstance(value, str | bool):
        return "" if value is None else str(value).strip()
    if isinstance(value, int | float):
        if not math.isfinite(value):
            return str(value)
        if not (shown := _TEXT_OF_A_FORMAT.findall(cell.number_format or "")):
            return float(value)
        number = Marked(value)
        number.mark = "".join(shown).replace("\\", "").replace('"', "").strip()
        return number
    return Fault(
        Message(
            "is a date or a time ({value}). Format the cell as a number or a text and type it again.",
            "é uma data ou hora ({value}). Formate a célula como número ou texto e digite-a de novo.",
            value=value,
        )
    )


def _mark_merged(grid: dict[int, dict[int, Cell]], xml: bytes) -> None:
    """A number merged down a column shows in every row, but is stored in the first alone."""
    for letters, first, last in _MERGED.findall(xml):
        column = column_index_from_string(letters.decode())
        if isinstance(grid.get(int(first), {}).get(column), float):
            for line in range(int(first) + 1, int(last) + 1):
                if line not in grid or column in grid[line]:
                    break
                grid[line][column] = Fault(
                    Message(
                        "is merged with the cell above. Unmerge it and fill every row.",
                        "está mesclada com a célula de cima. Desfaça a mesclagem e preencha todas as linhas.",
                    )
                )


def _rows(grid: dict[int, dict[int, Cell]]) -> Iterator[Row]:
    for line, filled in sorted(grid.items()):
        if any(cell != "" for cell in filled.values()):
            yield Row(line, [filled.get(column, "") for column in range(1, max(filled) + 1)])
