"""The main job: a study, or a stored result, becomes a catalogue."""

import os
import re
import shutil
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from spantables.api.examples import DEFAULT_EXAMPLE, example_path
from spantables.errors import InputError, SpantablesWarning
from spantables.messages import Flag, Listed, Message, message_of
from spantables.products.model import validated
from spantables.runtime.output import staging
from spantables.study.limits import check_size
from spantables.study.loading import StudyLike, load_study
from spantables.study.presentation import Presentation
from spantables.values.names import choose

if TYPE_CHECKING:
    import xarray as xr

FILES = {
    "pdf": ("catalogue.pdf",),
    "nc": ("results.nc",),
    "csv": ("loads.csv", "unshored.csv", "spans.csv"),
    "xlsx": ("tables.xlsx",),
    "html": ("selector.html",),
}
USUAL_FORMATS = ("pdf", "nc", "csv", "xlsx")
PathLike = str | os.PathLike[str]
_MOST_CELLS_REVIEWED = 5_000_000  # looking for broken trends reads all the loads at once


class _Target(NamedTuple):
    folder: Path
    formats: list[str]
    pdf_name: str = FILES["pdf"][0]

    def paths(self) -> list[Path]:
        names = FILES | {"pdf": (self.pdf_name,)}
        return [self.folder / name for kind in self.formats for name in names[kind]]

    def family(self) -> list[str]:
        """What a reader would take for files of the same catalogue."""
        return [name for names in FILES.values() for name in names] if self.pdf_name in FILES["pdf"] else []


def catalogue(
    study: StudyLike | None = None,
    output: PathLike = "outputs",
    *,
    formats: Iterable[str] | str = USUAL_FORMATS,
    jobs: int | None = None,
    scheduler: str | None = None,
    language: str | None = None,
    load_unit: str | None = None,
    decimal_comma: bool | None = None,
) -> list[Path]:
    """Compute a study and write its catalogue to `output`, as `write_catalogue` does. Returns the files.

    With no study it takes the bundled example, and given a `results.nc` it prints that again. The result
    streams to disk, so it may be larger than memory. The last three arguments override [catalogue].
    """
    from spantables.runtime.parallel import check_jobs

    target, options = _target(Path(output), formats), _options(language, load_unit, decimal_comma)
    chosen = target.formats
    check_jobs(jobs)
    if isinstance(study, str | os.PathLike) and is_results(Path(study)):
        return _print_again(Path(study), target, options)
    loaded = load_study(example_path(DEFAULT_EXAMPLE) if study is None else study)
    check_size({name: len(values) for name, values in loaded.axes.items()}, chosen, where=loaded.origin)

    from spantables.sweep.netcdf import write_results
    from spantables.sweep.unused_inputs import warn_of_unused_inputs

    warn_of_unused_inputs(loaded)
    with staging(target.folder, target.family()) as scratch:
        results = scratch / FILES["nc"][0]
        write_results(loaded, results, jobs=jobs, scheduler=scheduler)
        if chosen != ["nc"]:
            from spantables.sweep.dataset import open_unchecked

            with open_unchecked(results) as dataset:
                _report(dataset, scratch, target, options)
        if "nc" not in chosen:
            results.unlink()
    return target.paths()


def write_catalogue(
    dataset: "xr.Dataset",
    path: PathLike,
    *,
    formats: Iterable[str] | str = USUAL_FORMATS,
    language: str | None = None,
    load_unit: str | None = None,
    decimal_comma: bool | None = None,
) -> list[Path]:
    """Write the catalogue of a result, or of a selection from one. Returns the files.

    A `path` that ends in .pdf gets the PDF alone; any other is a folder for all the `formats`.
    """
    from spantables.sweep.dataset import check_results
    from spantables.sweep.netcdf import write_dataset

    target, options = _target(Path(path), formats), _options(language, load_unit, decimal_comma)
    check_results(dataset, where="dataset")
    _check_size(dataset, target.formats, where="dataset")
    with staging(target.folder, target.family()) as scratch:
        with _whole(where="dataset"):
            _report(dataset, scratch, target, options)
        if "nc" in target.formats:
            write_dataset(dataset, scratch / FILES["nc"][0])
    return target.paths()


def is_results(path: Path) -> bool:
    return path.suffix.lower() == ".nc"


