"""A sheet that a [grid] names by its gage, or by a thickness in inches, is the product's own."""

from collections.abc import Collection, Iterator
from typing import Any

from spantables.messages import Key, Message, message_of
from spantables.values import units
from spantables.values.us_input import Typed, si_key

_KEY = "thickness_mm"
_INCHES = units.us_keys(_KEY)["thickness_in"]


def input_named(key: str, inputs: Collection[str]) -> str:
    """The input that a key in any units stands for, or else the key itself."""
    return _KEY if key == "gage" else si_key(key, inputs)


def convert(changes: dict[str, Any], typed: dict[str, Typed], product: Any) -> Iterator[Message]:
    """Put the listed sheets' thicknesses into `changes`. Yields the faults."""
    if "gage" in changes:
        gages = changes.pop("gage")
        if _KEY in changes:
            twin = typed[_KEY].key if _KEY in typed else _KEY
            yield Message(
                "this and {twin} give one quantity in two units; keep one of them",
                "esta chave e {twin} dão a mesma grandeza em duas unidades; mantenha só uma",
                twin=Key(twin),
            ).at(Key("gage"))
        try:
            changes[_KEY] = _each(
                gages, lambda gage: _listed(units.gage_thickness(gage), product, or_core=True)
            )
            typed[_KEY] = Typed("gage", _INCHES)
        except ValueError as error:
            yield message_of(error).at(Key("gage"))
    elif _KEY in typed:
        changes[_KEY] = _each(changes[_KEY], lambda thickness: _listed(thickness, product, or_core=False))


def _each(value: Any, function: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    return [function(item) for item in value] if isinstance(value, list | tuple) else function(value)


def _listed(thickness: Any, product: Any, *, or_core: bool) -> Any:
    for sheet in product.sheet if isinstance(thickness, float) else ():
        core = getattr(sheet, "core_thickness_mm", None) if or_core else None
        if any(units.same_in_inches(thickness, own) for own in (sheet.thickness_mm, core) if own):
            return sheet.thickness_mm
    return thickness
