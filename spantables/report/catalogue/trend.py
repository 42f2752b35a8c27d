"""What to look at before a catalogue is published."""

from collections.abc import Iterator

import numpy as np

from spantables.messages import Message
from spantables.report.catalogue.results import Results
from spantables.report.labels import input_text, settings
from spantables.report.wording import Wording

_MOST_LISTED = 10
_NOISE = 1e-6  # kN/m²


def trend_breaks(results: Results, w: Wording, text: str = "trend") -> Iterator[str]:
    """A line for each row in which a longer span carries more than a shorter one."""
    load = np.minimum(results.array("load_kn_m2"), results.options["cap_kn_m2"])
    by_span = np.argsort(results.spans)
    load = np.where(np.isnan(load), -np.inf, load)[..., by_span]  # an empty cell carries least of all
    rises = load[..., 1:] > np.minimum.accumulate(load, axis=-1)[..., :-1] + _NOISE
    rows = np.argwhere(rises.any(axis=-1))
    for *index, row in rows[:_MOST_LISTED].tolist():
        values = {dim: results.values(dim)[i] for dim, i in zip(results.table_dims, index, strict=True)}
        span = results.spans[by_span[int(rises[(*index, row)].argmax()) + 1]]
        where = settings(w, values | {results.row_key: results.rows[row]})
        yield w(f"catalogue.{text}", where=where, span=input_text(w, "span_m", span))
    if len(rows) > _MOST_LISTED:
        yield w("catalogue.more_trends", count=len(rows) - _MOST_LISTED)


def concerns(results: Results) -> Iterator[str]:
    """The warnings for whoever runs the program."""
    if "load" in results.tables_shown:
        yield from trend_breaks(results, results.wording)
    has_bars = "least_bars" in results.dataset and "bars" in results.tables_shown
    if np.isnan(results.array("load_kn_m2")).all() and not (
        has_bars and results.array("least_bars").max() >= 0
    ):
        yield Message(
            "no cell has a load; the reasons are under each table, and in the note column of loads.csv",
            "nenhuma célula tem carga; os motivos estão sob cada tabela e na coluna note de loads.csv",
        ).on_page(
            "no cell has a load; the reasons are under each table",
            "nenhuma célula tem carga; os motivos estão sob cada tabela",
        )
