"""Reading the designer's numbers, and printing the answers."""

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import typer

from spantables.cli.console import print_json
from spantables.cli.options import parse_values

if TYPE_CHECKING:
    from spantables.report.page.parts import Part
    from spantables.report.wording import Wording

_FAILS = 1
# The study reader tells a decimal comma from a list by the key's unit.
_KEYS = {"--span": "span_m", "--load": "load_kn_m2"}


def parse_numbers(text: str | None, option: str) -> Any:
    return None if text is None else parse_values(text, f"{option} ({_KEYS[option]})")


def finish(
    answer: Mapping[str, Any],
    parts: Callable[["Wording"], Iterable["Part"]],
    *,
    language: str,
    as_json: bool,
    works: bool,
    units: str = "si",
) -> None:
    from spantables.report.design.parts import closing
    from spantables.report.page.parts import Space
    from spantables.report.page.text import as_text
    from spantables.report.wording import Wording

    if as_json:
        print_json(answer)
    else:
        w = Wording(language, units=units)
        print(as_text([*parts(w), Space(0), *closing(w, answer)]))
        print("", *answer["files"], sep="\n")
    if not works:
        raise typer.Exit(_FAILS)
