"""Sagging, vertical shear and punching of the cured slab."""

from collections.abc import Callable, Iterator

import numpy as np

from spantables.codes import en1994_1_1
from spantables.codes.clause import Clause
from spantables.mechanics.arrays import STRIP, Array
from spantables.mechanics.trace import named
from spantables.slabs.checks import Check, Criterion, linear, regardless_of_load, with_demand_up_to
from spantables.slabs.deck.slab import DeckSlab
from spantables.slabs.deck.standard import Tension, Webs
from spantables.slabs.deck.strip import either
from spantables.slabs.loads import Shape
from spantables.values.base_units import from_base, to_base


def _clause(slab: DeckSlab, label: str, *others: str) -> Clause:
    return slab.clause(f"reinforced_{label}" if np.all(slab.formwork_only) else label, *others)


def bending(slab: DeckSlab) -> Iterator[Criterion]:
    def check(q: Array) -> Check:
        M_Sd = named(slab.effects.of("sagging", slab.factored(q)), "M_Sd", "Nmm")
        return Check("bending", "bending", M_Sd, slab.M_Rd, "Nmm", _clause(slab, "bending"))

    yield linear(check)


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


def _shear_in_hogging(slab: DeckSlab) -> Array:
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

        return linear(check, active)

    at_end = shear_in_sagging(slab)
    if not np.any(spans.hogs):
        yield at("vertical_shear", "shear", at_end)
        return
    over_support = _shear_in_hogging(slab)
    beside_support = at("vertical_shear", "shear", np.where(spans.hogs, over_support, at_end))
    if np.any(single := spans.overhangs & ~spans.continuous):

        def in_hogging(q: Array) -> Array:
            """No larger shear leaves the top in tension one effective depth from the overhang's support."""
            return named(slab.effects.of("root_hogging", slab.factored(q)) / slab.d_top, "V_hog", "N")

        beside_support = with_demand_up_to(beside_support, in_hogging, single)
    yield beside_support
    # Where the bottom is in tension the shear is no higher, so it needs a check only where that is weaker.
    if np.any(weaker := single | (spans.hogs & (at_end < over_support))):
        yield at("vertical_shear_end", "end_reaction", at_end, weaker)
    if np.any(spans.overhangs):
        yield at("vertical_shear_cantilever", "root_shear", over_support, spans.overhangs)


def punching(slab: DeckSlab) -> Iterator[Criterion]:
    """On the topping's depth alone, which is safe."""
    given = slab.given
    d = either(slab.formwork_only, lambda: np.minimum(slab.d_s, slab.d_p), lambda: slab.d_p)
    along = either(slab.formwork_only, lambda: slab.bar_area * slab.rib_count, lambda: slab.A_pe)
    rho = named(np.sqrt(along / (STRIP * slab.d_p) * slab.mesh / (STRIP * slab.h_c)), "ρ")
    stress = named(slab.standard.spreading.punching_stress(given, d=slab.h_c, rho=rho), "v_Rd", "MPa")
    for load in slab.loads.of_shape(Shape.POINT):
        perimeter = en1994_1_1.punching_perimeter(b_p=load.width, h_c=slab.h_c, h_f=given["screed_mm"], d_p=d)
        V_Rd = named(stress * named(perimeter, "u_cr", "mm") * slab.h_c, "V_p,Rd", "N")
        F_d = named(slab.ultimate.factor(load) * load.size, "F_d", "N")
        check = Check("punching", "punching", F_d, V_Rd, "N each", slab.standard.clauses["punching"])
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
