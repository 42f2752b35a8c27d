"""A study's design basis: standard, method, inputs, departures, sources, and what is not checked."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from spantables.codes.editions import PRODUCT_OF_SYSTEM
from spantables.codes.en1992_1_1 import LIGHTWEIGHT_DENSITY
from spantables.codes.en1994_1_1_annex_b import COVERED_STRENGTH
from spantables.inputs import INPUTS, TOPICS, Values, inputs_of, keys_with
from spantables.inputs.needs import Setup
from spantables.products.borrowed import borrowed_keys, lenders
from spantables.products.values.bond import VALUES_OF_METHOD
from spantables.report.labels import given_unit, given_value, input_name, input_text, product_value_name
from spantables.report.page.parts import (
    Bullets,
    Fitted,
    Flow,
    Heading,
    Paragraph,
    Part,
    Run,
    Table,
    Text,
    plain,
)
from spantables.report.page.style import SMALLEST
from spantables.report.placed import ITEM_TEXTS
from spantables.report.wording import MISSING, Wording, topic
from spantables.study.warnings import lacks

Study = Mapping[str, Any]  # as `Study.resolved` gives it
Basis = Mapping[str, Any]  # as `sweep.description.design_basis` gives it
_MOST_LISTED = 8
_SECTIONS = {"method": 2, "inputs": 3, "departures": 1, "not_checked": 2, "sources": 1}  # with their columns


def _symbol(factor: str) -> str:
    """In running text, which has no subscripts."""
    return (INPUTS[factor].symbol or factor.replace("gamma", "γ")).replace("_", "")


def values_of(study: Study, key: str) -> list[Any]:
    value = Values(study["grid"]).get(key, [])
    return value if isinstance(value, list) else [value]


def product_of(study: Study) -> Mapping[str, Any]:
    return study[PRODUCT_OF_SYSTEM[study["system"]]]


def is_on(grid: Mapping[str, Any], *keys: str) -> bool:
    """Whether any of these inputs is switched on anywhere."""
    values = ((key, value) for key in keys for value in np.ravel(Values(grid).get(key, [])).tolist())
    return any(value != INPUTS[key].off for key, value in values)


def switched_off(study: Study, values: Mapping[str, Any]) -> set[str]:
    """The inputs that are off, or that lack what they need to count, when the study has these values."""
    inputs, grid = inputs_of(study["code"], study["system"]), {**study["grid"], **values}
    defaults = {name: item.default for name, item in inputs.items() if item.default is not None}
    placed = [
        *(load["kind"] for load in study.get("load", ())),
        *("opening" for _ in study.get("opening", ())),
    ]
    setup = Setup(Values(defaults | grid), product_of(study), study["code"], study["system"], placed=placed)
    return {key for key in grid.keys() & inputs.keys() if not is_on(grid, key) or lacks(inputs[key], setup)}


def stated(grid: Mapping[str, Any], named: Mapping[str, Any]) -> dict[str, Any]:
    """What one slab's results must not be read without, besides the inputs that already name it."""
    grid = {**grid, **named}
    first = sorted(
        (key for key in keys_with("stated") if is_on(grid, key)), key=lambda key: not INPUTS[key].everyday
    )
    keys = (
        key
        for one in first
        for key in (one, *(k for k in keys_with("stated_with") if INPUTS[k].stated_with == one))
    )
    return {key: grid[key] for key in keys if key not in named and is_on(grid, key)}


def sheet_of(study: Study, thickness: float) -> Mapping[str, Any]:
    """The thickest of the product's sheets that is no thicker."""
    sheets = [sheet for sheet in product_of(study).get("sheet", ()) if sheet["thickness_mm"] <= thickness]
    return max(sheets, key=lambda sheet: sheet["thickness_mm"], default={})


