"""Openings in slabs on decks, which no standard covers. Their classes are recalled from SCI P300."""

import numpy as np

from spantables.codes.clause import PROPOSAL
from spantables.mechanics.arrays import Array, circle_area

CLAUSE = PROPOSAL
SMALL, MEDIUM = 300.0, 700.0  # mm across the ribs: the widest that needs nothing, and that needs no beams
TO_EDGE = 500.0  # mm, and no less than its own width
ANCHORAGE = 40  # bar diameters
BARS_ACROSS, BAR_ACROSS = 2, 10.0  # at each end of the opening: their number, and their diameter in mm
_STOCK = np.array([10.0, 12.5, 16.0, 20.0])  # mm


def stock_bars(*, area: Array) -> tuple[Array, Array]:
    """The fewest bars that give that area, and the thinnest that then do: their number and diameter."""
    count = np.maximum(np.ceil(area / circle_area(_STOCK[-1])), 1.0)
    return count, _STOCK[np.searchsorted(circle_area(_STOCK[:-1]), np.nan_to_num(area / count))]
