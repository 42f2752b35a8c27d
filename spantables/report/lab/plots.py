"""The drawings of a calibration and of a virtual test. Bind the arguments before `figure` with `partial`."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from spantables.codes.en1994_1_1_annex_b import FAILURE_DEFLECTION, Line
from spantables.lab.bond_curves import StressSlipCurve
from spantables.lab.calibration import Calibration
from spantables.mechanics.arrays import Array
from spantables.mechanics.slip_beam.solver import VirtualTest
from spantables.report.page.plot import COLOURS, DASHES, label_axes, margins
from spantables.report.wording import Wording

_MOST_IN_LEGEND = 12
_STRESS = "tau_mpa"


def m_k_plot(result: Calibration, wording: Wording, figure: Figure) -> None:
    axes, m_k = _axes(figure), result.m_k
    axes.plot(
        m_k.x,
        wording.converted(_STRESS, m_k.y),
        "o",
        color="black",
        markersize=3.5,
        label=wording("lab.tests"),
        zorder=3,
    )
    lines = [(name, getattr(m_k, name)) for name in ("mean", "characteristic", "short_rule")]
    _lines(axes, m_k.x, lines + [("cssbi", m_k.cssbi)] * bool(m_k.scattered.any()), wording)
    label_axes(axes, wording, x="Ap / (b Ls)", y=f"Vt / (b dp), {wording.unit(_STRESS)}")
    axes.set_xlim(0, 1.1 * m_k.x.max())
    _finish(axes)


def interaction_plot(result: Calibration, wording: Wording, figure: Figure) -> None:
    """Each test lies on the diagram of its own slab."""
    axes, section = _axes(figure), result.series.section
    degrees = np.linspace(0, 1, 101)
    full = section.moment(section.full_connection)
    diagrams = section.moment(degrees[:, None] * section.full_connection) / full
    axes.plot(degrees, diagrams, color=COLOURS[0], linewidth=0.6)[0].set_label(wording("lab.diagrams"))
    tests = result.connection.degree, result.series.of("moment") / full
    axes.plot(*tests, "o", color="black", markersize=3.5, label=wording("lab.tests"))
    label_axes(axes, wording, x=wording("lab.axis_degree"), y="M / Mp,Rm")
    axes.set_xlim(0, 1)
    _finish(axes)


def slenderness_plot(result: Calibration, wording: Wording, figure: Figure) -> None:
    axes, connection, x = _axes(figure), result.connection, result.series.compactness
    stresses = wording.converted(_STRESS, connection.friction_in.each)
    axes.plot(x, stresses, "o", color="black", markersize=3.5, label=wording("lab.tests"))
    lines = [("mean", connection.mean_line), ("characteristic", connection.characteristic_line)]
    _lines(axes, x, lines, wording)
    label_axes(axes, wording, x="d / Ls", y=_axis(wording, "stress", _STRESS))
    _finish(axes)


def bond_curves_plot(curves: Mapping[str, StressSlipCurve], w: Wording, figure: Figure) -> None:
    axes, styles = _axes(figure, right=110), zip(curves.values(), cycle(COLOURS), cycle(DASHES))
    drawn = [
        axes.plot(w.converted("mm", c.slip), w.converted(_STRESS, c.stress), color=colour, ls=dashes)[0]
        for c, colour, dashes in styles
    ]
    label_axes(axes, w, x=_axis(w, "slip", "mm"), y=_axis(w, "stress", _STRESS))
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)
    if len(curves) <= _MOST_IN_LEGEND:
        axes.legend(
            drawn,
            [name if len(name) < 19 else f"{name[:17]}…" for name in curves],
            loc="upper left",
            bbox_to_anchor=(1, 1),
        )


def virtual_test_plot(run: VirtualTest, span: float, w: Wording, figure: Figure) -> None:
    figure.suptitle(w("lab.simulated" if run.converged else "lab.unfinished"), fontsize=8.5)
    left, right = figure.subplots(1, 2, sharey=True, gridspec_kw=margins(figure, left=50) | {"wspace": 0.08})
    load = w.converted("kN", run.load / 1e3)
    for axes, movement, key in ((left, run.midspan_deflection, "deflection"), (right, run.end_slip, "slip")):
        axes.plot(w.converted("mm", movement), load, color=COLOURS[0])
        label_axes(axes, w, x=_axis(w, key, "mm"), y=_axis(w, "load", "kN"))
        axes.set_xlim(left=0)
    right.set_ylabel("")
    left.set_ylim(0, 1.1 * load.max() or 1)
    if run.midspan_deflection.max() > (limit := FAILURE_DEFLECTION * span):
        left.axvline(w.converted("mm", limit), color=COLOURS[1], linestyle="--", label="L/50")
        left.legend(loc="lower right")


def series_plot(series: Sequence[Mapping[str, Any]], w: Wording, figure: Figure) -> None:
    """The support's reaction at failure against the slenderness."""
    axes, reactions = _axes(figure), np.array([row["reaction_kn_m"] for row in series], float)
    ratios = [row["slenderness"] for row in series]
    axes.plot(ratios, w.converted("kN/m", reactions), "o-", color=COLOURS[0], markersize=3.5)
    axes.set_title(w("lab.simulated"), fontsize=8.5)
    label_axes(axes, w, x="Ls / d", y=_axis(w, "reaction", "kN/m"))
    axes.set_ylim(bottom=0)


def _axis(w: Wording, name: str, what: str) -> str:
    return f"{w(f'lab.axis_{name}')}, {w.unit(what)}"


def _axes(figure: Figure, right: float = 8) -> Any:
    return figure.subplots(gridspec_kw=margins(figure, left=48, right=right, top=14))


def _lines(axes: Any, x: Array, lines: Sequence[tuple[str, Line | None]], wording: Wording) -> None:
    """Drawn over the tested range only."""
    ends = np.array([x.min(), x.max()])
    for (name, line), colour, dashes in zip(lines, COLOURS, DASHES, strict=False):
        if line:
            stresses = wording.converted(_STRESS, line.at(ends))
            axes.plot(ends, stresses, color=colour, linestyle=dashes, label=wording(f"lab.{name}"))


def _finish(axes: Any) -> None:
    axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
    axes.legend(loc="lower right")
