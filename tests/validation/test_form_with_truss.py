"""The U form over a prop and on narrow supports, alone or with its truss, worked by hand."""

from math import hypot, pi, sqrt

import numpy as np
import pytest
from pytest import approx

from benchmarks.scalar.cold_formed import HAT_END, HAT_INNER, nbr_crippling
from spantables.mechanics import beams
from spantables.slabs.checks import worst
from tests.support import outcome_of, trussed_study
from tests.validation.many_cells import outcome_of_each
from tests.validation.ribs import tabulated_form
from tests.validation.scalar_rib import strut

pytestmark = [pytest.mark.usefixtures("quiet_numpy"), pytest.mark.filterwarnings("ignore::UserWarning")]
LEVER, TOP, BOTTOM, WIRE = 80 - 5.5, pi * 9, pi * 12.5, pi * 2.1**2
DIAGONAL = hypot(LEVER, 100, 45)


def by_label(form, length, arrangement):
    return {check.label: check for check in form.checks(np.array(length, float), np.array(arrangement))}


def truss_stiffness(length):
    """From the sag under a uniform load, by virtual work in the chords and the diagonals."""
    bending = 5 * length**4 / 384
    chords, diagonals = bending * (1 / TOP + 1 / BOTTOM), length**2 / 8 * DIAGONAL**3 / (200 * WIRE)
    return 210_000 * LEVER**2 * bending / (chords + diagonals)


def test_the_truss_takes_its_share_over_a_prop():
    """So short a form keeps its whole inertia. Where the option is off, the truss takes nothing."""
    cases = [{"truss_shares_load": on} for on in ("yes", "no")]
    form = outcome_of_each(trussed_study(bearing_mm=60), cases).slab.formwork
    length, inertia = 900, form.section.inertia
    found = by_label(form, length, beams.ONE_PROP)
    share = truss_stiffness(length) / (truss_stiffness(length) + 200_000 * inertia)
    dead, live = 1.15 * form.own_weight, 1.3 * (form.concrete + 0.365)
    shear, hogging = 5 / 8 * (dead + live) * length, (dead + live) * length**2 / 8
    for label, (force, resistance) in {
        "top_wire": ((9 / 128 * dead + 49 / 512 * live) * length**2 / LEVER, strut(6, 200)),
        "bottom_wires": (hogging / LEVER / 2, strut(5, 200)),
        "diagonals": (shear / 2 * DIAGONAL / LEVER, strut(4.2, DIAGONAL)),
        "welds": (shear * 200 / LEVER, 150 * TOP),
    }.items():
        assert found[label].utilisation == approx([share * force / resistance, 0], rel=1e-4), label
    confirmed = {label for label, check in found.items() if check.clause.confirmed}
    assert confirmed == {"form_end_reaction", "form_inner_reaction", "form_sagging", "form_hogging"}
    for label in ("form_sagging", "form_hogging", "form_deflection"):
        shared, alone = found[label].utilisation
        assert shared == approx((1 - share) * alone, rel=1e-4), label


def test_the_bottom_wires_of_a_single_span_are_not_compressed():
    form = outcome_of(trussed_study(truss="TR12645", truss_shares_load="yes")).slab.formwork
    found = by_label(form, 1800, beams.SINGLE)
    assert found["top_wire"].utilisation > 0 and not found["bottom_wires"].active


def test_a_truss_that_would_buckle_first_is_left_out():
    truss = {
        "name": "Thin",
        "height_mm": 200,
        "top_mm": 8,
        "diagonal_mm": 3,
        "bottom_mm": 8,
        "mass_kg_m": 1.6,
    }
    study = trussed_study(form=tabulated_form(), truss="Thin", block_height_mm=200) | {"truss": [truss]}
    form = outcome_of_each(study, [{"truss_shares_load": on} for on in ("yes", "no")]).slab.formwork
    checks = by_label(form, 700, beams.SINGLE)
    assert "diagonals" not in checks and worst(checks.values()) < 1


def test_a_beam_gives_no_more_bearing_than_its_width_and_a_prop_gives_all():
    form = outcome_of_each(
        trussed_study(), [{"support_width_mm": width} for width in (0, 20, 80)]
    ).slab.formwork

    def resistances(row, bearings):
        return approx([2 * nbr_crippling(row, 0.8, 340, 90, 1.6, each, 31 - 4.8) for each in bearings])

    for arrangement, bearings in ((beams.DOUBLE, [50, 20, 50]), (beams.ONE_PROP, [50] * 3)):
        found = by_label(form, 1000, arrangement)
        assert found["form_end_reaction"].resistance == resistances(HAT_END, [50, 20, 50])
        assert found["form_inner_reaction"].resistance == resistances(HAT_INNER, bearings)


def test_the_signature_of_the_bundled_form():
    """In sagging it is near the published one. In hogging its base buckles as a plate, with k from 4 to 7."""
    properties = outcome_of(trussed_study()).slab.properties()
    signature, values = properties["signature"], properties["values"]
    assert signature["sagging"]["distortional_nm"] == approx(910, rel=0.15)
    base, sides = 119.2, [(60.4, 15.1, 30.2), (23.4, 30.2, 0), (16, 26.2, 8)]  # length, level and rise
    to_the_base = sum(length * level for length, level, _ in sides) / (base + sum(side[0] for side in sides))
    plate = pi**2 * 200_000 / (12 * 0.91) * (0.8 / base) ** 2 * values["inertia_mm4"] / to_the_base / 1000
    assert 4 * plate < signature["hogging"]["local_nm"] < 7 * plate
    assert properties["not_declared"] == list(values)[1:]


def test_the_trough_and_the_strip_of_a_family():
    """The air under a stiffener of 30 by 6 mm is no concrete. Each bend has a mean radius of 2.5 mm."""
    family = {"name": "U", "family": "u", "fy_mpa": 340, "sheet": [{"thickness_mm": 1.0}]}
    sizes = {"thickness_mm": 1.0, "form_width_mm": 120, "form_height_mm": 41, "lip_mm": 12}
    plain = outcome_of(trussed_study(form=family, **sizes)).slab
    assert (plain.b_w, *plain.foot) == (96, 120, 120, 41)
    assert plain.section.developed == approx(119 + 2 * (40 + 11.5) - 4 * 2.5 * (2 - pi / 2))
    sizes |= {"trough_stiffeners": 1, "stiffener_depth_mm": 6, "stiffener_width_mm": 30}
    stiffened = outcome_of(trussed_study(form=family, **sizes)).slab
    bottom, top, _ = stiffened.foot
    assert (bottom + top) / 2 == approx(120 - 30 * 6 / 2 / 40, abs=0.01) and bottom < top
    assert stiffened.section.area == approx(119 + 2 * (40 + 11.5) + 2 * sqrt(15**2 + 6**2) - 30)
