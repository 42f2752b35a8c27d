"""Loads, props and overhangs in casting, on a plank with one strength and one stiffness, against statics."""

from functools import cache
from math import floor, sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from benchmarks.scalar.beam import Beam, Load
from spantables.codes.clause import PROPOSAL
from spantables.mechanics import beams
from spantables.slabs.checks import Check
from spantables.slabs.formwork import Formwork, Pour
from spantables.slabs.given import Given
from spantables.slabs.propping import Propping, longest_unshored
from spantables.slabs.runs import SheetPropping, UnderOneSheet
from spantables.slabs.spans import spans_of
from tests.validation.statics import statics

pytestmark = pytest.mark.usefixtures("quiet_numpy")
NOT_CHECKED, NONE_SUFFICE = -1, -2
WIDTH, OWN, FRESH, PEOPLE = 500, 0.1, 1.25, 0.5  # mm, and N/mm on it
DEAD, LIVE = 1.2 * OWN, 1.5 * (FRESH + PEOPLE)
STRONG, STIFF, WEAK, SOFT = 1e12, 1e18, 1e6, 3e10
INPUTS = {
    **{"gamma_form": 1.2, "gamma_construction": 1.5, "construction_kn_m2": 1, "construction_line_kn_m": 0},
    **{"form_deflection_ratio": 180, "form_deflection_mm": 0, "span_m": 2, "span_measure": "centres"},
}


class Plank(Formwork):
    LIMIT_STATES = ("form_bending_shear", "form_deflection")
    deflection_clause = PROPOSAL

    def __init__(self, M_Rd=WEAK, EI=STIFF, **inputs):
        given = Given(INPUTS | inputs)
        spans = spans_of(given, assumed_width=lambda: 0.0)
        super().__init__(given, spans, width=WIDTH, own_weight=2e-4, concrete_depth=100, unit_weight=25e-6)
        self.M_Rd, self.EI = M_Rd, EI

    def stiffness(self, pour):
        return self.EI

    def ponding_threshold(self, pour):
        return pour.nominal_span / 250

    def can_check(self, arrangement):
        return np.full(np.shape(arrangement), True)

    def strength_checks(self, pour):
        moment = np.maximum(pour.design("sagging"), pour.design("hogging"))
        return [Check("form_bending_shear", "bending", moment, self.M_Rd, "Nmm", PROPOSAL)]

    def notes(self, pour):
        return {"crippling_not_checked": np.True_}


def effect(name, spans, dead, live, ratio=1):
    """On a first span of one. Four spans stand for any more."""
    counts = (4, 5, 6) if spans > 3 else (spans,)
    found = [statics(tuple(ratio if i % 2 else 1 for i in range(count)), 0) for count in counts]
    return max(dead * beam.everywhere(name) for beam in found) + max(
        live * beam.patterned(name) for beam in found
    )


def sag(length, spans, EI):
    """With the ponded concrete, and its weight."""
    level = effect("deflection", spans, OWN, FRESH) * length**4 / EI
    ponded = 0.7 * level * 25e-6 * WIDTH * (level > length / 250)
    return effect("deflection", spans, OWN, FRESH + ponded) * length**4 / EI, ponded


@cache
def longest(spans, M_Rd=WEAK, EI=STIFF, ratio=1):
    if EI == STIFF:
        return sqrt(M_Rd / max(effect(name, spans, DEAD, LIVE, ratio) for name in ("sagging", "hogging")))
    return brentq(lambda length: sag(length, spans, EI)[0] - length / 180, 100, 9000)