def _fit_text(w: Wording, fit: Mapping[str, Any]) -> str:
    parts = [
        w(f"basis.tested_{key}", least=w.value(key, fit[key][0]), most=w.quantity(key, fit[key][1]))
        for key in ("depth_mm", "span_m", "shear_span_mm")
        if key in fit
    ]
    if "fck_mpa" in fit:
        parts.append(w("basis.tested_fc_mpa", least=w.quantity("fck_mpa", fit["fck_mpa"])))
    if "density_kg_m3" in fit:
        least = w.quantity("density_kg_m3", fit["density_kg_m3"])
        is_light = fit["density_kg_m3"] <= LIGHTWEIGHT_DENSITY
        parts.append(
            w("basis.tested_density", least=least) if is_light else w("basis.tested_normal_concrete")
        )
    texts = [w("basis.fitted", ranges="; ".join(parts))] if parts else []
    factors = {key: f"{_symbol(key)} = {w.number(value)}" for key, value in fit.get("factors", {}).items()}
    if factors:
        texts.append(w("basis.fitted_factors", factors="; ".join(factors.values())))
    texts += [w("basis.fitted_carried", factors=_symbol(k)) for k in ("gamma_sl", "friction") if k in factors]
    return " ".join(texts)


def fitted_range(w: Wording, study: Study, thickness: float, method: str | None = None) -> str:
    """What the fits behind that sheet's values cover, but for those of other bond methods."""
    others = {key for name, keys in VALUES_OF_METHOD.items() if method not in (None, name) for key in keys}
    fits = sheet_of(study, thickness).get("fitted", {})
    return " ".join(dict.fromkeys(_fit_text(w, fit) for key, fit in fits.items() if key not in others))


def tested_range(w: Wording, study: Study, thickness: float, method: str | None = None) -> str:
    """What the tests behind that sheet's bond values cover, which is the same for every method."""
    tested = sheet_of(study, thickness).get("tested", {})
    parts = [
        w(f"basis.tested_{key}", least=w.value(key, tested[key][0]), most=w.quantity(key, tested[key][1]))
        for key in ("depth_mm", "shear_span_mm", "compactness")
        if key in tested
    ]
    parts += [
        w(f"basis.tested_{key}", least=w.quantity(key, COVERED_STRENGTH * tested[key]))
        for key in ("fc_mpa", "fy_mpa")
        if key in tested
    ]
    if density := tested.get("density_kg_m3"):
        parts.append(w("basis.tested_density", least=w.quantity("density_kg_m3", density)))
    else:
        parts.append(w("basis.tested_normal_concrete"))
    return w("basis.tested", ranges="; ".join(parts))


RANGE_OF_NOTE = {"outside_tested_range": tested_range, "outside_fitted_range": fitted_range}


def _heading(w: Wording, key: str) -> str:
    return ", ".join(filter(None, (input_name(w, key), given_unit(w, key))))


def _listing(w: Wording, key: str, values: Sequence[Any]) -> str:
    texts = [given_value(w, key, value) for value in values]
    if len(texts) > _MOST_LISTED:
        return w("basis.many", first=texts[0], last=texts[-1], count=len(texts))
    return "; ".join(texts)


def statement_text(w: Wording, statement: Mapping[str, Any], values: Mapping[str, Any] | None = None) -> str:
    """`values` narrow its fields to one table's."""
    if item_text := ITEM_TEXTS.get(statement["key"]):
        return item_text(w, statement["fields"]) + "."

    def text(key: str, value: Any) -> str:
        value = (values or {}).get(key, value)
        if not isinstance(value, list):
            return (
                input_text(w, key, value) if w.has(f"inputs.{key}") or not isinstance(value, str) else value
            )
        return f"{_listing(w, key, value)} {given_unit(w, key)}".strip()

    fields = {key: text(key, value) for key, value in statement["fields"].items()}
    return w(f"statements.{statement['key']}", **fields)


def applied_bond_factor(w: Wording, study: Study, basis: Basis) -> list[str]:
    """Why the factor on m and k is not the one that the sheets declare, where it is not."""
    own = [
        study["grid"].get("mk_gamma_sl", sheet.get("mk_gamma_sl"))
        for sheet in product_of(study).get("sheet", ())
    ]
    declared = sorted({round(factor, 4) for one in own if one for factor in np.ravel(one).tolist()})
    stated = (item["fields"]["factor"] for item in basis["statements"] if item["key"] == "mk_own_factor")
    if set(applied := next(stated, ())) <= set(declared):
        return []
    lists = {
        name: _listing(w, "mk_gamma_sl", one) for name, one in (("declared", declared), ("applied", applied))
    }
    return [w("basis.applied_bond_factor", **lists)]


