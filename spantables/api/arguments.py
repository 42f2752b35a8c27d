"""The arguments that several public functions share."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from spantables.errors import InputError
from spantables.products.model import validated
from spantables.quantities import Quantity
from spantables.study.grid import listed
from spantables.study.kinds import Numbers, read_values
from spantables.study.model import Study
from spantables.study.presentation import Presentation

Answer = dict[str, Any]
Grid = Mapping[str, Any] | None
Output = str | os.PathLike[str] | None
Values = float | Sequence[float] | Mapping[str, float]


def language_of(study: Study, language: str | None) -> str:
    if language is None:
        return study.catalogue.language
    return validated(Presentation, {"language": language}, where="options", key="catalogue").language


def several(name: str, kind: Quantity | Numbers, given: Any) -> tuple[Any, ...]:
    try:
        return listed(read_values(kind, given))
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


def one(name: str, kind: Quantity | Numbers, given: Any) -> Any:
    first, *others = several(name, kind, given)
    if others:
        raise InputError(f"{name}: takes one value, not a list or a range")
    return first
