"""What the slip model is told about a slab. N, mm and MPa."""

from dataclasses import dataclass
from math import isfinite
from typing import Protocol

from spantables.errors import InputError
from spantables.mechanics.arrays import Array
from spantables.messages import Message


class BondCurve(Protocol):
    """Bond stress on the slab's plan width against slip; `lab.bond_curves.StressSlipCurve` is one.

    It starts at (0, 0), is straight between its points and holds its last stress beyond them.
    """

    @property
    def slip(self) -> Array: ...

    @property
    def stress(self) -> Array: ...


@dataclass(frozen=True, kw_only=True)
class Deck:
    """A profiled sheet per metre of width. `section.deck_fibres` says how each value is honoured."""

    height: float
    pitch: float
    rib_top: float  # widths of one concrete rib
    rib_bottom: float
    area: float
    centroid: float  # above the soffit
    inertia: float
    f_y: float
    E: float
    plastic_modulus: float | None = None  # where the maker gives only an elastic modulus, pass that

    def __post_init__(self) -> None:
        _require_positive(Message("deck", "fôrma"), vars(self))
        if self.centroid >= self.height:
            raise InputError(
                Message(
                    "The deck's centroid must be below its height: measure it from the soffit.",
                    "O centroide da fôrma deve ficar abaixo da sua altura: meça-o a partir da face inferior.",
                )
            )
        if max(self.rib_top, self.rib_bottom) > self.pitch:
            raise InputError(
                Message(
                    "The deck's rib widths must not exceed its pitch: give those of one rib.",
                    "As larguras da nervura não podem exceder o passo da fôrma: informe as de uma só "
                    "nervura.",
                )
            )


@dataclass(frozen=True, kw_only=True)
class Concrete:
    """Mean values, as in a test. `f_t = 0` is concrete that is cracked from the start."""

    f_c: float
    f_t: float
    E: float

    def __post_init__(self) -> None:
        _require_positive(Message("concrete", "concreto"), vars(self), or_zero=("f_t",))


@dataclass(frozen=True, kw_only=True)
class Specimen:
    """A simply supported slab under two equal line loads or, with no shear span, a uniform load."""

    deck: Deck
    concrete: Concrete
    span: float
    shear_span: float | None  # from a support to the nearer line load
    overhang: float  # beyond each support
    width: float
    depth: float  # overall
    self_weight: float  # N/mm² of plan area, so 1e-3 times its value in kN/m²

    def __post_init__(self) -> None:
        sizes = {name: value for name, value in vars(self).items() if name not in ("deck", "concrete")}
        _require_positive(Message("slab", "laje"), sizes, or_zero=("overhang", "self_weight"))
        if self.depth <= self.deck.height:
            raise InputError(
                Message(
                    "The slab's depth must exceed the deck's height: give the overall depth.",
                    "A altura da laje deve exceder a da fôrma: informe a altura total.",
                )
            )
        if self.load_point > self.span / 2:
            raise InputError(
                Message(
                    "The shear span must be at most half the span: measure it from the support.",
                    "O vão de cisalhamento deve ser no máximo a metade do vão: meça-o a partir do apoio.",
                )
            )

    @property
    def load_point(self) -> float:
        """Distance from a support to the line load; a quarter of the span under a uniform load."""
        return self.span / 4 if self.shear_span is None else self.shear_span


def _require_positive(owner: Message, values: dict[str, float | None], or_zero: tuple[str, ...] = ()) -> None:
    problems = [
        Message(
            "The {owner}'s {name} is {value}: give a number above zero{zero}.",
            "Em {owner}, {name} vale {value}: informe um número maior que zero{zero}.",
            owner=owner,
            name=name,
            value=value,
            zero=Message(" or zero", ", ou zero") if name in or_zero else "",
        )
        for name, value in values.items()
        if value is not None and not (isfinite(value) and (value > 0 or (value == 0 and name in or_zero)))
    ]
    if problems:
        raise InputError(*problems)
