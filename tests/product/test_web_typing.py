"""What the page's fields make of what is typed, and how it words what is wrong."""

import random
import re
import warnings

import pytest

import spantables
from spantables.inputs import INPUTS
from spantables.report.catalogue.marks import printed_note
from spantables.report.wording import Wording, topic
from spantables.web.form.field import Fields
from spantables.web.form.numbers import number
from spantables.web.form.typed import read_values
from tests.web_support import Session, cells, words

EN, PT, US, KGF = Wording("en"), Wording("pt"), Wording(units="us"), Wording("pt", "kgf/m²")


@pytest.fixture
def page(tmp_path):
    with warnings.catch_warnings():
        yield Session(tmp_path)


def typed(name, text, w):
    """The table that the field writes, and its fault."""
    field = number(Fields({}, (), w), name, "", INPUTS[name].kind, read_values)
    field.write(table := {}, text)
    return table, field.fault(table)


def steps(first, last, step):
    return {"from": first, "to": last, "step": step}


@pytest.mark.parametrize(
    ("name", "text", "w", "key", "value"),
    [
        ("depth_mm", "100,120,140", EN, "depth_mm", [100, 120, 140]),
        ("depth_mm", "100,120,140", PT, "depth_mm", [100, 120, 140]),
        ("depth_mm", "12 cm; 0,14 m", PT, "depth_mm", [120, 140]),
        ("fck_mpa", "27,5", EN, "fck_mpa", 27.5),
        ("fck_mpa", "C25; C30/37", EN, "fck_mpa", [25, 30]),
        ("camber_ratio", "L/350", PT, "camber_ratio", 350),
        ("span_m", "2.5", PT, "span_m", 2.5),
        ("span_m", "2,10", PT, "span_m", 2.1),
        ("span_m", "2,500", EN, "span_m", 2.5),  # no span is 2500 m
        ("span_m", "2,5; 3", EN, "span_m", [2.5, 3]),
        ("span_m", "2, 3", EN, "span_m", [2, 3]),
        ("span_m", "2.5,3.5", EN, "span_m", [2.5, 3.5]),
        ("span_m", "2 a 4 passo 0,2", PT, "span_m", steps(2, 4, 0.2)),
        ("span_m", "2:4:0.5", EN, "span_m", steps(2, 4, 0.5)),
        *(("span_m", text, US, "span_ft", 10.5) for text in ("10' 6\"", "10' - 6\"", "10’-6”", "10 ft 6 in")),
        ("span_m", "8' 6", US, "span_ft", 8.5),
        ("span_m", "8' 10'", US, "span_ft", [8, 10]),
        ("span_m", "10'-1 1/2\"", US, "span_ft", 10.125),
        ("span_m", '6\'-0" to 12\'-0" step 6"', US, "span_ft", steps(6, 12, 0.5)),
        *(("depth_mm", text, US, "depth_in", 5.5) for text in ('5.5"', "5 1/2", '5-1/2"', "5½")),
        ("depth_mm", "4, 4 1/2, 5", US, "depth_in", [4, 4.5, 5]),
        ("fck_mpa", "3,000; 4 ksi", US, "fck_psi", [3000, 4000]),
        ("thickness_mm", "20; 18", US, "gage", [20, 18]),
        ("thickness_mm", "0.0358", US, "thickness_in", 0.0358),
        ("finishes_kn_m2", "100", KGF, "finishes_kn_m2", 0.981),
        ("finishes_kn_m2", "1 kN/m2", KGF, "finishes_kn_m2", 1),
    ],
)
def test_what_is_typed(name, text, w, key, value):
    assert typed(name, text, w) == ({key: value}, None)


@pytest.mark.parametrize(
    ("name", "text", "w", "meanings"),
    [
        ("depth_mm", "100,120", EN, [100.12, [100, 120]]),
        ("depth_mm", "100,120", PT, [100.12, [100, 120]]),
        ("span_m", "8,9", US, [8.9, [8, 9]]),
    ],
)
def test_what_is_ambiguous_is_asked_about_and_each_answer_is_not(name, text, w, meanings):
    table, fault = typed(name, text, w)
    assert list(table.values()) == [text]
    assert [next(iter(typed(name, reading, w)[0].values())) for reading in fault.readings] == meanings


