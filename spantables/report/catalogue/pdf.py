"""The catalogue's pages, in order. It has one result, or the several of a range."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import spantables.report.catalogue.grid_paper  # noqa: F401 (it registers the grid's blocks)
from spantables.report.basis import joint_basis_parts, revision_line, stated, switched_off
from spantables.report.catalogue import captions
from spantables.report.catalogue.choosing import choosing_parts
from spantables.report.catalogue.front import BackCover, Cover, section_parts, whole_study_remark
from spantables.report.catalogue.grid import TablePage
from spantables.report.catalogue.guide import guide_parts
from spantables.report.catalogue.left_out import left_out, left_out_parts
from spantables.report.catalogue.results import Results, Table, range_title, standards
from spantables.report.catalogue.tables import BASIS, as_pages, by_leading_method, printed_tables, tabulations
from spantables.report.catalogue.tabulation import Tabulation
from spantables.report.catalogue.trend import trend_breaks
from spantables.report.page import pdf
from spantables.report.page.parts import (
    Contents,
    Document,
    Heading,
    NewPage,
    Paragraph,
    Part,
    Title,
    Together,
)
from spantables.report.sheet import sheet_parts
from spantables.study.maker_text import MakerText

_MOST_IN_CONTENTS = 80  # table pages


class _Product(NamedTuple):
    results: Results
    printed: list[Table]
    leading: list[Tabulation]
    annexed: list[Tabulation]  # by the other bond methods
    not_tabulated: list[Part]
    not_compared: list[Part]


def _product(results: Results) -> _Product:
    printed = printed_tables(results)
    leading, annexed = by_leading_method(found := tabulations(results, printed), printed)
    slabs, compares = list(left_out(results, found)), bool(annexed) and "methods" in results.shown.chapters
    in_annex = [slab for slab in slabs if compares and slab.has_other_method]
    in_front = [slab for slab in slabs if not (compares and slab.has_other_method)]
    return _Product(
        results, printed, leading, annexed, *(left_out_parts(results, own) for own in (in_front, in_annex))
    )


def _maker_pages(text: MakerText | None) -> list[Part]:
    if not text:
        return []
    from spantables.report.catalogue.maker_pages import maker_parts

    return maker_parts(text)


def _titled(parts: Sequence[Part], name: str, level: int) -> list[Part]:
    """With its titles at that level of the contents, and under a product's name if there is one."""

    def titled(part: Part) -> Part:
        if isinstance(part, Together):
            return Together(_titled(part.parts, name, level))
        if not isinstance(part, Title):
            return part
        light = part.text[0].lower() + part.text[1:]
        return replace(part, level=level, **({"text": name, "light": light} if name else {}))  # type: ignore[arg-type]

    return list(map(titled, parts))


