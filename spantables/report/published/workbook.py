"""Our own `tables.xlsx`, of any release, read as a published table. Its visible cells are what counts."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from spantables.codes.editions import EDITIONS
from spantables.errors import InputError
from spantables.messages import File, Message, message_of
from spantables.published import load_units
from spantables.published.headings import ARRANGEMENT, LOAD, SPAN, UNSHORED, unit_in
from spantables.published.numbers import Numbers, is_blank, written
from spantables.published.selection import names_of_the_product
from spantables.published.table import Entry, Published, Worksheet, without_repeats
from spantables.published.titles import filled, is_words
from spantables.reading.cells import Cell, Marked, Row
from spantables.reading.columns import plain
from spantables.report.catalogue.captions import DOT
from spantables.report.catalogue.marks import RANGE_ENDS
from spantables.report.published.phrases import Inputs, Phrases
from spantables.study.grid import listed
from spantables.study.model import Study

_STANDARDS = tuple(edition.title for edition in EDITIONS.values())
# Patterns of a heading's letters and digits, as each release has worded it.
_DEPTH = re.compile("(?:depth|altura)(?:mm|in)")
_ARRANGEMENTS = {
    "single": "onespan|umvao",
    "double": "twospans|doisvaos|spacingofthelinesof(?:props|shores)|entrelinhasdeescoras",
    "triple": "threespans|tresvaos",
    "multiple": "fourormore|quatrooumais",
    "cantilever": "cantilever|cantileverincasting|balanco|balancomaximonaconcretagem",
}


@dataclass
class _Table:
    heading: str  # of its worksheet: the standard, and what the cells are
    title: str
    label: str
    conditions: str
    band: Row | None
    header: Row
    worksheet: Worksheet
    rows: list[Row] = field(default_factory=list)

    @property
    def product(self) -> str:
        name, gap, _ = self.label.partition(DOT)[0].partition("  ")
        return name if gap else ""


class _Column(NamedTuple):
    quantity: str
    unit: str
    fixes: Inputs


def _tables(worksheet: Worksheet) -> Iterator[_Table]:
    """Each has its label and its conditions above it. Its header stands before them, or after."""
    rows = worksheet.rows
    if len(rows) < 5 or not str(rows[1].cell(0)).startswith(_STANDARDS):
        return
    if not any(
        DOT in str(row.cell(0)) for row in rows[:4]
    ):  # a maker's own sheet may name a standard there too
        return
    texts, band, header, table = list[str](), None, None, None
    for row in rows[2:]:
        first = row.cell(0)
        if first == "":
            band = row
        elif is_words(first) and len(filled(row)) == 1:
            texts, table = [*texts[-1:], first], None
        elif _DEPTH.fullmatch(plain(str(first))):
            header = row
        elif header and written(first) and len(texts) == 2:
            if table is None:
                (title, heading), (label, conditions) = (str(own.cell(0)) for own in rows[:2]), texts
                yield (table := _Table(heading, title, label, conditions, band, header, worksheet))
            table.rows.append(row)


def _of_the_study(tables: list[_Table], study: Study, where: str) -> list[_Table]:
    """In a range, those of its product; and of its standard and its title, if that leaves several."""
    if (names := list(dict.fromkeys(table.product for table in tables)))[1:]:
        names = names_of_the_product(names, study, where)
    standards = tuple(edition.title for edition in EDITIONS.values() if study.system in edition.systems)
    if not (own := [t for t in tables if t.product in names and t.heading.startswith(standards)]):
        raise InputError(
            Message(
                "its tables are to {standard}, for another slab system; give a study of that system",
                "as tabelas seguem a {standard}, de outro sistema de laje; informe um estudo desse sistema",
                standard=tables[0].heading.partition(DOT)[0][:40],
            ).at(where)
        )
    own = [table for table in own if table.heading.startswith(EDITIONS[study.code].title)] or own
    return [table for table in own if table.title == study.title] or own


class _Reader:
    def __init__(self, study: Study) -> None:
        self.study, self.phrases, self.whole = study, Phrases(study), Published()
        self.numbers = Numbers((), None)

    def _number(self, cell: Cell, key: str, unit: str, place: File) -> float:
        """A size that is printed as one of the study's is that one."""
        try:
            value = self.numbers.in_si(cell, key, unit)
        except ValueError as error:
            raise InputError(message_of(error).at(place)) from None
        own = listed(self.study.grid.get(key, ()))
        return next((one for one in own if abs(one - value) < 3e-4 * value), value)

    def inputs(self, table: _Table) -> Inputs:
        """Those that the catalogue sweeps, and those that name a slab. All else is the study's."""
        found: Inputs = {}
        for phrase in table.label.removeprefix(table.product).split(DOT):
            if (named := self.phrases.inputs(phrase)) is None:
                self.whole.titles_ignored[phrase.strip()] = None
            found |= named or {}
        for phrase in table.conditions.split(DOT):
            named = self.phrases.inputs(phrase) or {}
            if "method" in named or named.keys() & found.keys():
                found |= named
            elif any(value not in listed(self.study.grid.get(key, ())) for key, value in named.items()):
                self.whole.titles_ignored[phrase] = None
        return found

    def _columns(self, table: _Table) -> dict[int, _Column]:
        headings = {at: plain(cell) for at, cell in enumerate(table.header.cells) if is_words(cell)}
        columns = {
            at: _Column(UNSHORED, "m", {ARRANGEMENT: name})
            for at, text in headings.items()
            for name, words in _ARRANGEMENTS.items()
            if re.search(f"(?:{words})(?:m|ftin)$", text)
        }
        if not table.band or any(text.startswith(("load", "carga")) for text in headings.values()):
            return columns  # the cells are quantities, or bars
        band, place = str(table.band.cells[-1]), table.worksheet.sheet.place(table.header)
        across = [at for at, cell in enumerate(table.header.cells) if written(cell)]
        if unit := unit_in(band, LOAD):
            quantity, key, own_unit = SPAN, LOAD, "m"
        else:
            quantity, key, unit = LOAD, SPAN, "m"
            said = table.heading if DOT in table.heading else table.conditions
            if not (own_unit := next((found.unit for found in load_units.mentions(said)), "")):
                return columns
        return columns | {
            at: _Column(quantity, own_unit, {key: self._number(table.header.cells[at], key, unit, place)})
            for at in across
        }

    def entries(self, table: _Table, inputs: Inputs, skipped: dict[str, Counter[str]]) -> Iterator[Entry]:
        columns, depth_unit = self._columns(table), plain(str(table.header.cell(0)))[-2:]
        in_casting = {name: value for name, value in inputs.items() if self._bears_on_casting(name)}
        for row in table.rows:
            place = table.worksheet.sheet.place(row)
            depth = {"depth_mm": self._number(row.cell(0), "depth_mm", depth_unit, place)}
            for at, (quantity, unit, fixes) in columns.items():
                cell, mark = _without_marks(row.cell(at))
                counts = skipped.setdefault(quantity, Counter())
                if str(cell).startswith(">") or RANGE_ENDS in mark:
                    counts["capped"] += 1
                elif is_blank(cell) or (value := self._value(cell, quantity, unit, place)) <= 0:
                    counts["blank"] += 1
                else:
                    slab = in_casting if quantity == UNSHORED else inputs
                    yield Entry(quantity, value, slab | depth | fixes, place, unit)

    def _value(self, cell: Cell, quantity: str, unit: str, place: File) -> float:
        return self._number(cell, UNSHORED if quantity == SPAN else quantity, unit, place)

    def _bears_on_casting(self, name: str) -> bool:
        return name != "deck_spans" and self.study.inputs[name].before_curing