def _print_again(source: Path, target: _Target, options: dict[str, Any]) -> list[Path]:
    from spantables.sweep.dataset import open_results

    folder, formats, _ = target
    with open_results(source) as dataset:
        _check_size(dataset, formats, where=str(source))
        kept = folder / FILES["nc"][0]
        in_place = os.path.exists(kept) and kept.samefile(source)  # noqa: PTH110 (it never raises)
        family = [name for name in target.family() if not (in_place and name == kept.name)]
        with staging(folder, family) as scratch:
            with _whole(where=str(source)):
                _report(dataset, scratch, target, options)
            if "nc" in formats and not in_place:
                shutil.copyfile(source, scratch / kept.name)
    return target.paths()


@contextmanager
def _whole(*, where: str) -> Iterator[None]:
    """A user may have dropped any variable or label. Which of them are needed depends on the formats."""
    try:
        yield
    except KeyError as error:
        name = found[1] if (found := re.search(r"'(.+?)'", str(error))) else Message("a part", "uma parte")
        raise InputError(
            Message(
                "lacks {name}, which the catalogue needs; give the result as it was written, or run its "
                "study again",
                "falta {name}, de que o catálogo precisa; forneça o resultado como foi gravado, ou execute o "
                "estudo de novo",
                name=name,
            ).at(where)
        ) from error


def _check_size(dataset: "xr.Dataset", formats: list[str], *, where: str) -> None:
    check_size({str(name): size for name, size in dataset["load_kn_m2"].sizes.items()}, formats, where=where)


def _report(dataset: "xr.Dataset", folder: Path, target: _Target, options: dict[str, Any]) -> None:
    """Each writer is imported only if it is asked for: they are slow to load."""
    from spantables.report.catalogue.results import Results
    from spantables.report.catalogue.trend import concerns

    results, formats = Results(dataset, options), target.formats
    if "pdf" in formats or "xlsx" in formats or dataset["load_kn_m2"].size <= _MOST_CELLS_REVIEWED:
        for concern in concerns(results):
            warnings.warn(concern, SpantablesWarning, stacklevel=3)
    if "pdf" in formats:
        from spantables.report.catalogue.pdf import write_pdf

        write_pdf(results, folder / target.pdf_name)
    if "csv" in formats:
        from spantables.report.catalogue.csv_files import write_loads, write_spans, write_unshored

        write_loads(results, folder / FILES["csv"][0])
        write_unshored(results, folder / FILES["csv"][1])
        write_spans(results, folder / FILES["csv"][2])
    if "xlsx" in formats:
        from spantables.report.catalogue.workbook import write_workbook

        write_workbook(results, folder / FILES["xlsx"][0])
    if "html" in formats:
        from spantables.report.catalogue.selector import write_selector

        write_selector(results, folder / FILES["html"][0])


def _target(path: Path, formats: Iterable[str] | str) -> _Target:
    chosen = _formats(formats)
    if path.suffix.lower() != ".pdf":
        return _Target(path, chosen)
    if "pdf" not in chosen:
        raise InputError(
            Message(
                "{path} is a PDF, and pdf is not among them; name a folder for the others",
                "{path} é um PDF, e pdf não está entre eles; indique uma pasta para os demais",
                path=path,
            ).at(Flag("formats"))
        )
    return _Target(path.parent, ["pdf"], path.name)


def _formats(formats: Iterable[str] | str) -> list[str]:
    try:
        chosen = {
            choose(name, FILES) for name in (formats.split(",") if isinstance(formats, str) else formats)
        }
    except ValueError as error:
        raise InputError(message_of(error).at(Flag("formats"))) from None
    if not chosen:
        raise InputError(
            Message(
                "none is named; use some of {files}",
                "nenhum foi indicado; use alguns destes: {files}",
                files=Listed(FILES),
            ).at(Flag("formats"))
        )
    return [name for name in FILES if name in chosen]


def _options(language: str | None, load_unit: str | None, decimal_comma: bool | None) -> dict[str, Any]:
    given = {"language": language, "load_unit": load_unit, "decimal_comma": decimal_comma}
    given = {key: value for key, value in given.items() if value is not None}
    options = validated(Presentation, given, where="options", key="catalogue")
    return {key: getattr(options, key) for key in given}
