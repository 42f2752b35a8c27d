"""Areas of steel as the mesh and the bars that a builder can order."""

import tomllib
from functools import cache
from math import isnan, pi
from pathlib import Path
from typing import Any

from spantables.mechanics.arrays import Array
from spantables.report.catalogue.entries import DASH, detail
from spantables.report.catalogue.grid import Entry, Line
from spantables.report.catalogue.results import Results, Table

FIRE_BARS = "fire_bar_mm2"
_NOISE = 1e-6  # mm²


@cache
def _market(code: str) -> dict[str, Any]:
    markets = tomllib.loads(Path(__file__).with_name("sold.toml").read_text(encoding="utf-8"))["market"]
    return next(market for market in markets if code.startswith(tuple(market["standards"])))


def about_mesh(results: Results) -> str:
    return results.wording(f"catalogue.about_mesh_{_market(results.study['code'])['name']}")


def mesh(results: Results, area: float) -> Entry:
    """The lightest with at least that area in mm²/m. Beyond two layers of the heaviest, the area itself."""
    if not area > 0:
        return DASH
    meshes = _market(results.study["code"])["mesh"]
    meshes = meshes | {f"2 × {name}": 2 * own for name, own in meshes.items()}
    enough = (name for name, own in meshes.items() if own + _NOISE >= area)
    return Entry(next(enough, None) or results.wording.quantity("mesh_mm2_m", area, 0, "up"))


def sold_detail(results: Results, key: str, values: Array) -> Line:
    """As `entries.detail`, but a mesh has its name."""
    if "mesh" not in key:
        return detail(results, key, values)
    return Line(results.detail_name(key), "", [mesh(results, area) for area in values.tolist()])


def fire_bars(table: Table, areas: Array) -> Line:
    """As many bars as the study has in a rib, or one, of the smallest size that gives each area."""
    results, w, count = table.results, table.results.wording, max(int(table.grid.get("bar_count", 0)), 1)

    def bars(area: float) -> Entry:
        if isnan(area) or not area:
            return DASH if area else Entry("0", 0)
        sizes = _market(results.study["code"])["bars"].items()
        enough = (name for name, size in sizes if count * pi * size**2 / 4 + _NOISE >= area)
        return Entry(w.decimal_marks(f"{count}{name}")) if (name := next(enough, None)) else DASH

    return Line(results.detail_name(FIRE_BARS), "", [bars(area) for area in areas.tolist()])
