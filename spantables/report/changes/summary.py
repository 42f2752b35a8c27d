"""The first page: the verdict, the counts, the inputs that changed and the largest falls."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from spantables.codes.editions import EDITIONS
from spantables.editions import cells
from spantables.editions.comparison import Comparison
from spantables.editions.edition import Edition
from spantables.editions.inputs import Difference
from spantables.editions.quantities import LOADS, UNSHORED
from spantables.inputs import INPUTS
from spantables.report.changes import labels
from spantables.report.labels import given_unit, given_value, input_text, note_text, product_value_name
from spantables.report.page.parts import Banner, Bullets, Heading, Paragraph, Part, Run, Table, Text, Title
from spantables.report.wording import MISSING, Wording

_COUNTS = ("WORSE", "LOST", "BETTER", "GAINED", "SAME", "props", "governing")
_MOST_VALUES, _MOST_INPUTS = 8, 200


def _edition(w: Wording, side: str, edition: Edition) -> str:
    revision = edition.study["catalogue"].get("revision")
    facts = (edition.study["title"], revision, edition.name, f"spantables {edition.version}")
    return f"{w(f'changes.{side}_edition')}: {labels.DOT.join(filter(None, facts))}"


def _verdict(w: Wording, comparison: Comparison) -> Part:
    def total(name: str) -> int:
        return sum(table.summary.counts[name] for table in comparison.tables)

    if comparison.unmatched_inputs:
        return Banner(w("changes.unmatched"), w("changes.unmatched_why"), "warning")
    if total("falls"):
        return Banner(w("changes.falls", count=total("falls")), w("changes.falls_why"), "bad")
    if total("more_props"):
        return Banner(
            w("changes.more_props", count=total("more_props")), w("changes.more_props_why"), "warning"
        )
    if total("removed"):
        return Banner(w("changes.no_falls"), w("changes.removed_why"), "warning")
    if any(table.summary.new_notes for table in comparison.tables):
        return Banner(w("changes.no_falls"), w("changes.notes_why"), "warning")
    if total("changed"):
        return Banner(w("changes.no_falls"), w("changes.no_falls_why"))
    return Banner(w("changes.nothing"), w("changes.nothing_why"))


def _counts(w: Wording, comparison: Comparison) -> Iterator[Part]:
    def count(table: cells.Table, name: str) -> Text:
        if not getattr(table.quantity, name, True):
            return MISSING
        found = table.summary.counts[name]
        stands_out = found and (name == "WORSE" or (name == "LOST" and not table.quantity.is_detail))
        return Run(str(found), strong=True, tone="bad") if stands_out else str(found)

    tables = [t for t in comparison.tables if t.summary.counts["changed"] or not t.quantity.is_detail]
    header: list[Text] = [w("changes.cells"), *(w(f"changes.count_{name.lower()}") for name in _COUNTS)]
    rows = [[w(f"changes.{t.quantity.name}"), *(count(t, name) for name in _COUNTS)] for t in tables]
    yield Table([header, *rows], titled=True)
    loads = comparison.tables[0].summary.counts
    load = w.number(round(w.in_load_unit(LOADS.tolerance), 2))
    notes = [
        w(
            "changes.tolerance",
            load=f"{load} {w.load_unit}",
            span=w.quantity("mm", 1000 * UNSHORED.tolerance, 0),
        )
    ]
    notes += [w("changes.needed_note")] * any(table.quantity.is_needed for table in tables)
    notes += [
        w(f"changes.{name}_note", count=loads[name])
        for name in ("more_props", "removed", "added")
        if loads[name]
    ]
    for why in dict.fromkeys(comparison.lacking.values()):
        names = (w(f"changes.{name}") for name, own in comparison.lacking.items() if own == why)
        notes.append(w(f"changes.lacking_{why}", tables="; ".join(names)))
    yield Paragraph(" ".join(notes), "small")


def _name(w: Wording, item: Difference) -> str:
    if not item.table and w.has(f"changes.input_{item.name}"):
        return w(f"changes.input_{item.name}")
    owner = w(f"changes.of_{item.table}") if item.table else ""
    if item.member is not None:
        owner += (
            f" {item.member if isinstance(item.member, str) else input_text(w, 'thickness_mm', item.member)}"
        )
    within, _, place = item.within.rstrip("]").partition("[")
    group = (
        w(f"changes.within_{within}") if w.has(f"changes.within_{within}") else product_value_name(w, within)
    )
    own = f"changes.placed_{item.name}"
    own = w(own) if w.has(own) and within and not item.table else product_value_name(w, item.name)
    name = ": ".join(filter(None, (owner, f"{group} {place}".strip(), own)))
    return ", ".join(filter(None, (name, given_unit(w, item.name))))


def _value(w: Wording, item: Difference, value: Any) -> str:
    if value is None:
        return MISSING
    if isinstance(value, bool):
        return w("common.yes" if value else "common.no")
    if item.name == "code" and value in EDITIONS:
        return EDITIONS[value].title
    if item.name == "system" and not item.table:
        return w(f"changes.system_{value}")
    if isinstance(value, str) and w.has(f"changes.placed_{item.name}_{value}"):
        return w(f"changes.placed_{item.name}_{value}")
    if not isinstance(value, list):
        is_users = (item.table and item.name not in INPUTS) or item.name == "basis"
        return value if is_users and isinstance(value, str) else given_value(w, item.name, value)
    if value and isinstance(value[0], list):
        return w("changes.points", count=len(value))
    texts = [_value(w, item, one) for one in value]
    if len(texts) > _MOST_VALUES:
        return w("changes.values", first="; ".join(texts[:2]), last=texts[-1], count=len(texts))
    return "; ".join(texts)


def _inputs(w: Wording, comparison: Comparison) -> Iterator[Part]:
    old, new, inputs = comparison.old, comparison.new, comparison.inputs
    if inputs:
        header: list[Text] = [w("changes.inputs"), w("changes.old_edition"), w("changes.new_edition")]
        rows: list[list[Text]] = []
        for item in inputs[:_MOST_INPUTS]:
            was, now = _value(w, item, item.old), _value(w, item, item.new)
            rows.append(
                [_name(w, item), was, Run(w("changes.others", text=now) if was == now else now, strong=True)]
            )
        yield Table([header, *rows], 3, titled=True, shares=(2, 1, 1), padding=2.4 if len(rows) < 15 else 1.2)
        if len(inputs) > _MOST_INPUTS:
            yield Paragraph(w("changes.more_inputs", count=len(inputs) - _MOST_INPUTS), "small")
    else:
        yield from (Heading(w("changes.inputs")), Paragraph(w("changes.no_inputs")))
    if old.version != new.version:
        yield Paragraph(w("changes.releases", old=old.version, new=new.version))
        if comparison.is_run_again:
            yield Paragraph(w("changes.stored_defaults"))


def _percent(w: Wording, share: float) -> str:
    return f"{'+' if share > 0 else '−'}{w.number(100 * abs(share), 1)} %" if np.isfinite(share) else MISSING


def _largest_falls(w: Wording, table: cells.Table) -> Iterator[Part]:
    keys = [key for axis in table.axes for key in axis.keys if len(axis) > 1 or axis in table.axes[-2:]]
    header: list[Text] = [*(labels.heading(w, key) for key in keys), w("changes.old"), w("changes.new")]
    rows, at = list[list[Text]](), (0,) * len(table.axes)
    for entries in table.summary.falls:
        cell, named = table.cells([np.array([entry]) for entry in entries]), table.named(entries)
        was, now = labels.old_and_new(w, table, cell, at)
        state = table.states[cell.new.governing[at]]
        rows.append(
            [
                *(labels.label(w, key, named[key]) for key in keys),
                was,
                Run(now, strong=True, tone="bad"),
                _percent(w, float(cell.share[at])),
                labels.state(w, state),
            ]
        )
    aside = ", ".join(filter(None, (w(f"changes.{table.quantity.name}"), labels.unit(w, table.quantity))))
    yield Heading(w("changes.largest_falls"), aside)
    yield Table(
        [[*header, w("changes.change"), w("changes.governing")], *rows], align="l" * len(keys) + "rrrl"
    )


def first_page(w: Wording, comparison: Comparison) -> Iterator[Part]:
    yield Title(comparison.new.product["name"], w("changes.title"))
    yield from (Paragraph(_edition(w, side, getattr(comparison, side)), "small") for side in ("old", "new"))
    yield _verdict(w, comparison)
    yield from _counts(w, comparison)
    yield from _inputs(w, comparison)
    if fallen := [table for table in comparison.tables if table.summary.falls]:
        yield from _largest_falls(w, fallen[0])
    told: set[str] = set()
    for table in comparison.tables:
        if found := [pair for pair in table.summary.new_notes.most_common() if pair[0] not in told]:
            told.update(table.summary.new_notes)
            yield Heading(w("changes.new_notes"), w(f"changes.{table.quantity.name}"))
            texts = (
                (note_text(w, name) if w.has(f"cell_notes.{name}") else name, count) for name, count in found
            )
            yield Bullets(
                [w("changes.note_count", note=text, count=count) for text, count in texts], "compact"
            )
    yield Paragraph(w("common.verify"), "small")