def _method(w: Wording, study: Study, basis: Basis) -> Iterator[str]:
    yield w("basis.standard", standard=basis["standard"])
    if is_on(study["grid"], "finishes_kn_m2"):
        finishes = "; ".join(map(w.weight, values_of(study, "finishes_kn_m2")))
        yield w("basis.load_on_finishes", finishes=f"{finishes} {w.load_unit}")
    else:
        yield w("basis.load")
    yield from (statement_text(w, item) for item in basis["statements"])


def _inputs(w: Wording, study: Study, basis: Basis) -> dict[str, list[list[Text]]]:
    """Name and values of each input that takes part, under its topic. The departures have their own table."""
    inputs = inputs_of(study["code"], study["system"])
    left_out = {*switched_off(study, {}), *keys_with("axis_place"), "truss", *basis.get("without_effect", ())}
    left_out |= {item["key"] for item in basis.get("departures", ())}
    shown = {
        key: values_of(study, key)
        for key in study["grid"]
        if key in keys_with("always_in_basis") or key not in left_out
    }
    topics = {key: inputs[key].topic if key in inputs else "slab" for key in shown}
    for statement in basis["statements"]:
        if statement["key"] == "any_use":
            shown.pop("occupancy", None)
        if statement["key"] == "mk_own_factor":
            shown["mk_gamma_sl"], topics["mk_gamma_sl"] = statement["fields"]["factor"], "bond"
    rows: dict[str, list[list[Text]]] = {
        w(f"topics.{name}"): [
            [_heading(w, key), Run(_listing(w, key, values), strong=True)]
            for key, values in shown.items()
            if topics[key] == name
        ]
        for name in TOPICS
    }
    return {name: own for name, own in rows.items() if own}


def _departures(w: Wording, study: Study, basis: Basis) -> list[list[Text]]:
    practice, inputs = study.get("basis", {}), inputs_of(study["code"], study["system"])

    def text(key: str, values: Sequence[Any]) -> str:
        is_off = list(values) == [0] and key in inputs and getattr(inputs[key].kind, "zero_is_off", False)
        return w("basis.off") if is_off else _listing(w, key, values)

    rows: list[list[Text]] = []
    for item in basis.get("departures", ()):
        key, default = item["key"], item["default"]
        inferred = practice.get("inferred") and key not in practice.get("not_inferred", ())
        remarks = {"back_fit": item["back_fit"] or (item["from_basis"] and inferred)}
        remarks["less_safe"] = item["less_safe"]
        said = ", ".join(w(f"basis.{name}") for name, holds in remarks.items() if holds)
        rows.append(
            [
                _heading(w, key),
                Run(text(key, item["values"]), strong=True),
                MISSING if default is None else text(key, [default]),
                Run(said, strong=True, tone="bad") if item["less_safe"] else said,
            ]
        )
    return rows


def _practice(w: Wording, study: Study, basis: Basis, *, departs: bool) -> list[str]:
    """What is said of the departures in words."""
    lines = []
    if practice := study.get("basis"):
        source = translated_source(w, practice.get("source") or w("basis.no_source"))
        lines.append(
            w("basis.practice", name=translated_source(w, practice["name"]), source=source.rstrip("."))
        )
    if not departs:
        lines.append(w("basis.no_departures" if "departures" in basis else "basis.departures_unknown"))
    return lines


def not_checked_lines(w: Wording, topics: Mapping[str, str]) -> list[str]:
    return [
        w(f"not_checked.{name}") + (w("basis.where_off") if where == "where_off" else "")
        for name, where in topics.items()
    ]


def translated_source(w: Wording, source: str) -> str:
    """The bundled products' and bases' texts are translated; a user's own text stays as it is."""
    return next(
        (w(f"sources.{key}") for key, texts in topic("sources").items() if texts[0] == source), source
    )


