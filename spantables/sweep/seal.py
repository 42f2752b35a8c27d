"""Checksums of a whole `results.nc`, kept after the end of its HDF5 data, where NetCDF readers do not look.

Inside the data they would follow a dataset through xarray into files of which they are not true. And HDF5's
own checksum, Fletcher's, passes a block of zeros.

The seal is a table of (length, CRC-32) for consecutive parts of the file, its count of rows, and a mark.
"""

import io
import struct
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO, NamedTuple

from spantables.runtime.stopping import checkpoint

_ROW, _END, _MARK = struct.Struct("<QI"), struct.Struct("<Q16s"), b"spantables crc32"
_BLOCK = 2**20


class Part(NamedTuple):
    offset: int
    length: int
    crc: int


def seal(path: Path, known: Iterable[Part] = ()) -> None:
    """Only what lies between the `known` parts is read."""
    with path.open("r+b") as file:
        rows, place = [], 0
        for part in (*sorted(known), Part(file.seek(0, io.SEEK_END), 0, 0)):
            if gap := part.offset - place:
                file.seek(place)
                rows.append(_ROW.pack(gap, _crc(file, gap)))
            if part.length:
                rows.append(_ROW.pack(part.length, part.crc))
            place = part.offset + part.length
        file.seek(place)
        file.write(b"".join(rows) + _END.pack(len(rows), _MARK))


def is_intact(path: Path) -> bool | None:
    """None for a file without a seal: one of the first release, or one that another program has saved."""
    with path.open("rb") as file:
        size = file.seek(0, io.SEEK_END)
        file.seek(max(size - _END.size, 0))
        count, mark = _END.unpack(file.read().rjust(_END.size))
        if mark != _MARK:
            return False if size > _end_of_hdf5(file, size) else None
        if (sealed := size - _END.size - count * _ROW.size) < 0:
            return False
        file.seek(sealed)
        rows = list(_ROW.iter_unpack(file.read(count * _ROW.size)))
        file.seek(0)
        return sum(row[0] for row in rows) == sealed and all(_crc(file, n) == crc for n, crc in rows)


def _end_of_hdf5(file: BinaryIO, otherwise: int) -> int:
    """By the superblock that we write: version 0, with 8-byte addresses (HDF5 file format, II.A)."""
    file.seek(0)
    head = file.read(48)
    is_ours = len(head) == 48 and head.startswith(b"\x89HDF\r\n\x1a\n\0") and head[13] == 8
    return int.from_bytes(head[40:], "little") if is_ours else otherwise


def _crc(file: BinaryIO, length: int) -> int:
    crc = 0
    for start in range(0, length, _BLOCK):
        checkpoint()
        crc = zlib.crc32(file.read(min(_BLOCK, length - start)), crc)
    return crc
