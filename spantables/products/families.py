"""Products whose profile follows from a study's sizes, in place of a drawing."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator

from spantables.mechanics.arrays import Array
from spantables.mechanics.families import LippedU, Trapezoids
from spantables.messages import Key, Message
from spantables.products.model import Model
from spantables.values.names import choose

DeckFamily = Annotated[Literal["trapezoid"], BeforeValidator(lambda name: choose(name, ["trapezoid"]))]
FormFamily = Annotated[Literal["u"], BeforeValidator(lambda name: choose(name, ["u"]))]
_HIGH_STRENGTH = 450.0  # MPa
_OF_ANY_SHAPE = ("thickness_mm", "core_thickness_mm", "sources")


def usual_bend_radius(thickness: Array, f_y: Array) -> Array:
    """The inner radius that roll formers usually keep to. It is practice, and no standard gives it."""
    return thickness * np.where(f_y >= _HIGH_STRENGTH, 3.0, 2.0)


def _stiffener(inputs: Mapping[str, Array]) -> tuple[Array, Array]:
    return inputs.get("stiffener_depth_mm", 0.0), inputs.get("stiffener_width_mm", 0.0)


def trapezoids(inputs: Mapping[str, Array]) -> Trapezoids:
    return Trapezoids(
        inputs["deck_height_mm"],
        inputs["pitch_mm"],
        inputs["rib_top_mm"],
        inputs["rib_bottom_mm"],
        inputs.get("crest_stiffeners", 0),
        inputs.get("trough_stiffeners", 0),
        *_stiffener(inputs),
    )


def lipped_u(inputs: Mapping[str, Array]) -> LippedU:
    return LippedU(
        inputs["thickness_mm"],
        inputs["form_width_mm"],
        inputs["form_height_mm"],
        inputs["lip_mm"],
        inputs.get("return_mm", 0.0),
        inputs.get("trough_stiffeners", 0),
        *_stiffener(inputs),
    )


def family_problems(product: Any, of_one_shape: Sequence[str], sheets: Sequence[Model]) -> Iterator[Message]:
    """A family holds nothing that was measured on one profile."""
    for key in of_one_shape:
        if getattr(product, key) is not None:
            yield Message(
                "{name} belongs to one profile, and a family has its sizes in the study; remove it",
                "{name} pertence a um só perfil, e uma família tem as dimensões no estudo; remova-o",
                name=Key(key),
            )
    for number, sheet in enumerate(sheets, 1):
        for key in sheet.model_dump(exclude_defaults=True, exclude=set(_OF_ANY_SHAPE)):
            yield Message(
                "{name} holds only for the profile that was tested, and not for a family; remove it",
                "{name} só vale para o perfil ensaiado, e não para uma família; remova-o",
                name=Key(key),
            ).under(f"sheet[{number}]")
