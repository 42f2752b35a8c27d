"""Sobol's indices: the share of an answer's variance that each input causes, alone and with the others."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from spantables.design.factors import Factor
from spantables.design.responses import OUTPUTS, respond
from spantables.mechanics.arrays import Array
from spantables.slabs import notes
from spantables.study.model import Study

CONFIDENCE = 0.95
_RESAMPLES = 200
_RESOLUTION = 0.25  # mm
_NUMBERS_AT_ONCE = 250_000


def sobol(base: Study, factors: Sequence[Factor], *, samples: int, seed: int) -> dict[str, Any]:
    """The indices by output and input, and the share of the sampled slabs that has each note.

    A slab that cannot be built or cannot carry itself counts with a load of zero. An answer that is not
    known for some samples, for want of data, gets no indices.
    """
    from scipy.stats import qmc

    random, size = np.random.default_rng(seed), len(factors)
    a, b = qmc.Sobol(2 * size, bits=64, rng=random).random(samples).T.reshape(2, size, samples)
    # Saltelli's design: A, B, and A with each input in turn taken from B.
    mixed = (np.where(np.arange(size)[:, None] == row, b, a) for row in range(size))
    shares = np.concatenate([a, b, *mixed], axis=1)
    values = np.array([factor.at(row) for factor, row in zip(factors, shares, strict=True)], float)
    found = respond(base, factors, values, _RESOLUTION)

    lacks_data = notes.any_of(found.notes, ("method_not_available",))
    empty = np.isnan(found.load) & ~lacks_data
    no_form = np.isnan(found.unshored) & notes.any_of(found.notes, notes.UNBUILDABLE)
    answers = np.where(empty, 0.0, found.load), np.where(no_form, 0.0, found.unshored)
    return {
        "samples": samples,
        "seed": seed,
        "confidence": CONFIDENCE,
        "evaluations": len(empty),
        "empty_share": float(empty.mean()),
        "unknown_share": {name: float(np.isnan(y).mean()) for name, y in zip(OUTPUTS, answers, strict=True)},
        "note_shares": {name: float(found.notes[name].mean()) for name in notes.raised(found.notes)},
        "indices": {
            name: dict(
                zip((f.name for f in factors), _with_intervals(y.reshape(-1, samples), random), strict=True)
            )
            for name, y in zip(OUTPUTS, answers, strict=True)
        },
    }


def _indices(answers: Array) -> Array:
    """First-order and total, by set and input, from answers by design matrix, set and sample."""
    from scipy.stats import sobol_indices

    matrices, sets, samples = answers.shape
    # scipy cannot take a single input of a single set, so each set is given twice if it is alone.
    answers = np.repeat(answers, 2, axis=1) if sets == 1 else answers
    found = sobol_indices(func={"f_A": answers[0], "f_B": answers[1], "f_AB": answers[2:]}, n=samples)
    return np.reshape([found.first_order, found.total_order], (2, -1, matrices - 2))[:, :sets]


def _with_intervals(answers: Array, random: np.random.Generator) -> list[dict[str, Any]]:
    """Percentile bootstrap. scipy's own takes no seed, and its jackknife grows with the samples squared."""
    inputs, samples = len(answers) - 2, answers.shape[1]
    # By order, then estimate and the two ends, then input. One that changed no sample has zero for all.
    found = np.full((2, 3, inputs), np.nan if np.isnan(answers).any() else 0.0)
    moving = (answers[2:] != answers[0]).any(axis=1)
    if moving.any() and not np.isnan(answers).any():
        answers = answers[np.concatenate([[True, True], moving])]
        at_once, tail = max(_NUMBERS_AT_ONCE // answers.size, 1), (1 - CONFIDENCE) / 2
        sizes = [min(at_once, _RESAMPLES - done) for done in range(0, _RESAMPLES, at_once)]
        again = [_indices(answers.take(random.integers(samples, size=(n, samples)), axis=1)) for n in sizes]
        ends = np.quantile(np.concatenate(again, axis=1), [tail, 1 - tail], axis=1).swapaxes(0, 1)
        found[:, :, moving] = np.concatenate([_indices(answers[:, None]), ends], axis=1)
    return [
        {
            order + suffix: float(found[i, j, place]) + 0.0
            for i, order in enumerate(("first_order", "total_order"))
            for j, suffix in enumerate(("", "_low", "_high"))
        }
        for place in range(inputs)
    ]
