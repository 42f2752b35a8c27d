"""Writing a comparison: its report, its cells, its heat map and the back-fitted deck."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from spantables.errors import InputError, SpantablesWarning
from spantables.output import staging
from spantables.products.deck import Deck
from spantables.published.comparison import inputs_of
from spantables.report.basis import basis_parts
from spantables.report.labels import note_text
from spantables.report.page.parts import Document, NewPage, Part, Plot, Title
from spantables.report.page.pdf import frame_of, write_pdf
from spantables.report.page.plot import save_png
from spantables.report.published.deck_file import deck_text, fitted_deck
from spantables.report.published.parts import parts
from spantables.report.spreadsheet import write_csv
from spantables.report.wording import Wording
from spantables.study.model import Study
from spantables.sweep.description import design_basis

Answer = Mapping[str, Any]
REPORT, CELLS, MAP, DECK = "compare.pdf", "compare.csv", "compare.png", "fitted-deck.toml"
_MARGIN = 12.0  # pt


def _basis(w: Wording, study: Study) -> list[Part]:
    return [NewPage(), Title(w("compare.basis")), *basis_parts(w, study.resolved(), design_basis(study))]


def _fitted_deck(w: Wording, study: Study, answer: Answer) -> Deck | None:
    try:
        return fitted_deck(w, study, answer)
    except InputError as error:
        warnings.warn(f"{error.problems[0]}. No deck file was written.", SpantablesWarning, stacklevel=5)
        return None


def _draw_all(plots: Sequence[Plot], figure: Any) -> None:
    """One under another, within a margin."""
    width = 72 * figure.get_figwidth() - 2 * _MARGIN
    heights = [_MARGIN, *(plot.height for plot in plots), _MARGIN]
    grid = figure.add_gridspec(len(heights), 3, height_ratios=heights, width_ratios=[_MARGIN, width, _MARGIN])
    for place, plot in enumerate(plots, 1):
        plot.draw(figure.add_subfigure(grid[place, 1]))


def _columns(w: Wording, rows: Sequence[Answer]) -> dict[str, list[Any]]:
    inputs = (name for row in rows for name in inputs_of(row))
    names = dict.fromkeys((*inputs, *rows[0]))
    columns = {name: [row.get(name) for row in rows] for name in names if name != "notes"}
    return columns | {"note": ["; ".join(note_text(w, note) for note in row["notes"]) for row in rows]}


def write(output: Path, study: Study, answer: Answer, language: str) -> list[str]:
    w = Wording.of(study.catalogue, language)
    own = list(parts(w, study, answer))
    deck = _fitted_deck(w, study, answer)
    basis = _basis(w, replace(study, product=deck) if deck else study)
    title = f"{w('compare.title')}: {study.title}"
    document = Document(title, w, [*own, *basis], colour=study.catalogue.colour)
    if output.suffix.lower() == ".pdf":
        with staging(output.parent) as scratch:
            write_pdf(document, scratch / output.name)
        return [str(output)]
    plots = [part for part in own if isinstance(part, Plot)]
    with staging(output, [DECK]) as scratch:
        write_pdf(document, scratch / REPORT)
        write_csv(scratch / CELLS, [_columns(w, answer["rows"])], decimal_comma=study.catalogue.decimal_comma)
        size = frame_of(document).width + 2 * _MARGIN, sum(plot.height for plot in plots) + 2 * _MARGIN
        save_png(partial(_draw_all, plots), scratch / MAP, *size)
        if deck:
            (scratch / DECK).write_text(deck_text(w, deck), encoding="utf-8")
    return [str(output / name) for name in (REPORT, CELLS, MAP, *([DECK] if deck else []))]
