"""The inputs of a cured slab on a deck."""

from collections.abc import Iterator

from spantables.codes import sdi_c_2017
from spantables.codes.editions import BAR_STRENGTH
from spantables.inputs.declaration import (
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
from spantables.inputs.kinds import Names, Numbers, Switch
from spantables.inputs.needs import Needs, Setup, above, one_of
from spantables.products.values import slab
from spantables.values.quantities import FORCE, STRESS, Quantity

_CONTINUOUS, _FIRE = above("slab_spans", least=1), above("fire_minutes")
_HOGS, _BARS = _CONTINUOUS | above("cantilever_m"), above("bar_count")
_COMPOSITE = Needs(lambda setup: setup.values("formwork_only") != ("yes",), "formwork_only = no")
_PARTIAL = one_of("method", "psc", "psc-friction", "slenderness") & _COMPOSITE
_STUDS = above("stud_count") & _PARTIAL
_CAP = mm(1, 200, zero_is_off=True)
_DECLARED = "Replaces the sheet's declared or computed value, at every depth"


def _has_a_pair_without_a_factor(setup: Setup) -> bool:
    own = "mk_gamma_sl" in setup.grid or all("mk_gamma_sl" in sheet for sheet in setup.product["sheet"])
    return "m-k" in setup.values("method") and not own


INPUTS = only_for(
    DECK,
    under(
        "bond",
        Input(
            "method",
            Names(("m-k", "psc", "psc-friction", "slenderness")),
            "Shear-bond method; to ANSI/SDI C-2017, `prequalified` or `m-k`. Default: all that have data",
            everyday=True,
            needs=_COMPOSITE,
        ),
        Input(
            "gamma_sl",
            FACTOR,
            "Factor on partial connection, and on an m-k pair that has no `mk_gamma_sl`",
            1.25,
            safer="higher",
            needs=_PARTIAL | (Needs(_has_a_pair_without_a_factor) & _COMPOSITE),
        ),
        Input(
            "friction",
            Quantity("", 0, 0.6),
            "Friction coefficient at the supports, for `psc-friction`",
            0.5,
            needs=one_of("method", "psc-friction") & _COMPOSITE,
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
            needs=_COMPOSITE,
        ),
    ),
    under(
        "supports",
        Input(
            "deck_spans",
            Numbers((1, 2, 3, 4)),
            "Spans that one sheet covers while the slab is cast; 4 stands for four and more",
            1,
            everyday=True,
        ),
    ),
    under(
        "reinforcement",
        choice(
            "bar_grade",
            Names(tuple(BAR_STRENGTH)),
            "Steel of the bars and of the top steel",
            "CA-50",
            needs=_BARS | _HOGS | _FIRE,
        ),
        choice("bar_height_mm", mm(10, 200), "Soffit to the axis of the bars", 30.0, needs=_BARS | _FIRE),
    ),
    under(
        "bond",
        choice("stud_count", Numbers((0, 1, 2)), "Studs welded through each rib at each end", 0),
        choice("stud_diameter_mm", mm(12, 20), "Diameter of the studs", 19.0, needs=above("stud_count")),
        Input(
            "stud_edge_mm",
            mm(15, 300),
            "Centre of the studs to the end of the sheet",
            35.0,
            needs=above("stud_count"),
        ),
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
        Input(
            "point_load_alone",
            Switch(),
            "The point load is a case of its own, and is not added to the uniform load",
            "no",
            needs=above("point_load_kn"),
            safer="no",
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
            "Screed that spreads loads and insulates. Put its weight in `finishes_kn_m2`",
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
        Input(
            "slab_spans",
            Numbers((1, 2, 3, 4, 5, 6)),
            "Spans over which the cured slab is continuous; 6 stands for more too",
            1,
        ),
        Input(
            "slab_redistribution",
            Quantity("", 0, 0.3, (("%", 0.01),)),
            "Share by which the moments over the cured slab's inner supports are cut",
            0.0,
            needs=_CONTINUOUS,
            safer="lower",
        ),
    ),
    under(
        "reinforcement",
        choice("top_steel_mm2_m", STEEL, "Hogging steel over the inner supports and in a cantilever", 0.0),
        choice("top_diameter_mm", BAR, "Diameter of the hogging steel", 8.0),
        Input(
            "crack_limit_mm",
            Quantity("mm", 0.1, 0.5),
            "Crack width allowed over the supports",
            0.3,
            safer="lower",
        ),
        needs=_HOGS,
    ),
    under(
        "fire",
        Input("fire_minutes", Numbers((0, 30, 60, 90, 120)), "Fire resistance", 0),
        Input(
            "fire_insulation",
            Names(("either", "both", "thickness", "annex-d")),
            "Which of the two rules for insulation must be met: the effective thickness, or Annex D's time",
            "either",
            needs=_FIRE,
            safer="both",
        ),
        Input("gamma_g_fire", LOAD_FACTOR, "Factor on permanent loads in fire", needs=_FIRE, safer="higher"),
        Input("psi_fire", SHARE, "Share of the superimposed load in fire", needs=_FIRE, safer="higher"),
    ),
    under(
        "deflection",
        Input("min_frequency_hz", Quantity("Hz", 1, 30, zero_is_off=True), "Least natural frequency", 0.0),
        Input("deflection_mm", _CAP, "Cap on the deflection under superimposed load", 0.0, safer="lower"),
        Input("total_deflection_mm", _CAP, "Cap on the total deflection", 0.0, safer="lower"),
        Input(
            "casting_sag_in_total",
            Switch(),
            "The total deflection is that of the soffit, with the sheet's sag in casting",
            "no",
            needs=above("total_deflection_ratio", "total_deflection_mm") & _COMPOSITE,
            safer="yes",
        ),
        Input(
            "creep_coefficient",
            Quantity("", 0.5, 5),
            "Creep of a slab whose deck is only formwork: φ to Eurocode, α_f to NBR 6118",
            needs=one_of("formwork_only", "yes"),
            safer="higher",
        ),
    ),
    under(
        "slab",
        choice(
            "formwork_only",
            Switch(),
            "After curing the deck takes no part: the bars carry a reinforced ribbed slab",
            "no",
        ),
    ),
    under(
        "shear",
        Input(
            "shear_model",
            Names(("standard", "anchored", "webs")),
            "Vertical shear: `anchored` counts the sheet as tension steel, and `webs` adds its webs",
            needs=_COMPOSITE,
            safer="standard",
            of_some_standards=True,
        ),
    ),
    under(
        "sheet",
        Input("slab_moment_knm_m", slab.SLAB_MOMENT, f"The slab's design moment. {_DECLARED}"),
        Input("slab_shear_kn_m", slab.SLAB_SHEAR, f"The slab's design shear at an end support. {_DECLARED}"),
        Input("slab_inertia_mm4_m", slab.SLAB_INERTIA, f"The slab's inertia, in steel. {_DECLARED}"),
        needs=_COMPOSITE,
    ),
    under(
        "sheet",
        Input(
            "embossment_factor",
            slab.EMBOSSMENT_FACTOR,
            "K of ANSI/SDI C-2017. Replaces the sheet's value",
            needs=one_of("method", "prequalified"),
            of_some_standards=True,
        ),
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
_STRENGTHS = ("shear_kn_m", "_reaction_kn_m", "moment_knm_m")


def conflicts(setup: Setup) -> Iterator[str]:
    if setup.system not in DECK:
        return
    if max(setup.values("cantilever_m"), default=0) > 0 and "top_steel_mm2_m" not in setup.given:
        yield "grid.top_steel_mm2_m: is missing; a cantilever needs steel in its top"
    if "yes" in setup.values("formwork_only") and not max(setup.values("bar_count")):
        yield "grid.bar_count: is zero; a slab whose deck is only formwork needs bars in its ribs"
    if len(setup.values("design_method")) > 1:
        sheets = setup.product["sheet"]
        rows = (row for sheet in sheets for row in sheet.get("slab", ()) if "design_method" not in row)
        if key := next(
            (key for table in (setup.grid, *sheets, *rows) for key in table if key.endswith(_STRENGTHS)), ""
        ):
            yield (
                f"grid.design_method: {key} is declared as an available strength, which holds for one method "
                "only; give either asd or lrfd"
            )


def find_warnings(setup: Setup) -> Iterator[str]:
    if setup.system not in DECK:
        return
    for key in slab.SLAB_KEYS:
        depths = setup.values("depth_mm") or setup.values("topping_mm")
        if f"slab_{key}" in setup.grid and len(depths) > 1:
            yield (
                f"grid.slab_{key}: the same value serves every depth; to give each depth its own, declare "
                "them under [[deck.sheet.slab]]"
            )
    if "design_method" in setup.grid and max(setup.values("fck_mpa")) > 1.001 * sdi_c_2017.CONCRETE_RANGE[1]:
        yield "grid.fck_mpa: ANSI/SDI C-2017 counts no more than 6000 psi (41.4 MPa), which is used"
