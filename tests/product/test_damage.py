"""A damaged `results.nc` is refused in one line, whether or not it has checksums."""

import shutil

import h5py
import pytest
import xarray as xr

import spantables
from spantables.sweep import chunks
from tests.support import ROOT, deck_study

pytestmark = pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
FIRST_RELEASE = {system: ROOT / f"tests/formats/1/{system}/results.nc" for system in ("deck", "trussed")}
ZEROED_TAIL = ROOT / "tests/cases/reliability/zeroed-tail.nc"


@pytest.fixture(scope="module")
def sealed(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(chunks, "CHUNK_CELLS", 2)
        study = deck_study(span_m=[2, 3, 4], depth_mm=[120, 140])
        return spantables.catalogue(study, tmp_path_factory.mktemp("sealed"), formats="nc")[0]


def assert_refused(data, folder):
    (folder / "copy.nc").write_bytes(data)
    with pytest.raises(spantables.InputError, match=r"copy\.nc: (is damaged|cannot be read|is not a whole)"):
        spantables.open_results(folder / "copy.nc")


def test_an_interrupted_copy_of_the_first_release():
    with pytest.raises(spantables.InputError, match="is damaged"):
        spantables.open_results(ZEROED_TAIL)


@pytest.mark.parametrize("share", [1e-4, 0.002, 0.01, 0.125, 0.3, 0.6, 0.95])
def test_a_lost_tail(sealed, tmp_path, share):
    for path in (sealed, FIRST_RELEASE["trussed"]):
        data = path.read_bytes()
        kept = data[: -int(share * len(data))]
        assert_refused(kept.ljust(len(data), b"\0"), tmp_path)
        assert_refused(kept, tmp_path)


def test_any_changed_bit(sealed, tmp_path):
    data = sealed.read_bytes()
    for place in (*range(0, len(data), 997), *range(len(data) - 40, len(data))):
        assert_refused(data[:place] + bytes([data[place] ^ 4]) + data[place + 1 :], tmp_path)


@pytest.mark.parametrize(
    "name", ["load_kn_m2", "governing", "props", "unshored_span_m", "load_deflection_kn_m2", "prop_spacing_m"]
)
def test_a_zeroed_variable_without_checksums(tmp_path, name):
    with h5py.File(shutil.copyfile(FIRST_RELEASE["trussed"], tmp_path / "source.nc"), "r+") as file:
        assert file[name][...].any()
        file[name][...] = 0
    assert_refused((tmp_path / "source.nc").read_bytes(), tmp_path)


def test_a_zeroed_heap_is_refused_and_does_not_hang(tmp_path):
    data = FIRST_RELEASE["deck"].read_bytes()
    start = data.index(b"GCOL") + 16
    assert_refused(data[:start] + bytes(512) + data[start + 512 :], tmp_path)


def test_other_programs_read_a_sealed_file_and_may_save_it_again(sealed, tmp_path):
    with xr.open_dataset(sealed) as plain:
        plain.isel(span_m=[0, 1]).to_netcdf(tmp_path / "part.nc")
    with spantables.open_results(tmp_path / "part.nc") as part:
        assert part.sizes["span_m"] == 2


def test_zeros_that_a_user_may_have_put_draw_a_warning(sealed, tmp_path):
    with xr.open_dataset(sealed) as plain:
        plain.assign(load_bending_kn_m2=0 * plain["load_bending_kn_m2"]).to_netcdf(tmp_path / "edited.nc")
    with pytest.warns(spantables.SpantablesWarning, match="load_bending_kn_m2 has zeros"):
        spantables.open_results(tmp_path / "edited.nc").close()


def test_a_result_that_lacks_a_variable(sealed, tmp_path):
    with xr.open_dataset(sealed) as plain:
        plain.drop_vars("unshored_governing").to_netcdf(tmp_path / "less.nc")
    with pytest.raises(spantables.InputError, match="lacks unshored_governing"):
        spantables.catalogue(tmp_path / "less.nc", tmp_path, formats="csv")
