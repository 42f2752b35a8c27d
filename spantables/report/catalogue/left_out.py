"""The slabs of a study that have no table, and why."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from spantables.report.catalogue import captions
from spantables.report.catalogue.joists import slabs_left_out
from spantables.report.catalogue.marks import printed_note
from spantables.report.catalogue.results import Results
from spantables.report.catalogue.tabulation import Tabulation, grouped
from spantables.report.page.parts import Bullets, Heading, Part
from spantables.slabs.notes import FAULTS

_MOST_LISTED = 12


def _some(names: Sequence[str]) -> str:
    return "; ".join(names[:_MOST_LISTED]) + "; …" * bool(names[_MOST_LISTED:])


class LeftOut(NamedTuple):
    label: str
    faults: list[str]
    has_other_method: bool  # its sheet is tabulated by another bond method, so a buyer does not miss it


def left_out(results: Results, found: Sequence[Tabulation]) -> Iterator[LeftOut]:
    covered = {table.index for item in found for table in item.covers}
    if "bars" in results.tables_shown:
        for label, note in slabs_left_out(list(results.tables())):
            faults = [name for name, bit in results.note_bits.items() if name in FAULTS and note & bit]
            yield LeftOut(label, faults, False)
        return
    without = ["deck_spans"] * ("arrangements" in results.tables_shown)
    for tables in grouped(list(results.tables()), ["method"]):
        missing = [table for table in tables if table.index not in covered]
        for table in missing:
            yield LeftOut(
                captions.label(table, without=without), table.ruled_out_by, len(missing) < len(tables)
            )


def left_out_parts(results: Results, slabs: Sequence[LeftOut]) -> list[Part]:
    w, labels = results.wording, dict[str, dict[str, dict[str, None]]]()
    for label, faults, _ in slabs:
        reasons = "; ".join(printed_note(w, name) for name in faults) or w("catalogue.dash_bars")
        name, *rest = label.split(captions.DOT)
        labels.setdefault(reasons, {}).setdefault(name, {})[", ".join(rest)] = None
    lines = [
        f"{name}{f' ({_some(list(others))})' * any(others)}: {reasons}."
        for reasons, names in labels.items()
        for name, others in names.items()
    ]
    return [Heading(w("catalogue.left_out"), level=3), Bullets(lines, "small")] if lines else []
