"""In Chromium: each value keeps its origin, what is typed is understood and kept, and long work is seen."""

import random
import re
import time
import tomllib
from copy import deepcopy
from io import BytesIO

import pdfplumber
from PIL import Image

import spantables.sweep.running
from tests.browser.steps import calm, downloaded, expect, field, held, said
from tests.support import quick

FCK, DEPTH, SPAN, TOPPING = (field(f"grid.{key}") for key in ("fck_mpa", "depth_mm", "span_m", "topping_mm"))


def grid(tab):
    return tomllib.loads(held(tab))["grid"]


def test_a_copy_is_marked_until_each_value_is_replaced_or_confirmed(tab, serious_findings):
    tab.select_option("#deck", ":own")
    expect(tab.locator("#borrowed")).to_contain_text("values are still those of MF-50")
    expect(tab.locator("#paper")).to_contain_text("copied from MF-50")
    expect(said(tab, "deck.fy_mpa")).to_contain_text("Value of MF-50")
    assert not serious_findings(tab)
    tab.fill(field("deck.fy_mpa"), "300")
    said(tab, "deck.pitch_mm").get_by_text("Confirm").click()
    for key in ("fy_mpa", "pitch_mm"):
        expect(said(tab, f"deck.{key}")).to_be_empty()

    tab.fill(field("deck.height_mm"), "60")
    expect(said(tab, "deck.height_mm")).to_contain_text("belong to the old shape")
    assert not any(
        "m_mpa" in sheet or "sources" in sheet for sheet in tomllib.loads(held(tab))["deck"]["sheet"]
    )
    tab.click("text=They all hold for my product")
    expect(tab.locator("#borrowed")).to_have_count(0)
    assert "MF-50" not in re.sub("#.*", "", held(tab))


def test_nothing_typed_is_lost(tab, served):
    tab.fill(DEPTH, "110; 125; 145")
    for keys in (["x", "Backspace"], ["6", "0", "Backspace", "Backspace"]):
        for key in keys:
            tab.press(TOPPING, key)
            held(tab)
        expect(tab.locator(DEPTH)).to_have_value("110; 125; 145")

    tab.select_option("#system", "joist")
    tab.click("#save-first")
    tab.fill("#save-name", "")
    tab.click("#save-new")
    expect(tab.locator("#save-message")).to_contain_text("Type a name")
    tab.fill("#save-name", "rev-A")
    tab.click("#save-new")
    expect(tab.locator("#joist")).to_be_visible()
    text = (served[1] / "rev-A.toml").read_text(encoding="utf-8")
    assert "# or topping_mm, above the deck" in text and "depth_mm = [110, 125, 145]" in text

    tab.reload()
    tab.click("#open-menu summary")
    tab.click("#open-menu >> text=rev-A.toml")
    tab.select_option("#deck", ":own")
    tab.click(field("group.deck.sheet[1]") + " > summary")
    tab.dblclick(field("buttons.deck.sheet[1]") + " >> text=Remove")
    assert len(tomllib.loads(held(tab))["deck"]["sheet"]) == 2
    tab.click("#save")
    expect(tab.locator("#save-name")).to_have_value("rev-A.toml")
    tab.click("#save-new")
    expect(tab.locator("#save-message")).to_contain_text("Saved as")

    tab.keyboard.press("Escape")
    held(tab)
    tab.route("**/edit", lambda route: route.abort())
    tab.fill(FCK, "35")
    tab.click("#download-menu summary")
    tab.click("#download-study")
    expect(tab.locator("#tray")).to_contain_text("No file was exported")
    tab.unroute("**/edit")
    tab.reload()
    assert grid(tab)["fck_mpa"] == 35


# By key: what may be typed, and what the study then holds.
_TYPED = {
    "fck_mpa": {"30": 30, "27,5": 27.5, "25; 35": [25, 35], "3o": "3o", "": None},
    "depth_mm": {"100,120,140": [100, 120, 140], "13 cm": 130, "5": 5, "": None},
    "topping_mm": {"50": 50, "60 70": [60, 70], "x": "x", "": None},
    "span_m": {"2 to 3 step 0.5": {"from": 2, "to": 3, "step": 0.5}, "2 to 4": "2 to 4"},
}
_RIVALS = {"depth_mm": "topping_mm", "topping_mm": "depth_mm"}


def test_random_edits_undos_and_reloads_leave_the_expected_study(tab):
    tab.route("**/view", lambda route: route.fulfill(json={"html": ""}))  # the tables take most of the time
    chance, states, place = random.Random(21), [tomllib.loads(held(tab))], 0
    comments = set(re.findall("# [^#\n]*$", held(tab), re.M))
    for _ in range(quick(30, soak=400)):
        action = chance.choices(["type", "undo", "redo", "reload"], [6, 4, 2, 1])[0]
        if action == "type":
            key = chance.choice(list(_TYPED))
            text, value = chance.choice(list(_TYPED[key].items()))
            if (study := deepcopy(states[place]))["grid"].get(key) == value:
                continue
            tab.fill(field(f"grid.{key}"), text)
            tab.locator(field(f"grid.{key}")).blur()
            study["grid"][key] = value
            if value not in (None, 5) and not isinstance(value, str):
                study["grid"].pop(_RIVALS.get(key), None)
            study["grid"] = {name: one for name, one in study["grid"].items() if one is not None}
            states[place + 1 :], place = [study], place + 1
        elif action == "reload":
            tab.reload()
        else:
            tab.click(f"#{action}", force=True)
            place = min(max(place + (1 if action == "redo" else -1), 0), len(states) - 1)
        if chance.random() < 0.3:  # before the program has answered
            tab.reload()
        text = held(tab)
        assert tomllib.loads(text) == states[place]
        assert all(comment in text for comment in comments)


