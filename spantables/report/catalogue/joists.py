"""The table that a ribbed slab is sold by: its least added bars for each load and span, under its depth."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil, inf
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.report.catalogue import captions
from spantables.report.catalogue.bars import CANNOT_BE_CAST, LeastBars, bar_inputs, bar_set_name, least_bars
from spantables.report.catalogue.cells import Tables
from spantables.report.catalogue.entries import DASH, detail, entry, load_headers, span_headers
from spantables.report.catalogue.grid import Entry, Grid, Key, Line, Titled
from spantables.report.catalogue.marks import Marks
from spantables.report.catalogue.results import Results, Table
from spantables.report.catalogue.sold import about_mesh, mesh
from spantables.report.catalogue.tabulation import Tabulation, evenly, grouped
from spantables.report.labels import input_text
from spantables.report.page import fonts
from spantables.report.page.style import Font
from spantables.report.wording import MISSING, Wording
from spantables.runtime.stopping import checkpoint
from spantables.slabs.propping import NOT_CHECKED

_ROWS_ON_A_PAGE = 46  # a slab's heading is as tall as two, and its header as one and a half
_ROOM, _BESIDE_A_SET, _SMALLEST_CELL = 448.0, 12.0, Font(7.5)  # pt: for the columns, and for a cell's mark
_SLABS_ON_A_PAGE = 6  # of quantities
_BY_THE_BARS = ("steel_kg_m2", "topping_mesh_mm2_m")
_BY_THE_FORM = ("form_steel_kg_m2", "strip_mm")


class Slab(NamedTuple):
    """One depth with one truss. It has a table for each U form, which changes its props alone."""

    forms: Sequence[Table]
    row: int
    bars: LeastBars  # over load and span

    @property
    def table(self) -> Table:
        return self.forms[0]

    @property
    def depth(self) -> float:
        return float(self.table["depth_mm"][self.row, 0])

    @property
    def name(self) -> str:
        """As buyers ask for it: by its depth in centimetres."""
        return f"H{self.table.results.wording.number(round(self.depth / 10, 2))}"

    @property
    def offered(self) -> Array:
        return self.bars.index >= 0

    @property
    def truss(self) -> str:
        return self.table.grid["truss"]

    @property
    def layers(self) -> str:
        """Blocks + topping."""
        results, w = self.table.results, self.table.results.wording
        values = self.table.grid | {results.row_key: results.rows[self.row]}
        truss = next(truss for truss in results.study["truss"] if truss["name"] == self.truss)
        blocks = values.get("block_height_mm") or truss["height_mm"]
        blocks = self.depth - values["topping_mm"] if "topping_mm" in values else blocks
        return f"{w.value('mm', blocks)} + {w.value('mm', self.depth - blocks)}"

    def parts(self, across: int) -> int:
        """Of so many columns each. Those that would hold only dashes are left out."""
        return int(np.flatnonzero(self.offered.any(axis=0)).max(initial=0)) // across + 1

    def greatest(self, key: str) -> float:
        return max(float(form[key][self.row, 0]) for form in self.forms)

    def props(self, form: Table) -> Array:
        """By span; NaN where this form cannot be cast."""
        faults = sum(form.results.note_bits.get(name, 0) for name in CANNOT_BE_CAST)
        return np.where(form["note"][self.row] & faults, np.nan, form["props"][self.row])


def _within(results: Results) -> list[str]:
    """What differs between the slabs of one page, and the study's own bars, which take no part."""
    own_bars = (key for key in results.table_dims if key not in results.dataset["least_bars"].dims)
    return [*captions.IN_THE_TITLE, "block_height_mm", *own_bars]


def _slabs(tables: Sequence[Table]) -> list[Slab]:
    """The shallowest first."""
    found = []
    for forms in grouped(tables, ["thickness_mm"]):
        if bars := least_bars(forms[0]):
            found += [Slab(forms, row, bars.of_row(row)) for row in range(len(forms[0].results.rows))]
    return sorted(found, key=lambda slab: slab.depth)


def slabs_by_page(tables: Sequence[Table]) -> list[list[Slab]]:
    """A list for each set of conditions."""
    groups = map(_slabs, grouped(tables, _within(tables[0].results)))
    return [slabs for slabs in groups if slabs]


def _named_by_form(slab: Slab, form: Table, name: str) -> str:
    return f"{name}, {captions.name(form, without=['truss'])}" if slab.forms[1:] else name