def test_the_design_effects_of_each_option():
    length, line = 2000, 3 * WIDTH
    arrangements = np.array([beams.SINGLE, beams.DOUBLE, beams.TRIPLE])

    def design(name, **inputs):
        return Pour(Plank(**inputs), length, arrangements, 0.2).design(name) / length

    def expected(name, *, concrete=(1, 1, 1), point=(0, 0, 0), pattern="patterned"):
        for spans in (1, 2, 3):
            beam = statics((1,) * spans, 0)
            c = getattr(beam, pattern)(name)
            people = max(c * PEOPLE, point[spans - 1] * beam.point[name] * line / length)
            load = DEAD * beam.everywhere(name) + 1.5 * (c * concrete[spans - 1] * (FRESH + 0.2) + people)
            yield approx(load * (length if name.endswith("ing") else 1), rel=1e-3)

    worker = {"construction_line_kn_m": 3, "single_span_line_load": "anywhere"}
    for name in ("sagging", "hogging", "shear", "end_reaction", "inner_reaction"):
        moment = name.endswith("ing")
        spread = "everywhere" if name.endswith("reaction") else "patterned"
        for inputs, reading in (
            ({}, {}),
            ({"construction_line_kn_m": 0.01}, {}),
            ({"single_span_concrete_factor": 1.5}, {"concrete": (1.5, 1, 1)}),
            ({"reaction_pattern": "all-spans"}, {"pattern": spread}),
            (worker, {"point": (1, moment, moment)}),
            (worker | {"line_load_in_reactions": "yes"}, {"point": (1, 1, 1)}),
            (worker | {"single_span_line_load": "midspan"}, {"point": (1, 1, 1) if moment else (0.5, 0, 0)}),
        ):
            assert design(name, **inputs).tolist() == list(expected(name, **reading)), (name, inputs)


@pytest.mark.parametrize(("M_Rd", "EI", "governing"), [(WEAK, STIFF, 0), (STRONG, SOFT, 1)])
def test_the_unshored_spans(M_Rd, EI, governing):
    found = Propping(Plank(M_Rd, EI)).unshored
    assert np.delete(found.span, beams.CANTILEVER) == approx(
        [longest(spans, M_Rd, EI) - 0.5 for spans in (1, 2, 3, 4, 2, 3, 4)], abs=0.7
    )
    assert (found.governing == governing).all()


