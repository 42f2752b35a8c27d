"""Where loads are tried, which bays and bands feel them, and what walls do to ribs, each worked by hand."""

from dataclasses import replace
from itertools import accumulate
from math import inf

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from benchmarks.scalar import beam
from spantables.inputs.placed import PlacedLoad
from spantables.slabs import bands, scope
from spantables.slabs.loads import Combination, Load, Loads, Shape
from spantables.slabs.notes import verdict
from spantables.slabs.openings import Gap, grouped
from spantables.slabs.placing import Spread
from spantables.slabs.ribbed import concentrated, deflection
from spantables.slabs.ribbed.walls import UnderAWall
from spantables.sweep.runs import Bay, Run, assess_run
from tests.validation.deck_grid import QUIET
from tests.validation.test_diagrams_by_statics import DEAD, PATCH, POINT, WALL, Q, bays_of, effect, members
from tests.validation.test_loads_and_gaps import rib_under
from tests.validation.test_runs import deck_study

pytestmark = [QUIET, pytest.mark.usefixtures("quiet_numpy")]


@pytest.mark.parametrize("load", [POINT, PATCH])
def test_a_load_without_a_place_is_tried_whole_along_each_span_and_astride_each_support(load):
    item, force, length = load
    member = members([item | {"across_m": 1}], slab_spans=2, cantilever_m=0.9)[0]
    expected = []
    for start, end, count in ((0, 3000, 21), (3000, 6000, 21), (6000, 6900, 5)):
        expected += [*np.linspace(start + length / 2, end - length / 2, count)]
        expected += [start - length / 4, start, start + length / 4] if start and length else []
    placings = member.effects.ground.placings(member.loads.items[-1], Spread())
    assert [1.6 * sum(each.size for each in placing) for placing in placings] == approx(
        [force] * len(expected)
    )
    moments = [sum(each.lever(1) + 3000 * each.part * each.size for each in placing) for placing in placings]
    assert 1.6 * np.array(moments) / force == approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("at", "lever", "is_off"), [(3.0, 0, False), (3.4, 348, False), (3.9, 848, False), (3.9005, 848, True)]
)
def test_a_place_beyond_the_first_bay_is_on_the_overhang_before_it(at, lever, is_off):
    """On supports of 200 mm, the overhang's root is 52 mm from their centre."""
    wide = {"support_width_mm": 200}
    first = Bay(3.0, 0.0, wide | {"cantilever_m": 0.9}, [PlacedLoad(**POINT[0], at_m=at)])
    slab = bays_of([first, Bay(3.0, 0.0, wide)])[0]
    ((member, _),) = bands.members_of(slab)
    found = member.effects.of("root_hogging", member.factored(0.0))
    assert found == approx(DEAD * 848**2 / 2 + POINT[1] * lever, rel=1e-5)
    assert bands.off_the_slab(slab) == is_off


@pytest.mark.parametrize(("at", "loaded"), [(0.0, 0), (3.0, 0), (3.0005, 1), (6.0, 1)])
def test_a_force_over_a_support_shears_one_span(at, loaded):
    found = members([POINT[0] | {"at_m": at}], slab_spans=2)
    shears = [member.effects.of("simple_shear", member.factored(0.0)) - DEAD * 1500 for member in found]
    assert shears == approx([POINT[1] * (span == loaded) for span in (0, 1)], abs=2)


def test_a_bay_feels_eight_bays_to_each_side():
    spans = [2000 + 100 * index for index in range(11)]
    slabs = bays_of([Bay(span / 1000, 0.0) for span in spans])
    for index, first, last in ((0, 0, 9), (1, 0, 10), (9, 1, 11), (10, 2, 11)):
        slab, supports = slabs[index], [0, *accumulate(spans[first:last])]
        whole = beam.Beam(supports, [beam.Load(supports[-1], 0, supports[-1])])
        expected = max(-whole.moment(at) for at in supports[index - first : index - first + 2])
        found = slab.effects.of("hogging", slab.loads.only("finishes").under(Combination("w")))
        assert found == approx(0.42 * expected, rel=1e-9)


