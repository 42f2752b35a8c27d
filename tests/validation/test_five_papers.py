"""The commands of docs/five-papers.md, run in an empty folder, against the papers' printed values."""

import json
import re
import shlex

import pytest
from pytest import approx

from tests.support import ROOT, invoke

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
PAGE = (ROOT / "docs/five-papers.md").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def answers(tmp_path_factory):
    """Each command's JSON, by its output folder. The virtual tests get a coarser mesh, to be quick."""
    found = {}
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("papers"))
        patch.setattr("spantables.report.page.pdf.as_pdf", lambda _: b"")  # each command's own tests draw it
        for line in re.findall(r"^spantables (.+)$", PAGE.replace("\\\n", " "), re.M):
            arguments = shlex.split(line)
            done = invoke(*arguments, "--json", *(["--elements", 10] if arguments[0] == "simulate" else []))
            assert done.exit_code == ("as-printed" in line), f"{line}\n{done.output}"
            found[arguments[-1]] = json.loads(done.stdout)
    return found


def column(rows, key):
    return [row[key] for row in rows]


def test_calixto(answers):
    (sheet,) = answers["calixto"]["sheets"]
    assert list(sheet["m_k"]["mean"].values()) == approx([139.36, -0.051361], rel=0.002)
    ratios = column(sheet["specimens"], "psc_friction_over_m_k")
    assert ratios == approx([test["psc_friction_ratio"] / test["m_k_ratio"] for test in sheet["specimens"]])
    assert f"{min(ratios):.3f} to {max(ratios):.3f}" in PAGE


def test_figueiredo_table_2_under_the_papers_friction_force(answers):
    found = answers["figueiredo-as-printed"]["partial_interaction"]
    rows = {round(1000 * row["x_m"]): row for row in found["sections"]}
    printed = {  # N_c, a, y, M_pr, M_Rd and w_sp; the paper rounds τ by 0.07 %
        300: (23.431, 1.93, 121.85, 4.732797, 7.587771, 12.045),
        1100: (46.776, 3.85, 120.88, 4.688971, 10.343455, 5.386),
        1300: (52.612, 4.33, 120.64, 4.535876, 10.883224, 5.533),
    }
    keys = ("force_kn_m", "block_mm", "lever_mm", "deck_moment_knm_m", "resisting_knm_m", "load_kn_m2")
    for x, values in printed.items():
        assert [rows[x][key] for key in keys] == approx(values, rel=0.002)
    assert found["full_connection_m"] == approx(7.226, rel=0.001)


def test_figueiredo_with_the_slabs_own_reaction(answers):
    found = answers["figueiredo"]["partial_interaction"]
    assert min(column(found["sections"][1:], "load_kn_m2")) == approx(4.68, abs=0.005)
    friction = 0.5 * 1.4 * (3.008 + 4.68) * 2.7 / 2
    assert found["full_connection_m"] == approx((0.886 * 280 / 1.1 - friction) / 29.2, rel=1e-4)


def test_le_and_vu(answers):
    (sheet,) = answers["le-vu"]["sheets"]
    # The paper rounds x_pl to 57 mm, which raises its plastic moment by 0.06 %.
    assert column(sheet["specimens"], "moment_over_plastic") == approx([0.7494, 0.8906], rel=0.001)
    resistances = {check["limit_state"]: check["resistance"] for check in answers["le-vu-check"]["checks"]}
    assert resistances["shear_bond"] == approx(259.92, abs=0.01)


def test_favarato(answers):
    rows = (row for name in ("favarato-1", "favarato-2") for row in answers[name]["spans"])
    spans = [row["unshored_span_m"] for row in rows if row["arrangement"] == "single"]
    assert [span // 0.2 * 0.2 for span in spans] == approx([1.2, 1.4, 1.4, 1.0, 1.2, 1.4])
    assert all(f"{span:.3f}" in PAGE for span in spans)


def test_abdullah_and_easterling(answers):
    series = answers["abdullah"]["series"]
    line = [0.1815 + (0.54 - 0.1815) * (1 / s - 1 / 15.2) / (1 / 2.7 - 1 / 15.2) for s in (3, 7, 11, 15)]
    assert column(series, "peak_stress_mpa") == approx(line)
    assert column(series, "shear_span_m") == approx([0.152 * s for s in (3, 7, 11, 15)])
    reactions = column(series, "reaction_kn_m")
    assert reactions == sorted(reactions, reverse=True)
    assert [reactions[0], reactions[-1]] == approx([117, 19], rel=0.05)  # the page's, on its finer mesh
    assert column(answers["abdullah-back"]["sheets"][0]["interpolated_curves"], "slenderness") == [5, 9, 13]
