"""A floor's slab, its bays and their items, in a few words each."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from spantables.codes.editions import EDITIONS
from spantables.design.floor import order
from spantables.design.floor.solution import Built
from spantables.inputs.placed import VALUE_KEYS, Opening, PlacedLoad
from spantables.report.catalogue.bars import bar_set_name
from spantables.report.catalogue.captions import DOT, phrases
from spantables.report.design.parts import reason
from spantables.report.floor.job import Job
from spantables.report.floor.listing import Measured, grouped, measured_text
from spantables.report.labels import input_text
from spantables.report.page.parts import Title
from spantables.report.wording import Wording, topic
from spantables.study.bar_sets import BarSet

Row = Mapping[str, Any]
_NAMES_SHOWN = 8


def counted(w: Wording, key: str, count: int, **fields: Any) -> str:
    """In the singular or the plural."""
    return w(f"floor.{key}_one" if count == 1 else f"floor.{key}", count=count, **fields)


def names(w: Wording, some: Sequence[str], most: int = _NAMES_SHOWN) -> str:
    if len(some) <= most:
        return ", ".join(some)
    return w("floor.and_more", names=", ".join(some[: most - 1]), count=len(some) - most + 1)


def choices_text(w: Wording, values: Row) -> list[str]:
    values = dict(values)
    leading = [
        key for entry in topic("floor") if (key := entry.removeprefix("slab_")) != entry and key in values
    ]
    first = [w(f"floor.slab_{key}", value=input_text(w, key, values.pop(key))) for key in leading]
    rest = (text if text[1:2].isupper() else text[0].lower() + text[1:] for text in phrases(w, values))
    return [re.sub(r"(?<=\d) (?=mm|MPa|in\b|psi)", "\u00a0", text) for text in (*first, *rest)]


def slab_text(w: Wording, job: Job, slab: Row) -> str:
    study = job.studies[slab["study_number"] - 1]
    return ", ".join(
        [slab["product"], *choices_text(w, {k: v for k, v in slab.items() if k in study.inputs})]
    )


def own_choices(job: Job, row: Row) -> dict[str, Any]:
    """Those of a bay besides its steel."""
    inputs = job.study.inputs
    return {
        name: value
        for name, value in row.items()
        if name in inputs and inputs[name].role == "choice" and inputs[name].subject != "continuity"
        if name not in BarSet._fields
        and (row.get("added_bars", "0") != "0" or inputs[name].subject != "bars")
    }


def title(w: Wording, job: Job, subject: str, *more: str) -> Title:
    bays = job.found.best.bays.values()
    area = f"{grouped(w.value('m²', order.area_of(bays), 1))} {w.unit('m²')}"
    facts = [counted(w, "bays", sum(built.bay.count for built in bays)), area, EDITIONS[job.study.code].title]
    return Title(job.floor.name or w("floor.unnamed"), w(f"floor.{subject}"), DOT.join([*more, *facts]))


def money(w: Wording, price: Row, value: float, decimals: int = 0) -> str:
    """A currency goes before the number, and a unit of carbon after it."""
    number, unit = grouped(w.number(value, decimals)), price["unit"] or ""
    return (
        f"{number}\u00a0{unit}" if "CO" in unit.upper().replace("COP", "") else f"{unit}\u00a0{number}"
    ).strip("\u00a0")


def bay_name(built: Built) -> str:
    return built.bay.name + f"\u00a0(×{built.bay.count})" * (built.bay.count > 1)


def size_text(w: Wording, built: Built) -> str:
    return f"{w.given_span(built.bay.span_m)}\u00a0×\u00a0{w.given_span(built.bay.width_m)}"


def load_value(w: Wording, load: PlacedLoad) -> str:
    key = VALUE_KEYS[load.kind]
    return w.quantity(key, load.value if w.units == "us" else round(load.value, 2))


def opening_size(w: Wording, opening: Opening) -> str:
    return f"{w.value('mm', opening.length_mm)}\u00a0×\u00a0{w.value('mm', opening.width_mm)}"


def also_carries(w: Wording, job: Job, built: Built) -> str:
    """What a bay has besides its uniform load: its items, its overhang, and the inputs of its row."""
    bay, study = built.bay, job.study
    kinds = Counter(load.kind.replace("-", "_") for load in (*study.loads, *bay.loads))
    found = [counted(w, kind, count) for kind, count in kinds.items()]
    if openings := (*study.openings, *bay.openings):
        found.append(counted(w, "openings", len(openings), size=opening_size(w, openings[0])))
    if built.size.overhang:
        found.append(w("floor.overhang", length=w.with_span_unit(w.given_span(built.size.overhang))))
    own = {
        name: built.values[name]
        for name in bay.inputs
        if name in built.values and study.inputs[name].role != "choice"
        if built.values[name] != study.grid.get(name)
    }
    text = ", ".join([*found, *choices_text(w, own)])
    return text[:1].upper() + text[1:]


def bars_text(w: Wording, row: Row) -> str | None:
    return None if row.get("added_bars", "0") == "0" else bar_set_name(w, row["added_bars"])


def top_steel_text(w: Wording, job: Job, built: Built) -> str | None:
    """A deck's is given by the metre, and a rib's in bars."""
    if not (built.member.continuous or built.size.top_bars or built.size.root_bars):
        return None
    diameter, area = (
        order.value_of(job.found.best, built, f"top_{key}") for key in ("diameter_mm", "steel_mm2_m")
    )
    if area:
        return f"{measured_text(w, Measured(area, 'mm²/m', 0))}, φ{w.number(diameter)}"
    count = built.details.get("top_bar_count", 0)
    return f"{w.number(count)}φ{w.number(diameter)}" if count > 0 else None


def props_text(w: Wording, row: Row) -> str | None:
    if "cantilever_propped" in row["notes"]:
        return w("design.props_and_cantilever", count=row["props"]) if row["props"] else w("floor.cantilever")
    return "?" if row["props"] is None else str(row["props"]) if row["props"] else None


def reasons(w: Wording, some: Sequence[str]) -> str:
    return "; ".join(reason(w, name) for name in some)
