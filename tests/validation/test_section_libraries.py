"""Sections against concreteproperties, sectionproperties and structuralcodes."""

import numpy as np
import pytest
from pytest import approx
from sectionproperties.analysis import Section
from sectionproperties.pre import Geometry
from shapely import LineString
from structuralcodes.codes import ec2_2004

import spantables
from benchmarks.concrete_sections import composite_section, rib_section
from spantables.codes import en1992_1_1
from tests.support import DRAWN_DECK, deck_study, outcome_of, trussed_study

pytestmark = pytest.mark.usefixtures("quiet_numpy")
TRAPEZOIDAL = DRAWN_DECK["profile_mm"]
RE_ENTRANT = [[0, 0], [68, 0], [56, 51], [96, 51], [84, 0], [152, 0]]
STIFFENED = [[0, 0], [50, 0], [75, 70], [120, 70], [130, 62], [140, 70], [185, 70], [210, 0], [260, 0]]


def drawn_slab(profile, **grid):
    return outcome_of(deck_study(deck={**DRAWN_DECK, "profile_mm": profile}, **grid)).slab


@pytest.mark.parametrize("profile", [TRAPEZOIDAL, RE_ENTRANT, STIFFENED])
def test_gross_and_plastic_properties(profile):
    ours = drawn_slab(profile).section
    steel = Geometry(LineString(profile).buffer(float(ours.core) / 2, cap_style="flat", join_style="mitre"))
    theirs = Section(steel.create_mesh(0, coarse=True))
    theirs.calculate_geometric_properties()
    theirs.calculate_plastic_properties()
    soffit = float(ours.thickness) / 2
    assert ours.area == approx(theirs.get_area() * ours.ribs, rel=0.005)
    assert ours.centroid == approx(theirs.get_c()[1] + soffit, rel=0.005)
    assert ours.inertia == approx(theirs.get_ic()[0] * ours.ribs, rel=0.005)
    assert ours.plastic_modulus == approx(theirs.get_s()[0] * ours.ribs, rel=0.005)
    assert ours.plastic_axis == approx(theirs.get_pc()[1] + soffit, abs=0.005 * ours.height)


@pytest.mark.parametrize(
    ("profile", "grid"),
    [
        (TRAPEZOIDAL, {"depth_mm": 140}),
        (RE_ENTRANT, {"depth_mm": 130, "fck_mpa": 35}),
        (STIFFENED, {"depth_mm": 180, "thickness_mm": 1.2, "bar_count": 1}),
    ],
)
def test_plastic_moment_and_cracked_inertia(profile, grid):
    slab = drawn_slab(profile, **grid)
    assert slab.M_Rd == approx(
        composite_section(slab).ultimate_bending_capacity().m_x * slab.section.ribs, rel=0.005
    )
    theirs = composite_section(slab, bars=False).calculate_cracked_properties()
    assert slab.elastic_sections(slab.E_c)[1].inertia == approx(
        theirs.e_ixx_c_cr * slab.section.ribs / slab.E_c, rel=0.005
    )


def test_plastic_moment_with_the_axis_inside_the_deck():
    """The standard's lever arm and reduced deck moment are a fit to the exact answer, not the answer."""
    grid = {"depth_mm": 110, "thickness_mm": 1.6, "fck_mpa": 20}
    # The library knows no local buckling, so the whole section's modulus is declared.
    gross = float(drawn_slab(TRAPEZOIDAL, **grid).section.plastic_modulus)
    slab = drawn_slab(TRAPEZOIDAL, **grid, plastic_modulus_mm3_m=gross)
    assert slab.fully_connected.full_connection < slab.N_pa
    exact = composite_section(slab).ultimate_bending_capacity().m_x * slab.section.ribs
    assert slab.M_Rd == approx(exact, rel=0.005)
    assert drawn_slab(TRAPEZOIDAL, **grid).M_Rd < exact


@pytest.mark.parametrize(
    ("grid", "in_web"),
    [
        ({}, False),
        ({"bar_count": 3, "bar_diameter_mm": 10, "truss": "TR12646", "block_height_mm": 120}, False),
        (
            {
                "bar_count": 2,
                "bar_diameter_mm": 16,
                "truss": "TR25858",
                "block_height_mm": 260,
                "topping_mm": 40,
            },
            True,
        ),
    ],
)
def test_rib_moment_and_cracked_inertia(grid, in_web):
    slab = outcome_of(trussed_study(**grid, fck_mpa=20)).slab
    assert (0.8 * slab.x > slab.h_c) == in_web
    top_strain = 0.0035
    for _ in range(4):  # NBR 6118 also stops the steel at 10 per mille: find the top strain that goes with it
        theirs = rib_section(slab, top_strain)
        failure = theirs.ultimate_bending_capacity()
        top_strain = min(0.0035, 0.010 * failure.d_n / (float(slab.d) - failure.d_n))
    assert slab.M_Rd == approx(failure.m_x, rel=0.01)
    assert slab.cracked.inertia == approx(
        theirs.calculate_cracked_properties().e_ixx_c_cr / slab.E_cs, rel=0.01
    )


@pytest.mark.parametrize(("depth", "f_ck", "bars"), [(110, 20, 0), (160, 30, 1), (280, 45, 2)])
def test_eurocode_vertical_shear(depth, f_ck, bars):
    grid = {
        "depth_mm": depth,
        "fck_mpa": f_ck,
        "bar_count": bars,
        "bar_diameter_mm": 16,
        "ponded_weight": False,
    }
    result = spantables.evaluate(deck_study("en1994-2004", **grid))
    d, b_0 = depth - (30 if bars else 26.36), 152.5
    per_rib = ec2_2004.VRdc(
        fck=f_ck, d=d, Asl=bars * np.pi * 64, bw=b_0, NEd=0, Ac=b_0 * depth, fcd=f_ck / 1.5
    )
    V_Rd = (1.35 * result.self_weight_kn_m2 + 1.5 * result.load_vertical_shear_kn_m2) * 2800 / 2
    assert float(V_Rd) == approx(per_rib * 1000 / 305, rel=1e-9)


@pytest.mark.parametrize("f_ck", [20, 35, 60])
def test_eurocode_concrete(f_ck):
    assert en1992_1_1.concrete_modulus(f_ck=f_ck, density=2400, alpha_E=1) == approx(ec2_2004.Ecm(f_ck + 8))
    assert en1992_1_1.mean_tensile_strength(f_ck=f_ck, density=2400) == approx(ec2_2004.fctm(f_ck))
