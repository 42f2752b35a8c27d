"""One slab for a floor: against `check`, against enumeration, and against quantities worked by hand."""

import json
from itertools import product
from math import ceil, pi

import openpyxl
import pandas as pd
import pdfplumber
import pytest
import tomli_w

import spantables
from spantables.api.floor import floor_job
from spantables.design.floor.solution import calculation_of
from spantables.design.floor.survey import Goal
from spantables.reading.frame_cells import source_of
from spantables.report.floor.listing import Column, Listing
from spantables.report.page.parts import plain
from spantables.report.wording import Wording
from tests.support import deck_study, invoke, quick, trussed_study
from tests.web_support import Session

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
RATES = {"unit": "R$", "concrete_per_m3": 500, "sheet_per_kg": 10, "bars_per_kg": 8, "props_per_m": 40}
RATES |= {"truss_per_kg": 9, "blocks_per_m3": 300}
STEEL = 7850e-6  # kg for one metre of one mm²


def bays(*rows, **columns):
    return pd.DataFrame(rows, columns=["bay", "span_m", "width_m", "load_kn_m2"]).assign(**columns)


def deck(**grid):
    return deck_study(code="nbr8800-2024", **grid) | {"cost": RATES}


def joists(**grid):
    base = {"truss": "TR12645", "topping_mm": 40, "block": "eps", "joist_spacing_mm": 500, "fck_mpa": 25}
    return {"system": "joist", "code": "nbr6118-2023", "grid": base | grid, "cost": RATES}


def assert_equals_check(bay, sheet):
    for key in ("passes", "governing", "props", "reservations"):
        assert bay[key] == sheet[key], key
    assert bay["prop_reaction_kn_m"] == pytest.approx(sheet["prop_reaction_kn_m"])
    assert len(bay["checks"]) == len(sheet["checks"])
    for ours, theirs in zip(bay["checks"], sheet["checks"], strict=True):
        assert ours == pytest.approx(theirs)


@pytest.mark.parametrize(
    ("study", "own", "no_props"),
    [
        (deck(), {}, False),
        (deck(thickness_mm=0.8, method="psc-friction"), {"finishes_kn_m2": 1.5, "point_load_kn": 4}, True),
        (deck_study(code="en1994-2004", top_steel_mm2_m=400), {"cantilever_m": 0.9, "deck_spans": 2}, False),
        (trussed_study(), {"occupancy": "office", "bar_diameter_mm": 10}, False),
        (joists(bar_count=2, bar_diameter_mm=8, camber_ratio=350), {"slab_spans": 2}, False),
    ],
)
def test_a_floor_of_one_bay_equals_check(study, own, no_props):
    for span, load in quick([(3.3, 3.0)], soak=product((2.0, 3.3, 4.5), (1.0, 3.0, 12.0))):
        answer = spantables.floor(bays(("A", span, 5, load), **own), study, no_props=no_props)
        sheet = spantables.check(study, load, grid={"span_m": span, **own}, no_props=no_props)
        assert (answer["feasible"], answer["candidates"]) == (sheet["passes"], 1)
        assert answer["bays"][0]["passes"] == sheet["passes"]
        if not no_props:
            assert_equals_check(answer["bays"][0], sheet)


def test_a_bays_items_are_a_studys_loads():
    load = {"kind": "line-across", "value_kn_m": 4, "at_m": 1.0}
    answer = spantables.floor(bays(("A", 2.8, 5, 2)), deck(), items=pd.DataFrame([{"bay": "a", **load}]))
    assert_equals_check(answer["bays"][0], spantables.check(deck() | {"load": [load]}, 2))
    assert answer["bays"][0]["largest_load_kn_m2"] < spantables.check(deck(), 2)["largest_load_kn_m2"]


ROOMS = (("A", 2.4, 6, 2.0), ("B", 3.6, 4, 5.0), ("C", 3.0, 5, 7.0))
COUNTS = (3, 1, 2)
CHOICES = {"thickness_mm": [0.8, 1.25], "depth_mm": [100, 130, 160], "bar_count": [0, 1]}


