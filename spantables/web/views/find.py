"""The best of the study's slabs for one span and one load."""

from typing import Any, NamedTuple

from spantables.api.design import optimise
from spantables.inputs import LOAD, SPAN
from spantables.report.catalogue.marks import printed_note
from spantables.report.design.parts import known, reason
from spantables.report.design.slabs import bars_text, objective_heading, objective_text, props_text
from spantables.report.labels import input_heading, sentence, short_value
from spantables.report.wording import MISSING, Wording
from spantables.study.bar_sets import BarSet
from spantables.study.model import Study
from spantables.web.draft import Draft
from spantables.web.form.field import Field, Fields
from spantables.web.form.numbers import number
from spantables.web.form.typed import read_number
from spantables.web.form.whole import RATES
from spantables.web.views.question import Question, Tab

_RUNNERS_UP = 9
_USUAL = {"si": (3.0, 3.0), "us": (3.048, 4.788025898)}  # m and kN/m²: 10 ft and 100 psf


class Row(NamedTuple):
    cells: list[str]
    notes: list[int]
    cell: dict[str, Any]  # as a table's cell has it, for the calculation sheet


def _reason(w: Wording, name: str) -> str:
    """In the catalogue's words where it has its own, which name no key."""
    return printed_note(w, name) if w.has(f"catalogue.note_{name}") else reason(w, name)


def _columns(w: Wording, study: Study, answer: dict[str, Any], slab: dict[str, Any]) -> dict[str, str]:
    """All that it takes to order the slab."""
    by_name = BarSet._fields if "second_bar_count" in study.inputs else ()
    found = {
        input_heading(w, key): short_value(w, key, slab[key])
        for key, item in study.inputs.items()
        if item.role == "choice" and key in slab and key not in by_name
    }
    if by_name:
        found[w("design.added_bars")] = bars_text(w, [study], slab)
    for key, decimals in (("camber_mm", 1), ("top_bar_count", None), ("wall_joists", None)):
        if key in slab:
            found[input_heading(w, key)] = w.value(key, known(slab[key]), decimals)
    found[f"{w('catalogue.side_weight')}, {w.load_unit}"] = w.weight(slab["self_weight_kn_m2"])
    found |= {objective_heading(w, answer, name): objective_text(w, slab, name) for name in study.rates}
    return found | {
        w("web.props"): props_text(w, slab),
        w("web.carries", unit=w.load_unit): w.load(slab["load_kn_m2"]) if slab["load_kn_m2"] else MISSING,
        w("web.governs"): _reason(w, slab["governing"]) if slab["governing"] else MISSING,
    }


def _fields(make: Fields, draft: Draft) -> list[Field]:
    w, (span, load) = draft.w, _USUAL[draft.w.units]
    goals = ["depth", *(goal for goal in RATES if goal in draft.document)]
    fields = [
        number(make, "span_m", w("web.span"), SPAN, read_number, span),
        number(make, "load_kn_m2", w("web.load"), LOAD, read_number, load),
        make.choice("minimise", w("web.least"), {goal: w(f"design.{goal}") for goal in goals}),
        make.switch("no_props", w("web.no_props")),
    ]
    fields[0].flags, fields[1].flags, fields[2].options[""] = ("span",), ("load",), w("design.weight")
    return fields


def _find(question: Question) -> dict[str, Any]:
    w, study, asked = question.w, question.study, question.asked
    span, load = map(asked.get, ("span_m", "load_kn_m2"), _USUAL[w.units])
    goal = asked["minimise"] if asked.get("minimise") in (*study.rates, "depth") else "weight"
    no_props = bool(asked.get("no_props"))
    answer = optimise(study, span, load, goal, no_props=no_props, alternatives=_RUNNERS_UP)
    slabs = [answer["best"], *answer["alternatives"]] if answer["best"] else [answer["nearest"]]
    notes: dict[str, int] = {}
    headings = max((list(_columns(w, study, answer, slab)) for slab in slabs), key=len)

    def row(slab: dict[str, Any]) -> Row:
        own = [*slab["notes"], *["methods_skipped"] * bool(slab["methods_without_data"])]
        numbers = sorted(notes.setdefault(sentence(_reason(w, name)), len(notes) + 1) for name in own)
        cell = {"values": slab["settings"], "load_kn_m2": load, "no_props": no_props}
        texts = _columns(w, study, answer, slab)
        return Row([texts.get(heading, MISSING) for heading in headings], numbers, cell)

    job = {"span": w.with_span_unit(w.given_span(span)), "load": f"{w.weight(load)} {w.load_unit}"}
    counts = {"working": answer["feasible_candidates"], "count": answer["candidates"]}
    reasons = "; ".join(_reason(w, name) for name in slabs[0]["stopped_by"])
    return {
        "works": bool(answer["best"]),
        "title": w("web.found" if answer["best"] else "web.none_found", **job),
        "lead": w("web.found_lead", **counts) if answer["best"] else w("web.nearest", reasons=reasons),
        "headings": headings,
        "reservations": [
            sentence(_reason(w, name)) for name in (answer["best"] or {}).get("reservations", ())
        ],
        "rows": [row(slab) for slab in slabs],
        "notes": notes,
        "not_checked": [w(f"not_checked.{topic}") for topic in answer["studies"][0]["not_checked"]],
    }


TAB = Tab("find", _find, "find", _fields)
