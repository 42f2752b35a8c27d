"""What the page's controls do to the study."""

import warnings
from collections.abc import Callable, Mapping
from contextlib import suppress
from copy import deepcopy
from math import ceil
from pathlib import Path
from typing import Any

from spantables.api.examples import DEFAULT_EXAMPLE, example_path
from spantables.codes.editions import PRODUCT_OF_SYSTEM
from spantables.errors import InputError, SpantablesWarning
from spantables.inputs.kinds import Names, read_values
from spantables.products.deck import SHAPE_KEYS
from spantables.products.drawn_file import KEYS as DXF_KEYS
from spantables.products.drawn_file import read_profile
from spantables.products.library import MODELS, read_product
from spantables.reading.dxf_file import UNITS
from spantables.reading.toml_file import read_toml
from spantables.report.labels import input_name
from spantables.report.published.deck_file import fitted_deck
from spantables.report.wording import Wording
from spantables.study.bases import find_basis
from spantables.study.presentation import read_logo
from spantables.values import us_input
from spantables.web.draft import Document, Draft, found_at, made_at, parsed, table_at
from spantables.web.form.field import path_of
from spantables.web.form.whole import OWN, form_of
from spantables.web.views.compare import comparison_of
from spantables.web.views.question import Question
from spantables.web.views.tests import calibration_of
from spantables.web.workspace import Workspace

Edit = Mapping[str, Any]
EXAMPLE_OF_SYSTEM = {"deck": DEFAULT_EXAMPLE, "trussed": "trussed", "joist": "joist"}
_OF_THE_MAKER = ("maker", "logo", "revision", "units", "load_unit", "paper")


class Editor:
    """An edit that raises InputError leaves the study as it was."""

    def __init__(self, document: Document, workspace: Workspace) -> None:
        self.document, self.workspace = document, workspace

    def apply(self, edit: Edit) -> None:
        draft = Draft(deepcopy(self.document), self.workspace.folder)
        self.document = _ACTIONS[edit["do"]](draft, edit, self.workspace) or draft.document


def _tell(draft: Draft, key: str, **fields: Any) -> None:
    warnings.warn(draft.w(f"web.{key}", **fields), SpantablesWarning, stacklevel=2)


def _set(draft: Draft, edit: Edit, workspace: Workspace) -> Document | None:
    path, value = edit["path"], edit["value"]
    if path == "system" and value != draft.system:
        return _other_system(draft, value, workspace)
    if path == draft.kind:
        _choose_product(draft, value)
    elif path in ("catalogue.language", "catalogue.units"):
        made_at(draft.document, ("catalogue",))[path.partition(".")[2]] = str(value)
    elif (field := form_of(draft, {}).fields().get(path)) and (path, value) != ("basis", OWN):
        field.write(draft.document, value)
        if path == "code":
            _keep_what_applies(draft, Draft(draft.document, draft.folder))
    return None


def _keep_what_applies(before: Draft, after: Draft) -> None:
    """The inputs, and the options, that another standard lacks."""
    grid, inputs, dropped = table_at(after.document, ("grid",)), after.context.inputs, []
    for key, value in list(grid.items()):
        if (name := us_input.si_key(key, before.context.inputs)) in before.context.inputs:
            try:
                if isinstance(kind := inputs[name].kind, Names):
                    read_values(kind, value)
            except (KeyError, ValueError):
                dropped.append(input_name(after.w, name))
                del grid[key]
    if dropped:
        _tell(after, "dropped", names="; ".join(dropped))


def _example(draft: Draft, edit: Edit, _: Workspace) -> Document:
    """In the page's language."""
    document, w = read_toml(example_path(edit["name"])), Wording(edit.get("language", draft.w.language))
    if Draft(document, draft.folder).w.language != w.language:
        made_at(document, ("catalogue",))["language"] = w.language
        document["title"] = w(f"web.example_{edit['name']}")
    return document


