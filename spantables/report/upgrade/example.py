"""The worked example in a result of an earlier release."""

import ast
import math
import re
from collections.abc import Mapping
from typing import Any

_SIGNS = {"−": "-", "·": "*", "^": "**", "²": "**2", "³": "**3", "⁴": "**4", ";": ",", "π": repr(math.pi)}
_FUNCTIONS = {"√": "sqrt", "∛": "cbrt", "min": "minimum", "max": "maximum", "ln": "log"}
_OPERATIONS = {ast.Add: "add", ast.Sub: "subtract", ast.Mult: "multiply", ast.Div: "divide", ast.Pow: "power"}
_WORD = re.compile(r"[−·^²³⁴;]|[^\s−·^²³⁴;+/()]+")
_IN_SHOWN_UNITS = {"kNm/m": ("Nmm", 1e6), "kNm": ("Nmm", 1e6), "kN/m": ("N", 1e3), "kN": ("N", 1e3)}
_LOADS = {
    "finishes_kn_m2": "area",
    "wall_along_kn_m": "line-along",
    "wall_across_kn_m": "line-across",
    "point_load_kn": "point",
}


def with_layout(sheet: Mapping[str, Any], grid: Mapping[str, Any]) -> Mapping[str, Any]:
    """Releases 0.1.0 and 0.2.0 stored inputs in place of the spans and the loads that they analysed."""
    inputs = {**grid, **sheet["values"], **sheet.get("layout", {})}
    count, span, ratio = (
        int(inputs.get("slab_spans", 1)),
        inputs["span_m"],
        inputs.get("adjacent_span_ratio", 1),
    )
    loads = [{"name": "self_weight", "shape": "area", "size": sheet["self_weight_kn_m2"]}]
    loads += [
        {"name": key.partition("_kn")[0], "shape": shape, "size": inputs[key]}
        for key, shape in _LOADS.items()
        if inputs.get(key)
    ]
    layout = {
        "spans_m": [span * (ratio if place % 2 else 1) for place in range(count)],
        "continuous": count > 1,
        "overhang_m": inputs.get("cantilever_m", 0.0),
        "overhang_propped": "cantilever_propped" in sheet["notes"],
        "clear": inputs.get("span_measure") == "clear",
        "loads": loads,
        "top_bar_mm": None if inputs.get("top_steel_mm2_m") else inputs.get("top_diameter_mm"),
    }
    return {"details": {}, **sheet, "layout": layout}


def with_working(sheet: Mapping[str, Any]) -> Mapping[str, Any]:
    """Release 0.1.0 stored the steps as text."""
    working: list[dict[str, Any]] = []
    places: dict[str, int] = {}

    def add(symbol: str, value: float, unit: str, expression: Any = None) -> int:
        step = {"symbol": symbol, "value": value, "unit": unit, "after": [], "expression": expression}
        if places.setdefault(repr(step), len(working)) == len(working):
            working.append(step)
        return places[repr(step)]

    checks = []
    for check in sheet["checks"]:
        own: list[int] = []
        for step in check["steps"]:
            earlier = [(place, working[place]) for place in own]
            expression = _expression(step, earlier) if step["formula"] else None
            own.append(add(step["symbol"], step["value"], step["unit"], expression))
        unit, size = _IN_SHOWN_UNITS.get(check["unit"], (check["unit"], 1.0))
        compared = []
        for symbol, key in (("E_d", "demand"), ("R_d", "resistance")):
            found = [place for place in own if math.isclose(working[place]["value"], size * check[key])]
            compared.append(found[-1] if found else add(symbol, size * check[key], unit))
        checks.append({**check, "compared": compared})
    return {**sheet, "working": working, "checks": checks}


def _expression(step: Mapping[str, Any], earlier: list[tuple[int, dict[str, Any]]]) -> Any:
    """A symbol may have had several values: the one that was put in for it tells which."""
    put_in = iter(_WORD.findall(step["numbers"]))

    def in_python(found: re.Match[str]) -> str:
        word, number = found[0], next(put_in)
        if meant := [(place, other) for place, other in earlier if other["symbol"] == word]:
            value = math.pi if number == "π" else float(number)
            return f"step({min(meant, key=lambda pair: abs(pair[1]['value'] - value))[0]})"
        return _SIGNS.get(word) or _FUNCTIONS.get(word, word)

    return _tree(ast.parse(_WORD.sub(in_python, step["formula"]), mode="eval").body)


def _tree(node: ast.expr) -> Any:
    match node:
        case ast.Call(ast.Name("step"), [ast.Constant(place)]):
            return ["step", place]
        case ast.Call(ast.Name(name), arguments):
            return [name, *map(_tree, arguments)]
        case ast.BinOp(left, operator, right):
            return [_OPERATIONS[type(operator)], _tree(left), _tree(right)]
        case ast.UnaryOp(_, operand):
            return ["negative", _tree(operand)]
    value = float(ast.unparse(node))
    thirds = round(3 * value) / 3
    return thirds if math.isclose(value, thirds, rel_tol=2e-5) and value < 1 else value
