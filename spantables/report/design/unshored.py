"""Tables and plots of the longest spans."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import ceil
from pathlib import Path
from typing import Any

import numpy as np

from spantables.codes.editions import EDITIONS
from spantables.design.spans import CASTING_NOTES
from spantables.inputs import SPAN, keys_with
from spantables.mechanics import beams
from spantables.report.catalogue.captions import DOT
from spantables.report.design.files import basis_page, write_files
from spantables.report.design.parts import Answer, Legend, conditions, known, wording_of
from spantables.report.design.rolled import ROLLED, rolled_text
from spantables.report.labels import input_heading, settings, short_value
from spantables.report.page.parts import Heading, Paragraph, Part, Plot, Table, Text, Title
from spantables.report.page.plot import COLOURS, DASHES, label_axes, margins
from spantables.report.sheet.summary import load_text
from spantables.report.wording import MISSING, Wording
from spantables.study.model import Study
from spantables.sweep.layout import arrangements
from spantables.sweep.scope import statements

Slab = Sequence[Answer]  # its row for each arrangement
Column = tuple[str, int, str, str]  # heading, arrangement, and the keys of the span and of its limit state
MOST_ROWS = 1_000
_LEGEND_LINE = 12  # pt


def _slabs(answer: Answer) -> list[Slab]:
    rows = answer["spans"]
    each = len({row["arrangement"] for row in rows})
    return [rows[first : first + each] for first in range(0, len(rows), each)]


def _varying(study: Study, slabs: Sequence[Slab]) -> list[str]:
    """The keys that tell the slabs apart; the depth comes last."""
    keys = [key for key in study.axes if key in slabs[0][0] and len({slab[0][key] for slab in slabs}) > 1]
    return keys or ["depth_mm"]


def _table(
    w: Wording, slabs: Sequence[Slab], keys: list[str], columns: list[Column], legend: Legend
) -> Table:
    def span(row: Answer, value: str, state: str) -> Text:
        return legend.marked(MISSING if row[value] is None else w.span(row[value], 3), row[state])

    header = [*(input_heading(w, key) for key in keys), *(column[0] for column in columns), w("design.notes")]
    rows: list[list[Text]] = [
        [
            *(short_value(w, key, slab[0][key]) for key in keys),
            *(span(slab[arrangement], *names) for _, arrangement, *names in columns),
            legend.numbers(note for _, arrangement, *_ in columns for note in slab[arrangement]["notes"]),
        ]
        for slab in slabs[:MOST_ROWS]
    ]
    noted = any(row[-1] for row in rows)
    return Table([row if noted else row[:-1] for row in (header, *rows)], len(keys), padding=1.6)


def _plot(
    w: Wording, slabs: Sequence[Slab], keys: list[str], columns: list[Column], up: str
) -> Iterator[Plot]:
    numeric = [key for key in keys if not isinstance(slabs[0][0][key], str)]
    across = numeric[-1] if numeric else "depth_mm"
    curves: dict[str, list[Slab]] = {}
    for slab in slabs:
        if any(slab[arrangement][value] is not None for _, arrangement, value, _ in columns):
            curves.setdefault(settings(w, {k: slab[0][k] for k in keys if k != across}), []).append(slab)
    if max(map(len, curves.values()), default=0) < 2:
        return
    labels = [
        list(curves)[i] for i in np.unique(np.linspace(0, len(curves) - 1, len(COLOURS)).round().astype(int))
    ]
    per_line = max(min(110 // (max(map(len, labels)) + 8), 4), 1)
    caption = (
        w("design.some_curves", shown=len(labels), total=len(curves)) if len(labels) < len(curves) else ""
    )
    draw = partial(_draw, {label: curves[label] for label in labels}, (across, up), columns, per_line, w)
    yield Plot(draw, 180 + _LEGEND_LINE * ceil(len(labels) / per_line), f"{w('design.spans_plot')} {caption}")


def _draw(
    curves: dict[str, list[Slab]],
    directions: tuple[str, str],
    columns: list[Column],
    per_line: int,
    w: Wording,
    figure: Any,
) -> None:
    across, up = directions
    frame = margins(figure, bottom=42 + _LEGEND_LINE * ceil(len(curves) / per_line), top=18) | {
        "wspace": 0.12
    }
    panels = figure.subplots(1, len(columns), sharey=True, sharex=True, squeeze=False, gridspec_kw=frame)[0]
    for axes, (title, arrangement, value, _) in zip(panels, columns, strict=True):
        for (label, slabs), colour, dashes in zip(curves.items(), COLOURS, DASHES, strict=False):
            x = [w.converted(across, slab[0][across]) for slab in slabs]
            y = [w.converted("m", known(slab[arrangement][value])) for slab in slabs]
            marker = "o" if len(x) <= 20 else ""
            axes.plot(x, y, color=colour, linestyle=dashes, marker=marker, markersize=2.5, label=label)
        axes.set_title(title)
        axes.locator_params(axis="x", nbins=4)
        label_axes(axes, w, x=input_heading(w, across), y=up if axes is panels[0] else "")
    panels[0].set_ylim(0, 1.08 * panels[0].get_ylim()[1])
    if len(curves) > 1 or next(iter(curves)):
        figure.legend(*panels[0].get_legend_handles_labels(), loc="lower center", ncols=per_line)


def _own_words(w: Wording, study: Study) -> dict[str, str]:
    """A note here is on a whole run of spans, and the study's overhang is not the tabulated cantilever."""
    words = {"support_lifts": w("design.unshored_may_lift")}
    if np.any(study.grid.get("cantilever_m", 0)) and study.system != "joist":
        words["cantilever_propped"] = w("design.unshored_own_overhang")
    return words


