"""What a release made public keeps working, and what users stored with it still opens."""

import json
import tomllib
from pathlib import Path

import pandas as pd
import pytest
import xarray as xr

import spantables
from tests.formats.surface import pinned, surface
from tests.product.printed import pages_of, text_of

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
FORMAT_1 = Path(__file__).parent / "1"
SYSTEMS = {"deck": "deck", "trussed": "form"}
SAMPLES = (*SYSTEMS, "joist", "sdi")
# The changelog lists these.
CORRECTED_DEFAULTS = {"deck": {"fire_insulation": "either"}, "trussed": {"deflection_ratio": 350}}


def test_the_public_names_are_the_pinned_ones():
    now = surface()
    assert not pinned() - now, "these were released, and must keep working"
    assert not now - pinned(), "pin new names with python -m tests.formats.surface"


def assert_holds(read, written):
    if isinstance(written, dict):
        for key, value in written.items():
            assert_holds(read[key], value)
    elif isinstance(written, list):
        for ours, theirs in zip(read, written, strict=True):
            assert_holds(ours, theirs)
    else:
        assert read == written


@pytest.mark.parametrize("system", SYSTEMS)
def test_a_format_1_product_file_is_read_whole(system):
    kind = SYSTEMS[system]
    written = tomllib.loads((FORMAT_1 / f"{kind}.toml").read_text(encoding="utf-8"))[kind]
    assert_holds(spantables.load_study(FORMAT_1 / f"{system}-study.toml").resolved()[kind], written)


@pytest.mark.parametrize("system", SAMPLES)
def test_a_format_1_study_means_what_it_meant(system):
    """The stored result holds the study as that release resolved it, its defaults included."""
    with spantables.open_results(FORMAT_1 / system / "results.nc") as stored:
        then = json.loads(stored.attrs["study"])
        corrected = then | {"grid": then["grid"] | CORRECTED_DEFAULTS.get(system, {})}
        if system == "joist":  # the PDF has the tables for fixed bars only if they are asked for
            corrected["catalogue"] = then["catalogue"] | {"tables": ["bars", "casting"]}
        for source, meant in ((FORMAT_1 / f"{system}-study.toml", corrected), (then, then)):
            study = spantables.load_study(source)
            assert_holds(json.loads(json.dumps(study.resolved())), meant)
        result = spantables.evaluate(study)
        for name, variable in stored.data_vars.items():
            assert result[name].sizes == variable.sizes


@pytest.mark.parametrize("system", SAMPLES)
def test_a_format_1_result_opens_whole_and_prints(system, tmp_path):
    folder = FORMAT_1 / system
    with (
        spantables.open_results(folder / "results.nc") as ours,
        xr.open_dataset(folder / "results.nc") as plain,
    ):
        xr.testing.assert_equal(ours, plain)
    assert all(path.stat().st_size for path in spantables.catalogue(folder / "results.nc", tmp_path))
    for name in (path.name for path in folder.glob("*.csv")):
        then = pd.read_csv(folder / name).drop(columns="note", errors="ignore")
        pd.testing.assert_frame_equal(pd.read_csv(tmp_path / name)[list(then)], then)


def test_a_makers_text_prints_from_its_file_and_from_a_stored_result(tmp_path):
    for source in ("range-study.toml", "range/results.nc"):
        text = text_of(pages_of(*spantables.catalogue(FORMAT_1 / source, tmp_path / "own.pdf")))
        assert all(words in text for words in ("Our deck", "A grey square", "Without props", "Your town"))