def _prop_lines(w: Wording, slab: Slab) -> Iterator[Line]:
    """One row for all the forms, if they need the same."""
    offered = slab.offered.any(axis=0).tolist()
    rows = [
        [
            Entry("") if not some else Entry("?") if count == NOT_CHECKED else entry(w.number(count))
            for count, some in zip(slab.props(form).tolist(), offered, strict=True)
        ]
        for form in slab.forms
    ]
    if len({tuple(entry.text for entry in row) for row in rows}) == 1:
        yield Line(w("catalogue.prop_lines"), "", rows[0])
    else:
        for form, row in zip(slab.forms, rows, strict=True):
            yield Line(_named_by_form(slab, form, w("catalogue.props")), "", row)


def _needs(slab: Slab, key: str, name: str, values: Array, decimals: int, rounding: str) -> Iterator[Line]:
    """One row if the span alone sets how much is needed, or else a row for each load."""
    w, values = slab.table.results.wording, np.where(slab.offered, np.nan_to_num(values), 0)

    def line(heading: str, row: Array, offered: Array) -> Line:
        texts = (w.value(key, value, decimals, rounding) if value > 0 else MISSING for value in row.tolist())
        return Line(
            heading,
            w.unit(key),
            [entry(text * some) for text, some in zip(texts, offered.tolist(), strict=True)],
        )

    if not values.any():
        return
    if np.all((values == 0) | np.isclose(values, values.max(axis=0))):
        yield line(name, values.max(axis=0), slab.offered.any(axis=0))
        return
    for header, row, offered in zip(load_headers(w, slab.bars.loads), values, slab.offered, strict=True):
        if row.any():
            yield line(f"{name} ({header.text})", row, offered)


def _feet(slab: Slab) -> Iterator[Line]:
    results, w, bars = slab.table.results, slab.table.results.wording, slab.bars
    yield from _prop_lines(w, slab)
    yield from _needs(slab, "camber_mm", w("catalogue.camber"), bars.camber, 0, "nearest")
    yield from _needs(slab, "top_bar_count", w("catalogue.top_bars"), bars.top_bars, 0, "up")
    yield from _needs(slab, "wall_joists", w("catalogue.wall_joists"), bars.wall_joists, 0, "up")
    yield from _needs(slab, "hold_down_kn_m", w("catalogue.hold_down"), bars.hold_down, 1, "up")
    if "cross_ribs" in results.dataset:
        counts = slab.table["cross_ribs"][slab.row]
        yield from _needs(slab, "cross_ribs", w("catalogue.cross_ribs_row"), counts, 0, "up")


def _bars(slab: Slab, marks: Marks, columns: int) -> Titled:
    results, w, bars = slab.table.results, slab.table.results.wording, slab.bars
    props = np.array([slab.props(form) for form in slab.forms])

    def cell(level: int, column: int) -> Entry:
        at, form = (level, column), int(np.isfinite(props[:, column]).argmax())
        note, name = int(bars.note[at]), bars.names[bars.index[at]]
        values = {results.row_key: results.rows[slab.row], "span_m": results.spans[column]}
        values = slab.forms[form].swept | values | bar_inputs(name, results.study["grid"])
        inputs, state = (
            {"values": values, "load_kn_m2": bars.loads[level]},
            results.states[bars.governing[at]],
        )
        if not slab.offered[at]:
            return DASH._replace(mark=marks.letter(state) + marks.signs(note, filled=False), slab=inputs)
        text = w("catalogue.no_bars") if name == "0" else bar_set_name(w, name)
        count = int(slab.forms[form]["props"][slab.row, column])
        return Entry(text, mark=marks.letter(state) + marks.signs(note), props=count, slab=inputs)

    loads = [Entry(f"{header.text} {w.load_unit}") for header in load_headers(w, bars.loads)]
    rows = [
        [cell(level, column) for column in range(len(results.spans))[:columns]] for level in range(len(loads))
    ]
    side = Line(w(f"catalogue.side_span_{slab.table.span_measure}", unit=w.span_unit), "", loads)
    feet = list(_feet(slab)) if slab.offered.any() else []
    grid = Grid([side], "", span_headers(results), rows, feet=feet, counts_props=False).cut(slice(columns))
    concrete = detail(results, "concrete_m3_m2", np.array([slab.greatest("concrete_m3_m2")]))
    facts = (
        f"{slab.layers} {w.unit('mm')}",
        slab.truss,
        w("catalogue.weighs", weight=f"{w.weight(slab.greatest('self_weight_kn_m2'))} {w.load_unit}"),
        w("catalogue.takes_concrete", volume=f"{concrete.entries[0].text} {concrete.unit}"),
    )
    return Titled("bars", slab.name, captions.DOT.join(facts), grid)


