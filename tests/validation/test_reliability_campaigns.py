"""Simulated campaigns on a deck whose true resistance is known. `python -m benchmarks.campaigns` has more."""

import pandas as pd
import pytest

import spantables
from benchmarks import campaigns
from tests.support import ROOT, deck_study, quick

pytestmark = pytest.mark.usefixtures("quiet_numpy")


@pytest.mark.parametrize("drifts", [True, False])
def test_the_stated_probability_of_failure_holds(drifts):
    """Near the tests and far from them. Where the method does not drift, the index is on the safe side."""
    found = campaigns.true_over_stated(2.0, runs=quick(120 if drifts else 30, soak=1000), drifts=drifts)
    mean, error = found.mean(axis=0), found.std(axis=0) / len(found) ** 0.5
    assert all(mean < 1.1 + 2 * error) and all(error < 0.45)
    assert all(mean > 0.8 - 2 * error) or not drifts


def test_a_planned_campaign_beats_a_repeated_one():
    planned, repeated = campaigns.errors_after_more_tests(4, runs=quick(25, soak=400))
    assert planned < 0.75 * repeated


@pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
@pytest.mark.parametrize(("tested", "planned"), [(900, 450), (450, 900)])
def test_half_a_first_campaign_gets_its_other_half(tested, planned):
    tests = pd.read_csv(ROOT / "configs/mf50-bending-tests.csv").query(f"shear_span_mm == {tested}")
    plan = spantables.reliability(deck_study(depth_mm=130, span_m=3.0), tests, 3)["plan"]
    assert [specimen["shear_span_mm"] for specimen in plan] == [planned] * 3
