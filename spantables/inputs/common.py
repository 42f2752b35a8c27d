"""The inputs that every slab system has."""

from spantables.codes.occupancy import OCCUPANCIES, Shares
from spantables.inputs.declaration import (
    BAR,
    FACTOR,
    LOAD_FACTOR,
    RATIO,
    RIBBED,
    SHARE,
    SPAN,
    SURFACE_LOAD,
    Input,
    choice,
    mm,
    under,
)
from spantables.inputs.kinds import Names
from spantables.inputs.needs import HOGGING, SPREADING, above, listed, of_rule, of_system, one_of
from spantables.products import ranges
from spantables.values.quantities import STRESS, Quantity

_RIBBED = of_system(*RIBBED)
_FREQUENT = _RIBBED | (HOGGING & of_rule("cracks_under_frequent_load"))
_REINFORCED = _RIBBED | one_of("formwork_only", "yes")
_LASTING = _REINFORCED | above("min_frequency_hz") | (HOGGING & of_rule("cracks_under_lasting_load"))
# Where the use of the floor moves a number. It is named on the tables in any case.
_ANY_SHARE = _REINFORCED | above("min_frequency_hz", "fire_minutes") | HOGGING

INPUTS = (
    *under(
        "slab",
        choice(
            "thickness_mm",
            ranges.THICKNESS,
            "slab",
            systems=("deck", "trussed"),
            names_the_slab=True,
            title_place=4,
            axis_place=1,
        ),
        choice("depth_mm", mm(60, 600), "slab", axis_place=2),
        choice("topping_mm", mm(20, 400), "slab", symbol="t_c", names_the_slab=True, axis_place=3),
        before_curing=True,
        everyday=True,
    ),
    *under("slab", Input("span_m", SPAN, "slab", everyday=True, axis_place=4, sensitivity_place=1)),
    *under(
        "concrete",
        choice(
            "fck_mpa",
            Quantity("MPa", 15, 90, STRESS),
            "slab",
            20.0,
            everyday=True,
            symbol="f_ck",
            stated=True,
            sensitivity_place=2,
        ),
        Input("aggregate_factor", Quantity("", 0.7, 1.2), "concrete_mix", 1.0, safer="lower", symbol="α_E"),
    ),
    *under(
        "loads",
        Input(
            "finishes_kn_m2",
            SURFACE_LOAD,
            "slab",
            0.0,
            everyday=True,
            symbol="g_fin",
            off=0.0,
            always_in_basis=True,
            sensitivity_place=5,
        ),
        Input(
            "occupancy",
            Names(OCCUPANCIES),
            "occupancy",
            "residential",
            everyday=True,
            needs=_ANY_SHARE,
            always_in_basis=True,
            sets=Shares._fields,
        ),
    ),
    *under(
        "reinforcement",
        choice("bar_count", Quantity("", 0, 8, whole=True), "bars", 0, symbol="n_s", off=0, stated=True),
        choice(
            "bar_diameter_mm",
            BAR,
            "bars",
            10.0,
            needs=above("bar_count"),
            symbol="φ_s",
            stated_with="bar_count",
            unused_without=("bar_count",),
        ),
        Input(
            "top_cover_mm",
            mm(10, 80),
            "continuity",
            20.0,
            needs=_RIBBED | HOGGING | SPREADING,
            symbol="c_top",
        ),
    ),
    *under(
        "factors",
        Input("gamma_g", LOAD_FACTOR, "partial_factors", symbol="γ_g"),
        Input("gamma_q", LOAD_FACTOR, "partial_factors", symbol="γ_q"),
        Input("gamma_c", FACTOR, "partial_factors", symbol="γ_c", divides_strength=True),
        Input(
            "gamma_s",
            FACTOR,
            "partial_factors",
            1.15,
            needs=_RIBBED | above("bar_count") | HOGGING | SPREADING | listed("opening"),
            symbol="γ_s",
            divides_strength=True,
        ),
        Input("psi_1", SHARE, "occupancy", 0.4, needs=_FREQUENT, symbol="ψ_1"),
        Input("psi_2", SHARE, "occupancy", 0.3, needs=_LASTING, symbol="ψ_2"),
        safer="higher",
    ),
    *under(
        "deflection",
        Input("deflection_ratio", RATIO, "slab", 350.0, off=0.0, checks="imposed_deflection"),
        Input("total_deflection_ratio", RATIO, "slab", off=0.0, checks="total_deflection"),
        safer="higher",
    ),
)
