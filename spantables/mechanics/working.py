"""Turns traced numbers into steps of working, as plain data that a result can store.

A step's `expression` is a number, `["step", place]` for an earlier step, or an operation and its operands.
An input, or a value found by a search, has none.
"""

from typing import Any

from spantables.mechanics.arrays import GRAVITY, STEEL_KG_M3, STRIP
from spantables.mechanics.trace import Traced, plain


def _constant(value: float, symbol: str, unit: str) -> Traced:
    return Traced(value, "looked up", (None,), symbol, unit)


# Formulas use these as plain numbers. They are known by their identity, since a 1000 may be anything.
_CONSTANTS = {
    id(STRIP): _constant(STRIP, "b", "mm/m"),
    id(STEEL_KG_M3): _constant(STEEL_KG_M3, "ρ_a", "kg/m³"),
    id(GRAVITY): _constant(GRAVITY, "g_n", "m/s²"),
}
_WEIGHT_OF_MASS = _constant(GRAVITY, "g_n", "N/kg")


class Working:
    """Every named value that the results depend on, once, and after those that it uses."""

    def __init__(self) -> None:
        self.steps: list[dict[str, Any]] = []
        self._by_content: dict[str, int] = {}
        self._by_node: dict[int, tuple[Traced, int]] = {}

    def add(self, node: Traced) -> int:
        """The place of a named value among the steps."""
        if id(node) not in self._by_node:
            self._by_node[id(node)] = (
                node,
                self._place_of(node),
            )  # the node is kept so that its id stays its own
        return self._by_node[id(node)][1]

    def _place_of(self, node: Traced) -> int:
        source = node.operands[0] if node.operation == "same" else None
        after = node.operands[-1]
        if source is not None and source.symbol == node.symbol and after is None:
            return self.add(source)
        step = {
            "symbol": node.symbol,
            "value": float(node.value),
            "unit": node.unit,
            "after": _places_in(self._expression(after)) if isinstance(after, Traced) else [],
            "expression": None if source is None else self._expression(source),
        }
        place = self._by_content.setdefault(repr(step), len(self.steps))
        if place == len(self.steps):
            self.steps.append(step)
        return place

    def _expression(self, node: Any) -> Any:
        node = _CONSTANTS.get(id(node), node)
        if not isinstance(node, Traced):
            return float(plain(node))
        if node.symbol:
            return ["step", self.add(node)]
        operands = [_WEIGHT_OF_MASS if x is GRAVITY and _has_mass(node) else x for x in node.operands]
        return [node.operation, *map(self._expression, operands)]


def _has_mass(node: Any) -> bool:
    node = _CONSTANTS.get(id(node), node)
    if not isinstance(node, Traced):
        return False
    return "kg" in node.unit if node.symbol else any(map(_has_mass, node.operands))


def _places_in(expression: Any) -> list[int]:
    """The steps that an expression uses."""
    if not isinstance(expression, list):
        return []
    if expression[0] == "step":
        return [expression[1]]
    return [place for operand in expression[1:] for place in _places_in(operand)]
