"""The cold-formed U that holds a trussed rib until the concrete cures."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from math import inf
from typing import Annotated, Self

from pydantic import Field, StrictBool, model_validator

from spantables.mechanics import trough
from spantables.mechanics.outline import crossings_at
from spantables.mechanics.thin_walled import section_properties
from spantables.messages import Amount, Key, Message
from spantables.products import ranges
from spantables.products.borrowed import Borrowed
from spantables.products.bounds import impossible
from spantables.products.families import FormFamily, family_problems
from spantables.products.model import Model, Text, complain
from spantables.products.polyline import Point, Polyline
from spantables.values.quantities import AREA, FROM_MM_OR_CM, Quantity
from spantables.values.units import si_symbol

FORM_WIDTH, FORM_HEIGHT = (Quantity("mm", *ends, ranges.WIDTH.slips) for ends in ((50, 400), (15, 150)))
_SIZES = ("width_mm", "height_mm", "rib_width_mm")
_SAME_SIZE = 0.08
_Moment = Annotated[float, Quantity("Nm", 20, 1e5, (("kNm", 1e3), ("Nmm", 1e-3)))]
_Length = Annotated[float, Quantity("m", 0.1, 12, FROM_MM_OR_CM)]


class Buckling(Model):
    """Elastic critical moments in sagging, by span."""

    source: Text | None = None
    span_m: Annotated[tuple[_Length, ...], Field(min_length=2, max_length=100)]
    global_nm: tuple[_Moment, ...]
    local_nm: tuple[_Moment, ...]
    distortional_nm: tuple[_Moment, ...]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        problems = [
            Message(
                "{name} must have as many values as {key:span_m}; give one for each span",
                "{name} deve ter tantos valores quanto {key:span_m}; informe um para cada vão",
                name=Key(key),
            )
            for key in ("global_nm", "local_nm", "distortional_nm")
            if len(getattr(self, key)) != len(self.span_m)
        ]
        if any(a >= b for a, b in pairwise(self.span_m)):
            problems.append(
                Message(
                    "{key:span_m} must rise from value to value; sort the table",
                    "{key:span_m} deve crescer de valor em valor; ordene a tabela",
                )
            )
        complain(problems)
        return self


class FormSheet(Model):
    """One thickness. Declared section values win over those of the centreline."""

    thickness_mm: Annotated[float, ranges.THICKNESS]
    area_mm2: Annotated[float, Quantity("mm²", 30, 3000, AREA)] | None = None
    inertia_mm4: Annotated[float, Quantity("mm⁴", 1000, 2e7, (("cm⁴", 1e4),))] | None = None
    modulus_mm3: Annotated[float, Quantity("mm³", 100, 2e5, (("cm³", 1e3),))] | None = None
    profile_mm: Polyline | None = None
    profile_source: Text | None = None
    borrowed: Borrowed | None = None
    buckling: Buckling | None = None


def _opens_upward(points: tuple[Point, ...]) -> bool:
    """Whether the line passes under the middle of its width, in the lower part of its height."""
    xs, ys = zip(*points, strict=True)
    levels = crossings_at([(y, x) for x, y in points], (min(xs) + max(xs)) / 2)
    return min(levels) < 0.75 * max(ys)


def _unlike_the_drawing(sheet: FormSheet, points: tuple[Point, ...]) -> Iterator[Message]:
    drawn = section_properties(points, sheet.thickness_mm)
    for key, value in (("inertia_mm4", drawn.inertia), ("modulus_mm3", drawn.modulus)):
        if (getattr(sheet, key) or 0) > 1.5 * value:
            yield Message(
                "{name} is far over the {drawn} of {key:profile_mm}; correct one of them",
                "{name} está muito acima dos {drawn} de {key:profile_mm}; corrija um dos dois",
                name=Key(key),
                drawn=Amount(value, si_symbol(key), ".0f", shows_unit=False),
            )


drawn_widths = lru_cache(maxsize=4096)(trough.widths)


class Form(Model):
    """`width_mm` by `height_mm` is the trough outside, without brims.

    `rib_width_mm` is the concrete between the blocks.
    """

    name: Text
    source: Text | None = None
    stand_in: StrictBool = False  # the section is not the maker's own drawing
    family: FormFamily | None = None  # the profile then follows from the study's sizes
    fy_mpa: Annotated[float, ranges.YIELD_STRENGTH]
    width_mm: Annotated[float, FORM_WIDTH] | None = None
    height_mm: Annotated[float, FORM_HEIGHT] | None = None
    rib_width_mm: Annotated[float, FORM_WIDTH] | None = None
    bend_radius_mm: Annotated[float, ranges.RADIUS] | None = None
    profile_mm: Polyline | None = None
    profile_source: Text | None = None
    borrowed: Borrowed | None = None
    sheet: Annotated[tuple[FormSheet, ...], Field(min_length=1, max_length=20)]

    @property
    def is_drawn(self) -> bool:
        """Whether every thickness has a centreline."""
        return bool(self.profile_mm or self.family)

    def sizes(self) -> tuple[float, float, float]:
        """The width, the height and the rib's width, of a form that is no family."""
        width, height, rib = (getattr(self, key) for key in _SIZES)
        return width, height, rib

    def sheet_of(self, thickness: float) -> FormSheet:
        """The sheet of that thickness. A drawn form has every thickness."""
        listed = (sheet for sheet in self.sheet if sheet.thickness_mm == thickness)
        return next(listed, None) or FormSheet.model_construct(thickness_mm=thickness)

    def centreline(self, thickness: float) -> tuple[Point, ...] | None:
        return self.sheet_of(thickness).profile_mm or self.profile_mm

    def _drawn_troughs(self, most: float) -> list[tuple[float, float]]:
        drawings = ((self.centreline(sheet.thickness_mm), sheet.thickness_mm) for sheet in self.sheet)
        return [drawn_widths(points, thickness=t, most=most) for points, t in drawings if points]

    def trough(self) -> tuple[float, float]:
        """Its widths at the soffit and at its top: `width_mm`, or less where the drawing holds less."""
        width = self.sizes()[0]
        return min(self._drawn_troughs(width), key=sum, default=(width, width))

    def find_warnings(self) -> Iterator[Message]:
        drawn = max((max(widths) for widths in self._drawn_troughs(inf)), default=0.0)
        if drawn and self.width_mm and abs(drawn / self.width_mm - 1) > _SAME_SIZE:
            yield Message(
                "is {width}, but the trough of {key:profile_mm} is {drawn} wide, and the smaller is "
                "used; give the trough's width outside, without its brims",
                "vale {width}, mas a calha de {key:profile_mm} tem {drawn} de largura, e usa-se o menor; "
                "informe a largura externa da calha, sem as abas",
                width=Amount(self.width_mm, "mm", shows_unit=False),
                drawn=Amount(drawn, "mm", ".0f"),
            ).at(Key("width_mm"))

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.family:
            complain(list(family_problems(self, (*_SIZES, "profile_mm"), self.sheet)))
            return self
        missing = Message("is missing; add it", "não foi informado; acrescente-o")
        complain([missing.at(Key(key)) for key in _SIZES if getattr(self, key) is None])
        problems, (width, height, rib_width) = [], self.sizes()
        if rib_width > width:
            problems.append(
                Message(
                    "{key:rib_width_mm} exceeds {key:width_mm}; give the clear width between the blocks",
                    "{key:rib_width_mm} excede {key:width_mm}; informe a largura livre entre os blocos",
                )
            )
        if len({sheet.thickness_mm for sheet in self.sheet}) < len(self.sheet):
            problems.append(
                Message(
                    "two sheets have the same {key:thickness_mm}; keep one",
                    "duas chapas têm o mesmo {key:thickness_mm}; mantenha só uma",
                )
            )
        for number, sheet in enumerate(self.sheet, 1):
            points = sheet.profile_mm or self.profile_mm
            closed_box = 2 * (width + height) * sheet.thickness_mm
            steel = max(closed_box, section_properties(points, sheet.thickness_mm).area if points else 0)
            too_large = impossible(dict(sheet), steel=steel, height=height)
            problems += [problem.under(f"sheet[{number}]") for problem in too_large]
            if points:
                across, up = (max(values) - min(values) for values in zip(*points, strict=True))
                inside = (
                    max(drawn_widths(points, thickness=0.0, most=inf))
                    if across and _opens_upward(points)
                    else 0
                )
                as_wide = any(0.7 < drawn / width < 1.5 for drawn in (across, inside))
                if not (as_wide and 0.7 < up / height < 1.05):
                    problems.append(
                        Message(
                            "{key:profile_mm} measures {across} by {up}, unlike {key:width_mm} and "
                            "{key:height_mm}; draw the whole U, in {unit:mm}, with its opening upward",
                            "{key:profile_mm} mede {across} por {up}, diferente de {key:width_mm} e "
                            "{key:height_mm}; desenhe o U inteiro, em {unit:mm}, com a abertura para cima",
                            across=Amount(across, "mm"),
                            up=Amount(up, "mm"),
                        )
                    )
                elif not _opens_upward(points):
                    problems.append(
                        Message(
                            "{key:profile_mm} does not open upward; draw the U with its base at the lowest y",
                            "{key:profile_mm} não abre para cima; desenhe o U com a base no menor y",
                        )
                    )
                problems += [
                    problem.under(f"sheet[{number}]") for problem in _unlike_the_drawing(sheet, points)
                ]
                continue
            problems += [
                Message(
                    "{name} is missing; add it, or draw the form as {key:profile_mm}",
                    "{name} não foi informado; acrescente-o, ou desenhe a fôrma em {key:profile_mm}",
                    name=Key(key),
                ).under(f"sheet[{number}]")
                for key in ("area_mm2", "inertia_mm4", "modulus_mm3", "buckling")
                if getattr(sheet, key) is None
            ]
        complain(list(dict.fromkeys(problems)))
        return self
