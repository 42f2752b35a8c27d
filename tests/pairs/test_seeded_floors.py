"""Three properties of floors in which every pair of options meets."""

from functools import partial

import ezdxf
import numpy as np
import pytest

import spantables
from spantables.design.cells import state_names
from spantables.report.catalogue.csv_files import write_loads, write_spans
from spantables.report.catalogue.results import Results
from spantables.report.catalogue.selector.offers import Offers
from spantables.slabs import notes
from spantables.slabs.notes.verdict import MISPLACED_STEEL
from spantables.study.bar_sets import bar_set
from spantables.sweep import stored_notes
from spantables.sweep.description import describe
from spantables.values import units
from tests.pairs.floors import PLAIN_SUPPORTS, described, families
from tests.support import deck_study, outcome_of, quick
from tests.validation.ribs import joist_study

pytestmark = [
    pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning"),
    pytest.mark.usefixtures("quiet_numpy"),
]
every_family = pytest.mark.parametrize("family", families(), ids=str)


def rows(floors, numbers):
    return {name: values[numbers] for name, values in floors.items()}


def joined(*parts):
    size = len(parts[0]["span_m"])
    return {name: np.concatenate([np.broadcast_to(p[name], size) for p in parts]) for name in parts[0]}


def answers(outcome, count):
    """Loads and props, as so many equal parts."""
    size = len(outcome.slab.given.raw["span_m"])
    return (np.broadcast_to(values, size).reshape(count, -1) for values in (outcome.load, outcome.props))


def assert_same(family, floors, loads, props, tolerance=1e-6):
    wrong = ~np.isclose(*loads, rtol=tolerance, atol=tolerance, equal_nan=True) | (props[0] != props[1])
    assert (loads[0] > 0).sum() >= 3, "too few of these floors carry a load"
    assert not wrong.any(), "\n".join(
        f"loads {loads[:, n]}, props {props[:, n]}: {described(family, floors, n)}"
        for n in np.flatnonzero(wrong)[:3]
    )


@every_family
def test_most_floors_carry_a_load_and_every_input_with_a_default_varies(family):
    assert set(family.study.grid) <= set(family.levels)
    assert np.mean(family.outcome(family.floors | PLAIN_SUPPORTS).load > 0) > 0.4


# One floor, two descriptions, one answer.

_SAMPLE = slice(quick(6, soak=None))
_ROUNDED_RATIO = 2e-3  # in casting, the ratio of the lengths that are analysed has four decimals
_SUPPORTS = quick(PLAIN_SUPPORTS, soak={})


