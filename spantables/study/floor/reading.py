"""Reading a floor, with all the faults of both its tables reported at once."""

import warnings
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path

from spantables.errors import InputError, SpantablesWarning
from spantables.inputs.placed import Opening, PlacedLoad, misplaced
from spantables.messages import Message
from spantables.reading.columns import plain
from spantables.reading.frame_cells import Source
from spantables.reading.header import Header, Opened, find_header, open_sheets
from spantables.reading.text import refuse
from spantables.study.floor.bays import BayReader
from spantables.study.floor.columns import OF_AN_ITEM, of_bays
from spantables.study.floor.items import add_items
from spantables.study.floor.model import MOST_BAYS, MOST_ITEMS, Floor, FloorRun
from spantables.study.floor.tables import Rows
from spantables.study.model import Study

_NO_NAMES = ("bays", "rooms", "floor", "paineis", "comodos", "lajes", "pavimento")


def _other_sheets(sheets: list[Opened], bays: Header) -> list[Opened]:
    """A text file has none: its sheets are one text, split in several ways."""
    return [each for each in sheets if each[0] is not bays.sheet and each[0].delimiter is None]


def _has_rows(header: Header) -> bool:
    return header.index + 1 < len(header.first_rows) or bool(header.missing(OF_AN_ITEM))


def _items_header(others: list[Opened], items: Source | None) -> Header | None:
    """A worksheet that names bays and loads is the table of items, even if a column is missing."""
    sheets = others if items is None else open_sheets(items)
    header = find_header(sheets, OF_AN_ITEM) if sheets else None
    if items is None and header and len(header.names) < 3 and header.missing(OF_AN_ITEM):
        header = None
    for sheet, _ in others:
        if header is None or sheet.where != header.sheet.where:
            message = Message(
                "this sheet is not read; the loads and openings of a floor are those of one table, with the "
                "columns {key:bay} and {key:kind}",
                "esta aba não é lida; as cargas e aberturas de um pavimento são as de uma só tabela, com as "
                "colunas {key:bay} e {key:kind}",
            )
            warnings.warn(message.at(sheet.where), SpantablesWarning, stacklevel=2)
    return header if header and _has_rows(header) else None


def _off_the_bays(runs: Sequence[FloorRun], studies: Sequence[Study]) -> Iterator[Message]:
    """A study's own loads and openings act on every bay, so each must have room for them."""
    for number, study in enumerate(studies):
        tables: dict[str, Sequence[PlacedLoad | Opening]] = {"load": study.loads, "opening": study.openings}
        for table, items in tables.items():
            for (index, item), run in product(enumerate(items, 1), runs):
                for bay in run.bays:
                    for problem in misplaced(item, length_m=run.length(bay, number), width_m=bay.width_m):
                        yield problem.under(f"{table}[{index}]").at(bay.place, study.origin)


def _name(bays: Source, studies: Sequence[Study]) -> str:
    """That of the file, as in "Level 2", unless that only says what it holds."""
    name = bays.stem.replace("_", " ") if isinstance(bays, Path) else ""
    if name and plain(name) not in _NO_NAMES:
        return name[0].upper() + name[1:]
    return studies[0].title if len(studies) == 1 else ""


def read_floor(bays: Source, items: Source | None, studies: Sequence[Study]) -> Floor:
    """Without `items`, they are those of a second sheet of the workbook, if it has one."""
    sheets = open_sheets(bays)
    header = find_header(sheets, of_bays())
    rows = Rows(header, of_bays(), bays, MOST_BAYS)
    reader = BayReader(rows, studies)
    runs, problems, unread = reader.runs(), rows.in_order(), rows.table.ignored
    try:
        if (of_items := _items_header(_other_sheets(sheets, header), items)) and reader.names:
            item_rows = Rows(of_items, OF_AN_ITEM, items or bays, MOST_ITEMS)
            lengths = {
                b: min(run.length(b, n) for n in range(len(studies))) for run in runs for b in run.bays
            }
            add_items(item_rows, {key: reader.bays.get(row) for key, row in reader.names.items()}, lengths)
            problems, unread = [*problems, *item_rows.in_order()], (*unread, *item_rows.table.ignored)
    except InputError as error:
        problems += error.messages
    problems += _off_the_bays(runs, studies)
    refuse(problems, where=str(bays))
    return Floor(_name(bays, studies), tuple(reader.bays.values()), tuple(runs), unread)
