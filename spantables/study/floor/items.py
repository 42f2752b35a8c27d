"""The table of items: the loads and the openings of each bay."""

from collections.abc import Mapping
from typing import Any

from spantables.inputs.kinds import Names
from spantables.inputs.placed import DURATIONS, KINDS, MOST_ITEMS, VALUE_KEYS, misplaced
from spantables.messages import Key, Message
from spantables.study.floor.bays import name_key
from spantables.study.floor.columns import option_meant
from spantables.study.floor.model import FloorBay
from spantables.study.floor.tables import Rows
from spantables.study.placed import read_item
from spantables.values.names import nearest

_KINDS = Names((*KINDS, "opening"))


def _item(rows: Rows, row: int) -> Any:
    cells = {key: value for key, value in rows.table.rows[row].items() if value is not None and key != "bay"}
    kind = rows.value(row, "kind", _KINDS)
    if kind is None or len(rows.table.rows[row]) < rows.columns:  # a cell is at fault already
        return None
    cells["kind"] = kind
    if duration := str(cells.pop("duration", "")).strip("-–—"):
        cells["duration"] = option_meant(duration, DURATIONS)
    if "value" in cells and VALUE_KEYS.get(kind, "value") not in cells:
        cells[VALUE_KEYS[kind]] = cells.pop("value")
    # A spreadsheet may fill the values of the other kinds with zeros.
    others = set(VALUE_KEYS.values()) - {VALUE_KEYS.get(kind)}
    item, problems = read_item({key: value for key, value in cells.items() if value or key not in others})
    for problem in problems:
        rows.complain(row, problem.path.partition(".")[2], problem.unplaced())
    return item


def add_items(rows: Rows, bays: Mapping[str, FloorBay | None], lengths: Mapping[FloorBay, float]) -> None:
    """`bays` is by `name_key`, with None for a row that is at fault. `lengths` include the overhangs."""
    for row, cells in enumerate(rows.table.rows):
        item, name = _item(rows, row), cells.get("bay")
        if name is not None and name_key(name) not in bays:
            problem = Message(
                "no bay is named '{name}'; {guess}use a name from the table of bays",
                "nenhum painel se chama '{name}'; {guess}use um nome da tabela de painéis",
                name=str(name)[:60],
                guess=nearest(name_key(name), bays),
            )
            rows.complain(row, "bay", problem)
        if item is None or (bay := bays.get(name_key(name))) is None:
            continue
        for problem in misplaced(item, length_m=lengths[bay], width_m=bay.width_m):
            rows.complain(row, problem.path, problem.unplaced())
        bay.items.append(item)
        if len(bay.items) == MOST_ITEMS + 1:
            problem = Message(
                "{name} has more than the limit of {most} items; join those that stand close together",
                "{name} excede o limite de {most} itens; reúna os que estão próximos",
                name=bay.name,
                most=MOST_ITEMS,
            )
            rows.problems.append(problem.at(rows.table.places[row], Key("bay")))
