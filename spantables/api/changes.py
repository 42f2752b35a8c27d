"""What changed between two editions of a catalogue."""

import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import gettempdir
from typing import Any

import numpy as np
import xarray as xr

from spantables.api.arguments import Answer, Grid, Output
from spantables.api.catalogue import FILES, is_results
from spantables.editions.comparison import Comparison
from spantables.editions.edition import Edition
from spantables.errors import InputError, SpantablesWarning
from spantables.messages import Flag, Key, Listed, Message
from spantables.products.model import validated
from spantables.report.upgrade import upgraded
from spantables.runtime.json_ready import json_ready
from spantables.runtime.parallel import check_jobs
from spantables.runtime.scratch import scratch_in
from spantables.study.loading import StudyLike, load_study, read_study
from spantables.study.model import Study
from spantables.study.presentation import Presentation
from spantables.sweep.dataset import check_results, in_memory, open_results, open_unchecked

Source = StudyLike | xr.Dataset
_MOST_CELLS_IN_MEMORY = 1_000_000


def changes(
    old: Source,
    new: Source | None = None,
    *,
    grid: Grid = None,
    output: Output = None,
    language: str | None = None,
    jobs: int | None = None,
) -> Answer:
    """Two editions cell by cell, each a result or a study: the inputs that changed, and the cells that did.

    With no `new`, this release runs the study that is stored in `old`. `grid` overrides the inputs of the new
    study. With `output`, that folder gets the report and the table of cells.
    """
    with comparing(old, new, grid=grid, jobs=jobs) as comparison:
        return answer_of(comparison, look_of(comparison, language), output)


def look_of(comparison: Comparison, language: str | None) -> Presentation:
    """That of the new edition."""
    options = comparison.new.study["catalogue"] | ({} if language is None else {"language": language})
    return validated(Presentation, options, where="options", key="catalogue")


def answer_of(comparison: Comparison, look: Presentation, output: Output) -> Answer:
    answer = json_ready(comparison.answer())
    if output is not None:
        from spantables.report.changes.files import write

        answer["files"] = write(Path(output), comparison, look)
    return answer


@contextmanager
def comparing(
    old: Source, new: Source | None, *, grid: Grid = None, jobs: int | None = None
) -> Iterator[Comparison]:
    """Its results are open, and read as they are needed."""
    check_jobs(jobs)
    old, new = _located(old), None if new is None else _located(new)
    if new is None and not grid and not _is_stored(old):
        raise InputError(
            Message(
                "is missing; give a second edition, or give a results.nc to see what this release changes "
                "in it",
                "não foi informado; informe a segunda edição, ou um results.nc para ver o que esta "
                "versão muda nele",
            ).at(Flag("NEW"))
        )
    if grid and _is_stored(new):
        raise InputError(
            Message(
                "the new edition is already computed; set the input on its study",
                "a nova edição já está calculada; altere o dado no seu estudo",
            ).at(Flag("--set"))
        )
    with ExitStack() as stack:
        # Both are read before either is computed, so that a fault shows at once.
        first = _opened(old, stack)
        second = _again(first, _name(old), grid) if new is None else _opened(new, stack, grid)
        before, after = (
            _computed(own, stack, jobs) if isinstance(own, Study) else own for own in (first, second)
        )
        if new is None and not grid:
            after = _narrowed(after, before)
        comparison = Comparison(
            Edition(before, _name(old)), Edition(after, _name(new)), is_run_again=new is None
        )
        if keys := comparison.unmatched_inputs:
            warnings.warn(
                Message(
                    "the editions have no value of {keys} in common, so no cell was compared; give the new "
                    "study the old values too",
                    "as edições não têm nenhum valor de {keys} em comum, e nenhuma célula foi comparada; "
                    "inclua os valores antigos no novo estudo",
                    keys=Listed(map(Key, keys), "or"),
                ),
                SpantablesWarning,
                stacklevel=4,
            )
        yield comparison


def _located(source: Source) -> Source:
    """A catalogue's folder stands for its result."""
    if not isinstance(source, str | os.PathLike):
        return source
    if Path(source).suffix.lower() in (".xlsx", ".csv", ".pdf"):
        raise InputError(
            Message(
                "is not a result or a study; give the results.nc that was written with it, or use "
                "`spantables compare` for a table",
                "não é um resultado nem um estudo; informe o results.nc que foi gravado com ele, ou use "
                "`spantables compare` para uma tabela",
            ).at(Path(source))
        )
    return Path(source) / FILES["nc"][0] if os.path.isdir(source) else source  # noqa: PTH112 (it never raises)


def _is_stored(source: Source | None) -> bool:
    return isinstance(source, xr.Dataset) or (
        isinstance(source, str | os.PathLike) and is_results(Path(source))
    )


def _name(source: Source | None) -> str:
    """With its folder, because every result has the same name. It goes into UTF-8 files."""
    if not isinstance(source, str | os.PathLike):
        return ""
    return (
        Path(*Path(source).parts[-2 if _is_stored(source) else -1 :])
        .as_posix()
        .encode(errors="replace")
        .decode()
    )


def _opened(source: Source, stack: ExitStack, grid: Grid = None) -> xr.Dataset | Study:
    if isinstance(source, xr.Dataset):
        check_results(dataset := source, where=(where := "dataset"))
    elif isinstance(source, str | os.PathLike) and _is_stored(source):
        dataset, where = stack.enter_context(open_results(source)), str(source)
    else:
        return load_study(source, grid=grid)
    labels = [
        (dataset["note"], "flag_masks"),
        *((dataset[name], "flag_meanings") for name in ("note", "governing")),
    ]
    if "depth_mm" not in dataset.coords or any(label not in variable.attrs for variable, label in labels):
        raise InputError(
            Message(
                "has lost its depths, or the names of its notes and limit states; give the result as it "
                "was written",
                "perdeu as alturas, ou os nomes das notas e dos estados-limite; informe o resultado "
                "como foi gravado",
            ).at(where)
        )
    return upgraded(dataset)


def _again(old: xr.Dataset | Study, where: str, grid: Mapping[str, Any] | None) -> Study:
    if not isinstance(old, Study):
        with warnings.catch_warnings():  # a stored study states every default, used or not
            warnings.simplefilter("ignore", SpantablesWarning)
            old = read_study(Edition(old, where).study, where=where or "dataset", folder=Path())
    return load_study(old, grid=grid)


def _computed(study: Study, stack: ExitStack, jobs: int | None) -> xr.Dataset:
    study = replace(study, logo=None)
    if study.cells <= _MOST_CELLS_IN_MEMORY:
        return in_memory(study, jobs=jobs, brief=True)
    from spantables.sweep.netcdf import write_results

    path = stack.enter_context(scratch_in(Path(gettempdir()))).new / "results.nc"
    write_results(study, path, jobs=jobs)
    return stack.enter_context(open_unchecked(path))


def _narrowed(whole: xr.Dataset, stored: xr.Dataset) -> xr.Dataset:
    """A stored result may be a selection from its study."""
    kept = {
        dim: np.flatnonzero(np.isin(whole[dim], stored[dim])) for dim in whole.dims if dim in stored.coords
    }
    return whole.isel({dim: own for dim, own in kept.items() if 0 < len(own) < whole.sizes[dim]})
