"""An elastic beam of constant stiffness on any spans, with an overhang, by the three-moment equation.

Many layouts are solved at once. Arrays run over layouts, then load cases, then spans or supports.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array

EFFECTS = ("sagging", "hogging", "shear", "end_reaction", "inner_reaction", "deflection")
# Of the overhang, which lies beyond the first support.
ROOT_EFFECTS = ("root_hogging", "root_shear", "root_reaction", "tip_deflection")
_STATIONS = np.linspace(0, 1, 41)


class Coefficients(NamedTuple):
    """The largest effect of unit loads. Multiply moments by w L² or P L, and forces by w L or P."""

    everywhere: Array  # a uniform load on all spans
    patterned: Array  # a uniform load on whichever spans are worst
    point: Array  # a point load at its worst position


@dataclass(frozen=True)
class Cases:
    """A beam under load cases. EI is one."""

    lengths: Array
    uniform: Array  # the load on each span
    left: Array  # each span's reactions if it were simply supported
    right: Array
    hogging: Array  # at each support

    def shears(self) -> tuple[Array, Array]:
        """At the left and at the right end of each span."""
        transfer = -np.diff(self.hogging) / self.lengths
        return self.left + transfer, self.right - transfer

    def at_supports(self) -> dict[str, Array]:
        """Each effect at every place where it occurs. The load on the overhang itself is left out."""
        left, right = self.shears()
        return {
            "hogging": self.hogging[..., 1:-1],
            "shear": np.concatenate([left, right], axis=-1),
            "end_reaction": np.stack([left[..., 0], right[..., -1]], axis=-1),
            "inner_reaction": right[..., :-1] + left[..., 1:],
        }

    def in_spans(self, x: Array) -> dict[str, Array]:
        """At the shares x of each span, along a new last axis. A point load's own part is left out."""
        length, w = self.lengths[..., None], self.uniform[..., None]
        left, right = self.hogging[..., :-1, None], self.hogging[..., 1:, None]
        free, arch = w * length**2, x * (1 - x)
        bent = free * (arch * (1 + arch) / 24) - left * (arch * (2 - x) / 6) - right * (arch * (1 + x) / 6)
        return {"sagging": free * (arch / 2) - left * (1 - x) - right * x, "deflection": bent * length**2}

    def root_rotation(self) -> Array:
        """Positive where it lowers the tip."""
        length, root, far = self.lengths[..., 0], self.hogging[..., 0], self.hogging[..., 1]
        return length * (root / 3 + far / 6 - self.uniform[..., 0] * length**2 / 24)

    def relieved(self, share: Array) -> "Cases":
        """With no inner moment above the largest of any case less that share (moment redistribution)."""
        hogging = self.hogging.copy()
        inner = hogging[..., 1:-1]
        np.minimum(inner, ((1 - share) * inner.max(axis=(1, 2), initial=0))[:, None, None], out=inner)
        return replace(self, hogging=hogging)


def _hogging(lengths: Array, left: Array, right: Array, root: Array) -> Array:
    """`left` and `right` are six times each span's free end rotations, and `root` the overhang's moment."""
    layouts, cases, spans = left.shape
    hogging = np.zeros((layouts, cases, spans + 1))
    hogging[..., 0] = root
    if spans > 1:
        inner = np.arange(spans - 1)
        flexibility = np.zeros((layouts, spans - 1, spans - 1))
        flexibility[:, inner, inner] = 2 * (lengths[:, :-1] + lengths[:, 1:])
        flexibility[:, inner[1:], inner[:-1]] = flexibility[:, inner[:-1], inner[1:]] = lengths[:, 1:-1]
        rotations = right[..., :-1] + left[..., 1:]
        rotations[..., 0] -= hogging[..., 0] * lengths[:, :1]
        hogging[..., 1:-1] = rotations @ np.linalg.inv(flexibility)
    return hogging


def uniform_cases(lengths: Array, loads: Array, root: Array) -> Cases:
    """`loads` has a row of span loads for each case, and `root` each layout's and case's end moment."""
    length = lengths[:, None]
    turn, share = loads * length**3 / 4, loads * length / 2
    return Cases(length, loads[None], share, share, _hogging(lengths, turn, turn, root))


