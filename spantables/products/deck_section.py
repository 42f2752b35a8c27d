"""A deck's values as arrays, for any mix of thicknesses and sizes. NaN stands for what is not known."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from spantables.mechanics import profile
from spantables.mechanics.arrays import STEEL_KG_M3, STRIP, Array, cached_property, known_or
from spantables.mechanics.elastic import Section
from spantables.mechanics.families import Trapezoids, developed_length
from spantables.mechanics.pitch import Pitch
from spantables.products.deck import Deck, Sheet
from spantables.products.deck_drawing import Drawing
from spantables.products.families import trapezoids, usual_bend_radius

ZINC = 0.04  # mm, taken off the nominal thickness where the core is not declared
USUAL_RADIUS = 2.0  # thicknesses; it only sets the flat depth of a web whose bend radius is not declared
# Bond values were worked out from tests with these.
_BEHIND_BOND = {
    "area_mm2_m": "area",
    "effective_area_mm2_m": "effective_area",
    "centroid_mm": "centroid",
    "plastic_axis_mm": "plastic_axis",
    "plastic_modulus_mm3_m": "plastic_modulus",
}


class DeckSection:
    """The study's value wins over the declared one, and that over one computed from the shape.

    `inputs` holds `thickness_mm` and any overrides. Values are per metre of width, in N, mm and MPa.
    """

    def __init__(self, deck: Deck, inputs: Mapping[str, Array]) -> None:
        self.deck, self.inputs = deck, inputs
        self.thickness = inputs["thickness_mm"]
        self.f_y = inputs.get("fy_mpa", deck.fy_mpa)

        self.profile: Pitch | Trapezoids = trapezoids(inputs) if deck.family else deck.one_pitch()
        drawn = self.profile
        sizes = (drawn.height, drawn.width, *drawn.rib_widths) if deck.is_drawn else deck.shape()
        height, pitch, rib_top, rib_bottom = self._unstretched = sizes
        self.overall_height, self.pitch = inputs.get("deck_height_mm", height), inputs.get("pitch_mm", pitch)
        self.stretch = (1.0, 1.0) if deck.family else (self.pitch / pitch, self.overall_height / height)
        # The deck's height and the topping are measured to the crest's main flat, under any dovetail.
        self.stiffener_height = (height - drawn.crest_level) * self.stretch[1] if deck.profile_mm else 0.0
        self.height = self.overall_height - self.stiffener_height
        self.rib_top, self.rib_bottom = rib_top * self.stretch[0], rib_bottom * self.stretch[0]

        self.sheets = sorted(deck.sheet, key=lambda sheet: sheet.thickness_mm)
        listed = np.array([sheet.thickness_mm for sheet in self.sheets])
        self.sheet_number = np.searchsorted(listed, self.thickness, side="right") - 1
        self._nearest = listed[np.maximum(self.sheet_number, 0)]
        self._is_listed = self._nearest == self.thickness
        self.as_declared = self._is_listed & (self.overall_height == height) & (self.pitch == pitch)

    def of_sheet(self, read: Callable[[Sheet], Any]) -> Array:
        """A value of the thickest listed sheet that is no thicker."""
        values = [*map(read, self.sheets), None]
        return np.array([np.nan if value is None else value for value in values], float)[self.sheet_number]

    def bond(self, key: str) -> Array:
        """Tests also cover thicker sheets (EN 1994-1-1, B.3.1). Bond never comes from the drawing."""
        return self.inputs[key] if key in self.inputs else self.of_sheet(lambda sheet: getattr(sheet, key))

    def declared(self, key: str) -> Array:
        """A section value, which holds only for the very sheet and size that it was declared for."""
        return self.inputs[key] if key in self.inputs else np.where(self.as_declared, self.bond(key), np.nan)

    @cached_property
    def listed(self) -> "DeckSection":
        """The nearest listed sheet, just as the deck declares it."""
        if self.deck.family:
            return self  # it declares nothing
        return DeckSection(self.deck, {"thickness_mm": self._nearest, "coating_mm": self._coating})

    def reduction_factor(self, key: str, computed: Callable[[], Array], safer: Callable = np.fmin) -> Array:
        """The share of a computed value that counts at a size for which none is declared.

        What the maker found short on the nearest listed sheet stays short. `computed` is that sheet's value.
        """
        if np.all(self.as_declared) or all(getattr(sheet, key) is None for sheet in self.sheets):
            return 1.0
        return safer(self.listed.declared(key) / computed(), 1.0)

    def _value(
        self, key: str, of_shape: Callable[["DeckSection"], Array], safer: Callable = np.fmin
    ) -> Array:
        declared = self.declared(key)
        if not np.isnan(declared).any():
            return declared
        return known_or(
            declared, of_shape(self) * self.reduction_factor(key, lambda: of_shape(self.listed), safer)
        )

    def _if_drawn(self, key: str, of_shape: Callable[["DeckSection"], Array]) -> Array:
        return self._value(key, of_shape) if self.deck.is_drawn else self.declared(key)

    @cached_property
    def as_tested(self) -> Array:
        """Where the section is still that to which the sheet's bond values belong."""
        same = self.as_declared & (not self.deck.family)
        for key, name in _BEHIND_BOND.items():
            if key in self.inputs:
                same = same & np.isclose(self.inputs[key], getattr(self.listed, name), rtol=1e-3)
        return same

    def bearing(self, key: str) -> Array:
        """`bearing_end_mm` or `bearing_inner_mm`."""
        return self.inputs.get(key, getattr(self.deck, key) or np.nan)

    @property
    def _coating(self) -> Array:
        return self.inputs.get("coating_mm", ZINC)

    @cached_property
    def core(self) -> Array:
        declared = np.where(self._is_listed, self.of_sheet(lambda sheet: sheet.core_thickness_mm), np.nan)
        return known_or(declared, self.thickness - self._coating)

    @cached_property
    def ribs(self) -> Array:
        """Ribs in one metre."""
        return STRIP / self.pitch

    @cached_property
    def bend_radius(self) -> Array | None:
        """The inner one that the deck declares. A family that declares none has the usual one."""
        if self.deck.family and not self.deck.bend_radius_mm:
            return usual_bend_radius(self.thickness, self.f_y)
        return self.deck.bend_radius_mm

    @cached_property
    def _drawings(self) -> list[tuple[Array, Drawing]]:
        radius, embossed = self.bend_radius if self.deck.is_drawn else None, self.deck.embossed()
        return [
            (where, Drawing(pitch, stretch=self.stretch, t=self.core, radius=radius, embossed=embossed))
            for where, pitch in self.profile.pitches()
        ]

    @property
    def drawing(self) -> Drawing:
        """Of a deck that is no family. Without a drawing, the sharp-cornered trapezoid."""
        ((_, drawing),) = self._drawings
        return drawing

    def of_drawing(self, values: Callable[[Drawing], Iterable[Array]]) -> list[Array]:
        """Values of each shape's own drawing. A family has one for each number of stiffeners."""
        (_, first), *others = self._drawings
        found = list(values(first))
        for where, drawing in others:
            found = [np.where(where, new, old) for new, old in zip(values(drawing), found, strict=True)]
        return found

    def _moments(self, of: Callable[[Drawing], Array]) -> Array:
        return np.stack(self.of_drawing(lambda drawing: np.moveaxis(of(drawing), -1, 0)), axis=-1)

    @cached_property
    def gross(self) -> Array:
        """The developed length of one pitch and its moments, along the last axis."""
        return self._moments(lambda drawing: drawing.gross)

    @cached_property
    def _lost(self) -> Array:
        return self._moments(lambda drawing: drawing.lost)

    @cached_property
    def developed(self) -> Array:
        """The strip that one pitch takes, with its bends. A drawing is taken at its own size."""
        radius = self.bend_radius + self.thickness / 2
        if isinstance(self.profile, Trapezoids):
            return self.profile.developed(radius)
        return developed_length(self.profile.outline, radius, repeats=True)

    @property
    def exists(self) -> Array:
        """Some sizes of a family leave no room for a flange or for its stiffeners."""
        return self.profile.exists if isinstance(self.profile, Trapezoids) else np.True_

    @cached_property
    def _gross(self) -> Section:
        return profile.elastic(self.gross, self.core)

    @cached_property
    def _soffit(self) -> Array:
        """Under the centreline. A declared height is overall, so its trapezoid stands on the soffit."""
        return self.thickness / 2 if self.deck.is_drawn else 0.0

    @cached_property
    def gross_area(self) -> Array:
        return self.gross[..., 0] * self.core * self.ribs

    @cached_property
    def gross_centroid(self) -> Array:
        return self._gross.axis + self._soffit

    @cached_property
    def gross_inertia(self) -> Array:
        return self._gross.inertia * self.ribs

    @cached_property
    def mass(self) -> Array:
        """kg/m²"""
        return self._value(
            "mass_kg_m2", lambda s: s.gross_area * s.thickness / s.core * STEEL_KG_M3 / 1e6, np.fmax
        )

    @cached_property
    def area(self) -> Array:
        """Nominal: the one that goes with m and k."""
        return self._value("area_mm2_m", lambda s: s.gross_area)

    @cached_property
    def centroid(self) -> Array:
        return self._value("centroid_mm", lambda s: s.gross_centroid, np.fmax)

    @cached_property
    def _embossed_area(self) -> Array:
        return self._lost[..., 0] * self.core * self.ribs if any(self.deck.embossed()) else 0.0

    @cached_property
    def effective_area(self) -> Array:
        """Without the embossments (EN 1994-1-1, 9.7.2): the one that yields."""
        return np.minimum(self._value("effective_area_mm2_m", lambda s: s.area - s._embossed_area), self.area)

    @cached_property
    def effective_centroid(self) -> Array:
        if not any(self.deck.embossed()):
            return self.centroid
        net = profile.elastic(self.gross - self._lost, self.core)
        return self.centroid + net.axis - self._gross.axis

    @cached_property
    def inertia(self) -> Array:
        return self._if_drawn("inertia_mm4_m", lambda s: s.gross_inertia)

    @cached_property
    def _plastic(self) -> tuple[Array, Array]:
        axis, modulus = self.of_drawing(Drawing.plastic)
        return axis, modulus

    @cached_property
    def plastic_axis(self) -> Array:
        """The centroid stands in for a missing one."""
        axis = self._if_drawn("plastic_axis_mm", lambda s: s._plastic[0] + s._soffit)
        return known_or(axis, self.effective_centroid)

    def in_one_metre(self, plastic_modulus: Array) -> Array:
        """That of one drawn pitch, with no more steel than the effective area has."""
        working = self.effective_area / (self.gross_area - self._embossed_area)
        return plastic_modulus * self.ribs * np.minimum(working, 1.0)

    @cached_property
    def plastic_modulus(self) -> Array:
        """The elastic modulus stands in for a missing one, and the design moment for that."""
        modulus = self._if_drawn("plastic_modulus_mm3_m", lambda s: s.in_one_metre(s._plastic[1]))
        of_moment = 1e6 * self.declared("sagging_knm_m") / self.deck.fy_mpa
        return known_or(modulus, known_or(self.declared("modulus_mm3_m"), of_moment))

    @property
    def shape_points(self) -> Array:
        """The centreline from crest to crest before any stretching, as x + iy along the last axis."""
        return self.profile.outline

    @cached_property
    def outline(self) -> list[tuple[Array, Array]]:
        """Of one shape, from the middle of a rib."""
        return [(x * self.stretch[0], y * self.stretch[1]) for x, y in self.profile.points]

    @cached_property
    def corners(self) -> list[tuple[Array, Array]]:
        """Where the webs would meet the flanges: foot and head of one, then head and foot of the next."""
        pitch = self.profile
        return [((z.real - pitch.origin) * self.stretch[0], z.imag * self.stretch[1]) for z in pitch.corners]

    @cached_property
    def flange_levels(self) -> tuple[Array, Array]:
        """Of the bottom and the top flange. A stiffener may stand proud of either."""
        foot, head, next_head, next_foot = (y for _, y in self.corners)
        return np.maximum(foot, next_foot), np.minimum(head, next_head)

    @cached_property
    def web_height(self) -> Array:
        return self.flange_levels[1] - self.flange_levels[0]

    @cached_property
    def web_angle(self) -> Array:
        """Of the two webs' mean, in degrees from the bottom flange's line; over 90 in a re-entrant deck."""
        return np.degrees(np.arctan2(self.web_height, (self.rib_top - self.rib_bottom) / 2))

    def _under(self, level: Array) -> Array:
        """The area under the unstretched sheet, up to a level, mm²."""
        line, level = self.profile.outline, profile.each(level)
        low, high = (end(line.imag[..., 1:], line.imag[..., :-1]) for end in (np.minimum, np.maximum))
        share = np.where(high <= level, 1.0, np.clip((level - low) / np.maximum(high - low, 1e-12), 0.0, 1.0))
        heights = share * (low + np.minimum(high, level)) / 2 + (1 - share) * level
        return (np.diff(line.real) * heights).sum(axis=-1)

    @cached_property
    def void(self) -> Array:
        """The area under one pitch of the sheet, mm²."""
        height, pitch, _, _ = self._unstretched
        area = drawn = self._under(height)
        if (declared := self.deck.rib_concrete_m3_m2) is not None:
            # It may be counted up to the crest or up to the top of a dovetail. The drawing tells which.
            tops = (height, self.profile.crest_level)
            area = min((pitch * (top - 1000 * declared) for top in tops), key=lambda void: abs(void - drawn))
        return np.where(self.exists, area, np.nan) * self.stretch[0] * self.stretch[1]

    @cached_property
    def stiffener_void(self) -> Array:
        """The part of `void` that a stiffener on the crest takes from the topping, mm²."""
        raised = self._under(self.profile.height) - self._under(self.profile.crest_level)
        return raised * self.stretch[0] * self.stretch[1]

    @cached_property
    def stiffener_steel(self) -> tuple[Array, Array]:
        """The share of the sheet that lies above the crest, and the share that a flat crest would lack."""
        start, end = self.profile.raised
        across, up = (
            (end - start).real * profile.each(self.stretch[0]),
            (end - start).imag * profile.each(self.stretch[1]),
        )
        length, whole = np.hypot(across, up).sum(axis=-1), self.gross[..., 0]
        return length / whole, (length - across.sum(axis=-1)) / whole

    @cached_property
    def mean_width(self) -> Array:
        """Of the concrete between the two flanges' levels."""
        foot, head, next_head, next_foot = (np.imag(z) for z in self.profile.corners)
        low, high = np.maximum(foot, next_foot), np.minimum(head, next_head)
        return self.pitch - (self._under(high) - self._under(low)) / (high - low) * self.stretch[0]

    @cached_property
    def b_0(self) -> Array:
        """The rib's mean width, but no more than its straight webs give; its neck in a re-entrant deck."""
        mean = np.minimum((self.rib_top + self.rib_bottom) / 2, self.mean_width)
        return np.minimum(mean, self.profile.neck * self.stretch[0])
