"""Faults of a [grid] that no single value shows: inputs at odds with each other or with the product."""

from collections.abc import Container, Iterator, Mapping
from math import inf
from typing import Any

from spantables.mechanics.arrays import GRAVITY
from spantables.messages import Amount, Key, Listed, Message
from spantables.products.bounds import impossible
from spantables.products.deck import Deck, Sheet
from spantables.products.deck_section import USUAL_RADIUS
from spantables.products.form import Form
from spantables.products.ranges import SLOPE_M, USUAL_DENSITY
from spantables.products.values.bond import one_form

Values = Mapping[str, tuple[Any, ...]]
_LIGHTEST_NORMAL_CONCRETE = 22.0  # kN/m³
_MOST_DRAWN_FORMS = 200  # each needs its own finite-strip solution


def conflicts(values: Values, given: Container[str], product: Any) -> Iterator[Message]:
    """`values` are those that could be read; `given` names all that the user wrote."""
    if not isinstance(product, Deck | Form):
        yield from _of_a_rib(values)
        return
    known = tuple(sheet.thickness_mm for sheet in product.sheet)
    thicknesses = values.get("thickness_mm", known)
    if not product.is_drawn and (lacking := [t for t in thicknesses if t not in known]):
        yield Message(
            "{name} has no {lacking} sheet; use one of {known}",
            "{name} não tem chapa de {lacking}; use uma destas: {known}",
            name=product.name,
            lacking=Amount(lacking[0], "mm"),
            known=Amount(Listed(known), "mm"),
        ).at(Key("grid.thickness_mm"))
    if isinstance(product, Form):
        yield from _of_a_form(values, product, thicknesses)
        yield from _of_a_rib(values)
    else:
        yield from _of_the_concrete(values, given)
        yield from _of_a_deck(values, given, product, max(thicknesses))


def _lightest(values: Values) -> float:
    return min(values.get("concrete_kn_m3", [_LIGHTEST_NORMAL_CONCRETE]))


def _of_a_form(values: Values, form: Form, thicknesses: tuple[float, ...]) -> Iterator[Message]:
    if len(thicknesses) > _MOST_DRAWN_FORMS:
        yield Message(
            "has over {limit} values; use a longer step",
            "tem mais de {limit} valores; use um passo maior",
            limit=_MOST_DRAWN_FORMS,
        ).at(Key("grid.thickness_mm"))
    thickest = max(thicknesses)
    height = max(values.get("form_height_mm", [form.height_mm or inf]))
    if 2 * (thickest + (form.bend_radius_mm or USUAL_RADIUS * thickest)) > 0.75 * height:
        yield Message(
            "the bends of a {thickest} sheet take nearly all of {key:height_mm}, and leave no wall to check; "
            "give the inner radius in {unit:mm}, or a thinner sheet",
            "as dobras de uma chapa de {thickest} ocupam quase todo o {key:height_mm} e não deixam parede a "
            "verificar; informe o raio interno em {unit:mm}, ou uma chapa mais fina",
            thickest=Amount(thickest, "mm"),
        ).at(Key("form.bend_radius_mm"))


def _of_a_rib(values: Values) -> Iterator[Message]:
    if _lightest(values) < _LIGHTEST_NORMAL_CONCRETE - 2:
        yield Message(
            "NBR 6118 does not cover lightweight concrete; give 20 or more",
            "a NBR 6118 não abrange concreto leve; informe 20 ou mais",
        ).at(Key("grid.concrete_kn_m3"))


def _of_the_concrete(values: Values, given: Container[str]) -> Iterator[Message]:
    lightest, densest = _lightest(values), max(values.get("concrete_density_kg_m3", [0]))
    if lightest < _LIGHTEST_NORMAL_CONCRETE and "concrete_density_kg_m3" not in given:
        yield Message(
            "{lightest} is lightweight concrete, which is also weaker and softer; give "
            "{key:concrete_density_kg_m3} as well, or in its place",
            "{lightest} corresponde a concreto leve, que também é menos resistente e menos rígido; informe "
            "{key:concrete_density_kg_m3} junto, ou no seu lugar",
            lightest=lightest,
        ).at(Key("grid.concrete_kn_m3"))
    if "concrete_kn_m3" in values and densest > max(USUAL_DENSITY, 1000 * lightest / GRAVITY):
        yield Message(
            "{lightest} is less than {densest} weighs; raise or remove it",
            "{lightest} é menos do que pesam {densest}; aumente-o ou remova-o",
            lightest=lightest,
            densest=Amount(densest, "kg/m³"),
        ).at(Key("grid.concrete_kn_m3"))


def _of_a_deck(values: Values, given: Container[str], deck: Deck, thickest: float) -> Iterator[Message]:
    yield from (problem.under("grid") for problem in one_form(given))
    resized = [name for name in ("deck_height_mm", "pitch_mm") if name in given]
    if not deck.is_drawn:
        yield from (
            Message(
                "only a drawn deck can be resized; give it a {key:profile_mm}",
                "só uma fôrma desenhada pode ser redimensionada; dê-lhe um {key:profile_mm}",
            ).at(Key(f"grid.{name}"))
            for name in resized
        )
    if max(values.get("slab_spans", [1])) > 1 and "top_steel_mm2_m" not in given:
        yield Message(
            "is missing; a continuous slab needs steel over its supports",
            "não foi informado; uma laje contínua precisa de armadura sobre os apoios",
        ).at(Key("grid.top_steel_mm2_m"))
    if max(values.get("m_mpa", [0])) > 2 * deck.fy_mpa:
        yield Message(
            "is over twice the deck's {key:fy_mpa}; {advice}",
            "excede o dobro do {key:fy_mpa} da fôrma; {advice}",
            advice=SLOPE_M.advice,
        ).at(Key("grid.m_mpa"))
    if not (resized or deck.family):
        largest = {name: max(own) for name, own in values.items() if name in Sheet.model_fields}
        # Against the deck's strongest sheet, so that one slab of a study is accepted if the study is.
        thickest = max(thickest, *(sheet.thickness_mm for sheet in deck.sheet))
        steel = thickest * max(deck.steel(sheet) / sheet.thickness_mm for sheet in deck.sheet)
        height, f_y = deck.shape()[0], max([deck.fy_mpa, *values.get("fy_mpa", ())])
        yield from (
            problem.under("grid") for problem in impossible(largest, steel=steel, height=height, f_y=f_y)
        )
        nominal = max(values.get("area_mm2_m") or [sheet.area_mm2_m or inf for sheet in deck.sheet])
        if max(values.get("effective_area_mm2_m", [0])) > nominal:
            yield Message(
                "exceeds the nominal area of {nominal}; lower it",
                "excede a área nominal de {nominal}; reduza-o",
                nominal=Amount(nominal, "mm²/m"),
            ).at(Key("grid.effective_area_mm2_m"))
