"""Study files and --set values as people type and save them."""

import os

import pytest

from spantables.errors import InputError
from spantables.reading.text import read_text
from spantables.reading.toml_file import MAX_TOML_BYTES, parse_value, read_toml

STUDY = 'title = "Aço – 2,5 m"  # [2,5]\n[grid]\nspan_m = [2.5, 3]\n'


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "vão livre.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_toml(path)

    return read


def refusal(function, *args, **kwargs):
    with pytest.raises(InputError) as caught:
        function(*args, **kwargs)
    return str(caught.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(read, encoding, end):
    expected = {"title": "Aço – 2,5 m", "grid": {"span_m": [2.5, 3]}}
    assert read(STUDY.replace("\n", end).encode(encoding)) == expected


def test_pasted_spaces_are_spaces_outside_strings(read):
    assert read('a\u00a0= [1,\u00a02]\nb = "x\u00a0y"') == {"a": [1, 2], "b": "x\u00a0y"}


def test_other_code_pages_are_not_taken_for_western_text(read):
    assert read('title = "AÇÃO, seções"'.encode("cp1252")) == {"title": "AÇÃO, seções"}
    assert "as UTF-8" in refusal(read, 'title = "Плита"'.encode("cp1251"))


def test_files_that_cannot_be_read(read, tmp_path):
    assert "not found" in refusal(read_text, tmp_path / "absent", max_bytes=9)
    assert "folder" in refusal(read_text, tmp_path, max_bytes=9)
    too_long = "not found" if os.name == "nt" else "cannot be read"
    assert too_long in refusal(read_text, tmp_path / ("x" * 5000), max_bytes=9)
    assert "not a text file" in refusal(read, b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
    assert "limit of 1 MB" in refusal(read, b"#" * (MAX_TOML_BYTES + 1))
    assert "line 2: the file mixes" in refusal(read, "# aço\n".encode() + "# aço\n".encode("cp1252"))


@pytest.mark.parametrize(
    ("key", "value", "one", "two"),
    [
        ("span_m", "2,5", "2.5", "2, 5"),
        ("span_m", "[2,5]", "2.5", "2, 5"),
        ("span_m", "[2,5, 3,0]", "3.0", "3, 0"),
        ("span_m", "[2,5; 3,0]", "2.5", "2, 5"),
        ("span_m", "[1.8, 2,5]", "2.5", "2, 5"),
        ("thickness_mm", "[0,8, 0,95]", "0.95", "0, 95"),
        ("bar_diameter_mm", "[6,3]", "6.3", "6, 3"),
        ("gamma_q", "[1,5]", "1.5", "1, 5"),
        ("depth_mm", "[100, 112,5]", "112.5", "112, 5"),
        ("k_mpa", "[-0,05]", "-0.05", "-0, 05"),
        ("outline_mm", "[[0, 0], [65,5, 0]]", "65.5", "65, 5"),
    ],
)
def test_decimal_commas_are_refused_with_both_hints(read, key, value, one, two):
    in_file = refusal(read, f"[grid]\n{key} = {value}\n")
    assert f"vão livre.toml, line 2: {key}" in in_file
    for message in in_file, refusal(parse_value, value, where=f"--set {key}"):
        assert key in message and f"write {one}" in message and two in message


def test_every_decimal_comma_is_reported(read):
    message = refusal(read, "span_m = { from = 1,8, to = 4 }\nload_kn_m2 = [\n  1.0,\n  2,5,\n]\n")
    assert "line 1: span_m" in message and "line 4: load_kn_m2" in message


@pytest.mark.parametrize(
    ("key", "value", "expected"),
    [
        ("depth_mm", "[100,120,140]", [100, 120, 140]),
        ("depth_mm", "[\n100,120,\n]", [100, 120]),
        ("fck_mpa", "[20,25,30]", [20, 25, 30]),
        ("span_m", "[1.8,2.0]", [1.8, 2.0]),
        ("span_m", "[1.8,2,2.2]", [1.8, 2, 2.2]),
        ("span_m", "[2, 5]", [2, 5]),
        ("span_m", "{from=2,to=5,step=1}", {"from": 2, "to": 5, "step": 1}),
        ("bar_count", "[0,1,2]", [0, 1, 2]),
        ("outline_mm", "[[0,0],[65,0], [70,5]]", [[0, 0], [65, 0], [70, 5]]),
        ("use", r"'decks\new.toml'", r"decks\new.toml"),
        ("use", r'"decks\\new.toml"', r"decks\new.toml"),
        ("title", r'"one\ntwo \"2,5\""', 'one\ntwo "2,5"'),
        ("title", '"""a\nspan_m = [2,5]"""', "a\nspan_m = [2,5]"),
        ("propped", "true", True),
    ],
)
def test_unambiguous_values(read, key, value, expected):
    assert read(f"{key} = {value}") == {key: expected}
    assert parse_value(value, where=f"--set {key}") == expected


@pytest.mark.parametrize(
    ("line", "hint"),
    [
        (r'use = "decks\new.toml"', "forward slashes"),
        (r'use = "C:\Users\ana\deck.toml"', "forward slashes"),
        (r'title = "a\d"', "forward slashes"),
        ("title = “Laje”", "typographic"),
        ("method = m-k", "double quotes"),
        ("method = [m-k, psc]", "double quotes"),
        ("format = 2", "twice"),
        ('title = "Laje', "Close the quotes"),
        ("span_m = 2.5 m", "number alone"),
        ("span_m = .5", "both sides"),
        ("span_m = 2.5, 3.0", "square brackets"),
        ("span_m = [2.5; 3.0]", "semicolon"),
        ("span_m = [2.5, 3.0", "brackets"),
        ("span_m =  # later", "Give a value"),
        ("span_m: 2", "equals sign"),
        ("k_mpa = −0.05", "minus"),
        ("propped = True", "lower case"),
        pytest.param("a = " + "[" * 5000, "nested", id="brackets"),
        pytest.param('"a".' * 5000 + "a = 1", "nested", id="dots"),
    ],
)
def test_syntax_errors_name_line_and_hint(read, line, hint):
    message = refusal(read, f"format = 1\n{line}\n")
    assert "line 2" in message and hint in message


@pytest.mark.parametrize("number", ["9" * 30, "9" * 5000, "0x" + "f" * 5000], ids=["long", "huge", "hex"])
def test_huge_integers(read, number):
    assert "too many digits" in refusal(read, f"a = [{number}]")
    assert "too many digits" in refusal(parse_value, number, where="--set a")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("m-k", "m-k"),
        (" TR 8645 ", "TR 8645"),
        (r"decks\new.toml", r"decks\new.toml"),
        ("[m-k, psc]", ["m-k", "psc"]),
        ("[TR 8645,'a, b', 2.5]", ["TR 8645", "a, b", 2.5]),
    ],
)
def test_bare_words(text, expected):
    assert parse_value(text, where="--set truss") == expected


@pytest.mark.parametrize("text", ["", "[1, 2", "[2.5 3.0]", "[1,,2]", "{from=1", '"a', "“a”", "1\nb = 2"])
def test_broken_values(text):
    assert refusal(parse_value, text, where="--set span_m").startswith("--set span_m: ")
