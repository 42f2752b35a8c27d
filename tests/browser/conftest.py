"""Real Chromium for the tests of the web page and the selector. CHROMIUM names it where PATH does not."""

import pytest

from benchmarks.browser import chromium, chromium_path
from spantables.web.server import serving


@pytest.fixture(scope="session")
def browser():
    if chromium_path() is None:
        pytest.skip("needs a browser: install Chromium, or set CHROMIUM to its path")
    pytest.importorskip("playwright", reason="needs Playwright: pip install '.[test]'")
    with chromium() as running:
        yield running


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


@pytest.fixture(scope="session")
def served(tmp_path_factory, browser):
    with serving(folder := tmp_path_factory.mktemp("work"), 0) as address:
        yield address, folder


@pytest.fixture
def tab(page, served):
    own = served[0].partition("?")[0]
    elsewhere = []
    page.on(
        "request",
        lambda request: request.url.removeprefix("blob:").startswith(own) or elsewhere.append(request.url),
    )
    page.goto(served[0])
    page.wait_for_selector(".cell")
    yield page
    assert not elsewhere
