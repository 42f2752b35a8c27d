"""The table of beam coefficients that an engineer would look up, for unit loads on equal unit spans."""

from collections.abc import Callable
from functools import cache
from itertools import accumulate
from operator import sub
from typing import NamedTuple

from benchmarks.scalar.beam import Beam, Load

SPAN_COUNTS = {"single": (1,), "double": (2,), "triple": (3,), "multiple": (4, 5, 6)}
_STEPS = 200  # in a span
_HAIR = 1e-9


class Row(NamedTuple):
    everywhere: float
    patterned: float
    point: float


# With a back span three times as long, which is loaded only where that is worse.
_CANTILEVER = {
    "sagging": Row(0, 0, 0),
    "hogging": Row(1 / 2, 1 / 2, 1),
    "shear": Row(5 / 3, 5 / 3, 1),
    "end_reaction": Row(0, 0, 0),
    "inner_reaction": Row(8 / 3, 8 / 3, 4 / 3),
    "deflection": Row(5 / 8, 5 / 8, 0),
}


def readings(beam: Beam, effect: str, sections: list[float]) -> list[float]:
    """An effect at every place where it may be largest; sagging and deflection at `sections`."""
    supports = beam.supports
    read: dict[str, Callable[[], list[float]]] = {
        "sagging": lambda: [beam.moment(x) for x in sections],
        "deflection": lambda: [beam.deflection(x) for x in sections],
        "hogging": lambda: [-beam.moment(x) for x in supports],
        "shear": lambda: [side * beam.shear(x + side * _HAIR) for x in supports for side in (-1, 1)],
        "end_reaction": lambda: beam.reactions[:1],
        "inner_reaction": lambda: beam.reactions[1:-1] or [0.0],
    }
    return read[effect]()


def _row(spans: int, effect: str) -> Row:
    supports = range(spans + 1)
    stations = [i / (2 * _STEPS) for i in range(spans * _STEPS + 1)]  # the left half
    by_span = [readings(Beam(supports, [Load(1, i, i + 1)]), effect, stations) for i in range(spans)]
    places = list(zip(*by_span, strict=True))
    under_load = (
        max(readings(Beam(supports, [Load(1, x, x)]), effect, [x]))
        for x in (2 * _HAIR, *stations[1 : 3 * _STEPS : 2], *stations[2 : 3 * _STEPS : 2])
    )
    return Row(
        max(map(sum, places)),
        max(sum(value for value in place if value > 0) for place in places),
        max(under_load) if effect != "deflection" else 0.0,
    )


@cache
def row(arrangement: str, effect: str) -> Row:
    if arrangement == "cantilever":
        return _CANTILEVER[effect]
    return Row(*map(max, zip(*(_row(spans, effect) for spans in SPAN_COUNTS[arrangement]), strict=True)))


@cache
def _adverse_areas(spans: int, effect: str) -> list[list[float]]:
    """Running areas under the positive part of each influence line."""
    sections = [0.4 + i / 200 for i in range(21)]
    strips = (Load(1 / _STEPS, i / _STEPS, (i + 1) / _STEPS) for i in range(spans * _STEPS))
    lines = zip(*(readings(Beam(range(spans + 1), [load]), effect, sections) for load in strips), strict=True)
    return [[0.0, *accumulate(max(value, 0) for value in line)] for line in lines]


@cache
def _patch_entry(spans: int, effect: str, steps: int) -> float:
    steps = min(steps, spans * _STEPS)
    return max(max(map(sub, areas[steps:], areas)) for areas in _adverse_areas(spans, effect))


def patch(arrangement: str, effect: str, length: float) -> float:
    """For a uniform load `length` spans long, at its worst place and left out where it helps."""
    if arrangement == "cantilever":
        # A load x from the far support gives the root x / 3, and the back span's shear the same or 1 less.
        tip, length = min(length, 1), min(length, 4)
        behind = (9 - (3 - length) ** 2) / 6 if length <= 3 else (10 - (4 - length) ** 2) / 6
        exact = {"shear": max(tip, behind), "inner_reaction": (16 - (4 - length) ** 2) / 6}
        return {"hogging": tip * (1 - tip / 2), **exact}.get(effect, 0.0)
    if length >= 3:
        return row(arrangement, effect).patterned
    steps, rest = divmod(length * _STEPS, 1)
    below, above = (_patch_entry(SPAN_COUNTS[arrangement][0], effect, int(steps) + i) for i in (0, 1))
    return below + rest * (above - below)
