"""Finding a table's columns: a row of names, or a row of spans as a catalogue prints it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import NamedTuple

from spantables.inputs import SPAN as SPAN_RANGE
from spantables.messages import Key, Message
from spantables.published import load_units, titles
from spantables.published.headings import (
    ARRANGEMENT,
    DEFLECTION_LOAD,
    ESSENTIAL,
    FACTORED_LOAD,
    GAGE,
    LOAD,
    NO_PROPS,
    QUANTITIES,
    SPAN,
    UNSHORED,
    Heading,
    Headings,
    factors,
    unit_among,
    unit_in,
)
from spantables.published.numbers import Numbers, are_grouped, is_blank, written
from spantables.published.titles import is_lone, is_words, texts_of
from spantables.published.unknown_units import OF_A_LENGTH, OF_A_LOAD, refuse_unknown
from spantables.reading.cells import HEADER_COLUMNS, Row
from spantables.reading.columns import is_unit, plain
from spantables.study.grid import DEPTH_KEYS
from spantables.values import units

_SHORTEST_IN_MM, _SHALLOWEST_IN_MM = 200, 60
_US_UNITS = ("in", "ft", "psf", "ksf", GAGE)
_LOADS = (LOAD, FACTORED_LOAD, DEFLECTION_LOAD)
_SPAN_WORD, _LOAD_WORD = r"span|v[aã]o", r"load|carga"
_SPANS_FOR_LOADS = re.compile(rf"({_SPAN_WORD}).*\b(for|under|para|sob|fun[cç][aã]o)\b.*({_LOAD_WORD})", re.I)
_LOADS_FOR_SPANS = re.compile(rf"({_LOAD_WORD}).*\b(for|on|para|fun[cç][aã]o)\b.*({_SPAN_WORD})", re.I)


@dataclass(frozen=True)
class Layout:
    """The columns, by position: those that describe a row's slab, and those that hold a value each."""

    slab: dict[int, Heading]
    values: dict[int, Heading]
    ignored: list[str]
    unnamed: list[int]
    width: int
    printed: bool = False
    fixes: dict[str, float] | None = None  # what its title says; None if it is silent
    headings: frozenset[str] = frozenset()  # the texts that were read as such

    def holds(self, row: Row) -> bool:
        """Whether the row describes a slab of this table."""
        return any(written(row.cell(at)) for at in self.slab) and not is_lone(row)


class Surroundings(NamedTuple):
    """Of a row of headings: its worksheet's name, the rows since the last values, and those that follow."""

    title: str
    above: Sequence[Row]
    below: Sequence[Row]


def has_number(row: Row) -> bool:
    """A title may be one number alone, such as a sheet's thickness."""
    return any(map(written, row.cells)) and sum(cell != "" for cell in row.cells) > 1