@pytest.mark.parametrize("resolution", [1, 10])
@pytest.mark.parametrize("count", [12, 2500])
def test_the_search_finds_the_last_whole_step_of_any_size(count, resolution):
    lengths = np.geomspace(0.5, 16_300, count)
    found = longest_unshored(Plank((DEAD + LIVE) * lengths**2 / 8), np.array(beams.SINGLE), resolution)
    assert (found.span == lengths // resolution * resolution).sum() >= count - 1  # the last is a whole step
    assert found.span[-1] == 16_300


@pytest.mark.parametrize(("weak", "expected"), [((600, 602), 600), ((1000, 1001), 1000), ((0, 0), 1707)])
@pytest.mark.parametrize("resolution", [1, 0.5])
def test_no_span_is_offered_beyond_one_that_fails(weak, expected, resolution):
    class Notched(Plank):
        def jumps(self, arrangement):
            return sorted({*range(20, 1600, 15), weak[1]})

        def strength_checks(self, pour):
            self.M_Rd = np.where((weak[0] < pour.L) & (weak[1] >= pour.L), 1.0, WEAK)
            return super().strength_checks(pour)

    assert longest_unshored(Notched(), np.array(beams.SINGLE), resolution).span == expected


def fewest_props(span, sheet, *plank):
    enough = (n for n in range(41) if span <= (n + 1) * floor(longest(min(sheet * (n + 1), 4), *plank)))
    return next(enough, NONE_SUFFICE)


@pytest.mark.parametrize("plank", [(WEAK, STIFF), (STRONG, SOFT)])
def test_the_props_at_the_limit_of_each_number(plank):
    cases = [
        (sheet, (props + 1) * floor(longest(min(sheet * (props + 1), 4), *plank)) + more)
        for sheet in (1, 2, 3, 4)
        for props in (0, 1, 2, 3, 4, 40)
        for more in (0, 0.5)
    ]
    sheets, spans = np.array(cases).T
    propping = Propping(Plank(*plank, span_m=spans / 1000, deck_spans=sheets, max_props=3))
    expected = np.array([fewest_props(span, sheet, *plank) for sheet, span in cases])
    assert propping.props.tolist() == expected.tolist()

    notes, reactions = propping.notes(), propping.reaction(propping.props)
    assert notes.keys() == {"form_too_weak", "too_many_props", "crippling_not_checked"}
    assert (notes["form_too_weak"] == (expected < 0)).all() and (
        notes["too_many_props"] == (expected > 3)
    ).all()
    assert (notes["crippling_not_checked"] == (expected >= 0)).all()
    for at, ((sheet, span), props) in enumerate(zip(cases, expected.tolist(), strict=True)):
        if props < 0:
            assert np.isnan(reactions[at]) and propping.ponded[at] == 0
            continue
        length, count = span / (props + 1), min(sheet * (props + 1), 4)
        sags, ponded = sag(length, count, plank[1])
        on_a_prop = effect("inner_reaction", count, DEAD, LIVE + 1.5 * ponded) * length / WIDTH * (props > 0)
        assert (propping.sag[at], propping.ponded[at], reactions[at]) == approx(
            (sags, ponded, on_a_prop), rel=1e-3
        )


def test_a_prop_takes_the_worst_order_of_pouring_whatever_the_study_says():
    reaction = Propping(Plank(span_m=5, reaction_pattern="all-spans")).reaction(np.array(2))
    assert reaction == approx((1.1 * DEAD + 1.2 * LIVE) * 5000 / 3 / WIDTH)


@pytest.mark.parametrize("ratio", [0.6, 1.5])
def test_unequal_clear_spans(ratio):
    """Each is analysed between the centres of supports 200 mm wide. Props are spaced for the longer."""
    inputs = {"adjacent_span_ratio": ratio, "span_measure": "clear", "support_width_mm": 200}

    def over_two(span):
        first, second = span + 200, ratio * span + 200
        moments = [
            DEAD * beam.everywhere(name) + LIVE * beam.patterned(name)
            for beam in [statics((1, second / first), 0)]
            for name in ("sagging", "hogging")
        ]
        return max(moments) * first**2 - WEAK

    longer, double = max(ratio, 1), brentq(over_two, 500, 3000, xtol=0.01)
    single, propped = (longest(1) - 200) / longer, (2 * floor(longest(2)) - 200) / longer
    cases = [(1, single - 1, 0), (1, single + 1, 1), (2, double - 2, 0), (2, double + 1, 1)]
    sheets, spans, props = np.array([*cases, (1, propped - 0.1, 1), (1, propped + 0.1, 2)]).T
    propping = Propping(Plank(span_m=spans / 1000, deck_spans=sheets, **inputs))
    assert propping.props.tolist() == props.tolist()
    analysed = np.where((sheets == 2) & (props == 0), spans, longer * spans) + 200
    assert propping.supports(propping.props)[0] == approx(analysed / (props + 1))
    root = sqrt(2 * WEAK / (DEAD + LIVE)) - 100
    found = propping.unshored.span.ravel()[[beams.SINGLE, beams.DOUBLE, beams.CANTILEVER, beams.ONE_PROP]]
    assert found == approx(np.array([single, double, root, longest(2)]) - 0.5, abs=0.7)


def test_a_form_that_is_checked_only_as_a_single_span():
    """Its sag is taken at its limit, and it ponds as on the fewest props that may be enough."""

    class Undrawn(Plank):
        def can_check(self, arrangement):
            return arrangement == beams.SINGLE

    lengths = [floor(longest(spans, STRONG, SOFT)) for spans in (1, 2, 3)]
    spans = np.array([lengths[0], 2 * lengths[1] - 5, 3 * lengths[2] - 5, 3 * lengths[2] + 5])
    propping = Propping(Undrawn(STRONG, SOFT, span_m=spans / 1000))
    assert propping.props.tolist() == [0, *[NOT_CHECKED] * 3]
    assert propping.sag[1:] == approx(spans[1:] / 180)
    ponded = [sag(span / count, count, SOFT)[1] for count, span in enumerate(spans[:3], 1)]
    assert propping.ponded == approx([*ponded, 0.7 * spans[3] / 180 * 25e-6 * WIDTH], rel=1e-3)
    notes = propping.notes()
    for name in ("props_not_checked", "casting_fails_at_best"):
        assert notes[name].tolist() == [False, True, True, True]

    # Too weak for a single span, it has a prop, and so does not pond.
    span = 0.99 * lengths[0]
    weak = Propping(Undrawn((DEAD + LIVE) * (0.9 * span) ** 2 / 8, SOFT, span_m=span / 1000))
    assert sag(span, 1, SOFT)[1] > 0 and weak.ponded == 0 and weak.notes()["casting_fails_at_best"]

    stiff = Propping(Undrawn(WEAK, 1.5e11, span_m=np.array([longest(1) + 1, 2700]) / 1000))
    assert stiff.sag == approx([sag(span, 1, 1.5e11)[0] for span in (longest(1) + 1, 2700)])


def test_a_form_that_cannot_be_checked_at_all_is_not_said_to_fail():
    class Unknown(Plank):
        def can_check(self, arrangement):
            return np.full(np.shape(arrangement), False)

    span = floor(longest(1, STRONG, SOFT))
    propping = Propping(Unknown(STRONG, SOFT, span_m=span / 1000, cantilever_m=0.3))
    assert propping.notes().keys() == {"props_not_checked"}
    assert propping.ponded == approx(sag(span, 1, SOFT)[1]) and propping.ponded > 0
    assert Propping(Unknown(STRONG, np.nan)).ponded == 0


def test_the_limits_on_the_sag_of_a_ponded_form():
    """Each of the two that the study gives takes the place of the usual one."""
    ponded, ratios, caps = np.array(
        [(0, 130, 30), (0.1, 130, 30), (0.1, 130, 0), (0.1, 0, 30), (0.1, 0, 1)]
    ).T
    form = Plank(form_deflection_mm=20, ponded_deflection_ratio=ratios, ponded_deflection_mm=caps)
    limits = form.sag_limit(Pour(form, 3780.0, np.array(beams.SINGLE), ponded))
    assert limits == approx([20, 3780 / 130, 20, 21, 1])


def propped_overhangs(*plank, span, at, **inputs):
    propping = Propping(
        Plank(*plank, span_m=span / 1000, cantilever_m=np.array([0, at - 1, at + 1]) / 1000, **inputs)
    )
    return propping, propping.notes()["cantilever_propped"].tolist()


@pytest.mark.parametrize("span", [1200, 3000])
def test_an_overhang_is_propped_where_its_root_fails(span):
    root = sqrt(2 * WEAK / (DEAD + LIVE))
    propping, propped = propped_overhangs(span=span, at=root - 50, span_measure="clear", support_width_mm=100)
    assert propped == [False, False, True] and "too_many_props" not in propping.notes()
    for most in (0, 1):
        notes = propped_overhangs(span=1200, at=root, max_props=most)[0].notes()
        assert np.any(notes.get("too_many_props", False)) == (most == 0)


def test_an_overhang_is_propped_where_it_makes_the_spans_fail():
    """Over three spans, a moment at the end adds a fifteenth of itself over the far inner support."""
    length = floor(longest(3)) - 20
    spare = WEAK - effect("hogging", 3, DEAD, LIVE) * length**2
    at = sqrt(2 * 15 * spare / (DEAD + LIVE))
    assert propped_overhangs(span=length, at=at, deck_spans=3)[1] == [False, False, True]


@pytest.mark.parametrize("span", [1200, 3000])
def test_an_overhang_is_propped_where_its_tip_sags_too_far(span):
    """It is poured first, and turns the whole span behind it, with or without props."""

    def excess(a):
        flexibility = (a**4 / 8 + a**3 * span / 6) / SOFT
        level = (OWN + FRESH) * flexibility
        return level * (1 + 0.7 * 25e-6 * WIDTH * flexibility) - 2 * a / 180

    assert propped_overhangs(STRONG, SOFT, span=span, at=brentq(excess, 100, 2000))[1] == [False, False, True]


@pytest.mark.parametrize(
    ("inputs", "supports"),
    [
        ({"span_m": 0.9}, [0, 900]),
        (
            {"span_m": 0.8, "deck_spans": 2, "adjacent_span_ratio": 0.5, "span_measure": "clear"},
            [0, 500, 1400],
        ),
        ({"span_m": 2.0, "adjacent_span_ratio": 0.8}, [0, 1000, 2000]),
    ],
)
def test_the_sag_that_stays_in_an_overhang(inputs, supports):
    """It is none where the tip rises, or is propped."""
    overhangs = np.array([100, 700, 900])
    clear = overhangs - 50 * ("span_measure" in inputs)
    propping = Propping(Plank(WEAK, 2e11, cantilever_m=clear / 1000, support_width_mm=100, **inputs))
    tip = supports[-1] + 700
    expected = Beam(supports, [Load((OWN + FRESH) * tip, 0, tip)]).deflection(tip) / 2e11
    assert propping.tip_sag == approx([0, expected, 0])


def props_under_one_sheet(bays):
    """A line at a time goes into each bay that fails, unless a failing neighbour has longer spaces."""
    props = [0] * len(bays)
    while True:
        spaces = [span / (count + 1) for span, count in zip(bays, props, strict=True)]
        owners = np.repeat(range(len(bays)), np.add(props, 1))
        beam, failing = statics(tuple(spaces[bay] for bay in owners[::-1]), 0), []
        for bay, space in enumerate(spaces):
            sagging = beam.by_member["sagging"].reshape(len(owners), len(owners), -1)[:, owners == bay]
            hogging = beam.by_member["hogging"][:, (owners[:-1] == bay) | (owners[1:] == bay)]
            moment = max(DEAD * M.sum(0).max() + LIVE * M.clip(0).sum(0).max() for M in (sagging, hogging))
            failing.append(space * (moment > WEAK))
        if not any(failing):
            return props, spaces, beam, owners
        for bay, space in enumerate(failing):
            props[bay] += bool(space) and space == max(failing[max(bay - 1, 0) : bay + 2])


@pytest.mark.parametrize(
    "bays",
    [(1500, 1600), (1000, 2300), (1800, 1800), (2600, 1500, 1200, 2500), (1700, 1900, 2100), (8200, 1300)],
)
def test_the_props_under_a_sheet_that_covers_unlike_bays(bays):
    sheet = UnderOneSheet()
    found = [SheetPropping(Plank(span_m=span / 1000, deck_spans=len(bays)), None, sheet) for span in bays]
    props, spaces, beam, owners = props_under_one_sheet(bays)
    assert [bay.props for bay in found] == props
    for at, bay in enumerate(found):
        assert bay.supports(bay.props)[0] == approx(spaces[at])
        assert bay.supports(np.array(0)) == (
            approx(bays[at]),
            [beams.DOUBLE, beams.TRIPLE, beams.MULTIPLE][min(len(bays) if props[at] else len(owners), 4) - 2],
        )
        if props[at]:
            R = beam.by_member["inner_reaction"][:, (owners[:-1] == at) & (owners[1:] == at)]
            assert bay.reaction(bay.props) == approx(
                (DEAD * R.sum(0).max() + LIVE * R.clip(0).sum(0).max()) / WIDTH
            )


def test_no_bay_takes_more_than_forty_lines_of_props():
    sheet, longest_bays = UnderOneSheet(), np.array([40.5, 41.5]) * longest(4)
    first, _ = (
        SheetPropping(Plank(span_m=span / 1000, deck_spans=2), None, sheet) for span in (longest_bays, 900)
    )
    assert first.props.tolist() == [40, NONE_SUFFICE]


@pytest.mark.parametrize("ratio", [0.5, 1.6])
def test_the_ratio_of_spans_that_are_analysed_between_faces(ratio):
    """Each loses 200 mm. Among many props, the longer span is at its shortest: two spaces of 1.5 m."""
    form = Plank(adjacent_span_ratio=ratio)
    form.span_allowance = -200.0
    over_beams, over_props = form.laid_on(1500.0, np.array([beams.DOUBLE, beams.MANY_PROPS])).layouts.ratio
    assert over_beams == approx((1700 * ratio - 200) / 1500, abs=1e-4)
    assert min(over_props, 1 / over_props) == approx((3200 * min(ratio, 1 / ratio) - 200) / 3000, abs=1e-4)
    assert (over_props > 1) == (ratio > 1)
