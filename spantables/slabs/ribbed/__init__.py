"""The cured rib that U forms and precast joists share. A new limit state is one module and one line here."""

from spantables.slabs.ribbed import concentrated, cracking, deflection, strength, supports, vibration
from spantables.slabs.slab import Rule

RULES = (
    Rule("bending", strength.bending),
    Rule("vertical_shear", lambda slab: (*strength.vertical_shear(slab), *supports.shear(slab))),
    Rule(
        "deflection",
        lambda slab: (*deflection.of_the_span(slab), *supports.tip_deflection(slab)),
        in_service=True,
    ),
    Rule(
        "crack_width",
        lambda slab: (*cracking.in_the_span(slab), *supports.crack_width(slab)),
        in_service=True,
    ),
    Rule("hogging", supports.hogging, lambda slab: slab.measured.hogs),
    Rule(
        "vibration",
        lambda slab: (*vibration.of_the_span(slab), *supports.vibration(slab)),
        lambda slab: slab.least_frequency > 0,
        in_service=True,
    ),
    Rule(
        "punching",
        concentrated.topping,
        lambda slab: slab.loads.having(lambda load: load.presses),
        has_column=False,
    ),
)
