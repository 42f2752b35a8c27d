"""Makes a line hold in the units that it is printed in.

A formula works in N and mm, and converts nothing. Its values get an engineer's units, and factors such as
10⁻³ or 12 go where they are then needed.
A scale is what one printed unit is worth in the formula's own terms.
"""

import math
from collections import Counter
from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple

from spantables.report.sheet.algebra import (
    CHOICES,
    Call,
    Converted,
    Node,
    Number,
    Product,
    Raised,
    Sum,
    Value,
    within,
)
from spantables.report.sheet.measures import ratio

# Other units that a value may take within one line, and how much worse that reads than one factor does.
_OTHER_UNITS = {
    "m": ("mm", 0.7),
    "mm": ("m", 1.1),
    "ft": ("in", 0.7),
    "in": ("ft", 1.1),
    "mm/m": ("m/m", 0.9),
    "in/ft": ("ft/ft", 0.9),
    "psi": ("ksi", 0.8),
    "ksi": ("psi", 0.8),
}
_FOREIGN_UNITS, _ODD_FACTOR = 5.0, 20.0


class Units(NamedTuple):
    own: str  # that the formulas hold the value in
    usual: str


class Balanced(NamedTuple):
    formula: Node
    units: Mapping[int, str]  # of each value in it
    result_unit: str
    is_foreign: bool = False  # an empirical formula, worked in its own units


def factor_parts(factor: float) -> tuple[int, int] | None:
    """The powers of 1000 and of 12 that make up a factor, if any do."""
    for twelves in (0, 1, -1, 2, -2, 3, -3, 4, -4):
        thousands = math.log10(factor / 12.0**twelves) / 3
        if abs(thousands - round(thousands)) < 1e-9:
            return round(thousands), twelves
    return None


def _converted(node: Node, scale: float, wanted: float) -> Node:
    return node if math.isclose(scale, wanted) else Converted((node,), scale / wanted)


class _Line(NamedTuple):
    scales: Mapping[int, float]
    units: Mapping[int, str]

    def resolved(self, node: Node, result: tuple[float, str] | None = None) -> tuple[Node, float]:
        """The node with the factors that it needs inside, and its scale. `result` is given at the top."""
        if isinstance(node, Value | Number):
            return node, self.scales[node.place] if isinstance(node, Value) else 1.0
        if isinstance(node, Sum) or (isinstance(node, Call) and node.name in (*CHOICES, "absolute")):
            return self._alike(node, result)
        inner, scales = zip(*map(self.resolved, node.operands), strict=True)
        if isinstance(node, Product):
            scale = math.prod(s**power for s, power in zip(scales, node.powers, strict=True))
            return node._replace(operands=inner), scale
        if isinstance(node, Raised):
            return node._replace(operands=inner), scales[0] ** node.exponent
        plain = tuple(_converted(operand, scale, 1.0) for operand, scale in zip(inner, scales, strict=True))
        return node._replace(operands=plain), 1.0  # type: ignore[arg-type]

    def _alike(self, node: Sum | Call, result: tuple[float, str] | None) -> tuple[Node, float]:
        """Terms that must share a unit. A bare number among them takes that of the result or of a value."""
        terms = [self.resolved(operand, result) for operand in node.operands]
        scales = [float(f"{scale:.12g}") for term, scale in terms if not isinstance(term, Number)] or [1.0]
        common, unit = Counter(scales).most_common(1)[0][0], ""
        if any(isinstance(term, Number) and term.value for term, _ in terms):
            values = [(scale, self.units[term.place]) for term, scale in terms if isinstance(term, Value)]
            common, unit = result or next(iter(values), (1.0, ""))
        elif result and any(math.isclose(scale, result[0]) for scale in scales):
            common = result[0]
        operands = tuple(
            Number(term.value / common, unit) if isinstance(term, Number) else _converted(term, scale, common)
            for term, scale in terms
        )
        return node._replace(operands=operands), common


def _in_units(formula: Node, own: Mapping[int, str], shown: Mapping[int, str], result: Units) -> Node:
    line = _Line({place: ratio(shown[place], own[place]) for place in own}, shown)
    wanted = ratio(result.usual, result.own)
    return _converted(*line.resolved(formula, (wanted, result.usual)), wanted)


def _awkwardness(formula: Node) -> float:
    factors = (node.factor for node in within(formula) if isinstance(node, Converted))
    return sum(1.0 if factor_parts(factor) else _ODD_FACTOR for factor in factors)


def balanced(formula: Node, values: Mapping[int, Units], result: Units) -> Balanced:
    """The way to print a line that reads best."""
    own = {place: units.own for place, units in values.items()}
    usual = {place: units.usual for place, units in values.items()}
    changeable = [unit for unit in _OTHER_UNITS if unit in usual.values()]
    choices = [
        (sum(_OTHER_UNITS[unit][1] for unit in changed), changed)
        for size in range(len(changeable) + 1)
        for changed in combinations(changeable, size)
    ]
    found: list[tuple[float, Balanced]] = []
    for cost, changed in sorted(choices):
        if not found or cost < min(total for total, _ in found):
            shown = {place: _OTHER_UNITS[u][0] if u in changed else u for place, u in usual.items()}
            line = _in_units(formula, own, shown, result)
            found.append((cost + _awkwardness(line), Balanced(line, shown, result.usual)))
    if min(total for total, _ in found) >= _ODD_FACTOR:
        line = _in_units(formula, own, own, Units(result.own, result.own))
        found.append((_FOREIGN_UNITS + _awkwardness(line), Balanced(line, own, result.own, is_foreign=True)))
    return min(found, key=lambda trial: trial[0])[1]
