"""The inputs that replace a deck's own values, or resize it."""

from spantables.inputs.declaration import DECK, FACTOR, Input, choice, only_for, under
from spantables.inputs.kinds import Switch
from spantables.inputs.needs import Needs, Setup, of_rule, one_of
from spantables.products import ranges
from spantables.products.deck_section import ZINC
from spantables.products.values.bond import ROOT_FACTOR, SLOPE_WITHOUT_AREA
from spantables.values.quantities import Quantity

_REPLACES = "Replaces the sheet's value"
_MK, _SLENDERNESS = one_of("method", "m-k"), one_of("method", "slenderness")


def _some_sheet_lacks(setup: Setup, *keys: str) -> bool:
    """Whether a sheet of the study has none of these values, which hold only at its listed size."""
    sheets = {sheet["thickness_mm"]: sheet for sheet in setup.product["sheet"]}
    resized = "pitch_mm" in setup.grid or "deck_height_mm" in setup.grid
    lacking = (not sheets.get(t, {}).keys() & set(keys) for t in setup.values("thickness_mm"))
    return not setup.grid.keys() & set(keys) and (resized or any(lacking))


def _undeclared(key: str) -> Needs:
    return Needs(lambda setup: _some_sheet_lacks(setup, key), f"no {key}")


def _computes(support: str) -> Needs:
    def holds(setup: Setup) -> bool:
        has_bends = bool({"bend_radius_mm", "profile_mm"} & setup.product.keys())
        has_bearing = f"bearing_{support}_mm" in {*setup.product, *setup.grid}
        keys = f"{support}_reaction_kn_m", f"{support}_reactions"
        return has_bends and has_bearing and _some_sheet_lacks(setup, *keys)

    return Needs(holds, f"bend_radius_mm and bearing_{support}_mm and no {support}_reaction_kn_m")


def _reaction_follows_bearing(support: str) -> Needs:
    def holds(setup: Setup) -> bool:
        tabulated = any(f"{support}_reactions" in sheet for sheet in setup.product["sheet"])
        key = f"bearing_{support}_mm"
        return tabulated or any(value < setup.product.get(key, 0) for value in setup.values(key))

    return Needs(
        holds, f"{support}_reactions or bearing_{support}_mm < deck.bearing_{support}_mm"
    ) | _computes(support)


_NO_CORE = _undeclared("core_thickness_mm")
_FASTENING_COUNTS = of_rule("fastened_end")

INPUTS = only_for(
    DECK,
    under(
        "sheet",
        Input("m_mpa", ranges.SLOPE_M, _REPLACES, needs=_MK),
        Input("k_mpa", ranges.INTERCEPT_K, _REPLACES, needs=_MK),
        Input("m_kn_m", SLOPE_WITHOUT_AREA, "In place of `m_mpa`, for the form m / Ls", needs=_MK),
        Input("k_root_fcu", ROOT_FACTOR, "In place of `k_mpa`, for the form k √fcu", needs=_MK),
        Input("k_root_fck", ROOT_FACTOR, "In place of `k_mpa`, for the form k √fck", needs=_MK),
        Input("mk_gamma_sl", FACTOR, _REPLACES, needs=_MK),
        Input("tau_mpa", ranges.BOND_STRESS, _REPLACES, needs=one_of("method", "psc")),
        Input("tau_friction_mpa", ranges.BOND_STRESS, _REPLACES, needs=one_of("method", "psc-friction")),
        Input("slenderness_slope_mpa", ranges.BOND_LINE, _REPLACES, needs=_SLENDERNESS),
        Input("slenderness_intercept_mpa", ranges.BOND_LINE, _REPLACES, needs=_SLENDERNESS),
        Input("area_mm2_m", ranges.STRIP_AREA, _REPLACES),
        Input("effective_area_mm2_m", ranges.STRIP_AREA, _REPLACES),
        Input("centroid_mm", ranges.LEVEL, _REPLACES),
        Input("plastic_axis_mm", ranges.PLASTIC_AXIS, _REPLACES),
        Input("plastic_modulus_mm3_m", ranges.STRIP_MODULUS, _REPLACES),
    ),
    under(
        "sheet",
        Input("mass_kg_m2", ranges.MASS, _REPLACES),
        Input("inertia_mm4_m", ranges.STRIP_INERTIA, _REPLACES),
        Input("modulus_mm3_m", ranges.STRIP_MODULUS, _REPLACES),
        Input("hogging_modulus_mm3_m", ranges.STRIP_MODULUS, _REPLACES),
        Input("shear_kn_m", ranges.REACTION, _REPLACES),
        Input("end_reaction_kn_m", ranges.REACTION, _REPLACES),
        Input("inner_reaction_kn_m", ranges.REACTION, _REPLACES),
        choice("deck_height_mm", ranges.HEIGHT, "Stretches a drawn deck to this height"),
        choice("pitch_mm", ranges.PITCH, "Stretches a drawn deck to this pitch"),
        Input("hogging_inertia_mm4_m", ranges.STRIP_INERTIA, _REPLACES),
        Input("sagging_knm_m", ranges.STRIP_MOMENT, _REPLACES),
        Input("hogging_knm_m", ranges.STRIP_MOMENT, _REPLACES),
        Input(
            "coating_mm",
            Quantity("mm", 0, 0.15, (("µm", 0.001),)),
            "Taken off the thickness of a sheet that declares no core",
            ZINC,
            needs=_NO_CORE,
            safer="higher",
        ),
        before_curing=True,
    ),
    under(
        "casting",
        Input(
            "bearing_end_mm",
            ranges.BEARING,
            "Length of the sheet on an end support. Default: the deck's",
            safer="lower",
        ),
        Input(
            "bearing_inner_mm",
            ranges.BEARING,
            "Length of the sheet on an inner support. Default: the deck's",
            needs=_reaction_follows_bearing("inner"),
            safer="lower",
        ),
        Input(
            "end_fastened",
            Switch(),
            "The sheet is fastened to its end supports, at 450 mm or less. EN 1993-1-3 gives nothing for it",
            "no",
            needs=_computes("end") & _FASTENING_COUNTS,
            safer="no",
        ),
        Input(
            "computed_crippling",
            Switch(),
            "`no` leaves web crippling unchecked unless it is declared. It is always computed at a prop",
            "yes",
            needs=_computes("end") | _computes("inner"),
            safer="yes",
            back_fit=True,
        ),
        Input(
            "computed_web_shear",
            Switch(),
            "`no` leaves the webs' shear in casting unchecked unless it is declared",
            "yes",
            needs=_undeclared("shear_kn_m"),
            safer="yes",
            back_fit=True,
        ),
        before_curing=True,
    ),
    under(
        "concrete",
        choice(
            "concrete_density_kg_m3",
            ranges.DENSITY,
            "Oven-dry density. It sets `concrete_kn_m3` unless that is given",
            ranges.USUAL_DENSITY,
            before_curing=True,
        ),
    ),
)
