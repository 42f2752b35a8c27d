"""A study's inputs as the formulas take them: arrays that broadcast, under the standards' symbols."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.trace import named

_SYMBOLS = {
    "topping_mm": ("t_c", "mm"),
    "fck_mpa": ("f_ck", "MPa"),
    "aggregate_factor": ("α_E", ""),
    "concrete_kn_m3": ("γ_conc", "kN/m³"),
    "concrete_density_kg_m3": ("ρ_c", "kg/m³"),
    "extra_concrete_mm": ("h_extra", "mm"),
    "finishes_kn_m2": ("g_fin", "kN/m²"),
    "bar_count": ("n_s", ""),
    "bar_diameter_mm": ("φ_s", "mm"),
    "bar_height_mm": ("u_s", "mm"),
    "cover_mm": ("c", "mm"),
    "top_cover_mm": ("c_top", "mm"),
    "top_diameter_mm": ("φ_top", "mm"),
    "top_steel_mm2_m": ("A_top", "mm²/m"),
    "gamma_g": ("γ_g", ""),
    "gamma_q": ("γ_q", ""),
    "gamma_c": ("γ_c", ""),
    "gamma_s": ("γ_s", ""),
    "gamma_a": ("γ_a", ""),
    "gamma_form": ("γ_form", ""),
    "gamma_construction": ("γ_cast", ""),
    "gamma_g_fire": ("γ_g,fi", ""),
    "psi_1": ("ψ_1", ""),
    "psi_2": ("ψ_2", ""),
    "psi_fire": ("ψ_fi", ""),
    "friction": ("μ", ""),
    "construction_kn_m2": ("q_cast", "kN/m²"),
    "construction_line_kn_m": ("P_cast", "kN/m"),
    "stud_count": ("n_sc", ""),
    "stud_diameter_mm": ("d_sc", "mm"),
    "stud_edge_mm": ("a_sc", "mm"),
    "stud_fu_mpa": ("f_u", "MPa"),
    "point_load_kn": ("F", "kN"),
    "point_load_size_mm": ("b_p", "mm"),
    "wall_across_kn_m": ("W_across", "kN/m"),
    "wall_along_kn_m": ("W_along", "kN/m"),
    "wall_width_mm": ("b_wall", "mm"),
    "screed_mm": ("h_f", "mm"),
    "block_width_mm": ("b_block", "mm"),
    "block_height_mm": ("h_block", "mm"),
    "block_kn_m3": ("γ_block", "kN/m³"),
    "bearing_mm": ("c_b", "mm"),
    "loading_age_months": ("t_0", ""),
}


def _as_array(value: Any) -> Array:
    array = np.asarray(value)
    return array if array.dtype.kind == "U" else array.astype(float, copy=False)[()]


class Given:
    """`given[name]` is an input ready for a formula; `raw` holds the same without their symbols."""

    def __init__(self, inputs: Mapping[str, Any]) -> None:
        self.raw = {name: _as_array(value) for name, value in inputs.items()}
        self._above_zero: dict[str, bool] = {}

    def __contains__(self, name: str) -> bool:
        return name in self.raw

    def __getitem__(self, name: str) -> Array:
        return named(self.raw[name], *_SYMBOLS[name]) if name in _SYMBOLS else self.raw[name]

    def any(self, *names: str) -> bool:
        """Whether any of these inputs is above zero in any cell."""
        for name in names:
            if name not in self._above_zero:
                self._above_zero[name] = bool((self.raw[name] > 0).any())
        return any(self._above_zero[name] for name in names)
