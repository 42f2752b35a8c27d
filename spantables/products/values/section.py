"""A sheet's own section and resistances, per metre of width."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from spantables.messages import Key, Message
from spantables.products import ranges
from spantables.products.model import Model, complain

# The endings of the keys that hold a resistance, in a sheet, in its slabs or in a study.
RESISTANCES = (
    "_knm_m",
    "shear_kn_m",
    "_reaction_kn_m",
    "_resistance_kn_m",
    "end_reactions",
    "inner_reactions",
)


def declared_resistances(sheet: Mapping[str, Any]) -> list[str]:
    """The keys of a sheet, as its file holds it, to which its `design_method` applies."""
    rows = (row for row in sheet.get("slab", ()) if "design_method" not in row)
    return list(dict.fromkeys(key for table in (sheet, *rows) for key in table if key.endswith(RESISTANCES)))


class Reactions(Model):
    """Design resistances to a reaction, by the length of the bearing."""

    bearing_mm: Annotated[tuple[Annotated[float, ranges.BEARING], ...], Field(min_length=1, max_length=50)]
    resistance_kn_m: tuple[Annotated[float, ranges.REACTION], ...]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        problems = []
        if len(self.resistance_kn_m) != len(self.bearing_mm):
            problems.append(
                Message(
                    "{key:resistance_kn_m} must have as many values as {key:bearing_mm}; give one for each",
                    "{key:resistance_kn_m} deve ter tantos valores quanto {key:bearing_mm}; informe um para "
                    "cada",
                )
            )
        if any(a >= b for a, b in pairwise(self.bearing_mm)):
            problems.append(
                Message(
                    "{key:bearing_mm} must rise from value to value; sort the table",
                    "{key:bearing_mm} deve crescer de valor em valor; ordene a tabela",
                )
            )
        elif any(a > b for a, b in pairwise(self.resistance_kn_m)):
            problems.append(
                Message(
                    "{key:resistance_kn_m} falls on a longer bearing; check its order against "
                    "{key:bearing_mm}",
                    "{key:resistance_kn_m} diminui em um apoio mais largo; confira a ordem com a de "
                    "{key:bearing_mm}",
                )
            )
        complain(problems)
        return self


class SectionValues(Model):
    thickness_mm: Annotated[float, ranges.THICKNESS]
    core_thickness_mm: Annotated[float, ranges.THICKNESS] | None = None
    mass_kg_m2: Annotated[float, ranges.MASS] | None = None
    area_mm2_m: Annotated[float, ranges.STRIP_AREA] | None = None
    effective_area_mm2_m: Annotated[float, ranges.STRIP_AREA] | None = None
    centroid_mm: Annotated[float, ranges.LEVEL] | None = None
    inertia_mm4_m: Annotated[float, ranges.STRIP_INERTIA] | None = None
    hogging_inertia_mm4_m: Annotated[float, ranges.STRIP_INERTIA] | None = None
    modulus_mm3_m: Annotated[float, ranges.STRIP_MODULUS] | None = None
    hogging_modulus_mm3_m: Annotated[float, ranges.STRIP_MODULUS] | None = None
    sagging_knm_m: Annotated[float, ranges.STRIP_MOMENT] | None = None
    hogging_knm_m: Annotated[float, ranges.STRIP_MOMENT] | None = None
    plastic_modulus_mm3_m: Annotated[float, ranges.STRIP_MODULUS] | None = None
    plastic_axis_mm: Annotated[float, ranges.PLASTIC_AXIS] | None = None
    shear_kn_m: Annotated[float, ranges.REACTION] | None = None
    end_reaction_kn_m: Annotated[float, ranges.REACTION] | None = None
    inner_reaction_kn_m: Annotated[float, ranges.REACTION] | None = None
    end_reactions: Reactions | None = None
    inner_reactions: Reactions | None = None
    # What all its declared resistances meet: unfactored loads (asd), or factored ones (lrfd, and if unsaid).
    design_method: Literal["asd", "lrfd"] | None = None

    def section_problems(self) -> list[Message]:
        problems = []
        if (self.core_thickness_mm or 0) > self.thickness_mm:
            problems.append(
                Message(
                    "{key:core_thickness_mm} exceeds {key:thickness_mm}; give the steel alone, without its "
                    "coating",
                    "{key:core_thickness_mm} excede {key:thickness_mm}; informe só o aço, sem o revestimento",
                )
            )
        if self.area_mm2_m and not 0.4 < self.area_mm2_m / (1000 * self.thickness_mm) < 4:
            problems.append(
                Message(
                    "{key:area_mm2_m} does not fit {key:thickness_mm}; give the area of one metre of width, "
                    "in mm²",
                    "{key:area_mm2_m} não condiz com {key:thickness_mm}; informe a área de um metro de "
                    "largura, em mm²",
                )
            )
        if self.area_mm2_m and (self.effective_area_mm2_m or 0) > self.area_mm2_m:
            problems.append(
                Message(
                    "{key:effective_area_mm2_m} exceeds {key:area_mm2_m}, the nominal one; swap the two",
                    "{key:effective_area_mm2_m} excede {key:area_mm2_m}, que é a nominal; troque as duas",
                )
            )
        return problems + [
            Message(
                "{one} and {table} are both given; keep one",
                "{one} e {table} foram ambos informados; mantenha só um",
                one=Key(f"{support}_reaction_kn_m"),
                table=Key(f"{support}_reactions"),
            )
            for support in ("end", "inner")
            if getattr(self, f"{support}_reaction_kn_m") and getattr(self, f"{support}_reactions")
        ]