def _section(
    w: Wording, study: Study, slabs: Sequence[Slab], columns: list[Column], up: str
) -> Iterator[Part]:
    keys, legend = _varying(study, slabs), Legend(w, _own_words(w, study))
    shared = [key for key in study.inputs if key in slabs[0][0] and key not in keys]
    shared = [key for key in shared if len({slab[0][key] for slab in slabs}) == 1]
    if shared:
        yield Paragraph(settings(w, {key: slabs[0][0][key] for key in shared}))
    yield _table(w, slabs, keys, columns, legend)
    if len(slabs) > MOST_ROWS:
        yield Paragraph(w("design.some_rows", shown=MOST_ROWS, total=len(slabs)))
        legend.numbers(note for slab in slabs for row in slab for note in row["notes"])
    yield from legend.lines()
    yield from _plot(w, slabs, keys, columns, up)


def _bare_slabs(study: Study, slabs: Sequence[Slab]) -> list[Slab]:
    """One slab for each that differs before curing, with only the notes that bear on casting."""
    keys = [key for key in slabs[0][0] if key in study.inputs and study.inputs[key].before_curing]
    kept = (*keys, "unshored_span_m", "governing")
    distinct = {tuple(slab[0][key] for key in keys): slab for slab in slabs}
    return [
        [
            {key: row[key] for key in kept} | {"notes": [n for n in row["notes"] if n in CASTING_NOTES]}
            for row in slab
        ]
        for slab in distinct.values()
    ]


def _rolling(w: Wording, study: Study, slabs: Sequence[Slab]) -> Iterator[Part]:
    """A family's steel, strip and cover: one row for each profile."""
    if not (shown := [key for key in ROLLED if key in slabs[0][0]]):
        return
    sizes = ("thickness_mm", "block_width_mm", *keys_with("profile_place"))
    keys = [key for key in _varying(study, slabs) if key in sizes]
    rows = dict.fromkeys(
        (*(short_value(w, key, slab[0][key]) for key in keys), *(rolled_text(w, slab[0], k) for k in shown))
        for slab in slabs[:MOST_ROWS]
    )
    yield Heading(w("design.rolling"))
    yield Table([[input_heading(w, key) for key in (*keys, *shown)], *rows], len(keys), padding=1.6)


def _arrangements(w: Wording, study: Study) -> list[str]:
    """A joist has one spacing of props: that over two spaces, which is the shortest."""
    if any(item["key"] == "arrangements" for item in statements(study)):
        return [w(f"values.{name}") for name in arrangements(study)]
    return [w("design.without_props"), w("design.between_props")]


def parts(w: Wording, study: Study, answer: Answer) -> Iterator[Part]:
    slabs, names = _slabs(answer), _arrangements(w, study)
    measure = "" if "span_measure" in study.axes else w(f"design.measured_{study.grid['span_measure']}")
    subtitle = DOT.join(filter(None, (study.title, EDITIONS[study.code].title, measure)))
    yield Title(w("design.title_unshored"), study.product.name, subtitle)
    if text := conditions(w, study):
        yield Paragraph(text)
    yield Heading(w("design.unshored", unit=w.span_unit))
    columns = [(name, index, "unshored_span_m", "governing") for index, name in enumerate(names)]
    yield from _section(
        w, study, _bare_slabs(study, slabs), columns, w("design.axis_unshored", unit=w.unit("m"))
    )
    yield from _rolling(w, study, slabs)
    if answer["required_load_kn_m2"] is None:
        return
    load = load_text(w, answer["required_load_kn_m2"])
    yield Heading(w("design.carrying", load=load, unit=w.span_unit))
    key = "design.carrying_key" if len(names) > 2 else "design.carrying_key_of_one"
    yield Paragraph(w(key, longest=w.with_span_unit(w.span(SPAN.high, 0))), "small")
    # A cantilever has no span under a load, and a joist has only its single span.
    bare = {i: name for i, name in enumerate(names) if i != beams.CANTILEVER and (len(names) > 2 or not i)}
    columns = [(name, i, "unpropped_span_m", "unpropped_governing") for i, name in bare.items()]
    # Ponded concrete differs with the arrangement, so one column serves them all with their shortest span.
    slabs = [[{**slab[0], **_shortest_propped([slab[i] for i in bare])}, *slab[1:]] for slab in slabs]
    columns.insert(0, (w("design.propped"), 0, "propped_span_m", "propped_governing"))
    yield from _section(w, study, slabs, columns, w("design.axis_carrying", load=load, unit=w.unit("m")))
    pairs = [(known(r["shortest_span_m"]), known(r["shortest_unpropped_span_m"])) for r in answer["spans"]]
    starts = {
        "shortest": [span for span, _ in pairs if span > SPAN.low],
        "shortest_unpropped": [unpropped for span, unpropped in pairs if unpropped > span],
    }
    for text, spans in starts.items():
        if spans:
            yield Paragraph(w(f"design.{text}", span=w.quantity("m", max(spans), 3, "up")), "strong")


def _shortest_propped(rows: Slab) -> dict[str, Any]:
    row = min(rows, key=lambda row: row["propped_span_m"] or 0)
    return {key: row[key] for key in ("propped_span_m", "propped_governing")}


def write(output: Path, study: Study, answer: Answer, language: str) -> list[str]:
    w = wording_of(study, language)
    load = {key: answer[key] for key in ("required_load_kn_m2",) if answer[key] is not None}
    return write_files(
        output,
        "unshored",
        study,
        w,
        title=f"{w('design.title_unshored')}: {study.title}",
        parts=[*parts(w, study, answer), *basis_page(w, study)],
        tables={"unshored": [load | row for row in answer["spans"]]},
    )
