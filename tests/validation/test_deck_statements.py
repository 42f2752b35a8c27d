"""What the design basis says of a slab on a deck, what it lists as not checked, and what it describes.

The sentences and the topics are those of docs/assumptions.md; the standing is that of docs/clauses.
"""

from math import pi

import numpy as np
import pytest
from pytest import approx

from spantables.mechanics import beams
from tests.validation.deck_grid import QUIET, SDI, Grid, outlined, without
from tests.validation.one_cell import EN, NBR, SHEET, deck
from tests.validation.test_deck_marks import DOVETAIL
from tests.validation.test_stiffened_decks import PROFILES, product

pytestmark = QUIET
TOP, BARS = {"top_steel_mm2_m": 500}, {"bar_count": 1}
FORMWORK = {"formwork_only": True, **BARS}
PLAIN = [(0, 0), (55, 0), (75, 60), (175, 60), (195, 0), (250, 0)]
TESTED = {"interaction_moment_knm_m": 7, "interaction_reaction_kn_m": 90}
# A key with a star stands beside each table.
COMMON = {"steel_grade*", "span", "arrangements", "ponded_weight_left_out", "cured_deck"}
USUAL = {
    EN: COMMON | {"casting_deck_en", "casting_sag_left_out"},
    NBR: COMMON | {"casting_deck_nb"},
    SDI: COMMON
    | {
        "casting_deck_sdi",
        "ponding_allowance",
        "sdi_slab",
        "sdi_asd",
        "sag_all_spans",
        "reactions_all_spans",
        "resistances_converted",
    },
}
USUAL[NBR] |= {"line_load_in_moments"}


@pytest.mark.parametrize(
    ("code", "own", "grid", "changes"),
    [
        (EN, None, {}, ""),
        (EN, None, {"method": "psc", "stud_count": 1, **BARS}, "partial_connection studs bars"),
        (EN, without("plastic_axis_mm"), {"method": "psc"}, "partial_connection centroid_for_plastic_axis"),
        (EN, without("plastic_axis_mm", "hogging_modulus_mm3_m"), {}, "sagging_for_hogging*"),
        (
            EN,
            deck(mk_gamma_sl=1.5),
            {**FORMWORK, "method": ["m-k", "psc"], "shear_model": ["anchored", "webs"]},
            "reinforced_slab formwork_only* cured_deck casting_sag_left_out",
        ),
        (
            EN,
            None,
            {"shear_model": "anchored", "casting_sag_in_total": True},
            "shear_anchored* casting_sag_counted casting_sag_left_out",
        ),
        (EN, None, {"shear_model": "webs", "total_deflection_ratio": 0}, "shear_webs* casting_sag_left_out"),
        (EN, None, {"point_load_kn": 2, "fire_minutes": 60}, "concentrated point_load_added fire"),
        (EN, None, {"point_load_kn": 2, "point_load_alone": True}, "concentrated point_load_alone*"),
        (
            EN,
            None,
            {"wall_along_kn_m": 2, "point_load_alone": True, "min_frequency_hz": 4},
            "concentrated vibration",
        ),
        (EN, None, {"slab_spans": 2, **TOP}, "continuous uplift"),
        (EN, None, {"slab_spans": 2, "slab_redistribution": 0.1, **TOP}, "continuous uplift redistribution"),
        (EN, None, {"cantilever_m": 0.5, "slab_redistribution": 0.1, **TOP}, "cantilever_slab uplift"),
        (
            EN,
            None,
            {"span_measure": "clear", "slab_shear_kn_m": 30},
            "span span_clear support_width_assumed* declared_slabs",
        ),
        (
            EN,
            deck(slab=[{"depth_mm": 140, "shear_kn_m": 30}], **TESTED),
            {"form_redistribution": 0.1},
            "declared_slabs tested_interaction form_redistribution",
        ),
        (EN, deck(design_method="asd"), {}, "resistances_converted"),
        (EN, deck(mk_gamma_sl=1.5), {"method": "psc"}, "partial_connection"),
        (EN, outlined(PLAIN, design_method="asd"), {"method": "psc"}, "drawn_deck partial_connection"),
        (
            EN,
            outlined(PLAIN) | {"embossed_web_mm": 20},
            {"support_width_mm": 80},
            "drawn_deck embossed_strips support_width* bearing_within_support",
        ),
        (EN, outlined(PLAIN), {"support_width_mm": 100}, "drawn_deck support_width*"),
        (
            EN,
            outlined([*PLAIN, *((x + 250, y) for x, y in PLAIN[1:])]) | {"profile_source": "a.dxf"},
            {},
            "drawn_deck several_ribs_drawn drawing_source",
        ),
        (EN, outlined(DOVETAIL), {}, "drawn_deck stiffeners raised_stiffener"),
        (NBR, None, {}, ""),
        (
            NBR,
            None,
            {"line_load_in_reactions": True, "total_deflection_mm": 20},
            "line_load_in_moments casting_sag_left_out",
        ),
        (NBR, outlined(DOVETAIL), {}, "drawn_deck stiffeners_borrowed raised_stiffener"),
        (
            SDI,
            None,
            {"span_measure": "clear", "ponding_allowance_kn_m2": 0},
            "span span_clear ponding_allowance",
        ),
        (
            SDI,
            None,
            {"design_method": "lrfd", "fy_mpa": 550},
            "sdi_asd sdi_lrfd resistances_converted yield_capped*",
        ),
        (
            SDI,
            product(PROFILES["one in a flange"]),
            {"depth_mm": 200},
            "resistances_converted drawn_deck stiffened_flanges_aisi",
        ),
        (
            SDI,
            product(PROFILES["one in a web"]),
            {"depth_mm": 200},
            "resistances_converted drawn_deck stiffeners_borrowed",
        ),
        (
            SDI,
            product(PROFILES["one plain web"]),
            {"depth_mm": 200},
            "resistances_converted drawn_deck stiffened_flanges_aisi web_stiffeners_borrowed",
        ),
    ],
)
def test_the_sentences_that_an_option_adds_or_takes_away(code, own, grid, changes):
    found = {each.key + "*" * each.beside_tables for each in Grid(code, own, **grid).slab.statements()}
    assert found ^ USUAL[code] == set(changes.split())


