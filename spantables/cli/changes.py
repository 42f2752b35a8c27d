"""The command `changes`."""

from pathlib import Path
from typing import Annotated

import typer

from spantables.cli.console import print_json
from spantables.cli.options import AsJson, Language, Output, Settings, parse_settings


def changes(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="A results.nc, or a study.", show_default=False)],
    new: Annotated[
        Path | None,
        typer.Argument(
            metavar="[NEW]", help="The same. Default: the study stored in OLD, run by this release."
        ),
    ] = None,
    settings: Settings = None,
    output: Output = Path("outputs/changes"),
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Cores to use. Default: all, up to 4.")
    ] = None,
    language: Language = None,
    as_json: AsJson = False,
) -> None:
    """Show what changed between two editions of a catalogue, cell by cell."""
    from spantables.api.changes import answer_of, comparing, look_of
    from spantables.report.changes.summary import first_page
    from spantables.report.page.text import as_text
    from spantables.report.wording import Wording

    with comparing(old, new, grid=parse_settings(settings), jobs=jobs) as comparison:
        look = look_of(comparison, language)
        answer = answer_of(comparison, look, output)
        if as_json:
            print_json(answer)
        else:
            print(as_text(first_page(Wording.of(look), comparison)), "", *answer["files"], sep="\n")


COMMANDS = (changes,)
