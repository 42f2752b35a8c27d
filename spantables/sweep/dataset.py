"""A result as an xarray dataset: computed in memory, or opened from `results.nc`."""

import json
import os
import warnings
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import xarray as xr

from spantables.errors import InputError, SpantablesWarning
from spantables.messages import Message
from spantables.runtime.parallel import check_jobs
from spantables.study.limits import MOST_CELLS_IN_MEMORY
from spantables.study.loading import StudyLike, load_study
from spantables.study.model import Study
from spantables.sweep.chunks import Piece
from spantables.sweep.damage import check_structure, zeroed_variable
from spantables.sweep.frame import FORMAT, frame_of
from spantables.sweep.running import run
from spantables.sweep.seal import is_intact
from spantables.sweep.unused_inputs import warn_of_unused_inputs

_NEEDED = ("load_kn_m2", "governing", "props", "note", "self_weight_kn_m2", "unshored_span_m")
_UNREADABLE = (OSError, ValueError, LookupError, RuntimeError, TypeError, AttributeError)


def evaluate(study: StudyLike, jobs: int | None = None, *, scheduler: str | None = None) -> xr.Dataset:
    """Every cell of a study. `jobs` threads share the work (by default all cores, up to 4).

    `scheduler` is the address of a Dask scheduler, to use in their place.
    """
    check_jobs(jobs)
    study = load_study(study)
    result = in_memory(study, jobs=jobs, scheduler=scheduler)
    warn_of_unused_inputs(study)
    return result


def in_memory(
    study: Study, *, jobs: int | None, scheduler: str | None = None, brief: bool = False
) -> xr.Dataset:
    """A `brief` result serves the tables alone, and comes sooner."""
    if study.cells > MOST_CELLS_IN_MEMORY:
        raise InputError(
            Message(
                "{cells} cells are over the limit of {limit} in memory; narrow the study, or stream it to a "
                'file with catalogue(study, formats=["nc"])',
                "{cells} células excedem o limite de {limit} na memória; reduza o estudo, ou grave-o direto "
                'em arquivo com catalogue(study, formats=["nc"])',
                cells=study.cells,
                limit=MOST_CELLS_IN_MEMORY,
            ).at(study.origin)
        )
    frame = frame_of(study, brief=brief)
    arrays: dict[str, np.ndarray] = {
        name: np.empty(frame.shape(spec.dims), spec.dtype) for name, spec in frame.layout.items()
    }

    def keep(pieces: list[Piece]) -> None:
        for piece in pieces:
            arrays[piece.name][piece.where] = piece.values

    run(study, frame.layout, keep, jobs=jobs, scheduler=scheduler)
    data = {name: (spec.dims, arrays[name], spec.attrs) for name, spec in frame.layout.items()}
    return xr.Dataset(data | frame.extras, frame.coordinates, frame.attrs)


def open_results(path: str | os.PathLike[str]) -> xr.Dataset:
    """Open a `results.nc`. Values are read when they are used, so close the dataset afterwards."""
    path = Path(path)
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
        raise InputError(
            Message("there is no such file; check the path", "este arquivo não existe; confira o caminho").at(
                path
            )
        )
    damaged = InputError(
        Message(
            "is damaged; copy it again, or run its study again to make a new one",
            "está corrompido; copie-o de novo, ou execute o estudo outra vez para gerar um novo",
        ).at(path)
    )
    try:
        sealed = is_intact(path)
        if sealed is False:
            raise damaged
        if not sealed:
            check_structure(path)
        dataset = open_unchecked(path)
    except InputError:
        raise
    except _UNREADABLE:
        raise InputError(
            Message(
                "cannot be read as NetCDF; run its study again to make a new one",
                "não pode ser lido como NetCDF; execute o estudo outra vez para gerar um novo",
            ).at(path)
        ) from None
    with ExitStack() as unless_sound:
        unless_sound.callback(dataset.close)
        try:
            check_results(dataset, where=str(path))
            zeroed = None if sealed else zeroed_variable(dataset)
        except InputError:
            raise
        except _UNREADABLE:
            raise damaged from None
        if zeroed and "_FillValue" not in dataset["load_kn_m2"].encoding:
            raise damaged
        if zeroed:  # xarray saved this file, so the zeros may be its user's
            warnings.warn(
                Message(
                    "{zeroed} has zeros that spantables did not compute; unless you put them there, the file "
                    "is damaged, so run its study again",
                    "{zeroed} tem zeros que o spantables não calculou; se não foi você quem os pôs ali, o "
                    "arquivo está corrompido, e o estudo deve ser executado de novo",
                    zeroed=zeroed,
                ).at(path),
                SpantablesWarning,
                stacklevel=2,
            )
        unless_sound.pop_all()
    return dataset


def open_unchecked(path: Path) -> xr.Dataset:
    """For a file that this run has just written."""
    return xr.open_dataset(path, engine="h5netcdf", decode_times=False, decode_timedelta=False, cache=False)


def check_results(dataset: xr.Dataset, *, where: str) -> None:
    found = dataset.attrs.get("format")
    if isinstance(found, int | np.integer) and found > FORMAT:
        raise InputError(
            Message(
                "has format {found}, from a newer version; upgrade spantables",
                "tem o formato {found}, de uma versão mais nova; atualize o spantables",
                found=found,
            ).at(where)
        )
    try:
        whole = all(isinstance(json.loads(dataset.attrs[key]), dict) for key in ("study", "description"))
    except (KeyError, TypeError, ValueError):
        whole = False
    if not whole or any(name not in dataset for name in _NEEDED) or _was_worked_on(dataset):
        raise InputError(
            Message(
                "is not a whole spantables result; give a study, a result as it was written, or some of its "
                "rows and tables, by sel or isel",
                "não é um resultado completo do spantables; informe um estudo, um resultado como foi "
                "gravado, ou algumas das suas linhas e tabelas, com sel ou isel",
            ).at(where)
        )


def _was_worked_on(dataset: xr.Dataset) -> bool:
    """Masking turns codes into floats; reducing, or picking points, leaves an input without its axis."""
    grid = json.loads(dataset.attrs["study"]).get("grid", {})
    swept = [name for name, values in grid.items() if isinstance(values, list)]
    return (
        0 in dataset.sizes.values()
        or any(dataset[name].dtype.kind != "i" for name in ("governing", "props", "note"))
        or any(name not in dataset.coords or dataset[name].dims not in ((), (name,)) for name in swept)
    )
