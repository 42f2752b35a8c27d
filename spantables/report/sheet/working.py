"""The pages after the first: each check's given values, its named steps and its comparison."""

import math
from collections.abc import Iterator
from functools import partial

from spantables.report.page.maths import Maths, Power, on_one_line
from spantables.report.page.parts import (
    Columns,
    Heading,
    Paragraph,
    Part,
    Run,
    Sketch,
    Table,
    Text,
    Together,
    symbols,
)
from spantables.report.page.pen import Pen
from spantables.report.page.style import INK, MUTED, SHADE, Font
from spantables.report.sheet.steps import Sheet, Steps
from spantables.report.sheet.summary import check_name, clause_text, is_checked
from spantables.report.wording import Wording

_RAISED = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_AXIS_FONT = Font(7.5, colour=MUTED)


def working_parts(w: Wording, sheet: Sheet) -> Iterator[Part]:
    """A symbol keeps its last value, so a step comes again only after that has changed."""
    steps, current = Steps(w, sheet), dict[str, int]()
    yield Paragraph(w("sheet.how_to_read"), "small")
    casting_begun = False
    for check in filter(is_checked, sheet["checks"]):
        seen, new = set[int](), []
        for place in (place for end in check["compared"] for place in steps.leading_to(end, seen)):
            symbol = steps.symbol(place)
            if symbol != "η_lim" and not (symbol in current and steps.repeats(place, current[symbol])):
                current[symbol] = place
                new.append(place)
        head: list[Part] = [Heading(check_name(w, check), right=clause_text(w, check))]
        if check["stage"] == "before_curing" and not casting_begun:
            casting_begun = True
            head.append(_casting_layout(w, sheet))
        head += _given(steps, [place for place in new if steps.is_given(place)], check["label"])
        lines = [steps.equation(place, check["label"]) for place in new if not steps.is_given(place)]
        yield Together([*head, *lines[:-1][:1]])
        yield from lines[1:-1]
        yield Together([*lines[-1:], steps.comparison(check)])
        if check["limit_state"] == "shear_bond" and sheet["diagram"]:
            yield Sketch(partial(_draw_diagram, w, sheet["diagram"]), 140, w("sheet.diagram"), width=400)


def _casting_layout(w: Wording, sheet: Sheet) -> Paragraph:
    key = own if w.has(own := f"sheet.layout_{sheet.get('system')}") else "sheet.layout"
    return Paragraph(w(key, layout=w(f"values.{sheet['arrangement']}")), "small")


def _as_words(maths: Maths) -> str:
    if isinstance(maths, tuple):
        return "".join(map(_as_words, maths))
    if isinstance(maths, Power):
        return on_one_line(maths.base) + on_one_line(maths.exponent).translate(_RAISED)
    return on_one_line(maths)


def _given(steps: Steps, places: list[int], label: str) -> Iterator[Part]:
    rows: list[list[Text]] = []
    for place in places:
        name = steps.name(place, label)
        value = _as_words(steps.quantity(place))
        rows.append([Run(name[:1].upper() + name[1:], muted=True), symbols(steps.symbol(place)), value])
    half = math.ceil(len(rows) / 2)
    table = partial(Table, header=False, align="llr", shares=(58, 15, 30), size=8, padding=1)
    if rows:
        yield Columns([[table(rows[:half])], [table(rows[half:])]])


def _ticks(highest: float) -> list[float]:
    """From zero to a round number that is not below `highest`."""
    power = 10.0 ** math.floor(math.log10(highest / 5))
    step = next(power * size for size in (1, 2, 5, 10) if 5 * power * size >= highest)
    return [round(step * count, 9) for count in range(math.ceil(highest / step - 1e-9) + 1)]


def _draw_diagram(w: Wording, diagram: Sheet, pen: Pen) -> None:
    """The resisting and the acting moment along the span."""
    places = [w.converted("m", x) for x in diagram["x_m"]]
    curves = {n: [w.converted("kN·m/m", M) for M in diagram[f"{n}_knm_m"]] for n in ("resisting", "acting")}
    moments = _ticks(max(1e-3, *(M for curve in curves.values() for M in curve if math.isfinite(M))))
    left, right, top, foot = 30.0, pen.width - 8, 18.0, pen.height - 24

    def point(x: float, moment: float) -> tuple[float, float]:
        return left + (right - left) * x / places[-1], foot - (foot - top) * max(moment, 0) / moments[-1]

    for moment in moments:
        pen.line([point(0, moment), point(places[-1], moment)], SHADE if moment else MUTED)
        pen.text(left - 4, point(0, moment)[1] + 2.5, w.number(moment), _AXIS_FONT, "r")
    for x in (x for x in _ticks(places[-1]) if x <= places[-1] * (1 + 1e-9)):
        pen.text(point(x, 0)[0], foot + 10, w.number(x), _AXIS_FONT, "c")
    pen.text(0, 8, w("sheet.moment", unit=w.unit("kN·m/m")), _AXIS_FONT)
    pen.text((left + right) / 2, foot + 21, w("sheet.position", unit=w.unit("m")), _AXIS_FONT, "c")
    looks = {"resisting": (pen.palette.accent, (), right - 140), "acting": (INK, (4, 2.5), right - 65)}
    for name, (colour, dashes, key) in looks.items():
        points = [point(x, M) for x, M in zip(places, curves[name], strict=True) if math.isfinite(M)]
        pen.line(points, colour, 1.2, dashes=dashes)
        pen.line([(key, 5.5), (key + 18, 5.5)], colour, 1.2, dashes=dashes)
        pen.text(key + 22, 8, w(f"sheet.{name}"), Font(8))
