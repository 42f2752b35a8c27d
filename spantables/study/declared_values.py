"""Warnings about declared values that hold only with the study's design method, depth or sheet."""

from collections.abc import Iterator

from spantables.inputs.needs import Setup
from spantables.messages import Key, Listed, Message
from spantables.products import contradictions
from spantables.products.bounds import impossible_slab
from spantables.products.deck import Deck
from spantables.products.values.section import RESISTANCES, SectionValues, declared_resistances
from spantables.products.values.slab import SLAB_KEYS


def find_warnings(setup: Setup, deck: Deck) -> Iterator[Message]:
    yield from _without_a_method(setup)
    if not (setup.values("deck_height_mm") or setup.values("pitch_mm")):
        yield from (message.at(Key("grid")) for message in _beyond_the_thinnest(setup, deck))


def _without_a_method(setup: Setup) -> Iterator[Message]:
    methods = setup.values("design_method")
    if "asd" not in methods:
        return
    for number, sheet in enumerate(setup.product["sheet"], 1):
        keys = [key for key in declared_resistances(sheet) if key not in set(setup.grid)]
        if (
            keys
            and "design_method" not in sheet
            and sheet["thickness_mm"] <= max(setup.values("thickness_mm"))
        ):
            yield Message(
                "does not say for which method it declares {keys}, so ASD takes them as resistances to "
                'factored loads and divides them by 1.5; add {key:design_method} = "asd" or "lrfd" to the '
                "sheet",
                "não informa para qual método declara {keys}, e o ASD os toma como resistências a ações "
                'majoradas e os divide por 1,5; acrescente {key:design_method} = "asd" ou "lrfd" à chapa',
                keys=Listed([Key(key) for key in keys], "and"),
            ).at(Key(f"deck.sheet[{number}]"))
    if len(methods) > 1 or "design_method" not in setup.given:
        for key in (key for key in setup.grid if key.endswith(RESISTANCES)):
            yield Message(
                "is taken as an allowable strength in ASD, which is unsafe if it is a resistance to factored "
                "loads; give the one {key:design_method} that it is for",
                "é tomado como resistência admissível no ASD, o que é inseguro se for uma resistência a "
                "ações majoradas; informe o único {key:design_method} para o qual ele vale",
            ).at(Key(f"grid.{key}"))


def _beyond_the_thinnest(setup: Setup, deck: Deck) -> Iterator[Message]:
    """One value of [grid] serves every sheet and depth, so the thinnest must be able to have it."""
    thickness = min(setup.values("thickness_mm"))
    sheet = min(deck.sheet, key=lambda sheet: abs(sheet.thickness_mm - thickness))
    own = sheet.plain() if sheet.thickness_mm == thickness else {"thickness_mm": thickness}
    keys = SectionValues.model_fields.keys() - {"thickness_mm", "design_method"}
    if given := {key: max(setup.values(key)) for key in setup.grid if key in keys}:
        f_y = max(setup.values("fy_mpa"), default=deck.fy_mpa)
        found = contradictions.of_a_deck(deck, own | given, f_y=f_y)
        yield from (message for message in found if message.path in given)
    depth = min(setup.values("depth_mm") or [deck.shape()[0] + min(setup.values("topping_mm"))])
    for message in impossible_slab(
        {key: max(setup.values(key)) for key in setup.grid if key.removeprefix("slab_") in SLAB_KEYS},
        steel=deck.steel(sheet) * thickness / sheet.thickness_mm,
        depth=depth,
        f_y=min(setup.values("fy_mpa"), default=deck.fy_mpa),
    ):
        yield Message(
            "{problem}. The computed value is used in such a slab",
            "{problem}. Nessa laje usa-se o valor calculado",
            problem=message.unplaced(),
        ).at(Key(message.path))
