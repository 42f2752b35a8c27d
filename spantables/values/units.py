"""US customary units: the one place that converts. A key's ending gives its unit, in either system."""

from collections.abc import Container
from typing import Any, NamedTuple

from spantables.messages import Listed, Message

INCH, FOOT = 25.4, 304.8  # mm
POUND, POUND_MASS = 4.4482216152605, 0.45359237  # N and kg
_METRE, _KN = FOOT / 1000, POUND / 1000  # in a foot and in a pound

# The bare steel's thickness, in inches (Steel Deck Institute).
GAGES = {28: 0.0149, 26: 0.0179, 24: 0.0238, 22: 0.0295, 20: 0.0358, 19: 0.0418, 18: 0.0474, 16: 0.0598}


class Unit(NamedTuple):
    """A US unit, and its size in the SI unit that it stands for."""

    ending: str
    symbol: str
    size: float

    def to_si(self, value: float) -> float:
        # Twelve digits, so that 0.0358 in is the very number that 0.90932 mm is.
        return float(f"{value * self.size:.12g}")

    def from_si(self, value: Any) -> Any:
        """A number or an array, not rounded."""
        return value / self.size


_KSI, _PSI = Unit("_ksi", "ksi", 1000 * POUND / INCH**2), Unit("_psi", "psi", POUND / INCH**2)
# By the ending of an SI key: its unit, then the US units that may stand for it, the usual one first.
_ENDINGS: dict[str, tuple[str, tuple[Unit, ...]]] = {
    "_mm": ("mm", (Unit("_in", "in", INCH), Unit("_ft", "ft", FOOT))),
    "_m": ("m", (Unit("_ft", "ft", _METRE), Unit("_in", "in", INCH / 1000))),
    "_mm2": ("mm²", (Unit("_in2", "in²", INCH**2),)),
    "_mm3": ("mm³", (Unit("_in3", "in³", INCH**3),)),
    "_mm4": ("mm⁴", (Unit("_in4", "in⁴", INCH**4),)),
    "_mm2_m": ("mm²/m", (Unit("_in2_ft", "in²/ft", INCH**2 / _METRE),)),
    "_mm3_m": ("mm³/m", (Unit("_in3_ft", "in³/ft", INCH**3 / _METRE),)),
    "_mm4_m": ("mm⁴/m", (Unit("_in4_ft", "in⁴/ft", INCH**4 / _METRE),)),
    "_m3_m2": ("m³/m²", (Unit("_ft3_ft2", "ft³/ft²", _METRE),)),
    "_m_m2": ("m/m²", (Unit("_ft_ft2", "ft/ft²", 1 / _METRE),)),
    "_per_m2": ("/m²", (Unit("_per_ft2", "/ft²", _METRE**-2),)),
    "_mpa": ("MPa", (_KSI, _PSI)),
    "_kn": ("kN", (Unit("_lb", "lb", _KN), Unit("_kip", "kip", POUND))),
    "_kn_m": ("kN/m", (Unit("_lb_ft", "lb/ft", _KN / _METRE), Unit("_kip_ft", "kip/ft", POUND / _METRE))),
    "_kn_m2": ("kN/m²", (Unit("_psf", "psf", _KN / _METRE**2),)),
    "_kn_m3": ("kN/m³", (Unit("_pcf", "pcf", _KN / _METRE**3),)),
    "_nm": ("N·m", (Unit("_lb_in", "lb·in", POUND * INCH / 1000),)),
    "_knm": ("kN·m", (Unit("_kip_ft", "kip·ft", POUND * _METRE),)),
    "_knm_m": (
        "kN·m/m",
        (
            Unit("_kip_ft_ft", "kip·ft/ft", POUND),
            Unit("_lb_ft_ft", "lb·ft/ft", _KN),
            Unit("_kip_in_ft", "kip·in/ft", POUND / 12),
        ),
    ),
    "_kg_m": ("kg/m", (Unit("_lb_ft", "lb/ft", POUND_MASS / _METRE),)),
    "_kg_m2": ("kg/m²", (Unit("_psf", "psf", POUND_MASS / _METRE**2),)),
    "_kg_m3": ("kg/m³", (Unit("_pcf", "pcf", POUND_MASS / _METRE**3),)),
    # Prices and carbon.
    "_per_m": ("/m", (Unit("_per_ft", "/ft", 1 / _METRE),)),
    "_per_kg": ("/kg", (Unit("_per_lb", "/lb", 1 / POUND_MASS),)),
    "_per_m3": ("/m³", (Unit("_per_yd3", "/yd³", (3 * _METRE) ** -3), Unit("_per_ft3", "/ft³", _METRE**-3))),
}
_LONGEST_FIRST = sorted(_ENDINGS, key=len, reverse=True)
_BY_SYMBOL = {symbol.replace("·", ""): units for symbol, units in _ENDINGS.values()} | {
    # An order list's units. No key ends in them.
    "m²": (Unit("_ft2", "ft²", _METRE**2),),
    "m³": (Unit("_yd3", "yd³", (3 * _METRE) ** 3),),
    "kg": (Unit("_lb", "lb", POUND_MASS),),
}
# What Americans call these is not the SI key's stem.
_STEMS = {"mass_kg_m2": "weight", "mass_kg_m": "weight", "concrete_density_kg_m3": "concrete"}
_IN_PSI = ("fc", "tau", "k_", "slenderness")  # stresses in concrete and in bond


