"""The variables of a result: their dimensions, labels, and where each one's values come from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from spantables.inputs import keys_with
from spantables.mechanics import beams
from spantables.mechanics.arrays import Array, cached_property
from spantables.slabs import propping
from spantables.slabs.outcome import Outcome
from spantables.study.grid import listed
from spantables.study.model import Study
from spantables.sweep import rolling, stored_notes
from spantables.sweep.cells import assess, crossed
from spantables.values.quantities import Quantity

Whole = dict[str, tuple[tuple[str, ...], Array, dict[str, Any]]]  # dimensions, values and labels, by name


class Block:
    """The slabs of one chunk, and what several variables share."""

    def __init__(self, outcome: Outcome) -> None:
        self.outcome, self.slab = outcome, outcome.slab

    @cached_property
    def details(self) -> dict[str, Array]:
        return self.slab.details()

    def detail(self, name: str) -> Array:
        """NaN in a chunk where its option is off."""
        return self.details.get(name, np.nan)

    def cell_detail(self, name: str) -> Array:
        return self.outcome.cell_details.get(name, np.nan)

    @cached_property
    def utilisations(self) -> dict[str, Array]:
        formwork, props = self.slab.formwork, self.outcome.props
        found = propping.by_limit_state(formwork, self.outcome.casting_checks(props))
        return {
            state: np.where(props == propping.NOT_CHECKED, np.nan, value)
            for state, value in zip(formwork.LIMIT_STATES, found, strict=True)
        }

    def packed_notes(self, word: stored_notes.Masks) -> Array:
        return stored_notes.packed(self.outcome.notes, word)

    def column(self, limit_state: str) -> Array:
        load = self.outcome.limit_loads.get(limit_state, np.nan)
        shown = self.outcome.buildable
        if np.any(np.isinf(load)):
            shown = shown & np.isfinite(load)
        return load if np.all(shown) else np.where(shown, load, np.nan)


@dataclass(frozen=True)
class Variable:
    dims: tuple[str, ...]
    attrs: dict[str, Any]
    values: Callable[[Block], Array]
    dtype: type = np.float64


def arrangements(study: Study) -> tuple[str, ...]:
    """Those whose unshored spans are tabulated. Four and more spans are, where a sheet covers so many."""
    many = max(listed(study.grid.get("deck_spans", 1))) > 3
    return beams.ARRANGEMENTS[: beams.MULTIPLE + many]


def labels(units: str, long_name: str, **others: Any) -> dict[str, Any]:
    return {"units": units, "long_name": long_name, **others}


def _states(long_name: str, names: Sequence[str]) -> dict[str, Any]:
    values = np.arange(-1, len(names), dtype=np.int8)
    return labels("1", long_name, flag_values=values, flag_meanings=" ".join(("none", *names)))


def variables(study: Study) -> dict[str, Variable]:
    """In the order of the dataset."""
    cell = tuple(study.axes)
    section = tuple(name for name in cell if study.inputs[name].before_curing)
    form = tuple(name for name in cell if name in (*section, "deck_spans", "span_m"))
    slab = tuple(name for name in cell if name not in ("method", "deck_spans", "span_m"))
    # Options are switched on by a value above zero, so the largest values show all that apply anywhere.
    largest = {name: max(values) for name, values in study.axes.items()}
    probe = assess(study, largest)
    # A use has no largest value, and may switch a check on.
    uses = assess(
        study, largest | crossed({n: v for n, v in study.axes.items() if study.inputs[n].sets})
    ).slab
    formwork = probe.slab.formwork
    columns = [rule.limit_state for rule in probe.rules if rule.has_column and np.any(rule.applies(uses))]
    form_states = [
        s
        for s in formwork.LIMIT_STATES
        if s != "truss_buckling" or "yes" in listed(study.grid.get("truss_shares_load", "yes"))
    ]
    by_arrangement, tabulated = ("arrangement", *section), len(arrangements(study))

    found = {
        "load_kn_m2": Variable(
            cell, labels("kN/m2", "characteristic superimposed load"), lambda b: b.outcome.load
        ),
        "governing": Variable(
            cell,
            _states("governing limit state", [rule.limit_state for rule in probe.rules]),
            lambda b: b.outcome.governing,
            np.int8,
        ),
        "props": Variable(
            cell,
            labels("1", "lines of props in each span; -1 not checked, -2 no number is enough"),
            lambda b: b.outcome.props,
            np.int32,  # users multiply it by a price, which would wrap round in a byte
        ),
        "self_weight_kn_m2": Variable(section, labels("kN/m2", "self-weight"), lambda b: b.slab.self_weight),
        **{
            name: Variable(
                cell,
                labels("1", "notes, as bits", **stored_notes.flags(word)),
                partial(Block.packed_notes, word=word),
                stored_notes.DTYPE,
            )
            for name, word in stored_notes.words("note", stored_notes.masks_of(study.system)).items()
        },
        "concrete_m3_m2": Variable(
            section, labels("m3/m2", "concrete volume"), lambda b: b.slab.concrete_depth / 1000
        ),
        "prop_spacing_m": Variable(
            form,
            labels("m", "distance between props or supports in casting"),
            lambda b: np.where(b.outcome.props < 0, np.nan, b.outcome.casting(b.outcome.props)[0] / 1000),
        ),
        "prop_reaction_kn_m": Variable(
            form,
            labels("kN/m", "design load on a line of props"),
            lambda b: b.outcome.prop_reaction(b.outcome.props),
        ),
        "unshored_span_m": Variable(
            by_arrangement,
            labels("m", "longest span without props"),
            lambda b: b.outcome.unshored.span[:tabulated] / 1000,
        ),
        "unshored_governing": Variable(
            by_arrangement,
            _states("limit state that ends the unshored span", formwork.LIMIT_STATES),
            lambda b: b.outcome.unshored.governing[:tabulated],
            np.int8,
        ),
    }

    def each(name: str, dims: tuple[str, ...], attrs: dict[str, Any], read: Callable, key: str) -> None:
        found[name] = Variable(dims, attrs, lambda block: read(block, key))

    for state in columns:
        each(f"load_{state}_kn_m2", cell, labels("kN/m2", f"largest load for {state}"), Block.column, state)
    for state in form_states:
        attrs = labels("1", f"utilisation of {state} in casting, with the cell's props")
        each(f"utilisation_{state}", form, attrs, lambda block, key: block.utilisations[key], state)
    named, probed = probe.slab.LABELS, Block(probe)
    for name in probed.details:
        each(name, slab, labels(*named[name], detail_of="slab"), Block.detail, name)
    for name in probed.outcome.cell_details:
        each(name, cell, labels(*named[name], detail_of="cell"), Block.cell_detail, name)
    for name, about in rolling.LABELS[study.system].items() if study.is_family else ():
        each(name, section, labels(*about, detail_of="slab"), partial(_rolled, study), name)
    return found


def _rolled(study: Study, block: Block, name: str) -> Array:
    return rolling.in_result(study.system, block.slab, study.workshop, name)


def coordinates(study: Study) -> Whole:
    """Every axis, and the inputs that name a cell even when they have one value."""

    def attrs(name: str) -> dict[str, Any]:
        item = study.inputs[name]
        unit = (
            item.kind.unit.translate(str.maketrans("²³⁴", "234")) if isinstance(item.kind, Quantity) else ""
        )
        return labels(unit or "1", item.meaning.split(". ")[0].replace("`", ""))

    axes = study.axes
    found: Whole = {name: ((name,), np.array(values), attrs(name)) for name, values in axes.items()}
    for name in keys_with("axis_place"):
        if name in study.grid and name not in axes:
            found[name] = ((), np.array(study.grid[name]), attrs(name))
    if "depth_mm" not in study.grid:
        parts = {name: values for name, values in axes.items() if study.inputs[name].before_curing}
        depth = np.round(assess(study, crossed(parts)).slab.h, 9)
        sizes = zip(parts, np.shape(depth), strict=False)
        dims = {name: size for name, size in sizes if size > 1 or name == "topping_mm"}
        found["depth_mm"] = (tuple(dims), np.reshape(depth, tuple(dims.values())), attrs("depth_mm"))
    found["arrangement"] = (
        ("arrangement",),
        np.array(arrangements(study)),
        labels("1", "spans that one sheet covers"),
    )
    return found
