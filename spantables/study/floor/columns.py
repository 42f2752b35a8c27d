"""The columns of a floor's two tables, with the headers and the words that people write in them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache

from spantables.inputs import INPUTS
from spantables.inputs.kinds import Names
from spantables.inputs.placed import VALUE_KEYS
from spantables.inputs.words import words
from spantables.mechanics.arrays import GRAVITY
from spantables.reading.columns import Column, plain
from spantables.values import units
from spantables.values.units import Unit

_KGF = GRAVITY / 1000  # kN
# Besides the US units, by SI symbol.
_METRIC = {
    "m": (Unit("_cm", "cm", 0.01), Unit("_mm", "mm", 0.001)),
    "mm": (Unit("_cm", "cm", 10.0), Unit("_m", "m", 1000.0)),
    "mm²/m": (Unit("_cm2_m", "cm²/m", 100.0),),
    **{
        f"kN{per}": tuple(
            Unit(f"_{force.lower()}{ending}", f"{force}{per}", size)
            for force, size in (("kgf", _KGF), ("kg", _KGF), ("daN", 0.01), ("tf", GRAVITY))
        )
        for per, ending in (("", ""), ("/m", "_m"), ("/m²", "_m2"))
    },
}


def _number(name: str, aliases: str = "", *, required: bool = False) -> Column:
    unit = units.si_symbol(name)
    others = (*units.us_units_for(unit), *_METRIC.get(unit, ()))
    return Column(name, tuple(filter(None, aliases.split(", "))), "number", required, unit, others)


def _text(name: str, aliases: str = "", *, required: bool = False) -> Column:
    return Column(name, tuple(filter(None, aliases.split(", "))), "text", required)


_BAY = _text("bay", "name, room, panel, slab, painel, pano, laje, cômodo, ambiente, nome", required=True)
OF_A_BAY = (
    _BAY,
    _number("span_m", "vão, vão livre, clear span", required=True),
    _number("width_m", "largura", required=True),
    _number(
        "load_kn_m2",
        "live load, imposed load, superimposed load, carga, sobrecarga, carga acidental, carga sobreposta",
        required=True,
    ),
    _number("count", "quantity, qty, repeats, quantidade, qtd, qtde, quant, repetições"),
    _text("run", "faixa, sequência"),
    _text("continuous", "contínua, contínuo, continuidade"),
)
_VALUE = "load, valor, carga"
OF_AN_ITEM = (
    _BAY,
    _text("kind", "type, tipo", required=True),
    *(_number(name, _VALUE) for name in dict.fromkeys(VALUE_KEYS.values())),
    _number("value", _VALUE),  # in the SI unit of its kind
    _text("duration", "duração, natureza"),
    _number("at_m", "position, x, posição"),
    _number("across_m", "y, transversal, posição transversal"),
    _number("length_mm", "comprimento"),
    _number("width_mm", "largura"),
)
_MORE_ALIASES = {
    "finishes_kn_m2": ("revestimento", "superimposed dead load", "sdl", "dead load", "carga permanente"),
    "cantilever_m": ("overhang", "balanço"),
}
# In a header, without its spaces and accents: what names a load, a number of loads, or an opening.
_OF_A_LOAD = re.compile(
    r"load|carga|weight|peso|dead|permanent|acidental|wall|parede|alvenaria|partition|divisoria|opening|abertura"
    r"|^(count|qty|quant|qtd)|(kn|kgf?|dan|lbf?)(m2?|ft2?)$|(kn|kgf|psf|plf|kpa|kips?)$"
)
# A word in a cell, and the words that stand for it.
_SYNONYMS = {
    "yes": "y, true, x, 1, sim, s, verdadeiro",
    "no": "n, false, 0, não, falso",
    "point": "point load, pontual, concentrada, carga pontual, carga concentrada",
    "line-across": "wall across, linear transversal, parede transversal",
    "line-along": "wall along, linear longitudinal, parede longitudinal",
    "patch": "area, área, parcial, distribuída",
    "opening": "hole, abertura, furo",
    "permanent": "dead, permanente",
    "variable": "live, variável, acidental",
}


def _of_an_input(name: str) -> Column:
    column = _text(name) if isinstance(INPUTS[name].kind, Names) else _number(name)
    us_stems = (key.removesuffix(unit.ending) for key, unit in units.us_keys(name).items())
    return replace(column, aliases=(*words()["inputs"][name], *us_stems, *_MORE_ALIASES.get(name, ())))


def names_a_load(header: str) -> bool:
    return bool(_OF_A_LOAD.search(plain(header)))


def names_a_clear_span(header: str) -> bool:
    return any(word in plain(header) for word in ("clear", "livre"))


@cache
def of_bays() -> tuple[Column, ...]:
    """With a column for every input. Where a header may mean two, it is the later one."""
    own = {column.name for column in OF_A_BAY}
    return (*(_of_an_input(name) for name in INPUTS if name not in own), _number("gage", "gauge"), *OF_A_BAY)


def option_meant(text: str, options: Iterable[str]) -> str:
    """The option that a cell names in either language, or else its own text."""
    names: Mapping[str, list[str]] = words()["values"]
    for option in options:
        if plain(text) in map(
            plain, (option, *names.get(option, ()), *_SYNONYMS.get(option, "").split(", "))
        ):
            return option if plain(text) else text
    return text