@dataclass(frozen=True)
class Finder:
    """`us` and `load_unit` are the study's, for a table that shows no unit.

    `notes` are the page's texts, and `elsewhere` those of the workbook's other worksheets.
    """

    headings: Headings
    numbers: Numbers
    us: bool
    load_unit: str
    sheets: Sequence[float]
    notes: Sequence[str]
    elsewhere: Sequence[str] = ()

    def runs(self, row: Row, above: Sequence[Row]) -> list[list[int]]:
        """The positions of each run of numbers that stand side by side and rise."""
        runs, counted, last = list[list[int]](), _counted_spans(row, above), 0.0
        for at, cell in enumerate(row.cells[:HEADER_COLUMNS]):
            if written(cell) and at not in counted:
                number = self.numbers.as_printed(cell)[0]
                if not (runs and runs[-1][-1] == at - 1 and number > last):
                    runs.append([])
                runs[-1].append(at)
                last = number
        return runs

    def layout(self, row: Row, around: Surroundings) -> Layout | None:
        """If this row heads a table of one block. Raises ValueError with the hint."""
        above, below = around.above, [near for near in around.below[:1] if not has_number(near)]
        across, *more = self.runs(row, above) or [[]]
        if more or 0 in across:
            return None
        columns = (at for at in range(min(len(row.cells), HEADER_COLUMNS)) if at not in across)
        labels = {at: _labels(at, row, above, below) for at in columns}
        found = {at: self._heading(texts, strict=not across) for at, texts in labels.items()}
        named = {at: heading for at, heading in (found | _counted_spans(row, above)).items() if heading}
        texts = [around.title, *(c for near in (*above, row, *below) for c in near.cells if is_words(c))]
        over = [c for near in above[-1:] if across for c in near.cells[across[0] :] if is_words(c)]
        page = _Page(labels, texts, over, next(filter(has_number, around.below), row))
        for at, heading in named.items():
            depth = written(page.first_values.cell(at)) if heading == Heading("depth_mm") else None
            if depth and (depth.with_point or 0) >= _SHALLOWEST_IN_MM:
                named[at] = replace(heading, unit="mm")
        printed = self._printed(row, across, named, page) if across else {}
        if across and not printed:
            return None
        slab, values = _split(named, printed=bool(across))
        if not (values or printed):
            return None
        values |= printed
        us = self._is_us([*named.values(), *printed.values()], printed)
        lacks_unit = any(heading.key in _LOADS and not heading.unit for heading in values.values())
        stated = self._load_unit(page, named) if lacks_unit else ""
        layout = Layout(
            {at: self._filled(heading, us, stated) for at, heading in slab.items()},
            {at: self._filled(heading, us, stated) for at, heading in values.items()},
            [],
            [],
            len(row.cells),
            bool(across),
            self.sheet([around.title, *(text for near in (*above, row, *below) for text in _own(near, row))]),
        )
        return self._with_its_rows(layout, labels, around.below)

    def sheet(self, texts: Sequence[str]) -> dict[str, float] | None:
        return titles.sheet_named(texts, self.sheets) if "thickness_mm" in self.headings.inputs else None

    def _with_its_rows(self, layout: Layout, labels: dict[int, list[str]], below: Sequence[Row]) -> Layout:
        """What only the cells show: a column of names, such as meshes, and separators of thousands."""
        own = takewhile(lambda row: layout.holds(row) or not has_number(row), below)
        body = list(filter(layout.holds, own))

        def has_names(at: int, key: str) -> bool:
            if key in (*ESSENTIAL, GAGE) or self.headings.is_text(key):
                return False
            cells = [row.cell(at) for row in body if not is_blank(row.cell(at))]
            return bool(cells) and all(map(is_words, cells))

        slab = {at: heading for at, heading in layout.slab.items() if not has_names(at, heading.key)}
        if {"governing", "props", "note"} <= {texts[0] for texts in labels.values() if texts}:
            # In our own CSV the self-weight is a result, and already holds any extra concrete.
            slab = {at: heading for at, heading in slab.items() if heading.key != "declared_weight_kn_m2"}
        grouped = {
            key: are_grouped(row.cell(at) for row in body for at, h in layout.values.items() if h.key == key)
            for key in {heading.key for heading in layout.values.values()}
        }
        values = {at: replace(h, is_grouped=grouped[h.key]) for at, h in layout.values.items()}
        unused = [at for at in labels if at not in slab and at not in values]
        ignored = [labels[at][0] for at in unused if labels[at]]
        read = [texts[0] for texts in labels.values() if texts]
        read += [
            text for at, h in (slab | values).items() for text in labels.get(at, ()) if self._is(text, h)
        ]
        return replace(
            layout,
            slab=slab,
            values=values,
            ignored=ignored,
            unnamed=[at for at in unused if not labels[at]],
            headings=frozenset(read),
        )

    def _is(self, text: str, heading: Heading) -> bool:
        try:
            return (self.headings.of(text) or Heading("")).key == heading.key
        except ValueError:
            return False

    def _is_us(self, headings: Sequence[Heading], printed: dict[int, Heading] | None = None) -> bool:
        """Whether a number with no unit is in US units: as the table's lengths are, or else as the study."""
        lengths = [h.unit for h in headings if h.unit and h.key in (*DEPTH_KEYS, SPAN, UNSHORED)]
        if lengths and not any(heading.unit == "psf" for heading in (printed or {}).values()):
            return any(unit in _US_UNITS for unit in lengths)
        return self.us or any(heading.unit in _US_UNITS for heading in headings)

    def _load_unit(self, page: "_Page", named: dict[int, Heading]) -> str:
        """The words over the values outrank the titles, and those outrank the notes."""
        of_columns = {text for texts in page.labels.values() for text in texts}
        found = [
            mention._replace(rank=mention.rank + 2 * (text in page.over and mention.rank >= load_units.BARE))
            for text in page.texts
            if text not in of_columns
            for mention in load_units.mentions(text)
        ]
        for at, texts in page.labels.items():
            is_corner = at in named and named[at].key in (*DEPTH_KEYS, SPAN)
            text = " ".join(sorted(texts, key=lambda text: bool(load_units.spelled(text))))
            if is_corner or at not in named:
                found += (load_units.mentions if is_corner else load_units.in_a_note)(text)
        unit = load_units.agreed(
            mention for mention in found if mention.rank >= load_units.BARE
        ) or load_units.agreed(m for note in self.notes for m in load_units.in_a_note(note))
        if not unit:
            own = map(load_units.without_other_loads, (*page.texts, *self.notes))
            refuse_unknown(
                (load_units.UNIT.sub("", text) for text in own), _LOAD_WORD, OF_A_LOAD, load_units.SIZES
            )
        return (
            unit
            or load_units.agreed(m for note in self.elsewhere for m in load_units.in_a_note(note))
            or load_units.agreed(found)
        )

    def _length_unit(self, key: str) -> str:
        return titles.unit_noted(self.notes, key) or titles.unit_noted(self.elsewhere, key)

    def _heading(self, labels: Sequence[str], *, strict: bool) -> Heading | None:
        """A name may have its unit in the row under it, and a corner may name both directions."""
        for label in labels:
            for text in (
                label,
                *([] if strict else re.split(r"\\| / |(?<=[a-zã]{3})/(?=[A-Za-z]{3})", label)[:1]),
            ):
                if heading := self.headings.of(text):
                    unit = next(filter(is_unit, labels), None)
                    return self.headings.of(f"{text} ({unit})") if unit and not heading.unit else heading
        return None

    def _printed(
        self, row: Row, across: list[int], named: dict[int, Heading], page: "_Page"
    ) -> dict[int, Heading]:
        """The columns under a row of spans, loads or depths. It also settles what `named` runs down."""
        labels, texts, over, first_values = page
        beside = [re.split(r"\\| / ", text)[-1] for at in labels if at < across[0] for text in labels[at][:1]]
        beside = [text for text in beside if not re.search(NO_PROPS, plain(text))]
        name = next((t for t in (*over, *beside) if re.search(f"{_SPAN_WORD}|{_LOAD_WORD}", t, re.I)), "")
        corners = [at for at, heading in named.items() if heading.key in (SPAN, LOAD)]
        cells = [row.cells[at] for at in across]
        first, its_unit = self.numbers.as_printed(cells[0])
        us = self._is_us([heading for heading in named.values() if heading.key not in _LOADS])

        key = self._key_across(name, over, texts, [named[at] for at in corners], first)
        if key == LOAD and unit_among(its_unit, SPAN):  # the words over them name the cells below
            key = SPAN
        leading = [at for at in range(across[0]) if first_values.cell(at) != ""] or list(range(across[0]))
        if key not in DEPTH_KEYS and not _put_depths_down(named, corners, labels, leading):
            return {}
        in_mm = key == SPAN and first >= _SHORTEST_IN_MM
        unit = next(filter(None, (unit_in(text, key) for text in (*over, name))), "")
        if key == LOAD:
            unit = unit or self._load_unit(page, named)
        elif key == SPAN and not unit and (noted := self._length_unit(SPAN)):
            unit = noted if SPAN_RANGE.holds(first * factors(SPAN)[noted]) else ""
        elif key == SPAN and not (unit or its_unit):
            of_spans_alone = (re.split(_LOAD_WORD, text, flags=re.I)[0] for text in (*over, *self.notes))
            refuse_unknown(of_spans_alone, _SPAN_WORD, OF_A_LENGTH, factors(SPAN))
        elif key == "depth_mm" and not over:
            unit = ""
        unit = unit or ("mm" if in_mm else self._filled(Heading(key), us, "").unit)
        fixed = [self.numbers.in_si(cell, key, unit) for cell in cells]
        if key == SPAN and not SPAN_RANGE.holds(fixed[0]):
            raise ValueError(
                Message(
                    "the numbers across cannot be spans in {symbol}. Over them, write what they are, such as "
                    "'Span (cm)' or 'Load (kgf/m²)'.",
                    "os números do cabeçalho não podem ser vãos em {symbol}. Escreva acima deles o que são, "
                    "como 'Vão (cm)' ou 'Sobrecarga (kgf/m²)'.",
                    symbol=unit,
                )
            )
        in_feet = key == SPAN and "ft" in (unit, its_unit and "'" in str(cells[0]) and "ft")
        held = Heading(LOAD, (self._load_unit(page, named) or "psf") if in_feet else "")
        if key == LOAD:
            of_spans = (unit_in(text, SPAN) for text in texts if re.search(_SPAN_WORD, text, re.IGNORECASE))
            held = Heading(SPAN, next(filter(None, of_spans), ""))
        clear = self.headings.of(name) if key == SPAN else None
        measured = clear.fixes if clear and clear.key == SPAN else ()
        return {at: replace(held, fixes=((key, v), *measured)) for at, v in zip(across, fixed, strict=True)}

    def _key_across(
        self, name: str, over: Sequence[str], texts: Sequence[str], corners: Sequence[Heading], first: float
    ) -> str:
        """Spans, unless the words say otherwise, or the spans run down."""
        if any(corner.key == SPAN for corner in corners):
            above = [heading.key for text in over if (heading := self.headings.of(text))]
            in_m = all(corner.unit in ("", "m") for corner in corners)
            if keys := [key for key in above if key in DEPTH_KEYS]:
                return keys[0]
            if in_m and 60 <= first < 180:  # too much for a span in m, and too little for one in cm or mm
                return "depth_mm"
        if any(map(_LOADS_FOR_SPANS.search, texts)):
            return SPAN
        of_loads = name and not re.search(_SPAN_WORD, name, re.IGNORECASE)
        return LOAD if of_loads or any(map(_SPANS_FOR_LOADS.search, texts)) else SPAN

    def _filled(self, heading: Heading, us: bool, load_unit: str) -> Heading:
        """With the unit that it leaves unsaid."""
        if heading.unit:
            return heading
        if heading.key in _LOADS:
            metric = "kN/m²" if self.load_unit == "psf" else self.load_unit
            return replace(heading, unit=load_unit or ("psf" if us else metric))
        if noted := self._length_unit(heading.key):
            return replace(heading, unit=noted)
        unit = units.us_unit(heading.key) if us else None
        return replace(heading, unit=unit.symbol if unit else next(iter(factors(heading.key))))


