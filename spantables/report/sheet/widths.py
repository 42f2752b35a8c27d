"""Which values of a deck are for each metre of its width.

Formulas give a strip's moment and one stud's force alike in N and mm. The dimensions of their lines tell
the two apart, starting from the checks and from the strip's width, which is in mm for each metre.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from spantables.report.sheet.algebra import CHOICES, Call, Node, Product, Raised, Sum, Value, within
from spantables.report.sheet.measures import measure

_OPEN = re.compile(r"(N|N?mm[²³⁴]?|N/mm)")  # the units that may be either


class _Dimension(NamedTuple):
    """The power of length is one less for each step that is for a metre, times its entry in `steps`."""

    force: float
    length: float
    steps: Mapping[int, float]


def _combined(parts: Sequence[tuple[_Dimension, float]]) -> _Dimension:
    steps: dict[int, float] = {}
    for part, power in parts:
        for place, own in part.steps.items():
            steps[place] = steps.get(place, 0) + power * own
    force, length = (sum(power * getattr(p, name) for p, power in parts) for name in ("force", "length"))
    return _Dimension(force, length, {place: power for place, power in steps.items() if power})


def _alike(node: Node) -> list[Node]:
    """The operands that have the node's own dimension. A bare number may have any."""
    if isinstance(node, Sum) or (isinstance(node, Call) and node.name in (*CHOICES, "absolute")):
        return [inner for inner in node.operands if any(isinstance(n, Value) for n in within(inner))]
    return []


def _dimension(node: Node, units: Sequence[str]) -> _Dimension:
    match node:
        case Value(place):
            return _Dimension(*measure(units[place])[1:], {place: 1})
        case Product(operands, powers):
            return _combined([(_dimension(n, units), p) for n, p in zip(operands, powers, strict=True)])
        case Raised((base,), exponent):
            return _combined([(_dimension(base, units), exponent)])
    return _dimension(terms[0], units) if (terms := _alike(node)) else _Dimension(0, 0, {})


def _plain_numbers(place: int, formula: Node, units: Sequence[str]) -> Iterator[_Dimension]:
    """The ratios that a line shows to have no dimension. An empirical formula mostly fails by its forces."""
    groups = [[Value(place), *(_alike(formula) or [formula])], *map(_alike, within(formula))]
    for first, *others in filter(None, groups):
        for other in others:
            quotient = _combined([(_dimension(first, units), 1), (_dimension(other, units), -1)])
            if abs(quotient.force) < 1e-9:
                yield quotient


def per_metre(units: Sequence[str], formulas: Sequence[Node | None], known: Mapping[int, bool]) -> set[int]:
    """The places of the steps that are for a metre of width, although their units do not say so."""
    found = {
        place: False
        for place, unit in enumerate(units)
        if not _OPEN.fullmatch(unit) or (unit == "mm" and formulas[place] is None)
    } | dict(known)
    ratios = [r for place, f in enumerate(formulas) if f is not None for r in _plain_numbers(place, f, units)]
    guesses = iter(sorted(range(len(units)), key=lambda place: units[place] != "mm"))
    while len(found) < len(units):
        before = len(found)
        ratios = [ratio for ratio in ratios if not _settles(ratio, found)]
        if len(found) == before:
            found[next(place for place in guesses if place not in found)] = False
    return {place for place, is_per_metre in found.items() if is_per_metre}


def _settles(ratio: _Dimension, found: dict[int, bool]) -> bool:
    """Whether this ratio has told all that it can, which is then in `found`."""
    unknown = [place for place in ratio.steps if place not in found]
    if len(unknown) == 1:
        left = ratio.length - sum(power for place, power in ratio.steps.items() if found.get(place))
        if (answer := round(left / ratio.steps[unknown[0]], 6)) in (0, 1):
            found[unknown[0]] = bool(answer)
    return len(unknown) <= 1
