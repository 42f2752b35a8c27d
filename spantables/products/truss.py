"""A lattice truss: one top wire, two bottom wires and two planes of diagonals."""

from math import hypot
from typing import Annotated, Self

from pydantic import model_validator

from spantables.mechanics.arrays import STEEL_KG_M3, circle_area
from spantables.messages import Amount, Message
from spantables.products import ranges
from spantables.products.model import Model, Text, complain
from spantables.values.quantities import FROM_CM_OR_M, Quantity

_Wire = Annotated[float, Quantity("mm", 3, 20, FROM_CM_OR_M)]


class Truss(Model):
    """`height_mm` is overall."""

    name: Text
    source: Text | None = None
    height_mm: Annotated[float, Quantity("mm", 50, 450, FROM_CM_OR_M)]
    top_mm: _Wire
    diagonal_mm: _Wire
    bottom_mm: _Wire
    mass_kg_m: Annotated[float, Quantity("kg/m", 0.2, 12)]
    pitch_mm: Annotated[float, Quantity("mm", 100, 400, FROM_CM_OR_M)] = 200.0
    base_mm: Annotated[float, Quantity("mm", 40, 200, FROM_CM_OR_M)] = 90.0
    fy_mpa: Annotated[float, ranges.YIELD_STRENGTH] = 600.0

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        # Diagonals that stood upright between the chords would be the lightest.
        stretch = hypot(2 * (self.height_mm - self.top_mm - self.bottom_mm) / self.pitch_mm, 1)
        area = circle_area(self.top_mm) + 2 * (
            circle_area(self.bottom_mm) + stretch * circle_area(self.diagonal_mm)
        )
        if (least := area * STEEL_KG_M3 / 1e6) > 1.1 * self.mass_kg_m:
            complain(
                [
                    Message(
                        "the wires weigh over {least}, more than {key:mass_kg_m}; correct one of them",
                        "os fios pesam mais de {least}, acima de {key:mass_kg_m}; corrija um dos dois",
                        least=Amount(least, "kg/m", ".2f"),
                    )
                ]
            )
        return self
