"""From checks to largest loads, and from those to a cell, on demands that can be solved by hand."""

from math import inf, nan

import numpy as np
import pytest
from pytest import approx

from spantables.codes.clause import PROPOSAL
from spantables.slabs.checks import (
    Check,
    Criterion,
    linear,
    load_that_reaches,
    regardless_of_load,
    span_limit,
    with_demand_up_to,
    worst,
)
from spantables.slabs.outcome import Outcome
from spantables.slabs.slab import Rule
from tests.validation.many_cells import outcome_of_each
from tests.validation.ribs import joist_study

pytestmark = pytest.mark.usefixtures("quiet_numpy")


def check(demand, resistance, active=True):
    return Check(
        "bending", "bending", np.array(demand, float), np.array(resistance, float), "N", PROPOSAL, active
    )


def test_no_resistance_fails_and_an_unknown_one_is_left_out():
    one = check(0.25, [0.5, 0, -0.5, nan, 0.5], np.array([True, True, True, True, False]))
    assert one.utilisation == approx([0.5, inf, inf, nan, 0], nan_ok=True)
    assert worst([one, check(1, 4)]) == approx([0.5, inf, inf, 0.25, 0.25])


def test_only_rounding_passes_over_one():
    loads = regardless_of_load(check([1, 1 + 1e-12, 1 + 1e-6], 1)).largest_load
    assert loads.tolist() == [inf, inf, -inf]


def test_a_demand_that_grows_evenly_up_to_a_bound():
    criterion = linear(lambda q: check(4 + 2 * q, 10))
    assert criterion.largest_load == 3 and criterion.active is True
    slopes, where = np.array([1, 5, 1]), np.array([True, True, False])
    bounded = with_demand_up_to(criterion, lambda q: 5 + slopes * q, where)
    assert bounded.largest_load.tolist() == [5, 3, 3]
    assert bounded.check(2).demand.tolist() == [7, 8, 8]


def test_a_demand_that_grows_unevenly():
    def demand(q):
        return 10 + q + 0.5 * np.maximum(q, 0.2)

    loads = np.array([-99.5, -0.5, 0.5, 9999.5, 10_000.5, inf])
    assert load_that_reaches(demand, demand(loads)) == approx([*loads[:4], inf, inf], rel=1e-6)
    assert load_that_reaches(lambda q: 2 * q - 1, np.float64(0)) == approx(0.5)


def test_a_ratio_or_a_cap_of_zero_is_no_limit():
    ratio, cap = np.array([(300, 0), (300, 0.5), (300, 20), (0, 20), (0, 0)]).T
    assert span_limit(3000, ratio, cap).tolist() == [10, 0.5, 10, 20, inf]
    assert span_limit(3000, 300) == 10


def test_a_cell_takes_the_least_load_and_names_the_first_rule_that_gives_it():
    # The loads of two limit states and of punching; then the cell's load, its rule and its fault.
    rows = [
        (2, 1.5, inf, 1.5, 1, None),
        (0.5, 0.5, inf, 0.5, 0, None),
        (0, 4, inf, 0, 0, None),
        (3, -0.5, inf, nan, 1, "cannot_carry_itself"),
        (-inf, 3, inf, nan, 0, "cannot_carry_itself"),
        (3, 4, -inf, nan, 2, "punching"),
        (nan, 4, inf, nan, -1, None),
        (-1, 4, -inf, nan, -1, "truss_too_tall"),
        (3, 4, inf, nan, -1, "truss_too_tall"),
        (3, 4, inf, nan, -1, "too_many_props"),
    ]
    *limits, load, governing, faults = zip(*rows, strict=True)
    cases = [
        {
            "cover_mm": 26 if fault == "truss_too_tall" else 25,
            "max_props": 1 if fault == "too_many_props" else 9,
        }
        for fault in faults
    ]

    def rule(name, loads, **options):
        unused = Criterion(None, np.float64(-5), False)
        return Rule(
            name,
            lambda _: [Criterion(None, np.array(loads)), Criterion(None, np.float64(9)), unused],
            **options,
        )

    rules = [
        rule("bending", limits[0]),
        rule("deflection", limits[1]),
        rule("punching", limits[2], has_column=False),
    ]
    rules.append(rule("hogging", [-1], applies=lambda _: False))
    outcome = Outcome(outcome_of_each(joist_study(max_props=9), cases).slab, rules)
    assert outcome.load == approx(load, nan_ok=True) and outcome.governing.tolist() == list(governing)
    assert outcome.load_after_curing == approx([*load[:-1], 3], nan_ok=True)
    for name in ("cannot_carry_itself", "punching", "truss_too_tall", "too_many_props"):
        assert outcome.notes[name].tolist() == [fault == name for fault in faults], name
