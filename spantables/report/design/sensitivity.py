"""The report of a sensitivity study."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from spantables.codes.editions import EDITIONS
from spantables.design.responses import OUTPUTS
from spantables.report.catalogue.captions import DOT
from spantables.report.design import levers
from spantables.report.design import sensitivity_plots as plots
from spantables.report.design.files import basis_page, write_files
from spantables.report.design.parts import Answer, conditions, known, note_lines, reason, wording_of
from spantables.report.labels import input_heading, input_name, input_value, settings
from spantables.report.page.parts import (
    Bullets,
    Heading,
    NewPage,
    Paragraph,
    Part,
    Plot,
    Run,
    Table,
    Text,
    Title,
)
from spantables.report.wording import MISSING, Wording, rounded_up
from spantables.study.model import Study

_BAR = 15  # pt
_NO_CHANGE = dict.fromkeys(("input", "from", "to"))  # so that no earlier run's file is left


def _percent(w: Wording, share: float) -> str:
    """Rounded up, so that a few samples never read as none."""
    return w.number(rounded_up(100 * share, 1), 1)


def _conclusion(w: Wording, study: Study, answer: Answer) -> Iterator[Part]:
    base = answer["base"]
    slab = settings(w, {key: value for key, value in base.items() if key in study.inputs})
    yield Title(
        w("design.title_sensitivity"), study.product.name, DOT.join((slab, EDITIONS[study.code].title))
    )
    yield from levers.headlines(w, answer)
    yield from levers.tables(w, study, answer)
    yield Heading(w("levers.slab"))
    lines: list[Text] = [w("design.middle")] * any(len(values) > 1 for values in study.axes.values())
    if base["load_kn_m2"] is None:
        lines.append(Run(w("design.base_empty"), strong=True))
    else:
        load = f"{w.load(base['load_kn_m2'])} {w.load_unit}"
        lines.append(w("sheet.largest", load=load, state=reason(w, base["governing"])))
    if base["unshored_span_m"] is not None:
        span, layout = (
            w.with_span_unit(w.span(base["unshored_span_m"], 3)),
            w(f"values.{base['arrangement']}"),
        )
        lines.append(
            w("design.base_span", span=span, layout=layout, state=reason(w, base["unshored_governing"]))
        )
    yield Bullets([*lines, *note_lines(w, base["notes"]), *filter(None, [conditions(w, study)])])


def _fixed(w: Wording, value: float | None) -> str:
    return w.number(round(known(value), 3), 3)


def _table(w: Wording, inputs: list[Answer], output: str) -> Table:
    def index(found: Answer, order: str) -> str:
        value, low, high = (_fixed(w, found[order + end]) for end in ("", "_low", "_high"))
        return MISSING if found[order] is None else f"{value} [{low}; {high}]"

    def row(item: Answer) -> list[str]:
        found, shown = item[output], w.load if output == "load_kn_m2" else partial(w.span, decimals=3)
        mark = " *" if found["kink"] else " °" if item["steps"] else "  "
        return [
            input_heading(w, item["input"]),
            input_value(w, item["input"], item["base"]),
            " … ".join(input_value(w, item["input"], item[end]) for end in ("low", "high")),
            " … ".join(shown(known(found[end])) for end in ("at_low", "at_high")),
            _fixed(w, found["elasticity"]) + mark,
            index(found, "first_order"),
            index(found, "total_order"),
        ]

    names = ("input", "value", "range", "at_ends", "elasticity", "first_order", "total_order")
    ordered = sorted(inputs, key=lambda item: -(item[output]["total_order"] or 0))
    return Table([[w(f"design.{name}") for name in names], *map(row, ordered)], size=8, padding=1.6)


def _sampling(w: Wording, answer: Answer) -> Iterator[Part]:
    sobol, inputs = answer["sobol"], answer["inputs"]
    yield Paragraph(w("design.elasticity_key"), "small")
    if any(item[output]["kink"] for item in inputs for output in OUTPUTS):
        yield Paragraph(w("design.kink_key"), "small")
    for item in (item for item in inputs if item["steps"]):
        steps = "; ".join(input_value(w, item["input"], step) for step in item["steps"])
        key = "names_key" if isinstance(item["base"], str) else "steps_key"
        yield Paragraph(w(f"design.{key}", name=input_name(w, item["input"]), steps=steps), "small")
    fields = {key: str(sobol[key]) for key in ("samples", "seed", "evaluations")}
    yield Paragraph(w("design.sobol_key", confidence=100 * sobol["confidence"], **fields), "small")
    for note, share in sobol["note_shares"].items():
        yield Paragraph(w("design.note_share", share=_percent(w, share), text=reason(w, note)), "small")


def _has_effect(found: Answer) -> bool:
    return bool(found["total_order"] or found["elasticity"] or found["at_low"] != found["at_high"])


def parts(w: Wording, study: Study, answer: Answer) -> Iterator[Part]:
    yield from _conclusion(w, study, answer)
    yield NewPage()
    yield Title(w("levers.details"), size=18)
    sobol = answer["sobol"]
    for output in OUTPUTS:
        yield Heading(w(f"design.{output}", unit=w.load_unit if output == "load_kn_m2" else w.span_unit))
        if (unknown := sobol["unknown_share"][output]) > 0:
            yield Paragraph(w("design.unknown_share", share=_percent(w, unknown)), "strong")
        elif output == "load_kn_m2" and sobol["empty_share"] > 0:
            yield Paragraph(w("design.empty_share", share=_percent(w, sobol["empty_share"])), "strong")
        if moving := [item for item in answer["inputs"] if _has_effect(item[output])]:
            draw = partial(plots.draw_influences, moving, answer["base"][output], output, w)
            yield Plot(draw, min(70 + _BAR * len(moving), 600), w("design.tornado_plot"))
            yield _table(w, moving, output)
        if unknown < 1 and (unused := [item["input"] for item in answer["inputs"] if item not in moving]):
            yield Paragraph(w("design.no_effect", names="; ".join(input_name(w, name) for name in unused)))
    yield from _sampling(w, answer)

    found = answer["map"]
    x, y = (input_name(w, found[axis]["input"]) for axis in "xy")
    yield Heading(w("design.map", x=x, y=y))
    yield Plot(partial(plots.draw_map, found, w), 250, w("design.map_plot", unit=w.load_unit))
    for name, share in plots.state_shares(found).items():
        yield Paragraph(w("design.map_share", share=w.number(100 * share, 1), text=reason(w, name)), "small")
    if notes := dict.fromkeys(note for row in found["notes"] for cell in row for note in cell):
        yield Paragraph(w("design.map_notes", notes="; ".join(reason(w, note) for note in notes)), "small")


def _map_rows(found: Answer) -> Iterator[dict[str, Any]]:
    across, up = found["x"], found["y"]
    for y, *columns in zip(
        up["values"], found["load_kn_m2"], found["governing"], found["notes"], strict=True
    ):
        for x, load, state, notes in zip(across["values"], *columns, strict=True):
            yield {across["input"]: x, up["input"]: y, "load_kn_m2": load, "governing": state, "notes": notes}


def _as_text(value: float | str, decimal_comma: bool) -> str:
    return value if isinstance(value, str) else f"{value:.10g}".replace(".", "," if decimal_comma else ".")


def write(output: Path, study: Study, answer: Answer, language: str) -> list[str]:
    w, sobol = wording_of(study, language), answer["sobol"]
    rows = [
        {"output": name, "output_at_base": answer["base"][name], "input": item["input"]}
        | {key: np.nan if isinstance(item[key], str) else float(item[key]) for key in ("base", "low", "high")}
        | item[name]
        | {"empty_share": sobol["empty_share"] if name == "load_kn_m2" else 0.0}
        | {"notes": list(dict.fromkeys([*answer["base"]["notes"], *sobol["note_shares"]]))}
        | {"options": item["steps"] if isinstance(item["base"], str) else None}
        for name in OUTPUTS
        for item in answer["inputs"]
    ]
    # An input's values are numbers or names, in one column.
    changes = [
        change | {end: _as_text(change[end], study.catalogue.decimal_comma) for end in ("from", "to")}
        for change in answer["changes"]
    ]
    tables = {"sensitivity": rows, "map": list(_map_rows(answer["map"])), "gains": changes or [_NO_CHANGE]}
    return write_files(
        output,
        "sensitivity",
        study,
        w,
        title=f"{w('design.title_sensitivity')}: {study.title}",
        parts=[*parts(w, study, answer), *basis_page(w, study)],
        tables=tables,
    )
