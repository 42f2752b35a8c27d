"""A solution's order list, its props and its price, as plain data."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from spantables.design.floor.solution import Built, Solution
from spantables.design.floor.takeoff import RATE_OF, steel_kg
from spantables.mechanics.arrays import circle_area
from spantables.study.bar_sets import BarSet
from spantables.study.floor.model import Floor
from spantables.study.grid import listed

Row = dict[str, Any]


def value_of(solution: Solution, built: Built, name: str, default: Any = None) -> Any:
    """One of the bay's inputs, whether it was chosen, set by its row, or fixed in the study."""
    return built.values.get(name, listed(solution.survey.study.grid.get(name, default))[0])


def bars_of(solution: Solution, built: Built) -> BarSet:
    return BarSet(*(value_of(solution, built, name, usual) for name, usual in BarSet()._asdict().items()))


def area_of(bays: Iterable[Built]) -> float:
    return sum(built.size.area * built.bay.count for built in bays)


def _total(bays: Iterable[Built], item: str) -> float:
    return sum(built.amounts[item] * built.bay.count for built in bays)


def _gathered(rows: Iterable[Row], sums: Sequence[str]) -> list[Row]:
    """Rows that differ only in their `bays` and in those keys become one."""
    found: dict[Any, Row] = {}
    for row in rows:
        key = tuple((name, value) for name, value in row.items() if name != "bays" and name not in sums)
        if (kept := found.setdefault(key, row)) is not row:
            kept["bays"] += row["bays"]
            kept |= {name: kept[name] + row[name] for name in sums}
    return [row | {"bays": list(dict.fromkeys(row["bays"]))} for row in found.values()]


def _pieces(solution: Solution, bays: Sequence[Built]) -> list[Row]:
    study, rows = solution.survey.study, list[Row]()
    for built in bays:
        for piece in (piece for piece in built.member.pieces if piece.bays[0] is built.bay):
            row = {
                name: value
                for name in ("thickness_mm", "truss")
                if (value := value_of(solution, built, name))
            }
            if study.system == "joist":  # its bars are cast in its base
                row["added_bars"] = bars_of(solution, built).name
            count = built.amounts["pieces"] * math.ceil(built.bay.count / piece.repeats)
            spans, names = len(piece.bays) * piece.repeats, [bay.name for bay in piece.bays]
            rows.append(row | {"length_m": piece.length, "spans": spans, "count": count, "bays": names})
    rows = sorted(_gathered(rows, ("count",)), key=lambda row: -row["length_m"])
    return [
        {"mark": number, **row, "count": int(row["count"]) if math.isfinite(row["count"]) else None}
        for number, row in enumerate(rows, 1)
    ]


def trimming_of(built: Built) -> list[tuple[float, float, float]]:
    """The diameter, the count and the length of each group of bars round the bay's openings."""
    stems = [
        name.removesuffix("count") for name in built.amounts if re.fullmatch(r"trimming_\d+_count", name)
    ]
    amounts = built.amounts
    groups = [(amounts[f"{s}diameter_mm"], amounts[f"{s}count"], amounts[f"{s}length_m"]) for s in stems]
    return [group for group in groups if group[1] > 0]


def _bars(solution: Solution, built: Built) -> Iterator[Row]:
    bars, size, amounts = bars_of(solution, built), built.size, built.amounts
    top = value_of(solution, built, "top_diameter_mm")
    between = built.member.bays[built.member.bays.index(built.bay) :][:2]
    for use, diameter, count, length in (
        ("bottom", bars.bar_diameter_mm, bars.bar_count * amounts["ribs"], size.piece),
        ("bottom", bars.second_bar_diameter_mm, bars.second_bar_count * amounts["ribs"], size.piece),
        ("top", top, amounts["top_bars"], amounts.get("top_length_m", 0.0)),
        ("top_overhang", top, amounts["root_bars"], amounts.get("root_length_m", 0.0)),
        *(("trimming", *group) for group in trimming_of(built)),
    ):
        if count > 0:
            count *= built.bay.count
            yield {
                "use": use,
                "diameter_mm": diameter,
                "length_m": round(length, 6),
                "count": int(count),
                "mass_kg": float(steel_kg(circle_area(diameter) * count, length)),
                "bays": [bay.name for bay in (between if use == "top" else [built.bay])],
            }


