"""Raised text in a workbook's cells. Left in, a footnote's 1 would turn 628 into 6281."""

import io
import re
import zipfile
from collections.abc import Mapping
from typing import Any

from openpyxl.xml.functions import fromstring, tostring

_BASE = re.compile(r"(?:(?<![a-z])(?:[mcd]?m|ft|in)|[/ ]s|[x×*·] ?10)$")
_EXPONENT = re.compile(r"[-−]?[2-9]|[-−]1")
_ONE_LETTER = re.compile(r"[^\W\d_]")


def without_footnote_marks(workbook: bytes, parts: Mapping[str, bytes]) -> bytes:
    """`parts` are its XML files. They are rewritten, as openpyxl's read-only mode joins a cell's runs."""
    changed = {
        name: _rewritten(xml)
        for name, xml in parts.items()
        if b"superscript" in xml and re.search("worksheets/|sharedstrings", name, re.IGNORECASE)
    }
    if not changed:
        return workbook
    written = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as old, zipfile.ZipFile(written, "w") as new:
        for name in dict.fromkeys(old.namelist()):
            new.writestr(name, changed.get(name) or old.read(name))
    return written.getvalue()


def _is_raised(run: Any) -> bool:
    return any(align.get("val") == "superscript" for align in run.iterfind("{*}rPr/{*}vertAlign"))


def _rewritten(xml: bytes) -> bytes:
    root = fromstring(xml)
    for cell in (*root.iterfind(".//{*}si"), *root.iterfind(".//{*}is")):
        runs = [(run, text) for run in cell.iterfind("{*}r") if (text := run.find("{*}t")) is not None]
        before = cell.findtext("{*}t") or ""
        for index, (run, text) in enumerate(runs):
            if _is_raised(run):
                after = "".join(other.text or "" for _, other in runs[index + 1 : index + 2])
                text.text = _kept(before, text.text or "", after)
            before = (before + (text.text or ""))[-20:]
    return bytes(tostring(root))


def _kept(before: str, raised: str, after: str) -> str:
    """An exponent, the top of a fraction and the index of a one-letter name stay. A mark goes."""
    if re.match(r"\d+[/⁄]\d", raised + after):
        return f" {raised}"
    if (_BASE.search(before) and _EXPONENT.fullmatch(raised.strip())) or _ONE_LETTER.fullmatch(before):
        return raised
    return " " if raised != raised.rstrip() else ""
