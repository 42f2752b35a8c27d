"""The ratios as coloured tables, laid out as a catalogue prints them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from typing import Any

from spantables.published.comparison import ABOVE, telling_apart
from spantables.report.labels import settings
from spantables.report.page.parts import Plot
from spantables.report.page.style import ACCENT, INK, MUTED, TONES, WHITE, mixed
from spantables.report.published import labels
from spantables.report.wording import Wording
from spantables.study.grid import DEPTH_KEYS

Row = Mapping[str, Any]
_MOST_ACROSS, _MOST_DOWN = 18, 36
_MOST_PANELS, _MOST_CELLS = 30, 2000
_KEY = 22.0  # pt
_LINE, _HEAD, _SIDE, _WIDEST = 13.5, 46.0, 62.0, 70.0  # pt
_BOLD = {"weight": "semibold", "family": "Source Sans Pro"}
_RED = TONES["bad"][0]
# The ground of the ratios below each bound.
_GROUNDS = {
    0.80: mixed(WHITE, "#0072B2", 0.55),
    0.90: mixed(WHITE, "#0072B2", 0.34),
    0.97: mixed(WHITE, "#0072B2", 0.17),
    ABOVE: "#F1F3F5",
    1.03: mixed(WHITE, "#E8590C", 0.16),
    1.10: mixed(WHITE, "#E8590C", 0.45),
    float("inf"): _RED,
}


@dataclass(frozen=True)
class Panel:
    quantity: str
    named: dict[str, Any]
    down: str
    across: str
    ratios: dict[tuple[Any, Any], float]  # by the values down and across

    def values(self, direction: int) -> list[Any]:
        found = list(dict.fromkeys(place[direction] for place in self.ratios))
        return found if isinstance(found[0], str) else sorted(found)

    @property
    def height(self) -> float:
        return _HEAD + _LINE * len(self.values(0)) + 4


def panels(rows: Sequence[Row]) -> Iterator[Panel]:
    for quantity in dict.fromkeys(row["quantity"] for row in rows):
        own = [row for row in rows if row["quantity"] == quantity]
        *keys, across = telling_apart(own)
        choices = [key for key in ("table", *DEPTH_KEYS) if key in keys] + keys[::-1]
        down = (*choices, *(key for key in (*DEPTH_KEYS, labels.SHEET) if key in own[0]), across)[0]
        named = [key for key in dict.fromkeys((labels.SHEET, *keys)) if key in own[0] and key != down]
        found: dict[tuple[Any, ...], dict[tuple[Any, Any], float]] = {}
        for row in own:
            found.setdefault(tuple(row[key] for key in named), {})[row[down], row[across]] = row["ratio"]
        for values, ratios in found.items():
            yield from _cut(Panel(quantity, dict(zip(named, values, strict=True)), down, across, ratios))


def _cut(panel: Panel) -> Iterator[Panel]:
    """Into pieces that fit a page."""
    pieces: dict[tuple[int, int], dict[tuple[Any, Any], float]] = {}
    down, across = ({value: at for at, value in enumerate(panel.values(way))} for way in (0, 1))
    for (y, x), ratio in panel.ratios.items():
        pieces.setdefault((down[y] // _MOST_DOWN, across[x] // _MOST_ACROSS), {})[y, x] = ratio
    for _, ratios in sorted(pieces.items()):
        yield Panel(panel.quantity, panel.named, panel.down, panel.across, ratios)


def _canvas(figure: Any, top: float) -> tuple[Any, float]:
    """Axes in points from the left edge and from `top`, and their width."""
    width, height = figure.bbox.size * 72 / figure.dpi
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height - top, -top))
    axes.set_axis_off()
    return axes, width


def _cell(axes: Any, x: float, y: float, width: float, ratio: float, text: str) -> None:
    """One that is above the table is bold and ruled, so that a print in grey shows it too."""
    from matplotlib.patches import Rectangle

    ground, above = next(c for bound, c in _GROUNDS.items() if ratio <= bound), ratio > ABOVE
    edge = _RED if above else "none"
    axes.add_artist(Rectangle((x + 0.7, y + 0.7), width - 1.4, _LINE - 1.4, fc=ground, ec=edge, lw=0.5))
    ink, weight = WHITE if ground == _RED else INK, _BOLD if above else {}
    axes.text(x + width / 2, y + 9.5, text, ha="center", size=8, color=ink, **weight)


def _draw_panel(w: Wording, panel: Panel, with_key: bool, figure: Any) -> None:
    axes, room = _canvas(figure, _KEY * with_key)
    if with_key:
        _draw_key(w, axes, room)
    down, across = panel.values(0), panel.values(1)
    width = min(_WIDEST, (room - _SIDE) / len(across))
    title = "  ·  ".join(filter(None, (labels.quantity_name(w, panel.quantity), settings(w, panel.named))))
    axes.text(0, 14, title, size=9.5, **_BOLD)
    axes.text(0, 28, labels.heading(w, panel.down), size=8, color=MUTED)
    axes.text(
        _SIDE + width * len(across), 28, labels.heading(w, panel.across), size=8, color=MUTED, ha="right"
    )
    axes.plot([0, _SIDE + width * len(across)], [_HEAD - 2] * 2, color=ACCENT, lw=0.9)
    bold = {"size": 8, **_BOLD}
    for at, value in enumerate(across):
        axes.text(_SIDE + (at + 0.5) * width, 40, labels.value(w, panel.across, value), ha="center", **bold)
    for at, value in enumerate(down):
        axes.text(0, _HEAD + at * _LINE + 9.5, labels.value(w, panel.down, value), **bold)
    for (y, x), ratio in panel.ratios.items():
        text = w.number(ratio, 2 if ratio < 10 else 0)
        _cell(axes, _SIDE + across.index(x) * width, _HEAD + down.index(y) * _LINE, width, ratio, text)


def _draw_key(w: Wording, axes: Any, room: float) -> None:
    bounds = [w.number(bound, 2) for bound in _GROUNDS]
    texts = [f"≤ {bound}" for bound in bounds[:-1]] + [f"> {bounds[-2]}"]
    axes.text(0, 13.5 - _KEY, w("compare.ratio"), size=8, color=MUTED)
    width = min(_WIDEST, (room - 2 * _SIDE) / len(texts))
    for at, (bound, text) in enumerate(zip(_GROUNDS, texts, strict=True)):
        _cell(axes, 2 * _SIDE + at * width, 4 - _KEY, width, bound, text)


def plots(w: Wording, some: Sequence[Panel]) -> list[Plot]:
    """The first has the key to the colours."""
    return [
        Plot(
            partial(_draw_panel, w, panel, not at),
            panel.height + _KEY * (not at),
            description=w("compare.map"),
        )
        for at, panel in enumerate(some)
    ]


def within_reason(some: Sequence[Panel]) -> list[Panel]:
    """Of a very large table, those where we are highest, in their order."""
    ranked = sorted(range(len(some)), key=lambda at: -max(some[at].ratios.values()))[:_MOST_PANELS]
    counts = accumulate(len(some[at].ratios) for at in ranked)
    return [some[at] for at in sorted(at for at, n in zip(ranked, counts, strict=True) if n <= _MOST_CELLS)]
