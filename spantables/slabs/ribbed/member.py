"""A rib as a beam: the floor that it carries, and its effective spans."""

from dataclasses import dataclass

import numpy as np

from spantables.codes import nbr6118
from spantables.mechanics.arrays import Array
from spantables.mechanics.trace import named, plain
from spantables.slabs.effects import Member, NoRuleError, Standing
from spantables.slabs.loads import Load, Shape
from spantables.slabs.spans import Spans

MOST_JOISTS = 3  # side by side under a wall


@dataclass
class Tributary(Member):
    """Each rib carries its own strip of floor, `spacing` mm wide. Joists side by side share their loads."""

    spacing: Array
    joist_width: Array
    joists: int = 1

    def of_area(self, load: Array) -> Array:
        return load * self.spacing

    def share(self, load: Load, standing: Standing, at: Array = None) -> Array:
        """Nothing spreads: a load no wider than the rib's strip is all on it."""
        if load.crosses_all:
            return named(load.size * self.spacing, "P_wall", "N")
        if not load.spreads:
            raise NoRuleError(standing.name, load.shape.value)
        part = np.minimum(1 / named(float(self.joists), "n_j"), self.spacing / load.width)
        if load.runs_all_along:
            return named(load.size * part, "g_wall", "N/mm")
        return named(load.force * part, "Q_rib", "N")

    def reach(self, load: Load, *, shear: bool = False) -> Array:
        """The joists may lie anywhere, so loads less than a spacing apart may share one."""
        added = (MOST_JOISTS - 1) * self.joist_width * (load.shape is Shape.LINE_ALONG)
        return plain(np.maximum(load.width, self.spacing) + added)


def effective_spans(measured: Spans, h: Array) -> Spans:
    """Of a slab h mm deep (NBR 6118, 14.6.2.4)."""
    if not np.any(measured.support_width):
        return measured.between_centres()
    clear, support = measured.between_faces(), named(measured.support_width, "b_sup", "mm")
    first = named(nbr6118.effective_span(clear=clear.first, support=support, h=h, ends=2), "L_ef", "mm")
    if not np.any(measured.overhangs):
        return clear.measured_as(first, 0.0)
    overhang = named(
        nbr6118.effective_span(clear=clear.overhang, support=support, h=h, ends=1), "L_ef,k", "mm"
    )
    return clear.measured_as(first, np.where(measured.overhangs, np.where(overhang < 1, 1.0, overhang), 0.0))


def between_zero_moments(spans: Spans) -> Array:
    """The least such length in any span (14.6.2.2)."""
    if not np.any(spans.hogs):
        return spans.first
    ends = np.minimum(spans.count - 1 + spans.overhangs, 2).astype(int)
    return named(np.array([1.0, 0.75, 0.6])[ends] * spans.shortest, "L_m", "mm")
