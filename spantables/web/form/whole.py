"""The whole form, in its order."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property

from spantables.api.products import list_products
from spantables.codes.editions import EDITIONS, PRODUCT_OF_SYSTEM
from spantables.inputs.declaration import RIBBED
from spantables.inputs.placed import VALUE_KEYS
from spantables.products.library import MODELS
from spantables.products.truss import Truss
from spantables.report.basis import translated_source
from spantables.study.model import Study
from spantables.study.placed import TABLES
from spantables.study.presentation import Presentation
from spantables.study.rates import Rates
from spantables.study.workshop import Workshop
from spantables.web import origin
from spantables.web.draft import Draft, known, table_at
from spantables.web.form.field import Field, Fields, Group
from spantables.web.form.grid import grid_field, grid_groups
from spantables.web.form.models import item_groups, model_group

# The options for what is written out in the study, and for an empty product. No file has such a name.
OWN, BLANK = ":own", ":blank"
RATES = ("cost", "carbon")
_TOP = ("format", "grid", "catalogue", *RATES, *TABLES, "shape")


@dataclass
class Form:
    kind: str  # the name of the product's table
    head: Group  # the system, the standard, the basis and the product
    product: Group | None  # its values, unless it is bundled or in a file
    groups: list[Group]

    def every_group(self) -> Iterator[Group]:
        for group in filter(None, (self.head, self.product, *self.groups)):
            yield from group.every_group()

    @cached_property
    def fields(self) -> dict[str, Field]:
        return {field.path: field for group in self.every_group() for field in group.fields}


def form_of(draft: Draft, files: Mapping[str, list[str]], study: Study | None = None) -> Form:
    """`files` are those of the user's folder, by their kind."""
    w, kind = draft.w, draft.kind
    groups = [*grid_groups(draft, study), _placed(draft)]
    if "family" in draft.product_table or "shape" in draft.document:
        groups.append(model_group(draft, Workshop, ("shape",), w("web.workshop")))
    if draft.system in RIBBED:
        groups.append(Group("truss", w("web.trusses")))
        item_groups(draft, groups[-1], Truss, ("truss",))
    groups.append(model_group(draft, Presentation, ("catalogue",), w("web.catalogue")))
    if draft.system not in RIBBED:
        groups[-1].fields = [f for f in groups[-1].fields if f.is_given or not f.name.startswith("bar_")]
    groups += [model_group(draft, Rates, (name,), w(f"web.{name}")) for name in RATES]
    head, product = _head(draft, files), None
    if "use" in draft.product_table:
        head.fields += Fields(draft.document, (kind,), w).strays([], ("use",))
    else:
        product = model_group(draft, MODELS[kind], (kind,), w(f"web.values_of_{kind}"))
        product.is_open = True
        for field in product.every_field():
            field.borrowed_from, source = origin.of(draft.document, field)
            field.source = source and translated_source(w, source).rstrip(".")
    return Form(kind, head, product, groups)


def _placed(draft: Draft) -> Group:
    """Of the three keys for a load's size, it offers that of its kind."""
    group = Group("placed", draft.w("web.placed"))
    for name, model in TABLES.items():
        item_groups(draft, group, model, (name,))
    for item in group.groups:
        kind = known(table_at(draft.document, item.removes or ()).get("kind"), VALUE_KEYS)
        others = set(VALUE_KEYS.values()) - {VALUE_KEYS[kind]} if kind else ()
        item.fields = [field for field in item.fields if field.is_given or field.name not in others]
    if group.groups:
        group.title, group.is_open = f"{group.title} ({len(group.groups)})", True
    return group


def field_at(draft: Draft, path: str) -> Field | None:
    alone = grid_field(draft, path.removeprefix("grid.")) if path.startswith("grid.") else None
    return alone or form_of(draft, {}).fields.get(path)


@cache
def _bundled(kind: str) -> dict[str, str]:
    return {item["use"]: item["name"] for item in list_products()["bases" if kind == "basis" else f"{kind}s"]}


def _head(draft: Draft, files: Mapping[str, list[str]]) -> Group:
    w, kind, make = draft.w, draft.kind, Fields(draft.document, (), draft.w)

    def select(name: str, options: dict[str, str], given: object) -> Field:
        chosen = str(given) if str(given) in options else known(given, options) or str(given)
        options = options | ({} if chosen in options else {chosen: chosen})
        return Field(
            (), name, w(f"web.choose_{name}"), "select", options=options, chosen=[chosen], is_wide=True
        )

    def offered(kind: str) -> dict[str, str]:
        bundled = {key: translated_source(w, name) for key, name in _bundled(kind).items()}
        return bundled | {name: name for name in files.get(kind, ())}

    bases, basis = {"": w("web.no_basis")} | offered("basis"), draft.document.get("basis", "")
    if isinstance(basis, dict):
        bases[basis := OWN] = str(table_at(draft.document, ("basis",)).get("name", OWN))
    if "use" in draft.product_table and draft.product:
        own = {OWN: w("web.own_copy", name=draft.product.name[:40]), BLANK: w("web.own_blank")}
    else:
        own = {OWN: w("web.own_product"), BLANK: w("web.own_blank")}
    fields = [
        make.words("title", w("web.title"), draft.product and draft.product.name),
        select(
            "system",
            {name: w(f"web.system_{name}") for name in PRODUCT_OF_SYSTEM},
            draft.document.get("system", draft.system),
        ),
        select("code", {name: EDITIONS[name].title for name in draft.codes}, draft.document.get("code", "")),
        select("basis", bases, basis),
        select(kind, offered(kind) | own, draft.product_table.get("use", OWN)),
    ]
    own_trusses = ("truss",) if draft.system in RIBBED else ()
    return Group("head", "", fields + make.strays(fields, (*_TOP, *own_trusses)))
