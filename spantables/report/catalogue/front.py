"""The catalogue's first pages: the cover, and the section with its properties."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, cast

from spantables.products.borrowed import borrowed_keys, lenders
from spantables.products.values.back_fit import back_fitted
from spantables.products.values.bond import VALUES_OF_METHOD
from spantables.report.basis import (
    applied_bond_factor,
    borrowed_warnings,
    product_warnings,
    revision_line,
    sheet_of,
    values_of,
)
from spantables.report.catalogue import captions
from spantables.report.catalogue.cutaway import cutaway
from spantables.report.catalogue.drawings import section
from spantables.report.catalogue.results import Results, range_title, standards
from spantables.report.labels import input_heading, input_name, input_text, settings
from spantables.report.page import fonts, prose
from spantables.report.page.blocks import all_blocks, blocks
from spantables.report.page.layout import Block, Frame, depth, draw_all, stacked
from spantables.report.page.parts import (
    Columns,
    Flow,
    Heading,
    Image,
    Paragraph,
    Part,
    Run,
    Table,
    Text,
    Title,
    Together,
)
from spantables.report.page.pen import PdfPen, SvgPen
from spantables.report.page.style import BAND, BOTTOM, MARGIN, PAPERS, TOP, WHITE, Font, Palette
from spantables.report.wording import Wording

_LOGO_BOX = (170, 56)
_MOST_ON_THE_COVER, _SMALL_CUTAWAY = 4, 135.0
_MOST_DIGITS = 4
_TITLE_SIZES = (38, 30, 22, 14, 10)
_TRUSS_KEYS = ("height_mm", "top_mm", "diagonal_mm", "bottom_mm", "pitch_mm", "mass_kg_m", "fy_mpa")


@dataclass(frozen=True)
class Cover:
    members: Sequence[Results]


@dataclass(frozen=True)
class BackCover:
    members: Sequence[Results]
    contact: Sequence[str]


def _kind(members: Sequence[Results]) -> str:
    w, systems = members[0].wording, {results.study["system"] for results in members}
    names = list(dict.fromkeys(results.product["name"] for results in members))
    if names[1:]:
        return w(f"catalogue.cover_range{'_of_decks' * (systems == {'deck'})}", products=w.listed(names))
    return w(f"catalogue.cover_{systems.pop()}", product=names[0])


def _cutaways(members: Sequence[Results], room: float) -> list[Part]:
    """Those of a range's first products, two to a row."""
    shown = list({results.product["name"]: results for results in members}.values())[:_MOST_ON_THE_COVER]
    if not shown[1:]:
        return [cutaway(members[0], room)]
    height = min(_SMALL_CUTAWAY, room / ((len(shown) + 1) // 2) - 35)
    cells = [[cutaway(results, height), Heading(results.product["name"])] for results in shown]
    return [Columns([*cells, []][first : first + 2]) for first in range(0, len(cells), 2)]


@blocks.register
def _cover(cover: Cover, frame: Frame) -> Iterator[Block]:
    members, w = cover.members, frame.wording
    results, shown = members[0], members[0].shown
    panel_top, panel_bottom = 78.0, 0.43 * frame.height

    def lines(text: str, font: Font, width: float = frame.width) -> list[prose.Line]:
        return prose.wrapped(text, font, frame, width) if text else []

    def fitted(text: str, sizes: tuple[int, ...], room: float, **look: Any) -> tuple[list[prose.Line], float]:
        width = look.pop("width", frame.width)
        found = ((lines(text, Font(size, **look), width), size) for size in sizes)
        return next(
            pair for pair in found if len(pair[0]) * pair[1] * prose.LEADING <= room or pair[1] == sizes[-1]
        )

    ink, pale = frame.palette.on_band, frame.palette.muted_on_band
    texts = [
        fitted(range_title(members), _TITLE_SIZES, 104, weight="strong", colour=ink),
        fitted(shown.subtitle or "", (18, 14, 10, 7), 48, weight="light", colour=ink),
        fitted(_kind(members), (13, 10, 7), 36, colour=pale),
        fitted(captions.DOT.join(standards(members)), (13, 10, 7), 36, colour=pale),
    ]
    beside_logo = frame.width - (_LOGO_BOX[0] + 20) * bool(results.logo)
    maker = fitted(
        shown.maker or "", (20, 14, 7), 56, weight="strong", colour=frame.palette.accent, width=beside_logo
    )
    closing = [Paragraph(text, "strong") for text in range_warnings(members)]
    revision = f"{w('basis.revision', revision=shown.revision)}.  " if shown.revision else ""
    foot = stacked(all_blocks([*closing, Paragraph(Run(revision + w("common.verify"), muted=True))], frame))

    def draw(pen: PdfPen) -> None:
        top = panel_top if results.logo or shown.maker else -MARGIN
        pen.rectangle(-MARGIN, top, pen.width + 2 * MARGIN, panel_bottom - top, fill=pen.palette.band)
        if results.logo:
            draw_all(pen, stacked(all_blocks([Image(results.logo, *_LOGO_BOX)], frame)), 0, 4, frame.width)
        y = 32 - len(maker[0]) * maker[1] * prose.LEADING / 2
        prose.draw_lines(pen, pen.width * bool(results.logo), y, *maker, "r" if results.logo else "l")
        y = panel_bottom - 30
        for place, (own, size) in reversed(list(enumerate(texts))):
            y -= len(own) * size * prose.LEADING + 14 * (place == 1)
            prose.draw_lines(pen, 0, y, own, size)
        room = pen.height - depth(foot) - panel_bottom - 60
        pictures = stacked(all_blocks(_cutaways(members, room), frame))
        draw_all(pen, pictures, 0, panel_bottom + 35 + max(room - depth(pictures), 0) / 2, frame.width)
        draw_all(pen, foot, 0, pen.height - depth(foot) + 10, frame.width)

    yield Block(frame.height, draw)


@blocks.register
def _back_cover(back: BackCover, frame: Frame) -> Iterator[Block]:
    first, w, ink = back.members[0], frame.wording, frame.palette.on_band
    name = prose.wrapped(
        first.shown.maker or range_title(back.members), Font(20, "strong", colour=ink), frame, frame.width
    )
    for size in (12, 9, 7):
        font = Font(size, colour=ink)
        lines = [line for text in back.contact for line in prose.wrapped(text, font, frame, frame.width)]
        if (needed := prose.LEADING * (20 * len(name) + size * len(lines)) + 90) < frame.height - 100:
            break
    top = frame.height - max(needed, 0.3 * frame.height)
    revision = revision_line(w, first.shown.revision, first.dataset.attrs["spantables_version"])

    def draw(pen: PdfPen) -> None:
        pen.rectangle(
            -MARGIN, top, pen.width + 2 * MARGIN, pen.height + 2 * BOTTOM - top, fill=pen.palette.band
        )
        if first.logo:
            draw_all(pen, stacked(all_blocks([Image(first.logo, *_LOGO_BOX)], frame)), 0, top - 80, pen.width)
        prose.draw_lines(pen, 0, top + 36, name, 20)
        prose.draw_lines(pen, 0, top + 48 + 20 * prose.LEADING * len(name), lines, size)
        small = Font(8, colour=pen.palette.muted_on_band)
        pen.text(0, pen.height + 18, fonts.shortened(revision, small, pen.width), small)

    yield Block(frame.height, draw)


def range_warnings(members: Sequence[Results]) -> list[str]:
    """In a range, each names its product."""
    return [
        f"{results.name}: {text}" if members[1:] else text
        for results in members
        for text in product_warnings(results.wording, results.study)
    ]


def cover_picture(results: Results) -> str:
    """The PDF's first page as SVG, drawn by the same code."""
    w, palette = results.wording, Palette(results.shown.colour)
    width, height = PAPERS[results.shown.paper or w.paper]
    frame = Frame(width - 2 * MARGIN, height - TOP - BOTTOM, w, palette)
    pen = SvgPen(width, height, palette)
    pen.rectangle(0, 0, width, height, fill=WHITE)
    pen.rectangle(0, 0, width, BAND, fill=palette.band)
    # The cover has no link, which alone needs a PDF.
    draw_all(cast(PdfPen, pen), stacked(all_blocks([Cover([results])], frame)), MARGIN, TOP, frame.width)
    return pen.picture(results.study["title"])


def whole_study_remark(results: Results) -> list[Part]:
    return [Paragraph(results.wording("catalogue.of_the_whole_study"), "small")] * results.is_selection


def _scale(
    w: Wording, key: str, sheets: Sequence[Mapping[str, Any]]
) -> tuple[str, Callable[[float, int], str]]:
    """A row's heading, and its values as text of so many digits. Large ones are in thousands or millions."""
    largest = max(abs(w.converted(key, sheet["values"].get(key, 0.0))) for sheet in sheets)
    factor, power = (1e6, "10⁶ ") if largest >= 1e6 else (1e3, "10³ ") if largest >= 1e4 else (1, "")

    def text(value: float, digits: int) -> str:
        shown = w.converted(key, value) / factor
        rounded = w.digits(shown, digits)
        # A declared value of fewer digits gets no zeros that it did not have.
        return min(w.number(shown), rounded, key=len).replace("-", "−") if digits == _MOST_DIGITS else rounded

    return ", ".join(filter(None, (input_name(w, key), power + w.unit(key)))), text


def _property(
    w: Wording,
    sheet: Mapping[str, Any],
    key: str,
    signs: Mapping[str, str],
    text: Callable[[float, int], str],
) -> Text:
    if key not in sheet["values"]:
        is_general = key == "mk_gamma_sl" and "m_mpa" in sheet["values"]
        return Run(w("catalogue.general_bond_factor" if is_general else "common.not_available"), muted=True)
    value = sheet["values"][key]
    if key in sheet["not_declared"]:
        return f"({text(value, 3)})"
    if key in sheet.get("adjusted_from", {}):
        return f"{text(sheet['adjusted_from'][key], _MOST_DIGITS)} ({text(value, 3)})"
    return text(value, _MOST_DIGITS) + signs.get(key, "")


def _properties(results: Results) -> list[Part]:
    w, sheets, grid = results.wording, results.description["sheets"], results.study["grid"]
    member = "thickness_mm" if "thickness_mm" in sheets[0] else "truss"
    names = (Run(captions.member(w, member, sheet[member]), strong=True) for sheet in sheets)
    rows: list[list[Text]] = [[input_name(w, member), *names]]
    used = {key for method in values_of(results.study, "method") for key in VALUES_OF_METHOD.get(method, ())}
    unused = {key for own in VALUES_OF_METHOD.values() for key in own} - used
    keys = dict.fromkeys(key for sheet in sheets for key in sheet["values"] if key not in unused)
    listed = [sheet_of(results.study, sheet.get("thickness_mm", 0)) for sheet in sheets]
    fitted = [(set(back_fitted(sheet)) & keys.keys()) - grid.keys() for sheet in listed]
    of_all = set(borrowed_keys(results.product))
    copies = [of_all - sheet.keys() | set(borrowed_keys(sheet)) for sheet in listed]
    borrowed = [(own & keys.keys()) - grid.keys() for own in copies]
    signs = [
        {key: " " + "†" * (key in by_fit) + "‡" * (key in copied) for key in by_fit | copied}
        for by_fit, copied in zip(fitted, borrowed, strict=True)
    ]
    for key in (key for key in keys if member != "truss" or key not in _TRUSS_KEYS):
        heading, text = _scale(w, key, sheets)
        rows.append(
            [heading, *(_property(w, s, key, own, text) for s, own in zip(sheets, signs, strict=True))]
        )
    notes = [w("catalogue.not_declared")] * any(sheet["not_declared"] for sheet in sheets)
    notes += [w("catalogue.adjusted")] * any(sheet.get("adjusted_from") for sheet in sheets)
    if method := results.description["example"]["values"].get("design_method", grid.get("design_method")):
        notes.append(w("catalogue.available_strengths", method=input_text(w, "design_method", method)))
    notes += applied_bond_factor(w, results.study, results.description)
    if any(fitted):
        notes.append(f"† {w('basis.back_fitted_value')}")
    if any(borrowed):
        notes.append(f"‡ {w('basis.borrowed_value', name=', '.join(lenders(results.product)))}")
    table = Table(rows, padding=1.1)  # one column of values would lie far from its names
    return [table if sheets[1:] else Flow([table]), Paragraph(" ".join(notes), "small")] if rows[1:] else []


def section_parts(results: Results) -> list[Part]:
    w, system = results.wording, results.study["system"]
    caption = f"{w('catalogue.to_scale', unit=w.unit('mm'))} {w(f'catalogue.drawing_{system}')}"
    if profiles := results.description.get("profiles"):
        shown = {key: results.description["example"]["values"][key] for key in profiles[0]["sizes"]}
        caption += " " + w("catalogue.one_of_the_profiles", sizes=settings(w, shown))
    if borrowed_keys(results.product):  # the drawing has no room for signs
        caption = " ".join((caption, *borrowed_warnings(w, results.study)))
    head = [Title(w("catalogue.section"), size=18), *whole_study_remark(results), section(results, caption)]
    parts: list[Part] = [Together(head), *_properties(results)]
    if trusses := results.study.get("truss"):
        header = [w("inputs.truss"), *(input_heading(w, key) for key in _TRUSS_KEYS)]
        body: list[list[Text]] = [
            [Run(t["name"], strong=True), *(w.value(key, t[key]) for key in _TRUSS_KEYS)] for t in trusses
        ]
        parts.append(Table([header, *body], padding=1.6))
    return parts
