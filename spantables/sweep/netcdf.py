"""Writing a result to NetCDF chunk by chunk, so that its size is bounded by the disk alone."""

import errno
import io
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from math import prod
from pathlib import Path
from typing import TYPE_CHECKING, Any

import h5netcdf
import h5py
import numpy as np

from spantables.runtime.stopping import signals_held
from spantables.study.model import Study
from spantables.sweep.chunks import chunk_sizes
from spantables.sweep.frame import Frame, frame_of
from spantables.sweep.places import Places
from spantables.sweep.running import run
from spantables.sweep.seal import seal

if TYPE_CHECKING:
    import xarray as xr


class _Shield(io.FileIO):
    """HDF5 crashes the process after a write fails. This file keeps the failure from it, to raise later."""

    failure: OSError | None = None

    def write(self, data: Any) -> int:
        try:
            left = memoryview(data)
            while len(left) and not self.failure:
                left = left[super().write(left) :]
        except OSError as failure:
            self.failure = failure
        return len(data)

    def truncate(self, size: int | None = None) -> int:
        try:
            return super().truncate(size)
        except OSError as failure:
            self.failure = self.failure or failure
            return size or 0


@contextmanager
def _shielded(path: Path) -> Iterator[_Shield]:
    with signals_held(), _Shield(path, "w+") as raw:
        try:
            yield raw
        finally:
            if raw.failure:
                raise raw.failure


def write_results(study: Study, path: Path, *, jobs: int | None = None, scheduler: str | None = None) -> None:
    """Compute a study into a file. The caller makes this atomic, with `spantables.runtime.output`."""
    frame = frame_of(study)
    needed = sum(prod(frame.shape(v.dims)) * np.dtype(v.dtype).itemsize for v in frame.layout.values())
    if needed > shutil.disk_usage(path.parent).free:
        raise OSError(errno.ENOSPC, "the disk is full")
    places = _lay_out(frame, chunk_sizes(study), path)
    parts = run(study, frame.layout, places, jobs=jobs, scheduler=scheduler, to_disk=True)
    seal(path, chain.from_iterable(parts))


def write_dataset(dataset: "xr.Dataset", path: Path) -> None:
    """Write a result that is already computed."""
    coordinates, data = (
        {str(name): (tuple(map(str, item.dims)), item.values, item.attrs) for name, item in group.items()}
        for group in (dataset.coords, dataset.data_vars)
    )
    _lay_out(Frame({}, coordinates, data, dataset.attrs), {}, path)
    seal(path)


def _lay_out(frame: Frame, chunk: dict[str, int], path: Path) -> Places:
    """Write all but the chunks, and give each its place: the bytes then do not depend on the jobs."""
    with _shielded(path) as raw, h5netcdf.File(raw, "w") as file:
        file.dimensions = {
            name: len(item[1]) for name, item in frame.coordinates.items() if item[0] == (name,)
        }
        auxiliary = [name for name in frame.coordinates if name not in file.dimensions]
        file.attrs.update({**frame.attrs, "coordinates": " ".join(auxiliary)} if auxiliary else frame.attrs)
        for name, (dims, values, attrs) in (frame.coordinates | frame.extras).items():
            is_text = values.dtype.kind in "UO"
            variable = file.create_variable(name, dims, h5py.string_dtype() if is_text else values.dtype)
            variable[...] = values.astype(object) if is_text else values
            variable.attrs.update(attrs)
        for name, spec in frame.layout.items():
            shape = frame.shape(spec.dims)
            sizes = tuple(chunk.get(axis, length) for axis, length in zip(spec.dims, shape, strict=True))
            placed_at_once = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
            placed_at_once.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
            variable = file.create_variable(
                name,
                spec.dims,
                spec.dtype,
                chunks=None if sizes == shape else sizes,
                dcpl=placed_at_once,
                fill_time="never",
            )
            if not shape:  # h5py gives a single value its place only when it is written
                variable[...] = 0
            variable.attrs.update(spec.attrs)
    return _places(path, frame.layout)


def _places(path: Path, names: Iterable[str]) -> Places:
    places = Places(path, {}, {})
    with signals_held(), path.open("rb") as raw, h5py.File(raw, "r") as file:
        for name in names:
            stored = file[name]
            shape = places.shapes[name] = stored.chunks or stored.shape
            counts = [-(-length // size) for length, size in zip(stored.shape, shape, strict=True)]
            offsets = places.offsets[name] = np.full(counts, stored.id.get_offset() or 0, np.int64)
            if stored.chunks:
                found: list[Any] = []
                stored.id.chunk_iter(found.append)
                for chunk in found:
                    offsets[places.chunk_at(name, chunk.chunk_offset)] = chunk.byte_offset
    return places
