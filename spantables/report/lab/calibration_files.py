"""The folder that a calibration leaves."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from spantables.errors import OutputError
from spantables.lab.calibration import Calibration
from spantables.lab.findings import listed
from spantables.messages import Message
from spantables.products.deck import Deck
from spantables.report.lab.answers import named_curves, slenderness_of_curves
from spantables.report.lab.calibration_report import document
from spantables.report.lab.deck_file import deck_text, study_text
from spantables.report.page.pdf import write_pdf
from spantables.report.spreadsheet import write_csv
from spantables.report.wording import Wording
from spantables.runtime.output import staging

DECK_FILE, STUDY_FILE, REPORT, CURVES = "deck.toml", "study.toml", "calibration.pdf", "recovered-curves.csv"


def write_calibration(
    folder: Path,
    results: Sequence[Calibration],
    *,
    deck: Deck,
    file_names: Sequence[str],
    overwrite: bool,
    wording: Wording,
) -> list[str]:
    """All the files or none. Returns their paths."""
    # A name that the system could not decode cannot go into a UTF-8 file as it is.
    files = listed(dict.fromkeys(name.encode(errors="replace").decode() for name in file_names))
    texts = {DECK_FILE: deck_text(deck, results, files=files, wording=wording)}
    if study := study_text(deck, results, deck_file=DECK_FILE, wording=wording):
        texts[STUDY_FILE] = study
    # Only a specimen's curve has its slenderness, so that `simulate` interpolates between tests alone.
    curves = [
        {"curve": name, "slip_mm": np.round(curve.slip, 9), "stress_mpa": np.round(curve.stress, 6)}
        | {"slenderness": round(ratio, 4) if name in result.curves.by_specimen else None}
        | {"thickness_mm": result.thickness}
        for result in results
        for (name, curve), ratio in zip(
            named_curves(result).items(), slenderness_of_curves(result), strict=True
        )
    ]
    with staging(folder, [CURVES]) as scratch:
        for name, text in texts.items():
            target = folder / name
            if not overwrite and target.is_file() and target.read_bytes() != text.encode():
                raise OutputError(
                    Message(
                        "{target} exists and would change. Choose another folder with -o, or give "
                        "{flag:--overwrite} to replace it. Nothing was written.",
                        "{target} já existe e seria alterado. Escolha outra pasta com -o, ou use "
                        "{flag:--overwrite} para substituí-lo. Nada foi gravado.",
                        target=target,
                    )
                )
            (scratch / name).write_bytes(text.encode())
        write_pdf(document(wording, results, files), scratch / REPORT)
        if curves:
            write_csv(scratch / CURVES, curves, decimal_comma=wording.language == "pt")
        return [str(folder / file.name) for file in sorted(scratch.iterdir())]
