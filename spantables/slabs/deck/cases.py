"""The same slab under other load cases, and on other supports."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.trace import named, plain
from spantables.slabs.checks import Check, Criterion
from spantables.slabs.deck.slab import DeckSlab
from spantables.slabs.outcome import Outcome
from spantables.slabs.slab import Rule

_MORE = 0.01  # kN/m²: a smaller gain is not worth a mark


def _without_uniform_load(
    slab: DeckSlab, rules: Sequence[Rule], case: str, active: Array
) -> Iterator[Criterion]:
    """The rules' checks with no superimposed load, as the limit state `case`."""

    def unloaded(criterion: Criterion) -> Criterion:
        def check(_: Array) -> Check:
            found = criterion.check(np.float64(0))
            return replace(found, limit_state=case, label=f"{found.label}_{case}")

        return Criterion(
            check, np.where(plain(criterion.largest_load) < 0, -np.inf, np.inf), active & criterion.active
        )

    for rule in (rule for rule in rules if np.any(rule.applies(slab))):
        # One that no load can fail is there for information, which the main case gives.
        found = (
            criterion for criterion in rule.criteria(slab) if not np.all(criterion.largest_load == np.inf)
        )
        yield from map(unloaded, found)


def point_load_alone(rules: Sequence[Rule], slab: DeckSlab) -> Iterator[Criterion]:
    """The point load with the permanent loads (EN 1991-1-1, 6.3.1.2)."""
    twin = slab.variant(loads=slab.loads.all_together().without_superimposed())
    return _without_uniform_load(twin, rules, "point_load", slab.loads.some_act_alone)


def permanent_alone(rules: Sequence[Rule], slab: DeckSlab) -> Iterator[Criterion]:
    """Permanent loads with a higher factor, where the standard has such a combination."""
    factor = slab.standard.permanent_alone(slab.given)
    if np.any(factor > 0):
        higher = named(np.maximum(factor, plain(slab.ultimate.permanent)), "γ_g")
        twin = slab.variant(
            ultimate=slab.ultimate._replace(permanent=higher), loads=slab.loads.without_superimposed()
        )
        yield from _without_uniform_load(twin, rules, "permanent_load", factor > 0)


def simple_span_load(outcome: Outcome) -> dict[str, Array]:
    """What a continuous slab carries if it is designed as simple spans (EN 1994-1-1, 9.4.2), where more."""
    slab: Any = outcome.slab
    if not np.any(slab.spans.continuous) or slab.row:
        return {}
    twin = slab.variant(measured=slab.measured.as_simple_spans())
    load = Outcome(twin, outcome.rules).least_load
    # Its top steel is then the crack mesh, of which a propped slab needs twice as much.
    mesh = slab.standard.reinforced.crack_mesh(slab.h_c, propped=slab.props > 0)
    allowed = slab.spans.continuous & outcome.buildable & (slab.given["top_steel_mm2_m"] >= mesh - 1e-6)
    more = allowed & (load > np.maximum(outcome.least_load, 0) + _MORE)
    return {"simple_span_load_kn_m2": np.where(more, load, np.nan)}


def notes(outcome: Outcome) -> dict[str, Array]:
    slab: Any = outcome.slab
    if not np.any(slab.spans.continuous) or slab.row:
        return {}
    return {"simple_spans_carry_more": ~np.isnan(outcome.cell_details["simple_span_load_kn_m2"])}
