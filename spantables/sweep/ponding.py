"""What a table's loads lose when the sheet is cast without props over another number of spans.

Tables print every arrangement's unshored span, but their loads hold the ponded concrete of `deck_spans`.
"""

from math import prod

import numpy as np

from spantables.mechanics import beams
from spantables.slabs.propping import layout
from spantables.study.grid import listed
from spantables.study.model import Study
from spantables.sweep.cells import assess, crossed
from spantables.sweep.layout import Whole, arrangements, labels

PONDING_LOSS = "ponding_loss_kn_m2"
SPANS_UNDER_A_SHEET = {int(layout(np.array(count), 0)): count for count in (1, 2, 3, 4)}
_MOST_SLABS = 2_000
# Of an unshored span. Ponding starts within this range, at another span in each arrangement.
_SHARES = np.linspace(0.7, 1, 61)


def ponding_losses(study: Study) -> Whole:
    """No variable where the sheet has one arrangement only, or for a very large grid."""
    slabs = {name: values for name, values in study.axes.items() if name != "span_m"}
    shape, tabulated = tuple(map(len, slabs.values())), listed(study.grid["span_m"])
    if "deck_spans" not in study.inputs or prod(shape) > _MOST_SLABS:
        return {}
    values = crossed(slabs | {"span_m": tabulated[:1]})
    table, names = assess(study, values), arrangements(study)
    # The last dimension holds the trial spans of each arrangement in turn, so that one pass serves all.
    tried = [arrangement for arrangement in range(len(names)) if arrangement != beams.CANTILEVER]
    longest = np.nan_to_num(table.unshored.span / 1000)
    spans = np.concatenate([_SHARES * longest[arrangement] for arrangement in tried], axis=-1)
    trials = values | {"span_m": np.clip(spans, min(tabulated), max(tabulated))}
    cast = np.repeat([SPANS_UNDER_A_SHEET[arrangement] for arrangement in tried], len(_SHARES))
    own, other = assess(study, trials), assess(study, trials | {"deck_spans": cast})
    own.unshored = other.unshored = table.unshored
    losses = np.zeros((len(names), *shape))
    if np.any(other.slab.ponded_weight):
        loss = own.load - np.where(np.isfinite(other.least_load), other.least_load, 0.0)
        loss = np.broadcast_to(np.where((other.props == 0) & (loss > 1e-9), loss, 0.0), (*shape, len(cast)))
        losses[tried] = np.moveaxis(loss.reshape(*shape, len(tried), -1).max(-1), -1, 0)
    meaning = "greatest loss of load to ponded concrete, if cast without props in that arrangement"
    return {PONDING_LOSS: (("arrangement", *slabs), losses, labels("kN/m2", meaning))}
