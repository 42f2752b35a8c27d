"""Studies as users write them, and the errors that they get."""

import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spantables
from spantables.api.examples import example_names, example_path
from spantables.inputs import inputs_of
from spantables.slabs import notes
from tests.support import DRAWN_DECK, cells, deck_study, has_note, run_cli, trussed_study

STUDY = """title = "Laje de aço"
system = "Deck"
code = "NBR 8800:2008"
[deck]
use = "MF 50"
[grid]
depth_mm = [100, 120]
span_m = { from = 0.6, to = 4.2, step = 0.2 }
method = ["M-K", "PSC friction"]
"""


def problems(study):
    with pytest.raises(spantables.InputError) as refusal:
        spantables.load_study(study)
    return refusal.value.problems


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_any_encoding_case_and_spacing(tmp_path, encoding):
    (tmp_path / "s.toml").write_bytes(STUDY.replace("\n", "\r\n").encode(encoding))
    study = spantables.load_study(tmp_path / "s.toml")
    assert (study.title, study.code, study.product.name) == ("Laje de aço", "nbr8800-2008", "MF-50")
    assert list(study.axes) == ["method", "thickness_mm", "depth_mm", "span_m"]
    assert study.axes["method"] == ("m-k", "psc-friction")
    assert study.axes["span_m"] == tuple(tenths / 10 for tenths in range(6, 43, 2))


def test_a_range_includes_both_ends_and_one_truss_has_many_spellings():
    study = spantables.load_study(
        trussed_study(span_m={"from": 2, "to": 3, "step": 0.4}, truss=["TR8645", "TR 08645", "tr8645"])
    )
    assert study.axes == {"truss": ("TR8645",), "span_m": (2.0, 2.4, 2.8, 3.0)}


def test_a_deck_file_is_found_relative_to_the_study(tmp_path):
    (tmp_path / "fôrmas de aço").mkdir()
    text = example_path("own-deck").read_text(encoding="utf-8")
    (tmp_path / "fôrmas de aço/minha.toml").write_text(
        text[text.index("\n[deck]") : text.index("[grid]")], encoding="utf-8"
    )
    (tmp_path / "s.toml").write_text(
        STUDY.replace('"MF 50"', "'fôrmas de aço\\minha.toml'"), encoding="utf-8"
    )
    assert spantables.load_study(tmp_path / "s.toml").product.name == "My deck"


def test_a_decimal_comma_in_a_list_of_spans_is_refused(tmp_path):
    (tmp_path / "s.toml").write_text(
        STUDY.replace("{ from = 0.6, to = 4.2, step = 0.2 }", "[2,5]"), encoding="utf-8"
    )
    assert "write 2.5" in problems(tmp_path / "s.toml")[0]


@pytest.mark.parametrize(
    ("key", "value", "hint"),
    [
        ("span_m", 2800, "if it is in mm, write 2.8"),
        ("depth_mm", 0.14, "if it is in m, write 140"),
        ("depth_mm", 14, "if it is in cm, write 140"),
        ("fck_mpa", 250, "if it is in kgf/cm², write 24.5"),
        ("area_mm2_m", 15.87, "if it is in cm², write 1587"),
        ("concrete_kn_m3", 2500, "write 25"),
        ("concrete_kn_m3", 18, "concrete_density_kg_m3"),
        ("m_mpa", 900, "another form of the equation"),
        ("k_mpa", 35, "another form of the equation"),
        ("span_m", float("nan"), "finite"),
        ("span_m", [2, float("inf")], "finite"),
        ("span_m", [], "at least one"),
        ("span_m", "2,8", "not a number"),
        ("span_m", {"from": 2, "to": 3, "step": 0}, "above zero"),
        ("span_m", {"from": 3, "to": 2, "step": 0.1}, "swap"),
        ("span_m", {"from": 2, "to": 3, "step": 200}, "key's unit"),
        ("span_m", {"from": 2, "to": 3, "step": 1e-9}, "longer step"),
        ("span_m", {"start": 2, "to": 3}, "from = "),
        ("thickness_mm", 1.0, "0.8, 0.95, 1.25"),
        ("method", "mk-line", "m-k, psc"),
        ("fire_minutes", 45, "30, 60, 90, 120"),
        ("pitch_mm", 300, "profile_mm"),
        ("fck", 25, "did you mean fck_mpa"),
        ("block_width_mm", 300, "nbr6118-2014"),
        ("working_area", "uk", "en1994-2004"),
    ],
)
def test_a_slip_is_refused_with_its_key_and_its_hint(key, value, hint):
    (problem,) = problems(deck_study(**{key: value}))
    assert f"grid.{key}" in problem and hint in problem


@pytest.mark.parametrize(
    ("change", "hint"),
    [
        ({"format": 2}, "upgrade"),
        ({"code": "nbr6118-2014"}, "not for the deck system"),
        ({"deck": {"use": "mf-60"}}, "mf-50, mf-75"),
        ({"deck": "mf-50"}, "add [deck]"),
        ({"span_m": 3}, "under [grid]"),
        ({"catalog": {}}, "did you mean catalogue"),
        ({"catalogue": {"logo": "none.png"}}, "no file"),
        ({"catalogue": {"logo": __file__}}, "PNG or JPEG"),
        ({"catalogue": {"colour": "blue"}}, "#1F4E79"),
        ({"cost": {"concrete_per_m3": {"C25": 400}}}, "25 = 480"),
        ({"deck": {**DRAWN_DECK, "profile_mm": [[0, 0], [0.04, 0], [0.06, 0.06], [0.22, 0]]}}, "in mm"),
    ],
)
def test_a_fault_outside_the_grid_names_its_hint(change, hint):
    assert hint in "\n".join(problems(deck_study() | change))


