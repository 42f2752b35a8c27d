"""One way to draw, on a PDF page or in SVG. Lengths are in points, from the top left corner, y downwards."""

from abc import ABC, abstractmethod
from base64 import b64encode
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from html import escape
from io import BytesIO
from math import cos, radians, sin
from typing import Any

from spantables.report.page import fonts
from spantables.report.page.style import INK, Font, Palette

Point = tuple[float, float]
# "M" or "L" and a point, "C" and three points, or "Z", as in SVG.
Segment = tuple[Any, ...]
_BODY = Font()
_PDF_OPERATORS = {"M": "m", "L": "l", "C": "c", "Z": "h"}
_ARC = 0.5523  # how far along its tangents a Bézier quarter circle has its control points


class Pen(ABC):
    """Colours are "#RRGGBB". A shape has no fill and no stroke unless it is given one."""

    def __init__(self, width: float, height: float, palette: Palette) -> None:
        self.width, self.height, self.palette = width, height, palette

    @abstractmethod
    def path(
        self,
        segments: Sequence[Segment],
        *,
        fill: str | None = None,
        stroke: str | None = None,
        width: float = 0.5,
        dashes: Sequence[float] = (),
        opacity: float = 1.0,
        clip: tuple[float, float, float, float] | None = None,
    ) -> None:
        """`clip` is a window's left, top, width and height."""

    @abstractmethod
    def text(
        self, x: float, y: float, text: str, font: Font = _BODY, align: str = "l", *, angle: float = 0
    ) -> None:
        """On the baseline `y`. `align` is l, c or r; `angle` is in degrees, anticlockwise."""

    def line(self, points: Sequence[Point], colour: str = INK, width: float = 0.5, **style: Any) -> None:
        self.path(_through(points), stroke=colour, width=width, **style)

    def polygon(self, points: Sequence[Point], **style: Any) -> None:
        self.path([*_through(points), ("Z",)], **style)

    def rectangle(
        self, x: float, y: float, across: float, down: float, radius: float = 0, **style: Any
    ) -> None:
        right, bottom, r, c = x + across, y + down, radius, radius * (1 - _ARC)
        if not radius:
            self.polygon([(x, y), (right, y), (right, bottom), (x, bottom)], **style)
            return
        outline: list[Segment] = [
            ("M", x + r, y),
            ("L", right - r, y),
            ("C", right - c, y, right, y + c, right, y + r),
            ("L", right, bottom - r),
            ("C", right, bottom - c, right - c, bottom, right - r, bottom),
            ("L", x + r, bottom),
            ("C", x + c, bottom, x, bottom - c, x, bottom - r),
            ("L", x, y + r),
            ("C", x, y + c, x + c, y, x + r, y),
            ("Z",),
        ]
        self.path(outline, **style)

    def circle(self, x: float, y: float, radius: float, **style: Any) -> None:
        self.rectangle(x - radius, y - radius, 2 * radius, 2 * radius, radius, **style)


def _through(points: Sequence[Point]) -> list[Segment]:
    return [("L" if place else "M", x, y) for place, (x, y) in enumerate(points)]


@lru_cache(maxsize=500)
def _rgb(colour: str) -> str:
    return " ".join(f"{channel / 255:.3f}" for channel in bytes.fromhex(colour[1:]))


def upright(data: bytes) -> Any:
    """A camera may store a picture on its side, with an EXIF tag that browsers obey and PDF does not."""
    from PIL import ExifTags, Image, ImageOps

    # Pillow raises many kinds of error on a damaged tag. The picture then stays as it is stored.
    with suppress(Exception), Image.open(BytesIO(data)) as image:
        if image.getexif().get(ExifTags.Base.Orientation, 1) != 1:
            return ImageOps.exif_transpose(image)
    return BytesIO(data)


