"""What reports say of a trussed slab."""

from spantables.slabs import casting_scope
from spantables.slabs.given import Given
from spantables.slabs.scope import NotChecked, Statement, never, values_of, where_off


def statements(given: Given) -> list[Statement]:
    options = {
        "cured_trussed": True,
        "diagonals": "diagonals" in values_of(given, "shear_model"),
        "sharing": "yes" in values_of(given, "truss_shares_load"),
    }
    chosen = [Statement(key) for key, on in options.items() if on]
    return [Statement("casting_trussed"), *casting_scope.statements(given), *chosen]


def not_checked(given: Given) -> NotChecked:
    ponding = ["ponding_in_strength"] if "no" in values_of(given, "ponding_in_strength") else []
    return (
        where_off(given) | never("flange", "anchorage") | casting_scope.not_checked(given) | never(*ponding)
    )