def _other_system(draft: Draft, system: str, workspace: Workspace) -> Document:
    """Its example, since few inputs carry over, under the maker's own name."""
    document = _example(draft, {"name": EXAMPLE_OF_SYSTEM[system]}, workspace)
    own = table_at(draft.document, ("catalogue",))
    kept = (*_OF_THE_MAKER, "colour") if "maker" in own or "logo" in own else _OF_THE_MAKER
    made_at(document, ("catalogue",)).update({key: own[key] for key in kept if key in own})
    _tell(draft, "other_system")
    return document


def _open(_: Draft, edit: Edit, workspace: Workspace) -> Document:
    path = workspace.upload(edit["file"]) if "file" in edit else workspace.in_folder(edit["name"])
    document = read_toml(path)
    if not {"code", "system", "title"} & document.keys():
        raise InputError(
            f"{path}: this is no study, for it names no code; open a product or a basis beside its field"
        )
    return document


def _written_out(product: Any) -> dict[str, Any]:
    return product.model_dump(mode="json", exclude_defaults=True)


def _choose_product(draft: Draft, name: str) -> None:
    if name != OWN:
        if "use" not in draft.product_table:
            _tell(draft, "own_replaced")
        _use_product(draft, {"use": name})
    elif "use" in draft.product_table:
        w, table = draft.w, _written_out(draft.product) if draft.product else {}
        source = {"source": w("web.started_from", name=table["name"][:200])} if table else {}
        draft.document[draft.kind] = table | {"name": w(f"web.my_{draft.kind}")} | source
        if table and table["name"] in str(draft.document.get("title")):
            del draft.document["title"]


def _use_product(draft: Draft, table: dict[str, Any], *, keep_toppings: bool = True) -> None:
    """The study goes on working: it takes the new product's sheets and methods."""
    old, document = draft.product, draft.document
    document[draft.kind] = table
    new, grid = Draft(document, draft.folder).product, table_at(document, ("grid",))
    for key in [
        key
        for key in grid
        if us_input.si_key(key, draft.context.inputs) in ("thickness_mm", "gage", "method")
    ]:
        del grid[key]
    if old and new and old.name in str(document.get("title")):
        document["title"] = str(document["title"]).replace(old.name, new.name)
    if old and new and draft.kind == "deck" and keep_toppings:
        _deepen(draft, 5 * ceil(round(new.shape()[0] - old.shape()[0]) / 5))


def _deepen(draft: Draft, rise: int) -> None:
    """By as much as the deck grew or shrank, so that the toppings stay."""
    grid = table_at(draft.document, ("grid",))
    with suppress(KeyError, ValueError):
        depths = read_values(draft.context.inputs["depth_mm"].kind, given := grid["depth_mm"])
        if rise and isinstance(given, dict):
            grid["depth_mm"] = given | {end: given[end] + rise for end in ("from", "to")}
        elif rise:
            grid["depth_mm"] = [d + rise for d in depths] if isinstance(depths, tuple) else depths + rise
        if rise:
            _tell(draft, "deepened", rise=f"{'+' * (rise > 0)}{draft.w.quantity('depth_mm', rise)}")


def _product_file(draft: Draft, edit: Edit, workspace: Workspace) -> None:
    """It is written out in the study, which then needs no other file."""
    path = workspace.upload(edit["file"])
    if others := [k for k in PRODUCT_OF_SYSTEM.values() if k != draft.kind and k in read_toml(path)]:
        raise InputError(f"{path}: holds a [{others[0]}] table; choose that slab system first")
    _use_product(draft, _written_out(read_product(draft.kind, _beside_its_drawings(path, workspace))))


def _beside_its_drawings(upload: Path, workspace: Workspace) -> Path:
    """The folder's own copy, if the upload came from there."""
    with suppress(OSError, InputError):
        own = workspace.in_folder(upload.name)
        if own.stat().st_size == upload.stat().st_size and own.read_bytes() == upload.read_bytes():
            return own
    return upload