class PdfPen(Pen):
    def __init__(self, canvas: Any, width: float, height: float, palette: Palette) -> None:
        super().__init__(width, height, palette)
        self.canvas, self._left, self._top = canvas, 0.0, height

    @contextmanager
    def within(self, x: float, y: float, width: float, height: float) -> Iterator[None]:
        """Draw in a box, from its own corner."""
        before = self._left, self._top, self.width, self.height
        self._left, self._top, self.width, self.height = self._left + x, self._top - y, width, height
        yield
        self._left, self._top, self.width, self.height = before

    def _box(self, x: float, y: float, across: float, down: float) -> tuple[float, float, float, float]:
        return self._left + x, self._top - y - down, across, down

    def path(
        self,
        segments: Sequence[Segment],
        *,
        fill: str | None = None,
        stroke: str | None = None,
        width: float = 0.5,
        dashes: Sequence[float] = (),
        opacity: float = 1.0,
        clip: tuple[float, float, float, float] | None = None,
    ) -> None:
        if not (segments and (fill or stroke)):
            return
        # Written as operators, since reportlab's path objects take several times as long.
        words = []
        if clip:
            words.append("{:.2f} {:.2f} {:.2f} {:.2f} re W n".format(*self._box(*clip)))
        if fill:
            words.append(f"{_rgb(fill)} rg")
        if stroke:
            pattern = " ".join(f"{dash:.2f}" for dash in dashes)
            words.append(f"{_rgb(stroke)} RG {width:.2f} w 1 j [{pattern}] 0 d")
        for kind, *values in segments:
            points = zip(values[::2], values[1::2], strict=True)
            words += [f"{self._left + x:.2f} {self._top - y:.2f}" for x, y in points]
            words.append(_PDF_OPERATORS[kind])
        words.append("B" if fill and stroke else "f" if fill else "S")
        self.canvas.saveState()
        if opacity < 1:
            self.canvas.setFillAlpha(opacity)
            self.canvas.setStrokeAlpha(opacity)
        self.canvas.addLiteral(" ".join(words))
        self.canvas.restoreState()

    def text(
        self, x: float, y: float, text: str, font: Font = _BODY, align: str = "l", *, angle: float = 0
    ) -> None:
        if not text:
            return
        start, x, y = -"lcr".index(align) / 2 * fonts.width(text, font), self._left + x, self._top - y
        across, up = cos(radians(angle)), sin(radians(angle))
        turn = f"{across:.4f} {up:.4f} {-up:.4f} {across:.4f}" if angle else "1 0 0 1"
        words = [f"{_rgb(font.colour)} rg BT {turn} {x + start * across:.2f} {y + start * up:.2f} Tm"]
        # As operators too. The font notes which of its characters the document has to embed.
        document = self.canvas._doc
        for name, piece in fonts.stretches(text, font):
            face = fonts.face(name)
            for subset, codes in face.splitString(piece, document):
                words.append(
                    f"{face.getSubsetInternalName(subset, document)} {font.size:g} Tf <{codes.hex()}> Tj"
                )
        self.canvas.addLiteral(" ".join((*words, "ET")))

    def link(self, anchor: str, x: float, y: float, across: float, down: float) -> None:
        left, bottom, *_ = self._box(x, y, across, down)
        self.canvas.linkAbsolute("", anchor, (left, bottom, left + across, bottom + down), thickness=0)

    def image(self, data: bytes, corner: str = "nw") -> None:
        """Fitted into the present box."""
        from reportlab.lib.utils import ImageReader

        box = self._box(0, 0, self.width, self.height)
        self.canvas.drawImage(
            ImageReader(upright(data)), *box, mask="auto", preserveAspectRatio=True, anchor=corner
        )


def data_address(picture: bytes) -> str:
    kind = "png" if picture.startswith(b"\x89PNG") else "jpeg"
    return f"data:image/{kind};base64,{b64encode(picture).decode()}"


class SvgPen(Pen):
    """It uses attributes and no styles, which a strict content security policy would refuse."""

    def __init__(self, width: float, height: float, palette: Palette) -> None:
        super().__init__(width, height, palette)
        self._elements: list[str] = []

    @contextmanager
    def within(self, x: float, y: float, width: float, height: float) -> Iterator[None]:
        """Draw in a box, from its own corner."""
        before, self.width, self.height = (self.width, self.height), width, height
        self._elements.append(f'<g transform="translate({x:.2f} {y:.2f})">')
        yield
        self._elements.append("</g>")
        self.width, self.height = before

    def image(self, data: bytes) -> None:
        """Fitted into the present box, at its top left corner."""
        box = f'width="{self.width:g}" height="{self.height:g}" preserveAspectRatio="xMinYMin"'
        self._elements.append(f'<image href="{data_address(data)}" {box}/>')

    def path(
        self,
        segments: Sequence[Segment],
        *,
        fill: str | None = None,
        stroke: str | None = None,
        width: float = 0.5,
        dashes: Sequence[float] = (),
        opacity: float = 1.0,
        clip: tuple[float, float, float, float] | None = None,
    ) -> None:
        outline = "".join(kind + " ".join(f"{v:.2f}" for v in values) for kind, *values in segments)
        look = f'fill="{escape(fill or "none")}"'
        if stroke:
            look += f' stroke="{escape(stroke)}" stroke-width="{width:.2f}"'
        if dashes:
            look += f' stroke-dasharray="{" ".join(f"{dash:.2f}" for dash in dashes)}"'
        if opacity < 1:
            look += f' opacity="{opacity:.2f}"'
        element = f'<path d="{outline}" {look}/>'
        if clip:
            # An inner picture clips without an id, which would have to be unique in the page.
            window = 'x="{0}" y="{1}" width="{2}" height="{3}" viewBox="{0} {1} {2} {3}"'
            element = f"<svg {window.format(*(f'{v:.2f}' for v in clip))}>{element}</svg>"
        self._elements.append(element)

    def text(
        self, x: float, y: float, text: str, font: Font = _BODY, align: str = "l", *, angle: float = 0
    ) -> None:
        look = f'font-size="{font.size:g}" fill="{escape(font.colour)}"'
        look += {"l": "", "c": ' text-anchor="middle"', "r": ' text-anchor="end"'}[align]
        look += {"regular": "", "strong": ' font-weight="600"', "light": ' font-weight="300"'}[font.weight]
        look += ' font-style="italic"' if font.italic else ""
        look += f' transform="rotate({-angle:g} {x:.2f} {y:.2f})"' if angle else ""
        self._elements.append(f'<text x="{x:.2f}" y="{y:.2f}" {look}>{escape(fonts.one_line(text))}</text>')

    def picture(self, description: str) -> str:
        """All that was drawn, at 1.25 times its size on paper, like the text around it."""
        role = f'role="img" aria-label="{escape(description)}"' if description else 'aria-hidden="true"'
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" {role} viewBox="0 0 {self.width:g} {self.height:g}" '
            f'width="{1.25 * self.width:g}pt" font-family="\'Source Sans Pro\', sans-serif" '
            f'stroke-linejoin="round">{"".join(self._elements)}</svg>'
        )
