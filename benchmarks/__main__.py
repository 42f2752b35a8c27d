"""Every benchmark, as the rows of the table in docs/performance.md. Names as arguments pick some."""

import os
import re
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from timeit import repeat

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command line does

import numpy as np
import tomli_w

import spantables
from benchmarks import (
    design,
    floor,
    grids,
    live_update,
    signature_curve,
    virtual_test,
)
from benchmarks import shapes as shape_search
from benchmarks.browser import chromium_path
from benchmarks.concrete_sections import rib_section
from benchmarks.processes import BARE_IMPORT, best_of, peak_mib
from spantables.api.examples import example_path
from spantables.sweep.cells import assess, crossed

Rows = Iterator[tuple[str, str, str, str]]  # work, its figure, the baseline's, the ratio
PROGRAM = ("-m", "spantables")


def _to_netcdf(folder: Path, name: str, study: grids.Study, *options: str) -> tuple[str | Path, ...]:
    (folder / f"{name}.toml").write_text(tomli_w.dumps(study), encoding="utf-8")
    return (*PROGRAM, "catalogue", folder / f"{name}.toml", "-o", folder / "out", "--formats", "nc", *options)


def million(folder: Path) -> Rows:
    for name, study in (("deck", grids.deck_study(1)), ("trussed", grids.trussed_study(1))):
        (run,) = best_of(4, _to_netcdf(folder, name, study))
        with spantables.open_results(folder / "out/results.nc") as results:
            cells, scalar = results["load_kn_m2"].size, grids.scalar_cells_per_second(study, results)
        work = f"1 million {name} cells, whole process, to NetCDF"
        yield (
            work,
            f"{run.seconds:.2f} s",
            f"scalar loop, {scalar:.0f} cells/s",
            f"{cells / run.seconds / scalar:.0f}",
        )


def joists(folder: Path) -> Rows:
    studies = {"joist": grids.joist_study(1), "trussed": grids.trussed_study(1)}
    whole = best_of(4, *(_to_netcdf(folder, name, study) for name, study in studies.items()))
    calls = [partial(spantables.evaluate, study, jobs=1) for study in studies.values()]
    inside = [min(repeat(call, timer=time.process_time, number=1, repeat=4)) for call in calls]
    grids.scalar_cells_per_second(studies["joist"], calls[0]())  # the loads must be the loop's
    for part, (ours, trussed) in (
        ("whole process", [run.processor_seconds for run in whole]),
        ("after start-up", inside),
    ):
        work = f"1 million joist cells, processor time, {part}"
        yield work, f"{ours:.2f} s", f"trussed, {trussed:.2f} s", f"{ours / trussed:.2f}"


def jobs(folder: Path) -> Rows:
    for millions, repeats in ((10, 3), (50, 2)):
        for name, study in (("deck", grids.deck_study(millions)), ("trussed", grids.trussed_study(millions))):
            one, two = best_of(repeats, *(_to_netcdf(folder, name, study, "--jobs", count) for count in "12"))
            work = f"{millions} million {name} cells, 2 jobs, whole process"
            shown = (f"{run.seconds:.1f} s ({run.processor_seconds:.1f} s)" for run in (two, one))
            yield work, next(shown), f"1 job, {next(shown)}", f"{one.seconds / two.seconds:.2f}"


def scaling(folder: Path) -> Rows:
    one, ten = best_of(3, *(_to_netcdf(folder, f"deck-{n}", grids.deck_study(n)) for n in (1, 10)))
    yield (
        "10 million deck cells",
        f"{ten.seconds:.2f} s",
        f"1 million, {one.seconds:.2f} s",
        f"{ten.seconds / one.seconds:.1f}",
    )
    less, more = (peak_mib(*_to_netcdf(folder, "deck", grids.deck_study(n))) for n in (10, 50))
    yield (
        "Peak memory of one process, 50 million deck cells",
        f"{more:.0f} MiB",
        f"10 million, {less:.0f} MiB",
        f"{more / less:.2f}",
    )


def sections(_: Path) -> Rows:
    study = spantables.load_study(grids.trussed_study(1), grid={"span_m": 4.0})
    many = crossed({"topping_mm": np.linspace(40, 80, 300), "fck_mpa": np.linspace(20, 40, 300)})
    ours = min(repeat(lambda: assess(study, many).slab.M_Rd, number=1, repeat=5)) / 300**2
    theirs = min(repeat(rib_section(assess(study, {}).slab).ultimate_bending_capacity, number=1, repeat=5))
    yield (
        "Rib bending resistance, per section",
        f"{1e6 * ours:.2f} µs",
        f"concreteproperties, {1e3 * theirs:.0f} ms",
        f"{theirs / ours:.0f}",
    )
    ours, theirs = signature_curve.measure()
    yield (
        "Signature curve, 21 nodes by 60 lengths",
        f"{1e3 * ours:.0f} ms",
        f"cufsm-rs-py, {1e3 * theirs:.0f} ms",
        f"{ours / theirs:.2f}",
    )


