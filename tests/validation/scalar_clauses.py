"""Compares a clause's array function with a second, scalar writing of it, on seeded arguments."""

import inspect
import zlib

import numpy as np

SAMPLES = 400


def near(*limits):
    """Values at each limit and half a unit to either side, so that a limit cannot move unseen."""
    return [limit + step for limit in limits for step in (-0.5, 0, 0.5)]


def agree(ours, scalar, ranges):
    """`ranges` gives each of the scalar function's arguments its (low, high), or a list of its values."""
    random = np.random.default_rng(zlib.crc32(scalar.__name__.encode()))
    drawn = {
        name: random.choice(own, SAMPLES) if isinstance(own, list) else random.uniform(*own, SAMPLES)
        for name, own in ((name, ranges[name]) for name in inspect.signature(scalar).parameters)
    }
    expected = [scalar(**{name: values[i].item() for name, values in drawn.items()}) for i in range(SAMPLES)]
    with np.errstate(all="ignore"):
        found = ours(**drawn)
    found = np.stack(np.broadcast_arrays(*found), axis=-1) if isinstance(found, tuple) else found
    np.testing.assert_allclose(np.array(found, float), np.array(expected, float), rtol=1e-9, atol=1e-12)


def second_writing(usual):
    """A decorator that makes a test of a scalar function. `usual` has the ranges that most share."""

    def of(ours, **ranges):
        def as_test(scalar):
            def test():
                agree(ours, scalar, usual | ranges)

            return test

        return as_test

    return of
