"""The selector's data: what each slab offers at each tabulated span, already rounded and worded."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from spantables.inputs import INPUTS, inputs_of
from spantables.inputs.declaration import RIBBED
from spantables.report.catalogue import captions
from spantables.report.catalogue.bars import bar_set_name
from spantables.report.catalogue.cells import Tables
from spantables.report.catalogue.entries import load_headers
from spantables.report.catalogue.marks import HAS_ITS_OWN_SIGN, printed_note
from spantables.report.catalogue.results import Results, Table
from spantables.report.catalogue.tables import printed_tables
from spantables.report.labels import input_text, sentence, state_name
from spantables.runtime.progress import counted


class Offer(NamedTuple):
    """The script reads these by position. Each text is given by its place in the list of texts."""

    load: float  # in the reader's unit
    printed: int
    governs: int
    props: int
    bars: int
    needs: int
    remarks: list[int]
    cantilever_propped: int
    at_least: int  # the table stops at this load, and the slab may carry more


def _value_of(table: Table, key: str) -> Any:
    """An input that its study lacks is off, as fire is for a joist. None where it has no such value."""
    return table.grid.get(key, INPUTS[key].off)


def conditions_of(members: Sequence[Results]) -> dict[str, list[Any]]:
    """The swept inputs that the visitor must settle. Slabs compete only under the same assumptions."""
    keys: dict[str, None] = {}
    tables = [printed_tables(results) for results in members]
    for results, own in zip(members, tables, strict=True):
        inputs = inputs_of(results.study["code"], results.study["system"])
        swept = (key for key in results.table_dims if len({table.values[key] for table in own}) > 1)
        keys |= dict.fromkeys(key for key in swept if key in inputs and inputs[key].role != "choice")
    values = {key: dict.fromkeys(_value_of(table, key) for own in tables for table in own) for key in keys}
    return {key: [value for value in own if value is not None] for key, own in values.items()}


class Offers:
    """Of one study. In a range, all share their `conditions` and their `texts`."""

    def __init__(
        self,
        results: Results,
        conditions: dict[str, list[Any]] | None = None,
        texts: dict[str, int] | None = None,
        *,
        in_range: bool = False,
    ) -> None:
        self.results, self.w = results, results.wording
        self.tables = [Tables(table) for table in counted(printed_tables(results), "tables")]
        self.order = np.argsort(results.spans).tolist()
        self.conditions = conditions_of([results]) if conditions is None else conditions
        self.in_range = in_range
        self._texts = {} if texts is None else texts

    @property
    def has_unpropped(self) -> bool:
        propped = self.results.array("note") & self.results.note_bits.get("cantilever_propped", 0)
        return bool(np.any((self.results.array("props") == 0) & (propped == 0)))

    @property
    def example(self) -> dict[str, str]:
        """The page opens on a question that has an answer, if there is one."""
        w, spans = self.w, self.results.spans
        column = self.order[len(spans) // 3]
        carried = np.nan_to_num(self.tables[0].table["load_kn_m2"][:, column]).max()
        loads = self.results.shown.span_loads[:4]
        load = max((load for load in loads if load <= carried), default=loads[0])
        span = round(w.converted("span_m", spans[column]), 6)
        return {"span": w.number(span), "load": load_headers(w, [load])[0].text}

    def _text(self, text: str) -> int:
        return self._texts.setdefault(text, len(self._texts))

    def _remarks(self, note: int, camber: float, needs: dict[str, float]) -> tuple[int, list[int]]:
        """What else the slab needs, and its notes."""
        w, results = self.w, self.results
        texts = [w("selector.camber", camber=w.quantity("camber_mm", camber, 0))] if camber > 0 else []
        for key, value in needs.items():
            if value > 0:
                texts.append(f"{results.detail_name(key)}: {w.quantity(key, value, 0, 'up')}")
        raised = (name for name, bit in results.note_bits.items() if note & bit and name != HAS_ITS_OWN_SIGN)
        return self._text("; ".join(texts)), [self._text(sentence(printed_note(w, name))) for name in raised]

    def _offers(self, tables: Tables, row: int, column: int) -> Iterator[tuple[float, Offer]]:
        """Each with its steel: the study's own bars, and the least bars for each load."""
        table, w, results, at = tables.table, self.w, self.results, (row, column)
        props, bars = int(table["props"][at]), tables.bars
        own = {key: float(table[key][at]) for key in ("camber_mm", "steel_kg_m2") if key in results.dataset}
        needs = {
            k: float(table[k][at])
            for k in ("top_bar_count", "cross_ribs", "wall_joists")
            if k in results.dataset
        }
        held_down = {k: float(table[k][at]) for k in ("hold_down_kn_m",) if k in results.dataset}
        cantilever = int(bool(table["note"][at] & results.note_bits.get("cantilever_propped", 0)))

        def offer(
            load: float, printed: str, state: int, name: str, remarks: tuple[int, list[int]], at_least: bool
        ) -> Offer:
            governs = state_name(w, results.states[state]) if state >= 0 else ""
            shown, limit, steel = (self._text(text) for text in (f"{printed} {w.load_unit}", governs, name))
            return Offer(load, shown, limit, props, steel, *remarks, cantilever, int(at_least))

        if tables.usable[at]:
            load, cap = table["load_kn_m2"][at], results.shown.cap_kn_m2
            value = float(w.load_value(min(load, cap), tables.decimals))
            printed = f">{w.number(value)}" if load > cap else w.number(value, tables.decimals)
            remarks = self._remarks(int(table["note"][at]), own.get("camber_mm", 0), needs | held_down)
            name = captions.own_bars(table) if self.is_ribbed else ""
            state = table["governing"][at]
            yield own.get("steel_kg_m2", 0), offer(value, printed, state, name, remarks, load > cap)
        for level, header in enumerate(load_headers(w, bars.loads) if bars else ()):
            if bars and (index := bars.index[(level, *at)]) >= 0:
                camber, note, top_bars, steel, state = (part[(level, *at)] for part in bars[3:8])
                name = bar_set_name(w, bars.names[index])
                name = w("catalogue.without_bars") if name == "0" else w("catalogue.with_bars", bars=name)
                of_the_set = {"top_bar_count": top_bars, "wall_joists": bars.wall_joists[(level, *at)]}
                of_the_set |= dict.fromkeys(held_down, bars.hold_down[(level, *at)])
                remarks = self._remarks(int(note), camber, needs | of_the_set)
                yield steel, offer(header.number, f"≥ {header.text}", state, name, remarks, True)

    @property
    def is_ribbed(self) -> bool:
        return self.results.study["system"] in RIBBED

    def _slabs(self, tables: Tables) -> Iterator[dict[str, Any]]:
        table, w = tables.table, self.w
        label = captions.label(table, without=self.conditions)
        under = [(values, _value_of(table, key)) for key, values in self.conditions.items()]
        own, shared = captions.conditions(table, bars=not self.is_ribbed)
        shared += captions.finishes(table, or_none=self.in_range)
        for row in range(len(self.results.rows)):
            weight = float(table["self_weight_kn_m2"][row, 0])
            offers = [sorted(self._offers(tables, row, column)) for column in self.order]
            if any(offers):
                yield {
                    "name": captions.DOT.join(filter(None, (self.results.name, label))),
                    "under": [None if value is None else values.index(value) for values, value in under],
                    "conditions": list(map(self._text, own + shared)),
                    "definition": self._text(" ".join(captions.definition(table))),
                    "depth": input_text(w, "depth_mm", float(table["depth_mm"][row, 0])),
                    "weight": f"{w.weight(weight)} {w.load_unit}",
                    "rank": weight,
                    "offers": [[offer for _, offer in at_span] for at_span in offers],
                }

    def data(self) -> dict[str, Any]:
        w, spans = self.w, sorted(self.results.spans)
        slabs = [slab for tables in counted(self.tables, "selector") for slab in self._slabs(tables)]
        slabs.sort(key=lambda slab: slab["rank"])
        return {
            "spans": [round(w.converted("span_m", span), 9) for span in spans],
            "spanNames": [input_text(w, "span_m", span) for span in spans],
            "leastLoad": float(w.in_load_unit(self.results.shown.least_load_kn_m2)),
            # A span shorter than the tables' may lift behind its cantilever, or need props under it.
            "hasCantilever": bool(np.any(self.results.study["grid"].get("cantilever_m", 0))),
            "slabs": slabs,
        }