class _Page(NamedTuple):
    """The words around a row of headings, and the first row of values under it."""

    labels: dict[int, list[str]]
    texts: list[str]
    over: list[str]  # those over the numbers across
    first_values: Row


def _own(near: Row, header: Row) -> list[str]:
    """The texts that may name the sheet. The numbers of the row of headings are its spans."""
    return [cell for cell in near.cells if is_words(cell)] if near is header else texts_of(near)


def _is_title(row: Row) -> bool:
    return row.cells[0] != "" and is_lone(row)


def _labels(at: int, row: Row, above: Sequence[Row], below: Sequence[Row]) -> list[str]:
    """The texts that head a column: its own, the one over it and the one under it; or else one further up."""
    higher = list(takewhile(lambda other: not _is_title(other), reversed(above[-3:])))
    near = [cell for other in (row, *higher[:1], *below[:1]) if is_words(cell := other.cell(at))]
    if all(map(is_unit, near)):
        far = takewhile(lambda other: not is_lone(other), higher[1:])
        near = [cell for other in far if is_words(cell := other.cell(at))][:1] + near
    return near


def _counted_spans(row: Row, above: Sequence[Row]) -> dict[int, Heading]:
    """The columns 1, 2 and 3 under a heading such as "Maximum unshored spans"."""
    return {
        at: Heading(UNSHORED, unit_in(cell, UNSHORED), ((ARRANGEMENT, name),))
        for start, cell in enumerate(above[-1].cells[:HEADER_COLUMNS] if above else ())
        if is_words(cell) and re.search(NO_PROPS, plain(cell))
        if [row.cell(start + more) for more in range(3)] in ([1, 2, 3], ["1", "2", "3"])
        for at, name in enumerate(("single", "double", "triple"), start)
    }


