"""A comparison as parts of a page: for the terminal, the PDF and the web page."""

from collections.abc import Iterator, Mapping
from typing import Any

from spantables.published.comparison import ABOVE, inputs_that_vary, telling_apart
from spantables.published.fit import CLOSE
from spantables.published.headings import ARRANGEMENT
from spantables.report.labels import input_heading, input_name, note_text, state_name
from spantables.report.page.parts import Banner, Heading, Paragraph, Part, Run, Table, Text, Title
from spantables.report.published import heat_map, labels
from spantables.report.published.deck_file import fitted_values, of_a_sheet, overriding_keys
from spantables.report.wording import MISSING, Wording
from spantables.study.model import Study

Answer = Mapping[str, Any]
_RANGE = ("min", "median", "max")


def _ratio(w: Wording, ratio: float) -> Text:
    text = w.number(ratio, 3)
    return Run(text, strong=True, tone="bad") if ratio > ABOVE else text


def _range(w: Wording, ratio: Answer | None) -> str:
    if ratio is None:
        return MISSING
    return w("compare.range", least=w.number(ratio["min"], 3), most=w.number(ratio["max"], 3))


def _verdict(w: Wording, answer: Answer) -> Iterator[Part]:
    ratio = answer["ratio"]
    text = w(
        "compare.summary", cells=answer["cells"], range=_range(w, ratio), median=w.number(ratio["median"], 3)
    )
    if answer["above"]:
        yield Banner(w("compare.above", count=answer["above"]), text, "warning")
    else:
        yield Banner(w("compare.none_above"), text)
    if skipped := [w(f"compare.skipped_{why}", count=count) for why, count in answer["skipped"].items()]:
        yield Paragraph(w("compare.skipped", cells="; ".join(skipped)), "small")
    if answer["columns_ignored"]:
        yield Paragraph(w("compare.ignored", columns="; ".join(answer["columns_ignored"])), "small")
    if answer["titles_ignored"]:
        yield Paragraph(w("compare.titles_ignored", titles="; ".join(answer["titles_ignored"])), "small")


def _groups(w: Wording, answer: Answer) -> Iterator[Part]:
    groups = sorted(answer["groups"], key=lambda group: group["quantity"])
    keys = [key for key in (labels.SHEET, ARRANGEMENT) if any(key in group for group in groups)]
    header = [w("compare.value"), *(labels.heading(w, key) for key in keys)]
    header += [w(f"compare.{name}") for name in ("cells", *_RANGE, "cells_above", "difference")]
    rows = [
        [
            labels.quantity_name(w, group["quantity"]),
            *(labels.value(w, key, group.get(key)) for key in keys),
            str(group["cells"]),
            *(_ratio(w, group["ratio"][name]) for name in _RANGE),
            str(group["above"]),
            labels.difference(w, group["quantity"], group["difference"]),
        ]
        for group in groups
    ]
    yield Heading(w("compare.ratio"))
    yield Table([header, *rows], 1 + len(keys))


def _governing(w: Wording, name: str | None) -> str:
    """A slab that cannot be built has a fault in place of a limit state."""
    return (state_name if w.has(f"states.{name}") else note_text)(w, name) if name else MISSING


def _worst(w: Wording, answer: Answer) -> Iterator[Part]:
    yield Heading(w("compare.worst"))
    notes: dict[str, int] = {}
    for quantity in dict.fromkeys(row["quantity"] for row in answer["worst"]):
        own = [row for row in answer["rows"] if row["quantity"] == quantity]
        if "table" in (keys := telling_apart(own)):
            keys = inputs_that_vary(own)
            yield Paragraph(w("compare.no_capacities"), "small")
        unit = labels.unit(w, quantity)
        header = [*(labels.heading(w, key) for key in keys), f"{w('compare.table')}, {unit}"]
        header += [f"{w('compare.ours')}, {unit}", w("compare.ratio_short"), w("compare.governing")]
        rows = []
        for row in (row for row in answer["worst"] if row["quantity"] == quantity):
            marks = "".join(f" [{notes.setdefault(note, len(notes) + 1)}]" for note in row["notes"])
            rows.append(
                [
                    *(labels.value(w, key, row[key]) for key in keys),
                    labels.published(w, quantity, row["table"]),
                    labels.ours(w, quantity, row["ours"]),
                    _ratio(w, row["ratio"]),
                    _governing(w, row["governing"]) + marks,
                ]
            )
        if len({group["quantity"] for group in answer["groups"]}) > 1:
            yield Heading(labels.quantity_name(w, quantity), level=3)
        yield Table([header, *rows], align="l" * len(keys) + "rrrl")
    yield from (Paragraph(f"[{number}] {note_text(w, note)}", "small") for note, number in notes.items())


def _fitted(w: Wording, study: Study, answer: Answer) -> Iterator[Part]:
    fitted = answer["fitted"]
    keys = list(fitted_values(fitted[0]))
    sheets = [labels.SHEET] * (fitted[0][labels.SHEET] is not None)
    header = [*(labels.heading(w, key) for key in sheets), *(input_heading(w, key) for key in keys)]
    header += [w("compare.before"), w("compare.after"), w("compare.quality")]
    rows = [
        [
            *(labels.value(w, key, own[key]) for key in sheets),
            *(w("compare.undetermined") if own[key] is None else w.value(key, own[key]) for key in keys),
            _range(w, own["ratio_before"]),
            _range(w, own["ratio"]),
            w(f"compare.quality_{own['quality']}") if own["quality"] else MISSING,
        ]
        for own in fitted
    ]
    yield Heading(w("compare.fitted"))
    yield Table([header, *rows], len(sheets))
    if quality := answer["fit_quality"]:
        near = sum(abs(row["ratio"] - 1) <= CLOSE for row in answer["rows"])
        text = w("compare.within", near=near, cells=answer["cells"], share=round(100 * CLOSE))
        if quality == "close":
            yield Paragraph(f"{text} {w('compare.back_fitted')}")
        else:
            yield Banner(w(f"compare.fit_{quality}"), f"{text} {w(f'compare.why_{quality}')}", "warning")
            yield Paragraph(w("compare.back_fitted"))
    if loose := dict.fromkeys(input_name(w, key) for own in fitted for key in own["loose"]):
        yield Paragraph(w("compare.loose_values", keys="; ".join(loose)))
    if any(own["undetermined"] for own in fitted):
        yield Paragraph(w("compare.why_undetermined"))
    if others := [key for key in keys if not of_a_sheet(study, key)]:
        yield Paragraph(w("compare.not_of_the_product", keys=", ".join(others)))
    if hidden := overriding_keys(study, answer):
        yield Paragraph(
            w("compare.hidden_by_the_study", names="; ".join(input_name(w, key) for key in hidden))
        )


def in_short(w: Wording, study: Study, answer: Answer) -> Iterator[Part]:
    yield Title(
        w("compare.title"),
        study.product.name,
        w("compare.subtitle", study=study.title, table=answer["table"]),
    )
    yield from _verdict(w, answer)
    if answer["fitted"]:
        yield from _fitted(w, study, answer)
    yield from _groups(w, answer)
    yield from _worst(w, answer)


def parts(w: Wording, study: Study, answer: Answer) -> Iterator[Part]:
    yield from in_short(w, study, answer)
    panels = list(heat_map.panels(answer["rows"]))
    yield Heading(w("compare.map"), w("compare.map_key"))
    yield from heat_map.plots(w, shown := heat_map.within_reason(panels))
    if len(shown) < len(panels):
        yield Paragraph(w("compare.some_maps", shown=len(shown), total=len(panels)), "small")
