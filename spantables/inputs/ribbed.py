"""The inputs of ribbed slabs."""

from collections.abc import Iterator
from dataclasses import replace

from spantables.codes import nbr6118, nbr14859
from spantables.inputs import casting
from spantables.inputs.declaration import (
    BAR,
    RIBBED,
    STEEL,
    UNIT_WEIGHT,
    WALL,
    Input,
    choice,
    mm,
    only_for,
    under,
)
from spantables.inputs.kinds import Names, Numbers, Switch
from spantables.inputs.needs import Setup, above, one_of
from spantables.products import ranges
from spantables.values.quantities import FORCE, Quantity

_OF_CASTING = {item.name: item for item in casting.INPUTS}
_CONTINUOUS = above("slab_spans", least=1)
_HOGS = _CONTINUOUS | above("cantilever_m")
_TOTAL = above("total_deflection_ratio", "total_deflection_mm")
_CAP = mm(2, 100, zero_is_off=True)
_BLOCK_WEIGHT = Quantity("kN/m³", 0, 14, UNIT_WEIGHT)
_BLOCK_HEIGHT = choice("block_height_mm", mm(40, 500), "Soffit to the top of the blocks", required=True)

_SHARED = only_for(
    RIBBED,
    under(
        "reinforcement",
        choice(
            "bar_grade",
            Names((*nbr6118.YIELD_STRENGTH, "by-diameter")),
            "Steel of the added and top bars. `by-diameter` is CA-60 up to 6 mm, and CA-50 beyond",
            "CA-50",
        ),
        choice("second_bar_count", Quantity("", 0, 8, whole=True), "Added bars of a second diameter", 0),
        choice("second_bar_diameter_mm", BAR, "That second diameter", 6.3, needs=above("second_bar_count")),
        Input("cover_mm", mm(10, 80), "Clear cover from the soffit to the bottom wires and bars", 20.0),
        Input(
            "exposure_class",
            Names(tuple(nbr6118.CRACK_LIMIT)),
            "Sets the crack width allowed, the least cover and the least concrete class",
            "II",
            everyday=True,
        ),
        Input(
            "strict_cover_control",
            Switch(),
            "The cover is strictly controlled, and may be 5 mm less",
            "no",
            safer="no",
        ),
        Input(
            "crack_limit_mm",
            Quantity("mm", 0.1, 0.5),
            "Replaces the exposure class's crack width",
            safer="lower",
        ),
        Input("top_wire_counts", Switch(), "The truss's top wire counts in the cured rib", "yes", safer="no"),
        Input("wire_surface", Names(tuple(nbr6118.BOND_BY_SURFACE)), "Surface of CA-60 wire", "indented"),
        choice(
            "top_steel_mm2_m",
            STEEL,
            "Top steel over the supports. With 0, each cell gets the bars that it needs",
            0.0,
            needs=_HOGS,
        ),
        choice("top_diameter_mm", BAR, "Diameter of the top bars", 8.0, needs=_HOGS),
    ),
    under(
        "supports",
        replace(_OF_CASTING["support_width_mm"], needs=None),
        _OF_CASTING["cantilever_m"],
        Input("slab_spans", Numbers((1, 2, 3, 4, 5, 6)), "Spans over which the cured slab is continuous", 1),
        Input(
            "slab_redistribution",
            Quantity("", 0, 0.3, (("%", 0.01),)),
            "Share of the moment over inner supports that is moved to the spans, as far as ductility allows",
            0.0,
            needs=_CONTINUOUS,
        ),
    ),
    under(
        "concentrated",
        Input("wall_across_kn_m", WALL, "Permanent line load across the ribs, anywhere", 0.0),
        Input(
            "wall_kind",
            Names(tuple(nbr6118.WALL_LIMITS)),
            "Sets the deflection allowed after the wall is built",
            "masonry",
            needs=above("wall_across_kn_m"),
            safer="masonry",
        ),
    ),
    under(
        "deflection",
        Input("deflection_mm", _CAP, "Cap on the deflection under superimposed load", 0.0, safer="lower"),
        Input("total_deflection_mm", _CAP, "Cap on the total deflection", 0.0, safer="lower"),
        Input(
            "camber_ratio",
            Quantity(
                "",
                nbr6118.LEAST_CAMBER_RATIO,
                5000,
                zero_is_off=True,
                advice="give the divisor: 350 for span / 350, which is the most that NBR 6118 allows",
            ),
            "Span over the camber, which offsets the total deflection alone",
            0.0,
            needs=_TOTAL,
            everyday=True,
        ),
        Input(
            "deflection_section",
            Names(("with-steel", "concrete")),
            "The uncracked section for `total_deflection_ratio`. Span / 250 always holds on `concrete`",
            "with-steel",
            needs=above("total_deflection_ratio", least=nbr6118.TOTAL_DEFLECTION_RATIO),
            safer="concrete",
        ),
        Input(
            "loading_age_months",
            Quantity("months", 0.2, 70),
            "Age at loading, for creep",
            1.0,
            needs=_TOTAL | above("wall_across_kn_m"),
            safer="lower",
        ),
    ),
    under(
        "shear",
        Input(
            "shear_model",
            Names(("slab", "diagonals")),
            "`diagonals` counts them as stirrups",
            "slab",
            safer="slab",
        ),
        Input(
            "diagonal_stress",
            Names(("beam", "slab")),
            "The cap on their stress: 435 MPa, or a slab's, which falls to 250 MPa at 150 mm deep",
            "beam",
            needs=one_of("shear_model", "diagonals"),
            safer="slab",
        ),
    ),
    under(
        "concrete",
        Input(
            "flange_width",
            Names(("auto", "effective", "full")),
            "`full` is the rib spacing. `auto` is `full` with `diagonals`, as in that model's paper, for "
            "ribs up to 650 mm apart, and else `effective`",
            "auto",
            safer="effective",
        ),
    ),
    under(
        "slab",
        choice("truss", Names(()), "A bundled truss, or one of the study's own", required=True),
        before_curing=True,
        everyday=True,
    ),
    under(
        "slab", Input("block_length_mm", mm(100, 3000), "Length of one block along the rib, to count them")
    ),
)

