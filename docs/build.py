"""Writes what the docs take from the program: `python -m docs.build`."""

import shutil
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import pdfplumber

import spantables
from benchmarks.virtual_test import calibration
from docs.reference import study_reference
from docs.screenshot import web_page
from spantables.api.examples import example_path
from spantables.report.lab.plots import m_k_plot
from spantables.report.page.plot import save_png
from spantables.report.wording import Wording

DOCS = Path(__file__).parent
_MARGIN = 32  # pt


def _picture(page: pdfplumber.page.Page, name: str, *, top: float = _MARGIN, bottom: float) -> None:
    part = page.crop((_MARGIN, top, page.width - _MARGIN, bottom))
    part.to_image(resolution=130, antialias=True).save(DOCS / f"images/{name}.png")


def _first_table(pdf_path: Path, name: str, *, wide_page: int = 0) -> None:
    with pdfplumber.open(pdf_path) as pdf:
        page = [page for page in pdf.pages if page.width > page.height][wide_page]
        _, next_heading = sorted({char["top"] for char in page.chars if "Bold" in char["fontname"]})[:2]
        _picture(page, name, bottom=next_heading - 4)


def _catalogues(scratch: Path) -> None:
    (pdf,) = spantables.catalogue(example_path("trussed"), scratch, formats="pdf")
    _first_table(pdf, "trussed-table")
    (pdf,) = spantables.catalogue(None, scratch, formats="pdf")
    _first_table(pdf, "table", wide_page=1)
    (DOCS.parent / "outputs/sample").mkdir(parents=True, exist_ok=True)
    shutil.copyfile(pdf, DOCS.parent / "outputs/sample/catalogue.pdf")


def _designs(scratch: Path) -> None:
    studies = [example_path("optimise-deck"), example_path("optimise-trussed")]
    spantables.check(example_path("check"), 3.5, output=scratch)
    spantables.unshored(example_path("unshored"), output=scratch)
    spans, loads = {"from": 2, "to": 5, "step": 0.5}, {"from": 2, "to": 8, "step": 1}
    spantables.optimise(studies, spans, loads, "cost", output=scratch)
    spantables.sensitivity(example_path("sensitivity"), output=scratch)
    for name, start, end in (
        ("check", "Calculation sheet", "Given values"),
        ("unshored", "Longest span without props", "The spans of the table below"),
        ("optimise", "Selection chart", "The best slab for each"),
        ("sensitivity", "Largest load, kN", "Left: one input"),
    ):
        with pdfplumber.open(scratch / f"{name}.pdf") as pdf:
            top, bottom = (pdf.pages[0].search(text)[0]["top"] - 4 for text in (start, end))
            _picture(pdf.pages[0], name, top=top, bottom=bottom)


def _m_k_plot() -> None:
    save_png(partial(m_k_plot, calibration(), Wording()), DOCS / "images/lab-m-k.png", 420, 200)


def main() -> None:
    (DOCS / "study-reference.md").write_text(study_reference(), encoding="utf-8", newline="\n")
    _m_k_plot()
    web_page(DOCS / "images/web-page.png")
    with TemporaryDirectory() as scratch:
        _catalogues(Path(scratch))
        _designs(Path(scratch))


if __name__ == "__main__":
    main()
