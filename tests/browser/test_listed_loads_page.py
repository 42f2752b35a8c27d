"""In Chromium: the page keeps a study's loads and openings, shows them, and edits them."""

import tomllib

from tests.browser.steps import expect, field, held
from tests.support import ROOT

SAMPLE = ROOT / "tests/formats/loads/study.toml"


def test_listed_loads_are_shown_kept_and_edited(tab):
    written = tomllib.loads(SAMPLE.read_text(encoding="utf-8"))
    tab.set_input_files("#study-file", SAMPLE)
    expect(tab.locator(field("load[1].value_kn"))).to_have_value("8")
    tab.click("summary:has-text('one by one (4)')")
    tab.click("summary:has-text('Load 1')")
    tab.fill(field("load[1].value_kn"), "6")
    expect(tab.locator("#paper")).to_contain_text("lists act together")
    written["load"][0]["value_kn"] = 6
    kept = tomllib.loads(held(tab))
    assert (kept["load"], kept["opening"]) == (written["load"], written["opening"])
