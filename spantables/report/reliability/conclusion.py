"""What a study's reliability comes to, in sentences."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from spantables.lab.models import AS_BUILT
from spantables.probability.plan import Assessment
from spantables.report.lab.answers import worded
from spantables.report.labels import input_text, input_value
from spantables.report.wording import MISSING, Wording, rounded_down

Row = Mapping[str, Any]
_SAMPLING_AGREES = 0.15  # in β


def index_text(w: Wording, beta: float | None) -> str:
    """Rounded down, so that none seems to reach a target that it misses."""
    return MISSING if beta is None else w.number(rounded_down(beta, 2), 2).replace("-", "−")


def percent(w: Wording, share: float | None, decimals: int = 0) -> str:
    return MISSING if share is None else f"{w.number(100 * share, decimals)}\u00a0%"


def causes(cell: Row) -> dict[str, float]:
    """The shares of its variance, with the depth and the strengths as one."""
    shares: dict[str, float] = {}
    for name, share in cell["shares"].items():
        cause = "as_built" if name in AS_BUILT else name
        shares[cause] = shares.get(cause, 0.0) + (share or 0.0)
    return shares


def sheet_text(w: Wording, thickness: float) -> str:
    return input_text(w, "thickness_mm", thickness)


def table_name(w: Wording, row: Row) -> str:
    return f"{sheet_text(w, row['thickness_mm'])}, {input_value(w, 'method', row['method'])}"


def _total(rows: Sequence[Row], key: str) -> int:
    return sum(row[key] for row in rows)


def _ends(w: Wording, rows: Sequence[Row]) -> dict[str, str]:
    known = [row for row in rows if row["min"] is not None]
    if not known:
        return {}
    least, most = min(row["min"] for row in known), max(row["max"] for row in known)
    return {"least": index_text(w, least), "most": index_text(w, most)}


def headline(w: Wording, found: Assessment, rows: Sequence[Row]) -> str:
    if not (ends := _ends(w, rows)):
        return w("reliability.no_index")
    counts = {"cells": _total(rows, "cells"), "below": _total(rows, "below_target")}
    return w("reliability.headline", target=found.settings.target, **ends, **counts)


def gaps(w: Wording, found: Assessment, rows: Sequence[Row]) -> Iterator[str]:
    """The cells and the tables that the headline leaves out."""
    for key in ("no_resistance", "not_converged", "other_profile"):
        if count := _total(rows, key):
            yield w(f"reliability.count_{key}", count=count)
    left_out: dict[str, dict[float, list[str]]] = {}
    for own in found.rated:
        if own.obstacle:
            methods = left_out.setdefault(own.obstacle, {}).setdefault(own.table.thickness, [])
            methods.append(input_value(w, "method", own.table.method))
    for obstacle, sheets in left_out.items():
        names = (f"{sheet_text(w, thickness)} ({'; '.join(own)})" for thickness, own in sheets.items())
        yield w(f"reliability.without_{obstacle}", tables=", ".join(names))


def reach_of_the_tests(w: Wording, found: Assessment, rows: Sequence[Row]) -> Iterator[str]:
    if not rows:
        return
    outside = _total(rows, "outside_tested_range")
    if ends := _ends(w, [row["inside_tested_range"] for row in rows]):
        yield w("reliability.inside", inside=_total(rows, "cells") - outside, outside=outside, **ends)
    else:
        yield w("reliability.none_inside")
    yield w("reliability.stated" if found.settings.bond else "reliability.judges_the_study")


def lowest_table(w: Wording, rows: Sequence[Row]) -> Iterator[str]:
    """Which of several maps the headline's lowest index is in."""
    if len(known := [row for row in rows if row["min"] is not None]) > 1:
        yield w("reliability.lowest_table", table=table_name(w, min(known, key=lambda row: row["min"])))


