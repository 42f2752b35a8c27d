"""Rules that no worked slab reaches: limits on sizes and steel, and check values."""

from dataclasses import replace
from math import pi

import pytest
from pytest import approx

from benchmarks.scalar.trussed import Rib
from benchmarks.scalar.trussed_data import Truss, TrussedSlab
from spantables.codes import en1993_1_3, en1994_1_1, en1994_1_2, nbr6118, nbr8800, nbr14762
from tests.validation.one_cell import EN, NBR, deck, deck_cell
from tests.validation.test_scalar_trussed import engine, form


def rib(**changes):
    """130 mm deep, with a 95 mm rib every 365 mm."""
    slab = TrussedSlab(2023, form(0.8), Truss(80, 6, 4.2, 5, 0.825), 270, 80, 50, 3000, bar_count=2)
    return replace(slab, **changes)


def test_the_stress_block_of_the_nbr_8800_example():
    """github.com/Fyllipy/newStructura, recomputed: the block is 22.73 mm deep."""
    section = en1994_1_1.PlasticSection(145, 70, 40, 40, 345e3, 0.0, block_stress=0.85 * 25 / 1.4)
    assert 2 * (105 - section.couple(345e3) / 345e3) == approx(22.73, abs=0.005)


def test_nbr_8800_shear_stress_and_its_cap():
    """τ_Rd is 0.2763 MPa at C20. Webs too strong to matter leave 0.285 √f_ck on the ribs."""
    one_rib = {"f_ck": 20, "gamma_c": 1.4, "density": 2400, "A_v": 1, "A_s": 0, "pitch": 1000}
    assert nbr8800.rib_shear_resistance(**one_rib) / 1.2 == approx(0.2763, abs=5e-5)
    cell = deck_cell(NBR, shear_kn_m=200)
    shear = (1.4 * cell["self_weight_kn_m2"] + 1.5 * cell.load("vertical_shear")) * 1500
    assert shear == approx(0.285 * 30**0.5 * 130 * 140 * 4)


def test_annex_d_bar_with_the_rounded_massivity():
    """With A/L_r rounded to 27 the example gives 405.9 °C. Its z of 2.545 is needed to get there."""

    class Rounded(en1994_1_2.Rib):
        massivity = 27.0

    example = Rounded(l1=115, l2=140, l3=38, h1=89, h2=51, lightweight=False)
    found = example.bar_temperature(90, u1=57, u2=57, u3=61, alpha=104)
    assert found == approx(405.9, abs=0.05)
    assert (1342 - 256 * 61 / 51 - 5.30 * 27 + 1.39 * 104 - 1267 / 38 - found) / 235 == approx(
        2.545, abs=5e-4
    )


def test_annex_d_effective_thickness_of_deep_ribs_and_of_ribs_far_apart():
    shape = {"l1": 100, "l2": 60, "h1": 50, "h2": 80, "lightweight": False}
    assert en1994_1_2.Rib(l3=100, **shape).effective_thickness() == approx(50 * (1 + 0.75 * 0.8))
    assert en1994_1_2.Rib(l3=201, **shape).effective_thickness() == 50
    assert [en1994_1_2.required_thickness(minutes=t) for t in (30, 60, 90, 120)] == [60, 80, 100, 120]


@pytest.mark.parametrize(
    ("width", "beta", "counted"), [(100, 0.2, 100), (100, 0.25, 55), (100, 0.3, 10), (250, 0, 200)]
)
def test_the_bearing_that_counts_at_an_inner_support(width, beta, counted):
    assert en1993_1_3.inner_bearing(s_s=width, beta_v=beta) == approx(counted)


def test_crippling_with_bending_meets_the_aisi_rule():
    """0.91 × 0.6 + 0.651 is 1.33 × 0.90, in nominal ratios."""
    assert nbr14762.bending_with_crippling(bending=0.651 * 1.1, crippling=0.6 / 0.85, gamma=1.1) == approx(1)


@pytest.mark.parametrize(("code", "least"), [(EN, 40), (NBR, 50)])
def test_the_least_topping_of_a_deck(code, least):
    for topping in (least - 0.5, least):
        assert ("topping_too_thin" in deck_cell(code, depth_mm=60 + topping).notes) == (topping < least)


