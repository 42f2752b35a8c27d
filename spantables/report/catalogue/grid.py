"""A catalogue's table and its key, as data. Paper, HTML and the workbook each render them."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from itertools import pairwise
from math import nan
from typing import Any, NamedTuple

from spantables.report.page.parts import Part, Title
from spantables.report.wording import MISSING

PROP = "▲"


class Entry(NamedTuple):
    text: str
    number: float = nan  # as printed, where the text is a plain number
    mark: str = ""
    props: int = 0  # lines of props in each span; below zero if that is not known
    slab: Mapping[str, Any] | None = None  # the `values` and the `load_kn_m2` that `check` takes
    picked: bool = False


class Line(NamedTuple):
    """A column beside the cells, or a row of its own."""

    name: str
    unit: str
    entries: Sequence[Entry]

    @property
    def heading(self) -> str:
        return ", ".join(filter(None, (self.name, self.unit)))


@dataclass(frozen=True)
class Grid:
    """The first of the `side` columns names the rows. Where it is blank, the row above goes on."""

    side: Sequence[Line]
    band: str  # what the headers are
    headers: Sequence[Entry]
    rows: Sequence[Sequence[Entry]]
    _: KW_ONLY
    feet: Sequence[Line] = ()  # what holds for a whole column
    groups: Sequence[str] = ()  # a name over each column. Neighbours with one name share it
    room_for: Sequence[Entry] = ()  # with these, all columns are equally wide, and each could hold any
    across: int = 0  # the columns that stand side by side on paper, if that is settled
    room_beside: Sequence[str] = ()  # the side could hold any of these as the name of a foot
    worded: bool = False  # the side holds words, not numbers
    counts_props: bool = True  # a propped cell is tinted, and counts its lines; or else a row does
    row_height: float = 15.0

    def mark(self, entry: Entry) -> str:
        counted = self.counts_props and entry.props > 1 and entry.text != MISSING
        return f"{entry.mark} {PROP}{entry.props}".strip() if counted else entry.mark

    def is_tinted(self, entry: Entry) -> bool:
        return self.counts_props and entry.props > 0

    def runs(self) -> list[tuple[str, slice]]:
        """Each group's name and columns."""
        starts = [n for n, name in enumerate(self.groups) if not n or name != self.groups[n - 1]]
        return [(self.groups[a], slice(a, b)) for a, b in pairwise([*starts, len(self.groups)])]

    def printed(self) -> Hashable:
        """Equal for two grids that a reader cannot tell apart."""
        lines = (self.headers, *self.rows, *(line.entries for line in (*self.side, *self.feet)))
        cells = tuple(tuple((e.text, e.mark, e.props) for e in line) for line in lines)
        return self.band, tuple(self.groups), tuple(line.heading for line in (*self.side, *self.feet)), cells

    def cut(self, columns: slice = slice(None), rows: slice = slice(None)) -> "Grid":
        return replace(
            self,
            side=[line._replace(entries=line.entries[rows]) for line in self.side],
            headers=self.headers[columns],
            groups=self.groups[columns],
            rows=[row[columns] for row in self.rows[rows]],
            feet=[line._replace(entries=line.entries[columns]) for line in self.feet],
        )


class Titled(NamedTuple):
    """A grid with its heading. Grids of one `kind` share a worksheet."""

    kind: str
    title: str
    aside: str
    grid: Grid


@dataclass(frozen=True)
class Key:
    """What each tint and each mark means."""

    zones: Sequence[tuple[int, str]]
    marks: Sequence[tuple[str, str]]
    solid: bool = False  # the zone without props is filled, as in a chart


@dataclass(frozen=True)
class TablePage:
    """Its grids' rows close up to stay on one page. If they cannot, each page has the title and the notes."""

    label: str
    anchor: str
    title: Title
    sections: Sequence[Sequence[Part]]
    notes: Sequence[Part]
    listed: bool = True
    level: int = 1  # in the contents
