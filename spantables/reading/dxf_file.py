"""The lines of a DXF drawing, joined end to end."""

import logging
from collections import Counter
from collections.abc import Iterable, Iterator
from io import BytesIO
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from spantables.errors import InputError
from spantables.reading.text import MEGABYTE, read_bytes

UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
MOST_ENTITIES, LARGEST_FILE = 5000, 20 * MEGABYTE

_INSUNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_CURVES = {"LINE", "ARC", "LWPOLYLINE", "POLYLINE", "SPLINE", "ELLIPSE"}
_CHORDS, _DEEPEST_BLOCK = 8, 4
_GAP = 0.002  # of the longest piece: ends that are nearer than this meet


class Chain(NamedTuple):
    points: np.ndarray  # x + iy, in the file's unit
    layer: str
    kinds: Counter[str]
    closed: bool = False

    @property
    def length(self) -> float:
        return float(abs(np.diff(self.points)).sum())


class Lines(NamedTuple):
    chains: list[Chain]
    unit: str | None  # as the file states it


def read_dxf(path: Path) -> Lines:
    """What is visible in model space. Text, dimensions and hatching are left out."""
    data = read_bytes(path, max_bytes=LARGEST_FILE)
    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    try:
        document = _document(data)
        hidden = {layer.dxf.name.lower() for layer in document.layers if layer.is_off() or layer.is_frozen()}
        entities = list(islice(_entities(document.modelspace(), 0), MOST_ENTITIES + 1))
        pieces = [_piece(e) for e in entities if e.dxftype() in _CURVES and e.dxf.layer.lower() not in hidden]
        unit = _INSUNITS.get(document.header.get("$INSUNITS", 0))
    except Exception:  # the library lets many kinds of error out of a damaged file
        raise InputError(
            f"{path}: cannot be read as DXF; save the drawing from your CAD program as DXF"
        ) from None
    if len(entities) > MOST_ENTITIES:
        raise InputError(
            f"{path}: has over {MOST_ENTITIES} entities; copy the section alone to a new drawing"
        )
    pieces = [piece for piece in pieces if np.isfinite(piece.points).all() and piece.length > 0]
    layers = dict.fromkeys(piece.layer for piece in pieces)
    return Lines([c for layer in layers for c in _joined([p for p in pieces if p.layer == layer])], unit)


def _document(data: bytes) -> Any:
    from ezdxf import recover
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import binary_tags_loader

    if data.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(data))
    return recover.read(BytesIO(b"\n".join(line.rstrip() for line in data.splitlines()) + b"\n"))[0]


def _entities(found: Iterable[Any], depth: int) -> Iterator[Any]:
    for entity in found:
        yield entity
        if entity.dxftype() == "INSERT" and depth < _DEEPEST_BLOCK:
            yield from _entities(entity.virtual_entities(), depth + 1)


def _piece(entity: Any) -> Chain:
    from ezdxf.path import make_path

    is_mesh = entity.dxftype() == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline)
    corners = () if is_mesh else make_path(entity).flattening(np.inf, segments=_CHORDS)
    return Chain(
        np.array([complex(v.x, v.y) for v in corners]), entity.dxf.layer, Counter([entity.dxftype()])
    )


def _joined(pieces: list[Chain]) -> Iterator[Chain]:
    """Pieces may come in any order and direction, and twice."""
    gap = min(_GAP * max(p.length for p in pieces), min(p.length for p in pieces) / 2)
    places = ((np.round([p.points[0] + p.points[-1], p.points.mean(), p.length], 6), p) for p in pieces)
    pieces = list({tuple(place): piece for place, piece in places}.values())
    ends = np.array([(piece.points[0], piece.points[-1]) for piece in pieces])
    free = np.ones(len(pieces), bool)
    for first in np.argsort([-piece.length for piece in pieces], kind="stable"):
        if not free[first]:
            continue
        free[first] = False
        points, layer, kinds, _ = pieces[first]
        for _ in range(2):
            while abs(points[-1] - points[0]) > gap:
                away = np.where(free[:, None], abs(ends - points[-1]), np.inf)
                number, end = np.unravel_index(away.argmin(), away.shape)
                if away[number, end] > gap:
                    break
                free[number], kinds = False, kinds + pieces[number].kinds
                points = _followed_by(points, pieces[number].points[:: -1 if end else 1])
            points = points[::-1]
        closed = bool(abs(points[-1] - points[0]) <= gap)
        yield Chain(_followed_by(points, points[:2])[:-1] if closed else points, layer, kinds, closed)


def _followed_by(points: np.ndarray, more: np.ndarray) -> np.ndarray:
    """A gap is closed, unless the line turns back there: then it is the cut edge between a sheet's faces."""
    turn = np.angle((more[1] - more[0]) * np.conj(points[-1] - points[-2]))
    is_edge = abs(turn) > np.radians(170) and more[0] != points[-1]
    return np.append(points, more if is_edge else more[1:])
