"""A U form's section values and critical moments, as arrays over its sheets, its sizes and its length."""

from collections.abc import Callable, Mapping
from math import pi
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from spantables.codes.nbr8800 import STEEL_MODULUS
from spantables.mechanics import trough
from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.families import LippedU, developed_length
from spantables.mechanics.outline import Point, as_complex
from spantables.mechanics.thin_walled import section_properties
from spantables.mechanics.trace import named, plain
from spantables.products.deck_section import USUAL_RADIUS
from spantables.products.families import lipped_u
from spantables.products.form import Form, FormSheet, drawn_widths
from spantables.runtime.stopping import checkpoint
from spantables.values.base_units import from_base, to_base

if TYPE_CHECKING:
    from spantables.mechanics.buckling_modes import CriticalMoments


_DECLARED = {"area_mm2": "area", "inertia_mm4": "inertia", "modulus_mm3": "modulus"}


class Critical(NamedTuple):
    """Elastic critical moments, Nmm; NaN where the product gives no way to them."""

    M_e: Array
    M_l: Array
    M_dist: Array


class _Member:
    """One sheet of one shape."""

    def __init__(self, sheet: FormSheet, points: tuple[Point, ...] | None) -> None:
        self.sheet, self.points, self.t = sheet, points, sheet.thickness_mm
        self._moments: dict[bool, CriticalMoments] = {}

    @cached_property
    def _drawn(self) -> Any:
        return self.points and section_properties(self.points, self.t)

    def value(self, key: str, drawn: str) -> float:
        return getattr(self.sheet, key) or getattr(self._drawn, drawn, np.nan)

    def moments(self, hogging: bool) -> "CriticalMoments":
        if hogging not in self._moments:
            from spantables.mechanics.buckling_modes import critical_moments  # scipy is slow to import

            assert self.points
            checkpoint()
            self._moments[hogging] = critical_moments(
                self.points, self.t, modulus=STEEL_MODULUS, hogging=hogging
            )
        return self._moments[hogging]

    def in_table(self, length: Array) -> Array:
        if (table := self.sheet.buckling) is None:
            return np.False_
        return (length >= to_base(table.span_m[0], "m") - 1e-6) & (
            length <= to_base(table.span_m[-1], "m") + 1e-6
        )

    def _from_profile(self, length: Array, hogging: bool) -> tuple[Array, ...]:
        moments = self.moments(hogging)
        return moments.global_moment(length), moments.local, moments.distortional

    def critical(self, length: Array, hogging: bool) -> tuple[Array, ...]:
        table = self.sheet.buckling
        if hogging or table is None:
            return self._from_profile(length, hogging) if self.points else (np.nan,) * 3
        columns = (table.global_nm, table.local_nm, table.distortional_nm)
        # With the table alone, a shorter length takes its first row, and a longer one all but nothing.
        listed = [
            to_base(np.interp(from_base(length, "m"), table.span_m, column), "N·m") for column in columns
        ]
        inside = self.in_table(length)
        if not self.points:
            return tuple(
                np.where(inside | (length < to_base(table.span_m[0], "m")), value, 1e-6) for value in listed
            )
        if np.all(inside):
            return tuple(listed)
        computed = self._from_profile(length, hogging)
        return tuple(np.where(inside, a, b) for a, b in zip(listed, computed, strict=True))


def _resized(form: Form, t: float, width: float, height: float) -> _Member:
    """A table of critical moments is for the drawn size alone.

    The share by which a declared value falls short of the drawing's carries over.
    """
    own, (drawn_width, drawn_height, _) = _Member(form.sheet_of(t), form.centreline(t)), form.sizes()
    if (width, height) == (drawn_width, drawn_height):
        return own
    points = own.points and trough.resized(
        own.points, wider=width - drawn_width, taller=height - drawn_height
    )
    values = {}
    for key, drawn in _DECLARED.items() if points and own.points else ():
        before, after = (getattr(section_properties(line or (), t), drawn) for line in (own.points, points))
        values[key] = after * min(own.value(key, drawn) / before, 1.0)
    return _Member(FormSheet.model_construct(thickness_mm=t, **values), points)


