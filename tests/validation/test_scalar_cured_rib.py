"""Every check of the cured rib, in the span and over its supports, against a separate scalar calculation."""

from functools import cache
from math import hypot
from random import Random

import numpy as np
import pytest
from pytest import approx

from tests.support import quick
from tests.validation.many_cells import each, outcome_of_each
from tests.validation.ribs import hat_study, joist_study
from tests.validation.scalar_rib import TRUSSES, Rib, Shape, Support, joist_shape, top_bars

pytestmark = [pytest.mark.usefixtures("quiet_numpy"), pytest.mark.filterwarnings("ignore::UserWarning")]
Q, CASES = 2.0, quick(60, soak=400)
TRUSS_MASS = {"TR8645": 0.825, "TR12645": 0.886, "TR20756": 1.446}
# Forms of 1 mm with brims of 25 mm: the centreline's width at the soffit and at the top, and the rib's width.
HATS = {"flared": (70, 130, 110), "narrowing": (130, 110, 95)}
CHOICES = {
    "truss": list(TRUSSES),
    "topping_mm": [45, 60, 90],
    "fck_mpa": [20, 25, 35, 45, 65],
    "finishes_kn_m2": [0, 1.0],
    "cover_mm": [15, 25, 50],
    "top_cover_mm": [15, 25],
    "bar_count": [0, 1, 2],
    "bar_diameter_mm": [6, 6.3, 10, 16],
    "second_bar_count": [0, 0, 1],
    "second_bar_diameter_mm": [5, 12.5],
    "bar_grade": ["by-diameter", "by-diameter", "CA-25", "CA-50", "CA-60"],
    "wire_surface": ["plain", "indented", "ribbed"],
    "top_wire_counts": ["yes", "no"],
    "flange_width": ["auto", "auto", "effective", "full"],
    "shear_model": ["slab", "diagonals"],
    "diagonal_stress": ["beam", "slab"],
    "exposure_class": ["I", "II", "IV"],
    "slab_spans": [1, 1, 2, 3],
    "slab_redistribution": [0, 0.1, 0.3],
    "top_steel_mm2_m": [0, 0, 120, 300, 600],
    "top_diameter_mm": [5, 6.3, 8, 12.5],
    "wall_across_kn_m": [0, 0, 0.5, 3],
    "wall_kind": ["masonry", "light"],
    "deflection_ratio": [0, 350],
    "deflection_mm": [0, 0, 6],
    "total_deflection_ratio": [0, 200, 250, 400],
    "total_deflection_mm": [0, 0, 9],
    "deflection_section": ["with-steel", "concrete"],
    "loading_age_months": [0.5, 3],
    "min_frequency_hz": [0, 1, 5, 9],
    "psi_1": [0.4, 0.6],
    "psi_2": [0.3, 0.4],
}


def random_case(random, kind):
    case = {name: random.choice(values) for name, values in CHOICES.items()}
    case["span_m"] = random.choice([2.5, 3.2, 4.5, 6.5])
    case["cantilever_m"] = random.choice([0, 0, 0.1, 0.35]) * case["span_m"]
    case["block_height_mm"] = TRUSSES[case["truss"]][0] + random.choice([0, 30])
    if kind != "joist":
        return case | {"camber_ratio": 0, "block_width_mm": random.choice([270, 500, 600])}
    sizes = {
        "joist_spacing_mm": random.choice([420, 650, 650.5]),
        "rib_width_mm": random.choice([79.5, 80, 100]),
    }
    return case | sizes | {"camber_ratio": random.choice([0, 400])}


def on_a_hat(kind):
    bottom, top, web = HATS[kind]
    return hat_study([[bottom / 2, 0], [top / 2, 45], [top / 2 + 25, 45]], rib_width_mm=web)


def hat_shape(case, kind):
    bottom, top, web = HATS[kind]
    blocks, height = case["block_width_mm"], case["block_height_mm"]
    rib, steel = (
        web * (height - 46) + (bottom + top + 2) / 2 * 46,
        bottom + 50 + 2 * hypot((top - bottom) / 2, 45),
    )
    weight = 25 * rib + 0.37 * blocks * height + 9.81 * (7.85 * steel + 1000 * TRUSS_MASS[case["truss"]])
    weight = (weight / (blocks + web) + 25 * case["topping_mm"]) / 1000
    return Shape(web, blocks + web, height, weight, (bottom + 1, top + 1, 46))


