"""The slabs of a study that have no table, and why."""

from collections.abc import Iterator, Sequence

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


def _left_out(
    results: Results, found: Sequence[Tabulation], *, annexed: bool
) -> Iterator[tuple[str, list[str]]]:
    """Each one's label, and the names of its faults."""
    covered = {table.index for item in found for table in item.covers}
    if "bars" in results.tables_shown:
        for label, note in () if annexed else slabs_left_out(list(results.tables())):
            yield label, [name for name, bit in results.note_bits.items() if name in FAULTS and note & bit]
        return
    without = ["deck_spans"] * ("arrangements" in results.tables_shown)
    for tables in grouped(list(results.tables()), ["method"]):
        if annexed == any(table.index in covered for table in tables):
            missing = (table for table in tables if table.index not in covered)
            yield from ((captions.label(table, without=without), table.ruled_out_by) for table in missing)


def left_out_parts(results: Results, found: Sequence[Tabulation], *, annexed: bool) -> list[Part]:
    """A sheet that has its table by another bond method is `annexed`: a buyer does not miss it."""
    w, labels = results.wording, dict[str, dict[str, dict[str, None]]]()
    for label, faults in _left_out(results, found, annexed=annexed):
        reasons = "; ".join(printed_note(w, name) for name in faults) or w("catalogue.dash_bars")
        name, _, rest = label.partition(captions.DOT)
        labels.setdefault(reasons, {}).setdefault(name, {})[rest.replace(captions.DOT, ", ")] = None
    lines = [
        f"{name}{f' ({_some(list(others))})' * any(others)}: {reasons}."
        for reasons, names in labels.items()
        for name, others in names.items()
    ]
    return [Heading(w("catalogue.left_out"), level=3), Bullets(lines, "small")] if lines else []
