"""Arguments and flags that several commands share."""

import re
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from spantables.errors import InputError, SpantablesWarning

if TYPE_CHECKING:
    from spantables.study.model import Study

StudyPath = Annotated[Path, typer.Argument(metavar="STUDY", help="A study file.", show_default=False)]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help='Set an input to a value, "[list]" or FROM:TO:STEP. Repeatable.'
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the answer as JSON.")]
Output = Annotated[
    Path,
    typer.Option(
        "--output", "-o", metavar="DIR", help="Folder for the files, or FILE.pdf for the PDF alone."
    ),
]
Language = Annotated[str | None, typer.Option(metavar="en|pt", help="Default: the study's.")]
NoProps = Annotated[bool, typer.Option("--no-props", help="The slab must be cast without props.")]


def parse_values(text: str, where: str) -> Any:
    """A value, list or range as a study writes it, or FROM:TO:STEP, which needs no quotes in any shell."""
    from spantables.reading.toml_file import parse_value

    if not re.match(r"[-+\d.,\s]+:", text):
        return parse_value(text, where=where)
    if text.count(":") != 2:
        raise InputError(f"{where}: write a range as FROM:TO:STEP, as in 2:4:0.5")
    numbers = (parse_value(part, where=where) for part in text.split(":"))
    return dict(zip(("from", "to", "step"), numbers, strict=True))


def parse_settings(settings: list[str] | None) -> dict[str, Any]:
    values = {}
    for setting in settings or []:
        key, equals, text = setting.partition("=")
        if not equals:
            raise InputError(f"--set {setting[:60]}: write KEY=VALUE, as in --set span_m=3.0")
        if key.strip() in values:
            warnings.warn(
                f"--set {key.strip()[:60]}: is given twice, and the last counts; for several, give a list",
                SpantablesWarning,
                stacklevel=2,
            )
        values[key.strip()] = parse_values(text, f"--set {key.strip()[:60]}")
    return values


def open_study(path: Path, settings: list[str] | None) -> "Study":
    from spantables.study.loading import load_study

    return load_study(path, grid=parse_settings(settings))
