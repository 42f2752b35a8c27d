"""What to say of a [grid] key that the study does not have. A wrong hint is worse than none."""

import re

from spantables.codes.editions import EDITIONS
from spantables.inputs import inputs_of
from spantables.messages import Key, Listed, Message
from spantables.values import us_input
from spantables.values.names import nearest

# `fy_mpa` is the sheet's. The strength of any other steel follows from its grade.
_OTHER_STEEL = re.compile(
    r"(?=.*(mesh|bar|wire|top|reinf|tela|armadura|fio))(?=.*(?<![a-z])(f[ys]k?|yield)(?![a-z]))|f(yk|sk|yw)",
    re.I,
)


def unknown(name: str, code: str, system: str) -> Message:
    inputs, edition = inputs_of(code, system), EDITIONS[code]
    if name in ("basis", "code", "system", "title"):
        return Message(
            "belongs at the top of the study, above its first table; move it there",
            "pertence ao início do estudo, antes da primeira tabela; mova-a para lá",
        )
    if name in ("units", "language"):
        return Message("belongs under [catalogue]; move it there", "pertence a [catalogue]; mova-a para lá")
    if codes := [
        other for other, its in EDITIONS.items() if system in its.systems and _has(name, other, system)
    ]:
        return Message(
            "is not covered under {standard}; remove it, or use {key:code} {codes}",
            "não é coberta pela {standard}; remova-a, ou use {key:code} {codes}",
            standard=edition.title,
            codes=Listed(codes, "or"),
        )
    homes = {
        "system": [other for other in edition.systems if _has(name, code, other)],
        "code": [other for other, its in EDITIONS.items() if any(_has(name, other, s) for s in its.systems)],
    }
    for key, others in homes.items():
        if others:
            return Message(
                "belongs to studies with {setting} {others}; remove it",
                "pertence a estudos com {setting} {others}; remova-a",
                setting=Key(key),
                others=Listed(others, "or"),
            )
    if "bar_grade" in inputs and _OTHER_STEEL.match(name):
        return Message(
            "unknown key; the strength of bars, mesh and top steel follows from {key:bar_grade}",
            "chave desconhecida; a resistência das barras, da tela e da armadura negativa vem de "
            "{key:bar_grade}",
        )
    return Message(
        "unknown key; {hint}see the study reference for the known keys",
        "chave desconhecida; {hint}veja as chaves conhecidas na referência do estudo",
        hint=nearest(name, [*inputs, *us_input.us_keys_of(inputs), *["gage"] * ("thickness_mm" in inputs)]),
    )


def _has(name: str, code: str, system: str) -> bool:
    inputs = inputs_of(code, system)
    return us_input.si_key(name, inputs) in inputs
