"""The command `compare`."""

from pathlib import Path
from typing import Annotated

import typer

from spantables.cli.answers import finish
from spantables.cli.options import AsJson, Language, Output, Settings, StudyPath, parse_settings


def compare(
    study: StudyPath,
    table: Annotated[
        Path,
        typer.Argument(
            metavar="TABLE",
            help="A CSV or XLSX file, long or as printed; or a results.nc.",
            show_default=False,
        ),
    ],
    fit: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY,KEY", help="Find these inputs for each sheet, such as m_mpa,k_mpa."),
    ] = None,
    settings: Settings = None,
    output: Output = Path("outputs/compare"),
    language: Language = None,
    as_json: AsJson = False,
) -> None:
    """Put a published table of loads or spans beside ours."""
    from spantables.api.arguments import language_of
    from spantables.api.compare import compared
    from spantables.report.published.parts import in_short
    from spantables.report.wording import Wording

    grid = parse_settings(settings)
    loaded, answer = compared(study, table, fit or (), grid=grid, output=output, language=language)
    w = Wording.of(loaded.catalogue, language_of(loaded, language))
    finish(
        answer,
        lambda _: in_short(w, loaded, answer),
        study=loaded,
        language=w.language,
        as_json=as_json,
        works=True,
    )


COMMANDS = (compare,)
