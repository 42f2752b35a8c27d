"""A centreline as users give it: a list of [x, y] points in mm, with [x, y, r] where a corner is an arc."""

from typing import Annotated

import numpy as np
from pydantic import AfterValidator, Field, GetPydanticSchema

from spantables.mechanics.arrays import Array
from spantables.mechanics.bends import SAME_POINT, bent, distinct, tangent_lengths
from spantables.mechanics.outline import Point, as_complex, as_points, offsets, turns
from spantables.messages import Amount, Message
from spantables.values.quantities import Quantity

Coordinate = Annotated[float, Quantity("mm", -1e6, 1e6)]
MOST_POINTS = 5000
SMALLEST_HEIGHT, LARGEST_SIZE = 10.0, 4000.0  # mm
_ROUNDING = 0.02  # mm by which two arcs may overlap


def _shown(point: complex) -> str:
    return f"[{point.real:g}, {point.imag:g}]"


def _check_order(line: Array) -> None:
    if len(np.unique(line)) < len(line):
        raise ValueError(
            Message(
                "repeats a point; give an open line with each point once",
                "repete um ponto; informe uma linha aberta, com cada ponto uma só vez",
            )
        )
    if (back := np.flatnonzero(abs(turns(line)) > np.pi - 1e-9)).size:
        raise ValueError(
            Message(
                "doubles back at {point}; list the points in order along the sheet",
                "volta sobre si em {point}; liste os pontos em ordem ao longo da chapa",
                point=_shown(line[back[0] + 1]),
            )
        )
    for i in range(len(line) - 3):
        a, b, rest = line[i], line[i + 1], line[i + 2 :]
        sides = offsets(rest, a, b)
        straddle = np.flatnonzero(sides[:-1] * sides[1:] < -(SAME_POINT**2))
        c, d = rest[straddle], rest[straddle + 1]
        if straddle.size and (offsets(a, c, d) * offsets(b, c, d) < 0).any():
            raise ValueError(
                Message(
                    "crosses itself after {point}; list the points in order along the sheet",
                    "cruza a si mesma depois de {point}; liste os pontos em ordem ao longo da chapa",
                    point=_shown(a),
                )
            )


def _with_arcs(line: Array, radii: dict[int, float]) -> Array:
    for i, radius in radii.items():
        if radius < 0 or i in (0, len(line) - 1) or abs(turns(line)[i - 1]) < 1e-6:
            raise ValueError(
                Message(
                    "cannot be bent at {point}; give a third number only at a corner, as its radius",
                    "não pode ser dobrada em {point}; informe um terceiro número apenas em um canto, como o "
                    "seu raio",
                    point=_shown(line[i]),
                )
            )
    tangents = tangent_lengths(line, radii)
    if (tight := np.flatnonzero(tangents[:-1] + tangents[1:] > abs(np.diff(line)) + _ROUNDING)).size:
        raise ValueError(
            Message(
                "has no room for its arcs after {point}; give a smaller radius",
                "não tem espaço para os arcos depois de {point}; informe um raio menor",
                point=_shown(line[tight[0]]),
            )
        )
    return distinct(bent(line, radii)[0])


def _sound(points: tuple[tuple[float, ...], ...]) -> tuple[Point, ...]:
    """Plain points, moved so that the lowest lies at y = 0."""
    # Pieces exported one by one repeat the point that they share.
    points = tuple(p for i, p in enumerate(points) if i == 0 or p[:2] != points[i - 1][:2])
    line = as_complex([point[:2] for point in points])
    if np.ptp(line.imag) < SMALLEST_HEIGHT:
        raise ValueError(
            Message(
                "is less than {limit} high; give the coordinates in {unit:mm}, with y upward",
                "tem menos de {limit} de altura; informe as coordenadas em {unit:mm}, com y para cima",
                limit=Amount(SMALLEST_HEIGHT, "mm"),
            )
        )
    if max(np.ptp(line.real), np.ptp(line.imag)) > LARGEST_SIZE:
        raise ValueError(
            Message(
                "measures over {limit}; give the coordinates of one sheet, in {unit:mm}",
                "mede mais de {limit}; informe as coordenadas de uma só chapa, em {unit:mm}",
                limit=Amount(LARGEST_SIZE, "mm"),
            )
        )
    if len(line) < 3:
        raise ValueError(
            Message(
                "is a straight line; give every corner of the section",
                "é uma linha reta; informe todos os cantos da seção",
            )
        )
    _check_order(line)
    if radii := {i: point[2] for i, point in enumerate(points) if any(point[2:])}:
        line = _with_arcs(line, radii)
    if len(line) > MOST_POINTS:
        raise ValueError(
            Message(
                "has over {limit} points once its arcs are drawn; give fewer",
                "tem mais de {limit} pontos depois de traçados os arcos; informe menos",
                limit=MOST_POINTS,
            )
        )
    return as_points(line - 1j * line.imag.min())


_Corner = Annotated[tuple[Coordinate, ...], Field(min_length=2, max_length=3)]
_AsWritten = Annotated[
    tuple[_Corner, ...], Field(min_length=3, max_length=MOST_POINTS), AfterValidator(_sound)
]
Polyline = Annotated[
    tuple[Point, ...], GetPydanticSchema(lambda _, handler: handler.generate_schema(_AsWritten))
]
