"""The page model in its three renderings, and numbers in the reader's units."""

import io
import re
import tomllib
from collections import Counter

import pdfplumber
import pytest

from spantables.errors import SpantablesWarning
from spantables.report import labels
from spantables.report.page import parts as p
from spantables.report.page.html import as_html
from spantables.report.page.maths import Brackets, Fraction, Power, Root, Symbol
from spantables.report.page.pdf import as_pdf
from spantables.report.page.text import as_text
from spantables.report.wording import Wording, topic
from tests.support import ROOT

TYPED = '<b onclick="x">A & B</b>'
US = Wording(units="us")


def plot(figure):
    figure.subplots().plot([0, 1], [0, 1], "--", label=TYPED)
    figure.legend()


def sketch(pen):
    pen.circle(10, 10, 5, fill=pen.palette.accent)
    pen.text(20, 14, TYPED)


def every_part():
    formula = (Fraction(Power(Symbol("L_s"), "2"), "8"), " ", Brackets((Root(Symbol("f_ck")), " + ", "1")))
    return [
        p.Contents(),
        p.Paragraph(("See ", p.Link("the basis", "basis"), ".")),
        p.Title(TYPED, TYPED, TYPED, picture=p.Sketch(sketch, 30, width=150)),
        p.Banner("Passes", TYPED),
        p.Table([[TYPED, "", "%"], [p.Run("γ ⌀", italic=True), p.Bar(0.3), "30"]], titled=True),
        p.Heading(TYPED, TYPED, right=TYPED),
        p.Equation(TYPED, [Symbol("M_Rd"), formula], "12.3 kN·m"),
        p.Equation("Long", [Symbol("x"), (formula, *(" + ", formula) * 20)], "1"),
        p.Columns([[p.Bullets([TYPED, "word " * 40])], [p.Paragraph("x" * 200)]]),
        p.Plot(plot, 120, TYPED),
        p.Table([["Row", "Value"], *([f"row {n}", str(n)] for n in range(60))]),
        p.NewPage(),
        p.Title("Basis", anchor="basis"),
        p.Flow([p.Paragraph("word " * 60, "small")] * 5),
    ]


@pytest.mark.parametrize(("wording", "size"), [(Wording(), (595, 842)), (US, (612, 792))])
def test_a_pdf_keeps_its_text_readable_within_the_margins_of_one_paper(wording, size):
    document = p.Document("Title", wording, every_part())
    data = as_pdf(document)
    assert data == as_pdf(document)
    with pdfplumber.open(io.BytesIO(data)) as pdf:
        texts = [page.extract_text() for page in pdf.pages]
        assert {(round(page.width), round(page.height)) for page in pdf.pages} == {size}
        for letter in (letter for page in pdf.pages for letter in page.chars):
            assert (
                letter["size"] >= 6.99 and 39.9 <= letter["x0"] <= letter["x1"] <= pdf.pages[0].width - 39.9
            )
        assert len(pdf.pages[0].annots) == 3
    assert TYPED in texts[0] and "γ ⌀" in texts[0]
    assert f"Basis {len(texts)}" in texts[0] and re.search(rf"the basis, page\s{len(texts)}\.", texts[0])
    assert texts[1].startswith("Row Value") and texts[-1].startswith("Basis")
    assert re.findall(r"row (\d+)", "".join(texts)) == [str(n) for n in range(60)]


def test_a_character_that_no_font_has_draws_a_warning():
    with pytest.warns(SpantablesWarning, match="U\\+6F22"):
        as_pdf(p.Document("Title", Wording(), [p.Paragraph("漢")]))


def test_html_escapes_what_was_typed_and_needs_no_inline_style():
    html = as_html(every_part())
    assert "<b " not in html and html.count("&lt;b onclick=&quot;x&quot;&gt;A &amp; B") >= 12
    assert not re.search("style=|<style|<script", html)


def test_the_terminal_gets_formulas_as_a_calculator_takes_them():
    text = as_text([*every_part(), p.Paragraph("\x1b[2J")])
    assert "M_Rd = (L_s²/8) (√(f_ck) + 1) = 12.3 kN·m" in text
    assert "###......." in text and "\x1b" not in text


def test_american_english_has_its_own_words_and_keeps_its_fields():
    assert US("catalogue.props_1") == "One line of shores" and "centers, ft" in US(
        "catalogue.span_centres", unit="ft"
    )
    assert Wording("pt", units="us")("catalogue.props_1") == "Uma linha de escoras"
    texts = [f"{name}.{key}" for name in ("catalogue", "sheet", "design") for key in topic(name)]
    for key in (key for key in texts if not US.has(f"{key}_us")):
        assert re.findall("{.*?}", US.template(key)) == re.findall("{.*?}", Wording().template(key))


def test_limits_are_rounded_down_after_conversion():
    assert [US.span(m) for m in (3.048, 3.047, 3.3527)] == ["10'-0\"", "9'-11\"", "10'-11\""]
    assert US.load(4.788) == "99" and US.load(4.7881) == "100"  # 100 psf is 4.78803 kN/m²
    assert US.quantity("kN/m", 14.59, 2, "down") == "999 lb/ft"
    assert US.quantity("depth_mm", 139.7) == "5.5 in"
    assert labels.input_text(US, "thickness_mm", 0.90932) == "20 gage (0.0358 in)"
    assert Wording("pt").quantity("depth_mm", 139.7) == "139,7 mm"


def test_a_figure_in_a_column_of_a_web_page_is_drawn_for_that_column():
    def widths(part):
        return [float(width) for width in re.findall(r'viewBox="0 0 (\S+)', as_html([part]))]

    figure = p.Sketch(sketch, 40)
    assert widths(p.Columns([[figure], [figure], []])) == pytest.approx([widths(figure)[0] / 3] * 2, abs=1)


def test_no_text_is_given_twice():
    """The later one would silently name the other's symbol."""
    folder, keys = ROOT / "spantables/report/text", Counter()
    for path in folder.rglob("*.toml"):
        texts = tomllib.loads(path.read_text(encoding="utf-8"))
        topics = {path.stem: texts} if path.parent == folder else texts
        keys.update((name, key) for name, entries in topics.items() for key in entries)
    assert [key for key, count in keys.items() if count > 1] == []
