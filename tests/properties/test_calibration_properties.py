from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.virtual_test import calibration
from spantables.lab.calibration import calibrate_sheets
from spantables.report.lab.answers import worded
from spantables.report.lab.deck_file import deck_text, design_values
from spantables.report.wording import Wording

TESTS, DECK = calibration().series.tests, calibration().series.sheet.deck


@given(st.lists(st.floats(0.7, 1.5), min_size=8, max_size=8), st.integers(1, 8))
def test_any_campaign_gives_safe_values_or_says_why_not(factors, count):
    tests = [replace(test, load=test.load * factor) for test, factor in zip(TESTS, factors, strict=True)]
    (result,) = calibrate_sheets(tests[-count:], DECK)
    values, m_k, connection = design_values(result), result.m_k, result.connection
    deck_text(DECK, [result], files="tests.csv", wording=Wording())  # raises unless it is a valid deck
    assert len(values) == 6 or {finding.key for finding in result.findings} - {"ductility_assumed"}
    assert worded(result.findings, Wording("pt")) != worded(result.findings, Wording())
    if "m_mpa" in values:
        written = values["m_mpa"] * m_k.x + values["k_mpa"]
        assert (written > 0).all() and (written < m_k.mean.at(m_k.x)).all()
    if "tau_mpa" in values:
        assert values.get("tau_friction_mpa", 0) <= values["tau_mpa"]
        assert values["tau_mpa"] < 0.67 * connection.friction_in.each[result.series.long].mean()
    if line := connection.characteristic_line:
        x = result.series.compactness
        assert line.slope >= 0 and (line.at(x) < connection.mean_line.at(x)).all()


@given(st.permutations(TESTS), st.floats(0.5, 2))
def test_order_and_width_do_not_matter(tests, factor):
    wider = [replace(test, width=test.width * factor, load=test.load * factor) for test in tests]
    assert design_values(calibrate_sheets(wider, DECK)[0]) == pytest.approx(design_values(calibration()))


def test_stress_that_falls_with_compactness_gives_a_level_line():
    tests = [replace(test, load=test.load * (1.35 if test.shear_span == 900 else 1)) for test in TESTS]
    connection = calibrate_sheets([test for test in tests if test.name != "C5"], DECK)[0].connection
    assert connection.mean_line.slope < 0 == connection.characteristic_line.slope
    assert connection.characteristic_line.intercept < np.min(connection.friction_in.each)
