"""Hogging and its cracks, over the inner supports of a continuous slab and at the root of a cantilever."""

from collections.abc import Iterator

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.roots import find_root
from spantables.mechanics.trace import named
from spantables.slabs.checks import Check, Criterion
from spantables.slabs.deck.slab import DeckSlab
from spantables.slabs.deck.standard import CrackedTop

_MODULAR_RATIO = 15.0  # for the stress at a crack under lasting load (NBR 6118, 17.3.3.2)
_HIGHEST_STRESS = 1e4  # MPa; it only closes the bracket


def supports(slab: DeckSlab) -> Iterator[tuple[str, str, Array]]:
    """What ends each kind of support's labels, its moment, and where the slab has it."""
    if np.any(slab.spans.continuous):
        yield "", "hogging", slab.spans.continuous
    if np.any(slab.spans.overhangs):
        yield "_cantilever", "root_hogging", slab.spans.overhangs


def hogging(slab: DeckSlab) -> Iterator[Criterion]:
    def at(place: str, moment: str, active: Array) -> Criterion:
        factor = slab.cantilever_factor if place else 1.0
        clause = slab.clause("hogging", "cantilever") if place else slab.clause("hogging")

        def check(q: Array) -> Check:
            M_Sd = named(factor * slab.effects.of(moment, slab.factored(q)), "M_Sd,hog", "Nmm")
            return Check("hogging", f"hogging{place}", M_Sd, slab.support.M_Rd, "Nmm", clause)

        return slab.criterion(check, active)

    yield from (at(*support) for support in supports(slab))


def crack_width(slab: DeckSlab) -> Iterator[Criterion]:
    given, standard = slab.given, slab.standard
    x, inertia = slab.support.cracked(_MODULAR_RATIO)
    top = CrackedTop(slab.support.A_s, given["top_diameter_mm"], given["top_cover_mm"], slab.h, x, slab.E_c)
    share, limit = given[standard.reinforced.crack_combination], named(given["crack_limit_mm"], "w_lim", "mm")
    allowed = find_root(
        lambda sigma: standard.reinforced.crack_width(given, top, sigma) / limit - 1, 0.0, _HIGHEST_STRESS
    )

    def at(place: str, moment: str, active: Array) -> Criterion:
        def stress(q: Array) -> Array:
            M_ser = named(slab.effects.of(moment, slab.in_service(q, share)), "M_ser", "Nmm")
            return named(_MODULAR_RATIO * M_ser * (slab.d_top - x) / inertia, "σ_s", "MPa")

        def check(q: Array) -> Check:
            w_k = named(standard.reinforced.crack_width(given, top, stress(q)), "w_k", "mm")
            return Check("crack_width", f"crack_width{place}", w_k, limit, "mm", slab.clause("crack_width"))

        return Criterion(check, slab.load_at(stress, allowed), active)

    yield from (at(*support) for support in supports(slab))


def notes(slab: DeckSlab) -> dict[str, Array]:
    if not np.any(slab.spans.hogs):
        return {}
    given = slab.given
    # Less than the crack mesh of simple spans is too little.
    scant = given["top_steel_mm2_m"] < slab.standard.reinforced.crack_mesh(slab.h_c, propped=False)
    return {
        "too_little_steel": slab.spans.hogs & scant,
        "top_bars_too_far_apart": slab.spans.hogs
        & ~scant
        & (slab.top_spacing > slab.standard.reinforced.widest_bar_spacing(slab.h)),
        "redistribution_limited": slab.spans.continuous
        & (slab.effects.redistribution < given["slab_redistribution"]),
    }
