"""A DXF file as CAD programs and simple exporters save it, read into lines."""

import codecs
import logging
import re
from collections.abc import Callable, Iterator
from io import BytesIO
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from spantables.errors import InputError
from spantables.messages import Message
from spantables.reading.chains import Chain, joined
from spantables.reading.dxf_view import CURVES, MOST_SPLINE_POINTS, Placed, View, is_too_long, piece
from spantables.reading.text import MEGABYTE, read_bytes

UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
MOST_ENTITIES, LARGEST_FILE = 5000, 20 * MEGABYTE

_INSUNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_BINARY = b"AutoCAD Binary DXF"
# These came after release 12. The library reads them only with their subclass marks, in a later release.
_SUBCLASSES = {b"LWPOLYLINE": b"AcDbPolyline", b"SPLINE": b"AcDbSpline", b"ELLIPSE": b"AcDbEllipse"}
_RELEASE_12, _RELEASE_2000 = b"AC1009", b"AC1015"
_OWNER_CODES, _COMMON_CODES = (b"5", b"330"), (b"6", b"8", b"48", b"60", b"62", b"67", b"370")
Tag = tuple[bytes, bytes]


class Lines(NamedTuple):
    """Of model space. Text, dimensions and hatching are left out."""

    visible: list[Chain]
    exploded: Callable[[], list[Chain]]  # as release 0.2.0 read them, hidden blocks included
    unit: str | None  # as the file states it
    left_out: Message | None  # why the sheet may be missing from these lines


def read_dxf(path: Path) -> Lines:
    data = _plain(read_bytes(path, max_bytes=LARGEST_FILE))
    if not data.strip():
        raise InputError(
            Message("is empty; save the drawing again", "está vazio; salve o desenho de novo").at(path)
        )
    if re.match(rb"AC[12][.\d]\d", data):
        raise InputError(
            Message(
                "is a DWG file; save the drawing from your CAD program as DXF",
                "é um arquivo DWG; salve o desenho como DXF no seu programa de CAD",
            ).at(path)
        )
    damage = Message(
        "cannot be read as DXF; save the drawing from your CAD program as DXF",
        "não pode ser lido como DXF; salve o desenho como DXF no seu programa de CAD",
    )
    if is_cut := b"SECTION" in data and b"EOF" not in data[data.rfind(b"ENDSEC") + 1 :]:
        damage = Message(
            "is cut short, with no end mark; save or copy the drawing again",
            "está incompleto, sem a marca de fim; salve ou copie o desenho de novo",
        )
    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    try:
        document = _document(data)
        view, space = View(document), document.modelspace()
        unit = _INSUNITS.get(document.header.get("$INSUNITS", 0))
        drawn = [len(layout.query(" ".join(CURVES) + " INSERT")) for layout in (space, *document.layouts)]
    except Exception:  # the library lets many kinds of error out of a damaged file
        raise InputError(damage.at(path)) from None
    visible, left_out = _chains(view.entities(space), damage)
    if any(drawn) and not drawn[0]:
        left_out = Message(
            "has its lines in paper space; draw the sheet in model space, at its real size",
            "tem as linhas no espaço do papel; desenhe a chapa no espaço do modelo, em tamanho real",
        )
    left_out = left_out or (damage if is_cut else None)
    return Lines(
        visible, lambda: _chains(view.exploded(space), damage)[0], unit, left_out and left_out.at(path)
    )


def _chains(found: Iterator[Placed], damage: Message) -> tuple[list[Chain], Message | None]:
    """And why some are left out."""
    try:
        if len(entities := list(islice(found, MOST_ENTITIES + 1))) > MOST_ENTITIES:
            return [], Message(
                "has over {limit} entities; copy the section alone to a new drawing",
                "tem mais de {limit} entidades; copie só a seção para um desenho novo",
                limit=MOST_ENTITIES,
            )
        curves = [placed for placed in entities if placed.entity.dxftype() in CURVES]
        pieces = [piece(placed) for placed in curves if not is_too_long(placed.entity)]
    except Exception:  # as above
        return [], damage
    if len(pieces) == len(curves):
        return joined(pieces), None
    return joined(pieces), Message(
        "has a spline of over {limit} points, which is not read, and no other line that looks like a "
        "sheet; draw the sheet as a polyline",
        "tem uma spline de mais de {limit} pontos, que não é lida, e nenhuma outra linha que pareça uma "
        "chapa; desenhe a chapa como polilinha",
        limit=MOST_SPLINE_POINTS,
    )


def _plain(data: bytes) -> bytes:
    """Without the byte order mark that a text editor adds."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace").encode()
    return data.removeprefix(codecs.BOM_UTF8)


def _document(data: bytes) -> Any:
    from ezdxf import recover
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import binary_tags_loader

    if data.startswith(_BINARY):
        return Drawing.load(binary_tags_loader(data))
    if b"SECTION" not in data:
        raise ValueError
    lines = [line.rstrip() for line in data.strip().splitlines()]
    tags = [(code.lstrip(), value) for code, value in zip(lines[::2], lines[1::2], strict=False)]
    if any(code == b"0" and value in _SUBCLASSES for code, value in tags):
        tags = _after_release_12([tag for record in _records(tags) for tag in _with_marks(record)])
    return recover.read(BytesIO(b"".join(b"%s\n%s\n" % tag for tag in tags)))[0]


def _records(tags: list[Tag]) -> Iterator[list[Tag]]:
    starts = [number for number, (code, _) in enumerate(tags) if code == b"0"]
    return (tags[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True))


def _with_marks(record: list[Tag]) -> list[Tag]:
    subclass = _SUBCLASSES.get(record[0][1])
    if subclass is None or {(b"100", b"AcDbEntity"), (b"100", subclass)} <= set(record):
        return record
    owner, common = ([tag for tag in record if tag[0] in codes] for codes in (_OWNER_CODES, _COMMON_CODES))
    own = [tag for tag in record[1:] if tag[0] not in (b"100", *_OWNER_CODES, *_COMMON_CODES)]
    return [record[0], *owner, (b"100", b"AcDbEntity"), *common, (b"100", subclass), *own]


def _after_release_12(tags: list[Tag]) -> list[Tag]:
    key, header = (b"9", b"$ACADVER"), (b"2", b"HEADER")
    if key in tags:
        at = tags.index(key) + 1
        return tags if tags[at][1] > _RELEASE_12 else [*tags[:at], (b"1", _RELEASE_2000), *tags[at + 1 :]]
    if header not in tags:
        tags = [(b"0", b"SECTION"), header, (b"0", b"ENDSEC"), *tags]
    at = tags.index(header) + 1
    return [*tags[:at], key, (b"1", _RELEASE_2000), *tags[at:]]
