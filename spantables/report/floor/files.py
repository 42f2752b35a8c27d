"""Writing `floor.pdf` and `floor.xlsx`."""

from pathlib import Path

from spantables.report.design.files import basis_page
from spantables.report.design.parts import wording_of
from spantables.report.floor import lists, summary
from spantables.report.floor.bay_pages import bay_pages
from spantables.report.floor.job import Job
from spantables.report.floor.workbook import write_workbook
from spantables.report.page.parts import Document
from spantables.report.page.pdf import write_pdf
from spantables.report.wording import Wording
from spantables.runtime.output import staging


def _document(w: Wording, job: Job, *, working: bool) -> Document:
    parts = list(summary.page_parts(w, job))
    if job.answer["feasible"]:
        parts += [*lists.order_parts(w, job), *lists.prop_parts(w, job)]
    parts += [*bay_pages(w, job, working=working), *basis_page(w, job.basis)]
    look, title = job.study.catalogue, f"{job.floor.name or w('floor.unnamed')}: {w('floor.slabs')}"
    return Document(title, w, parts, colour=look.colour, paper=look.paper or "")


def write(output: Path, job: Job, language: str, *, working: bool) -> list[str]:
    """An `output` that ends in .pdf or .xlsx gets that file alone; any other is a folder."""
    w = wording_of(job.studies[0], language)
    is_file = output.suffix.lower() in (".pdf", ".xlsx")
    folder, names = (output.parent, [output.name]) if is_file else (output, ["floor.pdf", "floor.xlsx"])
    with staging(folder) as scratch:
        for name in names:
            if name.lower().endswith(".pdf"):
                write_pdf(_document(w, job, working=working), scratch / name)
            else:
                write_workbook(w, job, scratch / name)
    return [str(folder / name) for name in names]
