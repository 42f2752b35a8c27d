"""The notes that end a study's reports: definitions, assumptions, sources, and what is not checked."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from spantables.codes.editions import PRODUCT_OF_SYSTEM
from spantables.codes.en1994_1_1_annex_b import COVERED_STRENGTH
from spantables.products.ranges import USUAL_DENSITY
from spantables.report.document import Document
from spantables.report.labels import input_heading, input_name, input_value
from spantables.report.wording import Wording, topic

Study = Mapping[str, Any]  # as `Study.resolved` gives it
_MOST_LISTED = 8
# Inputs that do nothing unless one of the first is switched on.
_DEPENDANTS = {
    ("bar_count",): ("bar_diameter_mm",),
    ("bar_count", "fire_minutes"): ("bar_height_mm",),
    ("bar_count", "fire_minutes", "top_steel_mm2_m"): ("bar_grade",),
    ("stud_count",): ("stud_diameter_mm", "stud_edge_mm", "stud_fu_mpa"),
    ("point_load_kn",): ("point_load_size_mm",),
    ("wall_along_kn_m",): ("wall_width_mm",),
    ("top_steel_mm2_m",): ("top_diameter_mm", "crack_limit_mm", "psi_1"),
    ("top_steel_mm2_m", "min_frequency_hz"): ("psi_2",),
    ("top_steel_mm2_m", "point_load_kn", "wall_along_kn_m"): ("top_cover_mm",),
    ("top_steel_mm2_m", "point_load_kn", "wall_along_kn_m", "bar_count"): ("gamma_s",),
    ("fire_minutes",): ("fire_insulation", "gamma_g_fire", "psi_fire"),
}
_ALWAYS_SHOWN = ("finishes_kn_m2", "extra_concrete_mm", "construction_kn_m2", "concrete_density_kg_m3")
_OFF = {"slab_spans": 1, "concrete_density_kg_m3": USUAL_DENSITY}
# The first of each group switches it on.
_STATED = (
    *((key,) for key in ("fck_mpa", "concrete_density_kg_m3")),
    ("bar_count", "bar_diameter_mm", "bar_grade"),
    ("slab_spans", "top_steel_mm2_m"),
    *((key,) for key in ("stud_count", "point_load_kn", "wall_across_kn_m", "wall_along_kn_m")),
    *((key,) for key in ("fire_minutes", "min_frequency_hz", "block_kn_m3")),
)


def values_of(study: Study, key: str) -> list[Any]:
    value = study["grid"].get(key, 0)
    return value if isinstance(value, list) else [value]


def product_of(study: Study) -> Mapping[str, Any]:
    return study[PRODUCT_OF_SYSTEM[study["system"]]]


def is_on(grid: Mapping[str, Any], *keys: str) -> bool:
    """Whether any of these inputs is switched on anywhere. Most are off at zero."""
    values = ((key, value) for key in keys if key in grid for value in np.ravel(grid[key]).tolist())
    return any(value != _OFF.get(key, 0) for key, value in values)


def stated(grid: Mapping[str, Any], named: Mapping[str, Any]) -> dict[str, Any]:
    """What one slab's results must not be read without, besides the inputs that already name it."""
    grid = {**grid, **named}
    return {key: grid[key] for keys in _STATED if is_on(grid, keys[0]) for key in keys if key not in named}


def tested_range(w: Wording, study: Study, thickness: float) -> str:
    """What the tests behind that sheet's bond values cover."""
    sheets = [sheet for sheet in product_of(study)["sheet"] if sheet["thickness_mm"] <= thickness]
    tested = max(sheets, key=lambda sheet: sheet["thickness_mm"]).get("tested", {}) if sheets else {}
    parts = [
        w(f"basis.tested_{key}", least=tested[key][0], most=tested[key][1])
        for key in ("depth_mm", "shear_span_mm", "compactness")
        if key in tested
    ]
    parts += [
        w(f"basis.tested_{key}", least=COVERED_STRENGTH * tested[key])
        for key in ("fc_mpa", "fy_mpa")
        if key in tested
    ]
    density = tested.get("density_kg_m3")
    parts.append(w("basis.tested_density", least=density) if density else w("basis.tested_normal_concrete"))
    return w("basis.tested", ranges="; ".join(parts))


def _listing(w: Wording, study: Study, key: str) -> str:
    texts = [input_value(w, key, value) for value in values_of(study, key)]
    if len(texts) > _MOST_LISTED:
        return w("basis.many", first=texts[0], last=texts[-1], count=len(texts))
    return "; ".join(texts)


