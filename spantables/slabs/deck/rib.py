"""The concrete that a deck's real outline holds: where bars fit, and what is compressed in hogging."""

from typing import Literal

import numpy as np

from spantables.mechanics.arrays import STRIP, Array
from spantables.mechanics.elastic import Part
from spantables.mechanics.trace import plain

BAR_GAP = 20.0  # mm, clear between bars and over them (EN 1992-1-1, 8.2). Half of it clears the sheet
_DEPTHS_TRIED = (0.0, 0.5, 0.75, 0.9)  # below a bar's axis, in radii of the circle that must be clear


def bar_pitch(diameter: Array) -> Array:
    """The least distance between the axes of two bars, mm."""
    return diameter + np.maximum(diameter, BAR_GAP)


def _band_of(table: Array, value: Array, side: Literal["left", "right"]) -> Array:
    """A table has a row for each band. That of a family also has the shapes' own axes."""
    if table.ndim == 1:
        return np.searchsorted(table, value, side=side) - 1
    return np.maximum(sum(row <= value if side == "right" else row < value for row in table) - 1, 0)


def _at(table: Array, band: Array) -> Array:
    return table[band] if table.ndim == 1 else np.choose(band, table)


def _band_moments(foot: Array, width: Array, flare: Array, rise: Array) -> Array:
    """The area of a band up to `rise`, and its first and second moments about the soffit."""
    area, first, second = (rise**n * (width / n + flare * rise / (n + 1)) for n in (1, 2, 3))
    return np.array([area, first + foot * area, second + 2 * foot * first + foot**2 * area])


class _Outline:
    """One pitch, cut into bands in which the concrete's width grows evenly."""

    def __init__(self, line: Array) -> None:
        # From crest to crest, the outline enters and leaves the concrete in pairs at any level.
        x, y, shapes = line.real, line.imag, tuple(range(line.ndim - 1))
        self.pitch = x[..., -1] - x[..., 0]
        sloping = np.diff(y).any(axis=shapes)
        self._segments = [ends[..., sloping] for ends in (x[..., :-1], y[..., :-1], x[..., 1:], y[..., 1:])]

        levels = np.sort(y)
        self.levels = np.moveaxis(levels[..., np.append(True, np.diff(levels).any(axis=shapes))], -1, 0)
        feet, rise = self.levels[:-1], np.diff(self.levels, axis=0)
        lower, upper = (self.openings(feet + at * rise).sum(axis=-1) for at in (0.25, 0.75))
        widths, flares = 1.5 * lower - 0.5 * upper, 2 * (upper - lower) / np.maximum(rise, 1e-12)
        self.widths = np.concatenate([widths, [self.pitch]])
        self.flares = np.concatenate([flares, [0 * self.pitch]])
        moments = _band_moments(feet, widths, flares, rise)
        self.totals = np.cumsum(np.insert(moments, 0, 0.0, axis=1), axis=1)

    def band(self, number: Array) -> list[Array]:
        """Its lowest level, its width there, and how fast that grows."""
        return [_at(table, number) for table in (self.levels, self.widths, self.flares)]

    def openings(self, level: Array) -> Array:
        """The width of each stretch of concrete at that level, along a new last axis."""
        x1, y1, x2, y2 = self._segments
        level = np.asarray(level)[..., None]
        crosses = (np.minimum(y1, y2) <= level) & (level < np.maximum(y1, y2))
        x = np.sort(np.where(crosses, x1 + (level - y1) * (x2 - x1) / (y2 - y1), np.nan), axis=-1)
        return np.nan_to_num(np.diff(x, axis=-1)[..., ::2])


class Ribs:
    """The ribs of a one-metre strip, with the topping over them. Levels are from the soffit."""

    def __init__(self, line: Array, stretch: tuple[Array, Array]) -> None:
        self._drawn = _Outline(line)
        self._wider, self._taller = stretch
        self._in_a_metre = STRIP / self._drawn.pitch

    def bars_that_fit(self, *, diameter: Array, level: Array, highest: Array) -> Array:
        """How many bars one rib holds in a row. Above `highest`, they get the room at that level."""
        diameter, level = plain(diameter), plain(level)
        clear = (diameter + BAR_GAP) / 2
        most: Array = np.where(level < clear, 0, np.inf)
        for depth in _DEPTHS_TRIED:
            at = np.minimum(level - depth * clear, highest - 1e-6) / self._taller
            openings = np.asarray(self._wider)[..., None] * self._drawn.openings(at)
            spare = openings - np.asarray(2 * clear * np.sqrt(1 - depth**2))[..., None] + 1e-6
            each = np.maximum(np.floor(spare / np.asarray(bar_pitch(diameter))[..., None]) + 1, 0)
            most = np.minimum(most, each.sum(axis=-1))
        return most

    def below(self, level: Array) -> Part:
        """The concrete under that level. Its depth is that of its centroid from the soffit."""
        drawn, taller = self._drawn, self._taller
        level = np.maximum(plain(level) / taller, drawn.levels[0] + 1e-9)
        band = _band_of(drawn.levels, level, "right")
        foot, width, flare = drawn.band(band)
        within = _band_moments(foot, width, flare, level - foot)
        area, first, second = (
            _at(whole, band) + part for whole, part in zip(drawn.totals, within, strict=True)
        )
        scale = self._in_a_metre * taller
        return Part(scale * area, taller * first / area, scale * taller**2 * (second - first**2 / area))

    def level_holding(self, area: Array) -> Array:
        """The level under which there is that much concrete."""
        drawn, area = self._drawn, plain(area) / (self._in_a_metre * self._taller)
        band = np.maximum(_band_of(drawn.totals[0], area, "left"), 0)
        rest, (foot, width, flare) = area - _at(drawn.totals[0], band), drawn.band(band)
        rise = 2 * rest / (width + np.sqrt(width**2 + 2 * flare * rest) + 1e-12)
        return self._taller * (foot + rise)
