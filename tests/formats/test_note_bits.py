"""Programs and stored results hold the masks of the notes, so no released note may move."""

from pathlib import Path

import pytest

from spantables.slabs import notes

RELEASED = [line.split() for line in Path(__file__).with_name("note_bits.txt").read_text().splitlines()]


def test_every_released_note_keeps_its_bit():
    assert len(RELEASED) > 100
    for system, place, name in RELEASED:
        assert name in notes.OF_SYSTEM[system] and notes.BIT[name] == 2 ** int(place), (system, name)


@pytest.mark.parametrize("system", notes.OF_SYSTEM)
def test_no_two_notes_of_a_system_share_a_bit(system):
    masks = [notes.BIT[name] for name in notes.OF_SYSTEM[system]]
    assert len(set(masks)) == len(masks) and min(masks) > 0


def test_a_misspelt_note_fails():
    with pytest.raises(KeyError):
        notes.merged({"toping_too_thin": False})
