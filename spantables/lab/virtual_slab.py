"""A slab on one of a deck's sheets, as the slip model needs it."""

from dataclasses import replace

import numpy as np

from spantables.codes.en1992_1_1 import mean_tensile_strength
from spantables.codes.nbr8800 import STEEL_MODULUS
from spantables.errors import InputError
from spantables.lab.records import mean_modulus
from spantables.lab.specimens import DENSITY, MEAN_OVER_CHARACTERISTIC
from spantables.mechanics.arrays import GRAVITY
from spantables.mechanics.slip_beam.section import concrete_fibres
from spantables.mechanics.slip_beam.specimen import Concrete, Deck, Specimen
from spantables.messages import Amount, Message
from spantables.products.deck_section import DeckSection


def virtual_slab(
    sheet: DeckSection,
    *,
    span: float,
    shear_span: float | None,
    overhang: float,
    width: float,
    depth: float,
    f_c: float,
    f_y: float,
    cracked: bool = False,
) -> Specimen:
    """N, mm and MPa, with mean strengths. No shear span means a uniform load."""
    if np.isnan(sheet.inertia):
        raise InputError(
            Message(
                "The {thickness} sheet has no {key:inertia_mm4_m}: add it to the deck file.",
                "A chapa de {thickness} não tem {key:inertia_mm4_m}: acrescente-o ao arquivo da fôrma.",
                thickness=Amount(sheet.thickness, "mm"),
            )
        )
    deck = Deck(
        height=sheet.height,
        pitch=sheet.pitch,
        rib_top=sheet.rib_top,
        rib_bottom=sheet.rib_bottom,
        area=float(sheet.area),
        centroid=float(sheet.centroid),
        inertia=float(sheet.inertia),
        plastic_modulus=None if np.isnan(sheet.plastic_modulus) else float(sheet.plastic_modulus),
        f_y=f_y,
        E=STEEL_MODULUS,
    )
    f_t = float(mean_tensile_strength(f_ck=f_c - MEAN_OVER_CHARACTERISTIC, density=DENSITY))
    slab = Specimen(
        deck=deck,
        concrete=Concrete(f_c=f_c, f_t=0.0 if cracked else f_t, E=mean_modulus(f_c)),
        span=span,
        shear_span=shear_span,
        overhang=overhang,
        width=width,
        depth=depth,
        self_weight=0.0,
    )
    kg_m2 = concrete_fibres(deck, depth=depth, width=1.0).area.sum() / 1e3 * DENSITY + sheet.mass
    return replace(slab, self_weight=float(kg_m2 * GRAVITY / 1e6))
