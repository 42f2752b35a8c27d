"""What reports say of spans and of casting, in every system."""

from spantables.slabs.given import Given
from spantables.slabs.scope import NotChecked, Statement, never, values_of


def steel_grade(given: Given, of_the_product: float) -> Statement:
    grades = values_of(given, "fy_mpa") or [of_the_product]
    return Statement("steel_grade", {"fy_mpa": grades}, beside_tables=True)


def statements(given: Given) -> list[Statement]:
    measures, widths = values_of(given, "span_measure"), values_of(given, "support_width_mm")
    options = {
        "span": "centres" in measures,
        "span_clear": "clear" in measures,
        "arrangements": True,
        "sag_all_spans": "all-spans" in values_of(given, "sag_pattern"),
        "reactions_all_spans": "all-spans" in values_of(given, "reaction_pattern"),
        "ponded_weight_left_out": "no" in values_of(given, "ponded_weight"),
    }
    beside_tables = {
        "support_width": ("support_width_mm", widths, [0]),
        "unequal_spans": ("adjacent_span_ratio", values_of(given, "adjacent_span_ratio"), [1]),
    }
    return [
        *(Statement(key) for key, on in options.items() if on),
        *(
            Statement(key, {name: values}, beside_tables=True)
            for key, (name, values, off) in beside_tables.items()
            if values != off
        ),
    ]


def not_checked(given: Given) -> NotChecked:
    return never("supports", "pipes" if given.items.openings else "openings", "fatigue")
