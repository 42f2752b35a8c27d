"""The factors and limits of each standard, written again from the sources of docs/clauses.md."""

import pytest
from pytest import approx

from spantables.codes import (
    aisi_s100,
    en1990,
    en1991_1_6,
    en1992_1_1,
    en1993_1_3,
    en1994_1_1,
    en1994_1_1_annex_b,
    en1994_1_2,
    forms_sdi_c_2017,
    nbr6118,
    nbr8800,
    nbr14762,
    nbr14859,
    sdi_c_2017,
)
from spantables.codes.editions import BAR_STRENGTH, EDITIONS

KSI, PSF, PCF, PLF = 6.894757, 0.04788026, 16.018463, 0.01459390  # in MPa, kN/m², kg/m³ and kN/m
FIGURES = {
    aisi_s100: "STEEL_MODULUS 203395.34, WIDEST_EXEMPT_WEBS 254, FACTORED_OVER_ALLOWABLE 1.5, "
    "DEEPEST_WEB 200, MEMBER_INDEX 2.5, CONNECTION_INDEX 3.5, FEWEST_TESTS 3",
    en1990: "TARGET_INDEX 3.8, CHARACTERISTIC 1.64, DESIGN 3.04, FEWEST_FOR_DESIGN 4",
    en1991_1_6: "WORKING_AREA 3000, FRESH_CONCRETE_EXTRA 1e-6",
    en1992_1_1: "CLASS_A_REDISTRIBUTION 0.2",
    en1993_1_3: "END_ALPHA 0.075, INNER_ALPHA 0.15, FARTHEST_FOLD 12, WIDEST_FLANGE 500, DEEPEST_WEB 500, "
    "FLATTEST_WEB 45, NEGLIGIBLE_CURLING 0.05",
    en1994_1_1: "STEEL_MODULUS 210000, MINIMUM_TOPPING 40, MINIMUM_DEPTH 80, MINIMUM_MESH 80, LOWEST_FCK 20, "
    "HIGHEST_FCK 60, THINNEST_SHEET 0.7, WIDEST_CREST 0.6, NARROWEST_RIB 50, SHEET_BEARING 50, "
    "MOST_REDISTRIBUTION 0.3, END_SPAN_RATIO 0.9, SPREADING_STEEL_RATIO 0.002, DEEPEST_SPREADING_DECK 0.6, "
    "TALLEST_DECK_FOR_STUDS 85, SLAB_BEARING 75, PONDING_SHARE 0.7",
    en1994_1_1_annex_b: "FIRST_SLIP 0.1, DUCTILE_RESERVE 1.1, FAILURE_DEFLECTION 0.02, BRITTLE_FACTOR 0.8, "
    "FRICTION 0.5, FEWEST_TESTS 4, FEWEST_LONG_TESTS 3, COVERED_STRENGTH 0.8, GROUP_SIZE 3, "
    "GROUP_SCATTER 0.1",
    en1994_1_2: "LIGHTWEIGHT_DENSITY 2000",
    nbr6118: "TOTAL_DEFLECTION_RATIO 250, LEAST_CAMBER_RATIO 350, STEEL_STRAIN 0.01, CLASS_STEP 5, "
    "LEAST_TOP_COVER 15, COVER_ALLOWANCE 5, BAR_GAP 20, FAVOURABLE_FACTOR 1, THINNEST_CANTILEVER 100, "
    "NARROWEST_RIB 50, SLAB_RIB_SPACING 650, WIDEST_RIB_SPACING 1100, "
    "NARROWEST_RIB_WITH_COMPRESSION_STEEL 80, LEAST_STEEL_RATIO 0.0015, MOST_STEEL_RATIO 0.04",
    nbr8800: "STEEL_MODULUS 200000, MINIMUM_TOPPING 50, MESH_RATIO 0.001, LOWEST_FCK 20, SHEET_BEARING 50, "
    "SLAB_BEARING 75",
    nbr14762: "HAT_WIDEST_BEND 4",
    nbr14859: "WELD_STRESS 150, MOST_BARS 5",
    sdi_c_2017: "MINIMUM_TOPPING 50.8, TALLEST_PREQUALIFIED 76.2, PERMANENT_ALONE 1.4",
}
_NBR_CASTING = (
    "gamma_a 1.1, gamma_form 1.15, gamma_construction 1.3, construction_kn_m2 1, form_deflection_ratio 180, "
    "form_deflection_mm 20"
)
_NBR_RIB = (
    "gamma_g 1.4, gamma_q 1.4, gamma_c 1.4, deflection_ratio 350, top_cover_mm 15, construction_line_kn_m 0"
)
DEFAULTS = {
    (
        "nbr8800",
        "deck",
    ): f"{_NBR_CASTING}, construction_line_kn_m 2.2, gamma_g 1.4, gamma_q 1.5, gamma_c 1.4, "
    "gamma_g_fire 1.2, psi_fire 0.42, total_deflection_ratio 0, modular_factor 1, creep_coefficient 1.32",
    ("en1994", "deck"): "gamma_g 1.35, gamma_q 1.5, gamma_c 1.5, gamma_a 1, gamma_form 1.35, "
    "gamma_construction 1.5, gamma_g_fire 1, psi_1 0.5, psi_fire 0.5, ponded_deflection_ratio 0, "
    "ponded_deflection_mm 0, construction_kn_m2 0.75, construction_line_kn_m 0, form_deflection_ratio 180, "
    "form_deflection_mm 0, total_deflection_ratio 250, modular_factor 2, creep_coefficient 2.5",
    ("sdi", "deck"): "gamma_form 1.2, gamma_fresh_concrete 1.6, gamma_construction 1.4, "
    f"construction_kn_m2 {20 * PSF}, construction_line_kn_m {150 * PLF}, bare_deck_kn_m2 {50 * PSF}, "
    f"form_deflection_ratio 180, form_deflection_mm 19.05, coating_mm 0, fck_mpa {3 * KSI}, "
    f"concrete_density_kg_m3 {145 * PCF}, deflection_ratio 360, total_deflection_ratio 0, modular_factor 1",
    ("nbr6118", "trussed"): f"{_NBR_CASTING}, {_NBR_RIB}, total_deflection_ratio 350, fck_mpa 25, "
    "bar_diameter_mm 6.3",
    ("nbr6118", "joist"): f"{_NBR_RIB}, total_deflection_ratio 250, cover_mm 15, gamma_form 1.3, "
    "form_deflection_ratio 500, form_deflection_mm 0",
}