def test_a_pair_s_own_factor_is_stated_as_it_is_used():
    """To SDI it counts where it is more severe than 1 / 0.75, and ASD takes 1.5 times it."""
    for code, own, factors in ((EN, 1.23456, [1.2346]), (SDI, 1.5, [1.5, 2.25]), (SDI, 1.2, [1.3333, 2.0])):
        ways = {"design_method": ["asd", "lrfd"]} if code == SDI else {}
        grid = Grid(code, deck(mk_gamma_sl=own), **ways)
        (said,) = (each for each in grid.slab.statements() if each.key == "mk_own_factor")
        resistance = np.ravel(grid.checks("shear_bond")["m-k"].resistance)
        assert said.fields == {"factor": factors}
        assert sorted(111 * (150 * 1300 / 750 + 80) / resistance) == approx(factors, rel=1e-4)


NEVER = {
    "supports",
    "openings",
    "fatigue",
    "beam_action",
    "end_slip",
    "point_loads",
    "walls_across",
    "walls_along",
}
NEVER |= {"continuity", "cantilever", "vibration", "fire"}
UNCHECKED = {
    EN: NEVER,
    NBR: NEVER | {"total_deflection", "crippling_with_bending"},
    SDI: NEVER | {"total_deflection", "sdi_not_covered"},
}


@pytest.mark.parametrize(
    ("code", "own", "grid", "changes"),
    [
        (EN, None, {"cantilever_m": 0.5, **TOP}, "cantilever"),
        (SDI, None, {}, ""),
        (EN, None, {"fire_minutes": 60}, "fire"),
        (EN, None, {"fire_minutes": 60, "cantilever_m": 0.5, **TOP}, "fire cantilever cantilever_in_fire"),
        (EN, None, {"deflection_ratio": 0}, "imposed_deflection"),
        (EN, None, {"deflection_ratio": 0, "deflection_mm": 1}, ""),
        (EN, None, {"deflection_ratio": 0, "deflection_mm": [0, 9]}, "imposed_deflection?"),
        (EN, None, {"deflection_mm": [0, 9]}, ""),
        (NBR, deck(**TESTED), {"total_deflection_mm": 1}, "total_deflection crippling_with_bending"),
        (NBR, None, FORMWORK, "total_deflection end_slip reinforced_slab"),
        (
            NBR,
            None,
            {**FORMWORK, "formwork_only": [False, True]},
            "total_deflection total_deflection? reinforced_slab",
        ),
        (
            EN,
            without("shear_kn_m", "end_reaction_kn_m"),
            {"computed_web_shear": False},
            "web_shear web_crippling",
        ),
        (EN, outlined(PLAIN), {}, "embossments"),
        (EN, outlined(PLAIN, area_mm2_m=1200), {}, ""),
        (EN, outlined(PLAIN, effective_area_mm2_m=1200), {}, ""),
        (EN, outlined(PLAIN) | {"embossed_web_mm": 0}, {}, ""),
        (EN, outlined(PLAIN) | {"embossed_crest_mm": 20}, {}, ""),
        (EN, without("area_mm2_m"), {}, ""),
    ],
)
def test_the_topics_that_an_option_checks_or_leaves_out(code, own, grid, changes):
    """One with a question mark is checked in some cells."""
    topics = Grid(code, own, **grid).slab.not_checked()
    assert {key + "?" * (where != "everywhere") for key, where in topics.items()} ^ UNCHECKED[code] == set(
        changes.split()
    )


