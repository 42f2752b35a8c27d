"""Several outputs as one ZIP file."""

from collections.abc import Sequence
from math import ceil
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from spantables.runtime.progress import begin

_MEGABYTE = 10**6


def write_zip(files: Sequence[Path], path: Path, *, within: Path | None = None) -> None:
    """The files keep their paths `within` that folder, or else their names alone."""
    advance = begin("zipping", sum(ceil(file.stat().st_size / _MEGABYTE) for file in files))
    with ZipFile(path, "w") as archive:
        for file in files:
            entry = ZipInfo.from_file(file, file.relative_to(within or file.parent))
            entry.compress_type = ZIP_DEFLATED
            with file.open("rb") as source, archive.open(entry, "w") as target:
                while block := source.read(_MEGABYTE):
                    target.write(block)
                    advance(1)
