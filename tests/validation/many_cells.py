"""Asking the engine for a list of unlike cells in one call."""

import numpy as np

import spantables
from spantables.sweep.cells import assess


def outcome_of_each(study, cases):
    """Each case replaces some inputs of the study. The answers have one value for each case."""
    study = spantables.load_study(study)
    names = dict.fromkeys(name for case in cases for name in case)
    return assess(study, {name: np.array([(study.grid | case)[name] for case in cases]) for name in names})


def each(values, cases):
    return np.broadcast_to(values, len(cases)).tolist()


def wrong_notes(study, rows):
    """Of rows with a note, a case and whether the note holds there: those that the engine has otherwise."""
    notes = outcome_of_each(study, [case for _, case, _ in rows]).notes
    return [row for at, row in enumerate(rows) if each(notes.get(row[0], False), rows)[at] != row[2]]


def below(note, name, limit, *, step=0.1, **case):
    """The rows of a note that holds where an input is under a limit."""
    return [(note, case | {name: limit - step}, True), (note, case | {name: limit + step}, False)]


def above(note, name, limit, *, step=0.1, **case):
    return below(note, name, limit, step=-step, **case)