def commands(folder: Path) -> Rows:
    decks = sorted(spantables.init("range", folder).glob("*.toml"))
    timed = {
        "Default catalogue, all six files": (*PROGRAM, "catalogue", "-o", folder),
        "The example range, of two decks": (*PROGRAM, "catalogue", *decks, "-o", folder / "edition"),
        "`--help`": (*PROGRAM, "--help"),
        **design.commands(folder),
    }
    bare, *runs = best_of(5, BARE_IMPORT, *timed.values())
    for work, run in zip(timed, runs, strict=True):
        yield (
            work,
            f"{run.seconds:.2f} s",
            f"bare import, {bare.seconds:.2f} s",
            f"{run.seconds / bare.seconds:.2f}",
        )


def floors(folder: Path) -> Rows:
    bare, few, many = best_of(3, BARE_IMPORT, *(floor.command(folder, bays) for bays in (200, 2000)))
    for work, run, baseline, other in (
        ("Floor of 200 bays against 1000 slabs, to JSON", few, "bare import", bare),
        ("Floor of 2000 bays", many, "200 bays", few),
    ):
        yield (
            work,
            f"{run.seconds:.2f} s",
            f"{baseline}, {other.seconds:.2f} s",
            f"{run.seconds / other.seconds:.2f}",
        )


def pages(folder: Path) -> Rows:
    """The finishes differ from page to page, so that no table repeats another."""
    spans = {"span_m": {"from": 2, "to": 4.8, "step": 0.2}}
    depths = {"depth_mm": {"from": 100, "to": 170, "step": 10}}
    kinds = {
        "loads": ("mf-50", spans | depths | {"thickness_mm": 1.25, "method": "m-k"}),
        "spans by arrangement": (
            "mf-50",
            spans | {"deck_spans": [1, 2, 3], "depth_mm": [120, 140, 160], "method": "m-k"},
        ),
        "added bars": ("joist", {"topping_mm": 40}),
    }
    for kind, (example, grid) in kinds.items():
        found = []
        for count in (8, 8, 64):  # the first run loads the libraries
            study = spantables.load_study(
                example_path(example), grid=grid | {"finishes_kn_m2": np.linspace(0.5, 1.5, count)}
            )
            result = spantables.evaluate(
                replace(study, catalogue=study.catalogue.model_copy(update={"chapters": ()}))
            )
            start = time.process_time()
            (path,) = spantables.write_catalogue(result, folder / "pages.pdf")
            printed = len(re.findall(rb"/Type /Page\b(?!s)", path.read_bytes()))
            found.append((1e3 * (time.process_time() - start) / printed, printed))
        _, (short, few), (long, many) = found
        work = f"PDF of {many} pages of {kind}, processor time for each"
        yield work, f"{long:.0f} ms", f"{few} pages, {short:.0f} ms", f"{long / short:.2f}"


def web(folder: Path) -> Rows:
    if chromium_path() is None:
        print("The web page is not measured: install Chromium, or set CHROMIUM to its path.", file=sys.stderr)
        return
    times = live_update.measure(folder)
    yield (
        f"Web page, from a key to the new table on screen, median of {len(times)}",
        f"{np.median(times):.0f} ms",
        f"slowest, {max(times):.0f} ms",
        "",
    )


def laboratory(_: Path) -> Rows:
    yield "One virtual bending test", f"{virtual_test.measure():.1f} s", "", ""


def reliability(_: Path) -> Rows:
    from benchmarks.reliability import measure  # OpenTURNS is slow to import

    indices, whole, loop, difference = measure()
    baseline = f"a loop over OpenTURNS, {loop:.0f} s; β within {difference:.0e}"
    yield "β of 10 000 cells by m-k, CPU time", f"{indices:.2f} s", baseline, f"{loop / indices:.0f}"
    yield "The same, with all of `reliability`'s answer", f"{whole:.2f} s", "the same", f"{loop / whole:.0f}"


def shapes(folder: Path) -> Rows:
    yield from shape_search.examples(folder)


def shape_quality(_: Path) -> Rows:
    yield from shape_search.quality()


def main() -> None:
    benchmarks = {
        function.__name__: function
        for function in (
            million,
            joists,
            scaling,
            jobs,
            sections,
            commands,
            floors,
            pages,
            web,
            laboratory,
            reliability,
            shapes,
            shape_quality,
        )
    }
    print("| Work | Measured | Baseline | Ratio |\n|---|---|---|---|")
    for name in sys.argv[1:] or benchmarks:
        with TemporaryDirectory() as folder:
            for row in benchmarks[name](Path(folder)):
                print(f"| {' | '.join(row)} |", flush=True)


main()
