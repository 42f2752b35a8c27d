"""The main job: studies, or stored results, become a catalogue."""

import glob
import os
import re
import shutil
import warnings
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, nullcontext
from itertools import chain, count
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from spantables.api.examples import DEFAULT_EXAMPLE, example_path
from spantables.errors import InputError, SpantablesWarning
from spantables.messages import Flag, Listed, Message, message_of
from spantables.products.model import validated
from spantables.runtime.output import staging
from spantables.study.limits import check_size
from spantables.study.loading import StudyLike, load_study
from spantables.study.model import Study
from spantables.study.presentation import Presentation
from spantables.values.names import choose

if TYPE_CHECKING:
    import xarray as xr

FILES = {
    "pdf": ("catalogue.pdf",),
    "nc": ("results.nc",),
    "csv": ("loads.csv", "unshored.csv", "spans.csv", "bars.csv"),  # the last only for a ribbed slab
    "xlsx": ("tables.xlsx",),
    "html": ("selector.html",),
}
USUAL_FORMATS = ("pdf", "nc", "csv", "xlsx")
_OF_EACH_STUDY, _RESULTS = ("nc", "csv"), FILES["nc"][0]
PathLike = str | os.PathLike[str]
_MOST_CELLS_REVIEWED = 5_000_000  # looking for broken trends reads all the loads at once


class _Target(NamedTuple):
    folder: Path
    formats: list[str]
    pdf_name: str = FILES["pdf"][0]

    def family(self, folders: Iterable[str] = ()) -> list[str]:
        """What a reader would take for files of the same catalogue."""
        own = [name for kind in _OF_EACH_STUDY for name in FILES[kind]]
        inner = [f"{glob.escape(folder)}/{name}" for folder in folders if folder for name in own]
        return [*chain(*FILES.values()), *inner] if self.pdf_name in FILES["pdf"] else []

    def paths(self, scratch: Path, folders: Iterable[str] = ("",), kept: Container[Path] = ()) -> list[Path]:
        """Of the files that were written, or that are `kept` where they lie."""
        names = FILES | {"pdf": (self.pdf_name,)}
        wanted = (
            Path(folder, name)
            for kind in self.formats
            for folder in (folders if kind in _OF_EACH_STUDY else ("",))
            for name in names[kind]
        )
        return [self.folder / path for path in wanted if path in kept or (scratch / path).exists()]


