"""The webs of a deck, as the rules for shear and crippling take them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from spantables.codes import en1993_1_3
from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.outline import offsets
from spantables.mechanics.profile import each
from spantables.mechanics.trace import named, plain
from spantables.products.deck_drawing import Wall
from spantables.products.deck_section import DeckSection
from spantables.slabs.deck.cold_formed.effective import deep_enough, web_stiffener_inertia
from spantables.slabs.deck.cold_formed.rules import SheetRules, Web


class _Stiffening(NamedTuple):
    shear_depth: Array = None
    crippling_factor: Array = None
    too_deep: Array = False


class Webs:
    """The two webs of a pitch. Where they differ, both are taken to be as weak as the weaker."""

    def __init__(self, section: DeckSection, rules: SheetRules) -> None:
        self.section, self.rules, self.pitch = section, rules, section.profile
        self.f_y = rules.counted_yield(section.f_y)

    def _ends(self, side: int) -> tuple[Array, Array]:
        """Foot and head, in the coordinates of the drawing."""
        corners, (across, up) = self.pitch.corners, self.section.stretch
        foot, head = (z.real * across + 1j * z.imag * up for z in (corners[:2], corners[:1:-1])[side])
        return foot, head

    def _radius(self, side: int) -> Array:
        """Inside the bend that stands on the support: the larger of the declared and the drawn."""
        section, drawn = self.section, self.pitch.foot_radii[side]
        declared = section.bend_radius
        if not section.deck.is_drawn:
            return declared or self.rules.usual_radius(section.thickness)
        return np.maximum(section.core / 2 if declared is None else declared, drawn - section.core / 2)

    def _stiffening(self, side: int) -> _Stiffening:
        section, t = self.section, self.section.core
        if not (self.are_stiffened and section.drawing.pitch.walls[2 * side].stiffeners):
            return _Stiffening()
        wall: Wall = section.drawing.walls[0] if side == 0 else section.drawing.walls[2].reversed()
        foot, head = self._ends(side)
        first, last = wall.stiffeners[0].folds[0], wall.stiffeners[-1].folds[-1]
        away = offsets(wall.line.points[..., first : last + 1], each(foot), each(head))
        edges = abs(away[..., [s.folds[end] - first for s in wall.stiffeners for end in (0, -1)]])
        e_max, on_both_sides = abs(away).max(axis=-1), np.minimum(away.max(axis=-1), -away.min(axis=-1))
        flats = [end - start for start, end in wall.flats(wall.stiffeners)]
        factor = en1993_1_3.stiffened_crippling_factor(
            e_max=e_max,
            e_min=np.clip(on_both_sides, 0.0, edges.min(axis=-1)),
            b_d=section.drawing.walls[3].line.length,
            s_p=flats[0],
            t=t,
        )
        steel = {"t": t, "f_y": self.f_y, "E": self.rules.E}
        I_s = sum(web_stiffener_inertia(wall, number, **steel) for number in range(len(wall.stiffeners)))
        depth = en1993_1_3.stiffened_shear_depth(
            s_d=wall.line.length, s_p=np.max(flats, axis=0), I_s=I_s, t=t
        )
        return _Stiffening(
            np.where(deep_enough(wall.stiffeners, t), depth, abs(head - foot)),
            factor if self.rules.has_stiffener_rules else np.minimum(factor, 1.0),
            e_max >= en1993_1_3.FARTHEST_FOLD * t,
        )

    @cached_property
    def _stiffenings(self) -> list[_Stiffening]:
        return [self._stiffening(side) for side in (0, 1)]

    def _web(self, side: int) -> Web:
        section, (foot, head) = self.section, self._ends(side)
        length, radius = abs(head - foot), self._radius(side)
        slope = np.arctan2((head - foot).imag, (head - foot).real * (1, -1)[side])
        bends = 2 * (radius + section.core / 2) * np.tan(slope / 2)
        depth, factor, _ = self._stiffenings[side]
        return Web(
            length=length,
            flat=np.maximum(length - bends, section.core),
            angle=np.degrees(np.minimum(slope, np.pi - slope)),
            t=section.core,
            radius=radius,
            f_y=self.f_y,
            shear_depth=length if depth is None else depth,
            crippling_factor=1.0 if factor is None else factor,
        )

    @cached_property
    def _different(self) -> list[Web]:
        first, second = self._web(0), self._web(1)
        alike = all(np.all(abs(a - b) <= 1e-9 * abs(a)) for a, b in zip(first, second, strict=True))
        return [first] if alike else [first, second]

    @property
    def are_stiffened(self) -> bool:
        return self.pitch.has_stiffeners[0]

    def _named(self, web: Web) -> Web:
        length, stiffened = named(web.length, "s_w", "mm"), self.are_stiffened
        return Web(
            length=length,
            flat=named(web.flat, "h_w", "mm"),
            angle=named(web.angle, "θ", "°"),
            t=named(web.t, "t", "mm"),
            radius=named(web.radius, "r", "mm"),
            f_y=named(web.f_y, "f_y", "MPa"),
            shear_depth=named(web.shear_depth, "s_ef", "mm") if stiffened else length,
            crippling_factor=named(web.crippling_factor, "κ_a,s") if stiffened else 1.0,
        )

    @cached_property
    def _each(self) -> list[Web]:
        return [self._named(web) for web in self._different]

    def weaker(self, resistance: Callable[[Web], Array]) -> Array:
        first, *second = map(resistance, self._each)
        return np.where(plain(second[0]) < plain(first), second[0], first) if second else first

    @cached_property
    def too_slender(self) -> Array:
        """Beyond the standard's limits on a web's slope and on its length over its thickness."""
        beyond = np.False_
        for web in self._different:
            too_flat = web.angle < en1993_1_3.FLATTEST_WEB - 1e-9
            beyond = beyond | too_flat | (web.length > self.rules.deepest_web * web.t)
        return beyond

    @cached_property
    def outside_scope(self) -> Array:
        """Of the formulas for crippling."""
        beyond = self._stiffenings[0].too_deep | self._stiffenings[1].too_deep
        for web in self._different:
            beyond = beyond | (web.radius > 10 * web.t) | (web.length > 200 * web.t) | (web.angle < 45 - 1e-9)
        return beyond
