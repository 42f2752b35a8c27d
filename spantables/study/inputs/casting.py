"""The inputs of casting, and of how a slab lies on its supports."""

from dataclasses import replace

from spantables.products import ranges
from spantables.quantities import Quantity
from spantables.study.inputs.declaration import (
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
from spantables.study.kinds import Names

_CAP = mm(5, 100, zero_is_off=True)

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
        Input("gamma_form", LOAD_FACTOR, "Factor on the weight of the sheet, truss and blocks in casting"),
        Input("gamma_construction", LOAD_FACTOR, "Factor on fresh concrete and construction loads"),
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
        "casting",
        Input(
            "working_area",
            Names(("en", "uk")),
            "`uk` adds the working area's load to the uniform one",
            safer="uk",
        ),
        Input("ponded_deflection_ratio", RATIO, "Replaces `form_deflection_ratio` once ponding counts"),
        Input("ponded_deflection_mm", _CAP, "Replaces `form_deflection_mm` likewise"),
        before_curing=True,
        of_some_standards=True,
    ),
)
