"""The effect of each shape of load on any spans, against a stiffness-method beam."""

from math import pi

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import simpson

from benchmarks.scalar.beam import Beam
from benchmarks.scalar.beam import Load as Force
from spantables.slabs import influences
from spantables.slabs.effects import Case, Effects, Member, Standing
from spantables.slabs.loads import Combination, Duration, Load, Loads, Place, Shape
from spantables.slabs.spans import Spans
from tests.validation.statics import statics

L, WIDTH, G, Q = 3000.0, 400.0, 2.0, 3.0
FACTORS = Combination("w", 1.3, 1.6)
DEAD, LIVE = 1.3 * G * WIDTH / 1000, 1.6 * Q * WIDTH / 1000
# A member's share of a load differs with where it stands, so that no rule can take another's unseen.
SHARES = dict(zip(Standing, (0.5, 0.6, 0.7, 0.8, 0.9), strict=True))
IN_A_SPAN, BY_A_SUPPORT, AT_THE_TIP, FOR_THE_SAG, BY_THE_ROOT = SHARES.values()
POWERS = {"sagging": 2, "hogging": 2, "shear": 1, "deflection": 4, "tip_deflection": 4}
LAYOUTS = pytest.mark.parametrize(
    ("ratios", "reach"),
    [((1,), 0), ((1,), 0.35), ((1, 1.4), 0), ((1, 1.4), 0.1), ((1, 0.7, 1), 0.9), ((1, 0.5), 0.8)],
)


class Strip(Member):
    def reach(self, load, *, shear=False):
        return WIDTH

    def of_area(self, load):
        return load * WIDTH

    def share(self, load, standing, at=None):
        return load.size * SHARES[standing]


def effects_on(ratios, reach, redistribution=0.0):
    return Effects(Spans(L, ratios, len(ratios), reach * L), Strip(), influences.ELASTIC, redistribution)


def loading(*others, factors=FACTORS):
    return Loads((Load("self_weight", Shape.AREA, G / 1000, place=Place.EVERYWHERE), *others)).under(
        factors, Q
    )


def of_one(effects, shape, name, **options):
    """Of a variable load whose factored size is one."""
    return effects.of_concentrated(name, loading(Load("load", shape, 1 / 1.6, Duration.VARIABLE)), **options)


@LAYOUTS
def test_in_the_spans(ratios, reach):
    effects, beam = effects_on(ratios, reach), statics(ratios, reach)
    for name, power in POWERS.items():
        if name == "tip_deflection" and not reach:
            continue
        share = BY_A_SUPPORT if name == "shear" else IN_A_SPAN
        uniform = DEAD * beam.everywhere(name) + LIVE * beam.patterned(name)
        assert effects.of(name, loading()) == approx(uniform * L**power, rel=1e-3, abs=1e-3), name
        for shape in (Shape.POINT, Shape.LINE_ACROSS):
            assert of_one(effects, shape, name) == approx(
                share * beam.point[name] * L ** (power - 1), rel=1e-3, abs=1e-3
            )
        if name != "tip_deflection":
            # A line on the overhang has the moment of half as much at the tip.
            line = share * beam.patterned(name) + AT_THE_TIP * reach / 2 * beam.of_the_tip(name)
            assert of_one(effects, Shape.LINE_ALONG, name) == approx(line * L**power, rel=1e-3, abs=1e-3), (
                name
            )


@LAYOUTS
def test_by_statics_alone(ratios, reach):
    effects, longest, a = effects_on(ratios, reach), max(ratios) * L, reach * L
    for name, (uniform, force, share) in {
        "simple_sagging": (longest**2 / 8, longest / 4, IN_A_SPAN),
        "simple_shear": (longest / 2, 1, BY_A_SUPPORT),
        "root_hogging": (a**2 / 2, a, AT_THE_TIP),
        "root_shear": (a, 1, BY_THE_ROOT),
        "overhang_bending": (a**4 / 8, a**3 / 3, FOR_THE_SAG),
    }.items():
        found = [of_one(effects, shape, name) for shape in (Shape.LINE_ALONG, Shape.LINE_ACROSS, Shape.POINT)]
        assert found == approx([share * uniform, share * force, share * force]), name
        assert effects.of(name, loading()) == approx((DEAD + LIVE) * uniform), name


@LAYOUTS
def test_at_each_support(ratios, reach):
    effects, beam = effects_on(ratios, reach), statics(ratios, reach)
    share = AT_THE_TIP if reach else IN_A_SPAN
    for support in range(len(ratios) + 1):
        name = f"lifting_{support}"
        lifted, held = beam.patterned(name) * L, -beam.by_member[name].clip(max=0).sum() * L
        found = [effects.of(effect, loading(), support=support) for effect in ("lifting", "holding_down")]
        assert found == approx([(DEAD + LIVE) * lifted, (DEAD + LIVE) * held], abs=1e-6)
        found = [
            of_one(effects, shape, "lifting", support=support)
            for shape in (Shape.LINE_ALONG, Shape.LINE_ACROSS, Shape.POINT)
        ]
        assert found == approx([share * lifted, *[share * beam.point[name]] * 2], rel=1e-3, abs=1e-6)


@pytest.mark.parametrize("reach", [0.1, 0.6])
def test_the_mass_that_vibrates(reach):
    """Dunkerley's sum is that of each weight times its own flexibility. A simple span's is w L⁴ / π⁴."""
    effects, scale = effects_on((1, 1.4), reach), 1.5 * pi**4 / (1.4 * L) ** 4
    places = np.linspace(L, L + reach * L, 5)
    flexibility = [Beam([0, L], [Force(1, x, x)]).deflection(x) for x in places]
    uniform, in_the_span = scale * simpson(flexibility, x=places), 2 * IN_A_SPAN / (1.4 * L)
    for options, on in (({}, 0), ({"softness": 1.5}, 1)):
        assert effects.of("vibrating_load", loading(), **options) == approx(
            (DEAD + LIVE) * (1 + on * uniform)
        )
        line, force = (
            of_one(effects, shape, "vibrating_load", **options) for shape in (Shape.LINE_ALONG, Shape.POINT)
        )
        assert line == approx(IN_A_SPAN + on * AT_THE_TIP * uniform)
        assert force == approx(max(in_the_span, on * FOR_THE_SAG * scale * flexibility[-1]))


@pytest.mark.parametrize("redistributed", [False, True])
def test_a_force_at_the_tip_counts_in_the_spans_where_it_is_worse(redistributed):
    """Only the moments over the supports are cut, and only in a combination that allows it."""
    effects, beam = effects_on((1, 0.7, 1), 0.9, 0.2), statics((1, 0.7, 1), 0.9)
    for name, kept in (("hogging", 1 - 0.2 * redistributed), ("sagging", 1), ("shear", 1)):
        from_the_tip = kept * AT_THE_TIP * beam.of_the_tip(name) * L ** (POWERS[name] - 1)
        in_a_span = np.array([0.9, 1.1]) * from_the_tip
        found = influences.or_at_the_tip(Case(effects, name, redistributed, {}), in_a_span, SHARES.get)
        assert found == approx([from_the_tip, in_a_span[1]], rel=1e-3)
    elastic = DEAD * beam.everywhere("hogging") + LIVE * beam.patterned("hogging")
    found = effects.of("hogging", loading(factors=FACTORS._replace(redistributed=redistributed)))
    assert found == approx((1 - 0.2 * redistributed) * elastic * L**2)


def test_each_span_meets_its_own_limit_on_deflection():
    assert effects_on((1, 1.4), 0).sag_span == approx(1.4 * L)
