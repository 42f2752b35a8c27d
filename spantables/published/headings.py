"""What each heading of a published table means, and in which unit."""

import re
from dataclasses import dataclass, replace

from spantables.inputs.kinds import Names
from spantables.messages import Key, Listed, Message
from spantables.products.deck import Sheet
from spantables.published import load_units
from spantables.published.unknown_units import OF_A_LENGTH, refuse_unknown
from spantables.reading.columns import Column, Headers, plain
from spantables.study.model import Study
from spantables.values import units

# What a table may state, by its column. Makers to LRFD print the last two in place of one load.
LOAD, UNSHORED = "load_kn_m2", "unshored_span_m"
FACTORED_LOAD, DEFLECTION_LOAD = "factored_load_kn_m2", "load_deflection_kn_m2"
SPAN = "span_m"  # an input, or else the value of a table of spans for loads
QUANTITIES = (LOAD, UNSHORED, FACTORED_LOAD, DEFLECTION_LOAD)
ARRANGEMENT, PRODUCT, CAPPED, OFFERED, GAGE = "arrangement", "product", "capped", "offered", "gage"
BAR_SET = "bars"  # as in bars.csv: 2x8+1x6.3
# A table may describe a truss and not name it.
TRUSS_SIZES = {
    "truss_height_mm": "height_mm",
    "top_wire_mm": "top_mm",
    "diagonal_mm": "diagonal_mm",
    "bottom_wire_mm": "bottom_mm",
}

ARRANGEMENT_NAMES = {
    "single": ("single", "single span", "1 span", "one span", "simples", "vão simples", "1 vão", "um vão"),
    "double": (
        "double",
        "double span",
        "2 span",
        "2 spans",
        "two spans",
        "duplo",
        "vão duplo",
        "2 vãos",
        "dois vãos",
    ),
    "triple": (
        "triple",
        "triple span",
        "3 span",
        "3 spans",
        "three spans",
        "triplo",
        "vão triplo",
        "3 vãos",
        "três vãos",
    ),
    "cantilever": ("cantilever", "balanço"),
}
ESSENTIAL = (*QUANTITIES, SPAN, "thickness_mm", "depth_mm", "topping_mm")
_WITHOUT_PROPS = ("", "unshored", "unpropped", "sem escoras")
_CLEAR_SPANS = ("clear span", "vão livre")
_ALIASES = {
    LOAD: (
        *("superimposed load", "allowable load", "imposed", "imposed load", "required load", "q"),
        *("carga", "sobrecarga", "carga sobreposta", "sobrecarga máxima"),
    ),
    UNSHORED: ("unpropped span", "prop spacing", "vão sem escoras", "vão máximo sem escoras"),
    DEFLECTION_LOAD: ("load at L/360",),
    ARRANGEMENT: ("layout", "arranjo", "esquema"),
    PRODUCT: ("deck", "form", "profile", "produto", "perfil"),
    "thickness_mm": ("sheet", "sheet thickness", "t", "espessura", "espessura da fôrma", "fôrma", "chapa"),
    "depth_mm": (
        *("slab depth", "total depth", "overall depth", "slab thickness", "h", "ht"),
        *("altura", "altura total", "altura da laje", "altura total da laje"),
    ),
    "topping_mm": ("capa",),
    "span_m": ("spans", "L", "vão", "vãos", *_CLEAR_SPANS),
    "fck_mpa": ("fc",),
    "finishes_kn_m2": ("revestimento",),
    "truss": ("treliça",),
    "bar_diameter_mm": ("bar",),
    "joist_spacing_mm": ("spacing", "intereixo"),
    "rib_width_mm": ("rib",),
    "declared_weight_kn_m2": ("self weight", "peso próprio"),
}
_METRIC = {
    "mm": {"cm": 10.0, "m": 1000.0},
    "m": {"mm": 0.001, "cm": 0.01},
    "kN/m²": load_units.SIZES,
}


