"""A page's plots as one PNG file."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from spantables.report.page.parts import Plot
from spantables.report.page.plot import save_png

_MARGIN = 10.0  # pt


def save_plots(plots: Sequence[Plot], path: Path, width: float) -> None:
    """One under another, within a margin."""
    widths, heights = [_MARGIN, width, _MARGIN], [_MARGIN, *(plot.height for plot in plots), _MARGIN]

    def draw(figure: Figure) -> None:
        grid = figure.add_gridspec(len(heights), 3, height_ratios=heights, width_ratios=widths)
        for place, plot in enumerate(plots, 1):
            plot.draw(figure.add_subfigure(grid[place, 1]))

    save_png(draw, path, sum(widths), sum(heights))
