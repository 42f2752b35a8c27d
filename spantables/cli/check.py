"""The `check` command."""

from pathlib import Path
from typing import Annotated

import typer

from spantables.cli.answers import finish
from spantables.cli.options import (
    AsJson,
    Language,
    LoadInPsf,
    NoProps,
    Output,
    Settings,
    StudyPath,
    in_either_unit,
    open_study,
)


def check(
    study: StudyPath,
    load: Annotated[
        str | None,
        typer.Option(metavar="Q", help="The superimposed load: kN/m², or with a unit, as in 100psf."),
    ] = None,
    load_psf: LoadInPsf = None,
    no_props: NoProps = False,
    settings: Settings = None,
    working: Annotated[bool, typer.Option("--working", help="Print every step, as the PDF has it.")] = False,
    project: Annotated[str, typer.Option(metavar="TEXT", help="For the head of the sheet.")] = "",
    author: Annotated[str, typer.Option(metavar="NAME", help="Who made the calculation.")] = "",
    checker: Annotated[str, typer.Option(metavar="NAME", help="Who is to check it.")] = "",
    output: Output = Path("outputs/check"),
    language: Language = None,
    as_json: AsJson = False,
) -> None:
    """Check one slab, and write its calculation sheet. Exit status 1 means that it fails."""
    from spantables.api.arguments import warn_if_bare
    from spantables.api.check import checked
    from spantables.report.design.check import terminal_parts

    given = in_either_unit("--load", load, "--load-psf", load_psf, required=True)
    assert given is not None
    loaded, names = open_study(study, settings), {"project": project, "author": author, "checker": checker}
    warn_if_bare(loaded, "load", given, "100psf")
    answer, sheet = checked(loaded, given, no_props, output, language, names)
    finish(
        answer,
        lambda w: terminal_parts(w, loaded, sheet, working=working),
        study=loaded,
        language=language,
        as_json=as_json,
        works=answer["passes"],
    )


COMMANDS = (check,)