@pytest.mark.parametrize(
    ("name", "text", "w", "reason"),
    [
        ("span_m", "2 to 4", EN, "needs its step"),
        ("span_m", "2,0 a 4,0", PT, "2 a 4 passo 0,2"),
        ("depth_mm", "100; 12o; 140", EN, "“12o”"),
        ("span_m", "10'-13\"", US, "10'-6\""),
        ("span_m", "6-12", US, "6 to 12 step 0.5"),
        ("span_m", "L/350", EN, "not a number"),
        ("span_m", "nan", EN, "not a number"),
        ("fck_mpa", "20/25", EN, "not a number"),
        ("finishes_kn_m2", "5000", KGF, "kgf/m²"),
    ],
)
def test_a_slip_gets_its_own_reason(name, text, w, reason):
    assert reason in typed(name, text, w)[1].reason


def test_any_text_is_kept_or_read():
    chance = random.Random(3)
    for _ in range(1500):
        text = "".join(
            chance.choices([*"0125,.;'\"/- e[½:", " to ", " step ", "ft", " ga"], k=chance.randint(1, 9))
        )
        name, w = chance.choice(["span_m", "depth_mm", "thickness_mm"]), chance.choice([EN, PT, US])
        table, fault = typed(name, text, w)
        for value in table.values():
            assert value == text.strip() and fault if isinstance(value, str) else value != []


def test_the_catalogues_loads_are_typed_in_its_own_unit(page):
    page.do("example", name="joist")
    page.set("catalogue.load_unit", "kgf/m²")
    page.set("catalogue.bar_loads_kn_m2", "1.5")
    assert "1.5 is outside 50.97" in page.said_at("catalogue.bar_loads_kn_m2")
    page.set("catalogue.bar_loads_kn_m2", "100 to 200 step 50")
    assert page.fields()["catalogue.bar_loads_kn_m2"].text == "100; 150; 200"
    assert {100, 150, 200} <= {round(cell["load_kn_m2"] / 0.00981, 6) for cell in cells(page.view("tables"))}


def test_a_gage_field_that_was_emptied_still_takes_a_gage(page):
    page.do("example", name="sdi")
    page.set("grid.thickness_mm", "")
    assert page.set("grid.thickness_mm", "18")["valid"] and page.document["grid"]["gage"] == 18
    page.set("catalogue.units", "si")
    assert page.fields()["grid.thickness_mm"].text == "1.20396"


def test_only_a_valid_value_clears_another_field(page):
    page.set("grid.depth_mm", "110; 125")
    page.set("deck", ":own")
    for path, text in (("grid.topping_mm", "x"), ("grid.topping_mm", "1"), ("deck.profile_mm", "1")):
        before = page.document
        assert not page.set(path, text)["valid"] and len(re.findall("<li>", page.stopping)) <= 2
        assert page.set(path, "")["valid"] and page.document == before


def test_the_last_method_is_not_unticked_into_all(page):
    assert not page.set("grid.method", [])["valid"] and not page.fields()["grid.method"].chosen


def test_the_lists_follow_the_sheets_and_the_trusses(page):
    page.do("example", name="sdi")
    page.do("add", path="deck.sheet")
    page.set("deck.sheet[4].thickness_mm", "22")
    assert len(spantables.load_study(page.document).grid["thickness_mm"]) == 4
    page.set("grid.thickness_mm", "20; 18")
    assert page.set("deck.sheet[1].thickness_mm", "19")["valid"]
    assert page.fields()["grid.thickness_mm"].text == "0.0418; 0.0474"

    page.do("example", name="joist")
    page.do("add", path="truss")
    page.set("truss[1].name", "T1")
    assert "is missing" in words(page.stopping).lower() and "TR8644" not in page.stopping
    sizes = {"height_mm": 100, "top_mm": 6, "diagonal_mm": 4.2, "bottom_mm": 5, "mass_kg_m": 0.9}
    for key, value in sizes.items():
        page.set(f"truss[1].{key}", str(value))
    assert page.set("truss[1].name", "T2")["valid"] and page.document["grid"]["truss"][3:] == ["T2"]
    page.set("system", "trussed")
    page.set("system", "joist")
    assert page.document["truss"][0]["name"] == "T2"
    assert page.do("remove", path="truss[1]")["valid"] and "T2" not in page.text


