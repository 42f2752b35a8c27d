"""What a bay takes, as one orders it. The search prices the same quantities that the order lists."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from spantables.codes.en1994_1_1 import PONDING_SHARE
from spantables.design.objectives import amount_of
from spantables.mechanics.arrays import STEEL_DENSITY, Array, circle_area, known_or
from spantables.mechanics.trace import plain
from spantables.slabs.deck.slab import DeckSlab
from spantables.slabs.outcome import Outcome
from spantables.slabs.ribbed.concentrated import is_a_wall_along
from spantables.slabs.slab import Slab
from spantables.study.model import Study
from spantables.study.rates import Rates
from spantables.sweep.rolling import rolled
from spantables.values.base_units import from_base

# Each item of the order that has a price, and the name of its rate.
RATE_OF = {
    "sheet_kg": "sheet_per_kg",
    "truss_kg": "truss_per_kg",
    "precast_concrete_m3": "concrete_per_m3",
    "blocks_m3": "blocks_per_m3",
    "concrete_m3": "concrete_per_m3",
    "bars_kg": "bars_per_kg",
    "mesh_kg": "bars_per_kg",
    "studs": "studs_each",
    "props_m": "props_per_m",
}
TOP_REACH = 0.3  # of the longer span, to each side of a support
OVERHANG_REACH = 2.5  # the least length of an overhang's top bars, in lengths of the overhang
_CUT_STEP = 0.01  # m
Amounts = dict[str, Array]


class Size(NamedTuple):
    """Of a bay, in m. The lengths of top steel are the least, and zero where it has none."""

    span: Array
    width: Array
    overhang: Array
    piece: Array  # its share of a sheet, a form or a joist
    top_bars: Array  # over the support beyond it, where the slab is continuous
    root_bars: Array  # over the root of its overhang
    crack_mesh: Array  # over the support beyond it, between simple spans

    @property
    def area(self) -> Array:
        return (self.span + self.overhang) * self.width


def root_bars(span: float, overhang: float) -> float:
    return max(OVERHANG_REACH * overhang, overhang + TOP_REACH * span) if overhang else 0.0


def steel_kg(area_mm2: Array, length_m: Array) -> Array:
    return from_base(area_mm2 * STEEL_DENSITY, "kg/m") * length_m


def _whole(count: Array) -> Array:
    return np.ceil(count - 1e-6)


def _cut(length: Array) -> Array:
    return _whole(length / _CUT_STEP) * _CUT_STEP


def _pieces(outcome: Outcome, size: Size, needs: Amounts) -> tuple[Array, Array, Array, Array]:
    """The pieces side by side, the width that they cover in m, the ribs, and those added under walls."""
    slab = outcome.slab
    if isinstance(slab, DeckSlab):
        ribs = _whole(size.width * plain(slab.section.ribs))
        if (cover := slab.deck.cover_width_mm) is None:
            return np.float64(np.nan), size.width, ribs, 0.0
        count = _whole(1000 * size.width / cover)
        return count, count * cover / 1000, ribs, 0.0
    per_metre, walls = plain(slab.details()["joists_m_m2"]), sum(map(is_a_wall_along, slab.described.items))
    added = walls * np.fmax(needs.get("wall_joists", 1.0) - 1, 0.0)
    count = _whole(size.width * per_metre) + added
    return count, count / per_metre, count, added


def _trimming(outcome: Outcome) -> Amounts:
    """Each group of bars round the bay's openings, by its number, and the mass of them all."""
    found: Amounts = {"trimming_kg": 0.0}
    for number, bars in enumerate(outcome.slab.trimming()):
        count, diameter, length = (plain(each) for each in bars[:3])
        found |= {
            f"trimming_{number}_count": count,
            f"trimming_{number}_diameter_mm": diameter,
            f"trimming_{number}_length_m": length / 1000,
        }
        found["trimming_kg"] = found["trimming_kg"] + steel_kg(count * circle_area(diameter), length / 1000)
    return found


def _top_bars(outcome: Outcome, size: Size, ribs: Array, needs: Amounts) -> Array:
    """Side by side over one of the bay's supports."""
    slab, given = outcome.slab, outcome.slab.given.raw
    if not np.any(slab.spans.hogs):
        return np.float64(0.0)
    if isinstance(slab, DeckSlab):
        return _whole(given["top_steel_mm2_m"] * size.width / circle_area(given["top_diameter_mm"]))
    return _whole(needs["top_bar_count"] * ribs)


def _in_hogging(slab: Slab, size: Size, load: Array) -> tuple[Array, Array]:
    """How far the bay hogs from an inner support and from an overhang's root, while it is itself empty, m."""
    if not np.any(slab.spans.hogs):
        return 0.0, 0.0
    effects, elastic = slab.effects, slab.ultimate._replace(redistributed=False)
    empty, full = (slab.loads.under(elastic, q) for q in (0.0, load))
    inner = root = np.float64(0.0)
    if slab.row:
        inner = effects.of("hogging", empty)
    elif np.any(slab.spans.continuous):  # one of two like spans is loaded
        inner = (effects.of("hogging", empty) + effects.of("hogging", full)) / 2
    if np.any(slab.spans.overhangs):
        root = slab.largest(lambda each: {"M": each.effects.of("root_hogging", each.factored(load))}, load)[
            "M"
        ]
    inner, free = np.maximum(inner, 0.0), effects.member.of_area(empty.uniform) * slab.spans.first**2 / 2
    is_inner = slab.row is not None and 0 < slab.row.index < len(slab.row.slabs) - 1

    def reach(own: Array, other: Array) -> Array:
        """To the first zero of the moment. Where there is none, the bars of the two supports meet."""
        b = free + own - other
        radical = b**2 - 4 * free * own
        share = (b - np.sqrt(np.abs(radical))) / (2 * free)
        return size.span * np.where(
            (radical >= 0) & (b > 0) & (share <= 1), share, own / (own + other + 1e-9)
        )

    return reach(inner, inner if is_inner else root), reach(root, inner)


