"""The optimiser's report: the best slab, its rivals, the Pareto front, or a selection chart."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from spantables.design.candidates import never_checked
from spantables.report.design import optimum_plots
from spantables.report.design.files import write_files
from spantables.report.design.parts import (
    Answer,
    Heading,
    Legend,
    Part,
    Picture,
    Table,
    Text,
    note_lines,
    reason,
)
from spantables.report.design.slabs import objective_text, slab_tables
from spantables.report.labels import settings
from spantables.report.wording import MISSING, Wording
from spantables.study.model import Study

_LOADS_SIDE_BY_SIDE = 12


def _question(w: Wording, studies: Sequence[Study], answer: Answer) -> Iterator[Part]:
    for number, study in enumerate(studies, 1):
        yield Text(f"{w('design.study')} {number}: {study.title}" if len(studies) > 1 else study.title)
    lines = [w("design.goal", objective=w(f"design.{answer['minimise']}"), count=answer["candidates"])]
    lines += [w("design.no_props")] if answer["no_props"] else []
    lines += [w("design.max_depth", depth=answer["max_depth_mm"])] if answer["max_depth_mm"] else []
    lines += [w("design.depth_step", step=answer["depth_step_mm"])] if answer["depth_step_mm"] else []
    yield Text(" ".join(lines))
    if len({str(study.grid["finishes_kn_m2"]) for study in studies}) > 1:
        yield Text(w("design.unlike_finishes"), "strong")


def _choices(studies: Sequence[Study], slab: Answer) -> dict[str, Any]:
    inputs = studies[slab["study_number"] - 1].inputs
    return {key: value for key, value in slab.items() if key in inputs and inputs[key].role == "choice"}


def _described(w: Wording, studies: Sequence[Study], slab: Answer) -> str:
    text = settings(w, _choices(studies, slab))
    return f"{slab['study']}: {text}" if len(studies) > 1 else text


def _obstacles(w: Wording, slab: Answer) -> str:
    return "; ".join(reason(w, name) for name in slab["stopped_by"])


def _each_study(w: Wording, studies: Sequence[Study], answer: Answer, legend: Legend) -> Iterator[Part]:
    """The runners-up often all come from one study, and so say nothing of the others."""
    bests = {slab["study_number"]: slab for slab in answer["best_of_each_study"]}
    if len(bests) > 1:
        yield Heading(w("design.each_study"))
        yield from slab_tables(w, studies, answer, {f"B{n}": slab for n, slab in bests.items()}, legend)
    for number, study in enumerate(studies, 1):
        if number not in bests:
            yield Text(w("design.none_in_study", number=number, title=study.title))


def _job(w: Wording, studies: Sequence[Study], answer: Answer, cloud: Any) -> Iterator[Part]:
    legend, job = Legend(w), {"span": answer["span_m"], "load": answer["required_load_kn_m2"]}
    if not (best := answer["best"]):
        nearest = answer["nearest"]
        yield Heading(w("design.none", **job))
        yield Text(w("design.nearest", slab=_described(w, studies, nearest)))
        yield Text(w("design.stopped_by", reasons=_obstacles(w, nearest)), "strong")
        yield from slab_tables(w, studies, answer, {MISSING: nearest}, legend)
        yield from legend.lines()
        return
    yield Heading(w("design.best", **job))
    yield Text(_described(w, studies, best), "strong")
    yield from note_lines(w, best["notes"])
    yield Text(w("design.runners_up", count=answer["feasible_candidates"]))
    ranked = {str(rank): slab for rank, slab in enumerate([best, *answer["alternatives"]], 1)}
    yield from slab_tables(w, studies, answer, ranked, legend)
    if len(studies) > 1:
        yield from _each_study(w, studies, answer, legend)

    first, second = (w(f"design.{name}") for name in answer["pareto"]["objectives"])
    front = {f"P{number}": slab for number, slab in enumerate(answer["pareto"]["front"], 1)}
    yield Heading(w("design.pareto", first=first, second=second))
    yield Picture(partial(optimum_plots.draw_front, answer, front, cloud), 230, w("design.pareto_plot"))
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
            kept = {key: best[key] for key in ("study_number", "self_weight_kn_m2", "methods_without_data")}
            slab = slabs.setdefault(label, chosen | kept | {"notes": []})
            slab["notes"] += best["notes"]
            props = "?" if best["props"] is None else best["props"]
            value = objective_text(w, best, answer["minimise"])
            cell = optimum_plots.Cell(
                f"{label} ({props})" if props else label, value, int(label), best["study_number"]
            )
        cells.setdefault(job["span_m"], {})[job["required_load_kn_m2"]] = cell

    loads = list(next(iter(cells.values())))
    yield Heading(w("design.chart"))
    height = min(90 + 26 * len(loads), 480)
    yield Picture(partial(optimum_plots.draw_chart, answer, cells), height, w("design.chart_plot"))
    yield Text(w("design.chart_key"))
    for first in range(0, len(loads), _LOADS_SIDE_BY_SIDE):
        shown = loads[first : first + _LOADS_SIDE_BY_SIDE]
        rows = [
            [w.number(span), *(cell.label if (cell := row[load]) else MISSING for load in shown)]
            for span, row in cells.items()
        ]
        yield Table([[w("design.chart_corner"), *map(w.number, shown)], *rows])
    yield from slab_tables(w, studies, answer, slabs, legend)
    if failed := next((job for job in answer["chart"] if not job["best"]), None):
        yield Text(w("design.none", span=failed["span_m"], load=failed["required_load_kn_m2"]), "strong")
        yield Text(w("design.nearest", slab=_described(w, studies, failed["nearest"])))
        yield Text(w("design.stopped_by", reasons=_obstacles(w, failed["nearest"])))
        yield from note_lines(w, failed["nearest"]["notes"])
    yield from legend.lines()


def parts(
    w: Wording, studies: Sequence[Study], answer: Answer, cloud: Any = None, *, command: str | None = None
) -> Iterator[Part]:
    """`cloud` holds the rows of `Search.cloud`, for the picture; `command` checks the best slab."""
    yield from _question(w, studies, answer)
    yield from _chart(w, studies, answer) if "chart" in answer else _job(w, studies, answer, cloud)
    if command:
        yield Heading(w("design.to_check"))
        yield Text(command, "formula")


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
    w, tables = Wording(language), {"optimise": _csv_rows(studies, answer)}
    content = [*parts(w, studies, answer, cloud), *_rates(w, studies)]
    return write_files(output, "optimise", studies, w, parts=content, tables=tables, unchecked=never_checked)


def _rates(w: Wording, studies: Sequence[Study]) -> Iterator[Part]:
    """The user's rates, so that the page can be checked without the study."""

    def text(rate: Any) -> str:
        if isinstance(rate, dict):
            return "; ".join(f"C{fck}: {w.number(value)}" for fck, value in rate.items())
        return MISSING if rate is None else w.number(rate)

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
            [w(f"design.{key}_rate"), *(text(rates.get(key)) for rates in columns.values())] for key in keys
        ]
        yield Table([["", *columns], *rows])
