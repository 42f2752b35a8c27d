"""The command `reliability`."""

from pathlib import Path
from typing import Annotated

import typer

from spantables.cli.console import print_json
from spantables.cli.options import AsJson, Language, Output, Settings, StudyPath, open_study


def reliability(
    study: StudyPath,
    tests: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[TESTS]...", help="CSV or XLSX files of bending tests.", show_default=False),
    ] = None,
    plan: Annotated[str | None, typer.Option(metavar="N", help="Propose the next N specimens.")] = None,
    settings: Settings = None,
    output: Output = Path("outputs/reliability"),
    language: Language = None,
    as_json: AsJson = False,
) -> None:
    """Compare the cells' reliability in shear bond alone, and plan the next tests."""
    from spantables.api.arguments import language_of
    from spantables.api.reliability import answered
    from spantables.report.page.text import as_text
    from spantables.report.reliability.parts import in_short
    from spantables.report.wording import Wording

    loaded = open_study(study, settings)
    answer, found = answered(loaded, tests, plan, output=output, language=language)
    if as_json:
        print_json(answer)
    else:
        w = Wording.of(loaded.catalogue, language_of(loaded, language))
        print(as_text(in_short(w, found, answer)), "", *answer["files"], sep="\n")


COMMANDS = (reliability,)
