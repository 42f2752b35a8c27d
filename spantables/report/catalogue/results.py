"""A result, seen as tables of depth by span."""

import json
from base64 import b64decode
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from math import prod
from typing import Any

import numpy as np
import xarray as xr

from spantables.inputs import INPUTS, keys_with
from spantables.inputs.declaration import RIBBED
from spantables.mechanics.arrays import Array, cached_property, spread
from spantables.report.basis import product_of, switched_off
from spantables.report.upgrade import upgraded
from spantables.report.wording import Wording
from spantables.slabs.notes import FAULTS
from spantables.study.limits import solves_spans
from spantables.study.maker_text import MakerText
from spantables.study.presentation import OF_EACH_SHEET, OF_EACH_STUDY, TABLES, Presentation, usual_tables
from spantables.sweep import stored_notes
from spantables.sweep.longest_spans import BY_PROPS, REQUIRED, Cells, longest

OVER_SUPPORTS = ("single", "double", "triple")


def _caption_order(key: str) -> int:
    return INPUTS[key].title_place if key in INPUTS else 0


def row_key(grid: Mapping[str, Any]) -> str:
    """The input that makes one row's slab deeper than the last."""
    if "topping_mm" not in grid:
        return "depth_mm"
    by_blocks = np.size(grid["topping_mm"]) == 1 and np.size(grid.get("block_height_mm", 0)) > 1
    return "block_height_mm" if by_blocks else "topping_mm"


def state_names(variable: xr.DataArray) -> list[str]:
    """The labels of a variable of states, so that index -1 gives an empty name."""
    return [*variable.attrs["flag_meanings"].split()[1:], ""]


