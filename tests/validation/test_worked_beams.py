"""The casting coefficients against a stiffness-method beam, and that beam against closed forms."""

from functools import cache

import numpy as np
import pytest

from benchmarks.scalar.beam import Beam, Load
from benchmarks.scalar.coefficients import SPAN_COUNTS, readings, row
from spantables.mechanics import beams

STEPS = 100
FORCES = [effect for effect in beams.EFFECTS if effect != "deflection"]
CANTILEVER = (0.0, 3.0)  # the supports; the tip is at 4


def patch(effect, arrangement, length):
    layouts = beams.Layouts()
    return layouts.coefficients(effect, arrangement).patterned * layouts.patch_share(
        effect, arrangement, length
    )


def test_the_beam_gives_the_closed_forms():
    two = Beam([0, 2, 4], [Load(4, 0, 4)])
    assert two.reactions == pytest.approx([3 / 4, 10 / 4, 3 / 4])
    assert (two.moment(2), two.moment(0.75)) == pytest.approx((-4 / 8, 4 * 9 / 128))
    assert two.deflection(1) == pytest.approx(16 / 192)
    assert Beam([0, 1, 2, 3], [Load(2, 0, 2)]).moment(1) == pytest.approx(-7 / 60)
    assert Beam([0, 1, 2], [Load(1, 0.5, 0.5)]).moment(0.5) == pytest.approx(13 / 64)
    assert Beam([0, 3], [Load(1, 4, 4)]).deflection(4) == pytest.approx(4 / 3)


@pytest.mark.parametrize("effect", beams.EFFECTS)
@pytest.mark.parametrize("arrangement", SPAN_COUNTS)
def test_uniform_patterned_and_point_loads(arrangement, effect):
    found = beams.coefficients(effect, beams.ARRANGEMENTS.index(arrangement))
    expected = row(arrangement, effect)
    count = 2 if effect == "deflection" else 3  # no construction load counts in the sag
    assert tuple(found)[:count] == pytest.approx(tuple(expected)[:count], rel=1e-5, abs=1e-9)


@pytest.mark.parametrize("effect", beams.EFFECTS)
def test_six_spans_stand_for_any_more(effect):
    supports, sections = range(11), list(np.linspace(0, 5, 251))
    by_span = np.array([readings(Beam(supports, [Load(1, i, i + 1)]), effect, sections) for i in range(10)])
    found = beams.coefficients(effect, beams.MULTIPLE)
    assert found.everywhere >= by_span.sum(axis=0).max() * (1 - 1e-4)
    assert found.patterned >= by_span.clip(0).sum(axis=0).max() * (1 - 1e-4)


@cache
def strips(supports, length):
    loads = (Load(1 / STEPS, i / STEPS, (i + 1) / STEPS) for i in range(length * STEPS))
    return [Beam(supports, [load]) for load in loads]


def worst_patches(lines, ratios):
    """Every place of the patch against every section."""
    areas = np.vstack([np.zeros(len(lines[0])), np.cumsum(np.clip(lines, 0, None), axis=0)])
    widths = [min(round(ratio * STEPS), len(lines)) for ratio in ratios]
    return np.array([(areas[n:] - areas[:-n]).max() for n in widths])


@pytest.mark.parametrize("effect", FORCES)
@pytest.mark.parametrize(("arrangement", "spans"), [(a, n) for a in SPAN_COUNTS for n in SPAN_COUNTS[a][:2]])
def test_a_patch_at_its_worst_place(arrangement, spans, effect):
    ratios = np.array([0.3, 0.5, 0.76, 1.0, 1.3, 1.8, 2.0, 2.4, 2.9])
    sections = [*np.arange(0.3, 0.6, 0.01), *np.arange(0.6, spans / 2 + 0.01, 0.1)]
    lines = [readings(beam, effect, sections) for beam in strips(tuple(range(spans + 1)), spans)]
    expected = worst_patches(lines, ratios)
    found = patch(effect, beams.ARRANGEMENTS.index(arrangement), ratios)
    assert found == pytest.approx(expected, rel=0.01 if spans == 5 else 1e-3, abs=1e-9)
    assert np.all(found >= expected * (1 - 1e-3) - 1e-9)


def on_cantilever(beam, effect):
    if effect == "deflection":
        return [beam.deflection(4)]
    return beam.reactions[1:] if effect == "inner_reaction" else readings(beam, effect, [])


@pytest.mark.parametrize("effect", ["hogging", "shear", "inner_reaction", "deflection"])
def test_a_cantilever_with_its_back_span(effect):
    found = beams.coefficients(effect, beams.CANTILEVER)
    lines = np.array([on_cantilever(beam, effect) for beam in strips(CANTILEVER, 4)])
    assert found.patterned == pytest.approx(lines.clip(0).sum(axis=0).max())
    assert found.everywhere >= lines.sum(axis=0).max() - 1e-9
    if effect != "deflection":
        points = (on_cantilever(Beam(CANTILEVER, [Load(1, x, x)]), effect) for x in np.linspace(0, 4, 41))
        assert found.point == pytest.approx(max(map(max, points)))
        ratios = np.array([0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 9.0])
        patches = patch(effect, beams.CANTILEVER, ratios)
        assert np.all(patches >= worst_patches(lines, ratios) - 1e-6)
        assert patches[-1] == pytest.approx(found.patterned)
