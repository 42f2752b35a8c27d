"""Writing a study's reliability: its report, its cells and its plan of tests."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from spantables.errors import OutputError
from spantables.lab import columns
from spantables.lab.files import holds_results
from spantables.messages import Message
from spantables.probability.plan import Assessment
from spantables.report.design.files import basis_page, write_files
from spantables.report.reliability.conclusion import Row
from spantables.report.reliability.parts import report
from spantables.report.spreadsheet import csv_text
from spantables.report.wording import Wording
from spantables.values import units

PLAN = "plan.csv"
_TO_FILL_IN = ("rig_weight_kn", "slip_load_kn", columns.LOAD.name)


def plan_text(w: Wording, specimens: Sequence[Row], *, decimal_comma: bool) -> str:
    """A table for `calibrate`, which takes each quantity in one unit alone."""
    table = {}
    for name, values in pd.DataFrame(specimens).assign(**dict.fromkeys(_TO_FILL_IN, np.nan)).items():
        if unit := w.units == "us" and units.us_unit(name):
            table[units.us_key(name)] = [float(f"{value:.5g}") for value in unit.from_si(values)]
        else:
            table[name] = values.tolist()
    return csv_text(table, decimal_comma=decimal_comma)


def write(output: Path, w: Wording, found: Assessment, answer: Row) -> list[str]:
    study, texts = found.study, dict[str, str | None]()
    if not holds_results(output / PLAN):
        comma = study.catalogue.decimal_comma
        texts[PLAN] = plan_text(w, answer["plan"], decimal_comma=comma) if answer["plan"] else None
    elif answer["plan"]:
        raise OutputError(
            Message(
                "{target} holds the loads of tests, and a new plan would replace it. Rename it, or choose "
                "another folder with -o. Nothing was written.",
                "{target} contém cargas de ensaios, e um novo plano o substituiria. Renomeie-o, ou escolha "
                "outra pasta com -o. Nada foi gravado.",
                target=output / PLAN,
            )
        )
    return write_files(
        output,
        "reliability",
        study,
        w,
        title=f"{w('reliability.title')}: {study.title}",
        parts=[*report(w, found, answer), *basis_page(w, study)],
        tables={"reliability": answer["cells"]},
        texts=texts,
    )
