"""Writing a report's files: a PDF, its plots as one PNG, and CSV tables."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from spantables.report.basis import basis_parts, revision_line
from spantables.report.design.parts import reason
from spantables.report.page.parts import Document, NewPage, Part, Plot, Title
from spantables.report.page.pdf import frame_of, write_pdf
from spantables.report.spreadsheet import with_us_columns, write_csv
from spantables.report.wording import Wording
from spantables.runtime.output import staging
from spantables.study.model import Study
from spantables.sweep.description import design_basis
from spantables.values.units import si_symbol
from spantables.version import __version__

Rows = Sequence[Mapping[str, Any]]


def basis_page(w: Wording, study: Study, *, named: bool = False, **changes: Any) -> list[Part]:
    """`changes` replace entries of the study's design basis."""
    revision = revision_line(w, study.catalogue.revision, __version__)
    title = Title(w("basis.title"), study.title if named else "", revision, size=18)
    return [NewPage(), title, *basis_parts(w, study.resolved(), design_basis(study) | changes)]


def _write_rows(path: Path, rows: Rows, w: Wording, *, decimal_comma: bool) -> None:
    """Notes are worded, as in the catalogue's CSV. A whole number stays whole beside an empty cell."""

    def column(name: str) -> Any:
        values = [row.get(name) for row in rows]
        if si_symbol(name) or any(isinstance(value, float) for value in values):
            return np.array(values, float)
        if name in ("notes", "stopped_by"):
            return ["; ".join(reason(w, note) for note in value or ()) for value in values]
        return ["" if v is None else "; ".join(v) if isinstance(v, list) else str(v) for v in values]

    names = dict.fromkeys(name for row in rows for name in row)
    columns = {"note" if name == "notes" else name: column(name) for name in names}
    write_csv(path, [with_us_columns(columns) if w.units == "us" else columns], decimal_comma=decimal_comma)


def write_files(
    output: Path,
    command: str,
    study: Study,
    w: Wording,
    *,
    title: str,
    parts: Sequence[Part],
    tables: Mapping[str, Rows],
    author: str = "",
    texts: Mapping[str, str | None] | None = None,
) -> list[str]:
    """An `output` that ends in .pdf gets the PDF alone; any other is a folder. `study` gives the look.

    `texts` are further files by name; None for one that the command has only at times.
    """
    look = study.catalogue
    document = Document(title, w, parts, colour=look.colour, paper=look.paper or "", author=author)
    only_pdf = output.suffix.lower() == ".pdf"
    folder, names = (output.parent, [output.name]) if only_pdf else (output, [f"{command}.pdf"])
    texts = {} if only_pdf else texts or {}
    with staging(folder, texts) as scratch:
        write_pdf(document, scratch / names[0])
        if not only_pdf:
            for name, rows in tables.items():
                names.append(f"{name}.csv")
                _write_rows(scratch / names[-1], rows, w, decimal_comma=look.decimal_comma)
            if plots := [part for part in parts if isinstance(part, Plot)]:
                from spantables.report.page.png import save_plots

                names.append(f"{command}.png")
                save_plots(plots, scratch / names[-1], frame_of(document).width)
        for name, text in texts.items():
            if text is not None:
                names.append(name)
                (scratch / name).write_bytes(text.encode())
    return [str(folder / name) for name in names]