_OF_FORMS = only_for(
    ("trussed",),
    under(
        "slab",
        choice("block_width_mm", mm(100, 1500), "Clear width between ribs", required=True),
        _BLOCK_HEIGHT,
        Input("block_kn_m3", _BLOCK_WEIGHT, "Bulk weight of the blocks", 0.37),
        before_curing=True,
        everyday=True,
    ),
    under(
        "casting",
        Input("bearing_mm", ranges.BEARING, "Length of the form on a support or prop", 50.0),
        Input(
            "ponding_in_strength",
            Switch(),
            "Ponded concrete also counts in strength, not only in sag",
            "no",
            safer="yes",
        ),
        Input(
            "truss_shares_load", Switch(), "The truss helps in casting. Not backed by tests", "no", safer="no"
        ),
        before_curing=True,
    ),
)

_OF_JOISTS = only_for(
    ("joist",),
    under(
        "slab",
        choice("block", Names(tuple(nbr14859.BLOCKS)), "Material of the blocks", "ceramic"),
        choice("joist_spacing_mm", mm(250, 1500), "Between the centres of the joists", 420.0),
        replace(_BLOCK_HEIGHT, required=False, meaning="Height of the blocks. Default: that of the truss"),
        before_curing=True,
        everyday=True,
    ),
    under(
        "slab",
        choice("rib_width_mm", mm(40, 250), "Least width of the rib. Default: 90 with ceramic, 80 with EPS"),
        Input("block_kn_m3", _BLOCK_WEIGHT, "Bulk weight of the blocks. Default: 6 for ceramic, 0.3 for EPS"),
        Input(
            "declared_weight_kn_m2",
            Quantity("kN/m²", 0.8, 12, FORCE),
            "The maker's self-weight of the slab, in place of the one that its sizes give",
        ),
        before_curing=True,
    ),
    under(
        "casting",
        Input(
            "buckling_length_factor",
            Quantity("", 0.3, 2),
            "Buckling length of the top wire and the diagonals, over the distance between their nodes",
            1.0,
            safer="higher",
        ),
        before_curing=True,
    ),
)

INPUTS = (*_SHARED, *_OF_FORMS, *_OF_JOISTS)


def find_warnings(setup: Setup) -> Iterator[str]:
    if setup.system not in RIBBED:
        return
    if any(0 < ratio < nbr6118.TOTAL_DEFLECTION_RATIO for ratio in setup.values("total_deflection_ratio")):
        yield (
            "grid.total_deflection_ratio: NBR 6118 allows no more than span / 250, which is used; "
            "give 250 or more"
        )
    if max(setup.values("slab_redistribution")) > nbr6118.MOST_REDISTRIBUTION:
        yield "grid.slab_redistribution: NBR 6118 allows no more than 0.25, which is used; give 0.25 or less"
    depths = ("depth_mm", "topping_mm", "block_height_mm", "block", "joist_spacing_mm")
    if setup.values("declared_weight_kn_m2") and (swept := [n for n in depths if len(setup.values(n)) > 1]):
        yield (
            f"grid.declared_weight_kn_m2: the same weight is taken for every {swept[0]}; "
            "write one study for each slab, or remove it"
        )
