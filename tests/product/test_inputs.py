"""Each input is declared once, nothing else lists inputs, and a misspelt key in the code fails."""

import ast
import json
import re

import pytest

import spantables
from docs.glossary import glossary
from spantables.codes.editions import EDITIONS
from spantables.inputs import INPUTS, Input, Values, check_option, inputs_of
from spantables.inputs.kinds import Switch
from spantables.inputs.needs import above, of_rule, one_of
from spantables.inputs.words import words
from spantables.messages import Voice, message_of
from spantables.report.basis import basis_sections
from spantables.report.labels import input_meaning
from spantables.report.wording import Wording, topic
from spantables.slabs.given import Given
from spantables.slabs.scope import values_of
from spantables.study.departures import departures
from spantables.sweep.cells import assess
from tests.support import ROOT, deck_study, outcome_of, trussed_study

PACKAGE = ROOT / "spantables"
STUDIES = [(code, system) for code, edition in EDITIONS.items() for system in edition.systems]
# These hold other names, some of which are also those of inputs.
OTHER_KEYS = {
    "products/": "a product's file",
    "codes/editions.py": "the subjects that a standard supports",
    "lab/": "a table of tests",
    "api/lab.py": "the arguments of a virtual test",
    "report/lab/": "the values that a calibration gives",
    "published/headings.py": "the headings of a published table",
    "report/shape/tables.py": "the values that are computed for a shape",
    "report/upgrade/": "what earlier releases stored, which no new input changes",
    "slabs/deck/sheet.py": "a sheet's values in sagging and in hogging",
}


def constants(tree):
    for node in tree.body:
        if isinstance(node, ast.ClassDef):
            yield from constants(node)
        elif isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
            yield ast.unparse(node.targets[0] if isinstance(node, ast.Assign) else node.target), node.value


def lists_of_inputs(source):
    """The constants that name three inputs or more. A function in one is a formula, and no list."""

    def named(node):
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            keys = set(re.split(r"[ ,]+", node.value))
            return keys if keys <= INPUTS.keys() else set()
        return set() if isinstance(node, ast.Lambda) else set().union(*map(named, ast.iter_child_nodes(node)))

    return [name for name, value in constants(ast.parse(source)) if len(named(value)) >= 3]


def test_no_list_of_inputs_is_kept_by_hand():
    assert lists_of_inputs('A = {"fck_mpa": ("span_m", "depth_mm")}\nB = "span_m", "x", "y"') == ["A"]
    found = [
        f"{file}: {name}"
        for path in PACKAGE.rglob("*.py")
        if not (file := path.relative_to(PACKAGE).as_posix()).startswith(("inputs/", *OTHER_KEYS))
        for name in lists_of_inputs(path.read_text(encoding="utf-8"))
        if not (file.startswith("codes/") and name.endswith("DEFAULTS"))
    ]
    assert not found, "put the fact on each Input, and select them with keys_with"


@pytest.mark.parametrize(
    "released",
    json.loads((ROOT / "tests/formats/released_inputs.json").read_text(encoding="utf-8")),
    ids=lambda released: released["studies"][0],
)
def test_a_standard_keeps_its_released_inputs_with_their_defaults_and_order(released):
    for study in released["studies"]:
        defaults = [(name, item.default) for name, item in inputs_of(*study.split()).items()]
        assert defaults[: len(released["defaults"])] == list(released["defaults"].items())


@pytest.mark.parametrize(("code", "system"), STUDIES)
def test_the_facts_of_an_input_name_what_exists(code, system):
    study = deck_study() if system == "deck" else trussed_study()
    setup = spantables.load_study(study).context.setup({}, {})
    for item in inputs_of(code, system).values():
        for value in (item.default, item.off, None if item.safer in ("higher", "lower") else item.safer):
            assert value is None or item.kind.check(value) == value, item.name
        others = {*item.unused_without, *item.sets, item.stated_with, item.in_place_of} - {""}
        assert others <= INPUTS.keys(), item.name
        assert all(INPUTS[name].off is not None for name in item.unused_without), item.name
        assert not item.checks or (item.off is not None and item.checks in topic("not_checked")), item.name
        parts = [item.needs] if item.needs else []
        for part in parts:
            parts += (*part.any_of, *part.all_of)
            part.holds(setup)  # a misspelt key raises, even where an earlier part would hide it


def test_an_input_of_a_subject_that_no_standard_supports_is_refused():
    with pytest.raises(AssertionError):
        Input("impact", Switch(), "impact")


@pytest.mark.parametrize("key", ["fire_minutes", "stud_count", "gamma_g", "occupancy", "working_area"])
def test_a_standard_refuses_the_subjects_that_it_does_not_support(key):
    with pytest.raises(spantables.InputError, match=f"{key}: is not covered under ANSI/SDI.*en1994-2004"):
        spantables.load_study(deck_study("sdi-c-2017", **{key: 1}))


def test_a_misspelt_default_of_a_standard_fails(monkeypatch):
    edition = EDITIONS["en1994-2004"]
    monkeypatch.setattr("spantables.inputs.EDITIONS", {"new": edition._replace(defaults={"gama_g": 1.35})})
    with pytest.raises(KeyError, match="gama_g"):
        inputs_of("new")