RECALLED = {"punching", "fire", "insulation_time"}


@pytest.mark.parametrize(
    ("code", "grid", "recalled"),
    [
        (EN, {}, RECALLED | {"imposed_deflection", "total_deflection"}),
        (
            EN,
            {"point_load_kn": 2},
            RECALLED
            | {
                "imposed_deflection",
                "total_deflection",
                "bending",
                "m-k",
                "vertical_shear",
                "hogging",
                "crack_width",
            },
        ),
        (
            NBR,
            {},
            RECALLED
            | {
                "insulation_thickness",
                "vertical_shear",
                "hogging",
                "form_sagging",
                "form_hogging",
                "form_end_reaction",
                "form_inner_reaction",
            },
        ),
    ],
)
def test_the_checks_whose_rule_is_not_confirmed(code, grid, recalled):
    """The spreading of a point load is such a rule, and so is the factor on a cantilever to NBR 8800."""
    options = {"cantilever_m": 0.5, "fire_minutes": 60, "min_frequency_hz": 4, **TOP}
    slabs = Grid(code, **options, **grid)
    found = slabs.casting(2000, beams.DOUBLE)
    for rule in slabs.outcome.rules:
        found |= slabs.checks(rule.limit_state)
    unconfirmed = {
        label.removesuffix("_cantilever").removesuffix("_end")
        for label, check in found.items()
        if not check.clause.confirmed
    }
    assert unconfirmed - {"soffit_sag"} == recalled - {"punching"} | ({"punching"} if grid else set())


@pytest.mark.parametrize(
    ("code", "label", "reference", "confirmed"),
    [
        ("nbr8800-2008", "bending", "NBR 8800:2008, Q.3.1.1", True),
        (NBR, "bending", "NBR 8800:2024, N.3.1.1", True),
        (NBR, "punching", "NBR 8800:2024, N.3.1.4", False),
        (NBR, "spreading", "NBR 8800:2024, N.6", False),
        (SDI, "m-k", "SDI C-2017, Appendix 3", False),
        (SDI, "punching", "SDI C-2017, 2.4.B.10", False),
        (SDI, "spreading", "SDI C-2017, 2.4.B.11", False),
    ],
)
def test_the_clause_that_is_cited(code, label, reference, confirmed):
    clause = Grid(code).slab.clause(label)
    assert (clause.reference, clause.confirmed) == (reference, confirmed)


def test_the_materials_of_a_square_metre():
    """Top steel reaches 0.3 L to each side of an inner support, and 2.5 times an overhang's length."""
    grid = Grid(
        EN,
        slab_spans=[1, 3],
        cantilever_m=[0, 0.9],
        bar_count=[0, 2],
        stud_count=[0, 2],
        mesh_mm2_m=[0, 150],
        **TOP,
    )
    found = grid.slab.materials()

    def bars(slab_spans, cantilever_m, bar_count, mesh_mm2_m):
        covered = (1.8 * (slab_spans - 1) + 2.5 * cantilever_m) / (3 * slab_spans + cantilever_m)
        return (4 * bar_count * pi * 25 + 2 * max(mesh_mm2_m, 80) + 500 * covered) * 7850e-6

    grid.agrees(found["bars_per_kg"], bars)
    grid.agrees(found["studs_each"], lambda stud_count: 2 * 4 * stud_count / 3)
    assert (found["concrete_per_m3"], found["sheet_per_kg"]) == approx((0.1112, 11))
    assert Grid(NBR).slab.details()["topping_mesh_mm2_m"] == approx(0.001 * 1000 * 80)


def test_the_drawing_of_a_slab():
    sizes = {"height": 60, "pitch": 250, "depth": 140, "rib_top": 150, "rib_bottom": 110, "rib_centre": 250}
    found = Grid(EN).slab.drawing()
    assert np.array(found.pop("outline")) == approx(np.array(PLAIN)) and found == approx(sizes)
    with_bars = Grid(EN, bar_count=2, bar_diameter_mm=12, bar_height_mm=35).slab.drawing()
    assert [with_bars[key] for key in ("bar_count", "bar_diameter", "bar_height")] == [2, 12, 35]


def test_the_properties_of_a_sheet():
    found = Grid(EN, deck() | {"cover_width_mm": 750, "bearing_end_mm": 60}).slab.properties()
    values = {key: value for key, value in SHEET.items() if key != "thickness_mm"}
    values |= {"core_thickness_mm": 0.96, "fy_mpa": 320, "cover_width_mm": 750, "bearing_end_mm": 60}
    assert found.pop("values") == approx(values)
    assert found == {"thickness_mm": 1.0, "not_declared": ["core_thickness_mm"], "adjusted_from": {}}
    american = Grid(SDI, deck(effective_area_mm2_m=1200)).slab.properties()["values"]
    assert american["effective_area_mm2_m"] == 1200 and "plastic_modulus_mm3_m" not in american
