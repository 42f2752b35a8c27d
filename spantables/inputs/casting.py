"""The inputs of casting, and of how a slab lies on its supports."""

from dataclasses import replace
from math import inf

from spantables.inputs.declaration import (
    DECK,
    FACTOR,
    LOAD_FACTOR,
    RATIO,
    SURFACE_LOAD,
    UNIT_WEIGHT,
    WALL,
    Input,
    mm,
    under,
)
from spantables.inputs.kinds import Names, Switch
from spantables.inputs.needs import Needs, Setup, above, joined, one_of, setting
from spantables.messages import Setting
from spantables.products import ranges
from spantables.products.values.casting import REDISTRIBUTION
from spantables.values.quantities import FORCE, Quantity

_CAP = mm(5, 100, zero_is_off=True)
_PATTERN = Names(("worst", "all-spans"))
_LINE_LOAD = above("construction_line_kn_m")
_FACTORED = Needs(lambda setup: setup.values("design_method") != ("asd",), setting("design_method", "lrfd"))
_MEASURED_APART = Needs(
    lambda setup: any(
        measure != analysed or measure == "clear"
        for measure in setup.values("span_measure")
        for analysed in setup.values("form_span") or ("centres",)
    ),
    joined([Setting("span_measure", "clear"), setting("form_span", "clear-plus-deck", "clear")], "or"),
)


def _cuts_a_bearing(setup: Setup) -> bool:
    """A deck's bearing that is not known may be of any length."""
    keys = ("bearing_end_mm", "bearing_inner_mm") if setup.system in DECK else ()
    bearings = [max(setup.values(key), default=setup.product.get(key, inf)) for key in keys]
    longest = max([*bearings, *setup.values("bearing_mm")], default=0)
    return any(0 < width < longest for width in setup.values("support_width_mm"))


_CUTS_A_BEARING = Needs(_cuts_a_bearing)

INPUTS = (
    *under(
        "concrete",
        Input(
            "concrete_kn_m3",
            Quantity("kN/m³", 10, 35, UNIT_WEIGHT),
            "concrete_mix",
            25.0,
            safer="higher",
            symbol="γ_conc",
            sensitivity_place=4,
        ),
        Input(
            "extra_concrete_mm", Quantity("mm", 0, 60), "slab", 0.0, safer="higher", symbol="h_extra", off=0.0
        ),
        before_curing=True,
    ),
    *under(
        "sheet",
        Input("fy_mpa", ranges.YIELD_STRENGTH, "slab", systems=("deck", "trussed"), sensitivity_place=3),
        before_curing=True,
    ),
    *under(
        "factors",
        Input("gamma_a", FACTOR, "partial_factors", symbol="γ_a", divides_strength=True),
        Input("gamma_form", LOAD_FACTOR, "casting", needs=_FACTORED, symbol="γ_form"),
        Input("gamma_construction", LOAD_FACTOR, "casting", needs=_FACTORED, symbol="γ_cast"),
        before_curing=True,
        safer="higher",
    ),
    *under(
        "casting",
        Input(
            "construction_kn_m2",
            SURFACE_LOAD,
            "casting",
            safer="higher",
            symbol="q_cast",
            off=0.0,
            always_in_basis=True,
            sensitivity_place=6,
        ),
        Input("construction_line_kn_m", WALL, "casting", safer="higher", symbol="P_cast", off=0.0),
        Input("form_deflection_ratio", replace(RATIO, zero_is_off=False), "casting", safer="higher"),
        Input("form_deflection_mm", _CAP, "casting", safer="lower", off=0.0),
        before_curing=True,
    ),
    *under(
        "supports",
        Input(
            "support_width_mm",
            mm(20, 1000, zero_is_off=True),
            "slab",
            0.0,
            by_system={DECK: {"needs": _MEASURED_APART | _CUTS_A_BEARING}},
            assumed_with=one_of("span_measure", "clear"),
            off=0.0,
        ),
        Input("span_measure", Names(("centres", "clear")), "slab", "centres"),
        Input(
            "adjacent_span_ratio",
            Quantity("", 0.3, 3, (("%", 0.01),)),
            "slab",
            1.0,
            off=1.0,
            lays_out=True,
            stated=True,
        ),
        before_curing=True,
    ),
    *under(
        "casting",
        Input("max_props", Quantity("", 0, 40, whole=True), "casting"),
        Input("ponded_weight", Switch(), "casting", "yes", safer="yes"),
    ),
    *under(
        "casting",
        Input("line_load_in_reactions", Switch(), "casting", "no", safer="yes", needs=_LINE_LOAD),
        before_curing=True,
    ),
    *under(
        "casting",
        Input("reaction_pattern", _PATTERN, "casting", "worst", safer="worst"),
        Input("sag_pattern", _PATTERN, "casting", "worst", safer="worst"),
        Input(
            "single_span_line_load",
            Names(("anywhere", "midspan")),
            "casting",
            "anywhere",
            safer="anywhere",
            needs=_LINE_LOAD,
        ),
        Input("single_span_concrete_factor", Quantity("", 1, 2), "casting", 1.0, safer="higher", off=1.0),
        Input("cantilever_root", Names(("back-span", "fixed")), "casting", "back-span", safer="back-span"),
        Input("form_redistribution", REDISTRIBUTION, "casting", 0.0, safer="lower", off=0.0),
        before_curing=True,
        back_fit=True,
        systems=DECK,
    ),
    *under(
        "casting",
        Input(
            "form_span",
            Names(("centres", "clear-plus-deck", "clear")),
            "casting",
            "centres",
            safer="centres",
            needs=above("support_width_mm"),
        ),
        Input(
            "continuous_inertia", Names(("lesser", "mean", "greater")), "casting", "lesser", safer="lesser"
        ),
        Input("prop_width_mm", ranges.BEARING, "casting"),
        before_curing=True,
        systems=DECK,
    ),
    *under(
        "casting",
        Input("working_area", Names(("en", "uk")), "working_area", safer="uk"),
        Input(
            "ponded_deflection_ratio", RATIO, "ponded_limits", off=0.0, in_place_of="form_deflection_ratio"
        ),
        Input("ponded_deflection_mm", _CAP, "ponded_limits", off=0.0, in_place_of="form_deflection_mm"),
        Input("bare_deck_kn_m2", SURFACE_LOAD, "sdi_casting", safer="higher", off=0.0),
        Input("ponding_allowance_kn_m2", Quantity("kN/m²", 0, 2, FORCE), "sdi_casting", safer="higher"),
        before_curing=True,
    ),
    *under(
        "factors",
        Input("gamma_fresh_concrete", LOAD_FACTOR, "sdi_casting", needs=_FACTORED),
        before_curing=True,
        safer="higher",
    ),
)
