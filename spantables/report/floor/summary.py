"""The answer, the schedule of bays, the price and the other slabs: for paper, terminal and page."""

import math
from collections.abc import Iterator

from spantables.design.floor import order
from spantables.design.floor.solution import Built
from spantables.report.design.parts import conditions, known, reason
from spantables.report.floor import lists, phrases
from spantables.report.floor.drawing import drawings
from spantables.report.floor.job import Job
from spantables.report.floor.listing import Column, Listing, cell_text
from spantables.report.floor.phrases import Row, counted
from spantables.report.labels import state_name
from spantables.report.page.parts import (
    Banner,
    Bar,
    Bullets,
    Columns,
    Heading,
    Paragraph,
    Part,
    Run,
    Table,
    Text,
)
from spantables.report.sheet.summary import percentage
from spantables.report.wording import Wording
from spantables.slabs.notes.verdict import OF_NEEDS

_MOST_BESIDE = 14  # rows of the cut list; a longer one is left to the order list
_TERMINAL_ROWS = 40
_NEED_BEAMS = ("opening_needs_beams", "opening_cuts_rib")


def _measure(slab: Row, objective: str) -> float:
    if objective in ("cost", "carbon"):
        return known(slab[objective] and slab[objective]["total"])
    return float(slab["self_weight_kn_m2" if objective == "weight" else "mean_depth_mm"])


def _excess(w: Wording, job: Job, slab: Row) -> str:
    """Over the best, in what is minimised."""
    best, other = (_measure(each, job.answer["minimise"]) for each in (job.answer, slab))
    percent = 100 * (other / best - 1) if best else 0.0
    return f"{w.number(percent, 0 if percent >= 1.95 else 1)}\u00a0%"


def _sentences(w: Wording, job: Job) -> Iterator[str]:
    answer = job.answer
    if not answer["feasible"]:
        failing = answer["failing_bays"]
        if not job.is_a_check:
            yield w("design.nearest", slab=phrases.slab_text(w, job, answer["slab"]))
        yield counted(w, "fails_in", len(failing), bays=phrases.names(w, failing))
        return
    yield w("floor.all_pass_reserved" if answer["reservations"] else "floor.all_pass")
    if answer["propped_bays"]:
        yield counted(w, "need_props", answer["propped_bays"])
    elif answer["quantities"]["props_m"] is not None:
        yield w("floor.none_needs_props")
    if (cost := answer["cost"]) and cost["total"] is not None:
        each = phrases.money(w, cost, cost["per_m2"] / w.converted("m²", 1.0), 2)
        rates = w("floor.with_illustrative_rates") * cost["illustrative"]
        yield w(
            "floor.costs",
            total=phrases.money(w, cost, cost["total"]),
            each=each,
            area=w.unit("m²"),
            rates=rates,
        )
    for other in answer["alternatives"][:1]:
        props = (
            counted(w, "next_props", other["propped_bays"])
            if other["propped_bays"]
            else w("floor.next_no_props")
        )
        yield w(f"floor.next_{answer['minimise']}", excess=_excess(w, job, other), props=props)
    yield from lists.reservations(w, job)


def _verdict(w: Wording, job: Job) -> tuple[str, str]:
    """Its word and its tone."""
    if not job.answer["feasible"]:
        return w("sheet.fails" if job.is_a_check else "floor.no_slab_works"), "bad"
    return (
        (w("design.passes_with_reservations"), "warning")
        if job.answer["reservations"]
        else (w("sheet.passes"), "good")
    )


def banner(w: Wording, job: Job, *, named_above: bool = True) -> Banner:
    """Headed by the slab, or else by the verdict."""
    (word, tone), slab = _verdict(w, job), phrases.slab_text(w, job, job.answer["slab"])
    text = " ".join(_sentences(w, job))
    if job.answer["feasible"] and named_above:
        return Banner(slab, text, tone)
    return Banner(word, f"{slab}. {text}" if job.answer["feasible"] or job.is_a_check else text, tone)


def governing(w: Wording, built: Built) -> str:
    """What fails the bay, or else the check that is used most.

    Props are spaced until casting is nearly used up, so beside casting stands the use of the cured slab.
    """
    fullest = built.fullest
    if fullest is None or (not built.passes and fullest["passes"]):
        return w("floor.see_below")
    if fullest["stage"] != "before_curing":
        name = state_name(w, fullest["limit_state"])
        return name[0].upper() + name[1:]
    cured = [each for each in built.checks if each["stage"] == "after_curing" and each["passes"] is not None]
    if not (cured and built.verdict["props"]):
        return w("floor.casting")
    share = percentage(w, max(cured, key=lambda each: each["utilisation"]))
    return w("floor.casting_and_cured", share=share.replace(" ", "\u00a0"))


