"""All of a result but its chunks: the layout, the coordinates and what the catalogue says about it."""

import json
from base64 import b64encode
from dataclasses import dataclass
from itertools import islice, product
from typing import Any

import numpy as np

from spantables.study.model import Study
from spantables.sweep.added_bars import added_bars
from spantables.sweep.cells import assess
from spantables.sweep.description import describe, design_basis
from spantables.sweep.layout import Variable, Whole, coordinates, variables
from spantables.sweep.longest_spans import longest_spans
from spantables.sweep.ponding import ponding_losses
from spantables.version import __version__

FORMAT = 1
_MOST_PROFILES = 500  # a catalogue with more has too many tables to print


@dataclass(frozen=True)
class Frame:
    layout: dict[str, Variable]
    coordinates: Whole
    extras: Whole  # small variables that are computed in one go
    attrs: dict[str, Any]

    def shape(self, dims: tuple[str, ...]) -> tuple[int, ...]:
        return tuple(len(self.coordinates[name][1]) for name in dims)


def frame_of(study: Study, *, brief: bool = False) -> Frame:
    """A `brief` one serves the tables alone: it lacks the worked example and the curves."""
    with np.errstate(all="ignore"):
        layout = variables(study)
        load_coordinates, spans = longest_spans(study, layout)
        bar_coordinates, bar_loads = added_bars(study)
        losses = ponding_losses(study)
        attrs = {
            "title": study.title.replace("\0", " "),
            "format": FORMAT,
            "spantables_version": __version__,
            "study": json.dumps(study.resolved()),
            "description": json.dumps((_for_tables(study) if brief else describe(study)) | _profiles(study)),
            **({"logo": b64encode(study.logo).decode()} if study.logo else {}),
            **({"text": study.text.stored()} if study.text else {}),
        }
        return Frame(
            layout, coordinates(study) | bar_coordinates | load_coordinates, bar_loads | spans | losses, attrs
        )


def _profiles(study: Study) -> dict[str, Any]:
    """Where the profile's sizes are swept, each table draws its own."""
    sizes = {n: values for n, values in study.axes.items() if study.inputs[n].profile_place and values[1:]}
    found = []
    for values in islice(product(*sizes.values()), _MOST_PROFILES) if sizes else ():
        slab: Any = assess(study, own := dict(zip(sizes, values, strict=True))).slab
        if slab.section.exists:
            found.append({"sizes": own, "drawing": slab.drawing()})
    return {"profiles": found} if sizes else {}


def _for_tables(study: Study) -> dict[str, Any]:
    """A table's small drawing takes its depth from the table, so any cell gives the rest of it."""
    middle = {name: values[len(values) // 2] for name, values in study.axes.items()}
    return design_basis(study) | {"drawing": assess(study, middle).slab.drawing()}
