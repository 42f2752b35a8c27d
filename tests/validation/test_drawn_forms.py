"""Seeded random hats, with sloping walls, bends, lips and a stiffener, against other libraries."""

from functools import cache
from math import pi, tan
from random import Random

import cufsm_rs
import ezdxf
import numpy as np
import pytest
from pytest import approx
from sectionproperties.analysis import Section
from sectionproperties.pre import Geometry
from shapely import LineString, Polygon

import spantables
from spantables.mechanics.buckling_modes import mesh
from tests.support import outcome_of, trussed_study
from tests.validation.one_cell import Cell
from tests.validation.test_finite_strip import cufsm_model

pytestmark = pytest.mark.usefixtures("quiet_numpy")
SEEDS = range(4)


def hat(*, base=100.0, height=45.0, flare=0.0, brim=25.0, lip=0.0, stiffener=0.0, radius=0.0):
    """The centreline, from the left brim."""
    top = base / 2 + flare
    right = [[12, 0]] * bool(stiffener) + [[base / 2, 0, radius], [top, height, radius], [top + brim, height]]
    right += [[top + brim, height - lip]] * bool(lip)
    left = [[-x, *rest] for x, *rest in reversed(right)]
    return [*left, *[[0, stiffener]] * bool(stiffener), *right]


def study(profile, t=1.0, *, width=101.0, height=45.0, **grid):
    drawing = {"profile_dxf": profile} if isinstance(profile, str) else {"profile_mm": profile}
    sizes = {"width_mm": width, "height_mm": height + t, "rib_width_mm": 90}
    form = {"name": "Hat", "fy_mpa": 340, **sizes, **drawing, "sheet": [{"thickness_mm": t}]}
    return trussed_study(form=form, thickness_mm=t, **grid)


@cache
def random_slab(seed):
    between = Random(seed).uniform
    sizes = {"base": between(95, 130), "height": between(30, 60), "flare": between(0, 12)}
    extras = {
        "brim": between(15, 30),
        "lip": seed % 2 * between(8, 12),
        "stiffener": seed // 2 * between(6, 10),
    }
    t = round(between(0.65, 1.25), 2)
    width = sizes["base"] + 2 * sizes["flare"] + t
    slab = outcome_of(
        study(hat(**sizes, **extras, radius=between(2, 4)), t, width=width, height=sizes["height"])
    ).slab
    return slab, slab.form.centreline(t), t


@pytest.mark.parametrize("seed", SEEDS)
def test_section_values(seed):
    slab, line, t = random_slab(seed)
    steel = Geometry(LineString(line).buffer(t / 2, cap_style="flat", join_style="mitre"))
    theirs = Section(steel.create_mesh(0, coarse=True))
    theirs.calculate_geometric_properties()
    ours = slab.section
    expected = theirs.get_area(), theirs.get_ic()[0], min(theirs.get_z()[:2])
    assert (ours.area, ours.inertia, ours.modulus) == approx(expected, rel=0.005)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_concrete_is_what_the_trough_holds(seed):
    """Our widths are outside the steel."""
    slab, line, t = random_slab(seed)
    height = max(y for _, y in line)
    left = max(i for i, (x, y) in enumerate(line) if x < 0 and y > height - 1e-6)
    bottom, top, _ = slab.foot
    assert (bottom + top) / 2 == approx(Polygon(line[left:-left]).area / height + t, rel=0.01)


@pytest.mark.parametrize("hogging", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_critical_moments(seed, hogging):
    """A member shorter than the distortional half-wave still takes that mode's moment, so it lies lower."""
    slab, line, t = random_slab(seed)
    lengths = np.geomspace(20, 2500, 22)
    model = cufsm_model(mesh(line, t), t, hogging=hogging)
    lowest = np.minimum.accumulate(cufsm_rs.signature(model, lengths).curve)
    ours = np.minimum.reduce(np.broadcast_arrays(*slab.section.critical(lengths, hogging=hogging)))
    assert np.all(ours <= 1.005 * lowest)
    assert ours[-1] == approx(lowest[-1], rel=0.05)


def test_a_stiffener_in_the_base_earns_its_strength_over_a_prop():
    plain, stiffened = (outcome_of(study(hat(stiffener=size), 0.65)).slab.properties() for size in (0, 10))
    assert stiffened["values"]["hogging_nm"] > 1.2 * plain["values"]["hogging_nm"]


def test_a_drawing_with_arcs_in_centimetres_gives_what_its_points_give(tmp_path):
    bulge, drawing = tan(pi / 8), ezdxf.new(units=ezdxf.units.CM)
    left = [(-75, 45, 0), (-53, 45, -bulge), (-50, 42, 0), (-50, 3, bulge), (-47, 0, 0)]
    right = [(47, 0, bulge), (50, 3, 0), (50, 42, -bulge), (53, 45, 0), (75, 45, 0)]
    drawing.modelspace().add_lwpolyline([(x / 10, y / 10, b) for x, y, b in left + right], format="xyb")
    drawing.saveas(tmp_path / "hat.dxf")
    with pytest.warns(spantables.SpantablesWarning, match="LWPOLYLINE.* cm "):
        drawn = Cell(study(str(tmp_path / "hat.dxf")))
    typed = Cell(study(hat(radius=3)))
    for arrangement in ("single", "double"):
        assert drawn.unshored(arrangement) == approx(typed.unshored(arrangement), rel=0.005)
    assert drawn["load_kn_m2"] == approx(typed["load_kn_m2"], rel=0.002)
