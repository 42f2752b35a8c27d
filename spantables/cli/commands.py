"""Every command. They are thin, and import what is heavy only when they run."""

from typing import Annotated

import typer

from spantables.cli import catalogue, changes, check, compare, design, floor, lab, reliability, serve, shape
from spantables.version import __version__

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
for module in (catalogue, changes, check, design, floor, compare, lab, reliability, shape, serve):
    for command in module.COMMANDS:
        app.command()(command)


@app.callback(invoke_without_command=True)
def _about(version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False) -> None:
    """Load-span tables for composite deck slabs and ribbed slabs on U forms or precast joists.

    Spans are in m and loads in kN/m². Exit status: 0 done, 1 the slab fails or none is feasible, 2 bad input.
    """
    if version:
        typer.echo(f"spantables {__version__}")
        raise typer.Exit
