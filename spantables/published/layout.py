"""Finding a table's columns: a row of names, or a row of spans as a catalogue prints it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import TypeGuard

from spantables.inputs import SPAN as SPAN_RANGE
from spantables.published.headings import (
    ARRANGEMENT,
    DEFLECTION_LOAD,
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
from spantables.published.numbers import Numbers, written
from spantables.reading.cells import HEADER_COLUMNS, Cell, Fault, Row
from spantables.reading.columns import is_unit, plain
from spantables.study.grid import DEPTH_KEYS
from spantables.values import units

_SHORTEST_IN_MM = 200
_SHEET = re.compile(
    r"(?:(?:sheet|thickness|espessura|chapa|f[oô]rma|\b[te])\W{0,4}|^\s*(?=[\d.,]+\s*$)|(?=\S+?\s*mm))"
    r"(?<![\d.,])([0-3][.,]\d{1,3})(?![\d.,]*\s*(?:m\b|kN|in|\"))",
    re.IGNORECASE,
)
_GAGE = re.compile(r"\b(\d\d)\s*(?:ga|gau?ge)\b|\bgau?ge\W{0,3}(\d\d)\b", re.IGNORECASE)
_OF_OTHER_LOADS = r"weight|peso|finishes|revestimento"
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
    fixes: dict[str, float] = field(default_factory=dict)  # what its title says


@dataclass(frozen=True)
class Finder:
    """`us` says that a number without a unit is in US units, and `load_unit` is the study's."""

    headings: Headings
    numbers: Numbers
    us: bool
    load_unit: str

    def layout(self, row: Row, above: Sequence[Row], below: Sequence[Row], title: str) -> Layout | None:
        """If this row heads a table. The rows around it hold no numbers. Raises ValueError with the hint."""
        cells = row.cells[:HEADER_COLUMNS]
        counted = _counted_spans(row, above)
        across = [at for at, cell in enumerate(cells) if written(cell) and at not in counted]
        labels = {at: _labels(at, row, above, below) for at in range(len(cells)) if at not in across}
        if across and not self._rise_side_by_side(row, across):
            return None
        found = {at: self._heading(texts, strict=not across) for at, texts in labels.items()}
        named = {at: heading for at, heading in (found | counted).items() if heading}
        titles = [title, *(str(near.cells[0]) for near in above if is_title(near))]
        texts = [title, *(cell for near in (*above, row, *below) for cell in near.cells if _is_words(cell))]
        printed = self._printed(row, across, named, labels, above, texts) if across else {}
        if across and not printed:
            return None
        slab, values = _split(named, printed=bool(across))
        if not (values or printed):
            return None
        unused = [at for at in labels if at not in slab and at not in values]
        ignored, unnamed = (
            [labels[at][0] for at in unused if labels[at]],
            [at for at in unused if not labels[at]],
        )
        us = self.us or any(h.unit in ("in", "ft", "psf", GAGE) for h in (named | printed).values())
        values |= printed
        of_loads = [text for text in texts if not re.search(_OF_OTHER_LOADS, text, re.IGNORECASE)]
        stated = next(filter(None, (unit_in(text, LOAD) for text in reversed(of_loads))), "")
        slab, values = (
            {at: self._filled(h, us, stated) for at, h in part.items()} for part in (slab, values)
        )
        return Layout(
            slab, values, ignored, unnamed, len(row.cells), bool(across), self.of_title([*texts, *titles])
        )

    def _rise_side_by_side(self, row: Row, across: Sequence[int]) -> bool:
        order = [self.numbers.as_printed(row.cells[at])[0] for at in across]
        return 0 < across[0] > across[-1] - len(across) and all(a < b for a, b in pairwise(order))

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
        self,
        row: Row,
        across: list[int],
        named: dict[int, Heading],
        labels: dict[int, list[str]],
        above: Sequence[Row],
        texts: Sequence[str],
    ) -> dict[int, Heading]:
        """The columns under a row of spans, loads or depths. It also settles what `named` runs down."""
        over = [str(cell) for near in above[-1:] for cell in near.cells[across[0] :] if _is_words(cell)]
        beside = [re.split(r"\\| / ", text)[-1] for at in labels if at < across[0] for text in labels[at][:1]]
        beside = [text for text in beside if not re.search(NO_PROPS, plain(text))]
        name = next((t for t in (*over, *beside) if re.search(f"{_SPAN_WORD}|{_LOAD_WORD}", t, re.I)), "")
        corners = [at for at, heading in named.items() if heading.key in (SPAN, LOAD)]
        cells = [row.cells[at] for at in across]
        first, its_unit = self.numbers.as_printed(cells[0])
        us = self.us or any(heading.unit in ("in", GAGE) for heading in named.values())

        key = self._key_across(name, over, texts, [named[at] for at in corners], first)
        if key == LOAD and unit_among(its_unit, SPAN):  # the words over them name the cells below
            key = SPAN
        if key not in DEPTH_KEYS and not _put_depths_down(named, corners, labels, across[0]):
            return {}
        in_mm = key == SPAN and first >= _SHORTEST_IN_MM
        said = (unit_in(text, key) for text in (*over, name, *(texts if key == LOAD else ())))
        unit = next(filter(None, said), "") if key != "depth_mm" or over else ""
        unit = unit or ("mm" if in_mm else self._filled(Heading(key), us, "").unit)
        fixed = [self.numbers.in_si(cell, key, unit) for cell in cells]
        if key == SPAN and not SPAN_RANGE.holds(fixed[0]):
            raise ValueError(
                f"the numbers across cannot be spans in {unit}. Over them, write what they are, such as "
                "'Span (cm)' or 'Load (kgf/m²)'."
            )
        held = Heading(LOAD, "psf" if unit == "ft" else "")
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
        if heading.key in (LOAD, FACTORED_LOAD, DEFLECTION_LOAD):
            return replace(heading, unit=load_unit or ("psf" if us else self.load_unit))
        unit = units.us_unit(heading.key) if us else None
        return replace(heading, unit=unit.symbol if unit else next(iter(factors(heading.key))))

    def of_title(self, texts: Sequence[str]) -> dict[str, float]:
        """The sheet that the last of these texts names."""
        for text in reversed(texts if "thickness_mm" in self.headings.inputs else ()):
            if found := _GAGE.search(text[:300]):
                return {"thickness_mm": units.gage_thickness(int(found[1] or found[2]))}
            if found := _SHEET.search(text[:300]):
                return {"thickness_mm": float(found[1].replace(",", "."))}
        return {}