def borrowed_warnings(w: Wording, study: Study) -> list[str]:
    return [w("basis.borrowed", name=name) for name in lenders(product_of(study))]


def product_warnings(w: Wording, study: Study) -> list[str]:
    flags = [w(f"basis.{flag}") for flag in ("stand_in", "illustrative") if product_of(study).get(flag)]
    return flags + borrowed_warnings(w, study)


def _borrowed_lines(w: Wording, product: Mapping[str, Any]) -> Iterator[str]:
    """Each value that is borrowed. Sheets with the same ones share a line."""
    owners: dict[tuple[str, str], list[str]] = {}
    for table in (product, *product.get("sheet", ())):
        if names := "; ".join(product_value_name(w, key) for key in borrowed_keys(table)):
            owner = product["name"] if table is product else w.quantity("mm", table["thickness_mm"])
            owners.setdefault((names, table["borrowed"]["product"]), []).append(owner)
    for (names, lender), own in owners.items():
        yield w("basis.borrowed_values", owner=" / ".join(own), name=lender, names=names)


def source_lines(w: Wording, study: Study) -> Iterator[str]:
    product = product_of(study)
    yield f"{product['name']}: {translated_source(w, product.get('source') or w('basis.no_source'))}"
    yield from product_warnings(w, study)
    yield from _borrowed_lines(w, product)
    by_source: dict[tuple[str, str], list[str]] = {}
    for sheet in product.get("sheet", ()):
        if sheet["thickness_mm"] not in values_of(study, "thickness_mm") and "profile_mm" not in product:
            continue
        keys_of: dict[str, list[str]] = {}
        sources = {**sheet.get("sources", {}), "buckling": sheet.get("buckling", {}).get("source")}
        for key, source in sources.items():
            if fit := sheet.get("fitted", {}).get(key):
                source = f"{source.rstrip('.')}. {_fit_text(w, fit)}"
            if source:
                keys_of.setdefault(source, []).append(input_name(w, key))
        for source, keys in keys_of.items():
            by_source.setdefault(("; ".join(keys), source), []).append(w.value("mm", sheet["thickness_mm"]))
    for (names, source), thicknesses in by_source.items():
        yield f"{' / '.join(thicknesses)} {w.unit('mm')} ({names}): {translated_source(w, source)}"
    trusses: dict[str, list[str]] = {}
    for truss in study.get("truss", ()):
        trusses.setdefault(truss.get("source") or w("basis.no_source"), []).append(truss["name"])
    yield from (f"{', '.join(names)}: {translated_source(w, source)}" for source, names in trusses.items())


def revision_line(w: Wording, revision: str | None, version: str) -> str:
    own = [w("basis.revision", revision=revision)] if revision else []
    return "  ·  ".join((*own, w("basis.computed_with", version=version)))


class _Content(NamedTuple):
    """What a design basis says, in items that studies may share."""

    method: Sequence[str]
    inputs: Sequence[tuple[str, Text, Text]]  # a topic, a name and its values
    practice: Sequence[str]
    departures: Sequence[tuple[Text, ...]]
    not_checked: Sequence[str]
    sources: Sequence[str]


def _content(w: Wording, study: Study, basis: Basis) -> _Content:
    departures = list(map(tuple, _departures(w, study, basis)))
    return _Content(
        [*_method(w, study, basis), *applied_bond_factor(w, study, basis)],
        [
            (heading, name, values)
            for heading, rows in _inputs(w, study, basis).items()
            for name, values in rows
        ],
        _practice(w, study, basis, departs=bool(departures)),
        departures,
        not_checked_lines(w, basis["not_checked"]),
        list(source_lines(w, study)),
    )


