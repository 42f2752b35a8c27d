"""The tables that two editions are compared by."""

from collections.abc import Container, Hashable
from typing import NamedTuple

DEPTH = "depth_mm"


class Quantity(NamedTuple):
    """The names of its variables in a result, and how its table is laid out."""

    name: str
    variable: str
    unit: str
    tolerance: float  # values within it are the same
    across: str = "span_m"
    down: tuple[str, ...] = (DEPTH,)
    columns: int = 7  # on a page
    governing: str = ""
    props: str = ""
    note: str = ""
    range_ends: str = ""
    or_else: str = ""  # the variable that fills its empty cells
    regardless_of: str = ""  # an input that names other cells, and not these
    is_needed: bool = False  # the slab needs it, so more is worse
    is_detail: bool = False  # of another table, and only in some studies
    nil_beside: str = ""  # a result in which no slab needs it has only this variable

    def held_in(self, variables: Container[Hashable]) -> str:
        """The variable that gives its cells in a result that has these. Empty if none does."""
        return next((name for name in (self.variable, self.nil_beside) if name in variables), "")


_SAME_SPAN = 0.005  # m
_OF_BARS = Quantity(
    "", "", "", 0, down=(DEPTH, "bar_load_kn_m2"), regardless_of="thickness_mm", is_needed=True
)
LOADS = Quantity("loads", "load_kn_m2", "kN/m²", 0.01, governing="governing", props="props", note="note")
UNSHORED = Quantity(
    "unshored",
    "unshored_span_m",
    "m",
    _SAME_SPAN,
    across="arrangement",
    down=("thickness_mm", DEPTH),
    columns=5,
    governing="unshored_governing",
    regardless_of="span_m",
)
SPANS = Quantity(
    "spans",
    "longest_span_m",
    "m",
    _SAME_SPAN,
    across="required_load_kn_m2",
    columns=5,
    governing="longest_span_governing",
    props="longest_span_props",
    note="longest_span_note",
    range_ends="longest_span_range_ends",
    regardless_of="span_m",
)
BARS = _OF_BARS._replace(
    name="bars",
    variable="least_bars",
    unit="mm²",
    columns=4,
    governing="least_bars_governing",
    note="least_bars_note",
)
_WITH_BARS = _OF_BARS._replace(is_detail=True, nil_beside=BARS.variable)
_WITH_LOADS = Quantity("", "", "", 0, is_needed=True, is_detail=True, nil_beside=LOADS.variable)
# What a cell relies on: its variable, unit and tolerance. More of it can hide a fall of the cell itself.
_NEEDS = {
    "camber": ("camber_mm", "mm", 0.5),
    "top_bars": ("top_bar_count", "", 0),
    "wall_joists": ("wall_joists", "", 0),
    "hold_down": ("hold_down_kn_m", "kN/m", 0.05),
}
QUANTITIES = (
    LOADS,
    UNSHORED,
    SPANS,
    *(
        SPANS._replace(
            name=f"{props}_spans",
            variable=f"longest_{props}_span_m",
            governing=f"longest_{props}_span_governing",
            props="",
            note=f"longest_{props}_span_note",
            range_ends="",
            or_else="longest_unpropped_span_m" if props == "one_prop" else "",
        )
        for props in ("unpropped", "one_prop")
    ),
    BARS,
    *(
        table._replace(name=f"{whose}{name}", variable=f"{prefix}{variable}", unit=unit, tolerance=tolerance)
        for table, whose, prefix in ((_WITH_BARS, "", "least_bars_"), (_WITH_LOADS, "load_", ""))
        for name, (variable, unit, tolerance) in _NEEDS.items()
    ),
    _WITH_BARS._replace(
        name="mesh", variable="least_bars_topping_mesh_mm2_m", unit="mm²/m", tolerance=0.5, nil_beside=""
    ),
    Quantity("fire_bars", "fire_bar_mm2", "mm²", 0.01, is_needed=True, is_detail=True),
)
