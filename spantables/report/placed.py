"""A listed load or an opening in words, from the plain data of `Load.as_data` or `Opening`."""

from collections.abc import Mapping
from typing import Any

from spantables.report.wording import Wording

Item = Mapping[str, Any]
_UNITS = {"point": "kN", "patch": "kN/m²"}


def _place(w: Wording, item: Item, *, may_move: bool) -> list[str]:
    at, across = item.get("at_m"), item.get("across_m")
    found = [w("sheet.placed_worst")] * (at is None and may_move)
    found += [] if at is None else [w("sheet.placed_at", at=w.quantity("m", at))]
    return found + ([] if across is None else [w("sheet.placed_across", across=w.quantity("m", across))])


def _sizes(w: Wording, item: Item) -> str:
    sizes = {name: w.quantity("mm", size) for name in ("length", "width") if (size := item.get(f"{name}_mm"))}
    if "width" not in sizes:
        return w("sheet.whole_width")
    return w("sheet.long_by_wide" if "length" in sizes else "sheet.whole_length", **sizes)


def listed_load_text(w: Wording, load: Item) -> str:
    size = w.quantity(_UNITS.get(load["shape"], "kN/m"), load["size"])
    parts = [w(f"sheet.kind_{load['shape']}", size=size), w(f"sheet.{load['duration']}"), _sizes(w, load)]
    parts += _place(w, load, may_move=bool(load.get("length_mm")))
    return w("sheet.listed_load", number=str(load["number"]), what="; ".join(parts))


def opening_text(w: Wording, opening: Item) -> str:
    parts = [_sizes(w, opening), *_place(w, opening, may_move=False)]
    return w("sheet.listed_opening", number=str(opening["number"]), what="; ".join(parts))


# By the key of the statement that holds the item.
ITEM_TEXTS = {"listed_load": listed_load_text, "listed_opening": opening_text}
