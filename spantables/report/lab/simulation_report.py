"""A virtual bending test, or a series of them, as parts of a page."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from spantables.lab.bond_curves import StressSlipCurve
from spantables.lab.virtual_test import Simulation
from spantables.report.columns import Column, named, shown, table
from spantables.report.lab import plots
from spantables.report.lab.simulation_files import loading, sizes
from spantables.report.labels import input_text
from spantables.report.page.parts import (
    Banner,
    Bullets,
    Columns,
    Document,
    Heading,
    Part,
    Plot,
    Run,
    Table,
    Text,
    Title,
)
from spantables.report.wording import Wording

Answer = Mapping[str, Any]
_LOADS = ("failure_load_kn", "peak_load_kn", "slip_load_kn", "self_weight_kn_m2")


def results(w: Wording, answer: Answer) -> Table:
    if "series" not in answer:
        rows = [
            [named(w, w(f"lab.{key}"), key), Run(shown(w, key, answer[key], 2), strong=True)]
            for key in _LOADS
        ]
        return Table(rows, header=False)

    def column(name: str, key: str, what: str, decimals: int = 2) -> Column:
        return Column(name, [row[key] for row in answer["series"]], what, decimals)

    columns = [
        column("L_s/d", "slenderness", ""),
        column("L_s", "shear_span_m", "m"),
        column("L", "span_m", "m"),
        column(w("lab.peak_stress"), "peak_stress_mpa", "tau_mpa", 4),
        column(w("lab.failure_load_kn"), "failure_load_kn", "kN"),
        column(w("lab.axis_reaction"), "reaction_kn_m", "kN/m"),
    ]
    return table(w, columns)


def _slab(w: Wording, test: Simulation, thickness: float, bond: str, *, of_a_series: bool) -> Table:
    values = sizes(test, thickness)
    rows: list[list[Text]] = [
        [named(w, w(f"lab.{key}"), key), w.value(key, value)]
        for key, value in values.items()
        if not (of_a_series and "span" in key)
    ]
    rows += [
        [named(w, w("lab.tensile_strength"), "fc_mpa"), w.value("fc_mpa", test.slab.concrete.f_t, 2)],
        [w("lab.loading"), w(f"lab.{loading(test)}")],
        [w("lab.bond"), bond],
    ]
    return Table(rows, header=False, shares=(1, 1), padding=1.8)


def _curves(w: Wording, tests: Sequence[Simulation]) -> dict[str, StressSlipCurve]:
    """Each is drawn on beyond its last point, where it holds its stress."""
    end = 1 + max(test.bond.slip[-1] for test in tests)
    return {
        f"Ls/d = {w.number(round(test.slenderness, 2))}": StressSlipCurve(
            slip=[*test.bond.slip, end], stress=[*test.bond.stress, test.bond.stress[-1]]
        )
        for test in tests
    }


def document(
    w: Wording, tests: Sequence[Simulation], answer: Answer, *, deck_name: str, thickness: float, bond: str
) -> Document:
    """`bond` says in words which stress-slip curve was used."""
    first, of_a_series = tests[0], "series" in answer
    subtitle = f"{w('lab.simulation_title')}  ·  {w('lab.series') if of_a_series else first.name}"
    parts: list[Part] = [
        Title(deck_name, input_text(w, "thickness_mm", thickness), subtitle),
        Banner(w("lab.simulated"), w("lab.simulation_lead"), "warning" if answer["converged"] else "bad"),
        Bullets(answer["warnings"], "strong"),
    ]
    slab = [Heading(w("lab.slab")), _slab(w, first, thickness, bond, of_a_series=of_a_series)]
    found = [Heading(w("lab.results")), results(w, answer)]
    model = Bullets([w(f"lab.model_{topic}") for topic in ("beam", "materials", "bond", "limits")], "fine")
    method = [Heading(w("lab.method")), model]
    if of_a_series:
        parts += [*found, Plot(partial(plots.series_plot, answer["series"], w), 175, description=subtitle)]
        drawing = partial(plots.bond_curves_plot, _curves(w, tests), w)
        parts += [Plot(drawing, 145, description=w("lab.bond_curves")), Columns([slab, method])]
    else:
        drawing = partial(plots.virtual_test_plot, first.run, first.slab.span, w)
        parts += [Plot(drawing, 260, description=subtitle), Columns([found, slab]), *method]
    return Document(f"{deck_name}: {w('lab.simulation_title')}", w, parts)