def point_cases(lengths: Array, x: Array) -> Cases:
    """A case for a unit load at each share x of each span in turn."""
    spans, length = lengths.shape[1], lengths[:, None]
    loaded, a = np.repeat(np.eye(spans), len(x), axis=0), np.tile(x, spans)[:, None]
    turn = loaded * a * (1 - a) * length**2
    hogging = _hogging(lengths, turn * (2 - a), turn * (1 + a), 0.0)
    return Cases(length, 0 * loaded[None], loaded * (1 - a), loaded * a, hogging)


def patterns(spans: int) -> Array:
    """All members loaded; every other one; and those beside each support, then every other one.

    The overhang is the first member. A long one makes an inner support sag, most of all with both spans
    beside that support empty. No other pattern gives a larger effect.
    """
    member = np.arange(spans + 1)
    beside = [np.where(member > at, member - at - 1, at - member) % 2 == 0 for at in range(spans)]
    empty_beside = [~loaded for loaded in beside[1:]]
    return np.array([member >= 0, member % 2 == 0, member % 2 == 1, *beside, *empty_beside], float)


def peak(values: Array) -> Array:
    """The top of a smooth curve through evenly spaced values along the last axis."""
    best = values.argmax(axis=-1)[..., None]
    middle = best.clip(1, values.shape[-1] - 2)
    before, at, after = (np.take_along_axis(values, middle + step, -1)[..., 0] for step in (-1, 0, 1))
    curvature = np.where(best[..., 0] == middle[..., 0], 2 * at - before - after, np.inf)
    return values.max(axis=-1) + (after - before) ** 2 / (8 * np.maximum(curvature, 1e-300))


def _sagging_shear(cases: Cases, sagging: Array) -> Array:
    """Where the bottom is in tension: at the beam's ends, and where an inner span's moment changes sign.

    Behind an overhang, it is no more than the end's shear without the overhang's moment.
    """
    left, right = cases.shears()
    first = left[..., :1] - cases.hogging[..., :1] / cases.lengths[..., :1]
    inner = np.sqrt(2 * cases.uniform * sagging.clip(0))[..., 1:-1]
    return np.concatenate([first, inner, right[..., -1:]], axis=-1)


def _of_spans(cases: Cases) -> dict[str, Array]:
    """By layout and case, without point loads in the spans. A slope is a deflection over its own span."""
    found = cases.at_supports() | {name: peak(v) for name, v in cases.in_spans(_STATIONS).items()}
    found["slope"] = found["deflection"] / cases.lengths
    found["sagging_shear"] = _sagging_shear(cases, found["sagging"])
    return {name: values.max(axis=-1, initial=0) for name, values in found.items()}


def _of_overhang(cases: Cases, overhang: Array, force: Array, own_sag: Array) -> dict[str, Array]:
    back = cases.shears()[0][..., 0]
    return {
        "root_hogging": cases.hogging[..., 0],
        "root_shear": np.maximum(force, back),
        "root_reaction": force + back,
        "tip_deflection": own_sag + overhang * cases.root_rotation(),
    }


def _of_moving_load(cases: Cases) -> dict[str, Array]:
    """By layout. Sagging and deflection are largest under the load."""
    layouts, _, spans = cases.lengths.shape
    x, length = _STATIONS, cases.lengths[:, 0, :, None]
    hogging = cases.hogging.reshape(layouts, spans, len(x), spans + 1)
    left, right = (np.einsum("bsxs->bsx", ends) for ends in (hogging[..., :-1], hogging[..., 1:]))
    arch = x * (1 - x)
    lines = {
        name: np.moveaxis(values.reshape(layouts, spans, len(x), values.shape[-1]), 2, 3)
        for name, values in cases.at_supports().items()
    }
    lines["sagging"] = (arch * length - left * (1 - x) - right * x)[:, None]
    lines["deflection"] = (arch * length**2 * (2 * arch * length - left * (2 - x) - right * (1 + x)) / 6)[
        :, None
    ]
    lines["slope"] = lines["deflection"] / length[:, None]
    lines["sagging_shear"] = lines["end_reaction"]
    return {name: peak(values).max(axis=(1, 2), initial=0) for name, values in lines.items()}


