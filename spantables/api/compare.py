"""A published table beside ours."""

import re
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from spantables.api.arguments import Answer, Grid, Output, language_of
from spantables.api.catalogue import is_results
from spantables.errors import InputError, SpantablesWarning
from spantables.messages import Amount, Key, Listed, Message
from spantables.published import comparison
from spantables.published.conditions import conditions
from spantables.published.fit import fit as fit_sheet
from spantables.published.fit import fitted_keys, quality, relabelled, with_their_method
from spantables.published.selection import Cells, select
from spantables.published.stored import read_stored
from spantables.published.table import Published, read_published, worksheets_of
from spantables.reading.frame_cells import Source, TableLike, source_of
from spantables.runtime.json_ready import json_ready
from spantables.study.loading import StudyLike, load_study
from spantables.study.model import Study
from spantables.sweep.scope import not_checked
from spantables.values.us_input import si_key

_FAR_APART = 4
_SEVERAL_SPANS = re.compile(
    r"(double|triple|continuous|multi\w*|two|three|[23])[ -]spans?|v[aã]os? (dupl|tripl|cont|m[uú]lt)"
    r"|(dois|tr[eê]s|[23]) v[aã]os|lajes? cont[ií]nuas?",
    re.IGNORECASE,
)
_WORST_FIRST = ("poor", "loose", "close")


def compare(
    study: StudyLike,
    table: TableLike,
    fit: Sequence[str] | str = (),
    *,
    grid: Grid = None,
    output: Output = None,
    language: str | None = None,
) -> Answer:
    """Our value over the table's, for each cell of a published load or span table (a file or a DataFrame).

    The table's depths and spans replace the study's. `fit` names inputs to find for each sheet; the ratios
    are then those after the fit. With `output`, that folder gets the report, and the back-fitted deck file.
    """
    return compared(study, table, fit, grid=grid, output=output, language=language)[1]


def compared(
    study: StudyLike,
    table: TableLike,
    fit: Sequence[str] | str = (),
    *,
    grid: Grid = None,
    output: Output = None,
    language: str | None = None,
) -> tuple[Study, Answer]:
    """The study with the table's values in it, and `compare`'s answer."""
    loaded, path = load_study(study, grid=grid), source_of(table, "table")
    language = language_of(loaded, language)
    keys = fitted_keys(loaded, fit)
    published = _read(path, loaded)
    narrowed = [si_key(key, loaded.inputs) for key in grid or ()]
    cells = select(published, with_their_method(loaded, keys), narrowed=narrowed, where=str(path))
    with np.errstate(all="ignore"):
        sheets = [_of_sheet(cells.only(own), thickness, keys) for thickness, own in cells.sheets().items()]
    rows = [row for own, _ in sheets for row in own]
    if not rows:
        raise InputError(_why_nothing(cells, keys).at(path))
    published.skipped["no_data"] = len(cells) - len(rows)
    qualities = {fitted["quality"] for _, fitted in sheets}
    answer = json_ready(
        {
            "table": path.name.encode(errors="replace").decode(),  # it goes into UTF-8 files
            **comparison.summary(rows),
            "groups": comparison.groups(rows),
            "worst": comparison.worst(rows),
            "fitted": [fitted for _, fitted in sheets if keys],
            "fit_quality": next((word for word in _WORST_FIRST if word in qualities), None),
            "skipped": dict(+published.skipped),
            "columns_used": list(cells.inputs),
            "columns_ignored": list(published.ignored),
            "titles_ignored": list(published.titles_ignored),
            "rows": rows,
            "not_checked": list(not_checked(cells.outline())),
        }
    )
    for message in _warnings(answer, loaded):
        warnings.warn(message.at(path), SpantablesWarning, stacklevel=3)
    if output is not None:
        from spantables.report.published.files import write

        answer["files"] = write(Path(output), cells.outline(), answer, language)
    return cells.study, answer


def _read(path: Source, study: Study) -> Published:
    if isinstance(path, Path) and is_results(path):
        from spantables.sweep.dataset import open_results

        with open_results(path) as dataset:
            return read_stored(dataset, study, where=str(path))
    from spantables.report.published.workbook import read_workbook

    worksheets = worksheets_of(path)
    return read_workbook(worksheets, study, where=str(path)) or read_published(path, study, worksheets)