@pytest.fixture(scope="module")
def each_alone():
    """Every slab on every room by itself, with no search: its verdict, cost, weight and props."""
    found = {}
    for values in product(*CHOICES.values()):
        study = spantables.load_study(deck(method="psc-friction", **dict(zip(CHOICES, values, strict=True))))
        for room, count in zip(ROOMS, COUNTS, strict=True):
            answer = spantables.floor(bays(room, count=count), study)
            if answer["feasible"]:
                area = room[1] * room[2] * count
                found[*values, room[0]] = {
                    "cost": answer["cost"]["total"],
                    "weight": answer["self_weight_kn_m2"] * area,
                    "depth": values[1] * area,
                    "props": answer["bays"][0]["props"],
                }
    return found


@pytest.mark.parametrize("objective", ["cost", "weight", "depth"])
@pytest.mark.parametrize("per_bay", ["", "thickness_mm"])
def test_the_optimum_and_the_runners_up_are_those_of_enumeration(each_alone, objective, per_bay):
    totals, width = {}, 2 - bool(per_bay)
    for common in product(*list(CHOICES.values())[2 - width : 2]):
        least = [
            min(
                (v[objective] for k, v in each_alone.items() if k[3] == name and k[2 - width : 2] == common),
                default=None,
            )
            for name, *_ in ROOMS
        ]
        if None not in least:
            totals[common] = sum(least)
    assert 1 < len(totals) < 6 or per_bay
    study = deck(method="psc-friction", **CHOICES)
    answer = spantables.floor(bays(*ROOMS, count=COUNTS), study, objective, per_bay=per_bay)
    area = answer["quantities"]["area_m2"]

    def total(slab):
        mean = slab["self_weight_kn_m2" if objective == "weight" else "mean_depth_mm"]
        return slab["cost"]["total"] if objective == "cost" else mean * area

    found = [total(slab) for slab in (answer, *answer["alternatives"])]
    assert found == pytest.approx(sorted(totals.values())[:4])
    assert answer["feasible_slabs"] == len(totals)
    assert ("thickness_mm" in answer["slab"]) != bool(per_bay) == ("thickness_mm" in answer["bays"][0])


def test_systems_compete_and_the_hardest_bay_decides():
    studies = [deck(depth_mm=[100, 120, 140, 160, 180]), joists(truss=["TR8645", "TR12645", "TR16745"])]
    table = bays(("Short", 2.0, 5, 2), ("Long", 3.8, 3, 2))
    alone = [spantables.floor(table, study) for study in studies]
    together = spantables.floor(table, studies)
    totals = [each["cost"]["total"] for each in alone]
    assert [each["cost"]["total"] for each in together["best_of_each_study"]] == pytest.approx(totals)
    assert together["cost"]["total"] == pytest.approx(min(totals))
    assert (alone[0]["deciding_bay"], alone[0]["ruled_out"]) == ("Long", 2)  # 100 and 120 mm
    assert alone[1]["bays"][0]["added_bars"] != alone[1]["bays"][1]["added_bars"]


def test_where_nothing_works_the_bays_and_the_reasons_are_named_and_nothing_is_ordered():
    study, table = (
        deck(depth_mm=[120, 140]),
        bays(("Fine", 2, 5, 2), ("Long", 4.4, 5, 1), ("Heavy", 2.2, 5, 90)),
    )
    answer = spantables.floor(table, study, no_props=True)
    assert not answer["feasible"] and answer["quantities"] is answer["cost"] is None
    assert answer["failing_bays"] == answer["bays_without_slab"] == ["Long", "Heavy"]
    assert (
        "needs_props" in answer["bays"][1]["stopped_by"] and "shear_bond" in answer["bays"][2]["stopped_by"]
    )
    assert spantables.floor(table[:1], study, max_depth_mm=110)["bays"][0]["stopped_by"] == ["too_deep"]


