"""The embedded typeface, Source Sans Pro, and DejaVu Sans for the characters that it lacks."""

import unicodedata
import warnings
from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from threading import RLock
from typing import Any

from spantables.errors import SpantablesWarning
from spantables.messages import Message
from spantables.report.page.style import Font

FOLDER = Path(__file__).parent / "typeface"
REGULAR = "SourceSansPro-Regular"
# By weight and slant.
FACES = {
    ("regular", False): REGULAR,
    ("regular", True): "SourceSansPro-It",
    ("strong", False): "SourceSansPro-Semibold",
    ("strong", True): "SourceSansPro-SemiboldIt",
    ("light", False): "SourceSansPro-Light",
}
_FALL_BACK = "DejaVuSans"
# All threads share a font, and reportlab keeps one reading position in its file.
_FONT_FILES = RLock()


def face(name: str) -> Any:
    """Registered with reportlab when it is first needed."""
    with _FONT_FILES:
        return _registered(name)


@cache
def _registered(name: str) -> Any:
    from reportlab.pdfbase import pdfmetrics
    from reportlab.pdfbase.ttfonts import TTFont

    class SharedFont(TTFont):
        def addObjects(self, doc: Any) -> None:
            with _FONT_FILES:
                super().addObjects(doc)

    folder = FOLDER
    if name == _FALL_BACK:
        spec = find_spec("matplotlib")
        assert spec and spec.origin
        folder = Path(spec.origin).parent / "mpl-data/fonts/ttf"
    font = SharedFont(name, str(folder / f"{name}.ttf"))
    pdfmetrics.registerFont(font)
    return font


def one_line(text: str) -> str:
    """Without the control characters that would break a line or steer a terminal."""
    if text.isprintable():
        return text
    return "".join(" " if unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") else c for c in text)


@lru_cache(maxsize=20_000)
def _pieces(text: str, weight: str, italic: bool) -> tuple[tuple[str | None, str, float], ...]:
    """Each stretch's face, text and width at a size of 1. The face is None where none has the characters."""
    # The italics have no Greek, so the upright comes next.
    choices = (FACES.get((weight, italic), REGULAR), FACES[weight, False], _FALL_BACK)

    def holder(character: str) -> str | None:
        code = ord(character)
        return next(
            (name for name in choices if code <= 0xFFFF and code in face(name).face.charToGlyph), None
        )

    text = one_line(unicodedata.normalize("NFC", text))
    groups = [(choices[0], text)] if text.isascii() else [(n, "".join(g)) for n, g in groupby(text, holder)]
    return tuple(
        (name, piece, face(name or _FALL_BACK).stringWidth(piece if name else "\ufffd" * len(piece), 1))
        for name, piece in groups
    )


def width(text: str, font: Font) -> float:
    return font.size * sum(piece[2] for piece in _pieces(text, font.weight, font.italic))


def stretches(text: str, font: Font) -> list[tuple[str, str]]:
    """Faces and their text, with a warning and a replacement mark for each character that none has."""
    pieces = _pieces(text, font.weight, font.italic)
    if missing := sorted({c for name, piece, _ in pieces if name is None for c in piece}):
        codes = ", ".join(f"U+{ord(c):04X}" for c in missing[:8])
        warnings.warn(
            Message(
                "the PDF font lacks {codes} in {text!r}; use other characters",
                "a fonte do PDF não tem {codes} em {text!r}; use outros caracteres",
                codes=codes,
                text=text[:60],
            ),
            SpantablesWarning,
            2,
        )
    if not text.isascii() and any(unicodedata.bidirectional(c) in ("R", "AL") for c in text):
        backwards = Message(
            "the PDF prints right-to-left letters backwards in {text!r}; use other characters",
            "o PDF imprime em ordem inversa as letras escritas da direita para a esquerda em {text!r}; use "
            "outros caracteres",
            text=text[:60],
        )
        warnings.warn(backwards, SpantablesWarning, 2)
    return [(name, piece) if name else (_FALL_BACK, "\ufffd" * len(piece)) for name, piece, _ in pieces]


def shortened(text: str, font: Font, room: float) -> str:
    text = text[:400]
    while len(text) > 1 and width(text, font) > room:
        text = text[:-2] + "…"
    return text
