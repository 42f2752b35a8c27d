"""A matplotlib renderer that draws with a pen, so plots stay vectors and their text stays text."""

from typing import Any

from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_hex
from matplotlib.path import Path

from spantables.report.page import fonts
from spantables.report.page.pen import Pen, Segment
from spantables.report.page.style import SMALLEST, Font

_ASCENT, _DESCENT = 0.76, 0.24  # of the font size
_KINDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE4: "C"}


class PenRenderer(RendererBase):
    """Paths and plain text, at 72 dots per inch. It draws no images, hatches or mathematics."""

    def __init__(self, pen: Pen) -> None:
        super().__init__()
        self.pen = pen

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.pen.width, self.pen.height

    def get_text_width_height_descent(self, s: str, prop: Any, ismath: Any) -> tuple[float, float, float]:
        font = _font(prop)
        return fonts.width(s, font), (_ASCENT + _DESCENT) * font.size, _DESCENT * font.size

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: Any,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        self.pen.text(x, self.pen.height - y, s, _font(prop, to_hex(gc.get_rgb())), angle=angle)

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        line = gc.get_rgb()
        stroked = gc.get_linewidth() > 0 and line[3] > 0
        cover = 0.0 if rgbFace is None else (*rgbFace, 1.0)[3]
        if not (stroked or cover):
            return
        outline, clip = self._outline(path, transform, filled=cover > 0), None
        if (box := gc.get_clip_rectangle()) is not None:
            clip = (box.x0, self.pen.height - box.y1, box.width, box.height)
        if cover:
            self.pen.path(outline, fill=to_hex(rgbFace), opacity=cover, clip=clip)
        if stroked:
            dashes = gc.get_dashes()[1]
            self.pen.path(
                outline,
                stroke=to_hex(line),
                width=gc.get_linewidth(),
                dashes=() if dashes is None else list(dashes),
                opacity=line[3],
                clip=clip,
            )

    def _outline(self, path: Any, transform: Any, *, filled: bool) -> list[Segment]:
        outline: list[Segment] = []
        window = None if filled else (0, 0, *self.get_canvas_width_height())
        for vertices, code in path.iter_segments(transform, clip=window):
            points = vertices.tolist()
            points[1::2] = [self.pen.height - y for y in points[1::2]]
            if not outline and code != Path.MOVETO:
                continue
            if code == Path.CLOSEPOLY:
                outline.append(("Z",))
            elif code == Path.CURVE3:
                ends = (outline[-1][-2:], points[2:])
                controls = [(end[i] + 2 * points[i]) / 3 for end in ends for i in (0, 1)]
                outline.append(("C", *controls, *points[2:]))
            else:
                outline.append((_KINDS[code], *points))
        return outline


def _font(prop: Any, colour: str = "#000000") -> Font:
    weight = "strong" if prop.get_weight() in ("bold", "semibold", 600, 700) else "regular"
    return Font(max(prop.get_size_in_points(), SMALLEST), weight, prop.get_style() == "italic", colour)
