"""The sizes of listed loads, and the loads and openings that lie close enough to count as one."""

from math import atan, cbrt, inf, pi

import numpy as np
import pytest
from pytest import approx

from spantables.slabs.footprints import Footprint, footprints
from spantables.slabs.loads import Combination, Duration, Load, Loads, Place, Shape
from spantables.slabs.openings import Gap, grouped, widest_without_a_rib
from spantables.slabs.ribbed import concentrated
from tests.support import outcome_of
from tests.validation.one_cell import EN, deck
from tests.validation.ribs import joist_study
from tests.validation.worked_slab import slab as worked_slab

pytestmark = [pytest.mark.usefixtures("quiet_numpy"), pytest.mark.filterwarnings("ignore::UserWarning")]


def rib_under(*loads, **grid):
    return outcome_of(joist_study(ponded_weight="no", **grid) | {"load": list(loads)}).slab


@pytest.mark.parametrize(
    ("item", "length", "width", "duration"),
    [
        ({"kind": "point", "value_kn": 0.5}, 50, 50, "variable"),
        ({"kind": "point", "value_kn": 0.5, "width_mm": 80}, 80, 80, "variable"),
        ({"kind": "point", "value_kn": 0.5, "length_mm": 90, "duration": "permanent"}, 90, 90, "permanent"),
        ({"kind": "line-along", "value_kn_m": 0.5}, None, 100, "permanent"),
        ({"kind": "line-across", "value_kn_m": 0.5}, 100, None, "permanent"),
        ({"kind": "patch", "value_kn_m2": 0.5, "length_mm": 300, "width_mm": 200}, 300, 200, "variable"),
    ],
)
def test_the_usual_sizes_of_a_load(item, length, width, duration):
    """What covers the whole length or width has no place in that direction."""
    assert rib_under(item | {"at_m": 1.25, "across_m": 2.5}).layout()["loads"][-1] == {
        **{"name": "load_1", "number": 1, "shape": item["kind"], "size": 0.5, "duration": duration},
        **{"length_mm": length, "width_mm": width, "at_m": length and 1.25, "across_m": width and 2.5},
    }


def test_which_loads_act_together():
    weight = Load("self_weight", Shape.AREA, 0.003, place=Place.EVERYWHERE)
    finishes = Load("finishes", Shape.AREA, 0.001, place=Place.EVERYWHERE)
    point = Load(
        "point", Shape.POINT, np.array([0, 0.5, 0.5, 0]), acts_alone=np.array([True, True, False, False])
    )
    loads = Loads((weight, finishes, point, Load("wall", Shape.LINE_ACROSS, np.array([1, 0, 0, 0]))))
    assert loads.weightless == approx(-4) and loads.has_concentrated
    assert not loads.without_concentrated().has_concentrated
    assert loads.where(Shape.POINT).tolist() == [False, False, True, False]
    assert loads.where().tolist() == [True, False, True, False]
    assert loads.some_act_alone.tolist() == [False, True, False, False]
    assert (
        loads.spread.tolist()
        == loads.all_together().where(Shape.POINT).tolist()
        == [False, True, True, False]
    )
    assert loads.after_casting(np.array([True, False])).everywhere == approx([0.004, 0.001])
    assert loads.under(Combination("w")).uniform == approx(0.004)


def pressing(*places):
    """Variable forces of 1 kN on 100 by 60 mm. Each perimeter lies 50 mm outside."""
    loads = (
        Load(
            f"load_{number}",
            Shape.POINT,
            1000.0,
            Duration.VARIABLE,
            width=60.0,
            length=100.0,
            at=at,
            across=across,
        )
        for number, (at, across) in enumerate(places)
    )
    found = footprints(Loads(tuple(loads)), Combination("w", 1.0, 2.0), margin=50.0)
    return [(each.F_d, each.length, each.width, each.across) for each in found][len(places) :]


@pytest.mark.parametrize(
    ("places", "groups"),
    [
        ([(500, 300), (699.5, 300)], [(4000, 299.5, 60, 300)]),
        ([(500, 300), (700.5, 300)], []),
        ([(500, 459.5), (500, 300)], [(4000, 100, 219.5, 379.75)]),
        ([(500, 460.5), (500, 300)], []),
        ([(None, None), (500, 300)], [(4000, 100, 60, 300)]),
        (
            [(500, 300), (650, 300), (800, 300), (2000, 300), (2150, 300)],
            [*[(4000, 250, 60, 300)] * 3, (6000, 400, 60, 300)],
        ),
    ],
)
def test_loads_whose_perimeters_overlap_punch_together(places, groups):
    assert pressing(*places) == groups


@pytest.mark.parametrize(
    ("at", "across", "joined"),
    [
        (1000, 1549.5, (400, 799.5, 1000, 1299.75)),
        (1000, 1550.5, None),
        (1599.5, 1000, (899.5, 300, 1249.75, 1000)),
        (1600.5, 1000, None),
        (None, 600, (400, 650, None, 775)),
        (1000, None, None),
    ],
)
def test_openings_with_less_than_the_wider_one_between_them_are_one(at, across, joined):
    far, *near = [Gap(100, 100, 1000, 9000), Gap(400, 200, 1000, 1000), Gap(200, 300, at, across)]
    assert grouped([far, *near]) == ([joined, far] if joined else [far, *near])


def test_the_distance_from_an_opening_to_the_nearer_edge():
    assert [Gap(400, 200, 0, across).to_edge(5000) for across in (700, 4100, None)] == [600, 800, 2400]