def _of_sheet(cells: Cells, thickness: float | None, keys: Sequence[str]) -> tuple[list[Answer], Answer]:
    """Its rows, and what was fitted."""
    before = comparison.compared(cells, comparison.evaluate(cells))
    found = fit_sheet(cells, keys)
    rows = comparison.compared(cells, comparison.evaluate(cells, found.values)) if found.values else before
    rows = [row | {"notes": relabelled(row["notes"], found.values)} for row in rows]
    fitted: dict[str, Any] = {"thickness_mm": thickness, **{key: found.values.get(key) for key in keys}}
    fitted |= {"undetermined": found.undetermined, **comparison.summary(rows)}
    return rows, fitted | {
        "ratio_before": comparison.summary(before)["ratio"],
        "loose": found.loose,
        "quality": quality(found, [row["ratio"] for row in rows]),
        "holds_for": conditions(cells, found.values) if found.values else None,
    }


def _fit_warnings(fitted: Answer) -> Iterator[Message]:
    sheet = Message("", "")
    if thickness := fitted["thickness_mm"]:
        sheet = Message(" for the {size} sheet", " para a chapa de {size}", size=Amount(thickness, "mm"))
    if names := fitted["undetermined"]:
        yield Message(
            "the table cannot determine {names}{sheet}; fit fewer, or add cells that they govern",
            "a tabela não determina {names}{sheet}; ajuste menos dados, ou inclua células que eles limitem",
            names=Listed(map(Key, names)),
            sheet=sheet,
        )
    if fitted["quality"] in ("loose", "poor"):
        yield Message(
            "the fit{sheet} is {word}, with ratios of {least:.3f} to {most:.3f}; another method, or the "
            "maker's own factors and loads, may suit the table better",
            "o ajuste{sheet} é {word}, com razões de {least:.3f} a {most:.3f}; outro método, ou os "
            "coeficientes e as cargas do fabricante, podem servir melhor à tabela",
            sheet=sheet,
            word=Message("poor", "ruim") if fitted["quality"] == "poor" else Message("loose", "impreciso"),
            least=fitted["ratio"]["min"],
            most=fitted["ratio"]["max"],
        )


def _warnings(answer: Answer, study: Study) -> Iterator[Message]:
    title = next(filter(_SEVERAL_SPANS.search, answer["titles_ignored"]), None)
    if title and not {"slab_spans", "deck_spans"} & {*study.given, *answer["columns_used"]}:
        yield Message(
            "'{title}' was not used, and simple spans were compared; give {key:deck_spans} for the sheet in "
            "casting, or {key:slab_spans} for a continuous slab",
            "'{title}' não foi usado, e compararam-se vãos simples; informe {key:deck_spans} para a chapa na "
            "concretagem, ou {key:slab_spans} para uma laje contínua",
            title=title,
        )
    for fitted in answer["fitted"]:
        yield from _fit_warnings(fitted)
    if not 1 / _FAR_APART < (median := answer["ratio"]["median"]) < _FAR_APART:
        yield Message(
            "the median ratio is {median:.3g}; check the table's units, and that the study is of its slab",
            "a razão mediana é {median:.3g}; confira as unidades da tabela, e se o estudo é da mesma laje",
            median=median,
        )


def _why_nothing(cells: Cells, keys: Sequence[str]) -> Message:
    name = cells.study.product.name
    if keys:
        return Message(
            "it cannot determine {keys}, and {name} lacks the data for its cells; fit others",
            "ela não determina {keys}, e faltam a {name} os dados para as suas células; ajuste outros",
            keys=Listed(map(Key, keys)),
            name=name,
        )
    return Message(
        "{name} lacks the data for every cell of this table; add them to the product file, or find them "
        "from the table, as in --fit m_mpa,k_mpa",
        "faltam a {name} os dados para todas as células desta tabela; inclua-os no arquivo do produto, ou "
        "obtenha-os da tabela, como em --fit m_mpa,k_mpa",
        name=name,
    ).on_page(
        "{name} lacks the data for every cell of this table; type them, or find them with {flag:--fit}",
        "faltam a {name} os dados para todas as células desta tabela; digite-os, ou obtenha-os com "
        "{flag:--fit}",
    )
