"""The inputs of ribbed slabs."""

from spantables.codes import nbr6118
from spantables.products import ranges
from spantables.quantities import Quantity
from spantables.study.inputs.declaration import RIBBED, UNIT_WEIGHT, Input, choice, mm, only_for, under
from spantables.study.inputs.needs import above
from spantables.study.kinds import Names, Switch

INPUTS = only_for(
    RIBBED,
    under(
        "reinforcement",
        choice(
            "bar_grade",
            Names(tuple(nbr6118.YIELD_STRENGTH)),
            "Steel of the added bars",
            "CA-50",
            needs=above("bar_count"),
        ),
        Input("cover_mm", mm(10, 80), "Clear cover from the soffit to the bottom wires and bars", 20.0),
        Input("exposure_class", Names(tuple(nbr6118.CRACK_LIMIT)), "Sets the crack width allowed", "II"),
        Input(
            "crack_limit_mm",
            Quantity("mm", 0.1, 0.5),
            "Replaces the exposure class's crack width",
            safer="lower",
        ),
        Input("wire_surface", Names(tuple(nbr6118.BOND_BY_SURFACE)), "Surface of CA-60 wire", "indented"),
    ),
    under(
        "deflection",
        Input(
            "loading_age_months", Quantity("months", 0.2, 70), "Age at loading, for creep", 1.0, safer="lower"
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
        choice("block_width_mm", mm(100, 1500), "Clear width between ribs", required=True),
        choice("block_height_mm", mm(40, 500), "Soffit to the top of the blocks", required=True),
        Input("block_kn_m3", Quantity("kN/m³", 0, 14, UNIT_WEIGHT), "Bulk weight of the blocks", 0.37),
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
