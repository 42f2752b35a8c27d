"""The bundled products."""

from typing import Any

from spantables.products.library import BUNDLED, DATA, bundled_trusses, read_product
from spantables.study.bases import bundled_bases


def list_products() -> dict[str, list[dict[str, Any]]]:
    """The bundled decks, forms, trusses and bases, with their data and sources. `use` names each."""
    products = {
        f"{kind}s": [{"use": name, **read_product(kind, DATA / f"{name}.toml").plain()} for name in names]
        for kind, names in BUNDLED.items()
    }
    return products | {
        "trusses": [truss.plain() for truss in bundled_trusses().values()],
        "bases": bundled_bases(),
    }
