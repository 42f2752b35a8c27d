"""Seeded floors in which every pair of options meets, for each system and standard.

The options come from the inputs' declarations, so a new input is covered without a change here.
"""

import warnings
from dataclasses import dataclass
from functools import cache, cached_property
from zlib import crc32

import numpy as np

import spantables
from spantables.codes.editions import EDITIONS
from spantables.inputs import inputs_of
from spantables.inputs.kinds import Names, Numbers
from spantables.sweep.cells import assess
from tests.support import DRAWN_DECK, deck_study, quick, trussed_study
from tests.validation.ribs import joist_study

# The only values that the declarations cannot give: sizes that suit each other, and usual loads.
USUAL = {
    "span_m": (2.0, 2.9, 3.5),
    "adjacent_span_ratio": (1.0, 0.8, 1.25),
    "cantilever_m": (0.0, 0.5, 1.0),
    "support_width_mm": (0.0, 200.0),
    "truss": ("TR12645", "TR12646"),
    "top_steel_mm2_m": (450.0, 600.0),
    "top_diameter_mm": (8.0, 10.0),
    "bar_count": (1, 2),
    "bar_diameter_mm": (8.0, 10.0),
    "stud_diameter_mm": (13.0, 16.0),
    "point_load_kn": (0.0, 2.0),
    "mesh_mm2_m": (0.0, 280.0),
    "min_frequency_hz": (0.0, 5.0),
    "slab_redistribution": (0.0, 0.15),
    "form_redistribution": (0.0, 0.15),
    "max_props": (3, 12),
    "rib_width_mm": (90.0, 100.0),
    "declared_weight_kn_m2": (2.3, 2.6),
    "block_kn_m3": (0.4, 6.0),
    "block_height_mm": (120.0, 130.0),
}
# Without the supports' widths the floors share their beams, and are much quicker to judge.
PLAIN_SUPPORTS = {"support_width_mm": 0.0, "span_measure": "centres"}
# Under these each span of a rib is a beam of its own, for each number of joists, which is slow.
# The last variant alone has them, on one or two spans.
_ON_FEW_RIBS = ("wall_along_kn_m", "point_load_kn")
_MOST_OPTIONS = 5
_STEP = 1.12


def _document(code, system, variant):
    if system == "joist":
        return joist_study(topping_mm=50, fck_mpa=30) | {"code": code}
    if system == "trussed":
        return trussed_study(code, block_height_mm=120, fck_mpa=30)
    drawn = DRAWN_DECK | {"sheet": [DRAWN_DECK["sheet"][0] | {"embossment_factor": 0.9}]}
    is_drawn = (code in ("en1994-2004", "sdi-c-2017")) != (variant == 2)
    top = {"top_steel_mm2_m": 500} if "top_steel_mm2_m" in inputs_of(code) else {}
    return deck_study(code, drawn if is_drawn else None, depth_mm=150, fck_mpa=28, **top)


def _switched_on(kind):
    """A value for an input that is off: a light load, or a limit in the middle of its range."""
    value = np.sqrt(kind.low * kind.high) if kind.low else kind.high / 20
    return max(round(value), 1) if kind.whole else float(f"{value:.2g}")


def _around(kind, value):
    other = value + 1 if kind.whole else float(f"{value * _STEP:.4g}")
    return (value, other if other <= kind.high else float(f"{value / _STEP:.4g}"))


def _levels(study, item, *, optional):
    """None for an input that stays out of these floors."""
    name, kind = item.name, item.kind
    if name not in study.grid and (not optional or item.profile_place or name in ("depth_mm", "topping_mm")):
        return None
    if name == "thickness_mm":
        is_drawn = study.product.profile_mm and study.system == "deck"
        return (0.9, 1.2) if is_drawn else tuple(sheet.thickness_mm for sheet in study.product.sheet[-2:])
    if name in USUAL:
        # A deck needs no bars, and a rib sizes its own top steel.
        off = {"bar_count": "deck"}.get(name) == study.system or (
            name == "top_steel_mm2_m" and study.system != "deck"
        )
        if name == "bar_diameter_mm" and study.system == "deck":
            return (10.0, 12.5)  # a deck that is only formwork needs more
        return (item.off, USUAL[name][0]) if off else USUAL[name]
    if isinstance(kind, Names | Numbers):
        return kind.options[:_MOST_OPTIONS]
    if name in study.grid:
        value = study.grid[name]
        return _around(kind, value) if value else (value, _switched_on(kind))
    # A value of the sheet is varied only where the product has one, since it must suit the others.
    product = study.product.plain()
    if own := product.get(name) or product.get("sheet", [{}])[-1].get(name):
        return (own, float(f"{own / _STEP:.4g}")) if item.topic != "sheet" or item.method else None
    return None if item.topic == "sheet" else _around(kind, _switched_on(kind))