def _marks(slabs: Sequence[Slab]) -> Marks:
    notes = [(slab.bars.note[slab.offered], slab.bars.note[~slab.offered]) for slab in slabs]
    return Marks([slab.table for slab in slabs], *zip(*notes, strict=True))


def _tabulation(
    slabs: Sequence[Slab],
    topic: str,
    grids: Sequence[Titled],
    key: Key,
    about: Sequence[str],
    marks: Marks | None,
) -> Tabulation:
    table, w = slabs[0].table, slabs[0].table.results.wording
    results, (first, last) = table.results, (slabs[0].name, slabs[-1].name)
    name = first if first == last else w("catalogue.from_to", first=first, last=last)
    return Tabulation(
        table,
        name,
        w(f"catalogue.{topic}"),
        grids,
        key,
        list(marks.notes()) if marks else [],
        about,
        covers=[form for slab in slabs for form in slab.forms],
        within=_within(results),
        lead=[results.name, *captions.finishes(table)],
        topic=f"{name}, {w(f'catalogue.{topic}_listed')}",
        row=slabs[0].row,
    )


def _page_of_bars(slabs: Sequence[Slab], across: int) -> Tabulation:
    checkpoint()
    results, w, marks = slabs[0].table.results, slabs[0].table.results.wording, _marks(slabs)
    grids = [_bars(slab, marks, across * slab.parts(across)) for slab in slabs]
    feet = [line for item in grids for line in item.grid.feet]
    lines = [*(row for item in grids for row in item.grid.rows), *(line.entries for line in feet)]
    distinct = [
        Entry(text, mark=mark) for text, mark in sorted({(e.text, e.mark) for row in lines for e in row})
    ]
    names = sorted({line.heading for line in feet})
    grids = [
        item._replace(grid=replace(item.grid, room_for=distinct, room_beside=names, across=across))
        for item in grids
    ]
    signs = marks.states()
    if not all(slab.offered.all() for slab in slabs):
        signs.append((MISSING, w("catalogue.dash_bars")))
    if "?" in (entry.text for entry in distinct):
        signs.append(("?", w("catalogue.props_unknown").lower()))
    grade = input_text(w, "bar_grade", slabs[0].table.grid["bar_grade"])
    about, size = (
        [w("catalogue.about_joists"), w("catalogue.about_bar_grade", grade=grade)],
        w.quantity("mm", slabs[0].table.grid.get("top_diameter_mm", 0)),
    )
    about += [w("catalogue.about_camber_row")] * any(np.any(slab.bars.camber > 0) for slab in slabs)
    about += [w("catalogue.about_top_bars_row", size=size)] * any(
        np.any(slab.bars.top_bars > 0) for slab in slabs
    )
    about += [w("catalogue.about_forms")] * bool(slabs[0].forms[1:])
    topic = "bars_in_joists" if results.study["system"] == "joist" else "bars_in_ribs"
    return _tabulation(slabs, topic, grids, Key([], signs), about, marks)


def _quantities(slab: Slab, letters: dict[str, str]) -> dict[str, Entry]:
    w, each = slab.table.results.wording, [Tables(form, kinds=["casting"]) for form in slab.forms]
    found = {
        w("inputs.truss"): Entry(slab.truss),
        w("catalogue.layers", unit=w.unit("mm")): Entry(slab.layers),
        f"{w('catalogue.own_weight')}, {w.load_unit}": entry(w.weight(slab.greatest("self_weight_kn_m2"))),
    }
    lines = [line for key, line in each[-1].quantities().items() if key not in (*_BY_THE_BARS, *_BY_THE_FORM)]
    found |= {line.heading: line.entries[slab.row] for line in lines}
    for tables in each:
        rolled = (line for key, line in tables.quantities().items() if key in _BY_THE_FORM)
        for line in (*tables.propping_lines(), *rolled):
            name = _named_by_form(slab, tables.table, line.name)
            found[line._replace(name=name).heading] = line.entries[slab.row]
        letters |= dict(tables.marks.states())
    return found


