"""The command that the optimiser suggests."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from spantables.report.design.parts import Part
    from spantables.report.wording import Wording
    from spantables.study.model import Study


def check_command(
    w: "Wording",
    paths: Sequence[Path],
    studies: Sequence["Study"],
    grid: Mapping[str, Any],
    answer: Mapping[str, Any],
) -> Iterator["Part"]:
    """The command that prints the best slab's calculation sheet."""
    from spantables.report.design.parts import Heading, Text

    if not (best := answer.get("best")):
        return
    path, study = paths[best["study_number"] - 1], studies[best["study_number"] - 1]
    values = {key: study.grid[key] for key in grid if key in study.grid} | best["settings"]
    words = ["spantables", "check", str(path), "--load", str(answer["required_load_kn_m2"])]
    words += [word for key, value in values.items() for word in ("--set", f"{key}={value}")]
    words += ["--no-props"] if answer["no_props"] else []
    yield Heading(w("design.to_check"))
    yield Text(
        " ".join(word if re.fullmatch(r"[\w=./-]+", word) else f'"{word}"' for word in words), "formula"
    )
