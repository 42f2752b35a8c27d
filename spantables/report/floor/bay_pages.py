"""A page of checks for each different bay, and its whole working if that is asked for."""

from collections.abc import Iterator

from spantables.design.floor.solution import Built, calculation_of
from spantables.report.catalogue.captions import DOT
from spantables.report.design.parts import conditions
from spantables.report.floor import phrases
from spantables.report.floor.job import Job
from spantables.report.page.parts import (
    Bullets,
    Heading,
    NewPage,
    Paragraph,
    Part,
    Run,
    Text,
    Title,
)
from spantables.report.sheet import verdict_parts
from spantables.report.sheet.sketch import slab_sketch
from spantables.report.sheet.summary import load_text
from spantables.report.sheet.working import working_parts
from spantables.report.wording import Wording
from spantables.runtime.progress import counted


def different_bays(job: Job) -> list[list[Built]]:
    """Bays with the same inputs, loads and checks share a page."""
    groups: dict[str, list[Built]] = {}
    for built, _ in job.bays:
        checks = [
            (check["label"], f"{check['demand']:.6g}", f"{check['resistance']:.6g}") for check in built.checks
        ]
        likeness = built.values, built.bay.load_kn_m2, built.size.overhang, built.bay.items, checks
        groups.setdefault(repr(likeness), []).append(built)
    return list(groups.values())


def _page(w: Wording, job: Job, group: list[Built], *, working: bool) -> Iterator[Part]:
    built, row = next((built, row) for built, row in job.bays if built is group[0])
    sheet, names = calculation_of(job.found.best, built), [each.bay.name for each in group]
    facts = [
        phrases.slab_text(w, job, job.answer["slab"] | phrases.own_choices(job, row)),
        w("floor.span_of", span=w.with_span_unit(w.given_span(built.bay.span_m))),
        w("sheet.superimposed", load=load_text(w, built.bay.load_kn_m2)),
        *([w("floor.with_bars", bars=bars)] if (bars := phrases.bars_text(w, row)) else []),
        *([w("floor.with_top", bars=top)] if (top := phrases.top_steel_text(w, job, built)) else []),
        *phrases.choices_text(
            w, {name: built.values[name] for name in job.found.best.survey.options.assumptions}
        ),
    ]
    remarks: list[Text] = list(filter(None, [conditions(w, job.study)]))
    if len(built.member.sizes) > 1:
        remarks.append(w("floor.with_neighbours", bays=", ".join(bay.name for bay in built.member.bays)))
    yield from (NewPage(), Title(phrases.names(w, names, 4), w("floor.checks"), DOT.join(facts), size=18))
    if len(names) > 4:
        yield Paragraph(w("floor.holds_for", bays=", ".join(names)), "small")
    if sheet["passes"] and not built.passes:
        yield Bullets(
            [
                Run(
                    w("design.stopped_by", reasons=phrases.reasons(w, row["stopped_by"])),
                    strong=True,
                    tone="bad",
                )
            ]
        )
    yield from verdict_parts(w, sheet, remarks)
    if sheet["checks"]:
        yield from (Heading(w("sheet.sketch")), slab_sketch(w, sheet))
    if working and sheet["checks"]:
        yield from (
            NewPage(),
            Heading(w("sheet.working"), phrases.names(w, names, 4)),
            *working_parts(w, sheet),
        )


def bay_pages(w: Wording, job: Job, *, working: bool) -> Iterator[Part]:
    for group in counted(different_bays(job), "computing"):
        yield from _page(w, job, group, working=working)
