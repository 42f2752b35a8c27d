"""Slabs that between them reach every check of every system and standard."""

import tomllib

import spantables
from spantables.design.single import calculation_sheet
from tests.support import DRAWN_DECK, ROOT, deck_study, trussed_study
from tests.validation.ribs import joist_study

_EN, _NBR, _SDI = "en1994-2004", "nbr8800-2024", "sdi-c-2017"
_BARS = {"bar_count": 1, "bar_diameter_mm": 10, "bar_height_mm": 35}
_CONTINUOUS = {"slab_spans": 2, "top_steel_mm2_m": 500}
_CONCENTRATED = {"point_load_kn": 3, "wall_across_kn_m": 2, "wall_along_kn_m": 2, "mesh_mm2_m": 252}
_SERVICE = {"min_frequency_hz": 4, "total_deflection_ratio": 250}
_ALL_OPTIONS = {"method": "psc"} | _BARS | _CONTINUOUS | _CONCENTRATED | _SERVICE
_AMERICAN = DRAWN_DECK | {"sheet": [{"thickness_mm": 0.9, "embossment_factor": 0.8}]}
_DECLARED = {"slab_moment_knm_m": 20, "slab_shear_kn_m": 40, "slab_inertia_mm4_m": 1.2e7}
_HAT = tomllib.loads((ROOT / "tests/cases/trussed/hat-form-trough-width.toml").read_text(encoding="utf-8"))

STUDIES = {
    "m-k": deck_study(_NBR, finishes_kn_m2=1),
    "slenderness": deck_study(method="slenderness", thickness_mm=1.25, deck_spans=3, span_m=2.4),
    "friction": deck_study(_NBR, method="psc-friction", stud_count=1, **_BARS),
    "nbr-fire": deck_study(_NBR, fire_minutes=60, screed_mm=30, **_BARS, **_SERVICE),
    "nbr-loads": deck_study(_NBR, **_CONTINUOUS, **_CONCENTRATED),
    "nbr-drawn": deck_study(_NBR, DRAWN_DECK, span_m=3.6, cantilever_m=0.6, top_steel_mm2_m=400),
    "nbr-low-axis": deck_study(_NBR, depth_mm=100, fck_mpa=20, method="psc", concrete_density_kg_m3=1800),
    "formwork": deck_study(_NBR, formwork_only=True, **_BARS),
    "en": deck_study(_EN, DRAWN_DECK, deck_spans=2, **_SERVICE),
    "en-psc": deck_study(_EN, DRAWN_DECK, method="psc", stud_count=1, fire_minutes=60, **_BARS),
    "en-loads": deck_study(_EN, DRAWN_DECK, slab_redistribution=0.2, **_CONTINUOUS, **_CONCENTRATED),
    "en-fire": deck_study(_EN, DRAWN_DECK, fire_minutes=90, point_load_kn=2, **_BARS, **_CONTINUOUS),
    "everything": deck_study(
        _EN, DRAWN_DECK, point_load_alone=True, cantilever_m=0.5, fire_minutes=60, **_ALL_OPTIONS
    ),
    "uk": deck_study(_EN, DRAWN_DECK, span_m=3.3, deck_spans=2, support_width_mm=150) | {"basis": "uk"},
    "metform": deck_study(thickness_mm=0.8) | {"basis": "metform-2009"},
    "asd": deck_study(_SDI, _AMERICAN, method="prequalified", design_method="asd", deck_spans=3),
    "lrfd": deck_study(_SDI, _AMERICAN, method="prequalified", design_method="lrfd", span_m=2.0),
    "declared": deck_study(_SDI, _AMERICAN, method="prequalified", **_DECLARED),
    "trussed": trussed_study(span_m=2.4),
    "trussed-diagonals": trussed_study("nbr6118-2023", shear_model="diagonals", truss_shares_load=True),
    "trussed-continuous": trussed_study(slab_spans=3, wall_across_kn_m=1, camber_ratio=400),
    "hat": _HAT,
    "joist": joist_study(camber_ratio=350, span_measure="clear", support_width_mm=150),
    "joist-diagonals": joist_study(shear_model="diagonals", second_bar_count=1, declared_weight_kn_m2=2.4),
    "joist-continuous": joist_study(slab_spans=2, slab_redistribution=0.15, block="eps", fck_mpa=60),
    "joist-tip-rises": joist_study(span_m=4.2, cantilever_m=0.4),
    "joist-cantilever": joist_study(span_m=3.0, cantilever_m=1.0, wall_across_kn_m=1.5),
    "joist-wall": joist_study(span_m=3.0) | {"load": [{"kind": "line-along", "value_kn_m": 6}]},
}


def sheet_of(name, load=2.5):
    study = spantables.load_study(STUDIES[name])
    return study, calculation_sheet(study, load, no_props=False)
