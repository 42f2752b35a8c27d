"""Faults of a [grid] that no single value shows: inputs at odds with each other or with the product."""

from collections.abc import Container, Iterator, Mapping
from math import inf
from typing import Any

from spantables.mechanics.arrays import GRAVITY
from spantables.products.bounds import impossible, impossible_slab
from spantables.products.deck import Deck
from spantables.products.deck_section import USUAL_RADIUS
from spantables.products.form import Form
from spantables.products.ranges import SLOPE_M, USUAL_DENSITY
from spantables.products.values.bond import one_form

Values = Mapping[str, tuple[Any, ...]]
_SECTION_KEYS = (
    "area_mm2_m",
    "inertia_mm4_m",
    "modulus_mm3_m",
    "hogging_modulus_mm3_m",
    "plastic_modulus_mm3_m",
    "effective_area_mm2_m",
    "hogging_inertia_mm4_m",
    "sagging_knm_m",
    "hogging_knm_m",
)
_SLAB_KEYS = ("slab_moment_knm_m", "slab_inertia_mm4_m")
_LIGHTEST_NORMAL_CONCRETE = 22.0  # kN/m³
_MOST_DRAWN_FORMS = 200  # each needs its own finite-strip solution


def conflicts(values: Values, given: Container[str], product: Any) -> Iterator[str]:
    """`values` are those that could be read; `given` names all that the user wrote."""
    if not isinstance(product, Deck | Form):
        yield from _of_a_rib(values)
        return
    known = tuple(sheet.thickness_mm for sheet in product.sheet)
    thicknesses = values.get("thickness_mm", known)
    if not product.profile_mm and (lacking := [t for t in thicknesses if t not in known]):
        yield (
            f"grid.thickness_mm: {product.name} has no {lacking[0]:g} mm sheet; "
            f"use one of {', '.join(f'{t:g}' for t in known)} mm"
        )
    if isinstance(product, Form):
        yield from _of_a_form(values, product, thicknesses)
        yield from _of_a_rib(values)
    else:
        yield from _of_the_concrete(values, given)
        yield from _of_a_deck(values, given, product, max(thicknesses))


def _lightest(values: Values) -> float:
    return min(values.get("concrete_kn_m3", [_LIGHTEST_NORMAL_CONCRETE]))


def _of_a_form(values: Values, form: Form, thicknesses: tuple[float, ...]) -> Iterator[str]:
    if len(thicknesses) > _MOST_DRAWN_FORMS:
        yield f"grid.thickness_mm: has over {_MOST_DRAWN_FORMS} values; use a longer step"
    thickest = max(thicknesses)
    if 2 * (thickest + (form.bend_radius_mm or USUAL_RADIUS * thickest)) > 0.75 * form.height_mm:
        yield (
            f"form.bend_radius_mm: the bends of a {thickest:g} mm sheet take nearly all of height_mm, and "
            "leave no wall to check; give the inner radius in mm, or a thinner sheet"
        )


def _of_a_rib(values: Values) -> Iterator[str]:
    if _lightest(values) < _LIGHTEST_NORMAL_CONCRETE - 2:
        yield "grid.concrete_kn_m3: NBR 6118 does not cover lightweight concrete; give 20 or more"


def _of_the_concrete(values: Values, given: Container[str]) -> Iterator[str]:
    lightest, densest = _lightest(values), max(values.get("concrete_density_kg_m3", [0]))
    if lightest < _LIGHTEST_NORMAL_CONCRETE and "concrete_density_kg_m3" not in given:
        yield (
            f"grid.concrete_kn_m3: {lightest:g} is lightweight concrete, which is also weaker and softer; "
            "give concrete_density_kg_m3 as well, or in its place"
        )
    if "concrete_kn_m3" in values and densest > max(USUAL_DENSITY, 1000 * lightest / GRAVITY):
        yield f"grid.concrete_kn_m3: {lightest:g} is less than {densest:g} kg/m³ weighs; raise or remove it"


def _of_a_deck(values: Values, given: Container[str], deck: Deck, thickest: float) -> Iterator[str]:
    yield from (f"grid.{problem}" for problem in one_form(given))
    resized = [name for name in ("deck_height_mm", "pitch_mm") if name in given]
    if not deck.profile_mm:
        yield from (
            f"grid.{name}: only a drawn deck can be resized; give it a profile_mm" for name in resized
        )
    if max(values.get("slab_spans", [1])) > 1 and "top_steel_mm2_m" not in given:
        yield "grid.top_steel_mm2_m: is missing; a continuous slab needs steel over its supports"
    if max(values.get("m_mpa", [0])) > 2 * deck.fy_mpa:
        yield f"grid.m_mpa: is over twice the deck's fy_mpa; {SLOPE_M.advice}"
    if not resized:
        largest = {name: max(values[name]) for name in _SECTION_KEYS if name in values}
        steel = thickest * max(deck.steel(sheet) / sheet.thickness_mm for sheet in deck.sheet)
        height, f_y = deck.shape()[0], max(values.get("fy_mpa", [deck.fy_mpa]))
        yield from (f"grid.{problem}" for problem in impossible(largest, steel=steel, height=height, f_y=f_y))
        depth = max(values.get("depth_mm") or [height + max(values.get("topping_mm", [inf]))])
        largest = {name: max(values[name]) for name in _SLAB_KEYS if name in values}
        yield from (
            f"grid.{problem}" for problem in impossible_slab(largest, steel=steel, depth=depth, f_y=f_y)
        )
        nominal = max(values.get("area_mm2_m") or [sheet.area_mm2_m or inf for sheet in deck.sheet])
        if max(values.get("effective_area_mm2_m", [0])) > nominal:
            yield f"grid.effective_area_mm2_m: exceeds the nominal area of {nominal:g} mm²/m; lower it"
