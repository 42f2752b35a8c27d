"""What reports say of the bare sheet's section."""

import numpy as np

from spantables.slabs.deck.sheet import BareSheet
from spantables.slabs.scope import NotChecked, Statement, never


def statements(sheet: BareSheet) -> list[Statement]:
    deck, pitch = sheet.section.deck, sheet.section.deck.one_pitch()
    stiffened = any(wall.stiffeners for wall in pitch.walls)
    options = {
        "drawn_deck": deck.profile_mm,
        "stiffeners": stiffened and sheet.rules.has_stiffener_rules,
        "stiffeners_borrowed": stiffened and not sheet.rules.has_stiffener_rules,
        "embossed_strips": any(deck.embossed()),
        "several_ribs_drawn": pitch.ribs_drawn > 1,
    }
    source = [Statement("drawing_source", {"source": deck.profile_source})] if deck.profile_source else []
    return [*source, *(Statement(key) for key, on in options.items() if on)]


def not_checked(sheet: BareSheet) -> NotChecked:
    """A drawing shows no embossments, so its whole area counts unless the deck says what they take."""
    section = sheet.section
    undeclared = np.isnan(section.declared("effective_area_mm2_m")) & np.isnan(section.declared("area_mm2_m"))
    silent = section.deck.embossed_web_mm is None and not any(section.deck.embossed())
    return never("embossments") if section.deck.profile_mm and silent and np.any(undeclared) else {}
