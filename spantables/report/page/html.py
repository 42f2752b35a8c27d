"""Parts as HTML, with classes only: no script and no inline style. `stylesheet` gives them their look."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import singledispatch
from html import escape
from pathlib import Path

from spantables.report.page import fonts, maths, parts
from spantables.report.page.parts import Part, Text
from spantables.report.page.pen import SvgPen, data_address
from spantables.report.page.style import ACCENT, MARGIN, PAPERS, Palette

_FIGURE_WIDTH = round(PAPERS["a4"][0] - 2 * MARGIN)
_WEIGHTS = {"light": 300, "regular": 400, "strong": 600}


@dataclass(frozen=True)
class Setting:
    """Where the parts go: the colours, the rank of heading that a title gets, and the room for a figure."""

    palette: Palette = field(default_factory=Palette)
    top_level: int = 1
    width: float = _FIGURE_WIDTH

    def heading_tag(self, level: int) -> str:
        return f"h{min(6, self.top_level + level - 1)}"


@singledispatch
def markup(part: Part, setting: Setting) -> str:
    raise TypeError(f"{type(part).__name__} is not a part of a page")


def _all(some: Iterable[Part], setting: Setting) -> str:
    return "\n".join(markup(part, setting) for part in some)


def as_html(some: Iterable[Part], *, colour: str = ACCENT, top_level: int = 1) -> str:
    return f'<div class="page">{_all(some, Setting(Palette(colour), top_level))}</div>'


def stylesheet(colour: str = ACCENT, *, fonts_at: str | None = None) -> str:
    """`fonts_at` is the address at which the files of `fonts.FOLDER` are served, if they are."""
    palette = Palette(colour)
    faces = [
        f'@font-face {{ font-family: "Source Sans Pro"; src: url("{fonts_at}/{name}.ttf"); '
        f"font-weight: {_WEIGHTS[weight]}; font-style: {'italic' if italic else 'normal'}; }}\n"
        for (weight, italic), name in fonts.FACES.items()
        if fonts_at is not None
    ]
    colours = f":root {{ --band: {palette.band}; --accent: {palette.accent}; --tint: {palette.tint}; }}\n"
    return "".join(faces) + colours + Path(__file__).with_name("page.css").read_text(encoding="utf-8")


def _span(classes: str, inner: str, tag: str = "span") -> str:
    return f'<{tag} class="{classes}">{inner}</{tag}>' if inner else ""


def inline(text: Text) -> str:
    """Escaped text, with its runs and links."""
    if isinstance(text, str):  # most cells of a table
        return escape(fonts.one_line(text))
    pieces = []
    for run in parts.runs(text):
        words = escape(fonts.one_line(run.text))
        if isinstance(run, parts.Link):
            pieces.append(f'<a href="#{escape(run.anchor)}">{words}</a>')
            continue
        looks = [look for look in ("strong", "italic", "muted", "small") if getattr(run, look)]
        classes = " ".join(filter(None, (*looks, run.tone)))
        words = f"<sub>{words}</sub>" if run.subscript else words
        pieces.append(_span(classes, words) if classes else words)
    return "".join(pieces)


def _heading_element(tag: str, anchor: str, inner: str) -> str:
    name = f' id="{escape(anchor)}"' if anchor else ""
    return f"<{tag}{name}>{inner}</{tag}>"


@markup.register
def _title(part: parts.Title, setting: Setting) -> str:
    words = f"{inline(part.text)} {_span('light', inline(part.light))}"
    heading = _heading_element(setting.heading_tag(1), part.anchor, words)
    picture = markup(part.picture, setting) if part.picture else ""
    return (
        f'<div class="title"><div>{heading}{_span("muted", inline(part.subtitle), "p")}</div>{picture}</div>'
    )


@markup.register
def _heading(part: parts.Heading, setting: Setting) -> str:
    words = f"{inline(part.text)} {_span('aside', inline(part.aside))}"
    heading = _heading_element(setting.heading_tag(part.level), part.anchor, words)
    classes = "heading" + " minor" * (part.level > 2) + " ruled" * bool(part.right)
    return _span(classes, heading + _span("aside", inline(part.right)), "div")


@markup.register
def _banner(part: parts.Banner, _: Setting) -> str:
    return (
        f'<p class="banner {part.tone}">{_span("word", inline(part.word), "strong")} {inline(part.text)}</p>'
    )


def _bar(share: float) -> str:
    filled = f"{100 * min(share, 1):.1f}" if share > 0 else "0"
    return (
        f'<svg class="bar{" over" * (share > 1)}" aria-hidden="true" viewBox="0 0 100 8" '
        f'preserveAspectRatio="none"><rect width="{filled}" height="8"/></svg>'
    )


@markup.register
def _table(part: parts.Table, setting: Setting) -> str:
    if not part.rows:
        return ""

    def row(place: int) -> str:
        cells = []
        for column, (cell, align) in enumerate(zip(part.rows[place], part.alignments, strict=True)):
            inner = _bar(cell.share) if isinstance(cell, parts.Bar) else inline(cell)
            scope = "col" if part.header and not place else "row" if not column else ""
            tag, role = ("th", f' scope="{scope}"') if scope and inner else ("td", "")
            if part.titled and not place and not column:
                inner = _heading_element(setting.heading_tag(2), "", inner)
            cells.append(f'<{tag}{role} class="{align}">{inner}</{tag}>')
        return f"<tr>{''.join(cells)}</tr>"

    head = f"<thead>{row(0)}</thead>" if part.header else ""
    body = "".join(map(row, range(part.header, len(part.rows))))
    # What may scroll has to be within the keyboard's reach.
    return f'<div class="scrolls" tabindex="0"><table>{head}<tbody>{body}</tbody></table></div>'


def _is_tall(expression: maths.Maths) -> bool:
    if isinstance(expression, tuple):
        return any(map(_is_tall, expression))
    if isinstance(expression, maths.Root | maths.Brackets):
        return _is_tall(expression.body)
    if isinstance(expression, maths.Power):
        return _is_tall(expression.base)
    return isinstance(expression, maths.Fraction)


def _maths(expression: maths.Maths) -> str:
    match expression:
        case maths.Symbol():
            base, subscript = expression.parts
            return escape(base) + (f"<sub>{escape(subscript)}</sub>" if subscript else "")
        case maths.Fraction(above, below):
            return _span("fraction", f"<span>{_maths(above)}</span><span>{_maths(below)}</span>")
        case maths.Power(base, exponent):
            return _maths(base) + _span("high" if _is_tall(base) else "low", _maths(exponent), "sup")
        case maths.Root(body, index):
            return ("" if index == 2 else f"<sup>{index}</sup>") + _span("root", _maths(body))
        case maths.Brackets(body):
            return _span("brackets", _maths(body)) if _is_tall(body) else f"({_maths(body)})"
        case tuple():
            return "".join(map(_maths, expression))
    return escape(expression)


@markup.register
def _equation(part: parts.Equation, _: Setting) -> str:
    spoken = " = ".join(filter(None, map(maths.on_one_line, (*part.sides, part.result))))
    shown = " = ".join(filter(None, (*map(_maths, part.sides), _span("strong", _maths(part.result)))))
    return (
        f'<div class="equation"><span class="muted">{inline(part.name)}</span>'
        f'<span role="math" aria-label="{escape(spoken)}">{shown}</span></div>'
    )


def as_svg(part: parts.Plot | parts.Sketch, colour: str = ACCENT, width: float = _FIGURE_WIDTH) -> str:
    pen = SvgPen(part.width or width, part.height, Palette(colour))
    part.draw_with(pen)
    return pen.picture(part.description or part.caption)


@markup.register(parts.Plot)
@markup.register(parts.Sketch)
def _figure(part: parts.Plot | parts.Sketch, setting: Setting) -> str:
    caption = _span("small", inline(part.caption), "figcaption")
    return f"<figure>{as_svg(part, setting.palette.band, setting.width)}{caption}</figure>"


@markup.register
def _image(part: parts.Image, _: Setting) -> str:
    return (
        f'<img src="{data_address(part.data)}" '
        f'alt="{escape(part.description)}" width="{part.width:.0f}" height="{part.height:.0f}">'
    )


@markup.register
def _columns(part: parts.Columns, setting: Setting) -> str:
    narrow = replace(setting, width=setting.width // max(len(part.columns), 1))
    return _span("columns", "".join(f"<div>{_all(column, narrow)}</div>" for column in part.columns), "div")


@markup.register
def _bullets(part: parts.Bullets, _: Setting) -> str:
    return _span(part.style, "".join(f"<li>{inline(item)}</li>" for item in part.items), "ul")


markup.register(parts.Paragraph, lambda part, _: _span(part.style, inline(part.text), "p"))
markup.register(parts.Flow, lambda part, setting: _span("flow", _all(part.parts, setting), "div"))
markup.register(parts.Together, lambda part, setting: _all(part.parts, setting))
markup.register(parts.Fitted, lambda part, setting: _all(part.settings[0], setting))
for _paper_only in (parts.Contents, parts.NewPage, parts.Space):
    markup.register(_paper_only, lambda *_: "")
