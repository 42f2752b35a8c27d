"""`loads.csv`, `unshored.csv`, `spans.csv` and `bars.csv`: uncapped, and written a block at a time."""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import product
from math import prod
from pathlib import Path

import numpy as np
import xarray as xr

from spantables.design.spans import CASTING_NOTES
from spantables.errors import SpantablesWarning
from spantables.mechanics.arrays import Array
from spantables.messages import Message
from spantables.report.catalogue.bars import CANNOT_BE_CAST
from spantables.report.catalogue.results import Results, state_names
from spantables.report.labels import note_text
from spantables.report.spreadsheet import with_us_columns, write_csv
from spantables.report.wording import rounded_down
from spantables.runtime.progress import begin
from spantables.slabs.notes.verdict import NO_SECTION
from spantables.sweep import rolling
from spantables.sweep.longest_spans import REQUIRED
from spantables.values.units import INCH

_BLOCK = 50_000  # rows
_OF_THE_BARS = (
    "camber_mm",
    "top_bar_count",
    "hold_down_kn_m",
    "steel_kg_m2",
    "topping_mesh_mm2_m",
    "wall_joists",
)
_SPAN_COLUMNS = {
    "load_kn_m2": REQUIRED,
    "span_m": "longest_span_m",
    "governing": "longest_span_governing",
    "props": "longest_span_props",
    "note": "longest_span_note",
}


