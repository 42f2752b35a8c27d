"""The most that so much steel can give within a height. A digit too many in a section value is unsafe."""

from collections.abc import Iterator, Mapping
from math import inf

_STIFFENERS = 1.35  # on the height: some stand proud of the flange
_ROUNDING = 1.15  # on the area


def impossible(
    values: Mapping[str, float | None], *, steel: float, height: float, f_y: float = inf
) -> Iterator[str]:
    """A line for each area, inertia, modulus or moment among `values` that `steel` mm² cannot have."""
    area, reach = _ROUNDING * steel, _STIFFENERS * height / 2
    most = {"area_mm2": area, "inertia_mm4": area * reach**2, "modulus_mm3": area * reach}
    most |= dict.fromkeys(("sagging_knm", "hogging_knm"), area * reach * f_y / 1e6)
    for key, value in values.items():
        for kind, limit in most.items():
            if kind in key and (value or 0) > limit:
                yield (
                    f"{key}: {value:.0f} is more than {steel:.0f} mm² of steel can give in a height of "
                    f"{height:g} mm; look for a digit too many, or one too few in the sheet's mass or size"
                )
