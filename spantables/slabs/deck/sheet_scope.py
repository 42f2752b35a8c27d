"""What reports say of the bare sheet's section."""

import numpy as np

from spantables.mechanics.trace import plain
from spantables.products.values.section import declared_resistances
from spantables.slabs.casting_scope import steel_grade
from spantables.slabs.deck.sheet import BareSheet
from spantables.slabs.scope import NotChecked, Statement, never


def statements(sheet: BareSheet) -> list[Statement]:
    deck, pitch = sheet.section.deck, sheet.section.profile
    rules, section = sheet.rules, sheet.section
    in_webs, in_flanges = pitch.has_stiffeners
    whole_flanges = in_flanges and rules.stiffened_flange_stress is not None
    one_by_one = in_webs or (in_flanges and not whole_flanges)
    options = {
        "drawn_deck": deck.is_drawn,
        "stiffeners": one_by_one and rules.has_stiffener_rules,
        "stiffened_flanges_aisi": whole_flanges,
        "web_stiffeners_borrowed" if whole_flanges else "stiffeners_borrowed": (
            one_by_one and not rules.has_stiffener_rules
        ),
        "resistances_converted": np.any(sheet.to_this_method != 1)
        and any(declared_resistances(listed.plain()) for listed in deck.sheet),
        "bearing_within_support": any(
            np.any(sheet.bearing(end) < section.bearing(f"bearing_{end}_mm")) for end in ("end", "inner")
        ),
        "family_radius_assumed": deck.family and not deck.bend_radius_mm,
        "embossed_strips": any(deck.embossed()),
        "several_ribs_drawn": pitch.ribs_drawn > 1,
    }
    source = [Statement("drawing_source", {"source": deck.profile_source})] if deck.profile_source else []
    beside_tables = {
        "family": deck.family,
        "yield_capped": np.any(plain(sheet.f_y) < section.f_y),
        "sagging_for_hogging": np.any(sheet.sagging_stands_for_hogging),
    }
    return [
        steel_grade(sheet.given, deck.fy_mpa),
        *source,
        *(Statement(key) for key, on in options.items() if on),
        *(Statement(key, beside_tables=True) for key, on in beside_tables.items() if on),
    ]


def not_checked(sheet: BareSheet) -> NotChecked:
    """A drawing shows no embossments, so its whole area counts unless the deck says what they take."""
    section = sheet.section
    undeclared = np.isnan(section.declared("effective_area_mm2_m")) & np.isnan(section.declared("area_mm2_m"))
    silent = section.deck.embossed_web_mm is None and not any(section.deck.embossed())
    return never("embossments") if section.deck.is_drawn and silent and np.any(undeclared) else {}