def catalogue(
    study: StudyLike | Sequence[StudyLike] | None = None,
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

    A list of several makes a range: one PDF, workbook and selector, in the look of the first. Each one's
    other files go in a folder that is named after its file.
    """
    from spantables.runtime.parallel import check_jobs

    target, options = _target(Path(output), formats), _options(language, load_unit, decimal_comma)
    check_jobs(jobs)
    sources = _sources(example_path(DEFAULT_EXAMPLE) if study is None else study, target.formats)
    stored = {
        Path(folder, _RESULTS): source for folder, source in sources.items() if isinstance(source, Path)
    }
    in_place = [path for path, source in stored.items() if _is_same(target.folder / path, source)]
    family = [name for name in target.family(sources) if Path(name) not in in_place]
    with ExitStack() as stack:
        opened = {
            folder: _open(stack, source, target)
            for folder, source in sources.items()
            if isinstance(source, Path)
        }
        with staging(target.folder, family) as scratch, stack:
            datasets = {}
            for folder, source in sources.items():
                (results := scratch / folder / _RESULTS).parent.mkdir(exist_ok=True)
                if isinstance(source, Study):
                    _compute(source, results, jobs, scheduler)
                elif "nc" in target.formats and Path(folder, _RESULTS) not in in_place:
                    shutil.copyfile(source, results)
                if folder in opened or target.formats != ["nc"]:
                    datasets[folder] = (
                        opened[folder] if folder in opened else stack.enter_context(_reopen(results))
                    )
            if datasets:
                with _whole(where=", ".join(map(str, stored.values()))) if stored else nullcontext():
                    _report(datasets, scratch, target, options)
            stack.close()
            for folder in sources if "nc" not in target.formats else ():
                (scratch / folder / _RESULTS).unlink(missing_ok=True)
            return target.paths(scratch, sources, in_place)


def _sources(given: StudyLike | Sequence[StudyLike], formats: list[str]) -> dict[str, Study | Path]:
    """Each study or stored result, by its folder. One alone has none."""
    each = list(given) if isinstance(given, list | tuple) else [given]
    if not each:
        raise InputError(
            Message("is empty; give one or more", "está vazio; informe um ou mais").at(Flag("study"))
        )
    found: dict[str, Study | Path] = {}
    problems: list[Message] = []
    for number, one in enumerate(each, 1):
        try:
            source = _source(one, formats)
        except InputError as error:
            problems += error.messages
            continue
        if source in found.values():
            problems.append(
                Message(
                    "is given twice; name each study once",
                    "aparece duas vezes; informe cada estudo uma só vez",
                ).at(source.origin if isinstance(source, Study) else str(source))
            )
        found[_folder_name(source, number, found) if each[1:] else ""] = source
    if problems:
        raise InputError(*problems)
    return found


def _source(given: Any, formats: list[str]) -> Study | Path:
    if isinstance(given, str | os.PathLike) and is_results(Path(given)):
        return Path(given)
    study = load_study(given)
    check_size({name: len(values) for name, values in study.axes.items()}, formats, where=study.origin)
    return study


def _folder_name(source: Study | Path, number: int, taken: Iterable[str]) -> str:
    """Every result has the same name, so it keeps that of its folder. Windows ignores case."""
    path = Path(source.origin) if isinstance(source, Study) else source
    name = path.absolute().parent.name if path.name.lower() == _RESULTS else path.stem
    name = re.sub(r'[<>:"|?*\\\x00-\x1f]', "-", name).strip(". ") or "study"
    used = {other.casefold() for other in (*taken, *chain(*FILES.values()))}
    is_unnamed = isinstance(source, Study) and source.origin == "study"
    names = (f"{name}-{n}" for n in count(number))
    return next(own for own in chain([name] * (not is_unnamed), names) if own.casefold() not in used)


def _is_same(path: Path, other: Path) -> bool:
    return all(map(os.path.exists, (path, other))) and path.samefile(other)


def _open(stack: ExitStack, path: Path, target: _Target) -> "xr.Dataset":
    from spantables.sweep.dataset import open_results

    dataset = stack.enter_context(open_results(path))
    _check_size(dataset, target.formats, where=str(path))
    return dataset


def _compute(study: Study, path: Path, jobs: int | None, scheduler: str | None) -> None:
    from spantables.sweep.netcdf import write_results
    from spantables.sweep.unused_inputs import warn_of_unused_inputs

    warn_of_unused_inputs(study)
    write_results(study, path, jobs=jobs, scheduler=scheduler)


def _reopen(path: Path) -> "xr.Dataset":
    from spantables.sweep.dataset import open_unchecked

    return open_unchecked(path)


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
            _report({"": dataset}, scratch, target, options)
        if "nc" in target.formats:
            write_dataset(dataset, scratch / _RESULTS)
        return target.paths(scratch)


def is_results(path: Path) -> bool:
    return path.suffix.lower() == ".nc"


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


def _report(
    datasets: Mapping[str, "xr.Dataset"], folder: Path, target: _Target, options: dict[str, Any]
) -> None:
    """`datasets` are by their folders. Writers are slow to load, so each is imported only if needed."""
    from spantables.report.catalogue.results import as_range
    from spantables.report.catalogue.trend import concerns

    members, formats = as_range(datasets, options), target.formats
    for results in members:
        if (
            "pdf" in formats
            or "xlsx" in formats
            or results.dataset["load_kn_m2"].size <= _MOST_CELLS_REVIEWED
        ):
            for concern in concerns(results):
                named = Message("{name}: {concern}", "{name}: {concern}", name=results.name, concern=concern)
                warnings.warn(named if members[1:] else concern, SpantablesWarning, stacklevel=3)
    if "pdf" in formats:
        from spantables.report.catalogue.pdf import write_pdf

        write_pdf(members, folder / target.pdf_name)
    for name, results in zip(datasets, members, strict=True) if "csv" in formats else ():
        from spantables.report.catalogue.csv_files import write_bars, write_loads, write_spans, write_unshored

        writers = (
            write_loads,
            write_unshored,
            write_spans,
            *[write_bars] * ("least_bars" in results.dataset),
        )
        for write, file in zip(writers, FILES["csv"], strict=False):
            write(results, folder / name / file)
    if "xlsx" in formats:
        from spantables.report.catalogue.workbook import write_workbook

        write_workbook(members, folder / FILES["xlsx"][0])
    if "html" in formats:
        from spantables.report.catalogue.selector import write_selector

        write_selector(members, folder / FILES["html"][0])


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
