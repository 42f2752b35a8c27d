"""A sheet's own section and resistances, per metre of width."""

from typing import Annotated

from spantables.products import ranges
from spantables.products.model import Model


class SectionValues(Model):
    thickness_mm: Annotated[float, ranges.THICKNESS]
    core_thickness_mm: Annotated[float, ranges.THICKNESS] | None = None
    mass_kg_m2: Annotated[float, ranges.MASS] | None = None
    area_mm2_m: Annotated[float, ranges.STRIP_AREA] | None = None
    centroid_mm: Annotated[float, ranges.LEVEL] | None = None
    inertia_mm4_m: Annotated[float, ranges.STRIP_INERTIA] | None = None
    modulus_mm3_m: Annotated[float, ranges.STRIP_MODULUS] | None = None
    hogging_modulus_mm3_m: Annotated[float, ranges.STRIP_MODULUS] | None = None
    plastic_modulus_mm3_m: Annotated[float, ranges.STRIP_MODULUS] | None = None
    plastic_axis_mm: Annotated[float, ranges.LEVEL] | None = None
    shear_kn_m: Annotated[float, ranges.REACTION] | None = None
    end_reaction_kn_m: Annotated[float, ranges.REACTION] | None = None
    inner_reaction_kn_m: Annotated[float, ranges.REACTION] | None = None

    def section_problems(self) -> list[str]:
        problems = []
        if (self.core_thickness_mm or 0) > self.thickness_mm:
            problems.append(
                "core_thickness_mm exceeds thickness_mm; give the steel alone, without its coating"
            )
        if self.area_mm2_m and not 0.4 < self.area_mm2_m / (1000 * self.thickness_mm) < 4:
            problems.append(
                "area_mm2_m does not fit thickness_mm; give the area of one metre of width, in mm²"
            )
        return problems
