"""Bending tests and what statics makes of them. N, mm and MPa."""

from dataclasses import dataclass, field

import numpy as np

from spantables.codes import en1994_1_1_annex_b as annex_b
from spantables.codes.en1994_1_1 import PlasticSection
from spantables.errors import InputError
from spantables.mechanics.arrays import GRAVITY, STRIP, Array
from spantables.messages import Amount, Listed, Message, Place
from spantables.products.deck import Deck
from spantables.products.deck_section import DeckSection
from spantables.values.units import same_in_inches
from spantables.values.us_input import Spelling

SAME_GROUP = 1.05  # shear spans, or values of d/L_s, within this ratio count as one
LONG_SHARE = 0.8  # of the longest shear span: our reading of a long specimen
DENSITY = 2400.0  # kg/m³, for the concrete's modulus and a virtual slab's weight
MEAN_OVER_CHARACTERISTIC = 8.0  # MPa: f_cm - f_ck (EN 1992-1-1, Table 3.1)


@dataclass(frozen=True, kw_only=True, eq=False)
class Record:
    """A test's readings in the order taken, zeroed under the weight of the slab and the rig."""

    load: Array
    deflection_1: Array
    deflection_2: Array
    end_slip: Array
    midspan_deflection: Array | None = None


@dataclass(frozen=True, kw_only=True)
class BendingTest:
    """A simple span under two equal line loads, or a uniform load read at the quarter points."""

    name: str
    place: Place  # its file and row, for messages
    thickness: float
    span: float
    shear_span: float
    overhang: float
    width: float
    depth: float
    self_weight: float  # N/mm² of plan area
    f_c: float
    f_y: float
    load: float  # applied at failure
    rig_weight: float = 0.0
    slip_load: float | None = None  # applied at 0.1 mm of end slip
    uniform: bool = False
    simulated: bool = False
    record: Record | None = None
    spelling: Spelling = field(default_factory=dict, compare=False)  # the columns typed in US units

    @property
    def dead_load(self) -> float:
        return self.rig_weight + self.self_weight * self.width * self.span

    @property
    def shear(self) -> float:
        """Half the failure load W_t, which includes the slab and the rig, N per metre of width."""
        return (self.load + self.dead_load) / 2 * STRIP / self.width

    @property
    def lever(self) -> float:
        """The moment at the end of the shear span for each N of the applied load's reaction, mm."""
        return self.shear_span * (1 - self.shear_span / self.span if self.uniform else 1)

    @property
    def moment(self) -> float:
        """At the end of the shear span, Nmm per metre of width."""
        dead = self.self_weight * STRIP * self.shear_span * (self.span - self.shear_span) / 2
        return (self.load + self.rig_weight) / 2 * STRIP / self.width * self.lever + dead

    @property
    def brittle(self) -> bool:
        """False where the load at first slip is not known. Both loads include the slab and the rig."""
        if self.slip_load is None:
            return False
        return self.load + self.dead_load <= annex_b.DUCTILE_RESERVE * (self.slip_load + self.dead_load)


@dataclass(frozen=True)
class Series:
    """The tests of one sheet thickness."""

    sheet: DeckSection
    tests: tuple[BendingTest, ...]

    def of(self, attribute: str) -> Array:
        return np.array([getattr(test, attribute) for test in self.tests])

    def names(self, chosen: Array) -> list[str]:
        return [test.name for test, is_chosen in zip(self.tests, chosen, strict=True) if is_chosen]

    @property
    def brittle(self) -> Array:
        """Once a slab has proved brittle, so count those whose load at first slip is not known."""
        proved = self.of("brittle")
        return proved | (proved.any() & np.array([test.slip_load is None for test in self.tests]))

    @property
    def long(self) -> Array:
        """The specimens that give the characteristic bond stress (EN 1994-1-1, B.3.2)."""
        L_s = self.of("shear_span")
        return (L_s >= LONG_SHARE * L_s.max()) & (L_s > SAME_GROUP * L_s.min())

    @property
    def concrete_volume(self) -> Array:
        """mm³ for each mm² of plan area."""
        return self.of("depth") - self.sheet.void / self.sheet.pitch

    @property
    def concrete_weight(self) -> Array:
        """The unit weight that each slab's self-weight and depth imply, kN/m³."""
        return (1e6 * self.of("self_weight") - GRAVITY * self.sheet.mass) / self.concrete_volume

    @property
    def effective_depth(self) -> Array:
        return self.of("depth") - self.sheet.centroid

    @property
    def compactness(self) -> Array:
        """d/L_s"""
        return self.effective_depth / self.of("shear_span")

    @property
    def plastic_moment(self) -> Array:
        """With full connection, Nmm per metre. A deck that yields all through needs no modulus of its own."""
        section = self.section
        N_cf = section.full_connection
        return np.where(N_cf < section.N_pa, section.moment(N_cf), section.couple(N_cf))

    @property
    def section(self) -> PlasticSection:
        """With measured sizes and strengths (EN 1994-1-1, B.3.6)."""
        return PlasticSection(
            h=self.of("depth"),
            h_c=self.of("depth") - self.sheet.height,
            e=self.sheet.centroid,
            e_p=self.sheet.plastic_axis,
            N_pa=self.sheet.area * self.of("f_y"),
            M_pa=self.sheet.plastic_modulus * self.of("f_y"),
            block_stress=0.85 * self.of("f_c"),
        )


def end_groups(values: Array) -> tuple[Array, Array] | None:
    """Masks of the tests at the least value and at the greatest, or None if the two are not distinct."""
    low, high = values <= SAME_GROUP * values.min(), SAME_GROUP * values >= values.max()
    return None if (low & high).any() else (low, high)


def sheet_of(deck: Deck, thickness: float, *, where: Place) -> DeckSection:
    thicknesses = [sheet.thickness_mm for sheet in deck.sheet]
    for known in thicknesses:
        if same_in_inches(known, thickness):
            return DeckSection(deck, {"thickness_mm": known})
    raise InputError(
        Message(
            "the deck has no {thickness} sheet. Give a nominal thickness ({known}), or add the "
            "sheet to a deck file.",
            "a fôrma não tem chapa de {thickness}. Informe uma espessura nominal ({known}), ou "
            "acrescente a chapa a um arquivo de fôrma.",
            thickness=Amount(thickness, "mm"),
            known=Amount(Listed(thicknesses), "mm"),
        ).at(where)
    )
