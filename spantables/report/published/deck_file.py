"""The deck file that a fit gives, with each fitted value labelled back-fitted."""

from collections.abc import Mapping
from itertools import takewhile
from typing import Any

import tomli_w

from spantables.codes.editions import EDITIONS
from spantables.messages import Message
from spantables.products.borrowed import without_marks
from spantables.products.deck import Deck, Sheet
from spantables.products.model import FORMAT, validated
from spantables.products.values.bond import K_KEYS, M_KEYS, VALUES_OF_METHOD, BondValues
from spantables.report.wording import Wording
from spantables.study.model import Study

Answer = Mapping[str, Any]
_PAIR, _ITS_FACTOR = VALUES_OF_METHOD["m-k"], "mk_gamma_sl"
_ORIGINS = ("sources", "fitted")  # each is a table by key


def fitted_values(fitted: Answer) -> dict[str, float | None]:
    """Of one sheet's entry, the inputs that were asked for."""
    return {key: fitted[key] for key in takewhile(lambda key: key != "undetermined", list(fitted)[1:])}


def of_a_sheet(study: Study, key: str) -> bool:
    return isinstance(study.product, Deck) and key in Sheet.model_fields


def _determined(study: Study, fitted: Answer) -> dict[str, float]:
    return {k: v for k, v in fitted_values(fitted).items() if v is not None and of_a_sheet(study, k)}


def _other_forms(values: Mapping[str, float]) -> set[str]:
    return {key for forms in (M_KEYS, K_KEYS) if values.keys() & forms for key in forms}


def overriding_keys(study: Study, answer: Answer) -> list[str]:
    """The study's inputs that would hide the fitted values, and their label."""
    values = {key: value for own in answer["fitted"] for key, value in _determined(study, own).items()}
    return [key for key in study.grid if key in values or key in _other_forms(values)]


def _sheet(sheets: Mapping[float, Answer], thickness: float) -> dict[str, Any]:
    """A drawn deck has any thickness, with the bond of the next thinner sheet and its origins."""
    if thickness in sheets:
        return dict(sheets[thickness])
    thinner = sheets.get(max((own for own in sheets if own < thickness), default=0), {})

    def bond(table: Answer) -> dict[str, Any]:
        return {key: value for key, value in table.items() if key in BondValues.model_fields}

    return {"thickness_mm": thickness} | bond(thinner) | {k: bond(thinner.get(k, {})) for k in _ORIGINS}


def _with_values(sheet: dict[str, Any], fitted: Answer, study: Study, source: str) -> dict[str, Any]:
    values = _determined(study, fitted)
    fit = {"quality": fitted["quality"], **fitted["holds_for"]}
    stale, marks = _other_forms(values), {}
    if values.keys() & {*_PAIR, _ITS_FACTOR}:
        # The pair holds only as it was fitted: with the study's other term, and with its factor.
        values = {key: study.grid[key] for key in _PAIR if key in study.grid and key not in stale} | values
        factor = fit["factors"].get("gamma_sl", values.get(_ITS_FACTOR))
        values, marks = {_ITS_FACTOR: factor} | values, {"mk_back_fitted": True}
        stale = _other_forms(values) | {"mk_mean_line", "mk_tested_to_sdi"}
    bond = {key for keys in VALUES_OF_METHOD.values() for key in keys}
    if (
        values.keys() & bond
        and sheet.keys() & bond <= values.keys() | stale
        and "slenderness_slope_mpa" not in sheet
    ):
        stale.add("tested")  # nothing is left of the tests

    def kept(table: Answer) -> dict[str, Any]:
        return {key: value for key, value in table.items() if key not in stale and key not in _ORIGINS}

    found = kept(without_marks(sheet, {*stale, *marks, *values})) | marks | values
    # A pair whose factor alone was fitted takes that fit's range.
    ranged = [key for key in found if key != _ITS_FACTOR and (key in values or (marks and key in _PAIR))]
    return found | {
        "sources": kept(sheet.get("sources", {})) | dict.fromkeys(values, source),
        "fitted": kept(sheet.get("fitted", {})) | dict.fromkeys(ranged, fit),
    }


def _source(w: Wording, study: Study, table: str, fitted: Answer) -> str:
    source = w("compare.source", table=table[:200], standard=EDITIONS[study.code].title)
    if fitted["quality"] == "close":
        return source
    least, most = (w.number(fitted["ratio"][end], 3) for end in ("min", "max"))
    return source + w(f"compare.source_{fitted['quality']}", least=least, most=most)


def fitted_deck(w: Wording, study: Study, answer: Answer) -> Deck | None:
    """None if nothing that a deck file holds was determined. Raises InputError if no deck can have it."""
    found = {own["thickness_mm"]: own for own in answer["fitted"] if _determined(study, own)}
    if not found:
        return None
    data = study.product.model_dump(mode="json", exclude_defaults=True)
    sheets = {sheet["thickness_mm"]: sheet for sheet in data["sheet"]}
    sheets |= {
        thickness: _with_values(
            _sheet(sheets, thickness), own, study, _source(w, study, answer["table"], own)
        )
        for thickness, own in found.items()
    }
    data["sheet"] = [sheets[thickness] for thickness in sorted(sheets)]
    where = Message("the deck fitted to {table}", "a fôrma ajustada a {table}", table=answer["table"])
    return validated(Deck, data, where=where, key="deck")


def deck_text(w: Wording, deck: Deck) -> str:
    data = deck.model_dump(mode="json", exclude_defaults=True)
    return f"# {w('compare.deck_comment')}\n" + tomli_w.dumps({"format": FORMAT, "deck": data})
