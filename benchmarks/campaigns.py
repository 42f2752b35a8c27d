"""Simulated campaigns of tests on a deck whose true resistance is known: `python -m benchmarks.campaigns`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy import stats
from scipy.special import ndtr

import spantables
from spantables.lab.calibration import calibrate_sheets
from spantables.lab.files import read_tests
from spantables.lab.specimens import BendingTest
from spantables.probability.analysis import Rated, rated_tables
from spantables.probability.evidence import DRIFT, evidence_of
from spantables.probability.plan import plan_tests

_LAYOUT = read_tests([Path(__file__).parents[1] / "configs/mf50-bending-tests.csv"])[0]
_SCATTER, _CENTROID = 0.08, 26.36
_PLACES = ((130.0, 2.6), (100.0, 4.0))  # depth and span: among the tests, and far from them
_LOADS = np.geomspace(0.01, 20, 40)  # kN/m², among which the index is interpolated


def _true_shear(depth: np.ndarray, shear_span: np.ndarray, drift: np.ndarray) -> np.ndarray:
    """The median, in N per metre: an m-k line that drifts with each doubling of depth and of shear span."""
    d = depth - _CENTROID
    line = 1000 * d * (140 * 1587 / (1000 * shear_span) - 0.05)
    return line * np.exp(drift[0] * np.log2(d / 100) + drift[1] * np.log2(shear_span / 620))


def _study(**grid: object):
    grid = {"thickness_mm": 1.25, "method": "m-k", "fck_mpa": 25, "ponded_weight": False} | grid
    return spantables.load_study({"code": "nbr8800-2008", "deck": {"use": "mf-50"}, "grid": grid})


def _after(
    own: Rated, layout: Sequence[BendingTest], drift: np.ndarray, random: np.random.Generator
) -> Rated:
    """The same table, judged by new tests of those specimens."""
    tests = []
    for test in layout:
        shear = _true_shear(test.depth, test.shear_span, drift) * random.lognormal(0, _SCATTER)
        tests.append(replace(test, load=2 * shear * test.width / 1000 - test.dead_load))
    (result,) = calibrate_sheets(tests, own.table.study.product)
    return Rated(own.table, own.settings, result.series, evidence_of(result))


def true_over_stated(beta: float, *, runs: int, drifts: bool) -> np.ndarray:
    """For each campaign and place: the true probability of failure over the stated one, at that index."""
    random, count = np.random.default_rng(1), 20_000
    depths, spans = zip(*_PLACES, strict=True)
    # The concrete changes no m-k resistance, and gives each slab a cell for each load.
    (own,) = rated_tables(_study(depth_mm=depths, span_m=spans, fck_mpa=np.linspace(25, 30, len(_LOADS))), [])
    columns, loads = own.table.columns, np.zeros(len(own.table.load))
    cells = [(columns["depth_mm"] == depth) & (columns["span_m"] == span) for depth, span in _PLACES]
    for place in cells:
        loads[place] = _LOADS
    own.table = own.table.with_loads(loads)
    weights = own.table.flat(own.table.slab.self_weight)
    scale = 0.93 * 0.2 * np.sqrt(6) / np.pi
    variable = stats.gumbel_r(0.93 - np.euler_gamma * scale, scale).rvs(count, random_state=random)
    permanent, built = random.normal(1, 0.1, count), random.normal(1, 0.045, count)
    model = random.lognormal(-(0.05**2) / 2, 0.05, count)
    found = np.zeros((runs, len(_PLACES)))
    for run in range(runs):
        drift = random.normal(0, DRIFT * drifts, 2)
        stated = _after(own, _LAYOUT, drift, random).problem().indices(own.table, cells[0] | cells[1], jobs=1)
        for at, (place, (depth, span)) in enumerate(zip(cells, _PLACES, strict=True)):
            q = np.interp(-beta, -stated.estimate[place], loads[place])
            demand = model * (permanent * weights[place][0] + variable * q) * span * 500
            true = ndtr(np.log(demand / _true_shear(depth * built, 250 * span, drift)) / _SCATTER).mean()
            found[run, at] = true / ndtr(-np.interp(q, _LOADS, stated.estimate[place]))
    return found


def errors_after_more_tests(count: int, *, runs: int) -> tuple[float, float]:
    """The root mean square error of the resistance over a table: after planned tests, and repeated ones."""
    study = _study(depth_mm=[100, 120, 140, 160], span_m=[1.8, 2.6, 3.4, 4.2])
    (own,) = rated_tables(study, calibrate_sheets(_LAYOUT, study.product))
    (plan,), table, random = plan_tests([own], count, []), own.table, np.random.default_rng(2)
    cells, squares = table.cells(table.slab, 1.0, table.is_offered), np.zeros(2)
    depth, span = (table.columns[key][cells.number] for key in ("depth_mm", "span_m"))
    demand = (table.flat(table.slab.self_weight)[cells.number] + 1) * span * 500
    for _ in range(runs):
        drift = random.normal(0, DRIFT, 2)
        repeated = [_LAYOUT[at] for at in random.choice(len(_LAYOUT), count, replace=False)]
        for at, more in enumerate((plan.specimens, repeated)):
            model = _after(own, [*_LAYOUT, *more], drift, random).from_tests
            predicted = (
                np.log(model.nominal(cells) * demand) + model.evidence.fit.at(model.terms(cells)).shift
            )
            squares[at] += np.mean((predicted - np.log(_true_shear(depth, 250 * span, drift))) ** 2)
    return tuple(np.sqrt(squares / runs))


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        for beta, drifts in ((2.0, True), (2.0, False), (3.0, True)):
            found = true_over_stated(beta, runs=1000, drifts=drifts)
            shares = (f"{own.mean():.2f} ± {own.std() / len(own) ** 0.5:.2f}" for own in found.T)
            print(
                f"β = {beta}, drift {drifts}: true over stated probability, near and far:",
                *shares,
                flush=True,
            )
        print(
            "Error after four tests, planned and repeated:",
            *(f"{e:.1%}" for e in errors_after_more_tests(4, runs=300)),
        )
