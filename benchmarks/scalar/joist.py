"""One cell of a joist slab's table, on the base of 120 by 30 mm. The cured rib is that of `trussed`."""

from dataclasses import dataclass
from math import floor, pi, sqrt

from benchmarks.scalar.casting import Cell
from benchmarks.scalar.trussed import Rib
from benchmarks.scalar.trussed_data import Truss, wire_area

_BLOCKS = {"ceramic": (90, 105, 6.0), "eps": (80, 80, 0.3)}  # least and mean rib width, and unit weight
# By the number of props: the largest shear over w a, with all spaces loaded and with the worst ones.
_SHEAR = ((1 / 2, 1 / 2), (5 / 8, 5 / 8), (3 / 5, 37 / 60), (17 / 28, 139 / 224))


@dataclass
class JoistSlab:
    """Added bars are CA-50, and the blocks are as high as the truss."""

    truss: Truss
    block: str
    spacing: float
    topping: float
    span: float
    fck: float = 25.0
    bar_count: int = 0
    bar_diameter: float = 8.0
    finishes: float = 0.0
    camber_ratio: float = 0.0
    total_deflection_ratio: float = 250.0
    deflection_ratio: float = 350.0
    edition: int = 2023

    cover, crack_limit, aggregate, loading_age = 15.0, 0.3, 1.0, 1.0
    shear_model, wire, as_in_paper = "slab", "indented", False

    def __post_init__(self) -> None:
        self.web, mean_width, block_weight = _BLOCKS[self.block]
        self.block_height, self.block_width = self.truss.height, self.spacing - self.web
        self.depth, self.foot_width, self.foot_height = self.block_height + self.topping, self.web, 0.0
        concrete = self.topping + (mean_width * (self.block_height - 30) + 120 * 30) / self.spacing
        blocks = self.block_height * (1 - 120 / self.spacing)
        self.self_weight = (25 * concrete + block_weight * blocks) / 1000
        self.dry_weight = (25 * 120 * 30 / self.spacing + block_weight * blocks) / 1000
        self.permanent = self.self_weight + self.finishes
        self.camber = self.span / self.camber_ratio if self.camber_ratio else 0.0


def _strut(diameter: float, length: float) -> float:
    squash = wire_area(diameter) * 600
    slenderness = squash / (pi**2 * 210_000 * pi * diameter**4 / 64 / length**2)
    return (0.658**slenderness if slenderness <= 2.25 else 0.877 / slenderness) * squash / 1.1


def prop_spacings(slab: JoistSlab, props: int = 0) -> dict[str, float]:
    """The longest span of the bare truss between so many props, by what ends it, in closed form."""
    truss, weight = slab.truss, slab.self_weight * slab.spacing / 1000
    lever, load = truss.height - (truss.top + truss.bottom) / 2, 1.3 * (weight + slab.spacing / 1000)
    dry = 1.3 * slab.dry_weight * slab.spacing / 1000
    everywhere, patterned = _SHEAR[min(props, 3)]
    shear = everywhere * dry + patterned * (load - dry)
    diagonal = sqrt(lever**2 + 100**2 + 45**2)
    stiffness = 210_000 * lever**2 / (1 / wire_area(truss.top) + 0.5 / wire_area(truss.bottom))
    return {
        "truss_top_wire": sqrt(8 * _strut(truss.top, 200) * lever / load),
        "truss_diagonals": 2 * _strut(truss.diagonal, diagonal) * lever / diagonal / shear,
        "truss_welds": 150 * wire_area(truss.top) * lever / 200 / shear,
        "form_deflection": (384 * stiffness / (5 * 500 * weight)) ** (1 / 3),
    }


def joist_cell(slab: JoistSlab) -> Cell | None:
    if (loads := Rib(slab).loads()) is None:
        return None
    longest, props = [floor(min(prop_spacings(slab, count).values())) for count in range(4)], 0
    while slab.span > (props + 1) * longest[min(props, 3)]:
        props += 1
    spacings = prop_spacings(slab, props)
    powers = zip(spacings.items(), (2, 1, 1, 3), strict=True)
    return Cell(
        loads=loads,
        governing=min(loads, key=loads.__getitem__),
        self_weight=slab.self_weight,
        props=props,
        prop_reaction=float("nan"),
        utilisations={name: (slab.span / (props + 1) / limit) ** power for (name, limit), power in powers},
        unshored={"single": longest[0]},
    )
