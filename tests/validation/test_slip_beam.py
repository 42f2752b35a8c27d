"""The slip model against closed forms and plain scalar calculations."""

from dataclasses import replace
from math import cosh, sinh, sqrt

import numpy as np
import pytest

from benchmarks.virtual_test import calibration, mf50_tests
from spantables.codes.en1994_1_1_annex_b import highest_load_up_to
from spantables.errors import InputError
from spantables.lab.bond_curves import StressSlipCurve, ductile_curve
from spantables.mechanics.slip_beam.materials import bond_response, concrete_response, steel_response
from spantables.mechanics.slip_beam.section import deck_fibres
from spantables.mechanics.slip_beam.solver import bending_test
from spantables.mechanics.slip_beam.specimen import Concrete, Deck
from tests.support import quick

A1, _ = mf50_tests()["A1"]
D6, _ = mf50_tests()["D6"]
# Metform's MF-75 0.80 mm, with its elastic modulus for the plastic one.
MF75 = Deck(
    height=75,
    pitch=274,
    rib_top=155,
    rib_bottom=119,
    area=1112,
    centroid=37.49,
    inertia=1_017_138,
    plastic_modulus=22_710,
    f_y=280,
    E=200_000,
)
BRITTLE = StressSlipCurve(slip=[0, 0.05, 0.5], stress=[0, 0.4, 0.05])


def cracked(slab):
    return replace(slab, concrete=replace(slab.concrete, f_t=0.0))


def newmark(slab, k):
    """Midspan deflection and end slip per newton of total load (Newmark, Siess and Viest's equation)."""
    deck, b, L, a = slab.deck, slab.width, slab.span, slab.shear_span
    H, t = deck.height, slab.depth - deck.height
    low, high = deck.rib_bottom / deck.pitch * b, deck.rib_top / deck.pitch * b
    A_c = b * t + (low + high) * H / 2
    y_c = (b * t * (H + t / 2) + (low + 2 * high) * H**2 / 6) / A_c
    I_c = b * (slab.depth**3 - H**3) / 3 + (low + 3 * high) * H**3 / 12 - A_c * y_c**2
    r = y_c - deck.centroid
    EA = 1 / (1 / (slab.concrete.E * A_c) + 1000 / (deck.E * deck.area * b))
    EI_0 = slab.concrete.E * I_c + deck.E * deck.inertia * b / 1000
    EI = EI_0 + EA * r**2
    alpha = sqrt(k * b * EI / (EA * EI_0))
    if a is None:
        rigid = 5 * L**3 / 384
        moment = L / 8 - (1 - 1 / cosh(alpha * L / 2)) / (alpha**2 * L)
        shear = 1 / 2 - sinh(alpha * L / 2) / cosh(alpha * L / 2) / (alpha * L)
    else:
        rigid = a * (3 * L**2 - 4 * a**2) / 48
        moment = (a - sinh(alpha * a) / (alpha * cosh(alpha * L / 2))) / 2
        shear = (1 - cosh(alpha * (L / 2 - a)) / cosh(alpha * L / 2)) / 2
    return rigid / EI + moment * (1 / EI_0 - 1 / EI) / alpha**2, shear * EA * r / (EI * k * b)


@pytest.mark.parametrize("shear_span", [450, None])
@pytest.mark.parametrize(
    "k", [0.01, 1, 100]
)  # MPa/mm: from nearly loose to nearly rigid, where slip would lock
def test_linear_interface_meets_newmark(k, shear_span):
    elastic = Concrete(f_c=1e6, f_t=1e6, E=30_000)
    slab = replace(A1, concrete=elastic, shear_span=shear_span, overhang=0)
    run = bending_test(slab, ductile_curve(100 * k, slip=100), final_deflection=1)
    deflection, slip = newmark(slab, k)
    assert run.converged and not run.peak_passed
    assert run.midspan_deflection[1:] == pytest.approx(deflection * run.load[1:], rel=0.01)
    assert run.end_slip[1:] == pytest.approx(slip * run.load[1:], rel=0.01)
    assert run.load[0] == run.midspan_deflection[0] == run.deflection_1[0] == run.end_slip[0] == 0


