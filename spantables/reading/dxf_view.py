"""The lines that a CAD program shows of a DXF drawing, with its blocks placed and its layers applied."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from spantables.reading.chains import Chain

# The memory that solves a spline grows with the square of its points.
MOST_SPLINE_POINTS = 1250
CURVES = {"LINE", "ARC", "LWPOLYLINE", "POLYLINE", "SPLINE", "ELLIPSE"}
_CHORDS = 8
_DEEPEST_EXPLODED = 4
_MOST_REPEATS = 8  # rows or columns of a block array: more copies show nothing new


class Placed(NamedTuple):
    """An entity, with what the blocks around it do to it."""

    entity: Any = None
    layer: str = "0"
    layers: frozenset[str] = frozenset()  # its own and those of the blocks
    matrix: Any = None  # from its coordinates to the drawing's
    blocks: tuple[str, ...] = ()
    windows: tuple[np.ndarray, ...] = ()  # the boundaries to which the blocks are clipped


class View:
    """Layer 0 in a block is the layer that the block is placed on.

    A frozen layer hides the whole of a block. A layer that is off hides only the lines that take that layer.
    """

    def __init__(self, document: Any) -> None:
        self._frozen = {layer.dxf.name.lower() for layer in document.layers if layer.is_frozen()}
        self._unlit = self._frozen | {layer.dxf.name.lower() for layer in document.layers if layer.is_off()}

    def entities(self, layout: Iterable[Any], around: Placed | None = None) -> Iterator[Placed]:
        """The curves and the blocks that are shown, at every depth."""
        around = around or Placed()
        for entity in layout:
            is_block = entity.dxftype() == "INSERT"
            if not is_block and entity.dxftype() not in CURVES:
                continue
            own = entity.dxf.layer
            layer = around.layer if own == "0" else own
            if layer.lower() in (self._frozen if is_block else self._unlit) or entity.dxf.invisible:
                continue
            yield (placed := around._replace(entity=entity, layer=layer, layers=around.layers | {own}))
            if is_block:
                yield from self._inside(placed)

    def exploded(self, layout: Iterable[Any], depth: int = 0) -> Iterator[Placed]:
        """With one copy of each block taken apart, shown or not. Each curve keeps its own layer."""
        for entity in layout:
            if entity.dxftype() == "INSERT":
                yield Placed(entity)
                if depth < _DEEPEST_EXPLODED:
                    yield from self.exploded(entity.virtual_entities(), depth + 1)
            elif entity.dxftype() in CURVES and entity.dxf.layer.lower() not in self._unlit:
                yield Placed(entity, entity.dxf.layer)

    def _inside(self, placed: Placed) -> Iterator[Placed]:
        insert, name = placed.entity, placed.entity.dxf.name.lower()
        if name in placed.blocks or (block := insert.block()) is None:
            return
        for count in ("row_count", "column_count"):
            insert.dxf.set(count, min(max(insert.dxf.get(count, 1), 1), _MOST_REPEATS))
        boundary = _clip_boundary(insert)
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            matrix = copy.matrix44() if placed.matrix is None else copy.matrix44() * placed.matrix
            windows = (*placed.windows, _in_plane(boundary, matrix)) if boundary else placed.windows
            inner = placed._replace(matrix=matrix, blocks=(*placed.blocks, name), windows=windows)
            yield from self.entities(block, inner)


def _clip_boundary(insert: Any) -> list[Any]:
    from ezdxf.xclip import XClip

    clip = XClip(insert)
    if not (clip.has_clipping_path and clip.is_clipping_enabled) or clip.is_inverted_clip:
        return []
    return [vertex.vec3 for vertex in clip.get_block_clipping_path().vertices]


def _in_plane(vertices: Iterable[Any], matrix: Any) -> np.ndarray:
    placed = vertices if matrix is None else matrix.transform_vertices(vertices)
    return np.array([complex(v[0], v[1]) for v in placed], complex)


def is_too_long(entity: Any) -> bool:
    """Whether it is a curved spline with more points than are solved."""
    is_curved = entity.dxftype() == "SPLINE" and entity.dxf.degree > 1
    return is_curved and (entity.control_point_count() or entity.fit_point_count()) > MOST_SPLINE_POINTS


def piece(placed: Placed) -> Chain:
    """A curve as points of the drawing. It has none if it is clipped away."""
    points = _in_plane(_vertices(placed.entity), placed.matrix)
    if len(points) and any(_is_outside(points, window) for window in placed.windows):
        points = points[:0]
    return Chain(points, placed.layer, Counter([placed.entity.dxftype()]), placed.layers)


def _is_outside(points: np.ndarray, window: np.ndarray) -> bool:
    return any(
        part(points).min() > part(window).max() or part(points).max() < part(window).min()
        for part in (np.real, np.imag)
    )


def _vertices(entity: Any) -> Iterable[Any]:
    from ezdxf.path import make_path

    if entity.dxftype() == "SPLINE":
        return _of_spline(entity)
    if entity.dxftype() == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline):
        return ()
    return make_path(entity).flattening(np.inf, segments=_CHORDS)


def _of_spline(entity: Any) -> Iterable[Any]:
    """Span by span, so that its corners stay corners. The library's own paths would smooth them."""
    from ezdxf.math import Vec3

    if entity.dxf.degree == 1:
        corners = Vec3.list(entity.control_points if entity.control_point_count() else entity.fit_points)
        return corners + corners[:1] if entity.closed else corners
    spline = entity.construction_tool()
    knots = np.unique(spline.knots()[spline.degree : spline.count + 1])
    places = [t for a, b in pairwise(knots) for t in np.linspace(a, b, _CHORDS, endpoint=False)]
    return spline.points([*places, knots[-1]])
