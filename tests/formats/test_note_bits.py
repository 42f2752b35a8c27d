"""Programs and stored results hold the masks of the notes, so no released note may move."""

from pathlib import Path

import pytest

import spantables
from spantables.slabs import notes
from spantables.slabs.notes.table import PLACE
from spantables.sweep.stored_notes import masks_of
from tests.support import deck_study, trussed_study

RELEASED = [line.split() for line in Path(__file__).with_name("note_bits.txt").read_text().splitlines()]


def test_every_released_note_keeps_its_bit():
    assert len(RELEASED) > 100
    for system, place, name in RELEASED:
        assert masks_of(system)[name] == 2 ** int(place), (system, name)


@pytest.mark.parametrize("system", notes.OF_SYSTEM)
def test_no_two_notes_of_a_system_share_a_bit(system):
    assert len(set(masks_of(system).values())) == len(notes.OF_SYSTEM[system])


def test_a_misspelt_note_fails():
    with pytest.raises(KeyError):
        notes.merged({"toping_too_thin": False})


@pytest.mark.parametrize(
    ("study", "moved"),
    [
        (deck_study(depth_mm=[100, 200], span_m=[2.0, 3.0, 9.0]), "outside_tested_range"),
        (trussed_study(span_m=[2.0, 3.0, 9.0]), "cannot_carry_itself"),
    ],
)
def test_a_note_beyond_the_first_63_bits_reads_as_any_other(monkeypatch, tmp_path, study, moved):
    def printed(folder):
        files = {p.name: p for p in spantables.catalogue(study, folder, formats=["nc", "csv", "pdf", "html"])}
        table = spantables.to_dataframe(files["results.nc"])
        return {name: path.read_bytes() for name, path in files.items() if name.endswith(".csv")}, table

    usual, table = printed(tmp_path / "usual")
    assert table["note"].str.contains(moved).any()
    monkeypatch.setitem(PLACE, moved, 70)
    wide, wide_table = printed(tmp_path / "wide")
    with spantables.open_results(tmp_path / "wide" / "results.nc") as stored:
        assert moved in stored["note_2"].attrs["flag_meanings"] and stored["note_2"].any()
    assert [set(text.split("; ")) for text in wide_table["note"]] == [
        set(t.split("; ")) for t in table["note"]
    ]
    for name, content in usual.items():
        assert sorted(wide[name]) == sorted(content), name  # the notes may change their order
