"""EN 1991-1-6:2005: loads while concrete is cast."""

import numpy as np

from spantables.mechanics.arrays import Array

WORKING_AREA = 3000.0  # mm
FRESH_CONCRETE_EXTRA = 1e-6  # N/mm³, or 1 kN/m³ (EN 1991-1-1, Table A.1)


def working_area_load(*, concrete: Array) -> Array:
    """Load inside the 3 m working area, from the concrete's weight (4.11.2). Both are in N/mm²."""
    return np.clip(0.1 * concrete, 0.75e-3, 1.5e-3)
