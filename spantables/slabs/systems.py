"""The slab systems, by the name that a study gives."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from spantables.products.truss import Truss
from spantables.slabs.given import NO_ITEMS, Given, Items
from spantables.slabs.outcome import Outcome

# The package that has each one's `build`, and the one that has its `RULES`. A study imports only its own.
_PACKAGES = {"deck": ("deck", "deck"), "trussed": ("trussed", "ribbed"), "joist": ("joist", "ribbed")}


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
    slabs, limit_states = (import_module(f"spantables.slabs.{name}") for name in _PACKAGES[system])
    return Outcome(slabs.build(Given(inputs, items), code, product, trusses), limit_states.RULES)
