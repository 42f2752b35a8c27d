"""A uniform load of limited length at its worst place, left out wherever it would help."""

from functools import lru_cache

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.beams.analysis import point_cases

STEP = 0.01  # of the reference span: between the places of a patch, and between its lengths
LENGTHS = 701  # longer patches count as covering the whole beam
_STATIONS = np.linspace(0, 1, 101)
_SECTIONS = np.linspace(0.3, 0.7, 41)  # of each span, for sagging


def _influence_lines(lengths: tuple[float, ...], effect: str) -> Array:
    """By the place of the load, then that of the effect."""
    cases = point_cases(np.array([lengths]), _STATIONS)
    if effect != "sagging":
        return cases.at_supports()[effect][0]
    a, spans = np.tile(_STATIONS, len(lengths))[:, None, None], len(lengths)
    free = np.minimum(a, _SECTIONS) * (1 - np.maximum(a, _SECTIONS))
    lines = cases.in_spans(_SECTIONS)["sagging"][0] + ((cases.left + cases.right) * lengths)[..., None] * free
    return lines[:, : (spans + 1) // 2 if lengths == lengths[::-1] else spans].reshape(len(a), -1)


def _worst_windows(places: Array, areas: Array) -> Array:
    """The largest rise of any of the running areas over each length."""
    grid = np.arange(0, places[-1] + STEP, STEP)
    running = np.array([np.zeros(len(grid)), *(np.interp(grid, places, area) for area in areas.T)]).T.copy()
    worst = np.full(LENGTHS, running[-1].max())
    for steps in range(min(len(grid), LENGTHS - 1)):
        worst[steps] = (running[steps:] - running[: len(grid) - steps]).max()
    return worst


@lru_cache(maxsize=4096)
def on_spans(lengths: tuple[float, ...], effect: str) -> Array:
    """The largest effect of a unit load for each of the patch's lengths."""
    adverse = _influence_lines(lengths, effect).clip(0)
    starts = np.cumsum([0.0, *lengths[:-1]])
    places = (starts[:, None] + np.outer(lengths, _STATIONS)).ravel()
    strips = (adverse[1:] + adverse[:-1]) / 2 * np.diff(places)[:, None]
    return _worst_windows(places, np.vstack([0 * adverse[:1], np.cumsum(strips, axis=0)]))


@lru_cache(maxsize=64)
def on_overhang(back_span: float, effect: str) -> Array:
    """As `on_spans`, at the root of an overhang of unit length. Without a back span it is built in."""
    x = _STATIONS[:, None]
    moment = x - x**2 / 2  # of the load from the tip to x
    if effect == "hogging" or not back_span:
        return _worst_windows(_STATIONS, moment if effect == "hogging" else x)
    beyond = np.arange(1, round(back_span / STEP) + 1)[:, None] * STEP
    behind, lever = beyond - beyond**2 / (2 * back_span), moment / back_span
    if effect == "shear":
        areas = np.block([[x, lever], [1 + 0 * behind, lever[-1] + behind]])
    else:
        areas = np.vstack([x + lever, 1 + lever[-1] + behind])
    return _worst_windows(np.append(_STATIONS, 1 + beyond), areas)


def read(tables: Array, row: Array, length: Array) -> Array:
    """From tables of patch lengths, one to a row."""
    position = np.clip(np.nan_to_num(length / STEP), 0, LENGTHS - 1.000001)
    index = position.astype(int)
    below, above = tables[row, index], tables[row, index + 1]
    return below + (position - index) * (above - below)
