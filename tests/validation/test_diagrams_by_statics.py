"""Each effect of listed loads on each span of a table's slab, against a stiffness-method beam."""

from functools import cache
from itertools import accumulate, pairwise
from math import pi

import numpy as np
import pytest
from pytest import approx

import spantables
from benchmarks.scalar.beam import Beam, Load
from spantables.inputs.placed import PlacedLoad
from spantables.slabs import bands
from spantables.sweep.calculation import calculate
from spantables.sweep.runs import Bay, Run, assess_run
from tests.support import outcome_of
from tests.validation.ribs import joist_study

pytestmark = [pytest.mark.usefixtures("quiet_numpy"), pytest.mark.filterwarnings("ignore::UserWarning")]
Q, HAIR = 2.0, 1e-6
DEAD, LIVE = 1.3 * 3.29107 * 0.42, 1.6 * Q * 0.42
# Each as the study lists it; then its factored force on one rib, and its length.
POINT = {"kind": "point", "value_kn": 3}, 1.6 * 3000, 0
WALL = {"kind": "line-across", "value_kn_m": 4}, 1.3 * 4 * 420, 0
PATCH = {"kind": "patch", "value_kn_m2": 9, "length_mm": 600, "width_mm": 840}, 1.6 * 9 * 0.6 * 420, 600
SHORT_WALL = {"kind": "line-along", "value_kn_m": 5, "length_mm": 800}, 1.3 * 5 * 800, 800


def members(loads, **grid):
    study = joist_study(span_m=3.0, gamma_g=1.3, gamma_q=1.6, ponded_weight="no", **grid) | {"load": loads}
    return [member for member, _ in bands.members_of(outcome_of(study).slab)]


def effect(member, name, **options):
    return float(member.effects.of(name, member.factored(Q), **options))


class Floor:
    """Its overhang lies beyond its last support."""

    def __init__(self, lengths, overhang):
        self.supports = [0, *accumulate(lengths)]
        self.tip = self.supports[-1] + overhang
        self.parts = [(a, b) for a, b in pairwise([*self.supports, self.tip]) if b > a]
        self.read = cache(self._read)

    def _read(self, start, end):
        """For each span, each effect of a unit force at every place where it may be largest."""
        beam, root, found = Beam(self.supports, [Load(1, start, end)]), self.supports[-1], []

        def within(a, b):
            """The part of the force between a and b, measured from a."""
            low, high = max(start, a), min(end, b)
            share = float(a < start <= b) if start == end else max(high - low, 0) / (end - start)
            return Load(share, low - a, high - a) if share else Load(0, 0, 0)

        outside = within(root, self.tip)
        points = np.linspace(outside.start, outside.end, 41)[1::2]
        for at, (a, b) in enumerate(pairwise(self.supports)):
            own, x = within(a, b), np.linspace(0, b - a, 31).tolist()
            free, inner = Beam([0, b - a], [own]), [end for end in (a, b) if 0 < end < root]
            shears = [beam.shear(a + HAIR), -beam.shear(b - HAIR)]
            outer = [shear for shear, end in zip(shears, (a, b), strict=True) if end not in inner]
            if b == root:  # what the overhang adds there comes with tension in the top
                alone = Beam(self.supports, [Load(outside.force, b + outside.start, b + outside.end)])
                outer[-1] += alone.shear(b - HAIR)
            effects = {
                "sagging": [beam.moment(a + each) for each in x],
                "deflection": [beam.deflection(a + each) for each in x],
                "hogging": [-beam.moment(end) for end in inner] or [0],
                "shear": shears,
                "sagging_shear": outer or free.reactions,
                "simple_sagging": [free.moment(each) for each in x],
                "simple_shear": free.reactions,
                "bond_transfer": np.subtract(shears, free.reactions),
                "lifting_0": [-beam.reactions[at]],
                "lifting_1": [-beam.reactions[at + 1]],
            }
            if b == root < self.tip:
                effects |= {
                    "root_hogging": [-beam.moment(root)],
                    "root_shear": [outside.force],
                    "overhang_bending": [
                        outside.force * np.mean(points**2 * (3 * (self.tip - b) - points)) / 6
                    ],
                    "tip_deflection": [beam.deflection(self.tip)],
                    "tip_lowering": [beam.deflection(self.tip)],
                }
            found.append({name: np.array(values) for name, values in effects.items()})
        return found

    def uniform(self, span, name):
        return np.array([(b - a) * self.read(a, b)[span][name] for a, b in self.parts])

    def largest(self, span, name, loads, line=0.0):
        """Each load is a force, a length and its centre, or None for any. It counts where it does harm."""
        uniform = self.uniform(span, name)
        weight = uniform.clip(0) if name.startswith(("lifting", "tip_lowering")) else uniform
        total = DEAD * weight.sum(axis=0) + (LIVE + line) * uniform.clip(0).sum(axis=0)
        for force, length, at in loads:
            anywhere = np.arange(length / 2, self.tip - length / 2 + 1, 100).tolist()
            if not length:
                anywhere = np.clip(
                    [x + side for x in anywhere for side in (-1e-3, 1e-3)], 1e-3, self.tip
                ).tolist()
            cases = [
                self.read(x - length / 2, x + length / 2)[span][name] for x in ([at] if at else anywhere)
            ]
            total = total + force * np.max(cases, axis=0).clip(0)
        return total.max()


