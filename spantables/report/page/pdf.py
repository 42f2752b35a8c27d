"""A document as a PDF. The same parts give the same bytes."""

from dataclasses import replace
from io import BytesIO
from pathlib import Path
from threading import Lock

from reportlab import rl_config
from reportlab.pdfgen.canvas import Canvas

from spantables.report.page import fonts
from spantables.report.page.blocks import all_blocks
from spantables.report.page.layout import Block, Frame, Mark, Placed, draw_all, paginated
from spantables.report.page.parts import Document
from spantables.report.page.pen import PdfPen
from spantables.report.page.style import BAND, BOTTOM, MARGIN, MUTED, PAPERS, RULE, TOP, Font, Palette
from spantables.runtime.progress import begin, counted
from spantables.version import __version__

_FOOTER = Font(7.5, colour=MUTED)
_MOST_PASSES = 4


def paper_size(document: Document) -> tuple[float, float]:
    return PAPERS[document.paper or document.wording.paper]


def frame_of(document: Document) -> Frame:
    width, height = paper_size(document)
    return Frame(width - 2 * MARGIN, height - TOP - BOTTOM, document.wording, Palette(document.colour))


def _marks(page: Placed, number: int) -> list[tuple[float, Mark]]:
    """Each with its depth, and an anchor if it had none."""
    found = [(y, mark) for y, block in page for mark in block.marks]
    return [(y, m._replace(anchor=m.anchor or f"{number}.{place}")) for place, (y, m) in enumerate(found)]


def _laid_out(document: Document, frame: Frame) -> list[Placed]:
    """Parts that print page numbers are laid out again until those numbers settle."""
    settled: dict[int, list[Block]] = {}
    for attempt in range(_MOST_PASSES):
        blocks = []
        # The first pass does nearly all the work.
        for place, part in enumerate(document.parts if attempt else counted(document.parts, "layout")):
            frame.places.asked = False
            own = settled[place] if place in settled else all_blocks([part], frame)
            if not frame.places.asked:
                settled[place] = own
            blocks += own
        pages = paginated(blocks, frame.height)
        found = {m.anchor: (m, n) for n, page in enumerate(pages, 1) for _, m in _marks(page, n)}
        if found == frame.places.found or len(settled) == len(document.parts):
            break
        frame.places.found = found
    return pages


def _draw_footer(pen: PdfPen, document: Document, number: int) -> None:
    right, y = pen.width - MARGIN, pen.height - BOTTOM + 10
    pen.line([(MARGIN, y), (right, y)], RULE, 0.5)
    text = fonts.shortened(document.footer or document.title, _FOOTER, right - MARGIN - 30)
    pen.text(MARGIN, y + 12, text, _FOOTER)
    pen.text(right, y + 12, str(number), replace(_FOOTER, weight="strong"), "r")


class _BinaryStreams:
    """reportlab would spell them out in ASCII, which is slow and a quarter larger.

    Its setting is shared by all threads, so the last document to end puts it back.
    """

    def __init__(self) -> None:
        self._lock, self._documents, self._usual = Lock(), 0, rl_config.useA85

    def __enter__(self) -> None:
        with self._lock:
            if not self._documents:
                self._usual, rl_config.useA85 = rl_config.useA85, 0
            self._documents += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._documents -= 1
            if not self._documents:
                rl_config.useA85 = self._usual


_BINARY_STREAMS = _BinaryStreams()


def as_pdf(document: Document) -> bytes:
    with _BINARY_STREAMS:
        (width, height), frame, file = paper_size(document), frame_of(document), BytesIO()
        canvas = Canvas(
            file,
            (width, height),
            invariant=1,
            pageCompression=1,
            initialFontName=fonts.face(fonts.REGULAR).fontName,
            lang=document.wording.locale,
        )
        canvas.setTitle(fonts.one_line(document.title))
        canvas.setAuthor(fonts.one_line(document.author))
        canvas.setSubject("")
        canvas.setCreator(f"spantables {__version__}")
        pen, level = PdfPen(canvas, width, height, frame.palette), 0
        pages = _laid_out(document, frame)
        covers = (1 * document.cover, len(pages) * document.back_cover)
        for number, page in enumerate(counted(pages, "pages"), 1):
            pen.rectangle(0, 0, width, BAND, fill=frame.palette.band)
            draw_all(pen, page, MARGIN, TOP, frame.width)
            if number not in covers:
                _draw_footer(pen, document, number)
            for y, mark in _marks(page, number):
                canvas.bookmarkHorizontalAbsolute(mark.anchor, height - TOP - y + 12)
                if mark.level <= 2 or mark.listed:
                    level = min(mark.level, level + 1)  # an outline may not skip a level
                    canvas.addOutlineEntry(mark.label or " ", mark.anchor, level=level - 1, closed=True)
            canvas.showPage()
        begin("saving")
        canvas.save()
    return file.getvalue()


def write_pdf(document: Document, path: Path) -> None:
    """The caller makes this atomic, with `spantables.runtime.output`."""
    path.write_bytes(as_pdf(document))
