"""The precast concrete base in which a joist's truss and added bars are cast."""

from typing import Annotated

from spantables.products.borrowed import Borrowed
from spantables.products.model import Model, Text
from spantables.values.quantities import FROM_CM_OR_M, Quantity


class Joist(Model):
    name: Text
    source: Text | None = None
    base_width_mm: Annotated[float, Quantity("mm", 80, 250, FROM_CM_OR_M)]
    base_height_mm: Annotated[float, Quantity("mm", 20, 60, FROM_CM_OR_M)]
    borrowed: Borrowed | None = None