@pytest.mark.parametrize(("code", "highest"), [(EN, 60), (NBR, 50)])
def test_the_concrete_that_a_deck_standard_covers(code, highest):
    for fck in (19, 20, highest, highest + 1):
        assert ("outside_code_scope" in deck_cell(code, fck_mpa=fck).notes) == (not 20 <= fck <= highest)


@pytest.mark.parametrize(
    ("shape", "note"),
    [
        ({"height_mm": 85}, None),
        ({"height_mm": 86}, "studs_not_counted"),
        ({"rib_bottom_mm": 97}, None),  # 4 d between two studs, and a collar of 1.1 d
        ({"rib_bottom_mm": 96}, "studs_do_not_fit"),
    ],
)
def test_the_ribs_in_which_two_studs_count(shape, note):
    notes = deck_cell(EN, deck() | shape, method="psc", stud_count=2).notes
    assert notes & {"studs_not_counted", "studs_do_not_fit"} == {note} - {None}


def test_the_shrinkage_mesh_of_nbr_8800():
    assert deck_cell(NBR, depth_mm=190)["topping_mesh_mm2_m"] == approx(130)


@pytest.mark.parametrize(("block", "least"), [(270, 40), (690, 46)])
def test_the_least_topping_over_blocks(block, least):
    for topping in (least - 0.5, least):
        notes = engine(rib(block_width=block, topping=topping)).notes
        assert ("topping_too_thin" in notes) == (topping < least)


def test_steel_across_the_ribs():
    main = (2 * pi * 2.5**2 + 2 * pi * 5**2) / 0.365
    assert engine(rib(bar_diameter=10))["topping_mesh_mm2_m"] == approx(main / 5)
    assert engine(rib())["topping_mesh_mm2_m"] == approx(90)
    assert nbr6118.distribution_steel(main=300, topping=140) == approx(105)


@pytest.mark.parametrize(
    ("note", "changes", "allowed", "refused"),
    [
        ("too_little_steel", {"block_height": 200, "bar_count": 0}, 6.05, 5.95),
        ("too_little_steel", {"block_width": 100, "bar_count": 0, "fck": 90, "cover": 30}, 4.65, 4.6),
        ("too_much_steel", {"block_width": 100, "bar_diameter": 8, "fck": 20}, 8.0, 8.05),
    ],
    ids=["0.15 %", "least moment", "x/d"],
)
def test_the_bottom_wires_that_a_rib_may_have(note, changes, allowed, refused):
    for wire in (allowed, refused):
        slab = rib(truss=Truss(80, 6, 4.2, wire, 6.0), **changes)
        assert Rib(slab).steel_is_allowed(*Rib(slab).ultimate()) == (wire == allowed)
        assert (note in engine(slab).notes) == (wire == refused)


@pytest.mark.parametrize(
    ("changes", "fit"),
    [
        ({"bar_count": 3, "bar_diameter": 13.3}, True),  # 80 mm between the wires
        ({"bar_count": 3, "bar_diameter": 13.4}, False),
        ({"bar_count": 1, "bar_diameter": 16.2}, True),  # an eighth of the depth
        ({"bar_count": 1, "bar_diameter": 16.3}, False),
    ],
)
def test_the_bars_that_fit_in_a_rib(changes, fit):
    assert ("bars_do_not_fit" not in engine(rib(**changes)).notes) == fit


@pytest.mark.parametrize(
    ("spacing", "notes"),
    [(650, set()), (651, {"wide_ribs"}), (1100, {"wide_ribs"}), (1101, {"wide_ribs", "ribs_too_far_apart"})],
)
def test_rib_spacing(spacing, notes):
    found = engine(rib(block_width=spacing - 95, topping=70)).notes
    assert found & {"wide_ribs", "ribs_too_far_apart"} == notes


@pytest.mark.parametrize(
    ("exposure", "width", "cover"), [("I", 0.4, 20), ("II", 0.3, 25), ("III", 0.3, 35), ("IV", 0.2, 45)]
)
def test_what_the_exposure_class_sets(exposure, width, cover):
    """Strictly controlled work may have 5 mm less cover."""
    for given in (cover - 6, cover - 5):
        slab = rib(cover=given, block_height=120, crack_limit=width, fck=20)
        cell = engine(slab, exposure_class=exposure, crack_limit_mm=None, strict_cover_control=True)
        assert ("cover_too_small" in cell.notes) == (given < cover - 5)
        assert cell.load("crack_width") == approx(Rib(slab).crack_load(), rel=1e-3)
