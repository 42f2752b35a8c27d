"""Reading a catalogue's PDF back."""

import math
import re
from collections import defaultdict

import pdfplumber

_VALUE = re.compile(r"""[>\d.,–'"-]+""")


def pages_of(path, most=None):
    with pdfplumber.open(path) as pdf:
        return [
            {"text": page.extract_text(), "size": (page.width, page.height), "chars": page.chars}
            for page in pdf.pages[:most]
        ]


def text_of(pages):
    return " ".join(" ".join(page["text"].split()) for page in pages)


def is_italic(word):
    return word["fontname"].endswith("It")


def _lines(page):
    """Each line's words, without the small marks."""
    lines = defaultdict(list)
    for char in page["chars"]:
        if char["size"] > 7.2:
            lines[round(char["matrix"][5], 1)].append(char)
    for _, chars in sorted(lines.items(), reverse=True):
        words = pdfplumber.utils.extract_words(chars, x_tolerance=1.2, extra_attrs=["fontname", "size"])
        yield sorted(words, key=lambda word: word["x0"])


def printed_rows(pages, heading, read=lambda word: word["text"], side=2):
    """The cells of each row of the tables under that heading, joined across a table's parts.

    `side` is the number of columns before them.
    """
    tables, inside = [], False
    for words in (words for page in pages for words in _lines(page)):
        texts = [word["text"] for word in words]
        if words[0]["size"] > 11:
            if inside := " ".join(texts).startswith(heading):
                tables.append(defaultdict(list))
        elif inside and len(words) > 2 and all(map(_VALUE.fullmatch, texts)):
            tables[-1][texts[0]] += map(read, words[side:])
    return [row for table in tables for row in table.values()]


def as_printed(load, cap=20):
    return "–" if not load >= 0.5 else f">{cap}" if load > cap else f"{math.floor(load * 10) / 10:.1f}"


def assert_legible(pages, size=(595, 842)):
    for page in pages:
        assert tuple(map(round, page["size"])) == size
        assert min(char["size"] for char in page["chars"] if char["upright"]) >= 6.99
        assert max(char["x1"] for char in page["chars"]) < page["size"][0] - 39
        assert min(char["x0"] for char in page["chars"]) > 35
        assert "\ufffd" not in page["text"]
