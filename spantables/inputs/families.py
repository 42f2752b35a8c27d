"""The sizes of a family of profiles. Those with `drawn_as` also resize a drawing, as do two in `section`."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from spantables.inputs import composite, section
from spantables.inputs.declaration import DECK, TRUSSED, choice, mm, only_for, under
from spantables.inputs.needs import Needs, Setup, above
from spantables.messages import Key, Message
from spantables.products import ranges
from spantables.products.families import lipped_u, trapezoids
from spantables.products.form import FORM_HEIGHT, FORM_WIDTH
from spantables.values.quantities import Quantity

_FAMILY = Needs(lambda setup: "family" in setup.product)
_COUNT = Quantity("", 0, 3, whole=True)
_COUNTS = ("crest_stiffeners", "trough_stiffeners")
_STIFFENED = _FAMILY & above(*_COUNTS)
_OF_THE_STEEL = ("fy_mpa", "coating_mm")  # of a sheet's inputs, these hold for any shape
_OF_ONE_PROFILE = [
    item
    for item in (*section.INPUTS, *composite.INPUTS)
    if item.topic == "sheet" and not (item.profile_place or item.name in _OF_THE_STEEL)
]
BOND_VALUES = tuple(item.name for item in _OF_ONE_PROFILE if item.method)
DECLARED_VALUES = tuple(item.name for item in _OF_ONE_PROFILE if not item.method)
NEVER_CARRIED = Message(
    "holds only for the profile that was tested, and is never carried to a new one; remove it",
    "só vale para o perfil ensaiado, e nunca é transferido a um novo; remova-o",
)
_VALUES_TRIED = 5  # of each size, to tell whether any shape exists

INPUTS = under(
    "profile",
    *only_for(
        DECK,
        (
            choice("rib_top_mm", ranges.WIDTH, "deck", needs=_FAMILY, profile_place=3),
            choice("rib_bottom_mm", ranges.WIDTH, "deck", needs=_FAMILY, profile_place=4),
            choice("crest_stiffeners", _COUNT, "deck", needs=_FAMILY, off=0, profile_place=5),
        ),
    ),
    *only_for(
        TRUSSED,
        (
            choice(
                "form_width_mm",
                FORM_WIDTH,
                "ribs",
                drawn_as="width",
                profile_place=1,
                multiples_tried=(0.85, 1.25),
            ),
            choice(
                "form_height_mm",
                FORM_HEIGHT,
                "ribs",
                drawn_as="height",
                profile_place=2,
                multiples_tried=(1.5, 2),
            ),
            choice("lip_mm", mm(4, 80), "ribs", needs=_FAMILY, profile_place=3, multiples_tried=(1.6,)),
            choice("return_mm", mm(3, 50, zero_is_off=True), "ribs", needs=_FAMILY, off=0.0, profile_place=4),
        ),
    ),
    *only_for(
        (*DECK, *TRUSSED),
        (
            choice("trough_stiffeners", _COUNT, "slab", needs=_FAMILY, off=0, profile_place=6),
            *(
                choice(name, kind, "slab", needs=_STIFFENED, profile_place=place, unused_without=_COUNTS)
                for name, kind, place in (
                    ("stiffener_depth_mm", mm(2.5, 50), 7),
                    ("stiffener_width_mm", mm(5, 100), 8),
                )
            ),
        ),
    ),
    before_curing=True,
    stated=True,
)


def _some(values: tuple[float, ...]) -> list[float]:
    return np.unique(np.quantile(values, np.linspace(0, 1, _VALUES_TRIED), method="nearest")).tolist()


def find_warnings(setup: Setup) -> Iterator[Message]:
    for size in (name for name in ("deck_height_mm", "pitch_mm") if len(setup.values(name)) > 1):
        for name in (name for name in DECLARED_VALUES if name in setup.grid):
            yield Message(
                "holds for one profile, but is used for every value of {size}, which may be unsafe; remove "
                "it, or give one size",
                "vale para um só perfil, mas é usado para todos os valores de {size}, o que pode ser "
                "inseguro; remova-o, ou informe uma só dimensão",
                size=Key(size),
            ).at(Key(f"grid.{name}"))


def conflicts(setup: Setup) -> Iterator[Message]:
    own = [item for item in INPUTS if setup.system in item.systems]
    is_deck = setup.system in DECK
    if not _FAMILY.holds(setup):
        hint = Message(
            'is a size of a family of profiles; describe the product by family = "{family}", as `spantables '
            "init {example}` shows",
            'é uma dimensão de uma família de perfis; descreva o produto com family = "{family}", como '
            "mostra `spantables init {example}`",
            family="trapezoid" if is_deck else "u",
            example="shape-deck" if is_deck else "shape-form",
        ).on_page(
            "is a size of a family of profiles; empty it, or choose a {key:family} for your own product",
            "é uma dimensão de uma família de perfis; apague-a, ou escolha a {key:family} do seu produto",
        )
        is_drawn = any("profile_mm" in part for part in (setup.product, *setup.product.get("sheet", ())))
        refused = (item for item in own if item.name in setup.given and not (is_drawn and item.drawn_as))
        yield from (hint.at(Key(f"grid.{item.name}")) for item in refused)
        return
    yield from (NEVER_CARRIED.at(Key(f"grid.{name}")) for name in DECLARED_VALUES if name in setup.grid)
    names = [*(("deck_height_mm", "pitch_mm") if is_deck else ()), *(item.name for item in own)]
    optional = {item.name for item in own if item.off is not None or not (item.needs or _FAMILY).holds(setup)}
    if missing := [name for name in names if name not in setup.grid and name not in optional]:
        hint = Message(
            "is missing; a family of profiles takes its sizes from [grid]",
            "não foi informado; uma família de perfis tem as suas dimensões em [grid]",
        ).on_page(
            "is missing; a family of profiles needs it",
            "não foi informado; uma família de perfis precisa dele",
        )
        yield from (hint.at(Key(f"grid.{name}")) for name in missing)
        return
    lists = {n: _some(setup.values(n)) for n in (*names, "thickness_mm") if n in setup.grid}
    lists |= {name: values[:1] for name, values in lists.items() if name not in names[:4]}
    sizes = dict(zip(lists, np.array(list(product(*lists.values())), float).T, strict=True))
    if not np.any((trapezoids if is_deck else lipped_u)(sizes).exists):
        yield Message(
            "these sizes give no profile; leave room for each flange and its stiffeners, and keep "
            "{key:stiffener_depth_mm} within a third of the height",
            "estas dimensões não formam um perfil; deixe espaço para cada mesa e seus enrijecedores, e "
            "mantenha {key:stiffener_depth_mm} dentro de um terço da altura",
        ).at(Key("grid"))
