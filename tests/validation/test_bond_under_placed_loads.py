"""The moments, reactions and shear spans that bond is checked with, by the statics of a simple span."""

from itertools import combinations
from math import sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from spantables.slabs import bands
from spantables.slabs.deck import mk
from tests.support import outcome_of
from tests.validation.deck_grid import QUIET, Grid
from tests.validation.one_cell import EN, deck
from tests.validation.ribs import joist_study
from tests.validation.test_diagrams_by_statics import DEAD, LIVE, PATCH, POINT, WALL, Q, members
from tests.validation.test_worked_placed import Sheet
from tests.validation.worked_slab import slab

pytestmark = [QUIET, pytest.mark.usefixtures("quiet_numpy")]
L = 3000
LINE, ON_THE_LINE = {"kind": "line-along", "value_kn_m": 2}, 1.3 * 2
W = DEAD + LIVE + ON_THE_LINE


def moment(x, force, length, at, span=L):
    """A load without a place stands where the section x has the most of it."""
    if at is None:
        return force * x * (span - x) / span * (1 - length / (2 * span))
    inside = np.maximum(length / 2 - abs(x - at), 0) ** 2 / (2 * length) if length else 0
    return force * (np.minimum(x * (span - at), at * (span - x)) / span - inside)


def largest_moment(w, loads, span=L):
    x = np.linspace(0, span, span + 1)
    return (w * x * (span - x) / 2 + sum(moment(x, *load, span) for load in loads)).max()


def reactions(w, loads, span=L):
    return w * span / 2 + sum(force * np.array([span - at, at]) / span for force, _, at in loads)


def places(length, span=L):
    return np.linspace(length / 2, span - length / 2, 21)


def ends_of(member, apart):
    return list(member.effects.shear_spans(member.factored(Q), np.array(apart)))


def assert_ends(found, expected, rel=1e-3):
    assert np.array([end[:3] for end in found], float) == approx(np.array(expected), rel=rel, abs=1e-6)


@pytest.mark.parametrize("apart", [False, True])
@pytest.mark.parametrize(("first", "second"), [(POINT, PATCH), (PATCH, POINT)])
def test_one_load_is_tried_at_each_place_and_another_counts_at_its_worst(first, second, apart):
    (member,) = members([LINE, WALL[0] | {"at_m": 2.2}, first[0], second[0]])
    found, expected = ends_of(member, apart), []
    for tried in [[], *([(*first[1:], at)] for at in places(first[2]))]:
        loads = [(*WALL[1:], 2200), *tried]
        most = largest_moment(W, [*loads, (*second[1:], None)])
        beside_the_support = apart * second[1] * (1 - second[2] / (2 * L))
        expected += [(most, each + beside_the_support, 0) for each in reactions(W, loads)]
    assert_ends(found, expected)
    assert found[0].at is None and [end.at for end in found[2::2]] == approx(places(first[2]), abs=0.01)


@pytest.mark.parametrize("apart", [False, True])
@pytest.mark.parametrize("span", [0, 1])
def test_the_moment_over_a_support_adds_to_the_shear_and_not_to_the_reaction(span, apart):
    """At the outer end only the weight counts, and it helps least once a fifth of the moment has gone."""
    moving_wall = {"kind": "line-across", "value_kn_m": 1}
    listed = [WALL[0] | {"at_m": 2.2}, POINT[0], moving_wall]
    member = members(listed, slab_spans=2, slab_redistribution=0.2)[span]
    w, second, fixed = DEAD + LIVE, 1.3 * 420, [(*WALL[1:], 2200)] * (span == 0)
    over = w * L**2 / 8 + WALL[1] * 2200 * (L**2 - 2200**2) / (4 * L**2)
    over += (POINT[1] + second) * L / (6 * sqrt(3))
    added = np.array([-0.8 * DEAD * L / 8, over / L])[:: -1 if span else 1] + (not apart) * second
    expected = []
    for loads in [fixed, *([*fixed, (*POINT[1:], at)] for at in places(0))]:
        most = largest_moment(w, [*loads, (second, 0, None)])
        at_the_ends = reactions(w, loads) + np.full(2, apart * second)
        expected += [(most, *each) for each in zip(at_the_ends, added, strict=True)]
    assert_ends(ends_of(member, apart), expected, rel=2e-3)


