"""The most that so much steel can give within a height. A digit too many in a section value is unsafe."""

from collections.abc import Iterator, Mapping
from math import inf

from spantables.mechanics.arrays import Array
from spantables.messages import Amount, Key, Message
from spantables.values.units import si_symbol

_STIFFENERS = 1.35  # on the height: some stand proud of the flange
_ROUNDING = 1.15  # on the area


def impossible(
    values: Mapping[str, float | None], *, steel: float, height: float, f_y: float = inf
) -> Iterator[Message]:
    """A message for each area, inertia, modulus or moment among `values` that `steel` mm² cannot have."""
    area, reach = _ROUNDING * steel, _STIFFENERS * height / 2
    most = {"area_mm2": area, "inertia_mm4": area * reach**2, "modulus_mm3": area * reach}
    most |= dict.fromkeys(("sagging_knm", "hogging_knm"), area * reach * f_y / 1e6)
    for key, value in values.items():
        for kind, limit in most.items():
            if kind in key and (value or 0) > limit:
                yield Message(
                    "{value} is more than {steel} of steel can give in a height of {height}; look "
                    "for a digit too many, or one too few in the sheet's mass or size",
                    "{value} é mais do que {steel} de aço podem dar em uma altura de {height}; "
                    "procure um algarismo a mais, ou um a menos na massa ou nas dimensões da chapa",
                    value=Amount(value or 0, si_symbol(key), ".0f", shows_unit=False),
                    steel=Amount(steel, "mm²", ".0f"),
                    height=Amount(height, "mm"),
                ).at(Key(key))


def largest_slab_values(*, steel: Array, depth: Array, f_y: Array) -> dict[str, Array]:
    """The moment and the inertia of a slab with all its steel at the soffit, and solid concrete."""
    area = _ROUNDING * steel
    return {"moment_knm_m": area * f_y * depth / 1e6, "inertia_mm4_m": (1000 * depth / 48 + area) * depth**2}


def impossible_slab(
    values: Mapping[str, float | None], *, steel: float, depth: float, f_y: float
) -> Iterator[Message]:
    """The same for a slab's declared moment and inertia."""
    most = largest_slab_values(steel=steel, depth=depth, f_y=f_y)
    for key, value in values.items():
        for kind, limit in most.items():
            if key.endswith(kind) and (value or 0) > limit:
                yield Message(
                    "is more than a slab {depth} deep can have on this sheet; look for a digit too many",
                    "é mais do que uma laje de {depth} de altura pode ter sobre esta chapa; procure um "
                    "algarismo a mais",
                    depth=Amount(depth, "mm"),
                ).at(Key(key))
