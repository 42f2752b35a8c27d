"""The `shape` command."""

from pathlib import Path
from typing import Annotated

import typer

from spantables.cli.answers import finish
from spantables.cli.options import (
    AsJson,
    Language,
    LoadInPsf,
    Output,
    Settings,
    StudyPath,
    in_either_unit,
    open_study,
)


def shape(
    study: StudyPath,
    max_steel: Annotated[
        str | None,
        typer.Option(metavar="KG_M2", help="The most steel in each m² of floor: kg, or as in 2psf."),
    ] = None,
    max_steel_psf: Annotated[str | None, typer.Option(metavar="PSF", help="The same, in psf.")] = None,
    span: Annotated[
        str | None,
        typer.Option(metavar="L", help="Find the best profile for this span: m, or as in 10ft."),
    ] = None,
    span_ft: Annotated[str | None, typer.Option(metavar="L", help="The same, in feet.")] = None,
    load: Annotated[
        str | None,
        typer.Option(metavar="Q", help="Find the bond that this load needs: kN/m², or as in 100psf."),
    ] = None,
    load_psf: LoadInPsf = None,
    minimise: Annotated[
        str,
        typer.Option("--minimise", "--minimize", metavar="WHAT", help="With --span: steel, cost or carbon."),
    ] = "steel",
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same answer.")] = 0,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Cores to use. Default: all, up to 4.")
    ] = None,
    settings: Settings = None,
    output: Output = Path("outputs/shape"),
    language: Language = None,
    as_json: AsJson = False,
) -> None:
    """Design the deck or U form with the longest span without props. Exit status 1 means that none fits."""
    from spantables.api import shape as api
    from spantables.api.arguments import warn_if_bare
    from spantables.report.shape.pages import parts

    loaded = open_study(study, settings)
    max_steel = in_either_unit("--max-steel", max_steel, "--max-steel-psf", max_steel_psf)
    span = in_either_unit("--span", span, "--span-ft", span_ft)
    load = in_either_unit("--load", load, "--load-psf", load_psf)
    warn_if_bare(loaded, "max-steel", max_steel, "2psf")
    warn_if_bare(loaded, "span", span, "10ft")
    warn_if_bare(loaded, "load", load, "100psf")
    answer = api.shape(
        loaded,
        max_steel_kg_m2=max_steel,
        span_m=span,
        load_kn_m2=load,
        minimise=minimise,
        seed=seed,
        jobs=jobs,
        output=output,
        language=language,
    )
    finish(
        answer,
        lambda w: parts(w, loaded, answer),
        study=loaded,
        language=language,
        as_json=as_json,
        works=answer["feasible"],
    )


COMMANDS = (shape,)
