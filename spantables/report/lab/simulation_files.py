"""The answer and the files of a virtual bending test, or of a series of them."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from spantables.lab import columns
from spantables.lab.virtual_test import Simulation
from spantables.report.page.parts import Document, Plot
from spantables.report.page.pdf import frame_of, write_pdf
from spantables.report.page.png import save_plots
from spantables.report.spreadsheet import write_csv
from spantables.runtime.output import staging

RECORD, REPORT, PICTURE = "simulated-record.csv", "simulation.pdf", "simulation.png"


def simulation_answer(test: Simulation) -> dict[str, Any]:
    run = test.run
    return {
        "converged": run.converged,
        "failure_load_kn": _in_kn(test.failure_load),
        "peak_load_kn": run.peak_load / 1e3 if run.converged else None,
        "slip_load_kn": _in_kn(test.slip_load),
        "self_weight_kn_m2": test.slab.self_weight * 1e3,
        "record": {
            "load_kn": (run.load / 1e3).tolist(),
            "midspan_deflection_mm": run.midspan_deflection.tolist(),
            "deflection_1_mm": run.deflection_1.tolist(),
            "deflection_2_mm": run.deflection_2.tolist(),
            "end_slip_mm": run.end_slip.tolist(),
        },
    }


def series_answer(tests: Sequence[Simulation]) -> dict[str, Any]:
    """The reaction is to the applied load alone, as Abdullah and Easterling plot it."""
    series = [
        {
            "slenderness": round(test.slenderness, 9),
            "span_m": test.slab.span / 1e3,
            "shear_span_m": test.slab.load_point / 1e3,
            "peak_stress_mpa": test.bond.peak_stress,
            "reaction_kn_m": test.failure_load and test.failure_load / 2 / test.slab.width,
            **simulation_answer(test),
        }
        for test in tests
    ]
    return {"converged": all(test.run.converged for test in tests), "series": series}


def _in_kn(newtons: float | None) -> float | None:
    return None if newtons is None else newtons / 1e3


def sizes(test: Simulation, thickness: float) -> dict[str, float]:
    slab = test.slab
    return {
        "thickness_mm": thickness,
        "span_mm": slab.span,
        "shear_span_mm": slab.load_point,
        "overhang_mm": slab.overhang,
        "width_mm": slab.width,
        "depth_mm": slab.depth,
        "fc_mpa": slab.concrete.f_c,
        "fy_mpa": slab.deck.f_y,
    }


def loading(test: Simulation) -> str:
    return "uniform" if test.slab.shear_span is None else "two-line"


def _record(test: Simulation, thickness: float) -> dict[str, Any]:
    """As `calibrate` reads it."""
    answer = simulation_answer(test)
    origin = columns.SIMULATED if test.failure_load is not None else columns.UNFINISHED
    numbers = sizes(test, thickness) | {"self_weight_kn_m2": answer["self_weight_kn_m2"]} | answer["record"]
    block = {"specimen": test.name, "origin": origin, "loading": loading(test)}
    return block | {key: np.round(values, 5) for key, values in numbers.items()}


def write_simulation(
    folder: Path, report: Document, tests: Sequence[Simulation], thickness: float
) -> list[str]:
    """All the files or none. Returns their paths."""
    records = [_record(test, thickness) for test in tests]
    with staging(folder) as scratch:
        write_csv(scratch / RECORD, records, decimal_comma=report.wording.language == "pt")
        write_pdf(report, scratch / REPORT)
        plots = [part for part in report.parts if isinstance(part, Plot)]
        save_plots(plots, scratch / PICTURE, frame_of(report).width)
    return [str(folder / name) for name in (RECORD, REPORT, PICTURE)]
