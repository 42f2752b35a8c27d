"""Where each value of a product comes from: its citation, and whether it is still another product's.

A product and each of its sheets may have a `borrowed` table, which lists the keys that were copied and
have been neither replaced nor confirmed. The reports print that mark.
"""

from collections.abc import Collection, Iterator
from typing import Any

from spantables.products.borrowed import value_keys
from spantables.products.values.bond import K_KEYS, M_KEYS, METHOD_KEYS
from spantables.values.units import us_keys
from spantables.web.draft import Document, table_at
from spantables.web.form.field import Field

Table = dict[str, Any]
_CITATIONS = ("sources", "fitted")  # each by the key of a value
_NAMES = ("name", "source")
_THICKNESS = ("thickness_mm", "core_thickness_mm")
# Values that say something of others, and so go when no borrowed one of those is left.
_COMPANIONS = {
    ("mk_gamma_sl", "mk_back_fitted", "mk_mean_line", "mk_tested_to_sdi"): (*M_KEYS, *K_KEYS),
    ("tested",): (*K_KEYS, *(key for keys in METHOD_KEYS.values() for key in keys)),
}
# Of a product's own table, besides the shape itself.
_OF_THE_SHAPE = (
    *("rib_concrete_m3_m2", "cover_width_mm", "illustrative", "stand_in"),
    *("embossed_web_mm", "embossed_crest_mm", "embossed_trough_mm"),
)


def sheets_of(product: Table) -> list[Table]:
    sheets = product.get("sheet")
    return [sheet for sheet in sheets if isinstance(sheet, dict)] if isinstance(sheets, list) else []


def _holders(product: Table) -> list[Table]:
    return [product, *sheets_of(product)]


def _marked(holder: Table) -> list[str]:
    keys = table_at(holder, ("borrowed",)).get("keys")
    return [key for key in keys if isinstance(key, str)] if isinstance(keys, list) else []


def _place_of(document: Document, field: Field) -> tuple[Table, str]:
    """The product or the sheet that holds a field, and the key of its mark there."""
    depth = 3 if field.table[1:2] == ("sheet",) else 1
    within = (*field.table[depth:], field.name)
    is_in_a_list = any(isinstance(step, int) for step in within)
    return table_at(document, field.table[:depth]), ".".join(map(str, within[: 1 if is_in_a_list else None]))


def of(document: Document, field: Field) -> tuple[str, str]:
    """The product that a field's value is borrowed from, and its citation. Either may be empty."""
    if not field.is_given:
        return "", ""
    holder, key = _place_of(document, field)
    lender = table_at(holder, ("borrowed",)).get("product", "") if key in _marked(holder) else ""
    return str(lender), str(table_at(holder, ("sources",)).get(key.partition(".")[0], ""))


def mark(product: Table, original: Table) -> None:
    """Mark the values of a product that are those of the original."""
    pairs = [
        (sheet, theirs)
        for sheet in sheets_of(product)
        for theirs in sheets_of(original)
        if sheet.get("thickness_mm") == theirs["thickness_mm"]
    ]
    for holder, theirs in ((product, original), *pairs):
        ours, same = value_keys(holder), value_keys(theirs)
        if keys := [key for key, value in ours.items() if same.get(key) == value and key not in _NAMES]:
            holder["borrowed"] = {"product": original["name"], "keys": keys}


def unmark(holder: Table, keys: Collection[str]) -> None:
    if left := [key for key in _marked(holder) if key not in keys]:
        holder["borrowed"]["keys"] = left
    else:
        holder.pop("borrowed", None)


def _uncite(holder: Table, key: str) -> None:
    for name in _CITATIONS:
        for spelling in (key, *us_keys(key)):
            table_at(holder, (name,)).pop(spelling, None)
        if holder.get(name) == {}:
            del holder[name]


def _drop(holder: Table, keys: Collection[str]) -> list[str]:
    """Remove these values, with their marks and citations. Gives those that it had."""
    dropped = []
    for key in keys:
        *outer, last = key.split(".")
        table = table_at(holder, tuple(outer))
        if [table.pop(spelling) for spelling in (last, *us_keys(last)) if spelling in table]:
            dropped.append(key.partition(".")[0])
        if outer and not table:
            holder.pop(outer[0], None)
        _uncite(holder, key.partition(".")[0])
    unmark(holder, keys)
    return list(dict.fromkeys(dropped))


def typed_over(document: Document, field: Field, *, is_changed: bool) -> list[str]:
    """The value is the user's own from now on. Gives the borrowed values that went with the old one."""
    holder, key = _place_of(document, field)
    was_borrowed = key in _marked(holder)
    if key.rpartition(".")[2] == field.name:  # a list of tables has one mark, which stays until confirmed
        unmark(holder, [key])
    if not is_changed:
        return []
    _uncite(holder, key.partition(".")[0])
    marked, gone = _marked(holder), list[str]()
    for companions, values in _COMPANIONS.items():
        if was_borrowed and key in values and not set(values) & set(marked):
            gone += [one for one in marked if one.partition(".")[0] in companions]
    if key == "thickness_mm":
        gone = marked
    return _drop(holder, gone)


def confirm(document: Document, field: Field) -> None:
    holder, key = _place_of(document, field)
    unmark(holder, [key])


def uncite(document: Document, field: Field) -> None:
    holder, key = _place_of(document, field)
    _uncite(holder, key.partition(".")[0])


def confirm_all(product: Table) -> None:
    for holder in _holders(product):
        holder.pop("borrowed", None)


def drop_borrowed(product: Table) -> None:
    for holder in _holders(product):
        _drop(holder, _marked(holder))
    if "sheet" in product:
        product["sheet"] = [sheet for sheet in sheets_of(product) if sheet] or [{}]


def _declared_for_the_shape(product: Table) -> Iterator[tuple[Table, list[str]]]:
    yield product, list(_OF_THE_SHAPE)
    kept = {"gage", *(spelling for key in _THICKNESS for spelling in (key, *us_keys(key)))}
    for sheet in sheets_of(product):
        yield sheet, [key for key in value_keys(sheet) if key not in kept]


def declares_values(product: Table) -> bool:
    return any(keys for holder, keys in _declared_for_the_shape(product) if holder is not product)


def drop_for_new_shape(product: Table, *, own_too: bool) -> bool:
    """Remove what was declared for the old shape, or only what was borrowed with it. Says whether any was."""
    dropped = [
        _drop(holder, [key for key in keys if own_too or key in _marked(holder)])
        for holder, keys in list(_declared_for_the_shape(product))
    ]
    return any(dropped)


def tidy(product: Table) -> None:
    """A value that has gone leaves no mark."""
    for holder in _holders(product):
        if marked := _marked(holder):
            unmark(holder, set(marked) - value_keys(holder).keys())


def count_borrowed(product: Table) -> tuple[str, int]:
    """The product that values are borrowed from, and how many they are."""
    holders = [holder for holder in _holders(product) if _marked(holder)]
    lender = str(holders[0]["borrowed"].get("product", "")) if holders else ""
    return lender, sum(len(_marked(holder)) for holder in holders)
