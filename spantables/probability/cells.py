"""The slabs of a study as they were designed, one sheet and one method at a time."""

from collections.abc import Callable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any

import numpy as np

from spantables.lab.specimens import Series
from spantables.mechanics.arrays import Array, cached_property
from spantables.products.deck import Deck, Sheet
from spantables.products.values.bond import Tested
from spantables.slabs.bands import Band
from spantables.slabs.deck import bond
from spantables.slabs.deck.slab import DeckSlab
from spantables.slabs.loads import Loads
from spantables.slabs.outcome import Outcome
from spantables.slabs.rows import Row
from spantables.slabs.spans import Spans
from spantables.study.grid import listed
from spantables.study.model import Study
from spantables.sweep.cells import assess, crossed


def each_array(value: Any, change: Callable[[Array], Array]) -> Any:
    """A copy of a record, with every array in it changed."""
    if is_dataclass(value) and not isinstance(value, type):
        return replace(value, **{f.name: each_array(getattr(value, f.name), change) for f in fields(value)})
    if isinstance(value, dict):
        return {key: each_array(item, change) for key, item in value.items()}
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(each_array(item, change) for item in value)
    return change(value) if np.ndim(value) else value


@dataclass(frozen=True)
class Cells:
    """One beam of each of some cells, in one load case. Its props and its ponded concrete are settled."""

    number: Array  # in their table
    inputs: dict[str, Array]
    spans: Spans
    loads: Loads
    q: Array  # the superimposed load
    # Under placed loads: the band that they reach, and its row with the `Spans` of each slab in it.
    band: Band | None = None
    row: Row | None = None

    def __len__(self) -> int:
        return len(self.number)

    def only(self, chosen: Array) -> "Cells":
        return each_array(self, lambda values: values[chosen])

    def of_each(self, values: Array) -> Array:
        return np.broadcast_to(values, (1, len(self)))[0]

    def slab(self, study: Study, changes: Mapping[str, Any]) -> DeckSlab:
        slab = assess(study, {**self.inputs, **changes}).slab
        assert isinstance(slab, DeckSlab)
        slab.given.ndim = 2  # samples, and cells
        slab.described = slab.loads = self.loads  # first, so that no props are sought again
        if self.row is None:
            return slab.variant(measured=self.spans)
        twins = [slab.variant(measured=spans, band=self.band) for spans in self.row.slabs]
        twins[self.row.index].row = replace(self.row, slabs=twins)
        return twins[self.row.index]


class Table:
    """The cells of one sheet and one method, in a flat list."""

    def __init__(self, study: Study, thickness: float, method: str, **changes: Any) -> None:
        self.study, self.thickness, self.method = study, thickness, method
        self.fixed: dict[str, Any] = {"thickness_mm": thickness, "method": method}
        self.axes = {name: values for name, values in study.axes.items() if name not in self.fixed}
        self.shape = tuple(map(len, self.axes.values()))
        self.values = crossed(self.axes) | self.fixed | changes
        self.outcome: Outcome = assess(study, self.values)
        assert isinstance(self.outcome.slab, DeckSlab)
        self.slab = self.outcome.slab

    def flat(self, values: Array) -> Array:
        return np.broadcast_to(values, self.shape).ravel()

    @cached_property
    def load(self) -> Array:
        return self.flat(self.outcome.load)

    @cached_property
    def is_composite(self) -> Array:
        """Where the slab can be built, and relies on bond."""
        return self.flat(self.outcome.buildable & ~self.slab.formwork_only)

    @cached_property
    def is_offered(self) -> Array:
        return self.is_composite & np.isfinite(self.load)

    @cached_property
    def columns(self) -> dict[str, Array]:
        """The inputs that name each cell."""
        own = {"depth_mm": np.round(self.slab.h, 9), "span_m": self.slab.given.raw["span_m"]}
        named = {"thickness_mm": self.thickness} | crossed(self.axes) | own | self.fixed
        return {name: self.flat(values) for name, values in named.items()}

    def cells(self, slab: DeckSlab, q: Array, where: Array) -> Cells:
        """Of that member of the slabs. `q` and `where` are flat."""
        inputs = dict(self.values)
        if np.any(slab.effects.redistribution):
            inputs["slab_redistribution"] = slab.effects.redistribution
        row = slab.row and replace(slab.row, slabs=tuple(each.measured for each in slab.row.slabs))
        whole = each_array(Cells(0, inputs, slab.measured, slab.loads, 0, slab.band, row), self.flat)
        return replace(whole, number=np.arange(len(where)), q=q).only(where)

    def cases(self, where: Array) -> Iterator[Cells]:
        """Every span and load case that the table checks in those cells."""
        for member, has_it in self.slab.members:
            yield self.cells(member, self.load, where & self.flat(has_it))
            if np.any(alone := member.loads.some_act_alone):
                twin = member.variant(loads=member.loads.all_together())
                yield self.cells(twin, 0.0, where & self.flat(has_it & alone))

    def with_loads(self, load: Array) -> "Table":
        """The same slabs, offered for other loads."""
        other = copy(self)
        other.load, other.is_offered = load, self.is_composite & np.isfinite(load)
        return other

    def outside(self, series: Series) -> Array:
        """Where a cell lies outside the range of those tests."""
        slab = assess(with_tests(self.study, series), self.values).slab
        assert isinstance(slab, DeckSlab)
        outside = (bond.outside_tests(member) & has_it for member, has_it in slab.members)
        return np.any([self.flat(where) for where in (*outside, ~slab.section.as_tested)], axis=0)


def tables_of(study: Study) -> list[Table]:
    return [
        Table(study, thickness, method)
        for thickness in listed(study.grid["thickness_mm"])
        for method in listed(study.grid["method"])
    ]


def _with_sheets(study: Study, update: Callable[[Sheet], Mapping[str, Any]]) -> Study:
    deck = study.product
    assert isinstance(deck, Deck)
    sheets = tuple(sheet.model_copy(update=update(sheet)) for sheet in deck.sheet)
    return replace(study, product=deck.model_copy(update={"sheet": sheets}))


def with_tests(study: Study, series: Series) -> Study:
    """With the range of those tests in the place of the deck's own, and of any back-fit."""

    def ends(values: Array) -> tuple[float, float]:
        return float(values.min()), float(values.max())

    tested = Tested.model_construct(
        depth_mm=ends(series.of("depth")),
        shear_span_mm=ends(series.of("shear_span")),
        compactness=ends(series.compactness),
        fc_mpa=float(series.of("f_c").mean()),
        fy_mpa=float(series.of("f_y").mean()),
    )
    return _with_sheets(study, lambda _: {"tested": tested, "fitted": None})


def without_fitted_factors(study: Study) -> Study:
    """A back-fitted bond stress then takes the study's `gamma_sl`, and not that of its fit."""

    def update(sheet: Sheet) -> dict[str, Any]:
        fits = {
            key: fit.model_copy(update={"factors": fit.factors.model_copy(update={"gamma_sl": None})})
            for key, fit in (sheet.fitted or {}).items()
        }
        return {"fitted": fits or None}

    return _with_sheets(study, update)
