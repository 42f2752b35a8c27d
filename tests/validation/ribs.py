"""The joist slab that the worked tests share."""

from tests.validation.one_cell import Cell


def joist_study(**grid):
    """160 mm deep on ceramic blocks, with a 90 mm rib every 420 mm. A value of None removes its key."""
    base = {"truss": "TR12645", "topping_mm": 40, "bar_count": 2, "bar_diameter_mm": 8}
    base |= {"finishes_kn_m2": 1.0, "span_m": 4.0}
    grid = {name: value for name, value in (base | grid).items() if value is not None}
    return {"system": "joist", "code": "nbr6118-2023", "joist": {"use": "base-120x30"}, "grid": grid}


def joist(**grid):
    return Cell(joist_study(**grid))
