"""Unequal spans, cantilevers, redistribution and supports of some width, against a stiffness-method beam."""

from itertools import accumulate, product
from random import Random

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from structuralcodes.codes import ec2_2004

from benchmarks.scalar.beam import Beam, Load
from benchmarks.scalar.deck import concrete_modulus, stiffness, vertical_shear
from benchmarks.scalar.sections import cracked, rectangle, whole
from tests.validation.one_cell import EN, NBR, deck, deck_cell, same_capacity, same_demand
from tests.validation.worked_slab import (
    RIBS,
    bar_area,
    full_moment,
    hogging_moment,
    in_ribs,
    shear_over_support,
    slab,
    superimposed,
)

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
TOP = {"top_steel_mm2_m": 500, "ponded_weight": False}
HOGGING = hogging_moment(500 * 500 / 1.15, 17, 116)


class Floor:
    """The overhang lies beyond the last support, so the spans are listed from the far end."""

    def __init__(self, spans, ratio, span, overhang=0):
        self.lengths = [span * (ratio if i % 2 else 1) for i in range(spans)][::-1]
        self.supports = [0, *accumulate(self.lengths)]
        self.members = list(
            zip(self.supports, [*self.supports[1:], self.supports[-1] + overhang], strict=True)
        )
        self.members = [(a, b) for a, b in self.members if b > a]

    def patterns(self, everywhere, movable):
        for loaded in product((0, 1), repeat=len(self.members)):
            loads = zip(loaded, self.members, strict=True)
            yield Beam(
                self.supports, [Load((everywhere + on * movable) * (b - a), a, b) for on, (a, b) in loads]
            )

    def worst(self, everywhere, movable, redistribution=0.0):
        """Sagging, hogging, shear, the sag of a span over its length times EI, and the shear at the ends."""
        found, inner = [], self.supports[1:-1]
        sections = np.linspace(self.supports[:-1], self.supports[1:], 41)
        beams = list(self.patterns(everywhere, movable))
        # The supports yield only above the moment that they are designed for.
        most = (1 - redistribution) * max((-beam.moment(x) for beam in beams for x in inner), default=0)
        for beam in beams:
            relief = [0, *(max(-beam.moment(x) - most, 0) for x in inner), 0]
            sagging = max(beam.moment(x) + np.interp(x, self.supports, relief) for x in sections.flat)
            hogging = max(-beam.moment(x) - less for x, less in zip(self.supports, relief, strict=True))
            shear = max(abs(beam.shear(x + side)) for x in self.supports for side in (-1e-6, 1e-6))
            slope = (np.vectorize(beam.deflection)(sections) / self.lengths).max()
            first = beam.shear(1e-6) + relief[1] / self.lengths[0]
            last = -beam.shear(self.supports[-1] - 1e-6) + relief[-2] / self.lengths[-1]
            last += beam.moment(self.supports[-1]) / self.lengths[-1]  # without the overhang's part
            found.append((sagging, hogging, shear, slope, max(first, last)))
        return np.max(found, axis=0)


def just_met(utilisation, slack=0.0):
    """Adding the peaks of two loads, which lie apart, is safe by a little."""
    assert 0.998 - slack <= utilisation <= 1.001


@pytest.mark.parametrize("seed", range(10))
def test_a_cured_slab_on_any_supports(seed):
    random = Random(seed)
    spans, ratio = random.choice([1, 2, 2, 3, 4]), round(random.uniform(0.5, 1.5), 2)
    ratio, overhang = (1, 900) if spans == 1 else (ratio, random.choice([0, 600]))
    cut = random.choice([0, 0.15])
    layout = {"adjacent_span_ratio": ratio, "cantilever_m": overhang / 1000, "slab_redistribution": cut}
    cell = deck_cell(EN, span_m=3.2, slab_spans=spans, total_deflection_ratio=0, **layout, **TOP)
    floor, strip = Floor(spans, ratio, 3200, overhang), slab(EN)

    def design(state):
        return floor.worst(1.35 * strip.permanent, 1.5 * cell.load(state), cut)

    just_met(design("bending")[0] / full_moment(strip), 0.02)
    just_met(design("hogging")[1] / HOGGING, 0.02)
    _, _, anywhere, _, at_ends = design("vertical_shear")
    just_met(max(at_ends / vertical_shear(strip, 0), anywhere / shear_over_support(strip)), 0.02)
    slope = floor.worst(0, cell.load("deflection"))[3] / stiffness(strip, concrete_modulus(strip) / 2)
    just_met(350 * slope, 1.0 if overhang else 0.0)  # the tip may govern instead


