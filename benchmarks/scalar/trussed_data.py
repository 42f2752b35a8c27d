"""A trussed slab's inputs."""

from collections.abc import Callable
from dataclasses import dataclass
from math import pi

Critical = tuple[float, float, float]  # global, local and distortional moments, Nmm


@dataclass
class Form:
    """The U. `critical(length, hogging)` looks up its elastic critical moments."""

    fy: float
    width: float
    height: float
    rib_width: float
    thickness: float
    area: float
    inertia: float
    modulus: float
    critical: Callable[[float, bool], Critical]
    table_lengths: tuple[float, ...] = ()


@dataclass
class Truss:
    """CA-60 wire at 200 mm pitch, 90 mm wide at its base. The mass is in kg/m."""

    height: float
    top: float
    diagonal: float
    bottom: float
    mass: float


@dataclass
class TrussedSlab:
    """Added bars are CA-50. Ratios of zero are not checked."""

    edition: int
    form: Form
    truss: Truss
    block_width: float
    block_height: float
    topping: float
    span: float
    fck: float = 25.0
    bar_count: int = 0
    bar_diameter: float = 6.3
    cover: float = 20.0
    finishes: float = 0.0
    shear_model: str = "slab"
    crack_limit: float = 0.3
    total_deflection_ratio: float = 350.0
    deflection_ratio: float = 350.0
    aggregate: float = 1.0
    loading_age: float = 1.0
    ponding_in_strength: bool = False
    wire: str = "indented"

    def __post_init__(self) -> None:
        form = self.form
        self.depth, self.spacing = self.block_height + self.topping, self.block_width + form.rib_width
        rib = form.rib_width * self.block_height + (form.width - form.rib_width) * form.height
        self.concrete_depth = self.topping + rib / self.spacing
        steel = (form.area * 7850e-6 + self.truss.mass) * 9.81 / 1000
        blocks = 0.37 * self.block_width * self.block_height / 1e6
        self.dry_weight = (steel + blocks) * 1000 / self.spacing
        self.self_weight = self.dry_weight + 25 * self.concrete_depth / 1000
        self.permanent = self.self_weight + self.finishes
        self.web, self.foot_width, self.foot_height = form.rib_width, form.width, form.height
        self.as_in_paper, self.camber = True, 0.0


def wire_area(diameter: float) -> float:
    return pi * diameter**2 / 4
