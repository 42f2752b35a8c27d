"""A profiled steel deck: its shape, and what is known about each thickness."""

from typing import Annotated, Self

from pydantic import Field, StrictBool, model_validator

from spantables.mechanics.arrays import STEEL_KG_M3, STRIP
from spantables.mechanics.outline import web_corners
from spantables.mechanics.profile import area, elastic, plates, trapezoid
from spantables.products import ranges
from spantables.products.bounds import impossible
from spantables.products.model import Model, Text, complain
from spantables.products.polyline import Polyline
from spantables.products.values.bond import BondValues
from spantables.products.values.casting import CastingValues
from spantables.products.values.section import SectionValues
from spantables.products.values.slab import SlabValues

SHAPE_KEYS = ("height_mm", "pitch_mm", "rib_top_mm", "rib_bottom_mm")
METHOD_DATA = {"m-k": "m_mpa", "psc": "tau_mpa", "psc-friction": "tau_friction_mpa"}
METHOD_DATA["slenderness"] = "slenderness_slope_mpa"


class Sheet(SlabValues, CastingValues, BondValues, SectionValues):
    """One thickness, per metre of width. Whatever is not known is left out."""

    sources: dict[str, Text] = Field(
        default_factory=dict
    )  # by key, where the deck's own source does not hold

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        problems = self.section_problems() + self.bond_problems()
        if self.m_mpa and self.area_mm2_m and self.m_mpa * self.area_mm2_m / 300e3 + (self.k_mpa or 0) <= 0:
            problems.append(f"m_mpa and k_mpa leave no bond even on a short span; {ranges.SLOPE_M.advice}")
        problems += [
            f"sources.{key[:60]} names no value of a sheet; use a key such as m_mpa"
            for key in self.sources
            if key not in type(self).model_fields
        ]
        complain(problems)
        return self


class Deck(Model):
    """The rib widths are those of the concrete. `profile_mm` is the centreline of one pitch."""

    name: Text
    source: Text | None = None
    illustrative: StrictBool = False  # the bond values are examples, not test results
    fy_mpa: Annotated[float, ranges.YIELD_STRENGTH]
    height_mm: Annotated[float, ranges.HEIGHT] | None = None
    pitch_mm: Annotated[float, ranges.PITCH] | None = None
    rib_top_mm: Annotated[float, ranges.WIDTH] | None = None
    rib_bottom_mm: Annotated[float, ranges.WIDTH] | None = None
    cover_width_mm: Annotated[float, ranges.WIDTH] | None = None
    bearing_end_mm: Annotated[float, ranges.BEARING] | None = None
    bearing_inner_mm: Annotated[float, ranges.BEARING] | None = None
    bend_radius_mm: Annotated[float, ranges.RADIUS] | None = None
    profile_mm: Polyline | None = None
    sheet: Annotated[tuple[Sheet, ...], Field(min_length=1, max_length=100)]

    def shape(self) -> tuple[float, float, float, float]:
        """Height, pitch, and the concrete rib's top and bottom widths, mm."""
        if self.profile_mm is None:
            height, pitch, top, bottom = (getattr(self, key) for key in SHAPE_KEYS)
            return height, pitch, top, bottom
        foot, head, next_head, next_foot = web_corners(self.profile_mm)
        pitch = self.profile_mm[-1][0] - self.profile_mm[0][0]
        height = max(y for _, y in self.profile_mm)
        return height, pitch, pitch - (next_head[0] - head[0]), pitch - (next_foot[0] - foot[0])

    def steel(self, sheet: Sheet) -> float:
        """The gross area of one metre of width, coating included, mm²."""
        if sheet.mass_kg_m2:
            return 1e6 * sheet.mass_kg_m2 / STEEL_KG_M3
        return float(area(plates(self.profile_mm or ()), sheet.thickness_mm)) * STRIP / self.shape()[1]

    def doubts(self) -> list[str]:
        """What is possible, but more often a slip."""
        return [
            f"sheet[{number}].end_reaction_kn_m exceeds inner_reaction_kn_m, which is rare; check both"
            for number, sheet in enumerate(self.sheet, 1)
            if sheet.inner_reaction_kn_m and (sheet.end_reaction_kn_m or 0) > sheet.inner_reaction_kn_m
        ]

    def methods(self) -> tuple[str, ...]:
        """The shear-bond methods for which some sheet has data."""
        return tuple(
            method
            for method, key in METHOD_DATA.items()
            if any(getattr(s, key) is not None for s in self.sheet)
        )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        complain(self._profile_problems() if self.profile_mm else self._table_problems())
        height, pitch, top, bottom = self.shape()
        problems = []
        if not 0 < min(top, bottom) <= max(top, bottom) < pitch:
            problems.append(
                "rib_top_mm and rib_bottom_mm must be less than pitch_mm; give the widths of one rib"
            )
        if len({sheet.thickness_mm for sheet in self.sheet}) < len(self.sheet):
            problems.append("two sheets have the same thickness_mm; keep one")
        centroid = elastic(plates(self.profile_mm or trapezoid(height, pitch, top, bottom)), 1.0).axis
        for number, sheet in enumerate(self.sheet, 1):
            problems += [
                f"sheet[{number}].{key} is above the deck; measure it from the soffit"
                for key in ("centroid_mm", "plastic_axis_mm")
                if (getattr(sheet, key) or 0) >= height
            ]
            if (sheet.centroid_mm or height) < 0.6 * centroid:
                problems.append(
                    f"sheet[{number}].centroid_mm is far under the {centroid:.0f} mm of the deck's shape; "
                    "give its level above the soffit"
                )
            too_large = impossible(dict(sheet), steel=self.steel(sheet), height=height)
            problems += [f"sheet[{number}].{problem}" for problem in too_large]
            if (sheet.m_mpa or 0) > 2 * self.fy_mpa:
                problems.append(f"sheet[{number}].m_mpa is over twice fy_mpa; {ranges.SLOPE_M.advice}")
        complain(problems)
        return self

    def _table_problems(self) -> list[str]:
        missing = [key for key in SHAPE_KEYS if getattr(self, key) is None]
        for number, sheet in enumerate(self.sheet, 1):
            needed = ("mass_kg_m2", "area_mm2_m", "centroid_mm")
            missing += [f"sheet[{number}].{key}" for key in needed if getattr(sheet, key) is None]
        return [f"{key} is missing; add it, or draw the deck as profile_mm" for key in missing]

    def _profile_problems(self) -> list[str]:
        assert self.profile_mm
        problems = [f"{key} follows from profile_mm; remove it" for key in SHAPE_KEYS if getattr(self, key)]
        problems += [
            f"{key} is missing; web crippling of a drawn deck needs it"
            for key in ("bend_radius_mm", "bearing_end_mm", "bearing_inner_mm")
            if getattr(self, key) is None
        ]
        (left, left_level), (right, right_level) = self.profile_mm[0], self.profile_mm[-1]
        if left_level != right_level or not ranges.PITCH.holds(right - left):
            problems.append(
                "profile_mm must span one pitch, in mm, from left to right, and end at its first level"
            )
        try:
            web_corners(self.profile_mm)
        except ValueError as error:
            problems.append(f"profile_mm: {error}")
        return problems
