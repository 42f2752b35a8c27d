"""Every line of every calculation sheet is named, and can be redone with a calculator."""

from functools import cache

import pdfplumber
import pytest
from pytest import approx

import spantables
from spantables.report.design.check import terminal_parts
from spantables.report.design.parts import closing
from spantables.report.page.maths import on_one_line
from spantables.report.page.text import as_text
from spantables.report.sheet.steps import Steps
from spantables.report.sheet.summary import is_checked
from spantables.report.sheet.working import working_parts
from spantables.report.wording import Wording
from tests.product.calculator import equations, redone, typed_in
from tests.product.sheets import STUDIES, sheet_of

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
sheet_of = cache(sheet_of)
WORDINGS = {"si": Wording("pt"), "us": Wording("en", units="us")}


@pytest.mark.parametrize("units", WORDINGS)
@pytest.mark.parametrize("name", STUDIES)
def test_the_printed_numbers_give_the_printed_result(name, units):
    _, sheet = sheet_of(name)
    lines = list(equations(working_parts(WORDINGS[units], sheet)))
    worked = [(line, found) for line in lines if (found := redone(line))]
    assert len(worked) > 0.7 * len(lines) > 20
    for line, (ours, printed) in worked:
        is_last = on_one_line(line.result).endswith(" 1")
        assert ours == approx(printed, rel=2e-3, abs=1e-3 if is_last else 1e-9), as_text([line])
    shares = [typed_in(line.result[:-4]) for line in lines if on_one_line(line.result)[-3:] in ("≤ 1", "> 1")]
    assert shares == approx([c["utilisation"] for c in sheet["checks"] if is_checked(c)], abs=1e-3)


@pytest.mark.parametrize("name", STUDIES)
def test_every_step_has_a_name(name):
    _, sheet = sheet_of(name)
    steps = Steps(Wording(), sheet)
    unnamed = {
        steps.symbol(place)
        for check in filter(is_checked, sheet["checks"])
        for end in check["compared"]
        for place in steps.leading_to(end, set())
        if not steps.name(place, check["label"])
    }
    assert unnamed <= {"η_lim"}  # the 1 of an interaction, which is never printed


def test_known_coefficients_read_as_in_a_textbook():
    text = as_text(working_parts(Wording(), sheet_of("joist")[1]))
    assert "M_Sd = w_d L_ef²/8 = 3.405 × 4.096²/8 = 7.141 kN·m" in text
    assert "(5/384) w_ser L_ef⁴/(E_cs I_eq)" in text


def test_the_busiest_sheet_fits_the_terminal_and_hides_no_limit_state():
    study, sheet = sheet_of("everything")
    text = as_text([*terminal_parts(Wording(), study, sheet), *closing(Wording(), sheet)])
    assert len(sheet["checks"]) > 25 and len(text.splitlines()) + 4 < 45  # the files follow
    for state in {check["limit_state"] for check in sheet["checks"]}:
        own = [check for check in sheet["checks"] if check["limit_state"] == state and is_checked(check)]
        assert Wording()(f"checks.{max(own, key=lambda check: check['utilisation'])['label']}") in text


@pytest.mark.parametrize(("load", "camber"), [(0.1, 0), (3.0, 3700 / 350)])
def test_the_camber_is_that_of_the_load_that_is_checked(load, camber):
    grid = {"span_m": 3.7, "support_width_mm": 0, "span_measure": "centres"}
    assert spantables.check(STUDIES["joist"], load, grid=grid)["details"]["camber_mm"] == approx(camber)


def test_an_american_sheet_is_on_letter_paper_in_its_own_units(tmp_path):
    study = STUDIES["asd"] | {"catalogue": {"units": "us"}}
    names = {"project": "<b>Tower</b> 2", "author": "A. Author"}
    spantables.check(study, "100 psf", grid={"span_ft": 8.5}, output=tmp_path / "sheet.pdf", **names)
    with pdfplumber.open(tmp_path / "sheet.pdf") as pdf:
        first, *rest = (page.extract_text() for page in pdf.pages)
        assert {(page.width, page.height) for page in pdf.pages} == {(612, 792)}
        assert min(char["size"] for page in pdf.pages for char in page.chars if char["upright"]) > 6.99
    assert all(text in first for text in (*names.values(), "Checked by", "8'-6\"", "100 psf", "Not checked"))
    assert not any(unit in page for page in (first, *rest) for unit in ("kN", "MPa"))


def test_the_joists_under_a_wall_have_symbols_and_names_of_their_own():
    _, sheet = sheet_of("joist-wall")
    steps = Steps(Wording(), sheet)
    names = {steps.symbol(place): steps.name(place, "") for place in range(len(steps.steps))}
    assert sheet["details"]["wall_joists"] > 1 and {"s", "s_j", "g_0", "g_0,j"} <= names.keys()
    assert names["b_p,1"] == "width of the load across the ribs"
