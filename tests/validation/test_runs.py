"""Runs of free spans, after curing and in casting, against a separate stiffness-method beam."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import spantables
from spantables.inputs.placed import PlacedLoad
from spantables.mechanics.beams.sheets import Sheet
from spantables.slabs.checks import worst
from spantables.sweep.calculation import calculate
from spantables.sweep.cells import assess
from spantables.sweep.runs import Bay, Run, assess_run
from tests.support import quick
from tests.validation.one_cell import EN, NBR, deck
from tests.validation.stiffness_beam import Beam, envelope

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning", "ignore::RuntimeWarning")
SPACING = 420.0


def deck_study(code=NBR, **grid):
    grid = {"depth_mm": 140, "span_m": 3.0, "fck_mpa": 30, "method": "m-k"} | grid
    return spantables.load_study({"code": code, "deck": deck(), "grid": grid})


def joist_study(**grid):
    usual = {"span_m": 3.0, "topping_mm": 50, "truss": "TR12645", "joist_spacing_mm": SPACING, "bar_count": 2}
    return spantables.load_study({"code": "nbr6118-2023", "system": "joist", "grid": usual | grid})


def random_run(seed):
    """Of ribs, which take each of these loads whole."""
    random = np.random.default_rng(seed)
    count, bays = random.integers(2, 6), []
    for index in range(count):
        span = round(random.uniform(1.5, 5), 2)
        overhang = round(random.uniform(0.5, 1.2), 2) * (index in (0, count - 1) and random.random() < 0.5)
        loads = []
        for _ in range(random.integers(0, 4)):
            at = round(random.uniform(0.5, span - 0.5), 2)
            on_overhang = span + overhang - 0.1 if overhang and random.random() < 0.5 else at
            kinds = (
                {"kind": "point", "value_kn": 3, "at_m": on_overhang},
                {"kind": "line-across", "value_kn_m": 4, "at_m": on_overhang},
                {"kind": "patch", "value_kn_m2": 9, "length_mm": 900, "width_mm": 300, "at_m": at},
            )
            duration = random.choice(["permanent", "variable"])
            loads.append(PlacedLoad(**kinds[random.integers(3)], duration=str(duration)))
        values = {"finishes_kn_m2": random.uniform(0, 2), "cantilever_m": overhang}
        bays.append(Bay(span, random.uniform(0, 6), values, loads))
    return Run(bays, continuous=True)


def forces_of(run, supports):
    """Each listed load on a rib: whether it is permanent, its size, its start and its end."""
    for index, bay in enumerate(run.bays):
        for load in bay.loads:
            at = 1000 * (bay.span_m - load.at_m if index == 0 and load.at_m > bay.span_m else load.at_m)
            at += supports[index]
            if load.kind == "patch":
                yield load.is_permanent, 9e-3 * 300, at - 450, at + 450
            else:
                yield load.is_permanent, 3000 if load.kind == "point" else 4 * SPACING, at, None


@pytest.mark.parametrize("seed", range(quick(12, soak=300)))
def test_the_effects_in_each_bay_are_those_of_a_stiffness_beam(seed):
    run, gamma_g, gamma_q = random_run(seed), 1.3, 1.6
    slabs = [each.slab for each in assess_run(joist_study(gamma_g=gamma_g, gamma_q=gamma_q), {}, run)]
    supports = np.cumsum([0, *(1000 * bay.span_m for bay in run.bays)])
    start, end = (
        -1000 * run.bays[0].values["cantilever_m"],
        supports[-1] + 1000 * run.bays[-1].values["cantilever_m"],
    )
    forces = list(forces_of(run, supports))
    beam = Beam(supports, start, end, [at for force in forces for at in force[2:] if at is not None])
    parts = [
        (0, start, 0),
        *((i, *ends) for i, ends in enumerate(pairwise(supports))),
        (-1, supports[-1], end),
    ]
    weights, others = [], []
    for index, *ends in parts:
        g = slabs[index].self_weight + run.bays[index].values["finishes_kn_m2"]
        weights.append(beam.under(gamma_g * g * SPACING / 1000, *ends))
        others.append(beam.under(gamma_q * run.bays[index].load_kn_m2 * SPACING / 1000, *ends))
    others += [beam.under((gamma_g if stays else gamma_q) * size, *ends) for stays, size, *ends in forces]

    def largest(effect, sign=1):
        return envelope(weights, others, effect, sign)

    for index, (slab, bay) in enumerate(zip(slabs, run.bays, strict=True)):
        left, right = beam.node(supports[index]), beam.node(supports[index + 1])
        inner = [node for node in (left, right) if node not in (beam.node(0), beam.node(supports[-1]))]
        expected = {
            "sagging": largest("moment")[left : right + 1].max(),
            "hogging": largest("moment", -1)[inner].max(),
            "shear": max(largest("after")[left], largest("before")[right]),
            "deflection": largest("deflection")[left : right + 1].max(),
        }
        if bay.values["cantilever_m"]:
            root, tip = (left, 0) if index == 0 else (right, -1)
            expected |= {
                "root_hogging": largest("moment", -1)[root],
                "tip_deflection": largest("deflection")[tip],
            }
        w, L = 5 * SPACING / 1000, 1000 * bay.span_m
        for effect, value in expected.items():
            found = max(
                member.effects.of(effect, member.factored(bay.load_kn_m2)) for member, _ in slab.members
            )
            scale = w * (L if effect == "shear" else L**4 / 77 if "deflection" in effect else L**2 / 8)
            # Where a span's largest moment is beside a support, it is small, and is taken a little high.
            assert (
                -1e-3 <= (found - value) / max(abs(value), scale) <= (0.03 if effect == "sagging" else 1e-3)
            ), effect
        lifted = sum(np.maximum(-case["reaction"], 0) for case in (*weights, *others))
        held = sum(np.maximum(case["reaction"], 0) for case in weights) * slab.favourable_factor / gamma_g
        uplift = max(*(lifted - held)[index : index + 2], 0) / SPACING
        assert slab.details_under(bay.load_kn_m2)["hold_down_kn_m"] == pytest.approx(
            uplift, rel=1e-3, abs=1e-3
        )


@pytest.mark.parametrize("seed", quick([*range(6), 18, 40], soak=range(100)))
def test_a_sheet_over_free_spans_has_the_effects_of_a_stiffness_beam(seed):
    random = np.random.default_rng(seed)
    spans = 10 * random.integers(150, 450, random.integers(2, 5)).astype(float)
    props = random.integers(0, 3, len(spans))
    supports = np.cumsum([0, *np.repeat(spans / (props + 1), props + 1)])
    beam = Beam(supports, 0, supports[-1], pieces=30)
    fine = Beam(supports, 0, supports[-1], pieces=90)  # a small peak may lie close to a support
    spaces = [fine.under(1.0, *ends) for ends in pairwise(supports)]
    points = [beam.under(1.0, x) for x in beam.x]
    starts = np.linspace(-3000, supports[-1], 100)
    patches = [[beam.under(1.0, a, b) for a, b in pairwise(np.clip(supports, x, x + 3000))] for x in starts]
    edges = np.cumsum([0, *(props + 1)])
    for bay, layouts in enumerate(Sheet(list(spans), 3000.0).on(list(props), 0.0)):
        own = np.arange(edges[bay], edges[bay + 1] + 1)
        nodes, L = [beam.node(at) for at in supports[own]], spans[bay] / (props[bay] + 1)
        inside, inner = slice(nodes[0], nodes[-1] + 1), own[(own > 0) & (own < edges[-1])]
        for effect, name, sign, where, power in (
            ("sagging", "moment", 1, inside, 2),
            ("hogging", "moment", -1, nodes, 2),
            ("inner_reaction", "reaction", 1, inner, 1),
            ("deflection", "deflection", 1, inside, 4),
        ):
            c = layouts.coefficients(effect, None)
            finer = {"reaction": inner}.get(name, slice(3 * nodes[0], 3 * nodes[-1] + 1))
            finer = [3 * node for node in nodes] if effect == "hogging" else finer
            whole = max(envelope(spaces, [], name, sign)[finer].max(), 0)
            assert c.everywhere == pytest.approx(whole / L**power, rel=5e-3, abs=2e-5), effect
            assert c.patterned == pytest.approx(
                envelope([], spaces, name, sign)[finer].max() / L**power, rel=5e-3
            )
            if effect != "deflection":
                point = max((sign * case[name])[where].max() for case in points)
                assert c.point == pytest.approx(point / L ** (power - 1), rel=5e-3), effect
                patch = max(envelope([], cases, name, sign)[where].max() for cases in patches) / L**power
                assert 0.995 < c.patterned * layouts.patch_share(effect) / patch < 1.05, effect


@pytest.mark.parametrize("study", [deck_study, joist_study])
def test_a_run_of_one_bay_is_the_studys_slab(study):
    study, load = study(finishes_kn_m2=1.0), PlacedLoad(kind="point", value_kn=2, at_m=1.0)
    alone = calculate(replace(study, loads=(load,)), {"span_m": 2.7}, 1.5)
    in_a_run = calculate(study, {}, 1.5, run=Run([Bay(2.7, 1.5, loads=[load])], continuous=True))
    assert repr(in_a_run | {"values": None}) == repr(alone | {"values": None})


@pytest.mark.parametrize("code", [NBR, EN])
def test_two_equal_bays_are_the_tables_two_spans(code):
    study = deck_study(code, span_m=2.4, slab_spans=2, deck_spans=2, top_steel_mm2_m=400)
    table = calculate(study, {}, 4.0)
    bay = calculate(study, {}, 4.0, run=Run([Bay(2.4, 4.0)] * 2, True, (2,)), bay=1)
    assert bay["props"] == table["props"] == 0
    # A table adds the largest moments of the weight and of the load, which lie a little apart.
    assert [check["demand"] for check in bay["checks"]] == pytest.approx(
        [check["demand"] for check in table["checks"]], rel=0.012
    )


def test_props_follow_the_sheets_as_they_are_cut():
    study = deck_study()
    single, double = (span / 1000 for span in assess(study, {}).unshored.span[:2])
    span = (single + double) / 2
    assert single < span < double

    def props(spans, sheets):
        bays = assess_run(study, {}, Run([Bay(each, 2.0) for each in spans], sheets=sheets))
        assert all(worst(bay.casting_checks(bay.props)) <= 1 for bay in bays)
        return [int(bay.props) for bay in bays]

    assert props([span] * 3, (2, 1)) == [0, 0, 1]
    assert props([2.0, 4.6, 2.0], (3,)) == [0, 1, 0]


def test_a_bay_that_is_denied_its_props_fails():
    run = Run([Bay(2.0, 2.0), Bay(4.6, 0.5)], sheets=(2,))
    sheet = calculate(deck_study(), {}, 0.5, props_allowed=False, run=run, bay=1)
    assert "needs_props" in sheet["faults"]
    assert max(check["utilisation"] for check in sheet["checks"] if check["stage"] == "before_curing") > 1


def test_a_short_end_bay_is_marked_as_lifting():
    run = Run([Bay(1.2, 2.0), Bay(4.0, 2.0), Bay(3.5, 2.0)], continuous=True)
    bays = assess_run(joist_study(), {}, run)
    assert [bool(bay.notes.get("support_lifts", False)) for bay in bays][:2] == [True, False]


@pytest.mark.parametrize("method", ["m-k", "psc"])
def test_runs_as_arrays_are_those_runs_one_by_one(method):
    study, depths = deck_study(method=method, top_steel_mm2_m=500), np.array([130.0, 170.0])
    spans, loads = np.array([[2.5, 3.4, 2.9], [3.8, 2.0, 3.1]]), np.array([[2, 3, 1], [1, 5, 2.0]])
    wall = [PlacedLoad(kind="line-across", value_kn_m=2, at_m=1.0)]

    def run(spans, loads):
        return Run(
            [Bay(L, q, loads=wall * (at == 1)) for at, (L, q) in enumerate(zip(spans, loads, strict=True))],
            True,
            (3,),
        )

    together = assess_run(study, {"depth_mm": depths}, run(spans.T[..., None], loads.T[..., None]))
    for row, column in np.ndindex(2, 2):
        alone = assess_run(study, {"depth_mm": depths[column]}, run(spans[row], loads[row]))
        for whole, one in zip(together, alone, strict=True):
            assert whole.least_load[row, column] == pytest.approx(one.least_load, rel=1e-7)
            assert whole.props[row, column] == one.props
            at_the_limit = (
                c.check(one.least_load) for rule in one.rules for c in one.criteria(rule) if c.active
            )
            assert worst(at_the_limit) == pytest.approx(1.0, abs=1e-4)


def test_a_standard_without_continuity_refuses_a_continuous_run():
    study = deck_study("sdi-c-2017")
    with pytest.raises(spantables.InputError, match="simple spans"):
        assess_run(study, {}, Run([Bay(2.5, 2.0)] * 2, continuous=True))
