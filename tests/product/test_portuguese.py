"""Errors and warnings in Portuguese."""

import re

import pytest
import tomli_w

import spantables
from spantables.cli.language import VARIABLE, spoken
from spantables.messages import Voice
from tests.support import DRAWN_DECK, deck_study, run_cli

ENGLISH = re.compile(r"\b(the|is|of|give|write|with|and|or|must|has|to|line|row)\b")


def problems(study):
    with pytest.raises(spantables.InputError) as caught:
        spantables.load_study(study)
    return [message.worded(Voice("pt")) for message in caught.value.messages]


def test_a_hint_within_a_message_is_translated_too():
    assert problems(deck_study(depth_mm=14)) == [
        "study: grid.depth_mm: 14 está fora da faixa de 60 a 600 mm; se estiver em cm, escreva 140 (mm); "
        "se estiver em polegadas, escreva 355.6 (mm)"
    ]


def test_a_message_in_us_keys_and_units_keeps_them():
    study = deck_study()
    del study["grid"]["thickness_mm"]
    (problem,) = problems(study | {"grid": study["grid"] | {"thickness_in": 0.04}})
    assert problem.startswith(
        "study: grid.thickness_in: MF-50 não tem chapa de 0.04 in; use uma destas: 0.0315"
    )


def test_the_users_own_words_stay():
    (problem,) = problems(deck_study(method="the disk is full or 2 to 3"))
    assert "'the disk is full or 2 to 3' é desconhecido" in problem


def test_names_and_paths_are_neither_translated_nor_converted(tmp_path):
    name = "Smith and Sons 50 mm, line 2 to 3"
    sheets = [{"thickness_mm": 0.8}]
    shape = {"height_mm": 50, "pitch_mm": 300, "rib_top_mm": 180, "rib_bottom_mm": 120}
    study = deck_study(deck={"name": name, "fy_mpa": 280, "sheet": sheets} | shape, thickness_in=0.04)
    del study["grid"]["thickness_mm"]
    (path := tmp_path / f"{name}.toml").write_text(tomli_w.dumps(study))
    assert problems(path) == [
        f"{path}: grid.thickness_in: {name} não tem chapa de 0.04 in; use uma destas: 0.0315 in"
    ]


@pytest.mark.parametrize(
    "study",
    [
        deck_study(method="mk2", fck_mpa="x", span_m={"from": 3, "to": 2, "step": 1}, fck=3, bar_count=1.5),
        deck_study(topping_mm=50, depth_mm=140, slab_spans=2, deflection_ratio=0.003, truss="TR8645"),
        deck_study(deck=DRAWN_DECK | {"profile_mm": [[0, 0], [40, 0], [60, 60]], "height_mm": 60}),
        deck_study(deck=DRAWN_DECK | {"sheet": [{"thickness_mm": 0.9, "m_mpa": 150, "mass": 9}]}),
        deck_study(
            deck=DRAWN_DECK | {"sheet": [{"thickness_mm": 0.9, "inertia_mm4_m": 9e6, "centroid_mm": 9}]}
        ),
        deck_study(deck={"use": "mf-55"})
        | {"basis": "metform", "catalogue": {"colour": "red"}, "code": "nbr"},
    ],
)
def test_no_english_is_left_in_real_messages(study):
    assert not [problem for problem in problems(study) if ENGLISH.search(problem)]


def test_the_option_wins_over_the_environment_and_that_over_the_study(tmp_path, monkeypatch):
    (path := tmp_path / "a.toml").write_text('[catalogue]\n# language = "en"\nlanguage = "pt"\n')
    monkeypatch.delenv(VARIABLE, raising=False)
    assert (spoken(["check", str(path)]), spoken(["check"])) == ("pt", "en")
    monkeypatch.setenv(VARIABLE, "en")
    assert spoken(["check", str(path)]) == "en"
    assert spoken(["check", "--language", "pt"]) == spoken(["check", "--language=pt"]) == "pt"


def test_the_command_line_speaks_the_language_of_a_study_that_it_cannot_read(tmp_path):
    (tmp_path / "a.toml").write_text('[grid]\nfck_mpa = 27,5\n[catalogue]\nlanguage = "pt"\n')
    done = run_cli("catalogue", "a.toml", cwd=tmp_path, env={VARIABLE: ""})
    assert done.returncode == 2
    assert done.stderr.startswith("erro: a.toml, linha 2: ") and "parece ter vírgula decimal" in done.stderr
