"""What reports say of a deck in casting."""

import numpy as np

from spantables.slabs import casting_scope
from spantables.slabs.deck.casting_rules import CastingRules
from spantables.slabs.deck.casting_supports import InnerSupports
from spantables.slabs.deck.sheet import BareSheet
from spantables.slabs.scope import NotChecked, Statement, never, values_of


def statements(sheet: BareSheet, rules: CastingRules) -> list[Statement]:
    given, supports = sheet.given, InnerSupports(sheet)
    allowance = values_of(given, "ponding_allowance_kn_m2")
    options = {
        rules.casting_statement: True,
        "ponding_allowance": "bare_deck_kn_m2" in given and allowance != [0],
        "line_load_in_moments": given.any("construction_line_kn_m")
        and "no" in values_of(given, "line_load_in_reactions"),
        "tested_interaction": np.any(supports.over_a_beam.tests_hold),
        "form_redistribution": np.any(supports.redistribution > 0),
    }
    return [*(Statement(key) for key, on in options.items() if on), *casting_scope.statements(given)]


def not_checked(sheet: BareSheet) -> NotChecked:
    has_rule = "form_interaction" in sheet.clauses or np.all(InnerSupports(sheet).over_a_beam.tests_hold)
    lacking = {
        "crippling_with_bending": not has_rule,
        "web_shear": np.any(np.isnan(sheet.casting_shear)),
        "web_crippling": np.all(np.isnan(sheet.end_reaction + sheet.inner_reaction())),
    }
    return casting_scope.not_checked(sheet.given) | never(*(topic for topic, on in lacking.items() if on))
