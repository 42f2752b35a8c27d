"""A part that opens a report: its finding as a headline, and a few sentences under that."""

from collections.abc import Iterator
from dataclasses import dataclass

from spantables.report.page import prose
from spantables.report.page.blocks import blocks
from spantables.report.page.html import Setting, inline, markup
from spantables.report.page.layout import Block, Frame
from spantables.report.page.parts import Run, Text, plain
from spantables.report.page.pen import PdfPen
from spantables.report.page.style import TONES, Font
from spantables.report.page.text import lines

_LEFT, _ABOVE, _BAR = 14.0, 8.0, 3.0


@dataclass(frozen=True)
class Conclusion:
    headline: str
    text: Text = ""
    tone: str = "good"


@blocks.register
def _on_paper(part: Conclusion, frame: Frame) -> Iterator[Block]:
    ink, ground = TONES[part.tone]
    large, font, room = Font(13.5, "strong", colour=ink), Font(10), frame.width - 2 * _LEFT
    head, body = prose.wrapped(part.headline, large, frame, room), prose.wrapped(part.text, font, frame, room)
    under_the_head = _ABOVE + len(head) * prose.LEADING * large.size

    def draw(pen: PdfPen) -> None:
        pen.rectangle(0, 0, pen.width, pen.height, fill=ground)
        pen.rectangle(0, 0, _BAR, pen.height, fill=ink)
        prose.draw_lines(pen, _LEFT, _ABOVE, head, large.size)
        prose.draw_lines(pen, _LEFT, under_the_head, body, font.size)

    yield Block(under_the_head + len(body) * prose.LEADING * font.size + _ABOVE, draw, before=6, after=12)


@lines.register
def _as_text(part: Conclusion) -> list[str]:
    return ["", f"{part.headline}.", plain(part.text)]


@markup.register
def _as_html(part: Conclusion, _: Setting) -> str:
    headline = f'<span class="word">{inline(Run(part.headline, strong=True))}</span>'
    return f'<p class="banner {part.tone}">{headline}<br>{inline(part.text)}</p>'
