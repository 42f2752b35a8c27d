"""Arguments and flags that several commands share."""

import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from spantables.errors import InputError, SpantablesWarning
from spantables.messages import Flag, Message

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
        from spantables.values.us_input import given_twice

        raise InputError(given_twice(option).at(Flag(us_option)))
    if required and text is None and us_text is None:
        raise InputError(
            Message(
                "is missing; give it, or {us_option}",
                "não foi informado; informe-o, ou {us_option}",
                us_option=us_option,
            ).at(Flag(option))
        )
    return text if us_text is None else f"{us_text} {us_option.rpartition('-')[2]}"


def parse_settings(settings: list[str] | None) -> dict[str, Any]:
    from spantables.reading.toml_file import parse_values

    values = {}
    for setting in settings or []:
        key, equals, text = setting.partition("=")
        if not equals:
            raise InputError(
                Message(
                    "write KEY=VALUE, as in --set span_m=3.0",
                    "escreva CHAVE=VALOR, como em --set span_m=3.0",
                ).at(Flag(f"--set {setting[:60]}"))
            )
        if key.strip() in values:
            warnings.warn(
                Message(
                    "is given twice, and the last counts; for several, give a list",
                    "aparece duas vezes, e vale o último; para vários valores, informe uma lista",
                ).at(Flag(f"--set {key.strip()[:60]}")),
                SpantablesWarning,
                stacklevel=2,
            )
        values[key.strip()] = parse_values(text, Flag(f"--set {key.strip()[:60]}"), key=key.strip()[:60])
    return values


def open_study(path: Path, settings: list[str] | None) -> "Study":
    from spantables.study.loading import load_study

    return load_study(path, grid=parse_settings(settings))
