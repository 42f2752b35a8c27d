"""What a study may hold, but probably does not mean. No input is ignored or reinterpreted in silence."""

from collections import Counter
from collections.abc import Iterator, Mapping
from math import inf
from typing import Any

from spantables.codes.editions import EDITIONS
from spantables.inputs import Input, of_subjects
from spantables.inputs.needs import Setup
from spantables.mechanics.arrays import STEEL_KG_M3
from spantables.messages import Amount, Key, Message, Setting
from spantables.products.deck import Deck
from spantables.study import declared_values
from spantables.study.grid import Context, Written, listed
from spantables.values import us_input

_LIGHTEST = 0.7  # of the mass of the deck's steel


def find_warnings(grid: Mapping[str, Any], written: Written, context: Context) -> list[Message]:
    """A message for each, about a [grid] that was read without a fault."""
    inputs = context.inputs
    setup = context.setup(grid, written.given)
    found: list[Message] = []
    for name, value in written.given.items():
        item = inputs[name]
        found += _repeated(item, value)
        if item.needs and listed(grid[name]) != (item.default,) and lacks(item, setup):
            found.append(_unused(name, item.needs.hint(setup)))
    found += of_subjects("find_warnings", setup)
    found += _unlike_the_deck(setup, context.product) if isinstance(context.product, Deck) else ()
    found += _from_the_crest(setup, context.product) if isinstance(context.product, Deck) else ()
    found += (
        declared_values.find_warnings(setup, context.product) if isinstance(context.product, Deck) else ()
    )
    found += _shares_under_the_use(setup, inputs)
    return [us_input.as_typed(line, written.spelling) for line in dict.fromkeys(found)]


def lacks(item: Input, setup: Setup) -> bool:
    """Whether the study lacks what this input needs to have an effect."""
    return item.needs is not None and not item.needs.holds(setup)


def _unused(name: str, hint: Message) -> Message:
    if hint:
        return Message(
            "has no effect in this study; it counts only with {hint}",
            "não tem efeito neste estudo; só conta com {hint}",
            hint=hint,
        ).at(Key(f"grid.{name}"))
    return Message(
        "has no effect in this study, with its standard and its product; remove it",
        "não tem efeito neste estudo, com esta norma e este produto; remova-o",
    ).at(Key(f"grid.{name}"))


def _repeated(item: Input, written: Any) -> Iterator[Message]:
    written = written.tolist() if hasattr(written, "tolist") else written
    if isinstance(written, list | tuple) and max(Counter(map(item.kind.check, written)).values()) > 1:
        yield Message(
            "a value is repeated, and counts once; a list gives alternatives, not loads or parts that act "
            "together, so give their sum if they do",
            "há um valor repetido, que conta uma só vez; uma lista dá alternativas, e não cargas ou partes "
            "que atuam juntas; se atuarem, informe a soma",
        ).at(Key(f"grid.{item.name}"))


def _unlike_the_deck(setup: Setup, deck: Deck) -> Iterator[Message]:
    """A product's file is refused for these. A study may explore, so it is only warned."""
    if setup.values("deck_height_mm") or setup.values("pitch_mm"):
        return
    for end in (min, max):
        levels = {key: end(setup.values(key), default=None) for key in ("centroid_mm", "plastic_axis_mm")}
        yield from (line.under("grid") for line in deck.level_problems(levels))
    steel = min(setup.values("thickness_mm")) * min(deck.steel(s) / s.thickness_mm for s in deck.sheet)
    if min(setup.values("mass_kg_m2"), default=inf) < _LIGHTEST * (mass := steel * STEEL_KG_M3 / 1e6):
        yield Message(
            "is far under the {mass} of the deck's steel; check its unit",
            "está muito abaixo dos {mass} do aço da fôrma; confira a unidade",
            mass=Amount(mass, "kg/m²", ".1f"),
        ).at(Key("grid.mass_kg_m2"))


def _from_the_crest(setup: Setup, deck: Deck) -> Iterator[Message]:
    """Either level could be meant, and the slab's depth depends on which."""
    if not deck.profile_mm:
        return
    pitch = deck.one_pitch()
    if setup.values("topping_mm") and pitch.crest_level < pitch.height:
        yield Message(
            "is measured from the main flat of the crest, drawn at {crest}, and not from the top of its "
            "stiffener at {top}; check the slab's depth, or give {key:depth_mm}",
            "é medida a partir do trecho plano principal da mesa superior, desenhado a {crest}, e não do "
            "topo do seu enrijecedor, a {top}; confira a altura da laje, ou informe {key:depth_mm}",
            crest=Amount(pitch.crest_level, "mm", ".1f"),
            top=Amount(pitch.height, "mm", ".1f"),
        ).at(Key("grid.topping_mm"))


def _shares_under_the_use(setup: Setup, inputs: Mapping[str, Input]) -> Iterator[Message]:
    for use in setup.values("occupancy"):
        for name, share in EDITIONS[setup.code].occupancies[use]._asdict().items():
            counts = name in inputs and not lacks(inputs[name], setup)
            if counts and (least := min(setup.values(name), default=share)) < share:
                yield Message(
                    "{least} replaces the {share} of {use}, and is less safe; remove it unless that is meant",
                    "{least} substitui o {share} de {use}, e é menos seguro; remova-o, a menos que seja "
                    "intencional",
                    least=least,
                    share=share,
                    use=Setting("occupancy", use),
                ).at(Key(f"grid.{name}"))