def test_a_missing_rate_stops_a_search_for_cost_and_not_a_check():
    rates = {"cost": {key: rate for key, rate in RATES.items() if key != "props_per_m"}}
    study, table = deck(depth_mm=[140, 160]) | rates, bays(("A", 4, 5, 1))
    with pytest.raises(spantables.InputError, match="props_per_m"):
        spantables.floor(table, study, "cost")
    assert spantables.floor(table, study)["minimise"] == "weight"
    cost = spantables.floor(table, deck() | rates)["cost"]
    assert cost["total"] is cost["items"]["props_m"] is None and cost["items"]["sheet_kg"] > 0


def test_casting_follows_the_sheets_as_they_are_cut():
    study, table = deck(thickness_mm=0.8, depth_mm=120), bays(*((n, 2.2, 5, 1) for n in "ABCD"), run="R")
    for longest, spans in ((12, [4]), (8, [2]), (3, [1])):
        answer = spantables.floor(table, study, longest_sheet_m=longest)
        assert [piece["spans"] for piece in answer["quantities"]["pieces"]] == spans
        sheet = spantables.check(study, 1, grid={"span_m": 2.2, "deck_spans": spans[0]})
        assert max(bay["props"] for bay in answer["bays"]) == sheet["props"] == (spans == [1])
    with pytest.raises(spantables.InputError, match=r"row 1: needs a sheet of 2\.3 m"):
        spantables.floor(table, study, longest_sheet_m=2)


def test_a_short_end_span_is_marked_as_lifting():
    table = bays(("Long", 4.0, 5, 5), ("Short", 1.0, 5, 5), run="R", continuous="yes")
    answer = spantables.floor(table, deck(depth_mm=160, top_steel_mm2_m=[300, 600, 900], top_diameter_mm=10))
    assert answer["bays"][1]["hold_down_kn_m"] > 0 and "support_lifts" in answer["reservations"]


def test_a_decks_quantities_and_price_by_hand():
    """MF-50 covers 915 mm with three ribs, and weighs 13.11 kg/m² at 1.25 mm. Half its height is concrete."""
    table = bays(("A", 2.0, 6, 2), ("B", 2.4, 6, 2), ("C", 4.0, 3, 1), run=["R", "R", None], count=[2, 2, 1])
    table = table.assign(bar_count=[0, 0, 1], continuous=["yes", "yes", None])
    study = deck(mesh_mm2_m=200, top_steel_mm2_m=300, bar_diameter_mm=10)
    answer = spantables.floor(table, study, bearing_mm=75, waste_percent=10)
    found, area = answer["quantities"], 2 * 4.4 * 6 + 4 * 3
    assert [(p["length_m"], p["count"], p["bays"]) for p in found["pieces"]] == [
        (4.55, 2 * 7, ["A", "B"]),
        (4.15, 4, ["C"]),
    ]
    assert found["area_m2"] == pytest.approx(area)
    assert found["sheet_kg"] == pytest.approx((14 * 4.55 + 4 * 4.15) * 0.915 * 13.11)
    assert 0 < found["ponding_m3"] < 1.1 * area * 0.7 * 2.4 / 180
    assert found["concrete_m3"] - found["ponding_m3"] == pytest.approx(1.1 * area * 0.115)
    assert found["mesh_kg"] == pytest.approx(1.1 * area * 2 * 200 * STEEL)
    # 300 mm²/m over 6 m takes 36 bars of 8 mm. With the load on B alone, A hogs over 2 M / (g L).
    g = 1.4 * answer["self_weight_kn_m2"]
    moment = (g * 2.0**3 + (g + 1.5 * 2) * 2.4**3) / (8 * 4.4)
    top = ceil(100 * (2 * moment / (g * 2.0) + 0.3 * 2.4)) / 100
    assert [(b["diameter_mm"], b["count"], b["length_m"]) for b in found["bars"]] == [
        (10, 10, 4.15),
        (8, 72, top),
    ]
    assert found["bars_kg"] == pytest.approx(1.1 * STEEL * pi * (25 * 10 * 4.15 + 16 * 72 * top))
    (props,) = found["props"]
    assert (props["bay"], props["at_m"], found["props_m"]) == ("C", [2.0], 3)
    rates = {"sheet_kg": 10, "concrete_m3": 500, "bars_kg": 8, "mesh_kg": 8, "props_m": 40}
    assert answer["cost"]["items"] == pytest.approx(
        {item: found[item] * rate for item, rate in rates.items()}
    )
    assert answer["cost"]["total"] == pytest.approx(sum(answer["cost"]["items"].values()))


