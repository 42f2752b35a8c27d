"""The large studies of the benchmarks, and the same cells for the scalar loop."""

import time
from collections.abc import Callable
from random import Random
from typing import Any

import numpy as np

import spantables
from benchmarks.scalar import deck_data, trussed_data
from benchmarks.scalar.deck import deck_cell
from benchmarks.scalar.joist import JoistSlab, joist_cell
from benchmarks.scalar.trussed import trussed_cell
from benchmarks.scalar.u_form import u_form

Study = dict[str, Any]
SCALAR_CELLS = 600


def _strengths(millions: int) -> list[float]:
    return np.linspace(20, 40, 10 * millions).tolist()


def deck_study(millions: int) -> Study:
    grid = {
        "thickness_mm": 1.25,
        "method": ["m-k", "psc", "psc-friction"],
        "depth_mm": {"from": 100, "to": 199, "step": 1},
        "span_m": {"from": 1.8, "to": 5.13, "step": 0.01},
        "fck_mpa": _strengths(millions),
    }
    return {"code": "nbr8800-2024", "deck": {"use": "mf-50"}, "grid": grid}


def trussed_study(millions: int) -> Study:
    grid = {
        "thickness_mm": [0.65, 0.8, 1.08],
        "truss": ["TR8645", "TR12646"],
        "block_width_mm": {"from": 250, "to": 450, "step": 50},
        "block_height_mm": 120,
        "topping_mm": {"from": 40, "to": 73, "step": 1},
        "span_m": {"from": 1.0, "to": 5.95, "step": 0.05},
        "bar_count": 2,
        "bar_diameter_mm": 8,
        "fck_mpa": _strengths(millions),
    }
    return {"code": "nbr6118-2023", "form": {"use": "u120"}, "grid": grid}


def joist_study(millions: int) -> Study:
    """As many different sections and spans as `trussed_study`, with camber."""
    grid = {
        "block": "eps",
        "truss": ["TR8645", "TR12646"],
        "joist_spacing_mm": {"from": 420, "to": 620, "step": 50},
        "finishes_kn_m2": [0.5, 1.0, 1.5],
        "topping_mm": {"from": 40, "to": 73, "step": 1},
        "span_m": {"from": 1.0, "to": 5.95, "step": 0.05},
        "bar_count": 2,
        "bar_diameter_mm": 8,
        "camber_ratio": 350,
        "fck_mpa": _strengths(millions),
    }
    return {"code": "nbr6118-2023", "system": "joist", "joist": {"use": "base-120x30"}, "grid": grid}


def _scalar_deck(study: Any) -> Callable[[dict], Any]:
    product, sheet = study.product, study.product.sheet[-1]
    deck = deck_data.Deck(
        product.fy_mpa,
        *product.shape(),
        sheet.thickness_mm,
        sheet.mass_kg_m2,
        sheet.area_mm2_m,
        sheet.centroid_mm,
        sheet.inertia_mm4_m,
        sheet.modulus_mm3_m,
        sheet.modulus_mm3_m,
        sheet.plastic_modulus_mm3_m,
        sheet.plastic_axis_mm,
        1000 * sheet.end_reaction_kn_m,
        1000 * sheet.inner_reaction_kn_m,
        m=sheet.m_mpa,
        k=sheet.k_mpa,
        mk_gamma=sheet.mk_gamma_sl,
        tau=sheet.tau_mpa,
        tau_friction=sheet.tau_friction_mpa,
    )
    return lambda v: deck_cell(
        deck_data.Slab(study.code, deck, v["depth_mm"], 1000 * v["span_m"], v["fck_mpa"], v["method"])
    )


def _truss(study: Any, name: str) -> trussed_data.Truss:
    t = study.trusses[name]
    return trussed_data.Truss(t.height_mm, t.top_mm, t.diagonal_mm, t.bottom_mm, t.mass_kg_m)


def _scalar_joist(study: Any) -> Callable[[dict], Any]:
    def cell(v: dict) -> Any:
        sizes = (v["joist_spacing_mm"], v["topping_mm"], 1000 * v["span_m"], v["fck_mpa"])
        loads = {"finishes": v["finishes_kn_m2"], "camber_ratio": v["camber_ratio"]}
        bars = (v["bar_count"], v["bar_diameter_mm"])
        return joist_cell(JoistSlab(_truss(study, v["truss"]), v["block"], *sizes, *bars, **loads))

    return cell


def _scalar_trussed(study: Any) -> Callable[[dict], Any]:
    """The loop is given its critical moments; the program works out its own."""
    forms = {t: u_form(study.product.plain(), t) for t in study.axes["thickness_mm"]}

    def cell(v: dict) -> Any:
        truss = _truss(study, v["truss"])
        sizes = (v["block_width_mm"], v["block_height_mm"], v["topping_mm"], 1000 * v["span_m"])
        bars = (v["bar_count"], v["bar_diameter_mm"])
        return trussed_cell(
            trussed_data.TrussedSlab(2023, forms[v["thickness_mm"]], truss, *sizes, v["fck_mpa"], *bars)
        )

    return cell


def scalar_cells_per_second(document: Study, results: Any) -> float:
    """The loop's speed on seeded random cells of the study. Its loads must be those of `results`."""
    study, random = spantables.load_study(document), Random(0)
    cell = {"deck": _scalar_deck, "trussed": _scalar_trussed, "joist": _scalar_joist}[study.system](study)
    picks = [
        {name: random.choice(values) for name, values in study.axes.items()} for _ in range(SCALAR_CELLS)
    ]
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        found = [cell({**study.grid, **pick}) for pick in picks]
        seconds.append(time.perf_counter() - start)
    for pick, scalar in zip(picks, found, strict=True):
        if scalar and (load := scalar.loads[scalar.governing]) > 0:
            np.testing.assert_allclose(results["load_kn_m2"].sel(pick), load, rtol=1e-3, atol=1e-6)
    return SCALAR_CELLS / min(seconds)