@dataclass(frozen=True)
class Heading:
    """A column's key, and the unit that it states. A column of values may also fix some inputs."""

    key: str
    unit: str = ""
    fixes: tuple[tuple[str, float | str], ...] = ()
    is_grouped: bool = False  # 1.014 and 1,014 are thousands there


NO_PROPS = r"(unshored|unpropped|withoutprops|semescora)"
_OTHER_DEPTHS = "effective|util|deck|forma|bloc|trelica|truss"
# Patterns of a heading's letters and digits; the first that fits counts.
_FREE_WORDS = {
    **{
        rf"(.*{NO_PROPS}.*({digit}|{words}).*|(vaos?)?({words})(spans?)?(m|mm|cm|ft|ftin)?)": Heading(
            UNSHORED, fixes=((ARRANGEMENT, name),)
        )
        for name, digit, words in (
            ("single", "1", "single|simples"),
            ("double", "2", "double|duplos?"),
            ("triple", "3", "triple|triplos?"),
            ("cantilever", "cantilever", "cantilever|balancos?"),
        )
    },
    rf".*{NO_PROPS}.*": Heading(UNSHORED),
    r"(deck|sheet|steel)?(gau?ge|ga)|bitola": Heading("thickness_mm", GAGE),
    r".*(topping|capa|capeamento)(thickness|depth)?(mm|cm|in)?": Heading("topping_mm"),
    rf"(?!.*({_OTHER_DEPTHS}))(.*(depth|altura|slabthick)|espessura.*laje).*": Heading("depth_mm"),
    r"(?!.*(core|design|concret)).*(thickness|espessura).*": Heading("thickness_mm"),
    r"(max|maximum|allowable|safe)?((super)?imposed|live|superimposedlive)load.*": Heading(LOAD),
    r"(sobrecarga|cargasobreposta).*": Heading(LOAD),
}
_LENGTH_IN_TEXT = re.compile(
    r"(?<![/\w])(?:mm|cm|m|ft|feet|in(?! \w)|inch(?:es)?|(?:milli|mil[ií]|centi|cent[ií])?met(?:re|er|ro)s)"
    r"(?![\w²/^])",
    re.IGNORECASE,
)
_FEET_AND_INCHES = re.compile(r"(ft|feet|foot)(and)?(in|inch|inches)")
_FOOTNOTE = re.compile(r"(?<![m⁻])(?<!ft)(?<!in)[²³⁴]|[¹⁵-⁹*†‡⁽⁾]|\s*\(\d\)\s*$", re.IGNORECASE)


def factors(key: str) -> dict[str, float]:
    """The size of each unit that the key's values may be written in, its own first."""
    own = units.si_symbol(key)
    us = {unit.symbol: unit.size for unit in units.us_keys(key).values()}
    return {own: 1.0} | _METRIC.get(own, {}) | us


def unit_among(text: str, key: str) -> str | None:
    """The unit of `factors` that a text spells."""
    text = "ft" if _FEET_AND_INCHES.fullmatch(plain(text)) else text.strip()
    text = load_units.spelled(text) or {"”": "in", "″": "in", "'": "ft", "’": "ft"}.get(text, text)
    return next((u for u in factors(key) if plain(text) and Column(key, unit=u).accepts(text)), None)


def unit_in(text: str, key: str) -> str:
    """The first unit of that key which a longer text names."""
    of_loads = (found[0] for found in load_units.UNIT.finditer(text[:300]))
    lengths = _LENGTH_IN_TEXT.findall(load_units.UNIT.sub(" ", text[:300]))
    return next(filter(None, (unit_among(unit, key) for unit in (*of_loads, *lengths))), "")


def arrangement_named(text: str) -> str | None:
    for name, spellings in ARRANGEMENT_NAMES.items():
        if plain(text) in map(plain, spellings):
            return name
    return {"1": "single", "2": "double", "3": "triple"}.get(text)