def test_all_faults_come_at_once_with_exit_status_2_and_no_traceback(tmp_path):
    text = (
        STUDY.replace("[100, 120]", "12").replace("M-K", "xyz")
        + "fck_mpa = 300\n[catalogue]\nlanguage = 'fr'\n"
    )
    (tmp_path / "s.toml").write_text(text, encoding="utf-8")
    done = run_cli(
        "catalogue", "s.toml", "--set", "gamma_q=15", cwd=tmp_path, env={"PYTHONIOENCODING": "ascii"}
    )
    lines = done.stderr.splitlines()
    assert (done.returncode, done.stdout, len(lines)) == (2, "", 5)
    assert all(line.startswith("error: s.toml: ") for line in lines) and not (tmp_path / "outputs").exists()


def test_a_setting_replaces_the_depth_with_a_topping():
    study = spantables.load_study(deck_study(), grid={"topping_mm": [50, 60]})
    assert spantables.evaluate(study).depth_mm.values.tolist() == [100, 110]


FINE = {"span_m": {"from": 2, "to": 5, "step": 0.001}, "depth_mm": {"from": 100, "to": 200, "step": 0.1}}


@pytest.mark.parametrize(
    ("grid", "formats", "hint"),
    [
        (FINE, ["pdf", "csv"], "PDF would have .* --formats nc,csv"),
        (FINE, ["xlsx"], "XLSX would have .* starting with span_m"),
        (FINE | {"fck_mpa": list(range(20, 40))}, ["csv"], "CSV would have .* --formats nc$"),
        (
            FINE | {"fck_mpa": {"from": 20, "to": 50, "step": 0.01}},
            ["nc"],
            "over the limit of 500000000 cells",
        ),
    ],
)
def test_a_study_too_large_is_refused_before_any_work(grid, formats, hint, tmp_path, monkeypatch):
    monkeypatch.setattr("spantables.sweep.cells.outcome", None)
    with pytest.raises(spantables.InputError, match=hint):
        spantables.catalogue(deck_study(**grid), tmp_path / "new", formats=formats)
    assert not (tmp_path / "new").exists()


def test_a_result_too_large_for_memory_is_pointed_to_a_file():
    with pytest.raises(spantables.InputError, match="stream it"):
        spantables.evaluate(deck_study(**FINE, fck_mpa=list(range(20, 50))))


def test_init_copies_every_example_and_never_overwrites(tmp_path):
    for name in example_names():
        path = spantables.init(name, tmp_path)
        assert path.suffix == ".csv" or spantables.load_study(path).cells >= 1
    with pytest.raises(spantables.InputError, match="exists already"):
        spantables.init("mf-50", tmp_path)


def test_products_lists_sources_and_labels():
    output = run_cli("products").stdout
    assert all(phrase in output for phrase in ("mf-75", "Back-fitted", "stand-in", "TR30858", "Calixto"))


ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["from", "to", "step", "use"]), inner)
    ),
    max_leaves=5,
)


def places(node, path=()):
    yield path
    children = node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ()
    for key, child in children:
        yield from places(child, (*path, key))


WHOLE = [spantables.load_study(study).resolved() for study in (deck_study(deck=DRAWN_DECK), trussed_study())]


@settings(max_examples=300)
@given(st.data())
def test_any_value_anywhere_gives_a_study_or_a_clear_error(data):
    study = copy.deepcopy(data.draw(st.sampled_from(WHOLE)))
    *path, last = data.draw(st.sampled_from(list(places(study))[1:]))
    node = study
    for key in path:
        node = node[key]
    node[last] = data.draw(ANYTHING)
    try:
        assert spantables.load_study(study).cells >= 1
    except spantables.InputError as error:
        assert all(problem.startswith("study") for problem in error.problems)


@settings(max_examples=50)
@given(st.data())
def test_inputs_at_the_ends_of_their_ranges_give_a_result_or_a_clear_error(data):
    study = copy.deepcopy(
        data.draw(st.sampled_from([deck_study(), deck_study("en1994-2004", DRAWN_DECK), trussed_study()]))
    )
    inputs = [
        item
        for item in inputs_of(study["code"]).values()
        if item.name not in ("truss", "topping_mm", "depth_mm", "thickness_mm")
    ]
    for item in data.draw(st.lists(st.sampled_from(inputs), min_size=3, max_size=10)):
        ends = getattr(item.kind, "options", None) or (item.kind.low, item.kind.high)
        study["grid"][item.name] = data.draw(st.sampled_from(ends))
    try:
        result = cells(study)
    except spantables.InputError as error:
        assert "grid." in str(error)
    else:
        assert 0 <= result.load_kn_m2 < float("inf") or any(has_note(result, n) for n in notes.FAULTS)