@dataclass(frozen=True)
class Family:
    """The floors of one system and standard. Odd variants also give the inputs that have no default."""

    code: str
    system: str
    variant: int

    def __str__(self):
        return f"{self.code}-{self.system}-{self.variant}"

    def random(self, purpose):
        return np.random.default_rng(crc32(f"{self} {purpose}".encode()))

    @cached_property
    def document(self):
        return _document(self.code, self.system, self.variant)

    @cached_property
    def study(self):
        return spantables.load_study(self.document)

    @cached_property
    def levels(self):
        found = {
            name: _levels(self.study, item, optional=self.variant % 2)
            for name, item in self.study.inputs.items()
        }
        if self.study.is_ribbed:
            found |= {"slab_spans": (1, 2)} if self.variant == 3 else dict.fromkeys(_ON_FEW_RIBS, (0.0,))
        return {name: levels for name, levels in found.items() if levels}

    def outcome(self, floors, study=None):
        return assess(study or self.study, floors)

    def _values(self, picks):
        return {name: np.array(levels)[picks[:, i]] for i, (name, levels) in enumerate(self.levels.items())}

    @cached_property
    def floors(self):
        """Each input's value in each floor. Floors that carry a load are taken first."""
        sizes = np.array([len(levels) for levels in self.levels.values()])
        picks = self.random("floors").integers(sizes, size=(quick(400, soak=1200), len(sizes)))
        with np.errstate(all="ignore"):
            loaded = self.outcome(self._values(picks) | PLAIN_SUPPORTS).load > 0
        return self._values(picks[covering(picks, sizes, loaded)])

    @property
    def count(self):
        return len(self.floors["span_m"])

    def floor(self, number):
        return {name: values[number].item() for name, values in self.floors.items()}

    def validated(self, floor, document=None):
        """That floor's study, as a user would write it: without the inputs that the others forbid."""
        document = document or self.document
        grid = document["grid"] | floor
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", spantables.SpantablesWarning)
            while True:
                try:
                    return spantables.load_study(document | {"grid": grid})
                except spantables.InputError as error:
                    name = error.messages[0].path.removeprefix("grid.")
                    if name not in grid:
                        raise
                    del grid["formwork_only" if name == "bar_count" else name]


def covering(picks, sizes, preferred):
    """Rows of `picks` in which every pair of levels meets, chosen greedily."""
    starts = np.cumsum(sizes) - sizes
    has = np.zeros((len(picks), sizes.sum()), np.float32)
    np.put_along_axis(has, picks + starts, 1, axis=1)
    owner = np.repeat(np.arange(len(sizes)), sizes)
    missing, chosen = (owner[:, None] != owner).astype(np.float32), []
    for allowed in (np.flatnonzero(preferred), np.arange(len(picks))):
        while len(allowed) and (gains := (has[allowed] @ missing * has[allowed]).sum(axis=1)).max():
            chosen.append(allowed[gains.argmax()])
            missing *= 1 - np.outer(has[chosen[-1]], has[chosen[-1]])
    assert not missing.any(), "draw more floors"
    return np.array(chosen)


@cache
def families():
    """Every system and standard. The quick sample has one variant of each."""
    pairs = [(code, system) for code, edition in EDITIONS.items() for system in edition.systems]
    return [
        Family(code, system, variant)
        for place, (code, system) in enumerate(pairs)
        for variant in quick([(place + place // 6) % 2], soak=range(4))
    ]


def described(family, floors, number):
    """For a failure's message: the inputs in which that floor differs from its family's study."""
    grid = family.study.grid
    values = {name: np.asarray(column)[number].item() for name, column in floors.items()}
    return {name: value for name, value in values.items() if value != grid.get(name)}
