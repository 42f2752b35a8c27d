"""A message is data, worded once for the language, the units and the front end."""

import ast
import pickle
import re
import warnings
from functools import cache
from string import Formatter

import pytest

from spantables import InputError, SpantablesError, SpantablesWarning
from spantables.messages import Amount, File, Flag, Key, Listed, Message, Setting, Voice, message_of
from spantables.messages.message import SHORTHANDS
from spantables.values import us_input
from tests.support import ROOT

TOO_DEEP = Message(
    "{depth} is over {key:height_mm}; give it in {unit:mm}, or add {setting}",
    "{depth} excede {key:height_mm}; informe-a em {unit:mm}, ou acrescente {setting}",
    depth=Amount(Listed([50.8, 76.2, 101.6], "or"), "mm"),
    setting=Setting("method", "psc", by_flag=True),
).on_page("{depth} is over {key:height_mm}", "{depth} excede {key:height_mm}")
PLACED = TOO_DEEP.at(Key("centroid_mm")).at("Smith and Sons 2024.toml", Key("deck.sheet"), Key("[2]"))


class Labels(Voice):
    on_page = True

    def key(self, name):
        return f"<{name}>"


def test_a_message_is_its_english():
    assert PLACED == (
        "Smith and Sons 2024.toml: deck.sheet[2].centroid_mm: 50.8, 76.2 or 101.6 mm is over height_mm; "
        "give it in mm, or add --set method=psc"
    )
    assert PLACED.path == "deck.sheet[2].centroid_mm"


def test_the_language_and_the_units_change_all_but_the_users_text():
    typed, _ = us_input.spelling({"centroid_in": 2, "height_ft": 1}, ["centroid_mm", "height_mm"])
    assert us_input.as_typed(PLACED, typed).worded(Voice("pt")) == (
        "Smith and Sons 2024.toml: deck.sheet[2].centroid_in: 2, 3 ou 4 in excede height_ft; "
        "informe-a em polegadas, ou acrescente --set method=psc"
    )


def test_the_page_has_its_own_wording_and_names_also_within_another_message():
    outer = Message("{inner}. Nothing was written.", "{inner}. Nada foi gravado.", inner=TOO_DEEP)
    assert outer.worded(Labels("pt")) == "50.8, 76.2 ou 101.6 mm excede <height_mm>. Nada foi gravado."


def test_a_place_may_be_a_row_or_an_option():
    empty = Message("is empty", "está vazio")
    assert empty.at(File("a.xlsx", sheet="A and B", row=3), Key("load_kn")).worded(Voice("pt")) == (
        "a.xlsx, aba 'A and B', linha 3: load_kn: está vazio"
    )
    assert empty.at(Flag("--span")) == "--span: is empty"


def test_a_number_to_type_has_no_exponent():
    assert Message("{a:.4g} {b} {c}", "", a=18781.2, b=0.00002, c=12345678) == "18780 0.00002 12345678"


def test_errors_and_warnings_keep_their_data_through_pickling():
    with pytest.warns(SpantablesWarning) as caught:
        warnings.warn(PLACED, SpantablesWarning, stacklevel=1)
    error, warning = pickle.loads(pickle.dumps((InputError(PLACED, "text"), caught[0].message)))
    assert error.problems == (PLACED, "text") and {type(problem) for problem in error.problems} == {str}
    for message in (error.messages[0], message_of(warning)):
        assert message.worded(Labels("pt")) == PLACED.worded(Labels("pt"))
    assert str(SpantablesError("one {a}", "two")) == "one {a}\ntwo"


@cache
def every_call():
    return [
        (f"{path.relative_to(ROOT)}:{node.lineno}", node)
        for path in sorted((ROOT / "spantables").rglob("*.py"))
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
    ]


def calls_of(*names):
    return [
        (where, call)
        for where, call in every_call()
        if getattr(call.func, "attr", getattr(call.func, "id", "")) in names
    ]


def test_nothing_is_raised_as_finished_text():
    for where, call in calls_of("SpantablesError", "InputError", "OutputError", "warn"):
        assert not [text for text in call.args[:1] if isinstance(text, ast.Constant | ast.JoinedStr)], where


def fields_in(template):
    return {(name, spec, how) for _, name, spec, how in Formatter().parse(template) if name is not None}


def names_in(template):
    return {name for name, spec, _ in fields_in(template) if not (name in SHORTHANDS and spec)}


def test_every_template_has_its_portuguese_with_the_same_fields():
    for where, call in calls_of("Message", "on_page"):
        assert [type(text) for text in call.args] == [ast.Constant] * 2, f"{where}: give two plain strings"
        english, portuguese = (text.value for text in call.args)
        assert fields_in(english) == fields_in(portuguese), where
        assert english != portuguese or not re.search(r"[a-z]{2} [a-z]{2}", english), where
        given = {keyword.arg for keyword in call.keywords}
        if isinstance(call.func, ast.Name):
            assert None in given or names_in(english) == given, where
        elif isinstance(first := call.func.value, ast.Call) and getattr(first.func, "id", "") == "Message":
            assert names_in(english) <= given | {keyword.arg for keyword in first.keywords}, where
