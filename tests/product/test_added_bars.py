"""The table of least bars against `check`, one set at a time."""

import numpy as np
import pytest

import spantables
from spantables.study.bar_sets import bar_set
from tests.support import trussed_study
from tests.validation.ribs import joist_study

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
SETS = ["2x10", "0", "1 x 6,3", "2x6.3", "1x8+1x6.3", "2×8"]
LOADS = [1.5, 4.0]
STUDIES = {
    "joist": joist_study(span_m=[2.4, 3.6, 4.2], camber_ratio=350),
    "continuous": joist_study(span_m=[3.0, 4.2], slab_spans=2, top_diameter_mm=6.3),
    "trussed": trussed_study(span_m=[2.0, 3.2, 4.4]),
}


@pytest.mark.parametrize("name", STUDIES)
def test_the_printed_set_passes_and_no_lighter_one_does(name):
    study = STUDIES[name] | {"catalogue": {"bar_sets": SETS, "bar_loads_kn_m2": LOADS}}
    result = spantables.evaluate(study)
    sets = [bar_set(name) for name in result["added_bars"].values]
    assert [bars.name for bars in sets] == ["0", "1x6.3", "2x6.3", "1x8+1x6.3", "2x8", "2x10"]
    assert len(np.unique(result["least_bars"])) > 1
    for load, span in zip(LOADS * 2, result["span_m"].values.tolist(), strict=False):
        cell = result.sel(bar_load_kn_m2=load, span_m=span)
        for place, bars in enumerate(sets):
            answer = spantables.check(study, load, grid={"span_m": span, **bars._asdict()})
            assert answer["passes"] == (place == cell["least_bars"]), (span, load, bars)
            if answer["passes"]:
                for key in {"camber_mm", "top_bar_count", "steel_kg_m2"} & answer["details"].keys():
                    assert cell[f"least_bars_{key}"].item() == pytest.approx(answer["details"][key])
                break


@pytest.mark.parametrize("wrong", ["2 of 8", "2x8+1x6.3+1x5", "9x8", "2x80"])
def test_a_set_that_cannot_be_read_is_refused(wrong):
    with pytest.raises(spantables.InputError, match=r"catalogue\.bar_sets"):
        spantables.load_study(joist_study() | {"catalogue": {"bar_sets": ["0", wrong]}})