@pytest.mark.parametrize(("spans", "ratio"), [(2, 0.5), (2, 1.4), (3, 0.7), (3, 1.3), (4, 1.0), (4, 0.8)])
def test_a_bare_deck_on_unequal_spans(spans, ratio):
    product_ = deck(shear_kn_m=400, modulus_mm3_m=22_000, hogging_modulus_mm3_m=20_000)
    cell = deck_cell(EN, product_, span_m=1.6, deck_spans=spans, adjacent_span_ratio=ratio)
    form, concrete = 11.0 * 9.81 / 1000, 0.026 * (80 + 60 * 130 / 250)
    floors = [Floor(count, ratio, 1600) for count in ((4, 5) if spans == 4 else (spans,))]
    sagging, hogging, *_ = np.max([f.worst(1.35 * form, 1.5 * (concrete + 0.75)) for f in floors], axis=0)
    slope = max(floor.worst(form, concrete)[3] for floor in floors) / (210_000 * 800_000)
    assert cell["props"] == 0
    just_met(max(sagging / 22_000, hogging / 20_000) / 320 / cell.utilisation("bending_shear"), 0.01)
    just_met(180 * slope / cell.utilisation("deflection"), 0.02)


def test_a_sheet_over_four_spans_has_its_own_unshored_span():
    longest = deck_cell(EN, deck_spans=4).unshored("multiple")
    assert [deck_cell(EN, deck_spans=4, span_m=(longest + more) / 1000)["props"] for more in (0, 1)] == [0, 1]


def test_the_tip_of_a_cantilever():
    """It takes the mean of the plain concrete's inertia and of the cracked one over the support."""
    cell = deck_cell(EN, span_m=2.5, cantilever_m=1.2, total_deflection_ratio=0, **TOP)
    modulus = concrete_modulus(slab(EN)) / 2
    steel = 200_000 / modulus * 500
    x = brentq(lambda x: x * in_ribs(x) - in_ribs(x, 1) - steel * (116 - x), 0, 116)
    I_2 = in_ribs(x, 2) - 2 * x * in_ribs(x, 1) + x**2 * in_ribs(x) + steel * (116 - x) ** 2
    I_1 = in_ribs(140, 2) - in_ribs(140, 1) ** 2 / in_ribs(140)
    tip = max(beam.deflection(3700) for beam in Floor(1, 1, 2500, 1200).patterns(0, cell.load("deflection")))
    just_met(tip / (modulus * (I_1 + I_2) / 2) / (2 * 1200 / 350))


def test_a_clear_span_is_the_span_between_centres_less_the_support():
    centres = deck_cell(EN, span_m=3.0)
    clear = deck_cell(EN, span_m=2.8, span_measure="clear", support_width_mm=200)
    assert clear["load_kn_m2"] == approx(centres["load_kn_m2"]) and clear["props"] == centres["props"]
    assert clear.unshored("double") == approx(centres.unshored("double") - 200, abs=1)


def test_a_cap_in_millimetres_on_the_deflection():
    rigidity = stiffness(slab(NBR), concrete_modulus(slab(NBR)))
    same_capacity(deck_cell(NBR, deflection_mm=4).load("deflection"), 4 * 384 * rigidity / (5 * 3000**4))


def test_a_cell_that_needs_too_many_props_is_empty():
    assert deck_cell(EN, span_m=4, max_props=1)["load_kn_m2"] == deck_cell(EN, span_m=4)["load_kn_m2"]
    cell = deck_cell(EN, span_m=4, max_props=0)
    assert np.isnan(cell["load_kn_m2"]) and "too_many_props" in cell.notes


def test_a_deck_that_is_only_formwork():
    bars = {"bar_count": 1, "bar_diameter_mm": 12, "bar_height_mm": 35}
    cell, strip = deck_cell(EN, formwork_only=True, ponded_weight=False, **bars), slab(EN)
    steel = RIBS * bar_area(1, 12)
    force = steel * 500 / 1.15
    same_capacity(cell.load("bending"), superimposed(strip, 8 * force * (105 - force / 34_000) / 3000**2))
    rib = ec2_2004.VRdc(fck=30, d=105, Asl=bar_area(1, 12), bw=130, NEd=0, Ac=130 * 140, fcd=20)
    same_capacity(cell.load("vertical_shear"), superimposed(strip, 2 * RIBS * rib / 3000))

    def sag(acting, modulus):
        """EN 1992-1-1, 7.4.3, cracked by the whole characteristic load."""
        bar = (200_000 / modulus * steel, 105, 0)
        flare = (160 * 60 / 2, 100, 160 * 60**3 / 36)
        axis, I_1 = whole([rectangle(1000, 0, 80), rectangle(440, 80, 60), flare, bar])
        cracking = 0.3 * 30 ** (2 / 3) * I_1 / (140 - axis)
        zeta = 1 - 0.5 * (cracking / ((strip.permanent + q) * 3000**2 / 8)) ** 2
        flexibility = zeta / cracked(1000, 80, 520, [bar])[1] + (1 - zeta) / I_1
        return 5 * acting * 3000**4 / 384 * flexibility / modulus

    q, modulus = cell.load("deflection"), concrete_modulus(strip)
    just_met(max(sag(q, modulus) * 350, sag(strip.permanent + 0.3 * q, modulus / (1 + 2.5)) * 250) / 3000)
    assert "too_little_steel" in deck_cell(EN, formwork_only=True, bar_count=1, bar_diameter_mm=4).notes