def _is_words(cell: Cell) -> TypeGuard[str]:
    return isinstance(cell, str) and cell != "" and not written(cell)


def is_title(row: Row) -> bool:
    return row.cells[0] != "" and sum(cell != "" and not isinstance(cell, Fault) for cell in row.cells) == 1


def _labels(at: int, row: Row, above: Sequence[Row], below: Sequence[Row]) -> list[str]:
    """The texts that head a column: its own, the one over it, and the one under it."""
    near = [other for other in above[-1:] if not is_title(other)]
    return [cell for other in (row, *near, *below[:1]) if _is_words(cell := other.cell(at))]


def _counted_spans(row: Row, above: Sequence[Row]) -> dict[int, Heading]:
    """The columns 1, 2 and 3 under a heading such as "Maximum unshored spans"."""
    cells = enumerate(above[-1].cells if above else ())
    start = next((at for at, cell in cells if _is_words(cell) and re.search(NO_PROPS, plain(cell))), None)
    if start is None or [row.cell(start + more) for more in range(3)] not in ([1, 2, 3], ["1", "2", "3"]):
        return {}
    unit = unit_in(str(above[-1].cells[start]), UNSHORED)
    names = enumerate(("single", "double", "triple"), start)
    return {at: Heading(UNSHORED, unit, ((ARRANGEMENT, name),)) for at, name in names}


def _put_depths_down(
    named: dict[int, Heading], corners: Sequence[int], labels: dict[int, list[str]], first_across: int
) -> bool:
    """Whether some column can hold the depths. A corner that names the row across is no column's heading."""
    for at in corners:
        del named[at]
    if any(heading.key in DEPTH_KEYS for heading in named.values()):
        return True
    free = [at for at in range(first_across) if at not in named and (at in corners or not labels[at])]
    if free or first_across == 1:
        named[free[0] if free else 0] = Heading("depth_mm")
    return bool(free) or first_across == 1


def _split(named: dict[int, Heading], *, printed: bool) -> tuple[dict[int, Heading], dict[int, Heading]]:
    """The slab's columns and the values'. A load needs a span, and the whole load outranks its parts."""
    first = {(heading.key, heading.fixes): at for at, heading in reversed(named.items())}
    for at, heading in named.items():
        own = first[heading.key, heading.fixes]
        # A column may be repeated in other units, as ours are in a catalogue in US units.
        if heading.key not in QUANTITIES and own != at and named[own].unit == heading.unit:
            raise ValueError(f"two columns mean {heading.key}. Keep one.")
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
