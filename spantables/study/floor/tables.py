"""What the tables of bays and of items share: their size, their unknown headers and their cells' ranges."""

import difflib
import warnings
from collections.abc import Sequence
from typing import Any

from spantables.errors import InputError, SpantablesWarning
from spantables.inputs.kinds import Kind, Names
from spantables.messages import Key, Message
from spantables.reading.columns import Column, plain
from spantables.reading.frame_cells import Source
from spantables.reading.header import Header
from spantables.reading.table import Table, table_under
from spantables.reading.text import excerpt
from spantables.study.floor.columns import names_a_load, option_meant
from spantables.values.us_input import explained

_MISSPELT = 0.82  # how like a known header another must be to be refused, and not passed over


class Rows:
    """A table, and the problems that are found in it."""

    def __init__(self, header: Header, columns: Sequence[Column], source: Source, most: int) -> None:
        self.table: Table
        self.table, self.problems = table_under(header, columns, source)
        self.columns = len(columns)
        self.headers = {column.name: str(header.row.cell(at)) for at, (column, _) in header.matches.items()}
        if len(self.table.rows) > most:
            raise InputError(
                Message(
                    "{count} rows is over the limit of {most}; divide the floor, or give like bays one row "
                    "with a {key:count}",
                    "{count} linhas excedem o limite de {most}; divida o pavimento, ou reúna os painéis "
                    "iguais em uma linha, com {key:count}",
                    count=len(self.table.rows),
                    most=most,
                ).at(header.sheet.where)
            )
        if not header.missing(columns):
            self._unknown_headers(header, columns)

    def _unknown_headers(self, header: Header, columns: Sequence[Column]) -> None:
        """A load that is lost to a slip of the pen would be an error on the unsafe side."""
        known = {plain(name): column.name for column in columns for name in (*column.aliases, column.name)}
        place = header.sheet.place(header.row)
        for text in self.table.ignored:
            close = difflib.get_close_matches(plain(text), known, n=1, cutoff=_MISSPELT)
            if close and known[close[0]] not in self.table.present:
                self.problems.append(
                    Message(
                        "the column '{text}' is not known; did you mean {name}? If not, delete or rename it",
                        "a coluna '{text}' é desconhecida; você quis dizer {name}? Se não, exclua-a ou "
                        "mude o seu nome",
                        text=excerpt(text),
                        name=known[close[0]],
                    ).at(place)
                )
            elif names_a_load(text):
                self.problems.append(
                    Message(
                        "the column '{text}' is not known, and may hold a load that would be lost; move its "
                        "values to a known column or to the table of items, or delete it",
                        "a coluna '{text}' é desconhecida e pode conter uma carga, que seria perdida; passe "
                        "seus valores para uma coluna conhecida ou para a tabela de itens, ou exclua-a",
                        text=excerpt(text),
                    ).at(place)
                )
            else:
                message = Message(
                    "the column '{text}' is not known, so it is not read",
                    "a coluna '{text}' é desconhecida e, por isso, não é lida",
                    text=excerpt(text),
                )
                warnings.warn(message.at(place), SpantablesWarning, stacklevel=2)

    def complain(self, row: int, column: str, problem: Message) -> None:
        typed = self.table.spelling.get(column)
        problem = problem.at(self.table.places[row], *[Key(column)] * bool(column))
        self.problems.append(problem.in_us_units({column: typed.key}, {}) if typed else problem)

    def value(self, row: int, column: str, kind: Kind) -> Any:
        """None for a cell that is empty or at fault."""
        if (cell := self.table.rows[row].get(column)) is None:
            return None
        try:
            return kind.check(option_meant(str(cell), kind.options) if isinstance(kind, Names) else cell)
        except ValueError as error:
            self.complain(row, column, explained(error, self.table.spelling.get(column)))
            return None

    def in_order(self) -> list[Message]:
        """The problems, from the top of the table down."""

        def line(problem: Message) -> int:
            place = problem.place[0] if problem.place else None
            return getattr(place, "line", None) or getattr(place, "row", None) or 0

        return sorted(dict.fromkeys(self.problems), key=line)
