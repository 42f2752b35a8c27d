"""Edits that give the study another product, or its product another shape."""

from contextlib import suppress
from math import ceil
from typing import Any

from spantables.codes.editions import PRODUCT_OF_SYSTEM
from spantables.errors import InputError
from spantables.inputs.kinds import read_values
from spantables.messages import Message
from spantables.products.deck import SHAPE_KEYS
from spantables.products.drawn_file import KEYS as DXF_KEYS
from spantables.products.drawn_file import read_profile
from spantables.products.library import BUNDLED, MODELS, find_product, read_product
from spantables.reading.dxf_file import UNITS
from spantables.reading.toml_file import read_toml
from spantables.study.grid import listed
from spantables.values import us_input
from spantables.web import origin
from spantables.web.draft import Draft, table_at
from spantables.web.edits.change import Change
from spantables.web.edits.lists import clear, given_values
from spantables.web.form.field import Field
from spantables.web.form.whole import BLANK, OWN
from spantables.web.notices import STUDY, noticing, tell

_OUTLINE = ("profile_mm", "profile_source", *DXF_KEYS)
_OF_A_PRODUCT = ("thickness_mm", "method")  # by default, these inputs take all that the product has


def written_out(product: Any) -> dict[str, Any]:
    return product.model_dump(mode="json", exclude_defaults=True)


def choose(change: Change, name: str) -> None:
    draft = change.draft
    is_own = "use" not in draft.product_table
    if name == OWN and is_own:
        return
    if is_own:
        change.tell("own_replaced")
    if name == OWN and draft.product:
        _copy(change)
    elif name in (OWN, BLANK):
        has_sheets = "sheet" in MODELS[draft.kind].model_fields
        _untitle(draft)
        use(change, {"name": draft.w(f"web.my_{draft.kind}")} | ({"sheet": [{}]} if has_sheets else {}))
    else:
        use(change, {"use": name})


def _copy(change: Change) -> None:
    """Each value is marked as borrowed."""
    draft, original = change.draft, written_out(change.draft.product)
    table = written_out(draft.product) | {"name": draft.w(f"web.my_{draft.kind}")}
    table.pop("source", None)
    origin.mark(table, original)
    # A list that names all that the product has goes on doing so as the product changes.
    for name in _OF_A_PRODUCT:
        if name in draft.defaults and set(given_values(draft, name) or ()) == set(
            listed(draft.defaults[name])
        ):
            clear(draft, name)
    _untitle(draft)
    change.work.forget_uploads()
    draft.document[draft.kind] = table


def mark_if_bundled(draft: Draft) -> None:
    """Before a bundled product that was written out, as by a fit, gets another name or shape."""
    table = draft.product_table
    for name in BUNDLED[draft.kind]:
        bundled = find_product(draft.kind, name, folder=draft.folder, where=STUDY)
        if bundled.name == table.get("name"):
            origin.mark(table, written_out(bundled))
            if table.get("source") == bundled.source:
                del table["source"]


def _untitle(draft: Draft) -> None:
    if draft.product and draft.product.name in str(draft.document.get("title", "")):
        del draft.document["title"]


def use(change: Change, table: dict[str, Any]) -> None:
    """The study goes on working: it takes the new product's sheets and methods."""
    draft, old, document = change.draft, change.draft.product, change.document
    clear(draft, *_OF_A_PRODUCT)
    document[draft.kind] = table
    change.work.forget_uploads()
    new = change.redrafted().product
    if old and new and old.name in str(document.get("title", "")):
        document["title"] = str(document["title"]).replace(old.name, new.name)
    if old and new and draft.kind == "deck":
        _deepen(change, 5 * ceil(round(new.one_pitch().crest_level - old.one_pitch().crest_level) / 5))


def _deepen(change: Change, rise: int) -> None:
    """By as much as the deck grew or shrank, so that the toppings stay."""
    draft, grid = change.draft, table_at(change.document, ("grid",))
    with suppress(KeyError, ValueError):
        depths = read_values(draft.context.inputs["depth_mm"].kind, given := grid["depth_mm"])
        if rise and isinstance(given, dict):
            grid["depth_mm"] = given | {end: given[end] + rise for end in ("from", "to")}
        elif rise:
            grid["depth_mm"] = [d + rise for d in depths] if isinstance(depths, tuple) else depths + rise
        if rise:
            change.tell("deepened", rise=f"{'+' * (rise > 0)}{draft.w.quantity('depth_mm', rise)}")


def product_file(change: Change) -> None:
    """It is written out in the study, which then needs no other file. Its drawings may come with it."""
    kind, workspace = change.draft.kind, change.workspace
    uploads = [workspace.upload(name) for name in change.edit.get("files") or [change.edit["file"]]]
    path = next((upload for upload in uploads if upload.suffix.lower() != ".dxf"), uploads[0])
    if any(other != kind and other in read_toml(path) for other in PRODUCT_OF_SYSTEM.values()):
        raise InputError(
            Message(
                "holds a product of another slab system; choose that system first",
                "contém um produto de outro sistema de laje; escolha antes esse sistema",
            ).at(path)
        )
    with workspace.together(uploads):
        use(change, written_out(read_product(kind, path)))


def is_shape(field: Field) -> bool:
    return len(field.table) == 1 and field.name in (*SHAPE_KEYS, "width_mm", "profile_mm")


def new_shape(change: Change, *, is_another: bool) -> None:
    """Borrowed values go with the old shape. So do the user's own, unless this only corrects the shape."""
    table = change.draft.product_table
    if origin.drop_for_new_shape(table, own_too=is_another):
        change.tell("declared_dropped" if is_another else "borrowed_dropped")
    elif origin.declares_values(table):
        change.tell("declared_kept")


def drawing(change: Change) -> None:
    change.work.asked.setdefault("drawing", {})["files"] = [change.edit["file"]]
    read_drawing(change)


def read_drawing(change: Change) -> None:
    """A drawing that cannot be read stays with the study, to be tried with another layer or unit."""
    draft, asked = change.draft, change.work.asked.get("drawing", {})
    if not asked.get("files"):
        return
    with noticing() as heard:
        path, unit = change.workspace.upload(asked["files"][0]), asked.get("dxf_unit")
        drawn = read_profile(path, layer=asked.get("dxf_layer"), unit=unit if unit in UNITS else None)
    for notice in heard:
        (change.refusals.append if notice.is_error else tell)(notice.message)
    if change.refusals:
        return
    if "use" in draft.product_table:
        choose(change, OWN)
        draft.product_table["name"] = path.stem
    else:
        mark_if_bundled(draft)
    table, names = draft.product_table, MODELS[draft.kind].model_fields
    replaced = (*_OUTLINE, *(SHAPE_KEYS if draft.kind == "deck" else ()))
    is_the_same, had_shape = table.get("profile_mm") == drawn["profile_mm"], False
    for holder in (table, *origin.sheets_of(table)):
        for key in [key for key in holder if us_input.si_key(key, names) in replaced]:
            had_shape = holder.pop(key) is not None
    draft.document[draft.kind] = table
    table |= drawn
    origin.unmark(table, drawn)
    across, up = (max(axis) - min(axis) for axis in list(zip(*drawn["profile_mm"], strict=False))[:2])
    change.tell(
        "drawn", name=path.name, across=draft.w.value("mm", across, 1), up=draft.w.quantity("mm", up, 1)
    )
    if not is_the_same:
        if had_shape:
            change.work.forget_uploads()
        new_shape(change, is_another=had_shape)
    change.work.asked["drawing"] = asked
