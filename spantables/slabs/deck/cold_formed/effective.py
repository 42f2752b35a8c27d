"""The effective section of a drawn deck at first yield: its real centreline, less what buckles.

Flat plates follow the study's own standard. So do stiffeners where it has a rule, and else EN 1993-1-3.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spantables.codes import en1993_1_3, nbr14762
from spantables.codes.aisi_s100 import IntermediateStiffener
from spantables.mechanics import profile
from spantables.mechanics.arrays import Array
from spantables.mechanics.pitch import Stiffener
from spantables.mechanics.profile import Line, each
from spantables.products.deck_drawing import Drawing, Strip, Wall
from spantables.slabs.deck.cold_formed.rules import SheetRules

_AXIS_ITERATIONS = 12
_SHALLOWEST = 2.0  # thicknesses; our own reading of what may be called a stiffener
_BESIDE_STIFFENER = 15.0  # thicknesses of each flat that count in its inertia
_NONE = 1e-9  # mm


class Effective(NamedTuple):
    """Of one pitch."""

    inertia: Array
    modulus: Array


class _Weak(NamedTuple):
    """A stiffener with the flat that works beside it, and the stress at which they buckle together."""

    moments: Array
    critical: Array
    stress_share: Array = 1.0  # of the stress in the compressed flange


class _Buckled(NamedTuple):
    ineffective: Array  # the moments of what does not work at all
    stiffeners: list[_Weak]


def deep_enough(stiffeners: Sequence[Stiffener], t: Array) -> Array:
    found = np.True_
    for stiffener in stiffeners:
        found = found & (stiffener.depth >= _SHALLOWEST * t)
    return found


def _working(wall: Wall, start: Array, end: Array) -> Array:
    """The moments of a strip, less its embossments."""
    holes = (wall.line.part(np.maximum(start, a), np.minimum(end, b)).moments for a, b in wall.embossed)
    return wall.line.part(start, end).moments - sum(holes)


def web_stiffener_inertia(web: Wall, number: int, *, t: Array, f_y: Array, E: float) -> Array:
    """With a strip s_eff,1 of each flat, about its own axis along the web (5.5.3.4.3(7))."""
    (first, last), _ = web.edges(web.stiffeners)[number : number + 2]
    (start, a), (b, end) = web.flats(web.stiffeners)[number : number + 2]
    # The middle of the flat, clear of the bends at its ends, gives its direction.
    steps = np.diff(web.line.points[..., first : last + 1])
    along = (steps * abs(steps) ** 2).sum(axis=-1) + _NONE
    strip, _ = en1993_1_3.effective_web(t=t, stress=f_y, E=E)
    turned = Line(web.line.points * each(abs(along) / along))
    part = turned.part(np.maximum(a - strip, start), np.minimum(b + strip, end)).moments
    return profile.elastic(part, t).inertia + part[..., 0] * t**3 / 12


class _Bending:
    """One sign. Each web runs from the compressed flange."""

    def __init__(self, drawing: Drawing, rules: SheetRules, f_y: Array, hogging: bool) -> None:
        self.drawing, self.rules, self.t, self.f_y = drawing, rules, drawing.t, f_y
        rising, crest, falling, trough = drawing.walls
        self.flange = trough if hogging else crest
        self.webs = (rising, falling.reversed()) if hogging else (rising.reversed(), falling)

    def _ineffective_middle(self, flat: Strip) -> Strip:
        start, end = flat
        width = np.maximum(end - start, _NONE)
        half = self.rules.effective_flange(width, t=self.t, f_y=self.f_y) / 2
        return start + half, end - half

    def _whole_flange(self, stiffeners: Sequence[Stiffener], buckling: Callable[..., Array]) -> _Buckled:
        """AISI S100, Appendix 1, 1.4.1: the flange and its stiffeners lose the same share of their area."""
        wall, t, points = self.flange, self.t, self.flange.line.points
        flats, parts = wall.flats(stiffeners), []
        for stiffener in stiffeners:
            first, last = (points[..., stiffener.folds[end]] for end in (0, -1))
            own = points[..., stiffener.folds[0] : stiffener.folds[-1] + 1] - each(first + last) / 2
            length, _, second = np.moveaxis(Line(own).plates.moments, -1, 0)
            place = abs(((first + last) / 2 - points[..., 0]).real)
            parts.append(IntermediateStiffener(t * length, t * second, place))
        critical = buckling(
            parts,
            b_o=abs(points[..., -1] - points[..., 0]),
            b_p=reduce(np.maximum, (end - start for start, end in flats)),
            h=np.minimum(*(web.line.length for web in self.webs)),
            t=t,
            E=self.rules.E,
        )
        rho = nbr14762.winter_factor(slenderness=np.sqrt(self.f_y / critical))
        ineffective = _working(wall, 0.0, wall.line.length) * each(1 - rho)
        # It loses nothing more, but it still softens the stiffeners of the webs.
        return _Buckled(ineffective, [_Weak(0.0, critical)])

    def _flange(self, stiffeners: Sequence[Stiffener]) -> _Buckled:
        if stiffeners and (buckling := self.rules.stiffened_flange_stress):
            return self._whole_flange(stiffeners, buckling)
        wall, t, along = self.flange, self.t, self.flange.line.along
        flats = wall.flats(stiffeners)
        gaps = [self._ineffective_middle(flat) for flat in flats]
        ineffective, weak = sum(_working(wall, *gap) for gap in gaps), []
        for number, stiffener in enumerate(stiffeners):
            (start, a), (b, end) = flats[number : number + 2]
            inside = [
                self._ineffective_middle((along[..., i], along[..., j])) for i, j in pairwise(stiffener.folds)
            ]
            hollow: Array = sum(wall.line.part(*gap).moments for gap in inside)
            strips = (np.minimum(_BESIDE_STIFFENER * t, width / 2) for width in (a - start, end - b))
            stiff = wall.line.part(a - next(strips), b + next(strips)).moments - hollow
            I_s = profile.elastic(stiff, t).inertia + stiff[..., 0] * t**3 / 12
            zone = gaps[number][1], gaps[number + 1][0]
            A_s = t * (zone[1] - zone[0] - hollow[..., 0])
            critical = self._flange_stress(len(stiffeners), number, (a, b), A_s=A_s, I_s=I_s)
            ineffective = ineffective + hollow
            weak.append(_Weak(_working(wall, *zone) - hollow, critical))
        if len(weak) == 2:  # the rule is for two that are alike
            weak = [part._replace(critical=np.minimum(weak[0].critical, weak[1].critical)) for part in weak]
        return _Buckled(ineffective, weak)

    def _flange_stress(self, count: int, number: int, place: Strip, *, A_s: Array, I_s: Array) -> Array:
        width, (a, b) = self.flange.line.length, place
        s_w = np.maximum(*(web.line.length for web in self.webs))
        common = {"A_s": A_s, "I_s": I_s, "s_w": s_w, "t": self.t, "E": self.rules.E}
        if count == 1:
            # The middle is the softest place for it. The rule takes it as rigid, which a wide one is not.
            b_p = np.maximum((width - (b - a)) / 2, width / 4)
            return en1993_1_3.one_stiffener_stress(b_p=b_p, b_s=width - 2 * b_p, **common)
        b_1 = np.minimum((a + b) / 2 if number == 0 else width - (a + b) / 2, width / 2)
        return en1993_1_3.two_stiffeners_stress(b_1=b_1, b_e=width, **common)

    def _plain_web(self, web: Wall, axis: Array) -> _Buckled:
        y, s_w = web.line.y, web.line.length
        compressed = s_w * np.clip((axis - y[..., 0]) / (y[..., -1] - y[..., 0]), _NONE, 1.0)
        at_flange, at_axis = self.rules.effective_web(s_w, compressed=compressed, t=self.t, f_y=self.f_y)
        return _Buckled(_working(web, at_flange, compressed - at_axis), [])

    def _stiffened_web(self, web: Wall, count: int, I_s: Array, axis: Array) -> _Buckled:
        """5.5.3.4.3: the strips widen towards the axis, and only the first stiffener is reduced."""
        stiffeners, t, y = web.stiffeners[:count], self.t, web.line.y
        s_0, _ = en1993_1_3.effective_web(t=t, stress=self.f_y, E=self.rules.E)
        depth = (y - y[..., :1]) / each(axis - y[..., 0])  # 1 at the axis
        flats, gaps = web.flats(stiffeners), []
        for (start, end), (first, last) in zip(flats, web.edges(stiffeners), strict=True):
            upper, lower = depth[..., first], depth[..., last]
            compressed = (end - start) * np.clip((1 - upper) / np.maximum(lower - upper, _NONE), 0.0, 1.0)
            near, far = (s_0 * (1 + 0.5 * np.minimum(level, 1.0)) for level in (upper, lower))
            share = np.minimum(compressed / (near + far), 1.0)
            gaps.append((start + share * near, start + compressed - share * far))
        s_1 = 0.9 * web.line.length if len(stiffeners) == 1 else (flats[1][1] + web.line.length) / 2
        s_2 = np.maximum(s_1 - (flats[0][1] + flats[1][0]) / 2, t)
        zone = gaps[0][1], gaps[1][0]
        critical = en1993_1_3.web_stiffener_stress(
            A_sa=t * (zone[1] - zone[0]), I_s=I_s, s_1=s_1, s_2=s_2, t=t, E=self.rules.E
        )
        middle = (depth[..., stiffeners[0].folds[0]] + depth[..., stiffeners[0].folds[-1]]) / 2
        weak = _Weak(_working(web, *zone), critical, np.clip(1 - middle, _NONE, 1.0))
        return _Buckled(sum(_working(web, *gap) for gap in gaps), [weak])

    def _lost(self, flange: _Buckled, webs: Sequence[_Buckled]) -> Array:
        lost = flange.ineffective + sum(web.ineffective for web in webs)
        in_webs = [weak for web in webs for weak in web.stiffeners]
        in_flange = flange.stiffeners
        if in_flange and in_webs:
            joint = np.inf
            for weak in in_webs:
                both = en1993_1_3.joint_stiffener_stress(
                    flange=in_flange[0].critical, web=weak.critical, beta_s=weak.stress_share
                )
                joint = np.minimum(joint, both)
            in_flange, in_webs = ([w._replace(critical=joint) for w in part] for part in (in_flange, in_webs))
        for weak in (*in_flange, *in_webs):
            chi_d = en1993_1_3.distortional_factor(f_y=self.f_y, sigma_cr=weak.critical)
            lost = lost + weak.moments * each(1 - np.minimum(chi_d / weak.stress_share, 1.0))
        return lost

    def section(self, in_flange: Sequence[Stiffener], in_web: int) -> Effective:
        """With these of the flange's stiffeners, and so many of each web's. Others are taken as flat."""
        flange, whole = self._flange(in_flange), self.drawing.gross - self.drawing.lost
        inertias = [
            web_stiffener_inertia(web, 0, t=self.t, f_y=self.f_y, E=self.rules.E) if web.stiffeners else None
            for web in self.webs
        ]
        axis, inertia = profile.elastic(whole - self._lost(flange, []), self.t)
        for _ in range(_AXIS_ITERATIONS):
            webs = [
                self._stiffened_web(web, in_web, I_s, axis)
                if in_web and web.stiffeners
                else self._plain_web(web, axis)
                for web, I_s in zip(self.webs, inertias, strict=True)
            ]
            axis, inertia = profile.elastic(whole - self._lost(flange, webs), self.t)
        y = self.drawing.line.y
        return Effective(inertia, inertia / np.maximum(y.max(axis=-1) - axis, axis - y.min(axis=-1)))

    def flange_choices(self) -> Iterator[tuple[Stiffener, ...]]:
        """No stiffener, the deepest, or the outer two: EN 1993-1-3 counts no more. AISI S100 counts all."""
        stiffeners = self.flange.stiffeners
        yield ()
        if stiffeners:
            yield (max(stiffeners, key=lambda stiffener: np.max(stiffener.depth)),)
        if len(stiffeners) > 1:
            yield stiffeners[0], stiffeners[-1]
        if len(stiffeners) > 2 and self.rules.stiffened_flange_stress:
            yield stiffeners

    def web_count(self) -> Array:
        """How many stiffeners count in each web."""
        most = min(max(len(web.stiffeners) for web in self.webs), 2)
        first = ([s for web in self.webs for s in web.stiffeners[:count]] for count in range(1, most + 1))
        return sum((deep_enough(stiffeners, self.t).astype(int) for stiffeners in first), np.int64(0))


def effective_section(drawing: Drawing, rules: SheetRules, *, f_y: Array, hogging: bool) -> Effective:
    """A flange is never weaker for a stiffener than it is as a flat plate, so its best reading counts."""
    bending, best = _Bending(drawing, rules, f_y, hogging), Effective(0.0, 0.0)
    counts = bending.web_count()
    for stiffeners in bending.flange_choices():
        for count in np.unique(counts).tolist():
            if np.any(applies := deep_enough(stiffeners, drawing.t) & (counts == count)):
                found = bending.section(stiffeners, count)
                better = applies & (found.modulus > best.modulus)
                best = Effective(*(np.where(better, new, old) for new, old in zip(found, best, strict=True)))
    return best
