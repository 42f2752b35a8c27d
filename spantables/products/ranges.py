"""The plausible range of each product value. A study's [grid] may override some, within the same range."""

from spantables.messages import Message
from spantables.values.quantities import AREA, FORCE, FROM_CM_OR_M, STRESS, Quantity

_OTHER_FORM = Message(
    "give m and k in MPa for V = b d (m A / (b Ls) + k), not for another form of the equation",
    "informe m e k em MPa para V = b d (m A / (b Ls) + k), e não para outra forma da equação",
)

USUAL_DENSITY = 2400.0  # kg/m³: a study's concrete, unless it says otherwise

THICKNESS = Quantity("mm", 0.3, 8, FROM_CM_OR_M)
HEIGHT = Quantity("mm", 20, 300, FROM_CM_OR_M)
PITCH = Quantity("mm", 70, 1200, FROM_CM_OR_M)
WIDTH = Quantity("mm", 25, 1500, FROM_CM_OR_M)
BEARING = Quantity("mm", 20, 400, FROM_CM_OR_M)
RADIUS = Quantity("mm", 0.1, 20)
YIELD_STRENGTH = Quantity("MPa", 150, 800, STRESS)
DENSITY = Quantity("kg/m³", 1200, 2800, (("kN/m³", 100),))
MASS = Quantity("kg/m²", 2, 80, (("kN/m²", 101.9),))
STRIP_AREA = Quantity("mm²/m", 250, 12_000, AREA)
LEVEL = Quantity("mm", 5, 250, FROM_CM_OR_M)
PLASTIC_AXIS = Quantity("mm", 0.2, 250, (("m", 1000.0),))  # it may lie inside the bottom flange
RIB_CONCRETE = Quantity("m³/m²", 0.003, 0.3, (("l/m² or mm", 0.001),))
EMBOSSED = Quantity("mm", 5, 300, FROM_CM_OR_M, zero_is_off=True)
STRIP_MOMENT = Quantity("kNm/m", 0.3, 200, (("Nm/m", 1e-3), ("Nmm/m", 1e-6), ("kNcm/m", 0.01)))
STRIP_INERTIA = Quantity("mm⁴/m", 2e4, 1e8, (("cm⁴", 1e4), ("m⁴", 1e12)))
STRIP_MODULUS = Quantity("mm³/m", 1500, 1e6, (("cm³", 1e3), ("m³", 1e9)))
REACTION = Quantity("kN/m", 0.5, 400, FORCE)
SLOPE_M = Quantity("MPa", 5, 1000, advice=_OTHER_FORM)
INTERCEPT_K = Quantity("MPa", -2, 2, advice=_OTHER_FORM)
PARTIAL_FACTOR = Quantity(
    "",
    1,
    3,
    advice=Message(
        "give the factor that divides: 1.43 for a resistance factor of 0.7",
        "informe o coeficiente que divide: 1.43 para um fator de resistência de 0.7",
    ),
)
BOND_STRESS = Quantity("MPa", 0.001, 2, (("kPa", 0.001),))
BOND_LINE = Quantity("MPa", -20, 20, (("kPa", 0.001),))