def figures(text):
    return {name: float(value) for name, value in map(str.split, text.split(", "))}


@pytest.mark.parametrize("module", FIGURES, ids=lambda module: module.__name__)
def test_limits(module):
    expected = figures(FIGURES[module])
    assert {name: getattr(module, name) for name in expected} == approx(expected, rel=1e-9)


@pytest.mark.parametrize("code", EDITIONS)
def test_default_factors(code):
    for system in EDITIONS[code].systems:
        expected, ours = figures(DEFAULTS[code.split("-")[0], system]), EDITIONS[code].defaults_for(system)
        assert {name: ours[name] for name in expected} == approx(expected, rel=1e-6)
    assert EDITIONS[code].year == int(code[-4:])


def test_combination_factors():
    """NBR 8800, Table 2, with 0.7 ψ2 in fire; EN 1990, Table A1.1, with ψ1 in fire."""
    uses = ("residential", "office", "assembly", "shopping", "garage", "storage")
    brazilian = [(0.4, 0.3), *[(0.6, 0.4)] * 3, *[(0.7, 0.6)] * 2]
    european = [*[(0.5, 0.3)] * 2, *[(0.7, 0.6)] * 3, (0.9, 0.8)]
    for use, nbr, en in zip(uses, brazilian, european, strict=True):
        assert EDITIONS["nbr8800-2024"].occupancies[use] == approx((*nbr, 0.7 * nbr[1]))
        assert EDITIONS["en1994-2004"].occupancies[use] == approx((*en, en[0]))


def test_the_tables_of_nbr_6118():
    classes = ("I", "II", "III", "IV")
    for table, values in (
        (nbr6118.CRACK_LIMIT, (0.4, 0.3, 0.3, 0.2)),
        (nbr6118.SLAB_COVER, (20, 25, 35, 45)),
        (nbr6118.LEAST_CONCRETE, (20, 25, 30, 40)),
    ):
        assert table == dict(zip(classes, values, strict=True))
    assert nbr6118.WALL_LIMITS == {"masonry": (500, 10), "light": (250, 25)}
    assert nbr6118.BOND_BY_SURFACE == {"plain": 1, "indented": 1.4, "ribbed": 2.25}
    assert nbr6118.BOND_BY_GRADE == {"CA-25": 1, "CA-50": 2.25, "CA-60": 1}
    assert BAR_STRENGTH == {"CA-25": 250, "CA-50": 500, "CA-60": 600, "B500A": 500, "B500B": 500}
    assert [nbr6118.least_frequency(use) for use in ("office", "residential")] == approx([4.8, 0])
    assert [nbr6118.lowest_frequency(edition=year) for year in (2023, 2025, 2026)] == [0, 0, 3]


def test_the_american_safety_and_resistance_factors():
    sdi = sdi_c_2017
    assert (aisi_s100.BENDING, aisi_s100.SHEAR, sdi.BARE_WEB_SHEAR) == ((1.67, 0.9), (1.6, 0.95), (1.6, 0.95))
    assert (sdi.MOMENT, sdi.CRUSHING, sdi.SHEAR_BOND) == ((1.75, 0.85), (2.3, 0.65), (1.5 / 0.75, 0.75))
    assert [sdi.MOMENT.divisor(asd=asd) for asd in (True, False)] == approx([1.75, 1 / 0.85])
    assert [sdi.load_factors(asd=asd) for asd in (True, False)] == [(1, 1), (1.2, 1.6)]
    assert sdi.PREQUALIFIED_WEBS == (55, 90)


def test_the_american_coefficients_are_those_of_continuous_beams():
    """Closed forms for one, two and three equal spans, which Appendix 1 rounds."""
    uniform, line = forms_sdi_c_2017.UNIFORM, forms_sdi_c_2017.LINE
    assert uniform["sagging"] == approx((1 / 8, 49 / 512, 169 / 1800), abs=5e-4)
    assert uniform["hogging"] == approx((0, 1 / 8, 7 / 60), abs=5e-4)
    assert uniform["shear"] == approx((1 / 2, 5 / 8, 37 / 60), abs=5e-4)
    assert uniform["end_reaction"] == approx((1 / 2, 3 / 8, 4 / 10))
    assert uniform["inner_reaction"] == approx((0, 10 / 8, 11 / 10))
    assert uniform["deflection"] == approx((5 / 384, 1 / 185, 1 / 145), abs=5e-5)
    assert line["sagging"] == approx((1 / 4, 13 / 64, 1 / 5), abs=5e-4)
    assert (line["end_reaction"], line["inner_reaction"]) == ((1, 1, 1), (0, 1, 1))
    assert {*line["hogging"], *line["shear"], *line["deflection"]} == {0}
