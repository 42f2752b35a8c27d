"""The inputs of ribbed slabs."""

from collections.abc import Iterator

from spantables.codes import nbr6118, nbr14859
from spantables.inputs.declaration import (
    BAR,
    JOIST,
    RIBBED,
    TRUSSED,
    UNIT_WEIGHT,
    Input,
    choice,
    mm,
    only_for,
    under,
)
from spantables.inputs.kinds import Names, Switch
from spantables.inputs.needs import Setup, above, listed, one_of
from spantables.messages import Key, Message
from spantables.products import ranges
from spantables.values.quantities import FORCE, Quantity

_WALLS = above("wall_across_kn_m", "wall_along_kn_m") | listed("line-across", "line-along")
_TOTAL = above("total_deflection_ratio", "total_deflection_mm")
_BLOCK_WEIGHT = Quantity("kN/m³", 0, 14, UNIT_WEIGHT)

_SHARED = only_for(
    RIBBED,
    under(
        "reinforcement",
        choice("second_bar_count", Quantity("", 0, 8, whole=True), "bars", 0, off=0, stated=True),
        choice(
            "second_bar_diameter_mm",
            BAR,
            "bars",
            6.3,
            needs=above("second_bar_count"),
            stated_with="second_bar_count",
            unused_without=("second_bar_count",),
        ),
        Input("cover_mm", mm(10, 80), "ribs", 20.0, symbol="c", sensitivity_place=10),
        Input("exposure_class", Names(tuple(nbr6118.CRACK_LIMIT)), "ribs", "II", everyday=True),
        Input("strict_cover_control", Switch(), "ribs", "no", safer="no", off="no"),
        Input("top_wire_counts", Switch(), "ribs", "yes", safer="no"),
        Input("wire_surface", Names(tuple(nbr6118.BOND_BY_SURFACE)), "ribs", "indented"),
    ),
    under(
        "concentrated",
        Input(
            "wall_kind",
            Names(tuple(nbr6118.WALL_LIMITS)),
            "ribs",
            "masonry",
            needs=_WALLS,
            safer="masonry",
        ),
    ),
    under(
        "deflection",
        Input(
            "camber_ratio",
            Quantity(
                "",
                nbr6118.LEAST_CAMBER_RATIO,
                5000,
                zero_is_off=True,
                advice=Message(
                    "give the divisor: 350 for span / 350, which is the maximum that NBR 6118 allows",
                    "informe o divisor: 350 para vão / 350, que é o máximo permitido pela NBR 6118",
                ),
            ),
            "ribs",
            0.0,
            needs=_TOTAL,
            everyday=True,
            off=0.0,
        ),
        Input(
            "deflection_section",
            Names(("with-steel", "concrete")),
            "ribs",
            "with-steel",
            needs=above("total_deflection_ratio", least=nbr6118.TOTAL_DEFLECTION_RATIO),
            safer="concrete",
        ),
        Input(
            "loading_age_months",
            Quantity("months", 0.2, 70),
            "ribs",
            1.0,
            needs=_TOTAL | _WALLS,
            safer="lower",
            symbol="t_0",
            plain_number=True,
        ),
    ),
    under(
        "shear",
        Input(
            "diagonal_stress",
            Names(("beam", "slab")),
            "ribs",
            "beam",
            needs=one_of("shear_model", "diagonals"),
            safer="slab",
        ),
    ),
    under(
        "concrete",
        Input("flange_width", Names(("auto", "effective", "full")), "ribs", "auto", safer="effective"),
    ),
    under(
        "slab",
        choice("truss", Names(()), "ribs", required=True, names_the_slab=True, title_place=1),
        before_curing=True,
        everyday=True,
    ),
    under(
        "slab",
        choice(
            "block_height_mm",
            mm(40, 500),
            "ribs",
            required=True,
            symbol="h_block",
            names_the_slab=True,
            title_place=3,
            by_system={JOIST: {"required": False}},
        ),
        Input(
            "block_kn_m3",
            _BLOCK_WEIGHT,
            "ribs",
            0.37,
            symbol="γ_block",
            stated=True,
            by_system={JOIST: {"default": None, "everyday": False}},
        ),
        before_curing=True,
        everyday=True,
    ),
    under("slab", Input("block_length_mm", mm(100, 3000), "ribs")),
)

_OF_FORMS = only_for(
    TRUSSED,
    under(
        "slab",
        choice(
            "block_width_mm",
            mm(100, 1500),
            "ribs",
            required=True,
            symbol="b_block",
            names_the_slab=True,
            title_place=2,
            sensitivity_place=9,
            drawn_as="block_width",
        ),
        before_curing=True,
        everyday=True,
    ),
    under(
        "casting",
        Input("bearing_mm", ranges.BEARING, "ribs", 50.0, symbol="c_b"),
        Input("ponding_in_strength", Switch(), "ribs", "no", safer="yes"),
        Input("truss_shares_load", Switch(), "ribs", "no", safer="no", off="no"),
        before_curing=True,
    ),
)

_OF_JOISTS = only_for(
    JOIST,
    under(
        "slab",
        choice(
            "block",
            Names(tuple(nbr14859.BLOCKS)),
            "ribs",
            "ceramic",
            stated=True,
            names_the_slab=True,
            drawn_as="block_material",
        ),
        choice(
            "joist_spacing_mm",
            mm(250, 1500),
            "ribs",
            420.0,
            stated=True,
            names_the_slab=True,
            sensitivity_place=9,
            drawn_as="spacing",
        ),
        before_curing=True,
        everyday=True,
    ),
    under(
        "slab",
        choice("rib_width_mm", mm(40, 250), "ribs"),
        Input("declared_weight_kn_m2", Quantity("kN/m²", 0.8, 12, FORCE), "ribs"),
        before_curing=True,
    ),
    under(
        "casting",
        Input("buckling_length_factor", Quantity("", 0.3, 2), "ribs", 1.0, safer="higher"),
        before_curing=True,
    ),
)

INPUTS = (*_SHARED, *_OF_FORMS, *_OF_JOISTS)


def find_warnings(setup: Setup) -> Iterator[Message]:
    if setup.system not in RIBBED:
        return
    if any(0 < ratio < nbr6118.TOTAL_DEFLECTION_RATIO for ratio in setup.values("total_deflection_ratio")):
        yield Message(
            "NBR 6118 allows no more than span / 250, which is used; give 250 or more",
            "a NBR 6118 admite no máximo vão / 250, valor que foi usado; informe 250 ou mais",
        ).at(Key("grid.total_deflection_ratio"))
    if max(setup.values("slab_redistribution")) > nbr6118.MOST_REDISTRIBUTION:
        yield Message(
            "NBR 6118 allows no more than 0.25, which is used; give 0.25 or less",
            "a NBR 6118 admite no máximo 0.25, valor que foi usado; informe 0.25 ou menos",
        ).at(Key("grid.slab_redistribution"))
    depths = ("depth_mm", "topping_mm", "block_height_mm", "block", "joist_spacing_mm")
    if setup.values("declared_weight_kn_m2") and (swept := [n for n in depths if len(setup.values(n)) > 1]):
        yield Message(
            "the same weight is taken for every {swept}; write one study for each slab, or remove it",
            "o mesmo peso é adotado para todo {swept}; escreva um estudo para cada laje, ou remova-o",
            swept=Key(swept[0]),
        ).at(Key("grid.declared_weight_kn_m2"))
