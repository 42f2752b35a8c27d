"""One sheet over several bays of any lengths, each with its own props: the largest effects in each bay."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.beams.analysis import (
    EFFECTS,
    Cases,
    Coefficients,
    patterns,
    peak,
    point_cases,
    uniform_cases,
)
from spantables.mechanics.beams.arrangements import POWERS
from spantables.mechanics.beams.beam import solve

_PLACES = np.linspace(0, 1, 13)  # of a load, and of a section, in each space between supports
_SECTIONS = np.linspace(0, 1, 31)  # under uniform loads, whose peak may lie close to a support
_BETWEEN_PLACES = 1.03  # what a patch may gain between the places that are tried
_AT_PROPS = "prop_reaction"
_KEYS = (*EFFECTS, _AT_PROPS)
_MOST_CARRIED = 2.0  # an end moment's effect in any spans, over that in equal ones


def _relieved(cases: Cases, share: Array) -> Cases:
    """With no inner moment above its own largest less that share."""
    hogging = cases.hogging.copy()
    inner = hogging[..., 1:-1]
    np.minimum(inner, (1 - share)[:, None, None] * inner.max(axis=1, keepdims=True).clip(0), out=inner)
    return Cases(cases.lengths, cases.uniform, cases.left, cases.right, hogging)


def _at_ends(cases: Cases) -> dict[str, Array]:
    """By layout, case, space and end of the space."""
    left, right = cases.shears()
    reactions, outer = np.zeros_like(cases.hogging), np.zeros_like(cases.hogging)
    reactions[..., 1:-1] = right[..., :-1] + left[..., 1:]
    outer[..., 0], outer[..., -1] = left[..., 0], right[..., -1]
    at_supports = {"hogging": cases.hogging, "inner_reaction": reactions, "end_reaction": outer}
    found = {name: np.stack([at[..., :-1], at[..., 1:]], axis=-1) for name, at in at_supports.items()}
    return found | {"shear": np.stack([left, right], axis=-1)}


def _of_uniform(cases: Cases) -> dict[str, Array]:
    """By layout, space and end."""
    found = _at_ends(cases) | {name: peak(v)[..., None] for name, v in cases.in_spans(_SECTIONS).items()}
    return {name: values.max(axis=1) for name, values in found.items()}


def _influences(cases: Cases) -> dict[str, Array]:
    """By layout, place of a unit load, space, and end or section."""
    a = np.tile(_PLACES, cases.lengths.shape[-1])[:, None, None]
    free = np.minimum(a, _PLACES) * (1 - np.maximum(a, _PLACES))
    own = ((cases.left + cases.right) * cases.lengths)[..., None] * free
    ends = cases.hogging[..., :-1, None] * (1 - _PLACES) + cases.hogging[..., 1:, None] * _PLACES
    return _at_ends(cases) | {"sagging": own - ends}


def _of_point(cases: Cases) -> dict[str, Array]:
    layouts, _, spaces = cases.lengths.shape
    lines = {
        name: values.reshape(layouts, spaces, len(_PLACES), spaces, -1)
        for name, values in _influences(cases).items()
    }
    under_the_load = np.einsum("lsxsx->lsx", lines.pop("sagging"))
    found = {name: peak(np.moveaxis(values, 2, -1)).max(axis=1) for name, values in lines.items()}
    # A load on a long space further on may make a short one sag most at a support.
    at_supports = peak(np.moveaxis(-lines["hogging"], 2, -1)).max(axis=1)
    sagging = np.concatenate([peak(under_the_load)[..., None], at_supports], axis=-1)
    return found | {"sagging": sagging, "deflection": np.zeros((layouts, spaces, 1))}


def _of_patch(cases: Cases, length: float) -> dict[str, Array]:
    """A uniform load of that length at its worst place, and one that covers all that does harm."""
    lengths = cases.lengths[:, 0]
    places = ((np.cumsum(lengths, axis=1) - lengths)[..., None] + lengths[..., None] * _PLACES).reshape(
        len(lengths), -1
    )
    starts = np.concatenate([places, places - length], axis=1)[..., None]
    covered = np.minimum(places[:, None, 1:], starts + length) - np.maximum(places[:, None, :-1], starts)
    covered = np.concatenate([np.diff(places)[:, None], covered.clip(0)], axis=1)
    found = {}
    for name, lines in _influences(cases).items():
        adverse = lines.clip(0).reshape(*places.shape, -1)
        areas = (covered @ (adverse[:, 1:] + adverse[:, :-1])).reshape(len(places), -1, *lines.shape[2:])
        found[name] = np.array([areas[:, 1:].max(axis=(1, 3)), areas[:, 0].max(axis=-1)])
    return found


def _redistributed(
    cases: Cases, share: Array, effects_of: Callable[[Cases], dict[str, Array]]
) -> dict[str, Array]:
    """Forces must be carried both before and after the supports yield. Deflections stay elastic."""
    found = effects_of(cases)
    if np.any(share):
        after = effects_of(_relieved(cases, share))
        found |= {name: np.maximum(found[name], after[name]) for name in EFFECTS if name != "deflection"}
        found["hogging"] = after["hogging"]
    return found


def _solved(spans: Array, props: Array, share: Array, patch: float) -> Array:
    """By effect, kind of load, bay and layout, in units of each bay's own spaces. All have as many spaces."""
    bays = spans.shape[1]
    space = spans / (props + 1)
    bay = np.repeat(np.tile(np.arange(bays), len(spans)), (props + 1).ravel()).reshape(len(spans), -1)
    lengths, loaded = np.take_along_axis(space, bay, axis=1), patterns(bay.shape[1])[:, 1:]
    loaded = np.vstack([loaded, 1 - loaded[3:]])  # these make a short space sag at its supports
    moving = point_cases(lengths, _PLACES)
    kinds = [
        _redistributed(uniform_cases(lengths, loaded[:1], 0.0), share, _of_uniform),
        _redistributed(uniform_cases(lengths, loaded, 0.0), share, _of_uniform),
        _redistributed(moving, share, _of_point),
    ]
    patches = _of_patch(moving, patch) if patch else {}
    ends_on_a_prop = np.pad(np.diff(bay) == 0, ((0, 0), (0, 1)))
    within = bay == np.arange(bays)[:, None, None]
    found = np.ones((len(_KEYS), 4, bays, len(spans)))
    for row, key in enumerate(_KEYS):
        effect = "inner_reaction" if key == _AT_PROPS else key
        for kind, effects in enumerate(kinds):
            values = effects[effect][..., 1] * ends_on_a_prop if key == _AT_PROPS else effects[effect].max(-1)
            largest = np.where(within, values, 0.0).max(axis=-1)
            found[row, kind] = largest / space.T ** (POWERS[effect] - (kind == 2))
        if effect in patches:
            part, whole = (np.where(within, each, 0.0).max(axis=-1) for each in patches[effect])
            found[row, 3] = np.minimum(_BETWEEN_PLACES * part / np.maximum(whole, 1e-300), 1.0)
    found[:, 1] = np.maximum(found[:, 0], found[:, 1])
    return found