@pytest.mark.parametrize(
    "ask",
    [
        lambda given, study: Given({"spam_m": 3}),
        lambda given, study: given["spam_m"],
        lambda given, study: "spam_m" in given,
        lambda given, study: given.raw["spam_m"],
        lambda given, study: given.raw.get("spam_m", 0),
        lambda given, study: given.any("spam_m"),
        lambda given, study: given.chosen("spam_m", "clear"),
        lambda given, study: given.chosen("span_measure", "spam"),
        lambda given, study: values_of(given, "spam_m"),
        lambda given, study: assess(study, {"spam_m": 3.0}),
        lambda given, study: study.context.setup(study.grid, {}).values("spam_m"),
        lambda given, study: above("spam_m").holds(study.context.setup(study.grid, {})),
        lambda given, study: [check_option(*asked) for asked in one_of("method", "spam").options()],
        lambda given, study: of_rule("spam"),
    ],
)
def test_a_misspelt_key_or_option_fails(ask):
    study = spantables.load_study(deck_study())
    with pytest.raises((KeyError, AssertionError), match="spam"):
        ask(Given(study.grid), study)


def test_an_input_that_the_study_lacks_is_off():
    given = Given(spantables.load_study(trussed_study()).grid)
    assert "stud_count" not in given and not given.any("stud_count")
    assert (given["stud_count"], given.raw.get("formwork_only"), Values()["slab_spans"]) == (0, "no", 1)
    assert values_of(given, "formwork_only") == ["no"]
    with pytest.raises(KeyError):
        given["gamma_sl"]  # a factor has no off value


@pytest.mark.parametrize("make", [deck_study, trussed_study])
def test_redistribution_is_a_less_safe_departure_in_every_system(make):
    study = spantables.load_study(make(slab_spans=2, top_steel_mm2_m=300, slab_redistribution=0.2))
    assert [(item["key"], item["less_safe"]) for item in departures(study)] == [("slab_redistribution", True)]


def test_every_input_has_its_words_and_they_name_what_exists():
    assert words()["inputs"].keys() == INPUTS.keys()
    for code, system in STUDIES:
        for item in inputs_of(code, system).values():
            english, portuguese = words()["meanings"][item.meaning_key]
            assert english != portuguese
            assert re.findall("`(.+?)`", english) == re.findall("`(.+?)`", portuguese), item.name
            shown = re.findall("“(.+?)”", input_meaning(Wording("pt"), item))
            assert not set(shown) & set(re.findall("`(.+?)`", english)) - {"m-k"}, item.name


def test_a_help_line_names_options_as_the_list_shows_them():
    item = inputs_of("nbr6118-2023")["deflection_section"]
    assert input_meaning(Wording("pt"), item) == (
        "Seção não fissurada usada com “Vão / flecha total”. "
        "O limite de vão / 250 é sempre verificado com “só de concreto”."
    )


def test_what_an_input_needs_is_said_in_the_readers_language():
    with pytest.warns(spantables.SpantablesWarning) as caught:
        spantables.load_study(deck_study(stud_fu_mpa=450))
    assert message_of(caught[0].message).unplaced().worded(Voice("pt")) == (
        "não tem efeito neste estudo; só conta com stud_count > 0 e "
        "(method = psc, method = psc-friction ou method = slenderness)"
    )


def departure_lines(study, language="en"):
    study = spantables.load_study(study)
    basis = {"standard": "", "statements": [], "not_checked": {}, "departures": departures(study)}
    return basis_sections(Wording(language), study.resolved(), basis)[2].lines


def test_only_the_switches_of_the_uk_basis_are_back_fits():
    study = deck_study("en1994-2004", support_width_mm=150) | {"basis": "uk"}
    for document in (study, spantables.load_study(study).resolved()):
        _, *lines = departure_lines(document)
        assert {line.split(":")[0] for line in lines if "back-fit" not in line} == {
            "Working area",
            "Maximum deflection in casting, mm",
            "Span / deflection with ponding",
            "Maximum deflection with ponding, mm",
        }
        assert sum("back-fit" in line for line in lines) == 5
    assert "Prática britânica" in departure_lines(study, "pt")[0]


def test_a_basis_names_only_its_own_keys_as_not_inferred():
    basis = {"name": "Own", "inferred": True, "not_inferred": ["gamma_q"], "grid": {"gamma_g": 1.3}}
    with pytest.raises(spantables.InputError, match=r"basis\.not_inferred: gamma_q is not in"):
        spantables.load_study(deck_study() | {"basis": basis})


def test_the_glossary_is_that_of_the_declarations():
    assert (ROOT / "docs/glossary.md").read_text(encoding="utf-8") == glossary(), "run make docs"


def test_the_statements_of_a_continuous_rib_ask_only_for_declared_options():
    study = trussed_study(slab_spans=2, wall_across_kn_m=2, shear_model="diagonals")
    assert len(outcome_of(study).slab.statements()) > len(outcome_of(trussed_study()).slab.statements())