@every_family
def test_a_ratio_and_its_inverse_are_the_same_floor_seen_from_its_other_end(family):
    """An odd number of spans has the tabulated span at both ends, and a cantilever stands at one only."""
    some = rows(family.floors, _SAMPLE)
    floors = some | {name: np.zeros(len(some["span_m"])) for name in {"cantilever_m"} & set(some)}
    if "slab_spans" in floors:
        floors["slab_spans"] = np.maximum(floors["slab_spans"] // 2 * 2, 1)
    if "deck_spans" in floors:  # four stands for five as well
        floors["deck_spans"] = np.minimum(floors["deck_spans"], 2)
    ratio = floors["adjacent_span_ratio"]
    inverse = floors | {"span_m": floors["span_m"] * ratio, "adjacent_span_ratio": 1 / ratio}
    assert_same(family, floors, *answers(family.outcome(joined(floors, inverse)), 2), _ROUNDED_RATIO)


@every_family
def test_clear_spans_and_spans_between_centres_are_the_same_floor(family):
    width, some = 0.2, rows(family.floors, _SAMPLE)
    clear = some | {
        "span_measure": np.full(len(some["span_m"]), "clear"),
        "support_width_mm": np.full(len(some["span_m"]), 1000 * width),
    }
    span, overhang = clear["span_m"], clear.get("cantilever_m", 0.0)
    centres = clear | {
        "span_measure": "centres",
        "span_m": span + width,
        "adjacent_span_ratio": (span * clear["adjacent_span_ratio"] + width) / (span + width),
        "cantilever_m": np.where(overhang > 0, overhang + width / 2, 0.0),
    }
    loads, props = answers(family.outcome(joined(clear, centres)), 2)
    # The spacing of props is solved once for all spans. Under one sheet over unequal spans it therefore
    # takes the most unequal ratio that the description allows, and the two differ by about 1 %.
    apart = (props > 0).all(axis=0) & (clear.get("deck_spans", 1) > 1) & (clear["adjacent_span_ratio"] != 1)
    assert np.all(abs(props[0] - props[1])[apart] <= 1)
    assert_same(family, rows(clear, ~apart), loads[:, ~apart], props[:, ~apart], _ROUNDED_RATIO)


@pytest.mark.parametrize(
    ("study", "floor"),
    [
        (deck_study, {"top_steel_mm2_m": 600, "wall_across_kn_m": 5}),
        (joist_study, {"wall_along_kn_m": 2, "point_load_kn": 1}),
    ],
)
def test_walls_load_unequal_spans_alike_from_either_end(study, floor):
    loads = [
        float(outcome_of(study(slab_spans=2, span_m=span, adjacent_span_ratio=ratio, **floor)).load)
        for span, ratio in ((2.0, 1.6), (3.2, 0.625))
    ]
    assert loads[0] == pytest.approx(loads[1]) and loads[0] > 0


@pytest.mark.parametrize(
    "family", [f for f in families() if "profile_mm" in f.document.get("deck", ())], ids=str
)
def test_a_mirrored_drawing_is_the_typed_profile(family, tmp_path):
    points = [[0, 0], [30, 0], [45, 60], [150, 60], [180, 0], [220, 0]]
    drawing = ezdxf.new(units=ezdxf.units.MM)
    drawing.modelspace().add_lwpolyline([(500 - x, y + 70) for x, y in points])
    drawing.saveas(tmp_path / "deck.dxf")
    deck = {key: value for key, value in family.document["deck"].items() if key != "profile_mm"}
    studies = (
        spantables.load_study(family.document | {"deck": deck | profile})
        for profile in ({"profile_mm": points}, {"profile_dxf": str(tmp_path / "deck.dxf")})
    )
    found = [list(answers(family.outcome(family.floors | _SUPPORTS, study), 1)) for study in studies]
    assert_same(family, family.floors, *(np.concatenate(pair) for pair in zip(*found, strict=True)))


@every_family
def test_a_floor_in_us_units_is_the_same_floor(family):
    for number in family.random("units").permutation(family.count)[: quick(4, soak=None)]:
        study = family.validated(family.floor(number))
        typed = {
            units.us_key(name, study.inputs): unit.from_si(value)
            for name, value in study.given.items()
            if (unit := units.us_unit(name))
        }
        plain = {name: value for name, value in study.given.items() if not units.us_unit(name)}
        american = spantables.load_study(family.document | {"grid": plain | typed})
        assert len(typed) > 10 and american.grid.keys() == study.grid.keys()
        for name, value in study.grid.items():
            assert american.grid[name] == (value if isinstance(value, str) else pytest.approx(value)), name


# A harsher floor never carries more.

_LOADS = ("span_m", "finishes_kn_m2", "exposure_class")  # harsher as they rise, though none is a departure
_SAG = ("concrete_kn_m3", "extra_concrete_mm", "finishes_kn_m2", "coating_mm")  # heavier, or softer
# These change the floor, and do not only make it harsher.
_NOT_HARSHER = {
    "slab_spans": "continuity helps the span",
    "cantilever_m": "a cantilever lifts the span behind it",
    "slab_redistribution": "it trades the support against the span",
    "form_redistribution": "it trades the support against the span",
    "shear_model": "the models are rivals, and neither always gives less",
}


def harshness(item):
    """A key that rises with the harshness of that input's values; None if it has no such order."""
    if item.name in _NOT_HARSHER:
        return None
    if item.safer == "lower":
        is_limit = getattr(item.kind, "zero_is_off", False)
        return lambda value: -np.inf if is_limit and not value else -value
    if item.safer == "higher" or item.checks or item.name in _LOADS:
        return lambda value: value
    return (lambda value: value == item.safer) if item.safer else None


def milder_and_harsher(family, each):
    """The same floors twice, but for one input each; and that input's name."""
    steps = [
        (name, low, high)
        for name, levels in family.levels.items()
        if (key := harshness(family.study.inputs[name]))
        for low in levels
        for high in levels
        if key(low) < key(high)
    ]
    random = family.random("harsher")
    floors = rows(family.floors, random.integers(family.count, size=each * len(steps)))
    milder, harsher = ({name: values.copy() for name, values in floors.items()} for _ in range(2))
    for place, (name, low, high) in enumerate(steps):
        own = slice(place * each, (place + 1) * each)
        milder[name][own], harsher[name][own] = low, high
    return milder, harsher, np.repeat([name for name, _, _ in steps], each)


def test_a_wall_that_cracks_the_rib_beforehand_adds_nothing_to_its_load():
    """Plain wires halve the cracking moment. Well past it, a further load adds less sag."""
    study = joist_study(wire_surface="plain", span_m=3.0, deflection_ratio=900, wall_across_kn_m=[0, 2.5])
    outcome = outcome_of(study)
    (rule,) = (rule for rule in outcome.rules if rule.limit_state == "deflection")
    by_label = {c.check(np.float64(1)).label: np.ravel(c.largest_load) for c in outcome.criteria(rule)}
    without, with_wall = by_label["imposed_deflection"]
    assert with_wall > without == pytest.approx(by_label["imposed_deflection_wall_aside"][-1])


@every_family
@pytest.mark.parametrize(
    ("each", "supports"), quick([(2, PLAIN_SUPPORTS)], soak=[(40, PLAIN_SUPPORTS), (2, {})])
)
def test_a_harsher_floor_never_carries_more_nor_needs_fewer_props(family, each, supports):
    milder, harsher, names = milder_and_harsher(family, each)
    outcome = family.outcome(joined(milder, harsher) | supports)
    loads, props = answers(outcome, 2)
    before, after = np.nan_to_num(loads, nan=-1.0)
    unbuildable = ~np.broadcast_to(outcome.buildable, loads.size).reshape(2, -1)
    overhangs = milder.get("cantilever_m", 0) > 0
    hogs = overhangs | (milder.get("slab_spans", 1) > 1)
    propped = np.broadcast_to(outcome.notes.get("cantilever_propped", False), loads.size).reshape(2, -1)
    causes = {
        "weaker steel keeps a support ductile, with more top bars or more redistribution": hogs
        & (names == "gamma_s"),
        "a span that sags more lifts the tip of its cantilever": overhangs & np.isin(names, _SAG),
        "a rib that its weight has cracked gains less sag under the load": np.isin(names, _SAG)
        & (family.system != "deck")
        & (np.broadcast_to(state_names(outcome), loads.size).reshape(2, -1)[0] == "deflection")
        & (after < 1.05 * before),
        "a thicker coating leaves a lighter core": (names == "coating_mm") & (after < before + 1e-3),
        "more props leave less ponded concrete, and less sag": (props[1] > props[0])
        | (propped[1] > propped[0]),
        "a shorter rib has a narrower flange, and may hold too much steel": unbuildable[0]
        & (names == "span_m"),
        "a longer span holds its cantilever better": overhangs & (names == "span_m"),
    }
    gains = (after > before * (1 + 1e-7) + 1e-7) & ~np.any(list(causes.values()), axis=0)
    wrong = gains | ((props[1] < props[0]) & (props[1] >= 0))
    assert np.mean(after < before) > 0.1
    assert not wrong.any(), "\n".join(
        f"{names[n]}: loads {loads[:, n]}, props {props[:, n]}: {described(family, milder, n)}"
        for n in np.flatnonzero(wrong)[:6]
    )


# The commands agree.


def sampled_floors():
    """By their place among the floors, of which the first carry a load."""
    newest = {(family.system, family.code.split("-")[0]): family for family in families()}
    chosen = quick(newest.values(), soak=families())
    return [pytest.param(f, n, id=f"{f}-{n}") for f in chosen for n in range(quick(1, soak=12))]


def fails(study, load, **options):
    return not spantables.check(study, load, **options)["passes"]


def assert_check_and_optimise_repeat_the_cell(study, cell, load):
    sheet, span = spantables.check(study, load), study.grid["span_m"]
    assert sheet["passes"] and sheet["largest_load_kn_m2"] == pytest.approx(float(cell.load_kn_m2))
    assert fails(study, float(cell.load_kn_m2) * 1.001 + 1e-3)
    unpropped = cell.props == 0 and "cantilever_propped" not in sheet["notes"]
    assert fails(study, load, no_props=True) != unpropped
    own = {"bar_count": study.grid["bar_count"]} if study.system != "deck" else None
    for no_props in (False, True):
        works = not set(MISPLACED_STEEL) & set(sheet["notes"]) and (unpropped or not no_props)
        answer = spantables.optimise(study, span, load, no_props=no_props, grid=own)
        assert answer["feasible"] == works
        assert (answer["best"] or answer["nearest"])["load_kn_m2"] == pytest.approx(float(cell.load_kn_m2))
    return unpropped


def assert_the_searches_end_at_the_same_span(study, result, load):
    arrangement = ("single", "double", "triple", "multiple")[study.grid.get("deck_spans", 1) - 1]
    (row,) = (row for row in spantables.unshored(study, load)["spans"] if row["arrangement"] == arrangement)
    first, last = result.span_m.values[[0, -1]]
    if row["shortest_span_m"] <= first <= row["propped_span_m"]:
        expected = min(np.floor(round(100 * row["propped_span_m"], 6)) / 100, last)
        assert float(result.longest_span_m[0]) == pytest.approx(expected)
    for key, no_props in (("propped_span_m", False), ("unpropped_span_m", True)):
        if span := row[key]:
            assert not fails(study, load, grid={"span_m": span}, no_props=no_props)
            assert fails(study, load, grid={"span_m": round(span + 0.001, 3)}, no_props=no_props)


def assert_optimise_takes_the_least_bars(study, cell, load):
    best, index = spantables.optimise(study, study.grid["span_m"], load)["best"], int(cell.least_bars[0])
    assert (best and best["added_bars"]) == (cell.added_bars.values[index] if index >= 0 else None)
    if best:
        assert not fails(study, load, grid=bar_set(best["added_bars"])._asdict())


def assert_the_selector_offers_the_cell(results, cell, unpropped):
    (slab,) = Offers(results).data()["slabs"]
    offer = max(slab["offers"][0], key=lambda offer: (offer.load, -offer.at_least))
    assert min(float(cell.load_kn_m2), 20) - 0.1 < offer.load <= float(cell.load_kn_m2)
    assert (offer.props == 0 and not offer.cantilever_propped) == unpropped


def assert_compare_finds_our_own_files(study, results, folder):
    write_loads(results, folder / "loads.csv")
    write_spans(results, folder / "spans.csv")
    for cell in spantables.compare(study, folder / "loads.csv")["rows"]:
        assert cell["ratio"] == pytest.approx(1, abs=2e-3), cell
    if results.dataset.longest_span_range_ends[0] == 0:
        for cell in spantables.compare(study, folder / "spans.csv")["rows"]:
            # A table of one row may be read as loads, which change faster than the 10 mm of rounding.
            assert 1 - 1e-9 <= cell["ratio"] < (1.005 if cell["quantity"] == "span_m" else np.inf), cell


@pytest.mark.parametrize(("family", "number"), sampled_floors())
def test_the_commands_agree(family, number, tmp_path, monkeypatch):
    # The search for unused inputs and the worked example take most of the time, and change no answer.
    monkeypatch.setattr("spantables.sweep.unused_inputs._unused", lambda *_: ())
    monkeypatch.setattr("spantables.sweep.frame.describe", partial(describe, brief=True))
    floor = family.floor(number)
    largest = float(family.outcome({}, family.validated(floor)).load)
    if not largest > 0.75:
        assert fails(family.validated(floor), 0.8)
        return
    load, span = float(np.floor(7 * min(largest, 20)) / 10), floor["span_m"]
    catalogue = {"loads_kn_m2": [load], "least_load_kn_m2": 0.1}
    if family.system != "deck":
        catalogue |= {"bar_loads_kn_m2": [load], "bar_sets": ["0", "1x6.3", "2x6.3", "2x8", "2x10", "4x8"]}
    study = family.validated(floor, family.document | {"catalogue": catalogue})
    table = study.with_values(span_m=[span, span + 1.5])
    result = spantables.evaluate(table)
    cell, results = result.isel(span_m=0), Results(result, {})
    stored, masks = stored_notes.joined(cell)
    assert not any(stored["note"].item() & masks.get(name, 0) for name in notes.FAULTS)

    unpropped = assert_check_and_optimise_repeat_the_cell(study, cell, load)
    assert_the_searches_end_at_the_same_span(study, result, load)
    assert_the_selector_offers_the_cell(results, cell, unpropped)
    assert_compare_finds_our_own_files(table, results, tmp_path)
    if family.system != "deck":
        assert_optimise_takes_the_least_bars(study, cell, load)
