"""The unit of a table's loads, in any usual spelling and anywhere on its page."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from spantables.mechanics.arrays import GRAVITY
from spantables.messages import Listed, Message
from spantables.values import units

_PSF = next(unit.size for unit in units.us_units_for("kN/m²") if unit.symbol == "psf")
SIZES = {  # in kN/m²
    **{"kN/m²": 1.0, "daN/m²": 0.01, "N/m²": 0.001},
    **{"kgf/m²": GRAVITY / 1000, "kg/m²": GRAVITY / 1000, "tf/m²": GRAVITY},
    **{"psf": _PSF, "ksf": 1000 * _PSF},
}
_PER = r"\.?\s*(?:/|per\b|por\b)\s*"
_SQUARED = r"\.?\s?(?:Â?²|(?:\^|\*\*)?2)(?![\d]|[.,]\d)"
_PER_M2 = (
    rf"(?:{_PER}(?:m{_SQUARED}|sq(?:uare|\.)?\s*m(?:et(?:re|er))?\b|metro quadrado)|[\s.·]?m\^?[-−⁻][2²])"
)
_PER_FT2 = rf"{_PER}(?:ft{_SQUARED}|sq(?:uare|\.)?\s*(?:ft|foot)\b|sf\b)"
_SPELLINGS = {
    "kN/m²": rf"(?:kN|(?:k|qu)ilonewtons?){_PER_M2}|kPa\b",
    "daN/m²": rf"daN{_PER_M2}",
    "N/m²": rf"N{_PER_M2}|(?-i:Pa)\b",
    "kgf/m²": rf"(?:kg\.?f|kp){_PER_M2}",
    "kg/m²": rf"(?:kg|kilograms?|quilo(?:grama)?s?){_PER_M2}",
    "tf/m²": rf"(?:tf|t|tonf?){_PER_M2}",
    "psf": rf"p\.?s\.?f\b|(?:lb[fs]?|pounds?){_PER_FT2}",
    "ksf": rf"ksf\b|kips?{_PER_FT2}",
}
UNIT = re.compile(rf"(?<![^\W\d_])(?:{'|'.join(f'({text})' for text in _SPELLINGS.values())})", re.I)
_OTHER_LOAD = re.compile(
    r"(?<!normal )(?<!normal-)(?<!light )(?<!light-)(?<!light)(?:self.?)?weights?|pesos?(?: pr[oó]prio)?"
    r"|\bmass(?:a|es)?\b|finish\w*|revestimentos?|partitions?|\bscreed|consum\w+"
    r"|(?:construction|dead|permanent|wind|services?(?= load \d))(?: live)?(?: loads?)?"
    r"|(?:sobre)?cargas? (?:permanentes?|de (?:constru|execu|montagem|vento)\w*)",
    re.I,
)
_BESIDES = re.compile(
    r"al[eé]m|[ie][nx]clu|addition|beside|\bplus|without|\bsem\b|descont|deduct|\bnet\b", re.I
)
_OF_THE_TABLE = re.compile(r"load|carga|capaci|\bvalues|\bvalores|\bunits?\b|\bunidades?\b", re.I)
_CONVERSION = re.compile(r"multipl|divid|conver", re.I)
_AN_AMOUNT = re.compile(r"\d\s*$")
# How surely a mention gives the table's unit.
OF_AN_AMOUNT, BARE, OF_THE_LOADS = range(3)


class Mention(NamedTuple):
    rank: int
    unit: str


def _symbol(found: re.Match[str]) -> str:
    return list(_SPELLINGS)[(found.lastindex or 1) - 1]


def spelled(text: str) -> str | None:
    """The unit of `SIZES` that is the whole of a text."""
    found = UNIT.fullmatch(text.strip(" .()[]"))
    return _symbol(found) if found else None


def mentions(text: str) -> Iterator[Mention]:
    """The units in a text, but for those of other loads, as in "construction load 1.5 kN/m²"."""
    text, start = text[:600], 0
    for found in UNIT.finditer("" if _CONVERSION.search(text) else text):
        clause = re.split(r";|(?<=\w{4})\.\s", text[start : found.start()])[-1]
        start, last = found.end(), re.split(r",(?!\d)|\s[-–]\s", clause)[-1]
        is_amount, of_loads = _AN_AMOUNT.search(clause), _OF_THE_TABLE.search(_OTHER_LOAD.sub("", clause))
        if is_amount:
            after = re.split(r"[,;.(]", text[start:])[0]
            if not _OTHER_LOAD.search(last + after) and (of_loads or _symbol(found) != "kg/m²"):
                yield Mention(OF_AN_AMOUNT, _symbol(found))
        elif _is_of_the_table(last):
            yield Mention(OF_THE_LOADS if of_loads else BARE, _symbol(found))


def _is_of_the_table(words: str) -> bool:
    """It may name another load, as in "live load besides self-weight"."""
    if not _OTHER_LOAD.search(words) or _BESIDES.search(words):
        return True
    return bool(re.search(r"load|carga", _OTHER_LOAD.sub("", words), re.I))


def in_a_note(text: str) -> Iterator[Mention]:
    """Away from the headings, a unit counts if it is said to be that of the loads, or stands alone."""
    is_alone = not re.search(r"[^\W\d_]{4}", UNIT.sub("", text[:600]))
    return (found for found in mentions(text) if found.rank >= (BARE if is_alone else OF_THE_LOADS))


def without_other_loads(text: str) -> str:
    """Up to where it names another load, such as the self-weight."""
    return _OTHER_LOAD.split(text)[0]


def agreed(found: Iterable[Mention]) -> str:
    """The unit of the surest mentions; nothing if there are none. Raises ValueError if they differ."""
    found = list(found)
    best = max((mention.rank for mention in found), default=0)
    surest = {SIZES[mention.unit]: mention.unit for mention in found if mention.rank == best}
    if len(surest) > 1:
        if best == OF_AN_AMOUNT:
            return ""
        raise ValueError(
            Message(
                "the loads could be in {units}. Write their unit over them, as in 'Load ({first})'.",
                "as cargas podem estar em {units}. Escreva a unidade acima delas, como em 'Carga ({first})'.",
                units=Listed(surest.values(), "or"),
                first=next(iter(surest.values())),
            )
        )
    return next(iter(surest.values()), "")
