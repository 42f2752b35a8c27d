"""Writing a comparison: its report, its cells, its heat map and the back-fitted deck."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from spantables.errors import InputError, SpantablesWarning
from spantables.messages import Message
from spantables.products.deck import Deck
from spantables.published.comparison import inputs_of
from spantables.report.design.files import basis_page, write_files
from spantables.report.published.deck_file import deck_text, fitted_deck
from spantables.report.published.parts import parts
from spantables.report.wording import Wording
from spantables.study.model import Study

Answer = Mapping[str, Any]
DECK = "fitted-deck.toml"


def _fitted_deck(w: Wording, study: Study, answer: Answer) -> Deck | None:
    try:
        return fitted_deck(w, study, answer)
    except InputError as error:
        message = Message(
            "{problem}. No deck file was written.",
            "{problem}. Nenhum arquivo de fôrma foi gravado.",
            problem=error.messages[0],
        )
        warnings.warn(message, SpantablesWarning, stacklevel=5)
        return None


def _rows(w: Wording, answer: Answer) -> list[Answer]:
    """Rows of loads and of spans have other inputs, and all of those come first."""
    blank = dict.fromkeys(name for row in answer["rows"] for name in inputs_of(row))
    twice = ("table", "ours") if w.units == "us" else ()
    return [
        blank | row | {f"{key}_us": w.converted(row["quantity"], row[key]) for key in twice}
        for row in answer["rows"]
    ]


def write(output: Path, study: Study, answer: Answer, language: str) -> list[str]:
    w = Wording.of(study.catalogue, language)
    deck = _fitted_deck(w, study, answer)
    return write_files(
        output,
        "compare",
        study,
        w,
        title=f"{w('compare.title')}: {study.title}",
        parts=[*parts(w, study, answer), *basis_page(w, replace(study, product=deck) if deck else study)],
        tables={"compare": _rows(w, answer)},
        texts={DECK: deck_text(w, deck) if deck else None},
    )
