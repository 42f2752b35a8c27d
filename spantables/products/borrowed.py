"""The mark on values that were copied from another product, and that nobody has confirmed for this one."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field

from spantables.products.model import Model, Text

_NO_VALUES = ("sheet", "sources", "fitted", "borrowed", "profile_source")


class Borrowed(Model):
    """In a product or one of its sheets. A key within a table is written as in `tested.depth_mm`."""

    product: Text
    keys: Annotated[tuple[Text, ...], Field(max_length=200)]


def value_keys(table: Mapping[str, Any]) -> dict[str, Any]:
    """The values of a product or of a sheet, by the keys that a mark gives them."""
    values: dict[str, Any] = {}
    for key, value in table.items():
        if key not in _NO_VALUES:
            is_table = isinstance(value, Mapping)
            values |= {f"{key}.{inner}": one for inner, one in value.items()} if is_table else {key: value}
    return values


def borrowed_keys(table: Mapping[str, Any]) -> list[str]:
    """Of a product or a sheet as plain data. A table counts as one value."""
    marked = (key.partition(".")[0] for key in table.get("borrowed", {}).get("keys", ()))
    return list(dict.fromkeys(key for key in marked if table.get(key, False) is not False))


def lenders(product: Mapping[str, Any]) -> list[str]:
    """The products that any value is borrowed from."""
    tables = (product, *product.get("sheet", ()))
    return list(dict.fromkeys(table["borrowed"]["product"] for table in tables if borrowed_keys(table)))


def without_marks(table: Mapping[str, Any], keys: set[str]) -> dict[str, Any]:
    """A product or a sheet in which those values are no longer borrowed."""
    rest = {key: value for key, value in table.items() if key != "borrowed"}
    left = [key for key in table.get("borrowed", {}).get("keys", ()) if key.partition(".")[0] not in keys]
    return rest | ({"borrowed": {**table["borrowed"], "keys": left}} if left else {})
