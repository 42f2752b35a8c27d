"""Telling damage in a `results.nc` that has no checksums, from what no computed result can hold.

An interrupted copy leaves zeros. They read as numbers, and as "no props".
"""

import mmap
import re
from collections.abc import Iterator
from functools import reduce
from itertools import product
from operator import and_
from pathlib import Path

import h5py
import numpy as np
import xarray as xr

from spantables.runtime.stopping import checkpoint
from spantables.sweep.stored_notes import stored_words

_NEVER_ZERO = re.compile(
    r"load_\w+_kn_m2|utilisation_form_(bending_shear|deflection)|span_m|depth_mm|thickness_mm|prop_spacing_m"
    r"|self_weight_kn_m2|concrete_m3_m2|topping_mesh_mm2_m|moment_resistance_knm_m|composite_inertia_mm4_m"
)
_ZERO = 1e-200  # a number that has lost only its last byte is smaller still
_CLEARLY_A_LOAD = 1.0  # kN/m²; rounding down may have made a smaller one zero


def check_structure(path: Path) -> None:
    """Raises on broken metadata. h5netcdf would leave a half-open file, which prints a traceback."""
    _check_heaps(path)
    with h5py.File(path, "r") as file:
        for item in (file, *(file[name] for name in file)):
            dict(item.attrs)


def _check_heaps(path: Path) -> None:
    """HDF5 loops for ever on a global heap with an object of no size (HDF5 file format, III.E)."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:

        def size_at(place: int) -> int:
            return int.from_bytes(data[place + 8 : place + 16], "little")

        start = -1
        while (start := data.find(b"GCOL\x01\0\0\0", start + 1)) >= 0:
            place, end = start + 16, min(start + size_at(start), len(data))
            while place + 16 <= end:
                is_free_space = data[place : place + 2] == b"\0\0"
                step = size_at(place) if is_free_space else 16 + -(-size_at(place) // 8) * 8
                if not step:
                    raise ValueError("a heap object has no size")
                place += step


def zeroed_variable(dataset: xr.Dataset) -> str | None:
    """The first variable found with zeros where it cannot have any."""
    cell = dataset["load_kn_m2"]
    sizes = dict(zip(cell.dims, cell.encoding.get("chunksizes") or cell.shape, strict=True))
    cuts = [[slice(i, i + size) for i in range(0, cell.sizes[dim], size)] for dim, size in sizes.items()]
    for cut in product(*cuts):
        checkpoint()
        block = dataset.isel(dict(zip(sizes, cut, strict=True))).compute()
        for name, wrong in _impossible_zeros({str(key): item for key, item in block.variables.items()}):
            if wrong.any():
                return name
    return None


def _impossible_zeros(found: dict[str, xr.Variable]) -> Iterator[tuple[str, xr.Variable]]:
    def zero(name: str) -> xr.Variable:
        return abs(found[name]) < _ZERO

    load, props = found["load_kn_m2"], found["props"]
    yield from ((name, zero(name)) for name in found if _NEVER_ZERO.fullmatch(name))
    yield "note", reduce(and_, map(zero, stored_words("note", found)), load.isnull())
    yield "unshored_span_m", _everywhere(zero("unshored_span_m"), "arrangement") & (props >= 0)
    if {"prop_spacing_m", "prop_reaction_kn_m", "span_m"} <= set(found):
        yield "props", zero("props") & ~(found["prop_spacing_m"] > 0.75 * found["span_m"])
        yield "prop_reaction_kn_m", zero("prop_reaction_kn_m") & (props != 0)
    states = found["governing"].attrs.get("flag_meanings", "").split()[1:]
    if "fire_bar_mm2" in found and "fire" in states:
        lowered_by_fire = (found["governing"] == states.index("fire")) & load.notnull()
        yield "fire_bar_mm2", zero("fire_bar_mm2") & (lowered_by_fire | (found["fire_bar_mm2"] != 0))
    for index, state in enumerate(states):
        if (column := found.get(f"load_{state}_kn_m2")) is not None:
            governs = found["governing"] == index
            yield "load_kn_m2", governs & zero("load_kn_m2") & ~((column >= 0) & (column < _CLEARLY_A_LOAD))
            for other in states[1:] if index == 0 else ():
                yield "governing", governs & (found.get(f"load_{other}_kn_m2", np.inf) < column - 1e-6)


def _everywhere(condition: xr.Variable, dim: str) -> xr.Variable:
    """False for a selection along `dim`: a cantilever alone may well have no span."""
    return condition.all(dim) if condition.sizes.get(dim, 1) > 1 else condition & False
