"""The slab systems, by the name that a study gives."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from spantables.products.truss import Truss
from spantables.slabs import deck, joist, ribbed, trussed
from spantables.slabs.given import NO_ITEMS, Given, Items
from spantables.slabs.outcome import Outcome
from spantables.slabs.slab import Rule, Slab


class System(NamedTuple):
    build: Callable[[Given, str, Any, Mapping[str, Truss]], Slab]
    rules: Sequence[Rule]


SYSTEMS = {
    "deck": System(deck.build, deck.RULES),
    "trussed": System(trussed.build, ribbed.RULES),
    "joist": System(joist.build, ribbed.RULES),
}


def outcome(
    inputs: Mapping[str, Any],
    *,
    code: str,
    system: str,
    product: Any,
    trusses: Mapping[str, Truss],
    items: Items = NO_ITEMS,
) -> Outcome:
    """The one evaluation behind every command. `inputs` holds every [grid] input; arrays must broadcast."""
    build, rules = SYSTEMS[system]
    return Outcome(build(Given(inputs, items), code, product, trusses), rules)
