"""The slab's cross-section as fibres of concrete and steel."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from spantables.errors import InputError
from spantables.mechanics.arrays import STRIP, Array
from spantables.mechanics.slip_beam.specimen import Deck
from spantables.messages import Amount, Message

# Gauss points crowd towards the top face, where a weak bond leaves a compression zone of a few mm.
TOPPING_FIBRES = 24
RIB_FIBRES = 6


class Fibres(NamedTuple):
    level: Array  # mm below the deck's centroid
    area: Array  # mm²


def concrete_fibres(deck: Deck, *, depth: float, width: float) -> Fibres:
    """The topping and the trapezoidal ribs, with their exact area, centroid and inertia."""
    in_ribs, rib_layers = _gauss_layers(0.0, deck.height, RIB_FIBRES)
    in_topping, topping_layers = _gauss_layers(deck.height, depth, TOPPING_FIBRES)
    filled = np.interp(in_ribs, [0.0, deck.height], [deck.rib_bottom, deck.rib_top]) / deck.pitch
    return Fibres(
        level=deck.centroid - np.concatenate([in_ribs, in_topping]),
        area=width * np.concatenate([filled * rib_layers, topping_layers]),
    )


def deck_fibres(deck: Deck, *, width: float) -> tuple[Fibres, Array]:
    """Two flanges and a web that stand for the sheet, and each fibre's yield stress.

    Area, centroid and inertia are met exactly, by the share of the area that is in the flanges.
    A maker's plastic modulus allows for buckling and embossments and is less than this shape's. It is met
    exactly by moving strength to the middle third of the web, which keeps the tensile strength A f_y and
    its line of action; the flanges then yield somewhat below f_y. A plastic modulus above the shape's own
    is not used. With none given, the elastic modulus (inertia over the farther face) stands in.
    """
    below, above = deck.centroid, deck.height - deck.centroid
    from_centroid = np.append(_gauss_layers(np.arange(3) / 3, np.arange(1, 4) / 3, 2)[0], 1.0)
    level = np.concatenate([below * from_centroid, -above * from_centroid])

    def spread(chosen: Array) -> Array:
        # The same pattern on each side, in shares that balance about the centroid.
        return np.concatenate([above * chosen, below * chosen]) * deck.area / (deck.height * chosen.sum())

    core, web, flanges = spread(from_centroid < 1 / 3), spread(from_centroid < 1), spread(from_centroid == 1)
    inertias = [shape @ level**2 for shape in (core, web, flanges)]
    if not inertias[0] < deck.inertia < inertias[2]:
        raise InputError(
            Message(
                "The deck's inertia, {inertia}, does not fit its area, centroid and height: give a value "
                "between {low:.0f} and {high:.0f}.",
                "A inércia da fôrma, {inertia}, não condiz com a área, o centroide e a altura: informe um "
                "valor entre {low:.0f} e {high:.0f}.",
                inertia=Amount(deck.inertia, "mm⁴/m"),
                low=inertias[0],
                high=inertias[2],
            )
        )
    area = np.array(
        [np.interp(deck.inertia, inertias, fibre) for fibre in np.transpose([core, web, flanges])]
    )

    modulus = deck.plastic_modulus or deck.inertia / max(below, above)
    if modulus <= (least := _plastic_modulus(level, core)):
        raise InputError(
            Message(
                "The deck's plastic modulus, {modulus}, does not fit its area and height: give a value above "
                "{least:.0f}.",
                "O módulo plástico da fôrma, {modulus}, não condiz com a área e a altura: informe um valor "
                "acima de {least:.0f}.",
                modulus=Amount(modulus, "mm³/m"),
                least=least,
            )
        )
    moved = 0.0
    if modulus < _plastic_modulus(level, area):
        moved = brentq(lambda share: _plastic_modulus(level, area + share * (core - area)) - modulus, 0, 1)
    used = area > 0
    return Fibres(level[used], area[used] * width / STRIP), deck.f_y * (
        1 + moved * (core[used] / area[used] - 1)
    )


def _plastic_modulus(level: Array, area: Array) -> float:
    # The plastic axis is the level about which the absolute first moment is least.
    return float(np.min(np.abs(level[:, None] - level) @ area))


def _gauss_layers(start: Array, end: Array, count: int) -> tuple[Array, Array]:
    """Positions and thicknesses of `count` Gauss points in each interval."""
    points, weights = np.polynomial.legendre.leggauss(count)
    half = np.atleast_1d(end - start)[:, None] / 2
    return (np.atleast_1d(start)[:, None] + half * (1 + points)).ravel(), (half * weights).ravel()