def _put_depths_down(
    named: dict[int, Heading], corners: Sequence[int], labels: dict[int, list[str]], leading: Sequence[int]
) -> bool:
    """Whether some column can hold the depths. A corner that names the row across is no column's heading."""
    for at in corners:
        del named[at]
    if any(heading.key in DEPTH_KEYS for heading in named.values()):
        return True
    free = [at for at in leading if at not in named and (at in corners or not labels.get(at))]
    if places := free or (leading if len(leading) == 1 else ()):
        named[places[0]] = Heading("depth_mm")
    return bool(places)


def _split(named: dict[int, Heading], *, printed: bool) -> tuple[dict[int, Heading], dict[int, Heading]]:
    """The slab's columns and the values'. A load needs a span, and the whole load outranks its parts."""
    first = {(heading.key, heading.fixes): at for at, heading in reversed(named.items())}
    for at, heading in named.items():
        own = first[heading.key, heading.fixes]
        # A column may be repeated in other units, as ours are in a catalogue in US units.
        if heading.key not in QUANTITIES and own != at and named[own].unit == heading.unit:
            raise ValueError(
                Message(
                    "two columns mean {name}. Keep one.",
                    "duas colunas significam {name}. Mantenha só uma.",
                    name=Key(heading.key),
                )
            )
    named = {at: named[at] for at in sorted(first.values())}
    keys = {heading.key for heading in named.values()}
    wanted = {UNSHORED}
    if SPAN in keys and not printed:
        wanted |= {LOAD} if LOAD in keys else {FACTORED_LOAD, DEFLECTION_LOAD}
    values = {at: heading for at, heading in named.items() if heading.key in wanted}
    slab = {at: heading for at, heading in named.items() if heading.key not in QUANTITIES}
    if any(heading.fixes for heading in values.values()):  # beside "single", this is one more arrangement
        for at in [at for at, heading in slab.items() if heading.key == "cantilever_m"]:
            values[at] = Heading(UNSHORED, slab.pop(at).unit, ((ARRANGEMENT, "cantilever"),))
    return slab, values if slab else {}
