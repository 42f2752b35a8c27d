"""What reports say of spans and of casting, in every system."""

from spantables.slabs.given import Given
from spantables.slabs.scope import NotChecked, Statement, never


def statements(given: Given) -> list[Statement]:
    return [Statement("span"), Statement("arrangements")]


def not_checked(given: Given) -> NotChecked:
    return never("supports", "openings", "fatigue")
