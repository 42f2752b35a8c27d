"""A slab's cross-section as outlines in mm, from the drawing that its result stores. Up is positive."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

Point = tuple[float, float]
Wire = tuple[float, float, float]  # its axis, and its diameter


@dataclass(frozen=True)
class DeckShape:
    drawing: Mapping[str, Any]

    @property
    def depth(self) -> float:
        return max(self.drawing["depth"], self.top)

    @property
    def top(self) -> float:
        """Of the sheet. A stiffener may stand above the deck's height."""
        return max(self.drawing["height"], *(y for _, y in self.drawing["outline"]))

    @property
    def pitch(self) -> float:
        return self.drawing["pitch"]

    def sheet(self, pitches: int) -> list[Point]:
        outline = self.drawing["outline"]
        return [
            (x - outline[0][0] + self.pitch * n, y) for n in range(pitches) for x, y in outline[bool(n) :]
        ]

    @property
    def rib_centre(self) -> float:
        """Of the first whole rib."""
        return self.drawing["rib_centre"] - self.drawing["outline"][0][0]

    def bars(self, centre: float) -> list[Wire]:
        count, room = int(self.drawing.get("bar_count", 0)), self.drawing["rib_bottom"]
        places = (centre + room * ((n + 1) / (count + 1) - 0.5) for n in range(count))
        return [(x, self.drawing["bar_height"], self.drawing["bar_diameter"]) for x in places]


@dataclass(frozen=True)
class RibShape:
    """One rib about its centre line. Its foot is a steel U or a precast base."""

    drawing: Mapping[str, Any]

    @property
    def is_precast(self) -> bool:
        return "base_width" in self.drawing

    @property
    def depth(self) -> float:
        return max(self.drawing["depth"], self.drawing["block_height"])

    @property
    def spacing(self) -> float:
        return self.drawing.get("spacing") or self.drawing["rib_width"] + self.drawing["block_width"]

    @property
    def foot(self) -> Point:
        """Its width and height."""
        kind = "base" if self.is_precast else "form"
        return self.drawing[f"{kind}_width"], self.drawing[f"{kind}_height"]

    def foot_outline(self) -> list[Point]:
        half, height = self.foot[0] / 2, self.foot[1]
        points = self.drawing.get("outline") or [(-half, height), (-half, 0), (half, 0), (half, height)]
        middle = (min(x for x, _ in points) + max(x for x, _ in points)) / 2
        return [(x - middle, y) for x, y in points]

    def block(self) -> list[Point]:
        """The one to the right of the rib, anticlockwise. It rests on the feet."""
        top, web = self.drawing["block_height"], self.drawing["rib_width"] / 2
        edge, seat = max(self.foot[0] / 2, web), min(self.foot[1], top)
        right = [(self.spacing - edge, 0.0), (self.spacing - edge, seat), (self.spacing - web, seat)]
        return [*right, (self.spacing - web, top), (web, top), (web, seat), (edge, seat), (edge, 0.0)]

    def chords(self) -> list[Wire]:
        """The bottom left wire, the top one and the bottom right one."""
        drawing = self.drawing
        bottom, top, cover = drawing["bottom"], drawing["top"], drawing["cover"]
        half, low = (drawing["truss_base"] - bottom) / 2, cover + bottom / 2
        return [
            (-half, low, bottom),
            (0.0, cover + drawing["truss_height"] - top / 2, top),
            (half, low, bottom),
        ]

    @property
    def lattice(self) -> Point:
        """The pitch and the diameter of the diagonals."""
        return self.drawing["truss_pitch"], self.drawing["diagonal"]

    def bars(self) -> list[Wire]:
        drawing, half = self.drawing, self.chords()[-1][0]
        sizes = (
            drawing["bars"] if "bars" in drawing else [drawing["bar_diameter"]] * int(drawing["bar_count"])
        )
        return [
            (half * (2 * (n + 1) / (len(sizes) + 1) - 1), drawing["cover"] + size / 2, size)
            for n, size in enumerate(sizes)
        ]


def shape_of(drawing: Mapping[str, Any]) -> DeckShape | RibShape:
    return RibShape(drawing) if "truss_height" in drawing else DeckShape(drawing)
