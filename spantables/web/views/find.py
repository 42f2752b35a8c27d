"""The best of the study's slabs for one span and one load."""

from typing import Any, NamedTuple

from spantables.api.design import optimise
from spantables.design.objectives import OBJECTIVES
from spantables.report.design.parts import reason
from spantables.report.labels import input_heading, input_value, sentence
from spantables.report.wording import MISSING, Wording
from spantables.study.model import Study
from spantables.web.views.question import Question

_RUNNERS_UP = 9
USUAL = {"si": (3.0, 3.0), "us": (3.048, 4.788025898)}  # m and kN/m²: 10 ft and 100 psf


class Row(NamedTuple):
    cells: list[str]
    notes: list[int]
    cell: dict[str, Any]  # as a table's cell has it, for the calculation sheet


def _columns(w: Wording, study: Study, slab: dict[str, Any]) -> dict[str, str]:
    found = {
        input_heading(w, key): input_value(w, key, slab[key])
        for key, item in study.inputs.items()
        if item.role == "choice" and key in slab
    }
    found[f"{w('catalogue.side_weight')}, {w.load_unit}"] = w.weight(slab["self_weight_kn_m2"])
    for name, rates in study.rates.items():
        heading = f"{w(f'design.{name}').capitalize()}, {rates.unit or ''}/m²"
        value = slab.get(OBJECTIVES[name])
        found[heading + w("design.illustrative") * rates.illustrative] = (
            MISSING if value is None else w.number(value, 2)
        )
    return found | {
        w("web.props"): "?" if slab["props"] is None else str(slab["props"]),
        w("web.carries", unit=w.load_unit): w.load(slab["load_kn_m2"]) if slab["load_kn_m2"] else MISSING,
        w("web.governs"): reason(w, slab["governing"]) if slab["governing"] else MISSING,
    }


def find(question: Question) -> dict[str, Any]:
    w, study, asked = question.w, question.study, question.asked
    span, load = USUAL[w.units]
    span = question.span(text) if (text := asked.get("span", "").strip()) else span
    load = question.load(text) if (text := asked.get("load", "").strip()) else load
    goal = asked["minimise"] if asked.get("minimise") in (*study.rates, "depth") else "weight"
    no_props = bool(asked.get("no_props"))
    answer = optimise(study, span, load, goal, no_props=no_props, alternatives=_RUNNERS_UP)
    slabs = [answer["best"], *answer["alternatives"]] if answer["best"] else [answer["nearest"]]
    notes: dict[str, int] = {}

    def row(slab: dict[str, Any]) -> Row:
        own = [*slab["notes"], *["methods_skipped"] * bool(slab["methods_without_data"])]
        numbers = sorted(notes.setdefault(sentence(reason(w, name)), len(notes) + 1) for name in own)
        cell = {"values": slab["settings"], "load_kn_m2": load, "no_props": no_props}
        return Row(list(_columns(w, study, slab).values()), numbers, cell)

    job = {"span": w.with_span_unit(w.given_span(span)), "load": f"{w.weight(load)} {w.load_unit}"}
    counts = {"working": answer["feasible_candidates"], "count": answer["candidates"]}
    reasons = "; ".join(reason(w, name) for name in slabs[0]["stopped_by"])
    return {
        "works": bool(answer["best"]),
        "title": w("web.found" if answer["best"] else "web.none_found", **job),
        "lead": w("web.found_lead", **counts) if answer["best"] else w("web.nearest", reasons=reasons),
        "headings": list(_columns(w, study, slabs[0])),
        "rows": [row(slab) for slab in slabs],
        "notes": notes,
        "not_checked": [w(f"not_checked.{topic}") for topic in answer["studies"][0]["not_checked"]],
    }
