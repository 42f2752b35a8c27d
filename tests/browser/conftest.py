"""Real Chromium for the tests of the web page and the selector. CHROMIUM names it where PATH does not."""

import os
import shutil

import pytest

NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")


@pytest.fixture(scope="session")
def browser():
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
    if path is None:
        pytest.skip("needs a browser: install Chromium, or set CHROMIUM to its path")
    api = pytest.importorskip("playwright.sync_api", reason="needs Playwright: pip install '.[test]'")
    with api.sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-quic"])
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """A tab of a new profile. A script's error, or a breach of the page's policy, fails the test."""
    context = browser.new_context(viewport={"width": 1366, "height": 768}, locale="en-GB")
    tab, faults = context.new_page(), []
    tab.on("pageerror", lambda error: faults.append(str(error)))
    tab.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
    yield tab
    context.close()
    assert not faults


@pytest.fixture(scope="session")
def serious_findings():
    """What axe finds serious or critical in a tab, as lines to read."""
    axe = pytest.importorskip("axe_playwright_python.sync_playwright").Axe()

    def findings(tab):
        return [
            f"{violation['id']}: {node['html'][:160]}: {node['failureSummary']}"
            for violation in axe.run(tab).response["violations"]
            if violation["impact"] in ("serious", "critical")
            for node in violation["nodes"]
        ]

    return findings
