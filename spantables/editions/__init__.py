"""Two editions of a catalogue, compared cell by cell."""
