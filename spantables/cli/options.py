"""Arguments and flags that several commands share."""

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
LoadInPsf = Annotated[str | None, typer.Option(metavar="Q", help="The same, in psf.")]
NoProps = Annotated[bool, typer.Option("--no-props", help="The slab must be cast without props.")]


def in_either_unit(
    option: str, text: str | None, us_option: str, us_text: str | None, *, required: bool = False
) -> str | None:
    """An option's text, or that of its twin in US units with the unit after it, as the API reads it."""
    if text is not None and us_text is not None:
        raise InputError(f"{us_option}: this and {option} give one quantity in two units; keep one of them")
    if required and text is None and us_text is None:
        raise InputError(f"{option}: is missing; give it, or {us_option}")
    return text if us_text is None else f"{us_text} {us_option.rpartition('-')[2]}"


def parse_settings(settings: list[str] | None) -> dict[str, Any]:
    from spantables.reading.toml_file import parse_values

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
