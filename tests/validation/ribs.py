"""The ribbed slabs that the worked tests share."""

from tests.support import trussed_study
from tests.validation.one_cell import Cell


def joist_study(**grid):
    """160 mm deep on ceramic blocks, with a 90 mm rib every 420 mm. A value of None removes its key."""
    base = {"truss": "TR12645", "topping_mm": 40, "bar_count": 2, "bar_diameter_mm": 8}
    base |= {"finishes_kn_m2": 1.0, "span_m": 4.0}
    grid = {name: value for name, value in (base | grid).items() if value is not None}
    return {"system": "joist", "code": "nbr6118-2023", "joist": {"use": "base-120x30"}, "grid": grid}


def joist(**grid):
    return Cell(joist_study(**grid))


def hat_study(half, grid=None, **sizes):
    """On a form of 1 mm, whose centreline is 45 mm high. `half` runs from its base to its right edge."""
    form = {"name": "Hat", "fy_mpa": 340, "width_mm": 131, "height_mm": 46, "rib_width_mm": 95} | sizes
    form |= {"profile_mm": [[-x, y] for x, y in half[::-1]] + half, "sheet": [{"thickness_mm": 1.0}]}
    return trussed_study(form=form, thickness_mm=1.0, ponded_weight="no", **grid or {})


def tabulated_form(**sheet):
    """Without a drawing. Round figures, which are no product's."""
    moments = {
        "global_nm": [1500, 900, 400],
        "local_nm": [1800, 1700, 1600],
        "distortional_nm": [900, 950, 850],
    }
    own = {"thickness_mm": 0.8, "area_mm2": 175, "inertia_mm4": 24_000, "modulus_mm3": 1100}
    own["buckling"] = {"span_m": [0.6, 1.2, 2.0], **moments}
    sizes = {"width_mm": 120, "height_mm": 31, "rib_width_mm": 95}
    return {"name": "Tabulated", "fy_mpa": 340, **sizes, "sheet": [own | sheet]}
