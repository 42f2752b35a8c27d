"""The deck file that a fit gives, with each fitted value labelled back-fitted."""

from collections.abc import Mapping
from itertools import takewhile
from typing import Any

import tomli_w

from spantables.codes.editions import EDITIONS
from spantables.products.deck import Deck, Sheet
from spantables.products.model import FORMAT, validated
from spantables.products.values.bond import K_KEYS, M_KEYS, METHOD_KEYS, BondValues
from spantables.report.wording import Wording
from spantables.study.model import Study

Answer = Mapping[str, Any]
_PAIR, _ITS_FACTOR = (*M_KEYS, *K_KEYS), "mk_gamma_sl"


def fitted_values(fitted: Answer) -> dict[str, float | None]:
    """Of one sheet's entry, the inputs that were asked for."""
    return {key: fitted[key] for key in takewhile(lambda key: key != "undetermined", list(fitted)[1:])}


def of_a_sheet(study: Study, key: str) -> bool:
    return isinstance(study.product, Deck) and key in Sheet.model_fields


def _sheet(sheets: Mapping[float, Answer], thickness: float) -> dict[str, Any]:
    """A drawn deck has any thickness, with the bond of the next thinner sheet."""
    if thickness in sheets:
        return dict(sheets[thickness])
    thinner = sheets.get(max((own for own in sheets if own < thickness), default=0), {})
    return {"thickness_mm": thickness} | {k: v for k, v in thinner.items() if k in BondValues.model_fields}


def _with_values(
    sheet: dict[str, Any], values: dict[str, float], study: Study, source: str
) -> dict[str, Any]:
    stale = {key for forms in (M_KEYS, K_KEYS) if values.keys() & forms for key in forms}
    marks: dict[str, Any] = {}
    if values.keys() & {*_PAIR, _ITS_FACTOR}:
        # The pair holds only as it was fitted: with the study's other term and factor.
        marks = {key: study.grid[key] for key in (*_PAIR, _ITS_FACTOR) if key in study.grid}
        marks = {key: value for key, value in marks.items() if key not in stale} | {"mk_back_fitted": True}
        stale.add("mk_mean_line")
    bond = {key for keys in METHOD_KEYS.values() for key in keys}
    if (
        values.keys() & bond
        and not (sheet.keys() & bond) - values.keys() - stale
        and "slenderness_slope_mpa" not in sheet
    ):
        stale.add("tested")  # nothing is left of the tests
    sources = {key: text for key, text in sheet.get("sources", {}).items() if key not in stale | marks.keys()}
    kept = {key: value for key, value in sheet.items() if key not in stale and key != "sources"}
    return kept | marks | values | {"sources": sources | dict.fromkeys(values, source)}


def fitted_deck(w: Wording, study: Study, answer: Answer) -> Deck | None:
    """None if nothing that a deck file holds was determined. Raises InputError if no deck can have it."""
    found = {
        own["thickness_mm"]: values
        for own in answer["fitted"]
        if (values := {k: v for k, v in fitted_values(own).items() if v is not None and of_a_sheet(study, k)})
    }
    if not found:
        return None
    data = study.product.model_dump(mode="json", exclude_defaults=True)
    sheets = {sheet["thickness_mm"]: sheet for sheet in data["sheet"]}
    source = w("compare.source", table=answer["table"][:200], standard=EDITIONS[study.code].title)
    sheets |= {t: _with_values(_sheet(sheets, t), values, study, source) for t, values in found.items()}
    data["sheet"] = [sheets[thickness] for thickness in sorted(sheets)]
    return validated(Deck, data, where=f"the deck fitted to {answer['table']}", key="deck")


def deck_text(w: Wording, deck: Deck) -> str:
    data = deck.model_dump(mode="json", exclude_defaults=True)
    return f"# {w('compare.deck_comment')}\n" + tomli_w.dumps({"format": FORMAT, "deck": data})
