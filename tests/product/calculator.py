"""Redoes a calculation sheet from what it prints, knowing nothing of how that was made."""

import math
import re

from spantables.report.page.maths import on_one_line
from spantables.report.page.parts import Equation, Together

_KEYS = {"−": "-", "×": "*", "^": "**", "²": "**2", "³": "**3", "⁴": "**4", ";": ",", "π": "pi"}
_KEYS |= {"√": "sqrt", "∛": "cbrt", "ln": "log", "°": "*pi/180", "∞": "inf"}
_FUNCTIONS = {**vars(math), "min": min, "max": max, "abs": abs, "arctan": math.atan, "__builtins__": {}}
_NUMBER = r"−?\d+(?:[.,]\d+)?(?:×10(?:\^−?\d+|[²³⁴]))?"


def typed_in(text):
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    text = re.sub(r"(?<=[\d)]) (?=[\d(])", " × ", text)
    for sign, key in _KEYS.items():
        text = text.replace(sign, key)
    return eval(text, _FUNCTIONS)


def equations(parts):
    for part in parts:
        if isinstance(part, Together):
            yield from equations(part.parts)
        elif isinstance(part, Equation):
            yield part


def redone(equation):
    """What the line's numbers give and what it prints after them, or None if it has no numbers."""
    sides = [on_one_line(side) for side in (*equation.sides, equation.result)]
    place = 1 if re.search("[≤>] 1$", sides[-1]) else 2
    if len(sides) < place + 2:
        return None
    return typed_in(sides[place]), typed_in(re.match(f"{_NUMBER}|∞", sides[place + 1])[0])
