"""The largest elastic effects in continuous beams, as coefficients."""

from spantables.mechanics.beams.analysis import EFFECTS, ROOT_EFFECTS, Coefficients
from spantables.mechanics.beams.arrangements import (
    ARRANGEMENTS,
    BACK_SPAN,
    CANTILEVER,
    DOUBLE,
    MANY_PROPS,
    MULTIPLE,
    ONE_PROP,
    POWERS,
    SINGLE,
    TRIPLE,
    TWO_PROPS,
    Layouts,
    layouts,
)
from spantables.mechanics.beams.beam import Beam

coefficients = Layouts().coefficients

__all__ = [
    "ARRANGEMENTS",
    "BACK_SPAN",
    "CANTILEVER",
    "DOUBLE",
    "EFFECTS",
    "MANY_PROPS",
    "MULTIPLE",
    "ONE_PROP",
    "POWERS",
    "ROOT_EFFECTS",
    "SINGLE",
    "TRIPLE",
    "TWO_PROPS",
    "Beam",
    "Coefficients",
    "Layouts",
    "coefficients",
    "layouts",
]