def assert_same_effects(found, floor, loads, *, line=0.0, rel=3e-3):
    assert len(found) == len(floor.supports) - 1
    for span, member in enumerate(found):
        for name in floor.read(0, 0)[span]:
            options = {"support": int(name[-1])} if name.startswith("lifting") else {}
            ours = effect(member, "lifting" if options else name, **options)
            assert ours == approx(floor.largest(span, name, loads, line), rel=rel, abs=1), (span, name)


@pytest.mark.parametrize(
    ("lengths", "overhang", "origin", "places"),
    [
        ([3000], 0, 0, (0.9, 2.1, 0.3, 2.6)),
        ([3000, 3600, 3000], 0, 0, (4.2, 8.1, 3.1, 6.5)),
        ([3600, 3000], 900, 3600, (3.7, 1.2, 3.1, 3.5)),
    ],
)
def test_loads_at_their_places(lengths, overhang, origin, places):
    """Places are measured along the first span, towards the overhang."""
    placed = list(zip((POINT, WALL, PATCH, SHORT_WALL), places, strict=True))
    layout = {"slab_spans": len(lengths), "adjacent_span_ratio": 1.2 if origin or lengths[1:] else 1}
    listed = [item | {"at_m": at} for (item, _, _), at in placed] + [{"kind": "line-along", "value_kn_m": 2}]
    found, floor = members(listed, cantilever_m=overhang / 1000, **layout), Floor(lengths, overhang)
    loads = [(force, length, origin + 1000 * at) for (_, force, length), at in placed]
    assert_same_effects(found, floor, loads, line=1.3 * 2)
    for span, member in enumerate(found):
        for side in (0, 1):
            held = -DEAD * floor.uniform(span, f"lifting_{side}").clip(max=0).sum()
            assert effect(member, "holding_down", support=side) == approx(held, rel=1e-5)
        assert effect(member, "lifting", support=2) == 0
    if overhang:
        lifted = -DEAD * floor.uniform(1, "tip_deflection").clip(max=0).sum()
        assert (effect(found[0], "tip_lifting"), effect(found[1], "tip_lifting")) == approx(
            (0, lifted), rel=1e-5
        )


@pytest.mark.parametrize("load", [POINT, PATCH])
def test_a_load_at_its_worst_place(load):
    item, force, length = load
    found = members([item | {"across_m": 1}], slab_spans=2, adjacent_span_ratio=0.5, cantilever_m=0.9)
    assert_same_effects(found, Floor([1500, 3000], 900), [(force, length, None)], rel=0.01)


@pytest.mark.parametrize("load", [POINT, PATCH])
def test_a_load_that_moves_joins_a_heavy_one(load):
    """A length c over the section x of a simple span gives F x (L - x) (1 - c / 2L) / L."""
    item, force, length = load
    (member,) = members([{"kind": "point", "value_kn": 50, "at_m": 1.03}, item])
    forces = (DEAD + LIVE) * 1500 + 1.6 * 50_000 + force * (1 - length / 6000)
    for name in ("sagging", "simple_sagging"):
        assert effect(member, name) == approx(forces * 1030 * 1970 / 3000, rel=1e-5)


def test_each_span_is_an_end_span_of_two_or_an_inner_one_of_three():
    found = members([POINT[0] | {"at_m": 1}], slab_spans=4)
    assert [member.spans.count for member in found] == [2, 3, 3, 2]


def test_places_on_effective_spans():
    """Supports of 200 mm count for 96 mm, so each end of a span or an overhang loses 52 mm."""
    listed = [POINT[0] | {"at_m": at} for at in (0.052 + 0.2 * 2.896, 3.6)]
    found = members(listed, support_width_mm=200, cantilever_m=0.9)
    assert_same_effects(found, Floor([2896], 848), [(4800, 0, 0.2 * 2896), (4800, 0, 2896 + 548)])


def test_the_mass_that_vibrates():
    """Each weight counts by the square of the mode, or by its own flexibility on the overhang."""
    (member,) = members([POINT[0] | {"at_m": at} for at in (1.0, 3.6)], cantilever_m=0.9)
    in_the_span = DEAD + LIVE + 2 * 4800 * np.sin(pi / 3) ** 2 / 3000
    outside = (DEAD + LIVE) * (900**4 / 12 + 900**3 * 3000 / 9) + 4800 * 600**2 * 3600 / 3
    assert effect(member, "vibrating_load") == approx(in_the_span, rel=1e-5)
    expected = in_the_span + 1.5 * outside * pi**4 / 3000**4
    assert effect(member, "vibrating_load", softness=1.5) == approx(expected, rel=1e-5)


