"""FORM on whole arrays, beside a loop over OpenTURNS. The tests take their second opinion from here."""

import time

import numpy as np
import openturns as ot

import spantables
from spantables.probability.analysis import rated_tables

BOND = {"law": "lognormal", "bias": 1.0, "cov": 0.10}
# The bundled MF-50's 1.25 mm sheet: m and k in MPa, its area in mm²/m and its centroid in mm.
M, K, AREA, CENTROID = 139.36, -0.051361, 1587, 26.36
_NAMES = ["bond", "permanent", "variable", "load_model"]
_SAMPLED = 500  # cells that the loop solves


def distribution(law: str, bias: float, cov: float) -> ot.Distribution:
    if law == "normal":
        return ot.Normal(bias, bias * cov)
    moments = {"lognormal": ot.LogNormalMuSigma, "gumbel": ot.GumbelMuSigma}[law]
    return moments(bias, bias * cov).getDistribution()


def joint(variables: dict[str, dict]) -> ot.Distribution:
    return ot.JointDistribution([distribution(**variables[name]) for name in _NAMES])


def form_index(margin: ot.Function, laws: ot.Distribution) -> float:
    event = ot.ThresholdEvent(ot.CompositeRandomVector(margin, ot.RandomVector(laws)), ot.Less(), 0.0)
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(laws.getMean())
    form = ot.FORM(solver, event)
    form.run()
    return form.getResult().getGeneralisedReliabilityIndex()


def m_k_margin(*, depth: float, span: float, permanent: float, variable: float) -> ot.Function:
    """For a depth in mm, a span in m and loads in kN/m². It is compiled, which is OpenTURNS' quickest way."""
    V_R = (depth - CENTROID) * (M * AREA / (1000 * 250 * span) + K)
    demand = f"load_model * (permanent * {permanent} + variable * {variable}) * {span / 2}"
    return ot.SymbolicFunction(_NAMES, [f"bond * {V_R} - {demand}"])


def study(side: int) -> dict:
    grid = {"depth_mm": np.linspace(100, 160, side), "span_m": np.linspace(1.8, 4.0, side)}
    grid |= {"thickness_mm": 1.25, "method": "m-k", "fck_mpa": 25, "ponded_weight": False}
    return {"code": "nbr8800-2008", "deck": {"use": "mf-50"}, "grid": grid, "reliability": {"bond": BOND}}


def measure() -> tuple[float, float, float, float]:
    """For 10 000 cells: the CPU seconds of their indices, of the whole answer and of the loop, and the
    largest difference in β. The loop's time is scaled up from every twentieth cell."""
    loaded = spantables.load_study(study(100))
    spantables.reliability(study(2))  # loads the libraries
    start = time.process_time()
    answer = spantables.reliability(loaded)
    whole, start = time.process_time() - start, time.process_time()
    with np.errstate(all="ignore"):
        (rated,) = rated_tables(loaded, [])
        beta = rated.indices.beta
    indices, weights = time.process_time() - start, rated.table.flat(rated.table.slab.self_weight)
    laws, step, start = joint(answer["variables"]), len(beta) // _SAMPLED, time.process_time()
    theirs = [
        form_index(
            m_k_margin(depth=cell["depth_mm"], span=cell["span_m"], permanent=g, variable=cell["load_kn_m2"]),
            laws,
        )
        for cell, g in zip(answer["cells"][::step], weights[::step], strict=True)
    ]
    return indices, whole, step * (time.process_time() - start), float(np.max(np.abs(beta[::step] - theirs)))