def _redistributed(elastic: dict[str, Array], relieved: dict[str, Array]) -> dict[str, Array]:
    """Forces must be carried both before and after the supports yield. Deflections stay elastic."""
    forces = ("sagging", "shear", "sagging_shear", "end_reaction", "inner_reaction")
    return elastic | {name: np.maximum(elastic[name], relieved[name]) for name in forces}


def envelope(lengths: Array, overhang: Array, redistribution: Array) -> dict[str, Coefficients]:
    """Every effect of each layout, "slope" and "sagging_shear". `lengths` has a row of spans for each."""
    loaded, a = patterns(lengths.shape[1]), overhang[:, None]
    outside = loaded[:, 0]
    uniform = uniform_cases(lengths, loaded[:, 1:], outside * a**2 / 2)
    at_tip = uniform_cases(lengths, 0 * loaded[:1, 1:], a)
    moving = point_cases(lengths, _STATIONS)

    spread, point = _of_spans(uniform), _of_moving_load(moving)
    tip = _of_spans(at_tip)
    # A load in the second span lowers the tip too, and a short overhang's more than one on the tip does.
    point["tip_deflection"] = overhang * peak(moving.root_rotation().reshape(*lengths.shape, -1)).max(axis=1)
    whole = {name: values[:, :1] for name, values in spread.items()}
    if np.any(redistribution):
        everywhere = uniform_cases(lengths, loaded[:1, 1:], a**2 / 2)
        whole = _redistributed(whole, _of_spans(everywhere.relieved(redistribution)))
        spread = _redistributed(spread, _of_spans(uniform.relieved(redistribution)))
        point = _redistributed(point, _of_moving_load(moving.relieved(redistribution)))
        tip = _redistributed(tip, _of_spans(at_tip.relieved(redistribution)))
    spread |= _of_overhang(uniform, a, outside * a, outside * a**4 / 8)
    tip |= _of_overhang(at_tip, a, 1.0, a**3 / 3)

    whole = spread | whole
    found = {
        name: Coefficients(
            whole[name][:, 0],
            np.maximum(values.max(axis=1), whole[name][:, 0]),
            np.maximum(tip[name][:, 0], point.get(name, 0.0)),
        )
        for name, values in spread.items()
    }
    return found | {"hogging": Coefficients(*((1 - redistribution) * c for c in found["hogging"]))}


def carried_over(lengths: Array) -> dict[str, Array]:
    """The largest adverse effects in the spans of a unit moment from the overhang, by layout."""
    cases = uniform_cases(lengths, np.zeros((1, lengths.shape[1])), 1.0)
    found = {name: values[:, 0] for name, values in _of_spans(cases).items()}
    # The overhang's own support is checked with the overhang.
    return found | {"end_reaction": cases.shears()[1][:, 0, -1].clip(0)}


def _reactions(cases: Cases) -> Array:
    """At each support, without the load on the overhang itself."""
    left, right = cases.shears()
    return np.pad(left, ((0, 0), (0, 0), (0, 1))) + np.pad(right, ((0, 0), (0, 0), (1, 0)))


def uplift(lengths: Array, overhang: Array) -> list[Coefficients]:
    """By support, the force that pulls it up. That of a load everywhere is negative where it presses."""
    layouts, spans = lengths.shape
    members, a = np.eye(spans + 1), overhang[:, None]
    by_member = -_reactions(uniform_cases(lengths, members[:, 1:], members[:, 0] * a**2 / 2))
    by_member[:, 0, 0] -= overhang
    at_tip = -_reactions(uniform_cases(lengths, 0 * members[:1, 1:], a))[:, 0]
    at_tip[:, 0] = 0.0
    moving = -_reactions(point_cases(lengths, _STATIONS)).reshape(layouts, spans, len(_STATIONS), spans + 1)
    point = np.maximum(peak(np.moveaxis(moving, 2, 3)).max(axis=1), at_tip).clip(0)
    whole, worst = by_member.sum(axis=1), by_member.clip(0).sum(axis=1)
    return [Coefficients(whole[:, at], worst[:, at], point[:, at]) for at in range(spans + 1)]
