"""The specimens that a laboratory can build on one sheet, and that should fail in bond. N, mm and MPa."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import ceil
from typing import NamedTuple

import numpy as np

from spantables.codes.en1994_1_1_annex_b import COVERED_STRENGTH
from spantables.lab import columns, models
from spantables.lab.specimens import DENSITY, MEAN_OVER_CHARACTERISTIC, BendingTest, Series
from spantables.mechanics.arrays import GRAVITY, STRIP, Array
from spantables.probability.evidence import Evidence
from spantables.products.deck_section import DeckSection
from spantables.products.mk_pair import mk_pair
from spantables.products.values.bond import VALUES_OF_METHOD
from spantables.slabs.deck.partial import SPANS
from spantables.values.units import INCH

# EN 1994-1-1, B.3.2 and B.3.3, recalled.
SHORTEST_SHEAR_SPAN, DEPTHS_IN_A_SHEAR_SPAN, NARROWEST = 450.0, 3.0, 600.0
# Our own limits, for an ordinary test rig and for a specimen that can be lifted and still takes a load.
LONGEST_SPAN, MOST_SPAN_OVER_DEPTH, LEAST_APPLIED_SHARE = 6000.0, 45.0, 0.3
MOST_OF_PLASTIC_MOMENT = 0.8  # a stronger specimen may fail in bending
STAND_IN = 0.5  # of the plastic moment, where nothing is known of the bond
_MOST_DEPTHS = 12


class Candidates(NamedTuple):
    series: Series  # each test has its expected load
    expected_from: str  # "tests", "sheet" or "stand-in"


def candidates(
    sheet: DeckSection,
    *,
    depths: Array,
    longest_shear_span: float,
    f_ck: float,
    tests: Series | None,
    evidence: Mapping[str, Evidence],
    in_inches: bool,
) -> Candidates:
    """Under two line loads at the quarter points, at the depths of the study's slabs."""
    step, overhang = (3 * INCH, 2 * INCH) if in_inches else (50.0, 50.0)
    shortest = max(SHORTEST_SHEAR_SPAN, DEPTHS_IN_A_SHEAR_SPAN * depths.min())
    longest = min(max(longest_shear_span, 2 * shortest), LONGEST_SPAN / 4)  # a line needs two lengths
    shear_spans = step * np.arange(ceil(SHORTEST_SHEAR_SPAN / step), ceil(longest / step - 1e-9) + 1)
    depths = np.unique(depths)
    depths = depths[np.unique(np.linspace(0, len(depths) - 1, _MOST_DEPTHS).round().astype(int))]
    f_c = tests.of("f_c").mean() if tests else min(f_ck + MEAN_OVER_CHARACTERISTIC, f_ck / COVERED_STRENGTH)
    f_y = tests.of("f_y").mean() if tests else sheet.f_y
    panel = sheet.deck.cover_width_mm or float(sheet.pitch)
    specimens = [
        BendingTest(
            name="",
            place="",
            thickness=float(sheet.thickness),
            span=4 * L_s,
            shear_span=L_s,
            overhang=overhang,
            width=panel * ceil(max(NARROWEST, 3 * depth) / panel),
            depth=depth,
            self_weight=float(
                GRAVITY * (sheet.mass + DENSITY * (depth - sheet.void / sheet.pitch) / 1e3) / 1e6
            ),
            f_c=float(f_c),
            f_y=float(f_y),
            load=0.0,
        )
        for depth in depths.tolist()
        for L_s in shear_spans.tolist()
        if DEPTHS_IN_A_SHEAR_SPAN * depth <= L_s + 1e-6
        and 4 * L_s <= min(MOST_SPAN_OVER_DEPTH * depth, LONGEST_SPAN)
    ]
    if not specimens:
        return Candidates(Series(sheet, ()), "stand-in")
    shear, source = _expected_shear(Series(sheet, tuple(specimens)), list(evidence.values()))
    loaded = Series(
        sheet,
        tuple(
            replace(test, load=2 * V * test.width / STRIP - test.dead_load)
            for test, V in zip(specimens, shear.tolist(), strict=True)
        ),
    )
    return Candidates(Series(sheet, tuple(np.array(loaded.tests)[_is_useful(loaded)])), source)


def _plastic_moment(series: Series) -> Array:
    """Without the deck's own moment where that is not known."""
    section = series.section
    return np.fmax(series.plastic_moment, section.couple(section.full_connection))


def _is_useful(series: Series) -> Array:
    moment, load = series.of("moment"), series.of("load")
    in_bond = ~(moment <= series.section.M_pa) & (moment <= MOST_OF_PLASTIC_MOMENT * _plastic_moment(series))
    takes_a_load = load >= LEAST_APPLIED_SHARE * (load + series.of("dead_load"))
    return in_bond & takes_a_load & np.array([columns.RANGES["load_kn"].holds(P / 1e3) for P in load])


def _expected_shear(series: Series, evidence: Sequence[Evidence]) -> tuple[Array, str]:
    if evidence:
        return _by_the_tests(series, evidence), "tests"
    sheet = series.sheet
    m, k = mk_pair(sheet, A_p=sheet.area, f_ck=series.of("f_c"))
    known = {"m-k": {"m_mpa": m, "k_mpa": k}}
    known |= {method: {key: sheet.bond(key) for key in VALUES_OF_METHOD[method]} for method in SPANS}
    for method, values in known.items():
        if np.isfinite(shear := models.predicted(series, method, values)).all():
            return shear, "sheet"
    return STAND_IN * _plastic_moment(series) / series.of("shear_span"), "stand-in"


def _by_the_tests(series: Series, evidence: Sequence[Evidence]) -> Array:
    """The methods' mean, in which each weighs by its precision at that specimen."""
    total = weights = np.zeros(len(series.tests))
    for own in evidence:
        shift, of_the_sample, untested = own.fit.at(np.nan_to_num(own.of_specimens(series)))
        unreduced = np.mean(np.log(own.series.of("shear") / own.measured))
        logarithm = np.log(models.predicted(series, own.method, own.values)) + shift + unreduced
        weight = np.isfinite(logarithm) / (own.fit.scatter**2 + of_the_sample + untested)
        total, weights = total + weight * np.nan_to_num(logarithm), weights + weight
    return np.exp(total / weights)
