"""The `check` command."""

from pathlib import Path
from typing import Annotated

import typer

from spantables.cli.answers import finish, parse_numbers
from spantables.cli.options import (
    AsJson,
    Language,
    NoProps,
    Output,
    Settings,
    StudyPath,
    open_study,
)


def check(
    study: StudyPath,
    load: Annotated[str, typer.Option(metavar="Q", help="The superimposed load, kN/m².")],
    no_props: NoProps = False,
    settings: Settings = None,
    output: Output = Path("outputs/check"),
    language: Language = None,
    as_json: AsJson = False,
) -> None:
    """Print one slab's calculation sheet. Exit status 1 means that it fails."""
    from spantables.api import check as api
    from spantables.api.arguments import language_of
    from spantables.design.single import calculation_sheet
    from spantables.report.design.check import terminal_parts

    loaded = open_study(study, settings)
    answer = api.check(
        loaded, parse_numbers(load, "--load"), no_props=no_props, output=output, language=language
    )
    finish(
        answer,
        lambda w: terminal_parts(
            w, loaded, calculation_sheet(loaded, answer["load_kn_m2"], no_props=no_props)
        ),
        language=language_of(loaded, language),
        as_json=as_json,
        works=answer["passes"],
    )


COMMANDS = (check,)
