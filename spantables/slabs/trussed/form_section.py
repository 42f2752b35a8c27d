"""A U form's section values and critical moments, as arrays over thickness and length."""

from collections.abc import Callable
from functools import cache
from math import pi
from typing import Any, NamedTuple

import numpy as np

from spantables.codes.nbr8800 import STEEL_MODULUS
from spantables.mechanics import trough
from spantables.mechanics.arrays import Array, cached_property, lookup
from spantables.mechanics.thin_walled import section_properties
from spantables.mechanics.trace import named, plain
from spantables.products.deck_section import USUAL_RADIUS
from spantables.products.form import Form


class Critical(NamedTuple):
    """Elastic critical moments, Nmm; NaN where the product gives no way to them."""

    M_e: Array
    M_l: Array
    M_dist: Array


class FormSection:
    def __init__(self, form: Form, thickness: Array) -> None:
        self.form, self.thickness = form, thickness
        self.sheets = {t: form.sheet_of(t) for t in np.unique(thickness).tolist()}
        self._centreline = cache(form.centreline)

    def _value(self, key: str, drawn: str) -> Array:
        def of_sheet(t: float) -> float:
            declared = getattr(self.sheets[t], key)
            return declared or getattr(section_properties(self._centreline(t) or (), t), drawn)

        return lookup(of_sheet, self.thickness)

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
        return lookup(lambda t: self._centreline(t) is not None, self.thickness)

    @cached_property
    def wall(self) -> trough.Wall:
        """Upright and sharp where there is no drawing."""

        def of_sheet(t: float) -> trough.Wall:
            points = self._centreline(t)
            return trough.worse_wall(points) if points else trough.Wall(pi / 2, 0.0, 0.0)

        return trough.Wall(*np.moveaxis(lookup(of_sheet, self.thickness), -1, 0))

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

    def signature(self, t: float) -> dict[str, Any] | None:
        """The signature curves of one thickness, as plain data."""
        from spantables.mechanics.buckling_modes import HALF_WAVELENGTHS, critical_moments

        if (points := self._centreline(t)) is None:
            return None
        curves: dict[str, Any] = {"half_wavelength_mm": HALF_WAVELENGTHS.tolist()}
        for sign in ("sagging", "hogging"):
            found = critical_moments(points, t, modulus=STEEL_MODULUS, hogging=sign == "hogging")
            curves[sign] = {
                "moment_nm": (found.signature / 1000).tolist(),
                "local_nm": found.local / 1000,
                "distortional_nm": found.distortional / 1000,
                "in_doubt": bool(found.in_doubt),
            }
        return curves

    def table_lengths(self) -> list[float]:
        """Every length that some sheet's table lists, mm."""
        tables = (sheet.buckling for sheet in self.sheets.values())
        return sorted({round(1000 * span, 6) for table in tables if table for span in table.span_m})

    def _each_thickness(
        self, values: Callable[[float, Array], tuple[Array, ...]], length: Array
    ) -> list[Array]:
        """`values(thickness, lengths)`, each thickness on its own lengths only."""
        if len(self.sheets) == 1:
            return list(values(next(iter(self.sheets)), length))
        thickness, length = np.broadcast_arrays(self.thickness, length)
        found: list[Array] = []
        for t in self.sheets:
            own = thickness == t
            parts = values(t, length[own])
            found = found or [np.empty(own.shape, np.result_type(part)) for part in parts]
            for whole, part in zip(found, parts, strict=True):
                whole[own] = part
        return found

    def _in_table(self, t: float, length: Array) -> Array:
        table = self.sheets[t].buckling
        if table is None:
            return np.False_
        return (length >= 1000 * table.span_m[0] - 1e-6) & (length <= 1000 * table.span_m[-1] + 1e-6)

    def in_table(self, length: Array) -> Array:
        return self._each_thickness(lambda t, own: (self._in_table(t, own),), length)[0]

    def _from_profile(self, t: float, length: Array, hogging: bool) -> tuple[Array, ...]:
        from spantables.mechanics.buckling_modes import critical_moments  # scipy is slow to import

        points = self._centreline(t)
        assert points
        moments = critical_moments(points, t, modulus=STEEL_MODULUS, hogging=hogging)
        return moments.global_moment(length), moments.local, moments.distortional

    def _of_sheet(self, t: float, length: Array, hogging: bool) -> tuple[Array, ...]:
        table, drawn = self.sheets[t].buckling, self._centreline(t) is not None
        if hogging or table is None:
            return self._from_profile(t, length, hogging) if drawn else (np.nan,) * 3
        columns = (table.global_nm, table.local_nm, table.distortional_nm)
        # With the table alone, a shorter length takes its first row, and a longer one all but nothing.
        listed = [1000 * np.interp(length / 1000, table.span_m, column) for column in columns]
        inside = self._in_table(t, length)
        if not drawn:
            return tuple(
                np.where(inside | (length < 1000 * table.span_m[0]), value, 1e-6) for value in listed
            )
        if np.all(inside):
            return tuple(listed)
        computed = self._from_profile(t, length, hogging)
        return tuple(np.where(inside, a, b) for a, b in zip(listed, computed, strict=True))

    def critical(self, length: Array, *, hogging: bool) -> Critical:
        """From the table where it reaches, and else from the centreline by finite strips."""
        moments = self._each_thickness(lambda t, own: self._of_sheet(t, own, hogging), plain(length))
        sign = "hog" if hogging else "sag"
        return Critical(
            *(named(M, f"{name},{sign}", "Nmm") for M, name in zip(moments, Critical._fields, strict=True))
        )
