"""Declared values that the product's other values contradict. Each is possible alone, so it draws a warning.

The margins leave room for stiffeners, for laps, and for effective values printed beside gross ones.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from math import sqrt
from typing import Any, NamedTuple

from spantables.mechanics.arrays import STEEL_KG_M3, STRIP
from spantables.mechanics.outline import as_complex
from spantables.mechanics.profile import Line, elastic
from spantables.mechanics.thin_walled import section_properties
from spantables.messages import Amount, Key, Message
from spantables.products.deck import Deck
from spantables.products.form import Form

Values = Mapping[str, Any]  # a sheet as its file holds it
_CLOSE, _WIDE = 1.15, 1.3
_PLASTIC_RESERVE = 1.25  # a tested moment may pass first yield
_INERTIAS = ("inertia_mm4_m", "hogging_inertia_mm4_m")
_RISING = (
    *("mass_kg_m2", "area_mm2_m", *_INERTIAS, "modulus_mm3_m", "hogging_modulus_mm3_m"),
    *("plastic_modulus_mm3_m", "sagging_knm_m", "hogging_knm_m"),
    *("shear_kn_m", "end_reaction_kn_m", "inner_reaction_kn_m"),
)
_FAR_FACE = Message(
    "the inertia over the distance to the far face", "a inércia dividida pela distância à face mais afastada"
)
_SHAPE = Message("the shape and the thickness", "a geometria e a espessura")
_MASS = Message("the sheet's mass", "a massa da chapa")
_SPREAD = Message("the area, placed at the two faces", "a área, concentrada nas duas faces")
_WEBS = Message("the yielding of the webs in shear", "o escoamento das almas por cortante")
_YIELD = Message("the yielding of the section", "o escoamento da seção")
_PLASTIC = Message("the plastic modulus", "o módulo plástico")
_AREA_AND_INERTIA = Message("the area and the inertia", "a área e a inércia")
_THICKER = Message("the next thicker sheet", "a chapa de espessura seguinte")


class _Bound(NamedTuple):
    key: str
    expected: float | None
    source: Message
    most: float = float("inf")  # times the expected value
    least: float = 0.0


def _broken(values: Values, bounds: Sequence[_Bound]) -> Iterator[Message]:
    """One for each key, by its first bound that it breaks."""
    said = set()
    for key, expected, source, most, least in bounds:
        if key in values and key not in said and expected and not least <= values[key] / expected <= most:
            said.add(key)
            yield Message(
                "is {ratio:.2f} times the {expected} given by {source}; it is used as declared, so check "
                "it against the data sheet",
                "é {ratio:.2f} vezes o valor de {expected} obtido com {source}; é usado como declarado, "
                "portanto confira-o na ficha técnica",
                ratio=values[key] / expected,
                expected=_amount(key, expected),
                source=source,
            ).at(Key(key))


_UNITS = {
    **{"_mm": "mm", "_mm2": "mm²", "_mm3": "mm³", "_mm4": "mm⁴", "_kg_m2": "kg/m²"},
    **{"_mm2_m": "mm²/m", "_mm3_m": "mm³/m", "_mm4_m": "mm⁴/m", "_kn_m": "kN/m", "_knm_m": "kNm/m"},
}


def _amount(key: str, value: float) -> Amount:
    unit = next(unit for ending, unit in _UNITS.items() if key.endswith(ending))
    return Amount(value, unit, ".4g" if value < 5000 else ".0f")


def of_a_deck(deck: Deck, values: Values, *, f_y: float) -> Iterator[Message]:
    """Of one sheet."""
    line, (height, pitch, _, _) = Line(as_complex(deck.one_pitch().points)), deck.shape()
    t, count = values["thickness_mm"], STRIP / pitch
    shape = elastic(line.plates.moments, t)
    of_shape = float(line.length) * t * count
    of_mass = 1e6 * values.get("mass_kg_m2", 0) / STEEL_KG_M3
    area = max(values.get("area_mm2_m", 0), of_mass) or of_shape
    gross = float(shape.inertia) * count * max(area / of_shape, 1.0)
    inertia = max(values.get(key, 0) for key in _INERTIAS) or gross
    centroid = values.get("centroid_mm", float(shape.axis))
    modulus = inertia / max(centroid, height - centroid)
    shear = 2 * count * 0.6 * f_y * t * height / 1000
    yield from _broken(
        values,
        [
            _Bound("mass_kg_m2", of_shape * STEEL_KG_M3 / 1e6, _SHAPE, 1.5, 0.85),
            _Bound("core_thickness_mm", t, _SHAPE, least=0.8),
            *(_Bound(key, of_mass, _MASS, 1.1, 0.5) for key in ("area_mm2_m", "effective_area_mm2_m")),
            *(_Bound(key, of_shape, _SHAPE, 1.4, 0.5) for key in ("area_mm2_m", "effective_area_mm2_m")),
            _Bound("centroid_mm", float(shape.axis), _SHAPE, 1.4, 0.7),
            *(_Bound(key, gross, _SHAPE, _WIDE, 0.35) for key in _INERTIAS),
            *(_Bound(key, area * centroid * (height - centroid), _SPREAD, _CLOSE) for key in _INERTIAS),
            *(
                _Bound(key, expected, source, most, least)
                for key in ("modulus_mm3_m", "hogging_modulus_mm3_m")
                for expected, source, most, least in (
                    (modulus, _FAR_FACE, _WIDE, 0.3),
                    (values.get("plastic_modulus_mm3_m"), _PLASTIC, _CLOSE, 0.0),
                )
            ),
            _Bound("plastic_modulus_mm3_m", sqrt(area * max(inertia, gross)), _AREA_AND_INERTIA, _CLOSE),
            *(
                _Bound(key, modulus * f_y / 1e6, _YIELD, _WIDE * _PLASTIC_RESERVE)
                for key in ("sagging_knm_m", "hogging_knm_m")
            ),
            *(_Bound(key, shear, _WEBS, _CLOSE) for key in ("shear_kn_m", "end_reaction_kn_m")),
            *(
                _Bound(key, 2 * shear, _WEBS, _CLOSE)
                for key in ("inner_reaction_kn_m", "prop_resistance_kn_m")
            ),
        ],
    )
    for number, row in enumerate(values.get("slab", ()), 1):
        moment = area * f_y * (row["depth_mm"] - centroid) / 1e6
        for message in _broken(row, [_Bound("moment_knm_m", moment, _YIELD, _CLOSE)]):
            yield message.at(Key(f"slab[{number}]"))


def _of_a_form(form: Form, values: Values) -> Iterator[Message]:
    t, (width, height, _) = values["thickness_mm"], form.sizes()
    if points := form.centreline(t):
        drawn = section_properties(points, t)
        found = {"area_mm2": drawn.area, "inertia_mm4": drawn.inertia, "modulus_mm3": drawn.modulus}
        yield from _broken(values, [_Bound(key, value, _SHAPE, _CLOSE, 0.6) for key, value in found.items()])
        return
    area, inertia = values["area_mm2"], values["inertia_mm4"]
    # The base lies at the soffit, so its share of the area holds the centroid down.
    far_face = height * min(max(width * t / area, 0.5), 0.75)
    yield from _broken(
        values,
        [
            _Bound("area_mm2", (width + 2 * height) * t, _SHAPE, least=0.75),
            _Bound("inertia_mm4", area * far_face * (height - far_face), _SPREAD, _CLOSE),
            _Bound("modulus_mm3", inertia / far_face, _FAR_FACE, _CLOSE, 0.4),
        ],
    )


def _between_sheets(sheets: Sequence[Values]) -> Iterator[Message]:
    """A thinner sheet that is given more than the next thicker one."""
    ordered = sorted(enumerate(sheets, 1), key=lambda pair: pair[1]["thickness_mm"])
    for (number, thin), (_, thick) in pairwise(ordered):
        if thin.get("design_method") == thick.get("design_method"):
            keys = (*_RISING, "area_mm2", "inertia_mm4", "modulus_mm3")
            for message in _broken(thin, [_Bound(key, thick.get(key), _THICKER, 1.01) for key in keys]):
                yield message.at(Key(f"sheet[{number}]"))


def of_a_product(product: Any) -> Iterator[Message]:
    """Each message is placed within the product's table."""
    if not isinstance(product, Deck | Form) or product.family:
        return
    sheets = [sheet.plain() for sheet in product.sheet]
    for number, values in enumerate(sheets, 1):
        if isinstance(product, Deck):
            found = of_a_deck(product, values, f_y=product.fy_mpa)
        else:
            found = _of_a_form(product, values)
        yield from (message.at(Key(f"sheet[{number}]")) for message in found)
    yield from _between_sheets(sheets)