class Headings:
    """Reads headings for a study."""

    def __init__(self, study: Study) -> None:
        # A table's "weight" or "inertia" is the slab's. It is the sheet's only if the study sets that too.
        of_a_sheet = Sheet.model_fields.keys() - {"thickness_mm", *study.given}
        self.inputs = inputs = {key: item for key, item in study.inputs.items() if key not in of_a_sheet}
        keys = [*inputs, *QUANTITIES, ARRANGEMENT, PRODUCT, OFFERED, *(TRUSS_SIZES if study.trusses else ())]
        columns = [Column(key, _ALIASES.get(key, ()), unit=units.si_symbol(key)) for key in keys]
        self._headers = Headers(columns)
        self._arrangements = Headers(
            [
                Column(name, tuple(f"{before} {word}" for word in words for before in _WITHOUT_PROPS))
                for name, words in ARRANGEMENT_NAMES.items()
            ]
        )
        self._keys = {plain(key): Heading(key, units.si_symbol(key)) for key in keys} | {
            plain(us_key): Heading(key, unit.symbol)
            for key in keys
            for us_key, unit in units.us_keys(key, inputs).items()
        }

    def of(self, text: str) -> Heading | None:
        """Raises ValueError for a unit that the column cannot have."""
        if load_units.spelled(text):  # the t of t/m² is no thickness
            return None
        name = plain(text := _FOOTNOTE.sub("", text.replace("m**2", "m2")))
        if name in self._keys and ("_" in text or self.is_text(self._keys[name].key)):
            return self._keys[name]
        if text == BAR_SET and "bar_count" in self.inputs:
            return Heading(BAR_SET)
        if re.match("capped|cap$|limitad", name):
            return Heading(CAPPED)
        if found := self._arrangements.match(text):
            return self._with_unit(Heading(UNSHORED, fixes=((ARRANGEMENT, found[0].name),)), found[1])
        if not (found := self._headers.match(text)):
            return self._in_free_words(text)
        heading = Heading(found[0].name)
        if name.startswith(tuple(map(plain, _CLEAR_SPANS))) and "span_measure" in self.inputs:
            heading = replace(heading, fixes=(("span_measure", "clear"),))
        try:
            return self._with_unit(heading, found[1])
        except ValueError:
            if heading.key in ESSENTIAL:
                raise
            return None  # another quantity of that name, such as concrete in m³/m²

    def _in_free_words(self, text: str) -> Heading | None:
        """As a catalogue words it. A name with underscores is a program's, and means only itself."""
        words = "" if "_" in text else plain(text)
        heading = next((it for pattern, it in _FREE_WORDS.items() if re.fullmatch(pattern, words)), None)
        if heading is None or heading.key not in (*self.inputs, *QUANTITIES):
            return None
        if not (unit := heading.unit or unit_in(text, heading.key)) and heading.key != LOAD:
            refuse_unknown([text], "", OF_A_LENGTH, factors(heading.key))
        return replace(heading, unit=unit)

    def is_text(self, key: str) -> bool:
        if key in self.inputs:
            return isinstance(self.inputs[key].kind, Names)
        return key in (ARRANGEMENT, PRODUCT, CAPPED, OFFERED, BAR_SET)

    def _with_unit(self, heading: Heading, stated: list[str]) -> Heading:
        for text in filter(plain, () if self.is_text(heading.key) else stated):
            if not (unit := unit_among(text, heading.key)):
                known = Listed([*filter(None, factors(heading.key))] or [Message("no unit", "sem unidade")])
                raise ValueError(
                    Message(
                        "{name} is marked '{text}'. Give it in one of: {known}.",
                        "{name} está marcado como '{text}'. Informe-o em uma destas unidades: {known}.",
                        name=Key(heading.key),
                        text=text[:30],
                        known=known,
                    )
                )
            heading = replace(heading, unit=unit)
        return heading