def schedule(w: Wording, job: Job) -> Listing:
    headings = (
        "bay",
        "size",
        "load",
        "also_carries",
        "governing",
        "utilisation",
        "props",
        "bars",
        "top_steel",
        "camber",
        "own",
    )
    columns = {key: Column(w(f"floor.{key}")) for key in headings}
    columns |= {
        "size": Column(f"{w('floor.size')}, {w.span_unit}", "", 0),
        "load": Column(w("floor.load"), "kN/m²", 2),
        "utilisation": Column(w("sheet.utilisation"), "", 0),
        "props": Column(w("floor.props"), "", 0),
        "camber": Column(w("floor.camber"), "mm", 1),
    }
    rows = [
        [
            phrases.bay_name(built),
            phrases.size_text(w, built),
            built.bay.load_kn_m2,
            phrases.also_carries(w, job, built),
            governing(w, built),
            percentage(w, built.fullest).replace(" ", "\u00a0") if built.fullest else "?",
            phrases.props_text(w, row) or "–",
            phrases.bars_text(w, row),
            phrases.top_steel_text(w, job, built),
            row.get("camber_mm") or None,
            ", ".join(phrases.choices_text(w, phrases.own_choices(job, row))),
        ]
        for built, row in job.bays
    ]
    return Listing(w("floor.schedule"), list(columns.values()), rows).without_empty_columns()


def _schedule_table(w: Wording, job: Job, *, bars: bool, most: int | None = None) -> Table:
    listing = schedule(w, job)
    at = [column.heading for column in listing.columns].index(w("sheet.utilisation"))
    plain = listing.table(w)
    bars = bars and len(listing.columns) < 10
    rows: list[list[Text | Bar]] = [[*plain.rows[0][:at], *[""] * bars, *plain.rows[0][at:]]]
    for (built, _), cells in list(zip(job.bays, listing.rows, strict=True))[:most]:
        texts: list[Text | Bar] = [cell_text(w, *each) for each in zip(listing.columns, cells, strict=True)]
        tone = "" if built.passes else "bad"
        for place in (0, *((at - 1, at) if tone else ())):
            texts[place] = Run(str(texts[place]), strong=True, tone=tone)
        share = built.utilisation if math.isfinite(built.utilisation) else 2.0 * bool(built.fullest)
        rows.append([*texts[:at], *[Bar(share if tone else min(share, 1.0))] * bars, *texts[at:]])
    align = "lrr".ljust(at + bars, "l").ljust(len(rows[0]), "r")
    return Table(rows, align=align, size=8.5 if len(rows[0]) < 10 else 8)


def failures(w: Wording, job: Job) -> Iterator[str]:
    for _, row in job.bays:
        if not row["passes"]:
            is_hopeless = row["bay"] in job.answer["bays_without_slab"] and not job.is_a_check
            more = f" {w('floor.no_slab_for_it')}" * is_hopeless
            yield f"{row['bay']}: {phrases.reasons(w, row['stopped_by'])}.{more}"
    if any(name in _NEED_BEAMS for _, row in job.bays for name in row["stopped_by"]):
        yield w("floor.split_at_opening")
    if job.answer["failing_bays"] and not job.answer["bays_without_slab"] and not job.is_a_check:
        yield w("floor.each_has_a_slab")


def findings(w: Wording, job: Job) -> Iterator[str]:
    """What the schedule must not be read without."""
    answer, rows = job.answer, job.answer["bays"]
    if answer["feasible"] and not job.is_a_check and len(rows) > 1:
        count, bay = answer["ruled_out"], answer["deciding_bay"]
        yield counted(w, "decides", count, bay=bay) if count else w("floor.used_most", bay=bay)
    for built, row in job.bays:
        if groups := order.trimming_of(built):
            bars = (
                w("floor.bars_of", count=n, diameter=d, length=w.quantity("m", m, 2, "up"))
                for d, n, m in groups
            )
            yield f"{row['bay']}: {w('floor.trimming', bars='; '.join(bars))}"
        if force := row.get("hold_down_kn_m"):
            yield f"{row['bay']}: {w('sheet.hold_down', force=w.quantity('kN/m', force, 2, 'up'))}"
        if (joists := row["details"].get("wall_joists") or 0) > 1:
            yield f"{row['bay']}: {w('floor.wall_joists', count=joists)}"
    said = (*answer["reservations"] * answer["feasible"], *OF_NEEDS, "cantilever_propped", "opening_trimmed")
    notes: dict[str, list[str]] = {}
    for row in rows:
        for name in (*row["notes"], *["methods_skipped"] * bool(row["methods_without_data"])):
            if name not in said and name not in row["stopped_by"]:
                notes.setdefault(name, []).append(row["bay"])
    for name, bays in notes.items():
        whose = w("floor.every_bay") if len(bays) == len(rows) > 1 else phrases.names(w, bays)
        yield f"{whose}: {reason(w, name)}."
    if job.floor.unread:
        headers = [f"“{text[:40]}”" for text in job.floor.unread]
        yield counted(w, "unread", len(headers), columns=phrases.names(w, headers))
    yield from filter(None, [conditions(w, job.study)])


