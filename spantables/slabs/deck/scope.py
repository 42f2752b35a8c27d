"""What reports say of a slab on a deck."""

import numpy as np

from spantables.slabs.deck import casting_scope, sheet_scope
from spantables.slabs.deck.sheet import BareSheet
from spantables.slabs.scope import NotChecked, Statement, never, where_off


def statements(sheet: BareSheet) -> list[Statement]:
    given = sheet.given
    options = {
        "cured_deck": True,
        "concentrated": given.any("point_load_kn", "wall_across_kn_m", "wall_along_kn_m"),
        "continuous": np.any(given.raw["slab_spans"] > 1),
        "fire": given.any("fire_minutes"),
        "vibration": given.any("min_frequency_hz"),
        "studs": given.any("stud_count"),
        "bars": given.any("bar_count"),
    }
    cured = [Statement(key) for key, on in options.items() if on]
    return [*sheet_scope.statements(sheet), *casting_scope.statements(sheet), *cured]


def not_checked(sheet: BareSheet) -> NotChecked:
    cured = where_off(sheet.given) | never("end_slip", "beam_action")
    return cured | casting_scope.not_checked(sheet) | sheet_scope.not_checked(sheet)
