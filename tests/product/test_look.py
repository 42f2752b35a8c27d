"""The maker's colour and logo never make a page unreadable."""

import io
from random import Random

import pdfplumber
import pytest
from PIL import ExifTags, Image

import spantables
from spantables.report.page import parts
from spantables.report.page.pdf import as_pdf
from spantables.report.page.style import INK, MUTED, TONES, WHITE, Palette
from spantables.report.wording import Wording
from tests.support import deck_study


def contrast(*colours):
    """WCAG 2.1, "contrast ratio", of two colours as "#rrggbb" or as three shares."""

    def luminance(colour):
        shares = [byte / 255 for byte in bytes.fromhex(colour[1:])] if isinstance(colour, str) else colour
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in shares]
        return sum(weight * c for weight, c in zip((0.2126, 0.7152, 0.0722), linear, strict=True))

    low, high = sorted(map(luminance, colours))
    return (high + 0.05) / (low + 0.05)


def test_every_ink_can_be_read_on_its_ground_whatever_the_colour():
    assert contrast("#767676", WHITE) == pytest.approx(4.54, abs=0.005)
    random = Random(0)
    greys = [f"#{level:02x}{level:02x}{level:02x}" for level in range(256)]
    for colour in (*greys, *(f"#{random.randrange(2**24):06x}" for _ in range(500))):
        palette = Palette(colour)
        pairs = [(palette.on_band, colour), (palette.muted_on_band, colour), (palette.accent, WHITE)]
        pairs += [(ink, palette.tint) for ink in (INK, MUTED, palette.accent, TONES["bad"][0])]
        assert min(contrast(*pair) for pair in pairs) >= 4.5, colour


@pytest.mark.parametrize("colour", ["#0b2545", "#7a7a7a"])
def test_the_cover_and_the_shaded_cells_as_they_are_printed(tmp_path, colour):
    look = {"colour": colour, "subtitle": "Load tables", "chapters": ["cover"]}
    study = deck_study(span_m=[2, 3.5, 4]) | {"catalogue": look}
    with pdfplumber.open(spantables.catalogue(study, tmp_path, formats="pdf")[0]) as pdf:
        for page in pdf.pages[:2]:
            grounds = [box for box in (*page.rects, *page.curves) if box["fill"] and box["width"] > 30]
            found = [
                contrast(letter["non_stroking_color"], box["non_stroking_color"])
                for letter in page.chars
                for box in grounds
                if box["x0"] < letter["x0"] < box["x1"] and box["y0"] < letter["y0"] + 3 < box["y1"]
            ]
            assert min(found) >= 4.5


@pytest.mark.parametrize(("orientation", "size"), [(1, (60, 20)), (6, (20, 60))])
def test_a_jpeg_is_turned_as_its_exif_says(orientation, size):
    exif, file = Image.Exif(), io.BytesIO()
    exif[ExifTags.Base.Orientation] = orientation
    Image.new("RGB", (60, 20), "red").save(file, "JPEG", exif=exif)
    document = parts.Document("Logo", Wording(), [parts.Image(file.getvalue(), 170, 56)])
    with pdfplumber.open(io.BytesIO(as_pdf(document))) as pdf:
        assert pdf.pages[0].images[0]["srcsize"] == size