def partial_connection_load(slab, tau, upper_bound=False):
    """EN 1994-1-1, 9.7.3, all along the span, with mean strengths and the plastic axis at the centroid.

    The upper bound puts all the deck's spare strength at its far face, which no profile can better.
    """
    deck, b, L = slab.deck, slab.width, slab.span
    N_pa, M_pa = deck.area * deck.f_y * b / 1000, deck.plastic_modulus * deck.f_y * b / 1000
    loads = []
    for x in np.linspace(0, L / 2, 201)[1:]:
        N = min(tau * b * (x + slab.overhang), N_pa)
        z = slab.depth - deck.centroid - N / (slab.concrete.f_c * b) / 2
        arm = deck.height - deck.centroid if upper_bound else 1.25 * M_pa / N_pa
        resistance = N * z + min(M_pa, arm * (N_pa - N))
        dead = slab.self_weight * b * (x * (L - x) - slab.overhang**2) / 2
        per_load = x * (L - x) / (2 * L) if slab.shear_span is None else min(x, slab.shear_span) / 2
        loads.append((resistance - dead) / per_load)
    return min(loads)


@pytest.mark.parametrize(
    ("slab", "tau"), [(A1, 0.1), (D6, 0.1), (D6, 0.3), (replace(D6, shear_span=None), 0.1), (D6, 2.0)]
)
def test_rigid_plastic_interface_tends_to_the_partial_connection_strength(slab, tau):
    run = bending_test(cracked(slab), ductile_curve(tau, slip=0.005), final_deflection=slab.span / 15)
    assert run.converged
    # The standard's reduced plastic moment is two straight lines through the deck's curved interaction.
    assert run.peak_load == pytest.approx(partial_connection_load(slab, tau), rel=0.03)


@pytest.mark.parametrize("index", range(8))
def test_mf50_failure_load_comes_back_from_the_specimens_own_bond_stress(index):
    slab, measured = list(mf50_tests().values())[index]
    bond = ductile_curve(calibration().connection.friction_in.each[index])
    run = bending_test(slab, bond, final_deflection=slab.span / 50)
    predicted = highest_load_up_to(slab.span / 50, load=run.load, movement=run.midspan_deflection)
    assert run.converged and predicted == pytest.approx(measured, rel=0.03)  # as for the rigid-plastic limit


@pytest.mark.parametrize("curve", quick([BRITTLE], soak=[BRITTLE, ductile_curve(0.1)]))
def test_the_peak_converges_with_the_mesh(curve):
    coarse, usual, fine = (bending_test(D6, curve, elements=count) for count in (6, 24, 48))
    assert coarse.converged and usual.converged and fine.converged
    assert abs(usual.peak_load - fine.peak_load) < abs(coarse.peak_load - fine.peak_load)
    assert usual.peak_load == pytest.approx(fine.peak_load, rel=0.02)


def test_brittle_bond_is_followed_past_its_peak_down_to_the_residual_strength():
    run = bending_test(cracked(D6), BRITTLE, final_deflection=D6.span / 15)
    assert run.converged and run.peak_passed
    assert run.load[-1] == pytest.approx(partial_connection_load(D6, 0.05), rel=0.03)


def test_slab_that_loses_all_bond_rests_on_its_deck():
    run = bending_test(cracked(A1), StressSlipCurve(slip=[0, 0.05, 1.5], stress=[0, 0.09, 0]))
    assert run.converged
    assert run.load[-1] == pytest.approx(partial_connection_load(A1, 0.0), rel=0.03)
    # The slip of a crack that opens from the top, at the end's rotation.
    rotation = run.deflection_1[-1] / A1.shear_span
    assert run.end_slip[-1] == pytest.approx(rotation * (A1.depth - A1.deck.centroid), rel=0.25)


def test_run_that_does_not_converge_says_so_and_keeps_its_equilibria():
    run = bending_test(A1, BRITTLE, iterations=3)
    assert (run.converged, run.outcome) == (False, "not converged")
    assert 0 < run.midspan_deflection[-1] < A1.span / 30
    full = bending_test(A1, BRITTLE)
    assert run.load == pytest.approx(
        np.interp(run.midspan_deflection, full.midspan_deflection, full.load), rel=0.02
    )


def test_slab_that_cannot_carry_itself_says_so():
    slab = replace(D6, span=14_000, shear_span=3500)
    assert partial_connection_load(slab, 0.1) < 0
    run = bending_test(slab, ductile_curve(0.1))
    assert (run.converged, run.outcome, run.peak_load) == (False, "fails under self-weight", 0)


