"""One slab's calculation. It returns plain data, in which what is not known is None."""

from pathlib import Path
from typing import Any

from spantables.api.arguments import Answer, Grid, Output, language_of, one
from spantables.errors import InputError
from spantables.inputs import LOAD
from spantables.messages import Flag, Message
from spantables.runtime.json_ready import json_ready
from spantables.study.loading import StudyLike, load_study
from spantables.study.model import Study

_LONGEST_NAME = 200


def check(
    study: StudyLike,
    load_kn_m2: float | str,
    *,
    no_props: bool = False,
    grid: Grid = None,
    output: Output = None,
    language: str | None = None,
    project: str = "",
    author: str = "",
    checker: str = "",
) -> Answer:
    """Check one slab under a superimposed load, which may be text with a unit, such as "100 psf".

    `grid` overrides inputs, and must leave no list. A slab that needs props passes unless `no_props`.
    With `output`, that folder gets the calculation sheet, headed by any `project`, `author` and `checker`.
    """
    names = {"project": project, "author": author, "checker": checker}
    return checked(load_study(study, grid=grid), load_kn_m2, no_props, output, language, names)[0]


def checked(
    study: Study,
    load: float | str,
    no_props: bool,
    output: Output,
    language: str | None,
    names: dict[str, str],
) -> tuple[Answer, dict[str, Any]]:
    """The answer, and the sheet with its working."""
    from spantables.design.single import calculation_sheet, summary
    from spantables.sweep.unused_inputs import warn_of_unused_inputs

    language = language_of(study, language)
    for field, name in names.items():
        if not isinstance(name, str) or len(name) > _LONGEST_NAME:
            raise InputError(
                Message(
                    "must be a text of at most {limit} characters; shorten it",
                    "deve ser um texto de no máximo {limit} caracteres; encurte-o",
                    limit=_LONGEST_NAME,
                ).at(Flag(field))
            )
    sheet = calculation_sheet(study, one("load", LOAD, load), no_props=no_props)
    warn_of_unused_inputs(study)
    answer = json_ready(summary(sheet))
    if output is not None:
        from spantables.report.design.check import write

        answer["files"] = write(Path(output), study, sheet, language, names)
    return answer, sheet
