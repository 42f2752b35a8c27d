"""The first page of a range: each product's section, and its spans with and without props."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import ceil
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array, spread
from spantables.report.basis import product_warnings
from spantables.report.catalogue import captions
from spantables.report.catalogue.arrangements import spans_by_props
from spantables.report.catalogue.drawings import thumbnail
from spantables.report.catalogue.entries import load_headers
from spantables.report.catalogue.grid import Key
from spantables.report.catalogue.joists import slabs_by_page
from spantables.report.catalogue.marks import printed_note
from spantables.report.catalogue.results import Results, Table
from spantables.report.catalogue.tables import conditions
from spantables.report.catalogue.tabulation import Tabulation, grouped
from spantables.report.labels import input_text, sentence
from spantables.report.page import fonts
from spantables.report.page.parts import (
    Columns,
    Heading,
    Link,
    Paragraph,
    Part,
    Run,
    Sketch,
    Space,
    Title,
    Together,
)
from spantables.report.page.pen import Pen
from spantables.report.page.style import MUTED, RULE, WHITE, Font
from spantables.report.wording import MISSING, Wording
from spantables.slabs.notes.verdict import AGAINST_NO_PROPS

_MOST_BARS, _ROW, _THICKNESS, _LABELS, _AXIS = 6, 22.0, 14.0, 44.0, 16.0
_BACK_FITS = ("bond_back_fitted", "sheet_back_fitted")
_NUMBER, _TICK = Font(8.5, "strong"), Font(7.5, colour=MUTED)


class Reach(NamedTuple):
    """The longest spans of one depth, m. Zero where there is none."""

    name: str
    unpropped: float
    longest: float


class Chart(NamedTuple):
    first: Tabulation  # whose conditions it has
    load: float
    reaches: Sequence[Reach]
    props: str  # the key of the text that says how many


def _run(results: Results, holds: Array) -> Array:
    """The longest tabulated span up to which it holds. Spans are the last dimension."""
    order = np.argsort(results.spans)
    count = np.logical_and.accumulate(holds[..., order], axis=-1).sum(axis=-1)
    return np.array([0.0, *np.array(results.spans)[order]])[count]


def _is_bare(table: Table, props: Array, note: Array) -> Array:
    return (props == 0) & (note & sum(table.results.note_bits.get(name, 0) for name in AGAINST_NO_PROPS) == 0)


def _at_least(loads: Sequence[float], load: float) -> float:
    return min((own for own in loads if own >= load - 1e-9), default=max(loads))


def _of_joists(tables: Sequence[Table], load: float) -> tuple[float, list[Reach]]:
    slabs, best = slabs_by_page(tables)[0], dict[str, Array]()
    load = _at_least(slabs[0].bars.loads, load)
    for slab in slabs:
        offered = slab.offered[slab.bars.loads.index(load)]
        bare = np.any([_is_bare(t, t["props"], t["note"])[slab.row] for t in slab.forms], axis=0)
        own = _run(slab.table.results, np.array([offered & bare, offered]))
        best[slab.name] = np.maximum(best.get(slab.name, 0), own)
    return load, [Reach(name, *spans.tolist()) for name, spans in best.items()]


def _by_row(table: Table, load: float) -> Array:
    """The spans without props, and with them."""
    results = table.results
    if "arrangements" in results.tables_shown:
        bare, held = (spans_by_props([table], props, [load]) for props in (0, 1))
        spans = np.where(_is_bare(table, 0, bare.note), bare.length, 0), np.fmax(bare.length, held.length)
        return np.nan_to_num(np.array(spans)[..., 0, 0])
    carries = table["load_kn_m2"] >= load
    spans = _run(results, np.array([carries & _is_bare(table, table["props"], table["note"]), carries]))
    if load in results.span_loads:
        column = results.span_loads.index(load)
        in_inches = results.wording.units == "us" and "longest_inch_span_m" in results.dataset
        spans[1] = np.nan_to_num(table.for_loads("longest_inch_span_m" if in_inches else "m")[:, column])
        if results.has_spans_by_props and not np.any(table.grid.get("cantilever_m", 0)):
            spans[0] = np.nan_to_num(spans_by_props([table], 0, [load]).length[:, 0, 0])
    return np.array([spans[0], np.maximum(*spans)])


def _longest_printed(found: Sequence[Tabulation], tables: Sequence[Table], load: float) -> dict[float, float]:
    """By depth. Arrangements that share their rows print the shortest of their propped spans."""
    results, indices, longest = tables[0].results, {table.index for table in tables}, dict[float, float]()
    for item in (item for item in found if any(table.index in indices for table in item.covers)):
        grids = (titled.grid for titled in item.grids if titled.kind in ("unpropped", "propped"))
        for slab in (cell.slab for grid in grids for row in grid.rows for cell in row):
            if slab and slab["load_kn_m2"] == load:
                values = slab["values"]
                depth = float(item.table["depth_mm"][results.rows.index(values[results.row_key]), 0])
                longest[depth] = max(longest.get(depth, 0), values["span_m"])
    return longest


def chart_of(found: Sequence[Tabulation], load: float) -> Chart:
    """Under the conditions of its first page, with whichever sheet, truss or arrangement spans furthest."""
    first, results = found[0], found[0].table.results
    covered = {table.index: table for item in found for table in item.covers}
    groups = grouped(list(covered.values()), [*captions.IN_THE_TITLE, *first.within, "method"])
    tables = next(own for own in groups if any(table.index == first.table.index for table in own))
    if "bars" in results.tables_shown:
        load, reaches = _of_joists(tables, load)
    else:
        by_props = "arrangements" in results.tables_shown
        load = _at_least((results.main_loads if by_props else results.span_loads) or [load], load)
        best, w = dict[float, Array](), results.wording
        for table in tables:
            for depth, spans in zip(table["depth_mm"][:, 0].tolist(), _by_row(table, load).T, strict=True):
                best[depth] = np.maximum(best.get(depth, 0), spans)
        for depth, most in _longest_printed(found, tables, load).items():
            best[depth] = np.minimum(best[depth], most)
        reaches = [Reach(input_text(w, "depth_mm", depth), *best[depth].tolist()) for depth in sorted(best)]
    reaches = [reach for reach in reaches if reach.longest] or reaches
    kinds = {"arrangements": "one_line", "bars": "tabulated"}
    props = next((kinds[kind] for kind in results.tables_shown if kind in kinds), "any_lines")
    return Chart(first, load, list(spread(reaches, _MOST_BARS)), props)


def _draw(w: Wording, reaches: Sequence[Reach], longest: float, pen: Pen) -> None:
    metre, bottom, accent = w.converted("span_m", 1.0), pen.height - _AXIS, pen.palette.accent
    step = next((step for step in (1, 2, 5) if longest * metre <= 10 * step), 10)
    end = step * max(ceil(longest * metre / step), 1)
    scale = (pen.width - _LABELS - 30) / end * metre
    for tick in range(0, end + 1, step):
        x = _LABELS + scale * tick / metre
        pen.line([(x, 0), (x, bottom + 2)], RULE, 0.4)
        pen.text(x, bottom + 11, f"{tick} {w.unit('span_m')}" if tick == end else str(tick), _TICK, "c")
    for place, (name, unpropped, whole) in enumerate(reaches):
        top = place * _ROW + (_ROW - _THICKNESS) / 2
        baseline = top + _THICKNESS / 2 + 2.8
        pen.text(_LABELS - 6, baseline, name, Font(8.5), "r")
        if whole > unpropped:
            pen.rectangle(_LABELS, top, scale * whole, _THICKNESS, fill=pen.palette.tint, stroke=accent)
        if whole > unpropped or not whole:
            text = w.span(whole) if whole else MISSING
            pen.text(_LABELS + scale * whole + 4, baseline, text, Font(8.5, italic=True))
        if unpropped:
            pen.rectangle(_LABELS, top, scale * unpropped, _THICKNESS, fill=accent, stroke=accent)
            text, x = w.span(unpropped), _LABELS + scale * unpropped
            if fonts.width(text, _NUMBER) + 6 < scale * unpropped:
                pen.text(x - 3, baseline, text, replace(_NUMBER, colour=WHITE), "r")
            else:
                pen.text(x + 3, baseline, text, _NUMBER)


def _facts(chart: Chart) -> Iterator[Part]:
    results, w = chart.first.table.results, chart.first.table.results.wording
    key = "truss" if "truss" in results.study["grid"] else "thickness_mm"
    names = [captions.member(w, key, value) for value in results.values(key)]
    listed = (
        w.listed(names)
        if len(names) <= _MOST_BARS
        else w("catalogue.from_to", first=names[0], last=names[-1])
    )
    own, shared = conditions(chart.first)
    shared += captions.finishes(chart.first.table, or_none=True)
    yield Paragraph(w(f"catalogue.choose_{key}", names=listed))
    yield Paragraph(captions.DOT.join(text.replace(" ", "\u00a0") for text in (*own, *shared)), "small")
    if warnings := product_warnings(w, results.study):
        yield Paragraph(Run(" ".join(warnings), strong=True), "small")
    for name in _BACK_FITS:
        if any(np.any(table["note"] & results.note_bits.get(name, 0)) for table in chart.first.covers):
            yield Paragraph(sentence(printed_note(w, name)), "small")
    yield Paragraph((Link(w("catalogue.its_tables"), chart.first.anchor),))


def _product(chart: Chart, longest: float) -> Part:
    first, w = chart.first, chart.first.table.results.wording
    results = first.table.results
    load = f"{load_headers(w, [chart.load])[0].text} {w.load_unit}"
    span = w(f"catalogue.choose_{first.table.span_measure}")
    about = w("catalogue.choose_chart", span=span, load=load, props=w(f"catalogue.choose_{chart.props}"))
    height = _ROW * len(chart.reaches) + _AXIS
    bars = Sketch(partial(_draw, w, chart.reaches, longest), height, description=about)
    section = replace(thumbnail(first.table, first.row), height=52, width=None)
    kind = w(f"catalogue.system_{results.study['system']}")
    heading = Heading(results.name, kind, right=results.description["standard"])
    columns = Columns([[section, Space(4), *_facts(chart)], [Paragraph(about, "small"), bars]], (1, 1.9))
    return Together([Space(4), heading, Space(3), columns])


def choosing_parts(leading: Sequence[Sequence[Tabulation]]) -> list[Part]:
    """`leading` has each product's pages. All are read at the first product's usual load, or the next."""
    first = leading[0][0].table.results
    w, loads = (
        first.wording,
        first.shown.bar_loads_kn_m2 if "bars" in first.tables_shown else first.main_loads,
    )
    load = _at_least(loads or first.shown.main_loads, first.shown.main_loads[0])
    charts = [chart_of(found, load) for found in leading]
    longest = max(reach.longest for chart in charts for reach in chart.reaches)
    zones = [(0, w("catalogue.unpropped")), (1, w("catalogue.with_props"))]
    return [
        Title(w("catalogue.choose"), size=18),
        Paragraph(w("catalogue.choose_lead"), "prose"),
        Key(zones, [], solid=True),
        *(_product(chart, longest) for chart in charts),
    ]
