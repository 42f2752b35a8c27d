"""A calibration as parts of a page: its summary for the terminal, and the whole report."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from spantables.codes.en1994_1_1_annex_b import COVERED_STRENGTH
from spantables.lab.calibration import Calibration
from spantables.lab.mk_lines import CSSBI_GAMMA
from spantables.lab.models import line_errors, statistics
from spantables.products.values.bond import METHOD_KEYS
from spantables.report.columns import Column, named, shown, table
from spantables.report.lab import plots
from spantables.report.lab.answers import DECIMALS, named_curves, slenderness_of_curves, worded
from spantables.report.lab.deck_file import design_values, tested_range
from spantables.report.labels import input_text, input_value
from spantables.report.page.parts import (
    Banner,
    Bullets,
    Columns,
    Document,
    Heading,
    NewPage,
    Paragraph,
    Part,
    Plot,
    Run,
    Table,
    Title,
    Together,
    symbols,
)
from spantables.report.wording import Wording, rounded_down

_PLOT = 175  # pt
_STRESS = "tau_mpa"
_TOPICS = ("statics", "ductility", "fractile", "line", "short_rule", "connection", "standing")


def document(w: Wording, results: Sequence[Calibration], files: str) -> Document:
    parts: list[Part] = []
    for result in results:
        parts += [NewPage(), _title(w, result, files), _verdict(w, result)]
        for section in (
            _summary,
            _tests,
            _m_k,
            _connection,
            _side_by_side,
            _statistics,
            _slenderness,
            _records,
        ):
            parts += section(w, result)
    method = Bullets([symbols(w(f"lab.method_{topic}")) for topic in _TOPICS], "fine")
    parts.append(Together([Heading(w("lab.method")), method, Paragraph(w("common.verify"), "strong")]))
    return Document(f"{results[0].series.sheet.deck.name}: {w('lab.title')}", w, parts)


def in_short(w: Wording, results: Sequence[Calibration]) -> Iterator[Part]:
    for result in results:
        yield from (_title(w, result), _values(w, result), *_side_by_side(w, result))
        yield from _statistics(w, result)
    yield Heading(w("lab.use_in_short"))


def on_screen(w: Wording, results: Sequence[Calibration], files: str) -> Iterator[Part]:
    """The m-k line first, and then the values to use."""
    for result in results:
        yield from (_title(w, result, files), _verdict(w, result), *_m_k(w, result), *_summary(w, result))
        yield from _statistics(w, result)


def _title(w: Wording, result: Calibration, files: str = "") -> Title:
    subtitle = "  ·  ".join(filter(None, (w("lab.subtitle", count=len(result.series.tests)), files)))
    return Title(result.series.sheet.deck.name, input_text(w, "thickness_mm", result.thickness), subtitle)


def _verdict(w: Wording, result: Calibration) -> Banner:
    values, warned = design_values(result), w("lab.see_warnings") if result.findings else ""
    if not values:
        return Banner(w("lab.has_none"), warned, "bad")
    if result.series.of("simulated").any():
        return Banner(w("lab.not_for_design"), warned, "bad")
    methods = (input_value(w, "method", name) for name, keys in METHOD_KEYS.items() if values.keys() & keys)
    text = f"{w('lab.for_methods', methods='; '.join(methods))} {warned}"
    return Banner(w("lab.has_values"), text, "warning" if warned else "good")


def _values(w: Wording, result: Calibration) -> Table:
    """The characteristic values are those of the deck file."""
    connection, design = result.connection, design_values(result)
    means = (
        *(result.m_k.mean or (None, None)),
        *(connection.friction_in.mean, connection.friction_out.mean),
        *(connection.mean_line or (None, None)),
    )
    rows = [
        [
            named(w, w(f"lab.{key}"), key),
            shown(w, key, mean, decimals),
            Run(shown(w, key, design.get(key), decimals, "down"), strong=True),
        ]
        for (key, decimals), mean in zip(DECIMALS.items(), means, strict=True)
    ]
    return Table([["", w("lab.mean"), w("lab.characteristic")], *rows], padding=1.8)


def _summary(w: Wording, result: Calibration) -> Iterator[Part]:
    tested = tested_range(result)
    fields = {
        key: f"{w.value(key, value[0])} – {w.quantity(key, value[1])}"
        if isinstance(value, list)
        else w.quantity(key, value)
        for key, value in tested.items()
    }
    for name in ("fc", "fy"):
        fields[name] = w.quantity(f"{name}_mpa", round(COVERED_STRENGTH * tested[f"{name}_mpa"], 1))
    use = Paragraph(w("lab.use" if design_values(result) else "lab.no_values"))
    yield Heading(w("lab.values"))
    yield Columns([[_values(w, result)], [use, Paragraph(symbols(w("lab.range", **fields)))]], (56, 44))
    if result.findings:
        yield from (Heading(w("lab.warnings")), Bullets(worded(result.findings, w)))


def _by_specimen(w: Wording, result: Calibration, columns: Sequence[Column], size: float = 8.5) -> Table:
    return table(w, [Column(w("lab.specimen"), result.series.of("name").tolist()), *columns], size)


def _tests(w: Wording, result: Calibration) -> Iterator[Part]:
    series = result.series
    slip_loads = [test.slip_load if test.slip_load is None else test.slip_load / 1e3 for test in series.tests]
    behaviours = [
        w("lab.brittle" if brittle else "lab.assumed" if test.slip_load is None else "lab.ductile")
        for test, brittle in zip(series.tests, series.brittle, strict=True)
    ]
    sizes = {"L": "span", "L_s": "shear_span", "L_0": "overhang", "b": "width"}
    columns = [
        *(Column(symbol, series.of(name), "mm", 0) for symbol, name in sizes.items()),
        Column("h_t", series.of("depth"), "mm", 1),
        Column("f_c", series.of("f_c"), "fc_mpa", 1),
        Column("f_y", series.of("f_y"), "fy_mpa", 0),
        Column("g", series.of("self_weight") * 1e3, "kN/m²"),
        Column("P_0", series.of("rig_weight") / 1e3, "kN"),
        Column("P_s", slip_loads, "kN"),
        Column("P", series.of("load") / 1e3, "kN"),
        Column(w("lab.behaviour"), behaviours),
    ]
    yield from (Heading(w("lab.tests_heading")), _by_specimen(w, result, columns, 8))
    yield Paragraph(symbols(w("lab.symbols")), "small")


def _m_k(w: Wording, result: Calibration) -> Iterator[Part]:
    m_k = result.m_k
    yield Heading(w("lab.m_k"))
    yield Plot(partial(plots.m_k_plot, result, w), _PLOT, description=w("lab.m_k"))
    keys = ("m_mpa", "k_mpa")
    rows = [[w("lab.line"), w("lab.factor"), *(named(w, key[0], key) for key in keys)]]
    for name in ("mean", "characteristic", "short_rule", "cssbi"):
        terms = dict(zip(keys, getattr(m_k, name) or (np.nan, np.nan), strict=True))
        if for_design := name in ("characteristic", "short_rule"):  # as a deck file would hold them
            terms = {key: rounded_down(value, DECIMALS[key]) for key, value in terms.items()}
        values = [shown(w, k, v, DECIMALS[k], "down" if for_design else "nearest") for k, v in terms.items()]
        rows.append([w(f"lab.{name}"), w(f"lab.factor_{name}", gamma=round(CSSBI_GAMMA, 2)), *values])
    yield Table(rows, 2, shares=(17, 61, 10, 12), padding=1.8)
    columns = [
        Column("d_p", result.series.effective_depth, "mm"),
        Column("A_p/(b L_s)", m_k.x, "", 5),
        Column("V_t/(b d_p)", m_k.y, _STRESS, 4),
        Column("V_t", m_k.shear / 1e3, "kN/m"),
        Column("V_mk", m_k.predicted_shear / 1e3, "kN/m"),
        Column(w("lab.ratio"), m_k.ratio),
    ]
    yield _by_specimen(w, result, columns)
    if m_k.cssbi and not m_k.scattered.any():
        yield Paragraph(w("lab.cssbi_passed"), "small")


def _connection(w: Wording, result: Calibration) -> Iterator[Part]:
    series, connection, sheet = result.series, result.connection, result.series.sheet
    if np.isnan(sheet.plastic_modulus):
        return
    yield Heading(w("lab.connection"))
    yield Plot(partial(plots.interaction_plot, result, w), _PLOT, description=w("lab.diagrams"))
    shear = series.of("shear")
    columns = [Column("V", shear / 1e3, "kN/m"), Column("M", series.of("moment") / 1e6, "kN·m/m")]
    columns.append(Column("η", connection.degree, "", 3))
    for stresses, mark in ((connection.friction_in, "u"), (connection.friction_out, "f")):
        columns += [
            Column(f"τ_{mark}", stresses.each, _STRESS, 4),
            Column(f"V_{mark}", stresses.predicted_shear / 1e3, "kN/m"),
            Column(f"V_{mark}/V", stresses.predicted_shear / shear),
        ]
    yield _by_specimen(w, result, columns)
    values = {
        "inside": (_STRESS, connection.friction_in.deviation, 4),
        "outside": (_STRESS, connection.friction_out.deviation, 4),
        "area": ("mm²/m", float(sheet.area), 0),
        "modulus": ("mm³/m", float(sheet.plastic_modulus), 0),
        "centroid": ("mm", float(sheet.centroid), 2),
        "axis": ("mm", float(sheet.plastic_axis), 2),
    }
    fields = {name: f"{shown(w, *value)} {w.unit(value[0])}" for name, value in values.items()}
    yield Paragraph(symbols(w("lab.connection_note", **fields)), "small")


def _side_by_side(w: Wording, result: Calibration) -> Iterator[Part]:
    series = result.series
    by_m_k, by_friction = result.m_k.predicted_shear, result.connection.friction_out.predicted_shear
    columns = [
        Column("V", series.of("shear") / 1e3, "kN/m"),
        Column("V_mk", by_m_k / 1e3, "kN/m"),
        Column("V_f", by_friction / 1e3, "kN/m"),
        Column("V_f/V_mk", by_friction / by_m_k, "", 3),
        Column("M", series.of("moment") / 1e6, "kN·m/m"),
        Column("M_pl", series.plastic_moment / 1e6, "kN·m/m"),
        Column("M/M_pl", series.of("moment") / series.plastic_moment, "", 3),
    ]
    yield from (Heading(w("lab.side_by_side")), _by_specimen(w, result, columns))
    yield Paragraph(symbols(w("lab.side_by_side_note")), "small")


def _statistics(w: Wording, result: Calibration) -> Iterator[Part]:
    if not (found := statistics(result)):
        return
    headings = {
        "bias": "b",
        "scatter": "V_δ",
        "scatter_as_built": "V_rt",
        "characteristic_share": "r_k/r_t",
        "design_share": "r_d/r_t",
        "partial_factor": "r_k/r_d",
        "aisi_phi": "φ_m",
        "aisi_phi_connection": "φ_c",
    }
    columns = [Column(w("inputs.method"), [input_value(w, "method", method) for method in found])]
    columns += [
        Column(text, [getattr(own, key) for own in found.values()], "", 3) for key, text in headings.items()
    ]
    parts = [
        Heading(w("lab.statistics")),
        table(w, columns),
        Paragraph(symbols(w("lab.statistics_note")), "small"),
    ]
    if errors := line_errors(result.m_k):
        fields = {key[0]: w.quantity(key, errors[key], DECIMALS[key]) for key in ("m_mpa", "k_mpa")}
        parts.append(
            Paragraph(w("lab.line_errors", correlation=w.number(errors["correlation"], 2), **fields))
        )
    yield Together(parts)


def _slenderness(w: Wording, result: Calibration) -> Iterator[Part]:
    if result.connection.mean_line:
        plot = Plot(partial(plots.slenderness_plot, result, w), _PLOT, description=w("lab.slenderness"))
        yield Together([Heading(w("lab.slenderness")), Paragraph(symbols(w("lab.slenderness_note"))), plot])


def _records(w: Wording, result: Calibration) -> Iterator[Part]:
    curves, line = named_curves(result), result.curves.peak_line
    if not curves:
        return
    plot = Plot(partial(plots.bond_curves_plot, curves, w), _PLOT, description=w("lab.bond_curves"))
    yield Together([Heading(w("lab.equilibrium")), Paragraph(symbols(w("lab.equilibrium_note"))), plot])
    columns = [
        Column(w("lab.curve"), list(curves)),
        Column("L_s/d", slenderness_of_curves(result)),
        Column(w("lab.peak_stress"), [curve.peak_stress for curve in curves.values()], _STRESS, 4),
        Column(w("lab.slip_at_peak"), [curve.slip_at_peak for curve in curves.values()], "mm"),
    ]
    yield table(w, columns)
    if line:
        fields = {name: w.quantity(_STRESS, getattr(line, name), 4) for name in ("intercept", "slope")}
        yield Paragraph(symbols(w("lab.peak_line", **fields)))
