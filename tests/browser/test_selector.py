"""`selector.html` in real Chromium, opened from a file as a visitor would."""

import math
import re

import pytest

import spantables
from spantables.api.examples import example_path
from tests.support import ROOT, deck_study

TYPED = "</script><img src=x onerror=alert(1)> & <b>"
STUDY = deck_study(
    thickness_mm=[0.8, 1.25], depth_mm=[100, 120, 140], span_m=[2.0, 2.5, 3.0, 3.5], method=["m-k", "psc"]
) | {"title": TYPED, "catalogue": {"maker": TYPED, "colour": "#FFD400"}}


@pytest.fixture(scope="module")
def result():
    return spantables.evaluate(STUDY)


@pytest.fixture
def opened(page, tmp_path):
    def open_(result):
        (path,) = spantables.write_catalogue(result, tmp_path, formats="html")
        page.goto(path.as_uri())
        return page

    return open_


def ask(page, span, load):
    page.fill("#span", span)
    page.fill("#load", load)
    cells = "rows => rows.map(row => [...row.cells].map(cell => cell.firstChild?.textContent ?? ''))"
    return page.locator("#slabs tbody tr").evaluate_all(cells)


def test_the_slabs_are_those_of_the_next_longer_span_lightest_first(opened, result):
    page = opened(result)
    cells = result[["load_kn_m2", "self_weight_kn_m2", "props"]].sel({"method": "m-k", "span_m": 3.0})
    enough = cells.to_dataframe().query("load_kn_m2 >= 2.5").sort_values("self_weight_kn_m2")
    expected = [
        [
            *(f"MF-50  ·  {thickness:.2f} mm", f"{depth:g} mm", f"{row.self_weight_kn_m2:.2f} kN/m²"),
            *(f"{math.floor(10 * row.load_kn_m2) / 10:.1f} kN/m²", "shear bond"),
            *("1 line" if row.props else "none", ""),
        ]
        for (thickness, depth), row in enough.iterrows()
    ]
    assert len(expected) == 4 and ask(page, "3", "2.5") == ask(page, "2,51", "2,5") == expected
    assert "next longer tabulated span, 3.00 m" in page.inner_text("#summary")
    assert "back-fitted" in page.inner_text("#remarks")
    page.check("#unpropped")
    assert ask(page, "3", "2.5") == [row for row in expected if row[5] == "none"] != []


def test_no_slab_is_said_only_where_the_tables_show_it(opened, result):
    page = opened(result)
    for span, load, sentence in (
        ("3.5", "19", "No slab of these tables carries 19 kN/m² over 3.50 m."),
        ("2.1", "12", "At the next shorter tabulated span, 2.00 m, there is one"),
        ("1", "30", "shorter than their first span"),
    ):
        assert not ask(page, span, load) and sentence in page.inner_text("#summary")
    count = len(ask(page, "3.5", "1"))
    page.check("#unpropped")
    assert count and not ask(page, "3.5", "1")
    assert f"without props. Slabs that carry it with props: {count}." in page.inner_text("#summary")
    page = opened(spantables.evaluate(deck_study(span_m=[1.2, 2.0])))
    assert not ask(page, "1.2", "20.5") and "tables stop at 20 kN/m²" in page.inner_text("#summary")


def test_a_slab_whose_cantilever_needs_props_is_not_cast_without_props(opened):
    study = ROOT / "tests/cases/commands/cantilever-needs-props.toml"
    page = opened(spantables.evaluate(spantables.load_study(study, grid={"thickness_mm": [0.8, 1.25]})))
    assert [row[5] for row in ask(page, "2.2", "2")] == ["under the cantilever", "none"]
    page.check("#unpropped")
    assert [row[5] for row in ask(page, "2.2", "2")] == ["none"]


