"""The inputs that replace a deck's own values, or resize it."""

from spantables.inputs.declaration import DECK, FACTOR, Input, choice, only_for, under
from spantables.inputs.kinds import Switch
from spantables.inputs.needs import Needs, Setup, joined, of_rule, without
from spantables.messages import Key, Message
from spantables.products import ranges
from spantables.products.deck_section import ZINC
from spantables.products.values.bond import ROOT_FACTOR, SLOPE_WITHOUT_AREA
from spantables.values.quantities import Quantity


def _some_sheet_lacks(setup: Setup, *keys: str) -> bool:
    """Whether a sheet of the study has none of these values, which hold only at its listed size."""
    sheets = {sheet["thickness_mm"]: sheet for sheet in setup.product["sheet"]}
    resized = "pitch_mm" in setup.grid or "deck_height_mm" in setup.grid
    lacking = (not sheets.get(t, {}).keys() & set(keys) for t in setup.values("thickness_mm"))
    return not setup.grid.keys() & set(keys) and (resized or any(lacking))


def _undeclared(key: str) -> Needs:
    return Needs(lambda setup: _some_sheet_lacks(setup, key), without(key))


def _computes(support: str) -> Needs:
    def holds(setup: Setup) -> bool:
        has_bends = bool({"bend_radius_mm", "profile_mm", "family"} & setup.product.keys())
        has_bearing = f"bearing_{support}_mm" in {*setup.product, *setup.grid}
        keys = f"{support}_reaction_kn_m", f"{support}_reactions"
        assumed = "design_method" in setup.grid  # the American rules take the longest bearing
        return (assumed or (has_bends and has_bearing)) and _some_sheet_lacks(setup, *keys)

    return Needs(
        holds,
        joined(
            [Key("bend_radius_mm"), Key(f"bearing_{support}_mm"), without(f"{support}_reaction_kn_m")], "and"
        ),
    )


def _reaction_follows_bearing(support: str) -> Needs:
    key = f"bearing_{support}_mm"

    def holds(setup: Setup) -> bool:
        tabulated = any(f"{support}_reactions" in sheet for sheet in setup.product["sheet"])
        return tabulated or any(value < setup.product.get(key, 0) for value in setup.values(key))

    shorter = Message("{own} < {declared}", "{own} < {declared}", own=Key(key), declared=Key(f"deck.{key}"))
    return Needs(holds, joined([Key(f"{support}_reactions"), shorter], "or")) | _computes(support)


_NO_CORE = _undeclared("core_thickness_mm")
_FASTENING_COUNTS = of_rule("fastened_end")

INPUTS = only_for(
    DECK,
    under(
        "sheet",
        Input("m_mpa", ranges.SLOPE_M, "deck", sensitivity_place=7, method="m-k"),
        Input("m_kn_m", SLOPE_WITHOUT_AREA, "deck", sensitivity_place=7, method="m-k"),
        Input("k_mpa", ranges.INTERCEPT_K, "deck", sensitivity_place=7, method="m-k"),
        Input("k_root_fcu", ROOT_FACTOR, "deck", sensitivity_place=7, method="m-k"),
        Input("k_root_fck", ROOT_FACTOR, "deck", sensitivity_place=7, method="m-k"),
        Input("mk_gamma_sl", FACTOR, "deck", method="m-k"),
        Input("tau_mpa", ranges.BOND_STRESS, "partial_connection", sensitivity_place=7, method="psc"),
        Input(
            "tau_friction_mpa",
            ranges.BOND_STRESS,
            "partial_connection",
            sensitivity_place=7,
            method="psc-friction",
        ),
        Input(
            "slenderness_slope_mpa",
            ranges.BOND_LINE,
            "partial_connection",
            sensitivity_place=7,
            method="slenderness",
        ),
        Input(
            "slenderness_intercept_mpa",
            ranges.BOND_LINE,
            "partial_connection",
            sensitivity_place=7,
            method="slenderness",
        ),
        Input("area_mm2_m", ranges.STRIP_AREA, "deck", sensitivity_place=9, drawn_as="area"),
        Input("effective_area_mm2_m", ranges.STRIP_AREA, "deck"),
        Input("centroid_mm", ranges.LEVEL, "deck", drawn_as="centroid"),
        Input("plastic_axis_mm", ranges.PLASTIC_AXIS, "partial_connection"),
        Input("plastic_modulus_mm3_m", ranges.STRIP_MODULUS, "partial_connection"),
    ),
    under(
        "sheet",
        Input("mass_kg_m2", ranges.MASS, "deck", drawn_as="mass"),
        Input("inertia_mm4_m", ranges.STRIP_INERTIA, "deck", sensitivity_place=9),
        Input("modulus_mm3_m", ranges.STRIP_MODULUS, "deck"),
        Input("hogging_modulus_mm3_m", ranges.STRIP_MODULUS, "deck"),
        Input("shear_kn_m", ranges.REACTION, "deck"),
        Input("end_reaction_kn_m", ranges.REACTION, "deck"),
        Input("inner_reaction_kn_m", ranges.REACTION, "deck"),
        choice(
            "deck_height_mm",
            ranges.HEIGHT,
            "deck",
            drawn_as="height",
            profile_place=1,
            multiples_tried=(1.25,),
        ),
        choice(
            "pitch_mm", ranges.PITCH, "deck", drawn_as="pitch", profile_place=2, multiples_tried=(0.8, 1.25)
        ),
        Input("hogging_inertia_mm4_m", ranges.STRIP_INERTIA, "deck"),
        Input("sagging_knm_m", ranges.STRIP_MOMENT, "deck"),
        Input("hogging_knm_m", ranges.STRIP_MOMENT, "deck"),
        Input(
            "coating_mm",
            Quantity("mm", 0, 0.15, (("µm", 0.001),)),
            "deck",
            ZINC,
            needs=_NO_CORE,
            safer="higher",
        ),
        before_curing=True,
    ),
    under(
        "casting",
        Input("bearing_end_mm", ranges.BEARING, "deck", safer="lower"),
        Input(
            "bearing_inner_mm",
            ranges.BEARING,
            "deck",
            needs=_reaction_follows_bearing("inner"),
            safer="lower",
        ),
        Input("end_fastened", Switch(), "deck", "no", needs=_computes("end") & _FASTENING_COUNTS, safer="no"),
        Input(
            "computed_crippling",
            Switch(),
            "deck",
            "yes",
            needs=_computes("end") | _computes("inner"),
            safer="yes",
            back_fit=True,
        ),
        Input(
            "computed_web_shear",
            Switch(),
            "deck",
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
            "deck",
            ranges.USUAL_DENSITY,
            before_curing=True,
            symbol="ρ_c",
            off=ranges.USUAL_DENSITY,
            stated=True,
            always_in_basis=True,
            sets=("concrete_kn_m3",),
        ),
    ),
)