@pytest.mark.parametrize(("other", "propped"), [(1500, False), (4600, True)])
def test_the_weight_of_the_next_bay_bends_the_cured_slab_only_if_it_was_propped(other, propped):
    run = Run([Bay(2.0, 0.0), Bay(other / 1000, 0.0)], continuous=True)
    slab = assess_run(deck_study(ponded_weight="no"), {}, run)[0].slab
    found = slab.effects.of("hogging", slab.loads.after_casting(np.True_).under(Combination("w")))
    assert found == approx(slab.self_weight * (2000**3 + propped * other**3) / (8 * (2000 + other)))


def test_a_load_without_a_place_across_the_ribs_joins_each_band():
    loads = [POINT[0] | {"across_m": 1}, POINT[0] | {"across_m": 1.2}, POINT[0] | {"across_m": 4}]

    def found(*others):
        bare = effect(members([WALL[0] | {"at_m": 0}])[0], "sagging")
        listed = [load | {"at_m": 1.5} for load in (*loads, *others)]
        return [
            (each.band.across, round((effect(each, "sagging") - bare) / 3.6e6)) for each in members(listed)
        ]

    assert found() == [(None, 2), (None, 1)]
    assert found(POINT[0]) == [(1000, 2), (1200, 3), (4000, 2)]


@pytest.mark.parametrize(
    ("first", "second", "between", "are_one"),
    [
        (600, 400, 499.5, True),
        (600, 400, 500.5, False),
        (600, 300, 299.5, True),
        (600, 300, 300.5, False),
        (600, 300.5, 450, True),
        (600, 400, -399.5, True),
        (600, 400, -400, False),
        (600, 400, -400.5, False),
        (300, 300, -100, False),
    ],
)
def test_openings_far_apart_along_the_span_are_one_where_one_cuts_the_other_s_strip(
    first, second, between, are_one
):
    """An opening wider than 300 mm has a strip of half its width. Those in the same ribs share theirs."""
    gaps = [Gap(100, first, 500, 1000), Gap(100, second, 2500, 1000 + between + (first + second) / 2)]
    width = first + between + second
    expected = [Gap(2100, width, 1500, 1000 + (width - first) / 2)] if are_one else gaps
    assert grouped(gaps) == expected and len(grouped(gaps[::-1])) == len(expected)


def imposed_criteria(rib):
    found = {each.check(np.float64(Q)).label: each for each in deflection.of_the_span(rib)}
    return found["imposed_deflection"], found.get("imposed_deflection_wall_aside")


@pytest.mark.parametrize("surface", ["plain", "ribbed"])
def test_the_imposed_deflection_is_the_larger_with_a_wall_at_midspan_and_without_it(surface):
    """Branson's inertia follows the whole moment, and the sag under the permanent load is taken off."""
    walls = [0, 0.5, 2.5]
    rib = rib_under(wire_surface=surface, span_m=3.0, deflection_ratio=900, wall_across_kn_m=walls)
    (I_1, I_2, M_r), g = deflection.stiffness(rib), 3.29107 * 0.42

    def sag(w, P):
        uncracked = min(M_r / (w * 3000**2 / 8 + P * 750), 1) ** 3
        inertia = uncracked * I_1 + (1 - uncracked) * I_2
        return np.squeeze((5 * w * 3000**4 / 384 + P * 3000**3 / 48) / (rib.E_cs * inertia))

    def added(q, wall):
        return sag(g + 0.42 * q, 420 * wall) - sag(g, 420 * wall)

    largest = np.array([brentq(lambda q, at=wall: added(q, at) - 3000 / 900, 0, 50) for wall in walls])
    with_wall, aside = imposed_criteria(rib)
    assert np.ravel(with_wall.largest_load) == approx(largest, rel=1e-4)
    assert np.ravel(aside.largest_load) == approx(largest[0], rel=1e-4)
    assert aside.check(np.float64(Q)).demand == approx(added(Q, 0), rel=1e-4)
    assert np.ravel(aside.active).tolist() == (largest > largest[0]).tolist()
    assert np.any(aside.active) == (surface == "plain")