@pytest.mark.parametrize("joists", [1, 2, 3])
def test_joists_side_by_side_share_their_floor_and_are_solid_between(joists):
    rib = concentrated.side_by_side(rib_under(finishes_kn_m2=0), joists)
    added = (joists - 1) * 120
    assert rib.spacing == approx((420 + added) / joists)
    weight = (2.29107 * 0.42 + 25e-6 * added * 160) / joists
    assert rib.effects.of("sagging", rib.in_service(0.0)) == approx(weight * 4000**2 / 8, rel=1e-5)


def test_the_topping_under_a_load_that_fits_between_two_ribs():
    """Its mesh of 90 mm²/m lies 20 mm deep, and the ribs are 330 mm apart in the clear."""

    def checks(width):
        rib = rib_under({"kind": "point", "value_kn": 1, "length_mm": 100, "width_mm": width})
        return [criterion.check(0.0) for criterion in concentrated.topping(rib.variant(loads=rib.described))]

    punching, bending = checks(329.5)
    stress, moment = 0.13 * 2 * cbrt(100 * 0.09 / 20 * 25), 0.9 * 20 * 0.09 * 500 / 1.15
    assert (punching.demand, punching.resistance) == approx((1400, stress * 20 * (2 * 429.5 + 4 * pi * 20)))
    assert bending.resistance == approx(moment * (4 * pi + 8 * 100 / 330))
    assert not punching.clause.confirmed and checks(330.5) == []
    assert not rib_under({"kind": "point", "value_kn": 1}).clause("17.2.2").confirmed


def test_the_joists_under_a_wall_have_the_slab_s_own_steel():
    joist = rib_under(wall_along_kn_m=1, second_bar_count=1, second_bar_diameter_mm=5).layout()["joist"]
    assert joist == {"truss": "TR12645", "bars": [[2, 8], [1, 5]]}
    joists = rib_under(span_m=2.5, wall_along_kn_m=[0, 0.1, 12]).details_under(1.0)["wall_joists"]
    assert joists.ravel().tolist() == [0, 1, 3]


def test_a_point_load_that_acts_alone_may_lift_the_far_support():
    """Without a mesh, it acts on 260 mm. The back span is held down by 0.9 of its weight."""
    grid = {
        "span_m": 1.5,
        "cantilever_m": 1.2,
        "point_load_kn": 2,
        "point_load_size_mm": 100,
        "ponded_weight": "no",
    }
    grid |= {"depth_mm": 140, "method": "m-k", "top_steel_mm2_m": 500, "point_load_alone": "yes"}
    slab = outcome_of({"code": EN, "deck": deck(), "grid": grid}).slab
    g, q = worked_slab(EN).permanent, np.array([1, 20])
    lifted = 1.35 * g * 1.2**2 / 2 + 1.5 * np.maximum(q * 1.2**2 / 2, 2 / 0.26 * 1.2)
    assert slab.details_under(q)["hold_down_kn_m"] == approx(lifted / 1.5 - 0.9 * g * 1.5 / 2, rel=1e-4)


@pytest.mark.parametrize(
    ("at", "across", "slab_width", "gaps", "kept"),
    [
        (1000, 1000, 5000, [], 720),
        (None, None, inf, [Gap(100, 100, 1000, 1000)], 720),
        (1000, 100, 5000, [], 360 + 200),
        (1000, 4880, 5000, [], 360 + 240),
        (None, None, 300, [], 2 * 300),  # only the two sides that cross the slab
        (2920, 1000, 5000, [], 360 + 160),
        (3100, 1000, 5000, [], 360),
        (2950, 60, 5000, [], 180 + 50 + 60),
        (1000, 1000, 5000, [Gap(100, 100, 1000, None)], 720),
        (1000, 1000, 5000, [Gap(2000, 400, 1000, 700)], 360 + 200),  # as an edge 100 mm away
        (1000, 1000, 5000, [Gap(400, 2000, 680, 1000)], 360 + 240),
        (1000, 1000, 5000, [Gap(40, 20, 1100, 1070)], 720 * (1 - atan(20 / 100) / pi)),
        (None, 1000, 5000, [Gap(20, 40, 2000, 1120)], 720 * (1 - atan(20 / 100) / pi)),
        (1000, 1000, 5000, [Gap(400, 400, None, 1000)], 360 + 100),  # it may touch the load
        (1000, 1000, 5000, [Gap(400, 400, None, 1000)] * 3, 720 / 20),
    ],
)
def test_what_edges_and_openings_leave_of_a_perimeter(at, across, slab_width, gaps, kept):
    """It is 720 mm long, 50 mm outside a load of 100 by 60 mm. The overhang ends at 3 m."""
    load = Footprint(1.0, 100.0, 60.0, True, across, at)
    assert 720 * load.share_kept(margin=50.0, slab_width=slab_width, tip=3000.0, gaps=gaps) == approx(kept)


def test_openings_without_room_for_a_rib_between_them_are_as_wide_as_both():
    gaps = [Gap(100, 60, 0, 1200), Gap(100, 100, 2000, 1000), Gap(100, 20, 900, 1000), Gap(100, 110, 0, None)]
    assert widest_without_a_rib(gaps, np.array([119.5, 120.5])).tolist() == [110, 280]


def test_joists_do_not_lie_side_by_side_where_their_flange_is_then_too_narrow():
    """On 270 mm of flange, three bars of 12.5 mm put the axis at 0.77 d in C20, and at 0.25 d in C40."""
    steel = {"bar_count": 3, "bar_diameter_mm": 12.5, "fck_mpa": [20, 40]}
    joists = rib_under(span_m=2.5, wall_along_kn_m=8, **steel).details_under(1.0)["wall_joists"]
    assert (joists.ravel() > 1).tolist() == [False, True]