def test_a_load_that_moves_may_also_be_absent():
    ((member, _),) = bands.members_of(Grid(EN, tables={"load": [POINT[0] | {"across_m": 2}]}).slab)
    w = 1.35 * slab(EN).permanent + 1.5 * Q
    assert ends_of(member, False)[0][:3] == approx((w * L**2 / 8, w * L / 2, 0), rel=1e-10)


def test_a_load_that_is_off_one_slab_of_a_grid_keeps_its_place_on_the_other():
    study = joist_study(span_m=[2, 3], gamma_g=1.3, gamma_q=1.6, ponded_weight="no")
    ((member, _),) = bands.members_of(outcome_of(study | {"load": [POINT[0], WALL[0] | {"at_m": 2.5}]}).slab)
    (left, right, *_), w, wall = ends_of(member, False), DEAD + LIVE, (*WALL[1:], 2500)
    most = [largest_moment(w, [(*WALL[1:], None)], 2000), largest_moment(w, [wall])]
    assert left.moment == approx(most, rel=1e-3)
    for end, placed in zip((left, right), reactions(w, [wall]), strict=True):
        assert end.reaction == approx([w * 1000, placed], rel=1e-5)
    spans = np.array([2000, 3000])
    found = member.effects.of_concentrated("equivalent_load", member.factored(Q), at=600.0, L=spans, end=1)
    of_the_wall = np.array([moment(600, *WALL[1:], None, 2000), moment(2400, *wall)])
    assert found == approx(2 * POINT[1] / spans + 2 * of_the_wall / (600 * (spans - 600)))


def test_a_load_adds_nothing_to_the_bond_of_a_band_that_it_does_not_reach():
    found = members([POINT[0] | {"across_m": 1}, PATCH[0] | {"across_m": 4, "at_m": 1}])
    w, patch = DEAD + LIVE, (*PATCH[1:], 1000)
    tried = [[[], *([(*POINT[1:], at)] for at in places(0))], [[patch]] * 22]
    for member, cases, load in zip(found, tried, [(*POINT[1:], None), patch], strict=True):
        expected = [
            (largest_moment(w, each), R, 0) for each in cases for R in reactions(w, each) + np.zeros(2)
        ]
        assert_ends(ends_of(member, True), expected)
        equivalent = member.effects.of_concentrated("equivalent_load", member.factored(Q), at=900.0, L=L)
        assert equivalent == approx(2 * moment(900, *load) / (900 * 2100))


@pytest.mark.parametrize("in_sagging", [3000, 2400])
@pytest.mark.parametrize("wall_at", [700, 2200])
def test_the_uniform_load_with_the_same_moment_at_a_section(wall_at, in_sagging):
    """On a length in sagging that is shorter than the span, the ends and the middles of both agree."""
    (member,) = members([LINE, WALL[0] | {"at_m": wall_at / 1000}, POINT[0], PATCH[0]])
    loads = [(*WALL[1:], wall_at), (*POINT[1:], None), (*PATCH[1:], None), (ON_THE_LINE * L, L, L / 2)]
    for share, shifted in ((0.1, 0.2**4), (0.4, 0.8**4), (0.5, 1)):
        x = share * in_sagging
        section = x + shifted * (L - in_sagging) / 2
        left, right = (sum(moment(at, *load) for load in loads) for at in (section, L - section))
        for end, M in ((None, max(left, right)), (0, left), (1, right)):
            found = member.effects.of_concentrated(
                "equivalent_load", member.factored(Q), at=x, L=in_sagging, end=end
            )
            assert found * x * (in_sagging - x) / 2 == approx(M)


def wall(value, at, duration):
    return {"kind": "line-across", "value_kn_m": value, "duration": duration, **({"at_m": at} if at else {})}


def m_k(walls, q, m, k):
    """EN 1994-1-1, 9.7.3: the shear and the resistance at the worst end, with any variable walls absent."""
    w, found = 1.35 * slab(EN).permanent + 1.5 * q, []
    loads = [(value * {"permanent": 1350, "variable": 1500}[kind], 0, 1000 * at) for value, at, kind in walls]
    variable = [index for index, each in enumerate(walls) if each[2] == "variable"]
    for absent in (out for count in range(len(variable) + 1) for out in combinations(variable, count)):
        acting = [load for index, load in enumerate(loads) if index not in absent]
        for V in reactions(w, acting) + np.zeros(2):
            found.append((V, 111 * (m * 1300 * V / largest_moment(w, acting) + 1000 * k) / 1.25))
    return max(found, key=lambda pair: pair[0] / pair[1])


