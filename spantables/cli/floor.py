"""The `floor` command."""

from pathlib import Path
from typing import Annotated

import typer

from spantables.cli.answers import finish
from spantables.cli.options import AsJson, Language, NoProps, Output, Settings, in_either_unit, parse_settings

_OUTPUT = Path("outputs/floor")


def floor(
    context: typer.Context,
    bays: Annotated[
        Path, typer.Argument(metavar="BAYS", help="A CSV or XLSX file, with a row for each bay.")
    ],
    studies: Annotated[list[Path], typer.Argument(metavar="STUDY...", help="Studies whose slabs compete.")],
    items: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The bays' loads and openings. Default: a second sheet."),
    ] = None,
    minimise: Annotated[
        str | None,
        typer.Option(
            "--minimise",
            "--minimize",
            metavar="WHAT",
            help="cost, weight, depth or carbon. Default: cost, if known.",
        ),
    ] = None,
    per_bay: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY,KEY", help="Choices that may vary by bay, as the bars do."),
    ] = None,
    no_props: NoProps = False,
    max_depth: Annotated[
        str | None, typer.Option(metavar="MM", help="The largest total depth: mm, or as in 6in.")
    ] = None,
    max_depth_in: Annotated[str | None, typer.Option(metavar="IN", help="The same, in inches.")] = None,
    bearing: Annotated[
        str | None,
        typer.Option(metavar="MM", help="At each end of a sheet or joist. Default: the study's, or 50."),
    ] = None,
    longest_sheet: Annotated[
        str | None, typer.Option(metavar="M", help="In m, or as in 40ft.  [default: 12]")
    ] = None,
    waste: Annotated[float, typer.Option(metavar="PERCENT", help="On concrete, blocks, bars and mesh.")] = 0,
    working: Annotated[
        bool, typer.Option("--working", help="Add each bay's whole calculation to the PDF.")
    ] = False,
    settings: Settings = None,
    output: Output = _OUTPUT,
    language: Language = None,
    as_json: AsJson = False,
) -> None:
    """Find one slab for a whole floor, with its order list and price. Exit status 1 means that none works."""
    from spantables.api.arguments import warn_if_bare
    from spantables.api.floor import floor_job, goal_of, with_files
    from spantables.report.floor.summary import terminal_parts

    max_depth = in_either_unit("--max-depth", max_depth, "--max-depth-in", max_depth_in)
    goal = goal_of(minimise, ",".join(per_bay or ()), no_props, max_depth, bearing, longest_sheet, waste)
    job = floor_job(bays, items, studies, goal, parse_settings(settings))
    warn_if_bare(job.studies[0], "max depth", max_depth, "6in")
    warn_if_bare(job.studies[0], "bearing", bearing, "2in")
    warn_if_bare(job.studies[0], "longest sheet", longest_sheet, "40ft")
    # A large floor's PDF takes far longer than its answer, so JSON comes alone unless a folder is named.
    is_named = getattr(context.get_parameter_source("output"), "name", "") != "DEFAULT"
    answer = with_files(job, output if is_named or not as_json else None, language, working=working)
    finish(
        {"files": [], **answer},
        lambda w: terminal_parts(w, job),
        study=job.studies[0],
        language=language,
        as_json=as_json,
        works=answer["feasible"],
    )


COMMANDS = (floor,)