def _distinct(columns: Sequence[Array]) -> tuple[Array, Array]:
    """The different rows that those arrays make, and the row of each element. Put small arrays first."""
    code: Array = np.zeros((), int)
    for column in columns:
        values, index = np.unique(column, return_inverse=True)
        code = code * len(values) + index.reshape(np.shape(column))
        if code.max() > 2**40:
            code = np.unique(code, return_inverse=True)[1].reshape(code.shape)
    _, first, where = np.unique(code, return_index=True, return_inverse=True)
    rows = [np.broadcast_to(column, code.shape).flat[first] for column in columns]
    return np.stack(rows, axis=1).astype(float), where.reshape(code.shape)


class Sheet:
    """Over those spans. `patch` is the length of a load that is shorter than the sheet, or zero."""

    def __init__(self, spans: Sequence[Array], patch: float) -> None:
        self.spans, self.patch = [np.where(span > 0, span, 1.0) for span in spans], patch
        self._known: dict[bytes, Array] = {}

    def on(self, props: Sequence[Array], redistribution: Array) -> list["BayLayouts"]:
        """With so many lines of props in each bay. Each distinct layout is solved once."""
        bays = len(self.spans)
        rows, where = _distinct([*self.spans, np.nan_to_num(redistribution), *props])
        new = rows[[row.tobytes() not in self._known for row in rows]]
        for count in np.unique(counts := new[:, -bays:].sum(axis=1)):
            like = new[counts == count]
            solved = _solved(like[:, :bays], like[:, -bays:].astype(int), like[:, bays], self.patch)
            self._known |= {row.tobytes(): solved[..., at] for at, row in enumerate(like)}
        table = np.stack([self._known[row.tobytes()] for row in rows], axis=-1)
        spaces = rows[:, :bays] / (rows[:, -bays:] + 1)
        regular = (np.ptp(spaces, axis=1) < 1e-6) & (rows[:, bays] == 0)
        found = []
        for bay in range(bays):
            near = spaces[:, max(bay - 1, 0) : bay + 2] / spaces[:, bay, None]
            found.append(BayLayouts(table[:, :, bay], where, np.minimum(near, 1 / near).min(axis=1), regular))
        return found


@dataclass(frozen=True, eq=False)
class BayLayouts:
    """What `Layouts` gives for any arrangement, for the real one of one bay."""

    table: Array  # by effect, kind of load and layout
    where: Array  # each slab's layout
    ratios: Array  # by layout: the least of a space in this bay and one beside it, over the greater
    regular: Array
    overhang: Array = 0.0  # beyond this bay, in its spaces
    at_props: bool = False  # reactions are those of the props alone

    @cached_property
    def ratio(self) -> Array:
        return self.ratios[self.where]

    def is_regular(self, _: Array) -> Array:
        return self.regular[self.where] & (self.overhang == 0)

    def sag_span(self, _: Array) -> Array:
        return 1.0

    def _row(self, effect: str) -> Array:
        return self.table[_KEYS.index(_AT_PROPS if self.at_props and effect == "inner_reaction" else effect)]

    def coefficients(self, effect: str, _: Array) -> Coefficients:
        c, a = Coefficients(*(values[self.where] for values in self._row(effect)[:3])), self.overhang
        if not np.any(a):
            return c
        equal = (solve([1.0] * count, 0.0, 0.0)(f"carried_{effect}").point for count in (2, 3, 4))
        carried = _MOST_CARRIED * reduce(np.maximum, equal)
        uniform = carried * a**2 / 2
        return Coefficients(c.everywhere + uniform, c.patterned + uniform, np.maximum(c.point, carried * a))

    def patch_share(self, effect: str, *_: Array) -> Array:
        return 1.0 if np.any(self.overhang) else self._row(effect)[3][self.where]
