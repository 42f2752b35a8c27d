"""The optimiser's report: the best slab, its rivals, the Pareto front, or a selection chart."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from spantables.design.candidates import never_checked
from spantables.report.basis import switched_off
from spantables.report.catalogue.bars import bar_set_name
from spantables.report.catalogue.captions import DOT, phrases
from spantables.report.catalogue.marks import CAMBER
from spantables.report.design import optimum_plots
from spantables.report.design.files import basis_page, write_files
from spantables.report.design.parts import Answer, Legend, conditions, note_lines, reason, wording_of
from spantables.report.design.slabs import objective_text, props_text, slab_tables
from spantables.report.labels import input_text, sentence
from spantables.report.page.parts import (
    Banner,
    Bullets,
    Heading,
    Paragraph,
    Part,
    Plot,
    Run,
    Table,
    Text,
    Title,
)
from spantables.report.sheet.summary import load_text
from spantables.report.wording import MISSING, Wording
from spantables.study.bar_sets import BarSet
from spantables.study.model import Study

_LOADS_SIDE_BY_SIDE = 12
_SAME_IN_EVERY_CELL = ("study_number", "added_bars", "self_weight_kn_m2", "methods_without_data")


def _asked(w: Wording, job: Answer) -> dict[str, str]:
    return {"span": input_text(w, "span_m", job["span_m"]), "load": load_text(w, job["required_load_kn_m2"])}


def _title(w: Wording, studies: Sequence[Study], answer: Answer) -> Title:
    lines = [w("design.goal", objective=w(f"design.{answer['minimise']}"), count=answer["candidates"])]
    lines += [w("design.no_props")] if answer["no_props"] else []
    for key in ("max_depth", "depth_step"):
        lines += [w(f"design.{key}", size=w.quantity("mm", size))] if (size := answer[f"{key}_mm"]) else []
    light = w("design.chart") if "chart" in answer else w("design.job", **_asked(w, answer))
    return Title(w("design.title_optimise"), light, " ".join(lines))


def _studies(w: Wording, studies: Sequence[Study], answer: Answer) -> list[Text]:
    lines: list[Text] = []
    for number, study in enumerate(studies, 1):
        name = f"{w('design.study')} {number}" if len(studies) > 1 else w("design.study")
        lines.append(f"{name}: {study.title.rstrip('.')}. {conditions(w, study)}".strip())
        if sets := answer["studies"][number - 1].get("bar_sets"):
            lines.append(w("design.stock", sets="; ".join(bar_set_name(w, name) for name in sets)))
    if len({str(study.grid["finishes_kn_m2"]) for study in studies}) > 1:
        lines.append(Run(w("design.unlike_finishes"), strong=True))
    return lines


def _choices(studies: Sequence[Study], slab: Answer) -> dict[str, Any]:
    inputs = studies[slab["study_number"] - 1].inputs
    return {key: value for key, value in slab.items() if key in inputs and inputs[key].role == "choice"}


def _described(w: Wording, studies: Sequence[Study], slab: Answer) -> str:
    study, chosen = studies[slab["study_number"] - 1], _choices(studies, slab)
    needs = []
    if name := slab.get("added_bars"):
        chosen = {key: value for key, value in chosen.items() if key not in BarSet._fields}
        bars = w("catalogue.with_bars", bars=bar_set_name(w, name))
        needs.append(w("catalogue.without_bars") if name == "0" else bars)
        if camber := slab.get("camber_mm"):
            needs.append(w("design.camber", camber=w.quantity("mm", camber, 1)))
    elif "bar_count" in chosen or "bar_diameter_mm" in chosen:
        chosen = {key: study.grid[key] for key in ("bar_count", "bar_diameter_mm")} | chosen
    off = switched_off(study.resolved(), chosen)
    text = DOT.join([*phrases(w, {key: value for key, value in chosen.items() if key not in off}), *needs])
    return f"{slab['study']}: {text}" if len(studies) > 1 else text


def _obstacles(w: Wording, slab: Answer) -> str:
    return w("design.stopped_by", reasons="; ".join(reason(w, name) for name in slab["stopped_by"]))


def _each_study(w: Wording, studies: Sequence[Study], answer: Answer, legend: Legend) -> Iterator[Part]:
    """The runners-up often all come from one study, and so say nothing of the others."""
    bests = {slab["study_number"]: slab for slab in answer["best_of_each_study"]}
    if len(bests) > 1:
        yield Heading(w("design.each_study"))
        yield from slab_tables(w, studies, answer, {f"B{n}": slab for n, slab in bests.items()}, legend)
    for number, study in enumerate(studies, 1):
        if number not in bests:
            yield Paragraph(w("design.none_in_study", number=number, title=study.title))


def _best(w: Wording, studies: Sequence[Study], best: Answer) -> Banner:
    text = _described(w, studies, best)
    if not best["reservations"]:
        return Banner(w("design.best"), text)
    reasons = " ".join(sentence(reason(w, name)) for name in best["reservations"])
    return Banner(w("design.best_with_reservations"), f"{text}. {reasons}", "warning")


def _job(w: Wording, studies: Sequence[Study], answer: Answer, cloud: Any) -> Iterator[Part]:
    legend = Legend(w)
    if not (best := answer["best"]):
        nearest = answer["nearest"]
        text = f"{w('design.nearest', slab=_described(w, studies, nearest))} {_obstacles(w, nearest)}"
        yield from (Banner(w("design.no_slab_works"), text, "bad"), Bullets(_studies(w, studies, answer)))
        yield from slab_tables(w, studies, answer, {MISSING: nearest}, legend)
        yield from legend.lines()
        return
    yield _best(w, studies, best)
    others = [note for note in best["notes"] if note not in best["reservations"]]
    yield Bullets([*note_lines(w, others), *_studies(w, studies, answer)])
    yield Heading(w("design.runners_up"), w("design.that_work", count=answer["feasible_candidates"]))
    ranked = {str(rank): slab for rank, slab in enumerate([best, *answer["alternatives"]], 1)}
    yield from slab_tables(w, studies, answer, ranked, legend)
    if len(studies) > 1:
        yield from _each_study(w, studies, answer, legend)

    first, second = (w(f"design.{name}") for name in answer["pareto"]["objectives"])
    front = {f"P{number}": slab for number, slab in enumerate(answer["pareto"]["front"], 1)}
    yield Heading(w("design.pareto", first=first, second=second))
    yield Plot(partial(optimum_plots.draw_front, answer, front, cloud, w), 220, w("design.pareto_plot"))
    yield from slab_tables(w, studies, answer, front, legend)
    yield from legend.lines()


def _chart(w: Wording, studies: Sequence[Study], answer: Answer) -> Iterator[Part]:
    legend, slabs = Legend(w), dict[str, dict[str, Any]]()
    labels: dict[str, str] = {}
    cells: dict[float, dict[float, optimum_plots.Cell | None]] = {}
    for job in answer["chart"]:
        cell = None
        if best := job["best"]:
            chosen = _choices(studies, best)
            label = labels.setdefault(str([best["study_number"], chosen]), str(len(labels) + 1))
            kept = {key: best[key] for key in _SAME_IN_EVERY_CELL if key in best}
            slab = slabs.setdefault(label, chosen | kept | {"notes": []})
            slab["notes"] += best["notes"]
            for need in {"top_bar_count", "hold_down_kn_m", "wall_joists"} & best.keys():
                slab[need] = max(slab.get(need, 0), best[need])
            props = props_text(w, best)
            text = label + f" ({props})" * (props != "0") + f" {CAMBER}" * bool(best.get("camber_mm"))
            value = objective_text(w, best, answer["minimise"])
            cell = optimum_plots.Cell(text, value, int(label), best["study_number"])
        cells.setdefault(job["span_m"], {})[job["required_load_kn_m2"]] = cell

    loads = list(next(iter(cells.values())))
    yield Bullets(_studies(w, studies, answer))
    height = min(90 + 26 * len(loads), 480)
    yield Plot(partial(optimum_plots.draw_chart, answer, cells, w), height, w("design.chart_plot"))
    cambered = any(job["best"] and job["best"].get("camber_mm") for job in answer["chart"])
    yield Heading(w("design.chart_table"))
    yield Paragraph(w("design.chart_key") + f" {w('design.chart_camber', sign=CAMBER)}" * cambered, "small")
    for first in range(0, len(loads), _LOADS_SIDE_BY_SIDE):
        shown = loads[first : first + _LOADS_SIDE_BY_SIDE]
        rows = [
            [w.given_span(span), *(cell.label if (cell := row[load]) else MISSING for load in shown)]
            for span, row in cells.items()
        ]
        corner = w("design.chart_corner", span=w.span_unit, load=w.load_unit)
        yield Table([[corner, *(w.value("kN/m²", load) for load in shown)], *rows], padding=1.6)
    if slabs:
        yield Heading(w("design.chart_slabs"))
        yield from slab_tables(w, studies, answer, slabs, legend)
        yield from legend.lines()
    if failed := next((job for job in answer["chart"] if not job["best"]), None):
        nearest = failed["nearest"]
        yield Heading(w("design.none", job=w("design.job", **_asked(w, failed))), level=3)
        yield Paragraph(
            f"{w('design.nearest', slab=_described(w, studies, nearest))} {_obstacles(w, nearest)}"
        )
        yield Bullets(note_lines(w, nearest["notes"]))


def parts(
    w: Wording, studies: Sequence[Study], answer: Answer, cloud: Any = None, *, command: str | None = None
) -> Iterator[Part]:
    """`cloud` holds the rows of `Search.cloud`, for the plot; `command` checks the best slab."""
    yield _title(w, studies, answer)
    yield from _chart(w, studies, answer) if "chart" in answer else _job(w, studies, answer, cloud)
    if command:
        yield Heading(w("design.to_check"))
        yield Paragraph(command, "code")


def _csv_rows(studies: Sequence[Study], answer: Answer) -> list[dict[str, Any]]:
    rows = []
    for job in answer.get("chart", [answer]):
        roles = {
            "best": [job["best"]],
            "alternative": job.get("alternatives", ()),
            "best_of_study": job.get("best_of_each_study", ()) if len(studies) > 1 else (),
            "pareto": job.get("pareto", {}).get("front", ()),
            "nearest": [job["nearest"]],
        }
        for role, slabs in roles.items():
            asked = {"role": role, "span_m": job["span_m"], "required_load_kn_m2": job["required_load_kn_m2"]}
            rows += [asked | slab for slab in slabs if slab]
    # The inputs of both systems come before the results.
    present = dict.fromkeys(key for row in rows for key in row if key != "settings")
    inputs = [key for key in present if any(key in study.inputs for study in studies)]
    names = dict.fromkeys(["role", "span_m", "required_load_kn_m2", "study", *inputs, *present])
    return [{name: row.get(name) for name in names} for row in rows]


def write(output: Path, studies: Sequence[Study], answer: Answer, cloud: Any, language: str) -> list[str]:
    w = wording_of(studies[0], language)
    content = [*parts(w, studies, answer, cloud), *_rates(w, studies)]
    for study in studies:
        content += basis_page(w, study, named=len(studies) > 1, not_checked=never_checked(study))
    return write_files(
        output,
        "optimise",
        studies[0],
        w,
        title=f"{w('design.title_optimise')}: {'; '.join(study.title for study in studies)}",
        parts=content,
        tables={"optimise": _csv_rows(studies, answer)},
    )


def _rates(w: Wording, studies: Sequence[Study]) -> Iterator[Part]:
    """The user's rates, so that the page can be checked without the study."""

    def text(key: str, rate: Any) -> str:
        if isinstance(rate, dict):
            by_class = ((w.quantity("fck_mpa", float(fck)), w.value(key, one)) for fck, one in rate.items())
            return "; ".join(map(": ".join, by_class))
        return MISSING if rate is None else w.value(key, rate)

    columns = {
        " ".join(filter(None, (w(f"design.heading_{name}"), rates.unit and f"({rates.unit})")))
        + (f", {w('design.study')} {number}" if len(studies) > 1 else "")
        + (w("design.illustrative") if rates.illustrative else ""): rates.plain()
        for number, study in enumerate(studies, 1)
        for name, rates in study.rates.items()
    }
    if keys := list(
        dict.fromkeys(key for rates in columns.values() for key in rates if w.has(f"design.{key}_rate"))
    ):
        yield Heading(w("design.rates"))
        rows = [
            [
                w(f"design.{key}_rate", unit=w.unit(key).lstrip("/")),
                *(text(key, rates.get(key)) for rates in columns.values()),
            ]
            for key in keys
        ]
        yield Table([["", *columns], *rows])