def test_the_joists_and_blocks_of_a_room_by_hand():
    study = joists(
        span_measure="clear", support_width_mm=140, block_length_mm=1000, bar_count=1, bar_diameter_mm=8
    )
    found = spantables.floor(bays(("Room", 3, 4.2, 1.5)), study)["quantities"]
    assert [(p["length_m"], p["count"], p["added_bars"]) for p in found["pieces"]] == [(3.1, 9, "1x8")]
    assert found["precast_concrete_m3"] == pytest.approx(9 * 3.1 * 0.12 * 0.03)
    assert found["blocks_m3"] == pytest.approx(3 * 4.2 * 0.12 * 380 / 500)
    assert found["blocks"] == 26
    assert found["bars_kg"] == pytest.approx(9 * 3.1 * 16 * pi * STEEL)


def test_a_wall_along_the_joists_adds_joists_to_the_order():
    study, table = joists(bar_count=2, bar_diameter_mm=8), bays(("Room", 2.6, 4, 1.5))
    items = pd.DataFrame([{"bay": "Room", "kind": "line-along", "value_kn_m": 4, "across_m": 2}])
    answer = spantables.floor(table, study, items=items)
    side_by_side = answer["bays"][0]["details"]["wall_joists"]
    assert side_by_side > 1 and answer["quantities"]["pieces"][0]["count"] == 8 + side_by_side - 1


HOUSE = (
    "house",
    ("comodos.csv", "estudo.toml", "cargas.csv"),
    ("lista de compras", "plano de", "verificações"),
)
OFFICE = "floor", ("bays.csv", "study.toml", "items.csv"), ("order list", "prop schedule", "checks")


@pytest.mark.parametrize(("example", "files", "titles"), quick([HOUSE], soak=[HOUSE, OFFICE]))
def test_the_examples_give_their_files(example, files, titles, tmp_path):
    spantables.init(example, tmp_path)
    table, study, items = (tmp_path / example / name for name in files)
    done = invoke("floor", table, study, "--items", items, "-o", tmp_path / "out", "--json")
    assert (done.exit_code, done.stderr) == (0, "")
    answer = json.loads(done.stdout)
    with pdfplumber.open(tmp_path / "out/floor.pdf") as pdf:
        heads = [page.crop((0, 0, page.width, 70)).extract_text() for page in pdf.pages[:6]]
        order = next(
            page for page, head in zip(pdf.pages, heads, strict=False) if titles[0] in head
        ).extract_text()
    assert [next(n for n, head in enumerate(heads) if title in head) for title in titles] in (
        [2, 3, 4],
        [3, 4, 5],
    )
    assert answer["slab"]["product"] in order and "R$" not in order
    numbers = [
        cell.value
        for row in openpyxl.load_workbook(tmp_path / "out/floor.xlsx").worksheets[3]
        for cell in row
    ]
    assert pytest.approx(answer["cost"]["total"]) in [value for value in numbers if isinstance(value, float)]


def test_a_failing_floor_exits_with_1_and_its_names_stay_text(tmp_path):
    (path := tmp_path / "bays.csv").write_text("bay,span_m,width_m,load_kn_m2\n=1+1,3,5,60\n")
    done = invoke("floor", path, spantables.init("optimise-deck", tmp_path), "-o", tmp_path / "out")
    assert done.exit_code == 1 and "=1+1: " in done.stdout
    cells = [
        cell for sheet in openpyxl.load_workbook(tmp_path / "out/floor.xlsx") for row in sheet for cell in row
    ]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}


