"""Each run in plan and in section, with its loads, its openings and its props."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate

from spantables.design.floor.solution import Built
from spantables.inputs.placed import Opening, PlacedLoad
from spantables.report.floor import phrases
from spantables.report.floor.job import Job
from spantables.report.page import fonts
from spantables.report.page.parts import Columns, Heading, Paragraph, Part, Sketch, Together
from spantables.report.page.pen import Pen
from spantables.report.page.style import CONCRETE, INK, MUTED, RULE, TONES, WHITE, Font, mixed
from spantables.report.wording import Wording
from spantables.study.floor.model import FloorRun

_LOAD, _BEAM, _GROUND = "#B03E1E", "#66707A", "#F0F3F6"
_SMALL = Font(7.5)
_ABOVE, _SECTION, _SIDE, _RIGHT = 13.0, 52.0, 8.0, 40.0  # the room around the plan
_PLAN, _PLAN_ALONE = 104.0, 80.0  # its height
_MOST_SCALE = 52.0  # points to the metre
_IN_A_ROW, _BAYS_IN_A_DRAWING = 3, 6


class _Drawing:
    """The spans are to scale. The widths have a scale of their own, so that a long run stays low."""

    def __init__(self, w: Wording, job: Job, run: FloorRun, bays: Sequence[Built], pen: Pen) -> None:
        self.w, self.job, self.run, self.bays, self.pen = w, job, run, bays, pen
        number = bays[0].member.number
        self.before, self.beyond = (
            run.overhangs(bays[0].bay, number)[0],
            run.overhangs(bays[-1].bay, number)[1],
        )
        length = self.before + sum(built.bay.span_m for built in bays) + self.beyond
        self.scale = min((pen.width - _SIDE - _RIGHT) / length, _MOST_SCALE)
        left = _SIDE + (pen.width - _SIDE - _RIGHT - length * self.scale) / 2 + self.before * self.scale
        self.supports = list(accumulate((built.bay.span_m * self.scale for built in bays), initial=left))
        self.across = (pen.height - _ABOVE - _SECTION) / max(built.bay.width_m for built in bays)
        self.soffit = pen.height - _SECTION + 28
        self.labels: list[tuple[float, float, float]] = []  # the left, right and baseline of each

    def draw(self, *, loaded: bool) -> None:
        for step in (self._slab, self._beams, self._props, self._name, *[self._items] * loaded, self._marks):
            for place, built in enumerate(self.bays):
                step(built, *self.supports[place : place + 2])
        last = self.bays[-1]
        x, y = self.supports[-1] + self.beyond * self.scale + 6, _ABOVE + self._height(last) / 2 + 3
        self.pen.text(x, y, self._length(last.bay.width_m), _SMALL)

    def _length(self, metres: float) -> str:
        return self.w.with_span_unit(self.w.given_span(metres))

    def _height(self, built: Built) -> float:
        return built.bay.width_m * self.across

    def _ends(self, built: Built, left: float, right: float) -> tuple[float, float]:
        """With its overhang."""
        return (
            left - self.before * self.scale * (built is self.bays[0]),
            right + self.beyond * self.scale * (built is self.bays[-1]),
        )

    def _label(
        self, x: float, y: float, text: str, colour: str, *, gap: float = 4.0, within: tuple[float, float]
    ) -> None:
        """Beside x, on the side that has room, and moved clear of the other labels."""
        width = fonts.width(text, _SMALL)
        left = (
            x + gap if x + gap + width < within[1] - 2 or x - gap - width < within[0] + 2 else x - gap - width
        )
        left = max(min(left, within[1] - 3 - width), within[0] + 3)
        lowest = self.pen.height - _SECTION - 3
        free = (
            line
            for line in (y + step * 9 * sign for step in range(8) for sign in (1, -1))
            if _ABOVE + 8 < line <= lowest
            and not any(
                left < b and a < left + width and abs(line - other) < 8.5 for a, b, other in self.labels
            )
        )
        y = next(free, y)
        self.labels.append((left, left + width, y))
        self.pen.rectangle(left - 1, y - 6.5, width + 2, 8.5, fill=_GROUND, opacity=0.8)
        self.pen.text(left, y, text, Font(_SMALL.size, colour=colour))

    def _slab(self, built: Built, left: float, right: float) -> None:
        pen, (start, end), height = self.pen, self._ends(built, left, right), self._height(built)
        pen.rectangle(start, _ABOVE, end - start, height, fill=_GROUND if built.passes else TONES["bad"][1])
        count = built.amounts["pieces"]
        lines = int(count) if 1 < count < height / 3 else 6
        for line in range(1, lines):
            pen.line(
                [(start, _ABOVE + height * line / lines), (end, _ABOVE + height * line / lines)], RULE, 0.5
            )
        joint = 0.0 if built.member.continuous else 0.8
        pen.rectangle(
            start + joint, self.soffit - 5, end - start - 2 * joint, 5, fill=mixed(CONCRETE, MUTED, 0.2)
        )
        pen.text((left + right) / 2, _ABOVE - 4, self._length(built.bay.span_m), _SMALL, "c")
        for a, b in ((start, left), (right, end)):
            if b > a:
                pen.text((a + b) / 2, _ABOVE - 4, self.w.given_span(built.size.overhang), _SMALL, "c")

    def _name(self, built: Built, left: float, right: float) -> None:
        """In a run, over the lines of props. A bay that stands alone has its name as a heading."""
        pen, height = self.pen, self._height(built)
        if len(self.run.bays) > 1:
            ink, ground = (pen.palette.accent, _GROUND) if built.passes else TONES["bad"][:2]
            font = Font(9, "strong", colour=ink)
            name = fonts.shortened(built.bay.name, font, max(right - left - 10, 12))
            pen.rectangle(left + 4, _ABOVE + 2, fonts.width(name, font) + 4, 11.5, fill=ground)
            pen.text(left + 6, _ABOVE + 11, name, font)
            self.labels.append((left, left + 6 + fonts.width(name, font), _ABOVE + 11))
        if built.bay.width_m != self.bays[-1].bay.width_m:
            self._label(
                right, _ABOVE + height - 4, f"↕ {self._length(built.bay.width_m)}", INK, within=(left, right)
            )

    def _beams(self, built: Built, left: float, right: float) -> None:
        for x in (left, right):
            self.pen.rectangle(x - 2, _ABOVE - 1, 4, self._height(built) + 2, fill=_BEAM)
            self.pen.polygon(
                [(x, self.soffit), (x - 4.5, self.soffit + 8), (x + 4.5, self.soffit + 8)], fill=_BEAM
            )

    def _props(self, built: Built, left: float, right: float) -> None:
        pen, lines, colour = self.pen, built.verdict["props"] or 0, self.pen.palette.accent
        places = [left + (right - left) * line / (lines + 1) for line in range(1, lines + 1)]
        start, end = self._ends(built, left, right)
        root, tip = (left, start + 2) if start < left else (right, end - 2)
        count = int(built.amounts["overhang_lines"])
        for x in (*places, *(root + (tip - root) * line / count for line in range(1, count + 1))):
            pen.line([(x, _ABOVE), (x, _ABOVE + self._height(built))], colour, 1.1, dashes=(4, 2.5))
            pen.line([(x, self.soffit), (x, self.soffit + 14)], colour, 1.3)
        if places:
            load = self.w.quantity("kN/m", built.details["prop_reaction_kn_m"], 1, "up")
            text = self.w("floor.props_carry", load=load)
            text = text if fonts.width(text, _SMALL) < right - left else load
            pen.text((left + right) / 2, self.soffit + 22, text, Font(_SMALL.size, colour=colour), "c")

    def _centre(
        self, item: PlacedLoad | Opening, built: Built, left: float, right: float
    ) -> tuple[float, float]:
        """An item without a place is drawn in the middle."""
        at = built.bay.span_m / 2 if item.at_m is None else item.at_m
        x = left + at * self.scale
        if at > built.bay.span_m and self._ends(built, left, right)[0] < left:
            x = left - (x - right)
        return x, _ABOVE + (built.bay.width_m / 2 if item.across_m is None else item.across_m) * self.across

    def _items(self, built: Built, left: float, right: float) -> None:
        study, ends = self.job.study, self._ends(built, left, right)
        for load in (*study.loads, *built.bay.loads):
            x, y = self._centre(load, built, left, right)
            along, across = (
                (load.length_mm or 0) * self.scale / 1000,
                (load.width_mm or 0) * self.across / 1000,
            )
            if load.kind == "line-along" and not load.length_mm:
                x, along = (left + right) / 2, right - left
            if load.kind == "line-across" and not load.width_mm:
                y, across = _ABOVE + self._height(built) / 2, self._height(built)
            along, across = max(along, 4.0), max(across, 4.0)
            look = {"opacity": 0.3} if load.kind == "patch" else {}
            self.pen.rectangle(x - along / 2, y - across / 2, along, across, fill=_LOAD, **look)
            self._arrows(x, along)
            text = phrases.load_value(self.w, load)
            if load.at_m is None and not (load.kind == "line-along" and not load.length_mm):
                text += " *"
            if load.kind == "line-along":
                self._label(x - along / 2, y - 5, text, _LOAD, within=ends)
            else:
                self._label(x, y + 2.5, text, _LOAD, gap=along / 2 + 3, within=ends)
        for opening in (*study.openings, *built.bay.openings):
            x, y = self._centre(opening, built, left, right)
            a, b = opening.length_mm * self.scale / 2000, opening.width_mm * self.across / 2000
            self.pen.rectangle(x - a, y - b, 2 * a, 2 * b, fill=WHITE, stroke=INK, width=0.6)
            for sign in (1, -1):
                self.pen.line([(x - a, y - sign * b), (x + a, y + sign * b)], INK, 0.4)
            self._label(x, y + 2.5, phrases.opening_size(self.w, opening), INK, gap=a + 3, within=ends)

    def _arrows(self, x: float, along: float) -> None:
        count, tip = max(int(along // 12), 1), self.soffit - 5.5
        places = [x + along * (n / count - 0.5) for n in range(count + 1)] if along > 12 else [x]
        top = tip - (9 if len(places) > 1 else 15)
        self.pen.line([(places[0], top), (places[-1], top)], _LOAD, 0.7)
        for each in places:
            self.pen.line([(each, top), (each, tip - 3)], _LOAD, 0.7)
            self.pen.polygon([(each, tip), (each - 2.2, tip - 4.5), (each + 2.2, tip - 4.5)], fill=_LOAD)

    def _marks(self, built: Built, left: float, right: float) -> None:
        """Uplift, and where a sheet ends."""
        if (force := built.details.get("hold_down_kn_m", 0)) > 0:
            size = self.w.quantity("kN/m", force, 1, "up")
            text = self.w("floor.uplift", force=size)
            text = text if fonts.width(text, _SMALL) < right - left - 8 else f"↑ {size}"
            self._label(left, _ABOVE + self._height(built) - 4, text, TONES["bad"][0], within=(left, right))
        starts = any(piece.bays[0] is built.bay for piece in built.member.pieces)
        if starts and built.bay is not self.run.bays[0] and not self.job.study.is_ribbed:
            self.pen.line([(left, _ABOVE - 1), (left, _ABOVE + self._height(built) + 1)], WHITE, 1.0)


def _sketch(w: Wording, job: Job, run: FloorRun, bays: Sequence[Built], *, loaded: bool) -> Sketch:
    draw = partial(_Drawing, w, job, run, bays)
    about = w("floor.drawing_of", bays=", ".join(built.bay.name for built in bays))
    height = _ABOVE + _SECTION + (_PLAN if len(run.bays) > 1 else _PLAN_ALONE)
    return Sketch(lambda pen: draw(pen).draw(loaded=loaded), height, description=about)


def drawings(w: Wording, job: Job, runs: Sequence[FloorRun], *, loaded: bool = True) -> Iterator[Part]:
    """Bays that stand alone are drawn side by side."""
    built, sketch = job.found.best.bays, partial(_sketch, w, job, loaded=loaded)
    for run in (run for run in runs if len(run.bays) > 1):
        aside = [
            w("floor.continuous" if run.continuous else "floor.simple_spans"),
            w("floor.plan_and_section"),
        ]
        aside += [w("floor.times", count=run.bays[0].count)] * (run.bays[0].count > 1)
        yield Heading(w("floor.run", name=run.name), ", ".join(aside))
        for first in range(0, len(run.bays), _BAYS_IN_A_DRAWING):
            yield sketch(run, [built[bay] for bay in run.bays[first : first + _BAYS_IN_A_DRAWING]])
    alone = [
        [Heading(phrases.bay_name(built[run.bays[0]]), level=3), sketch(run, [built[run.bays[0]]])]
        for run in runs
        if len(run.bays) == 1
    ]
    for first in range(0, len(alone), _IN_A_ROW):
        row = Columns([*alone[first : first + _IN_A_ROW], [], []][:_IN_A_ROW])
        yield row if first else Together([Heading(w("floor.single_bays"), w("floor.plan_and_section")), row])
    loads = [*job.study.loads, *(load for run in runs for bay in run.bays for load in bay.loads)]
    key = [w("floor.key_scale")]
    key += [w("floor.key_worst_place")] * any(
        loaded and load.at_m is None and (load.kind != "line-along" or bool(load.length_mm)) for load in loads
    )
    is_cut = any(
        len({id(built[bay].member) for bay in run.bays}) > 1 or len(built[run.bays[0]].member.pieces) > 1
        for run in runs
    )
    key += [w("floor.key_joint")] * (is_cut and not job.study.is_ribbed)
    yield Paragraph(" ".join(key), "small")
