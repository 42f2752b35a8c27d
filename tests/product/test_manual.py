"""The manual's examples run, and its tables agree with the program."""

import re
import shlex
import shutil
import tomllib

import pytest

import spantables
from docs.reference import study_reference
from spantables.api.examples import example_names
from tests.formats.surface import MODELS
from tests.support import ROOT, cells, invoke

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
PAGES = {
    path: path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))
}


def blocks(language):
    found = {
        path.name: re.findall(rf"^```{language}\n(.*?)^```", text, re.M | re.S)
        for path, text in PAGES.items()
    }
    return [pytest.param(texts, id=name) for name, texts in found.items() if texts]


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("texts", blocks("console"))
def test_the_commands_of_a_page_run_in_order(texts, empty_folder, monkeypatch):
    monkeypatch.setattr(
        "spantables.report.page.pdf.as_pdf", lambda _: b""
    )  # each command's own tests draw it
    shutil.copytree(ROOT / "configs", empty_folder / "configs")
    lines = re.findall(r"^\$ (.+)$", "".join(texts).replace("\\\n", " "), re.M)
    assert lines
    for line in lines:
        program, *arguments = shlex.split(line, comments=True)
        done = invoke(*arguments)
        assert (program, done.exit_code) == ("spantables", 0), f"{line}\n{done.output}"


@pytest.mark.parametrize("texts", blocks("toml"))
def test_the_studies_of_a_page_give_loads(texts):
    for document in map(tomllib.loads, texts):
        if "code" not in document:  # part of a study
            document |= {"code": "nbr8800-2024", "deck": {"use": "mf-50"}, "grid": {"depth_mm": 140}}
        assert cells(document).load_kn_m2.max() > 0


@pytest.mark.parametrize("texts", blocks("python"))
def test_the_programs_of_a_page_run(texts, empty_folder, capsys):
    exec("\n".join(texts), {})
    assert capsys.readouterr().out or list(empty_folder.iterdir())


@pytest.mark.parametrize("name", [name for name in example_names() if "tests" not in name])
def test_every_example_study_gives_loads(name, empty_folder):
    result = cells(spantables.init(name))
    has_no_bond = name == "shape-deck"  # a new shape has had no tests
    assert result["unshored_span_m" if has_no_bond else "load_kn_m2"].max() > 0


def test_links_lead_somewhere_and_the_readme_names_every_page():
    for path, text in PAGES.items():
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            page = (path.parent / target).resolve() if target else path
            assert page.exists(), f"{path.name}: {target}"
            if anchor:
                headings = re.findall(r"^#+ (.+)$", page.read_text(encoding="utf-8"), re.M)
                assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
        assert path.name == "README.md" or f"(docs/{path.name})" in PAGES[ROOT / "README.md"]


def test_the_study_reference_is_that_of_the_input_models():
    assert PAGES[ROOT / "docs/study-reference.md"] == study_reference(), "run make docs"


def test_every_product_key_and_public_name_is_documented():
    page = PAGES[ROOT / "docs/your-own-product.md"]
    assert not [key for model in MODELS for key in model.model_fields if not re.search(rf"\b{key}\b", page)]
    assert not [name for name in spantables.__all__ if f"`{name}" not in PAGES[ROOT / "docs/python.md"]]
