"""The cover's picture: the slab in three dimensions, with its layers cut back in steps.

x runs across the ribs, y up and z along the span, away from the viewer, who sees the front, the top and
the right side. What is further left, lower or further back is therefore painted first.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from math import atan2, cos, radians, sin
from random import Random

import numpy as np

from spantables.report.catalogue.drawings import BAR, PRECAST, block_colour
from spantables.report.catalogue.results import Results
from spantables.report.catalogue.shapes import DeckShape, Point, RibShape, shape_of
from spantables.report.page.parts import Sketch
from spantables.report.page.pen import Pen
from spantables.report.page.style import WHITE, mixed

Spot = tuple[float, float, float]
# Where a millimetre across and one along the span fall on the page, to the right and upwards.
_ACROSS, _ALONG = (0.93, -0.20), (0.50, 0.40)
_HEIGHT = 0.95
_LIGHT = radians(115)
_CONCRETE, _WIRE, _ZINC, _SHADOW = "#D5D9DD", "#39424B", "#CDD5DC", "#1E2329"
_MESH_PITCH, _MESH_WIRE, _MESH_COVER = 150.0, 4.5, 22.0  # mm; drawn for the picture's sake only
_WIDTH = 1000.0  # mm, about


def _on_page(spot: Spot) -> Point:
    x, y, z = spot
    return _ACROSS[0] * x + _ALONG[0] * z, -(_HEIGHT * y + _ACROSS[1] * x + _ALONG[1] * z)


def _lit(colour: str, start: Point, end: Point) -> str:
    """The shade of a face that runs along the span, seen with its outside to the left of start-to-end."""
    facing = cos(atan2(end[0] - start[0], start[1] - end[1]) - _LIGHT)
    return (
        mixed(colour, WHITE, 0.45 * facing - 0.2)
        if facing > 0.45
        else mixed(colour, _SHADOW, 0.17 - 0.17 * facing)
    )


class _Scene:
    """Shapes in the order of painting. It is scaled to the pen once it is whole."""

    def __init__(self) -> None:
        self._shapes: list[tuple[list[Point], str, float]] = []  # a width of zero is a face

    def face(self, spots: Sequence[Spot], colour: str) -> None:
        self._shapes.append((list(map(_on_page, spots)), colour, 0.0))

    def wire(self, spots: Sequence[Spot], colour: str, diameter: float) -> None:
        self._shapes.append((list(map(_on_page, spots)), colour, diameter))

    def strip(self, start: Point, end: Point, front: float, back: float, colour: str) -> None:
        self.face([(*start, front), (*end, front), (*end, back), (*start, back)], _lit(colour, start, end))

    def sheet(self, line: Sequence[Point], front: float, back: float, colour: str, edge: str) -> None:
        for start, end in sorted(pairwise(line), key=lambda pair: _nearness(*pair)):
            self.strip(*((start, end) if _is_seen(start, end) else (end, start)), front, back, colour)
        self.wire([(*point, front) for point in line], edge, 3.5)

    def solid(self, outline: Sequence[Point], front: float, back: float, colour: str) -> None:
        """`outline` is anticlockwise."""
        sides = [(end, start) for start, end in pairwise([*outline, outline[0]]) if _is_seen(end, start)]
        for start, end in sorted(sides, key=lambda pair: _nearness(*pair)):
            self.strip(start, end, front, back, colour)
        self.face([(*point, front) for point in outline], mixed(colour, _SHADOW, 0.07))

    def stones(self, outline: Sequence[Point], z: float) -> None:
        """The aggregate in a cut face of concrete."""
        random, (xs, ys) = Random(0), zip(*outline, strict=True)
        for _ in range(int((max(xs) - min(xs)) * (max(ys) - min(ys)) / 330)):
            x, y, size = (
                random.uniform(min(xs), max(xs)),
                random.uniform(min(ys), max(ys)),
                random.uniform(2, 5),
            )
            turns = sorted(random.uniform(0, 1) + 1.25 * n for n in range(5))
            corners = [(x + size * cos(turn), y + 0.8 * size * sin(turn)) for turn in turns]
            if all(_inside(corner, outline) for corner in corners):
                self.face(
                    [(*corner, z) for corner in corners], mixed(_CONCRETE, _SHADOW, random.uniform(0.13, 0.3))
                )

    def mesh(self, left: float, right: float, y: float, front: float, back: float) -> None:
        for z in np.arange(front + 35, back - 10, _MESH_PITCH).tolist():
            self.wire([(left, y, z), (right, y, z)], _WIRE, _MESH_WIRE)
        for x in np.arange(right - 45, left + 10, -_MESH_PITCH).tolist():
            self.wire([(x, y, front), (x, y, back)], _WIRE, _MESH_WIRE)

    def paint(self, pen: Pen) -> None:
        every = np.array([point for points, _, _ in self._shapes for point in points])
        least, size = every.min(axis=0), np.ptp(every, axis=0)
        room = np.array([pen.width, pen.height])
        scale = float(np.min((room - 4) / size))
        x0, y0 = ((room - scale * size) / 2 - scale * least).tolist()
        for points, colour, width in self._shapes:
            placed = [(x0 + scale * x, y0 + scale * y) for x, y in points]
            if width:
                pen.line(placed, colour, scale * width)
            else:  # a stroke of its own colour closes the seams between faces
                pen.polygon(placed, fill=colour, stroke=colour, width=0.25)


def _depth_of(x: float, y: float) -> float:
    """How near a point of the section is to the viewer."""
    return _ALONG[0] / _ACROSS[0] * x + (_ALONG[1] - _ALONG[0] * _ACROSS[1] / _ACROSS[0]) / _HEIGHT * y


def _nearness(start: Point, end: Point) -> float:
    return _depth_of(*start) + _depth_of(*end)


def _is_seen(start: Point, end: Point) -> bool:
    return _depth_of(start[1] - end[1], end[0] - start[0]) > 0


def _inside(point: Point, outline: Sequence[Point]) -> bool:
    x, y = point
    edges = (edge for edge in pairwise([*outline, outline[0]]) if (edge[0][1] > y) != (edge[1][1] > y))
    return sum(x < x1 + (x2 - x1) * (y - y1) / (y2 - y1) for (x1, y1), (x2, y2) in edges) % 2 == 1


def _concrete(scene: _Scene, soffit: Sequence[Point], depth: float, front: float, back: float) -> None:
    outline = [*soffit, (soffit[-1][0], depth), (soffit[0][0], depth)]
    scene.strip(outline[-1], outline[-2], front, back, _CONCRETE)
    scene.strip(outline[-2], soffit[-1], front, back, _CONCRETE)
    scene.face([(*point, front) for point in outline], mixed(_CONCRETE, _SHADOW, 0.07))
    scene.stones(outline, front)


def _deck(shape: DeckShape, pen: Pen) -> None:
    scene, accent, pitch, depth = _Scene(), pen.palette.accent, shape.pitch, shape.depth
    count = int(np.clip(round(1.15 * _WIDTH / pitch), 3, 8))
    sheet, width = shape.sheet(count), count * pitch
    cut, back, steel = 0.62 * width, 1.15 * width, mixed(_ZINC, accent, 0.16)
    each, whole = len(shape.sheet(1)) - 1, max(1, round(count / 4))
    poured = sheet[: whole * each + 1]
    _concrete(scene, sheet, depth, cut, back)
    scene.wire([(*sheet[-1], cut), (*sheet[-1], back)], accent, 3.0)
    _concrete(scene, poured, depth, 0, cut)
    scene.wire([(*point, 0) for point in poured], accent, 3.5)
    for n in range(whole, count):
        if n > whole:
            for x, y, size in shape.bars(shape.rib_centre + (n - 1) * pitch):
                scene.wire([(x, y, 0.12 * cut), (x, y, cut)], BAR, size)
        scene.sheet(sheet[n * each : (n + 1) * each + 1], 0, cut, steel, accent)
    scene.wire([(*sheet[-1], 0), (*sheet[-1], cut)], accent, 3.0)
    level = max(depth - _MESH_COVER, (depth + shape.top) / 2)
    scene.mesh(poured[-1][0], width, level, 0.5 * cut, cut)
    scene.paint(pen)


def _truss(scene: _Scene, shape: RibShape, centre: float, back: float) -> None:
    (left, top, right), (pitch, diagonal) = shape.chords(), shape.lattice
    buried = shape.foot[1] if shape.is_precast else 0.0  # the base hides what lies in it

    def along(x: float, y: float, size: float, colour: str) -> None:
        scene.wire([(centre + x, y, -45.0), (centre + x, y, 0.0 if y < buried else back)], colour, size)

    def diagonals(x: float, y: float) -> None:
        share = max(0.0, (buried - y) / (top[1] - y))
        for peak in np.arange(pitch / 2, back - pitch / 4, pitch).tolist():
            feet = (min(peak + side * (1 - share) * pitch / 2, back) for side in (-1, 1))
            first, second = ((centre + x * (1 - share), y + share * (top[1] - y), z) for z in feet)
            scene.wire([first, (centre, top[1], peak), second], _WIRE, diagonal)

    along(*left, _WIRE)
    diagonals(*left[:2])
    for bar in shape.bars():
        along(*bar, BAR)
    along(*right, _WIRE)
    diagonals(*right[:2])
    along(*top, _WIRE)


def _ribbed(shape: RibShape, pen: Pen) -> None:
    scene, accent, spacing, depth = _Scene(), pen.palette.accent, shape.spacing, shape.depth
    count, top = 3, shape.drawing["block_height"]
    web, half = shape.drawing["rib_width"] / 2, shape.foot[0] / 2
    width = (count - 1) * spacing + 2 * half
    bare, cut, back = 0.38 * width, 0.88 * width, 1.3 * width
    soffit: list[Point] = [(-half, 0.0), (width - half, 0.0)]
    _concrete(scene, soffit, depth, cut, back)
    steel, foot = mixed(_ZINC, accent, 0.16), shape.foot_outline()
    for n in range(count):
        centre = n * spacing
        outline = [(x + centre, y) for x, y in foot]
        near = [point for point in outline if point[0] > centre]
        if shape.is_precast:
            scene.solid(outline, 0, back if n == count - 1 and half <= web else cut, PRECAST)
        else:
            scene.sheet(outline, 0, cut, steel, accent)
        _truss(scene, shape, centre, cut)
        if not shape.is_precast:
            scene.sheet(near, 0, cut, steel, accent)
        if n == count - 1:
            edge = width - half
            scene.strip((edge, shape.foot[1]), (edge, 0.0), cut, back, PRECAST if shape.is_precast else steel)
        else:
            block = [(x + centre, y) for x, y in shape.block()]
            start = bare * (0.35 if n == 0 else 1.0)
            scene.solid(block, start, cut, block_colour(shape))
            scene.wire(
                [(*point, start) for point in (*block, block[0])],
                mixed(block_colour(shape), _SHADOW, 0.3),
                1.2,
            )
    scene.mesh(-half, width - half, max(depth - _MESH_COVER, (depth + top) / 2), 0.68 * cut, cut)
    scene.paint(pen)


def cutaway(results: Results, height: float) -> Sketch:
    shape = shape_of(results.description["drawing"])
    draw: Callable[[Pen], None] = (
        partial(_ribbed, shape) if isinstance(shape, RibShape) else partial(_deck, shape)
    )
    return Sketch(draw, height, description=results.wording("catalogue.cutaway"))