def input_rows(w: Wording, study: Study) -> list[list[str]]:
    """Name and values of each input that takes part."""
    idle = {
        key
        for on, keys in _DEPENDANTS.items()
        for key in keys
        if study["system"] == "deck" and not is_on(study["grid"], *on)
    }
    return [
        [input_heading(w, key), _listing(w, study, key)]
        for key in study["grid"]
        if key not in idle and (key in _ALWAYS_SHOWN or is_on(study["grid"], key))
    ]


def method_lines(w: Wording, study: Study) -> Iterator[str]:
    """How the slab is modelled."""
    system, family = study["system"], study["code"][:2]
    yield w("basis.load", finishes=_listing(w, study, "finishes_kn_m2"))
    yield w("basis.span")
    yield w(f"basis.casting_{system}" + (f"_{family}" if system == "deck" else ""))
    yield w("basis.arrangements")
    yield w(f"basis.cured_{system}")
    options = {
        "concentrated": is_on(study["grid"], "point_load_kn", "wall_across_kn_m", "wall_along_kn_m"),
        "continuous": is_on(study["grid"], "slab_spans"),
        "fire": is_on(study["grid"], "fire_minutes"),
        "vibration": is_on(study["grid"], "min_frequency_hz"),
        "studs": is_on(study["grid"], "stud_count"),
        "bars": system == "deck" and is_on(study["grid"], "bar_count"),
        "diagonals": "diagonals" in values_of(study, "shear_model"),
        "sharing": "yes" in values_of(study, "truss_shares_load"),
    }
    yield from (w(f"basis.{name}") for name, on in options.items() if on)


def not_checked_lines(w: Wording, topics: Mapping[str, str]) -> list[str]:
    return [
        w(f"not_checked.{name}") + (w("basis.where_off") if where == "where_off" else "")
        for name, where in topics.items()
    ]


def _translated(w: Wording, source: str) -> str:
    """The bundled products' sources are translated; a user's own text stays as it is."""
    return next(
        (w(f"sources.{key}") for key, texts in topic("sources").items() if texts[0] == source), source
    )


def source_lines(w: Wording, study: Study) -> Iterator[str]:
    product = product_of(study)
    yield f"{product['name']}: {_translated(w, product.get('source') or w('basis.no_source'))}"
    yield from (w(f"basis.{flag}") for flag in ("stand_in", "illustrative") if product.get(flag))
    by_source: dict[tuple[str, str], list[str]] = {}
    for sheet in product["sheet"]:
        if sheet["thickness_mm"] not in values_of(study, "thickness_mm") and "profile_mm" not in product:
            continue
        keys_of: dict[str, list[str]] = {}
        sources = {**sheet.get("sources", {}), "buckling": sheet.get("buckling", {}).get("source")}
        for key, source in sources.items():
            if source:
                keys_of.setdefault(source, []).append(input_name(w, key))
        for source, keys in keys_of.items():
            by_source.setdefault(("; ".join(keys), source), []).append(w.number(sheet["thickness_mm"]))
    for (names, source), thicknesses in by_source.items():
        yield f"{' / '.join(thicknesses)} mm ({names}): {_translated(w, source)}"
    trusses: dict[str, list[str]] = {}
    for truss in study.get("truss", ()):
        trusses.setdefault(truss.get("source") or w("basis.no_source"), []).append(truss["name"])
    yield from (f"{', '.join(names)}: {_translated(w, source)}" for source, names in trusses.items())


def add_basis(
    document: Document, study: Study, *, standard: str, not_checked: Mapping[str, str], level: int
) -> None:
    w = document.wording
    document.paragraph(w("common.verify"), "strong")
    document.heading(w("basis.method"), level)
    document.bullets([w("basis.standard", standard=standard), *method_lines(w, study)])
    document.heading(w("basis.not_checked"), level)
    document.bullets(not_checked_lines(w, not_checked))
    document.heading(w("basis.inputs"), level, room=140)
    rows = input_rows(w, study)
    half = (len(rows) + 1) // 2
    pairs = zip(rows[:half], [*rows[half:], ["", ""]], strict=False)
    document.table([left + right for left, right in pairs], text_columns=4, header=False)
    document.heading(w("basis.sources"), level)
    document.bullets(source_lines(w, study))
