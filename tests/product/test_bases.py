"""A basis lies between the standard's defaults and a study's own inputs."""

import pytest

import spantables
from spantables.codes.editions import EDITIONS
from spantables.inputs import inputs_of
from spantables.study.bases import BUNDLED
from spantables.study.departures import departures
from tests.support import deck_study, invoke, trussed_study

OURS = 'name = "Our office"\nsource = "Memo 4"\ninferred = false\n[grid]\ngamma_q = 1.6\ngamma_g = 1.35\n'


def with_own_basis(folder, text=OURS, **grid):
    (folder / "office.toml").write_text(text, encoding="utf-8")
    return deck_study(**grid) | {"basis": str(folder / "office.toml")}


def test_the_order_is_standard_basis_study_setting(tmp_path):
    study = spantables.load_study(with_own_basis(tmp_path, gamma_g=1.3, gamma_c=1.5), grid={"gamma_c": 1.6})
    assert [study.grid[key] for key in ("gamma_a", "gamma_q", "gamma_g", "gamma_c")] == [1.1, 1.6, 1.3, 1.6]


def test_departures_say_which_are_less_safe(tmp_path):
    found = departures(spantables.load_study(with_own_basis(tmp_path)))
    assert {row["key"]: row["less_safe"] for row in found} == {"gamma_g": True, "gamma_q": False}


def test_a_stored_result_holds_its_basis(tmp_path):
    study = with_own_basis(tmp_path)
    (stored,) = spantables.catalogue(study, tmp_path, formats="nc")
    (tmp_path / "office.toml").unlink()
    assert invoke("catalogue", stored, "-o", tmp_path / "again", "--formats", "csv").exit_code == 0


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        (OURS.replace("gamma_q", "gama_q"), "did you mean gamma_q"),
        (OURS.replace("1.6", "16"), "grid.gamma_q"),
        (OURS.replace("[grid]\n", ""), "belongs under"),
        (OURS.replace('name = "Our office"\n', ""), "name"),
    ],
)
def test_a_fault_names_the_basis_file(text, hint, tmp_path):
    with pytest.raises(spantables.InputError, match=f"office.toml: .*{hint}"):
        spantables.load_study(with_own_basis(tmp_path, text))


def test_what_does_not_apply_is_left_out_with_a_warning():
    with pytest.warns(spantables.SpantablesWarning, match="left out: .*sag_pattern"):
        assert spantables.load_study(trussed_study() | {"basis": "metform-2009"}).grid["gamma_q"] == 1.4


def test_products_lists_the_bases():
    assert all(name in invoke("products").output for name in BUNDLED)


@pytest.mark.parametrize("code", EDITIONS)
def test_a_study_without_a_basis_departs_from_nothing(code):
    assert all(item.topic for system in EDITIONS[code].systems for item in inputs_of(code, system).values())
    if "deck" in EDITIONS[code].systems:
        assert departures(spantables.load_study(deck_study(code))) == []