def test_fields_take_what_engineers_type_and_follow_the_units(tab):
    tab.fill(DEPTH, "100,120")
    said(tab, "grid.depth_mm").get_by_role("button", name="100; 120").click()
    expect(tab.locator(DEPTH)).to_have_value("100; 120")
    tab.click("#tab-find")
    tab.fill(field("asked.find.span_m"), "3.048")
    tab.fill(field("asked.find.load_kn_m2"), "100 psf")
    tab.check("[name='catalogue.units'][value=us]")
    expect(tab.locator("#found h2")).to_contain_text("10'-0\" and 100 psf")
    expect(tab.locator(field("asked.find.span_m"))).to_have_value("10")
    tab.fill(SPAN, "8'; 10' 6\"")
    tab.fill(DEPTH, "5 1/2")
    assert (grid(tab)["span_ft"], grid(tab)["depth_in"]) == ([8, 10.5], 5.5)


def test_a_message_names_labels_and_leads_to_its_field_in_portuguese(tab):
    tab.check("[name='catalogue.language'][value=pt]")
    tab.select_option("#deck", ":own")
    tab.click("[data-go-first]")
    tab.evaluate("document.querySelectorAll('#inputs details').forEach(group => group.open = true)")
    tab.fill(k := field("deck.sheet[2].k_mpa"), "")
    tab.evaluate("document.querySelectorAll('#inputs details').forEach(group => group.open = false)")
    stopping = tab.locator("#stopping")
    expect(stopping).to_contain_text("Chapa 2: 0,95 mm")
    assert not re.search(r"_|\b(and|or|give)\b", stopping.inner_text())
    stopping.get_by_role("button", name="k", exact=True).click()
    expect(tab.locator(k)).to_be_focused()


def test_an_export_shows_its_progress_survives_a_reload_and_is_cancelled(tab, monkeypatch):
    chunks, compute = [], spantables.sweep.running.compute

    def slowly(study, *more, **named):
        if study.cells > 1e6:
            chunks.append(time.sleep(0.5))
        return compute(study, *more, **named)

    monkeypatch.setattr(spantables.sweep.running, "compute", slowly)
    tab.fill(field("grid.finishes_kn_m2"), "0 to 2 step 0.01")
    tab.fill(FCK, "20 to 40 step 0.25")
    tab.click("#download-menu summary")
    tab.dblclick("[data-download=csv]")
    card = tab.locator("#tray .busy", has_text="CSV")
    expect(card).to_contain_text(re.compile(r"part [1-9]\d* of \d+"))
    with tab.expect_response("**/download") as resumed:
        tab.reload()
    assert resumed.value.json()["done"] > 0
    tab.select_option("[name='pick.fck_mpa']", "35.0")
    expect(tab.locator("#view .title")).to_contain_text("35 MPa")
    with tab.expect_response(lambda response: response.request.method == "DELETE"):
        card.get_by_role("button").click()
    expect(card).to_have_count(0)
    tab.wait_for_timeout(900)
    done = len(chunks)
    tab.wait_for_timeout(900)
    assert len(chunks) == done


def test_the_cover_is_previewed_as_it_is_printed(tab, tmp_path):
    Image.new("RGB", (40, 40), "orange").save(logo := BytesIO(), "PNG")
    tab.fill(SPAN, "2.5")
    tab.click(field("group.catalogue") + " > summary")
    tab.fill(field("catalogue.colour"), "#0b2545")
    tab.fill(field("catalogue.maker"), "Acme")
    tab.set_input_files(
        "#logo-file", {"name": "logo.png", "mimeType": "image/png", "buffer": logo.getvalue()}
    )
    for chapter in ("methods", "curves", "example"):
        tab.uncheck(f"[name='catalogue.chapters'][value={chapter}]")
    tab.click("#tab-cover")
    expect(tab.locator("#cover image")).to_be_visible()
    calm(tab)
    title = tab.locator("#cover text", has_text="MF-50 composite").first
    assert title.get_attribute("fill").lower() == "#ffffff"
    with pdfplumber.open(downloaded(tab, "[data-download=pdf]", tmp_path)) as pdf:
        printed = sorted("".join(sign["text"] for sign in pdf.pages[0].chars).replace(" ", ""))
    assert sorted("".join(tab.locator("#cover text").all_text_contents()).replace(" ", "")) == printed
