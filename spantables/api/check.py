"""One slab's calculation. It returns plain data, in which what is not known is None."""

from pathlib import Path

from spantables.api.arguments import Answer, Grid, Output, language_of, one
from spantables.json_ready import json_ready
from spantables.study.inputs import LOAD
from spantables.study.loading import StudyLike, load_study


def check(
    study: StudyLike,
    load_kn_m2: float,
    *,
    no_props: bool = False,
    grid: Grid = None,
    output: Output = None,
    language: str | None = None,
) -> Answer:
    """Check one slab under a superimposed load. `grid` overrides inputs, and must leave no list.

    A slab that needs props passes unless `no_props`. With `output`, that folder gets the calculation sheet.
    """
    from spantables.design.single import calculation_sheet, summary

    loaded = load_study(study, grid=grid)
    language = language_of(loaded, language)
    sheet = calculation_sheet(loaded, one("load", LOAD, load_kn_m2), no_props=no_props)
    answer = json_ready(summary(loaded, sheet))
    if output is not None:
        from spantables.report.design.check import write

        answer["files"] = write(Path(output), loaded, sheet, language)
    return answer
