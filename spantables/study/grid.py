"""From the [grid] that a user wrote to every input's value or values."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import prod
from typing import Any

from spantables.codes.editions import EDITIONS
from spantables.names import nearest
from spantables.products.deck import Deck
from spantables.products.form import Form
from spantables.products.truss import Truss
from spantables.study.conflicts import conflicts
from spantables.study.inputs import Input, inputs_of
from spantables.study.kinds import Names, read_values

DEPTH_KEYS = ("depth_mm", "topping_mm")
MOST_CELLS = 500_000_000
MOST_AXES = 24
_USUAL_SPANS = {"from": 2.0, "to": 5.0, "step": 0.2}


def merged(grid: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """The grid with the changes. A new depth replaces the topping, and the other way round."""
    replaced = DEPTH_KEYS if any(key in changes for key in DEPTH_KEYS) else ()
    return {**{key: value for key, value in grid.items() if key not in replaced}, **changes}


def listed(value: Any) -> tuple[Any, ...]:
    return value if isinstance(value, tuple) else (value,)


def read_grid(
    given: Mapping[str, Any],
    *,
    code: str,
    system: str,
    product: Deck | Form | None,
    trusses: Mapping[str, Truss],
) -> tuple[dict[str, Any], list[str]]:
    """The values, defaults included, and a line for each fault. `product` is None if it could not be read."""
    inputs = dict(inputs_of(code, system))
    if "truss" in inputs:
        inputs["truss"] = replace(inputs["truss"], kind=Names(tuple(trusses)))
    values, problems = {}, []
    for name, value in {"span_m": _USUAL_SPANS, **_product_defaults(product), **given}.items():
        try:
            if name not in inputs:
                raise ValueError(_unknown(str(name), inputs))
            values[name] = read_values(inputs[name].kind, value)
        except ValueError as error:
            problems.append(f"grid.{str(name)[:60]}: {error}")
    problems += [
        f"grid.{name}: is missing; add it"
        for name, item in inputs.items()
        if item.required and name not in given
    ]
    if all(key in given for key in DEPTH_KEYS):
        problems.append("grid.depth_mm: give either depth_mm or topping_mm, and not both")
    elif not any(key in given for key in DEPTH_KEYS):
        problems.append("grid.depth_mm: is missing; give either depth_mm or topping_mm, as in depth_mm = 140")
    problems += _too_large(values)
    if product is not None:
        problems += conflicts({name: listed(value) for name, value in values.items()}, given, product)

    defaults = {name: item.default for name, item in inputs.items() if item.default is not None}
    if "concrete_density_kg_m3" in given:
        defaults.pop("concrete_kn_m3")
    complete = defaults | values
    return {name: complete[name] for name in inputs if name in complete}, problems


def _product_defaults(product: Deck | Form | None) -> dict[str, Any]:
    if product is None:
        return {}
    choices: dict[str, Any] = {"thickness_mm": [sheet.thickness_mm for sheet in product.sheet]}
    if isinstance(product, Deck):
        choices["method"] = product.methods() or ["m-k"]
    return {name: values if len(values) > 1 else values[0] for name, values in choices.items()}


def _unknown(name: str, inputs: Mapping[str, Input]) -> str:
    if others := [code for code in EDITIONS if name in inputs_of(code)]:
        return f"belongs to studies with code {' or '.join(others)}; remove it"
    return f"unknown key; {nearest(name, inputs)}see the study reference for the known keys"


def _too_large(values: Mapping[str, Any]) -> Iterator[str]:
    sizes = {name: len(value) for name, value in values.items() if isinstance(value, tuple)}
    if prod(sizes.values()) > MOST_CELLS or len(sizes) > MOST_AXES:
        longest = max(sizes, key=sizes.__getitem__)
        yield (
            f"grid: {prod(sizes.values())} cells in {len(sizes)} lists is over the limit of {MOST_CELLS} "
            f"cells in {MOST_AXES}; narrow the study, starting with {longest} ({sizes[longest]} values)"
        )
