"""What a table's loads lose when the sheet is cast without props over another number of spans.

Tables print every arrangement's unshored span, but their loads hold the ponded concrete of `deck_spans`.
"""

import numpy as np

from spantables.mechanics import beams
from spantables.slabs.propping import layout
from spantables.study.grid import listed
from spantables.study.model import Study
from spantables.sweep.cells import assess, crossed
from spantables.sweep.layout import Whole, arrangements, labels

PONDING_LOSS = "ponding_loss_kn_m2"
SPANS_UNDER_A_SHEET = {int(layout(np.array(count), 0)): count for count in (1, 2, 3, 4)}
_MOST_CELLS = 50_000


def ponding_losses(study: Study) -> Whole:
    """No variable where the sheet has one arrangement only, or for a very large grid."""
    if "deck_spans" not in study.inputs or study.cells > _MOST_CELLS:
        return {}
    tabulated = listed(study.grid["span_m"])
    slabs = {name: values for name, values in study.axes.items() if name != "span_m"}
    values, shape = crossed(slabs | {"span_m": tabulated}), tuple(map(len, slabs.values()))
    table, names = assess(study, values), arrangements(study)
    losses = np.zeros((len(names), *shape))
    for arrangement in set(range(len(names))) - {beams.CANTILEVER}:
        cast = {"deck_spans": SPANS_UNDER_A_SHEET[arrangement]}
        # Ponding is greatest on the longest span without props, which is seldom a tabulated one.
        longest = table.unshored.span[arrangement] / 1000
        trials = values | {"span_m": np.fmin(values["span_m"], longest)}
        own, other = assess(study, trials), assess(study, trials | cast)
        own.unshored = other.unshored = table.unshored
        if not np.any(other.slab.ponded_weight):
            continue
        loss = own.load - np.where(np.isfinite(other.least_load), other.least_load, 0.0)
        counts = (other.props == 0) & (longest >= min(tabulated)) & (loss > 1e-9)
        losses[arrangement] = np.broadcast_to(np.where(counts, loss, 0.0), (*shape, len(tabulated))).max(-1)
    meaning = "greatest loss of load to ponded concrete, if cast without props in that arrangement"
    return {PONDING_LOSS: (("arrangement", *slabs), losses, labels("kN/m2", meaning))}
