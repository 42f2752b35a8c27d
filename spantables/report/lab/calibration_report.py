"""The PDF report of a calibration."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

from spantables.codes.en1994_1_1_annex_b import COVERED_STRENGTH, Line
from spantables.lab.calibration import Calibration
from spantables.lab.mk_lines import CSSBI_GAMMA
from spantables.mechanics.arrays import Array
from spantables.report.document import Document, Formula
from spantables.report.lab import plots
from spantables.report.lab.answers import named_curves, sheet_answer, summary_rows, worded
from spantables.report.lab.deck_file import design_values, tested_range
from spantables.report.wording import MISSING, Wording, rounded_down

_PLOT = 190  # pt
_TOPICS = ("statics", "ductility", "fractile", "line", "short_rule", "connection", "standing")


def write_calibration_report(
    path: Path, results: Sequence[Calibration], *, deck_name: str, files: str, wording: Wording
) -> None:
    document = Document(wording("lab.title", deck=deck_name), wording)
    document.paragraph(document.title, "title")
    document.paragraph(wording("lab.lead", files=files), "lead")
    document.paragraph(wording("common.verify"))
    for number, result in enumerate(results):
        if number:
            document.new_page()
        for part in (_summary, _tests, _m_k, _connection, _slenderness, _records):
            part(document, result)
    document.heading(wording("lab.method"), room=240)
    document.bullets(Formula(wording(f"lab.method_{topic}")) for topic in _TOPICS)
    document.save(path)


def _summary(document: Document, result: Calibration) -> None:
    wording, tested = document.wording, tested_range(result)
    document.heading(wording("lab.sheet", thickness=result.thickness, count=len(result.series.tests)))
    document.table(summary_rows(sheet_answer(result, wording), wording))
    document.paragraph(wording("lab.use" if design_values(result) else "lab.no_values"))
    fields = {
        key: " – ".join(map(wording.number, value)) if isinstance(value, list) else value
        for key, value in tested.items()
    }
    covered = {key: round(COVERED_STRENGTH * tested[f"{key}_mpa"], 1) for key in ("fc", "fy")}
    document.paragraph(Formula(wording("lab.range", **fields, **covered)))
    if result.findings:
        document.paragraph(wording("lab.warnings"), "strong")
        document.bullets(worded(result.findings, wording))


def _tests(document: Document, result: Calibration) -> None:
    wording, series = document.wording, result.series
    document.heading(wording("lab.tests_heading"), 2)
    slip_loads = [np.nan if test.slip_load is None else test.slip_load / 1e3 for test in series.tests]
    behaviours = [
        wording("lab.brittle" if brittle else "lab.assumed" if test.slip_load is None else "lab.ductile")
        for test, brittle in zip(series.tests, series.brittle, strict=True)
    ]
    sizes = {"L": "span", "L_s": "shear_span", "L_0": "overhang", "b": "width"}
    columns = [(f"{symbol} mm", series.of(name), 0) for symbol, name in sizes.items()] + [
        ("h_t mm", series.of("depth"), 1),
        ("f_c MPa", series.of("f_c"), 1),
        ("f_y MPa", series.of("f_y"), 0),
        ("g kN/m²", series.of("self_weight") * 1e3, 2),
        ("P_0 kN", series.of("rig_weight") / 1e3, 2),
        ("P_s kN", slip_loads, 2),
        ("P kN", series.of("load") / 1e3, 2),
        (wording("lab.behaviour"), behaviours, 0),
    ]
    _by_specimen(document, result, columns)
    document.paragraph(Formula(wording("lab.symbols")), "small")


def _m_k(document: Document, result: Calibration) -> None:
    wording, m_k = document.wording, result.m_k
    document.heading(wording("lab.m_k"), 2, room=_PLOT + 150)
    document.plot(partial(plots.m_k_plot, result, wording), _PLOT)
    rows = [[wording("lab.line"), wording("lab.factor"), "m, MPa", "k, MPa"]]
    for name in ("mean", "characteristic", "short_rule", "cssbi"):
        line = getattr(m_k, name)
        if line and name in ("characteristic", "short_rule"):
            line = Line(rounded_down(line.slope, 2), rounded_down(line.intercept, 5))
        factor = wording(f"lab.factor_{name}", gamma=round(CSSBI_GAMMA, 2))
        values = [wording.number(line.slope, 2), wording.number(line.intercept, 5)] if line else [MISSING] * 2
        rows.append([wording(f"lab.{name}"), factor, *values])
    document.table(rows, text_columns=2)
    if m_k.cssbi and not m_k.scattered.any():
        document.paragraph(wording("lab.cssbi_passed"))
    columns = [
        ("d_p mm", result.series.effective_depth, 2),
        ("A_p/(b L_s)", m_k.x, 5),
        ("V_t/(b d_p) MPa", m_k.y, 4),
        ("V_t kN/m", m_k.shear / 1e3, 2),
        (wording("lab.predicted_mean"), m_k.ratio * m_k.shear / 1e3, 2),
        (wording("lab.ratio"), m_k.ratio, 2),
    ]
    _by_specimen(document, result, columns)


def _connection(document: Document, result: Calibration) -> None:
    wording, series, connection = document.wording, result.series, result.connection
    if np.isnan(series.sheet.plastic_modulus):
        return
    document.heading(wording("lab.connection"), 2, room=_PLOT + 40)
    document.plot(partial(plots.interaction_plot, result, wording), _PLOT)
    shear = series.of("shear")
    columns = [("V kN/m", shear / 1e3, 2), ("M kNm/m", series.of("moment") / 1e6, 2)]
    columns.append(("η", connection.degree, 3))
    for stresses, mark in ((connection.friction_in, "u"), (connection.friction_out, "f")):
        columns += [
            (f"τ_{mark} MPa", stresses.each, 4),
            (f"V_{mark} kN/m", stresses.predicted_shear / 1e3, 2),
            (f"V_{mark}/V", stresses.predicted_shear / shear, 2),
        ]
    _by_specimen(document, result, columns)
    note = wording(
        "lab.connection_note",
        inside=_number(wording, connection.friction_in.deviation, 4),
        outside=_number(wording, connection.friction_out.deviation, 4),
        area=round(float(series.sheet.area)),
        modulus=round(float(series.sheet.plastic_modulus)),
        centroid=round(float(series.sheet.centroid), 2),
        axis=round(float(series.sheet.plastic_axis), 2),
    )
    document.paragraph(Formula(note), "small")


def _slenderness(document: Document, result: Calibration) -> None:
    if result.connection.mean_line:
        document.heading(document.wording("lab.slenderness"), 2, room=_PLOT + 70)
        document.paragraph(Formula(document.wording("lab.slenderness_note")))
        document.plot(partial(plots.slenderness_plot, result, document.wording), _PLOT)


def _records(document: Document, result: Calibration) -> None:
    wording, curves, line = document.wording, named_curves(result), result.curves.peak_line
    if not curves:
        return
    document.heading(wording("lab.equilibrium"), 2, room=_PLOT + 90)
    document.paragraph(Formula(wording("lab.equilibrium_note")))
    document.plot(partial(plots.bond_curves_plot, result, wording), _PLOT)
    rows = [[wording(f"lab.{key}") for key in ("curve", "peak_stress", "slip_at_peak")]] + [
        [name, wording.number(curve.peak_stress, 4), wording.number(curve.slip_at_peak, 2)]
        for name, curve in curves.items()
    ]
    document.table(rows)
    if line:
        fields = {"intercept": round(line.intercept, 4), "slope": round(line.slope, 4)}
        document.paragraph(Formula(wording("lab.peak_line", **fields)))


def _by_specimen(document: Document, result: Calibration, columns: Sequence[tuple[str, Array, int]]) -> None:
    """A column is its heading, a value for each test, and its decimals."""
    wording = document.wording
    rows: list[list[str]] = [[wording("lab.specimen"), *(Formula(heading) for heading, _, _ in columns)]]
    for index, test in enumerate(result.series.tests):
        rows.append([test.name, *(_number(wording, values[index], places) for _, values, places in columns)])
    document.keep_room(min(40 + 14 * len(rows), 200))
    document.table(rows)


def _number(wording: Wording, value: float | str | None, decimals: int) -> str:
    if isinstance(value, str):
        return value
    return MISSING if value is None else wording.number(value, decimals)