def _needs(slab: Slab, load: Array) -> Amounts:
    """Of a ribbed slab. Most bays have no top bars and no wall, and are spared the work."""
    is_plain = not np.any(slab.spans.hogs) and not any(map(is_a_wall_along, slab.described.items))
    return {} if is_plain else {name: plain(value) for name, value in slab.details_under(load).items()}


def _of_a_bay(study: Study, outcome: Outcome, size: Size, load: Array, waste: float) -> Amounts:
    slab, given, more = outcome.slab, outcome.slab.given.raw, 1 + waste
    per_m2, details = slab.materials(), slab.details()
    if study.is_family:  # its maker pays for the laps and the scrap too
        per_m2 = per_m2 | {"sheet_per_kg": rolled(study.system, slab, study.workshop).steel}
    needs = {} if isinstance(slab, DeckSlab) else _needs(slab, load)
    (pieces, covered, ribs, added), trimming = _pieces(outcome, size, needs), _trimming(outcome)
    precast = details.get("precast_concrete_m3_m2", 0.0)
    # On a deck, the concrete also covers the beams that a clear span leaves out.
    beyond = slab.spans.first + slab.spans.overhang - slab.measured.first - slab.measured.overhang
    poured = size.area + size.width * plain(beyond) / 1000 if isinstance(slab, DeckSlab) else size.area
    ponding = size.area * PONDING_SHARE * np.maximum(known_or(plain(slab.casting_sag), 0.0), 0.0) / 1000
    # A rib under a wall takes the place of blocks.
    in_ribs = per_m2["concrete_per_m3"] - precast - plain(slab.h_c) / 1000
    under_walls = added / ribs * covered * size.span * in_ribs
    mesh = details["topping_mesh_mm2_m"]
    lines = np.where(outcome.props >= 0, outcome.props + slab.propping.overhang_props, np.nan)
    propped = details.get("support_mesh_propped_mm2_m", 0.0)
    over_supports = np.where(outcome.props == 0, details.get("support_mesh_mm2_m", 0.0), propped)
    crack_mesh = np.maximum(over_supports - mesh, 0.0) * (size.crack_mesh > 0)
    bottom = sum(
        given[f"{which}bar_count"] * circle_area(given[f"{which}bar_diameter_mm"])
        for which in ("", "second_")
        if f"{which}bar_count" in given
    )
    return {
        "pieces": pieces,
        "ribs": ribs,
        "sheet_kg": per_m2.get("sheet_per_kg", 0.0) * covered * size.piece,
        "truss_kg": per_m2.get("truss_per_kg", 0.0) * covered * size.piece,
        "precast_concrete_m3": precast * covered * size.piece,
        "blocks_m3": per_m2.get("blocks_per_m3", 0.0) * size.area * more,
        "blocks": details.get("blocks_per_m2", np.nan) * size.area * more,
        "concrete_m3": ((per_m2["concrete_per_m3"] - precast) * poured + ponding + under_walls) * more,
        "ponding_m3": ponding * more,
        "bars_kg": (steel_kg(bottom * ribs, size.piece) + trimming["trimming_kg"]) * more,
        **trimming,
        "top_bars": _top_bars(outcome, size, ribs, needs),
        "mesh_mm2_m": mesh,
        "mesh_m2": poured,
        "crack_mesh_mm2_m": crack_mesh,
        "mesh_kg": (steel_kg(2 * mesh, poured) + steel_kg(crack_mesh * size.width, size.crack_mesh)) * more,
        "studs": _whole(per_m2.get("studs_each", 0.0) * size.span * size.width),
        "props_m": lines * size.width,
        "overhang_lines": slab.propping.overhang_props,
    }


def takeoff(
    study: Study, outcomes: Sequence[Outcome], sizes: Sequence[Size], loads: Sequence[Array], waste: float
) -> list[Amounts]:
    """For each bay of a member. A support between two bays gets the top steel of the one that needs more."""
    found = [_of_a_bay(study, *bay, waste) for bay in zip(outcomes, sizes, loads, strict=True)]
    reaches = [_in_hogging(outcome.slab, *bay) for outcome, *bay in zip(outcomes, sizes, loads, strict=True)]
    for at, (own, size) in enumerate(zip(found, sizes, strict=True)):
        own["root_bars"] = own["top_bars"] * (size.root_bars > 0)
        if not np.any(size.top_bars + size.root_bars):
            own["top_bars"] = 0.0
            continue
        beyond = min(at + 1, len(found) - 1)
        area, its_area = (circle_area(outcomes[i].slab.given.raw["top_diameter_mm"]) for i in (at, beyond))
        most = np.maximum(own["top_bars"], _whole(found[beyond]["top_bars"] * its_area / area))
        own["top_bars"] = most * (size.top_bars > 0)
        own["top_length_m"] = _cut(sum(np.fmax(reaches[i][0], size.top_bars / 2) for i in (at, beyond)))
        own["root_length_m"] = _cut(np.fmax(size.overhang + reaches[at][1], size.root_bars))
        length = own["top_bars"] * own["top_length_m"] + own["root_bars"] * own["root_length_m"]
        own["bars_kg"] = own["bars_kg"] + steel_kg(area, length) * (1 + waste)
    return found


def prices(rates: Rates, amounts: Mapping[str, Array], outcome: Outcome) -> Amounts:
    """By item; NaN where a rate is not known."""
    return {item: amount_of(rates, rate, amounts[item], outcome) for item, rate in RATE_OF.items()}
