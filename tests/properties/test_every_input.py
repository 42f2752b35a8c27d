"""Any input may be a dimension."""

import numpy as np
import pytest

import spantables
from spantables.inputs import inputs_of
from spantables.inputs.kinds import Names, Numbers
from tests.shape_support import family
from tests.support import DRAWN_DECK, cells, deck_study, outcome_of, trussed_study

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
STUDIES = {
    "en1994-2004": deck_study("en1994-2004", DRAWN_DECK, top_steel_mm2_m=500, depth_mm=140, bar_count=1),
    "nbr6118-2023": trussed_study("nbr6118-2023"),
}
FAMILIES = {
    "en1994-2004": family("deck", rib_bottom_mm=90, span_m=2.5, method="psc", tau_mpa=0.2),
    "nbr6118-2023": family(
        "form", span_m=3.0, bar_count=2, trough_stiffeners=1, stiffener_depth_mm=4, stiffener_width_mm=15
    ),
}


def two_values(study, name):
    kind = study.inputs[name].kind
    if name == "truss":
        return ["TR8645", "TR12645"]
    if isinstance(kind, Names | Numbers):
        return list(kind.options[:2])
    if name == "thickness_mm":
        return [0.8, 1.08]
    value = study.grid.get(name) or kind.low
    step = 1 if kind.whole else (kind.high - kind.low) / 1000
    return [value, value + step if value + step <= kind.high else value - step]


@pytest.mark.parametrize(("code", "name"), [(code, name) for code in STUDIES for name in inputs_of(code)])
def test_a_swept_cell_is_the_slab_alone(code, name, quiet_numpy):
    study = spantables.load_study(STUDIES[code])
    if study.inputs[name].profile_place:
        study = spantables.load_study(FAMILIES[code])
    values = two_values(study, name)
    result = cells(study.with_values(**{name: values}))
    alone = outcome_of(study.with_values(**{name: values[1]})).load
    np.testing.assert_allclose(result.load_kn_m2.sel({name: values[1]}), np.float64(alone), rtol=1e-9)
