"""All of a result but its chunks: the layout, the coordinates and what the catalogue says about it."""

import json
from base64 import b64encode
from dataclasses import dataclass
from typing import Any

import numpy as np

from spantables.study.model import Study
from spantables.sweep.added_bars import added_bars
from spantables.sweep.description import describe
from spantables.sweep.layout import Variable, Whole, coordinates, variables
from spantables.sweep.longest_spans import longest_spans
from spantables.sweep.ponding import ponding_losses
from spantables.version import __version__

FORMAT = 1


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
            "description": json.dumps(describe(study, brief=brief)),
            **({"logo": b64encode(study.logo).decode()} if study.logo else {}),
        }
        return Frame(
            layout, coordinates(study) | bar_coordinates | load_coordinates, bar_loads | spans | losses, attrs
        )
