"""One page of a study's catalogue, soon enough to follow typing however large the study is."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from spantables.inputs.declaration import RIBBED
from spantables.mechanics.arrays import spread
from spantables.report.catalogue.arrangements import WITHIN
from spantables.report.catalogue.results import Results, row_key
from spantables.study.model import Study
from spantables.study.presentation import usual_tables
from spantables.sweep.cells import one_search_of_unshored_spans
from spantables.sweep.dataset import in_memory
from spantables.sweep.description import describe, design_basis

MOST_SHOWN = 40  # rows, or columns


def within_a_page(study: Study) -> tuple[str, ...]:
    """The span table has every sheet and arrangement on one page."""
    kinds = study.catalogue.tables or usual_tables(study.axes, is_ribbed=study.system in RIBBED)
    return WITHIN if set(kinds) == {"arrangements"} else ()


def table_axes(study: Study) -> dict[str, tuple[Any, ...]]:
    """The lists of which each table has one value."""
    within = (row_key(study.grid), "span_m", *within_a_page(study))
    return {name: values for name, values in study.axes.items() if name not in within}


def preview(study: Study, picks: Mapping[str, Any], *, whole: Collection[str] = ()) -> Results:
    """The table with these values of `table_axes`, or with all those of the axes in `whole`.

    Rows and columns are thinned evenly to MOST_SHOWN. Without `whole`, it serves the tables alone.
    """
    kept = {name: tuple(spread(values, MOST_SHOWN)) for name, values in study.axes.items()}
    kept |= {name: (value,) for name, value in picks.items() if name not in whole}
    shown = replace(study, grid={**study.grid, **kept})
    with one_search_of_unshored_spans(shown):
        return Results(in_memory(shown, jobs=1, brief=not whole), {})


def outline(study: Study) -> Results:
    """Enough for the cover. It has one cell, and the slab that the whole study would draw there."""
    results = preview(study, {name: values[0] for name, values in study.axes.items()})
    with np.errstate(all="ignore"):
        results.description["drawing"] = describe(study, brief=True)["drawing"]
    return results


def basis_of(study: Study) -> dict[str, Any]:
    """What the design basis prints besides the study's own inputs."""
    with np.errstate(all="ignore"):
        return design_basis(study)