def _by_owners(w: Wording, studies: Mapping[str, tuple[Study, Basis]]) -> dict[str, _Content]:
    """Each item once, under the names of those that have it. What most of them share comes first."""
    owners: dict[tuple[int, Any, str], list[str]] = {}
    for name, (study, basis) in studies.items():
        for place, items in enumerate(_content(w, study, basis)):
            for item in dict.fromkeys(items):
                # A sheet's source does not name its product, so sources are not shared.
                owners.setdefault((place, item, name * (_Content._fields[place] == "sources")), []).append(
                    name
                )
    found: dict[str, list[list[Any]]] = {}
    for (place, item, _), names in sorted(owners.items(), key=lambda pair: -len(pair[1])):
        label = w.listed(names) if len(names) < len(studies) else w("basis.all_products") * (len(names) > 1)
        found.setdefault(label, [[] for _ in _Content._fields])[place].append(item)
    return {label: _Content(*lists) for label, lists in found.items()}


def basis_parts(w: Wording, study: Study, basis: Basis, more: Sequence[Part] = ()) -> list[Part]:
    """All that follows the title. `more` stands after the sources."""
    return joint_basis_parts(w, {"": (study, basis)}, more)


def joint_basis_parts(
    w: Wording, studies: Mapping[str, tuple[Study, Basis]], more: Sequence[Part] = ()
) -> list[Part]:
    """Of several studies, by their names."""
    contents = _by_owners(w, studies)
    header = [w(f"basis.departure_{name}") for name in ("input", "used", "default", "remark")]

    def section(name: str, own: _Content, style: str, size: float, padding: float) -> list[Part]:
        if name == "inputs":
            topics = dict.fromkeys(heading for heading, _, _ in own.inputs)
            rows = {one: [row for heading, *row in own.inputs if heading == one] for one in topics}
            return [
                Table([[Run(one, strong=True), ""], *rows[one]], size=size, padding=padding) for one in topics
            ]
        if name == "departures":
            table = Table([header, *own.departures], 4, size=size + 0.5, padding=padding)
            return [*(Paragraph(line, style) for line in own.practice), *[table] * bool(own.departures)]
        if not (lines := getattr(own, name)):
            return []
        if name == "not_checked" and size == SMALLEST:
            return [Paragraph("  ".join(f"•\u00a0{line}" for line in lines), style)]
        return [Bullets(lines, style)]

    def setting(style: str, size: float, padding: float) -> list[Part]:
        parts: list[Part] = [Paragraph(w("common.verify"), "strong")]
        for name, columns in _SECTIONS.items():
            each = {
                label: found
                for label, own in contents.items()
                if (found := section(name, own, style, size, padding))
            }
            are_named = list(each) not in ([""], [w("basis.all_products")])
            body = [
                part for label, own in each.items() for part in [Heading(label, level=3)] * are_named + own
            ]
            is_run_in = name == "not_checked" and size == SMALLEST
            parts.append(Heading(w(f"basis.{name}"), level=2 + (size == SMALLEST)))
            parts += [Flow(body, columns)] if columns > 1 and not is_run_in else body
        return [*parts, *more]

    roomy = setting("compact", 7.5, 1.2)
    # What no setting brings on to one page may as well have room.
    tighter = [setting("fine", 7.5, 0.5), *[setting("fine", SMALLEST, 0.3)] * (len(studies) == 1)]
    return [Fitted([roomy, *tighter, roomy])]


class Section(NamedTuple):
    heading: str
    lines: list[str]


def basis_sections(w: Wording, study: Study, basis: Basis) -> list[Section]:
    """The same as lines of plain text."""
    return joint_basis_sections(w, {"": (study, basis)})


def joint_basis_sections(w: Wording, studies: Mapping[str, tuple[Study, Basis]]) -> list[Section]:
    def lines(own: _Content) -> dict[str, list[str]]:
        departures = [
            w("basis.departure", name=name, used=used, default=default) + f" ({remark})" * bool(remark)
            for name, used, default, remark in (map(plain, row) for row in own.departures)
        ]
        inputs = [f"{plain(name)}: {plain(values)}" for _, name, values in own.inputs]
        found = (own.method, inputs, [*own.practice, *departures], own.not_checked, own.sources)
        return dict(zip(_SECTIONS, map(list, found), strict=True))

    each = {label: lines(own) for label, own in _by_owners(w, studies).items()}
    return [
        Section(": ".join(filter(None, (w(f"basis.{name}"), label))), own[name])
        for name in _SECTIONS
        for label, own in each.items()
        if own[name]
    ]
