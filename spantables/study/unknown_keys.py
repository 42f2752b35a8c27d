"""What to say of a [grid] key that the study does not have. A wrong hint is worse than none."""

import re

from spantables.codes.editions import EDITIONS
from spantables.inputs import INPUTS, inputs_of
from spantables.values import us_input
from spantables.values.names import nearest

# `fy_mpa` is the sheet's. The strength of any other steel follows from its grade.
_OTHER_STEEL = re.compile(
    r"(?=.*(mesh|bar|wire|top|reinf|tela|armadura|fio))(?=.*(?<![a-z])(f[ys]k?|yield)(?![a-z]))|f(yk|sk|yw)",
    re.I,
)


def unknown(name: str, code: str, system: str) -> str:
    inputs, edition = inputs_of(code, system), EDITIONS[code]
    if name in ("basis", "code", "system", "title"):
        return "belongs at the top of the study, above its first table; move it there"
    if name in ("units", "language"):
        return "belongs under [catalogue]; move it there"
    uncovered = [key for key, item in INPUTS.items() if system in item.systems and key not in inputs]
    if us_input.si_key(name, uncovered) in uncovered:
        return f"is not covered under {edition.title}; remove it"
    if others := [other for other in edition.systems if _has(name, code, other)]:
        return f"belongs to studies with system {' or '.join(others)}; remove it"
    if others := [other for other, its in EDITIONS.items() if any(_has(name, other, s) for s in its.systems)]:
        return f"belongs to studies with code {' or '.join(others)}; remove it"
    if "bar_grade" in inputs and _OTHER_STEEL.match(name):
        return "unknown key; the strength of bars, mesh and top steel follows from bar_grade"
    hint = nearest(name, [*inputs, *us_input.us_keys_of(inputs), *["gage"] * ("thickness_mm" in inputs)])
    return f"unknown key; {hint}see the study reference for the known keys"


def _has(name: str, code: str, system: str) -> bool:
    inputs = inputs_of(code, system)
    return us_input.si_key(name, inputs) in inputs
