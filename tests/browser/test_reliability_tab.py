"""The map and the plan on the tab From tests."""

import pandas as pd

from tests.browser.steps import downloaded, expect, field


def test_the_tests_tab_shows_the_map_and_the_plan(tab, serious_findings, tmp_path):
    tab.click("#tab-tests")
    tab.click("text=Try eight tests on MF-50")
    paper = tab.locator("#reliability")
    expect(paper).to_contain_text("This covers shear bond alone")
    expect(paper.get_by_role("img", name="Map of the reliability index")).to_have_count(4)
    expect(paper).to_contain_text("Further specimens planned on the 1.25 mm sheet: 4")
    assert not serious_findings(tab)

    tab.fill(field("asked.tests.plan"), "2")
    expect(paper).to_contain_text("Further specimens planned on the 1.25 mm sheet: 2")
    plan = pd.read_csv(downloaded(tab, "[data-download=plan]", tmp_path))
    assert plan.specimen.tolist() == ["P1", "P2"] and plan.load_kn.isna().all()
