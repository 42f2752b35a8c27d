"""Our own `results.nc`, read as a published table: its loads and its unshored spans."""

import json
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from spantables.errors import InputError
from spantables.inputs import keys_with
from spantables.messages import File, Message
from spantables.published.headings import ARRANGEMENT, LOAD, SPAN, UNSHORED
from spantables.published.table import Entry, Published
from spantables.reading.cells import MAX_ROWS
from spantables.study.model import Study
from spantables.values.units import si_symbol

if TYPE_CHECKING:
    import xarray as xr

_NAMES_A_SLAB = (*keys_with("axis_place"), ARRANGEMENT)


def read_stored(dataset: "xr.Dataset", study: Study, *, where: str) -> Published:
    """The inputs that it sweeps, and those that name its slabs, are its columns."""
    stored = json.loads(dataset.attrs["study"])
    if stored["system"] != study.system:
        raise InputError(
            Message(
                "is a result for {key:system} {its}, and the study's is {ours}; give a study of that system",
                "é um resultado com {key:system} {its}, e o do estudo é {ours}; informe um estudo desse "
                "sistema",
                its=stored["system"],
                ours=study.system,
            ).at(where)
        )
    if (count := dataset[LOAD].size) > MAX_ROWS:
        raise InputError(
            Message(
                "has {count} cells, over the limit of {limit}; use `spantables changes`, which takes results "
                "of any size",
                "tem {count} células, acima do limite de {limit}; use `spantables changes`, que aceita "
                "resultados de qualquer tamanho",
                count=count,
                limit=MAX_ROWS,
            ).at(where)
        )
    whole = Published()
    for quantity in (LOAD, UNSHORED):
        if quantity in dataset:
            entries = [*_entries(dataset, quantity, stored["grid"], File(where))]
            whole.entries += entries
            whole.skipped["blank"] += dataset[quantity].size - len(entries)
    dims = map(str, dataset[LOAD].dims)
    whole.ignored = dict.fromkeys(dim for dim in dims if dim not in study.inputs)
    if not whole.entries:
        raise InputError(
            Message(
                "every cell is empty; give a result with values",
                "todas as células estão vazias; informe um resultado com valores",
            ).at(where)
        )
    return whole


def _entries(dataset: "xr.Dataset", quantity: str, grid: Mapping[str, Any], place: File) -> Iterator[Entry]:
    cells = dataset[quantity]
    single = [key for key in _NAMES_A_SLAB if key in cells.coords and (key in grid or key == ARRANGEMENT)]
    single = [key for key in single if quantity == LOAD or key not in (SPAN, "method")]
    filled = cells.values > 0
    columns = {
        key: np.asarray(cells[key].variable.set_dims(dict(cells.sizes)).values)[filled].tolist()
        for key in dict.fromkeys((*map(str, cells.dims), *single))
    }
    for value, *slab in zip(cells.values[filled].tolist(), *columns.values(), strict=True):
        yield Entry(quantity, value, dict(zip(columns, slab, strict=True)), place, si_symbol(quantity))