@pytest.mark.parametrize(("code", "steel", "allowed"), [(EN, 500, 0.3), (NBR, 250, 0.25), (NBR, 700, 0.09)])
def test_redistribution_stops_where_the_support_is_not_ductile(code, steel, allowed):
    """NBR 6118, 14.6.4.3: with 700 mm²/m, x/d is 0.370, and 0.56 − 1.25 x/d is 0.097."""
    grid = {"slab_spans": 2, "top_steel_mm2_m": steel, "ponded_weight": False}
    elastic, relieved = (deck_cell(code, **grid, slab_redistribution=share) for share in (0, 0.3))
    g = slab(code).factors.g * slab(code).permanent
    assert (g + 1.5 * elastic.load("hogging")) / (g + 1.5 * relieved.load("hogging")) == approx(1 - allowed)
    assert ("redistribution_limited" in relieved.notes) == (allowed < 0.3)


def test_class_a_bars_allow_less_redistribution():
    grid = {"slab_spans": 2, "bar_grade": "B500A", **TOP}
    asked, allowed = (deck_cell(EN, **grid, slab_redistribution=share) for share in (0.3, 0.2))
    assert asked.load("hogging") == allowed.load("hogging") and "redistribution_limited" in asked.notes


def test_nbr_marks_top_bars_over_200_mm_apart_and_a_short_bearing():
    for steel in (250, 255):  # 8 mm bars at 201 and 197 mm
        notes = deck_cell(NBR, slab_spans=2, top_steel_mm2_m=steel).notes
        assert ("top_bars_too_far_apart" in notes) == (steel == 250)
    assert "bearing_too_short" in deck_cell(NBR, bearing_end_mm=45).notes - deck_cell(NBR).notes


def over_two_spans(**sheet):
    return deck_cell(EN, deck(shear_kn_m=400, **sheet), span_m=2.2, deck_spans=2)


W_D = 1.35 * 11.0 * 9.81 / 1000 + 1.5 * (0.026 * (80 + 60 * 130 / 250) + 0.75)


def test_design_moments_stand_for_moduli():
    sheet = {key: value for key, value in deck()["sheet"][0].items() if "modulus" not in key}
    declared = deck() | {"sheet": [sheet | {"sagging_knm_m": 7.04, "hogging_knm_m": 6.4, "shear_kn_m": 400}]}
    cell = deck_cell(EN, declared, span_m=2.2, deck_spans=2)
    same_demand(cell.utilisation("bending_shear"), W_D * 2200**2 / 8 / 6.4e6)


def test_a_tested_interaction_and_redistribution_over_a_beam():
    cell = over_two_spans(interaction_moment_knm_m=7, interaction_reaction_kn_m=90, redistribution=0.2)
    same_demand(cell.utilisation("crippling"), 0.8 * W_D * 2200**2 / 8 / 7e6 + 1.25 * W_D * 2200 / 90e3)


def test_a_prop_takes_no_redistribution_without_a_declared_resistance():
    def over_a_prop(**sheet):
        cell = deck_cell(EN, deck(shear_kn_m=400, **sheet), span_m=4.4)
        assert cell["props"] == 1
        return cell.utilisation("bending_shear")

    elastic = W_D * 2200**2 / 8 / (20_000 * 320)
    same_demand(over_a_prop(redistribution=0.15), elastic)
    same_demand(over_a_prop(redistribution=0.15, prop_resistance_kn_m=30, prop_bearer_mm=75), 0.85 * elastic)


def test_a_hogging_inertia_counts_on_continuous_spans():
    softer = over_two_spans(hogging_inertia_mm4_m=640_000)
    assert softer.utilisation("deflection") == approx(over_two_spans().utilisation("deflection") / 0.8)
    assert softer.unshored("single") == over_two_spans().unshored("single")


def test_the_webs_may_add_to_vertical_shear():
    resistance = vertical_shear(slab(EN), 0) + 50e3
    cell = deck_cell(EN, shear_model="webs")
    same_capacity(cell.load("vertical_shear"), superimposed(slab(EN), 2 * resistance / 3000))
