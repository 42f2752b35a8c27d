"""What a page is made of. Every string is plain text: nothing that a user typed is read as markup.

Another kind of part is a class with a function registered in each of `blocks.blocks`, `text.lines` and
`html.markup`. Lengths are in points.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

from spantables.report.page.maths import Maths
from spantables.report.page.style import ACCENT
from spantables.report.wording import Wording

if TYPE_CHECKING:
    from spantables.report.page.pen import Pen

Part = Any


@dataclass(frozen=True)
class Run:
    """Words that differ from those around them."""

    text: str
    _: KW_ONLY
    strong: bool = False
    italic: bool = False
    muted: bool = False
    small: bool = False
    subscript: bool = False
    tone: str = ""  # a key of `style.TONES`


@dataclass(frozen=True)
class Link:
    """Words that lead to a title's or heading's `anchor`. On paper, ", page 10" follows them."""

    text: str
    anchor: str


Text = str | Run | Link | tuple["Text", ...]


def symbols(text: str) -> Text:
    """Our own text, in which `M_Rd` is to have its subscript."""
    pieces = re.split(r"(?<=[^\s_])_(\w+(?:,\w+)*)", text)
    return tuple(Run(piece, subscript=True) if place % 2 else piece for place, piece in enumerate(pieces))


def runs(text: Text) -> Iterator[Run | Link]:
    if isinstance(text, tuple):
        for piece in text:
            yield from runs(piece)
    else:
        yield Run(text) if isinstance(text, str) else text


def plain(text: Text) -> str:
    return "".join(f"_{r.text}" if isinstance(r, Run) and r.subscript else r.text for r in runs(text))


@dataclass(frozen=True)
class Plot:
    """`draw` takes a matplotlib figure. It may use paths and plain text, but no images or hatches."""

    draw: Callable[[Any], None]
    height: float
    caption: str = ""
    _: KW_ONLY
    width: float | None = None  # all that there is
    description: str = ""  # for those who cannot see it, if the caption is not enough

    def draw_with(self, pen: "Pen") -> None:
        from spantables.report.page.plot import draw_plot

        draw_plot(self.draw, pen)


@dataclass(frozen=True)
class Sketch:
    """`draw` takes a pen, whose `width` and `height` are the sketch's. Far quicker than a plot."""

    draw: Callable[["Pen"], None]
    height: float
    caption: str = ""
    _: KW_ONLY
    width: float | None = None
    description: str = ""

    def draw_with(self, pen: "Pen") -> None:
        self.draw(pen)


@dataclass(frozen=True)
class Image:
    """A PNG or JPEG file's bytes, fitted into a box."""

    data: bytes
    width: float
    height: float
    description: str = ""


@dataclass(frozen=True)
class Title:
    """The head of a chapter: `text` in colour, then `light`. It does not start a page by itself."""

    text: str
    light: str = ""
    subtitle: Text = ""
    _: KW_ONLY
    picture: Plot | Sketch | Image | None = None  # at the right; it needs a width
    anchor: str = ""
    listed: bool = True  # in the contents
    level: int = 1  # of the contents
    size: float = 24


@dataclass(frozen=True)
class Heading:
    """`aside` follows in grey. With `right`, such as a clause, it is ruled. It stays with what follows."""

    text: str
    aside: str = ""
    _: KW_ONLY
    right: str = ""
    level: int = 2  # or 3
    anchor: str = ""
    listed: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: Text
    style: str = "body"  # a key of `style.PARAGRAPHS`


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]
    style: str = "body"


@dataclass(frozen=True)
class Banner:
    """A verdict: one large word, and a sentence."""

    word: str
    text: Text = ""
    tone: str = "good"


@dataclass(frozen=True)
class Bar:
    """A table cell that shows a share of the whole. Over 1, it is full and red."""

    share: float


@dataclass(frozen=True)
class Table:
    """The first `text_columns` are set left and the rest right. Long cells wrap; the header repeats."""

    rows: Sequence[Sequence[Text | Bar]]
    text_columns: int = 1
    _: KW_ONLY
    header: bool = True
    titled: bool = False  # the header's first cell is the table's heading
    align: str = ""  # a letter for each column (l, r or c), in place of `text_columns`
    shares: Sequence[float] = ()  # of the width, for each column; or else by what they hold
    size: float = 8.5
    padding: float = 2.4  # above and below each row's text
    apart: float = 0.0  # more room between a column that is set right and one that is not

    @property
    def alignments(self) -> str:
        return self.align or ("l" * self.text_columns).ljust(len(self.rows[0]), "r")[: len(self.rows[0])]


@dataclass(frozen=True)
class Equation:
    """A named step: its `sides` and its `result`, with an equals sign between each and the next."""

    name: str
    sides: Sequence[Maths]
    result: Maths = ""


@dataclass(frozen=True)
class Columns:
    """Lists of parts side by side. Too tall for a page, they follow each other instead."""

    columns: Sequence[Sequence[Part]]
    shares: Sequence[float] = ()


@dataclass(frozen=True)
class Flow:
    """Parts that run down one column and on into the next, to about the same depth."""

    parts: Sequence[Part]
    columns: int = 2


@dataclass(frozen=True)
class Together:
    """Parts that stay on one page, if a page can hold them."""

    parts: Sequence[Part]


@dataclass(frozen=True)
class Fitted:
    """The same matter in ever tighter settings. Paper takes the first that fits a page, or the last."""

    settings: Sequence[Sequence[Part]]


@dataclass(frozen=True)
class Contents:
    """A linked line for each listed title and heading. On paper only."""


@dataclass(frozen=True)
class NewPage:
    """Starts a page, unless this one is empty or still has `unless_room` left."""

    unless_room: float = float("inf")


@dataclass(frozen=True)
class Space:
    height: float


@dataclass(frozen=True)
class Document:
    title: str
    wording: Wording
    parts: Sequence[Part]
    _: KW_ONLY
    colour: str = ACCENT
    footer: str = ""  # or else the title
    paper: str = ""  # a key of `style.PAPERS`; or else the one that goes with the wording's units
    cover: bool = False  # the first page has no footer
    back_cover: bool = False  # nor has the last
    author: str = ""
