"""The inputs of a cured slab on a deck."""

from spantables.codes.editions import BAR_STRENGTH
from spantables.products.deck import METHOD_DATA
from spantables.quantities import FORCE, STRESS, Quantity
from spantables.study.inputs.declaration import (
    BAR,
    DECK,
    FACTOR,
    LOAD_FACTOR,
    SHARE,
    STEEL,
    WALL,
    Input,
    choice,
    mm,
    only_for,
    under,
)
from spantables.study.inputs.needs import above, one_of
from spantables.study.kinds import Names, Numbers

_CONTINUOUS, _FIRE, _STUDS = above("slab_spans", least=1), above("fire_minutes"), above("stud_count")

INPUTS = only_for(
    DECK,
    under(
        "bond",
        Input(
            "method",
            Names(tuple(METHOD_DATA)),
            "Shear-bond method. Default: all that have data",
            everyday=True,
        ),
        Input("gamma_sl", FACTOR, "Factor on shear bond", 1.25, safer="higher"),
        Input(
            "friction",
            Quantity("", 0, 0.6),
            "Friction coefficient at the supports, for `psc-friction`",
            0.5,
            needs=one_of("method", "psc-friction"),
            safer="lower",
        ),
    ),
    under(
        "deflection",
        Input(
            "modular_factor",
            Quantity("", 1, 4),
            "Multiplies the modular ratio for deflection",
            safer="higher",
        ),
    ),
    under(
        "supports",
        Input(
            "deck_spans",
            Numbers((1, 2, 3)),
            "Spans that one sheet covers while the slab is cast",
            1,
            everyday=True,
        ),
    ),
    under(
        "reinforcement",
        choice("bar_grade", Names(tuple(BAR_STRENGTH)), "Steel of the bars and of the top steel", "CA-50"),
        choice(
            "bar_height_mm",
            mm(10, 200),
            "Soffit to the axis of the bars",
            30.0,
            needs=above("bar_count") | _FIRE,
        ),
    ),
    under(
        "bond",
        choice("stud_count", Numbers((0, 1, 2)), "Studs welded through each rib at each end", 0),
        choice("stud_diameter_mm", mm(12, 20), "Diameter of the studs", 19.0, needs=_STUDS),
        Input("stud_edge_mm", mm(15, 300), "Centre of the studs to the end of the sheet", 35.0, needs=_STUDS),
        Input(
            "stud_fu_mpa",
            Quantity("MPa", 300, 600, STRESS),
            "Tensile strength of the studs",
            415.0,
            needs=_STUDS,
        ),
    ),
    under(
        "concentrated",
        Input("point_load_kn", Quantity("kN", 0, 100, FORCE), "Variable point load, anywhere", 0.0),
        Input(
            "point_load_size_mm",
            mm(20, 1000),
            "Side of the square under the point load",
            50.0,
            needs=above("point_load_kn"),
        ),
        Input("wall_across_kn_m", WALL, "Permanent line load across the ribs, anywhere", 0.0),
        Input("wall_along_kn_m", WALL, "Permanent line load along the ribs, over the whole span", 0.0),
        Input(
            "wall_width_mm",
            mm(50, 500),
            "Width of the wall along the ribs",
            100.0,
            needs=above("wall_along_kn_m"),
        ),
        Input(
            "screed_mm",
            Quantity("mm", 0, 150),
            "Screed that spreads loads and insulates; no weight",
            0.0,
            needs=above("point_load_kn", "wall_along_kn_m") | _FIRE,
        ),
    ),
    under(
        "reinforcement",
        choice("mesh_mm2_m", STEEL, "Mesh in the topping, each way, where more than the minimum", 0.0),
    ),
    under(
        "supports",
        Input("slab_spans", Numbers((1, 2, 3)), "Equal spans over which the cured slab is continuous", 1),
    ),
    under(
        "reinforcement",
        choice("top_steel_mm2_m", STEEL, "Hogging steel over the inner supports", 0.0),
        choice("top_diameter_mm", BAR, "Diameter of the hogging steel", 8.0),
        Input(
            "crack_limit_mm",
            Quantity("mm", 0.1, 0.5),
            "Crack width allowed over the supports",
            0.3,
            safer="lower",
        ),
        needs=_CONTINUOUS,
    ),
    under(
        "fire",
        Input("fire_minutes", Numbers((0, 30, 60, 90, 120)), "Fire resistance", 0),
        Input(
            "fire_insulation",
            Names(("both", "thickness", "annex-d")),
            "Rule for insulation",
            "both",
            needs=_FIRE,
            safer="both",
        ),
        Input("gamma_g_fire", LOAD_FACTOR, "Factor on permanent loads in fire", needs=_FIRE, safer="higher"),
        Input("psi_fire", SHARE, "Share of the superimposed load in fire", needs=_FIRE, safer="higher"),
    ),
    under(
        "deflection",
        Input("min_frequency_hz", Quantity("Hz", 1, 30, zero_is_off=True), "Least natural frequency", 0.0),
    ),
    under(
        "factors",
        Input(
            "design_method",
            Names(("asd", "lrfd")),
            "Allowable strength design, or load and resistance factor design",
            before_curing=True,
            everyday=True,
            of_some_standards=True,
        ),
    ),
)
