"""The inputs of the cured slab that decks and ribs share, each with what differs between them."""

from spantables.codes import nbr6118
from spantables.codes.editions import BAR_STRENGTH
from spantables.inputs.declaration import BAR, DECK, RIBBED, STEEL, WALL, Input, choice, mm, under
from spantables.inputs.kinds import Names, Numbers
from spantables.inputs.needs import COMPOSITE, CONTINUOUS, HOGGING, above, listed
from spantables.values.quantities import FORCE, FROM_MM_OR_CM, Quantity

_TOP_STEEL = ("top_steel_mm2_m", "slab_spans", "cantilever_m")

INPUTS = (
    *under(
        "supports",
        Input(
            "cantilever_m",
            Quantity("m", 0.1, 4, FROM_MM_OR_CM, zero_is_off=True),
            "continuity",
            0.0,
            off=0.0,
            stated=True,
            by_system={DECK: {"checks": "cantilever"}},
        ),
        Input(
            "slab_spans",
            Numbers((1, 2, 3, 4, 5, 6)),
            "continuity",
            1,
            off=1,
            lays_out=True,
            checks="continuity",
            stated=True,
        ),
        Input(
            "slab_redistribution",
            Quantity("", 0, 0.3, (("%", 0.01),)),
            "continuity",
            0.0,
            off=0.0,
            needs=CONTINUOUS,
            safer="lower",
        ),
    ),
    *under(
        "reinforcement",
        choice(
            "bar_grade",
            Names(tuple(BAR_STRENGTH)),
            "bars",
            "CA-50",
            stated_with="bar_count",
            unused_without=("bar_count", "second_bar_count", *_TOP_STEEL),
            by_system={
                DECK: {"needs": above("bar_count") | HOGGING | above("fire_minutes") | listed("opening")},
                RIBBED: {"kind": Names((*nbr6118.YIELD_STRENGTH, "by-diameter"))},
            },
        ),
        choice(
            "top_steel_mm2_m",
            STEEL,
            "continuity",
            0.0,
            symbol="A_top",
            off=0.0,
            needs=HOGGING,
            stated_with="slab_spans",
        ),
        choice(
            "top_diameter_mm",
            BAR,
            "continuity",
            8.0,
            symbol="φ_top",
            needs=HOGGING,
            unused_without=_TOP_STEEL,
        ),
        Input(
            "crack_limit_mm",
            Quantity("mm", 0.1, 0.5),
            "continuity",
            safer="lower",
            by_system={DECK: {"default": 0.3, "needs": HOGGING}},
        ),
    ),
    *under(
        "concentrated",
        Input(
            "wall_across_kn_m",
            WALL,
            "slab",
            0.0,
            symbol="W_across",
            off=0.0,
            checks="walls_across",
            stated=True,
        ),
        Input(
            "point_load_kn",
            Quantity("kN", 0, 100, FORCE),
            "spread_loads",
            0.0,
            symbol="F",
            off=0.0,
            checks="point_loads",
            stated=True,
        ),
        Input(
            "point_load_size_mm",
            mm(20, 1000),
            "spread_loads",
            50.0,
            needs=above("point_load_kn"),
            symbol="b_p",
        ),
        Input(
            "wall_along_kn_m",
            WALL,
            "spread_loads",
            0.0,
            symbol="W_along",
            off=0.0,
            checks="walls_along",
            stated=True,
        ),
        Input(
            "wall_width_mm",
            mm(50, 500),
            "spread_loads",
            100.0,
            needs=above("wall_along_kn_m"),
            symbol="b_wall",
        ),
    ),
    *under(
        "deflection",
        Input("deflection_mm", mm(1, 200, zero_is_off=True), "slab", 0.0, off=0.0),
        Input("total_deflection_mm", mm(1, 200, zero_is_off=True), "slab", 0.0, off=0.0),
        safer="lower",
        by_system={RIBBED: {"kind": mm(2, 100, zero_is_off=True)}},
    ),
    *under(
        "deflection",
        Input(
            "min_frequency_hz",
            Quantity("Hz", 1, 30, zero_is_off=True),
            "vibration",
            off=0.0,
            checks="vibration",
            stated=True,
            by_system={DECK: {"default": 0.0}},
        ),
    ),
    *under(
        "shear",
        Input(
            "shear_model",
            Names(("standard", "anchored", "webs")),
            "shear_models",
            safer="standard",
            by_system={
                DECK: {"needs": COMPOSITE},
                RIBBED: {"kind": Names(("slab", "diagonals")), "default": "slab", "safer": "slab"},
            },
        ),
    ),
)