class Results:
    """`options` override the study's [catalogue] table."""

    def __init__(self, dataset: xr.Dataset, options: Mapping[str, Any]) -> None:
        dataset, self.note_bits = stored_notes.joined(upgraded(dataset))
        self.dataset = dataset
        self.study, self.description = (json.loads(dataset.attrs[key]) for key in ("study", "description"))
        self.shown = Presentation.model_validate({**self.study["catalogue"], **options})
        self.options = self.shown.model_dump()
        self.wording = Wording.of(self.shown)
        self.product = product_of(self.study)
        self.logo = b64decode(dataset.attrs["logo"]) if "logo" in dataset.attrs else None
        self.text = MakerText.from_stored(dataset.attrs["text"]) if "text" in dataset.attrs else None
        self.name: str = self.product["name"]  # a range tells two studies of one product apart
        self.number = 0  # its place in a range
        self.row_key = row_key(self.study["grid"])
        self.cell_dims = [str(dim) for dim in dataset["load_kn_m2"].dims]
        others = [dim for dim in self.cell_dims if dim not in (self.row_key, "span_m")]
        self.table_dims = sorted(others, key=_caption_order)
        self._arrays: dict[str, Array] = {}

    @cached_property
    def _usual_tables(self) -> tuple[str, ...]:
        swept = [key for key, values in self.study["grid"].items() if np.size(values) > 1]
        return usual_tables(swept, is_ribbed=self.study["system"] in RIBBED)

    @cached_property
    def tables_shown(self) -> tuple[str, ...]:
        """The kinds that the PDF prints. Loads and spans stand in for one that the result cannot give."""
        kinds = set(self.shown.tables or self._usual_tables)
        if "arrangements" in kinds and not self.has_spans_by_props:
            kinds = kinds - {"arrangements"} | set(usual_tables((), is_ribbed=self.study["system"] in RIBBED))
        if "least_bars" not in self.dataset and "bars" in kinds:
            kinds = kinds - {"bars"} | (set() if kinds - {"bars", "casting"} else {"load", "span"})
        return tuple(kind for kind in TABLES if kind in kinds)

    @cached_property
    def tables_in_files(self) -> tuple[str, ...]:
        """Programs read the workbook, so it has every table unless the maker has chosen some."""
        is_usual = set(self.shown.tables or self._usual_tables) == set(self._usual_tables)
        return (*OF_EACH_SHEET, *self.tables_shown) if is_usual else self.tables_shown

    @cached_property
    def has_spans_by_props(self) -> bool:
        """Not so a result of an earlier release, or a deck whose casting cannot be checked."""
        names = [f"{name}_span_m" for name in BY_PROPS if f"{name}_span_m" in self.dataset]
        return self.has_range_of_spans and any(np.isfinite(self.array(name)).any() for name in names)

    @cached_property
    def span_loads(self) -> list[float]:
        """Those for which it has the longest spans."""
        spans = self.longest_spans
        return np.atleast_1d(spans[REQUIRED].values).tolist() if spans is not None else []

    @cached_property
    def main_loads(self) -> list[float]:
        """The few of them for a table that has several sheets side by side."""
        wanted = Presentation.model_validate(self.study["catalogue"]).main_loads
        return [load for load in self.span_loads if load in wanted] or list(
            spread(self.span_loads, len(wanted))
        )

    def load_decimals(self, usual: int = 1) -> int:
        """`usual` is for kN/m², unless the maker has chosen."""
        if self.shown.decimals is not None:
            return self.shown.decimals
        return usual if self.wording.load_unit == "kN/m²" else 0

    def values(self, name: str) -> list[Any]:
        """Of a coordinate, or of an input that has one value."""
        is_single = name not in self.dataset.variables and not isinstance(
            self.study["grid"].get(name, []), list
        )
        return [self.study["grid"][name]] if is_single else np.atleast_1d(self.dataset[name].values).tolist()

    @cached_property
    def spans(self) -> list[float]:
        return self.values("span_m")

    @cached_property
    def rows(self) -> list[float]:
        return self.values(self.row_key)

    @cached_property
    def states(self) -> list[str]:
        return state_names(self.dataset["governing"])

    @cached_property
    def limit_states(self) -> list[str]:
        """Those with a column of their own."""
        return [state for state in self.states if f"load_{state}_kn_m2" in self.dataset]

    def _details(self, kind: str) -> list[str]:
        return [
            str(name) for name, item in self.dataset.variables.items() if item.attrs.get("detail_of") == kind
        ]

    @cached_property
    def details(self) -> list[str]:
        """The variables that the slab system adds for each slab."""
        return self._details("slab")

    @cached_property
    def cell_details(self) -> list[str]:
        """And those that it adds for each cell."""
        return self._details("cell")

    def detail_name(self, key: str) -> str:
        w = self.wording
        worded = next(filter(w.has, (f"catalogue.{key}", f"inputs.{key}")), None)
        return w(worded) if worded else self.dataset[key].attrs["long_name"].capitalize()

    @cached_property
    def fixed(self) -> dict[str, Any]:
        """What names every table: single values of the inputs that always do, or that a selection fixed."""
        values = {
            key: self.study["grid"][key] for key in keys_with("title_place") if key in self.study["grid"]
        }
        values |= {str(key): coord.item() for key, coord in self.dataset.coords.items() if not coord.dims}
        left_out = (
            *self.cell_dims,
            "span_m",
            "depth_mm",
            "topping_mm",
            "arrangement",
            "added_bars",
            "bar_load_kn_m2",
            REQUIRED,
        )
        return {key: value for key, value in values.items() if key not in left_out}

    @cached_property
    def is_selection(self) -> bool:
        grid = self.study["grid"]
        return any(
            isinstance(every, list) and len(self.values(key)) < len(every) for key, every in grid.items()
        )

    @property
    def has_one_prop_spacing(self) -> bool:
        """A bare truss is checked as simple spans, however many it covers."""
        return self.study["system"] == "joist" and set(OVER_SUPPORTS) <= set(self.values("arrangement"))

    @property
    def spans_are_solved(self) -> bool:
        return "longest_span_m" in self.dataset

    @cached_property
    def range_of_spans(self) -> list[float]:
        """Those among which the span for a load was sought."""
        return np.ravel(self.study["grid"]["span_m"]).tolist() if self.spans_are_solved else self.spans

    @property
    def has_range_of_spans(self) -> bool:
        return len(self.range_of_spans) > 1 and self.longest_spans is not None

    @cached_property
    def longest_spans(self) -> xr.Dataset | None:
        """The spans for loads. A result that lacks them gives its tabulated spans, unless it is huge."""
        dataset = self.dataset
        if self.spans_are_solved:
            return dataset[[name for name in dataset.data_vars if str(name).startswith("longest_")]]
        sizes = {dim: dataset.sizes[dim] for dim in self.cell_dims if dim != "span_m"}
        count, order, loads = len(self.spans), np.argsort(self.spans), self.shown.span_loads
        if not solves_spans(prod(sizes.values()), count, count, asked=False):
            return None
        load, governing, props, bits = (
            dataset[name].variable.set_dims(sizes | {"span_m": count}).values[..., order]
            for name in ("load_kn_m2", "governing", "props", "note")
        )
        cells = Cells(load, governing, props, stored_notes.unpacked(bits, self.note_bits))
        found = longest(cells, np.array(self.spans)[order], loads)
        raised = found["longest_span_note"]
        found["longest_span_note"] = sum(
            (at.astype(bits.dtype) * self.note_bits[name] for name, at in raised.items()),
            np.zeros(found["longest_span_m"].shape, bits.dtype),
        )
        variables = {name: ((*sizes, REQUIRED), values) for name, values in found.items()}
        return xr.Dataset(variables, {**dataset.coords, REQUIRED: loads})

    def array(self, name: str) -> Array:
        """A variable over (its own extra dimension, if any; the tables' dimensions; row; span or load)."""
        if name not in self._arrays:
            for_loads = name.startswith("longest_") and self.longest_spans
            source, columns = (for_loads, REQUIRED) if for_loads else (self.dataset, "span_m")
            variable = source.variables[name]
            shared = {dim: source.sizes.get(dim, 1) for dim in (*self.table_dims, self.row_key, columns)}
            own = {dim: size for dim, size in variable.sizes.items() if dim not in shared}
            self._arrays[name] = variable.load().set_dims({**own, **shared}).values
        return self._arrays[name]

    def tables(self) -> Iterator["Table"]:
        axes = [list(enumerate(self.values(dim))) for dim in self.table_dims]
        for picks in product(*axes):
            values = dict(zip(self.table_dims, (value for _, value in picks), strict=True))
            yield Table(self, tuple(index for index, _ in picks), values)


