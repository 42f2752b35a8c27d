"""What reports say of the bare sheet's section."""

from spantables.slabs.deck.sheet import BareSheet
from spantables.slabs.scope import NotChecked, Statement, never


def statements(sheet: BareSheet) -> list[Statement]:
    return []


def not_checked(sheet: BareSheet) -> NotChecked:
    return never("embossments") if sheet.section.deck.profile_mm else {}
