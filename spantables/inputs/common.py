"""The inputs that every slab system has."""

from spantables.codes.occupancy import OCCUPANCIES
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
from spantables.inputs.needs import above, of_rule, of_system, one_of
from spantables.products import ranges
from spantables.values.quantities import STRESS, Quantity

_RIBBED, _HOGGING = of_system(*RIBBED), above("slab_spans", least=1) | above("cantilever_m")
_FREQUENT = _RIBBED | (_HOGGING & of_rule("cracks_under_frequent_load"))
_REINFORCED = _RIBBED | one_of("formwork_only", "yes")
_LASTING = _REINFORCED | above("min_frequency_hz") | (_HOGGING & of_rule("cracks_under_lasting_load"))
# Where the use of the floor moves a number. It is named on the tables in any case.
_ANY_SHARE = _REINFORCED | above("min_frequency_hz", "fire_minutes") | _HOGGING
_ACROSS = above("point_load_kn", "wall_along_kn_m")  # the mesh then carries a moment across the ribs

INPUTS = (
    *under(
        "slab",
        choice(
            "thickness_mm",
            ranges.THICKNESS,
            "Nominal thickness of the sheet. Default: all listed",
            systems=("deck", "trussed"),
        ),
        choice("depth_mm", mm(60, 600), "Total depth of the slab. Give this or `topping_mm`"),
        choice("topping_mm", mm(20, 400), "Concrete above the deck or the blocks"),
        before_curing=True,
        everyday=True,
    ),
    *under("slab", Input("span_m", SPAN, "Span. Default: 2 to 5 by 0.2", everyday=True)),
    *under(
        "concrete",
        choice(
            "fck_mpa",
            Quantity("MPa", 15, 90, STRESS),
            "Characteristic strength of the concrete",
            20.0,
            everyday=True,
        ),
        Input(
            "aggregate_factor",
            Quantity("", 0.7, 1.2),
            "α_E: 1.2 basalt, 1.0 granite, 0.9 limestone",
            1.0,
            safer="lower",
        ),
    ),
    *under(
        "loads",
        Input("finishes_kn_m2", SURFACE_LOAD, "Permanent load besides self-weight", 0.0, everyday=True),
        Input(
            "occupancy",
            Names(OCCUPANCIES),
            "The use of the floor. It sets the ψ factors, and is named on every table",
            "residential",
            everyday=True,
            needs=_ANY_SHARE,
        ),
    ),
    *under(
        "reinforcement",
        choice("bar_count", Quantity("", 0, 8, whole=True), "Added bars in each rib", 0),
        choice("bar_diameter_mm", BAR, "Diameter of the added bars", 10.0, needs=above("bar_count")),
        Input("top_cover_mm", mm(10, 80), "Cover of the top steel", 20.0, needs=_RIBBED | _HOGGING | _ACROSS),
    ),
    *under(
        "factors",
        Input("gamma_g", LOAD_FACTOR, "Factor on permanent loads"),
        Input("gamma_q", LOAD_FACTOR, "Factor on the superimposed load"),
        Input("gamma_c", FACTOR, "Factor on concrete"),
        Input(
            "gamma_s",
            FACTOR,
            "Factor on bars and wires",
            1.15,
            needs=_RIBBED | above("bar_count") | _HOGGING | _ACROSS,
        ),
        Input(
            "psi_1", SHARE, "Frequent share of the load, in place of the occupancy's", 0.4, needs=_FREQUENT
        ),
        Input("psi_2", SHARE, "Quasi-permanent share, in place of the occupancy's", 0.3, needs=_LASTING),
        safer="higher",
    ),
    *under(
        "deflection",
        Input("deflection_ratio", RATIO, "Span over the deflection allowed under superimposed load", 350.0),
        Input("total_deflection_ratio", RATIO, "Span over the total deflection allowed"),
        safer="higher",
    ),
)