def other_slabs(w: Wording, job: Job) -> Iterator[Listing]:
    answer = job.answer
    groups = {"runners_up": [answer, *answer["alternatives"]], "each_study": answer["best_of_each_study"]}

    def total(slab: Row, table: str) -> float | None:
        return slab[table] and slab[table]["total"]

    def heading(table: str) -> str:
        units = {rates.unit for study in job.studies if (rates := study.rates.get(table)) and rates.unit}
        return ", ".join([w(f"design.heading_{table}"), " | ".join(sorted(units))]).strip(", ")

    columns = [
        Column(w("design.slab")),
        Column(w("design.heading_weight"), "kN/m²", 2),
        Column(w("floor.propped_bays"), "", 0),
        *(Column(heading(table), "", 0) for table in ("carbon", "cost")),
        Column(w(f"floor.more_{answer['minimise']}"), "", 0),
    ]
    for key, slabs in groups.items():
        rows = [
            [
                phrases.slab_text(w, job, slab["slab"])
                + f" ({w('floor.with_reservations')})" * bool(slab["reservations"]),
                slab["self_weight_kn_m2"],
                slab["propped_bays"],
                *(total(slab, table) for table in ("carbon", "cost")),
                None if slab["slab"] == answer["slab"] else _excess(w, job, slab),
            ]
            for slab in slabs
        ]
        if len(rows) > 1:
            yield Listing(w(f"design.{key}"), columns, rows).without_empty_columns()


def _search_parts(w: Wording, job: Job) -> Iterator[Part]:
    answer = job.answer
    if job.is_a_check:
        return
    for listing in other_slabs(w, job) if answer["feasible"] else ():
        yield from (Heading(listing.title), listing.table(w))
    lines = [w("design.goal", objective=w(f"design.{answer['minimise']}"), count=answer["candidates"])]
    lines += [w("design.no_props")] * answer["no_props"]
    if answer["max_depth_mm"]:
        lines.append(w("design.max_depth", size=w.quantity("mm", answer["max_depth_mm"])))
    working = {slab["slab"]["study_number"] for slab in answer["best_of_each_study"]}
    for number, study in enumerate(job.studies if answer["feasible"] else (), 1):
        lines += [w("design.none_in_study", number=number, title=study.title)] * (number not in working)
    if len({study.grid["finishes_kn_m2"] for study in job.studies}) > 1:
        lines.append(w("design.unlike_finishes"))
    yield Paragraph(" ".join(lines), "small")


def _bays(w: Wording, job: Job, *, bars: bool, most: int | None = None) -> Iterator[Part]:
    yield from (Heading(w("floor.schedule")), _schedule_table(w, job, bars=bars, most=most))
    if most and (left_out := len(job.floor.bays) - most) > 0:
        yield Paragraph(w("floor.more_bays", count=left_out), "small")
    failed: list[Text] = [Run(text, tone="bad") for text in failures(w, job)]
    if lines := failed + list[Text](findings(w, job)):
        yield Bullets(lines, "compact")


def _ordered(w: Wording, job: Job) -> list[list[Part]]:
    if not job.answer["feasible"]:
        return []
    listings = [lists.totals(w, job), lists.pieces(w, job, brief=True)]
    return [[Heading(each.title), each.table(w)] for each in listings if len(each.rows) <= _MOST_BESIDE]


def page_parts(w: Wording, job: Job, *, most_drawn: int | None = None) -> Iterator[Part]:
    yield from (phrases.title(w, job, "slabs"), banner(w, job), *_bays(w, job, bars=True))
    yield Paragraph(w("common.verify"), "small")
    yield from drawings(w, job, runs := job.floor.runs[:most_drawn])
    if left_out := len(job.floor.runs) - len(runs):
        yield Paragraph(w("floor.key_more_runs", count=left_out), "small")
    if ordered := _ordered(w, job):
        yield Columns(ordered)
    yield from _search_parts(w, job)


def terminal_parts(w: Wording, job: Job) -> Iterator[Part]:
    """The verdict comes last, so that it stays on the screen."""
    yield from (phrases.title(w, job, "slabs"), *_bays(w, job, bars=False, most=_TERMINAL_ROWS))
    yield from (part for column in _ordered(w, job) for part in column)
    yield from (*_search_parts(w, job), banner(w, job, named_above=False))
