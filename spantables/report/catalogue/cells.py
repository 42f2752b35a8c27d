"""All the tables of one sheet or truss, with their key and notes. The PDF, HTML and XLSX share them."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from math import isnan
from typing import Any

import numpy as np

from spantables.mechanics.arrays import Array, cached_property
from spantables.report.catalogue import captions
from spantables.report.catalogue.bars import bar_inputs, bar_set_name, least_bars
from spantables.report.catalogue.entries import (
    DASH,
    detail,
    entry,
    load_headers,
    sizes,
    slab_columns,
    span_headers,
)
from spantables.report.catalogue.grid import PROP, Entry, Grid, Key, Line, Titled
from spantables.report.catalogue.marks import CAMBER, RANGE_ENDS, Marks
from spantables.report.catalogue.results import OVER_SUPPORTS, Table, state_names
from spantables.report.catalogue.sold import FIRE_BARS, about_mesh, fire_bars, sold_detail
from spantables.report.wording import LOAD_UNITS, MISSING, rounded_down, rounded_up
from spantables.runtime.stopping import checkpoint
from spantables.slabs.notes.verdict import NO_SECTION
from spantables.sweep.ponding import PONDING_LOSS

_CAMBER = "camber_mm"
_CROSS_RIBS = "cross_ribs"  # the one detail of a cell that holds whatever its bars


class Tables:
    """`decimals` are the loads', unless the maker has chosen others.

    `kinds` are those of a printed page. Without them it has the tables of the workbook and the selector.
    """

    def __init__(self, table: Table, decimals: int = 1, kinds: Collection[str] = ()) -> None:
        checkpoint()
        self.table, self.results, self.w = table, table.results, table.results.wording
        self.shown = shown = self.results.shown
        self.decimals = self.results.load_decimals(decimals)
        self.kinds, self.on_paper = kinds or self.results.tables_in_files, bool(kinds)
        self.bars = least_bars(table) if "bars" in self.kinds else None
        load = table["load_kn_m2"]
        self.usable = (load >= shown.least_load_kn_m2) & (self.w.load_value(load, self.decimals) > 0)
        # Beside the least bars, a table of dashes would only say that the study's own bars are too few.
        chosen = set(self.kinds) - ({"load", "span"} if self.bars and not self.usable.any() else set())
        self.has_spans = "span" in chosen and self.results.has_range_of_spans
        self.has_loads = "load" in chosen or not (self.has_spans or self.bars or "casting" in chosen)

        printed = (
            [(table["note"], self.usable)] if self.has_loads or not (self.has_spans or self.bars) else []
        )
        if self.has_spans:
            printed.append((table.for_loads("note"), ~np.isnan(table.for_loads("m"))))
        if self.bars:
            printed.append((self.bars.note, self.bars.index >= 0))
        self.marks = Marks(
            [table],
            [n[filled] for n, filled in printed],
            [n[~filled] for n, filled in printed],
            of_spans=self.has_spans,
        )
        self._signs: dict[str, str] = {}  # those that were used, besides the limit states' letters

    @cached_property
    def grids(self) -> list[Titled]:
        found = [self._loads()] if self.has_loads else []
        found += [self._spans()] if self.has_spans else []
        found += (
            [self._casting()] if "casting" in self.kinds and (any(self._has_section) or not found) else []
        )
        found += self._cell_details() if self.has_loads else []
        if self.bars:  # a joist factory sells by this table
            found.insert(len(found) if "thickness_mm" in self.table.caption else 0, self._bars())
        return found

    def _with_own_bars(self, aside: str) -> str:
        return captions.DOT.join((aside, captions.own_bars(self.table))) if self.bars else aside

    def about(self, kind: str) -> Iterator[str]:
        """What is said under a table of that kind."""
        w, bars = self.w, self.bars
        if w.has(key := f"catalogue.about_{'fire_bars' if kind == FIRE_BARS and self.on_paper else kind}"):
            yield w(key)
        if kind == ("load" if self.has_loads else "span") and "deck_spans" in self.table.grid:
            if PONDING_LOSS not in self.results.dataset:
                yield w("design.ponding_elsewhere")
            elif (most := float(self.table[PONDING_LOSS].max())) > 0:
                yield w("design.ponding_loss", load=f"{self._loss(most)} {w.load_unit}")
        if kind == "casting" and self.on_paper:
            yield about_mesh(self.results)
        if kind == "bars" and bars and np.any(bars.steel > 0):
            names, steel, each = bars.names, "steel_kg_m2", []
            for n in np.unique(bars.index[bars.index >= 0]).tolist():
                mass = w.value(steel, bars.steel[bars.index == n].max(), 1, "up")
                each.append(f"{bar_set_name(w, names[n])}:\u00a0{mass}")
            yield w("catalogue.steel_of_sets", unit=w.unit(steel), sets="; ".join(each))

    def _slab(self, row: int, span: float, load: float, **others: Any) -> dict[str, Any]:
        values = {self.results.row_key: self.results.rows[row], "span_m": span}
        return {"values": self.table.swept | values | others, "load_kn_m2": load}

    def _sign(self, sign: str, key: str, **fields: str) -> str:
        if sign not in self._signs:
            self._signs[sign] = self.w(f"catalogue.{key}", **fields)
        return sign

    def _cambers(self, camber: Array, *, by_span: bool) -> tuple[Array, list[Line]]:
        """Each cell's mark. Where the span alone sets the camber, the marks refer to a line of their own."""
        w, needed = self.w, camber > 0
        if not needed.any():
            return np.full(camber.shape, ""), []
        sign = self._sign(CAMBER, "key_camber", unit=w.unit(_CAMBER))
        sizes = np.where(needed, np.vectorize(lambda size: w.value(_CAMBER, size, 0))(camber), "")
        columns = [set(column) - {""} for column in sizes.reshape(-1, camber.shape[-1]).T.tolist()]
        if not by_span or max(map(len, columns)) > 1:
            return np.where(needed, np.char.add(f" {sign}", sizes), ""), []
        entries = [entry(next(iter(column), "")) for column in columns]
        return np.where(needed, sign, ""), [Line(f"{sign} {w('catalogue.camber')}", w.unit(_CAMBER), entries)]

    def _dash(self, note: int, props: int, slab: dict[str, Any]) -> Entry:
        return DASH._replace(mark=self.marks.signs(note, filled=False), props=props, slab=slab)

    def _over_spans(self, side: list[Line], rows: list[list[Entry]], feet: Sequence[Line] = ()) -> Grid:
        band = self.w(f"catalogue.span_{self.table.span_measure}", unit=self.w.span_unit)
        return Grid(side, band, span_headers(self.results), rows, feet=feet)

    def _counts_by_span(self, *keys: str) -> list[Line]:
        return [line for key, (line, _) in self._details_by_span.items() if line and key in keys]

    def _loads(self) -> Titled:
        table, w, cap = self.table, self.w, self.shown.cap_kn_m2
        load, spans = table["load_kn_m2"], self.results.spans
        printed = w.load_value(np.minimum(load, cap), self.decimals)
        in_si = rounded_down(np.nan_to_num(printed / LOAD_UNITS[w.load_unit][0]).clip(0), 6).tolist()
        camber = table[_CAMBER] if _CAMBER in self.results.dataset else np.zeros(load.shape)
        cambers, feet = self._cambers(np.where(self.usable, camber, 0), by_span=True)
        feet += self._counts_by_span(
            *(key for key in self._details_by_span if not self.bars or key != _CROSS_RIBS)
        )
        states, props, notes = (table[name].tolist() for name in ("governing", "props", "note"))

        def cell(row: int, column: int) -> Entry:
            at = row, column
            note, count = notes[row][column], props[row][column]
            slab = self._slab(row, spans[column], in_si[row][column])
            if not self.usable[at]:
                return self._dash(note, count, slab)
            mark = self.marks.letter(self.results.states[states[row][column]])
            mark += self.marks.signs(note) + cambers[at]
            if load[at] > cap:
                return Entry(self._sign(">", "key_cap") + w.number(printed[at]), np.nan, mark, count, slab)
            return Entry(w.number(printed[at], self.decimals), float(printed[at]), mark, count, slab)

        rows = [[cell(row, column) for column in range(len(spans))] for row in range(len(load))]
        aside = self._with_own_bars(w("catalogue.load_aside", unit=w.load_unit))
        return Titled("load", w("catalogue.load"), aside, self._over_spans(slab_columns(table), rows, feet))

    @cached_property
    def _details_by_span(self) -> dict[str, tuple[Line | None, Array]]:
        """Each detail of the cells that is needed somewhere; a count that the span alone sets is a line."""
        found = {}
        for key in self.results.cell_details:
            values = self.table[key]
            if key != _CAMBER and np.any(values > 0):
                highest = np.fmax.reduce(values)
                is_count = not self.w.unit(key) and np.all((values == highest) | np.isnan(values))
                line = detail(self.results, key, highest) if is_count else None
                found[key] = line, values
        return found

    def _cell_details(self) -> Iterator[Titled]:
        for key, (foot, values) in self._details_by_span.items():
            if foot is None:
                line, count = detail(self.results, key, values.ravel()), values.shape[1]
                if key == FIRE_BARS and self.on_paper:
                    line = fire_bars(self.table, values.ravel())
                rows = [list(line.entries[start : start + count]) for start in range(0, values.size, count)]
                grid = self._over_spans(slab_columns(self.table), rows)
                dash = self.w(f"details.{key}") if self.w.has(f"details.{key}") else ""
                yield Titled(key, line.name, "; ".join(filter(None, (line.unit, dash))), grid)

    def _spans(self) -> Titled:
        table, w, spans = self.table, self.w, self.results.longest_spans
        assert spans is not None
        loads = self.results.span_loads
        in_inches = w.units == "us" and "longest_inch_span_m" in spans
        length = table.for_loads("longest_inch_span_m" if in_inches else "m")
        camber = table.for_loads(_CAMBER) if f"longest_span_{_CAMBER}" in spans else np.zeros(length.shape)
        states, props, notes, ends = map(table.for_loads, ("governing", "props", "note", "range_ends"))
        cambers, _ = self._cambers(camber, by_span=False)
        shortest = min(self.results.range_of_spans)

        def cell(row: int, column: int) -> Entry:
            at = row, column
            span, note = float(length[at]), int(notes[at])
            if isnan(span):
                return self._dash(note, 0, self._slab(row, shortest, loads[column]))
            state = self.results.states[states[at]]
            mark = self._sign(RANGE_ENDS, "range_ends") if ends[at] else self.marks.letter(state)
            mark += self.marks.signs(note) + cambers[at]
            slab = self._slab(row, span, loads[column])
            return entry(w.span(span))._replace(mark=mark, props=int(props[at]), slab=slab)

        rows = [[cell(row, column) for column in range(len(loads))] for row in range(len(length))]
        kind = "span_aside" if self.results.spans_are_solved else "tabulated_span_aside"
        aside = self._with_own_bars(w(f"catalogue.{kind}_{table.span_measure}", unit=w.span_unit))
        band = w("catalogue.loads", unit=w.load_unit)
        return Titled(
            "span", w("catalogue.span"), aside, Grid(slab_columns(table), band, load_headers(w, loads), rows)
        )

    def _bar_rows(self, row: int) -> list[tuple[Entry, list[Entry]]]:
        """One slab's: the bars for each load, then its props and its camber. Each has its heading."""
        bars, w, spans = self.bars, self.w, self.results.spans
        assert bars is not None
        names, counts = bars.names, self.table["props"][row].tolist()
        states = self.results.states
        cambers, lines = self._cambers(bars.camber[:, row], by_span=True)

        def cell(level: int, column: int) -> Entry:
            at = level, row, column
            note, name = int(bars.note[at]), names[bars.index[at]]
            inputs = bar_inputs(name, self.results.study["grid"])
            slab = self._slab(row, spans[column], bars.loads[level], **inputs)
            if bars.index[at] < 0:
                dash = self._dash(note, counts[column], slab)
                return dash._replace(mark=dash.mark or self.marks.letter(states[bars.governing[at]]))
            mark = self.marks.signs(note) + str(cambers[level, column])
            if bars.top_bars[at] > 0:
                mark += f" {self._sign('n', 'key_top_bars')}{bars.top_bars[at]:.0f}"
            return Entry(bar_set_name(w, name), mark=mark, props=counts[column], slab=slab)

        rows = [
            (header, [cell(level, column) for column in range(len(spans))])
            for level, header in enumerate(load_headers(w, bars.loads))
        ]
        offered = (bars.index[:, row] >= 0).any(axis=0).tolist()
        if not any(offered):  # a greater load has the same dashes
            return rows[:1]
        props = [
            entry(str(n) if some and n >= 0 else "?" * some) for n, some in zip(counts, offered, strict=True)
        ]
        rows.append((Entry(w("catalogue.side_props")), props))
        return rows + [(Entry(f"{CAMBER} {line.unit}"), list(line.entries)) for line in lines]

    def _bars(self) -> Titled:
        w, slabs = self.w, [self._bar_rows(row) for row in range(len(self.results.rows))]
        side = []
        for line in slab_columns(self.table)[:-1]:
            pairs = zip(line.entries, slabs, strict=True)
            entries = [Entry("") if place else name for name, own in pairs for place in range(len(own))]
            side.append(line._replace(entries=entries))
        side.append(Line(w("catalogue.side_load"), w.load_unit, [name for own in slabs for name, _ in own]))
        rows = [row for own in slabs for _, row in own]
        grid = self._over_spans(side, rows, self._counts_by_span(_CROSS_RIBS))
        return Titled(
            "bars", w("catalogue.bars"), w("catalogue.bars_aside"), replace(grid, counts_props=False)
        )

    @cached_property
    def _has_section(self) -> list[bool]:
        """For each row. A slab that cannot exist has no unshored span, and no quantities."""
        faults = sum(self.results.note_bits.get(name, 0) for name in NO_SECTION)
        return np.any(self.table["note"] & faults == 0, axis=-1).tolist()

    def _of_sections(self, line: Line) -> Line:
        pairs = zip(line.entries, self._has_section, strict=True)
        return line._replace(entries=[value if exists else DASH for value, exists in pairs])

    def _loss(self, kn_m2: float) -> str:
        decimals = 2 if self.w.load_unit == "kN/m²" else 0
        return self.w.number(float(rounded_up(self.w.in_load_unit(kn_m2), decimals)), decimals)

    def _ponding_losses(self) -> Iterator[Line]:
        """What comes off the loads for each arrangement that keeps more ponded concrete than the table's."""
        results, w = self.results, self.w
        if PONDING_LOSS not in results.dataset:
            return
        names = results.values("arrangement")
        anywhere = results.array(PONDING_LOSS).reshape(len(names), -1).max(axis=1)
        losses = self.table[PONDING_LOSS][..., 0].reshape(len(names), -1).tolist()
        for name, most, own in zip(names, anywhere, losses, strict=True):
            if most > 0:
                entries = [entry(self._loss(loss)) if loss > 0 else DASH for loss in own]
                yield Line(w(f"design.ponding_{name}"), w.load_unit, entries)

    def unshored(self) -> dict[str, Line]:
        """By arrangement."""
        table, w, found = self.table, self.w, {}
        states = state_names(self.results.dataset["unshored_governing"])
        spans, governing = (
            table[name][..., 0].reshape(-1, len(self.results.rows)).tolist()
            for name in ("unshored_span_m", "unshored_governing")
        )
        for name, lengths, indices in zip(self.results.values("arrangement"), spans, governing, strict=True):
            entries = [
                DASH if isnan(span) else entry(w.span(span))._replace(mark=self.marks.letter(states[index]))
                for span, index in zip(lengths, indices, strict=True)
            ]
            found[name] = self._of_sections(Line(w(f"catalogue.unshored_{name}"), w.span_unit, entries))
        if self.results.has_one_prop_spacing:
            spacing = found["double"]._replace(name=w("catalogue.prop_spacing"))
            return {"": spacing} | {name: line for name, line in found.items() if name not in OVER_SUPPORTS}
        return found

    def quantities(self, *, as_sold: bool = False) -> dict[str, Line]:
        line, keys = sold_detail if as_sold else detail, ("concrete_m3_m2", *self.results.details)
        return {key: self._of_sections(line(self.results, key, self.table[key][:, 0])) for key in keys}

    def propping_lines(self) -> list[Line]:
        table, w, lines = self.table, self.w, [*self.unshored().values(), *self._ponding_losses()]
        if "prop_reaction_kn_m" in self.results.dataset:
            reactions = np.fmax.reduce(np.where(table["props"] > 0, table["prop_reaction_kn_m"], np.nan), 1)
            entries = [entry(w.value("kN/m", value, 1, "up")) for value in reactions.tolist()]
            lines.append(self._of_sections(Line(w("catalogue.prop_reaction"), w.unit("kN/m"), entries)))
        return lines

    def _casting(self) -> Titled:
        lines = [*self.propping_lines(), *self.quantities(as_sold=True).values()]
        lines = [line for line in lines if any(e.text != MISSING for e in line.entries)]
        depths = sizes(self.w, "depth_mm", self.table["depth_mm"][:, 0])
        side = Line(depths.heading, "", [Entry(line.heading) for line in lines])
        grid = Grid([side], "", depths.entries, [line.entries for line in lines], worded=True)
        return Titled("casting", self.w("catalogue.casting"), "", grid)

    @cached_property
    def key(self) -> Key:
        w, entries = self.w, [entry for item in self.grids for row in item.grid.rows for entry in row]
        counts = {e.props for e in entries if e.slab and (e.props > 0 or e.text != MISSING)}
        several = any(e.props > 1 and e.text != MISSING for e in entries)
        zones = []
        if min(counts, default=1) <= 0:
            white = (
                "design.props_0_in_spans"
                if "cantilever_propped" in self.marks.remarks
                else "catalogue.props_0"
            )
            zones.append((0, w("catalogue.props_unknown" if min(counts) < 0 else white)))
        if max(counts, default=0) > 0:
            counted = "props_counted" if several else "props_1"
            zones.append((1, w(f"catalogue.{counted}", sign=PROP)))
        marks = [*self.marks.states(), *self._signs.items()]
        if dashed := self._dashes():
            marks.append((MISSING, dashed))
        return Key(zones, marks)

    def _dashes(self) -> str:
        """What a dash means in each table that has one."""
        w = self.w
        least = max(self.shown.least_load_kn_m2 * LOAD_UNITS[w.load_unit][0], 10.0**-self.decimals)
        fields = {
            "load": f"{w.number(float(f'{least:.2g}'))} {w.load_unit}",
            "span": w.with_span_unit(w.given_span(min(self.results.range_of_spans))),
        }
        return "; ".join(
            w(f"catalogue.dash_{item.kind}", **fields)
            for item in self.grids
            if w.has(f"catalogue.dash_{item.kind}")
            and any(entry.text == MISSING for row in item.grid.rows for entry in row)
        )
