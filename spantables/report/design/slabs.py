"""The optimiser's slabs, side by side."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

from spantables.design.objectives import OBJECTIVES, PRICED
from spantables.mechanics.arrays import Array
from spantables.report.catalogue.bars import bar_set_name
from spantables.report.design.parts import Answer, Legend, known
from spantables.report.design.rolled import ROLLED, rolled_text
from spantables.report.labels import input_heading, short_value
from spantables.report.page.parts import Table, Text
from spantables.report.wording import MISSING, Wording
from spantables.study.bar_sets import BarSet
from spantables.study.model import Study

_ONLY_IF_NEEDED = ("hold_down_kn_m",)
_SIDE_BY_SIDE = 8


def objective_heading(w: Wording, answer: Answer, objective: str) -> str:
    """With its unit, and a warning where the rates are only examples."""
    name = w(f"design.heading_{objective}")
    rates = [study[objective] for study in answer["studies"] if objective in study]
    if not rates:
        return f"{name}, {w.unit(OBJECTIVES[objective])}"
    area = f"{w.unit('m')}²"
    units = dict.fromkeys(f"{rate['unit']}/{area}" for rate in rates if rate["unit"])
    unit = " | ".join(units) or w("design.per", unit=area)
    return f"{name}, {unit}" + (w("design.illustrative") if any(r["illustrative"] for r in rates) else "")


def objective_value(w: Wording, objective: str, value: Array) -> Array:
    """In the unit of its heading."""
    return (
        value / w.converted("m", 1.0) ** 2
        if objective in PRICED
        else w.converted(OBJECTIVES[objective], value)
    )


def objective_text(w: Wording, slab: Answer, objective: str) -> str:
    value = known(slab.get(OBJECTIVES[objective]))
    if objective in PRICED:
        return w.number(objective_value(w, objective, value), 2)
    return w.value(OBJECTIVES[objective], value, None if objective == "depth" else 2)


def bars_text(w: Wording, studies: Sequence[Study], slab: Answer) -> str:
    """As in the table of least bars."""
    grid = {**studies[slab["study_number"] - 1].grid, **slab}
    name = slab.get("added_bars") or BarSet(grid["bar_count"], grid["bar_diameter_mm"]).name
    return bar_set_name(w, name)


def props_text(w: Wording, slab: Answer) -> str:
    """The lines in each span, and whether the cantilever needs props too."""
    count = "?" if slab["props"] is None else str(slab["props"])
    return w("design.props_and_cantilever", count=count) if "cantilever_propped" in slab["notes"] else count


def _rows(
    w: Wording, studies: Sequence[Study], answer: Answer, legend: Legend
) -> Iterator[tuple[str, str, Callable[[Answer], Text]]]:
    """Each row's key in a slab, its heading, and how its cells read."""

    def input_row(key: str) -> Callable[[Answer], str]:
        return lambda slab: slab[key] if key == "method" else short_value(w, key, slab[key])

    def objective_row(objective: str) -> Callable[[Answer], str]:
        return lambda slab: objective_text(w, slab, objective)

    if len(studies) > 1:
        yield "study_number", w("design.study"), lambda slab: str(slab["study_number"])
    inputs = {key: item for study in studies for key, item in study.inputs.items() if key != "span_m"}
    # A rib's bars have one row, by name. Where a deck competes, its bars join that row.
    by_name = BarSet._fields if any("second_bar_count" in study.inputs for study in studies) else ()
    chosen = [key for key, item in inputs.items() if item.role == "choice" and key not in by_name]
    yield from ((key, input_heading(w, key), input_row(key)) for key in chosen)
    if by_name:
        yield "study_number", w("design.added_bars"), lambda slab: bars_text(w, studies, slab)
    least_depth = w("design.least_depth", unit=w.unit("mm"))
    yield "least_depth_mm", least_depth, lambda slab: w.value("mm", slab["least_depth_mm"], 1, "up")
    yield "camber_mm", input_heading(w, "camber_mm"), lambda slab: w.value("mm", known(slab["camber_mm"]), 1)
    yield (
        "top_bar_count",
        input_heading(w, "top_bar_count"),
        lambda slab: w.number(known(slab["top_bar_count"])),
    )
    yield "wall_joists", input_heading(w, "wall_joists"), lambda slab: w.number(known(slab["wall_joists"]))
    yield (
        "hold_down_kn_m",
        input_heading(w, "hold_down_kn_m"),
        lambda slab: w.value("kN/m", known(slab["hold_down_kn_m"]), 2, "up"),
    )
    yield from ((key, input_heading(w, key), partial(rolled_text, w, key=key)) for key in ROLLED)
    for objective in ("weight", "cost", "carbon"):
        yield OBJECTIVES[objective], objective_heading(w, answer, objective), objective_row(objective)
    yield "props", w("design.props"), lambda slab: props_text(w, slab)
    yield (
        "load_kn_m2",
        w("design.load_kn_m2", unit=w.load_unit),
        lambda slab: legend.marked(w.load(known(slab["load_kn_m2"])), slab["governing"]),
    )
    listed = {key for study in studies for key in study.axes}
    for key in (key for key, item in inputs.items() if item.role != "choice" and key in listed):
        yield key, w("design.hardest", name=input_heading(w, key)), input_row(key)
    yield "notes", w("design.notes"), lambda slab: legend.numbers(_notes(slab))


def _notes(slab: Answer) -> list[str]:
    return [*slab["notes"], *(["methods_skipped"] if slab["methods_without_data"] else [])]


def slab_tables(
    w: Wording, studies: Sequence[Study], answer: Answer, slabs: Mapping[str, Answer], legend: Legend
) -> Iterator[Table]:
    """A column for each slab, under its label."""
    labels, rows = list(slabs), list(_rows(w, studies, answer, legend))
    for first in range(0, len(labels), _SIDE_BY_SIDE):
        shown = [slabs[label] for label in labels[first : first + _SIDE_BY_SIDE]]
        body: list[list[Text]] = [
            [heading, *(text(slab) if key in slab else MISSING for slab in shown)]
            for key, heading, text in rows
            if any(slab.get(key) if key in _ONLY_IF_NEEDED else key in slab for slab in shown)
        ]
        yield Table([[w("design.slab"), *labels[first : first + _SIDE_BY_SIDE]], *body], padding=1.6)
