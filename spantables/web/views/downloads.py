"""The files that the page offers. Each is written by the function that the command line calls."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from spantables.api.catalogue import catalogue
from spantables.api.examples import example_path
from spantables.web.views import compare, sheet, tests
from spantables.web.views.question import Question


def _catalogue(kind: str, question: Question, folder: Path) -> Path:
    first, *others = files = catalogue(question.study, folder, formats=kind)
    if not others:
        return first
    with ZipFile(path := folder / f"{kind}.zip", "w", ZIP_DEFLATED) as archive:
        for file in files:
            archive.write(file, file.name)
    return path


WRITERS: dict[str, Callable[[Question, Path], Path]] = {
    **{kind: partial(_catalogue, kind) for kind in ("pdf", "xlsx", "csv", "html")},
    "sheet": sheet.write_sheet,
    "calibration": tests.write_report,
    "calibrated_deck": tests.write_deck,
    "example_tests": lambda *_: example_path(tests.EXAMPLE),
    "comparison": compare.write_report,
}