def _lowest(w: Wording, rows: Sequence[Row]) -> Iterator[str]:
    if not (cells := [row["lowest"] for row in rows if row["lowest"]]):
        return
    cell = min(cells, key=lambda cell: cell["beta"])
    cause, share = max(causes(cell).items(), key=lambda item: item[1])
    yield w(
        "reliability.lowest",
        table=table_name(w, cell["inputs"]),
        depth=input_text(w, "depth_mm", cell["inputs"]["depth_mm"]),
        span=input_text(w, "span_m", cell["inputs"]["span_m"]),
        cause=w(f"reliability.cause_{cause}").lower(),
        share=percent(w, share),
        sampled=index_text(w, cell["sampled_beta"]),
    )
    for cell in cells:
        if cell["sampled_beta"] is None or cell["beta"] - cell["sampled_beta"] > _SAMPLING_AGREES:
            indices = {key: index_text(w, cell[key]) for key in ("beta", "sampled_beta")}
            yield w("reliability.sampling_differs", table=table_name(w, cell["inputs"]), **indices)


def _factors(w: Wording, rows: Sequence[Row]) -> Iterator[str]:
    if beyond := [table_name(w, row) for row in rows if row["factor"] is None]:
        yield w("reliability.no_factor", tables="; ".join(beyond))
    if raised := [row for row in rows if (row["factor"] or 0) > row["in_use"]]:
        row = min(raised, key=lambda row: row["load_ratio"]["median"])
        factors = {key: w.number(row[key], 2) for key in ("factor", "in_use")}
        cost = percent(w, 1 - row["load_ratio"]["median"])
        several = w("reliability.costliest") * (len(rows) > 1)
        yield f"{w('reliability.cost', table=table_name(w, row), cost=cost, **factors)} {several}".strip()
    elif rows and not beyond:
        yield w("reliability.no_cost")


def plan_lines(w: Wording, found: Assessment) -> Iterator[str]:
    for plan in found.plans:
        fields = {"sheet": sheet_text(w, plan.thickness), "count": len(plan.specimens)}
        if not plan.specimens:
            if plan.is_first or not plan.can_be_tested:
                key = "plan_waits" if plan.can_be_tested else "plan_impossible"
                yield w(f"reliability.{key}", **fields, whole=plan.lacking)
            continue
        sentences = [w("reliability.plan_first" if plan.is_first else "reliability.plan_next", **fields)]
        if plan.is_first and len(plan.specimens) < plan.lacking:
            sentences.append(w("reliability.plan_short", whole=plan.lacking))
        if plan.uncertainty:
            before, after = (percent(w, value, 1) for value in plan.uncertainty)
            sentences.append(w("reliability.plan_narrows", before=before, after=after))
        if plan.marked:
            sentences.append(w("reliability.plan_brings", inside=plan.brought_inside, marked=plan.marked))
        yield " ".join(sentences)


def conclusions(w: Wording, found: Assessment, answer: Row) -> Iterator[str]:
    rows = answer["beta"]
    yield from reach_of_the_tests(w, found, rows)
    yield from _lowest(w, rows)
    yield from _factors(w, answer["factor_for_target"])
    if ends := _ends(w, [row["harsher"] for row in rows]):
        yield w("reliability.harsher", **ends)
    yield from gaps(w, found, rows)
    yield from plan_lines(w, found)


def cautions(w: Wording, found: Assessment) -> list[str]:
    """What is doubtful in the tests themselves."""
    return [
        f"{sheet_text(w, result.thickness)}: {text}"
        for result in found.results_in_use
        for text in worded(result.findings, w)
    ]


def unlike_the_tests(w: Wording, found: Assessment) -> list[str]:
    """What these slabs have and a specimen lacks. Its error is not in the index."""
    topics = set()
    for own in found.with_index:
        slab = own.table.slab
        features = {
            "continuous": slab.measured.continuous,
            "overhang": slab.measured.overhangs,
            "concentrated": bool(slab.described.concentrated) | slab.described.some_act_alone,
            "openings": bool(found.study.openings),
            "studs": slab.given.any("stud_count") and own.table.method != "m-k",
            "bars": slab.given.any("bar_count") and own.table.method != "m-k",
            "prequalified": own.table.method == "prequalified",
        }
        topics |= {topic for topic, where in features.items() if np.any(where)}
    return [w(f"reliability.with_{topic}") for topic in sorted(topics)]
