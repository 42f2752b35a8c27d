"""Writing pieces straight into their places in a laid-out file. It needs no HDF5, so any process may."""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from spantables.sweep.chunks import Piece
from spantables.sweep.seal import Part


@dataclass(frozen=True)
class Places:
    path: Path
    shapes: dict[str, tuple[int, ...]]  # of each variable's chunks
    offsets: dict[str, np.ndarray]  # in the file, of each variable's chunks

    def chunk_at(self, name: str, first_cell: Iterable[int]) -> tuple[int, ...]:
        return tuple(start // size for start, size in zip(first_cell, self.shapes[name], strict=True))

    def __call__(self, pieces: list[Piece]) -> list[Part]:
        parts = []
        with self.path.open("r+b") as file:
            for name, where, values in pieces:
                if values.shape != self.shapes[name]:  # HDF5 keeps the chunks at an edge at full size
                    padding = zip(self.shapes[name], values.shape, strict=True)
                    values = np.pad(values, [(0, full - length) for full, length in padding])
                offset = int(self.offsets[name][self.chunk_at(name, (cut.start for cut in where))])
                data = values.ravel().data
                file.seek(offset)
                file.write(data)
                parts.append(Part(offset, data.nbytes, zlib.crc32(data)))
        return parts