def _steel(slabs: Sequence[Slab]) -> Iterator[Titled]:
    """For each set that the tables offer. A result of the first release has none."""
    results, w, names = slabs[0].table.results, slabs[0].table.results.wording, slabs[0].bars.names
    used = np.unique([n for slab in slabs for n in slab.bars.index[slab.bars.steel > 0]]).tolist()

    def cells(slab: Slab, index: int) -> list[Entry]:
        if not (own := slab.bars.index == index).any():
            return [Entry(""), Entry("")]
        mass = w.value("steel_kg_m2", slab.bars.steel[own].max(), 1, "up")
        return [entry(mass), mesh(results, slab.bars.mesh[own].max())]

    groups = [slab.name for slab in slabs]
    for detail_of in ("truss", "layers"):
        if len(set(groups)) < len(groups):
            groups = [f"{name} {getattr(slab, detail_of)}" for name, slab in zip(groups, slabs, strict=True)]
    sets = [Entry(w("catalogue.no_bars") if names[n] == "0" else bar_set_name(w, names[n])) for n in used]
    headers = [Entry(w.unit("steel_kg_m2")), Entry(w("catalogue.mesh"))]
    rows = [[cell for slab in slabs for cell in cells(slab, index)] for index in used]
    side = [Line(w("catalogue.side_bars"), "", sets)]
    grid = Grid(side, "", headers * len(slabs), rows, groups=[name for name in groups for _ in headers])
    if used:
        yield Titled("steel", w("catalogue.steel"), w("catalogue.steel_aside"), grid)


def _page_of_quantities(slabs: Sequence[Slab]) -> Tabulation:
    results, w = slabs[0].table.results, slabs[0].table.results.wording
    letters: dict[str, str] = {}
    columns = [_quantities(slab, letters) for slab in slabs]
    rows = {name: [own.get(name, DASH) for own in columns] for column in columns for name in column}
    rows = {name: row for name, row in rows.items() if any(entry.text != MISSING for entry in row)}
    side = [Line(w("catalogue.slab"), "", list(map(Entry, rows)))]
    grid = Grid(side, "", [Entry(slab.name) for slab in slabs], list(rows.values()), worded=True)
    grids = [Titled("casting", w("catalogue.of_the_slab"), "", grid), *_steel(slabs)]
    about = [about_mesh(results)] * len(grids[1:])
    return _tabulation(slabs, "quantities", grids, Key([], list(letters.items())), about, None)


def _columns_across(slabs: Sequence[Slab]) -> int:
    """As many as the paper holds of the widest set, in parts that are about equal."""
    results, bars = slabs[0].table.results, slabs[0].bars
    w, count = results.wording, len(results.spans)
    names = {bars.names[index] for slab in slabs for index in np.unique(slab.bars.index[slab.offered])}
    texts = [w("catalogue.no_bars") if name == "0" else bar_set_name(w, name) for name in names]
    widest = max(
        fonts.width(text, _SMALLEST_CELL) for text in (*texts, *(e.text for e in span_headers(results)))
    )
    return ceil(count / ceil(count / max(_ROOM // (widest + _BESIDE_A_SET), 1)))


def _pages(slabs: Sequence[Slab], across: int) -> list[list[Slab]]:
    """As few as hold them, and about equally full."""
    heights = [
        2 + slab.parts(across) * (1.5 + len(slab.bars.loads) + len(list(_feet(slab)))) for slab in slabs
    ]

    def filled(room: float) -> list[list[Slab]]:
        pages, used = list[list[Slab]](), inf
        for slab, height in zip(slabs, heights, strict=True):
            if (used := used + height) > room:
                pages, used = [*pages, []], height
            pages[-1].append(slab)
        return pages

    fewest = len(filled(_ROWS_ON_A_PAGE))
    return next(pages for room in range(_ROWS_ON_A_PAGE + 1) if len(pages := filled(room)) == fewest)


def joist_tables(results: Results, tables: Sequence[Table]) -> Iterator[Tabulation]:
    """A slab that no set of bars serves is left out, unless that holds for all."""
    for every in slabs_by_page(tables):
        slabs = [slab for slab in every if slab.offered.any()] or every
        across = _columns_across(slabs)
        yield from (_page_of_bars(own, across) for own in _pages(slabs, across))
        if "casting" in results.tables_shown and slabs[0].offered.any():
            yield from map(_page_of_quantities, evenly(slabs, _SLABS_ON_A_PAGE))


def slabs_left_out(tables: Sequence[Table]) -> Iterator[tuple[str, int]]:
    """Each one's name, and the notes that all its cells share."""
    for slabs in slabs_by_page(tables):
        for slab in slabs if any(slab.offered.any() for slab in slabs) else ():
            if not slab.offered.any():
                label = captions.label(slab.table, without=["thickness_mm"])
                yield f"{slab.name}{captions.DOT}{label}", int(np.bitwise_and.reduce(slab.bars.note, None))
