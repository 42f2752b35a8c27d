"""The shapes among which a search chooses. A shape is a row: its free sizes, then its places in lists."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from spantables.design.cells import combinations, count, limit
from spantables.inputs import Input, keys_with
from spantables.mechanics.arrays import Array
from spantables.messages import Message
from spantables.study.grid import listed
from spantables.study.model import Study

STEP = 0.1  # mm: a drawing gives sizes no finer
_MOST_ASSUMPTIONS = 64


def size_keys(study: Study) -> list[str]:
    return [name for name in keys_with("profile_place") if name in study.inputs]


def is_count(study: Study, name: str) -> bool:
    return name in size_keys(study) and getattr(study.inputs[name].kind, "whole", False)


def _bears_on_a_shape(item: Input) -> bool:
    """On its span or on its marks: an overhang must be cast too, and fire and bond rules have ranges."""
    return item.before_curing or item.topic in ("supports", "fire") or item.name == "method"


@dataclass(frozen=True)
class Space:
    bounds: Mapping[str, tuple[float, float]]
    lists: Mapping[str, tuple[Any, ...]]  # sheets, counts and other choices
    assumed: Mapping[str, Array]  # a row for each combination that a shape must satisfy
    least: Mapping[str, float]  # of a size that may also be zero, the least that is not

    @classmethod
    def of(cls, study: Study) -> "Space":
        axes = {name: values for name, values in study.axes.items() if _bears_on_a_shape(study.inputs[name])}
        free = [
            name for name in size_keys(study) if not is_count(study, name) and len(axes.get(name, ())) > 1
        ]
        assumed = {name: values for name, values in axes.items() if study.inputs[name].role != "choice"}
        limit(study, assumed, _MOST_ASSUMPTIONS, Message("assumptions", "hipóteses"))
        lists = {name: values for name, values in axes.items() if name not in (*free, *assumed)}
        return cls(
            {name: (axes[name][0], axes[name][-1]) for name in free},
            lists | {"thickness_mm": listed(study.grid["thickness_mm"])},
            {name: row[:, None] for name, row in combinations(assumed, np.arange(count(assumed))).items()},
            {name: getattr(study.inputs[name].kind, "low") for name in free if axes[name][0] == 0},  # noqa: B009
        )

    @property
    def free(self) -> int:
        return len(self.bounds)

    @property
    def ends(self) -> Array:
        """The lowest row and the highest."""
        return np.array([*self.bounds.values(), *((0, len(own) - 1) for own in self.lists.values())], float).T

    @property
    def middle(self) -> Array:
        return self.rounded(self.ends.mean(axis=0))

    def column(self, name: str) -> int:
        return [*self.bounds, *self.lists].index(name)

    def rounded(self, rows: Array) -> Array:
        steps = [STEP] * self.free + [1] * len(self.lists)
        return np.clip((np.round(rows / steps) * steps).round(6), *self.ends)

    def random(self, random: np.random.Generator, size: int) -> Array:
        low, high = self.ends
        half = np.array([0.0] * self.free + [0.499] * len(self.lists))
        return self.rounded(random.uniform(low - half, high + half, (size, len(low))))

    def values(self, rows: Array) -> dict[str, Array]:
        sizes = dict(zip(self.bounds, rows.T, strict=False))
        sizes |= {name: np.where(sizes[name] < least, 0.0, sizes[name]) for name, least in self.least.items()}
        places = rows.T[self.free :].astype(int)
        return sizes | {
            name: np.array(own)[place] for (name, own), place in zip(self.lists.items(), places, strict=True)
        }

    def one(self, row: Array) -> dict[str, Any]:
        return {name: column[0].item() for name, column in self.values(row[None]).items()}

    def chosen(self, shape: Mapping[str, Any]) -> dict[str, Any]:
        """Of all that is told of a shape, the values that a search chooses."""
        return {name: shape[name] for name in (*self.bounds, *self.lists)}

    def with_bounds(self, name: str, low: float, high: float) -> "Space":
        return replace(self, bounds={**self.bounds, name: (low, high)})

    def with_one_more(self, name: str) -> "Space":
        return replace(self, lists={**self.lists, name: (*self.lists[name], self.lists[name][-1] + 1)})
