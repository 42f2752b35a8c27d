"""Joining slabs that lie end to end: after curing, and under the sheets that they are cast on."""

from collections.abc import Collection, Sequence
from copy import copy
from dataclasses import replace
from functools import reduce

import numpy as np

from spantables.codes import en1991_1_6
from spantables.mechanics import beams
from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.beams.sheets import Sheet
from spantables.mechanics.trace import named, plain
from spantables.slabs.checks import FULL, worst
from spantables.slabs.formwork import Formwork
from spantables.slabs.propping import MOST_PROPS, NONE_SUFFICE, Propping, Unshored, layout
from spantables.slabs.rows import Row
from spantables.slabs.slab import Slab

_FEW_PROPS = 3  # a bay that needs more hardly gains from its neighbours


class BayPropping(Propping):
    """Of a bay that shares its sheet with others. `alike` is a bay with the same unshored spans."""

    def __init__(self, formwork: Formwork, alike: Propping | None) -> None:
        super().__init__(formwork)
        self._alike = alike

    @cached_property
    def unshored(self) -> Unshored:
        return self._alike.unshored if self._alike else self.search_unshored()


class UnderOneSheet:
    """The bays under one sheet. Props go in one line at a time, where it fails, until it holds."""

    def __init__(self) -> None:
        self.bays: list[SheetPropping] = []

    @cached_property
    def _sheet(self) -> Sheet:
        has_patch = any(np.any(bay.formwork.working_area > 0) for bay in self.bays)
        return Sheet([plain(bay.length) for bay in self.bays], en1991_1_6.WORKING_AREA * has_patch)

    def formworks(self, props: Sequence[Array]) -> list[Formwork]:
        """Of each bay, with so many lines of props in each."""
        props, first = [np.maximum(count, 0) for count in props], self.bays[0].formwork
        over_beams = plain(first.redistribution)
        share = np.minimum(over_beams, plain(first.prop_redistribution))
        if np.any(share != over_beams):
            share = np.where(sum(props) > 0, share, over_beams)
        found = []
        for bay, layouts in zip(self.bays, self._sheet.on(props, share), strict=True):
            form = copy(bay.formwork)
            form.layouts, form.span_allowance = layouts, 0.0  # type: ignore[assignment]
            found.append(form)
        return found

    def arrangement(self, props: Sequence[Array], bay: int) -> Array:
        """A bay with props has both props and beams as inner supports."""
        spaces = sum(np.maximum(count, 0).astype(int) + 1 for count in props)
        return np.where(props[bay] > 0, beams.MANY_PROPS, layout(spaces, 0))

    @cached_property
    def props(self) -> list[Array]:
        usual = [bay.props_among_equals().astype(int) for bay in self.bays]
        props = [np.where(count > _FEW_PROPS, count - 2, np.minimum(count, 0)) for count in usual]
        while True:
            failing = []
            for at, (bay, form) in enumerate(zip(self.bays, self.formworks(props), strict=True)):
                space = plain(bay.length) / (np.maximum(props[at], 0) + 1)
                fails = worst(form.checks(space, self.arrangement(props, at))) > FULL
                failing.append(np.where(fails & (props[at] >= 0), space, 0.0))
            if not any(np.any(spaces) for spaces in failing):
                return [count.astype(np.int8) for count in props]
            # Both bays fail at the support that they share. The one with the longer spaces is propped first.
            for at, own in enumerate(failing):
                longest = reduce(np.maximum, failing[max(at - 1, 0) : at + 2])
                more = props[at] + ((own > 0) & (own > longest - 1e-6))
                props[at] = np.where(more > MOST_PROPS, NONE_SUFFICE, more)

    @cached_property
    def as_propped(self) -> list[Formwork]:
        return self.formworks(self.props)


class SheetPropping(BayPropping):
    def __init__(self, formwork: Formwork, alike: Propping | None, sheet: UnderOneSheet) -> None:
        super().__init__(formwork, alike)
        self.sheet, self.index = sheet, len(sheet.bays)
        sheet.bays.append(self)

    @cached_property
    def length(self) -> Array:
        return self.formwork.length(self.spans.first, beams.SINGLE)

    @cached_property
    def props(self) -> Array:
        return self.sheet.props[self.index]

    def _all(self, props: Array) -> list[Array]:
        """Where this bay is denied the props that it needs, the others are denied theirs."""
        denied = (props == 0) & (self.props != 0)
        return [
            props if at == self.index else np.where(denied, 0, its) for at, its in enumerate(self.sheet.props)
        ]

    def supports(self, props: Array) -> tuple[Array, Array]:
        length = named(self.length / (np.maximum(props, 0) + 1.0), "L_c", "mm")
        return length, self.sheet.arrangement(self._all(props), self.index)

    def form_on(self, props: Array, *, for_props: bool = False) -> Formwork:
        is_usual = np.all(props == self.props)
        form = (self.sheet.as_propped if is_usual else self.sheet.formworks(self._all(props)))[self.index]
        if for_props:
            form = copy(form)
            form.layouts = replace(form.layouts, at_props=True)  # type: ignore[call-arg]
        return form


def lay_end_to_end(
    slabs: Sequence[Slab],
    *,
    loads: Sequence[Array],
    continuous: bool,
    sheets: Sequence[range],
    shared_loads: int,
    own_inputs: Sequence[Collection[str]],
    overhang_first: bool,
    same_sections: bool,
) -> None:
    """Tell new slabs of their neighbours. `sheets` has the bays under each sheet, where that is known."""
    slabs[0].overhangs_first = overhang_first
    shared = {bay: sheet for cut in sheets if len(cut) > 1 for sheet in [UnderOneSheet()] for bay in cut}
    for index, slab in enumerate(slabs):
        if continuous:
            slab.row = Row(slabs, index, loads, shared_loads, own_inputs)
        alike = slabs[0].propping if index and same_sections else None
        with np.errstate(all="ignore"):
            form = slab.formwork
        slab.propping = (
            SheetPropping(form, alike, shared[index]) if index in shared else BayPropping(form, alike)
        )
