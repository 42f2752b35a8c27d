"""The standards that a study may name, each with its slab systems and its default factors."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from spantables.codes import en1994_1_1, nbr6118, nbr8800, nbr14859, sdi_c_2017
from spantables.codes.occupancy import BRAZILIAN, EUROPEAN, Shares


class Edition(NamedTuple):
    systems: tuple[str, ...]  # the first is that of a study that names none
    title: str
    year: int
    defaults: Mapping[str, Any]  # None takes an input's own default away
    occupancies: Mapping[str, Shares]
    # The subjects whose inputs it has, and the rules that decide whether an input has an effect.
    supports: frozenset[str]
    by_system: Mapping[str, Mapping[str, Any]] = MappingProxyType({})  # in place of those defaults
    options: Mapping[str, tuple[str, ...]] = MappingProxyType({})  # in place of the names that an input takes

    def defaults_for(self, system: str) -> Mapping[str, Any]:
        return {**self.defaults, **self.by_system.get(system, {})}


_SLAB = frozenset({"slab", "casting", "spread_loads"})
_REINFORCED = _SLAB | {"partial_factors", "concrete_mix", "occupancy", "bars", "continuity"}
_COMPOSITE = _REINFORCED | {
    "deck",
    "partial_connection",
    "studs",
    "formwork_only",
    "fire",
    "vibration",
}
# The form under a trussed slab is cast under the construction rules of NBR 8800, with no line load.
_TRUSSED = {**nbr8800.CONSTRUCTION_DEFAULTS, "construction_line_kn_m": 0.0, **nbr6118.DEFAULTS}


def _nbr8800(year: int) -> Edition:
    supports = _COMPOSITE | {"fastened_end", "cracks_under_frequent_load"}
    return Edition(("deck",), f"ABNT NBR 8800:{year}", year, nbr8800.DEFAULTS, BRAZILIAN, supports)


def _nbr6118(year: int) -> Edition:
    title, supports = f"ABNT NBR 6118:{year}", _REINFORCED | {"ribs", "shear_models", "vibration"}
    return Edition(
        ("trussed", "joist"), title, year, _TRUSSED, BRAZILIAN, supports, {"joist": nbr14859.DEFAULTS}
    )


EDITIONS = MappingProxyType(
    {
        "nbr8800-2008": _nbr8800(2008),
        "nbr8800-2024": _nbr8800(2024),
        "en1994-2004": Edition(
            ("deck",),
            "EN 1994-1-1:2004",
            2004,
            en1994_1_1.DEFAULTS,
            EUROPEAN,
            _COMPOSITE | {"working_area", "ponded_limits", "shear_models", "cracks_under_lasting_load"},
        ),
        "sdi-c-2017": Edition(
            ("deck",),
            "ANSI/SDI C-2017",
            2017,
            sdi_c_2017.DEFAULTS,
            {},
            _SLAB | {"deck", "design_method", "sdi_casting", "prequalified", "fastened_end"},
            options={"method": sdi_c_2017.METHODS},
        ),
        "nbr6118-2014": _nbr6118(2014),
        "nbr6118-2023": _nbr6118(2023),
        "nbr6118-2026": _nbr6118(2026)._replace(title="ABNT NBR 6118:2023, Em. 1:2026"),
    }
)
PRODUCT_OF_SYSTEM = MappingProxyType({"deck": "deck", "trussed": "form", "joist": "joist"})
BAR_STRENGTH = MappingProxyType({**nbr6118.YIELD_STRENGTH, "B500A": 500.0, "B500B": 500.0})
COLD_WORKED_BARS = ("CA-60", "B500A")
