"""One slab's partial-interaction diagram as a table (Figueiredo and others, Table 2)."""

from typing import Any

import numpy as np

from spantables.mechanics.arrays import STRIP
from spantables.slabs.deck.partial import SPANS
from spantables.study.model import Study
from spantables.sweep.cells import assess
from spantables.values.units import INCH

_STEPS = {"si": (50, 100, 200, 250, 500), "us": (3 * INCH, 6 * INCH, 12 * INCH, 24 * INCH)}  # mm
_MOST_SECTIONS = 15


def partial_interaction(study: Study, load: float) -> dict[str, Any]:
    """Sections from a support to midspan, the critical one among them, under this superimposed load.

    Friction comes from the reaction to that load. The study has one slab, and a partial-connection method.
    """
    slab: Any = assess(study, {}).slab.longest_member
    span, design_load = SPANS[str(slab.given.raw["method"])](slab), slab.design_load(load)
    diagram, half = span.diagram(design_load), float(span.L) / 2
    steps = _STEPS[study.catalogue.units]
    step = next((step for step in steps if half / step <= _MOST_SECTIONS), steps[-1])
    critical = round(float(span.critical_section(design_load)))
    x = np.unique([*np.arange(0, half, step), min(critical, half), half])
    section, N_c = diagram.section, diagram.force(x)
    M_Rd = diagram.moment(x)
    columns = {
        "x_m": x / 1000,
        "force_kn_m": N_c / 1e3,
        "block_mm": (N_c + section.N_s) / (section.block_stress * STRIP),
        "lever_mm": np.where(N_c + section.N_s > 0, section.couple(N_c) / (N_c + section.N_s), np.nan),
        "deck_moment_knm_m": (M_Rd - section.couple(N_c)) / 1e6,
        "resisting_knm_m": M_Rd / 1e6,
        "acting_knm_m": span.acting_moment(x, design_load) / 1e6,
        "load_kn_m2": np.where(x > 0, slab.superimposed(span.capacity_at(diagram, x)), np.nan),
    }
    rows = np.array(list(columns.values())).T.tolist()
    return {
        "full_connection_m": max(float(diagram.full_connection_length), 0.0) / 1000,
        "critical_m": min(critical, half) / 1000,
        "sections": [dict(zip(columns, row, strict=True)) for row in rows],
    }
