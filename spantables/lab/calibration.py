"""Bending tests to design values, one sheet thickness at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from spantables.codes import en1994_1_1_annex_b as annex_b
from spantables.errors import InputError
from spantables.lab.connection import Connection, partial_connection
from spantables.lab.findings import Finding, listed
from spantables.lab.mk_lines import MkLines, mk_lines
from spantables.lab.records import BondCurves, bond_curves
from spantables.lab.specimens import BendingTest, Series, end_groups, sheet_of
from spantables.mechanics.arrays import Array
from spantables.messages import Key, Message
from spantables.products.deck import Deck
from spantables.products.deck_section import DeckSection
from spantables.values.us_input import as_typed

_HEAVIEST_CONCRETE = 30e-6  # N/mm³: a slab said to weigh more than a solid one of this has a wrong unit
_USUAL_CONCRETE = (16.0, 26.0)  # kN/m³: from structural lightweight to heavily reinforced


@dataclass(frozen=True, kw_only=True)
class Calibration:
    series: Series
    m_k: MkLines
    connection: Connection
    curves: BondCurves
    findings: list[Finding]

    @property
    def thickness(self) -> float:
        return float(self.series.sheet.thickness)

    @property
    def ductility(self) -> str:
        if self.series.of("brittle").any():
            return "brittle"
        return "assumed" if any(test.slip_load is None for test in self.series.tests) else "ductile"


def calibrate_sheets(
    tests: Sequence[BendingTest], deck: Deck, *, slenderness: Sequence[float] = ()
) -> list[Calibration]:
    """`slenderness` lists the values of L_s/d for which to interpolate a bond curve."""
    by_thickness: dict[float, Series] = {}
    for test in tests:
        try:
            sheet = _checked_sheet(test, deck)
        except InputError as error:
            raise InputError(*(as_typed(problem, test.spelling) for problem in error.messages)) from None
        earlier = by_thickness.get(sheet.thickness, Series(sheet, ()))
        by_thickness[sheet.thickness] = Series(sheet, (*earlier.tests, test))
    return [_calibrate(by_thickness[thickness], slenderness) for thickness in sorted(by_thickness)]


def _checked_sheet(test: BendingTest, deck: Deck) -> DeckSection:
    sheet = sheet_of(deck, test.thickness, where=(test.place, Key("thickness_mm")))
    if test.depth <= sheet.height:
        raise InputError(
            Message(
                "{key:depth_mm} is within the deck's height. Give the overall depth.",
                "{key:depth_mm} fica dentro da altura da fôrma. Informe a altura total.",
            ).at(test.place)
        )
    if test.self_weight > _HEAVIEST_CONCRETE * test.depth:
        raise InputError(
            Message(
                "{key:self_weight_kn_m2} is too much for this {key:depth_mm}. Give the slab's weight per "
                "unit of plan area, and its overall depth.",
                "{key:self_weight_kn_m2} é excessivo para este {key:depth_mm}. Informe o peso da laje por "
                "unidade de área e a sua altura total.",
            ).at(test.place)
        )
    return sheet


def _calibrate(series: Series, slenderness: Sequence[float]) -> Calibration:
    obstacles = _obstacles(series)
    findings = obstacles + _cautions(series)
    return Calibration(
        series=series,
        m_k=mk_lines(series, findings, for_design=not obstacles),
        connection=partial_connection(series, findings, for_design=not obstacles),
        curves=bond_curves(series, slenderness, findings),
        findings=findings,
    )


def _obstacles(series: Series) -> list[Finding]:
    """What rules out every characteristic value."""
    found = []
    if len(series.tests) < annex_b.FEWEST_TESTS:
        found.append(Finding("too_few", count=len(series.tests), fewest=annex_b.FEWEST_TESTS))
    if end_groups(series.of("shear_span")) is None:
        found.append(Finding("single_shear_span"))
    section = series.section
    full = section.couple(section.full_connection)  # all that is known of a sheet with no modulus
    beyond = (series.of("moment") >= full) & ~(series.of("moment") < section.moment(section.full_connection))
    return found + _naming("above_diagram", series, beyond)


def _cautions(series: Series) -> list[Finding]:
    numbers = [replace(test, name="", place="", record=None) for test in series.tests]
    proved, unknown = series.of("brittle"), np.array([test.slip_load is None for test in series.tests])
    found = [
        *_doubtful_depths(series),
        *_naming("weightless", series, series.of("self_weight") == 0),
        *_naming("simulated", series, series.of("simulated")),
        *_naming("uniform", series, series.of("uniform")),
        *_naming("brittle", series, proved),
        *_naming("brittleness_assumed", series, series.brittle & ~proved),
        *_naming("ductility_assumed", series, unknown & ~series.brittle),
        *_naming("repeated", series, [numbers.count(test) > 1 for test in numbers]),
    ]
    covered = annex_b.COVERED_STRENGTH * float(series.of("f_y").mean())
    if series.sheet.f_y < covered:
        found.append(
            Finding("weak_steel", declared_mpa=float(series.sheet.f_y), covered_mpa=round(covered, 1))
        )
    return found


def _doubtful_depths(series: Series) -> list[Finding]:
    """Papers often print the effective depth. Taken as the overall one, it raises every bond value."""
    weight, (least, most) = series.concrete_weight, _USUAL_CONCRETE
    weighed = series.of("self_weight") > 0
    return [
        Finding(
            key, names=listed(series.names(chosen)), weight_kn_m3=round(float(furthest(weight[chosen])), 1)
        )
        for key, chosen, furthest in (
            ("depth_too_small", weight > most, np.max),
            ("depth_too_large", weighed & (weight < least), np.min),
        )
        if chosen.any()
    ]


def _naming(key: str, series: Series, chosen: Array) -> list[Finding]:
    return [Finding(key, names=listed(series.names(chosen)))] if any(chosen) else []
