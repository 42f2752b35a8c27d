"""Taking the bond values of tests, or of a fit, into the study. Nothing else of it changes."""

from collections.abc import Collection, Iterable
from typing import Any

from spantables.inputs import INPUTS, keys_with
from spantables.products.deck import Deck, Sheet
from spantables.report.lab.deck_file import design_values
from spantables.report.labels import input_name, input_text
from spantables.report.published.deck_file import fitted_deck, fitted_values, overriding_keys
from spantables.study.grid import listed
from spantables.web.draft import made_at, parsed
from spantables.web.edits.change import Change
from spantables.web.edits.lists import clear, given_values, spellings
from spantables.web.edits.products import written_out
from spantables.web.views import compare, tests
from spantables.web.views.question import Question
from spantables.web.views.tabs import question_of


def _question(change: Change, tab: str) -> Question:
    return question_of(tab, change.draft, change.work, change.workspace)


def calibrated(change: Change) -> None:
    """A sheet whose tests give no design value keeps the values that it has."""
    found = tests.calibration_of(question := _question(change, "tests"))
    results = [result for result in found.results if design_values(result)]
    if not (results and found.is_of_the_study):
        return
    deck = parsed(found.deck_text(question, results))["deck"]
    keys = {result.thickness: list(design_values(result)) for result in results}
    overriding = [key for key in keys_with("method") if key in Sheet.model_fields]
    _take(change, deck, keys, overriding, "calibrated")


def fitted(change: Change) -> None:
    study, answer = compare.comparison_of(_question(change, "compare"))
    if isinstance(deck := fitted_deck(change.draft.w, study, answer), Deck):
        found = {
            own["thickness_mm"]: [key for key, value in fitted_values(own).items() if value is not None]
            for own in answer["fitted"]
        }
        keys = {thickness: own for thickness, own in found.items() if own}
        method = _take(change, written_out(deck), keys, overriding_keys(study, answer), "fitted")
        asked = change.work.asked["compare"]
        asked["method"] = method
        del asked["fit"]


def _take(
    change: Change, deck: dict[str, Any], keys: dict[float, list[str]], overriding: Collection[str], text: str
) -> str:
    """`keys` are the new values', by sheet. It shows a table that uses them, and gives that one's method."""
    draft, w = change.draft, change.draft.w
    cleared = [input_name(w, name) for name in overriding if spellings(draft, name)]
    clear(draft, *overriding)
    change.document["deck"] = deck
    thickness = next(iter(keys))
    offered: tuple[str, ...] = getattr(draft.context.inputs["method"].kind, "options", ())
    methods = [INPUTS[key].method for key in keys[thickness] if INPUTS[key].method in offered]
    method = methods[0] if methods else offered[0]
    change.tell(text, sheets="; ".join(input_text(w, "thickness_mm", sheet) for sheet in keys))
    if cleared:
        change.tell("overrides_cleared", names="; ".join(cleared))
    _include(change, "thickness_mm", list(keys))
    method = _include(change, "method", methods or [method])
    change.show = {"tab": "tables", "picks": {"pick.thickness_mm": str(thickness), "pick.method": method}}
    return method


def _include(change: Change, name: str, wanted: Iterable[Any]) -> Any:
    """One of these values that the study has. If it has none, it gets the first."""
    draft, wanted = change.redrafted(), list(wanted)
    values = given_values(draft, name) or list(listed(draft.defaults.get(name, ())))
    if (shared := next((value for value in wanted if value in values), None)) is not None:
        return shared
    clear(draft, name)
    made_at(change.document, ("grid",))[name] = [*values, wanted[0]]
    change.tell("included", name=input_name(draft.w, name), value=input_text(draft.w, name, wanted[0]))
    return wanted[0]