def _by_diameter(bars: Sequence[Row], more: float) -> list[Row]:
    """With the waste."""
    groups = defaultdict(list)
    for row in bars:
        groups[row["diameter_mm"]].append(row)
    return [
        {
            "diameter_mm": diameter,
            "length_m": more * sum(row["count"] * row["length_m"] for row in rows),
            "mass_kg": more * sum(row["mass_kg"] for row in rows),
        }
        for diameter, rows in sorted(groups.items())
    ]


def _mesh(built: Built, more: float) -> Iterator[Row]:
    """That of the topping has its steel each way; that over the supports, along the span."""
    for use, steel, ways, area in (
        ("topping", built.amounts["mesh_mm2_m"], 2, built.amounts["mesh_m2"]),
        ("supports", built.amounts["crack_mesh_mm2_m"], 1, built.size.crack_mesh * built.size.width),
    ):
        if steel > 0:
            area *= built.bay.count * more
            mass = float(steel_kg(ways * steel, area))
            yield {
                "use": use,
                "steel_mm2_m": math.ceil(steel - 1e-6),
                "area_m2": area,
                "mass_kg": mass,
                "bays": [built.bay.name],
            }


def _props(built: Built) -> Row | None:
    """`lines` is None where the product's data does not reach to props."""
    lines, bay = built.verdict["props"], built.bay
    under_overhang = "cantilever_propped" in built.verdict["notes"]
    if lines == 0 and not under_overhang:
        return None
    return {
        "bay": bay.name,
        "count": bay.count,
        "lines": lines,
        "at_m": [bay.span_m * line / (lines + 1) for line in range(1, (lines or 0) + 1)],
        "under_overhang": under_overhang,
        "overhang_lines": int(built.amounts["overhang_lines"]),
        "overhang_reaction_kn_m": built.details["overhang_reaction_kn_m"],
        "length_m": bay.width_m,
        "reaction_kn_m": built.details["prop_reaction_kn_m"],
        "camber_mm": built.details.get("camber_mm", 0.0),
    }


def quantities(solution: Solution, floor: Floor) -> Row:
    bays, more = [solution.bays[bay] for bay in floor.bays], 1 + solution.survey.goal.supply.waste
    bars = _gathered((row for built in bays for row in _bars(solution, built)), ("count", "mass_kg"))
    blocks = _total(bays, "blocks")
    return {
        "area_m2": area_of(bays),
        **{item: _total(bays, item) for item in (*RATE_OF, "ponding_m3")},
        "blocks": math.ceil(blocks - 1e-6) if math.isfinite(blocks) else None,
        "pieces": _pieces(solution, bays),
        "concrete": _gathered(
            (
                {
                    "fck_mpa": value_of(solution, b, "fck_mpa"),
                    "volume_m3": _total([b], "concrete_m3"),
                    "bays": [b.bay.name],
                }
                for b in bays
            ),
            ("volume_m3",),
        ),
        "bars": sorted(bars, key=lambda row: (row["use"], row["diameter_mm"], -row["length_m"])),
        "bars_by_diameter": _by_diameter(bars, more),
        "mesh": _gathered((row for built in bays for row in _mesh(built, more)), ("area_m2", "mass_kg")),
        "props": [row for built in bays if (row := _props(built))],
    }


def price(solution: Solution, table: str) -> Row | None:
    """By the study's [cost] or [carbon]. Without the rate of an item, the total is not known."""
    if (rates := solution.survey.study.rates.get(table)) is None:
        return None
    bays = solution.bays.values()
    items = {
        item: sum(built.prices[table][item] * built.bay.count for built in bays)
        for item in RATE_OF
        if _total(bays, item) != 0
    }
    total = sum(items.values())
    about = {"unit": rates.unit, "illustrative": rates.illustrative}
    return {"total": total, "per_m2": total / area_of(bays), **about, "items": items}
