"""No form bears on more than its support is wide."""

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.slabs.given import Given


def support_width(given: Given) -> Array:
    """The longest bearing on a beam or a wall, mm. It is infinite where the study gives no width."""
    if not given.any("support_width_mm"):
        return np.inf
    width = given.raw["support_width_mm"]
    return np.where(width > 0, width, np.inf)
