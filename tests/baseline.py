"""Shows what a change does to the results of some thousands of seeded slabs.

    python tests/baseline.py save FILE        with the package that PYTHONPATH names
    python tests/baseline.py compare OLD NEW  lists what differs, and ends with 1 if anything does

A change of structure alone must leave every number within 1e-9, and every state, prop and note as it was.
"""

import json
import sys
import warnings
from itertools import combinations
from pathlib import Path
from unittest.mock import patch

import numpy as np

import spantables
from spantables.sweep.calculation import calculate
from spantables.sweep.dataset import in_memory

TOLERANCE, STUDIES_EACH, SHARE_ON = 1e-9, 50, 0.4
DECK = {
    "name": "Drawn",
    "illustrative": True,
    "fy_mpa": 350,
    "bend_radius_mm": 3,
    "bearing_end_mm": 50,
    "bearing_inner_mm": 100,
    "profile_mm": [[0, 0], [40, 0], [60, 60], [160, 60], [180, 0], [220, 0]],
    "sheet": [{"thickness_mm": 0.9, "m_mpa": 150, "k_mpa": 0.05, "tau_mpa": 0.2, "tau_friction_mpa": 0.17}],
}
# Each option is a set of inputs, with the values that one of its studies may draw.
EVERY_SYSTEM = {
    "unequal": {"adjacent_span_ratio": (0.5, 0.8, 1.4)},
    "wide_supports": {"support_width_mm": (150, 300), "span_measure": ("centres", "clear")},
    "wall_across": {"wall_across_kn_m": (1.5, 4)},
    "finishes": {"finishes_kn_m2": (0.5, 1.5)},
    "caps": {"deflection_mm": (8, 20), "total_deflection_ratio": (250, 400)},
}
HOGGING = {
    "continuous": {"slab_spans": (2, 3, 4)},
    "redistributed": {"slab_redistribution": (0.1, 0.2)},
    "overhang": {"cantilever_m": (0.3, 0.9)},
    "use": {"occupancy": ("garage", "storage")},
}
SHEETS = {"sheet_spans": {"deck_spans": (2, 3, 4)}, "soffit": {"casting_sag_in_total": ("yes",)}}
COMPOSITE = {
    "point_load": {"point_load_kn": (2, 5), "point_load_alone": ("no", "no", "yes")},
    "wall_along": {"wall_along_kn_m": (2, 4)},
    "mesh": {"mesh_mm2_m": (196,)},
    "bars": {"bar_count": (1,), "bar_diameter_mm": (8, 12.5), "formwork_only": ("no", "yes")},
    "studs": {"stud_count": (1,)},
    "fire": {"fire_minutes": (30, 60)},
    "vibration": {"min_frequency_hz": (4, 7)},
}
RIBS = {
    "camber": {"camber_ratio": (350,)},
    "diagonals": {"shear_model": ("diagonals",)},
    "top_steel": {"top_steel_mm2_m": (250,)},
    "second_bars": {"second_bar_count": (1,)},
}
_DECKS = EVERY_SYSTEM | HOGGING | SHEETS | COMPOSITE
KINDS = {
    ("nbr8800-2008", "deck"): _DECKS,
    ("nbr8800-2024", "deck"): _DECKS,
    ("en1994-2004", "deck"): _DECKS | {"shear": {"shear_model": ("anchored", "webs")}},
    ("sdi-c-2017", "deck"): EVERY_SYSTEM | SHEETS | {"lrfd": {"design_method": ("lrfd",)}},
    **{
        (code, system): EVERY_SYSTEM | HOGGING | RIBS
        for code in ("nbr6118-2014", "nbr6118-2023")
        for system in ("trussed", "joist")
    },
}


def _plain_study(code, system, random):
    grid = {"span_m": sorted(random.uniform(1.8, 4.6, 3).round(2).tolist()), "fck_mpa": 30}
    if system != "deck":
        grid |= {"topping_mm": [50, 70], "truss": "TR12645", "bar_count": 2, "bar_diameter_mm": [6.3, 10]}
        if system == "joist":
            return {"joist": {"use": "base-120x30"}, "grid": grid}
        grid |= {"thickness_mm": 0.8, "block_width_mm": 270, "block_height_mm": 120}
        return {"form": {"use": "u120"}, "grid": grid}
    drawn = random.random() < 0.5
    grid |= {"topping_mm": [65, 90], "thickness_mm": 0.9 if drawn else 1.25, "method": "m-k"}
    if code != "sdi-c-2017":
        other = random.choice(["psc", "psc-friction", *(["slenderness"] * (not drawn))]).item()
        grid |= {"method": ["m-k", other], "top_steel_mm2_m": 450}
    return {"deck": DECK if drawn else {"use": "mf-50"}, "grid": grid}


def studies():
    """Each study, with the options that are on. Studies are added until every pair has been on together."""
    for seed, ((code, system), options) in enumerate(KINDS.items()):
        random, missing, count = np.random.default_rng(seed), set(combinations(options, 2)), 0
        while missing or count < STUDIES_EACH:
            on = [name for name in options if random.random() < SHARE_ON * (0.5 if count % 3 == 0 else 1)]
            missing, count = missing - set(combinations(on, 2)), count + 1
            study = {"code": code, "system": system, **_plain_study(code, system, random)}
            for key, values in (item for name in on for item in options[name].items()):
                study["grid"][key] = values[random.integers(len(values))]
            yield study, on


def _results(study):
    # The worked example and the searches would take most of the time.
    with (
        patch("spantables.sweep.frame.describe", return_value={}),
        patch("spantables.sweep.frame.longest_spans", return_value=({}, {})),
        patch("spantables.sweep.frame.added_bars", return_value=({}, {})),
    ):
        result = in_memory(spantables.load_study(study), jobs=1, scheduler=None)
    found = {name: result[name].values.ravel().tolist() for name in result.data_vars if name != "note"}
    attrs = result["note"].attrs
    for name, mask in zip(attrs["flag_meanings"].split(), attrs["flag_masks"], strict=True):
        if (raised := (result["note"].values.ravel() & mask) != 0).any():
            found[f"note {name}"] = raised.tolist()
    first = {key: value[0] if isinstance(value, list) else value for key, value in study["grid"].items()}
    for check in calculate(spantables.load_study(study | {"grid": first}), {}, 2.0)["checks"]:
        found[f"check {check['label']}"] = [check["demand"], check["resistance"]]
    return found


def save(path):
    warnings.simplefilter("ignore")
    found = [{"study": study, "on": on, "results": _results(study)} for study, on in studies()]
    Path(path).write_text(json.dumps(found), encoding="utf-8")


def differences(old, new):
    for name in dict.fromkeys([*old, *new]):
        a, b = (np.array(found.get(name, [np.inf]), float) for found in (old, new))
        if a.shape != b.shape or not np.allclose(a, b, rtol=TOLERANCE, atol=TOLERANCE, equal_nan=True):
            yield name


def compare(old_path, new_path):
    old, new = (json.loads(Path(path).read_text(encoding="utf-8")) for path in (old_path, new_path))
    changed = 0
    for number, (before, after) in enumerate(zip(old, new, strict=True)):
        if names := list(differences(before["results"], after["results"])):
            changed += 1
            print(number, before["study"]["code"], before["study"]["system"], before["on"], "->", names)
    slabs = sum(len(item["results"]["load_kn_m2"]) for item in old)
    print(f"{changed} of {len(old)} studies differ; they hold {slabs} slabs in all")
    return changed > 0


if __name__ == "__main__":
    sys.exit({"save": save, "compare": compare}[sys.argv[1]](*sys.argv[2:]))
