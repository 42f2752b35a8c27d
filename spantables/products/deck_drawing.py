"""One pitch of a deck's steel as it really lies: at the study's size, bent, and embossed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise

import numpy as np

from spantables.codes import en1993_1_3
from spantables.mechanics import profile
from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.bends import SHARP, bent
from spantables.mechanics.outline import turns
from spantables.mechanics.pitch import Pitch, Stiffener
from spantables.mechanics.profile import Line, Plates, each

Strip = tuple[Array, Array]  # between two developed lengths
_SHALLOWEST_FOLD = 4.0  # thicknesses; our own reading of what divides a flange that yields


@dataclass(frozen=True, eq=False)
class Wall:
    """A web or a flange, from the middle of one bend to that of the next."""

    line: Line
    stiffeners: tuple[Stiffener, ...]
    embossed_width: float

    def reversed(self) -> "Wall":
        last = self.line.points.shape[-1] - 1
        turned = (Stiffener(tuple(last - i for i in s.folds[::-1]), s.depth) for s in self.stiffeners[::-1])
        return Wall(Line(self.line.points[..., ::-1]), tuple(turned), self.embossed_width)

    def edges(self, stiffeners: Sequence[Stiffener]) -> list[tuple[int, int]]:
        """The first and last point of each flat that these stiffeners leave."""
        ends = [0, *(i for s in stiffeners for i in (s.folds[0], s.folds[-1])), -1]
        return list(zip(ends[::2], ends[1::2], strict=True))

    def flats(self, stiffeners: Sequence[Stiffener]) -> list[Strip]:
        return [(self.line.along[..., a], self.line.along[..., b]) for a, b in self.edges(stiffeners)]

    @cached_property
    def embossed(self) -> list[Strip]:
        """In the middle of the flats, each with its share."""
        if not self.embossed_width:
            return []
        flats = self.flats(self.stiffeners)
        share = np.minimum(self.embossed_width / np.maximum(sum(b - a for a, b in flats), 1e-9), 1.0)
        return [((a + b - share * (b - a)) / 2, (a + b + share * (b - a)) / 2) for a, b in flats]


class Drawing:
    """`radius` is the inner one of the corners that are drawn sharp; None leaves them so."""

    def __init__(
        self,
        pitch: Pitch,
        *,
        stretch: tuple[Array, Array],
        t: Array,
        radius: Array | None,
        embossed: tuple[float, float, float],
    ) -> None:
        self.pitch, self.stretch, self.t, self.radius = pitch, stretch, t, radius
        web, crest, trough = embossed
        self._embossed = web, crest, web, trough

    @cached_property
    def _bent(self) -> tuple[Array, Sequence[int]]:
        """The points, and the place among them of each point of the pitch."""
        drawn = self.pitch.line
        points = drawn.real * each(self.stretch[0]) + 1j * drawn.imag * each(self.stretch[1])
        as_drawn = points, range(drawn.shape[-1])
        if self.radius is None:
            return as_drawn
        flats = [b - a for wall in self._walls(*as_drawn) for a, b in wall.flats(wall.stiffeners)]
        ignored = en1993_1_3.corners_may_be_ignored(r=self.radius, t=self.t, b_p=reduce(np.minimum, flats))
        if np.all(ignored):
            return as_drawn
        radius = np.where(ignored, 0.0, self.radius + self.t / 2)
        sharp = np.moveaxis(abs(turns(drawn)) > SHARP, -1, 0)
        return bent(points, {i: radius * where for i, where in enumerate(sharp, 1) if np.any(where)})

    def _walls(self, points: Array, places: Sequence[int]) -> Iterator[Wall]:
        for wall, embossed in zip(self.pitch.walls, self._embossed, strict=True):
            first = places[wall.first]
            stiffeners = (
                Stiffener(tuple(places[i] - first for i in s.folds), s.depth * np.minimum(*self.stretch))
                for s in wall.stiffeners
            )
            yield Wall(Line(points[..., first : places[wall.last] + 1]), tuple(stiffeners), embossed)

    @cached_property
    def walls(self) -> list[Wall]:
        """The rising web, the crest, the falling web and the trough."""
        return list(self._walls(*self._bent))

    def _place(self, point: int) -> int:
        """In `line`, of a point of the pitch."""
        places = self._bent[1]
        return places[point] - places[self.pitch.walls[0].first]

    @cached_property
    def line(self) -> Line:
        points, places = self._bent
        return Line(points[..., places[self.pitch.walls[0].first] : places[self.pitch.walls[-1].last] + 1])

    @cached_property
    def embossed(self) -> list[Plates]:
        starts = (self.line.along[..., self._place(wall.first)] for wall in self.pitch.walls)
        return [
            self.line.part(start + a, start + b)
            for wall, start in zip(self.walls, starts, strict=True)
            for a, b in wall.embossed
        ]

    @cached_property
    def gross(self) -> Array:
        """The developed length and its moments."""
        return self.line.plates.moments

    @cached_property
    def lost(self) -> Array:
        """The same of the embossed strips."""
        return sum((part.moments for part in self.embossed), np.zeros(3))

    def plastic(self, widest: Array | None = None) -> tuple[Array, Array]:
        """The axis and the modulus, without the embossed strips and with upper flats cut to `widest`."""
        plates, height = self.line.plates, self.pitch.height * self.stretch[1]
        if widest is not None:
            plates = plates._replace(length=plates.length - self._beyond(widest, height))
        holes = [part._replace(length=-part.length) for part in self.embossed]
        return profile.plastic([plates, *holes], self.t, height)

    def _beyond(self, widest: Array, height: Array) -> Array:
        """What each plate loses. A flat is one plate, however many points draw it."""
        plates = self.line.plates
        working = plates.length - sum(part.length for part in self.embossed)
        upper = np.where(plates.middle - abs(plates.rise) / 2 > each(height / 2), working, 0.0)
        depths, stages = zip(*self.pitch.flattenings, strict=True)
        shallowest = _SHALLOWEST_FOLD * self.t / self.stretch[1]
        stage = sum((depth <= shallowest for depth in depths), np.int64(-1))
        numbers, lost = np.arange(upper.shape[-1]), 0.0
        for number in np.unique(stage).tolist():
            for first, last in pairwise(map(self._place, stages[number])):
                run = np.where((numbers >= first) & (numbers < last), upper, 0.0)
                share = 1 - widest / np.maximum(run.sum(axis=-1), widest)
                lost = lost + run * each(np.where(stage == number, share, 0.0))
        return lost
