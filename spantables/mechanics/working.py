"""Turns traced numbers into steps of working, as plain data that a result can store.

A step's `expression` is a number, `["step", place]` for an earlier step, or an operation and its operands.
An input, or a value found by a search, has none.
"""

from typing import Any

from spantables.mechanics.arrays import Constant
from spantables.mechanics.trace import Traced, plain


def _traced(node: Any) -> Any:
    return Traced(node, "looked up", (None,), node.symbol, node.unit) if isinstance(node, Constant) else node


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
        node = _traced(node)
        if not isinstance(node, Traced):
            return float(plain(node))
        if node.symbol:
            return ["step", self.add(node)]
        return [node.operation, *map(self._expression, node.operands)]


def _places_in(expression: Any) -> list[int]:
    """The steps that an expression uses."""
    if not isinstance(expression, list):
        return []
    if expression[0] == "step":
        return [expression[1]]
    return [place for operand in expression[1:] for place in _places_in(operand)]