@dataclass
class Table:
    results: Results
    index: tuple[int, ...]
    values: dict[str, Any]
    equal_for: dict[str, tuple[Any, ...]] = field(default_factory=dict)  # values that give the same table

    def __getitem__(self, name: str) -> Array:
        """A variable by row and span."""
        return self.results.array(name)[(..., *self.index, slice(None), slice(None))]

    @property
    def caption(self) -> dict[str, Any]:
        values = self.results.fixed | self.values
        return {key: values[key] for key in sorted(values, key=_caption_order)}

    def for_loads(self, name: str) -> Array:
        """A variable of the longest spans, by row and load."""
        return self[name if name.startswith("longest_") else f"longest_span_{name}"]

    @cached_property
    def swept(self) -> dict[str, Any]:
        """Its values of the inputs that the study sweeps."""
        grid = self.results.study["grid"]
        return {key: value for key, value in self.caption.items() if isinstance(grid.get(key), list)}

    @cached_property
    def grid(self) -> dict[str, Any]:
        """The study's inputs, of which only the rows and the spans are still lists."""
        return self.results.study["grid"] | self.swept

    @cached_property
    def switched_off(self) -> set[str]:
        """A swept input that counts in no table still names them."""
        unused = switched_off(self.results.study, {}) & set(self.swept)
        return switched_off(self.results.study, self.swept) - unused

    @property
    def span_measure(self) -> str:
        return self.grid.get("span_measure", "centres")

    @cached_property
    def ruled_out_by(self) -> list[str]:
        """The faults that all its cells share."""
        shared = np.bitwise_and.reduce(self["note"], axis=None)
        return [name for name, bit in self.results.note_bits.items() if name in FAULTS and shared & bit]


def as_range(datasets: Mapping[str, xr.Dataset], options: Mapping[str, Any]) -> list[Results]:
    """All in the look of the first. Studies of one product are told apart by their titles, or their keys."""
    first, *others = datasets.values()
    members = [Results(first, options)]
    look = {key: value for key, value in members[0].options.items() if key not in OF_EACH_STUDY}
    members += [Results(dataset, look) for dataset in others]
    for number, (key, results) in enumerate(zip(datasets, members, strict=True)):
        titles = [one.study["title"] for one in members if one.product["name"] == results.name]
        results.number, title = number, results.study["title"]
        if titles[1:]:
            own = title if titles.count(title) == 1 else key
            results.name = own if own.startswith(f"{results.name} ") else f"{results.name} ({own})"
    return members


def range_title(members: Sequence[Results]) -> str:
    """The first study's, unless that names its own product and leaves out another."""
    title, names = members[0].study["title"], list(dict.fromkeys(one.product["name"] for one in members))
    is_partial = names[0] in title and not all(name in title for name in names)
    return members[0].wording.listed(names) if is_partial else title


def standards(members: Sequence[Results]) -> list[str]:
    return list(dict.fromkeys(results.description["standard"] for results in members))