def _blocks(dataset: xr.Dataset, dims: Sequence[str], names: Sequence[str]) -> Iterator[dict[str, Array]]:
    """Those variables as columns, with a row for each combination of `dims`."""
    sizes = [dataset.sizes[dim] for dim in dims]
    steps = [max(_BLOCK // prod(sizes[axis + 1 :]), 1) for axis in range(len(dims))]
    advance = begin("rows", prod(sizes))
    for starts in product(*(range(0, size, step) for size, step in zip(sizes, steps, strict=True))):
        block = dataset.isel(
            {dim: slice(i, i + step) for dim, i, step in zip(dims, starts, steps, strict=True)}
        )
        shape = {dim: block.sizes[dim] for dim in dims}
        yield {name: block[name].variable.set_dims(shape).values.ravel() for name in names}
        advance(prod(shape.values()))


def _key_columns(dataset: xr.Dataset, dims: Sequence[str], always: Sequence[str]) -> list[str]:
    """The swept inputs, then those that are always named."""
    return [*(dim for dim in dims if dim not in always), *(name for name in always if name in dataset.coords)]


def _note(results: Results, bits: int) -> str:
    raised = (name for name, bit in results.note_bits.items() if bits & bit)
    return "; ".join(note_text(results.wording, name) for name in raised)


def _worded(results: Results, block: Mapping[str, Array]) -> dict[str, Array]:
    """The block with names for its codes."""
    cantilever = {}
    if np.any(results.study["grid"].get("cantilever_m", 0)):  # `props` counts only those in the spans
        propped = block["note"] & results.note_bits.get("cantilever_propped", 0)
        cantilever["cantilever_propped"] = np.where(block["props"] < 0, "", np.where(propped, "yes", "no"))
    return {
        **block,
        **cantilever,
        "governing": np.array(results.states, dtype=object)[block["governing"]],
        "props": _text(lambda count: str(count) if count >= 0 else "", block["props"]),
        "note": _text(partial(_note, results), block["note"]),
    }


def _in_units(results: Results, block: dict[str, Array], **known: Array) -> dict[str, Array]:
    return with_us_columns(block, known) if results.wording.units == "us" else block


def write_loads(results: Results, path: Path) -> None:
    dataset = results.dataset
    names = _key_columns(dataset, results.cell_dims, ("thickness_mm", "depth_mm", "span_m", "method"))
    names += ["load_kn_m2", "governing", "props", "self_weight_kn_m2"]
    names += [*(f"load_{state}_kn_m2" for state in results.limit_states), "note", *results.cell_details]
    blocks = (_in_units(results, _worded(results, b)) for b in _blocks(dataset, results.cell_dims, names))
    write_csv(path, blocks, decimal_comma=results.options["decimal_comma"])


def _span_blocks(results: Results) -> Iterator[dict[str, Array]]:
    w, spans = results.wording, results.longest_spans
    dims = [dim for dim in results.cell_dims if dim != "span_m"]
    keys = _key_columns(results.dataset, dims, ("thickness_mm", "depth_mm", "method"))
    if spans is None:
        warnings.warn(
            Message(
                "spans.csv is empty, because the study is too large to be searched for spans; narrow it, or "
                "give {key:loads_kn_m2} in [catalogue] to ask for a longer search",
                "spans.csv está vazio, pois o estudo é grande demais para a busca de vãos; reduza-o, ou "
                "informe {key:loads_kn_m2} em [catalogue] para pedir uma busca mais longa",
            ),
            SpantablesWarning,
            stacklevel=2,
        )
        yield _in_units(results, dict.fromkeys([*keys, *_SPAN_COLUMNS], np.empty(0)))
        return
    dims += [REQUIRED] if REQUIRED in spans.dims else []
    in_inches = "longest_inch_span_m" if "longest_inch_span_m" in spans else "longest_span_m"
    cambers = {"camber_mm": "longest_span_camber_mm"} if "longest_span_camber_mm" in spans else {}
    names = [*keys, *_SPAN_COLUMNS.values(), "longest_span_range_ends", in_inches, *cambers.values()]
    for block in _blocks(spans, dims, names):
        columns = _worded(results, {column: block[name] for column, name in _SPAN_COLUMNS.items()})
        remarks = (
            ("range_ends", block["longest_span_range_ends"] == 1),
            ("no_span", np.isnan(columns["span_m"])),
            ("not_solved", np.full(len(columns["span_m"]), not results.spans_are_solved)),
        )
        for name, holds in remarks:
            phrase = w(f"catalogue.{name}")
            columns["note"][holds] = ["; ".join(filter(None, (phrase, n))) for n in columns["note"][holds]]
        columns |= {column: block[name] for column, name in cambers.items()}
        feet = rounded_down(np.round(1000 * block[in_inches] / INCH, 7), 0) / 12
        yield _in_units(results, {key: block[key] for key in keys} | columns, span_ft=feet)


def write_spans(results: Results, path: Path) -> None:
    write_csv(path, _span_blocks(results), decimal_comma=results.options["decimal_comma"])


def _bar_blocks(results: Results) -> Iterator[dict[str, Array]]:
    """A row for each U form too, since the props are its own."""
    dataset, chosen = results.dataset, results.dataset["least_bars"]
    dims = [dim for dim in results.cell_dims if dim in (*chosen.dims, "thickness_mm")]
    dataset = dataset.isel({dim: 0 for dim in results.cell_dims if dim not in dims}, drop=True)
    if "truss" not in dataset.coords:
        dataset = dataset.assign_coords(truss=results.study["grid"]["truss"])
    keys = _key_columns(dataset, dims, ("thickness_mm", "truss", "depth_mm", "span_m"))
    dims += ["bar_load_kn_m2"] * ("bar_load_kn_m2" in chosen.dims)
    needs = {key: f"least_bars_{key}" for key in _OF_THE_BARS if f"least_bars_{key}" in dataset}
    needs |= {key: key for key in ("cross_ribs",) if key in dataset}
    sets = np.array([*chosen.attrs["sets"].split(), ""], dtype=object)
    of_the_form = sum(results.note_bits.get(name, 0) for name in CANNOT_BE_CAST)
    names = [
        *keys,
        "bar_load_kn_m2",
        "least_bars",
        "least_bars_governing",
        "least_bars_note",
        "props",
        "note",
    ]
    for block in _blocks(dataset, dims, [*names, *needs.values()]):
        faults = block["note"] & of_the_form
        index = np.where(faults, -1, block["least_bars"])
        columns = {
            "load_kn_m2": block["bar_load_kn_m2"],
            "bars": sets[index],
            "governing": block["least_bars_governing"],
            "props": np.where(index < 0, -1, block["props"]),
            **{key: np.where(index < 0, np.nan, block[name]) for key, name in needs.items()},
            "note": block["least_bars_note"] | faults,
        }
        yield _in_units(results, {key: block[key] for key in keys} | _worded(results, columns))


def write_bars(results: Results, path: Path) -> None:
    write_csv(path, _bar_blocks(results), decimal_comma=results.options["decimal_comma"])


def _text(word: Callable[[int], str], codes: Array) -> Array:
    distinct, where = np.unique(codes, return_inverse=True)
    return np.array([word(code) for code in distinct.tolist()], dtype=object)[where]


def _faults_of_sections(results: Results, dims: Sequence[str]) -> xr.Variable:
    """Why no slab of each section can exist; empty where one can."""
    note = results.dataset["note"].variable
    note = note.isel(span_m=0) if "span_m" in note.dims else note  # the span has no bearing on these faults
    others, found = [dim for dim in note.dims if dim not in dims], np.array("", object)
    for name in reversed(NO_SECTION):
        holds = ((note & results.note_bits.get(name, 0)) != 0).all(others)
        found = np.where(holds.values, name, found)
    return xr.Variable(holds.dims, found)


def _notes_of_sections(results: Results, dims: Sequence[str]) -> xr.Variable:
    """Those that bear on casting, such as the label of a back-fitted value."""
    note = results.dataset["note"].variable
    note = note.isel(span_m=0) if "span_m" in note.dims else note
    names = set(CASTING_NOTES) - {*NO_SECTION, "props_not_checked", "cantilever_propped"}
    bits = sum(results.note_bits.get(name, 0) for name in names)
    return (note & bits).reduce(np.bitwise_or.reduce, [dim for dim in note.dims if dim not in dims])


def unshored_blocks(results: Results) -> Iterator[dict[str, Array]]:
    dataset = results.dataset
    dims = sorted(map(str, dataset["unshored_span_m"].dims), key=lambda dim: dim == "arrangement")
    names = _key_columns(dataset, dims, ("thickness_mm", "depth_mm", "arrangement"))
    states = np.array([*state_names(dataset["unshored_governing"])[:-1], "not checked"], dtype=object)
    dataset = dataset.assign(fault=_faults_of_sections(results, dims), note=_notes_of_sections(results, dims))
    rolled = list(rolling.LABELS[results.study["system"]]) if results.product.get("family") else []
    names += ["unshored_span_m", "unshored_governing", "fault", "note", *rolled]
    for block in _blocks(dataset, dims, names):
        governing, fault = states[block.pop("unshored_governing")], block.pop("fault")
        block["unshored_span_m"] = np.where(fault == "", block["unshored_span_m"], np.nan)
        block["governing"] = np.where(fault == "", governing, fault)
        block["note"] = _text(partial(_note, results), block.pop("note"))
        last = {name: block.pop(name) for name in rolled}
        yield _in_units(results, block | last)


def write_unshored(results: Results, path: Path) -> None:
    write_csv(path, unshored_blocks(results), decimal_comma=results.options["decimal_comma"])
