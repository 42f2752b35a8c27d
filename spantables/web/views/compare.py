"""A published table beside the study's own."""

from pathlib import Path
from typing import Any

from spantables.api.compare import compared
from spantables.inputs import INPUTS
from spantables.products.values.bond import K_KEYS, M_KEYS, VALUES_OF_METHOD
from spantables.report.labels import input_name, input_value
from spantables.report.published.deck_file import fitted_deck, overriding_keys
from spantables.report.published.parts import parts
from spantables.study.grid import listed
from spantables.study.model import Study
from spantables.web.draft import Draft, known, table_at
from spantables.web.form.field import Field, Fields
from spantables.web.notices import noticing
from spantables.web.views.question import SPREADSHEETS, Question, Tab

# Each method's values, with m and k in their usual form. A line of bond stresses needs a tested range.
_FITS = [
    [key for key in keys if key not in (*M_KEYS[1:], *K_KEYS[1:])]
    for method, keys in VALUES_OF_METHOD.items()
    if method != "slenderness"
]


def _fields(make: Fields, draft: Draft) -> list[Field]:
    w, inputs = draft.w, draft.context.inputs
    if "method" not in inputs:
        return []
    methods = {name: input_value(w, "method", name) for name in getattr(inputs["method"].kind, "options", ())}
    fits = {
        ",".join(keys): ", ".join(input_name(w, key) for key in keys) for keys in _FITS if keys[0] in inputs
    }
    method, fit = (
        make.choice("method", input_name(w, "method"), methods),
        make.choice("fit", w("web.fit"), fits),
    )
    given = table_at(draft.document, ("grid",)).get("method") or draft.defaults.get("method", "")
    first = str(given[0] if isinstance(given, list | tuple) else given)
    method.options[""] = w("web.usual", value=methods.get(known(first, methods) or "", first))
    fit.options[""] = w("web.fit_nothing")
    return [fit] if fit.is_given else [fit, method]  # a fit has its own method


def comparison_of(question: Question, output: Path | None = None) -> tuple[Study, dict[str, Any]]:
    study, asked = question.study, question.asked
    keys = [key for key in asked.get("fit", "").split(",") if key in study.inputs]
    if "method" in study.inputs:
        method = INPUTS[keys[0]].method if keys else asked.get("method", listed(study.grid["method"])[0])
        with noticing() as heard:  # that another method's inputs then go unused says nothing of the study
            study = study.with_values(method=method)
        if any(notice.is_error for notice in heard):
            raise heard.error()
    return compared(study, question.workspace.upload(asked["files"][0]), keys, output=output)


def _compare(question: Question) -> dict[str, Any]:
    if not question.asked["files"]:
        return {}
    w, (study, answer) = question.w, comparison_of(question)
    is_usable = fitted_deck(w, study, answer) is not None
    cleared = [input_name(w, key) for key in overriding_keys(question.study, answer)] if is_usable else []
    return {
        "body": question.html(list(parts(w, study, answer))),
        "is_usable": is_usable,
        "is_poor": answer.get("fit_quality") == "poor",
        "cleared": "; ".join(cleared),
    }


def _write_report(question: Question, folder: Path) -> Path:
    comparison_of(question, path := folder / "compare.pdf")
    return path


TAB = Tab(
    "compare", _compare, "compare", _fields, f"{SPREADSHEETS},.nc", writers={"comparison": _write_report}
)
