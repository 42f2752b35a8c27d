"""Writes what the docs take from the program: `python -m docs.build`."""

import shutil
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import pdfplumber
from PIL import Image, ImageOps

import spantables
from benchmarks.virtual_test import calibration
from docs.glossary import glossary
from docs.reference import study_reference
from docs.screenshot import web_page
from spantables.api.examples import example_path
from spantables.report.lab.plots import m_k_plot
from spantables.report.page.plot import save_png
from spantables.report.page.style import RULE
from spantables.report.wording import Wording

DOCS = Path(__file__).parent
_MARGIN = 32  # pt
_GAP = 20  # pixels


def _picture(page: pdfplumber.page.Page, name: str, *, top: float = _MARGIN, bottom: float) -> None:
    part = page.crop((_MARGIN, top, page.width - _MARGIN, bottom))
    part.to_image(resolution=130, antialias=True).save(DOCS / f"images/{name}.png")


def _pages(pdf_path: Path, name: str, *headings: str) -> None:
    """The first page with each of these headings, side by side."""
    with pdfplumber.open(pdf_path) as pdf:
        pages = [next(page for page in pdf.pages if page.search(heading)) for heading in headings]
        images = [page.to_image(resolution=100, antialias=True).original for page in pages]
    images = [ImageOps.expand(image, 1, RULE) for image in images]
    width, height = images[0].size
    spread = Image.new("RGB", (len(images) * (width + _GAP) - _GAP, height), "white")
    for place, image in enumerate(images):
        spread.paste(image, (place * (width + _GAP), 0))
    spread.quantize(256, dither=Image.Dither.NONE).save(DOCS / f"images/{name}.png", optimize=True)


def _catalogues(scratch: Path) -> None:
    (pdf,) = spantables.catalogue(example_path("joist"), scratch, formats="pdf", language="en")
    _pages(pdf, "joist-page", "H12 to H16 +added bars in", "casting and quantities")
    (pdf,) = spantables.catalogue(None, scratch, formats="pdf")
    _pages(pdf, "table", "Load-span tables", "Outside the tested range")
    (pdf,) = spantables.catalogue(
        sorted(spantables.init("range", scratch).glob("*.toml")), scratch, formats="pdf"
    )
    _pages(pdf, "range", "Choosing a slab", "MF-75 +maximum spans")
    (DOCS.parent / "outputs/sample").mkdir(parents=True, exist_ok=True)
    shutil.copyfile(pdf, DOCS.parent / "outputs/sample/catalogue.pdf")


def _designs(scratch: Path) -> None:
    studies = [example_path("optimise-deck"), example_path("optimise-trussed")]
    spantables.check(example_path("check"), 3.5, output=scratch)
    spantables.unshored(example_path("unshored"), output=scratch)
    spans, loads = {"from": 2, "to": 5, "step": 0.5}, {"from": 2, "to": 8, "step": 1}
    spantables.optimise(studies, spans, loads, "cost", output=scratch)
    spantables.sensitivity(example_path("sensitivity"), output=scratch)
    spantables.shape(example_path("shape-deck"), max_steel_kg_m2=9.17, load_kn_m2=5, output=scratch)
    for name, start, end in (
        ("check", "Calculation", "Section, mm"),
        ("unshored", "Longest span without props", "The spans of the table above"),
        ("optimise", "Choice of slab", "The best slab for each"),
        ("sensitivity", "Sensitivity", "Each change is made"),
        ("shape", "The next deck", "What more steel buys"),
    ):
        with pdfplumber.open(scratch / f"{name}.pdf") as pdf:
            top, bottom = (pdf.pages[0].search(text)[0]["top"] - 4 for text in (start, end))
            _picture(pdf.pages[0], name, top=top, bottom=bottom)


def _reliability_map(scratch: Path) -> None:
    study, tests = example_path("reliability"), example_path("mf50-bending-tests")
    spantables.reliability(study, tests, 4, grid={"method": "m-k"}, output=scratch)
    shutil.copyfile(scratch / "reliability.png", DOCS / "images/reliability.png")


def _floor(scratch: Path) -> None:
    folder = spantables.init("floor", scratch)
    spantables.floor(folder / "bays.csv", folder / "study.toml", items=folder / "items.csv", output=scratch)
    _pages(scratch / "floor.pdf", "floor", "floor slabs", "Bars to cut")


def _m_k_plot() -> None:
    save_png(partial(m_k_plot, calibration(), Wording()), DOCS / "images/lab-m-k.png", 420, 200)


def main() -> None:
    (DOCS / "study-reference.md").write_text(study_reference(), encoding="utf-8", newline="\n")
    (DOCS / "glossary.md").write_text(glossary(), encoding="utf-8", newline="\n")
    _m_k_plot()
    web_page(DOCS / "images/web-page.png")
    with TemporaryDirectory() as scratch:
        _catalogues(Path(scratch))
        _designs(Path(scratch))
        _floor(Path(scratch))
        _reliability_map(Path(scratch))


if __name__ == "__main__":
    main()
