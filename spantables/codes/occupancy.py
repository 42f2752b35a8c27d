"""The combination factors of the superimposed load, by the use of the floor."""

from types import MappingProxyType
from typing import NamedTuple


class Shares(NamedTuple):
    """Frequent, quasi-permanent and in fire, under the names of the inputs that they set."""

    psi_1: float
    psi_2: float
    psi_fire: float


OCCUPANCIES = ("residential", "office", "assembly", "shopping", "garage", "storage")

# NBR 8800, Table 2, and NBR 6118, Table 11.2. In fire, NBR 14323 takes 0.7 ψ2.
_HOMES, _CROWDED, _STORES = Shares(0.4, 0.3, 0.21), Shares(0.6, 0.4, 0.28), Shares(0.7, 0.6, 0.42)
BRAZILIAN = MappingProxyType(
    dict(zip(OCCUPANCIES, (_HOMES, _CROWDED, _CROWDED, _CROWDED, _STORES, _STORES), strict=True))
)

# EN 1990, Table A1.1, categories A, B, C, D, F and E. Fire takes ψ1, the larger of the two that it offers.
_PRIVATE, _PUBLIC, _STORAGE = Shares(0.5, 0.3, 0.5), Shares(0.7, 0.6, 0.7), Shares(0.9, 0.8, 0.9)
EUROPEAN = MappingProxyType(
    dict(zip(OCCUPANCIES, (_PRIVATE, _PRIVATE, _PUBLIC, _PUBLIC, _PUBLIC, _STORAGE), strict=True))
)
