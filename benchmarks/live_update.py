"""How long the web page takes from a key to the new table on screen, for the default study.

`python -m benchmarks.live_update OTHER` measures this checkout and another side by side.
"""

import os
import subprocess
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.browser import chromium

ROOT = Path(__file__).parents[1]
# Timed in the browser: from the input event until the frame with the new table is painted.
_ONE_UPDATE = """async (value) => {
    const field = document.getElementById("grid.finishes_kn_m2"), view = document.getElementById("view");
    const before = view.textContent, start = performance.now();
    field.value = value;
    field.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise((done) => {
        const whenFree = () => view.hasAttribute("aria-busy") || done();
        new MutationObserver(whenFree).observe(view, { attributes: true });
    });
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    if (view.textContent === before) throw new Error("the table did not change");
    return performance.now() - start;
}"""


def _page_of(checkout: Path, folder: Path, browser: Any, stack: ExitStack) -> Any:
    command = [sys.executable, "-m", "spantables", "serve", str(folder), "--no-browser", "--port", "0"]
    server = subprocess.Popen(
        command,
        cwd=checkout,
        env={**os.environ, "PYTHONPATH": str(checkout)},
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )
    stack.enter_context(server)
    stack.callback(server.terminate)
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(server.stdout.readline().strip())
    page.wait_for_selector(".cell")
    return page


def side_by_side(checkouts: Sequence[Path], folder: Path, count: int) -> list[list[float]]:
    """Each checkout's times in ms. They take turns, and each update has a load that no earlier one had."""
    with chromium() as browser, ExitStack() as stack:
        pages = [_page_of(checkout.resolve(), folder, browser, stack) for checkout in checkouts]
        times: list[list[float]] = [[] for _ in pages]
        for number in range(count):
            for page, own in list(zip(pages, times, strict=True))[:: 1 if number % 2 else -1]:
                own.append(page.evaluate(_ONE_UPDATE, f"{0.1 * (number + 1):.1f}"))
                # What a page does after its table must not slow the other's turn.
                page.wait_for_selector("#frame:not([data-sending])", state="attached")
        return times


def measure(folder: Path, count: int = 21) -> list[float]:
    return side_by_side([ROOT], folder, count)[0]


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        checkouts = [ROOT, *map(Path, sys.argv[1:])]
        medians = [median(times) for times in side_by_side(checkouts, Path(scratch), 41)]
    print(f"This checkout: median {medians[0]:.0f} ms")
    for checkout, own in zip(checkouts[1:], medians[1:], strict=True):
        print(f"{checkout}: median {own:.0f} ms; this checkout takes {medians[0] / own:.0%} of that")
