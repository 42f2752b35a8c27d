"""Each input changes some result or note, or draws a warning that it has no effect; and never both."""

import warnings

import numpy as np
import pytest

import spantables
from spantables.inputs.kinds import Names, Numbers
from spantables.sweep import chunks, unused_inputs
from spantables.sweep.added_bars import added_bars
from tests.support import DRAWN_DECK, deck_study, quick, trussed_study
from tests.validation.ribs import joist_study

_SPANS = {"span_m": [1.5, 3.0, 5.5]}
_OPTIONS = {"bar_count": 1, "fire_minutes": 90, "min_frequency_hz": 4, "deck_spans": 2}
_CONCENTRATED = {"formwork_only": True, "bar_count": 1, "point_load_kn": 3, "wall_along_kn_m": 2}
_HOGGING = {"slab_spans": 2, "top_steel_mm2_m": 500, "wall_along_kn_m": 2, "method": "psc"}
_MORE = {
    "plain deck": deck_study("nbr8800-2008", **_SPANS),
    "continuous deck under a wall": deck_study("nbr8800-2024", **_SPANS, **_HOGGING),
    "drawn deck under a point load": deck_study(
        "en1994-2004", DRAWN_DECK, method="psc", stud_count=1, point_load_kn=3, **_SPANS, **_OPTIONS
    ),
}
STUDIES = {
    "continuous deck": deck_study("nbr8800-2024", slab_spans=2, top_steel_mm2_m=500, **_SPANS),
    "drawn deck": deck_study("en1994-2004", DRAWN_DECK, method="psc", stud_count=1, **_SPANS, **_OPTIONS),
    "deck as formwork": deck_study("nbr8800-2008", **_SPANS, **_CONCENTRATED),
    "american deck": deck_study("sdi-c-2017", method="prequalified", embossment_factor=0.9, **_SPANS),
    "trussed": trussed_study("nbr6118-2023", **_SPANS),
    "joist": joist_study(**_SPANS),
    **quick({}, soak=_MORE),
}
# These say which slabs there are, and `test_every_input` sweeps them.
_SHAPE = ("span_m", "depth_mm", "topping_mm", "thickness_mm", "truss", "method")


def results(study):
    pieces = (piece for chunk in chunks.chunks(study) for piece in chunks.compute(study, chunk))
    return {piece.name: piece.values for piece in pieces}


def least_bars(study):
    with np.errstate(all="ignore"):
        return {name: variable[1] for name, variable in added_bars(study)[1].items()}


def same(first, second):
    return first.keys() == second.keys() and all(
        values.shape == second[name].shape
        and np.allclose(values, second[name], rtol=1e-11, atol=0, equal_nan=True)
        for name, values in first.items()
    )


def other_values(study, name):
    kind, now = study.inputs[name].kind, study.grid.get(name)
    if isinstance(kind, Names | Numbers):
        return [option for option in reversed(kind.options) if option != now]
    inside = [kind.low + share * (kind.high - kind.low) for share in (0.1, 0.5, 0.02)]
    values = [round(value) if kind.whole else value for value in (*inside, kind.low, kind.high)]
    return [value for value in values if value != now]


def fault_of(base, before, name):
    """Tried with the first other value that the study takes."""
    said = f"grid.{name}: has no effect"
    for value in other_values(base, name):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                study = base.with_values(**{name: value})
            except spantables.InputError:
                continue
            changes = not same(before, results(study))
            if not changes and not any(said in str(item.message) for item in caught):
                unused_inputs.warn_of_unused_inputs(study)
            if not changes and not any(said in str(item.message) for item in caught):
                changes = not same(least_bars(base), least_bars(study))
        warned = any(said in str(item.message) for item in caught)
        if changes == warned:
            return f"{name} = {value}: " + (
                "is said to have no effect" if warned else "is ignored in silence"
            )
        return None
    return None


@pytest.mark.parametrize("which", STUDIES)
def test_an_input_has_an_effect_or_draws_a_warning(which):
    base = spantables.load_study(STUDIES[which])
    before = results(base)
    faults = [fault_of(base, before, name) for name in base.inputs if name not in _SHAPE]
    assert "\n".join(filter(None, faults)) == ""


def test_a_trial_names_only_what_changes_nothing():
    """The least mesh of this topping is 90 mm²/m."""
    study = deck_study(mesh_mm2_m=60, wall_across_kn_m=[0, 1], extra_concrete_mm=5, **_SPANS)
    with pytest.warns(spantables.SpantablesWarning) as caught:
        spantables.evaluate(study)
    assert [str(item.message).split(":")[1].strip() for item in caught] == ["grid.mesh_mm2_m"]