class _Catalogue:
    def __init__(self, members: Sequence[Results]) -> None:
        self.members, self.products = members, [_product(results) for results in members]
        self.w, self.shown, self.is_range = members[0].wording, members[0].shown, len(members) > 1
        count = sum(len(product.leading) + len(product.annexed) for product in self.products)
        self.listed = -(-count // _MOST_IN_CONTENTS)
        self.contact = next((results.shown.contact for results in members if results.shown.contact), ())

    def _name(self, results: Results) -> str:
        return results.name * self.is_range

    def _pages(self, found: Sequence[Tabulation], level: int, name: str = "") -> Iterator[Part]:
        for place, page in enumerate(as_pages(found)):
            label = captions.DOT.join(filter(None, (name, page.label)))
            yield replace(page, label=label, level=level, listed=place % self.listed == 0)

    def _front(self) -> Iterator[Part]:
        chapters, first = self.shown.chapters, self.products[0]
        if "cover" in chapters:
            yield from (Cover(self.members), NewPage())
        if self.is_range:
            yield from choosing_parts([product.leading for product in self.products])
        if "contents" in chapters:
            yield Together([Title(self.w("common.contents"), size=18, listed=False), Contents()])
        yield from _maker_pages(first.results.text)
        if "section" in chapters and not self.is_range:
            yield from section_parts(first.results)
        if "guide" in chapters:
            yield from guide_parts([product.leading for product in self.products])
        if not self.is_range:
            yield from first.not_tabulated

    def _tables(self) -> Iterator[Part]:
        """In a range, each product starts with its section, and with any text that is its own."""
        texts, has_section = [self.members[0].text], self.is_range and "section" in self.shown.chapters
        for results, _, leading, _, not_tabulated, _ in self.products:
            if has_section:
                yield from (NewPage(), *_titled(section_parts(results), results.name, 1))
                yield from not_tabulated
            if results.text not in texts:
                texts.append(results.text)
                yield from _titled(_maker_pages(results.text), "", 1 + has_section)
            yield from self._pages(leading, 1 + has_section, "" if has_section else self._name(results))
            yield from not_tabulated * (self.is_range and not has_section)

    def _basis(self) -> list[Part]:
        w, first = self.w, self.members[0]
        breaks = [
            Paragraph(": ".join(filter(None, (self._name(results), f"{line}."))), "fine")
            for results in self.members
            if "load" in results.tables_shown
            for line in trend_breaks(results, w, "trend_printed")
        ]
        trends = [Heading(w("catalogue.trends"), level=3), *breaks] if breaks else []
        versions = w.listed(dict.fromkeys(one.dataset.attrs["spantables_version"] for one in self.members))
        title = Title(
            w("basis.title"), "", revision_line(w, first.shown.revision, versions), size=18, anchor=BASIS
        )
        studies = {results.name: (results.study, results.description) for results in self.members}
        return [NewPage(), title, *joint_basis_parts(w, studies, trends)]

    def _annexed(self, product: _Product) -> Iterator[list[Part]]:
        """Chapters that each start a page."""
        (results, printed, _, annexed, _, not_compared), chapters = product, self.shown.chapters
        if "methods" in chapters or "curves" in chapters:
            from spantables.report.catalogue.curves import curve_parts, method_parts
        compared = method_parts(results, printed) if "methods" in chapters else []
        yield [*compared, *not_compared]
        marked = [replace(item, lead=[self.w("catalogue.annex"), *item.lead]) for item in annexed]
        yield list(self._pages(marked, 2, self._name(results)))
        yield curve_parts(results, printed) if "curves" in chapters else []
        yield _example(results) if "example" in chapters else []

    def _annex(self) -> Iterator[Part]:
        chapters = [
            _titled(parts, self._name(product.results), 2)
            for product in self.products
            for parts in self._annexed(product)
            if parts
        ]
        for place, parts in enumerate(chapters):
            yield NewPage()
            if not place and isinstance(parts[0], TablePage):  # it takes a whole page, and names the annex
                parts[0] = replace(parts[0], level=1, label=f"{self.w('catalogue.annex')}: {parts[0].label}")
            elif not place:
                others = [self.w("catalogue.annex_methods")] * any(
                    product.annexed for product in self.products
                )
                lead = " ".join((self.w("catalogue.annex_lead"), *others))
                yield Title(self.w("catalogue.annex"), "", lead)
            yield from parts

    def document(self) -> Document:
        shown, title = self.shown, range_title(self.members)
        back = [NewPage(), BackCover(self.members, self.contact)] if self.contact else []
        return Document(
            title,
            self.w,
            [*self._front(), *self._tables(), *self._basis(), *self._annex(), *back],
            colour=shown.colour,
            footer=captions.DOT.join(filter(None, (shown.maker, title, *standards(self.members)))),
            paper=shown.paper or "",
            cover="cover" in shown.chapters,
            back_cover=bool(back),
            author=shown.maker or "",
        )


def _example(results: Results) -> list[Part]:
    w, example, grid = results.wording, results.description["example"], results.study["grid"]
    single = {key: grid[key] for key in (results.row_key, "span_m") if not isinstance(grid[key], list)}
    slab = results.fixed | single | example["values"]
    off = switched_off(results.study, slab)
    named = {key: value for key, value in (slab | stated(grid, slab)).items() if key not in off}
    title = Title(w("catalogue.example"), "", captions.DOT.join(captions.phrases(w, named)), size=18)
    return [title, *whole_study_remark(results), *sheet_parts(w, example)]


def write_pdf(members: Sequence[Results], path: Path) -> None:
    pdf.write_pdf(_Catalogue(members).document(), path)
