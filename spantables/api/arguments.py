"""The arguments that several public functions share."""

import os
import re
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from spantables.errors import InputError, SpantablesWarning
from spantables.inputs.kinds import Numbers, expanded, read_values
from spantables.messages import Flag, Message, message_of
from spantables.products.model import validated
from spantables.reading.toml_file import parse_values
from spantables.study.grid import listed
from spantables.study.model import Study
from spantables.study.presentation import Presentation
from spantables.values.names import choose
from spantables.values.quantities import Quantity
from spantables.values.units import Unit, us_units_for
from spantables.values.us_input import Typed, explained, in_si

Answer = dict[str, Any]
Grid = Mapping[str, Any] | None
Output = str | os.PathLike[str] | None
Values = float | str | Sequence[float] | Mapping[str, float]
_KEYS = {"m": "span_m", "kN/m²": "load_kn_m2"}
_IN_WORDS = (Message("max depth", "altura máxima"), Message("depth step", "passo da altura"))


def _flag(name: str) -> Flag:
    return Flag(next((words for words in _IN_WORDS if words == name), name))


def language_of(study: Study, language: str | None) -> str:
    if language is None:
        return study.catalogue.language
    return validated(Presentation, {"language": language}, where="options", key="catalogue").language


def several(name: str, kind: Quantity | Numbers, given: Any) -> tuple[Any, ...]:
    """One value, a list or a range, as numbers or as text. Text may end in its unit: "8:12:0.5 ft"."""
    unit = None
    if isinstance(given, str) and isinstance(kind, Quantity):
        text, unit = _without_unit(name, given, kind.unit)
        # The reader tells a decimal comma from a list by the key's ending.
        key = "" if unit else _KEYS.get(kind.unit, "")
        given = parse_values(text, _flag(name), key=key)
    try:
        return listed(read_values(kind, in_si(expanded(given), unit) if unit else given))
    except ValueError as error:
        raise InputError(explained(error, unit and Typed(name, unit)).at(_flag(name))) from None


def _without_unit(name: str, text: str, si: str) -> tuple[str, Unit | None]:
    found = re.fullmatch(r"(.*?[\d\]}])\s*([A-Za-z][\w/²³ ]*)", text.strip())
    if found is None or re.fullmatch(r"[eE]\d+", found[2]):
        return text, None
    known: dict[str, Unit | None] = {si: None, **{us.symbol: us for us in us_units_for(si)}}
    try:
        return found[1], known[choose(found[2], known)]
    except ValueError as error:
        raise InputError(message_of(error).at(_flag(name))) from None


def warn_if_bare(study: Study, name: str, given: Any, example: str) -> None:
    """A bare number is always SI, which the reader of a study printed in US units may not expect."""
    has_unit = isinstance(given, str) and re.search("[A-Za-z]", given)
    if given is not None and not has_unit and study.catalogue.units == "us":
        warnings.warn(
            Message(
                "a number without a unit is read in SI units; for US units write it as in {example}",
                "um número sem unidade é lido em unidades SI; para unidades americanas, escreva como em "
                "{example}",
                example=example,
            ).at(_flag(name)),
            SpantablesWarning,
            stacklevel=3,
        )


def one(name: str, kind: Quantity | Numbers, given: Any) -> Any:
    first, *others = several(name, kind, given)
    if others:
        raise InputError(
            Message(
                "takes one value, not a list or a range", "aceita um só valor, e não uma lista ou faixa"
            ).at(_flag(name))
        )
    return first
