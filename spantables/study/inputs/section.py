"""The inputs that replace a deck's own values, or resize it."""

from spantables.products import ranges
from spantables.study.inputs.declaration import DECK, FACTOR, Input, choice, only_for, under
from spantables.study.inputs.needs import one_of

_REPLACES = "Replaces the sheet's value"
_MK, _SLENDERNESS = one_of("method", "m-k"), one_of("method", "slenderness")

INPUTS = only_for(
    DECK,
    under(
        "sheet",
        Input("m_mpa", ranges.SLOPE_M, _REPLACES, needs=_MK),
        Input("k_mpa", ranges.INTERCEPT_K, _REPLACES, needs=_MK),
        Input("mk_gamma_sl", FACTOR, _REPLACES, needs=_MK),
        Input("tau_mpa", ranges.BOND_STRESS, _REPLACES, needs=one_of("method", "psc")),
        Input("tau_friction_mpa", ranges.BOND_STRESS, _REPLACES, needs=one_of("method", "psc-friction")),
        Input("slenderness_slope_mpa", ranges.BOND_LINE, _REPLACES, needs=_SLENDERNESS),
        Input("slenderness_intercept_mpa", ranges.BOND_LINE, _REPLACES, needs=_SLENDERNESS),
        Input("area_mm2_m", ranges.STRIP_AREA, _REPLACES),
        Input("centroid_mm", ranges.LEVEL, _REPLACES),
        Input("plastic_axis_mm", ranges.LEVEL, _REPLACES),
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
