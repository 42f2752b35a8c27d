"""The span table that deck makers print: arrangements down, sheets and loads across, and props apart."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.report.catalogue import captions
from spantables.report.catalogue.entries import DASH, entry, load_headers, slab_columns
from spantables.report.catalogue.grid import Entry, Grid, Key, Line, Titled
from spantables.report.catalogue.marks import CASTING, RANGE_ENDS, Marks
from spantables.report.catalogue.results import Results, Table, state_names
from spantables.report.catalogue.sold import about_mesh, sold_detail
from spantables.report.catalogue.tabulation import Tabulation, evenly, grouped
from spantables.report.wording import MISSING
from spantables.runtime.stopping import checkpoint
from spantables.slabs.notes.verdict import NO_SECTION
from spantables.sweep.longest_spans import BY_PROPS

WITHIN = ("thickness_mm", "deck_spans")
_COLUMNS = {"si": 15, "us": 12}  # that a page holds. Further sheets have a page of their own


class Spans(NamedTuple):
    """Arrays over row, sheet and load."""

    length: Array  # m; NaN where there is none
    governing: Array
    note: Array
    props: Array


def spans_by_props(sheets: Sequence[Table], props: int, loads: Sequence[float]) -> Spans:
    """Of one arrangement, with exactly so many lines of props."""
    results, name = sheets[0].results, BY_PROPS[props]
    in_inches = results.wording.units == "us" and f"{name}_inch_span_m" in results.dataset
    columns = [results.span_loads.index(load) for load in loads]
    endings = ("inch_span_m" if in_inches else "span_m", "span_governing", "span_note")
    length, governing, note = (
        np.stack([table[f"{name}_{ending}"][:, columns] for table in sheets], axis=1) for ending in endings
    )
    return Spans(length, governing, note, np.where(np.isnan(length), 0, props))


def _at_most_one_line(unpropped: Spans, propped: Spans) -> Spans:
    """Where a prop gains nothing, the span without it."""
    gains = ~np.isnan(propped.length) | np.isnan(unpropped.length)
    return Spans(*(np.where(gains, own, other) for own, other in zip(propped, unpropped, strict=True)))


def _agree(first: Spans, second: Spans) -> bool:
    """Wherever both need their prop."""
    needed = (first.props > 0) & (second.props > 0)
    same_dashes = np.array_equal(np.isnan(first.length), np.isnan(second.length))
    return same_dashes and np.array_equal(first.length[needed], second.length[needed])


def _shortest(unpropped: Sequence[Spans], propped: Sequence[Spans]) -> Spans:
    """One block for several arrangements. A cell is propped if any of them needs it on that span."""
    stack = Spans(*map(np.stack, zip(*propped, strict=True)))
    least = np.nan_to_num(stack.length).argmin(axis=0)[None]
    length, governing = (np.take_along_axis(part, least, axis=0)[0] for part in stack[:2])
    needs_prop = np.any([length > np.nan_to_num(own.length) for own in unpropped], axis=0)
    return Spans(length, governing, np.bitwise_or.reduce(stack.note), needs_prop.astype(int))


class _Page:
    def __init__(self, tables: Sequence[Table]) -> None:
        checkpoint()
        self.tables, self.results, self.w = tables, tables[0].results, tables[0].results.wording
        self.loads = self.results.main_loads
        self.states = state_names(self.results.dataset[f"{BY_PROPS[0]}_span_governing"])
        by_count = {own[0].grid["deck_spans"]: own for own in grouped(tables, WITHIN[:1])}
        self.sheets = next(iter(by_count.values()))
        bare = {count: spans_by_props(own, 0, self.loads) for count, own in by_count.items()}
        held = {
            n: _at_most_one_line(bare[n], spans_by_props(own, 1, self.loads)) for n, own in by_count.items()
        }
        self.unpropped, self.propped = self._alike(bare), self._agreeing(bare, held)
        blocks = [*self.unpropped.values(), *self.propped.values()]
        notes, filled = (
            np.stack(parts) for parts in zip(*((b.note, ~np.isnan(b.length)) for b in blocks), strict=True)
        )
        self.marks = Marks(tables, [notes[filled]], [notes[~filled]], of_spans=True)
        # A note on every span of a sheet is marked once, over that sheet.
        self.of_sheet = [
            int(np.bitwise_and.reduce(notes[:, :, n][own])) if (own := filled[:, :, n]).any() else 0
            for n in range(len(self.sheets))
        ]
        self.signs: dict[str, str] = {}

    @staticmethod
    def _alike(bare: dict[int, Spans]) -> dict[tuple[int, ...], Spans]:
        counts: dict[bytes, list[int]] = {}
        for count, spans in bare.items():
            counts.setdefault(b"".join(np.nan_to_num(part).tobytes() for part in spans), []).append(count)
        return {tuple(own): bare[own[0]] for own in counts.values()}

    @staticmethod
    def _agreeing(bare: dict[int, Spans], held: dict[int, Spans]) -> dict[tuple[int, ...], Spans]:
        groups: list[list[int]] = []
        for count, spans in held.items():
            if own := next((g for g in groups if all(_agree(held[n], spans) for n in g)), None):
                own.append(count)
            else:
                groups.append([count])
        blocks = {tuple(g): _shortest([bare[n] for n in g], [held[n] for n in g]) for g in groups}
        return blocks if any(block.props.any() for block in blocks.values()) else {}

    def _letter(self, state: str) -> str:
        sign = {"casting": CASTING, "range_ends": RANGE_ENDS}.get(state)
        if sign:
            self.signs[sign] = self.w(f"catalogue.{'key_casting' if sign == CASTING else state}")
        return sign or self.marks.letter(state)

    def _cell(self, count: int, spans: Spans, at: tuple[int, int, int]) -> Entry:
        (row, sheet, load), results = at, self.results
        span, note, state = float(spans.length[at]), int(spans.note[at]), self.states[spans.governing[at]]
        values = self.sheets[sheet].swept | {results.row_key: results.rows[row], "span_m": span}
        slab = {"values": values | {"deck_spans": count}, "load_kn_m2": self.loads[load]}
        if np.isnan(span):
            return DASH._replace(mark=self.marks.signs(note, filled=False) or self._letter(state))
        mark = self._letter(state) + self.marks.signs(note & ~self.of_sheet[sheet])
        return entry(self.w.span(span))._replace(mark=mark, props=int(spans.props[at]), slab=slab)

    def _depths(self) -> list[Line]:
        """The depth too, unless it differs from sheet to sheet."""
        first, lines = self.sheets[0], slab_columns(self.sheets[0])[:-1]
        return (
            lines
            if all(np.array_equal(t["depth_mm"], first["depth_mm"]) for t in self.sheets)
            else lines[-1:]
        )

    def _grid(self, blocks: dict[tuple[int, ...], Spans]) -> Grid:
        w, rows, names = self.w, [], []
        for counts, spans in blocks.items():
            depths, sheets, loads = spans.length.shape
            words = [w(f"catalogue.arrangement_{count}") for count in counts]
            name = w.listed([words[0], *map(str.lower, words[1:])], "or")
            is_every = len(blocks) == 1 and len(counts) > 2
            names += [
                Entry(w("catalogue.arrangement_any") if is_every else name),
                *[Entry("")] * (depths - 1),
            ]
            rows += [
                [
                    self._cell(counts[0], spans, (row, sheet, load))
                    for sheet, load in np.ndindex(sheets, loads)
                ]
                for row in range(depths)
            ]
        side = [Line(w("catalogue.side_arrangement"), "", names)]
        side += [line._replace(entries=[*line.entries] * len(blocks)) for line in self._depths()]
        groups = [
            f"{w('catalogue.sheet', thickness=captions.name(table))} {self.marks.signs(note)}".strip()
            for table, note in zip(self.sheets, self.of_sheet, strict=True)
            for _ in self.loads
        ]
        headers = load_headers(w, self.loads) * len(self.sheets)
        return Grid(side, w("catalogue.loads", unit=w.load_unit), headers, rows, groups=groups)

    def _slab(self) -> Titled:
        results, w = self.results, self.w
        faults = sum(results.note_bits.get(name, 0) for name in NO_SECTION)
        exists = np.any([np.any(table["note"] & faults == 0, axis=-1) for table in self.tables], axis=0)

        def greatest(key: str) -> Array:
            return np.where(exists, np.fmax.reduce([table[key][:, 0] for table in self.tables]), np.nan)

        weights = [entry(w.weight(weight)) for weight in greatest("self_weight_kn_m2").tolist()]
        name = "weight_at_most" if self.sheets[1:] else "own_weight"
        lines = [Line(w(f"catalogue.{name}"), w.load_unit, weights)]
        keys = ("concrete_m3_m2", *(key for key in results.details if "mesh" in key))
        lines += [sold_detail(results, key, greatest(key)) for key in keys]
        lines += self._bars_in_fire(exists)
        depths = self._depths()[0]
        side = Line(depths.heading, "", [Entry(line.heading) for line in lines])
        grid = Grid([side], "", depths.entries, [line.entries for line in lines], worded=True)
        return Titled("slab", w("catalogue.slab"), "", grid)

    def _bars_in_fire(self, exists: Array) -> Iterator[Line]:
        """The spans count the study's own bars. None are added for fire."""
        w, table = self.w, self.tables[0]
        if not np.any(table.equal_for.get("fire_minutes", table.grid.get("fire_minutes", 0))):
            return
        bars = w("catalogue.no_bars_in_fire")
        if count := table.grid.get("bar_count", 0):
            bars = f"{count:g}φ{w.value('mm', table.grid['bar_diameter_mm'])}"
        yield Line(w("catalogue.bars_in_fire"), "", [Entry(bars) if own else DASH for own in exists.tolist()])

    def _has_note(self, name: str) -> bool:
        bit = self.results.note_bits.get(name, 0)
        return any(np.any((table["note"] & bit != 0) & (table["load_kn_m2"] > 0)) for table in self.tables)

    def tabulation(self) -> Tabulation:
        results, w, first = self.results, self.w, self.tables[0]
        aside = w(f"catalogue.spans_aside_{first.span_measure}", span=w.span_unit, load=w.load_unit)
        bare = "unpropped_in_spans" if "cantilever_propped" in self.marks.remarks else "unpropped"
        grids = [Titled("unpropped", w(f"catalogue.{bare}"), aside, self._grid(self.unpropped))]
        zones = []
        if self.propped:
            grids.append(Titled("propped", w("catalogue.propped"), aside, self._grid(self.propped)))
            if any(e.slab and not e.props for row in grids[-1].grid.rows for e in row):
                zones = [(0, w("catalogue.props_gain_nothing")), (1, w("catalogue.props_1"))]
        marks = [*self.signs.items(), *self.marks.states()]
        if any(e.text == MISSING for item in grids for row in item.grid.rows for e in row):
            shortest = w.with_span_unit(w.given_span(min(results.range_of_spans)))
            marks.append((MISSING, w("catalogue.dash_span", span=shortest)))
        notes = list(self.marks.notes())
        if self._has_note("props_not_checked"):
            notes.append(("", w("catalogue.casting_unknown")))
        return Tabulation(
            first,
            results.name,
            w("catalogue.maximum_spans"),
            [*grids, self._slab()],
            Key(zones, marks),
            notes,
            [w("catalogue.about_arrangements"), about_mesh(results)],
            covers=self.tables,
            within=WITHIN,
            lead=captions.finishes(first),
            topic=w("catalogue.maximum_spans").capitalize(),
        )


def arrangement_tables(results: Results, printed: Sequence[Table]) -> Iterator[Tabulation]:
    """A sheet has its columns if it can be tabulated in some arrangement."""
    indices: Container[tuple[int, ...]] = {table.index for table in printed}
    for tables in grouped(list(results.tables()), WITHIN):
        sheets = list(dict.fromkeys(captions.name(table) for table in tables if table.index in indices))
        pages = evenly(sheets, _COLUMNS[results.wording.units] // len(results.main_loads)) if sheets else []
        for names in pages:
            found = _Page([table for table in tables if captions.name(table) in names]).tabulation()
            topic = captions.DOT.join((found.topic, results.wording.listed(names)))
            yield replace(found, topic=topic) if pages[1:] else found
