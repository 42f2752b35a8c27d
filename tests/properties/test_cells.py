"""What holds for every cell of seeded random studies."""

import numpy as np
import pytest
import xarray as xr
from pytest import approx

import spantables
from spantables.mechanics import beams
from spantables.slabs import propping
from spantables.slabs.checks import FULL, worst
from spantables.sweep import chunks
from spantables.sweep.calculation import calculate
from tests.support import (
    DRAWN_DECK,
    cells,
    deck_study,
    has_note,
    named_states,
    outcome_of,
    quick,
    trussed_study,
)

pytestmark = pytest.mark.usefixtures("quiet_numpy")
METHODS = ["m-k", "psc", "psc-friction", "slenderness"]
OPTIONS = {
    "bar_count": 1,
    "stud_count": 1,
    "point_load_kn": 2.0,
    "wall_across_kn_m": 3.0,
    "wall_along_kn_m": 2.0,
    "slab_spans": 3,
    "fire_minutes": 60,
    "min_frequency_hz": 12.0,
}


def random_study(seed):
    random = np.random.default_rng(seed)

    def some(low, high, count=3):
        return np.round(random.uniform(low, high, count), 2).tolist()

    def one(*options):
        return options[random.integers(len(options))]

    if seed % 3 == 2:
        return trussed_study(
            one("nbr6118-2014", "nbr6118-2023"),
            thickness_mm=[0.65, 1.08],
            topping_mm=some(40, 70, 2),
            span_m=some(0.8, 6, 4),
            block_width_mm=some(200, 500, 2),
            block_height_mm=120,
            truss=["TR8645", "TR12646"],
            bar_diameter_mm=one(6.3, 8, 10),
            fck_mpa=one(20, 30, 55),
            shear_model=one("slab", "diagonals"),
            deflection_ratio=one(0, 350),
            exposure_class=one("I", "IV"),
            psi_1=one(0.4, 0.9),
            truss_shares_load=one(False, True),
        )
    options = {name: value for name, value in OPTIONS.items() if random.random() < 0.35}
    return deck_study(
        one("nbr8800-2008", "nbr8800-2024", "en1994-2004"),
        deck=DRAWN_DECK if seed % 3 else None,
        depth_mm=some(120, 220),
        span_m=[0.9, *some(1.0, 5.5, 4)[1:]],
        method=METHODS,
        fck_mpa=one(20, 30, 45),
        finishes_kn_m2=one(0, 1.0),
        deck_spans=one(1, 2, 3),
        top_steel_mm2_m=one(400, 900),
        **options,
    )


@pytest.mark.parametrize("seed", range(quick(24, soak=72)))
def test_at_a_cells_load_the_governing_utilisation_is_one_and_none_is_higher(seed):
    outcome = outcome_of(random_study(seed))
    filled = ~np.isnan(outcome.load)
    assert filled.any()
    load, governing = np.nan_to_num(outcome.load), np.broadcast_to(outcome.governing, filled.shape)
    for index, rule in enumerate(outcome.rules):
        highest = np.zeros(filled.shape)
        for criterion in outcome.criteria(rule):
            highest = np.fmax(highest, np.where(criterion.active, criterion.check(load).utilisation, 0))
        assert highest[filled].max() <= FULL
        assert highest[filled & (governing == index)] == approx(1, abs=1e-7)


@pytest.mark.parametrize("seed", range(quick(6, soak=18)))
def test_a_calculation_sheet_repeats_its_cell(seed):
    study = spantables.load_study(random_study(seed))
    result = cells(study)
    filled = np.argwhere(result.load_kn_m2.notnull().values)
    cell = result.isel(dict(zip(study.axes, filled[seed * 7 % len(filled)], strict=True)))
    values, load = {name: cell[name].item() for name in study.axes}, float(cell.load_kn_m2)
    sheet = calculate(study, values, load)
    assert sheet["passes"] and sheet["largest_load_kn_m2"] == approx(load, rel=1e-9)
    assert sheet["props"] == cell.props and sheet["governing"] == named_states(cell.governing)
    assert not calculate(study, values, load * 1.0001 + 1e-4)["passes"]


