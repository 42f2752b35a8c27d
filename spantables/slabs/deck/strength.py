"""Sagging, vertical shear and punching of the cured slab."""

from collections.abc import Callable, Iterator

import numpy as np

from spantables.codes.clause import PROPOSAL, Clause
from spantables.mechanics.arrays import STRIP, Array
from spantables.mechanics.trace import named, plain
from spantables.slabs.checks import Check, Criterion, regardless_of_load, with_demand_up_to
from spantables.slabs.deck.slab import DeckSlab
from spantables.slabs.deck.standard import Tension, Webs
from spantables.slabs.deck.strip import either
from spantables.slabs.footprints import footprints
from spantables.values.base_units import from_base, to_base


def _clause(slab: DeckSlab, label: str, *others: str) -> Clause:
    return slab.clause(f"reinforced_{label}" if np.all(slab.formwork_only) else label, *others)


def bending(slab: DeckSlab) -> Iterator[Criterion]:
    def check(q: Array) -> Check:
        M_Sd = named(slab.effects.of("sagging", slab.factored(q)), "M_Sd", "Nmm")
        return Check("bending", "bending", M_Sd, slab.M_Rd, "Nmm", _clause(slab, "bending"))

    yield slab.criterion(check)
    yield from across_the_ribs(slab)


def _shear(slab: DeckSlab, steel: Tension, reinforced: Callable[[], Array]) -> Array:
    webs = Webs(lambda: slab.sheet.shear, lambda: slab.sheet.nominal_shear)
    return either(slab.formwork_only, reinforced, lambda: slab.standard.vertical_shear(slab, steel, webs))


def shear_in_sagging(slab: DeckSlab) -> Array:
    """The resistance at a support where the slab ends, N. A declared one wins."""

    def computed() -> Array:
        bars, d_s = np.float64(0), slab.d_p
        if slab.given.any("bar_count"):  # those above the ribs are not tension steel
            bars, d_s = (slab.given["bar_height_mm"] <= slab.rib_height) * slab.bar_area, slab.d_s
        steel = Tension(slab.d_p, bars, d_s, slab.A_pe / slab.rib_count, slab.h - slab.e_pe)
        return _shear(
            slab, steel, lambda: slab.standard.reinforced.reinforced_shear(slab, A_s=bars, d=slab.d_s)
        )

    tested = to_base(slab.declared_shear.value, "kN")
    return either(np.isnan(tested), computed, lambda: named(tested, "V_decl", "N"))


def shear_in_hogging(slab: DeckSlab) -> Array:
    """The top steel runs over the support, so it is anchored. No test of a simple span holds there."""
    top, d = named(slab.given["top_steel_mm2_m"] / slab.rib_count, "A_top,rib", "mm²"), slab.d_top
    steel = Tension(np.minimum(slab.d_p, d), top, d, 0.0, d)
    return _shear(slab, steel, lambda: slab.standard.reinforced.reinforced_shear(slab, A_s=top, d=d))


def vertical_shear(slab: DeckSlab) -> Iterator[Criterion]:
    spans = slab.spans

    def at(label: str, effect: str, resistance: Array, active: Array = True) -> Criterion:
        at_root = ("cantilever",) if effect == "root_shear" else ()
        factor, clause = slab.cantilever_factor if at_root else 1.0, _clause(slab, "vertical_shear", *at_root)

        def check(q: Array) -> Check:
            V_Sd = named(factor * slab.effects.of(effect, slab.factored(q)), "V_Sd", "N")
            return Check("vertical_shear", label, V_Sd, named(resistance, "V_Rd", "N"), "N", clause)

        return slab.criterion(check, active)

    at_end = shear_in_sagging(slab)
    if not np.any(spans.hogs):
        yield at("vertical_shear", "shear", at_end)
        return
    over_support = shear_in_hogging(slab)
    beside_support = at("vertical_shear", "shear", np.where(spans.hogs, over_support, at_end))
    if np.any(single := spans.overhangs & ~spans.continuous):

        def in_hogging(q: Array) -> Array:
            """No larger shear leaves the top in tension one effective depth from the overhang's support."""
            return named(slab.effects.of("root_hogging", slab.factored(q)) / slab.d_top, "V_hog", "N")

        beside_support = with_demand_up_to(beside_support, in_hogging, single)
    yield beside_support
    # Where the bottom is in tension the shear is no higher, so it needs a check only where that is weaker.
    if np.any(weaker := single | (spans.hogs & (at_end < over_support))):
        yield at("vertical_shear_end", "sagging_shear", at_end, weaker)
    if np.any(spans.overhangs):
        yield at("vertical_shear_cantilever", "root_shear", over_support, spans.overhangs)


def across_the_ribs(slab: DeckSlab) -> Iterator[Criterion]:
    """The mesh under placed loads. Where it is too weak, they spread less instead, and a note says so."""
    for load in (load for load in slab.loads.items if load.spreads) if slab.band else ():
        m_Sd, m_Rd, spreads_fully = slab.spreading.on_the_mesh(load)
        m_Sd, m_Rd = named(STRIP * m_Sd, "M_Sd,across", "Nmm"), named(STRIP * m_Rd, "M_Rd,across", "Nmm")
        check = Check("bending", "bending_across", m_Sd, m_Rd, "Nmm", slab.clause("spreading"))
        yield regardless_of_load(check, spreads_fully)


def punching(slab: DeckSlab) -> Iterator[Criterion]:
    """Of each load, and of those whose perimeters may overlap. An edge or an opening cuts a perimeter."""
    margin, spans = plain(slab.d_p + slab.given["screed_mm"]), slab.spans
    tip = np.where(spans.overhangs, plain(spans.first) + plain(spans.overhang), np.inf)
    for load in footprints(slab.loads, slab.ultimate, margin=margin):
        V_Rd = slab.standard.spreading.punching(slab, mesh=slab.mesh, a_p=load.length, b_p=load.width)
        clause = slab.standard.clauses["punching"]
        if load.across is None and slab.band:
            load = load._replace(across=slab.band.across)
        kept = load.share_kept(margin=margin, slab_width=slab.given.items.width, tip=tip, gaps=slab.gaps)
        if np.any(kept < 1):
            V_Rd, clause = (
                named(kept, "k_u") * V_Rd,
                Clause(f"{clause.reference}; {PROPOSAL.reference}", False),
            )
        check = Check("punching", "punching", load.F_d, named(V_Rd, "V_p,Rd", "N"), "N each", clause)
        yield regardless_of_load(check, load.is_there)


def notes(slab: DeckSlab) -> dict[str, Array]:
    if not np.any(slab.formwork_only):
        return {}
    return {
        "too_little_steel": slab.formwork_only & (slab.bar_area < slab.standard.reinforced.least_bars(slab))
    }


def details(slab: DeckSlab) -> dict[str, Array]:
    """The moment is the pre-qualified one where the sheet has it, and else that with a check of bond."""
    moment = slab.sagging_resistance(prequalified=True)
    if np.any(lacking := np.isnan(moment)) and not np.all(slab.given["method"] == "prequalified"):
        moment = np.where(lacking, slab.sagging_resistance(prequalified=False), moment)
    return {
        "moment_resistance_knm_m": from_base(moment, "kN·m"),
        "composite_inertia_mm4_m": slab.stiffness() / slab.standard.E,
        "shear_resistance_kn_m": from_base(shear_in_sagging(slab), "kN"),
    }
