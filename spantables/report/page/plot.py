"""Plots in the house style, for a page or a PNG file. A plot is a function that draws on a Figure."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from threading import RLock
from typing import Any

from matplotlib import rc_context
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.ticker import FuncFormatter, NullFormatter

from spantables.report.page import fonts
from spantables.report.page.pen import Pen
from spantables.report.page.style import INK, MUTED, SHADE
from spantables.report.page.vector import PenRenderer
from spantables.report.wording import Wording

Drawing = Callable[[Figure], None]

# Okabe and Ito's colours, which colour-blind readers can tell apart. Vary the dashes too, for grey prints.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#7F7F7F", "#000000")
DASHES: tuple[Any, ...] = (
    "-",
    "--",
    "-.",
    ":",
    (0, (5, 1, 1, 1, 1, 1)),
    (0, (8, 2)),
    (0, (1, 3)),
    (0, (3, 3)),
)
_SETTINGS = RLock()  # matplotlib's are shared by all threads
_STYLE: Any = {
    "font.family": ["Source Sans Pro", "DejaVu Sans"],
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": MUTED,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "font.size": 8.5,
    "axes.titlesize": 9.5,
    "axes.labelsize": 8.5,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": SHADE,
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.2,
    "text.parse_math": False,  # users' text stays text
    "text.usetex": False,
}


def label_axes(axes: Any, wording: Wording, *, x: str, y: str) -> None:
    """Axis titles, a grid, and plain numbers with the language's decimal mark."""
    axes.set_xlabel(x)
    axes.set_ylabel(y)
    axes.grid(True)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: wording.number(round(value, 10))))
        axis.set_minor_formatter(NullFormatter())


def margins(
    figure: Any, *, left: float = 42, right: float = 8, bottom: float = 36, top: float = 22
) -> dict[str, float]:
    """Margins in points, for `subplots`. A layout engine would find them, at twice the cost of the plot."""
    width, height = figure.bbox.size * 72 / figure.dpi
    return {
        "left": left / width,
        "right": 1 - right / width,
        "bottom": bottom / height,
        "top": 1 - top / height,
    }


@cache
def _add_typeface() -> None:
    for name in fonts.FACES.values():
        fontManager.addfont(fonts.FOLDER / f"{name}.ttf")


def draw_plot(drawing: Drawing, pen: Pen) -> None:
    renderer = PenRenderer(pen)
    _add_typeface()
    with _SETTINGS, rc_context(_STYLE):
        figure = Figure(figsize=(pen.width / 72, pen.height / 72), dpi=72, frameon=False)
        # Layout engines ask the figure's canvas for the renderer that measures text.
        FigureCanvasBase(figure).get_renderer = lambda: renderer  # type: ignore[attr-defined]
        drawing(figure)
        figure.draw(renderer)


def save_png(drawing: Drawing, path: Path, width: float, height: float) -> None:
    _add_typeface()
    with _SETTINGS, rc_context(_STYLE):
        figure = Figure(figsize=(width / 72, height / 72))
        drawing(figure)
        figure.savefig(path, format="png", dpi=150, metadata={"Software": None})