def test_unsaved_work_is_put_away_only_with_consent(page):
    page.set("catalogue.language", "pt")
    assert "consent" not in page.set("system", "joist", sure=False)
    page.set("grid.fck_mpa", "30")
    before = page.work
    for edit in ({"action": "example", "name": "sdi"}, {"action": "set", "path": "system", "value": "deck"}):
        assert page.do(**edit, sure=False)["consent"] and page.work == before


def test_a_title_that_nobody_typed_follows_the_language(page):
    page.set("deck", "mf-75")
    assert page.set("catalogue.language", "pt")["title"] == "Lajes mistas MF-75"
    page.do("example", name="joist", language="en")
    assert page.set("catalogue.language", "pt")["title"] == "Lajes treliçadas com lajota cerâmica"
    page.set("title", "Minha laje")
    assert page.set("catalogue.language", "en")["title"] == "Minha laje"


def test_a_study_keeps_its_comments_where_they_were(page):
    page.do("example", name="sdi")
    before = page.text
    page.set("grid.fck_mpa", "4000")
    assert page.text == before.replace("fck_psi = 3000", "fck_psi = 4000")
    page.set("deck.embossed_web_mm", "1")
    page.set("grid.deck_spans", "")
    assert all(comment in page.text for comment in re.findall("# [^\n]*", before))
    assert "embossments.\n[[deck.sheet]]" in page.text


@pytest.mark.parametrize("example", ["mf-50", "joist"])
def test_no_message_in_portuguese_has_a_key_a_flag_or_english(page, example):
    page.do("example", name=example, language="pt")
    page.set("deck" if example == "mf-50" else "joist", ":own")
    chance, start, said = random.Random(8), page.work, []
    fields = [field for field in page.fields().values() if field.limits]
    said += [field.meaning for field in page.fields().values()]
    for field in chance.sample(fields, 25):
        page.work = start
        page.set(field.path, chance.choice([*field.limits.split(" a ")[-2:], "100000", "", "2; 1"]))
        said += map(
            words, re.findall(r'<p class="notice[^>]*>(.*?)</p>', page.last["html"].split("<dialog")[0], re.S)
        )
    assert len(set(said)) > 40
    assert not {text for text in said if re.search(r"\w\w_\w|--\w|\[\w|\b(the|and|or|is|give)\b", text)}


def test_no_note_of_a_table_names_a_key():
    texts = [printed_note(w, name) for w in (EN, PT) for name in topic("cell_notes")]
    assert len(texts) > 50 and not [text for text in texts if re.search(r"[a-z]{2}_[a-z]{2}", text)]


def test_the_working_has_no_english_subscript_in_portuguese(page):
    page.do("example", name="joist", language="pt")
    sheet = page.view("sheet", cell=cells(page.view("tables"))[40])
    subscripts = {word for found in re.findall("<sub>(.*?)</sub>", sheet) for word in found.split(",")}
    assert {"bloco", "banzos"} <= subscripts and not subscripts & {
        "block",
        "dry",
        "slab",
        "rib",
        "chords",
        "weld",
    }


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("mesh_mm2_m", "0,92 cm²/m", 92),
        ("mesh_mm2_m", "1,38 cm2/m", 138),
        ("inertia_mm4_m", "46 cm4/m", 460_000),
        ("modulus_mm3_m", "14,6 cm3/m", 14_600),
    ],
)
def test_section_values_may_be_typed_in_centimetres(name, text, value):
    assert typed(name, text, PT) == ({name: value}, None)


def test_several_arrangements_show_the_span_table_that_the_pdf_prints(page):
    page.set("grid.deck_spans", ["1", "2", "3"])
    view = page.view("tables")
    shown = {(cell["values"]["deck_spans"], cell["values"]["thickness_mm"]) for cell in cells(view)}
    assert {count for count, _ in shown} == {1, 2, 3} and {sheet for _, sheet in shown} == {0.8, 0.95, 1.25}
    assert "maximum spans" in words(view) and "pick.deck_spans" not in view
