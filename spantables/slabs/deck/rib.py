"""The concrete that a deck's real outline holds: where bars fit, and what is compressed in hogging."""

from functools import lru_cache

import numpy as np

from spantables.mechanics.arrays import STRIP, Array
from spantables.mechanics.elastic import Part
from spantables.mechanics.trace import plain

Points = tuple[tuple[float, float], ...]
BAR_GAP = 20.0  # mm, clear between bars and over them (EN 1992-1-1, 8.2). Half of it clears the sheet
_DEPTHS_TRIED = (0.0, 0.5, 0.75, 0.9)  # below a bar's axis, in radii of the circle that must be clear


def bar_pitch(diameter: Array) -> Array:
    """The least distance between the axes of two bars, mm."""
    return diameter + np.maximum(diameter, BAR_GAP)


class _Outline:
    """One pitch as drawn, cut into bands in which the concrete's width grows evenly."""

    def __init__(self, points: Points) -> None:
        x, y = np.array(points, float).T
        self.pitch, top = x[-1] - x[0], int(y.argmax())
        # From crest to crest, the outline enters and leaves the concrete in pairs at any level.
        x, y = np.r_[x[top:], x[1 : top + 1] + self.pitch], np.r_[y[top:], y[1 : top + 1]]
        sloping = y[:-1] != y[1:]
        self._segments = [ends[sloping] for ends in (x[:-1], y[:-1], x[1:], y[1:])]

        self.levels = np.unique(y)
        rise = np.diff(self.levels)
        lower, upper = (self.openings(self.levels[:-1] + at * rise).sum(axis=-1) for at in (0.25, 0.75))
        self.widths = np.r_[1.5 * lower - 0.5 * upper, self.pitch]
        self.flares = np.r_[2 * (upper - lower) / rise, 0.0]
        self.totals = np.cumsum(np.pad(self.in_band(np.arange(len(rise)), rise), ((0, 0), (1, 0))), axis=1)

    def openings(self, level: Array) -> Array:
        """The width of each stretch of concrete at that level, along a new last axis."""
        x1, y1, x2, y2 = self._segments
        level = np.asarray(level)[..., None]
        crosses = (np.minimum(y1, y2) <= level) & (level < np.maximum(y1, y2))
        x = np.sort(np.where(crosses, x1 + (level - y1) * (x2 - x1) / (y2 - y1), np.nan), axis=-1)
        return np.nan_to_num(np.diff(x, axis=-1)[..., ::2])

    def in_band(self, band: Array, rise: Array) -> Array:
        """The area of a band up to `rise`, and its first and second moments about the soffit."""
        width, flare, foot = self.widths[band], self.flares[band], self.levels[band]
        area, first, second = (rise**n * (width / n + flare * rise / (n + 1)) for n in (1, 2, 3))
        return np.array([area, first + foot * area, second + 2 * foot * first + foot**2 * area])


_outline = lru_cache(maxsize=32)(_Outline)


class Ribs:
    """The ribs of a one-metre strip, with the topping over them. Levels are from the soffit."""

    def __init__(self, points: Points, stretch: tuple[Array, Array]) -> None:
        self._drawn = _outline(points)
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
        band = np.searchsorted(drawn.levels, level, side="right") - 1
        area, first, second = drawn.totals[:, band] + drawn.in_band(band, level - drawn.levels[band])
        scale = self._in_a_metre * taller
        return Part(scale * area, taller * first / area, scale * taller**2 * (second - first**2 / area))

    def level_holding(self, area: Array) -> Array:
        """The level under which there is that much concrete."""
        drawn, area = self._drawn, plain(area) / (self._in_a_metre * self._taller)
        band = np.maximum(np.searchsorted(drawn.totals[0], area, side="left") - 1, 0)
        rest, width = area - drawn.totals[0, band], drawn.widths[band]
        rise = 2 * rest / (width + np.sqrt(width**2 + 2 * drawn.flares[band] * rest) + 1e-12)
        return self._taller * (drawn.levels[band] + rise)
