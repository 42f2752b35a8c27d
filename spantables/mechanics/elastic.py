"""Elastic transformed sections, uncracked and cracked. Depths run from the compressed face."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.trace import cube, named


class Part(NamedTuple):
    """A piece of a section: its area, the depth of its centroid and its own second moment."""

    area: Array
    depth: Array
    inertia: Array = 0.0

    def called(self, name: str) -> "Part":
        """The piece under its own symbols, which keeps a calculation sheet's lines short."""
        area, depth = named(self.area, f"A_{name}", "mm²"), named(self.depth, f"y_{name}", "mm")
        return Part(area, depth, named(self.inertia, f"I_{name}", "mm⁴"))

    def times(self, ratio: Array) -> "Part":
        """The piece transformed by a modular ratio."""
        return Part(ratio * self.area, self.depth, ratio * self.inertia)


class Section(NamedTuple):
    """The depth of the neutral axis and the second moment about it."""

    axis: Array
    inertia: Array


def rectangle(*, width: Array, top: Array, height: Array) -> Part:
    return Part(width * height, top + height / 2, width * height**3 / 12)


def trapezoid(*, top_width: Array, bottom_width: Array, top: Array, height: Array) -> Part:
    widths = top_width + bottom_width
    return Part(
        widths * height / 2,
        top + height * (top_width + 2 * bottom_width) / (3 * widths),
        height**3 * (widths**2 + 2 * top_width * bottom_width) / (36 * widths),
    )


def _about(parts: Sequence[Part], axis: Array) -> Array:
    return sum(part.inertia + part.area * (part.depth - axis) ** 2 for part in parts)


def uncracked(parts: Sequence[Part], *, suffix: str = "1") -> Section:
    """All the parts acting together."""
    axis = sum(part.area * part.depth for part in parts) / sum(part.area for part in parts)
    axis = named(axis, f"x_{suffix}", "mm")
    return Section(axis, named(_about(parts, axis), f"I_{suffix}", "mm⁴"))


def cracked(
    *, flange_width: Array, flange_depth: Array, web_width: Array, steel: Sequence[Part], suffix: str = "2"
) -> Section:
    """A T section whose concrete takes no tension. `steel` is already transformed."""
    area = named(sum(part.area for part in steel), "A_t", "mm²")
    moment = named(sum(part.area * part.depth for part in steel), "S_t", "mm³")

    def axis(width: Array, area: Array, moment: Array) -> Array:
        return (np.sqrt(area**2 + 2 * (width * moment)) - area) / width

    in_flange = axis(flange_width, area, moment)
    reaches_web = in_flange > flange_depth
    wings = rectangle(width=flange_width - web_width, top=0.0, height=flange_depth)
    in_web = axis(web_width, area + wings.area, moment + wings.area * wings.depth)
    x = named(np.where(reaches_web, in_web, in_flange), f"x_{suffix}", "mm")
    concrete = np.where(reaches_web, web_width * cube(x) / 3 + _about([wings], x), flange_width * cube(x) / 3)
    return Section(x, named(concrete + _about(steel, x), f"I_{suffix}", "mm⁴"))
