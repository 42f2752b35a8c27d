"""All that changed between two editions."""

from typing import Any

from spantables.editions.cells import Table
from spantables.editions.edition import Edition
from spantables.editions.inputs import differences
from spantables.editions.quantities import QUANTITIES, Quantity

_COUNTED = ("props", "more_props", "governing", "notes", "added", "removed")


def change_names(quantity: Quantity) -> dict[str, str]:
    """For programs, by the names of `Change`."""
    worse, better = ("more", "less") if quantity.is_needed else ("lower", "higher")
    return {"WORSE": worse, "BETTER": better} | {
        name: name.lower() for name in ("SAME", "GAINED", "LOST", "EMPTY")
    }


def _as_printed(quantity: Quantity, *editions: Edition) -> Quantity:
    """A catalogue in US units has its spans for a load in whole inches, under other names."""
    variable, or_else = (
        name.replace("_span_m", "_inch_span_m") for name in (quantity.variable, quantity.or_else)
    )
    if variable != quantity.variable and all(variable in edition.dataset for edition in editions):
        return quantity._replace(variable=variable, or_else=or_else)
    return quantity


class Comparison:
    """`tables` start with the loads.

    `lacking` says why a table is not compared: the "old" or the "new" lacks it, or no cell is "shared".
    """

    def __init__(self, old: Edition, new: Edition, *, is_run_again: bool = False) -> None:
        self.is_run_again = is_run_again  # the new edition is the study that the old one holds
        self.old, self.new, self.inputs = old, new, differences(old, new)
        self.tables: list[Table] = []
        self.lacking: dict[str, str] = {}
        for quantity in QUANTITIES:
            quantity = _as_printed(quantity, old, new)
            in_old, in_new = (quantity.variable in edition.dataset for edition in (old, new))
            if (in_old or in_new) and quantity.held_in(old.dataset) and quantity.held_in(new.dataset):
                self.tables.append(table := Table(old, new, quantity))
                if not all(axis.shared.any() for axis in table.axes) and not quantity.is_detail:
                    self.lacking[quantity.name] = "shared"
            elif (in_old or in_new) and not quantity.is_detail:
                self.lacking[quantity.name] = "new" if in_old else "old"

    @property
    def unmatched_inputs(self) -> list[str]:
        """Those of which the editions share no value, so that they share no cell."""
        return [axis.keys[-1] for axis in self.tables[0].axes if not axis.shared.any()]

    def answer(self) -> dict[str, Any]:
        counts = {}
        for table in self.tables:
            found = table.summary.counts
            names = change_names(table.quantity) | {name: name for name in _COUNTED}
            counts[table.quantity.name] = {public: found[name] for name, public in names.items()}
        return {
            **{
                side: {"file": own.name or None, "title": own.study["title"], "version": own.version}
                for side, own in (("old", self.old), ("new", self.new))
            },
            "inputs": [{"key": item.key, "old": item.old, "new": item.new} for item in self.inputs],
            "counts": counts["loads"],
            "tables": counts,
            "not_compared": list(self.lacking),
            "new_notes": dict(self.tables[0].summary.new_notes.most_common()),
        }
