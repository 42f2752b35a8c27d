"""Printing the answers of the designer's commands."""

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import typer

from spantables.cli.console import print_json

if TYPE_CHECKING:
    from spantables.report.page.parts import Part
    from spantables.report.wording import Wording
    from spantables.study.model import Study

_FAILS = 1


def finish(
    answer: Mapping[str, Any],
    parts: Callable[["Wording"], Iterable["Part"]],
    *,
    study: "Study",
    language: str | None,
    as_json: bool,
    works: bool,
) -> None:
    from spantables.api.arguments import language_of
    from spantables.report.design.parts import closing, wording_of
    from spantables.report.page.parts import Space
    from spantables.report.page.text import as_text

    if as_json:
        print_json(answer)
    else:
        w = wording_of(study, language_of(study, language))
        print(as_text([*parts(w), Space(0), *closing(w, answer)]))
        print("", *answer["files"], sep="\n")
    if not works:
        raise typer.Exit(_FAILS)