class FormSection:
    """`inputs` holds `thickness_mm`, and the sizes of a family or of a drawing that is resized."""

    width: Array
    height: Array
    rib_width: Array

    def __init__(self, form: Form, inputs: Mapping[str, Array]) -> None:
        self.form, self.thickness = form, inputs["thickness_mm"]
        self.shapes = lipped_u(inputs) if form.family else None
        self.width, self.height, self.rib_width = (
            (self.shapes.width, self.shapes.height, self.shapes.gap) if self.shapes else form.sizes()
        )
        self.exists = np.asarray(self.shapes.exists) if self.shapes else np.True_
        self.is_resized: Array = np.False_
        if not self.shapes and ("form_width_mm" in inputs or "form_height_mm" in inputs):
            width, height = inputs.get("form_width_mm", self.width), inputs.get("form_height_mm", self.height)
            self.is_resized = np.asarray((width != self.width) | (height != self.height))
            self.width, self.height, self.rib_width = width, height, self.rib_width + (width - self.width)
            self.exists = (self.is_drawn | ~self.is_resized) & (self.rib_width > 0)

    @cached_property
    def _distinct(self) -> tuple[list[_Member], Array]:
        """The different members, and the number of each cell's."""
        sizes = np.stack(np.broadcast_arrays(*(self.shapes or (self.thickness, self.width, self.height))), -1)
        rows, numbers = np.unique(sizes.reshape(-1, sizes.shape[-1]), axis=0, return_inverse=True)

        def member(t: float, *others: float) -> _Member:
            if not self.shapes:
                return _resized(self.form, t, *others)
            shape = LippedU(t, *others)
            return _Member(self.form.sheet_of(t), shape.points if shape.exists else None)

        return [member(*row) for row in rows.tolist()], numbers.reshape(sizes.shape[:-1])

    def _each(self, value: Callable[[_Member], Any]) -> Array:
        members, numbers = self._distinct
        return np.array([value(member) for member in members])[numbers]

    def _value(self, key: str, drawn: str) -> Array:
        return self._each(lambda member: member.value(key, drawn))

    @property
    def centreline(self) -> tuple[Point, ...] | None:
        """Of a single member."""
        return self._distinct[0][0].points

    @cached_property
    def trough_widths(self) -> tuple[Array, Array]:
        """Its widths at the soffit and at its top."""
        if not self.shapes:
            bottom, top = self.form.trough()
            wider = self.width - self.form.sizes()[0]
            return bottom + wider, top + wider
        if not np.any(self.shapes.in_trough):
            return self.width, self.width

        def widths(member: _Member) -> tuple[float, float]:
            return drawn_widths(member.points, thickness=member.t, most=np.inf) if member.points else (0, 0)

        bottom, top = np.moveaxis(self._each(widths), -1, 0)
        return bottom, top

    @cached_property
    def developed(self) -> Array:
        """The strip that it is rolled from."""
        if self.shapes:
            return self.shapes.developed(self.radius + self.thickness / 2)
        return developed_length(as_complex(self.centreline or ()), self.radius + self.thickness / 2)

    @cached_property
    def area(self) -> Array:
        return named(self._value("area_mm2", "area"), "A_u", "mm²")

    @cached_property
    def inertia(self) -> Array:
        return named(self._value("inertia_mm4", "inertia"), "I_u", "mm⁴")

    @cached_property
    def modulus(self) -> Array:
        return named(self._value("modulus_mm3", "modulus"), "W_u", "mm³")

    @cached_property
    def is_drawn(self) -> Array:
        return self._each(lambda member: member.points is not None)

    @cached_property
    def wall(self) -> trough.Wall:
        """Upright and sharp in a family, and where there is no drawing."""
        upright = trough.Wall(pi / 2, 0.0, 0.0)
        if self.shapes:
            return upright
        walls = self._each(lambda member: trough.worse_wall(member.points) if member.points else upright)
        return trough.Wall(*np.moveaxis(walls, -1, 0))

    @cached_property
    def _known_radius(self) -> Array:
        return np.maximum(self.form.bend_radius_mm or 0.0, self.wall.radius - self.thickness / 2)

    @property
    def radius_is_assumed(self) -> Array:
        return self._known_radius <= 0

    @cached_property
    def radius(self) -> Array:
        """Inside the bends: the larger of the declared and the drawn one."""
        return np.where(self.radius_is_assumed, USUAL_RADIUS * self.thickness, self._known_radius)[()]

    def signature(self) -> dict[str, Any] | None:
        """The signature curves of a single member, as plain data."""
        from spantables.mechanics.buckling_modes import HALF_WAVELENGTHS

        if self.centreline is None:
            return None
        curves: dict[str, Any] = {"half_wavelength_mm": HALF_WAVELENGTHS.tolist()}
        for sign in ("sagging", "hogging"):
            found = self._distinct[0][0].moments(sign == "hogging")
            curves[sign] = {
                "moment_nm": from_base(found.signature, "N·m").tolist(),
                "local_nm": from_base(found.local, "N·m"),
                "distortional_nm": from_base(found.distortional, "N·m"),
                "in_doubt": bool(found.in_doubt),
            }
        return curves

    def table_lengths(self) -> list[float]:
        """Every length that some sheet's table lists, mm."""
        tables = (member.sheet.buckling for member in self._distinct[0])
        return sorted({round(to_base(span, "m"), 6) for table in tables if table for span in table.span_m})

    def _at_lengths(
        self, values: Callable[[_Member, Array], tuple[Array, ...]], length: Array
    ) -> list[Array]:
        """`values(member, lengths)`, each member on its own lengths only."""
        members, numbers = self._distinct
        if len(members) == 1:
            return list(values(members[0], length))
        whole = np.broadcast_shapes(numbers.shape, np.shape(length))
        numbers, length = (np.broadcast_to(array, whole).ravel() for array in (numbers, length))
        cells = np.split(np.argsort(numbers, kind="stable"), np.cumsum(np.bincount(numbers))[:-1])
        found: list[Array] = []
        for member, own in zip(members, cells, strict=True):
            parts = values(member, length[own])
            found = found or [np.empty(len(length), np.result_type(part)) for part in parts]
            for column, part in zip(found, parts, strict=True):
                column[own] = part
        return [column.reshape(whole) for column in found]

    def in_table(self, length: Array) -> Array:
        return self._at_lengths(lambda member, own: (member.in_table(own),), length)[0]

    def critical(self, length: Array, *, hogging: bool) -> Critical:
        """From the table where it reaches, and else from the centreline by finite strips."""
        moments = self._at_lengths(lambda member, own: member.critical(own, hogging), plain(length))
        sign = "hog" if hogging else "sag"
        return Critical(
            *(named(M, f"{name},{sign}", "Nmm") for M, name in zip(moments, Critical._fields, strict=True))
        )
