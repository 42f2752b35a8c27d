"""What a maker's tests say of the bare sheet over its supports."""

from typing import Annotated, Self

from pydantic import model_validator

from spantables.products import ranges
from spantables.products.model import Model, complain
from spantables.products.values import only_together
from spantables.values.quantities import FORCE, Quantity

REDISTRIBUTION = Quantity("", 0, 0.3, (("%", 0.01),))


class CastingValues(Model):
    """All are design values. Over an inner support, M / interaction_moment + R / interaction_reaction ≤ 1."""

    interaction_moment_knm_m: Annotated[float, Quantity("kNm/m", 0.2, 300, FORCE)] | None = None
    interaction_reaction_kn_m: Annotated[float, Quantity("kN/m", 1, 5000, FORCE)] | None = None
    redistribution: Annotated[float, REDISTRIBUTION] | None = None  # of the moment over an inner support
    prop_resistance_kn_m: Annotated[float, ranges.REACTION] | None = None
    prop_bearer_mm: Annotated[float, ranges.BEARING] | None = None  # the width that it was tested on

    @model_validator(mode="after")
    def _in_pairs(self) -> Self:
        pairs = (
            ("interaction_moment_knm_m", "interaction_reaction_kn_m"),
            ("prop_resistance_kn_m", "prop_bearer_mm"),
        )
        complain(
            [
                only_together(first, second)
                for first, second in pairs
                if (getattr(self, first) is None) != (getattr(self, second) is None)
            ]
        )
        return self
