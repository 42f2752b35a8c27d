"""Small studies of families, from the two examples."""

import tomllib

from spantables.api.examples import example_path

DECK = {
    "deck_height_mm": 70,
    "pitch_mm": 205.5,
    "rib_top_mm": 130,
    "rib_bottom_mm": 66,
    "crest_stiffeners": 1,
    "trough_stiffeners": 1,
    "stiffener_depth_mm": 6,
    "stiffener_width_mm": 22,
    "thickness_mm": 0.8,
}
FORM = {"form_width_mm": 120, "form_height_mm": 40, "lip_mm": 14, "return_mm": 10, "thickness_mm": 0.8}


def family(kind, *, code=None, workshop=None, **grid):
    """One shape, unless `grid` has lists. A workshop's None removes that key."""
    study = tomllib.loads(example_path(f"shape-{kind}").read_text(encoding="utf-8"))
    study["grid"] |= (DECK if kind == "deck" else FORM) | grid
    limits = study["shape"] | {"against": None} | (workshop or {})
    study["shape"] = {key: value for key, value in limits.items() if value is not None}
    return study | {"code": code or study["code"]}
