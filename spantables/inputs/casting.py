"""The inputs of casting, and of how a slab lies on its supports."""

from dataclasses import replace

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
from spantables.inputs.needs import Needs, above
from spantables.products import ranges
from spantables.products.values.casting import REDISTRIBUTION
from spantables.values.quantities import FORCE, FROM_MM_OR_CM, Quantity

_CAP = mm(5, 100, zero_is_off=True)
_PATTERN = Names(("worst", "all-spans"))
_LINE_LOAD = above("construction_line_kn_m")
_FACTORED = Needs(lambda setup: setup.values("design_method") != ("asd",), "design_method = lrfd")
_MEASURED_APART = Needs(
    lambda setup: any(
        measure != analysed or measure == "clear"
        for measure in setup.values("span_measure")
        for analysed in setup.values("form_span") or ("centres",)
    ),
    "span_measure = clear or form_span = clear-plus-deck or clear",
)

INPUTS = (
    *under(
        "concrete",
        Input(
            "concrete_kn_m3",
            Quantity("kN/m³", 10, 35, UNIT_WEIGHT),
            "Weight of the concrete",
            25.0,
            safer="higher",
        ),
        Input(
            "extra_concrete_mm",
            Quantity("mm", 0, 60),
            "Concrete added by pouring to level",
            0.0,
            safer="higher",
        ),
        before_curing=True,
    ),
    *under(
        "sheet",
        Input(
            "fy_mpa",
            ranges.YIELD_STRENGTH,
            "Yield strength of the sheet. Default: the product's",
            systems=("deck", "trussed"),
        ),
        before_curing=True,
    ),
    *under(
        "factors",
        Input("gamma_a", FACTOR, "Factor on the sheet's steel"),
        Input(
            "gamma_form",
            LOAD_FACTOR,
            "Factor on the weight of the sheet, truss and blocks in casting",
            needs=_FACTORED,
        ),
        Input(
            "gamma_construction",
            LOAD_FACTOR,
            "Factor on fresh concrete and construction loads",
            needs=_FACTORED,
        ),
        before_curing=True,
        safer="higher",
    ),
    *under(
        "casting",
        Input("construction_kn_m2", SURFACE_LOAD, "Uniform construction load", safer="higher"),
        Input(
            "construction_line_kn_m",
            WALL,
            "Line load across the ribs, in place of the uniform one",
            safer="higher",
        ),
        Input(
            "form_deflection_ratio",
            replace(RATIO, zero_is_off=False),
            "Span over the sag in casting",
            safer="higher",
        ),
        Input("form_deflection_mm", _CAP, "Cap on the sag in casting", safer="lower"),
        before_curing=True,
    ),
    *under(
        "supports",
        Input(
            "support_width_mm",
            mm(20, 1000, zero_is_off=True),
            "Width of the beams or walls under the slab",
            0.0,
            needs=_MEASURED_APART,
        ),
        Input(
            "span_measure",
            Names(("centres", "clear")),
            "How `span_m`, `cantilever_m` and the unshored spans are measured",
            "centres",
        ),
        Input(
            "adjacent_span_ratio",
            Quantity("", 0.3, 3, (("%", 0.01),)),
            "Every second span over `span_m`, in casting and after curing",
            1.0,
        ),
        before_curing=True,
    ),
    *under(
        "supports",
        Input(
            "cantilever_m",
            Quantity("m", 0.1, 4, FROM_MM_OR_CM, zero_is_off=True),
            "Overhang of the slab beyond one end support",
            0.0,
            systems=DECK,
        ),
    ),
    *under(
        "casting",
        Input(
            "max_props",
            Quantity("", 0, 40, whole=True),
            "Most lines of props in a span. A cell that needs more is left empty",
        ),
        Input("ponded_weight", Switch(), "Ponded concrete stays as weight after curing", "yes", safer="yes"),
    ),
    *under(
        "casting",
        Input(
            "line_load_in_reactions",
            Switch(),
            "On continuous spans, cantilevers and props, the line load counts in reactions and shear too",
            "no",
            safer="yes",
            needs=_LINE_LOAD,
        ),
        before_curing=True,
    ),
    *under(
        "casting",
        Input(
            "reaction_pattern", _PATTERN, "The spans that are loaded for reactions", "worst", safer="worst"
        ),
        Input(
            "sag_pattern", _PATTERN, "The spans that are loaded for sag and ponding", "worst", safer="worst"
        ),
        Input(
            "single_span_line_load",
            Names(("anywhere", "midspan")),
            "Where the line load stands on a single span",
            "anywhere",
            safer="anywhere",
            needs=_LINE_LOAD,
        ),
        Input(
            "single_span_concrete_factor",
            Quantity("", 1, 2),
            "Multiplies the fresh concrete on a single span, for strength alone",
            1.0,
            safer="higher",
        ),
        Input(
            "cantilever_root",
            Names(("back-span", "fixed")),
            "What holds a cantilever in casting",
            "back-span",
            safer="back-span",
        ),
        Input(
            "form_redistribution",
            REDISTRIBUTION,
            "Share cut from the bare deck's moment over a beam, unless a sheet has a `redistribution`",
            0.0,
            safer="lower",
        ),
        before_curing=True,
        back_fit=True,
        systems=DECK,
    ),
    *under(
        "casting",
        Input(
            "form_span",
            Names(("centres", "clear-plus-deck", "clear")),
            "The bare deck's span. `clear-plus-deck` adds its height to the clear span, up to the centres",
            "centres",
            safer="centres",
            needs=above("support_width_mm"),
        ),
        Input(
            "continuous_inertia",
            Names(("lesser", "mean", "greater")),
            "Which of the sagging and the hogging inertia gives a continuous sheet's sag",
            "lesser",
            safer="lesser",
        ),
        Input(
            "prop_width_mm",
            ranges.BEARING,
            "Width of a prop's bearer. Default: the one that the deck declares",
        ),
        before_curing=True,
        systems=DECK,
    ),
    *under(
        "casting",
        Input(
            "working_area",
            Names(("en", "uk")),
            "`uk` adds the working area's load to the uniform one",
            safer="uk",
        ),
        Input("ponded_deflection_ratio", RATIO, "Replaces `form_deflection_ratio` once ponding counts"),
        Input("ponded_deflection_mm", _CAP, "Replaces `form_deflection_mm` likewise"),
        Input("bare_deck_kn_m2", SURFACE_LOAD, "Construction load before any concrete", safer="higher"),
        Input(
            "ponding_allowance_kn_m2",
            Quantity("kN/m²", 0, 2, FORCE),
            "Concrete added for ponding. Default, inferred: 2 psf at 110 pcf to 3 psf at 145",
            safer="higher",
        ),
        before_curing=True,
        of_some_standards=True,
    ),
    *under(
        "factors",
        Input(
            "gamma_fresh_concrete",
            LOAD_FACTOR,
            "Factor on fresh concrete, in place of `gamma_construction`",
            needs=_FACTORED,
        ),
        before_curing=True,
        of_some_standards=True,
        safer="higher",
    ),
)
