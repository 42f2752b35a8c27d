"""What reports say of a deck in casting."""

from spantables.slabs import casting_scope
from spantables.slabs.deck.sheet import BareSheet
from spantables.slabs.scope import NotChecked, Statement, never


def statements(sheet: BareSheet) -> list[Statement]:
    loads = "casting_deck_en" if "working_area" in sheet.given else "casting_deck_nb"
    return [Statement(loads), *casting_scope.statements(sheet.given)]


def not_checked(sheet: BareSheet) -> NotChecked:
    lacking = [] if "form_interaction" in sheet.standard.clauses else ["crippling_with_bending"]
    return casting_scope.not_checked(sheet.given) | never(*lacking)
