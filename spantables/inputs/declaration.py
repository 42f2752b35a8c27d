"""How a [grid] input is declared. Validation, the reference, the design basis and the form follow from it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from spantables.codes.editions import EDITIONS
from spantables.inputs.kinds import Kind, Value
from spantables.inputs.needs import Needs, one_of
from spantables.inputs.words import words
from spantables.messages import Message
from spantables.products import ranges
from spantables.values.quantities import AREA, FORCE, FROM_CM_OR_M, FROM_MM_OR_CM, Quantity

DECK, TRUSSED, JOIST = ("deck",), ("trussed",), ("joist",)
RIBBED = (*TRUSSED, *JOIST)
# In the order of the reference and the form. Each is named under `topics` in the reports' texts.
TOPICS = (
    "slab",
    "profile",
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
    """All that is known about an input, except its words, which `words.toml` has in both languages."""

    name: str
    kind: Kind
    subject: str  # only a standard that `supports` this has the input
    default: Value | None = (
        None  # a standard's own replaces it. With neither, the input is left out unless given
    )
    # The optimiser picks among the values of a choice, and must satisfy every value of an assumption.
    role: Literal["choice", "assumption"] = "assumption"
    required: bool = False
    systems: tuple[str, ...] = (*DECK, *RIBBED)
    by_system: Mapping[tuple[str, ...], Mapping[str, Any]] = field(
        default_factory=dict
    )  # the facts that differ

    # Its effect.
    off: Value | None = None  # the value that switches it off, which is also that of a study that lacks it
    before_curing: bool = False
    lays_out: bool = False  # it says how spans follow each other, which in a floor its rows say
    divides_strength: bool = False  # a material's partial factor, which a reliability study sets to 1
    needs: Needs | None = None  # without this it has no effect, and giving it draws a warning
    method: str = ""  # the bond method that alone uses it, which it then needs too
    unused_without: tuple[str, ...] = ()  # while all these are off, the optimiser tries only its first value
    tried: bool = True  # false if it acts outside the cells, where `sweep.unused_inputs` would not see it
    assumed_with: Needs | None = None  # with this a value is assumed in its place, so giving it always counts
    sets: tuple[
        str, ...
    ] = ()  # the inputs that follow from it. Given in a study, it wins over those of a basis

    # Its departures from the standard.
    safer: str | None = None  # "higher", "lower" or its safest option. A limit that is off is the least safe
    in_place_of: str = ""  # the limit that it replaces while it is on
    back_fit: bool = False  # any value but the default was fitted to a maker's table

    # How it is shown. A place is a rank among the inputs that have one, and 0 is none.
    topic: str = ""
    everyday: bool = False  # shown first
    symbol: str = ""  # on the calculation sheet
    plain_number: bool = False  # the sheet shows it without its unit, because an empirical formula takes it
    drawn_as: str = ""  # its name in a deck's section or in a rib's drawing
    checks: str = ""  # the topic that is "not checked" where it is off
    stated: bool = False  # beside every table and answer, while it is on
    stated_with: str = ""  # likewise, while that input is on too
    always_in_basis: bool = False  # listed in the design basis even while it is off
    names_the_slab: bool = False  # in the answers of a search, even if it has one value
    title_place: int = 0  # it names every table, after any other input
    axis_place: int = (
        0  # a result always has it: before the other dimensions if negative, and else after them
    )
    profile_place: int = 0  # a size of a family of profiles
    sensitivity_place: int = 0  # a sensitivity study varies it by default
    multiples_tried: tuple[
        float, ...
    ] = ()  # of its value: the changes that such a study tries without a list

    def __post_init__(self) -> None:
        assert any(self.subject in edition.supports for edition in EDITIONS.values()), self.name

    def for_system(self, system: str) -> "Input":
        facts = {k: v for systems, own in self.by_system.items() if system in systems for k, v in own.items()}
        item = replace(self, systems=(system,), by_system={}, **facts)
        if not self.method:
            return item
        in_use = one_of("method", self.method)
        return replace(item, needs=in_use & item.needs if item.needs else in_use)

    @property
    def unit(self) -> str:
        """That of its values on the calculation sheet."""
        return self.kind.unit if isinstance(self.kind, Quantity) and not self.plain_number else ""

    @property
    def meaning_key(self) -> str:
        """Under the topic `meanings`: its system's own text, if there is one."""
        own = f"{self.name}_{self.systems[0]}"
        return own if len(self.systems) == 1 and own in words()["meanings"] else self.name

    @property
    def meaning(self) -> str:
        return words()["meanings"][self.meaning_key][0]


def choice(name: str, kind: Kind, subject: str, default: Value | None = None, **facts: Any) -> Input:
    return Input(name, kind, subject, default, "choice", **facts)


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
RATIO = Quantity(
    "",
    50,
    5000,
    zero_is_off=True,
    advice=Message("give the divisor: 350 for span / 350", "informe o divisor: 350 para vão / 350"),
)
SURFACE_LOAD, WALL = Quantity("kN/m²", 0, 20, FORCE), Quantity("kN/m", 0, 50, FORCE)
STEEL = Quantity("mm²/m", 30, 5000, AREA, zero_is_off=True)
BAR = mm(3.4, 32)
UNIT_WEIGHT = (("kg/m³", 0.01),)