def test_redistribution_under_a_placed_load():
    """A fifth of each load's moment over the support goes to the span, where the force stands."""
    found = members([POINT[0] | {"at_m": 1.5}], slab_spans=2, slab_redistribution=0.2)[0]
    over = [3000**2 * DEAD / 8, 3000**2 * LIVE / 16, 3 * 4800 * 3000 / 32]
    assert effect(found, "hogging") == approx(0.8 * (sum(over) + over[1]), rel=1e-5)
    free = (DEAD + LIVE) * 3000**2 / 8 + 4800 * 3000 / 4
    assert effect(found, "sagging") == approx(free - 0.8 * sum(over) / 2, rel=1e-5)
    assert found.effects.of("hogging", found.in_service(Q)) == approx(
        over[0] / 1.3 + (2 * over[1] + over[2]) / 1.6
    )


@pytest.mark.parametrize(
    ("other", "reach", "moment"),
    [
        (POINT[0], 420, 4800 * 750),
        (PATCH[0], (420 + 840) / 2, PATCH[1] * (750 - 600 / 8)),
        (SHORT_WALL[0], 420 + 120, SHORT_WALL[1] * (750 - 800 / 8)),  # on up to three joists side by side
    ],
)
@pytest.mark.parametrize("side", [-1, 1])
def test_loads_less_than_a_spacing_apart_may_share_a_rib(other, reach, moment, side):
    def largest(apart):
        loads = [POINT[0] | {"across_m": 2}, other | {"across_m": 2 + side * apart / 1000}]
        found = members([load | {"at_m": 1.5} for load in loads])
        return [effect(member, "sagging") - (DEAD + LIVE) * 3000**2 / 8 for member in found]

    assert largest(reach - 0.5) == approx([4800 * 750 + moment], rel=1e-5)
    assert largest(reach + 0.5) == approx([4800 * 750, moment], rel=1e-5)


@pytest.mark.parametrize(("at", "is_off"), [(3.5, False), (3.5005, True)])
def test_a_place_beyond_the_end_of_some_slabs(at, is_off):
    loads = [POINT[0] | {"at_m": place} for place in (1, at)]
    slab = outcome_of(joist_study(span_m=[3, 4], cantilever_m=0.5) | {"load": loads}).slab
    assert np.ravel(bands.off_the_slab(slab)).tolist() == [is_off, False]


def working(load, **grid):
    study = joist_study(span_m=3.0, gamma_g=1.3, gamma_q=1.6, **grid) | {"load": [load]}
    steps = calculate(spantables.load_study(study), {}, Q)["working"]
    return [(step["symbol"].split(",")[0], step["value"]) for step in steps]


def test_the_working_shows_each_load_at_the_worst_section():
    w, shown = DEAD + LIVE, working(POINT[0] | {"at_m": 0.6})
    x = 1500 - 4800 * 0.2 / w  # where the shear is zero
    at_the_section = {
        "x_M": x,
        "M_w": w * x * (3000 - x) / 2,
        "η_M": 0.2 * (3000 - x),
        "M_F1": 600 * (3000 - x),
    }
    for symbol, value in (at_the_section | {"x_F": 600, "η_V": 0.8, "V_F1": 2400, "V_w": 1500 * w}).items():
        assert (symbol, approx(value, rel=1e-5)) in shown
    shown = working(PATCH[0] | {"at_m": 3.5}, cantilever_m=0.9, top_steel_mm2_m=200)
    for symbol, value in {
        "M_F1": 500 * PATCH[1] / 1.6,
        "V_F1": PATCH[1] / 1.6,
        "M_w": w * 900**2 / 2,
    }.items():
        assert (symbol, approx(value, rel=1e-5)) in shown


def bays_of(run, **study):
    study = spantables.load_study(joist_study(gamma_g=1.3, gamma_q=1.6, ponded_weight="no") | study)
    return [outcome.slab for outcome in assess_run(study, {}, Run(run, continuous=True))]


def test_a_wall_of_the_study_stands_on_one_bay_at_a_time():
    """At its worst place on one of two spans, it gives the support P L / 6√3."""
    own = [PlacedLoad(**WALL[0])]
    for loads, study, walls in (([], {"load": [WALL[0]]}, 1), (own, {}, 2), (own, {"load": [WALL[0]]}, 3)):
        first, _ = bays_of([Bay(3.0, Q, loads=loads)] * 2, **study)
        expected = (DEAD + LIVE) * 3000**2 / 8 + walls * WALL[1] * 3000 / (6 * 3**0.5)
        assert effect(first, "hogging") == approx(expected, rel=1e-3)
    bare = first.loads.without_superimposed().only("self_weight", "finishes")
    assert first.effects.of("hogging", bare.under(first.ultimate)) == approx(DEAD * 3000**2 / 8, rel=1e-5)


def test_the_sketch_of_a_bay_has_its_neighbours():
    layouts = [slab.layout() for slab in bays_of([Bay(span, Q) for span in (2, 3, 4, 5)])]
    assert [(each["spans_m"], each["bay"], each.get("overhang_first", False)) for each in layouts] == [
        ([2, 3], 0, True),
        ([2, 3, 4], 1, False),
        ([3, 4, 5], 1, False),
        ([4, 5], 1, False),
    ]