@pytest.mark.parametrize("seed", quick(range(1, 4), soak=range(6)))
def test_results_depend_neither_on_the_jobs_nor_on_the_chunks(seed, monkeypatch):
    study = spantables.load_study(random_study(seed))
    whole = cells(study, jobs=1)
    monkeypatch.setattr(chunks, "CHUNK_CELLS", 16 // len(study.axes.get("method", [None])))
    assert len(chunks.chunks(study)) > 2
    alone = cells(study, jobs=1)
    xr.testing.assert_identical(cells(study, jobs=3), alone)
    xr.testing.assert_allclose(alone, whole, rtol=1e-9)


@pytest.mark.parametrize("code", ["nbr8800-2008", "en1994-2004"])
@pytest.mark.parametrize("option", OPTIONS)
def test_an_option_that_is_off_changes_nothing(code, option):
    grid = {"method": METHODS, "depth_mm": [130, 170], "span_m": [2.0, 3.4]}
    plain = cells(deck_study(code, **grid))
    off = 1 if option == "slab_spans" else 0
    swept = cells(deck_study(code, **grid, top_steel_mm2_m=500, **{option: [off, OPTIONS[option]]}))
    xr.testing.assert_allclose(swept.sel({option: off}, drop=True)[list(plain)], plain, rtol=1e-12)
    assert not swept.sel({option: OPTIONS[option]}, drop=True).equals(swept.sel({option: off}, drop=True))


@pytest.mark.parametrize("seed", range(quick(12, soak=18)))
def test_loads_fall_with_the_span(seed):
    study = random_study(seed)
    study["grid"] |= (
        {"span_m": {"from": 2.0, "to": 6, "step": 0.25}, "point_load_kn": 0} if "deck" in study else {}
    )
    assert not (cells(study).load_kn_m2.diff("span_m") > 1e-9).any()


UK = {
    "working_area": "uk",
    "form_deflection_mm": 20,
    "ponded_deflection_ratio": 130,
    "ponded_deflection_mm": 30,
}


@pytest.mark.parametrize(
    "study",
    [
        deck_study(thickness_mm=[0.8, 1.25], depth_mm=[100, 170]),
        deck_study("en1994-2004", depth_mm=[100, 130, 160, 190, 220], **UK),
        deck_study("en1994-2004", DRAWN_DECK, thickness_mm=[0.9, 1.5], depth_mm=[110, 200], **UK),
        trussed_study(thickness_mm=[0.65, 1.08], block_width_mm=[100, 270, 1000], construction_kn_m2=[0, 4]),
        trussed_study(truss=["TR8645", "TR20756"], block_height_mm=200, truss_shares_load=True),
    ],
)
def test_every_span_up_to_the_unshored_one_is_safe_and_the_next_is_not(study):
    outcome = outcome_of(study)
    L = np.arange(1.0, 6000).reshape(-1, *(1,) * (outcome.unshored.span.ndim - 1))
    for arrangement, span in enumerate(outcome.unshored.span):
        unsafe = worst(outcome.slab.formwork.checks(L, np.array(arrangement))) > FULL
        assert unsafe.any(axis=0).all() and np.array_equal(unsafe.argmax(axis=0), span)


@pytest.mark.parametrize("seed", range(quick(12, soak=36)))
def test_the_props_are_enough_and_one_fewer_is_not(seed):
    outcome = outcome_of(random_study(seed))
    props = outcome.props
    assert props.min() >= 0 and worst(outcome.casting_checks(props)).max() <= FULL
    length, arrangement = outcome.casting(props - 1)
    assert (length > np.choose(arrangement, outcome.unshored.span))[props > 0].all()


@pytest.mark.parametrize(
    ("arrangement", "effect", "everywhere", "patterned"),
    [
        (beams.SINGLE, "sagging", 1 / 8, 1 / 8),
        (beams.SINGLE, "deflection", 5 / 384, 5 / 384),
        (beams.DOUBLE, "sagging", 9 / 128, 49 / 512),
        (beams.DOUBLE, "hogging", 1 / 8, 1 / 8),
        (beams.DOUBLE, "end_reaction", 3 / 8, 7 / 16),
        (beams.DOUBLE, "inner_reaction", 5 / 4, 5 / 4),
        (beams.TRIPLE, "sagging", 2 / 25, 81 / 800),
        (beams.TRIPLE, "hogging", 1 / 10, 7 / 60),
        (beams.TRIPLE, "shear", 3 / 5, 37 / 60),
        (beams.TRIPLE, "inner_reaction", 11 / 10, 6 / 5),
    ],
)
def test_continuous_beam_effects_equal_the_closed_forms(arrangement, effect, everywhere, patterned):
    found = beams.coefficients(effect, arrangement)
    assert (found.everywhere, found.patterned) == approx((everywhere, patterned), rel=1e-9)


@pytest.mark.parametrize(
    ("study", "reason"),
    [
        (deck_study(depth_mm=95), "topping_too_thin"),
        (deck_study("en1994-2004", depth_mm=85), "topping_too_thin"),
        (deck_study(deck={"use": "mf-75"}, thickness_mm=0.8, depth_mm=60), "topping_too_thin"),
        (deck_study(thickness_mm=0.8, method="psc"), "method_not_available"),
        (deck_study(span_m=7), "cannot_carry_itself"),
        (deck_study(bar_count=5, bar_diameter_mm=20), "bars_do_not_fit"),
        (deck_study(stud_count=1, stud_edge_mm=20), "studs_do_not_fit"),
        (deck_study(slab_spans=2, top_steel_mm2_m=50), "too_little_steel"),
        (deck_study(point_load_kn=90), "punching"),
        (deck_study(fire_minutes=120, depth_mm=110), "fire_insulation"),
        (deck_study(construction_line_kn_m=20, line_load_in_reactions=True), "form_too_weak"),
        (trussed_study(truss="TR12645"), "truss_too_tall"),
        (trussed_study(topping_mm=35), "topping_too_thin"),
        (trussed_study(bar_count=5), "bars_do_not_fit"),
        (trussed_study(bar_count=0, truss="TR8644"), "too_little_steel"),
        (trussed_study(bar_count=2, bar_diameter_mm=16, fck_mpa=20, block_width_mm=200), "too_much_steel"),
        (trussed_study(block_width_mm=1100, topping_mm=80), "ribs_too_far_apart"),
    ],
)
def test_a_slab_that_cannot_work_is_an_empty_cell_with_its_reason(study, reason):
    result = cells(study)
    assert result.load_kn_m2.isnull() and has_note(result, reason)


@pytest.mark.parametrize(
    ("inside", "outside", "remark"),
    [
        (deck_study(), deck_study(depth_mm=170), "outside_tested_range"),
        (deck_study(), deck_study(span_m=3.8), "outside_tested_range"),
        (deck_study(), deck_study(fck_mpa=20), "outside_tested_range"),
        (
            deck_study(method="slenderness"),
            deck_study(method="slenderness", span_m=2),
            "outside_tested_range",
        ),
        (deck_study(), deck_study(thickness_mm=0.8), "bond_back_fitted"),
        (deck_study(), deck_study(fck_mpa=55), "outside_code_scope"),
        (deck_study(deck=DRAWN_DECK, fire_minutes=60), deck_study(fire_minutes=60), "outside_fire_range"),
        (deck_study(deck=DRAWN_DECK), deck_study(deck=DRAWN_DECK, pitch_mm=240), "bond_from_other_sheet"),
        (trussed_study(), trussed_study(block_width_mm=600, bar_diameter_mm=8), "wide_ribs"),
        (trussed_study(cover_mm=25), trussed_study(exposure_class="III"), "cover_too_small"),
        (trussed_study(span_m=1.0), trussed_study(), "buckling_from_profile"),
    ],
)
def test_remarks_mark_a_cell_and_keep_its_load(inside, outside, remark):
    marked = cells(outside)
    assert has_note(marked, remark) and marked.load_kn_m2.notnull()
    assert not has_note(cells(inside), remark)


def test_slenderness_never_rises_beyond_the_most_compact_test():
    sheet = spantables.load_study(deck_study()).product.sheet[2]
    highest = sheet.slenderness_intercept_mpa + sheet.slenderness_slope_mpa * sheet.tested.compactness[1]
    result = cells(deck_study(method=["psc", "slenderness"], tau_mpa=highest, span_m=[1.0, 2.0, 2.8]))
    held, by_slenderness = result.load_shear_bond_kn_m2.values
    assert by_slenderness[:2] == approx(held[:2]) and by_slenderness[2] < held[2]


def test_a_truss_that_shares_the_load_lengthens_the_unshored_span():
    study = trussed_study(truss=["TR8645", "TR20756"], block_height_mm=200, truss_shares_load=[False, True])
    alone, shared = (
        cells(study).unshored_span_m.sel(arrangement="single").transpose("truss_shares_load", ...).values
    )
    assert (shared >= alone).all() and shared[1] > 1.2 * alone[1]


def test_a_form_with_only_its_table_is_never_taken_beyond_it():
    form = spantables.load_study(trussed_study()).product.plain()
    sheet = {"area_mm2": 235, "inertia_mm4": 333_490, "modulus_mm3": 15_660}
    form["height_mm"] = 100  # stiff enough to reach the table's end
    form["sheet"] = [{"thickness_mm": 1.08, "buckling": form["sheet"][2]["buckling"], **sheet}]
    result = cells(trussed_study(form=form, thickness_mm=1.08, span_m=[1.8, 2.2], construction_kn_m2=0))
    assert result.unshored_span_m.values.tolist()[0] == 2.0 and result.unshored_span_m[1:].isnull().all()
    assert (
        result.props.values.tolist() == [0, propping.NOT_CHECKED] and has_note(result, "props_not_checked")[1]
    )