def _without_marks(cell: Cell) -> tuple[Cell, str]:
    if isinstance(cell, str):
        value, _, mark = cell.partition(" ")
        return value, mark
    return cell, cell.mark if isinstance(cell, Marked) else ""


def read_workbook(worksheets: Sequence[Worksheet], study: Study, *, where: str) -> Published | None:
    """Its loads and its unshored spans; without loads, its spans for a load. None if it is not ours."""
    if not (tables := [table for own in worksheets for table in _tables(own)]):
        return None
    tables = _of_the_study(tables, study, where)
    reader, skipped = _Reader(study), dict[str, Counter[str]]()
    inputs = [reader.inputs(table) for table in tables]
    # A label leaves out an input that is switched off.
    off = {key: study.inputs[key].off for own in inputs for key in own if key in study.inputs}
    off = {key: value for key, value in off.items() if value is not None}
    entries = [
        entry
        for table, own in zip(tables, inputs, strict=True)
        for entry in reader.entries(table, off | own, skipped)
    ]
    left_out = SPAN if LOAD in skipped else ""
    entries = without_repeats([entry for entry in entries if entry.quantity != left_out], ())
    counts = skipped.get(LOAD if left_out else SPAN, Counter())
    return replace(reader.whole, entries=entries, skipped=counts) if entries else None
