"""A study's reliability as parts of a page: for the terminal, for the screen, and the whole report."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from spantables.lab.models import AS_BUILT
from spantables.probability import summary
from spantables.probability.evidence import DRIFT
from spantables.probability.form import SAMPLES
from spantables.probability.plan import Assessment
from spantables.report.columns import Column, table
from spantables.report.labels import input_name, input_text
from spantables.report.page.parts import (
    Banner,
    Bullets,
    Heading,
    Paragraph,
    Part,
    Table,
    Text,
    Title,
    Together,
    symbols,
)
from spantables.report.reliability import conclusion
from spantables.report.reliability.beta_map import beta_map
from spantables.report.reliability.conclusion import Row, index_text, percent, sheet_text, table_name
from spantables.report.wording import MISSING, Wording
from spantables.study.reliability import LOAD_MODEL


def _opening(w: Wording, found: Assessment, rows: Sequence[Row], lines: Sequence[str]) -> Iterator[Part]:
    yield Title(w("reliability.title"), "", found.study.title, size=20)
    if any(result.series.of("simulated").any() for result in found.results_in_use):
        yield Banner(w("lab.not_for_design"), w("reliability.simulated"), "bad")
    yield Paragraph(conclusion.headline(w, found, rows), "lead")
    yield Bullets([*lines, *conclusion.unlike_the_tests(w, found)])
    yield Paragraph(w("reliability.scope"), "strong")


def _headings(w: Wording, *names: str) -> list[Text]:
    return [w("reliability.table"), *(symbols(w(f"reliability.{name}")) for name in names)]


def _overview(w: Wording, rows: Sequence[Row]) -> Iterator[Part]:
    lines = [
        [
            table_name(w, row),
            str(row["cells"]),
            str(row["below_target"]),
            *(index_text(w, row[key]) for key in ("min", "median", "max")),
            *(index_text(w, row["harsher"][key]) for key in ("min", "median")),
        ]
        for row in rows
    ]
    head = _headings(w, "cells", "below", "min", "median", "max", "harsher_min", "harsher_median")
    yield from (Heading(w("reliability.overview")), Table([head, *lines], padding=1.8))


def _maps(w: Wording, found: Assessment) -> Iterator[Part]:
    planned = {plan.thickness: plan.specimens for plan in found.plans}
    first, *others = (beta_map(w, own, planned.get(own.table.thickness, [])) for own in found.with_index)
    key = w("reliability.map_note", target=found.settings.target)
    yield from (Heading(w("reliability.maps")), replace(first, caption=key), *others)


def _scatter(w: Wording, cells: Sequence[Row]) -> Iterator[Part]:
    causes = list(conclusion.causes(cells[0]))
    lines = [
        [table_name(w, cell["inputs"]), *(percent(w, share) for share in conclusion.causes(cell).values())]
        for cell in cells
    ]
    head = _headings(w, *(f"cause_{cause}" for cause in causes))
    note = Paragraph(w("reliability.scatter_note"), "small")
    shares = Table([head, *lines], shares=(2.2, *[1] * len(causes)), size=8, padding=1.8)
    yield Together([Heading(w("reliability.scatter")), shares, note])


def _sampling(w: Wording, cells: Sequence[Row]) -> Iterator[Part]:
    lines = [
        [
            table_name(w, cell["inputs"]),
            *(input_text(w, key, cell["inputs"][key]) for key in ("depth_mm", "span_m")),
            f"{w.load(cell['load_kn_m2'])} {w.load_unit}",
            index_text(w, cell["beta"]),
            index_text(w, cell["sampled_beta"]),
            MISSING if cell["sampling_error"] is None else w.number(cell["sampling_error"], 3),
        ]
        for cell in cells
    ]
    head = _headings(w, "depth", "span", "load", "by_form", "by_sampling", "error")
    note = Paragraph(w("reliability.sampling_note", samples=SAMPLES), "small")
    yield Together([Heading(w("reliability.sampling")), Table([head, *lines], padding=1.8), note])


def _change(w: Wording, ratio: float | None) -> str:
    if ratio is None or round(100 * ratio) == 100:
        return percent(w, ratio and 0.0)
    return ("+" if ratio > 1 else "−") + percent(w, abs(ratio - 1))


def _factors(w: Wording, rows: Sequence[Row], target: float) -> Iterator[Part]:
    lines = [
        [
            table_name(w, row),
            w(f"reliability.on_{row['input'] or 'resistance'}"),
            w.number(row["in_use"], 2),
            MISSING if row["factor"] is None else w.number(row["factor"], 2),
            *(_change(w, row["load_ratio"][key]) for key in ("median", "min")),
            MISSING if row["cells_lost"] is None else str(row["cells_lost"]),
        ]
        for row in rows
    ]
    head = _headings(w, "acts_on", "in_use", "needed", "median_change", "worst_change", "lost")
    factors = Table([head, *lines], 2, padding=1.8)
    note = Paragraph(w("reliability.factor_note"), "small")
    yield Together([Heading(w("reliability.factor", target=target)), factors, note])


def _plan(w: Wording, found: Assessment) -> Iterator[Part]:
    if not (specimens := summary.specimens(found.plans)):
        return

    def column(name: str, key: str, decimals: int) -> Column:
        return Column(w(f"reliability.{name}"), [row[key] for row in specimens], key, decimals)

    columns = [
        Column(w("lab.specimen"), [row["specimen"] for row in specimens]),
        Column(input_name(w, "thickness_mm"), [sheet_text(w, row["thickness_mm"]) for row in specimens]),
        column("depth", "depth_mm", 0),
        column("span", "span_mm", 0),
        column("shear_span", "shear_span_mm", 0),
        column("width", "width_mm", 0),
        column("expected", "expected_load_kn", 1),
    ]
    sources = dict.fromkeys(w(f"reliability.expected_from_{row['expected_from']}") for row in specimens)
    note = Paragraph(" ".join([w("reliability.plan_note"), *sources, w("reliability.plan_file")]), "small")
    yield Together([Heading(w("reliability.plan")), table(w, columns), note])


def _variables(w: Wording, found: Assessment) -> Iterator[Part]:
    def source(name: str, law: Row) -> str:
        if name == "harsher_variable":
            return w("reliability.from_santiago")
        return w("reliability.from_santos" if law == LOAD_MODEL.get(name) else "reliability.from_study")

    lines = [
        [
            w(f"reliability.cause_{name}"),
            source(name, law),
            w(f"reliability.law_{law['law']}"),
            *(w.number(law[key], 2 + (round(law[key], 2) != law[key])) for key in ("bias", "cov")),
        ]
        for name, law in summary.variables(found.settings).items()
    ]
    head = [w(f"reliability.{name}") for name in ("variable", "source", "law", "bias", "cov")]
    yield Together([Heading(w("reliability.variables")), Table([head, *lines], 3, padding=1.8)])


def _method(w: Wording, found: Assessment) -> Iterator[Part]:
    as_built = {name: f"{w.number(bias, 2)}; {w.number(cov)}" for name, (bias, cov) in AS_BUILT.items()}
    lines = [w("reliability.method_form"), w("reliability.method_load")]
    if not found.settings.bond:
        lines += [w("reliability.method_tests", drift=percent(w, DRIFT))]
        lines += [w("reliability.method_as_built", **as_built)]
        lines += [
            w(
                "reliability.method_scatter",
                table=table_name(w, own.table.fixed),
                count=len(evidence.series.tests),
                scatter=percent(w, evidence.fit.scatter, 1),
                freedom=w.number(evidence.fit.freedom, 1),
            )
            for own in found.with_index
            if own.from_tests and (evidence := own.from_tests.evidence)
        ]
    yield from (Heading(w("lab.method")), Bullets(lines, "fine"))


def in_short(w: Wording, found: Assessment, answer: Row) -> Iterator[Part]:
    yield from _opening(w, found, answer["beta"], list(conclusion.conclusions(w, found, answer)))
    if answer["beta"]:
        yield from _overview(w, answer["beta"])
        yield from _factors(w, answer["factor_for_target"], answer["target"])
        yield from _variables(w, found)
    yield from _plan(w, found)


def on_screen(w: Wording, found: Assessment) -> Iterator[Part]:
    """The maps and the plan. The factor for the target takes ten times as long, and is left to the report."""
    rows = [summary.overview(own) for own in found.with_index]
    lines = [*conclusion.lowest_table(w, rows), *conclusion.reach_of_the_tests(w, found, rows)]
    lines += [*conclusion.gaps(w, found, rows), *conclusion.plan_lines(w, found)]
    yield from _opening(w, found, rows, lines)
    if rows:
        yield from _maps(w, found)
    yield from _plan(w, found)
    if rows:
        yield from _variables(w, found)


def report(w: Wording, found: Assessment, answer: Row) -> Iterator[Part]:
    rows = answer["beta"]
    yield from _opening(w, found, rows, list(conclusion.conclusions(w, found, answer)))
    if rows:
        yield from (*_overview(w, rows), *_maps(w, found))
        lowest = [row["lowest"] for row in rows if row["lowest"]]
        yield from _scatter(w, lowest) if lowest else ()
        yield from _factors(w, answer["factor_for_target"], answer["target"])
        yield from _sampling(w, lowest) if lowest else ()
    yield from _plan(w, found)
    if answer["warnings"]:
        yield from (Heading(w("lab.warnings")), Bullets(answer["warnings"]))
    if rows:
        yield from (*_variables(w, found), *_method(w, found))
    yield Paragraph(w("common.verify"), "strong")