def test_a_continuous_runs_steel_is_that_of_enumeration_and_its_pages_show_its_checks():
    table = bays(("A", 3.4, 5, 5), ("B", 2.2, 5, 2), run="R", continuous="yes")
    grid = {"method": "psc-friction", "bar_diameter_mm": 10}
    choices = {"depth_mm": [110, 140], "top_steel_mm2_m": [300, 500], "bar_count": [0, 1]}
    costs = []
    for depth, top, *counts in product(*choices.values(), choices["bar_count"]):
        each = spantables.floor(
            table.assign(bar_count=counts), deck(depth_mm=depth, top_steel_mm2_m=top, **grid)
        )
        costs += [each["cost"]["total"]] if each["feasible"] else []
    job = floor_job(source_of(table, "bays"), None, deck(**choices, **grid), Goal("cost"))
    assert 1 < len(costs) < 16 and job.answer["cost"]["total"] == pytest.approx(min(costs))
    for built, bay in job.bays:
        printed = calculation_of(job.found.best, built)["checks"]
        assert [c["utilisation"] for c in printed] == pytest.approx([c["utilisation"] for c in bay["checks"]])


def test_a_propped_bay_shows_its_use_after_curing_and_a_stairwell_is_told_what_to_do(tmp_path):
    (study := tmp_path / "study.toml").write_text(tomli_w.dumps(joists(bar_count=2, bar_diameter_mm=8)))
    (rooms := tmp_path / "bays.csv").write_text("bay,span_m,width_m,load_kn_m2,Obs.\nHall,2.6,4,1.5,new\n")
    (items := tmp_path / "items.csv").write_text("bay,kind,length_mm,width_mm\nHall,opening,2000,900\n")
    checks = spantables.floor(rooms, study)["bays"][0]["checks"]
    cured = max(check["utilisation"] for check in checks if check["stage"] == "after_curing")
    passing, failing = (
        " ".join(invoke("floor", rooms, study, *more, "-o", tmp_path / "floor.xlsx").stdout.split())
        for more in ((), ("--items", items))
    )
    assert f"Casting (cured: {100 * cured:.0f} %)" in passing and "The column “Obs.” is not" in passing
    assert "rests on those beams" in failing and "rests on those beams" not in passing


def test_the_rows_on_the_page_go_on_to_another_study_that_has_none(tmp_path):
    page, office, house = Session(tmp_path), "A; 2.5; 6; 3", "Sala; 3; 4; 1.5"

    def rows():
        return page.work["asked"]["floor"]["bays"]

    page.do("example", name="mf-50")
    page.set("asked.floor.bays", office)
    page.set("system", "joist")
    assert rows() == office
    page.set("asked.floor.bays", house)
    page.do("example", name="joist")
    assert rows() == house
    page.set("system", "deck")
    assert rows() == office


def test_a_family_pays_for_its_laps_and_scrap():
    product = {"name": "New", "fy_mpa": 280, "sheet": [{"thickness_mm": 0.8}], "family": "trapezoid"}
    product |= {"bend_radius_mm": 0.1, "bearing_end_mm": 50, "bearing_inner_mm": 100}
    sizes = {"deck_height_mm": 75, "pitch_mm": 300, "rib_top_mm": 180, "rib_bottom_mm": 120}
    study = deck_study("en1994-2004", product, thickness_mm=0.8, m_mpa=150, k_mpa=0.03, **sizes)
    study |= {"shape": {"coil_mm": 1200, "lap_mm": 20}, "cost": RATES}
    answer = spantables.floor(bays(("A", 2.0, 6.0, 2.0)), study)
    # The whole coil gives two ribs, which cover 600 mm.
    mass = 7.85 * 0.8 * 1200 / 600 * 6.0 * answer["quantities"]["pieces"][0]["length_m"]
    assert answer["cost"]["items"]["sheet_kg"] == pytest.approx(10 * mass)


@pytest.mark.parametrize(
    ("w", "expected"),
    [
        (Wording(), ["100.1", "53.4", "153.5"]),
        (Wording("pt"), ["100,1", "53,4", "153,5"]),
        (Wording(units="us"), ["220.5", "117.6", "338.1"]),
    ],
)
def test_rows_that_are_rounded_up_add_to_their_total(w, expected):
    listing = Listing("", [Column("mass", "kg", 1, "up")], [[100.01], [53.31]], [153.32])
    assert [plain(row[0]) for row in listing.table(w).rows[1:]] == expected
