"""How a [grid] input is declared. Validation, the reference, the design basis and the form follow from it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal

from spantables.inputs.kinds import Kind, Value
from spantables.inputs.needs import Needs
from spantables.products import ranges
from spantables.values.quantities import AREA, FORCE, FROM_CM_OR_M, FROM_MM_OR_CM, Quantity

DECK, RIBBED = ("deck",), ("trussed", "joist")
# In the order of the reference and the form. Each is named under `topics` in the reports' texts.
TOPICS = (
    "slab",
    "loads",
    "supports",
    "concrete",
    "reinforcement",
    "casting",
    "deflection",
    "bond",
    "shear",
    "concentrated",
    "fire",
    "factors",
    "sheet",
)


@dataclass(frozen=True)
class Input:
    """A standard's own default replaces `default`. With neither, the input is left out unless given."""

    name: str
    kind: Kind
    meaning: str
    default: Value | None = None
    # The optimiser picks among the values of a choice, and must satisfy every value of an assumption.
    role: Literal["choice", "assumption"] = "assumption"
    before_curing: bool = False
    required: bool = False
    topic: str = ""
    everyday: bool = False  # shown first
    systems: tuple[str, ...] = (*DECK, *RIBBED)
    of_some_standards: bool = False  # only a standard whose defaults name it has it
    needs: Needs | None = None  # without this it has no effect, and giving it draws a warning
    tried: bool = (
        True  # false for one that acts outside the cells, where `sweep.unused_inputs` would not see it
    )
    # "higher", "lower", or the safest of its names. A limit that is off at zero is least safe there.
    safer: str | None = None
    back_fit: bool = False  # any value but the default was fitted to a maker's table


def choice(name: str, kind: Kind, meaning: str, default: Value | None = None, **more: Any) -> Input:
    return Input(name, kind, meaning, default, "choice", **more)


def under(topic: str, *inputs: Input, **shared: Any) -> tuple[Input, ...]:
    """The inputs with that topic, and with what else they share."""
    assert topic in TOPICS
    return tuple(replace(item, topic=topic, **shared) for item in inputs)


def only_for(systems: tuple[str, ...], *groups: Iterable[Input]) -> tuple[Input, ...]:
    return tuple(replace(item, systems=systems) for group in groups for item in group)


def mm(low: float, high: float, *, zero_is_off: bool = False) -> Quantity:
    return Quantity("mm", low, high, FROM_CM_OR_M, zero_is_off=zero_is_off)


SPAN = Quantity("m", 0.2, 15, FROM_MM_OR_CM)
LOAD = Quantity("kN/m²", 0, 1000, FORCE)
FACTOR, SHARE = ranges.PARTIAL_FACTOR, Quantity("", 0, 1, (("%", 0.01),))
LOAD_FACTOR = Quantity("", 1, 3)
RATIO = Quantity("", 50, 5000, zero_is_off=True, advice="give the divisor: 350 for span / 350")
SURFACE_LOAD, WALL = Quantity("kN/m²", 0, 20, FORCE), Quantity("kN/m", 0, 50, FORCE)
STEEL = Quantity("mm²/m", 30, 5000, AREA, zero_is_off=True)
BAR = mm(3.4, 32)
UNIT_WEIGHT = (("kg/m³", 0.01),)