def _drawing(draft: Draft, edit: Edit, workspace: Workspace) -> None:
    """A bundled product lends only its steel and thicknesses: its other values belong to another shape."""
    path, unit = workspace.upload(edit["file"]), edit.get("unit")
    drawn = read_profile(path, layer=edit.get("layer") or None, unit=unit if unit in UNITS else None)
    table = draft.product_table
    if "use" in table:
        table = {"name": path.stem}
        if old := draft.product:
            table |= {"fy_mpa": old.fy_mpa, "sheet": [{"thickness_mm": s.thickness_mm} for s in old.sheet]}
        if old and old.name in str(draft.document.get("title")):
            del draft.document["title"]
        _tell(draft, "drawn_anew", source=drawn["profile_source"])
    else:
        _tell(draft, "drawn_again", source=drawn["profile_source"])
    replaced = ("profile_mm", "profile_source", *DXF_KEYS, *(SHAPE_KEYS if draft.kind == "deck" else ()))

    def without_shape(values: Any, gone: tuple[str, ...]) -> Any:
        names = MODELS[draft.kind].model_fields
        is_table = isinstance(values, dict)
        return (
            {k: v for k, v in values.items() if us_input.si_key(k, names) not in gone} if is_table else values
        )

    table = without_shape(table, replaced) | drawn
    if isinstance(table.get("sheet"), list):
        table["sheet"] = [without_shape(sheet, replaced) for sheet in table["sheet"]]
    draft.document[draft.kind] = table


def _basis_file(draft: Draft, edit: Edit, workspace: Workspace) -> None:
    path = workspace.upload(edit["file"])
    basis = find_basis(f"./{path.name}", draft.context, folder=path.parent, where=path.name)
    draft.document["basis"] = basis.file.plain()


def _logo(draft: Draft, edit: Edit, workspace: Workspace) -> None:
    """A study can only name a picture, so this one file goes into the user's folder."""
    path = workspace.upload(edit["file"])
    read_logo(path, where="logo")
    made_at(draft.document, ("catalogue",))["logo"] = name = workspace.add(path)
    _tell(draft, "logo_kept", name=name, folder=str(workspace.folder))


def _calibrated(draft: Draft, edit: Edit, workspace: Workspace) -> None:
    """The deck from the tests, and the range that they cover."""
    calibration = calibration_of(draft, edit["tests"], workspace)
    _use_product(draft, parsed(calibration.deck_text)["deck"], keep_toppings=False)
    grid, inputs = made_at(draft.document, ("grid",)), draft.context.inputs
    tested = parsed(calibration.study_text or "").get("grid", {})
    tested["method"] = [
        m for m in tested.get("method", ()) if m in getattr(inputs["method"].kind, "options", ())
    ]
    replaced = {"topping_mm", *(us_input.si_key(key, inputs) for key in tested)}
    for key in [key for key in grid if us_input.si_key(key, inputs) in replaced]:
        del grid[key]
    grid |= {key: value for key, value in tested.items() if value}


def _fitted(draft: Draft, edit: Edit, workspace: Workspace) -> None:
    """The deck with the values that were fitted to a published table. It carries their label."""
    if deck := fitted_deck(draft.w, *comparison_of(Question(draft, draft.study(), edit, workspace))):
        draft.document["deck"] = _written_out(deck)
        _tell(draft, "fitted")


def _add(draft: Draft, edit: Edit, _: Workspace) -> None:
    for group in form_of(draft, {}).every_group():
        for place in group.adds:
            if path_of(place) == edit["path"]:
                items = found_at(draft.document, place)
                made_at(draft.document, place[:-1])[str(place[-1])] = [
                    *(items if isinstance(items, list) else ()),
                    {},
                ]


def _remove(draft: Draft, edit: Edit, _: Workspace) -> None:
    for group in form_of(draft, {}).every_group():
        if group.removes and group.name == edit["path"]:
            *table, key, index = group.removes
            holder = table_at(draft.document, tuple(table))
            del holder[str(key)][index]
            if not holder[str(key)]:
                del holder[str(key)]


_ACTIONS: dict[str, Callable[[Draft, Edit, Workspace], Document | None]] = {
    "set": _set,
    "add": _add,
    "remove": _remove,
    "example": _example,
    "open": _open,
    "product": _product_file,
    "drawing": _drawing,
    "basis": _basis_file,
    "logo": _logo,
    "calibrated": _calibrated,
    "fitted": _fitted,
}