@pytest.mark.parametrize(("m", "k"), [(150, 0.08), (220, -0.04)])
@pytest.mark.parametrize(
    "walls",
    [
        [(8, 0.02, "variable"), (12, 3.0, "permanent")],
        [(8, 0.02, "variable"), (5, 0.04, "variable"), (20, 3.0, "permanent")],
        [(8, 0.02, "variable"), (5, 1.2, "variable"), (20, 3.0, "permanent")],
        [(16, 1.2, "permanent")],  # so heavy that, with k below zero, the largest load is too
    ],
)
def test_m_k_under_walls_that_may_be_absent(walls, m, k):
    grid = Grid(EN, deck(m_mpa=m, k_mpa=k), {"load": [wall(*each) for each in walls]})
    ((member, _),) = bands.members_of(grid.slab)
    criterion = mk.criterion(member)
    check = criterion.check(np.float64(Q))
    assert (check.demand, check.resistance) == approx(m_k(walls, Q, m, k), rel=1e-5)
    shear, resistance = m_k(walls, float(criterion.largest_load), m, k)
    assert shear == approx(resistance, rel=1e-5)


@pytest.mark.parametrize(("m", "k"), [(150, 0.08), (220, -0.04)])
def test_a_second_wall_that_moves_adds_to_the_reaction_only_where_that_does_harm(m, k):
    listed = [wall(3, 2.2, "permanent"), wall(4, None, "permanent"), wall(2, None, "permanent")]
    ((member, _),) = bands.members_of(Grid(EN, deck(m_mpa=m, k_mpa=k), {"load": listed}).slab)
    w, used = 1.35 * slab(EN).permanent + 1.5 * Q, []
    for at in places(0):
        loads = [(4050, 0, 2200), (5400, 0, at)]
        V, M = reactions(w, loads) + 2700 * (k > 0), largest_moment(w, [*loads, (2700, 0, None)])
        used.append(V * 1.25 / (111 * (m * 1300 * V / M + 1000 * k)))
    assert mk.checks(member)[1](np.float64(Q)).utilisation == approx(np.max(used), rel=2e-4)


@pytest.mark.parametrize("largest", [-1.5, -0.5, 0.5, 1.5])
def test_a_largest_load_near_zero_is_found_on_either_side(largest):
    def excess(value):
        return np.subtract(*m_k([(value, 1.2, "permanent")], largest, 150, 0.08))

    listed = [wall(brentq(excess, 1, 40), 1.2, "permanent")]
    ((member, _),) = bands.members_of(Grid(EN, tables={"load": listed}).slab)
    assert mk.criterion(member).largest_load == approx(largest, rel=1e-4)


def test_the_shear_span_of_an_end_span_is_nine_tenths_of_the_simple_span_s():
    sheet = Sheet([wall(6, 2.2, "permanent")], code=EN, slab_spans=2, top_steel_mm2_m=600)
    loads = [(9000, 0, 2200)]
    added = sheet.w * L / 8 + 9000 * 2200 * (L**2 - 2200**2) / (4 * L**3)
    M, R = largest_moment(sheet.w, loads), reactions(sheet.w, loads)[1]
    shown = [sheet.values(symbol)[0] for symbol in ("M_Sd,0", "R_Sd,0", "V_M", "L_s")]
    assert shown == approx([M, R, added, 0.9 * M / R], rel=1e-5)
    assert 1000 * sheet.demand("m-k") == approx(R + added)
    assert 1000 * sheet.resistance("m-k") == approx(111 * (150 * 1300 / (0.9 * M / R) + 80) / 1.25, rel=1e-5)


@pytest.mark.parametrize("at", [0.05, 2.95])
def test_a_force_beside_a_support_shears_a_deck_as_from_one_depth_away(at):
    load = {"kind": "point", "value_kn": 10, "width_mm": 100, "at_m": at}
    ((member, _),) = bands.members_of(Grid(EN, tables={"load": [load]}, mesh_mm2_m=1500).slab)
    share = 1 - 111 / L
    expected = 1.35 * slab(EN).permanent * L / 2 + 15e6 / (260 + 111 * share) * share
    assert member.effects.of("shear", member.factored(0.0)) == approx(expected)