@pytest.mark.parametrize(
    "load",
    [
        WALL[0] | {"at_m": 1},
        WALL[0] | {"duration": "variable"},
        WALL[0] | {"width_mm": 900},
        POINT[0] | {"duration": "permanent"},
    ],
)
def test_only_a_permanent_wall_across_the_whole_floor_without_a_place_stands_aside(load):
    ((staying, none), (_, aside)) = (imposed_criteria(members(each)[0]) for each in ([load], [load, WALL[0]]))
    assert none is None
    assert aside.check(np.float64(Q)).demand == approx(staying.check(np.float64(Q)).demand, rel=1e-3)


def under_a_wall(**grid):
    ((rib, where),) = bands.members_of(rib_under(wall_along_kn_m=8, **grid))
    return UnderAWall(rib, where)


@pytest.mark.parametrize(
    ("carried", "q", "joists"),
    [
        ((1, 2, 3), 1.0, 1),
        ((1, 2, 3), 1.01, 2),
        ((1, 2, 3), 2.01, 3),
        ((1, 2, 3), None, 3),
        ((1, 3, 2), 4.0, 2),
        ((3, 3, 3), 4.0, 1),
        ((-99.5, -99.5, -99.5), 0.0, 1),
        ((-100, -100, -100), 0.0, 3),
        ((-100, -100, -inf), 0.0, 2),
        ((-100, -inf, -inf), 0.0, 1),
        ((-inf, -inf, -inf), 0.0, 1),
    ],
)
def test_the_fewest_joists_that_carry_the_load_or_else_those_that_carry_most(carried, q, joists):
    """The search for a load ends at -100 kN/m². Where all fail even there, the most joists come nearest."""
    wall = under_a_wall()
    wall._loads = np.array(carried, float)
    assert [rib.joists for rib, _ in wall.members(q)] == [joists]


@pytest.mark.parametrize(("diameter", "too_deep"), [(8, [0, 0, 0]), (12.5, [0, 1, 1]), (16, [0, 1, 1])])
def test_too_deep_an_axis_rules_out_joists_side_by_side_but_never_the_single_one(diameter, too_deep):
    """In C20, a flange of 270 mm balances 131 kN. With the wires, these bars pull 87, 182 and 284 kN."""
    wall = under_a_wall(span_m=2.5, bar_count=3, bar_diameter_mm=diameter, fck_mpa=20)
    assert np.isinf(wall._loads).tolist() == too_deep


def test_the_ribs_beside_a_wall_are_free_of_it_in_every_bay_that_it_crosses():
    items = (
        Load("through", Shape.LINE_ALONG, 1),
        Load("own", Shape.LINE_ALONG, 1),
        Load("F", Shape.POINT, 1),
    )
    bay = Loads(items, shared=frozenset({"through", "F"}))
    left = concentrated.without_walls(replace(bay, beside=(bay,)))
    assert [[load.name for load in each.items] for each in (left, *left.beside)] == [["F"], ["own", "F"]]


def test_a_flange_is_never_wider_than_the_spacing_beside_one_that_its_span_limits():
    """NBR 6118, 14.6.2.2: the web and a tenth of the span to each side."""
    assert np.ravel(rib_under(span_m=[1.0, 1.8, 4.0]).b_f) == approx([90 + 200, 420, 420])


@pytest.mark.parametrize(
    ("place", "overhang", "said"),
    [
        ({}, 0.5, []),
        ({"at_m": 1}, 0, ["places_from_first_support"]),
        ({"at_m": 1}, 0.5, ["places_towards_overhang"]),
        ({"at_m": 1}, [0, 0.5], ["places_from_first_support", "places_towards_overhang"]),
    ],
)
def test_the_basis_says_whence_places_are_measured(place, overhang, said):
    given = rib_under(POINT[0] | place, cantilever_m=overhang).given
    assert [statement.key for statement in scope.of_items(given)] == ["listed_load", *said]


@pytest.mark.parametrize("held", [0, 0.5])
def test_a_support_is_said_to_lift_only_under_a_load_that_lifts_it(held):
    raised, needs = ["needs_camber", "wide_ribs", "support_lifts"], {"hold_down_kn_m": held}
    assert verdict.under_the_load(raised, needs) == raised[: 3 if held else 2]
    assert verdict.reservations(raised[:2], needs) == raised[1 : 3 if held else 2]
    assert verdict.reservations(["support_lifts", "bond_from_other_sheet"], {}) == ["bond_from_other_sheet"]
