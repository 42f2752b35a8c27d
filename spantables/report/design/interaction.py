"""The table of a slab's partial-interaction diagram."""

from collections.abc import Mapping
from typing import Any

from spantables.report.columns import Column, table
from spantables.report.page.parts import Heading, Paragraph, Part, Together, symbols
from spantables.report.wording import Wording

# Each key's symbol, and its decimals.
_COLUMNS = {
    "x_m": ("L_x", 3),
    "force_kn_m": ("N_c", 2),
    "block_mm": ("x_pl", 2),
    "lever_mm": ("z", 2),
    "deck_moment_knm_m": ("M_pr", 3),
    "resisting_knm_m": ("M_Rd", 3),
    "acting_knm_m": ("M_Sd", 3),
    "load_kn_m2": ("q", 3),
}
_ROUNDING = {"load_kn_m2": "down"}


def interaction_parts(w: Wording, found: Mapping[str, Any] | None) -> list[Part]:
    if not found:
        return []
    columns = [
        Column(symbol, [row[key] for row in found["sections"]], key, decimals, _ROUNDING.get(key, "nearest"))
        for key, (symbol, decimals) in _COLUMNS.items()
    ]
    lengths = {key: w.quantity(key, found[key], 3) for key in ("full_connection_m", "critical_m")}
    note = Paragraph(symbols(w("design.interaction_note", **lengths)), "small")
    return [Together([Heading(w("design.interaction")), table(w, columns), note])]