@pytest.mark.parametrize("seed", range(6))
def test_seeded_slabs_converge_below_their_plastic_strength(seed):
    rng = np.random.default_rng(seed)
    deck, span = (A1.deck, MF75)[seed % 2], rng.uniform(1800, 4000)
    shear_span = None if seed % 3 == 0 else span * rng.uniform(0.2, 0.35)
    slab = cracked(
        replace(A1, deck=deck, span=span, shear_span=shear_span, depth=deck.height + rng.uniform(50, 110))
    )
    stress = rng.uniform(0.03, 0.4, 3)
    run = bending_test(
        slab, StressSlipCurve(slip=np.cumsum([0, *rng.uniform(0.02, 1, 3)]), stress=[0, *stress])
    )
    assert run.converged and run.midspan_deflection[-1] >= span / 30
    assert 0.9 * partial_connection_load(slab, stress.min()) < run.peak_load
    assert run.peak_load < 1.02 * partial_connection_load(
        slab, stress.max(), upper_bound=True
    )  # 2 %: the mesh


@pytest.mark.parametrize(
    "deck",
    [
        A1.deck,
        MF75,
        replace(MF75, plastic_modulus=None),
        replace(MF75, centroid=30, inertia=4e5, plastic_modulus=12e3),
    ],
)
def test_deck_fibres_honour_the_sheet(deck):
    (level, area), f_y = deck_fibres(deck, width=1000)
    assert [area.sum(), area @ level, area @ level**2] == pytest.approx(
        [deck.area, 0, deck.inertia], abs=1e-6
    )
    assert [area @ f_y, (area * f_y) @ level] == pytest.approx([deck.area * deck.f_y, 0], abs=1e-6)
    # Fill half the strength from the bottom with tension and the rest with compression.
    moment, tension_left = 0.0, deck.area * deck.f_y / 2
    for y, strength in sorted(zip(level, area * f_y, strict=True), reverse=True):
        tension = min(strength, tension_left)
        tension_left -= tension
        moment += (2 * tension - strength) * y
    assert moment == pytest.approx(deck.f_y * (deck.plastic_modulus or deck.inertia / (75 - 37.49)))


def test_concrete_reaches_its_strengths_and_spends_the_fracture_energy():
    def stress(strain, history=(0.0, 0.0)):
        concrete = Concrete(f_c=30, f_t=3, E=30_000)
        return concrete_response(
            strain, history, concrete=concrete, crack_spacing=100, crush_length=50
        ).stress

    assert stress(np.array([1e-4, -1e-3, -2e-3, -1])) == pytest.approx([3, -22.5, -30, 0])
    opening = np.linspace(1e-4, 1e-3, 2001)
    assert 100 * np.trapezoid(stress(opening), opening) == pytest.approx(0.07356, rel=1e-4)
    # An open crack carries no tension again, but closes and carries compression.
    assert stress(np.array([1e-4, -1e-3]), history=(0.01, 0.0)) == pytest.approx([0, -22.5])


def test_steel_and_bond_remember_their_loading():
    yielded = steel_response(np.array(0.01), 0.0, E=200_000, f_y=300)
    assert steel_response(np.array(0.009), yielded.history, E=200_000, f_y=300).stress == pytest.approx(100)
    assert bond_response(np.array([0.05, -0.5]), 0.5, curve=BRITTLE).stress == pytest.approx([0.005, -0.05])


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: replace(A1, depth=50), "overall depth"),
        (lambda: replace(A1, shear_span=901), "half the span"),
        (lambda: replace(A1, width=float("nan")), "width"),
        (lambda: replace(MF75, rib_top=300), "pitch"),
        (lambda: replace(MF75, centroid=80), "centroid"),
        (lambda: deck_fibres(replace(MF75, inertia=101.7), width=1000), "inertia"),
        (lambda: deck_fibres(replace(MF75, plastic_modulus=22.7), width=1000), "plastic modulus"),
        (lambda: bending_test(A1, BRITTLE, final_deflection=0), "final deflection"),
        (lambda: bending_test(A1, BRITTLE, elements=0), "elements"),
    ],
)
def test_impossible_input_is_named(attempt, words):
    with pytest.raises(InputError, match=words):
        attempt()