def ending_of(key: str) -> str:
    return next((ending for ending in _LONGEST_FIRST if key.endswith(ending)), "")


def si_symbol(key: str) -> str:
    """Empty for a key without a unit that converts."""
    return _ENDINGS[ending][0] if (ending := ending_of(key)) else ""


def us_keys(key: str, beside: Container[str] = ()) -> dict[str, Unit]:
    """The keys that may stand for an SI key, the usual one first. `beside` holds its table's other keys."""
    if not (ending := ending_of(key)):
        return {}
    units, stem = _ENDINGS[ending][1], key.removesuffix(ending)
    if ending == "_mpa" and key.startswith(_IN_PSI):
        units = (_PSI, _KSI)
    stems = [_STEMS.get(key, stem), stem]
    stems += ["fc"] if key == "fck_mpa" and "fc_mpa" not in beside else []  # f'c
    if key == "concrete_kn_m3":  # where there is a density, `concrete_pcf` is that
        stems = ["concrete_weight"] if "concrete_density_kg_m3" in beside else [stem, "concrete_weight"]
    return {stem + unit.ending: unit for stem in stems for unit in units}


def us_key(key: str, beside: Container[str] = ()) -> str:
    """As in `span_ft` for `span_m`. A key without a unit stays as it is."""
    return next(iter(us_keys(key, beside)), key)


def us_unit(key: str) -> Unit | None:
    """The unit that an SI key's values are printed in."""
    return next(iter(us_keys(key).values()), None)


def us_unit_for(symbol: str) -> Unit | None:
    """The usual unit for an SI one, such as "kN/m²" or "kNm/m"."""
    return next(iter(us_units_for(symbol)), None)


def us_units_for(symbol: str) -> tuple[Unit, ...]:
    return _BY_SYMBOL.get(symbol.replace("·", ""), ())


def gage_thickness(gage: Any) -> float:
    """In mm. Raises ValueError with the hint."""
    if isinstance(gage, bool) or not isinstance(gage, int | float) or gage not in GAGES:
        raise ValueError(
            Message(
                "{gage!r} is not a known gage; use one of {known}, or give {key:thickness_in}",
                "{gage!r} não é uma bitola conhecida; use uma destas: {known}, ou informe {key:thickness_in}",
                gage=str(gage)[:20],
                known=Listed(GAGES),
            )
        )
    return _ENDINGS["_mm"][1][0].to_si(GAGES[int(gage)])


def gage_of(thickness_mm: float) -> int | None:
    return next((gage for gage, inches in GAGES.items() if same_in_inches(thickness_mm, inches * INCH)), None)


def same_in_inches(first_mm: float, second_mm: float) -> bool:
    """To the four decimals with which a sheet's thickness is printed."""
    return abs(first_mm - second_mm) < 6e-5 * INCH


def endings() -> dict[str, tuple[Unit, ...]]:
    """The US units that may stand for each ending of an SI key."""
    return {ending: others for ending, (_, others) in _ENDINGS.items()}