@cache
def sample(kind):
    """The scalar ribs, the engine's outcome, and each of its criteria with its check under Q."""
    random = Random(kind)
    cases = [random_case(random, kind) for _ in range(CASES if kind == "joist" else CASES // 3)]
    if kind == "joist":
        study, ribs = joist_study(ponded_weight="no"), [Rib(case, joist_shape(case), 2023) for case in cases]
    else:
        study, ribs = on_a_hat(kind), [Rib(case, hat_shape(case, kind), 2014) for case in cases]
    outcome = outcome_of_each(study, cases)
    criteria = [criterion for rule in outcome.rules for criterion in outcome.criteria(rule)]
    return ribs, outcome, [(criterion, criterion.check(Q)) for criterion in criteria]


def by_label(kind, value):
    """For each rib, of the checks that apply to it."""
    ribs, _, criteria = sample(kind)
    found = [{} for _ in ribs]
    for criterion, check in criteria:
        for own, applies, one in zip(
            found, each(criterion.active, ribs), value(criterion, check), strict=True
        ):
            if applies:
                assert check.label not in own
                own[check.label] = one
    return zip(ribs, found, strict=True)


def all_checks(rib, q=None):
    return rib.checks() | (Support(rib, top_bars(rib, q)).checks() if rib.continuous or rib.a else {})


KINDS = pytest.mark.parametrize("kind", ["joist", *HATS])


@KINDS
def test_each_demand_and_resistance(kind):
    ribs = sample(kind)[0]

    def pairs(_, check):
        return zip(each(check.demand, ribs), each(check.resistance, ribs), strict=True)

    for rib, found in by_label(kind, pairs):
        moment, _ = found.pop("bending")
        if not (rib.continuous and rib.given.slab_redistribution):
            assert moment == approx(rib.design("sagging", Q), rel=1e-3)
        if aside := found.pop("imposed_deflection_wall_aside", None):
            assert aside[0] == approx(rib.sag(rib.g, Q, 0) - rib.sag(rib.g, 0, 0), rel=2e-3)
        assert found == {label: approx(check(Q), rel=2e-3) for label, check in all_checks(rib, Q).items()}


@KINDS
def test_each_largest_load_just_meets_its_check(kind):
    """The search for a tip's load runs from -1 to 1000 kN/m²."""
    ribs = sample(kind)[0]
    for rib, loads in by_label(kind, lambda criterion, _: each(criterion.largest_load, ribs)):
        for label, check in all_checks(rib).items():
            load = loads[label]
            weightless = load * rib.given.psi_2 < -0.99 * rib.g
            if weightless or (load <= -1 and "deflection" in label):
                assert np.divide(*check(0)) > 1, label
            elif load == 1000:
                assert np.divide(*check(load)) < 1, label
            else:
                assert np.divide(*check(load)) == approx(1, rel=3e-3), label


@KINDS
def test_the_weight_the_inertia_and_the_top_bars(kind):
    ribs, outcome, _ = sample(kind)
    assert outcome.slab.self_weight == approx([rib.shape.weight for rib in ribs], rel=1e-5)
    assert outcome.slab.gross.inertia == approx([rib.I_c for rib in ribs])
    expected = [top_bars(rib, Q) if rib.continuous or rib.a else 0 for rib in ribs]
    assert outcome.slab.details_under(Q)["top_bar_count"] == approx(expected)


def test_the_camber_is_asked_for_where_a_total_limit_needs_it():
    ribs, outcome, _ = sample("joist")

    def needed(rib):
        totals = [check(Q) for label, check in rib.checks().items() if label[:4] in ("conc", "long")]
        return rib.camber * any(sag > allowed - rib.camber for sag, allowed in totals)

    assert outcome.slab.details_under(Q)["camber_mm"] == approx([needed(rib) for rib in ribs])


@pytest.mark.parametrize(
    ("kind", "unconfirmed"),
    [("joist", {"hogging", "long_term_deflection", "concrete_deflection"}), ("flared", {"hogging"})],
)
def test_only_camber_and_redistribution_rest_on_unconfirmed_rules(kind, unconfirmed):
    assert {check.label for _, check in sample(kind)[2] if not check.clause.confirmed} == unconfirmed


def test_the_limit_states_in_service():
    rules = sample("joist")[1].rules
    assert {rule.limit_state for rule in rules if rule.in_service} == {
        "deflection",
        "crack_width",
        "vibration",
    }
    assert [rule.limit_state for rule in rules if not rule.has_column] == ["punching"]


def test_redistribution_adds_to_the_span_what_it_takes_from_the_support():
    """No more than a quarter is taken. With one span loaded, the support stays elastic."""
    asked = [0, 0.1, 0.25, 0.3]
    slab = outcome_of_each(joist_study(slab_spans=2), [{"slab_redistribution": cut} for cut in asked]).slab
    reactions = np.array([1 / 2 - kept / 8 for kept in (1, 0.9, 0.75, 0.75)])
    expected = 1.4 * 0.42 * 4000**2 * (3.29107 * reactions**2 / 2 + Q * 49 / 512)
    assert slab.effects.of("sagging", slab.factored(Q)) == approx(expected, rel=1e-5)