def test_methods_do_not_compete_and_the_keyboard_reaches_everything(opened, result):
    page = opened(result)
    for keys in ("2.5", "3"):
        page.keyboard.press("Tab")
        page.keyboard.type(keys)
    page.keyboard.press("Enter")
    assert "carry 3 kN/m² over 2.50 m" in page.inner_text("#summary") and "m-k" in page.inner_text("#shared")
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowDown")
    assert "partial connection" in page.inner_text("#shared") and "0.80" not in page.inner_text("#slabs")


def test_a_bad_value_or_one_beyond_the_tables_gets_no_slab(opened, result):
    page = opened(result)
    for span, load, where, words in (
        ("3.51", "1", "#summary", "The tables end at a span of 3.50 m"),
        ("2", "20.1", "#summary", "No slab"),
        ("abc", "2", "#span-fault", "above zero"),
        ("0", "2", "#span-fault", "above zero"),
        ("2", "-1", "#load-fault", "Type a number"),
        ("2", "1,500", "#load-fault", "thousands"),
    ):
        assert ask(page, span, load) == [] and words in page.inner_text(where)
        assert page.input_value("#span") == span


def test_between_two_spans_the_shorter_must_carry_the_load_too(opened):
    result = spantables.evaluate(deck_study(span_m=[2.0, 2.5]))
    result["load_kn_m2"][0] = 1.0
    with pytest.warns(spantables.SpantablesWarning, match="carries more"):
        page = opened(result)
    assert len(ask(page, "2.5", "3")) == 1 and ask(page, "2.4", "3") == []


def test_it_loads_nothing_keeps_text_as_text_and_suits_a_phone(page, opened, result, serious_findings):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    opened(result)
    assert page.inner_text("h1") == page.title() == TYPED and page.locator("img, b").count() == 0
    assert len(requests) == 1 and "Not checked" in page.inner_text("main")
    assert serious_findings(page) == []
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390 and serious_findings(page) == []


def test_a_joist_is_offered_with_bars_that_pass_check(opened):
    study = spantables.load_study(example_path("joist")).with_values(truss="TR12645", span_m=[3.5, 4.1])
    rows = ask(opened(spantables.evaluate(study)), "3,9", "1,5")
    count, size = re.search(r"(\d)φ([\d,]+)", rows[0][0]).groups()
    bars = {"bar_count": int(count), "bar_diameter_mm": float(size.replace(",", "."))}
    answer = spantables.check(study.with_values(topping_mm=40, span_m=4.1, **bars), 1.5)
    assert answer["passes"] and rows[0][1] == "160 mm" and rows[0][5] == f"{answer['props']} linhas"
    assert "Contraflecha: 12 mm" in rows[0][6]


def test_us_spans_may_be_typed_in_feet_and_inches(opened):
    study = spantables.load_study(example_path("sdi")).with_values(gage=20, concrete_pcf=145)
    page = opened(spantables.evaluate(study))
    assert ask(page, "10'-1\"", "150") == ask(page, "11", "150") != ask(page, "10'", "150")
    assert "psf over 10'-0\"" in page.inner_text("#summary")


def test_a_range_is_read_at_each_studys_own_spans_and_only_under_the_chosen_fire(page, tmp_path):
    deck = deck_study(span_m=[2.0, 3.0], fire_minutes=[0, 60])
    joists = spantables.load_study(example_path("joist"), grid={"span_m": [2.4, 4.0], "topping_mm": 40})
    page.goto(spantables.catalogue([deck, joists], tmp_path, formats="html")[0].as_uri())

    def products(span):
        return {row[0].split()[0] for row in ask(page, span, "1.5")}

    assert products("2.2") == {"MF-50", "Base"} and "2.40 m / 3.00 m" in page.inner_text("#summary")
    assert products("3.5") == {"Base"} and not products("4.1") and "4.00 m" in page.inner_text("#summary")
    page.select_option(".condition", index=1)
    assert products("2.2") == {"MF-50"}  # the joists are not checked in fire
