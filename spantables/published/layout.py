"""Finding a table's columns: a row of names, or a row of spans as a catalogue prints it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from spantables import units
from spantables.published.headings import (
    ARRANGEMENT,
    DEFLECTION_LOAD,
    FACTORED_LOAD,
    LOAD,
    QUANTITIES,
    SPAN,
    UNSHORED,
    Heading,
    Headings,
    factors,
    unit_among,
)
from spantables.published.numbers import Numbers, written
from spantables.reading.cells import HEADER_COLUMNS, Row
from spantables.reading.columns import is_unit
from spantables.study.grid import DEPTH_KEYS

_SHORTEST_IN_MM = 200
_SHEET = re.compile(
    r"(?:(?:sheet|thickness|espessura|chapa|f[oô]rma|\b[te])\W{0,4}|^\s*(?=[\d.,]+\s*$)|(?=\S+?\s*mm))"
    r"(?<![\d.,])([0-3][.,]\d{1,3})(?![\d.,]*\s*(?:m\b|kN|in|\"))",
    re.IGNORECASE,
)
_GAGE = re.compile(r"\b(\d\d)\s*(?:ga|gau?ge)\b|\bgau?ge\W{0,3}(\d\d)\b", re.IGNORECASE)
_UNIT_IN_TEXT = re.compile(
    r"k?(?:da)?N/m[²2]|kgf?/m[²2]|kPa|psf|(?<![/\w])(?:mm|cm|m|ft|feet|in)(?![\w²/])", re.I
)


@dataclass(frozen=True)
class Layout:
    """The columns, by position: those that describe a row's slab, and those that hold a value each."""

    slab: dict[int, Heading]
    values: dict[int, Heading]
    ignored: list[str]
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
        """If this row heads a table. The rows around it hold no numbers. Raises ValueError with the cure."""
        cells = row.cells[:HEADER_COLUMNS]
        across = [at for at, cell in enumerate(cells) if written(cell)]
        labels = {at: _labels(at, row, above, below) for at in range(len(cells)) if at not in across}
        if across:
            order = [self.numbers.as_printed(cells[at])[0] for at in across]
            if (
                across[0] == 0
                or across[-1] - across[0] >= len(across)
                or any(a >= b for a, b in pairwise(order))
            ):
                return None
        found = {at: self._heading(texts, strict=not across) for at, texts in labels.items()}
        named = {at: heading for at, heading in found.items() if heading}
        texts = [title, *(cell for near in (*above, row) for cell in near.cells if isinstance(cell, str))]
        printed = self._printed(row, across, named, labels, above) if across else {}
        if across and not printed:
            return None
        slab, values = _split(named, printed=bool(across))
        if not (values or printed):
            return None
        ignored = [labels[at][0] for at in labels if at not in slab and at not in values and labels[at]]
        us = self.us or any(
            h.unit in ("in", "ft", "psf", "gage") for h in (*named.values(), *printed.values())
        )
        values |= printed
        stated = next(filter(None, (_unit_in(text, LOAD) for text in reversed(texts))), "")
        slab, values = (
            {at: self._filled(h, us, stated) for at, h in part.items()} for part in (slab, values)
        )
        return Layout(slab, values, ignored, len(row.cells), bool(across), self._of_title(texts))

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
    ) -> dict[int, Heading]:
        """The columns under a row of spans, or of loads. It also settles which of `named` is the depth."""
        over = [str(cell) for near in above[-1:] for cell in near.cells[across[0] :] if cell]
        corners = [at for at, heading in named.items() if heading.key in (SPAN, LOAD)]
        beside = [re.split(r"\\| / ", text)[-1] for at in labels if at < across[0] for text in labels[at][:1]]
        name = next(
            (t for t in (*over, *beside) if re.search("span|v[aã]o|load|carga", t, re.IGNORECASE)), ""
        )
        of_loads = not re.search("span|v[aã]o", name, re.IGNORECASE) and bool(name)
        for at in corners:
            del named[at]
        if not any(heading.key in DEPTH_KEYS for heading in named.values()):
            free = [at for at in range(across[0]) if at not in named and (at in corners or not labels[at])]
            if not free and across[0] > 1:
                return {}
            named[free[0] if free else 0] = Heading("depth_mm")

        key, cells = LOAD if of_loads else SPAN, [row.cells[at] for at in across]
        us = self.us or any(heading.unit in ("in", "gage") for heading in named.values())
        in_mm = key == SPAN and self.numbers.as_printed(cells[0])[0] >= _SHORTEST_IN_MM
        unit = _unit_in(name, key) or ("mm" if in_mm else self._filled(Heading(key), us, "").unit)
        fixed = (self.numbers.in_si(cell, key, unit) for cell in cells)
        held = Heading(SPAN) if of_loads else Heading(LOAD, "psf" if unit == "ft" else "")
        return {at: replace(held, fixes=((key, value),)) for at, value in zip(across, fixed, strict=True)}

    def _filled(self, heading: Heading, us: bool, load_unit: str) -> Heading:
        """With the unit that it leaves unsaid."""
        if heading.unit:
            return heading
        if heading.key in (LOAD, FACTORED_LOAD, DEFLECTION_LOAD):
            return replace(heading, unit=load_unit or ("psf" if us else self.load_unit))
        unit = units.us_unit(heading.key) if us else None
        return replace(heading, unit=unit.symbol if unit else next(iter(factors(heading.key))))

    def _of_title(self, texts: Sequence[str]) -> dict[str, float]:
        for text in reversed(texts if "thickness_mm" in self.headings.inputs else ()):
            if found := _GAGE.search(text[:300]):
                return {"thickness_mm": units.gage_thickness(int(found[1] or found[2]))}
            if found := _SHEET.search(text[:300]):
                return {"thickness_mm": float(found[1].replace(",", "."))}
        return {}


def _labels(at: int, row: Row, above: Sequence[Row], below: Sequence[Row]) -> list[str]:
    """The texts that head a column: its own, the one over it, and the one under it."""
    near = [other for other in above[-1:] if sum(cell != "" for cell in other.cells) > 1]
    cells = (other.cell(at) for other in (row, *near, *below[:1]))
    return [cell for cell in cells if isinstance(cell, str) and cell]


def _unit_in(text: str, key: str) -> str:
    return next(filter(None, (unit_among(unit, key) for unit in _UNIT_IN_TEXT.findall(text[:300]))), "")


def _split(named: dict[int, Heading], *, printed: bool) -> tuple[dict[int, Heading], dict[int, Heading]]:
    """The slab's columns and the values'. A load needs a span, and the whole load outranks its parts."""
    first = {(heading.key, heading.fixes): at for at, heading in reversed(named.items())}
    for at, heading in named.items():
        if heading.key not in QUANTITIES and first[heading.key, heading.fixes] != at:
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
